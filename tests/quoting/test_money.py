from datetime import date
from decimal import ROUND_HALF_UP, Decimal, localcontext
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from drivesel.errors import InputError
from drivesel.quoting.capitals import financial_capitals
from drivesel.quoting.fields import read_date, read_days
from drivesel.quoting.lead_times import read_lead_time
from drivesel.quoting.money import (
    exact_text,
    mark_shown_by,
    minor_digits,
    money_text,
    percent_text,
    read_amount,
    read_currency,
    read_discount,
    read_percentage,
    read_tax_rate,
    scaled,
)
from drivesel.quoting.quotes.totals import add_up, line_amount

D = Decimal


@pytest.mark.parametrize(
    ("amount", "words"),
    [
        # The examples in the People's Bank of China's 正确填写票据和结算凭证的基本规定.
        ("1409.50", "壹仟肆佰零玖元伍角"),
        ("6007.14", "陆仟零柒元壹角肆分"),
        ("1680.32", "壹仟陆佰捌拾元叁角贰分"),
        ("107000.53", "壹拾万零柒仟元伍角叁分"),
        ("16409.02", "壹万陆仟肆佰零玖元零贰分"),
        ("325.04", "叁佰贰拾伍元零肆分"),
        # From its rules.
        ("0", "零元整"),
        ("0.05", "伍分"),
        ("10", "壹拾元整"),
        ("1010", "壹仟零壹拾元整"),
        ("1100", "壹仟壹佰元整"),
        ("100001000", "壹亿零壹仟元整"),
        ("120000000", "壹亿贰仟万元整"),
        ("1000000000001", "壹万亿零壹元整"),
    ],
)
def test_financial_capitals(amount, words):
    assert financial_capitals(D(amount)) == "人民币" + words


@given(st.lists(st.sampled_from("0001279"), min_size=1, max_size=14))
def test_capitals_read_back_as_the_amount(digits):
    cents = int("".join(digits))
    words = financial_capitals(D(cents) / 100)
    total = section = digit = 0
    for char in words.removeprefix("人民币").removesuffix("整"):
        if char in "零壹贰叁肆伍陆柒捌玖":
            digit = "零壹贰叁肆伍陆柒捌玖".index(char)
        elif char in "拾佰仟":
            section, digit = section + digit * 10 ** ("拾佰仟".index(char) + 1), 0
        else:
            size = {"亿": 10**10, "万": 10**6, "元": 100, "角": 10, "分": 1}[char]
            total, section, digit = total + (section + digit) * size, 0, 0
    assert total == cents
    assert "零零" not in words


def test_minor_units_follow_iso_4217():
    assert [minor_digits(code) for code in ("JPY", "CNY", "KWD", "IQD")] == [0, 2, 3, 3]


@pytest.mark.parametrize("typed", ["XYZ", "XAU", "¥", "$", 3])
def test_unknown_or_shared_currency_is_refused(typed):
    with pytest.raises(InputError):
        read_currency(typed)


@pytest.mark.parametrize(
    "typed", ["1450.5", "1,450.50", "¥1,450.50", "1450.50 元", "RMB 1450,5", 1450.5, D("1450.50")]
)
def test_amounts_as_people_type_them(typed):
    assert read_amount(typed, "CNY") == D("1450.5")


@pytest.mark.parametrize(
    "typed", ["1,450", "$5", "5 EUR", "-1", "1e30", "NaN", D("NaN"), True, "1.5万", "0.0000001", []]
)
def test_doubtful_amounts_are_refused(typed):
    with pytest.raises(InputError):
        read_amount(typed, "CNY")


@pytest.mark.parametrize("typed", [0.95, 4, "101%", "-1%", "9.5折"])
def test_a_discount_must_be_a_percentage(typed):
    with pytest.raises(InputError):
        read_percentage(typed)


def test_ambiguous_date_is_refused():
    assert read_date("31/03/2027") == date(2027, 3, 31)
    with pytest.raises(InputError, match="2027-01-02 or 2027-02-01"):
        read_date("01/02/2027")


