"""Of several prices that could hold, the right one does, and setting one changes no other."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from drivesel.errors import InputError
from drivesel.quoting.pricing.price_book import PriceBook, usual_currency
from drivesel.quoting.pricing.price_lists import list_prices, price_lists
from drivesel.quoting.pricing.single_prices import edit_price, set_price
from tests.quoting.samples import draft, load_prices

BY = {"author": "editor"}
VARIATOR = "P0R(卧)-6 JB/T 6952-93"
LATER = date.today() + timedelta(10)


def load(*rows, name="list", **options):
    load_prices("\n".join(rows), name, currency="CNY", **options)


def price(item, quantity=1, **options):
    return PriceBook("CNY", **options).price(item, Decimal(quantity))


def stored(*keys):
    return [tuple(row[key] for key in keys) for row in list_prices().items]


def test_the_price_that_began_last_holds_whenever_it_was_set():
    last = LATER + timedelta(10)
    for amount, first_day in ((120, last), (110, LATER), (100, None)):
        set_price({"item": "GMWB-1", "currency": "CNY", "unit_price": amount, "valid_from": first_day}, **BY)
    assert [price("GMWB-1", day=day).unit_price for day in (date.today(), LATER, last)] == [100, 110, 120]
    assert stored("price_list") == [("own prices",)] * 3
    assert [(source["prices"], source["sample"]) for source in price_lists()] == [(3, False)]


@pytest.mark.parametrize(
    ("item", "better", "worse"),
    [("GMWB-1", "GMWB-1", "GMWB 1"), (VARIATOR, "P0R(卧)-6 JB/T6952-93", "P0R(卧)-6")],
)
def test_the_name_that_is_nearest_the_designation_wins(item, better, worse):
    load("item,price", f"{better},100", f"{worse},80")
    assert price(item).unit_price == 100
    set_price({"item": better, "unit_price": 105}, **BY)
    assert price(item).unit_price == 105


def test_chain_by_the_metre_reaches_a_break_by_its_metres():
    load("item,unit,min_quantity,price", "CHAIN 08A-1,m,1,10", "CHAIN 08A-1,m,10,8")
    # 106 links are cut as 1.35 m. Seven such chains are 9.45 m, and eight are 10.8 m.
    assert price("CHAIN 08A-1x106", 7).unit_price == Decimal("1.35") * 10
    assert price("CHAIN 08A-1x106", 8).unit_price == Decimal("1.35") * 8


def test_a_cut_chain_that_is_priced_by_the_piece_is_not_multiplied_by_its_length():
    load("item,price", "CHAIN 08A-1x106,20")
    assert price("CHAIN 08A-1x106").unit_price == 20


def test_a_list_that_gives_both_amounts_has_each_taken_as_printed():
    load("item,price,price_with_tax,tax_rate", "GMWB-1,885,1000,13%")
    # 885 × 1.13 would be 1000.05.
    assert price("GMWB-1", included_tax=Decimal("0.13")).unit_price == 1000
    assert price("GMWB-1").unit_price == 885


def test_an_item_with_no_price_gives_the_day_or_quantity_that_came_nearest():
    load(
        "item,price,min_quantity,valid_from,valid_to",
        "GMWB-1,100,1,,2019-12-31",
        "GMWB-1,110,1,2020-01-01,2020-12-31",
        "GMWB-2,200,5,,",
        "GMWB-2,190,20,,",
    )
    assert price("GMWB-1").valid_to == date(2020, 12, 31)
    assert "from a quantity of 5" in price("GMWB-2").reason.en


def test_a_list_may_leave_out_the_series_before_a_designation(office):
    load("item,price", "WG75 i=30,500")
    assert price("ours WG75 i=30").unit_price == 500


def test_an_accessory_that_is_called_like_a_model_does_not_price_that_unit(office):
    load("item,kind,price", "HG47 1.5kW i=32.4,accessory,9", name="spares")
    assert price("geared HG47 1.5kW i=32.4").unit_price == 500
    assert price("hg47 1.5kw i=32.4").unit_price == 9


def test_a_description_in_one_language_serves_for_both():
    load("item,kind,description,price", "Oil,accessory,Gear oil,10")
    assert price("Oil").description.zh == "Gear oil"


def test_no_currency_is_guessed_among_several():
    load_prices("item,currency,price\nGMWB-1,CNY,100\nGMWB-1,EUR,12")
    with pytest.raises(InputError, match="CNY, EUR"):
        usual_currency(None)


def test_an_items_name_wins_over_another_items_stock_code():
    load("item,stock_code,kind,price", "K5,S1,accessory,10", "Oil,K5,accessory,99")
    assert draft({"designation": "K5"}).totals.net == 10


def test_a_stock_code_is_priced_under_its_items_name_or_its_parts():
    load("item,stock_code,kind,price", "Oil,K5,accessory,99")
    book = PriceBook("CNY")
    assert book.price_of_code("K5").item == "Oil"
    assert book.price_of_code("K5", part="Lubricant").item == "Lubricant"
    assert book.price_of_code("K5", part="Lubricant").unit_price == 99


def test_a_price_is_set_in_the_newest_list_that_has_the_item():
    load("item,price", "GMWB-1,100", name="old")
    load("item,price", "GMWB-1,110", name="new")
    set_price({"item": "GMWB-1", "unit_price": 120}, **BY)
    assert stored("price_list", "unit_price") == [("old", "100.00"), ("new", "120.00")]


def test_setting_a_price_leaves_those_for_other_quantities_and_drives():
    load(
        "item,kind,applies_to,min_quantity,price",
        "brake,option,,1,50",
        "brake,option,,5,45",
        "brake,option,GMWB-1,1,70",
    )
    set_price({"item": "brake", "unit_price": 55}, **BY)
    assert sorted(stored("unit_price")) == [("45.00",), ("55.00",), ("70.00",)]
    assert price_lists()[0]["prices"] == 3


def test_a_price_from_a_later_day_replaces_the_one_for_that_day_and_keeps_its_end():
    coming = {"item": "GMWB-1", "currency": "CNY", "valid_from": LATER}
    set_price(coming | {"unit_price": 110, "valid_to": "2099-12-31"}, **BY)
    set_price({"item": "GMWB-1", "unit_price": 100}, **BY)
    set_price(coming | {"unit_price": 120}, **BY)
    assert sorted(stored("unit_price", "valid_to")) == [("100.00", None), ("120.00", "2099-12-31")]


def test_a_new_break_is_for_the_same_goods():
    load("item,stock_code,kind,unit,price", "Hose,H1,accessory,m,10")
    added = set_price({"item": "hose", "unit_price": 9, "min_quantity": 50}, **BY)
    assert [added[key] for key in ("item", "stock_code", "kind", "unit")] == ["Hose", "H1", "accessory", "m"]


def test_stock_items_of_one_name_are_told_apart_by_their_codes():
    load("item,stock_code,kind,price", "Oil,A,accessory,10", "Oil,B,accessory,20")
    with pytest.raises(InputError, match="several stock items"):
        set_price({"item": "Oil", "unit_price": 11}, **BY)
    set_price({"item": "Oil", "stock_code": "A", "unit_price": 11}, **BY)
    assert sorted(stored("stock_code", "unit_price")) == [("A", "11.00"), ("B", "20.00")]


def test_a_name_that_is_only_like_a_stored_one_is_another_item():
    load("item,kind,price", "CD-1,accessory,30")
    set_price({"item": "CD1", "kind": "accessory", "unit_price": 40}, **BY)
    assert sorted(stored("item", "unit_price")) == [("CD-1", "30.00"), ("CD1", "40.00")]


def test_an_edited_sample_price_becomes_a_real_one_in_the_offices_own_list():
    load("item,price", "GMWB-2,200", name="real")
    load("item,price", "GMWB-1,99", name="sample", sample=True)
    edit_price(list_prices("GMWB-1").items[0]["id"], {"unit_price": 100}, **BY)
    edited = price("GMWB-1")
    assert (edited.unit_price, edited.price_list, edited.sample) == (100, "own prices", False)


def test_an_edit_keeps_the_amounts_that_it_does_not_restate():
    keys = {"item": "GMWB-1", "currency": "CNY", "unit_price": 885, "price_with_tax": 1000, "tax_rate": 13}
    first = set_price(keys, **BY)
    edited = edit_price(first["id"], {"unit_price": "885", "lead_time_days": 5}, **BY)
    assert (edited["unit_price"], edited["price_with_tax"]) == ("885.00", "1000.00")


def test_of_two_stock_items_of_one_name_the_newer_price_holds():
    load("item,stock_code,kind,price", "Oil,A,accessory,10", name="old")
    load("item,stock_code,kind,price", "Oil,B,accessory,12", name="new")
    assert (price("Oil").stock_code, price("Oil").unit_price) == ("B", 12)


def test_an_item_does_not_take_the_break_of_one_with_a_like_name():
    load("item,kind,min_quantity,price", "AB-1,accessory,1,10", "AB_1,accessory,5,2")
    assert price("AB-1", 5).unit_price == 10


def test_a_units_price_may_be_set_by_another_of_its_names(office):
    load("item,price", "geared HG47 1.5kW i=32.4,600")
    changed = set_price({"item": "HG47 1.5kW i=32.4", "unit_price": 650}, **BY)
    assert (changed["item"], changed["price_list"]) == ("geared HG47 1.5kW i=32.4", "list")


def test_an_edit_cannot_give_a_price_an_unknown_currency():
    first = set_price({"item": "GMWB-1", "currency": "CNY", "unit_price": 100}, **BY)
    with pytest.raises(InputError, match="not a currency code"):
        edit_price(first["id"], {"currency": "XYZ"}, **BY)
