"""The figures that advice is given from: brakes, backstops, limiters, speed stops and heat."""

import pytest
from pytest import approx

from drivesel import Duty, assess
from drivesel.selection.drive_facts import facts_of_drive
from tests.selection.test_check_figures import RATED, TIMES, UNRATED, fixed, slow
from tests.selection.test_checks import FLAT, GEARS, K, duty
from tests.selection.test_gear_practice import devices
from tests.selection.test_hard_service import STRONG, stored_energy

# A second gear unit, to follow G.
SLOWER = GEARS | {"model": "H", "ratio": 2, "efficiency": 0.95}
GEARMOTOR = GEARS | {
    "model": "GM",
    "ratio": None,
    "motor_kw": 1.5,
    "poles": 4,
    "speed_min": 140,
    "speed_max": 140,
    "torque_at_min": 92,
    "torque_at_max": 92,
}
CHAIN = "CHAIN 16A-2x100 19/38"


def facts(wanted, designation, catalogue):
    return facts_of_drive(assess(wanted, designation, catalogue))


def test_a_motors_brake_may_be_a_step_stronger_than_needed_but_never_beyond_the_gears(catalogue_of):
    """The brake must hold twice 80 N·m, through a ratio of 10. W bears 180 N·m for a moment."""
    catalogue = catalogue_of(GEARS, GEARS | {"model": "W", "torque_at_min": 100, "peak_torque": 180})
    ample, weak = (facts(fixed(holds_load=True), name, catalogue) for name in ("G", "W"))
    assert (weak["motor_brake_torque"], weak["motor_brake_most"]) == approx((16, 18))
    assert 16 < ample["motor_brake_most"] < 2 * 16


def test_a_gearmotor_that_prints_no_ratio_is_braked_through_that_of_its_speeds(catalogue_of):
    found = facts(fixed(speed=70, holds_load=True), "GM + H", catalogue_of(GEARMOTOR, SLOWER))
    assert found["motor_brake_torque"] == approx(2 * 80 / (1400 / 70))


@pytest.mark.parametrize(
    ("keys", "designation"),
    [
        ({"speed": 70}, f"G + {CHAIN}"),
        ({"output_element": "chain", "element_diameter": 200}, "G"),
        ({"starting_clutch": True}, "G"),
    ],
)
def test_no_brake_goes_on_the_motor_if_anything_after_it_can_let_go(catalogue_of, keys, designation):
    drive = assess(fixed(holds_load=True, **keys), designation, catalogue_of(FLAT, GEARS))
    assert devices(drive)["holding-brake"].rule == "holding-brake-at-load"


def test_a_backstop_behind_an_inverter_holds_its_overload(catalogue_of):
    drive = assess(slow(torque=50, holds_load=True), "INVERTER 1.5 kW 4P + G", catalogue_of(FLAT, GEARS))
    assert facts_of_drive(drive)["backstop_torque"] == approx(1.5 * RATED * TIMES)
    assert "motor_brake_torque" in facts_of_drive(drive)


def test_a_backstop_behind_a_variator_with_no_rating_is_as_strong_as_the_brake(catalogue_of):
    found = facts(slow(holds_load=True), "U + G", catalogue_of(UNRATED, GEARS))
    assert found["backstop_torque"] == approx(2 * 90)


def test_a_backstop_outlasts_a_trip_that_only_one_stage_needs(catalogue_of):
    """A winds up 2 × 40 × 9 × 1.9 = 1368 N·m, and the trip is set above the machine's peak."""
    catalogue = catalogue_of(STRONG, GEARS | {"torque_at_min": 95}, SLOWER | {"torque_at_min": 2000})
    found = facts(slow(speed_max=40, holds_load=True, peak_torque=1500), "A + G + H", catalogue)
    assert found["backstop_torque"] == found["limiter_torque"] == 1500


def test_the_jam_that_is_told_is_that_of_the_weakest_stage(catalogue_of):
    """A puts 40 × 9 × 1.9 N·m on the machine's shaft. There G is worth 190 N·m, and H 300."""
    catalogue = catalogue_of(STRONG, GEARS | {"torque_at_min": 100}, SLOWER | {"torque_at_min": 300})
    found = facts(slow(speed_max=40, peak_torque=200), "A + G + H", catalogue)
    assert (found["jam_torque"], found["jam_ratio"]) == approx((684, 3.6))
    assert (found["limiter_torque"], found["limiter_share"]) == approx((1.1 * 200, 220 / 190))


