"""Money changes only when asked."""

from decimal import Decimal

import pytest

from drivesel.accounts.users import add_account
from drivesel.quoting.parties.seller import update_profile
from drivesel.quoting.quotes import quotations
from drivesel.quoting.quotes.issuing import issue_quotation
from drivesel.quoting.quotes.model import NotQuotableError
from drivesel.quoting.quotes.store import get_quotation, list_quotations
from tests.quoting.samples import FREIGHT, STOCK, WORM_LINE, draft, keys, load_prices

pytestmark = pytest.mark.usefixtures("quick_pdf")
BY = {"author": "sales"}
DRIVE = {"designation": "GMWB-1"}


@pytest.fixture
def outdated():
    """A draft at 18,500, whose list price has since become 21,000."""
    load_prices("item,price\nGMWB-1,18500", currency="CNY")
    number = draft(DRIVE, FREIGHT).number
    load_prices("item,price\nGMWB-1,21000", currency="CNY")
    return number


@pytest.mark.parametrize(
    "change",
    [
        lambda n: quotations.replace_draft(n, keys(DRIVE, FREIGHT | {"unit_price": 300}), **BY),
        lambda n: quotations.replace_draft(n, keys(DRIVE | {"quantity": 2, "note": "Grey"}), **BY),
        lambda n: quotations.edit_line(n, 1, {"discount": "5%", "quantity": 3}, **BY),
        lambda n: quotations.edit_line(n, 2, {"unit_price": 300}, **BY),
        lambda n: quotations.update_header(n, {"tax_rate": "9%", "subject": "Mill"}, **BY),
        lambda n: quotations.revise_quotation(
            issue_quotation(n, keep_prices=True, **BY).number, keys(DRIVE), **BY
        ),
    ],
)
def test_no_edit_reprices_a_line(outdated, change):
    changed = change(outdated).to_json()
    assert changed["lines"][0]["unit_price"] == "18500.00"
    assert changed["newer_prices"] == [{"line": "1", "quoted": "18500.00", "listed": "21000.00"}]
    assert any("from 18,500.00 to 21,000.00" in warning for warning in changed["warnings"])


def test_a_newer_price_is_taken_or_declined_on_request(cli, outdated):
    refused = cli("quote", "issue", outdated)
    assert (refused.status, "--keep-prices" in refused.err) == (1, True)
    assert cli("quote", "issue", outdated, "--keep-prices", "--json").json["net"] == "18600.00"
    revision = cli("quote", "revise", outdated, "--json").json["number"]
    taken = cli("quote", "reprice", revision, "--line", 1, "--json").json
    assert (taken["net"], taken["newer_prices"]) == ("21100.00", [])


def test_a_kept_price_follows_the_tax_basis(outdated):
    quotations.remove_line(outdated, 2, **BY)
    assert quotations.update_header(outdated, {"tax_included": True}, **BY).lines[0].unit_price == 20905
    assert quotations.update_header(outdated, {"tax_rate": "9%"}, **BY).lines[0].unit_price == 20165


def test_a_price_that_has_lapsed_stays_but_stops_the_issue(outdated):
    load_prices("item,price,valid_to\nGMWB-1,18500,2020-01-01", currency="CNY")
    assert quotations.edit_line(outdated, 1, {"quantity": 2}, **BY).totals.net == 37100
    with pytest.raises(NotQuotableError, match="expired on 2020-01-01"):
        issue_quotation(outdated, **BY)


def test_a_new_quantity_finds_its_break_and_a_new_line_takes_todays_price():
    load_prices("item,price,min_quantity\nGMWB-1,1000,1\nGMWB-1,900,5", currency="CNY")
    number = draft(DRIVE).number
    assert quotations.edit_line(number, 1, {"quantity": 5}, **BY).lines[0].unit_price == 900
    load_prices("item,price\nGMWB-1,1200", currency="CNY")
    both = quotations.replace_draft(number, keys(DRIVE, DRIVE | {"quantity": 5}), **BY)
    assert [line.unit_price for line in both.lines] == [1200, 900]


