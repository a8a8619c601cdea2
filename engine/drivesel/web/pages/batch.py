"""Selects for every row of an uploaded enquiry sheet, and lets a row be corrected.

Two files are kept between requests, in `accounts.pending`: the upload under a `file_id`, and its
`AnsweredSheet` under a `batch_id`. A row's `position` counts from 1, and its `index` from 0.
"""

import json
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Annotated

from fastapi import APIRouter
from starlette.responses import Response

from drivesel import batch
from drivesel.accounts import pending
from drivesel.batch.columns import QUANTITY
from drivesel.batch.enquiries import Enquiry, corrected
from drivesel.catalogue.records import Series
from drivesel.core.errors import NotFoundError
from drivesel.core.text import tr
from drivesel.duty import Duty
from drivesel.reports import phrases
from drivesel.web import background, file_options
from drivesel.web.admission import Selector, needs
from drivesel.web.batches import (
    ANSWERED,
    MAX_SHEET_BYTES,
    UPLOADED,
    AnsweredSheet,
    answer_sheet,
    results_name,
)
from drivesel.web.downloads import download
from drivesel.web.duty_form import DutyForm, duty_query, series_field
from drivesel.web.forms import Control, Form, FormSection, control, split_list
from drivesel.web.paging import PAGE_SIZE, Paging
from drivesel.web.rendering import link
from drivesel.web.visit import Visit

router = APIRouter(prefix="/batch")

_CHECKED = Control(
    "checked", tr("I have checked the remarks, and the offer will meet them"), "check", wide=True
)


def _answered_sheet(visit: Visit, batch_id: str) -> tuple[str, AnsweredSheet]:
    """Return the uploaded file's name, and its answers."""
    name, content = pending.fetch(visit.author, ANSWERED, batch_id, visit.db)
    return name, AnsweredSheet.unpacked(content)


def kept_workbook(visit: Visit, batch_id: str) -> tuple[str, bytes]:
    """Return the name and content of the result workbook, with any corrections."""
    name, sheet = _answered_sheet(visit, batch_id)
    return results_name(name), sheet.workbook(visit.lang)


def search_options(visit: Visit, form: Form) -> batch.BatchOptions:
    """Return where to search for every row, as the form's `series` says."""
    return batch.BatchOptions(visit.lang, visit.db, tuple(split_list(form.values.get("series", ""))))


def _reading(values: Mapping[str, str]) -> batch.SheetOptions:
    return batch.SheetOptions(
        mapping=file_options.read_mapping(values.get("mapping", "")),
        sheet=file_options.chosen_sheet(values),
        encoding=file_options.chosen_encoding(values),
        decimal=file_options.chosen_decimal(values),
    )


@router.api_route("", methods=["GET", "POST"])
def upload(visit: Annotated[Visit, needs("selector", upload=MAX_SHEET_BYTES)]) -> Response:
    """Take an enquiry sheet, select for every row, and go on to the results."""
    sections = [
        FormSection(None, [file_options.TABLE_FILE, series_field(visit.catalogue.series())]),
        file_options.misread_section(file_options.MAPPING),
    ]
    form = Form(sections, visit.posted)
    reading_page = ""
    if visit.is_post:
        with form.attempt():
            name, content = visit.file()
            file_id = pending.keep(visit.author, UPLOADED, name, content, visit.db)
            # If the sheet cannot be read, the form links to this page, on which that can be corrected.
            chosen = {key: form.values.get(key) or None for key in ("series", "sheet", "encoding", "decimal")}
            reading_page = link(f"/batch/files/{file_id}", **chosen)
            reading = _reading(form.values)
            search = search_options(visit, form)
            answered = background.batches.run(answer_sheet, content, name, reading, search, reading_page)
            batch_id = pending.keep(visit.author, ANSWERED, name, answered, visit.db)
            return visit.redirect(f"/batch/{batch_id}")
    return form.page(
        visit,
        tr("Enquiry sheet"),
        tr("Select for every row"),
        intro=tr(
            "Upload a sheet with one duty in each row. Headers may be in English or Chinese, with units."
        ),
        template="/batch/template.xlsx",
        reading_page=reading_page,
    )


@router.get("/template.xlsx")
def template(visit: Selector) -> Response:
    return download(batch.enquiry_template(visit.lang), "enquiries.xlsx")