def test_a_variator_is_judged_at_its_own_shaft_and_its_overspeed_at_the_machines(catalogue_of):
    found = facts(slow(), "A + G", catalogue_of(FLAT, GEARS))
    assert (found["drive_lowest_use"], found["drive_top_speed"]) == (200, 800)
    assert (found["drive_reach"], found["drive_overspeed"]) == approx((100, 100 / 80))
    assert found["drive_spare_range"] == approx(10 / 4)
    # A gives 10 of its 20 N·m, and G only 90 of its 500.
    assert found["drive_utilisation"] == approx(0.5)
    assert "overload_speed" not in found


def test_a_variator_with_no_rating_still_gets_a_speed_stop(catalogue_of):
    drive = assess(slow(), "U + G", catalogue_of(UNRATED, GEARS))
    assert facts_of_drive(drive)["drive_reach"] == approx(100)
    assert devices(drive)["speed-stop"].setting == 80


def test_an_overspeed_overloads_the_drive_once_it_overloads_any_stage(catalogue_of):
    """The torque is twice the speed, so G's 170 N·m is reached at 85 r/min, and A's 360 never."""
    catalogue = catalogue_of(
        FLAT | {"torque_at_min": 40, "torque_at_max": 40}, GEARS | {"torque_at_min": 170}
    )
    found = facts(Duty(points=[[20, 40], [80, 160]], service_factor=1), "A + G", catalogue)
    assert found["overload_speed"] == approx(85)


@pytest.mark.parametrize(
    ("keys", "kw"),
    [
        # A motor of 1.5 kW breaks away with 1.8 times its rated torque.
        ({"starting_torque": 150}, 150 * 140 / K / 0.9 / 1.8),
        # It has 12 s to run up, at a mean of (1.8 + 1.2 + 2) / 3 times that torque.
        ({"inertia": 45}, ((stored_energy(45, 140) / 0.9 + stored_energy(0.003, 1400)) / 12e3 + 1.303) * 0.6),
    ],
)
def test_the_power_to_start_is_set_against_that_to_run(catalogue_of, keys, kw):
    assert facts(fixed(**keys), "G", catalogue_of(FLAT, GEARS))["drive_start_power"] == round(kw / 1.303, 1)


@pytest.mark.parametrize(
    ("wanted", "designation"), [(fixed(), "G"), (slow(starting_torque=150), "INVERTER 1.5 kW 4P + G")]
)
def test_an_easy_or_ramped_start_does_not_size_the_motor(catalogue_of, wanted, designation):
    assert "drive_start_power" not in facts(wanted, designation, catalogue_of(FLAT, GEARS))


@pytest.mark.parametrize(("thermal_kw", "lost"), [(None, 1 / 0.95 * (1 / 0.9 - 1)), (9, 1 / 0.95 - 1)])
def test_the_heat_to_ask_about_is_the_greatest_loss_of_a_unit_with_no_thermal_rating(
    catalogue_of, thermal_kw, lost
):
    catalogue = catalogue_of(GEARS | {"thermal_kw": thermal_kw}, SLOWER)
    found = facts(Duty(speed=70, power=1, input_speed=1400), "G + H", catalogue)
    assert (found["drive_unchecked_heat"], found["drive_gear_ratio"]) == approx((lost, 10))


@pytest.mark.parametrize(
    ("family", "fact"), [("worm-reducer", "drive_oil_temperature"), ("gear-reducer", "drive_heat_share")]
)
def test_the_hotter_of_two_gear_units_is_warned_of(catalogue_of, family, fact):
    """H carries the same load in both trains, and the small unit before it runs hotter."""
    small = GEARS | {"family": family, "torque_at_min": 50}
    catalogue = catalogue_of(small, SLOWER | {"family": family, "torque_at_min": 2000})
    alone = facts(fixed(speed=70, input_speed=140), "H", catalogue)
    assert facts(fixed(speed=70, input_speed=1400), "G + H", catalogue)[fact] > 1.1 * alone[fact]


def test_one_gear_unit_makes_a_drive_oil_filled(catalogue_of):
    catalogue = catalogue_of(FLAT, GEARS)
    assert facts(fixed(), "G", catalogue)["drive_oil_filled"]
    assert not facts(duty(), "INVERTER 1.5 kW 4P", catalogue)["drive_oil_filled"]
