"""Which price holds, and what a drive's prices add up to, worked by hand."""

from datetime import date
from decimal import Decimal

import pytest

from drivesel.catalogue.db.reading import open_catalogue
from drivesel.catalogue.type_codes import read_type_code
from drivesel.errors import InputError
from drivesel.quoting.money import read_percentage
from drivesel.quoting.pricing.part_finding import PartFinder, states_other_figures
from drivesel.quoting.pricing.price_book import PriceBook
from drivesel.quoting.pricing.prices import Price, lead_time_of, status_of, sum_of
from drivesel.quoting.pricing.scope import PricedPart
from drivesel.quoting.quotes.totals import line_amount
from drivesel.stock.items import ListedItem, StockLinks, flanges_suit, goods_described, is_sold_by_the_metre
from drivesel.stock.tables import StockLinkRow
from tests.quoting.samples import load_prices

MOTOR = Price("motor", "priced", Decimal(100), lead_time_days=10, lead_time_min_days=8)
BELTS = Price("belt", "priced", Decimal(7), count=3, lead_time_days=30, lead_time_min_days=5)
UNPRICED = Price("guard")


def price_of(item, quantity=1, day=date(2030, 6, 1)):
    return PriceBook("CNY", day=day).price(item, Decimal(quantity))


def test_a_drive_has_a_total_and_a_lead_time_only_if_every_part_has_one():
    assert sum_of([MOTOR, BELTS]) == 121
    assert lead_time_of([MOTOR, BELTS]) == (8, 30)
    for parts in ([MOTOR, UNPRICED], []):
        assert (sum_of(parts), lead_time_of(parts), status_of(parts)) == (None, None, "missing")
    assert status_of([Price("unit", "expired"), Price("motor", "on-request")]) == "missing"


def test_a_lines_discount_is_taken_off():
    assert line_amount(Decimal(3), Decimal("19.99"), Decimal("0.1"), digits=2) == Decimal("53.97")


def test_a_share_is_at_most_the_whole():
    assert read_percentage("100%") == 1
    with pytest.raises(InputError):
        read_percentage("101%")
    with pytest.raises(InputError, match="percent sign"):
        read_percentage(1, bare_fraction=True)


def test_the_highest_break_reached_holds_on_its_days():
    load_prices(
        "item,currency,unit_price,min_quantity,valid_from,valid_to\n"
        "GMWB-1,CNY,110,1,2030-03-01,\n"
        "GMWB-1,CNY,100,1,2030-01-01,2030-02-28\n"
        "GMWB-1,CNY,90,2,2030-01-01,\n"
        "GMWB-1,EUR,12,1,2030-04-01,\n"
    )
    assert [price_of("GMWB-1", quantity).unit_price for quantity in ("0.5", 1, 2)] == [110, 110, 90]
    assert price_of("GMWB-1", day=date(2030, 2, 1)).unit_price == 100
    assert "only from 2030-01-01" in price_of("GMWB-1", day=date(2029, 1, 1)).reason.en


def test_a_price_for_larger_orders_does_not_hold_for_one():
    load_prices("item,unit_price,min_quantity\nGMWB-1,90,5", currency="CNY")
    assert "only from a quantity of 5" in price_of("GMWB-1").reason.en


def test_a_real_price_in_another_currency_leaves_the_sample_in_use():
    load_prices("item,unit_price\nGMWB-1,12", "real", currency="EUR")
    load_prices("item,unit_price\nGMWB-1,99", "sample", currency="CNY", sample=True)
    assert price_of("GMWB-1").unit_price == 99


def test_a_price_on_request_has_no_amount_with_tax_either():
    load_prices("item,unit_price\nGMWB-1,on request\nGMWB-2,10", currency="CNY")
    price = PriceBook("CNY", included_tax=Decimal("0.13")).price("GMWB-1")
    assert (price.status, price.unit_price) == ("on-request", None)


def test_a_price_keeps_its_stock_code_and_both_descriptions():
    rows = "item,stock_code,kind,description,description_zh,unit_price\nOil,A7,accessory,Gear oil,齿轮油,10"
    load_prices(rows, currency="CNY")
    price = price_of("Oil")
    assert (price.description.en, price.description.zh) == ("Gear oil", "齿轮油")
    assert PricedPart.of(price).to_json(digits=2)["stock_code"] == "A7"


