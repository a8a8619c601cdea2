"""What a quote file means, and what a kept record goes on meaning."""

import json
from decimal import Decimal

import pytest

from drivesel.core import currencies
from drivesel.errors import InputError
from drivesel.quoting.parties.customers import add_customer
from drivesel.quoting.parties.seller import update_profile
from drivesel.quoting.quotes import quotations
from drivesel.quoting.quotes.customer_changes import remove_customer, update_customer
from drivesel.quoting.quotes.issuing import issue_quotation, quotation_html, quotation_xlsx
from drivesel.quoting.quotes.store import get_quotation, list_quotations
from drivesel.quoting.tables import QuotationRow
from drivesel.storage import open_database
from tests.quoting.samples import FREIGHT, draft, load_prices

pytestmark = pytest.mark.usefixtures("quick_pdf")
BY = {"author": "sales"}


def priced_at(*prices, currency="EUR"):
    return draft(*({"description": "Unit", "unit_price": price} for price in prices), currency=currency)


@pytest.mark.parametrize(
    ("prices", "currency", "first"),
    [
        (["1.250 €", "1.250,50 €"], "EUR", 1250),
        (["1,250", "980.50"], "EUR", 1250),
        (["1.255", "2.400.000"], "EUR", 1255),
        (["1.250"], "JPY", 1250),
        (["1.255"], "JPY", 1255),
        (["1.250"], "KWD", Decimal("1.25")),
        (["0.125"], "EUR", Decimal("0.125")),
    ],
)
def test_thousands_are_settled_by_the_other_prices_or_the_currency(prices, currency, first):
    made = priced_at(*prices, currency=currency)
    assert made.lines[0].unit_price == first
    assert not any("taken as" in warning.en for warning in made.warnings)


@pytest.mark.parametrize(
    "prices", [["1.250 €"], ["12.400"], ["€2.499"], ["1.250", 980.5], ["1.250", "1,5", "2.5"]]
)
def test_thousands_that_nothing_settles_are_refused(prices):
    with pytest.raises(InputError, match=r"lines\[1\].unit_price: .* could mean"):
        priced_at(*prices)


@pytest.mark.parametrize(
    ("typed", "warning"), [("1.005", "1.005, not 1005"), (Decimal("1.250"), "1.25, not 1250")]
)
def test_three_decimals_are_pointed_out_and_survive_an_edit(typed, warning):
    made = priced_at(typed)
    assert any(warning in text.en for text in made.warnings)
    assert quotations.edit_line(made.number, 1, {"quantity": 2}, **BY).lines[0].unit_price == Decimal(typed)


def test_a_negative_line_says_what_to_do():
    with pytest.raises(InputError, match=r"lines\[2\].unit_price: .*trade-in off with discount_amount"):
        priced_at(1000, -150)


@pytest.mark.parametrize("is_old", [False, True])
@pytest.mark.parametrize(("currency", "total"), [("KWD", "113.000"), ("JPY", "113"), ("EUR", "113.00")])
def test_a_withdrawn_currency_keeps_its_decimals(cli, monkeypatch, currency, total, is_old):
    update_profile({"currency": currency}, **BY)
    load_prices("item,price\nGMWB-1,100", currency=currency)
    number = issue_quotation(draft({"designation": "GMWB-1"}, currency=currency).number, **BY).number
    if is_old:
        with open_database().write() as session:
            row = session.get(QuotationRow, number)
            content = json.loads(row.content)
            del content["header"]["digits"]
            row.content = json.dumps(content)
    monkeypatch.setattr(currencies, "_minor_digits", lambda: {"CNY": 2})

    assert cli("quote", "show", number, "--json").json["total"] == total
    assert f">{total}<" in quotation_html(number) and quotation_xlsx(number)
    assert [cli(*words).status for words in (("quote", "list"), ("price", "list"), ("seller", "set"))] == [
        0
    ] * 3
    revision = quotations.revise_quotation(number, **BY).number
    quotations.update_header(revision, {"subject": "Again"}, **BY)
    quotations.add_line(revision, FREIGHT, **BY)
    assert issue_quotation(revision, **BY).to_json()["total"] == total.replace("113", "226")
    with pytest.raises(InputError, match="not a currency code"):
        draft(currency=currency)


def test_a_draft_follows_its_kept_customer_and_an_issued_quotation_does_not(database_url):
    early = draft(customer="northgate mills").number
    add_customer({"name": "Northgate Mills", "address": "1 Old Lane"}, **BY)
    sent = issue_quotation(draft(customer="Northgate Mills").number, **BY)
    other = draft(customer="Northgate Mills East").number
    update_customer("Northgate Mills", {"name": "Southgate Ltd"}, **BY)
    add_customer({"name": "Northgate Mills", "address": "Another firm"}, **BY)

    assert get_quotation(sent.number).to_json() == sent.to_json()
    assert get_quotation(other).letter.customer.name.en == "Northgate Mills East"
    assert [quotation.customer.en for quotation in list_quotations("southgate", status="draft").items] == [
        "Southgate Ltd"
    ]
    revision = quotations.revise_quotation(sent.number, **BY).number
    remove_customer("Southgate Ltd", **BY)
    for number in (early, revision):
        customer = issue_quotation(number, **BY).letter.customer
        assert (customer.name.en, customer.address.en) == ("Southgate Ltd", "1 Old Lane")


def test_a_price_on_request_blocks_and_a_lead_time_keeps_its_range():
    load_prices("item,price,lead time\nGMWB-1,POA,\nGMWB-2,100,4-6 weeks", currency="CNY")
    made = draft({"designation": "GMWB-1"}, {"designation": "GMWB-2"}, FREIGHT | {"lead_time_days": "2-3周"})
    asked, listed, typed = made.to_json()["lines"]
    assert (asked["price_status"], asked["unit_price"], made.totals) == ("on-request", None, None)
    assert "on request" in made.blockers[0].message.en
    assert [(x["lead_time_min_days"], x["lead_time_days"]) for x in (listed, typed)] == [(28, 42), (14, 21)]
    quotations.edit_line(made.number, 3, {"quantity": 2}, **BY)
    assert all(f"Lead time: {days} days" in quotation_html(made.number) for days in ("28–42", "14–21"))
