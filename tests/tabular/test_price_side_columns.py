"""A column or remark beside a price changes it only as the file or the user says."""

from decimal import Decimal

import pytest

from drivesel.errors import InputError
from drivesel.quoting.pricing.price_files import read_price_tables
from drivesel.quoting.pricing.price_table import read_prices
from tests.quoting.test_price_questions import in_words, prices_in, question_of, table_of
from tests.tabular.samples import workbook


def beside_200(header, *cells):
    """A list whose every price is 200, with one more column."""
    return table_of(
        " // ".join([f"item|price|{header}", *(f"A{n}|200|{cell}" for n, cell in enumerate(cells))])
    )


def by_each_reading(content):
    question = question_of(content, currency="EUR")
    return [in_words(prices_in(content, "EUR", {question.id: reading.key})) for reading in question.readings]


@pytest.mark.parametrize(
    ("header", "cells", "readings"),
    [
        ("surcharge", ["5%"], ["210"]),
        ("surcharge", ["0.05"], ["210"]),
        ("discount", ["1.5"], ["197"]),
        ("discount", ["0.5", "25"], ["199; 150"]),
        ("discount", ["0.5%", "1"], ["199; 198"]),
        ("discount", ["25%", "none"], ["150; 200"]),
        ("multiplier", ["0.65"], ["130"]),
        ("xyz", ["5%"], ["190", "210"]),
        # Under 折, a figure is the percentage taken off, or the share paid: in tenths up to 10.
        ("折扣", ["9"], ["182", "180"]),
        ("折扣", ["1.5"], ["197", "30"]),
        ("折扣", ["11"], ["178", "22"]),
        ("xyz", ["100", "10"], ["200 from 100; 200 from 10", "2; 20"]),
        ("qty", ["5"], ["200 from 5", "40"]),
        ("pack size", ["2"], ["100"]),
    ],
)
def test_a_figure_beside_the_price_changes_it_as_the_answer_says(header, cells, readings):
    as_printed = "; ".join("200" for _ in cells)
    assert by_each_reading(beside_200(header, *cells)) == [*readings, as_printed]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("qty", ["2.5"]),
        ("xyz", ["100", "7"]),
        ("xyz", ["10", "1"]),
        ("xyz", ["100", "blue"]),
        ("xyz", ["CAD"]),
        ("applies_to", ["100", "10"]),
        ("applies_to", ["KEUR"]),
        ("efficiency", ["85%"]),
        ("tax", ["38.00", "exempt"]),
        ("weight|unit", ["12|kg", "900|g"]),
        ("stock unit", ["100 pcs"]),
    ],
)
def test_a_column_that_cannot_qualify_the_price_leaves_it_alone(header, cells):
    prices = prices_in(beside_200(header, *cells), "EUR").prices
    assert {(price.unit_price, price.currency, price.min_quantity, price.unit) for price in prices} == {
        (200, "EUR", 1, "")
    }


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("qty", ["1-9", "10"], "200; 200 from 10"),
        ("xyz", ["kEUR"], "200000"),
        ("description", ["Price per 100"], "2"),
        ("weight|unit", ["12|m", "3|C"], "200; 2"),
        ("selling unit", ["C"], "2"),
        ("currency", ["kEUR"], "200000"),
    ],
)
def test_a_cell_that_plainly_qualifies_the_price_is_applied(header, cells, expected):
    assert in_words(prices_in(beside_200(header, *cells), "EUR")) == expected


@pytest.mark.parametrize(
    ("header", "cells", "complaint"),
    [
        ("qty", ["1-9", "10.5"], "'10.5' may bear"),
        ("qty|amount", ["2|400", "10|200"], "'qty' may bear"),
        ("qty|amount", ["10|see offer"], "'qty' may bear"),
        ("xyz", ["Price in USD"], "USD"),
        ("xyz", ["kUSD"], "USD"),
    ],
)
def test_a_cell_that_may_qualify_the_price_stops_the_import(header, cells, complaint):
    with pytest.raises(InputError, match=complaint):
        prices_in(beside_200(header, *cells), "EUR")


