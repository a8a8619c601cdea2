"""Which drive a line quotes, and what the quotation copies of it and of its duty."""

import pytest

from drivesel import Duty, select
from drivesel.catalogue.db.reading import open_catalogue
from drivesel.core.text import Text
from drivesel.errors import InputError
from drivesel.quoting.pricing.price_book import PriceBook
from drivesel.quoting.quotes.choices import ordering_choices
from drivesel.quoting.quotes.choosing import choose, other_drives
from drivesel.quoting.quotes.drives import named_drive
from drivesel.quoting.quotes.duties import drive_for_duty
from drivesel.quoting.quotes.model import Line
from drivesel.quoting.quotes.request import LineRequest
from tests.quoting.samples import WORM_LINE, draft, load_prices
from tests.selection.conftest import add_made_up_rows

VARIATOR = {
    "model": "A",
    "motor_kw": 3,
    "input_speed": 1400,
    "speed_min": 100,
    "speed_max": 1000,
    "torque_at_min": 40,
    "torque_at_max": 20,
}
GEARS = {"series": "gears", "family": "gear-reducer", "model": "G", "ratio": 10, "torque_at_min": 500}
DUTY = {"speed_min": 300, "speed_max": 900, "torque": 5}
# An inverter drive is the offer where the speed must be held within 5%, though a variator fits.
ACCURATE = DUTY | {"speed_accuracy": "5%"}


@pytest.fixture(scope="module")
def made_up(tmp_path_factory):
    """A catalogue whose only rated variator that is in production is A."""
    path = tmp_path_factory.mktemp("made-up") / "own.db"
    add_made_up_rows(path, VARIATOR, mountings=("vertical",))
    unrated_at_top = VARIATOR | {"series": "slow", "model": "B", "torque_at_max": None}
    return add_made_up_rows(path, unrated_at_top, GEARS, mountings=("horizontal", "vertical"))


@pytest.fixture(scope="module")
def namesakes(tmp_path_factory):
    """A catalogue of patents, in which two designations each have several rows."""
    twins = [VARIATOR | {"model": "TWIN", "variant": f"{kw} kW", "motor_kw": kw} for kw in (3, 4)]
    speeds = [VARIATOR | {"variant": f"{speed} in", "input_speed": speed} for speed in (950, 1400, 1750)]
    single = VARIATOR | {"model": "P", "motor_kw": 1.5, "torque_at_min": 20, "torque_at_max": 12}
    path = tmp_path_factory.mktemp("namesakes") / "own.db"
    return add_made_up_rows(path, *twins, *speeds, single, status="patent")


def chosen(catalogue, duty, **keys):
    return choose(LineRequest(duty=duty, **keys), None, PriceBook("CNY"), catalogue).drive


def checked(catalogue, duty, designation):
    request = LineRequest(duty=duty, designation=designation)
    return drive_for_duty(request, None, PriceBook("CNY"), catalogue)


def test_a_patent_is_quoted_only_if_its_series_is_named_or_a_reason_is_given(namesakes):
    assert chosen(namesakes, DUTY).is_production
    assert chosen(namesakes, DUTY, series=("made-up",)).main.status == "patent"
    assert chosen(namesakes, DUTY, override="Agreed").main.status == "patent"


def test_a_reason_does_not_displace_the_offer_where_the_best_fit_needs_none(made_up):
    duty = ACCURATE | {"mounting": "vertical"}
    assert select(Duty(**duty), made_up, limit=1).candidates[0].designation == "A"
    assert chosen(made_up, duty, override="Agreed").is_inverter_fed


def test_an_offer_without_a_price_gives_way_to_the_best_fit_that_has_one():
    selection = select(Duty(**ACCURATE), limit=1)
    best_fit = selection.candidates[0].designation
    load_prices(f"item,price\n{best_fit},700", currency="CNY")
    drive = draft({"duty": ACCURATE}).lines[0].drive
    assert (drive.designation, drive.passed_over) == (best_fit, selection.offer.designation)


@pytest.mark.parametrize("ranking", [{}, {"rank": "price"}])
def test_a_duty_that_asks_for_an_inverter_gets_no_variator_though_only_that_has_a_price(ranking):
    variator = select(Duty(**DUTY), limit=1).candidates[0].designation
    load_prices(f"item,price\n{variator},700", currency="CNY")
    [line] = draft({"duty": DUTY | {"speed_control": "inverter"}, **ranking}).lines
    assert line.drive.designation.startswith("INVERTER")
    assert line.unit_price is None


