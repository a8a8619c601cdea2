"""Links from an office's stock to the parts of a drive."""

from decimal import Decimal

import pytest

from drivesel.catalogue.db.reading import open_catalogue
from drivesel.errors import InputError, NotFoundError
from drivesel.quoting.pricing.part_finding import PartFinder
from drivesel.quoting.pricing.price_book import PriceBook
from drivesel.quoting.pricing.price_lists import import_prices, remove_price_list
from drivesel.quoting.pricing.single_prices import set_price
from drivesel.quoting.pricing.stock_links import (
    accept_certain_links,
    link_stock,
    list_links,
    propose_links,
    unlink_stock,
)
from drivesel.quoting.pricing.unmatched import unmatched_prices
from drivesel.stock.shelf import read_shelf
from drivesel.storage import open_database

BY = {"author": "ann"}
STOCK = [
    ("W1", "NMRV063 i=30 80B14", "ea", "127.37"),
    ("M1", "Y2-80M2-4 0.75kW B5", "ea", "102"),
    ("M2", "Y2-80M2-4 0.75kW B14", "ea", "99"),
    ("C1", "08A-1 chain", "m", "10"),
    ("S1", "08A-1 sprocket 19T", "ea", "8"),
    ("X1", "Seal kit NMRV063 i=30", "ea", "9"),
]


def stock(items=STOCK):
    for code, item, unit, amount in items:
        keys = {"item": item, "stock_code": code, "unit": unit, "unit_price": amount, "currency": "GBP"}
        set_price(keys | {"cost": Decimal(amount) / 2}, **BY)


def price(part, **options):
    return PriceBook("GBP").price(part, **options)


@pytest.mark.parametrize(
    ("description", "part"),
    [
        ("NMRV063 i=30 80B14", "NMRV 063 i=30"),
        ("NMRV-075 40:1", "NMRV 075 i=40"),
        ("Y2-80M2-4 0.75kW B14", "MOTOR 0.75 kW 4P"),
        ("Motor 1.5kW 930rpm B3", "MOTOR 1.5 kW 6P"),
        ("08B-1 sprocket 19T", "SPROCKET 08B-1 z=19"),
        ("ANSI 60-1 chain per m", "CHAIN 12A-1"),
        ("SPA 80x2", "PULLEY SPA 80x2"),
        ("SPA 80 pulley 2 grooves", "PULLEY SPA 80x2"),
        ("SPB2000 belt", "SPB 2000"),
        ("HRC110 coupling complete", "COUPLING HRC 110"),
        ("Taper bush 1610 x 25mm", "TAPER BUSH 1610-25"),
        ("2012-38 taper lock bush", "TAPER BUSH 2012-38"),
        ("NMRV063-30-80B14", "NMRV 063 i=30"),
        ("NMRV075-80-80B5", "NMRV 075 i=80"),
        ("Worm gear unit NMRV 050 1/50 71B5 flange", "NMRV 050 i=50"),
        ("蜗轮蜗杆减速机 NMRV075 1比50 法兰80B5", "NMRV 075 i=50"),
        ("0.75kW 4 pole B14 80 frame IE3 230/400V motor", "MOTOR 0.75 kW 4P"),
        ("Motor 3ph 4kW 1450rpm 112M foot mtd", "MOTOR 4 kW 4P"),
        ("Motor 1.5kW (2HP) 4P", "MOTOR 1.5 kW 4P"),
        ("YS7124 370W B14", "MOTOR 0.37 kW 4P"),
        ("双排链轮 08B 19齿", "SPROCKET 08B-2 z=19"),
        ("Sprocket 10B1 Z21", "SPROCKET 10B-1 z=21"),
        ("链条 12A-1×100节", "CHAIN 12A-1x100"),
        ("Pulley SPB 2 groove 160 PCD", "PULLEY SPB 160x2"),
        ("1610 taper bush 25mm", "TAPER BUSH 1610-25"),
    ],
)
def test_a_description_whose_figures_all_agree_is_certain(description, part):
    found = PartFinder(open_catalogue()).parts(description)
    assert [candidate.part for candidate in found if not candidate.doubts] == [part]


