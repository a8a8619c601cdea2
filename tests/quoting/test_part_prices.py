"""Each part of a drive is priced as the stock item that fits it, and by its count."""

from dataclasses import replace
from decimal import Decimal

import pytest

from drivesel import Duty, select
from drivesel.core.text import Text
from drivesel.quoting.pricing.part_prices import PartPrices
from drivesel.quoting.pricing.price_book import PriceBook
from drivesel.quoting.pricing.prices import Price
from drivesel.quoting.pricing.scope import NeededPart, PricedPart, parts_of, placed, price_parts
from drivesel.quoting.pricing.stock_links import accept_certain_links
from tests.quoting.samples import load_prices

MOTOR = NeededPart("motor", "MOTOR 0.75 kW 4P", frame="80")
WORM = NeededPart("reducer", "NMRV 063 i=30")
BELTS = NeededPart("belt", "SPZ 1000", quantity=3, stage="V-BELT 3xSPZ")
PULLEY = NeededPart("pulley", "PULLEY SPZ 90x3", stage="V-BELT 3xSPZ")
GUARD = NeededPart("guard", "V-BELT GUARD", stage="V-BELT 3xSPZ")


def stock(**items):
    rows = "".join(f"{code},{description},10\n" for code, description in items.items())
    load_prices("Stock code,Description,Price (CNY)\n" + rows)
    accept_certain_links(author="editor")


def codes(*parts, picked=None):
    price_of = PartPrices(PriceBook("CNY"), Decimal(1)).for_drive(parts, picked)
    return [price_of(part).stock_code for part in parts]


def test_a_motor_has_feet_unless_it_is_bolted_to_a_gear_unit():
    stock(M5="Motor 0.75kW 4P B5", M3="Motor 0.75kW 4P B3", W5="NMRV063 i=30 80B5")
    assert codes(MOTOR) == ["M3"]
    assert codes(MOTOR, BELTS) == ["M3", ""]
    assert codes(MOTOR, WORM) == ["M5", "W5"]
    assert codes(WORM) == ["W5"]


def test_the_gear_unit_follows_the_flange_of_the_motor_that_the_seller_picks():
    stock(
        M5="Motor 0.75kW 4P B5", M14="Motor 0.75kW 4P B14", W5="NMRV063 i=30 80B5", W14="NMRV063 i=30 80B14"
    )
    assert codes(MOTOR, WORM, picked={MOTOR.designation: "M14"}) == ["M14", "W14"]


def test_a_gear_unit_after_a_belt_has_an_input_shaft_unless_the_seller_picks_a_flange():
    stock(W5="NMRV063 i=30 80B5", W0="NMRV063 i=30")
    assert codes(BELTS, WORM) == ["", "W0"]
    assert codes(BELTS, WORM, picked={WORM.designation: "W5"}) == ["", "W5"]


def test_a_break_counts_the_pieces_of_all_the_drives():
    load_prices("item,min_quantity,price\nSPZ 1000,1,10\nSPZ 1000,6,8", currency="CNY")
    single, double = (PartPrices(PriceBook("CNY"), Decimal(drives)).for_drive([BELTS]) for drives in (1, 2))
    assert (single(BELTS).amount, double(BELTS).amount) == (3 * 10, 3 * 8)


def test_a_parts_length_list_price_and_cost_go_by_its_count():
    chains = PricedPart(
        "chain",
        "priced",
        Decimal(20),
        count=2,
        metres=Decimal("1.5"),
        cost=Decimal(12),
        list_price=Decimal(25),
    )
    assert (chains.quantity, chains.amount, chains.list_amount, chains.cost_amount) == (3, 40, 50, 24)


def test_a_price_by_the_metre_does_not_price_a_part_that_is_counted():
    belts = placed(Price(BELTS.designation, "priced", Decimal(4), unit="m"), BELTS)
    assert (belts.unit_price, belts.status) == (None, "missing")


def test_a_chain_with_no_price_still_has_its_length():
    # 100 links of 12.7 mm.
    chain = NeededPart("chain", "CHAIN 08A-1x100")
    assert placed(Price(chain.designation), chain).metres == Decimal("1.27")


def test_a_parts_json_says_what_it_is_and_where_its_price_came_from():
    listed = {"kind": "motor", "price_list": "stock", "stock_item": "Y2-80M2-4", "unit": "ea"}
    motor = PricedPart(MOTOR.designation, "priced", Decimal(90), description=Text.of("Motor"), **listed)
    assert motor.to_json(digits=2).items() >= (listed | {"description": "Motor"}).items()
    specified = replace(motor, specification=Text.of("0.75 kW"))
    assert specified.to_json(digits=2)["description"] == "0.75 kW"


@pytest.mark.parametrize(
    ("exclude", "included"),
    [
        ([], [("belt", "V-BELT 3xSPZ"), ("guard", "V-BELT GUARD")]),
        (["pulley"], [("belt", "SPZ 1000"), ("guard", "V-BELT GUARD")]),
    ],
)
def test_a_stage_is_priced_as_a_set_only_if_all_of_it_is_supplied(exclude, included):
    def price_of(part):
        return placed(Price(part.designation, "priced", Decimal(1)), part)

    parts, _ = price_parts([BELTS, PULLEY, GUARD], price_of, exclude=exclude)
    assert [(part.kind, part.item) for part in parts] == included


def test_only_the_motor_has_a_frame_and_only_the_unit_goes_by_its_model():
    drive = select(Duty(speed=47, torque=100), series=["nmrv"], single_stage=True).recommended
    parts = parts_of(drive)
    assert [part.kind for part in parts if part.frame] == ["motor"]
    assert [part.kind for part in parts if part.short_names] == ["reducer"]
    assert all(part.specification for part in parts)


def test_a_motors_coupling_and_guard_are_not_described_as_the_motor():
    motor, *fittings = parts_of(select(Duty(speed=1440, power=3)).offer)
    assert [part.specification == motor.specification for part in fittings] == [False, False]
