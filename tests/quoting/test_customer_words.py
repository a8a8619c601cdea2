"""The names, units and remarks that a customer reads, on lines that are put together by hand."""

from dataclasses import replace
from decimal import Decimal

import pytest

from drivesel.core.text import Text, tr
from drivesel.errors import InputError
from drivesel.quoting.pricing.scope import NeededPart, PricedPart
from drivesel.quoting.quotes.model import Drive, Line, QuotedDevice, QuotedStage
from drivesel.quoting.quotes.part_names import by_designation, part_named
from drivesel.quoting.quotes.parts_table import part_rows
from drivesel.quoting.quotes.request import LineRequest, PartRequest
from drivesel.quoting.quotes.rows import row_of
from drivesel.reports.overrides import wording


@pytest.fixture
def loaded_catalogue():
    """These tests need no database."""


def unit(designation, series="ours", family="worm-reducer"):
    return QuotedStage(designation, Text.of(series), "production", {"series": series, "family": family})


WORM = unit("ours WG63 i=30")
CHAIN_STAGE = QuotedStage("CHAIN 16A-1x100 17/60", Text.of("Chain drive"), "production", {})
SPECIFIED = QuotedStage("GEAR UNIT i=90", Text.of("Gear unit of any maker"), "specified", {})
MOTOR = NeededPart("motor", "MOTOR 0.75 kW 4P")
GEARS = NeededPart("reducer", WORM.designation, specification=tr("solid input shaft"))
# 100 links of 25.4 mm are 2.54 m.
CHAIN = NeededPart("chain", "CHAIN 16A-1x100", stage=CHAIN_STAGE.designation)


def price_of(part, **fields):
    return PricedPart(part.designation, "priced", Decimal(100), kind=part.kind, **fields)


def drive_line(stages=(WORM,), parts=(GEARS,), *, prices=None, left_out=(), request=None, **drive_fields):
    """Make a line whose parts are priced at 100 each, unless they are left out or `prices` are given."""
    designation = " + ".join(stage.designation for stage in stages)
    drive = Drive(designation, tuple(stages), Text.of(""), 1, parts=tuple(parts), **drive_fields)
    if prices is None:
        prices = [price_of(part) for part in parts if part not in left_out]
    return Line(
        request or LineRequest(),
        Text.of(designation),
        unit_price=None,
        amount=None,
        drive=drive,
        parts=tuple(prices),
        left_out=tuple(map(price_of, left_out)),
    )


def item_line(title, *prices, description=None):
    return Line(LineRequest(), Text.of(title), None, None, description=description, parts=prices)


def row(line, number="1"):
    return row_of(number, line, wording("quotation"), str)


def remarks(line):
    return [remark.en for remark in row(line).remarks]


@pytest.mark.parametrize(
    ("stage", "title"),
    [
        (WORM, "WG63 i=30"),
        (unit("wp 5 i=30", "wp"), "WP 5 i=30"),
        (unit("NMRV 063 i=30", "nmrv"), "NMRV 063 i=30"),
        (unit("3RG 20/25 MCR", "rg"), "3RG 20/25 MCR"),
    ],
)
def test_a_title_drops_the_series_id_unless_only_a_size_would_be_left(stage, title):
    assert row(drive_line([stage], [])).title.en == title


def test_the_sellers_words_for_a_part_come_before_its_stock_name():
    stocked = [price_of(GEARS, stock_item="WG63 i=30 80B14")]
    request = LineRequest(parts={WORM.designation: PartRequest(description=Text.of("Feeder gearbox"))})
    assert row(drive_line(prices=stocked)).title.en == "WG63 i=30 80B14"
    assert row(drive_line(prices=stocked, request=request)).title.en == "Feeder gearbox"


def test_a_stock_item_has_a_chinese_name_if_its_description_repeats_the_english_one():
    name = Text("WG63 gearbox", "WG63 减速机")
    line = drive_line(prices=[price_of(GEARS, stock_item=name.en, description=name, specification=WORM.name)])
    assert (row(line).title, row(line).description.en) == (name, "Worm gear unit")


