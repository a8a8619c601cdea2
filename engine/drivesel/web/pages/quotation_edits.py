"""Starts quotations, puts selected drives on them, and edits their terms."""

from dataclasses import replace

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.core.text import Text, tr
from drivesel.quoting.quotes import quotations, store
from drivesel.quoting.quotes.from_batch import lines_from_batch, with_drives_that_are_sold
from drivesel.quoting.quotes.keys import LINE
from drivesel.quoting.quotes.quotation import Quotation
from drivesel.reports import phrases
from drivesel.selection import assess
from drivesel.storage import open_database
from drivesel.web import quotation_fields as fields
from drivesel.web.admission import Sales
from drivesel.web.duty_form import DutyForm
from drivesel.web.forms import SAVE, VERSION, Control, FormKeys, FormSection, as_typed, whole_number
from drivesel.web.pages.batch import kept_workbook
from drivesel.web.quotation_fields import QuotingForm
from drivesel.web.saved_work import opened_work
from drivesel.web.visit import Visit

router = APIRouter(prefix="/quotations")

_CREATE = tr("Create the draft")


def back_to(visit: Visit, quotation: Quotation) -> Response:
    """Go back to the quotation's page, which then says that the change was saved."""
    return visit.redirect(f"/quotations/{quotation.number}", done="saved")


def titled(quotation: Quotation, part: Text) -> Text:
    """Return the title of a page that edits one part of the quotation."""
    return tr("{number}: {part}").format(number=quotation.number, part=part)


@router.api_route("/new", methods=["GET", "POST"])
def new_quotation(visit: Sales) -> Response:
    """Start an empty draft, or one with the drives that fit in a batch."""
    lines = []
    notes = []
    intro = None
    if batch_id := visit.query.get("batch"):
        name, workbook = kept_workbook(visit, batch_id)
        batch = lines_from_batch(workbook, name)
        lines = batch.lines
        notes = [problem.message for problem in (*batch.left_out, *batch.to_check)]
        intro = tr("Lines from the enquiry sheet: {n}.").format(n=len(lines))
    form = QuotingForm(
        fields.header_sections(visit), visit.posted if visit.is_post else fields.opening_values(visit)
    )
    if visit.is_post:
        with form.attempt():
            keys = form.read() | {"lines": lines}
            if lines:
                keys = with_drives_that_are_sold(keys, open_database(visit.db))
            return back_to(visit, quotations.create_quotation(keys, author=visit.author, db=visit.db))
    title = tr("New quotation")
    return form.page(visit, title, _CREATE, intro=intro, notes=notes, back="/quotations")


def _drive_form(visit: Visit, is_confirmed: bool) -> tuple[QuotingForm, list[Control]]:
    """Return the form that adds a drive, and those of its boxes that only a new quotation needs.

    `is_confirmed` says that the drive may be quoted as it is. Any other gets a box for `override`, the
    reason for quoting it all the same.
    """
    drafts = {"": tr("A new quotation")}
    for draft in store.list_quotations(status="draft", limit=200, db=visit.db).items:
        drafts[draft.number] = tr("{n} · {who}").format(n=draft.number, who=draft.customer)
    is_first = len(drafts) == 1
    line_boxes = fields.controls(LINE, "quantity discount" if is_confirmed else "quantity discount override")
    line_boxes.append(Control("number", tr("Add it to"), "select", drafts, wide=True, hidden=is_first))
    line_boxes.append(replace(fields.box_for(LINE["alternative_to"]), hidden=is_first))
    # A browser will not send a form while a required box is empty, even one that is hidden.
    opening = [replace(box, required=box.required and is_first) for box in fields.opening_fields(visit)]
    values = fields.opening_values(visit)
    saved = opened_work(visit)
    if saved and saved.customer:
        values["customer"] = saved.customer.get(visit.lang)
    sections = [FormSection(None, line_boxes), FormSection(tr("For a new quotation"), opening)]
    return QuotingForm(sections, values | visit.posted), opening


def _put_on_a_draft(visit: Visit, keys: FormKeys, opening: list[Control]) -> Quotation:
    """Add the line to the chosen draft, or else to a new one whose header is from the `opening` boxes."""
    number = keys.pop("number")
    header = {box.name: keys.pop(box.name) for box in opening}
    if number:
        return quotations.add_line(number, keys, author=visit.author, db=visit.db)
    saved = opened_work(visit)
    header |= {"subject": saved.name if saved else None, "lines": [keys]}
    return quotations.create_quotation(header, author=visit.author, db=visit.db)


@router.api_route("/add", methods=["GET", "POST"])
def add_drive(visit: Sales) -> Response:
    """Put a selected drive, with its duty, on a draft or on a new quotation."""
    duty = DutyForm(visit.query, {}).duty()
    drive = assess(duty, visit.query.get("drive", ""), visit.db)
    is_confirmed = drive.verdict == "pass" or drive.is_only_specified
    form, opening = _drive_form(visit, is_confirmed)
    if visit.is_post:
        with form.attempt():
            keys = form.read() | {"duty": duty.as_typed(), "designation": drive.designation}
            return back_to(visit, _put_on_a_draft(visit, keys, opening))
    notes = []
    if not is_confirmed:
        notes.append(phrases.to_change(drive) if drive.verdict == "fail" else phrases.to_ask(drive))
    return form.page(
        visit,
        tr("Quote {drive}").format(drive=drive.designation),
        tr("Add to the quotation"),
        intro=phrases.duty_line(duty),
        notes=notes,
        back=f"/?{visit.request.url.query}",
    )


@router.api_route("/{number}/terms", methods=["GET", "POST"])
def terms(visit: Sales, number: str) -> Response:
    quotation = store.get_quotation(number, visit.db)
    customer = quotation.header.customer.name.get(visit.lang)
    stored = as_typed(
        quotation.source() | {"customer": customer, "lines": None, "version": quotation.version}
    )
    form = QuotingForm(
        [*fields.header_sections(visit), FormSection(None, [VERSION])],
        visit.posted if visit.is_post else stored,
    )
    if visit.is_post:
        with form.attempt():
            changes = form.read()
            version = whole_number(form.values, "version")
            # The form shows only the name: the details that came with it stay unless it is changed.
            if changes["customer"] == customer:
                del changes["customer"]
            changed = quotations.update_header(
                number, changes, version=version, author=visit.author, db=visit.db
            )
            return back_to(visit, changed)
    title = titled(quotation, tr("customer and terms"))
    return form.page(visit, title, SAVE, back=f"/quotations/{quotation.number}")