@pytest.mark.parametrize(
    "description",
    [
        "NMRV063",
        "NMRV063 i=30.5",
        "NMRV063 i=35",
        "NMRV064 i=30",
        "NMRV063 i=30 0.75kW",
        "NMRV063 i=30 132B5",
        "NMRV063 i=30 stainless",
        "Seal kit NMRV063 i=30",
        "Motor 0.75kW",
        "Brake motor 0.75kW 4P",
        "Motor 0.75kW 4P 230V single phase",
        "Y2-90S-4 0.75kW",
        "Y2-80M2-4 0.75kW 6P",
        "08B sprocket 19T",
        "08B-1 chain connecting link",
        "SPA 80x2 bore 24",
        "SPA 80x2 with taper bush 1210-24",
        "HRC 110 coupling half",
        "HRC 110 insert",
        "NMRV063 i=30 worm",
        "NMRV063 i=30 gear",
        "NMRV063 i=30 flange",
        "NMRV063 i=30 input flange 80B14",
        "NMRV063-80 B14",
        "NMRV063-25mm",
        "NMRV040/075-30",
        "RV63-30",
        "0.75kW 4P motor flange B5",
        "Worm gearbox with 0.75kW 4P motor",
        "减速机 0.75kW 4极电机",
        "0.75kW 4P",
        "Motor 1/2 HP 4P",
        "Motor 0.75kW 2HP 4P",
        "Motor 0.75kW 4P 71 frame",
        "Motor 0.75kW 4P SPA 80x2",
        "08B-1 chain and sprocket 19T",
        "08B-2 simplex sprocket 19T",
        'Taper lock bush 1610-1"',
    ],
)
def test_any_other_description_is_never_certain(description):
    found = PartFinder(open_catalogue()).parts(description)
    assert [candidate.part for candidate in found if not candidate.doubts] == []


def test_accepted_links_price_their_parts(database_url):
    stock()
    assert price("NMRV 063 i=30").status == "missing"
    assert len(accept_certain_links(**BY)) == 5
    assert [proposal.stock_code for proposal in propose_links()] == ["X1"]
    assert [item["item"] for item in unmatched_prices()] == ["Seal kit NMRV063 i=30"]
    worm = price("NMRV 063 i=30", flange="80")
    assert (worm.unit_price, worm.stock_code, worm.flange) == (Decimal("127.37"), "W1", "80B14")
    assert price("MOTOR 0.75 kW 4P", flange=worm.flange).stock_code == "M2"
    assert "stocked only as 80B14" in price("NMRV 063 i=30", flange="71").reason.en
    assert price("NMRV 063 i=40").status == "missing"
    # 106 links of 12.7 mm are 1.3462 m, which is cut as 1.35 m.
    chain = price("CHAIN 08A-1x106")
    assert (chain.metres, chain.unit_price, chain.cost) == (Decimal("1.35"), Decimal("13.5"), Decimal("6.75"))


def test_a_link_outlasts_its_list_but_not_a_change_of_goods():
    stock()
    accept_certain_links(**BY)
    remove_price_list("own prices", **BY)
    stock([("W1", "Worm gearbox NMRV-063 30:1 80B14", "ea", "130"), ("S1", "08A-1 sprocket 21T", "ea", "9")])
    assert price("NMRV 063 i=30").unit_price == 130
    assert price("SPROCKET 08A-1 z=19").status == "missing"
    assert [proposal.parts[0].part for proposal in propose_links()] == ["SPROCKET 08A-1 z=21"]


def test_a_price_is_changed_by_its_stock_code_or_overruled_by_its_part():
    stock()
    accept_certain_links(**BY)
    assert set_price({"item": "W1", "unit_price": 140}, **BY)["item"] == "NMRV063 i=30 80B14"
    assert price("NMRV 063 i=30").unit_price == 140
    set_price({"item": "NMRV 063 i=30", "unit_price": 150}, **BY)
    assert price("NMRV 063 i=30").unit_price == 150


def test_a_link_that_would_misprice_is_refused():
    stock([("C5", "08A-1 chain 5 m", "box", "45"), ("S9", "08A-1 sprocket 19T", "pack", "70")])
    assert accept_certain_links(**BY) == []
    with pytest.raises(InputError, match="not priced by the metre"):
        link_stock("C5", "CHAIN 08A-1", **BY)
    with pytest.raises(InputError, match="not priced by the piece"):
        link_stock("S9", "SPROCKET 08A-1 z=19", **BY)
    with pytest.raises(NotFoundError, match="not one unit"):
        link_stock("S9", "NMRV 063", **BY)
    assert list_links() == []


def test_a_link_to_other_figures_is_refused_but_a_nominal_ratio_is_not():
    stock([*STOCK, ("R1", "R47 i=24", "ea", "300")])
    for code, part in [("W1", "NMRV 075 i=30"), ("W1", "NMRV 063 i=40"), ("M1", "MOTOR 1.1 kW 4P")]:
        with pytest.raises(InputError, match="another size, ratio or power"):
            link_stock(code, part, **BY)
    assert link_stock("R1", "R47 i=23.59", **BY)["part"] == "R47 i=23.59"


