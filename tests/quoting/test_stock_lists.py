"""Stock codes, units, costs and quantity breaks, as an office's own list has them."""

from decimal import Decimal
from unittest.mock import Mock

import pytest

from drivesel.errors import InputError
from drivesel.quoting.pricing import price_files
from drivesel.quoting.pricing.price_files import read_price_tables
from drivesel.quoting.pricing.price_lists import import_prices, list_prices
from drivesel.quoting.pricing.price_sheets import export_prices
from drivesel.quoting.pricing.price_table import read_prices
from drivesel.tabular.writing import OutputSheet, write_xlsx
from tests.quoting.test_price_questions import FILES, in_words, prices_in, table_of
from tests.tabular.samples import workbook


def stored():
    return [price | {"id": None} for price in list_prices(limit=0).items]


@pytest.mark.parametrize(("form", "lang"), [("xlsx", "en"), ("csv", "zh")])
def test_an_offices_stock_list_imports_unedited_and_is_exported_whole(form, lang):
    import_prices((FILES / "stock.xlsx").read_bytes(), "stock.xlsx", author="editor")
    before = stored()
    chain = next(price for price in before if price["stock_code"] == "C1216")
    keys = ("item", "description", "unit", "currency", "unit_price", "cost", "lead_time_days")
    assert [chain[key] for key in keys] == [*["08B-1 chain per m"] * 2, "m", "GBP", "8.37", "4.80", 0]
    assert [price["unit"] for price in before].count("ea") == 294
    import_prices(export_prices("stock", form, lang), f"stock.{form}", author="editor")
    assert stored() == before


@pytest.mark.parametrize(
    "text",
    [
        "item|min qty|price // A1|1-9|100 // A1|10-29|95 // A1|30+|90",
        "item|Quantity|price // A1|1 - 9|100 // A1|10 to 29|95 // A1|>29|90",
        "型号|数量|单价 // A1|1~9台|100 // A1|10~29台|95 // A1|30台以上|90",
        "item|1-9|10-29|30+ // A1|100|95|90",
        "item|Price 1-9|Price 10-29|Price 30+ // A1|100|95|90",
        "item|Price|10+|30+ // A1|100|95|90",
        "item|Price (CNY)|| // |1-9|10-29|30+ // A1|100|95|90",
        "型号|单价(1-9台)|单价(10-29台)|单价(30台以上) // A1|100|95|90",
        "item|1-9 万元|10-29 万元|30+ 万元 // A1|0.01|0.0095|0.009",
        "Stock code|Description|1–9|10–29|≥30|Cost // W1|NMRV040 i=10|100|95|90|60",
    ],
)
def test_quantity_breaks(text):
    assert in_words(prices_in(table_of(text), "CNY")) == "100; 95 from 10; 90 from 30"


def test_breaks_under_a_merged_header_keep_its_scale():
    rows = [["item", "", "", ""], ["", "1-9", "10-29", "30+"], ["A1", 3, 2, ""]]
    content = workbook(rows, lambda _, sheet: sheet.merge_range("B1:D1", "Price (kEUR)"))
    assert in_words(prices_in(content)) == "3000; 2000 from 10"


@pytest.mark.parametrize(
    ("text", "cost"),
    [
        ("item|price (EUR)|cost // A1|100|60", 60),
        ("Prices in kEUR // item|price|cost price // A1|2|1.5", 1500),
        ("item|price (EUR)|cost incl. 20% VAT // A1|100|60", 50),
        ("item|price (EUR)|cost // A1|100|", None),
        ("Prices in EUR // item|price|cost (USD) // A1|100|60", None),
        ("item|price (万元)|cost // A1|2|1.5", None),
    ],
)
def test_a_cost_is_kept_without_tax_or_left_out_with_a_warning(text, cost):
    found = prices_in(table_of(text))
    assert found.prices[0].cost == cost
    assert found.prices[0].price_with_tax is None
    assert bool(found.notes) == (cost is None and not text.endswith("|"))


def test_a_unit_is_kept_unless_it_was_applied_to_the_price():
    text = "item|unit|price (EUR) // A|metre|2 // B|kit|2 // C|box|2 // D|100 pcs|2 // E|米|2"
    found = [(price.unit, price.amount) for price in prices_in(table_of(text)).prices]
    assert found == [("m", 2), ("kit", 2), ("box", 2), ("", Decimal("0.02")), ("m", 2)]


