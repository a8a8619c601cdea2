"""Declares the keys of a quote file. Its reader, the forms and the API's schemas all come from these."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from drivesel.core.errors import InputError, Problem, printable, quoted
from drivesel.core.fields import TEXT_SCHEMA, Choice, Custom, Field, Fields, Flag, Schema, inside, optional
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr, tr_in
from drivesel.knowledge.ordering import OrderingQuestion, ordering_questions
from drivesel.quoting.fields import ExactNumber, Name, Wording, as_given, read_date, read_name, read_quantity
from drivesel.quoting.lead_times import read_lead_time
from drivesel.quoting.money import read_discount
from drivesel.quoting.parties.model import CUSTOMER, SELLER, read_customer
from drivesel.quoting.pricing.scope import ancillaries
from drivesel.reports.templating import DOCUMENT_LANGUAGES

MAX_NAMES = 20
MAX_PARTS = 100
_DISCOUNT_HINT = tr("The share taken off, such as 4%")
# Each language translates this as its own name.
_OWN_NAME = tr("English")
LANGUAGE_NAMES = {
    lang: Text.of(" + ".join(_OWN_NAME) if lang == "both" else _OWN_NAME.get(lang))
    for lang in DOCUMENT_LANGUAGES
}


@dataclass(frozen=True)
class Names(Field):
    """Reads a list of names. One name alone is a list of one."""

    kind = "names"

    def _read(self, value: object) -> tuple[str, ...]:
        names = value if isinstance(value, list | tuple) else [value]
        if len(names) > MAX_NAMES:
            raise InputError(tr("may list at most {n} names.").format(n=MAX_NAMES))
        return tuple(map(read_name, names))

    def shape(self) -> Schema:
        return {"type": "array", "items": TEXT_SCHEMA}


@dataclass(frozen=True)
class _Ancillaries(Names):
    """Reads a list of the kinds of part that a price may include or leave out."""

    def _read(self, value: object) -> tuple[str, ...]:
        kinds = Choice(self.key, self.label, ancillaries())
        return tuple(kinds._read(name) for name in super()._read(value))


@dataclass(frozen=True)
class _Reason(Wording):
    """Reads the reason for an override. `false` is no override, and `true` is refused."""

    def _read(self, value: object) -> Text | None:
        if value is True:
            raise InputError(tr("must give the reason in words: the quotation prints it."))
        return None if value is False else super()._read(value)


def read_duty_keys(value: object, folder: Path | None = None) -> JsonObject:
    """Read a duty's keys from a table, or from a file in `folder`."""
    from drivesel.duty import Duty, read_duty

    if isinstance(value, Mapping):
        return Duty(**{str(key): item for key, item in value.items()}).as_typed()
    if folder is None or not isinstance(value, str):
        raise InputError(tr("must hold the duty's own keys here, not a file name."))
    return read_duty(folder / value.strip().replace("\\", "/")).as_typed()


def read_line_number(value: object) -> int:
    typed = str(value).strip()
    if not (typed.isascii() and typed.isdecimal() and len(typed) < 6 and int(typed) > 0):
        raise InputError(tr("{typed} is not a line's number.").format(typed=quoted(value)))
    return int(typed)


def read_parts(value: object, declared: Fields) -> dict[str, JsonObject]:
    """Read the keys of each part, by the part's name. A part with no key is left out."""
    if not isinstance(value, Mapping):
        raise InputError(tr("must be a set of keys and values."))
    if len(value) > MAX_PARTS:
        raise InputError(tr("may list at most {n} names.").format(n=MAX_PARTS))
    parts = {}
    problems: list[Problem] = []
    for name, table in value.items():
        try:
            parts[read_name(name)] = declared.read(table)
        except InputError as error:
            problems += inside(printable(name), error)
    if problems:
        raise InputError(problems)
    return {name: keys for name, keys in parts.items() if keys}


