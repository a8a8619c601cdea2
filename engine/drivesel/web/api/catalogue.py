"""Reads and changes the catalogue."""

from typing import Annotated, Any

from fastapi import Path, Query
from pydantic import BaseModel, Field, create_model
from starlette.responses import Response
from typing_extensions import TypedDict

from drivesel.catalogue.audit.findings import FindingJson
from drivesel.catalogue.changes import Revision, RevisionJson, plain
from drivesel.catalogue.db import browse, office_range, revisions
from drivesel.catalogue.db.history import history
from drivesel.catalogue.db.table_rows import RatingEntry
from drivesel.catalogue.exporting import rating_json, row_cells
from drivesel.catalogue.importing.options import read_constants
from drivesel.catalogue.importing.preview import (
    ImportOptions,
    PreviewJson,
    apply_preview,
    preview_import,
    preview_row,
)
from drivesel.catalogue.packed import Packed
from drivesel.catalogue.records import RATING_FIELDS, Count
from drivesel.core.errors import InputError
from drivesel.core.fields import Number
from drivesel.core.json_types import JsonObject
from drivesel.core.text import tr
from drivesel.tabular import MAX_FILE_BYTES, TableLayout, read_answers
from drivesel.tabular.layout.marks import read_mark
from drivesel.web import background
from drivesel.web.admission import Editor, Selector, needs
from drivesel.web.api.common import (
    LARGEST,
    TAKES_A_FILE,
    Limit,
    Offset,
    PageJson,
    Words,
    api_router,
    json_body,
    page_of,
    paged,
    takes,
)
from drivesel.web.failures import Json
from drivesel.web.file_options import read_mapping
from drivesel.web.pages.catalogue import find_entry
from drivesel.web.visit import Visit

router = api_router("Catalogue")

UnitId = Annotated[int, Path(ge=0, le=LARGEST, examples=[1])]
Message = Annotated[str, Query(description="Why, for the history.")]
Reason = Annotated[str, Query(description="Accepts what the audit finds, and is kept as the reason.")]
_ROWS = "A row, as in 7, 7-9 or Sheet2!7, or a model."


_UNIT_CHANGES = {
    "type": "object",
    "properties": {key: {"type": ["number", "string", "null"]} for key in RATING_FIELDS},
    "additionalProperties": False,
    "examples": [{"mass": 21.5}],
}
_NEW_RANGE = {
    "type": "object",
    "properties": {"series": {"type": "array", "items": {"type": "string"}}},
    "required": ["series"],
    "additionalProperties": False,
    "examples": [{"series": []}],
}


class SeriesJson(TypedDict):
    """A series is one product line, with how many units it has and the other attributes of its record."""

    id: str
    family: str
    name: str
    source: str
    standard: str
    status: str
    capacity: str
    traits: list[str]
    units: int
    origin: str


class SavedJson(TypedDict):
    revision: RevisionJson | None
    findings: list[FindingJson]


class ImportJson(PreviewJson):
    revision: RevisionJson | None
    range: list[str]


class RangeJson(TypedDict):
    series: list[str]


def _exported_type(key: str) -> object:
    """Return the type that a rating's key has in JSON."""
    declared = RATING_FIELDS[key]
    if isinstance(declared, Count):
        return int | None
    if isinstance(declared, Number):
        return float | None
    return declared.exported_type if isinstance(declared, Packed) else str


def _unit_model() -> type[BaseModel]:
    """Build the shape of a unit from the fields of `Rating`, so that a new column needs nothing here."""
    # Each value is a type with its description, for which pydantic's `create_model` takes `Any`.
    keys: dict[str, Any] = {
        "id": (int, Field(description="An edit gives the unit a new id.")),
        "live": (bool, ...),
    }
    for key, declared in RATING_FIELDS.items():
        keys[key] = (_exported_type(key), Field(description=declared.heading("en")))
    return create_model("Unit", **keys)


