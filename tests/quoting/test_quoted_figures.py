"""The speeds and torques that a quotation promises, worked by hand from a small catalogue."""

import pytest

from tests.quoting.samples import draft

UNITS = """\
series,family,model,ratio,input_speed,motor_kw,speed_min,speed_max,torque_at_min,torque_at_max,efficiency
own,planetary-cone-disc,VA,,1400,1.5,190,950,24,12,
own,planetary-cone-disc,VB,,1400,1.5,190,950,24,,
gears,gear-reducer,G20,20,1400,,,,400,,0.8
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
        GEARS: {"output_speed": "70 r/min", "rated_torque": "400 N·m", "motor": "not included"},
        f"{VARIATOR} + {GEARS}": {"output_speed": "9.5–47.5 r/min", "last_stage_torque": "400 N·m"},
        f"{GEARS} + gears G10 i=10": {"output_speed": "7 r/min", "last_stage_torque": "900 N·m"},
    }
    for line in draft(*({"designation": designation} for designation in expected)).lines:
        assert in_english(line.drive.data).items() >= expected.pop(line.request.designation).items()
    assert not expected


def test_a_train_is_rated_by_its_weakest_stage_at_each_end_of_the_duty():
    duty = {"speed_min": 9.5, "speed_max": 47.5, "torque": 80}
    drive = quoted(f"{VARIATOR} + {GEARS}", duty=duty, override="Agreed").lines[0].drive
    # The gear unit multiplies torque by 20 × 0.8 = 16, so the variator's 24 and 12 N·m are 384 and 192.
    assert in_english(drive.data)["rated_torque"] == "384–192 N·m"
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