def test_an_offer_gives_way_if_a_part_that_the_line_includes_has_no_price(office):
    load_prices("item,price\nours WG63 i=30,120\ngeared HG47 1.5kW i=32.4,500", "stock", currency="CNY")
    line = {"duty": {"speed": 45, "torque": 100}, "series": ["ours", "geared"], "single_stage": True}
    bare = draft(line).lines[0].drive
    assert (bare.designation, bare.passed_over) == ("ours WG63 i=30", "")
    assert draft(line | {"include": ["motor"]}).lines[0].drive.designation == "geared HG47 1.5kW i=32.4"


def test_a_line_keeps_to_its_series_though_only_another_has_prices(office):
    load_prices("item,price\ngeared HG47 1.5kW i=32.4,500", "stock", currency="CNY")
    [line] = draft({"duty": {"speed": 45, "torque": 100}, "series": ["ours"], "single_stage": True}).lines
    assert (line.drive.designation, line.unit_price) == ("ours WG63 i=30", None)


def test_the_other_drives_of_a_line_leave_out_its_own_and_begin_with_those_that_have_a_price(office):
    [line] = draft(WORM_LINE | {"series": ["ours"], "single_stage": True}).lines
    others = [drive.candidate.designation for drive in other_drives(line, PriceBook("CNY"), open_catalogue())]
    assert others[0] == "ours WG75 i=30"
    assert WORM_LINE["designation"] not in others


def test_a_name_that_two_units_share_is_refused(namesakes):
    with pytest.raises(InputError, match="names 2 units"):
        named_drive("TWIN", namesakes)


def test_a_unit_with_a_row_for_each_input_speed_is_quoted_for_four_poles_at_fifty_hertz(namesakes):
    assert named_drive("A", namesakes).data["input_speed"].en == "1400 r/min"


@pytest.mark.parametrize(
    ("designation", "specification"),
    [
        ("A", "3 kW, input 1400 r/min, output 100–1000 r/min, rated 40–20 N·m"),
        ("B", "3 kW, input 1400 r/min, output 100–1000 r/min, rated 40 N·m at the lowest speed"),
        ("G", "Ratio 10, rated 500 N·m"),
        ("A + G", ""),
    ],
)
def test_a_units_specification_says_where_its_torque_holds_and_a_train_has_none(
    made_up, designation, specification
):
    assert named_drive(designation, made_up).specification.en == specification


def test_a_mounting_is_stated_if_the_series_has_no_other_and_is_otherwise_asked_for(made_up):
    vertical, either = (named_drive(name, made_up) for name in ("A", "B"))
    assert (vertical.data["mounting"].en, "mounting" in either.data) == ("vertical", False)
    lines = [Line(LineRequest(), Text.of(""), None, None, drive=drive) for drive in (vertical, either)]
    assert [[choice.id for choice in ordering_choices(line, {})] for line in lines] == [[], ["mounting"]]


def test_a_train_with_an_unrated_stage_states_no_rating_and_says_what_is_unknown(made_up):
    drive = checked(made_up, {"speed_min": 30, "speed_max": 90, "torque": 20}, "B + G")
    assert (drive.verdict, "rated_torque" in drive.data) == ("unknown", False)
    assert len(drive.concerns) > 1
    assert all(concern.en.endswith(" is unknown") for concern in drive.concerns)


@pytest.mark.parametrize(
    ("load", "in_words"),
    [({"torque": "1 kgf·m"}, "1 kgf·m"), ({"points": [[300, 8], [900, 5]]}, "up to 8 N·m")],
)
def test_a_duty_is_worded_with_its_own_load_and_with_no_assumption_that_was_not_made(made_up, load, in_words):
    service = {"load": "steady", "hours_per_day": 8, "starts_per_hour": 2, "mounting": "vertical"}
    duty = checked(made_up, {"speed_min": 300, "speed_max": 900} | load | service, "A").duty.en
    assert duty.startswith(f"300–900 r/min; {in_words}; ")
    assert "assumed" not in duty


def test_a_linear_duty_is_worded_with_its_name_once_and_with_its_thrust_and_pitch():
    duty = {"application": "traverse", "speed_min": 100, "speed_max": 1000, "thrust": 70, "pitch": 16}
    words = checked(open_catalogue(), duty | {"name": "Spooler"}, "3RG 20/25 MCR").duty.en
    assert [words.count(given) for given in ("Spooler", "70 N", "16 mm")] == [1, 1, 1]
