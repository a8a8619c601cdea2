"""Adds and edits a draft's lines, changes a quoted duty in place, and offers other drives for it."""

from collections.abc import Iterable, Mapping

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.catalogue.records import Series
from drivesel.core.errors import NotFoundError, Problem
from drivesel.core.text import Text, tr, tr_in
from drivesel.quoting.fields import to_mapping
from drivesel.quoting.quotes import quotations, store
from drivesel.quoting.quotes.choosing import other_drives
from drivesel.quoting.quotes.keys import LINE
from drivesel.quoting.quotes.model import DriveUnfitError, Line
from drivesel.quoting.quotes.quotation import Quotation
from drivesel.quoting.quotes.repricing import book_for
from drivesel.web import quotation_fields as fields
from drivesel.web.admission import Sales
from drivesel.web.duty_form import DutyForm, duty_query
from drivesel.web.forms import (
    SAVE,
    VERSION,
    Control,
    FormKeys,
    FormSection,
    as_typed,
    chosen,
    split_list,
    whole_number,
)
from drivesel.web.pages.quotation_edits import back_to, titled
from drivesel.web.quotation_fields import QuotingForm
from drivesel.web.visit import Visit

router = APIRouter(prefix="/quotations/{number}/lines")

_DRIVE = Control(
    "take",
    tr_in("quotation lines", "Drive"),
    "select",
    {
        "": tr("keep it if it still fits, or else ask"),
        "same": tr("keep it in any case"),
        "best": tr("select again"),
        **LINE["offer"].choices,
    },
    hint=tr("Another drive takes its own list price."),
    wide=True,
)
# An alternative answers the same enquiry, so it starts with these keys of the line.
_SHARED_WITH_AN_ALTERNATIVE = ("duty", "quantity", "discount", "note", "exclude", "advised_devices")


def _line_keys(form: QuotingForm, line: Line | None = None) -> FormKeys:
    """Return what the form holds, as the keys of this line or of a new one."""
    keys = form.read()
    keys["options"] = split_list(keys["options"])
    if line:
        scope = {kind: keys.pop(f"scope.{kind}") for kind in fields.ancillaries(line)}
        keys["include"] = [kind for kind in scope if scope[kind] == "include"]
        keys["exclude"] = [kind for kind in scope if scope[kind] == "exclude"]
        keys["choices"] = fields.take_choices(keys, line)
    # A named drive takes the place of any kind of offer that the line was to be selected for.
    if keys["designation"].strip():
        keys["offer"] = ""
    return keys


def _edit(
    visit: Visit, form: QuotingForm | DutyForm, number: str, position: int, keys: FormKeys
) -> Quotation:
    version = whole_number(form.values, "version")
    return quotations.edit_line(number, position, keys, author=visit.author, version=version, db=visit.db)


@router.api_route("/new", methods=["GET", "POST"])
def new_line(visit: Sales, number: str) -> Response:
    quotation = store.get_quotation(number, visit.db)
    form = QuotingForm(fields.line_sections(visit, quotation.header), visit.posted)
    if visit.is_post:
        with form.attempt():
            changed = quotations.add_line(number, _line_keys(form), author=visit.author, db=visit.db)
            return back_to(visit, changed)
    return form.page(
        visit,
        titled(quotation, tr("new line")),
        tr("Add the line"),
        intro=tr(
            "A drive named here is checked against no duty. To have it checked, add it from a selection."
        ),
        back=f"/quotations/{quotation.number}",
        script="quoting.js",
    )


def _line_values(quotation: Quotation, line: Line) -> dict[str, str]:
    values = as_typed({"advised_devices": True, **to_mapping(line.request), "version": quotation.version})
    values |= {f"scope.{kind}": "include" for kind in line.request.include}
    values |= {f"scope.{kind}": "exclude" for kind in line.request.exclude}
    return values | fields.choice_values(line)


@router.api_route("/{position}", methods=["GET", "POST"])
def edit_line(visit: Sales, number: str, position: int) -> Response:
    quotation = store.get_quotation(number, visit.db)
    line = quotation.line_at(position)
    sections = [*fields.line_sections(visit, quotation.header, line), FormSection(None, [VERSION])]
    form = QuotingForm(sections, visit.posted if visit.is_post else _line_values(quotation, line))
    if visit.is_post:
        with form.attempt():
            if form.values.get("action") == "remove":
                version = whole_number(form.values, "version")
                changed = quotations.remove_line(
                    number, position, author=visit.author, version=version, db=visit.db
                )
            else:
                changed = _edit(visit, form, number, position, _line_keys(form, line))
            return back_to(visit, changed)
    return form.page(
        visit,
        titled(quotation, tr("line {n}").format(n=position)),
        SAVE,
        intro=line.title,
        back=f"/quotations/{quotation.number}",
        remove=tr("Remove the line"),
        script="quoting.js",
    )


