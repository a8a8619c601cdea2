import csv
from datetime import date
from decimal import Decimal

import pytest

from drivesel.errors import InputError, NotFoundError
from drivesel.quoting.pricing.price_book import PriceBook
from drivesel.quoting.pricing.price_lists import (
    import_prices,
    list_prices,
    price_lists,
    remove_price_list,
)
from drivesel.quoting.pricing.price_sheets import export_prices, price_template
from tests.quoting.samples import load_prices

LIST = """item,kind,applies_to,currency,unit_price,min_quantity,valid_from,valid_to,lead time
GMWB-1,drive,,CNY,1000.10,,2030-01-01,2030-12-31,2 weeks
GMWB-1,drive,,CNY,900,5,2030-01-01,2030-12-31,30
GMWB-2,drive,,EUR,300,,,,
GMWB-3,drive,,CNY,,,,,
brake,option,,CNY,50,,,,
brake,option,GMWB-1,CNY,70,,,,
brake,option,gmwb,CNY,60,,,,
shim,accessory,,CNY,0.123456,,,,
"""


def book(day=date(2030, 6, 1), currency="CNY", **options):
    return PriceBook(currency, day=day, **options)


def test_breaks_dates_options_and_exact_digits(database_url):
    done = load_prices(LIST)
    assert (done.prices, done.currencies) == (7, ["CNY", "EUR"])
    four, five = (book().price("gmwb–1", Decimal(n)) for n in (4, 5))
    assert (four.unit_price, four.lead_time_days) == (Decimal("1000.10"), 14)
    assert (five.unit_price, five.lead_time_days) == (900, 30)
    assert book(date(2030, 12, 31)).price("GMWB-1").status == "priced"
    assert book().price("shim").unit_price == Decimal("0.123456")
    fitted = (["GMWB-1", "gmwb"], ["GMWB-2", "gmwb"], ["other"])
    assert [book().price("brake", fitted_to=names).unit_price for names in fitted] == [70, 60, 50]
    for item, day, status, why in [
        ("GMWB-1", date(2031, 1, 1), "expired", "expired on 2030-12-31"),
        ("GMWB-1", date(2029, 1, 1), "missing", "only from 2030-01-01"),
        ("GMWB-2", date(2030, 1, 1), "missing", "in EUR, not in CNY"),
        ("GMWB-3", date(2030, 1, 1), "missing", "no price list"),
    ]:
        price = book(day).price(item)
        assert (price.status, price.unit_price) == (status, None)
        assert why in price.reason.en


def test_lists_replace_win_and_go(database_url):
    load_prices("item,price\nGMWB-1,10\nGMWB-2,20", "a", currency="CNY")
    load_prices("item,price\nGMWB-1,11", "b", currency="CNY")
    load_prices("item,price,sample\nGMWB-1,99,yes\nGMWB-3,30,", "c", currency="CNY")
    assert [book().price(f"GMWB-{n}").unit_price for n in (1, 2, 3)] == [11, 20, 30]
    assert book().price("GMWB-3").sample
    assert book(price_list="A").price("GMWB-1").unit_price == 10
    assert load_prices("item,price\nGMWB-1,12", "a", currency="CNY", dry_run=True).replaced == 2
    assert list_prices("gmwb-2").total == 1
    load_prices("item,price\nGMWB-1,12", "a", currency="CNY")
    remove_price_list("c", author="editor")
    assert [(p["price_list"], p["unit_price"]) for p in list_prices().items] == [
        ("b", "11.00"),
        ("a", "12.00"),
    ]
    assert [(row["name"], row["author"]) for row in price_lists()] == [("b", "editor"), ("a", "editor")]
    with pytest.raises(NotFoundError):
        book(price_list="c")


def test_a_sample_price_never_covers_for_an_expired_one():
    load_prices("item,price,valid_to\nGMWB-1,10,2020-01-01", "real", currency="CNY")
    load_prices("item,price\nGMWB-1,99", "sample", currency="CNY", sample=True)
    assert book().price("GMWB-1").status == "expired"


