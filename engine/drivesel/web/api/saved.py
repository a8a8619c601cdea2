"""Keeps selections and calculation sheets under a name."""

from functools import partial
from typing import Annotated

from fastapi import Path, Query
from starlette.responses import Response
from typing_extensions import TypedDict

from drivesel.calc.calculation import CalculationJson
from drivesel.core.fields import Fields, Schema
from drivesel.core.json_types import Described, JsonObject
from drivesel.saved import work
from drivesel.saved.model import SavedWorkJson, WorkKind
from drivesel.saved.report import question_pdf
from drivesel.selection.results import SelectionJson
from drivesel.web import background, jobs
from drivesel.web.admission import Selector
from drivesel.web.api.common import (
    DUTY_EXAMPLE,
    LARGEST,
    Limit,
    Offset,
    PageJson,
    Units,
    Version,
    Words,
    api_router,
    gives_document,
    json_body,
    paged,
    ref,
    takes,
)
from drivesel.web.downloads import download
from drivesel.web.failures import Json
from drivesel.web.saved_work import require_role_for_customer, work_to_change

router = api_router("Saved work")

WorkId = Annotated[int, Path(ge=0, le=LARGEST, examples=[1])]


class OpenedWorkJson(SavedWorkJson):
    result: Annotated[SelectionJson | CalculationJson, Described("Today's answer.")]


class RemovedJson(TypedDict):
    removed: int


def _body(keys: Fields, example: JsonObject) -> Schema:
    """Return the schema of these keys, in which `duty` and `inputs` refer to their full schemas."""
    schema = keys.schema(example)
    return schema | {"properties": schema["properties"] | {"duty": ref("Duty"), "inputs": ref("Inputs")}}


@router.get("/saved", response_model=PageJson[SavedWorkJson])
def list_saved(
    visit: Selector,
    q: Words = "",
    kind: WorkKind | None = None,
    customer: Annotated[str, Query(max_length=200, description="Only this customer's.")] = "",
    limit: Limit = 50,
    offset: Offset = 0,
) -> Response:
    """List saved work, latest first. A selector gets only their own, and no customer."""
    page = work.find(
        q,
        kind=kind,
        customer=customer,
        limit=limit,
        offset=offset,
        confined_to=visit.confined_to,
        db=visit.db,
    )
    return paged((saved.to_json(visit.lang) for saved in page.items), page.total, limit, offset)


@router.post(
    "/saved",
    response_model=SavedWorkJson,
    status_code=201,
    openapi_extra=takes(_body(work.NEW_KEYS, {"name": "Feed", "duty": DUTY_EXAMPLE})),
)
def save_work(visit: Selector) -> Response:
    """Save a `duty`, or a `sheet` with its `inputs`."""
    keys = json_body(visit)
    require_role_for_customer(visit, keys)
    saved = work.save(keys, author=visit.author, db=visit.db)
    return Json(saved.to_json(visit.lang), 201, {"Location": f"{router.prefix}/saved/{saved.id}"})


@router.get("/saved/{work_id}", response_model=OpenedWorkJson)
def open_work(visit: Selector, work_id: WorkId) -> Response:
    """Get saved work, answered with today's catalogue and rules."""
    saved = work.get(work_id, visit.db, visit.confined_to)
    result = saved.question.answer(visit.db).to_json(visit.lang)
    opened: OpenedWorkJson = {**saved.to_json(visit.lang), "result": result}
    return Json(opened)


@router.get("/saved/{work_id}/pdf", responses=gives_document("pdf"))
def work_report(visit: Selector, work_id: WorkId, units: Units = "si") -> Response:
    """Print the report of saved work, as of today."""
    saved = work.get(work_id, visit.db, visit.confined_to)
    make_pdf = partial(question_pdf, saved.question, visit.lang, visit.db)
    return download(background.documents.run(jobs.in_units, units, make_pdf), f"{saved.name}.pdf")


@router.patch(
    "/saved/{work_id}",
    response_model=SavedWorkJson,
    openapi_extra=takes(_body(work.CHANGED_KEYS, {"note": "Sent"})),
)
def change_work(visit: Selector, work_id: WorkId, version: Version = None) -> Response:
    """Change some keys; null clears one. Another's work needs the role sales."""
    keys = json_body(visit)
    require_role_for_customer(visit, keys)
    work.change(work_to_change(visit, work_id).id, keys, version=version, author=visit.author, db=visit.db)
    return Json(work.get(work_id, visit.db, visit.confined_to).to_json(visit.lang))


@router.delete("/saved/{work_id}", response_model=RemovedJson)
def remove_work(visit: Selector, work_id: WorkId, version: Version = None) -> Response:
    """Remove saved work. Another's work needs the role sales."""
    work.remove(work_to_change(visit, work_id).id, version=version, author=visit.author, db=visit.db)
    return Json(RemovedJson(removed=work_id))
