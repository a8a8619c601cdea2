"""Lists and edits the customers, and edits the seller's profile."""

from typing import Annotated

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.core.text import Text, tr
from drivesel.quoting.parties import customers, seller
from drivesel.quoting.parties.model import CUSTOMER, SELLER
from drivesel.quoting.quotes.customer_changes import remove_customer, update_customer
from drivesel.web.admission import Sales, Viewer, needs
from drivesel.web.forms import SAVE, VERSION, Control, Form, FormSection, as_typed, whole_number
from drivesel.web.paging import Paging
from drivesel.web.quotation_fields import QuotingForm, controls
from drivesel.web.rendering import local_address
from drivesel.web.visit import Visit

router = APIRouter()

_CUSTOMER = [FormSection(None, [*controls(CUSTOMER), VERSION])]
_LOGO = Control("logo", tr("Logo (PNG or JPEG)"), "file", wide=True)
_SELLER = [
    FormSection(tr("Letterhead"), [*controls(SELLER, "name address phone email tax_id website bank"), _LOGO]),
    FormSection(
        tr("Defaults of every quotation"),
        [
            *controls(SELLER, "currency tax_rate discount_ceiling salesperson valid_days number_prefix"),
            *controls(SELLER, "delivery payment warranty terms"),
            VERSION,
        ],
    ),
]


@router.get("/customers")
def customer_list(visit: Viewer) -> Response:
    paging = Paging.of(visit)
    page = customers.list_customers(
        visit.query.get("q", ""), limit=paging.limit, offset=paging.offset, db=visit.db
    )
    return visit.page("customers.html", page=page, paging=paging)


@router.api_route("/customers/edit", methods=["GET", "POST"])
def edit_customer(visit: Sales) -> Response:
    """Edit the customer that the query names, or else add one."""
    name = visit.query.get("name")
    values = visit.posted
    if name and not visit.is_post:
        values = as_typed(customers.get_customer(name, visit.db).to_json())
    form = Form(_CUSTOMER, values)
    if visit.is_post:
        with form.attempt():
            if not name:
                customers.add_customer(form.read(), author=visit.author, db=visit.db)
            elif form.values.get("action") == "remove":
                version = whole_number(form.values, "version")
                remove_customer(name, version=version, author=visit.author, db=visit.db)
            else:
                version = whole_number(form.values, "version")
                update_customer(name, form.read(), version=version, author=visit.author, db=visit.db)
            return visit.redirect("/customers", done="saved")
    title = Text.of(name) if name else tr("New customer")
    remove = tr("Remove the customer") if name else None
    return form.page(visit, title, SAVE, back="/customers", remove=remove)


@router.api_route("/seller", methods=["GET", "POST"])
def edit_seller(visit: Annotated[Visit, needs("admin", upload=seller.MAX_LOGO_BYTES)]) -> Response:
    profile = seller.get_profile(visit.db)
    form = QuotingForm(_SELLER, visit.posted if visit.is_post else as_typed(profile.to_json()))
    if visit.is_post:
        with form.attempt():
            # None keeps the present logo, and empty bytes remove it.
            logo = None
            if form.values.get("action") == "remove":
                logo = b""
            elif "logo" in visit.files:
                logo = visit.files["logo"].content
            seller.update_profile(
                form.read(),
                logo=logo,
                version=whole_number(form.values, "version"),
                author=visit.author,
                db=visit.db,
            )
            return visit.redirect(local_address(visit.query.get("next", "/seller")), done="saved")
    remove = tr("Remove the logo") if profile.logo else None
    return form.page(visit, tr("Seller's profile"), SAVE, remove=remove)