@pytest.mark.parametrize(
    ("quantity", "price", "discount", "currency", "amount"),
    [
        ("1", "1.005", "0", "EUR", "1.01"),
        ("3", "1234.55", "0.04", "CNY", "3555.50"),  # 3555.504
        ("1", "1250", "0.03", "JPY", "1213"),  # 1212.5
        ("2.5", "0.333", "0", "KWD", "0.833"),  # 0.8325
    ],
)
def test_a_line_rounds_half_up(quantity, price, discount, currency, amount):
    assert str(line_amount(D(quantity), D(price), D(discount), minor_digits(currency))) == amount


def test_tax_rounds_once_or_by_line():
    lines = [D("0.50")] * 3  # 0.065 each
    assert add_up(lines, 2, D("0.13")).tax == D("0.20")
    assert add_up(lines, 2, D("0.13"), tax_by_line=True).tax == D("0.21")


def test_prices_that_include_tax():
    totals = add_up([D("1130"), D("100")], 2, D("0.13"), tax_included=True, discount_amount=D(30))
    assert (totals.total, totals.tax, totals.net) == (D("1200"), D("138.05"), D("1061.95"))
    assert totals.line_nets == (D("1000.00"), D("88.50"))


def test_discount_cannot_exceed_the_lines():
    with pytest.raises(InputError, match="discount_amount"):
        add_up([D(10)], 2, D(0), discount_amount=D(11))


@given(st.lists(st.integers(0, 10**20), min_size=1, max_size=8), st.integers(0, 1000), st.integers(0, 300))
def test_totals_agree_with_decimal_arithmetic(cents, off, rate):
    with localcontext(prec=60):
        lines, cent = [D(c) / 100 for c in cents], D("0.01")
        net = sum(lines) - (sum(lines) * off / 1000).quantize(cent, ROUND_HALF_UP)
        tax = (net * rate / 1000).quantize(cent, ROUND_HALF_UP)
    totals = add_up(lines, 2, D(rate) / 1000, discount=D(off) / 1000)
    assert (totals.net, totals.tax, totals.total) == (net, tax, net + tax)


@pytest.mark.parametrize(
    ("typed", "off"),
    [
        ("九五折", "0.05"),
        ("9.5 折", "0.05"),
        ("95折", "0.05"),
        ("80折", "0.2"),
        ("８折", "0.2"),
        ("10折", "0"),
        ("十折", "0"),
        ("打八折", "0.2"),
        ("100%", "1"),
        (0, "0"),
        ("1.2345%", "0.012345"),
        ("九点八五折", "0.015"),
        ("4%", "0.04"),
    ],
)
def test_a_discount_in_tenths_paid(typed, off):
    assert read_discount(typed) == D(off)


@pytest.mark.parametrize("typed", ["0.95折", "100折", "折", "-5折", "12.5折", 95, "0.95", 1])
def test_a_doubtful_discount_is_refused(typed):
    with pytest.raises(InputError):
        read_discount(typed)


@pytest.mark.parametrize(
    ("typed", "rate"),
    [(13, "0.13"), ("1", "0.01"), ("0.06", "0.06"), ("0.5%", "0.005"), (0, "0"), ("7,7", "0.077")],
)
def test_a_tax_rate_may_be_bare(typed, rate):
    assert read_tax_rate(typed) == D(rate)


@pytest.mark.parametrize(
    ("typed", "days"),
    [
        ("4 to 6 wks", (28, 42)),
        ("4~6周", (28, 42)),
        ("10 days - 3 weeks", (10, 21)),
        ("approx. 2 months", (60, 60)),
        ("三四周", (21, 28)),
        ("二十五天以内", (25, 25)),
        ("十五天", (15, 15)),
        ("三十天", (30, 30)),
        ("two weeks", (14, 14)),
        ("3 working days", (5, 5)),
        ("Ex stock", (0, 0)),
    ],
)
def test_lead_times(typed, days):
    assert read_lead_time(typed) == days