class _QuotedDutyForm(DutyForm):
    """Extends the selection page's form with what is to become of the line's drive."""

    added_fields = ("take", "override", "override.zh", "version", "action")

    def _sections(self, series: Mapping[str, Series]) -> Iterable[FormSection]:
        yield from super()._sections(series)
        yield FormSection(LINE["override"].label, fields.controls(LINE, "override"), folded=True)
        yield FormSection(None, [_DRIVE, VERSION])


def _duty_keys(form: _QuotedDutyForm, line: Line) -> FormKeys:
    """Return the line's new duty, and what is to become of its drive, as `edit_line` takes them.

    With no `designation` among the keys, the line keeps its drive if that still fits. A designation keeps
    that drive in any case, and an empty one selects again.
    """
    search = form.search()
    take = "best" if form.values.get("action") == "select" else chosen(form.values, _DRIVE)
    keys = {
        "duty": form.duty().as_typed(),
        "override": form.read()["override"],
        "series": search["series"],
        "single_stage": search["single_stage"],
    }
    if take == "same" and line.drive:
        return keys | {"designation": line.drive.designation, "offer": ""}
    if take is None and line.drive:
        return keys
    # Select again: for the kind of offer that was chosen, or else for the best drive.
    offer = take if take in LINE["offer"].choices else ""
    return keys | {"designation": "", "offer": offer}


@router.api_route("/{position}/duty", methods=["GET", "POST"])
def edit_duty(visit: Sales, number: str, position: int) -> Response:
    """Change a line's duty. If its drive no longer fits, say so and ask what is to be done."""
    quotation = store.get_quotation(number, visit.db)
    line = quotation.line_at(position)
    request = line.request
    stored = duty_query(request.duty or {})
    stored |= as_typed(
        {"series": request.series, "single_stage": request.single_stage, "version": quotation.version}
    )
    form = _QuotedDutyForm(visit.posted if visit.is_post else stored, visit.catalogue.series())
    unfit: Text | None = None
    if visit.is_post and form.values.get("action") != "redraw":
        with form.attempt():
            try:
                return back_to(visit, _edit(visit, form, number, position, _duty_keys(form, line)))
            except DriveUnfitError as error:
                unfit = error.problems[0].message
    title = titled(quotation, tr("the duty of line {n}").format(n=position))
    return visit.page(
        "quoted_duty.html", form.status, form=form, title=title, line=line, quotation=quotation, unfit=unfit
    )


def _take_drive(visit: Visit, form: QuotingForm, quotation: Quotation, position: int) -> Quotation:
    """Put the drive whose button was pressed on the line, or on a new line as an alternative to it."""
    if designation := form.values.get("use"):
        changes = {"designation": designation, "offer": "", "override": ""}
        return _edit(visit, form, quotation.number, position, changes)
    request = quotation.line_at(position).request
    shared = {key: value for key, value in to_mapping(request).items() if key in _SHARED_WITH_AN_ALTERNATIVE}
    keys = shared | {
        "designation": form.values.get("offer"),
        "alternative_to": request.alternative_to or position,
    }
    version = whole_number(form.values, "version")
    return quotations.add_line(quotation.number, keys, author=visit.author, version=version, db=visit.db)


@router.api_route("/{position}/drives", methods=["GET", "POST"])
def choose_drive(visit: Sales, number: str, position: int) -> Response:
    """List other drives for a line's duty, each to `use` in its place or to `offer` as an alternative."""
    quotation = store.get_quotation(number, visit.db)
    line = quotation.line_at(position)
    if line.request.duty is None:
        raise NotFoundError([Problem(tr("Line {n} has no duty.").format(n=position))])
    form = QuotingForm([FormSection(None, [VERSION])], visit.posted)
    if visit.is_post:
        with form.attempt():
            return back_to(visit, _take_drive(visit, form, quotation, position))
    drives = other_drives(line, book_for(quotation.header, visit.catalogue.db), visit.catalogue)
    title = titled(quotation, tr("other drives for line {n}").format(n=position))
    return visit.page(
        "quoted_drives.html",
        form.status,
        form=form,
        title=title,
        line=line,
        quotation=quotation,
        drives=drives,
    )
