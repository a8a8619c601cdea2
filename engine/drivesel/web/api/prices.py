"""Lists prices, and changes them one at a time or a whole list from a file."""

from decimal import Decimal
from typing import Annotated, Literal

from fastapi import Query
from starlette.responses import Response

from drivesel.quoting.pricing import price_lists, single_prices
from drivesel.quoting.pricing.items import matching_items
from drivesel.quoting.pricing.price_keys import PRICE
from drivesel.quoting.pricing.price_lists import PriceImportJson, PriceJson
from drivesel.quoting.pricing.single_prices import PastPriceJson
from drivesel.quoting.pricing.unmatched import UnmatchedJson, unmatched_prices
from drivesel.tabular import MAX_FILE_BYTES, TableLayout, read_answers
from drivesel.tabular.layout.marks import with_typed_marks
from drivesel.web import background
from drivesel.web.admission import Editor, Viewer, needs
from drivesel.web.api.common import (
    TAKES_A_FILE,
    Limit,
    Offset,
    PageJson,
    Words,
    api_router,
    changes_to,
    json_body,
    page_of,
    paged,
    takes,
)
from drivesel.web.failures import Json
from drivesel.web.file_options import read_mapping
from drivesel.web.visit import Visit

router = api_router("Prices")

Short = Annotated[str | None, Query(max_length=200)]

_EXAMPLE = {"item": "GMWB-2", "unit_price": "1850.00", "currency": "CNY"}


@router.get("/prices", response_model=PageJson[PriceJson])
def list_prices(visit: Viewer, q: Words = "", limit: Limit = 50, offset: Offset = 0) -> Response:
    """List the prices of the lists in force."""
    page = price_lists.list_prices(q, limit=limit, offset=offset, db=visit.db)
    return paged(page.items, page.total, limit, offset)


@router.post(
    "/prices", response_model=PriceJson, status_code=201, openapi_extra=takes(PRICE.schema(_EXAMPLE))
)
def set_price(visit: Editor) -> Response:
    """Add a price, or change the item's price for that currency and quantity. No draft changes."""
    return Json(single_prices.set_price(json_body(visit, Decimal), author=visit.author, db=visit.db), 201)


@router.patch(
    "/prices/{price_id}",
    response_model=PriceJson,
    openapi_extra=takes(changes_to(PRICE, {"unit_price": "1900.00"})),
)
def edit_price(visit: Editor, price_id: str) -> Response:
    """Change one price. It gets a new id, and the old one stays in its history."""
    return Json(
        single_prices.edit_price(price_id, json_body(visit, Decimal), author=visit.author, db=visit.db)
    )


@router.delete("/prices/{price_id}", response_model=PriceJson)
def withdraw_price(visit: Editor, price_id: str) -> Response:
    """Withdraw one price."""
    return Json(single_prices.withdraw_price(price_id, author=visit.author, db=visit.db))


@router.get("/prices/history", response_model=PageJson[PastPriceJson])
def price_history(visit: Viewer, item: Words = "", limit: Limit = 50, offset: Offset = 0) -> Response:
    """List every price that an item has had, newest first."""
    return page_of(single_prices.price_history(item, visit.db), limit, offset)


@router.get("/prices/unmatched", response_model=PageJson[UnmatchedJson])
def list_unmatched(visit: Viewer, limit: Limit = 50, offset: Offset = 0) -> Response:
    """List the prices that match no unit of the catalogue, with suggestions."""
    return page_of(unmatched_prices(visit.db), limit, offset)


@router.get("/prices/items", response_model=list[str])
def complete_item(visit: Viewer, q: Words = "", limit: Limit = 20) -> Response:
    """List the priced items and catalogue units whose names hold `q`."""
    return Json(matching_items(q, limit, visit.db))


@router.post("/prices/imports", response_model=PriceImportJson, openapi_extra=TAKES_A_FILE)
def import_prices(
    visit: Annotated[Visit, needs("editor", upload=MAX_FILE_BYTES)],
    name: Annotated[
        str, Query(max_length=200, description="The list's name. A list of that name is replaced.")
    ],
    currency: Short = None,
    tax_rate: Short = None,
    sample: bool = False,
    dry_run: bool = False,
    sheet: Short = None,
    encoding: Short = None,
    decimal: Literal[".", ","] | None = None,
    mapping: Annotated[
        list[str] | None, Query(alias="map", description="HEADER=COLUMN, or HEADER=ignore.")
    ] = None,
    answer: Annotated[
        list[str] | None,
        Query(description="QUESTION=READING. For a silent file, also scale=1000, per=100 or tax=included."),
    ] = None,
    mark: Annotated[list[str] | None, Query(description="CELLS=ROLE, as in 2:3=header.")] = None,
    fresh: Annotated[bool, Query(description="Do without what the list keeps of its last file.")] = False,
) -> Response:
    """Import a price list. The body is the XLSX, XLS or CSV file.

    A doubt is a 422 whose problem has a `question`. Send the file again with its `answer`.
    """
    imported = background.for_file(
        visit.body,
        price_lists.import_prices,
        visit.body,
        "body",
        name=name,
        currency=currency,
        tax_rate=tax_rate,
        sample=sample,
        dry_run=dry_run,
        answers=read_answers(answer or ()),
        layout=with_typed_marks(TableLayout(), mark or (), "mark"),
        fresh=fresh,
        mapping=read_mapping("\n".join(mapping or ())),
        sheet=sheet,
        encoding=encoding,
        decimal=decimal,
        author=visit.author,
        db=visit.db,
    )
    return Json(imported.to_json(visit.lang))