UnitJson = _unit_model()
UnitPageJson = PageJson[UnitJson]  # type: ignore[valid-type]


def _unit(entry: RatingEntry) -> JsonObject:
    return {"id": entry.id, "live": entry.removed_in is None, **rating_json(entry.rating)}


def _series(listed: browse.SeriesSummary, lang: str) -> SeriesJson:
    described: SeriesJson = plain(listed.series, lang)
    described["units"] = listed.units
    described["origin"] = listed.origin
    return described


def _revision(saved: Revision | None) -> RevisionJson | None:
    return saved.to_json() if saved else None


@router.get("/catalogue/series", response_model=PageJson[SeriesJson])
def list_series(visit: Selector, limit: Limit = 50, offset: Offset = 0) -> Response:
    """List the series, with how many units each has."""
    described = [_series(listed, visit.lang) for listed in browse.list_series(visit.catalogue)]
    return page_of(described, limit, offset)


@router.get("/catalogue/units", response_model=UnitPageJson)
def list_units(
    visit: Selector,
    q: Words = "",
    series: str | None = None,
    family: str | None = None,
    motor_kw: float | None = None,
    ratio: float | None = None,
    speed: Annotated[float | None, Query(description="An output speed inside the range, r/min.")] = None,
    torque: Annotated[float | None, Query(description="At least this printed torque, N·m.")] = None,
    sort: Annotated[str | None, Query(description="A key; a leading minus gives falling order.")] = None,
    limit: Limit = 50,
    offset: Offset = 0,
) -> Response:
    """Search the units. Only a selection says that a unit fits a duty."""
    wanted = browse.Filter(q, series, family, motor_kw=motor_kw, ratio=ratio, speed=speed, torque=torque)
    page = browse.search(visit.catalogue, wanted, limit, offset, sort)
    return paged(map(_unit, page.entries), page.total, limit, offset)


@router.get("/catalogue/units/{unit_id}", response_model=UnitJson)
def get_unit(visit: Selector, unit_id: UnitId) -> Response:
    """Get one unit. `live` is false once it has been edited or retired."""
    return Json(_unit(find_entry(visit, unit_id)))


@router.patch("/catalogue/units/{unit_id}", response_model=SavedJson, openapi_extra=takes(_UNIT_CHANGES))
def edit_unit(visit: Editor, unit_id: UnitId, message: Message = "", reason: Reason = "") -> Response:
    """Change some of a unit's keys; null clears one. It is a conflict if someone else changed it first."""
    cells = row_cells(find_entry(visit, unit_id).rating)
    for key, value in json_body(visit).items():
        if isinstance(value, list | dict | bool):
            raise InputError(tr("must be a number, text or null."), key)
        cells[key] = "" if value is None else str(value)
    preview = preview_row(visit.catalogue, cells, unit_id, visit.author, reason)
    saved = apply_preview(visit.catalogue, preview, visit.author, message)
    findings = [finding.to_json(visit.lang) for finding in preview.findings]
    return Json(SavedJson(revision=_revision(saved), findings=findings))


@router.delete("/catalogue/units/{unit_id}", response_model=SavedJson)
def retire_unit(visit: Editor, unit_id: UnitId, message: Message = "") -> Response:
    """Retire a unit. History keeps it."""
    changes = revisions.plan_retire(visit.catalogue, row_id=unit_id)
    saved = revisions.apply(visit.catalogue, changes, visit.author, message)
    return Json(SavedJson(revision=_revision(saved), findings=[]))