@pytest.mark.parametrize("typed", ["soon", "6-4 weeks", "-3", "2027-03-01", "4 years", True, "9999"])
def test_a_doubtful_lead_time_is_refused(typed):
    with pytest.raises(InputError):
        read_lead_time(typed)


@pytest.mark.parametrize(
    ("typed", "currency", "mark", "amount"),
    [
        ("1.250", "EUR", ",", "1250"),
        ("1,250", "EUR", ".", "1250"),
        ("1,250", "EUR", ",", "1.25"),
        ("1.250", "JPY", None, "1250"),
        ("1,250", "JPY", None, "1250"),
        ("1.250", "KWD", None, "1.25"),
        ("12.5", "EUR", ",", "12.5"),
        ("dem 1200.00", "DEM", None, "1200"),
        ("0", "EUR", None, "0"),
        ("0.000001", "EUR", None, "0.000001"),
        (0.1 + 0.2, "EUR", None, "0.3"),
        (D("123456789012.123456"), "EUR", None, "123456789012.123456"),
    ],
)
def test_an_amount_is_settled_by_its_column_or_its_currency(typed, currency, mark, amount):
    assert f"{read_amount(typed, currency, mark):f}" == amount


@pytest.mark.parametrize(("typed", "currency"), [("1.250", "EUR"), ("1,250", "EUR"), ("1,250", "KWD")])
def test_an_amount_that_nothing_settles_names_both_readings(typed, currency):
    with pytest.raises(InputError, match=r"could mean 1250 or 1\.25;"):
        read_amount(typed, currency)


@pytest.mark.parametrize(
    ("column", "mark"),
    [
        (["1.250", "9,50"], ","),
        (["1,250.50"], "."),
        (["1,250,000"], "."),
        (["1.250.000"], ","),
        (["1.250", 9.5], None),
        (["1,5", "2.5"], None),
    ],
)
def test_a_column_shows_its_decimal_mark(column, mark):
    assert mark_shown_by(column) == mark


@given(st.decimals(0, 2000, places=3), st.sampled_from(["JPY", "EUR", "KWD"]))
def test_a_written_amount_reads_back(amount, currency):
    assert read_amount(exact_text(amount), currency) == amount


def test_currencies_by_name_and_once_withdrawn():
    assert [read_currency(typed, "DEM") for typed in (" rmb", "€", "dem")] == ["CNY", "EUR", "DEM"]
    assert minor_digits("DEM") == 2
    with pytest.raises(InputError):
        read_amount(10**12, "EUR")


def test_figures_as_they_are_printed_and_converted():
    assert [money_text(D("1200.5"), 2), money_text(D("1200.125"), 2, True)] == ["1200.50", "1,200.125"]
    assert [percent_text(D(share)) for share in ("0.1", "0.025", "0")] == ["10%", "2.5%", "0%"]
    # 112.9887 and 0.139442
    assert [scaled(D(price), Fraction(113, 100), 2) for price in ("99.99", "0.1234")] == [
        D("112.99"),
        D("0.1394"),
    ]


def test_an_overall_discount_is_shared_by_the_largest_remainder():
    # 20 less 1 is shared as 1.9, 4.75 and 12.35, which is 2, 5 and 12. Half of each rounds to 1, 3 and 6.
    totals = add_up([D(2), D(5), D(13)], 0, D("0.5"), tax_by_line=True, discount_amount=D(1))
    assert (totals.subtotal, totals.discount, totals.tax, totals.line_nets) == (20, 1, 10, (2, 5, 13))
    # 39.2 and 0.8 in tax: the odd unit goes to the second line.
    assert add_up([D(196), D(4)], 0, D("0.25"), tax_included=True).line_nets == (157, 3)


def test_a_period_is_whole_days_or_weeks():
    assert (read_days("4 weeks"), read_days(30)) == (28, 30)
    for typed in ("1.5", "-1", "4 kg"):
        with pytest.raises(InputError):
            read_days(typed)
