"""Browses and exports price lists, and edits their prices one at a time."""

from urllib.parse import quote

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.core.text import tr
from drivesel.quoting.pricing import price_lists, price_sheets, single_prices
from drivesel.quoting.pricing.price_keys import PRICE
from drivesel.quoting.pricing.price_lists import PriceJson
from drivesel.quoting.pricing.unmatched import unmatched_prices
from drivesel.quoting.quotes import quotations, store
from drivesel.quoting.quotes.model import Line
from drivesel.web import quotation_fields as fields
from drivesel.web.admission import Editor, Viewer
from drivesel.web.downloads import download
from drivesel.web.forms import SAVE, FormKeys, FormSection, as_typed, whole_number
from drivesel.web.paging import Paging
from drivesel.web.quotation_fields import QuotingForm
from drivesel.web.visit import Visit

router = APIRouter(prefix="/prices")


@router.get("")
def browse(visit: Viewer) -> Response:
    paging = Paging.of(visit)
    query = visit.query
    page = price_lists.list_prices(
        query.get("q", ""), name=query.get("list"), limit=paging.limit, offset=paging.offset, db=visit.db
    )
    return visit.page("prices.html", page=page, paging=paging, lists=price_lists.price_lists(visit.db))


@router.get("/history")
def history(visit: Viewer) -> Response:
    item = visit.query.get("item", "")[:200]
    return visit.page("price_history.html", item=item, history=single_prices.price_history(item, visit.db))


@router.get("/unmatched")
def unmatched(visit: Viewer) -> Response:
    paging = Paging.of(visit)
    prices = unmatched_prices(visit.db)
    return visit.page("unmatched_prices.html", unmatched=paging.cut(prices), total=len(prices), paging=paging)


def _price_form(visit: Visit, values: dict[str, str]) -> QuotingForm:
    main = [
        fields.item_box(visit, PRICE["item"]),
        fields.box_for(PRICE["unit_price"], placeholder=""),
        *fields.controls(PRICE, "currency lead_time_days kind on_request"),
    ]
    more = fields.controls(PRICE, "price_with_tax tax_rate valid_from valid_to min_quantity")
    more += [
        fields.item_box(visit, PRICE["applies_to"]),
        *fields.controls(PRICE, "description description_zh stock_code unit cost"),
    ]
    return QuotingForm(
        [FormSection(None, main), FormSection(tr("More"), more, folded=True)],
        visit.posted if visit.is_post else values,
    )


def _kind_of(item: str, line: Line) -> str:
    """Return the kind of price that this item of a line needs."""
    if line.drive and any(stage.rating and stage.designation == item for stage in line.drive.stages):
        return "drive"
    return "option" if item in line.request.options else "accessory"


def _for_a_draft(visit: Visit) -> tuple[dict[str, str], FormKeys]:
    """Prepare to price an item that a line of a draft lacks. The query names the `draft`, `line` and `item`.

    Return the values with which the price's form opens, and the changes to make to the line once the price
    is saved. Those include the item's part in the line, if it had been left out.
    """
    draft = store.get_quotation(visit.query["draft"], visit.db)
    item = visit.query.get("item", "")
    values = {"currency": draft.header.currency}
    position = whole_number(visit.query, "line")
    if not 1 <= position <= len(draft.lines):
        return values, {}
    line = draft.line_at(position)
    values["kind"] = _kind_of(item, line)
    if left_out := [part.kind for part in line.left_out if part.item == item]:
        return values, {"include": [*line.request.include, *left_out]}
    return values, {}


def _save_price(visit: Visit, form: QuotingForm, price_id: str | None) -> PriceJson:
    """Add a price, or change or withdraw the one with this id."""
    if not price_id:
        given = {key: value for key, value in form.read().items() if value}
        return single_prices.set_price(given, author=visit.author, db=visit.db)
    if form.values.get("action") == "remove":
        return single_prices.withdraw_price(price_id, author=visit.author, db=visit.db)
    return single_prices.edit_price(price_id, form.read(), author=visit.author, db=visit.db)


@router.api_route("/edit", methods=["GET", "POST"])
def edit(visit: Editor) -> Response:
    """Edit the price that the query's `id` names, or add one, perhaps for a `line` of a `draft`."""
    query = visit.query
    price_id = query.get("id")
    draft = query.get("draft")
    if draft:
        values, line_changes = _for_a_draft(visit)
    else:
        values = {"currency": fields.opening_values(visit)["currency"]}
        line_changes = {}
    if price_id and not visit.is_post:
        values = as_typed(single_prices.price_keys(price_id, visit.db))
    form = _price_form(visit, values | {key: query[key] for key in ("item", "kind") if key in query})
    back = f"/quotations/{quote(draft, safe='')}" if draft else "/prices"
    if visit.is_post:
        with form.attempt():
            price = _save_price(visit, form, price_id)
            if not draft:
                return visit.redirect("/prices/history", item=price["item"], done="saved")
            quotations.edit_line(
                draft, whole_number(query, "line"), line_changes, author=visit.author, db=visit.db
            )
            return visit.redirect(back, done="saved")
    return form.page(
        visit,
        tr("Edit a price") if price_id else tr("Add a price"),
        SAVE,
        intro=tr("A draft keeps the price that it has, and flags the new one."),
        back=back,
        remove=tr("Withdraw the price") if price_id else None,
        script="quoting.js",
    )


@router.post("/remove")
def remove_list(visit: Editor) -> Response:
    price_lists.remove_price_list(visit.posted.get("name", ""), author=visit.author, db=visit.db)
    return visit.redirect("/prices", done="removed")


@router.get("/export.xlsx")
def export(visit: Viewer) -> Response:
    """Download the named list, or else every catalogue unit with its price left blank."""
    if name := visit.query.get("list"):
        return download(price_sheets.export_prices(name, "xlsx", visit.lang, visit.db), f"{name}.xlsx")
    return download(price_sheets.price_template("xlsx", visit.lang, visit.db), "prices.xlsx")
