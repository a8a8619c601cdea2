"""Runs the calculation sheets."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter
from markupsafe import Markup
from starlette.responses import Response

from drivesel.accounts import pending
from drivesel.calc import Calculation, Sheet, Upload, all_sheets, find_sheet
from drivesel.calc.calculation import Step
from drivesel.calc.formula import written_number
from drivesel.calc.presentation import cell_text, column_heading, with_unit
from drivesel.calc.sheet import MAX_TABLE_BYTES
from drivesel.core.errors import InputError
from drivesel.core.text import Text
from drivesel.reports.calculation import chart_svg, in_plain_words
from drivesel.reports.overrides import wording
from drivesel.reports.typesetting import Typeset
from drivesel.saved.model import SavedQuestion, SavedWork
from drivesel.web import background, jobs
from drivesel.web.admission import Selector, needs
from drivesel.web.downloads import download
from drivesel.web.rendering import link, page_address
from drivesel.web.saved_work import opened_work
from drivesel.web.sheet_form import SheetForm, example_values, sheet_values
from drivesel.web.visit import Visit

router = APIRouter(prefix="/calculations")

_TYPESET = Typeset()
_LONGEST_ADDRESS = 8000


def _equation(step: Step) -> list[Markup]:
    """Return the symbol, the formula, its numbers and the result, without a form that repeats the next."""
    forms = [step.formula.written(_TYPESET), step.formula.substituted(_TYPESET)] if step.formula else []
    parts = [_TYPESET.symbol(step.symbol), *forms, written_number(step.value, _TYPESET)]
    return [Markup(part) for part in dict.fromkeys(parts)]


def _tables(visit: Visit, form: SheetForm) -> dict[str, Upload]:
    """Return the uploaded tables, and keep them for the next request, as a browser cannot resend a file.

    A table input has three fields: `<key>:file` is a new upload, `<key>` is the table pasted as text, and
    `<key>:kept` is the id of an earlier upload. The first of these that is filled in is used.
    """
    tables = {}
    for key in (item.key for item in form.sheet.inputs if item.kind == "file"):
        if sent := visit.files.get(f"{key}:file"):
            form.values |= {
                key: "",
                f"{key}:kept": pending.keep(visit.author, "table", sent.name, sent.content, visit.db),
            }
        if form.values.get(key, "").strip():
            form.values.pop(f"{key}:kept", None)
        if file_id := form.values.get(f"{key}:kept"):
            tables[key] = Upload(*pending.fetch(visit.author, "table", file_id, visit.db))
    return tables


@router.get("")
def sheet_list(visit: Selector) -> Response:
    sheets = sorted(all_sheets().values(), key=lambda sheet: sheet.title.en)
    return visit.page("calculations.html", sheets=sheets)


def _saved_values(visit: Visit, sheet: Sheet, saved: SavedWork) -> dict[str, str]:
    """Return saved inputs as the form's values. A saved table is kept as if it had just been uploaded."""
    typed_inputs = {}
    file_ids = {}
    for key, value in saved.question.inputs.items():
        if isinstance(value, Upload):
            file_ids[f"{key}:kept"] = pending.keep(visit.author, "table", value.name, value.content, visit.db)
        else:
            typed_inputs[key] = value
    return sheet_values(sheet, typed_inputs) | file_ids


def _answer_button(
    visit: Visit, sheet: Sheet, inputs: Mapping[str, object], calculation: Calculation
) -> Response | None:
    """Answer the button that saves, prints or exports the sheet. Return None if none of them was pressed."""
    action = visit.posted.get("action")
    if action == "save":
        question = SavedQuestion({key: value for key, value in inputs.items() if value != ""}, sheet.name)
        content = json.dumps(question.to_json()).encode()
        file_id = pending.keep(visit.author, "sheet", sheet.name, content, visit.db)
        return visit.redirect(link("/saved/new", kept=file_id, saved=visit.query.get("saved")))
    if action == "pdf":
        pdf = background.documents.run(jobs.calculation_report, sheet.name, inputs, visit.lang)
        return download(pdf, f"{calculation.subject or sheet.name}.pdf")
    for export in calculation.exports:
        if export.name == action:
            return download(export.content(), export.name)
    return None


def _values_in_address(visit: Visit, sheet: Sheet) -> dict[str, str]:
    """Return the query's values that are the sheet's inputs, such as `load` or `steps[2].load`."""
    return {
        name: value for name, value in visit.query.items() if re.split(r"[:\[]", name)[0] in sheet.declared
    }


def _remarks(
    sheet: Sheet, inputs: Mapping[str, object], calculation: Calculation, saved: SavedWork
) -> list[Text] | None:
    """Say how today's result differs from the saved one. Return None unless the inputs are the same."""
    with suppress(InputError):
        if sheet.declared.read(inputs) == sheet.declared.read(saved.question.inputs):
            return saved.remarks(calculation)
    return None


def _own_address(sheet: Sheet, form: SheetForm, saved: SavedWork | None) -> str | None:
    """Return the address of the sheet with these figures, so that they survive a change of language."""
    typed = {name: form.values[name] for name in form.fields if form.values.get(name)}
    address = link(f"/calculations/{sheet.name}", **typed, saved=saved.id if saved else None)
    return address if typed and len(address) < _LONGEST_ADDRESS else None


@router.api_route("/{name}", methods=["GET", "POST"])
def sheet_page(visit: Annotated[Visit, needs("selector", upload=MAX_TABLE_BYTES)], name: str) -> Response:
    """Run a sheet on what was posted, or else on the address's figures, saved work or the example."""
    sheet = find_sheet(name)
    saved = opened_work(visit)
    if saved and saved.question.sheet != sheet.name:
        saved = None
    values = visit.posted or _values_in_address(visit, sheet)
    is_blank = "blank" in visit.query
    # The visitor has filled the form in or emptied it, so neither saved work nor the example is put there.
    is_filled = bool(values) or is_blank or visit.is_post
    if not is_filled:
        values = _saved_values(visit, sheet, saved) if saved else example_values(sheet)
    form = SheetForm(sheet, values)
    calculation = None
    remarks = None
    tables: dict[str, Upload] = {}
    if not is_blank:
        with form.attempt():
            tables = _tables(visit, form)
            inputs = form.inputs() | tables
            calculation = sheet.run(inputs)
            if response := _answer_button(visit, sheet, inputs, calculation):
                return response
    if saved and calculation:
        remarks = _remarks(sheet, inputs, calculation, saved)
    own_address = _own_address(sheet, form, saved) if is_filled else None
    return visit.page(
        "calculation.html",
        form.status,
        sheet=sheet,
        form=form,
        calculation=in_plain_words(calculation) if calculation else None,
        is_filled=is_filled,
        is_example=not (is_filled or saved),
        saved=saved,
        remarks=remarks,
        tables=tables,
        equation=_equation,
        chart_svg=chart_svg,
        cell=lambda value, unit="": with_unit(cell_text(value), unit),
        column_heading=column_heading,
        t=wording("calculation"),
        here=own_address or page_address(visit.request),
    )
