"""Links the office's stock to the parts of a drive."""

from typing import Annotated

from fastapi import Query
from starlette.responses import Response

from drivesel.quoting.pricing import stock_links
from drivesel.quoting.pricing.stock_links import LINK, LinkJson, LinkProposalJson
from drivesel.web.admission import Editor, Viewer
from drivesel.web.api.common import Limit, Offset, PageJson, api_router, json_body, page_of, takes
from drivesel.web.failures import Json

router = api_router("Prices")

_EXAMPLE = {"stock": "W1028", "part": "NMRV 063 i=30"}


@router.get("/prices/matches", response_model=PageJson[LinkProposalJson])
def list_link_proposals(visit: Viewer, limit: Limit = 50, offset: Offset = 0) -> Response:
    """List the stock items that have no link yet, each with the parts that it may be."""
    proposals = stock_links.propose_links(visit.db)
    return page_of([proposal.to_json(visit.lang) for proposal in proposals], limit, offset)


@router.post("/prices/matches/accept", response_model=list[LinkJson])
def accept_certain_links(visit: Editor) -> Response:
    """Keep every certain link. The answer lists the new ones."""
    return Json(stock_links.accept_certain_links(author=visit.author, db=visit.db))


@router.get("/prices/links", response_model=PageJson[LinkJson])
def list_stock_links(visit: Viewer, limit: Limit = 50, offset: Offset = 0) -> Response:
    """List the stored links, oldest first."""
    return page_of(stock_links.list_links(visit.db), limit, offset)


@router.post(
    "/prices/links", response_model=LinkJson, status_code=201, openapi_extra=takes(LINK.schema(_EXAMPLE))
)
def link_stock(visit: Editor) -> Response:
    """Link one stock item to a part. Without `part`, it is recorded as no part of a drive."""
    given = LINK.read(json_body(visit))
    link = stock_links.link_stock(given["stock"], given.get("part"), author=visit.author, db=visit.db)
    return Json(link, 201)


@router.delete("/prices/links", response_model=list[LinkJson])
def unlink_stock(
    visit: Editor, stock: Annotated[str, Query(max_length=500, description="A stock code or name.")]
) -> Response:
    """Remove a stock item's link, so that it is proposed again."""
    return Json(stock_links.unlink_stock(stock, visit.db))
