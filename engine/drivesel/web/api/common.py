"""Holds what the API's routes share: reading JSON, paging, and their entries in the OpenAPI document."""

from collections.abc import Callable, Iterable, Sequence
from typing import Annotated, Generic, TypeVar

from fastapi import APIRouter, Query
from typing_extensions import TypedDict

from drivesel.calc.sheet import all_sheets
from drivesel.core.decoding import decode
from drivesel.core.documents import parse_document
from drivesel.core.fields import Fields, Schema, optional
from drivesel.core.json_types import Described, JsonObject
from drivesel.core.us_units import System
from drivesel.duty.keys import duty_keys
from drivesel.web.downloads import MEDIA_TYPES
from drivesel.web.failures import ErrorJson, Json
from drivesel.web.visit import Visit

PREFIX = "/api/v1"
LARGEST = 2**31 - 1
DUTY_EXAMPLE = {"speed_min": 200, "speed_max": "900 rpm", "torque": 5.7, "load": "steady"}
BINARY = {"schema": {"type": "string", "format": "binary"}}
TAKES_A_FILE = {"requestBody": {"required": True, "content": {"application/octet-stream": BINARY}}}

Item = TypeVar("Item")

Limit = Annotated[int, Query(ge=1, le=500, description="Items on a page.")]
Offset = Annotated[int, Query(ge=0, le=LARGEST, description="Items to skip.")]
Units = Annotated[System, Query(description="The units that the report shows.")]
Words = Annotated[str, Query(max_length=200, description="Words to look for.")]
Version = Annotated[int | None, Query(description="The version last read; a stale one is a conflict.")]


class PageJson(TypedDict, Generic[Item]):
    items: list[Item]
    total: Annotated[int, Described("How many there are on all pages.")]
    limit: int
    offset: int


def api_router(tag: str) -> APIRouter:
    """Make a router whose routes are listed under this tag, each with its function's name as its id."""
    failure = {"model": ErrorJson, "description": "What is wrong, and where."}
    return APIRouter(
        prefix=PREFIX,
        tags=[tag],
        responses={"4XX": failure, 503: failure},
        generate_unique_id_function=lambda route: route.name,
    )


def takes(body: str | Schema) -> JsonObject:
    """Return the `openapi_extra` of a route that reads JSON. `body` is a JSON Schema, or the name of one."""
    schema = ref(body) if isinstance(body, str) else body
    return {"requestBody": {"required": True, "content": {"application/json": {"schema": schema}}}}


def gives_document(extension: str) -> dict[int | str, JsonObject]:
    """Return the `responses` of a route that answers with a file, such as a "pdf"."""
    return {200: {"description": "The document.", "content": {MEDIA_TYPES[extension]: BINARY}}}


def changes_to(fields: Fields, example: JsonObject) -> Schema:
    """Return the schema of a body that changes some of these fields."""
    description = "Keys left out stay as they are; an empty value clears one."
    return Fields(optional(*fields.values())).schema(example) | {"description": description}


def json_body(visit: Visit, parse_float: Callable[[str], object] = float) -> JsonObject:
    """Read the body as JSON, whatever its declared type: `curl -d` calls it a form.

    A route that takes money passes `Decimal` as `parse_float`, so that amounts stay exact.
    """
    return parse_document(decode(visit.body, "body"), "JSON", "body", parse_float)


def paged(items: Iterable[object], total: int, limit: int, offset: int) -> Json:
    """Answer with items that are already one page of `total`."""
    return Json(PageJson(items=list(items), total=total, limit=limit, offset=offset))


def page_of(items: Sequence[object], limit: int, offset: int) -> Json:
    """Answer with one page of a whole list."""
    return paged(items[offset : offset + limit], len(items), limit, offset)


def ref(name: str) -> Schema:
    """Refer to a named schema of the OpenAPI document."""
    return {"$ref": f"#/components/schemas/{name}"}


def request_schemas() -> dict[str, Schema]:
    """Return the JSON Schemas of the bodies that several routes share, from the fields that read them."""
    sheets = {f"Inputs-{name}": sheet.declared.schema(sheet.example) for name, sheet in all_sheets().items()}
    example = {"load": "1 kN", "length": 10, "r1": 25}
    return {
        "Duty": duty_keys().schema(DUTY_EXAMPLE),
        "Inputs": {"anyOf": list(map(ref, sheets)), "examples": [example]},
        **sheets,
    }
