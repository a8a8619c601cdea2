"""Runs calculation sheets, and lists the families."""

from typing import Annotated

from fastapi import Path
from starlette.responses import Response
from typing_extensions import TypedDict

from drivesel.calc import all_sheets, calculate, find_sheet
from drivesel.calc.calculation import CalculationJson
from drivesel.calc.sheet import SheetJson
from drivesel.catalogue.changes import plain
from drivesel.core.citations import cite
from drivesel.knowledge import families
from drivesel.knowledge.drive_families import Family
from drivesel.web import background, jobs
from drivesel.web.admission import Selector
from drivesel.web.api.common import (
    Limit,
    Offset,
    PageJson,
    api_router,
    gives_document,
    json_body,
    page_of,
    takes,
)
from drivesel.web.downloads import download
from drivesel.web.failures import Json

router = api_router("Knowledge")

Name = Annotated[str, Path(description="The sheet.", examples=["hertz-line"])]


@router.get("/calculations", response_model=PageJson[SheetJson])
def list_sheets(visit: Selector, limit: Limit = 50, offset: Offset = 0) -> Response:
    """List the calculation sheets, with their inputs."""
    return page_of([sheet.to_json(visit.lang) for sheet in all_sheets().values()], limit, offset)


@router.get("/calculations/{name}", response_model=SheetJson)
def get_sheet(visit: Selector, name: Name) -> Response:
    """Get one sheet's inputs, with their units, limits and examples."""
    return Json(find_sheet(name).to_json(visit.lang))


@router.post("/calculations/{name}", response_model=CalculationJson, openapi_extra=takes("Inputs"))
def run_sheet(visit: Selector, name: Name) -> Response:
    """Run a sheet. A table, such as a bench log, is given as the text of a CSV file."""
    return Json(calculate(name, json_body(visit)).to_json(visit.lang))


@router.post("/calculations/{name}/pdf", responses=gives_document("pdf"), openapi_extra=takes("Inputs"))
def sheet_report(visit: Selector, name: Name) -> Response:
    """Run a sheet and print it."""
    sheet = find_sheet(name)
    inputs = json_body(visit)
    pdf = background.documents.run(jobs.calculation_report, sheet.name, inputs, visit.lang)
    return download(pdf, f"{sheet.name}.pdf")


class FamilyJson(TypedDict):
    """A family is a kind of drive. It also has the other keys that the knowledge base gives it."""

    id: str
    name: str
    kind: str
    source: str
    traits: list[str]
    efficiency_min: float | None


def _family_json(family: Family, lang: str) -> FamilyJson:
    described: FamilyJson = plain(dict(family), lang)
    described["source"] = cite(family.source).get(lang)
    return described


@router.get("/families", response_model=PageJson[FamilyJson])
def list_families(visit: Selector, limit: Limit = 50, offset: Offset = 0) -> Response:
    """List the kinds of variator and reducer."""
    return page_of([_family_json(family, visit.lang) for family in families().values()], limit, offset)