@router.get("/{batch_id}")
def results(visit: Selector, batch_id: str) -> Response:
    name, sheet = _answered_sheet(visit, batch_id)
    paging = Paging.of(visit)
    on_page = enumerate(paging.cut(sheet.rows), paging.offset + 1)
    counts = Counter(str(row["status"]) for row in sheet.rows)
    return visit.page(
        "batch.html",
        name=name,
        batch_id=batch_id,
        sheet=sheet,
        rows=[_listed_row(row, position, sheet) for position, row in on_page],
        statuses=batch.STATUSES,
        counts=counts,
        can_be_quoted=any(status in batch.QUOTABLE for status in counts),
        paging=paging,
    )


def _listed_row(row: batch.Result, position: int, sheet: AnsweredSheet) -> batch.Result:
    """Add the row's position in the sheet, its duty in words, and the address of its whole selection."""
    listed = row | {"position": position, "link": None, "duty_line": None}
    if row["duty"]:
        keys = json.loads(str(row["duty"]))
        listed["duty_line"] = phrases.duty_line(Duty(**keys))
        listed["link"] = link("/", **duty_query(keys), series="; ".join(sheet.series) or None)
    return listed


@router.get("/{batch_id}/results.xlsx")
def workbook(visit: Selector, batch_id: str) -> Response:
    name, content = kept_workbook(visit, batch_id)
    return download(content, name)


class _RowForm(DutyForm):
    """Extends the selection page's form with the row's quantity, and leaves out where to search."""

    added_fields = (QUANTITY.key, _CHECKED.name, "action")

    def __init__(self, typed: Mapping[str, str], has_remarks: bool) -> None:
        self._has_remarks = has_remarks
        super().__init__(typed, {})

    def _sections(self, series: Mapping[str, Series]) -> Iterable[FormSection]:
        yield FormSection(None, [control(QUANTITY)])
        for section in super()._sections(series):
            if all(field.name != "series" for field in section.fields):
                yield section
        if self._has_remarks:
            yield FormSection(None, [_CHECKED])


@router.api_route("/{batch_id}/rows/{position}", methods=["GET", "POST"])
def correct_row(visit: Selector, batch_id: str, position: int) -> Response:
    """Show one row's duty as a form, and select for it again once it is corrected."""
    _, sheet = _answered_sheet(visit, batch_id)
    if not 1 <= position <= len(sheet.forms):
        raise NotFoundError(tr("This sheet has no such row."))
    index = position - 1
    row = sheet.rows[index]
    has_remarks = bool(row["remark"] or row["to_check"] or sheet.forms[index].get(_CHECKED.name))
    form = _RowForm(visit.posted if visit.is_post else sheet.forms[index], has_remarks)
    page = index // PAGE_SIZE + 1
    back = f"/batch/{batch_id}?page={page}#row-{position}"
    # The page's script posts "redraw" when a choice changes which boxes are on show. That saves nothing.
    if form.values.get("action") != "redraw":
        # On opening, this marks the fields that are wrong.
        with form.attempt():
            enquiry = _as_corrected(form, sheet, index)
            if visit.is_post:
                search = batch.BatchOptions(visit.lang, visit.db, tuple(sheet.series))
                _save_row(visit, batch_id, index, batch.select_one(enquiry, search), form)
                return visit.redirect(back)
    status = form.status if visit.is_post else 200
    return visit.page("batch_row.html", status, form=form, row=row, back=back)


def _as_corrected(form: _RowForm, sheet: AnsweredSheet, index: int) -> Enquiry:
    """Return the row's enquiry with the duty and the quantity that the form now holds."""
    place = sheet.rows[index]["row"]
    enquiry = Enquiry(
        place if isinstance(place, int) else str(place),
        QUANTITY.read(form.values.get(QUANTITY.key, "")),
        form.duty_values,
        tuple(sheet.remarks[index]),
    )
    return corrected(enquiry, is_checked=bool(form.values.get(_CHECKED.name)))


def _save_row(visit: Visit, batch_id: str, index: int, result: batch.Result, form: _RowForm) -> None:
    """Put a row's new result and its form's values into the kept sheet."""

    def with_the_row(content: bytes) -> bytes:
        sheet = AnsweredSheet.unpacked(content)
        added = {key: form.values.get(key, "") for key in (QUANTITY.key, _CHECKED.name)}
        sheet.rows[index] = result
        sheet.forms = [*sheet.forms[:index], form.duty_values | added, *sheet.forms[index + 1 :]]
        # The sample shows rows as the file had them.
        sheet.understood = None
        return sheet.packed()

    pending.amend(visit.author, ANSWERED, batch_id, with_the_row, visit.db)
