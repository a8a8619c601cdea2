"""Shows the selection page and its comparison, and makes their files. The address holds the whole duty."""

from functools import partial
from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter
from markupsafe import Markup
from starlette.responses import Response

from drivesel.core.documents import MAX_DOCUMENT_BYTES
from drivesel.core.text import tr, tr_in
from drivesel.duty import parse_duty
from drivesel.duty.writing import duty_file
from drivesel.knowledge import families
from drivesel.reports import summary
from drivesel.reports.comparison import comparison_chart
from drivesel.reports.overrides import wording
from drivesel.saved.model import select_within
from drivesel.saved.report import question_dxf, question_enquiry, question_pdf
from drivesel.web import background, jobs
from drivesel.web.admission import IN_CHOSEN_UNITS, Selector, needs
from drivesel.web.downloads import download
from drivesel.web.drives import drives_to_compare, list_prices
from drivesel.web.duty_form import DutyForm, duty_query
from drivesel.web.forms import Control, Form, FormSection
from drivesel.web.result_view import results_for
from drivesel.web.saved_work import opened_work, question_on
from drivesel.web.setting_up import steps_to_set_up
from drivesel.web.visit import Visit

router = APIRouter(dependencies=IN_CHOSEN_UNITS)

_DUTY_FILE = Control("file", tr("TOML or JSON file"), "file", required=True, wide=True)
# Made-up duties that show what the page does.
_EXAMPLES = [
    (
        tr("Feed roller: 200 to 900 r/min, 5.7 N·m"),
        "speed_min=200&speed_max=900&torque=5.7&load=steady&hours_per_day=16",
    ),
    (
        tr("Conveyor: 800 kg at 6 to 24 m/min"),
        "application=conveyor&line_speed_min=6+m/min&line_speed_max=24+m/min&mass=800&drum_diameter=250&friction=0.2",
    ),
    (tr("Screw feeder: a fixed 50 r/min, 450 N·m"), "speed=50&torque=450"),
]


@router.get("/")
def selection_page(visit: Selector) -> Response:
    if "clear" in visit.query:
        visit.duty_query = ""
        return visit.redirect("/")
    form = DutyForm(visit.query, visit.catalogue.series())
    saved = opened_work(visit)
    results = None
    if form.duty_values:
        # The browser remembers this duty, but not the keys that only put a notice on the page.
        lasting = {key: value for key, value in form.typed.items() if key not in ("done", "revision")}
        visit.duty_query = urlencode(lasting)
        with form.attempt():
            results = results_for(visit, form, saved)
    # A form that is half filled in is an ordinary state of this page, and no failed request.
    return visit.page(
        "select.html",
        200 if form.status < 500 else form.status,
        form=form,
        results=results,
        saved=saved,
        examples=_EXAMPLES,
        set_up=[] if form.duty_values else steps_to_set_up(visit),
        brief=summary,
        families=families(),
        t=wording("selection"),
    )


@router.api_route("/selection/open", methods=["GET", "POST"])
def open_duty_file(visit: Annotated[Visit, needs("selector", upload=MAX_DOCUMENT_BYTES)]) -> Response:
    form = Form([FormSection(None, [_DUTY_FILE])], {})
    if visit.is_post:
        with form.attempt():
            name, content = visit.file()
            return visit.redirect("/", **duty_query(parse_duty(content, name).as_typed()))
    return form.page(visit, tr("Open a duty file"), tr_in("selecting", "Open"), back=visit.last_duty)


@router.get("/selection/compare")
def comparison(visit: Selector) -> Response:
    form = DutyForm(visit.query, {})
    selection = select_within(form.duty(), form.search(), visit.db)
    drives = drives_to_compare(selection, visit.request.query_params.getlist("compare"), visit.db)
    return visit.page(
        "compare.html",
        duty=selection.duty,
        drives=drives,
        chart=Markup(comparison_chart(drives, visit.lang, width=900, height=320)),
        narrow_chart=Markup(comparison_chart(drives, visit.lang, width=350)),
        prices=list_prices(drives, visit.db) if visit.may("viewer") else {},
        brief=summary,
        query=urlencode(form.shared_values),
        pdf_address=f"/selection/compare.pdf?{visit.request.url.query}",
    )


@router.get("/selection/compare.pdf")
def comparison_report(visit: Selector) -> Response:
    question = question_on(DutyForm(visit.query, {}))
    names = visit.request.query_params.getlist("compare")
    make_pdf = partial(jobs.comparison_report, question, names, visit.may("viewer"), visit.lang, visit.db)
    pdf = background.documents.run(jobs.in_units, visit.units, make_pdf)
    return download(pdf, f"{question.duty.name or 'comparison'}.pdf")


@router.get("/selection/report.pdf")
def report(visit: Selector) -> Response:
    typed = {key: value for key, value in visit.query.items() if key != "trace"}
    question = question_on(DutyForm(typed, {}))
    make_pdf = partial(question_pdf, question, visit.lang, visit.db, trace="trace" in visit.query)
    pdf = background.documents.run(jobs.in_units, visit.units, make_pdf)
    return download(pdf, f"{question.duty.name or 'selection'}.pdf")


@router.get("/selection/enquiry.pdf")
def supplier_enquiry(visit: Selector) -> Response:
    question = question_on(DutyForm(visit.query, {}))
    make_pdf = partial(question_enquiry, question, visit.lang, visit.db)
    pdf = background.documents.run(jobs.in_units, visit.units, make_pdf)
    # The duty's name may be the customer's, so the file does not take it.
    return download(pdf, "enquiry.pdf")


@router.get("/selection/outline.dxf")
def outline_drawing(visit: Selector) -> Response:
    question = question_on(DutyForm(visit.query, {}))
    dxf = background.documents.run(question_dxf, question, visit.lang, visit.db)
    return download(dxf, f"{question.duty.name or 'outline'}.dxf")


@router.get("/selection/duty.toml")
def duty_as_file(visit: Selector) -> Response:
    duty = DutyForm(visit.query, {}).duty()
    return download(duty_file(duty, visit.lang), f"{duty.name or 'duty'}.toml")
