"""The speeds and torques that a quotation promises, worked by hand from a small catalogue."""

import pytest

from drivesel.core.text import Text
from drivesel.quoting.pricing.scope import NeededPart, PricedPart
from drivesel.quoting.quotes.goods import goods_of
from drivesel.quoting.quotes.model import Drive, Line, QuotedStage
from drivesel.quoting.quotes.request import LineRequest
from tests.quoting.samples import draft, load_prices

UNITS = """\
series,family,model,ratio,input_speed,motor_kw,speed_min,speed_max,torque_at_min,torque_at_max,efficiency
own,planetary-cone-disc,VA,,1400,1.5,190,950,24,12,
own,planetary-cone-disc,VB,,1400,1.5,190,950,24,,
own,planetary-cone-disc,VC,,1400,1.5,190,950,26,13,
gears,gear-reducer,G20,20,1400,,,,320,,0.8
gears,gear-reducer,G10,10,1400,,,,900,,0.9
"""
VARIATOR = "own VA 1.5kW"
GEARS = "gears G20 i=20"


@pytest.fixture(autouse=True)
def units(cli, tmp_path, loaded_catalogue):
    (tmp_path / "units.csv").write_text(UNITS)
    assert cli("catalogue", "import", tmp_path / "units.csv").status == 0


def quoted(designation, **line):
    return draft({"designation": designation, "unit_price": 1} | line)


def in_english(data):
    return {key: value.en for key, value in data.items()}


def test_units_without_a_duty_are_quoted_by_their_catalogue_figures():
    expected = {
        VARIATOR: {"output_speed": "190–950 r/min", "rated_torque": "24–12 N·m"},
        "own VB 1.5kW": {"low_speed_torque": "24 N·m"},
        GEARS: {"output_speed": "70 r/min", "rated_torque": "320 N·m", "motor": "not included"},
        f"{VARIATOR} + {GEARS}": {"output_speed": "9.5–47.5 r/min", "last_stage_torque": "320 N·m"},
        f"{GEARS} + gears G10 i=10": {"output_speed": "7 r/min", "last_stage_torque": "900 N·m"},
    }
    for line in draft(*({"designation": designation} for designation in expected)).lines:
        assert in_english(line.drive.data).items() >= expected.pop(line.request.designation).items()
    assert not expected


def test_a_train_is_rated_by_its_weakest_stage_at_each_end_of_the_duty():
    duty = {"speed_min": 9.5, "speed_max": 47.5, "torque": 80}
    drive = quoted(f"{VARIATOR} + {GEARS}", duty=duty, override="Agreed").lines[0].drive
    # The gear unit multiplies torque by 20 × 0.8 = 16, so the variator's 24 and 12 N·m are 384 and 192.
    # Its own rating of 320 N·m is the lower only at the slow end.
    assert in_english(drive.data)["rated_torque"] == "320–192 N·m"
    assert in_english(drive.stages[0].data) == {
        "output_speed": "190–950 r/min",
        "duty_torque": "5 N·m",
        "rated_torque": "24–12 N·m",
    }


def test_a_gear_unit_behind_a_belt_is_quoted_at_the_belts_output_speed():
    duty = {"speed": 35, "torque": 100, "input_speed": 1400}
    [row] = quoted(f"V-BELT i=2 + {GEARS}", duty=duty, exclude=["belt", "pulley"]).view("en").rows
    figures = {label.en: value.en for label, value in row.data}
    assert (figures["Input speed"], figures["Output speed"]) == ("700 r/min", "35 r/min")


def test_a_variator_on_sixty_hertz_is_quoted_at_the_faster_input_speed():
    duty = {"speed_min": 300, "speed_max": 900, "torque": 4, "supply_hz": 60}
    drive = quoted(VARIATOR, duty=duty, override="Agreed").lines[0].drive
    assert drive.data["input_speed"].en == f"{1400 * 60 // 50} r/min"


def test_the_cheapest_drive_is_found_for_each_lines_quantity():
    rows = "item,min_quantity,price\nown VA 1.5kW,1,100\nown VC 1.5kW,1,110\nown VC 1.5kW,5,90"
    load_prices(rows, currency="CNY")
    duty = {"speed_min": 300, "speed_max": 900, "torque": 4}
    line = {"duty": duty, "series": "own", "single_stage": True, "rank": "price"}
    assert [line.unit_price for line in draft(line, line | {"quantity": 5}).lines] == [100, 90]


@pytest.mark.parametrize(
    ("train", "output_speed"),
    [
        (("belt", "gears", "MISSING"), "gears"),
        (("MISSING", "gears"), "gears"),
        (("gears", "MISSING", "worm"), None),
        (("MISSING", "belt", "gears"), None),
    ],
)
def test_stages_promise_an_output_speed_only_if_they_work_together(train, output_speed):
    stages = [QuotedStage(name, Text.of(name), "", {}, {"output_speed": Text.of(name)}) for name in train]
    parts = [NeededPart("belt", name, stage=name) for name in train if name in ("belt", "MISSING")]
    data = {"output_speed": Text.of("train")}
    drive = Drive("train", tuple(stages), Text.of(""), 1, data=data, parts=tuple(parts))
    line = Line(LineRequest(), Text.of("train"), None, None, left_out=(PricedPart("MISSING"),))
    assert in_english(goods_of(line, drive).data).get("output_speed") == output_speed


def test_a_gearmotor_is_quoted_with_its_motor_and_a_bare_variator_without(cli, tmp_path):
    (tmp_path / "geared.csv").write_text(
        "series,family,model,ratio,motor_kw,speed,torque\ngeared,gear-reducer,GM,35,1.5,40,300\n"
    )
    assert cli("catalogue", "import", tmp_path / "geared.csv").status == 0
    gearmotor, variator = draft({"designation": "geared GM 1.5kW i=35"}, {"designation": VARIATOR}).lines
    assert gearmotor.drive.data["motor"].en == "1.5 kW, included"
    assert variator.drive.data["motor"].en == "1.5 kW, not included"
    assert [line.drive.parts[0].kind for line in (gearmotor, variator)] == ["reducer", "variator"]


def test_the_duty_is_repeated_as_it_was_given():
    by_power = (
        quoted(GEARS, duty={"speed": 70, "power": 0.5, "ambient_temperature": 30}).lines[0].drive.duty.en
    )
    assert by_power.startswith("70 r/min; 0.5 kW; ambient")
    assert "assumed – load: moderate" in by_power


def test_a_line_that_names_its_series_gets_a_priced_drive_of_that_series():
    load_prices("item,price\nown VC 1.5kW,110", currency="CNY")
    duty = {"speed_min": 300, "speed_max": 900, "torque": 4}
    line = {"duty": duty, "series": "own", "single_stage": True}
    listed, typed = draft(line, line | {"unit_price": 1, "duty": duty | {"name": "Typed"}}).lines
    assert (listed.title.en, typed.title.en) == ("own VC 1.5kW", VARIATOR)
