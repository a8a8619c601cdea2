"""Selects drives for a duty."""

from functools import partial
from typing import Annotated

from fastapi import Depends, Query
from starlette.responses import Response
from typing_extensions import TypedDict

from drivesel.core.json_types import JsonObject
from drivesel.duty import Duty, parse_duty
from drivesel.saved.model import SavedQuestion, SearchOptions, select_within
from drivesel.saved.report import question_dxf, question_enquiry, question_pdf
from drivesel.selection import explain
from drivesel.selection.explaining.named import ExplanationJson
from drivesel.selection.json_form import CandidateJson, candidate_json
from drivesel.selection.results import SelectionJson
from drivesel.web import background, jobs
from drivesel.web.admission import Selector
from drivesel.web.api.common import (
    LARGEST,
    TAKES_A_FILE,
    Units,
    api_router,
    gives_document,
    json_body,
    ref,
    takes,
)
from drivesel.web.downloads import download
from drivesel.web.drives import drives_to_compare
from drivesel.web.failures import Json
from drivesel.web.visit import Visit

router = api_router("Selection")


async def _search(
    series: Annotated[
        tuple[str, ...], Query(description="Keep every stage to these series or families.")
    ] = (),
    single_stage: Annotated[bool, Query(description="Put no stage after a variator.")] = False,
    limit: Annotated[int | None, Query(ge=0, le=LARGEST, description="Drives to list; 0 lists all.")] = None,
    others: Annotated[bool, Query(description="Also list drives from outside the office's range.")] = False,
) -> SearchOptions:
    return {"series": series, "single_stage": single_stage, "limit": limit, "others": others}


Search = Annotated[SearchOptions, Depends(_search)]
Drives = Annotated[
    tuple[str, ...], Query(description="Up to six designations; by default the first three listed.")
]


class ComparisonJson(TypedDict):
    duty: JsonObject
    drives: list[CandidateJson]


def _duty(visit: Visit) -> Duty:
    return Duty(**json_body(visit))


@router.post("/selections", response_model=SelectionJson, openapi_extra=takes("Duty"))
def select_drives(visit: Selector, search: Search) -> Response:
    """Rank the drives that fit a duty. When none does, the status is 200 and `candidates` is empty."""
    return Json(select_within(_duty(visit), search, visit.db).to_json(visit.lang))


@router.post("/selections/pdf", responses=gives_document("pdf"), openapi_extra=takes("Duty"))
def selection_report(
    visit: Selector,
    search: Search,
    drive: Annotated[str, Query(description="Report on this designation, not the recommendation.")] = "",
    units: Units = "si",
    trace: Annotated[bool, Query(description="Add the reasoning and every rejected family.")] = False,
) -> Response:
    """Print the selection report for a duty."""
    question = SavedQuestion(_duty(visit).as_typed(), search=search, drive=drive)
    make_pdf = partial(question_pdf, question, visit.lang, visit.db, trace=trace)
    return download(background.documents.run(jobs.in_units, units, make_pdf), "selection.pdf")


@router.post("/selections/enquiry", responses=gives_document("pdf"), openapi_extra=takes("Duty"))
def supplier_enquiry(
    visit: Selector,
    search: Search,
    drive: Annotated[str, Query(description="Ask for one like this designation, not the offer.")] = "",
    units: Units = "si",
) -> Response:
    """Print a page that asks a supplier for the drive, and names no customer. It is 422 if none fits."""
    question = SavedQuestion(_duty(visit).as_typed(), search=search, drive=drive)
    make_pdf = partial(question_enquiry, question, visit.lang, visit.db)
    return download(background.documents.run(jobs.in_units, units, make_pdf), "enquiry.pdf")


# The usual example is a variator's duty, and few variators have a published outline.
_DRAWN_DUTY = {"allOf": [ref("Duty")], "examples": [{"speed": 47, "torque": 150}]}


@router.post("/selections/dxf", responses=gives_document("dxf"), openapi_extra=takes(_DRAWN_DUTY))
def outline_drawing(
    visit: Selector,
    search: Search,
    drive: Annotated[str, Query(description="Draw this designation, not the recommendation.")] = "",
) -> Response:
    """Draw the outline for a duty, in mm. The status is 422 when the drive has no known dimension."""
    question = SavedQuestion(_duty(visit).as_typed(), search=search, drive=drive)
    return download(background.documents.run(question_dxf, question, visit.lang, visit.db), "outline.dxf")


@router.post("/comparisons", response_model=ComparisonJson, openapi_extra=takes("Duty"))
def compare_drives(visit: Selector, search: Search, drive: Drives = ()) -> Response:
    """Set drives side by side for a duty."""
    selection = select_within(_duty(visit), search, visit.db)
    compared = drives_to_compare(selection, drive, visit.db)
    drives = [candidate_json(candidate, visit.lang) for candidate in compared]
    return Json(ComparisonJson(duty=selection.duty.to_json(), drives=drives))


@router.post("/comparisons/pdf", responses=gives_document("pdf"), openapi_extra=takes("Duty"))
def comparison_report(visit: Selector, search: Search, drive: Drives = (), units: Units = "si") -> Response:
    """Print the drives side by side on one chart, with list prices for a role that may see them."""
    question = SavedQuestion(_duty(visit).as_typed(), search=search)
    make_pdf = partial(jobs.comparison_report, question, drive, visit.may("viewer"), visit.lang, visit.db)
    return download(background.documents.run(jobs.in_units, units, make_pdf), "comparison.pdf")


@router.post("/duties", response_model=JsonObject, openapi_extra=TAKES_A_FILE)
def read_duty_file(visit: Selector) -> Response:
    """Read the body, which is a duty file in TOML or JSON, and give the keys that the other routes take."""
    return Json(parse_duty(visit.body, "body").as_typed())


@router.post("/explanations", response_model=ExplanationJson, openapi_extra=takes("Duty"))
def explain_drive(
    visit: Selector,
    name: Annotated[str, Query(description="A designation, series or family.", examples=["kopp-k"])],
) -> Response:
    """Say why a unit, train, series or family is or is not offered for a duty."""
    return Json(explain(_duty(visit), name, visit.db).to_json(visit.lang))
