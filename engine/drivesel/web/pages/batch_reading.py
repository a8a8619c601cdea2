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
from drivesel.web import background, file_options
from drivesel.web.admission import Selector
from drivesel.web.batches import ANSWERED, UPLOADED, answer_sheet
from drivesel.web.duty_form import series_field
from drivesel.web.forms import Form, FormSection
from drivesel.web.mapping import chosen_mapping, mapping_screen
from drivesel.web.pages.batch import search_options
from drivesel.web.sheet_grid import grid_screen, read_as_marked
from drivesel.web.visit import Visit

router = APIRouter(prefix="/batch/files")


@router.api_route("/{file_id}", methods=["GET", "POST"])
def review(visit: Selector, file_id: str) -> Response:
    """Show the uploaded sheet, or select for its rows. Selecting always runs in the background."""
    name, content = pending.fetch(visit.author, UPLOADED, file_id, visit.db)
    if visit.posted.get("action") == "select":
        return background.batches.run(_review, visit, name, content)
    return background.for_file(content, _review, visit, name, content)


def _reading(values: Mapping[str, str], layout: TableLayout) -> batch.SheetOptions:
    return batch.SheetOptions(
        mapping=chosen_mapping(values),
        sheet=file_options.chosen_sheet(values),
        encoding=file_options.chosen_encoding(values),
        decimal=file_options.chosen_decimal(values),
        layout=layout,
    )


def _review(visit: Visit, name: str, content: bytes) -> Response:
    """Show the sheet as it is now read, or select for its rows if that button was pressed."""
    sections = [
        FormSection(None, [series_field(visit.catalogue.series())]),
        file_options.misread_section(),
    ]
    form = Form(sections, visit.query | visit.posted)
    tables = Tables()
    count = 0

    def read(layout: TableLayout) -> Tables:
        return enquiry_tables(content, name, _reading(form.values, layout))

    with form.attempt():
        tables = read_as_marked(form, read)
        enquiries, _ = enquiries_in(tables, name, chosen_mapping(form.values))
        count = len(enquiries)
        if visit.posted.get("action") == "select":
            search = search_options(visit, form)
            reading = _reading(form.values, tables.layout)
            answered = answer_sheet(content, name, reading, search, visit.request.url.path)
            batch_id = pending.keep(visit.author, ANSWERED, name, answered, visit.db)
            return visit.redirect(f"/batch/{batch_id}")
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