def _question_field(question: OrderingQuestion) -> Field:
    if question.options:
        return Choice(question.id, question.label, question.options, optional=True)
    return Name(question.id, question.label, optional=True)


CHOICES = Fields(map(_question_field, ordering_questions().values()))
_CHOICES_KEY = Custom("choices", tr("Ordering choices"), CHOICES.read, schema=CHOICES.schema())
_UNIT_PRICE = ExactNumber("unit_price", tr("Unit price"), as_given)
_COST = ExactNumber(
    "cost", tr_in("quotation", "Cost"), as_given, note=tr("Without tax. No customer's document shows it.")
)
PART = Fields(
    optional(
        Name("stock_code", tr_in("quotation", "Stock item")),
        Wording("description", tr("Description"), one_line=True),
        _UNIT_PRICE,
        _COST,
    )
)
HEADER = Fields(
    [
        Custom("customer", tr("Customer"), read_customer, schema={"anyOf": [TEXT_SCHEMA, CUSTOMER.schema()]}),
        *(replace(SELLER[key], optional=False) for key in ("currency", "tax_rate")),
        *optional(
            Wording("subject", tr("Subject")),
            Name("reference", tr("Customer's reference")),
            Choice("language", tr("Document's language"), LANGUAGE_NAMES),
            Flag("annex", tr("Attach the checks of each drive")),
            ExactNumber("discount", tr("Discount on the whole"), read_discount, note=_DISCOUNT_HINT),
            ExactNumber("discount_amount", tr("Or a sum taken off"), as_given),
            Choice(
                "tax_rounding",
                tr("Tax is rounded"),
                {"total": tr("once, on the total"), "line": tr("on each line")},
            ),
            Name("price_list", tr("Price list")),
            Flag("tax_included", tr("Prices include tax")),
            Custom("valid_until", tr("Or valid until"), read_date),
            *(SELLER[key] for key in ("valid_days", "delivery", "payment", "warranty")),
            Wording("notes", tr("Notes")),
            Name("prepared_by", SELLER["salesperson"].label),
            _CHOICES_KEY,
        ),
    ]
)
LINE = Fields(
    optional(
        Custom(
            "duty", tr_in("selection", "Duty"), read_duty_keys, schema={"$ref": "#/components/schemas/Duty"}
        ),
        Names("series", tr("Series")),
        Flag("single_stage", tr("One stage only")),
        Choice(
            "rank", tr("Take the drive that is"), {"fit": tr("the best fit"), "price": tr("the cheapest")}
        ),
        Choice(
            "offer",
            tr("Offer instead"),
            {"specification": tr("a specified gear unit"), "inverter": tr("an inverter drive")},
        ),
        Name("designation", tr("Designation")),
        Wording("description", tr("Description")),
        ExactNumber("quantity", tr("Quantity"), read_quantity),
        _UNIT_PRICE,
        _COST,
        ExactNumber("discount", tr("Discount"), read_discount, note=_DISCOUNT_HINT),
        Names("options", tr("Options")),
        _Ancillaries("include", tr("Parts that the price includes")),
        _Ancillaries("exclude", tr("Parts that the buyer supplies")),
        Custom(
            "parts",
            tr_in("quotation", "Parts"),
            as_given,
            schema={"type": "object", "additionalProperties": PART.schema()},
        ),
        _CHOICES_KEY,
        ExactNumber("lead_time_days", tr("Lead time (days)"), read_lead_time),
        Wording("unit", tr("Unit"), longest=20),
        Wording("note", tr("Note")),
        Flag("optional", tr("Optional: not in the total")),
        ExactNumber(
            "alternative_to",
            tr("Alternative to line"),
            read_line_number,
            note=tr("The customer picks one of the two. This one is not in the total."),
        ),
        Flag("advised_devices", tr("Offer the advised protective devices")),
        _Reason(
            "override",
            tr("Reason to quote a drive that is not confirmed"),
            note=tr("The quotation prints it."),
        ),
    )
)
