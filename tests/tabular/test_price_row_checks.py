"""A row's price, cost and quantity breaks are taken only where they can mean one thing."""

import pytest

from drivesel.errors import InputError
from drivesel.quoting.pricing.price_breaks import break_column
from tests.quoting.test_price_questions import in_words, prices_in, question_of, table_of


def only_price(text, currency="EUR"):
    [price] = prices_in(table_of(text), currency).prices
    return price


@pytest.mark.parametrize(
    ("net", "gross", "agree"),
    [
        ("100.01", "113.03", True),  # 113.0113, and two cents are allowed
        ("100.01", "113.04", False),
        ("100.01", "112.99", False),
        ("100.5", "113.76", True),  # 113.565, and two tenths are allowed
        ("100.5", "113.77", False),
    ],
)
def test_a_price_with_tax_may_be_two_out_in_the_last_place_of_the_coarser_amount(net, gross, agree):
    text = f"item|price|price_with_tax|tax_rate // A1|{net}|{gross}|13%"
    if agree:
        assert only_price(text).basis.tax == "excluded"
    else:
        with pytest.raises(InputError, match="plus tax"):
            only_price(text)


@pytest.mark.parametrize(
    ("text", "cost"),
    [
        ("item|price|tax_rate|cost // A1|100|20%|60", 60),
        ("item|price (元)|cost // A1|100|60", 60),
        ("item|price per piece|cost // A1|100|60", 60),
        ("item|price per 100|cost // A1|100|60", None),
        ("item|price per 2|cost // A1|100|60", None),
        ("item|price|cost incl. VAT // A1|100|60", None),
    ],
)
def test_a_cost_is_taken_as_printed_only_if_it_is_on_the_prices_basis(text, cost):
    assert only_price(text, "CNY").cost == cost


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("item|unit|price // A1|万元|2", ""),
        ("item|unit|price // A1|dozen|24", ""),
        ("item|unit|price // A1|ea|2", "ea"),
        ("item|unit|price per piece // A1|set|2", "set"),
    ],
)
def test_a_unit_that_has_changed_the_price_is_not_stored_with_it(text, unit):
    assert only_price(text, "CNY").unit == unit


def test_a_price_by_the_metre_is_said_to_be_so():
    basis = prices_in(table_of("item|unit|price // A1|m|2"), "EUR").basis
    assert "price for 1 m" in basis.line.en


def test_a_unit_price_is_not_merely_assumed_to_be_for_one():
    assert "per" not in prices_in(table_of("item|unit price|10+ // A1|2|1.9"), "EUR").basis.assumed


def test_items_that_are_stock_codes_are_stored_as_codes():
    assert only_price("Item code|price // P1|2").stock_code == "P1"
    assert only_price("item|price // P1|2").stock_code == ""


def test_a_sign_in_one_cell_holds_for_the_other_cells_of_its_column():
    prices = prices_in(table_of("item|price // A1|2 € // A2|3")).prices
    assert [price.currency for price in prices] == ["EUR", "EUR"]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("item|price|currency // A1|2 €|EUR // A2|3|", "row 3, currency.*is not given"),
        ("item|price (EUR)|lead time (h) // A1|2|48", "days or weeks"),
        ("Stock code|Description|Price (EUR) // A|Motor|1 // ||2", "row 3.*is empty"),
    ],
)
def test_a_row_that_leaves_something_open_is_refused(text, complaint):
    with pytest.raises(InputError, match=complaint):
        prices_in(table_of(text))


@pytest.mark.parametrize(
    "text",
    [
        "item|1-9|20+ // A1|100|90",
        "item|5-9 pcs|20-49 // A1|100|90",
        "item|1-9|10+ // A1|10|8%",
    ],
)
def test_ranges_with_a_gap_or_percentages_are_asked_about(text):
    with pytest.raises(InputError, match="may be quantities"):
        prices_in(table_of(text), "EUR")


def test_the_question_on_breaks_shows_a_row_that_has_the_last_one():
    question = question_of(table_of("item|5-10|15-30 // A1|100| // A2|200|190"), currency="EUR")
    assert "190" in question.readings[0].example.en


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("item|price|10-29|30+ // A1|100|95|90", "100; 95 from 10; 90 from 30"),
        ("item|10+|30+ // A1|95|90", "95 from 10; 90 from 30"),
        ("item|min qty|price|note // A1|1|100|per piece // |10|90|", "100; 90 from 10"),
        ("item|min qty|price // A1|1|100元 // |10|90", "100; 90 from 10"),
    ],
)
def test_plain_breaks_need_no_question(text, expected):
    assert in_words(prices_in(table_of(text), "CNY")) == expected


@pytest.mark.parametrize(
    "rows", ["A1|1|2万 // |10|19000", "A1|1|50/100件 // |500|40", "A1|1|100 // |10|ninety"]
)
def test_a_nameless_row_on_other_terms_or_with_a_fault_is_no_further_break(rows):
    with pytest.raises(InputError, match="row 3"):
        prices_in(table_of(f"item|min qty|price // {rows}"), "CNY")


def test_two_price_columns_leave_no_doubt_about_tax():
    assert "tax" not in only_price("item|price|price_with_tax // A1|100|119").basis.assumed


def test_a_column_headed_type_gives_the_kind_if_it_holds_kinds():
    assert only_price("item|type|price // A1|accessory|2").kind == "accessory"


def test_a_range_of_ratios_is_no_quantity_break():
    assert break_column("Ratio 10-29") is None


def test_a_row_whose_name_is_a_dash_is_no_further_break():
    with pytest.raises(InputError, match="row 3"):
        prices_in(table_of("item|min qty|price // A1|1|100 // -|10|90"), "CNY")


@pytest.mark.parametrize(
    "rows", ["A1|2||2090-12-31 // A1|3||2091-12-31", "A1|2|2090-01-01| // A1|3|2091-01-01|"]
)
def test_prices_with_an_open_start_or_end_overlap(rows):
    with pytest.raises(InputError, match="overlapping dates"):
        prices_in(table_of(f"item|price|valid_from|valid_to // {rows}"), "EUR")


def test_a_price_that_has_expired_or_is_below_its_cost_is_warned_of():
    text = "item|price|cost|valid_to // A1|2|3|2020-01-01"
    expired, below_cost = (note.message.en for note in prices_in(table_of(text), "EUR").notes)
    assert ("expired" in expired, "below the cost" in below_cost) == (True, True)