@pytest.mark.parametrize(
    ("line", "header", "depth"),
    [
        ({"discount": "20%"}, {}, None),
        ({"unit_price": 800}, {}, None),
        ({"unit_price": 2000, "discount": "60%"}, {}, None),
        ({"discount": "20.01%"}, {}, "20.01%"),
        ({"discount": "七五折"}, {}, "25%"),
        ({"discount": "15%"}, {"discount": "10%"}, "23.5%"),
        ({"unit_price": 700}, {}, "30%"),
        ({"unit_price": 700, "options": ["unlisted"]}, {}, "30%"),
        ({}, {"discount_amount": 250}, "25%"),
    ],
)
def test_every_way_of_discounting_counts_against_the_ceiling(line, header, depth):
    load_prices("item,price\nGMWB-1,1000", currency="CNY")
    update_profile({"discount_ceiling": "20%"}, author="admin")
    number = draft(DRIVE | line, **header).number
    if depth:
        with pytest.raises(NotQuotableError, match=f"comes to {depth}, above the ceiling of 20%"):
            issue_quotation(number, **BY)
    assert issue_quotation(number, may_pass_ceiling=bool(depth), **BY).status == "issued"


def test_the_command_warns_above_half_and_only_an_admin_passes_a_ceiling(cli, tmp_path):
    path = tmp_path / "quote.toml"
    path.write_text(
        'customer = "A"\ncurrency = "EUR"\ntax_rate = 19\n[[lines]]\n'
        'description = "Unit"\nunit_price = 100\ndiscount = "95%"'
    )
    warned = cli("quote", "create", path, "--issue")
    assert (warned.status, "95%, which is above 50%" in warned.out) == (0, True)
    assert cli("seller", "set", "--discount-ceiling", "30%").status == 0
    assert (cli("quote", "create", path, "--issue").status, list_quotations().total) == (1, 1)
    add_account("boss", "admin", "correct horse", author="a")
    passing = ("quote", "create", path, "--issue", "--above-ceiling", "--json", "--author")
    assert cli(*passing, "clerk").status == 2
    issued = cli(*passing, "boss").json
    assert get_quotation(issued["number"]).totals.total == Decimal("5.95")


def test_an_accessory_and_an_option_keep_their_prices_too():
    rows = "item,kind,price\nGMWB-1,drive,1000\nbrake,option,{}\nOil,accessory,{}"
    load_prices(rows.format(50, 8), currency="CNY")
    number = draft(DRIVE | {"options": ["brake"]}, {"designation": "Oil"}).number
    load_prices(rows.format(60, 9), currency="CNY")
    doubled = quotations.edit_lines(number, {1: {"quantity": 2}, 2: {"quantity": 2}}, **BY)
    assert doubled.totals.line_nets == (2 * 1050, 2 * 8)


def test_a_newly_picked_stock_item_takes_its_own_price_and_not_the_kept_one(office):
    number = draft(WORM_LINE).number
    load_prices(STOCK.replace("M14,ea,90", "M14,ea,93"), "stock", currency="CNY")
    motor, _ = quotations.edit_part(number, 1, "motor", {"stock_code": "M14E"}, **BY).lines[0].parts
    assert (motor.stock_code, motor.unit_price) == ("M14E", 115)
    motor, _ = quotations.edit_part(number, 1, "motor", {"unit_price": 100}, **BY).lines[0].parts
    assert (motor.unit_price, motor.typed) == (100, True)


def test_a_devices_newer_price_is_reported_under_its_own_number():
    load_prices("item,kind,price\nclutch,accessory,200", currency="CNY")
    duty = {"speed_min": 200, "speed_max": 900, "torque": 8, "starts_per_hour": 30}
    number = draft({"duty": duty, "designation": "D 022 I A 2.2 JB/T 6950-93", "unit_price": 900}).number
    load_prices("item,kind,price\nclutch,accessory,250", currency="CNY")
    [moved] = get_quotation(number).newer_prices
    assert (moved.line, moved.quoted, moved.listed) == ("1.1", 200, 250)
