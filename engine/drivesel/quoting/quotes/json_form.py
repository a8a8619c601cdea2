"""Writes a quotation as JSON, for the seller. Money is a decimal string, and null where it is not known."""

from decimal import Decimal
from typing import Annotated, NotRequired

from typing_extensions import TypedDict

from drivesel.core.json_types import Described, JsonObject
from drivesel.core.text import Text, tr
from drivesel.quoting.capitals import financial_capitals
from drivesel.quoting.fields import to_mapping
from drivesel.quoting.money import money_text, percent_text
from drivesel.quoting.pricing.prices import LeadTimeJson, lead_time_json
from drivesel.quoting.pricing.scope import NeededPart, PricedPart
from drivesel.quoting.quotes.goods import Goods, goods_of
from drivesel.quoting.quotes.margins import Margin, line_margin, total_margin
from drivesel.quoting.quotes.model import Drive, Line, OrderingChoice, Record
from drivesel.quoting.quotes.notice_groups import NoticeGroupJson, grouped
from drivesel.quoting.quotes.notices import Notice, NoticeJson
from drivesel.quoting.records import unpacked


class MarginJson(TypedDict):
    cost: Annotated[str | None, Described("For the seller only: the whole cost, without tax.")]
    margin: Annotated[str | None, Described("For the seller only: after every discount, without tax.")]
    margin_share: str | None


class SumsJson(MarginJson):
    subtotal: str | None
    discount: str | None
    net: str | None
    tax: str | None
    total: str | None
    total_in_capitals: str | None


class NoticesJson(TypedDict):
    blockers: list[str]
    warnings: list[str]
    notices: list[NoticeJson]
    notice_groups: list[NoticeGroupJson]


class OrderingChoiceJson(TypedDict):
    id: str
    label: str
    options: list[str]
    chosen: Annotated[str | None, Described("Null until a choice is made.")]


class QuotationLineJson(MarginJson, LeadTimeJson):
    line: str
    title: str
    designation: str | None
    description: str
    quantity: float
    unit: str | None
    unit_price: str | None
    discount: str
    amount: str | None
    price_status: str
    alternative_to: Annotated[str | None, Described("The line in the total that this one could replace.")]
    parts: Annotated[list[JsonObject], Described("What makes up the list price.")]
    not_included: Annotated[
        list[JsonObject], Described("Parts that the drive needs and the price leaves out.")
    ]
    choices: list[OrderingChoiceJson]
    override: str | None
    note: str | None
    drive: JsonObject | None
    net: NotRequired[Annotated[str | None, Described("Absent on an optional line.")]]


class NewerPriceJson(TypedDict):
    line: str
    quoted: str | None
    listed: str | None


class QuotationJson(SumsJson, NoticesJson):
    format: int
    number: str
    revision: int
    replaces: str | None
    status: str
    version: int
    author: str
    salesperson: str | None
    customer: str
    customer_details: JsonObject
    subject: str | None
    reference: str | None
    date: str
    valid_until: str
    language: str | None
    currency: str
    currency_decimals: int
    tax_rate: str
    tax_included: bool
    tax_rounding: str
    choices: dict[str, str]
    lines: list[QuotationLineJson]
    optional_lines: list[QuotationLineJson]
    delivery: str | None
    payment: str | None
    warranty: str | None
    sample_prices: bool
    newer_prices: list[NewerPriceJson]


def quotation_json(quotation: Record, notices: list[Notice], lang: str) -> QuotationJson:
    header = quotation.header
    letter = quotation.letter
    return {
        "format": 1,
        "number": quotation.number,
        "revision": quotation.revision,
        "replaces": quotation.replaces,
        "status": quotation.status,
        "version": quotation.version,
        "author": quotation.author,
        "salesperson": letter.salesperson or header.prepared_by or None,
        "customer": letter.customer.name.get(lang),
        "customer_details": to_mapping(letter.customer),
        "subject": _words(header.subject, lang),
        "reference": header.reference or None,
        "date": letter.dated.isoformat(),
        "valid_until": letter.valid_until.isoformat(),
        "language": header.language or None,
        "currency": header.currency,
        "currency_decimals": header.digits,
        "tax_rate": percent_text(header.tax_rate),
        "tax_included": header.tax_included,
        "tax_rounding": header.tax_rounding,
        "choices": dict(header.choices),
        "lines": _firm_lines(quotation, lang),
        "optional_lines": [_line(quotation, number, line, lang) for number, line in quotation.optional_lines],
        **_sums(quotation),
        "delivery": _words(quotation.term("delivery"), lang),
        "payment": _words(quotation.term("payment"), lang),
        "warranty": _words(quotation.term("warranty"), lang),
        "sample_prices": quotation.uses_sample_prices,
        **_notices(notices, lang),
        "newer_prices": [
            {
                "line": price.line,
                "quoted": _money(price.quoted, header.digits),
                "listed": _money(price.listed, header.digits),
            }
            for price in quotation.newer_prices
        ],
    }


def _money(amount: Decimal | None, digits: int) -> str | None:
    return None if amount is None else money_text(amount, digits)


def _words(text: Text | None, lang: str) -> str | None:
    return text.get(lang) if text else None


