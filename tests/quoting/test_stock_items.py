"""What a price's row says of its goods, and which goods are on the shelf."""

from decimal import Decimal

import pytest

from drivesel.quoting.pricing.price_lists import list_prices
from drivesel.quoting.pricing.single_prices import edit_price
from drivesel.stock.items import ListedItem, StockLinks, chain_length, is_sold_as, stock_name
from drivesel.stock.shelf import Shelf, read_shelf
from drivesel.stock.standard_parts import standard_part_named
from drivesel.stock.tables import StockLinkRow
from drivesel.storage import open_database
from tests.quoting.samples import load_prices

BY = {"author": "editor"}


def shelf():
    return read_shelf(open_database(None))


def test_a_chain_is_cut_to_the_next_whole_centimetre():
    # 106 links of 12.7 mm are 1346.2 mm.
    assert chain_length("CHAIN 08A-1x106").metres == Decimal("1.35")
    assert chain_length("08A-1x106") is None


def test_only_a_chain_may_be_sold_by_the_metre_and_nothing_by_the_box():
    parts = ("CHAIN 08A-1", "CHAIN 08A-1x106", "SPZ 1000")

    def serves(unit):
        return [is_sold_as(ListedItem("goods", "drive", "", unit), part) for part in parts]

    assert serves("m") == [True, True, False]
    assert serves("ea") == [False, True, True]
    assert serves("box") == [False, False, False]


@pytest.mark.parametrize("key", ["description", "description_zh"])
def test_an_item_is_a_code_only_if_its_description_alone_states_a_part(key):
    def name(item, description):
        return stock_name(ListedItem.of({"item": item, "kind": "drive", key: description}))

    assert name("P1", "Motor 4kW 4P") == ("P1", "Motor 4kW 4P")
    assert name("P1", "Gear oil") == ("", "P1")
    assert name("Spare motor", "Motor 4kW 4P") == ("", "Spare motor")


def test_a_link_follows_the_name_if_either_side_has_no_code():
    for linked_code, listed_code in (("A1", ""), ("", "A1")):
        links = StockLinks([StockLinkRow(stock_code=linked_code, item="WG63 i=30", part="ours WG63 i=30")])
        assert links.of(ListedItem("WG63 i=30", "drive", listed_code, "ea")).part == "ours WG63 i=30"


def test_motors_for_both_supplies_are_standard_parts():
    assert standard_part_named("motor 4kW 4P") == "MOTOR 4 kW 4P"
    assert standard_part_named("motor 1.5kW (2 hp) 4P 60Hz") == "MOTOR 1.5 kW (2 hp) 4P 60 Hz"


def test_a_cut_chain_is_on_the_shelf_if_its_size_is():
    stocked = Shelf({"CHAIN 08A-1": [""], "SPROCKET 08B-1 z=19": [""], "NMRV 063 i=30": ["80B5"]})
    assert (stocked.has("CHAIN 08A-1x106"), stocked.has("CHAIN 10A-1x106")) == (True, False)
    assert (stocked.has("NMRV 063 i=30", "80"), stocked.has("NMRV 063 i=30", "71")) == (True, False)
    assert not stocked.has_without_flange("NMRV 063 i=30")
    assert stocked.chain_series is None


def test_an_expired_price_is_no_stock():
    load_prices("item,price,valid_to\nSPZ 1000,5,2020-01-01\nSPZ 1250,6,2099-01-01", currency="CNY")
    assert (shelf().has("SPZ 1000"), shelf().has("SPZ 1250")) == (False, True)


def test_the_shelf_follows_a_price_that_is_swapped_for_another():
    load_prices("item,price\nSPZ 1000,5\nSPZ 1250,6", currency="CNY")
    assert shelf().has("SPZ 1250")
    edit_price(list_prices("SPZ 1000").items[0]["id"], {"item": "SPZ 1400"}, **BY)
    assert [shelf().has(f"SPZ {length}") for length in (1000, 1250, 1400)] == [False, True, True]
