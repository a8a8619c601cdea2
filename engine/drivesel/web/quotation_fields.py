"""Makes the boxes of a quotation's forms. Their names are the keys of a quote file.

An ordering choice is the answer to a question that an order must settle. The header holds the answers that
are common to every line, and a line may have its own.
"""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from drivesel.core.fields import Field, Fields, Flag
from drivesel.core.text import Text, tr
from drivesel.knowledge.ordering import OrderingQuestion, ordering_questions
from drivesel.quoting.fields import Wording
from drivesel.quoting.parties.customers import list_customers
from drivesel.quoting.parties.seller import get_profile
from drivesel.quoting.pricing import scope
from drivesel.quoting.pricing.items import matching_items
from drivesel.quoting.pricing.price_lists import price_lists
from drivesel.quoting.quotes import store
from drivesel.quoting.quotes.choices import questions_of
from drivesel.quoting.quotes.keys import CHOICES, HEADER, LANGUAGE_NAMES, LINE
from drivesel.quoting.quotes.model import Line, Record
from drivesel.quoting.quotes.request import Header
from drivesel.quoting.quotes.rows import kind_label
from drivesel.reports.overrides import wording
from drivesel.web.forms import Control, Form, FormKeys, FormSection, as_typed, control
from drivesel.web.visit import Visit

_SUGGESTED = 500
_SCOPES = {
    "": tr("included if it has a list price"),
    "include": tr("included in the price"),
    "exclude": tr("supplied by the buyer"),
}


class _Look(NamedTuple):
    """Says how a key's box differs from the plain box of its field. What is left out does not differ."""

    kind: str = ""
    options: Mapping[str, Text | str] | None = None
    unit: str = ""
    hint: Text | None = None
    placeholder: Text | str | None = None
    wide: bool = False


_LOOKS = {
    "currency": _Look(options=dict.fromkeys(("CNY", "EUR", "USD", "GBP"), "")),
    "subject": _Look(kind="text"),
    "unit": _Look(kind="text"),
    "language": _Look(placeholder=tr("choose when issuing")),
    "tax_rounding": _Look(options={"": tr("once, on the total"), "line": tr("on each line")}),
    "valid_until": _Look(kind="date"),
    "quantity": _Look(placeholder="1"),
    "unit_price": _Look(placeholder=tr("list price")),
    "tax_rate": _Look(unit="%", hint=tr("Such as 13, or 0 for none")),
    "discount": _Look(unit="%"),
    "discount_ceiling": _Look(unit="%"),
    "valid_from": _Look(kind="date"),
    "valid_to": _Look(kind="date"),
    "options": _Look(hint=tr("Items of a price list, with ; between them"), wide=True),
}


def box_for(field: Field, placeholder: Text | str | None = None) -> Control:
    """Make the box for a key of a quotation, party or price, as every quoting form shows it."""
    look = _LOOKS.get(field.key, _Look())
    box = control(field, placeholder=look.placeholder if placeholder is None else placeholder)
    if isinstance(field, Flag):
        box = replace(box, kind="check", options={}, wide=True)
    elif isinstance(field, Wording):
        box = replace(box, kind="text" if field.one_line else "area", bilingual=True)
    return replace(
        box,
        kind=look.kind or box.kind,
        options=look.options or box.options,
        unit=look.unit or box.unit,
        hint=look.hint or box.hint,
        wide=look.wide or box.wide,
    )


def controls(fields: Fields, keys: str = "") -> list[Control]:
    """Make the boxes for `keys`, which have spaces between them, or else for every field."""
    return [box_for(fields[key]) for key in keys.split() or fields]


class QuotingForm(Form):
    """Lets a percentage be typed without its sign."""

    def read(self) -> FormKeys:
        """Read a bare 13 in a box labelled % as 13%. A bare 0.95 could mean too much, and stays."""
        keys = super().read()
        for name, box in self.fields.items():
            typed = unicodedata.normalize("NFKC", self.values.get(name, "")).strip()
            if box.unit == "%" and re.fullmatch(r"[1-9]\d*([.,]\d+)?", typed):
                keys[name] = f"{typed}%"
        return keys


def item_box(visit: Visit, field: Field) -> Control:
    """Make a box that suggests the first items at once. static/quoting.js looks for others as one types."""
    items = dict.fromkeys(matching_items("", _SUGGESTED, visit.db), "")
    return replace(box_for(field), options=items, wide=True)


def customer_suggestions(visit: Visit) -> dict[str, str]:
    """Return the first customers' names, as the `options` of a box."""
    entries = list_customers(limit=_SUGGESTED, db=visit.db).items
    return {entry.customer.name.get(visit.lang): "" for entry in entries}


def _choice_box(key: str, name: str, placeholder: Text) -> Control:
    return replace(box_for(CHOICES[key], placeholder), name=name)


def _blank_means(question: OrderingQuestion) -> Text:
    """Say what follows if an ordering question is left unanswered."""
    return tr("to be stated with the order") if question.asked else tr("none is promised")


def _own_questions(line: Line) -> list[OrderingQuestion]:
    """Return the questions that bear on the line, and any other that it has answered."""
    bearing = questions_of([line])
    questions = ordering_questions().values()
    return [question for question in questions if question in bearing or question.id in line.request.choices]


def choice_boxes(line: Line, header: Header, prefix: str = "") -> list[Control]:
    """Return the boxes for a line's own answers. A blank one takes the quotation's.

    `prefix`, such as "lines[2].", keeps the names apart on a form that has several lines.
    """
    boxes = []
    for question in _own_questions(line):
        placeholder = _blank_means(question)
        if common := header.choices.get(question.id):
            placeholder = tr("{answer}, as on every line").format(answer=question.options.get(common, common))
        boxes.append(_choice_box(question.id, f"{prefix}choices.{question.id}", placeholder))
    return boxes