@pytest.mark.parametrize(
    ("header", "cell"), [("discount", "25%"), ("pack size", "10"), ("xyz", "Price per 100")]
)
def test_a_column_that_is_mapped_to_be_ignored_changes_nothing(header, cell):
    tables = read_price_tables(beside_200(header, cell), "f", "EUR", mapping={header: "ignore"})
    assert in_words(read_prices(tables, "EUR")) == "200"


@pytest.mark.parametrize(
    ("header", "answers", "expected"),
    [
        ("price", {"tax": "included"}, "200 with tax"),
        ("price", {"tax": "excluded"}, "200"),
        ("net price", {"tax": "included"}, "200"),
        ("price", {"per": "100"}, "2"),
        ("price per 10", {"per": "100"}, "20"),
    ],
)
def test_an_answer_on_the_basis_holds_only_where_the_file_is_silent(header, answers, expected):
    content = table_of(f"item|{header} // A1|200")
    assert in_words(prices_in(content, "EUR", answers, Decimal("0.2"))) == expected


def test_a_title_on_tax_speaks_of_one_of_two_price_columns():
    text = "Prices incl. 19% VAT // item|price excl. VAT|price_with_tax // A1|100|119"
    [price] = prices_in(table_of(text), "EUR").prices
    assert (price.unit_price, price.price_with_tax, price.tax_rate) == (100, 119, Decimal("0.19"))


def test_the_rate_on_the_invoice_counts_only_for_prices_that_include_tax():
    rates = [
        prices_in(table_of(f"item|{header} // A1|113 // 提供13%增值税专用发票"), "CNY").prices[0].tax_rate
        for header in ("含税单价", "不含税单价")
    ]
    assert rates == [Decimal("0.13"), None]


def test_a_code_under_an_unknown_header_gives_way_to_a_sign_in_the_prices():
    prices = prices_in(table_of("item|price|xyz // A1|200 €|CAD // A2|200|CAD")).prices
    assert [price.currency for price in prices] == ["EUR", "EUR"]


def test_a_doubt_that_spares_the_first_rows_is_asked_for_the_later_ones():
    text = "Accessory prices per 100 // item|price|note // A1|200|per 100 // A2|200|"
    assert by_each_reading(table_of(text)) == ["2; 2", "2; 200"]


def test_a_doubt_about_the_cost_alone_is_not_asked():
    [price] = prices_in(
        table_of("Prices excl. VAT // item|price|cost incl. 20% VAT // A1|100|60"), "EUR"
    ).prices
    assert (price.unit_price, price.cost) == (100, 50)


def with_another_sheet(*rows):
    def add_sheet(book, _):
        sheet = book.add_worksheet("other")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)

    return workbook([["item", "price"], ["A1", 200]], add_sheet)


def test_a_number_of_pieces_on_one_sheet_is_not_guessed_for_another():
    content = with_another_sheet(["Prices per 2 pieces"], ["item", "price"], ["B1", 300])
    assert by_each_reading(content) == ["100; 150", "200; 150"]


@pytest.mark.parametrize(
    ("remark", "expected"),
    [
        ("Washers per 100", "200"),
        ("Prices per 100", "2"),
        ("Less 30%", "200"),
        ("Gearboxes incl. 19% VAT", "200 with tax"),
    ],
)
def test_only_plain_words_on_a_cover_sheet_bear_on_the_prices(remark, expected):
    assert in_words(prices_in(with_another_sheet([remark]), "CNY")) == expected


def test_a_costs_own_currency_is_not_overruled_by_its_rows():
    [price] = prices_in(table_of("item|price|currency|cost (USD) // A1|100|EUR|60")).prices
    assert (price.currency, price.cost) == ("EUR", None)


@pytest.mark.parametrize(
    ("text", "words", "expected"),
    [
        ("Prices per 100 // item|price // A1|200", "per 100", "200"),
        ("Prices incl. 19% VAT for private buyers // item|price // A1|200", "incl. 19% VAT", "200"),
        ("item|price|UOM // A1|200|M", "M", "200"),
        ("item|price|UOM // A1|200|C", "C", "2"),
    ],
)
def test_words_may_be_mapped_to_be_ignored_unless_they_are_a_rows_plain_unit(text, words, expected):
    tables = read_price_tables(table_of(text), "f", "EUR", mapping={words: "ignore"})
    assert in_words(read_prices(tables, "EUR")) == expected
