"""Selects for every row of an enquiry sheet."""

from collections import Counter
from typing import Annotated, Literal

from fastapi import Depends, Query
from starlette.responses import Response
from typing_extensions import TypedDict

from drivesel import batch
from drivesel.core.errors import InputError
from drivesel.core.json_types import Described, JsonObject
from drivesel.core.text import tr
from drivesel.quoting.quotes.from_batch import lines_from_results
from drivesel.web import background
from drivesel.web.admission import needs
from drivesel.web.api.common import BINARY, TAKES_A_FILE, api_router
from drivesel.web.batches import MAX_SHEET_BYTES, AnsweredSheet, answer_sheet, results_name
from drivesel.web.downloads import MEDIA_TYPES, download
from drivesel.web.failures import Json
from drivesel.web.visit import Visit

router = api_router("Selection")

Uploader = Annotated[Visit, needs("selector", upload=MAX_SHEET_BYTES)]
Short = Annotated[str | None, Query(max_length=200)]
Series = Annotated[tuple[str, ...], Query(description="Keep every stage to these series or families.")]
Pairs = tuple[str, ...]

_FILE_NAME = "enquiries"


class BatchJson(TypedDict):
    counts: Annotated[dict[str, int], Described("The number of rows with each status.")]
    rows: Annotated[list[JsonObject], Described("A result for each row, with the workbook's columns.")]
    notes: Annotated[list[str], Described("How the file was read.")]
    understood: Annotated[JsonObject | None, Described("A few rows as they were understood.")]
    lines: Annotated[list[JsonObject], Described("The rows that can be quoted, as a quotation's `lines`.")]


async def _reading(
    sheet: Short = None,
    encoding: Short = None,
    decimal: Literal[".", ","] | None = None,
    mapping: Annotated[Pairs, Query(alias="map", description="HEADER=KEY, or HEADER=ignore.")] = (),
    constants: Annotated[Pairs, Query(alias="set", description="KEY=VALUE, for every row.")] = (),
) -> batch.SheetOptions:
    """Gather the parameters that say how the file is to be read."""
    values = {key: value for key, _, value in (pair.partition("=") for pair in constants)}
    if not all(values.values()):
        raise InputError(tr("must be written KEY=VALUE."), "set")
    headers = {header: key for header, _, key in (pair.rpartition("=") for pair in mapping)}
    return batch.SheetOptions(
        sheet=sheet, encoding=encoding, decimal=decimal, mapping=headers, constants=values
    )


Reading = Annotated[batch.SheetOptions, Depends(_reading)]


def _answered(
    visit: Visit, reading: batch.SheetOptions, series: tuple[str, ...], single_stage: bool
) -> AnsweredSheet:
    search = batch.BatchOptions(visit.lang, visit.db, series, single_stage)
    packed = background.batches.run(answer_sheet, visit.body, _FILE_NAME, reading, search)
    return AnsweredSheet.unpacked(packed)


@router.post("/batches", response_model=BatchJson, openapi_extra=TAKES_A_FILE)
def select_for_sheet(
    visit: Uploader, reading: Reading, series: Series = (), single_stage: bool = False
) -> Response:
    """Select for every row. The body is the XLSX, XLS or CSV file. A bad row has the status `error`."""
    sheet = _answered(visit, reading, series, single_stage)
    answer: BatchJson = {
        "counts": Counter(str(row["status"]) for row in sheet.rows),
        "rows": sheet.rows,
        "notes": sheet.notes,
        "understood": sheet.understood,
        "lines": lines_from_results(sheet.rows),
    }
    return Json(answer)


@router.post(
    "/batches/xlsx",
    responses={200: {"description": "The result workbook.", "content": {MEDIA_TYPES["xlsx"]: BINARY}}},
    openapi_extra=TAKES_A_FILE,
)
def sheet_results(
    visit: Uploader, reading: Reading, series: Series = (), single_stage: bool = False
) -> Response:
    """Select for every row, and answer with the workbook that `drivesel batch` writes."""
    sheet = _answered(visit, reading, series, single_stage)
    return download(sheet.workbook(visit.lang), results_name(_FILE_NAME))
