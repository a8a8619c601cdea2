"""Finds what differs between two quotations, as a customer would see it."""

from dataclasses import dataclass
from decimal import Decimal
from difflib import SequenceMatcher
from itertools import zip_longest

from typing_extensions import TypedDict

from drivesel.core.errors import InputError
from drivesel.core.text import Text, tr
from drivesel.quoting.lead_times import days_text
from drivesel.quoting.money import money_text, percent_text
from drivesel.quoting.quotes.model import Line
from drivesel.quoting.quotes.quotation import Quotation
from drivesel.quoting.quotes.store import get_quotation
from drivesel.quoting.records import Where
from drivesel.reports.overrides import wording

# What a customer can read of a header, a line or the totals, by the key of each label in the wording.
Facts = dict[str, str | Text | None]


class QuotationChangeJson(TypedDict):
    line: int | None
    key: str
    label: str
    before: str | None
    after: str | None


@dataclass(frozen=True)
class Change:
    """A change is one difference, on a `line` or else on the whole. What was added has no `before`."""

    line: int | None
    key: str
    label: Text
    before: Text | None
    after: Text | None

    def to_json(self, lang: str = "en") -> QuotationChangeJson:
        return {
            "line": self.line,
            "key": self.key,
            "label": self.label.get(lang),
            "before": None if self.before is None else self.before.get(lang),
            "after": None if self.after is None else self.after.get(lang),
        }


def diff_quotations(number: str, against: str | None = None, db: Where = None) -> list[Change]:
    """List the changes from `against` to `number`, or by default from the revision before."""
    new = get_quotation(number, db)
    against = against or new.replaces
    if against is None:
        message = tr("{n} has no earlier revision: name one to compare with.")
        raise InputError(message.format(n=new.number))
    return changes_between(get_quotation(against, db), new)


def changes_between(old: Quotation, new: Quotation) -> list[Change]:
    """List the changes to the header, then to each line, then to the totals."""
    labels = wording("quotation")

    def differing(line: int | None, before: Facts, after: Facts) -> list[Change]:
        return [
            Change(line, key, labels[key], _text(before.get(key)), _text(after.get(key)))
            for key in before | after
            if _text(before.get(key)) != _text(after.get(key))
        ]

    changes = differing(None, _header_facts(old), _header_facts(new))
    old_lines = [_line_facts(line, old.header.digits) for line in old.lines]
    new_lines = [_line_facts(line, new.header.digits) for line in new.lines]
    for old_index, new_index in _paired(old_lines, new_lines):
        if old_index is not None and new_index is not None:
            changes += differing(new_index + 1, old_lines[old_index], new_lines[new_index])
        elif new_index is not None:
            changes += differing(new_index + 1, {}, {"item": _in_brief(new_lines[new_index])})
        elif old_index is not None:
            changes += differing(old_index + 1, {"item": _in_brief(old_lines[old_index])}, {})
    return changes + differing(None, _total_facts(old), _total_facts(new))


def _paired(old_lines: list[Facts], new_lines: list[Facts]) -> list[tuple[int | None, int | None]]:
    """Pair the indexes of old and new lines. A line that was added or removed is paired with None.

    Lines match by their item, so that one put in at the top does not make all the rest differ.
    """
    old_items = [facts["item"] for facts in old_lines]
    new_items = [facts["item"] for facts in new_lines]
    matcher = SequenceMatcher(None, old_items, new_items, autojunk=False)
    pairs: list[tuple[int | None, int | None]] = []
    for _, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        pairs += zip_longest(range(old_start, old_end), range(new_start, new_end))
    return pairs


def _text(value: str | Text | None) -> Text | None:
    return Text.of(value) if value else None


def _money(amount: Decimal | None, digits: int) -> str | None:
    return None if amount is None else money_text(amount, digits, grouped=True)


def _yes_or_no(value: bool) -> Text:
    return tr("yes") if value else tr("no")


def _in_brief(facts: Facts) -> Text:
    return Text.of("{item} × {quantity}").format(item=facts["item"], quantity=facts["quantity"])


def _header_facts(quotation: Quotation) -> Facts:
    header = quotation.header
    letter = quotation.letter
    return {
        "customer": letter.customer.name,
        **{key: getattr(letter.customer, key) for key in ("address", "contact", "phone", "email", "tax_id")},
        "seller": letter.seller.name,
        "bank": letter.seller.bank,
        "terms": letter.seller.terms,
        **{key: getattr(header, key) for key in ("subject", "reference", "currency", "language", "notes")},
        **{key: quotation.term(key) for key in ("delivery", "payment", "warranty")},
        "prepared_by": letter.salesperson or header.prepared_by,
        "valid_until": letter.valid_until.isoformat(),
        "tax_rate": percent_text(header.tax_rate),
        "tax_included": _yes_or_no(header.tax_included),
        "annex": _yes_or_no(header.annex),
    }


def _line_facts(line: Line, digits: int) -> Facts:
    """Return what is compared of a line, as it is shown."""
    request = line.request
    drive = line.drive
    answers = [choice.answer for choice in line.choices if choice.answer]
    devices = [
        Text.join((device.title, _money(device.unit_price, digits) or "–"), en=" ", zh=" ")
        for device in line.advised
    ]
    return {
        "item": line.title,
        "description": line.description,
        "duty": drive.duty if drive else None,
        "specification": drive.specification if drive else None,
        "not_included": ", ".join(part.item for part in line.left_out),
        "stock_items": ", ".join(part.stock_code for part in line.parts if part.stock_code),
        "choices": Text.join(answers) if answers else None,
        "options": ", ".join(request.options),
        "quantity": f"{request.quantity:f}",
        "unit": request.unit,
        "unit_price": _money(line.unit_price, digits),
        "discount": percent_text(request.discount),
        "amount": _money(line.amount, digits),
        "lead_time": days_text(line.lead_time) if line.lead_time else None,
        "optional": _yes_or_no(request.optional),
        "alternative": str(request.alternative_to or ""),
        "advised_devices": Text.join(devices) if devices else None,
        "override": request.override if line.overridden else None,
        "notes": request.note,
    }


def _total_facts(quotation: Quotation) -> Facts:
    keys = ("subtotal", "discount", "net", "tax", "total")
    return {key: _money(getattr(quotation.totals, key, None), quotation.header.digits) for key in keys}