@router.post(
    "/catalogue/imports",
    response_model=ImportJson,
    openapi_extra=TAKES_A_FILE,
)
def import_file(
    visit: Annotated[Visit, needs("editor", upload=MAX_FILE_BYTES)],
    name: Annotated[
        str, Query(max_length=200, description="The file's name, kept as its source.")
    ] = "upload",
    series: str | None = None,
    family: str | None = None,
    replace: Annotated[bool, Query(description="Also remove the series' units that are not listed.")] = False,
    mapping: Annotated[tuple[str, ...], Query(alias="map", description="HEADER=KEY or HEADER=ignore.")] = (),
    sheet: str = "",
    encoding: str = "",
    dry_run: Annotated[bool, Query(description="Audit and count, and save nothing.")] = False,
    message: Message = "",
    constants: Annotated[tuple[str, ...], Query(alias="set", description="KEY=VALUE, for every row.")] = (),
    skip: Annotated[tuple[str, ...], Query(description=_ROWS)] = (),
    accept: Annotated[tuple[str, ...], Query(description=_ROWS)] = (),
    reason: Reason = "",
    add_to_range: Annotated[bool, Query(description="Add the file's series to the office's range.")] = False,
    answer: Annotated[tuple[str, ...], Query(description="QUESTION=READING, as a problem offers it.")] = (),
    pages: Annotated[str, Query(description="Of a PDF, as in 11-16. By default, those with ratings.")] = "",
    mark: Annotated[tuple[str, ...], Query(description="CELLS=ROLE, as in 2:3=header.")] = (),
    skip_faulty: Annotated[bool, Query(description="Leave out every row that has a fault.")] = False,
    fresh: Annotated[bool, Query(description="Do without what the series keeps of its last file.")] = False,
) -> Response:
    """Import the body, which is a PDF, CSV, XLSX, XLS or JSON file, as one revision."""
    headers = read_mapping("\n".join(mapping))
    options = ImportOptions(
        series=series,
        family=family,
        replace=replace,
        mapping=headers,
        sheet=sheet.strip() or None,
        encoding=encoding.strip() or None,
        constants=read_constants(constants),
        skip=skip,
        accept=accept,
        reason=reason,
        answers=read_answers(answer),
        pages=pages or None,
        layout=TableLayout(tuple(map(read_mark, mark))),
        skip_faulty=skip_faulty,
        fresh=fresh,
    )
    return background.for_file(visit.body, _import, visit, name, options, dry_run, message, add_to_range)


def _import(
    visit: Visit, name: str, options: ImportOptions, dry_run: bool, message: str, add_to_range: bool
) -> Response:
    preview = preview_import(visit.catalogue, visit.body, name, options)
    saved = None if dry_run else apply_preview(visit.catalogue, preview, visit.author, message)
    if add_to_range and not dry_run:
        office_range.add_to_range(visit.catalogue, preview.series)
    answer: ImportJson = {
        **preview.to_json(visit.lang),
        "revision": _revision(saved),
        "range": list(visit.catalogue.office_range()),
    }
    return Json(answer)


@router.get("/catalogue/range", response_model=RangeJson)
def get_range(visit: Selector) -> Response:
    """Get the series that the office sells, which selections rank first."""
    return Json(RangeJson(series=list(visit.catalogue.office_range())))


@router.put("/catalogue/range", response_model=RangeJson, openapi_extra=takes(_NEW_RANGE))
def set_range(visit: Editor) -> Response:
    """Make these series the office's range."""
    body = json_body(visit)
    names = body.pop("series", None)
    if body or not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        message = tr("must be the only key, and a list of series ids.")
        raise InputError(message, "series")
    return Json(RangeJson(series=list(office_range.set_range(visit.catalogue, names))))


@router.delete("/catalogue/range", response_model=RangeJson)
def clear_range(visit: Editor) -> Response:
    """Have no range, so that all series count alike."""
    return Json(RangeJson(series=list(office_range.set_range(visit.catalogue, ()))))


@router.get("/catalogue/revisions", response_model=PageJson[RevisionJson])
def list_revisions(visit: Selector, limit: Limit = 50, offset: Offset = 0) -> Response:
    """List the changes to the catalogue and who made them, newest first."""
    on_page = history(visit.catalogue, series=None, limit=limit, offset=offset)
    return paged((revision.to_json() for revision in on_page), visit.catalogue.revision(), limit, offset)