def test_a_series_is_listed_by_its_drives_and_not_by_an_option():
    load_prices("item,kind,unit_price\nGMWB-1,drive,10\nNMRV 075 i=30,option,5", currency="CNY")
    assert PriceBook("CNY").listed_series == {"gmwb"}


def test_a_further_break_may_start_at_two():
    load_prices("item,min_quantity,unit_price\nGMWB-1,,100\n,2,90", currency="CNY")
    assert [price_of("GMWB-1", quantity).unit_price for quantity in (1, 2)] == [100, 90]


def test_a_named_row_takes_nothing_from_the_item_above():
    rows = "stock_code,description,min_quantity,unit_price,valid_to\nA1,Oil,1,100,2020-01-01\nB2,Grease,5,90,"
    load_prices(rows, currency="CNY")
    assert price_of("Grease", 5).unit_price == 90


def test_headers_that_count_pieces_are_breaks_despite_a_gap():
    load_prices("item,5-9 pcs,20-49 pcs\nGMWB-1,100,90", currency="CNY")
    assert [price_of("GMWB-1", quantity).unit_price for quantity in (5, 20)] == [100, 90]


@pytest.mark.parametrize("headers", ["10-29,30+", "10-29,30-59"])
def test_ranges_that_start_above_one_may_be_ratios(headers):
    with pytest.raises(InputError, match="may be quantities"):
        load_prices(f"item,{headers}\nGMWB-1,100,90", currency="CNY")


@pytest.mark.parametrize(
    ("first", "second", "suit"), [("80B5", "80B14", False), ("80B3", "B5", False), ("80B34", "B14", True)]
)
def test_a_flange_suits_only_a_form_that_it_serves(first, second, suit):
    assert flanges_suit(first, second) is suit


def test_the_unit_column_says_whether_a_chain_is_sold_by_the_metre():
    assert is_sold_by_the_metre(ListedItem("08B-1 chain", "drive", "", unit="m"))
    assert not is_sold_by_the_metre(ListedItem("08B-1 chain per m", "drive", "", unit="box"))


def test_a_description_counts_towards_what_the_goods_are():
    spare = ListedItem("NMRV 075 i=30", "drive", "", "", description="Seal kit")
    assert goods_described(spare) == "Seal kit NMRV 075 i=30"


def test_a_link_does_not_hold_for_the_same_name_under_another_code():
    links = StockLinks([StockLinkRow(stock_code="A1", item="WG63 i=30", part="ours WG63 i=30")])
    assert links.of(ListedItem("WG63 i=30", "drive", "A1", "ea")).part == "ours WG63 i=30"
    assert links.of(ListedItem("WG63 i=30", "drive", "B2", "ea")) is None


@pytest.mark.parametrize(
    ("description", "doubt"),
    [
        ("G20 i=30 80B14", None),
        ("G20 i=30 63B14", "not listed for motor frame 63"),
        ("G20 i=30 100B14", "not listed for motor frame 100"),
        ("G20 i=30 60Hz", "figures that the unit does not have"),
        ("H20 i=30 1.5kW 4P", None),
    ],
)
def test_a_stock_item_is_certain_only_if_its_figures_are_the_units(finder, description, doubt):
    (found,) = finder.parts(description)
    assert [doubt in said.en for said in found.doubts] == ([True] if doubt else [])


@pytest.mark.parametrize("description", ["H20 i=30 2.2kW 4P", "H20 i=30 1.5kW 6P"])
def test_a_gearmotor_with_another_motor_is_other_goods(finder, description):
    assert finder.parts(description) == []


@pytest.fixture
def finder(cli, tmp_path):
    (tmp_path / "units.csv").write_text(
        "series,family,model,ratio,input_speed,motor_kw,poles,speed,torque,motor_frame_min,motor_frame_max\n"
        "ours,worm-reducer,G20,30,1400,,,,200,71,90\n"
        "geared,gear-reducer,H20,30,,1.5,4,47,280,,\n"
        "own,worm-reducer,NMRV063,30,1400,,,,160,,\n"
    )
    assert cli("catalogue", "import", tmp_path / "units.csv").status == 0
    return PartFinder(open_catalogue())


