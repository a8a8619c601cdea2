"""Lets the user link the office's stock to the parts of a drive."""

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.core.errors import InputError, NotFoundError, Problem
from drivesel.quoting.pricing import stock_links
from drivesel.web.admission import Editor, Viewer
from drivesel.web.paging import Paging
from drivesel.web.visit import Visit

router = APIRouter(prefix="/prices")


@router.get("/match")
def match(visit: Viewer) -> Response:
    return _proposals_page(visit, [])


def _proposals_page(visit: Visit, problems: list[Problem]) -> Response:
    proposals = stock_links.propose_links(visit.db)
    certain = [proposal for proposal in proposals if proposal.certain]
    doubtful = [proposal for proposal in proposals if not proposal.certain]
    # The items for which no part was found come last.
    doubtful.sort(key=lambda proposal: not proposal.parts)
    paging = Paging.of(visit)
    return visit.page(
        "stock_match.html",
        422 if problems else 200,
        certain=certain,
        doubtful=paging.cut(doubtful),
        total=len(doubtful),
        paging=paging,
        problems=problems,
    )


@router.post("/match")
def settle(visit: Editor) -> Response:
    """Accept every certain link, or else link the one `stock` item that the form names.

    Its part is a proposed one that was `chosen`, or a typed `part`, or with `no_part` none at all.
    """
    posted = visit.posted
    try:
        if "stock" not in posted:
            stock_links.accept_certain_links(author=visit.author, db=visit.db)
        elif "no_part" in posted:
            stock_links.link_stock(posted["stock"], None, author=visit.author, db=visit.db)
        else:
            part = posted.get("chosen") or posted.get("part", "")
            stock_links.link_stock(posted["stock"], part, author=visit.author, db=visit.db)
    except (InputError, NotFoundError) as error:
        return _proposals_page(visit, list(error.problems))
    return visit.redirect("/prices/match", done="saved")


@router.get("/links")
def links(visit: Viewer) -> Response:
    words = visit.query.get("q", "").casefold().split()
    matching = [
        link
        for link in stock_links.list_links(visit.db)
        if all(word in f"{link['stock_code']} {link['item']} {link['part']}".casefold() for word in words)
    ]
    paging = Paging.of(visit)
    return visit.page("stock_links.html", links=paging.cut(matching), total=len(matching), paging=paging)


@router.post("/links")
def unlink(visit: Editor) -> Response:
    stock_links.unlink_stock(visit.posted.get("stock", ""), visit.db)
    return visit.redirect("/prices/links", done="removed")
