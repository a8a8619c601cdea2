"""Shows how an enquiry sheet is read, and lets a person correct its layout and columns."""

from collections.abc import Mapping

from fastapi import APIRouter
from starlette.responses import Response

from drivesel import batch
from drivesel.accounts import pending
from drivesel.batch.columns import enquiry_columns
from drivesel.batch.sheets import enquiries_in, enquiry_tables
from drivesel.tabular import TableLayout, Tables
from drivesel.tabular.header_report import header_report
from drivesel.tabular.problem_kinds import each_kind_once
from drivesel.web import background, forms
from drivesel.web.batches import ANSWERED, UPLOADED, answer_sheet
from drivesel.web.duty_form import series_field
from drivesel.web.forms import Form, FormSection
from drivesel.web.mapping import chosen_mapping, mapping_screen
from drivesel.web.sheet_grid import grid_screen, read_as_marked
from drivesel.web.visit import Selector, Visit

router = APIRouter(prefix="/batch/files")


@router.api_route("/{file_id}", methods=["GET", "POST"])
def review(visit: Selector, file_id: str) -> Response:
    name, content = pending.fetch(visit.author, UPLOADED, file_id, visit.db)
    if visit.posted.get("action") == "select":
        return background.batches.run(_review, visit, name, content)
    return background.for_file(content, _review, visit, name, content)


def _reading(values: Mapping[str, str], layout: TableLayout) -> batch.SheetOptions:
    mapping = chosen_mapping(values)
    decimal = forms.chosen(values, forms.DECIMAL)
    typed = forms.reading_options(values)
    return batch.SheetOptions(
        mapping=mapping, sheet=typed["sheet"], encoding=typed["encoding"], decimal=decimal, layout=layout
    )


def _review(visit: Visit, name: str, content: bytes) -> Response:
    sections = [
        FormSection(None, [series_field(visit.catalogue.series())]),
        FormSection(forms.UNUSUAL_FILE, [forms.SHEET, forms.ENCODING, forms.DECIMAL], True),
    ]
    form = Form(sections, visit.query | visit.posted)
    tables = Tables()
    count = 0

    def read(layout: TableLayout) -> Tables:
        return enquiry_tables(content, name, _reading(form.values, layout))

    with form.attempt():
        tables = read_as_marked(form, read)
        count = len(enquiries_in(tables, name, chosen_mapping(form.values))[0])
        if visit.posted.get("action") == "select":
            search = batch.BatchOptions(
                visit.lang, visit.db, tuple(forms.split_list(form.values.get("series", "")))
            )
            reading = _reading(form.values, tables.layout)
            answered = answer_sheet(content, name, reading, search, visit.request.url.path)
            return visit.redirect(f"/batch/{pending.keep(visit.author, ANSWERED, name, answered, visit.db)}")
    form.problems = each_kind_once(form.problems)
    faults = [problem for table in tables for problem in table.all_problems()]
    return visit.page(
        "batch_reading.html",
        form.status if visit.is_post else 200,
        name=name,
        form=form,
        count=count,
        grid=grid_screen(tables.views, tables.layout, enquiry_columns(), form.values, faults),
        screen=mapping_screen(header_report(tables), enquiry_columns(), form.values),
    )
