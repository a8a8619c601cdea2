"""Price lists as offices keep them."""

import pytest

from drivesel.errors import InputError
from drivesel.quoting.pricing.price_files import read_price_tables
from drivesel.quoting.pricing.price_table import read_prices
from tests.tabular.samples import text_file, workbook

_FORMS = {
    "item": "{}", "currency": "{}", "unit_price": "{}", "price_with_tax": "gross {}", "tax_rate": "tax {}",
    "valid_from": "from {}", "valid_to": "to {}", "lead_time_min_days": "days {}", "lead_time_days": "{}",
}  # fmt: skip


def read(text, currency="", name="f", delimiter=",", **options):
    """`text` has `|` between its cells and ` // ` between its rows."""
    if isinstance(text, str):
        text = text_file([row.split("|") for row in text.split(" // ")], delimiter)
    rows = read_prices(read_price_tables(text, name, currency, **options), currency).rows
    return "; ".join(
        " ".join(f.format(row[k]) for k, f in _FORMS.items() if row[k] is not None) for row in rows
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Model|Description|List price (RMB)|Lead time // A1|Variator|1,250|4-6 weeks",
            "A1 CNY 1250 days 28 42",
        ),
        (
            "型号|单价（元/台）|货期 // A1|1250|现货 // A2|面议|待定 // A3|POA|",
            "A1 CNY 1250 days 0 0; A2 CNY; A3 CNY",
        ),
        (
            "减速机价格表 // 单位：万元 // 型号|单价 // A1|1.25 // 配件（单位：元） // B1|50",
            "A1 CNY 12500; B1 CNY 50",
        ),
        (
            "序号|产品名称|规格型号|单位|单价（含税）|税率 // 1|减速机|A1|台|1130元|13",
            "A1 CNY gross 1130 tax 0.13",
        ),
        ("型号|价格（元）||税率 // |不含税|含税| // A1|100|113|13%", "A1 CNY 100 gross 113 tax 0.13"),
        (
            "型号|单价(元)|是否含税|税率 // A1|113|是|13% // A2|100|否|",
            "A1 CNY gross 113 tax 0.13; A2 CNY 100",
        ),
        ("型号|单价(元) // A1|1.25万 // A2|9800 // A3|¥50/100件", "A1 CNY 12500; A2 CNY 9800; A3 CNY 0.5"),
        ("型号|单价|备注 // A1|1.25|单位：万元 // A2|2.4|", "A1 CNY 12500; A2 CNY 24000"),
        ("Item|Model|Type|Power (kW)|Price EUR // 1|A1|Worm|0.75|10", "A1 EUR 10"),
        ("Type|Price EUR|Type|Price EUR // A1|1|B1|2 // A2|3||", "A1 EUR 1; A2 EUR 3; B1 EUR 2"),
        ("Artikel|Preis|PE|Währung // A1|12,50|100|EUR // A2|1.250,-|1|EUR", "A1 EUR 0.125; A2 EUR 1250"),
        ("item|price (EUR)|unit|pack size // A1|12.5|box|10 // A2|3|pc|10", "A1 EUR 1.25; A2 EUR 3"),
        ("item|price (EUR) // A1|12.5* // A2|4 // * per 100 pieces", "A1 EUR 0.125; A2 EUR 4"),
        ("item|price (EUR) // A1|100 // Washers (prices per 100) // B1|12.5", "A1 EUR 100; B1 EUR 0.125"),
        ("item|price (EUR)|note // A1|3|in boxes of 10 // A2|5|was 1000 EUR", "A1 EUR 3; A2 EUR 5"),
        ("item|price // A1|10 // Currency:|EUR // Valid until|2030-01-31", "A1 EUR 10 to 2030-01-31"),
        ("Prices in EUR unless stated // item|price // A1|5 // A2|7 CHF", "A1 EUR 5; A2 CHF 7"),
        ("Valid until|Price per 100 (CHF)|Model // |1,250.-|A1", "A1 CHF 12.5"),
        ("item|name|price // A1|x|2 // 1|All prices in kEUR", "A1 EUR 2000"),
        ("item|name|price // A1|x|2 // Prices in kEUR|ex works Hamburg", "A1 EUR 2000"),
        ("型号|单价|备注 // A1|2|现货 // A2|3|以上价格單位：萬元", "A1 CNY 20000; A2 CNY 30000"),
        ("item|price (EUR)|note // A1|3|Oil change per 2000 h // A2|5|2 per 10 units", "A1 EUR 3; A2 EUR 5"),
        ("item|price (EUR)|note // A1|3|price for 2 years of service", "A1 EUR 3"),
        ("型号|单价(元)|备注 // A1|3|每箱20个 // A2|5|每箱20个，按箱计价", "A1 CNY 3; A2 CNY 0.25"),
        (
            "item|price (EUR)|note // A1|3|effective length 2050 // A2|5|执行标准 GB/T 10085-2018",
            "A1 EUR 3; A2 EUR 5",
        ),
        ("item|price (USD)|UOM // A1|45|C // A2|12|DZ // A3|3|EA", "A1 USD 0.45; A2 USD 1; A3 USD 3"),
        ("型号|单价(元)|备注 // A1|200|百台价 // A2|300|同上 // A3|5元整|", "A1 CNY 2; A2 CNY 3; A3 CNY 5"),
        ("型号|数量|单价(元)|金额(元) // A1|2|1250|2500", "A1 CNY 1250"),
        ("型号|含税价(元)|不含税价(元) // A1|1130|1000", "A1 CNY 1000 gross 1130 tax 0.13"),
        ("Lead times in weeks // item|price (EUR)|lead time // A1|1|4", "A1 EUR 1 days 28 28"),
        ("item|price|currency // A1|1.250|JPY // A2|1.250|KWD", "A1 JPY 1250; A2 KWD 1.25"),
        ("item|price|currency // A1|1.250E+03|JPY", "A1 JPY 1250"),
        ("item|price|currency // A1|1,250E+03|JPY", "A1 JPY 1250"),
        ("item|price|currency // A1|1.250E+03|JPY // A2|1,500|JPY", "A1 JPY 1250; A2 JPY 1500"),
        ("item|price (EUR)|lead time (weeks) // A1|1|4-6", "A1 EUR 1 days 28 42"),
    ],
)
def test_ordinary_lists(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("remark", "expected"),
    [
        ("Unit: RMB 10,000", "20000"),
        ("以上价格以万元计", "20000"),
        ("Prices for 100 pcs", "0.02"),
        ("Prices incl. packing and 13% VAT", "gross 2 tax 0.13"),
        ("Prices include delivery but not VAT", "2"),
        ("报价不含运费，含13%增值税专用发票", "gross 2 tax 0.13"),
        ("Preisliste 2025, gültig ab 01.03.2025 bis 31.12.2030", "2 from 2025-03-01 to 2030-12-31"),
        ("Valid for 30 days (per 100)", "0.02"),
        ("Prices/100 pcs", "0.02"),
        ("Prices are for packs of 25", "0.08"),
        ("Preiseinheit 100", "0.02"),
        ("Price list in 1000s", "2000"),
        ("Replaces the price list valid until 2020-12-31", "2"),
        ("Date 2025-03-01 valid for 30 days", "2"),
        ("Valid through February 2032", "2 to 2032-02-29"),
        ("自2026年1月1日起执行", "2 from 2026-01-01"),
        ("Sterling Drives Ltd, VAT No. GB123456789", "2"),
        ("Minimum order 1000 EUR. Freight 50 USD per pallet", "2"),
        ("万达传动单元价格表，满1万元包邮", "2"),
        ("ISO 9001 certificate valid until 2020-01-01", "2"),
    ],
)
def test_a_title_or_a_footnote(remark, expected):
    for text in (f"{remark} // item|price // A1|2", f"item|price // A1|2 // {remark}"):
        assert read(text, "CNY") == f"A1 CNY {expected}"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Prices in USD // item|price // A1|2", "is 'USD' in the file, but EUR was asked for"),
        (
            "item|price|currency // A1|$1,250.00|EUR",
            r"'\$1,250.00' is not a plain amount in EUR.*correct this cell",
        ),
        ("Prices in tugriks // item|price // A1|2", "row 1: 'Prices in tugriks' may bear"),
        (
            "All prices are subject to a 5% surcharge // item|price // A1|2",
            "row 1: '5% surcharge' may bear",
        ),
        ("Valid until 01/03/2030 // item|price // A1|2", "may bear"),
        ("Accessory prices per 100 // item|price // A1|2", "not clear which rows 'per 100' in row 1"),
        ("item|price // A1|2 // Washers (per 100) // B1|2 // Options // C1|2", "not clear which rows"),
        ("Prices excl. VAT // item|price incl. 19% VAT // A1|2", "disagree"),
        ("含税 // item|price // A1|2", "tax_rate: is needed.*--tax-rate"),
        ("item|price per box // A1|2", "how many a pack holds"),
        ("item|price|pack size // A1|2|10", "for one piece or for the pack of 10"),
        ("item|price per kg // A1|2", "a drive is priced by the piece"),
        ("item|price|unit // A1|2|kEUR // A2|3|", "row 3.*no unit or scale"),
        ("item|price|note // A1|2|new // A2|3|kEUR", "row 2.*no unit or scale"),
        ("item|name|price // A1|O-ring per 100|2", "'O-ring per 100' may bear"),
        ("item|price (20 pcs/box) // A1|2", "for one piece or for the pack of 20"),
        ("item|qty|price|amount // A1|10|50|50", "'qty' may bear"),
        ("item|price|UOM // A1|80|M", "'M' may bear"),
        ("item|price // A1|2 // 以上价格均为开票价", "tax_rate: is needed"),
        ("item|price // A1|2 // 下浮20%", "row 3: '下浮20%' may bear"),
        ("Multiplier 0.65 applies // item|price // A1|2", "may bear"),
        *((f"item|price|note // A1|24|{note}", "may bear") for note in ("2台价", "10件单价", "两台合计")),
        ("item|price|discount // A1|100|10%", "'discount' may bear"),
        ("item|price // A1|1.250 // A2|980", "could be 1250 or 1.25"),
        ("item|price // A1|1,250", "could be 1250 or 1.25"),
        ("item|price // A1|1 250.000", "could be 1250000 or 1250"),
        ("item|price // A1|1,250 000 // A2|900000", "not an amount"),
        ("item|price // A1|1.2k // A2|2.4", "'2.4' has no scale"),
        *(
            (f"item|price // A1|{cell}", "not an amount")
            for cell in ("(12)", "1200-1500", "1250起", "from €5")
        ),
    ],
)
def test_what_cannot_be_applied_is_named(text, said):
    with pytest.raises(InputError, match=said):
        read(text, "EUR")


