"""Lists and changes the customers, and the seller's profile."""

from decimal import Decimal
from typing import Annotated

from fastapi import Query
from starlette.responses import Response

from drivesel.quoting.parties import customers, seller
from drivesel.quoting.parties.customers import CustomerJson
from drivesel.quoting.parties.model import CUSTOMER, SELLER
from drivesel.quoting.parties.seller import SellerJson
from drivesel.quoting.quotes.customer_changes import update_customer
from drivesel.web.admission import Admin, Sales, Viewer
from drivesel.web.api.common import (
    Limit,
    Offset,
    PageJson,
    Version,
    Words,
    api_router,
    changes_to,
    json_body,
    paged,
    takes,
)
from drivesel.web.failures import Json

router = api_router("Quotations")


@router.get("/customers", response_model=PageJson[CustomerJson])
def list_customers(visit: Viewer, q: Words = "", limit: Limit = 50, offset: Offset = 0) -> Response:
    """List the address book. Each customer also has the details that were given."""
    page = customers.list_customers(q, limit=limit, offset=offset, db=visit.db)
    return paged((entry.to_json() for entry in page.items), page.total, limit, offset)


@router.post(
    "/customers",
    response_model=CustomerJson,
    status_code=201,
    openapi_extra=takes(CUSTOMER.schema({"name": "Example Mill"})),
)
def add_customer(visit: Sales) -> Response:
    """Add a customer to the address book."""
    added = customers.add_customer(json_body(visit, Decimal), author=visit.author, db=visit.db)
    return Json(added.to_json(), 201)


@router.patch(
    "/customers",
    response_model=CustomerJson,
    openapi_extra=takes(changes_to(CUSTOMER, {"phone": "555 0100"})),
)
def change_customer(
    visit: Sales,
    name: Annotated[str, Query(max_length=200, description="The present name.")],
    version: Version = None,
) -> Response:
    """Change a customer's details. Their drafts follow a new name."""
    changed = update_customer(
        name, json_body(visit, Decimal), version=version, author=visit.author, db=visit.db
    )
    return Json(changed.to_json())


@router.get("/seller", response_model=SellerJson)
def get_seller(visit: Viewer) -> Response:
    """Get the letterhead and the defaults of every quotation, with the keys that were given."""
    return Json(seller.get_profile(visit.db).to_json())


@router.patch(
    "/seller", response_model=SellerJson, openapi_extra=takes(changes_to(SELLER, {"discount_ceiling": "20%"}))
)
def change_seller(visit: Admin, version: Version = None) -> Response:
    """Change the seller's profile."""
    changed = seller.update_profile(
        json_body(visit, Decimal), version=version, author=visit.author, db=visit.db
    )
    return Json(changed.to_json())
