"""Prices set one at a time, and designations as price lists spell them."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from drivesel.errors import InputError, NotFoundError
from drivesel.quoting.pricing.price_book import PriceBook
from drivesel.quoting.pricing.price_lists import list_prices, price_lists
from drivesel.quoting.pricing.single_prices import edit_price, price_history, set_price, withdraw_price
from drivesel.quoting.pricing.unmatched import unmatched_prices
from tests.quoting.samples import draft, load_prices

BY = {"author": "editor"}
GEARED = "PB2R(卧)-3×1/6 JB/T 6952-93"
UNITS = """series,family,model,designation,motor_kw,speed_min,speed_max,torque_at_min,torque_at_max
own,planetary-cone-disc,VX15,Own VX15 1.5kW,1.5,190,950,24,12
own,planetary-cone-disc,VX22,Own VX22 2.2kW,2.2,190,950,36,18
own,planetary-cone-disc,VX22,Own VX22 1.5kW,1.5,190,950,24,12
own,planetary-cone-disc,K1,K1 10,1.5,190,950,24,12
"""


def price(item, quantity=1, **options):
    return PriceBook("CNY", **options).price(item, Decimal(quantity)).unit_price


def test_a_price_is_changed_in_its_list_and_keeps_its_history(database_url):
    load_prices("item,price,lead time\nGMWB-1,1000,30\nGMWB-2,2000,", currency="CNY")
    changed = set_price({"item": "gmwb 1", "unit_price": "1100"}, author="ann")
    assert (changed["price_list"], changed["lead_time_days"], price("GMWB-1")) == ("list", 30, 1100)
    set_price({"item": "GMWB-1", "unit_price": 950, "min_quantity": 5}, **BY)
    taxed = edit_price(changed["id"], {"price_with_tax": 1356, "tax_rate": 13}, author="bob")
    assert (price("GMWB-1"), price("GMWB-1", 5), price_lists()[0]["prices"]) == (1200, 950, 3)
    with pytest.raises(NotFoundError, match="changed meanwhile"):
        edit_price(changed["id"], {"unit_price": 1}, **BY)
    withdraw_price(taxed["id"], author="cy")
    again = load_prices("item,price\nGMWB-1,1300", currency="CNY")
    assert "set one by one" in again.notes[-1].message.en
    assert [
        (p["unit_price"] or p["price_with_tax"], p["set_by"], p["removed_by"])
        for p in price_history("GMWB-1")
    ] == [
        ("1300.00", "editor", None),
        ("1356.00", "bob", "cy"),
        ("950.00", "editor", "editor"),
        ("1100.00", "ann", "bob"),
        ("1000.00", "editor", "ann"),
    ]
    assert list_prices().total == 1


def test_a_new_price_outranks_an_expired_or_sample_one_and_a_later_one_waits():
    load_prices("item,price,valid_to\nGMWB-1,10,2020-01-01", currency="CNY")
    load_prices("item,price\nGMWB-2,99", "sample", currency="CNY", sample=True)
    for item in ("GMWB-1", "GMWB-2"):
        assert not set_price({"item": item, "unit_price": 20}, **BY)["sample"]
    later = date.today() + timedelta(10)
    set_price({"item": "GMWB-1", "unit_price": 30, "valid_from": later}, **BY)
    assert (price("GMWB-1"), price("GMWB-2"), price("GMWB-1", day=later)) == (20, 20, 30)


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [
        ({"unit_price": 5, "currency": ""}, "currency: is required"),
        ({}, "unit_price: give a price"),
        ({"unit_price": 5, "on_request": True}, "unit_price: give a price"),
        ({"unit_price": "1.250"}, "could mean 1250 or 1.25"),
        ({"unit_price": 0}, "is zero"),
        ({"price_with_tax": 113}, "tax_rate: is needed"),
        ({"unit_price": 5, "min_quantity": "1.5"}, "whole number"),
    ],
)
def test_a_faulty_price_is_refused_and_leaves_nothing(keys, complaint):
    with pytest.raises(InputError, match=complaint):
        set_price({"item": "GMWB-1", "currency": "CNY"} | keys, **BY)
    assert price_lists() == []


@pytest.mark.parametrize(
    "spelt", ["PB2R(卧)-3x1/6 JB/T 6952-93", "pb2r（卧）- 3 X 1/6", "PB2R(卧)-3*1/6 JB/T6952"]
)
def test_a_designation_is_matched_however_it_is_spelt(spelt):
    assert load_prices(f"item,price\n{spelt},4140", currency="CNY").unmatched == []
    made = draft({"designation": GEARED}, {"designation": spelt})
    assert [(line.title.en, line.unit_price) for line in made.lines] == [(GEARED, 4140)] * 2


def test_a_bare_model_counts_only_where_it_is_unique(cli, tmp_path):
    load_prices(
        "item,price\nVX 15,100\nVX22,200\nK1 10,300\nOwn VX51 1.5kW,400\nVX1-5,500\nmotor 4kW 4P,600",
        currency="CNY",
    )
    (tmp_path / "own.csv").write_text(UNITS)
    assert cli("catalogue", "import", tmp_path / "own.csv").status == 0
    names = ("Own VX15 1.5kW", "Own VX22 2.2kW", "K1 10")
    assert [x.unit_price for x in draft(*({"designation": n} for n in names)).lines] == [100, None, 300]
    shared, mistyped, _ = unmatched_prices()
    assert (shared["ambiguous"], shared["suggestions"]) == (True, ["Own VX22 2.2kW", "Own VX22 1.5kW"])
    assert (mistyped["ambiguous"], mistyped["suggestions"][0]) == (False, "Own VX15 1.5kW")
    assert "Own VX22 1.5kW" in cli("price", "unmatched").out
    assert cli("price", "set", "Own VX22 2.2kW", "--id", shared["id"]).status == 0
    assert price("Own VX22 2.2kW") == 200


def test_the_commands(cli, tmp_path):
    (tmp_path / "list.csv").write_text("型号,含税单价（元）\nGMWB-1,1130\nGMWB-77,226", "utf-8")
    imported = cli("price", "import", tmp_path / "list.csv", "--tax-rate", "13").out
    assert imported.index("Did you mean") < imported.index("as they were understood")
    assert "13%" in imported.splitlines()[-1]
    made = cli(
        "price", "set", "oil-5", "8.5", "--kind", "accessory", "--lead-time-days", "1-2 weeks", "--json"
    ).json
    assert "7–14" in cli("price", "history", "OIL 5").out
    assert cli("price", "set", "GMWB-1", "--on-request", "--json").json["price_with_tax"] is None
    assert cli("price", "unset", made["id"]).status == 0
    assert cli("price", "export", "list", "-o", tmp_path / "out.csv").status == 0
    assert "POA" in (tmp_path / "out.csv").read_text("utf-8")