def test_a_link_lapses_when_its_item_is_sold_by_the_pack():
    stock()
    accept_certain_links(**BY)
    remove_price_list("own prices", **BY)
    stock([("S1", "08A-1 sprocket 19T", "pack", "70")])
    assert price("SPROCKET 08A-1 z=19").status == "missing"
    assert [proposal.stock_code for proposal in propose_links()] == ["S1"]


def import_stock(*lines):
    import_prices("\n".join(lines).encode(), "stock.csv", currency="GBP", **BY)


@pytest.mark.parametrize("header", ["Item", "Part No", "Item code"])
def test_codes_that_stand_as_items_are_linked_by_their_descriptions(header):
    headers = f"{header},Description,Price"
    import_stock(
        headers, "P1,NMRV063 30:1 80B14,124", "P2,Seal kit NMRV063 30:1,9", "GMWB-2,Motor 4kW 4P,800"
    )
    assert [link["stock_code"] for link in accept_certain_links(**BY)] == ["P1"]
    assert [item["item"] for item in unmatched_prices()] == ["P2"]
    worm = price("NMRV 063 i=30")
    assert (worm.unit_price, worm.stock_code, worm.stock_item) == (124, "P1", "NMRV063 30:1 80B14")
    assert PriceBook("GBP").price_of_code("P1", part="NMRV 063 i=30").flange == "80B14"
    assert read_shelf(open_database(None)).has("NMRV 063 i=30", "80")
    import_stock(headers, "P1,NMRV063 40:1 80B14,130")
    assert price("NMRV 063 i=30").status == "missing"


def test_a_name_beside_the_model_tells_a_spare_from_the_part():
    import_stock(
        "存货编码,存货名称,规格型号,单价",
        "01,电机风叶,Y2-80M2-4 0.75KW,8",
        "02,三相异步电动机,Y2-80M2-4 0.75KW,400",
        "03,油封,NMRV063-30,5",
        "04,蜗轮减速机,NMRV063-30,380",
    )
    assert [link["stock_code"] for link in accept_certain_links(**BY)] == ["02", "04"]


def test_the_commands(cli):
    stock()
    assert "Certain links: 5." in cli("price", "match").out
    assert list_links() == []
    assert "'seal kit' is not understood" in " ".join(cli("price", "match", "--accept").out.split())
    assert cli("price", "link", "X1", "--no-part", "--json").json["part"] is None
    assert cli("price", "match", "--json").json == {"accepted": [], "proposals": []}
    assert cli("price", "unlink", "W1").status == 0
    assert cli("price", "link", "W1", "nmrv-063 i=30", "--json").json["part"] == "NMRV 063 i=30"
    assert len(cli("price", "links", "--json").json) == 6


def test_an_item_is_linked_by_its_name_only_if_no_other_has_it():
    stock([("A", "Small wheel", "ea", "8"), ("B", "Wheel", "ea", "9"), ("C", "Wheel", "ea", "10")])
    assert link_stock("small wheel", "SPROCKET 08A-1 z=19", **BY)["stock_code"] == "A"
    with pytest.raises(InputError, match="Give one of their codes: B, C"):
        link_stock("Wheel", "SPROCKET 08A-1 z=21", **BY)
    with pytest.raises(NotFoundError, match="no price has"):
        link_stock("Large wheel", "SPROCKET 08A-1 z=21", **BY)


def test_no_link_is_proposed_for_an_option_or_for_an_item_that_names_its_part():
    import_stock(
        "item,kind,price",
        "NMRV063 i=30 80B14,option,5",
        "MOTOR 4 kW 4P,drive,300",
        "NMRV 075 i=30,drive,200",
        "Y2-80M2-4 0.75kW B14,accessory,99",
        "Gear oil,accessory,8",
    )
    assert [proposal.item for proposal in propose_links()] == ["Y2-80M2-4 0.75kW B14"]


def test_a_link_may_spell_its_part_as_a_stock_list_does_but_not_regroup_its_items_digits():
    stock([("A", "K1 10", "ea", "8")])
    assert link_stock("k1 10", "NMRV063 30:1", **BY)["part"] == "NMRV 063 i=30"
    with pytest.raises(NotFoundError, match="no price has"):
        link_stock("K11 0", "NMRV 063 i=30", **BY)
    with pytest.raises(NotFoundError, match="no link has"):
        unlink_stock("K11 0")