def test_tax_basis_is_converted_never_mixed():
    import_prices("型号,含税单价（元）,税率\nGMWB-1,1000,13%".encode("gbk"), "含税.csv", author="editor")
    load_prices("item,price (CNY)\nGMWB-2,99.99")
    assert book().price("GMWB-1").unit_price == Decimal("884.96")
    assert book(included_tax=Decimal("0.13")).price("GMWB-1").unit_price == 1000
    assert book(included_tax=Decimal("0.09")).price("GMWB-1").unit_price == Decimal("964.60")
    assert book(included_tax=Decimal("0.13")).price("GMWB-2").unit_price == Decimal("112.99")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("item,price\nA,1", "row 2, currency: is not given"),
        ("item,price (EUR),currency\nA,1,CNY", "'EUR' and 'CNY' disagree"),
        ("item,price,currency\nA,$1,CNY", "not a plain amount in CNY"),
        ("item,price,currency\nA,0,CNY", "is zero"),
        ("item,price,currency\nA,-1,CNY", "row 2, price"),
        ("item,price,currency\nA,1,CNY\na,2,CNY", "row 3.*also priced in row 2"),
        ("item,price_with_tax,currency\nA,1,CNY", "tax_rate: is needed"),
        ("item,price,price_with_tax,tax_rate,currency\nA,100,120,13%,CNY", "not 100 plus tax"),
        ("item,price,currency,valid_from,valid_to\nA,1,CNY,2030-02-01,2030-01-01", "before valid_from"),
        ("item,currency\nA,CNY", "no column headed 'Unit price'"),
        ("item,price,currency\nA,,CNY", "holds no prices"),
    ],
)
def test_a_faulty_list_is_refused(text, complaint):
    with pytest.raises(InputError, match=complaint):
        load_prices(text)


def test_a_mistyped_designation_is_pointed_out():
    [note] = load_prices("item,price\nGMWB-1,10\nGMWB-77,20", currency="CNY").notes
    assert "GMWB-77" in note.message.en
    assert "GMWB-1," not in note.message.en


def test_export_and_template_import_again():
    load_prices(LIST + "tiny,accessory,,KWD,1.250,,,,\n", sample=True)
    before = list_prices().items
    for form, lang in (("xlsx", "zh"), ("csv", "en")):
        import_prices(export_prices("list", form, lang), f"list.{form}", author="editor")
        assert list_prices().items == before
    load_prices("item,kind,price\nshim,accessory,1.1250", "fine", currency="EUR")
    import_prices(export_prices("fine", "csv"), "fine.csv", author="editor")
    assert list_prices(name="fine").items[0]["unit_price"] == "1.125"
    filled = price_template("csv").decode().replace("variator,,,,", "variator,,,CNY,5", 1)
    assert load_prices(filled, "filled").prices == 1


def test_an_export_keeps_a_price_on_request_and_a_range_of_lead_times():
    load_prices("item,price,lead time\nGMWB-1,POA,\nGMWB-2,100,4-6 weeks", currency="CNY")
    before = list_prices().items
    exported = export_prices("list", "csv")
    assert b"per" not in exported
    import_prices(exported, "list.csv", author="editor")
    assert list_prices().items == before


def test_an_export_says_that_its_prices_are_for_one_if_any_description_speaks_of_a_lot():
    rows = "W1,Washer: price per 100 excl. VAT,12\nK1,Key,3"
    load_prices(f"item,name,price (EUR)\n{rows}")
    exported = csv.DictReader(export_prices("list", "csv").decode("utf-8-sig").splitlines())
    assert {row["item"]: (row["unit_price"], row["per"]) for row in exported} == {
        "W1": ("0.12", "1"),
        "K1": ("3.00", "1"),
    }
