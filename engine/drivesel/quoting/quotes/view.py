"""Words a quotation once, for the PDF, the workbook and the terminal. It holds no cost and no margin."""

from collections.abc import Mapping
from decimal import Decimal
from functools import partial

from drivesel.core.errors import InputError
from drivesel.core.text import Text
from drivesel.quoting.capitals import financial_capitals
from drivesel.quoting.money import money_text, percent_text
from drivesel.quoting.parties.model import Customer, Seller
from drivesel.quoting.quotes.customer_words import Phrases
from drivesel.quoting.quotes.model import Line, Record
from drivesel.quoting.quotes.rows import row_of
from drivesel.quoting.quotes.totals import totals_of
from drivesel.reports.overrides import wording
from drivesel.reports.quotation_view import Labelled, Party, QuotationView

Sums = list[tuple[Text, Decimal | None]]


def quotation_view(quotation: Record, lang: str) -> QuotationView:
    """Word a quotation in every language. `lang` decides only whether the total is in Chinese capitals."""
    phrases = wording("quotation")
    header = quotation.header
    totals = quotation.totals
    money = partial(money_text, digits=header.digits, grouped=True)
    total_label = phrases["total_in"].format(currency=header.currency)
    wants_capitals = header.currency == "CNY" and lang != "en"
    return QuotationView(
        number=quotation.number,
        logo=quotation.logo,
        stamps=_stamps(quotation, phrases),
        seller=_party(quotation.letter.seller, ("phone", "email", "website", "tax_id"), phrases),
        customer=_party(quotation.letter.customer, ("contact", "phone", "email", "tax_id"), phrases),
        particulars=_particulars(quotation, phrases),
        subject=header.subject,
        rows=[row_of(number, line, phrases, money) for number, line in quotation.firm_lines],
        optional_rows=[
            row_of(number, line, phrases, money, _total_if_picked(quotation, line))
            for number, line in quotation.optional_lines
        ],
        sums=_sums(quotation, total_label, phrases),
        total_label=total_label,
        capitals=financial_capitals(totals.total) if totals and wants_capitals else None,
        terms=_terms(quotation, phrases),
        money=money,
        percentage=lambda share: percent_text(share) if share else "",
    )


def _labelled(values: Mapping[str, str | Text | None], phrases: Phrases) -> Labelled:
    """List the values that are given, each with the label that its key has in the wording."""
    return [(phrases[key], Text.of(value)) for key, value in values.items() if value]


def _stamps(quotation: Record, phrases: Phrases) -> list[Text]:
    stamps = []
    if not quotation.is_issued:
        stamps.append(phrases[f"stamp_{quotation.status}"])
    if quotation.uses_sample_prices:
        stamps.append(phrases["stamp_sample"])
    return stamps


def _party(party: Customer | Seller, contacts: tuple[str, ...], phrases: Phrases) -> Party:
    details = {key: getattr(party, key) for key in contacts}
    return Party(party.name, party.address, _labelled(details, phrases))


def _particulars(quotation: Record, phrases: Phrases) -> Labelled:
    letter = quotation.letter
    values = {
        "number": quotation.number,
        "replaces": quotation.replaces,
        "date": letter.dated.isoformat(),
        "valid_until": letter.valid_until.isoformat(),
        "reference": quotation.header.reference,
        "prepared_by": letter.salesperson or quotation.header.prepared_by,
    }
    return _labelled(values, phrases)


def _terms(quotation: Record, phrases: Phrases) -> Labelled:
    """List the terms at the end of the quotation, in the order in which they are printed."""
    header = quotation.header
    letter = quotation.letter
    basis = phrases["prices_with_tax" if header.tax_included else "prices_without_tax"]
    lines_with_duty = [number for number, line in quotation.numbered_lines if line.request.duty is not None]
    has_annex = header.annex and bool(lines_with_duty)
    values = {
        "prices": basis.format(currency=header.currency, rate=percent_text(header.tax_rate)),
        "validity": phrases["validity_text"].format(day=letter.valid_until),
        "delivery": quotation.term("delivery"),
        "payment": quotation.term("payment"),
        "warranty": quotation.term("warranty"),
        "selection": phrases["selection_text"] if lines_with_duty else None,
        "annex": phrases["annex_text"].format(lines=Text.join(lines_with_duty)) if has_annex else None,
        "bank": letter.seller.bank,
        "notes": header.notes,
        "terms": letter.seller.terms,
    }
    return _labelled(values, phrases)


def _total_if_picked(quotation: Record, line: Line) -> Text | None:
    """Give the total if the customer picks this line, where it is an alternative and all prices are known."""
    if line.request.alternative_to is None:
        return None
    header = quotation.header
    replaced = str(line.request.alternative_to)
    amounts = [line.amount if number == replaced else firm.amount for number, firm in quotation.firm_lines]
    try:
        totals = totals_of(header, amounts)
    except InputError:
        # The sum that is taken off would be more than the lines come to.
        return None
    if totals is None:
        return None
    return Text.of(f"{header.currency} {money_text(totals.total, header.digits, grouped=True)}")


def _sums(quotation: Record, total_label: Text, phrases: Phrases) -> Sums:
    """List the sums at the foot. A total that includes tax comes before its net and tax, not after them."""
    header = quotation.header
    totals = quotation.totals
    if totals is None:
        return [(total_label, None)]
    sums: Sums = []
    if totals.discount:
        discount_label = phrases["discount"]
        if header.discount:
            discount_label = phrases["discount_of"].format(rate=percent_text(header.discount))
        sums += [(phrases["subtotal"], totals.subtotal), (discount_label, totals.discount.copy_negate())]
    rate = percent_text(header.tax_rate)
    total = (total_label, totals.total)
    if header.tax_included:
        tax_label = phrases["tax_within"].format(rate=rate)
        return [*sums, total, (phrases["net_within"], totals.net), (tax_label, totals.tax)]
    tax_label = phrases["tax_at"].format(rate=rate)
    return [*sums, (phrases["net"], totals.net), (tax_label, totals.tax), total]
