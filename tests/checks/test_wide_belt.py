import numpy as np
import pytest
from pytest import approx

from drivesel.checks import wide_belt
from drivesel.checks.belt_layout import BeltDuty, choose_belt, lay_out
from drivesel.errors import InputError


def failed(layout):
    return {check.id for check in layout.checks if check.verdict != "pass"}


@pytest.mark.parametrize(
    ("function", "arguments", "printed"),
    [
        (wide_belt.width_over_thickness, (2, 6, 34, 0.5), 2.14),
        (wide_belt.width_over_thickness, (2, 6, 34, 0.67), 2.24),
        (wide_belt.least_diameter_for_power, (1.1, 1410, 6, 2.14), 75.48),
        (wide_belt.least_diameter_for_power, (1.1, 1410, 6, 2.244), 74.3),
        (wide_belt.least_diameter_for_torque, (3.502, 6, 2.14), 58.8),
        (wide_belt.least_diameter_for_torque, (3.502, 6, 2.244), 57.9),
        (wide_belt.section_area, (31, 13, 34), 351),
        (wide_belt.pitch_length, (80, 160, 270), 921.45),
        (wide_belt.wrap_angle, (80, 160, 270), 163.02),
        (wide_belt.wrap_factor, (163,), 0.95),
        (wide_belt.spring_force, (2 * 3502 / 80, 0.2, 34), 211),
        (wide_belt.spring_force, (2 * 3502 / 160, 0.2, 34), 105),
        (wide_belt.belt_speed, (80, 1410), 5.91),
        (wide_belt.belt_speed, (160, 1410), 11.81),
        (wide_belt.allowed_power, ("W31", 80, 11.81), 1.77),
        (wide_belt.allowed_power, ("W31", 80, 5.91), 1.09),
        # Printed as 266 and 446; these are interpolated in table 6-13.
        (wide_belt.tabulated_spring_force, (1.389, 11.81), 218.5),
        (wide_belt.tabulated_spring_force, (1.389, 5.906), 437.1),
    ],
)
def test_handbook_example(function, arguments, printed):
    assert function(*arguments) == approx(printed, rel=0.009)


@pytest.mark.parametrize(
    ("section", "diameter", "speed", "power"),
    [
        ("W31", 160, 20, 4.24),
        ("w40", 100, 3, 0.93),
        ("54", 210, 10, 4.88),
        ("W66", 300, 16, 8.0),
        ("W66", 400, 16, 8.0),
        ("W40", 110, 5.5, (1.51 + 1.90 + 1.78 + 2.25) / 4),
    ],
)
def test_tables_6_9_to_6_12(section, diameter, speed, power):
    assert wide_belt.allowed_power(section, diameter, speed) == approx(power)


@pytest.mark.parametrize("belt", wide_belt.sections().values(), ids=lambda belt: belt.name)
def test_no_cell_stands_above_its_column(belt):
    # A belt's power is pull times speed, less a centrifugal term in the cube of speed.
    speeds = np.array(belt.belt_speeds)
    powers = np.array(belt.powers)
    terms = np.column_stack([speeds, speeds**2, speeds**3])
    assert (powers - terms @ np.linalg.lstsq(terms, powers)[0]).max() < 0.02
    assert (np.diff(powers, axis=1) > 0).all()


@pytest.mark.parametrize(
    ("power", "speed", "printed"),
    [(0.45, 3, 278), (3.75, 4, 1735), (6, 6, 1851), (3, 9, 617), (7.5, 12, 1157)],
)
def test_table_6_13(power, speed, printed):
    assert wide_belt.tabulated_spring_force(power, speed) == approx(printed, rel=0.003)


def test_example_belt_is_too_weak_for_constant_power():
    duty = BeltDuty(1.1, 1410, 705, 2820, False, 1.2)
    layout = lay_out(duty, "W31", centre_distance=270)
    assert failed(layout) == {"belt-power"}
    assert (layout.checks[0].required, layout.checks[0].allowed) == approx((1.39, 1.09), abs=0.005)
    assert 1.2 * layout.settings[0].pull == approx(223, abs=1)
    assert layout.checks[-1].required == approx(0.67, abs=0.005)
    assert choose_belt(duty).section.name == "W40"


def test_example_belt_cannot_reach_the_3000_that_was_asked_for():
    duty = BeltDuty(1.1, 1410, 750, 3000, True, 1.2)
    assert failed(lay_out(duty, "W31")) == {"diameter-change"}
    chosen = choose_belt(duty)
    assert not failed(chosen)
    assert 1410 * chosen.settings[-1].driver / chosen.settings[-1].driven == approx(3000)


def test_belt_length_holds_at_every_setting():
    layout = lay_out(BeltDuty(1.1, 1410, 500, 1200, True, 1.2), "W40")
    for setting in layout.settings:
        length = wide_belt.pitch_length(setting.driver, setting.driven, layout.centre_distance)
        assert length == approx(layout.pitch_length)


def test_a_belt_speed_off_the_table_is_not_a_pass():
    layout = lay_out(BeltDuty(0.2, 2900, 1450, 5800, True, 1), "W31")
    assert layout.checks[0].verdict == "unknown"


def test_too_much_power_gives_a_failing_layout():
    assert "belt-power" in failed(choose_belt(BeltDuty(15, 1450, 725, 2900, False, 1.2)))


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda: wide_belt.allowed_power("W31", 79, 10), "diameter"),
        (lambda: wide_belt.allowed_power("W31", 80, 2.9), "belt_speed"),
        (lambda: wide_belt.allowed_power("W31", 80, 21), "belt_speed"),
        (lambda: wide_belt.allowed_power("W50", 80, 10), "section"),
        (lambda: wide_belt.tabulated_spring_force(7.5, 3), "design_power"),
        (lambda: BeltDuty(1, 1410, 100, 2000, True, 1), "speed_min"),
        (lambda: BeltDuty(1, 1410, 2000, 1000, True, 1), "speed_max"),
        (lambda: choose_belt(BeltDuty(1, 1410, 705, 2820, True, 1), centre_distance=150), "centre_distance"),
    ],
)
def test_out_of_range(call, field):
    with pytest.raises(InputError) as raised:
        call()
    assert raised.value.problems[0].field == field