def test_one_rows_note_gives_no_currency_to_the_others():
    with pytest.raises(InputError, match="row 2, currency: is not given"):
        read("item|price|note // A1|1| // A2|2|USD")


def test_whole_prices_beside_it_settle_a_thousands_point():
    assert read("item|price // A1|1.250 € // A2|980 €", delimiter="\t") == "A1 EUR 1250; A2 EUR 980"


@pytest.mark.parametrize(
    ("header", "expected"),
    [("Tarif（万元）", "A1 CNY 20000"), ("Tarif (元, 含13%税)", "A1 CNY gross 2 tax 0.13")],
)
def test_a_mapping_keeps_what_the_header_says(header, expected):
    assert read(f"item|{header} // A1|2", mapping={header: "unit_price"}) == expected


@pytest.mark.parametrize("header", ["Old price", "Total price"])
def test_another_kind_of_price_is_not_suggested(header):
    [table] = read_price_tables(text_file([["item", header], ["A1", 2]]), "f", strict=False)
    assert table.unknown[0].suggestions == ()


def test_overruling_some_words_keeps_the_rest_of_their_row():
    text = "单位：万元，以上价格打九折 // item|price // A1|2"
    [table] = read_price_tables(text_file([row.split("|") for row in text.split(" // ")]), "f", strict=False)
    assert read(text, mapping=dict.fromkeys(table.doubts, "ignore")) == "A1 CNY 20000"