def test_the_price_lists_description_says_what_a_stock_item_is():
    kind = Text.of("Stainless worm gearbox")
    line = drive_line(prices=[price_of(GEARS, stock_item="WG63", description=kind, specification=WORM.name)])
    assert (row(line).title.en, row(line).description) == ("WG63", kind)


@pytest.mark.parametrize(
    ("motor_fitted", "kinds"), [(True, "Gearmotor + Gear unit"), (False, "Gear unit + Gear unit")]
)
def test_only_a_first_stage_with_its_motor_is_called_a_gearmotor(motor_fitted, kinds):
    stages = [unit(name, family="gear-reducer") for name in ("HG47", "HG87")]
    assert row(drive_line(stages, [], motor_fitted=motor_fitted)).description.en == kinds


@pytest.mark.parametrize(("flange", "shown"), [("", "solid input shaft"), ("80B5", "IEC 80B5 input flange")])
def test_a_gear_unit_has_an_input_flange_only_if_its_stock_item_does(flange, shown):
    [supplied] = row(drive_line(prices=[price_of(GEARS, flange=flange)])).scope
    assert supplied.specification.en == shown


@pytest.mark.parametrize(
    ("stages", "description"),
    [
        ([WORM, CHAIN_STAGE], "Worm gear unit + Chain drive, with motor"),
        ([SPECIFIED], "Gear unit, with motor"),
        ([CHAIN_STAGE], "Chain drive"),
    ],
)
def test_a_loose_motor_is_added_to_the_description_of_a_gear_unit(stages, description):
    assert row(drive_line(stages, [MOTOR])).description.en == description


def test_a_line_with_no_whole_stage_names_its_loose_parts_and_no_kind_of_drive():
    printed = row(drive_line([CHAIN_STAGE], [MOTOR, CHAIN], left_out=[CHAIN]))
    assert (printed.title.en, printed.description) == (MOTOR.designation, None)


def test_free_text_keeps_both_its_languages_and_a_description_does_not_repeat_the_title():
    freight = Text("Freight", "运费")
    repeated = row(item_line(freight, description=freight))
    assert (repeated.title, repeated.description) == (freight, None)
    assert row(item_line("OIL-5", description=Text.of("Gear oil"))).description.en == "Gear oil"


def test_drives_pieces_and_metres_are_each_counted_in_their_own_unit():
    lines = [
        drive_line(prices=[price_of(GEARS, unit="ea")]),
        item_line("Key", PricedPart("Key")),
        item_line("Oil", PricedPart("Oil", unit="can")),
        item_line("Chain", PricedPart("Chain", metres=Decimal(2))),
    ]
    assert [row(line).unit.zh for line in lines] == ["台", "件", "can", "m"]


def test_only_an_advised_device_without_a_price_prints_as_not_included():
    fan = PricedPart("forced-fan", kind="device")
    assert row(item_line("Clutch", PricedPart("clutch", kind="device")), "1.1").no_price.en == "Not included"
    assert row(drive_line(prices=[price_of(GEARS), fan])).no_price.en == "No price"
    assert row(item_line("Oil", PricedPart("Oil"))).no_price.en == "No price"


def test_a_motor_is_stated_once_in_the_scope_of_supply_or_else_among_the_figures():
    data = {"motor": Text.of("0.75 kW")}
    assert row(drive_line(parts=[MOTOR, GEARS], data=data)).data == []
    assert [value.en for _, value in row(drive_line(data=data)).data] == ["0.75 kW"]


def test_the_scope_of_supply_names_each_kind_of_part_and_gives_the_whole_length_of_chain():
    parts = [MOTOR, NeededPart("coupling", "HRC 110"), NeededPart("", "Shim"), replace(CHAIN, quantity=2)]
    scope = row(drive_line([CHAIN_STAGE], parts)).scope
    assert [part.kind.en for part in scope] == ["Motor", "Coupling", "Accessory", "Chain"]
    assert scope[-1].length.en == "5.08 m"