@pytest.mark.parametrize(
    ("rows", "complaint"),
    [
        ("item,price incl. 13% VAT (CNY),tax_rate\nGMWB-1,113,9%", "13%"),
        ("item,price (CNY),price_with_tax (EUR),tax_rate\nGMWB-1,100,113,13%", "CNY"),
    ],
)
def test_a_row_with_two_tax_rates_or_currencies_is_refused(rows, complaint):
    with pytest.raises(InputError, match=complaint):
        load_prices(rows)


def test_a_tax_rate_that_is_asked_for_must_be_the_files():
    with pytest.raises(InputError, match="both 9% and 13%"):
        load_prices("item,price_with_tax,tax_rate\nGMWB-1,109,9%", currency="CNY", tax_rate="13%")


def test_a_row_may_leave_one_break_empty():
    load_prices("item,1-9,10+\nGMWB-1,100,90\nGMWB-2,200,", currency="CNY")
    assert price_of("GMWB-2").unit_price == 200


def test_a_fall_to_less_than_a_third_is_asked_about():
    with pytest.raises(InputError, match="may be quantities"):
        load_prices("item,1-9,10+\nGMWB-1,100,30", currency="CNY")


def test_an_option_may_name_its_drive_without_the_standard():
    load_prices("item,applies_to,unit_price\nbrake,D 015 I A 1.5,70\nbrake,,50", currency="CNY")
    assert PriceBook("CNY").price("brake", fitted_to=["D 015 I A 1.5 JB/T 6950-93"]).unit_price == 70


def test_a_picked_gear_unit_must_have_the_very_ratio():
    assert states_other_figures(read_type_code("WG63 i=30.5"), read_type_code("WG63 i=30"))


@pytest.mark.parametrize("bush", ["pulley with taper bush 1610", "taper bush 1610-25"])
def test_a_wheel_with_its_bush_is_not_certainly_the_wheel_alone(bush):
    (found,) = PartFinder(open_catalogue()).parts(f"SPZ 125x2 {bush}")
    assert found.doubts


def test_a_price_that_is_not_yet_stored_keeps_its_code_and_unit():
    listed = ListedItem.of({"item": "08B-1 chain", "kind": "drive", "stock_code": "C8", "unit": "m"})
    assert (listed.stock_code, listed.unit) == ("C8", "m")


def test_a_further_break_is_not_guessed_below_a_price_for_a_hundred():
    rows = "item,kind,unit,min_quantity,unit_price\nShim,accessory,100 pcs,100,50\n,,,500,40"
    with pytest.raises(InputError, match="row 3"):
        load_prices(rows, currency="CNY")


def test_a_stock_item_is_matched_by_its_speed_and_only_to_a_near_ratio(finder):
    def doubts(description):
        return [[doubt.en for doubt in found.doubts] for found in finder.parts(description)]

    assert doubts("H20 i=30 1.5kW 47rpm") == [[]]
    assert doubts("H20 i=30 1.5kW 60rpm") == [["its speed is not the unit's"]]
    assert doubts("H20 1.5kW 47rpm") == [["it states no ratio"]]
    assert doubts("H20 1.5kW 60rpm") == doubts("G20 i=40") == []
    assert doubts("Seal kit G20 i=30") == [["'seal kit' is not understood"]]


def test_the_offices_unit_hides_a_built_in_one_of_the_same_model(finder):
    assert [found.part for found in finder.parts("NMRV063 i=30")] == ["own NMRV063 i=30"]
    [alike] = finder.parts("RV063 i=30")
    assert (alike.part, alike.doubts[0].en) == ("own NMRV063 i=30", "it says RV, not NMRV")


def test_a_description_that_lacks_a_figure_or_has_an_odd_one_is_no_part():
    finder = PartFinder(open_catalogue())
    for description in ("Motor 0.8kW 4P", "SPA pulley 2 grooves", "Sprocket 19T"):
        assert finder.parts(description) == []