def choice_values(line: Line, prefix: str = "") -> dict[str, str]:
    return {f"{prefix}choices.{key}": answer for key, answer in line.request.choices.items()}


def take_choices(keys: FormKeys, line: Line, prefix: str = "") -> dict[str, str]:
    """Move what `choice_boxes` sent out of a form's keys, and return the answers."""
    typed = {
        question.id: keys.pop(f"{prefix}choices.{question.id}").strip() for question in _own_questions(line)
    }
    return {key: answer for key, answer in typed.items() if answer}


def common_choice_boxes(quotation: Record) -> list[Control]:
    """Return the boxes for the answers that hold for every line."""
    return [
        _choice_box(question.id, f"choices.{question.id}", _blank_means(question))
        for question in questions_of(quotation.lines)
    ]


def common_choice_values(quotation: Record) -> dict[str, str]:
    return {f"choices.{key}": answer for key, answer in quotation.header.choices.items()}


def common_choice_changes(keys: FormKeys, quotation: Record) -> FormKeys:
    """Return the change to the header that `common_choice_boxes` sent, which is empty if there is none."""
    stored = quotation.header.choices
    typed = {
        question.id: keys[f"choices.{question.id}"].strip() for question in questions_of(quotation.lines)
    }
    answers = {key: answer for key, answer in (stored | typed).items() if answer}
    return {} if answers == stored else {"choices": answers}


FOR_EVERY_LINE = tr("Ordering choices, for every line")
LANGUAGE = replace(box_for(HEADER["language"]), options=LANGUAGE_NAMES)


def opening_fields(visit: Visit) -> list[Control]:
    """Return the boxes that a new quotation cannot do without."""
    customer = replace(box_for(HEADER["customer"]), options=customer_suggestions(visit), wide=True)
    return [customer, *controls(HEADER, "currency tax_rate")]


def opening_values(visit: Visit) -> dict[str, str]:
    """Return the currency and the tax rate that a new quotation starts with.

    They are the seller's defaults, or else the price lists' only currency and the latest quotation's rate.
    """
    profile = as_typed(get_profile(visit.db).to_json())
    currency = profile.get("currency", "")
    tax_rate = profile.get("tax_rate", "")
    listed_currencies = {code for price_list in price_lists(visit.db) for code in price_list["currencies"]}
    if not currency and len(listed_currencies) == 1:
        [currency] = listed_currencies
    if not tax_rate:
        latest = store.list_quotations(limit=1, db=visit.db).items
        if latest and currency in ("", latest[0].currency):
            currency = latest[0].currency
            tax_rate = latest[0].tax_rate
    return {"currency": currency, "tax_rate": tax_rate}


def header_sections(visit: Visit) -> list[FormSection]:
    """Lay out the boxes for a quotation's customer, money and terms."""
    lists = {"": tr("all")} | {listed["name"]: listed["name"] for listed in price_lists(visit.db)}
    money = [
        *controls(HEADER, "discount discount_amount tax_rounding"),
        replace(box_for(HEADER["price_list"]), kind="select", options=lists),
        *controls(HEADER, "tax_included"),
    ]
    as_in_profile = tr("as in the seller's profile")
    terms = [
        *controls(HEADER, "valid_days valid_until"),
        *(box_for(HEADER[term], as_in_profile) for term in ("delivery", "payment", "warranty")),
        *controls(HEADER, "notes prepared_by"),
    ]
    return [
        FormSection(None, [*opening_fields(visit), *controls(HEADER, "subject reference language annex")]),
        FormSection(tr("Discount, tax and prices"), money, folded=True),
        FormSection(tr("Validity and terms"), terms, folded=True),
    ]


def line_sections(visit: Visit, header: Header, line: Line | None = None) -> list[FormSection]:
    """Lay out the boxes for this line, or for a new one."""
    hint = tr(
        "A catalogue unit, a stock code or an item of a price list. Leave it empty for freight and the like."
    )
    more = "cost lead_time_days unit note optional alternative_to"
    if line and line.request.duty is not None:
        hint = tr("It is checked against the line's duty.")
        more += " advised_devices override"
    main = [
        replace(item_box(visit, LINE["designation"]), hint=hint),
        *controls(LINE, "description quantity unit_price discount"),
    ]
    sections = [FormSection(None, main)]
    if line:
        sections += _sections_about_the_drive(line, header)
    more_boxes = [item_box(visit, LINE["options"]), *controls(LINE, more)]
    return [*sections, FormSection(tr("More"), more_boxes, folded=True)]


def _sections_about_the_drive(line: Line, header: Header) -> list[FormSection]:
    """Lay out the line's ordering choices, and who supplies each ancillary."""
    sections = []
    if choices := choice_boxes(line, header):
        sections.append(FormSection(LINE["choices"].label, choices))
    if kinds := ancillaries(line):
        phrases = wording("quotation")
        boxes = [Control(f"scope.{kind}", kind_label(kind, phrases), "select", _SCOPES) for kind in kinds]
        sections.append(FormSection(phrases["scope"], boxes))
    return sections


def ancillaries(line: Line) -> list[str]:
    """Return the kinds of its drive's parts that the buyer might supply."""
    kinds = {part.kind for part in line.drive.parts} if line.drive else set()
    return [kind for kind in scope.ancillaries() if kind in kinds]