@pytest.mark.parametrize(
    ("advised", "listed"),
    [(True, [("Brake", 1, True), ("Clutch", 1, False)]), (False, [("Brake", 1, True)])],
)
def test_a_device_that_is_ordered_is_listed_even_if_advice_is_declined(advised, listed):
    devices = tuple(QuotedDevice(name.lower(), Text.of(name), None, None) for name in ("Brake", "Clutch"))
    request = LineRequest(options=("brake",), advised_devices=advised)
    line = drive_line(prices=[price_of(GEARS), PricedPart("brake")], request=request, devices=devices)
    assert [(part.name.en, part.count, part.included) for part in row(line).scope[1:]] == listed


def test_a_speed_that_is_off_is_said_of_the_whole_train_only_if_a_stage_is_left_out():
    def about_the_speed(**line_fields):
        line = drive_line([WORM, CHAIN_STAGE], [GEARS, CHAIN], off_speed=Text.of("8% fast"), **line_fields)
        return [remark for remark in remarks(line) if "fast" in remark]

    assert about_the_speed() == ["8% fast"]
    assert about_the_speed(left_out=[CHAIN]) == ["Whole train: 8% fast"]


def test_what_was_not_checked_is_a_remark_and_what_fails_is_a_warning():
    concerns = (Text.of("overhung load"),)
    assert remarks(drive_line(verdict="pass")) == []
    assert remarks(drive_line(verdict="pass", concerns=concerns)) == [
        "Not checked, for lack of data: overhung load"
    ]
    failing = drive_line(verdict="fail", concerns=concerns, request=LineRequest(override=Text.of("Agreed")))
    assert remarks(failing) == []
    assert "does not meet the stated duty: overhung load" in row(failing).warning.en


def test_one_specified_stage_in_a_train_is_said_to_be_of_a_make_to_be_agreed():
    [remark] = remarks(drive_line([SPECIFIED, CHAIN_STAGE], []))
    assert "make to be agreed" in remark


def test_the_sellers_table_lists_the_train_in_order_and_then_the_options():
    chain = price_of(CHAIN, metres=Decimal("2.54"), cost=Decimal("30.48"))
    prices = [PricedPart("brake"), chain, price_of(GEARS, cost=Decimal(70))]
    request = LineRequest(options=("brake",))
    line = drive_line(parts=[MOTOR, GEARS, CHAIN], prices=prices, left_out=[MOTOR], request=request)
    assert [
        (part.number, part.kind.en, part.is_included, part.may_be_left_out, part.cost_rate)
        for part in part_rows(line, wording("quotation"))
    ] == [
        (1, "Motor", False, True, None),
        (2, "Gear unit", True, False, 70),
        (3, "Chain", True, True, 12),
        (4, "Options", True, False, None),
    ]
    assert part_rows(item_line("Oil", PricedPart("Oil")), wording("quotation")) == []


def test_a_part_is_named_by_its_number_its_stage_or_a_kind_that_no_other_part_has():
    sprockets = [NeededPart("sprocket", f"SPROCKET z={teeth}", stage=CHAIN.stage) for teeth in (17, 60)]
    line = drive_line([WORM, CHAIN_STAGE], [MOTOR, GEARS, CHAIN, *sprockets])
    names = ("2", "Motor", CHAIN.stage.lower(), "sprocket z=60")
    assert [part_named(line, name) for name in names] == [
        GEARS.designation,
        MOTOR.designation,
        CHAIN.stage,
        "SPROCKET z=60",
    ]
    with pytest.raises(InputError, match="is not one part of this drive"):
        part_named(line, "sprocket")
    with pytest.raises(InputError, match="is given twice"):
        by_designation(dict.fromkeys(("motor", MOTOR.designation), PartRequest()), line.drive, False)