def _sums(quotation: Record) -> SumsJson:
    totals = quotation.totals
    digits = quotation.header.digits
    is_in_yuan = quotation.header.currency == "CNY"
    margin, lines_without = total_margin(quotation)
    return {
        "subtotal": _money(totals.subtotal, digits) if totals else None,
        "discount": _money(totals.discount, digits) if totals else None,
        "net": _money(totals.net, digits) if totals else None,
        "tax": _money(totals.tax, digits) if totals else None,
        "total": _money(totals.total, digits) if totals else None,
        "total_in_capitals": financial_capitals(totals.total) if totals and is_in_yuan else None,
        **_margin(None if lines_without else margin, digits),
    }


def _margin(margin: Margin | None, digits: int) -> MarginJson:
    if margin is None:
        return {"cost": None, "margin": None, "margin_share": None}
    return {
        "cost": money_text(margin.cost, digits),
        "margin": money_text(margin.amount, digits),
        "margin_share": None if margin.share is None else percent_text(margin.share),
    }


def _notices(notices: list[Notice], lang: str) -> NoticesJson:
    groups = grouped(notices)
    return {
        "blockers": [notice.message.get(lang) for notice in notices if notice.blocks],
        "warnings": [group.text.get(lang) for group in groups if not group.blocks],
        "notices": [notice.to_json(lang) for notice in notices],
        "notice_groups": [group.to_json(lang) for group in groups],
    }


def _firm_lines(quotation: Record, lang: str) -> list[QuotationLineJson]:
    header = quotation.header
    entries = []
    for place, (number, line) in enumerate(quotation.firm_lines):
        net: Decimal | None
        if quotation.totals:
            net = quotation.totals.line_nets[place]
        else:
            net = None if header.tax_included else line.amount
        entry = _line(quotation, number, line, lang)
        entry["net"] = _money(net, header.digits)
        entries.append(entry)
    return entries


def _line(quotation: Record, number: str, line: Line, lang: str) -> QuotationLineJson:
    request = line.request
    digits = quotation.header.digits
    title, description = _heading(line)
    designation = line.drive.designation if line.drive else request.designation
    listed_unit = line.parts[0].unit if line.parts and not line.drive else ""
    return {
        "line": number,
        "title": title.get(lang),
        "designation": designation or None,
        "description": description.get(lang),
        "quantity": float(request.quantity) if request.quantity % 1 else int(request.quantity),
        "unit": _words(request.unit, lang) or listed_unit or None,
        "unit_price": _money(line.unit_price, digits),
        "discount": percent_text(request.discount),
        "amount": _money(line.amount, digits),
        "price_status": line.price_status,
        **_margin(line_margin(quotation, line), digits),
        **lead_time_json(line.lead_time),
        "alternative_to": str(request.alternative_to) if request.alternative_to else None,
        "parts": [_priced_part(part, digits, lang) for part in line.listed_parts],
        "not_included": [dict(part.to_json(digits, lang)) for part in line.left_out],
        "choices": [_choice(choice, lang) for choice in line.choices],
        "override": _words(request.override, lang) if line.overridden else None,
        "note": _words(request.note, lang),
        "drive": _drive(line, line.drive, lang) if line.drive else None,
    }


def _partial_goods(line: Line) -> Goods | None:
    """Return what the line supplies, if that is less than its drive.

    A record that does not hold its stages' own figures gives the JSON that it was stored with.
    """
    if line.drive is None or not any(stage.data for stage in line.drive.stages):
        return None
    goods = goods_of(line, line.drive)
    return goods if goods.missing else None


def _heading(line: Line) -> tuple[Text, Text]:
    """Return the line's title and description, which name no stage that is not supplied."""
    goods = _partial_goods(line)
    if goods is None:
        stock_item = line.parts[0].stock_item if line.parts else ""
        return line.title, line.description or Text.of(stock_item or line.title)
    title = Text.of(" + ".join(goods.items))
    names = Text.join((stage.name for stage in goods.stages), " + ", " + ") if goods.stages else title
    return title, line.request.description or names


def _priced_part(part: PricedPart, digits: int, lang: str) -> JsonObject:
    return {**part.to_json(digits, lang), "cost": _money(part.cost, digits)}


def _choice(choice: OrderingChoice, lang: str) -> OrderingChoiceJson:
    return {
        "id": choice.id,
        "label": choice.label.get(lang),
        "options": list(choice.options),
        "chosen": choice.chosen or None,
    }


def _drive(line: Line, drive: Drive, lang: str) -> JsonObject:
    goods = _partial_goods(line)
    specification = drive.specification
    if goods:
        specification = tr("Whole train: {figures}").format(figures=specification)
    return {
        "verdict": drive.verdict,
        "specification": specification.get(lang),
        "data": _figures(goods.data if goods else drive.data, lang),
        "train_data": _figures(goods.train_data, lang) if goods else None,
        "parts": [_part(part, lang) for part in drive.bought],
        "devices": [
            {"id": device.id, "name": device.name.get(lang), "setting": _words(device.setting, lang)}
            for device in drive.devices
        ],
        "duty": _words(drive.duty, lang),
        "concerns": [concern.get(lang) for concern in drive.concerns],
        "catalogue_revision": drive.catalogue_revision,
        "ratings": [stage.rating for stage in drive.stages],
        "selection": unpacked(drive.reasoning.get(lang)),
    }


def _figures(data: dict[str, Text], lang: str) -> dict[str, str]:
    return {key: value.get(lang) for key, value in data.items()}


def _part(part: NeededPart, lang: str) -> JsonObject:
    return {
        "kind": part.kind or None,
        "designation": part.designation,
        "quantity": part.quantity,
        "specification": _words(part.specification, lang),
    }