def test_one_description_may_have_two_stock_codes_but_not_two_prices():
    header = "Stock code|Description|Price (EUR)"
    assert in_words(prices_in(table_of(f"{header} // A|Motor|1 // B|Motor|2"))) == "1; 2"
    with pytest.raises(InputError, match="also priced in row 2"):
        prices_in(table_of(f"{header} // A|Motor|1 // A|Motor|2"))


def test_a_misspelt_header_does_not_lose_its_figures():
    with pytest.raises(InputError, match="Did you mean 'min_quantity'"):
        prices_in(table_of("item|price (EUR)|min_quantty // A1|2|5"))


@pytest.mark.parametrize("name", ["item", "Stock code"])
def test_an_item_is_named_once_for_its_breaks(name):
    text = f"{name}|qty|price|currency // A1|1-9|100|EUR // |10-49|90| // |50+|80| // A2|1-9|50|EUR"
    found = prices_in(table_of(text))
    assert in_words(found) == "100; 90 from 10; 80 from 50; 50"
    assert [price.item for price in found.prices] == ["A1", "A1", "A1", "A2"]


@pytest.mark.parametrize(
    "text",
    [
        "item|min qty|price (EUR) // A1|10|100 // |10|90",
        "item|min qty|price (EUR)|note // A1|1|100|per 100 // |500|90|",
    ],
)
def test_a_nameless_row_that_is_no_plain_further_break_is_refused(text):
    with pytest.raises(InputError, match=r"row 3.*is empty"):
        prices_in(table_of(text))


def test_a_nameless_row_is_refused_though_another_sheet_is_a_stock_list():
    stock_rows = [["Stock code", "Description", "Price (EUR)"], ["A", "Motor", 1], ["B", "Oil", 2]]
    stock = OutputSheet("stock", ["ACME 2027"], stock_rows)
    drives = OutputSheet("drives", ["Item", "Stock code", "Price (EUR)"], [["X1", "C", 1], ["", "D", 2]])
    with pytest.raises(InputError, match=r"row 3, Item.*is empty"):
        prices_in(write_xlsx([stock, drives]))


def test_a_stock_list_is_read_once(monkeypatch):
    reader = Mock(wraps=price_files.read_tables)
    monkeypatch.setattr(price_files, "read_tables", reader)
    assert in_words(prices_in(table_of("Stock code|Description|Price (EUR) // A|Motor|1"))) == "1"
    assert reader.call_count == 1


def test_any_column_can_be_mapped_to_a_break():
    content = table_of("item|price (EUR)|Bulk (EUR) // A1|100|90")
    tables = read_price_tables(content, "f", mapping={"Bulk (EUR)": "price_from_50"})
    assert in_words(read_prices(tables)) == "100; 90 from 50"


def test_descriptions_do_not_stand_in_for_names_under_an_unknown_header():
    with pytest.raises(InputError, match="no column headed 'item'"):
        prices_in(table_of("Ours|Description|Price (EUR) // A1|Worm|1 // A2|Helical|2"))


def test_breaks_follow_the_header_of_the_price_before_them():
    text = "item|Price (kEUR incl. 19% VAT)|10+|30+ // A1|3|2.5|2"
    assert (
        in_words(prices_in(table_of(text))) == "3000 with tax; 2500 from 10 with tax; 2000 from 30 with tax"
    )


@pytest.mark.parametrize("header", ["Stock code|Description", "No.|Description"])
def test_neither_a_title_nor_a_total_names_the_items_of_a_stock_list(header):
    text = f"ACME 2027 // {header}|Price (EUR) // 1|NMRV040|3 // 2|NMRV050|4 // Total||7"
    assert [price.item for price in prices_in(table_of(text)).prices] == ["NMRV040", "NMRV050"]


def test_a_fault_of_every_row_is_printed_once(cli, tmp_path):
    file = tmp_path / "list.csv"
    file.write_text("item,price\nA1,5\nA2,6\nA3,7\n")
    [line] = cli("price", "import", str(file)).err.splitlines()
    assert "currency: is not given" in line and "row 3; row 4" in line


@pytest.mark.parametrize("rows", ["X1|C|1 // X2|D|2 // |E|3", "|E|3 // |F|4"])
def test_a_stock_code_does_not_stand_in_for_an_empty_cell_in_the_column_of_items(rows):
    with pytest.raises(InputError, match=r"Item.*is empty"):
        prices_in(table_of(f"Item|Stock code|Price (EUR) // {rows}"))


def test_a_second_column_of_prices_is_asked_about_though_it_has_gaps():
    with pytest.raises(InputError, match="may hold prices too"):
        prices_in(table_of("item|price (EUR)|dealer price // A1|200|150 // A2|300|"))
