"""What a few words say of the currency, scale and tax of prices, and what they only seem to say."""

import pytest

from drivesel.tabular.phrases.currency import has_an_amount
from drivesel.tabular.phrases.money import only_money, read_money


def stated(words):
    """The statements in words, such as "EUR ×1000". A doubt has its readings in brackets."""

    def in_words(statement):
        if statement.topic == "unclear":
            return "[" + " or ".join(in_words(reading[0]) for reading in statement.readings) + "]"
        if statement.topic == "currency":
            return "/".join(statement.value)
        if statement.topic == "taxed":
            return "with tax" if statement.value else "without tax"
        return {"scale": "×", "per": "per ", "tax_rate": "at "}[statement.topic] + f"{statement.value:f}"

    return " ".join(map(in_words, read_money(words).statements))


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("Unit: 10^4 EUR", "EUR ×10000"),
        ("Price (10^3)", "×1000"),
        ("Prices in 1000 EUR", "EUR ×1000"),
        ("Prices in 1000", "×1000"),
        ("Unit: EUR 1000", "EUR ×1000"),
        ("Prices EUR 000", "EUR ×1000"),
        ("Sales EUR000", "EUR ×1000"),
        ("Sales EUR '000", "EUR ×1000"),
        ("Prices 000 EUR", "EUR ×1000"),
        ("Prices 000s", "×1000"),
        ("Price (000)", "×1000"),
        ("Prices in thousands", "×1000"),
        ("Unit: 10 million EUR", "EUR ×10000000"),
        ("Price (100)", "[per 100 or ×100]"),
        ("Prices in thousand tugriks", "[×1000]"),
        ("Prices shown thousands", "[×1000]"),
        ("单价 元", "CNY ×1"),
        ("Prices in sterling", "GBP"),
        ("Sterling prices", "GBP"),
        ("Price list TL", "TRY"),
        ("TL", "TRY"),
    ],
)
def test_a_currency_or_scale_is_read(words, expected):
    assert stated(words) == expected


@pytest.mark.parametrize(
    "words",
    [
        "Freight 50 EUR",
        "Freight EUR 50",
        "Freight EUR 1000",
        "Sales: 10 million EUR",
        "1000 EUR",
        "Serial 000 EUR",
        "Serial EUR 000",
        "Prices 000",
        "Made in Europe",
        "Sold by the thousand",
        "Thousand Oaks",
        "Prices near thousand oaks",
        "Prices in 万达",
        "元件",
        "传动单元",
        "Sterling Drives",
        "Sold by Sterling",
        "ALL",
        "Pulleys TL",
    ],
)
def test_an_amount_a_name_or_a_number_is_no_currency_or_scale(words):
    assert stated(words) == ""


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("VAT included", "with tax"),
        ("VAT not included", "without tax"),
        ("VAT at 20% extra", "without tax at 0.2"),
        ("19% VAT included", "with tax at 0.19"),
        ("incl. VAT at 20%", "with tax at 0.2"),
        ("税前", "without tax"),
        ("including delivery VAT extra", "without tax"),
        ("excl. VAT paid monthly", "without tax"),
        ("including oil but not VAT", "without tax"),
        ("incl. 5% oil and 19% VAT", "with tax at 0.19"),
        ("excl. VAT or sales tax", "without tax [with tax]"),
        ("VAT no", "without tax"),
        ("VAT No. 12", ""),
        ("VAT", "[with tax]"),
        ("TTC", "with tax"),
        ("Prix HT", "without tax"),
        ("Series HT", ""),
        ("Gross prices", "with tax"),
    ],
)
def test_the_tax_basis_is_given_by_the_nearest_word(words, expected):
    assert stated(words) == expected


@pytest.mark.parametrize("words", ["Prix TTC", "Gross prices", "Prices incl. 19% VAT"])
def test_a_tax_phrase_leaves_no_words_unread(words):
    assert read_money(words).rest.split() in (["Prix"], ["prices"], ["Prices"])


def test_words_count_as_only_money_if_all_of_them_are_understood():
    assert [statement.topic for statement in only_money("EUR/100")] == ["per", "currency"]
    assert only_money("EUR gasket") == only_money("EUR VAT") == []


def test_an_amount_has_a_figure_that_is_no_year():
    assert [has_an_amount(words) for words in ("50 EUR", "$5", "EUR 2026")] == [True, True, False]
