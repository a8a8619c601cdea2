"""Serves the health route, the OpenAPI document, and a page that shows the document without any script."""

import json
import re

from fastapi import APIRouter, FastAPI, Request
from fastapi.openapi.utils import get_openapi
from starlette.responses import Response
from typing_extensions import TypedDict

from drivesel.catalogue.db.reading import open_catalogue
from drivesel.core.json_types import JsonObject
from drivesel.core.text import LANGUAGES
from drivesel.web.admission import Selector
from drivesel.web.api.common import PREFIX, ref, request_schemas
from drivesel.web.failures import ErrorJson, Json

router = APIRouter(tags=["Server"])

_ABOUT = (
    "Selects mechanical variable-speed drives and speed reducers. A bare number is in r/min, N·m, kW, N or "
    "mm; text may carry a unit. Once accounts exist, send an API token as 'Authorization: Bearer TOKEN'."
)
# Any other body is named after its operation.
_RELEASED_NAMES = {
    "create_quotation": "QuotationRequest",
    "replace_draft": "QuotationRequest",
    "add_line": "LineRequest",
    "set_status": "StatusChange",
    "add_customer": "CustomerDetails",
    "edit_unit": "UnitChanges",
}
_REFERENCE = re.compile(r"#/components/schemas/\w+")
_LANG = {
    "name": "lang",
    "in": "query",
    "description": "The language of texts; by default Accept-Language.",
    "schema": {"type": "string", "enum": list(LANGUAGES)},
}


def _name_the_body(operation: JsonObject, schemas: JsonObject) -> None:
    """Move a body's schema among the named ones, of which client generators make classes."""
    body = operation.get("requestBody", {}).get("content", {}).get("application/json")
    if body and "$ref" not in body["schema"]:
        operation_id = operation["operationId"]
        name = _RELEASED_NAMES.get(operation_id) or operation_id.title().replace("_", "")
        schemas[name] = body["schema"]
        body["schema"] = ref(name)


def _without_json_suffix(document: JsonObject) -> JsonObject:
    """Name each shape as its TypedDict is named, but for the suffix: `CheckJson` becomes `Check`."""
    schemas = {}
    for name, schema in document["components"]["schemas"].items():
        short = name.replace("Json", "")
        schemas[short] = schema | {"title": short}
    document["components"]["schemas"] = dict(sorted(schemas.items()))
    text = _REFERENCE.sub(lambda reference: reference[0].replace("Json", ""), json.dumps(document))
    return json.loads(text)


def _complete(operation: JsonObject, schemas: JsonObject) -> None:
    """Add what FastAPI cannot see in a route: the name of its body, and the language.

    FastAPI also lists JSON as a form of every answer, which is taken off one that is a PDF.
    """
    _name_the_body(operation, schemas)
    operation.setdefault("parameters", []).append(_LANG)
    for answer in operation["responses"].values():
        content = answer.get("content", {})
        if "application/pdf" in content:
            content.pop("application/json", None)


def openapi_document(app: FastAPI) -> JsonObject:
    """Return the OpenAPI document, which is made on first use."""
    if app.openapi_schema is None:
        generated = get_openapi(title=app.title, version=app.version, description=_ABOUT, routes=app.routes)
        document = _without_json_suffix(generated)
        document["components"]["schemas"] |= request_schemas()
        document["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        # The empty alternative is a server with no accounts.
        document["security"] = [{"token": []}, {}]
        for operations in document["paths"].values():
            for operation in operations.values():
                _complete(operation, document["components"]["schemas"])
        app.openapi_schema = document
    return app.openapi_schema


class HealthJson(TypedDict):
    status: str


@router.get("/health", include_in_schema=False)
@router.get(
    f"{PREFIX}/health",
    operation_id="health",
    response_model=HealthJson,
    responses={503: {"model": ErrorJson}},
    openapi_extra={"security": []},
)
def health(request: Request) -> Response:
    """Answer 200 while the database answers. This route needs no token."""
    open_catalogue(request.app.state.settings.db).revision()
    return Json(HealthJson(status="ok"))


@router.get("/openapi.json", include_in_schema=False)
@router.get(f"{PREFIX}/openapi.json", include_in_schema=False)
def openapi(visit: Selector) -> Response:
    return Json(openapi_document(visit.request.app))


@router.get("/docs", include_in_schema=False)
def reference(visit: Selector) -> Response:
    return visit.page(
        "api.html",
        document=openapi_document(visit.request.app),
        as_json=lambda value: json.dumps(value, ensure_ascii=False),
    )
