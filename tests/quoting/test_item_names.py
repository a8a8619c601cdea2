"""A name prices its own item and no other."""

import gzip
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from itertools import product
from random import Random

import pytest

from drivesel.catalogue.db.reading import open_catalogue
from drivesel.catalogue.names import as_catalogued
from drivesel.errors import DriveselError
from drivesel.quoting.pricing.price_book import PriceBook
from drivesel.quoting.pricing.price_lists import list_prices
from drivesel.quoting.pricing.single_prices import set_price
from tests.quoting.samples import draft, load_prices
from tests.storage.make_fixture import FIXTURES

FLANGES = """item,kind,unit_price
Motor flange IEC 100,accessory,300
Motor flange IEC 132,accessory,520
Motor flange IEC 180,accessory,1400
Gear oil ISO 220,accessory,80
Gear oil ISO 460,accessory,95
"""
OWN_WORMS = """series,family,model,designation,ratio,input_speed,torque_at_min,efficiency
own,worm-reducer,NMRV063,NMRV063 i=30,30,1400,160,0.75
own,worm-reducer,NMRV 075,NMRV 075 i=30,30,1400,230,0.77
own,worm-reducer,K1,K1 10,10,1400,50,0.85
"""


def price(item):
    return PriceBook("CNY").price(item).unit_price


def accessories(prices):
    rows = "".join(f'"{name}",accessory,{amount}\n' for name, amount in prices.items())
    load_prices("item,kind,unit_price\n" + rows, currency="CNY")


def test_a_standards_number_is_part_of_an_accessorys_name():
    load_prices(FLANGES, currency="CNY")
    with_option = {"designation": "GMWB-2", "unit_price": "1000", "options": ["Motor flange IEC 132"]}
    made = draft({"designation": "Motor flange IEC 100"}, {"designation": "Gear oil ISO 220"}, with_option)
    assert [(line.title.en, line.unit_price) for line in made.lines[:2]] == [
        ("Motor flange IEC 100", 300),
        ("Gear oil ISO 220", 80),
    ]
    assert made.lines[2].parts[-1].unit_price == 520
    for unlisted in ("Motor flange IEC 112", "Motor flange"):
        with pytest.raises(DriveselError, match="neither in the catalogue"):
            draft({"designation": unlisted})


def test_setting_one_price_leaves_the_others():
    load_prices(FLANGES, currency="CNY")
    set_price({"item": "motor flange iec 100", "unit_price": 310}, author="ann")
    set_price({"item": "Motor flange IEC 112", "unit_price": 400, "kind": "accessory"}, author="ann")
    flanges = [price(f"Motor flange IEC {frame}") for frame in (100, 112, 132, 180)]
    assert flanges == [310, 400, 520, 1400]


def test_a_name_that_is_like_two_stored_items_prices_neither():
    accessories({"AB-1": 10, "AB_1": 20, "CD-1": 30, "Oil -20": 40})
    assert [price(name) for name in ("AB-1", "AB_1", "AB 1", "cd 1", "Oil 20")] == [10, 20, None, 30, None]


@pytest.mark.parametrize("seed", range(3))
def test_no_two_distinct_names_share_a_price(seed):
    random = Random(seed)
    stems = ["Flange IEC ", "Oil ISO ", "Key DIN ", "Bolt GB/T ", "Shim ", "Shim -", "Shim-A", "Shim A"]
    sizes = ["100", "180", "1 00", "10-0", "1.00", "10x0", "100-93", "100-2005", "100:2005", "0100"]
    every_name = [stem + size for stem, size in product(stems, sizes)]
    random.shuffle(every_name)
    prices = {name: Decimal(place + 1) for place, name in enumerate(every_name[:50])}
    accessories(prices)
    for place, name in enumerate(random.sample(every_name, 20)):
        prices[name] = Decimal(1000 + place)
        set_price({"item": name, "unit_price": prices[name], "kind": "accessory"}, author="ann")
    book = PriceBook("CNY")
    assert {name: book.price(name).unit_price for name in prices} == prices
    assert list_prices().total == len(prices)


def test_another_edition_of_a_standard_is_another_unit():
    load_prices("item,price\nP0R(卧)-6 JB/T 6952-2005,100", currency="CNY")
    assert price("P0R(卧)-6 JB/T 6952-93") is None


def test_an_exact_name_wins_and_then_the_offices_unit(cli, tmp_path):
    (tmp_path / "own.csv").write_text(OWN_WORMS)
    assert cli("catalogue", "import", tmp_path / "own.csv").status == 0
    catalogue = open_catalogue()
    assert as_catalogued("nmrv-063 i=30", catalogue) == "own NMRV063 i=30"
    assert as_catalogued("NMRV 063 i=30", catalogue) == "NMRV 063 i=30"
    assert [rating.series for rating in catalogue.find("NMRV063 i=30")] == ["own"]
    assert catalogue.find("K 110") == []
    load_prices("item,price\nnmrv 063 i=30,500\nNMRV 075 i=30,700", currency="CNY")
    assert (price("own NMRV063 i=30"), price("NMRV 063 i=30")) == (500, None)
    made = draft({"designation": "NMRV063 i=30"}, {"designation": "NMRV 075 i=30"})
    assert [(line.title.en, line.unit_price) for line in made.lines] == [
        ("own NMRV063 i=30", 500),
        ("own NMRV 075 i=30", 700),
    ]


def test_simultaneous_changes_leave_one_price(database_url):
    open_catalogue()

    def change(amount):
        set_price({"item": "GMWB-1", "unit_price": amount, "currency": "CNY"}, author="ann")

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(change, range(100, 108)))
    assert list_prices().total == 1


def test_keys_stored_by_schema_0008_are_migrated(tmp_path):
    path = tmp_path / "old.db"
    path.write_bytes(gzip.decompress((FIXTURES / "0008.db.gz").read_bytes()))
    old = sqlite3.connect(path)
    list_id = old.execute("SELECT max(id) FROM price_list WHERE removed_at IS NULL").fetchone()[0]
    for frame, amount in ((100, "300"), (180, "1400")):
        old.execute(
            "INSERT INTO price (list_id, place, lookup, item, kind, applies_to, description, description_zh, "
            "currency, unit_price, min_quantity) "
            "VALUES (?, ?, 'motorflange', ?, 'accessory', '', '', '', 'CNY', ?, '1')",
            (list_id, 9000 + frame, f"Motor flange IEC {frame}", amount),
        )
    old.commit()
    old.close()
    book = PriceBook("CNY", path)
    assert [book.price(f"Motor flange IEC {frame}").unit_price for frame in (100, 180)] == [300, 1400]