@pytest.mark.parametrize(
    "finish",
    [
        lambda _, sheet: sheet.write_comment("B1", "单位：万元"),
        lambda _, sheet: sheet.insert_textbox("D1", "单位：万元"),
        lambda _, sheet: sheet.set_footer("&L单位：万元&RPage &P"),
        lambda book, _: book.add_worksheet().write_column(0, 0, ["单位：万元", "Samples are sent per box"]),
    ],
)
def test_words_outside_the_cells(finish):
    assert read(workbook([["item", "price"], ["A1", 2]], finish)) == "A1 CNY 20000"


def test_a_file_name_counts_where_nothing_else_speaks():
    assert read("item|price // A1|2", name="价格表（万元）.csv") == "A1 CNY 20000"
    assert read("item|price (元) // A1|2", name="价格表（万元）.csv") == "A1 CNY 2"


def test_a_scale_on_one_sheet_is_not_guessed_for_another():
    def second_sheet(book, _):
        sheet = book.add_worksheet("more")
        sheet.write_column(0, 0, ["item", "B1"])
        sheet.write_column(0, 1, ["price", 2])

    with pytest.raises(InputError, match=r"sheet more.*not clear which rows '万元'"):
        read(workbook([["单位：万元"], ["item", "price"], ["A1", 2]], second_sheet), "CNY")
