import io
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from drivesel.calc import calculate, find_sheet
from drivesel.errors import InputError
from tests.calc.test_belt_sheets import run


def exported(name):
    return {export.name: export for export in run("cycloid").exports}[name].content()


def test_cycloid_prototype():
    paper = {
        "ratio": 11,
        "output_angle": 32.7272,
        "output_power": 0.5,
        "input_power": 0.544,
        "input_torque": 3.46,
        "mesh_frequency": 25,
        "vibration_level": 101.6,
    }
    found = run("cycloid")
    assert {key: found[key] for key in paper} == approx(paper, rel=1e-3)
    assert found["vibration_velocity"] == approx(0.77, abs=0.01)
    assert found.verdict == "pass"


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({"torque": 36}, "fail"),
        ({"teeth": 17, "shortening": 0.4}, "unknown"),
        ({"input_speed": 3000}, "unknown"),
    ],
)
def test_only_the_prototypes_torque_is_known(changes, verdict):
    assert run("cycloid", **changes).verdict == verdict


def test_an_undercut_profile_is_not_exported():
    found = run("cycloid", pin_factor=3.5)
    assert (found.verdict, found.exports) == ("fail", [])


def test_dxf_is_a_closed_outline_in_millimetres_that_touches_its_pins():
    document = ezdxf.read(io.StringIO(exported("profile.dxf").decode()))
    assert not document.audit().has_errors
    assert document.units == 4
    [outline] = document.modelspace().query("LWPOLYLINE")
    points = np.array(outline.get_points("xy"))
    assert outline.closed
    assert 2 * np.hypot(*points.T).max() == approx(69.55)
    pins = document.modelspace().query("CIRCLE[layer=='PINS']")
    assert [np.hypot(*(points - pin.dxf.center.vec2).T).min() for pin in pins] == approx([6.5] * 6, abs=0.002)


def test_svg_is_full_size():
    root = ElementTree.fromstring(exported("profile.svg"))
    assert root.get("width") == root.get("viewBox").split()[2] + "mm"
    points = np.array([pair.split(",") for pair in root[0].get("points").split()], dtype=float)
    assert 2 * np.hypot(*points.T).min() == approx(60.45, abs=1e-3)


def test_nutating_cross_joint_stops_twice_a_turn():
    found = run("nutating", efficiency=1)
    assert (found["ratio"], found["output_speed"], found["input_torque"]) == approx((40, 36, 2.5))
    assert found["direction"].en == "against the input"
    assert found["peak_input_torque"] == approx(100 * (41**2 / 40**2 - 1))
    assert found["speed_ripple"] == approx(202.5)
    [line, _] = found.to_json()["curves"]["output_speed"]["lines"]
    assert [angle for angle, speed in line["points"] if abs(speed) < 1e-9] == [0, 180, 360]


def test_constant_velocity_joint_cures_the_ripple():
    assert run("nutating", allowed_ripple="5%").verdict == "fail"
    smooth = run("nutating", allowed_ripple="5%", joint="constant-velocity")
    assert {check.id: check.verdict for check in smooth.checks} == {
        "tilt": "pass",
        "speed-ripple": "pass",
        "torque": "unknown",
    }


@given(st.integers(20, 300), st.sampled_from([-3, -1, 1, 2, 4]), st.floats(1, 45))
def test_nutating_never_gives_more_power_than_it_takes(driven, difference, tilt):
    found = run("nutating", driven_teeth=driven, nutating_teeth=driven + difference, tilt=tilt)
    assert found["efficiency"] < 1
    assert found["input_torque"] * 1440 > 100 * found["output_speed"]
    assert found["input_power"] > found["output_power"]
    assert found["peak_input_torque"] >= found["input_torque"]
    assert (found["direction"].en == "with the input") == (difference < 0)


def test_few_tooth_patent_example():
    inputs = {"frame": 1, "ratio": 179, "module": 0.7, "pitch_error": "45 μm", "speed_max": 1450}
    found = calculate("few-tooth", inputs)
    assert found["needed_coefficient"] == approx(0.064, abs=5e-4)
    assert [check.verdict for check in found.checks] == ["pass", "pass", "unknown"]


def test_support_stiffness_range_is_where_the_checks_pass():
    assert run("few-tooth").verdict == "pass"
    wanted = run("few-tooth", support_stiffness=None)
    least = wanted["support_stiffness_min"]
    most = wanted["support_stiffness_max"]
    tried = [0.99 * least, 1.01 * least, 0.99 * most, 1.01 * most]
    assert [run("few-tooth", support_stiffness=c).verdict for c in tried] == ["fail", "pass", "pass", "fail"]


@pytest.mark.parametrize(
    ("name", "changes", "field"),
    [
        ("nutating", {"efficiency": "120%"}, "efficiency"),
        ("nutating", {"nutating_teeth": 40}, "nutating_teeth"),
        ("few-tooth", {"ratio": 30}, "ratio"),
        ("few-tooth", {"shaft_mass": None}, "shaft_mass"),
        ("cycloid", {"pin_factor": 12}, "pin_factor"),
    ],
)
def test_refusals(name, changes, field):
    with pytest.raises(InputError) as raised:
        calculate(name, find_sheet(name).example | changes)
    assert raised.value.problems[0].field == field
