"""The torque, power and inertia that a machine puts on its shaft, worked from statics."""

import math

import pytest
from pytest import approx

from drivesel import Duty, InputError
from drivesel.duty.machines.fluids import power_number

G = 9.80665
K = 30000 / math.pi
BELT = {"application": "conveyor", "line_speed": 1, "drum_diameter": 400}
WINDER = {"application": "winder", "tension": 200, "core_diameter": 100, "full_diameter": 500}
SPINDLE = {"application": "spindle", "speed_min": 100, "speed_max": 600, "cutting_power": 4}
# Torque is 100 - n / 10.
FALLING = [[100, 90], [900, 10]]


def test_a_constant_power_needs_its_greatest_torque_at_the_lowest_speed():
    assert Duty(speed_min=100, speed_max=600, power=4).curve.max_torque == approx(4 * K / 100)


def test_a_spindle_whose_base_speed_is_its_top_speed_needs_one_torque():
    load = Duty(**SPINDLE, base_speed=600, machine_efficiency=1).curve
    assert load.characteristic == "constant-torque"
    assert (load.torque(100), load.torque(600)) == approx((4 * K / 600, 4 * K / 600))


def test_points_beyond_the_speed_range_do_not_count():
    points = [[0, 99], [100, 50], [300, 30], [500, 50], [600, 99]]
    load = Duty(speed_min=200, speed_max=450, points=points).curve
    assert (load.low, load.high, load.max_torque) == approx((200, 450, 45))


def test_points_of_one_torque_are_a_constant_torque():
    load = Duty(points=[[100, 7], [900, 7]]).curve
    assert (load.characteristic, load.max_torque) == ("constant-torque", 7)


@pytest.mark.parametrize(
    ("points", "torques"), [(FALLING, [95, 50, 10]), ([[100, 10], [900, 90]], [10, 50, 120])]
)
def test_beyond_its_points_a_load_may_rise_but_never_falls(points, torques):
    load = Duty(points=points).curve
    assert [load.torque(speed) for speed in (50, 500, 1200)] == approx(torques)


@pytest.mark.parametrize(("low", "high", "speed"), [(100, 900, 500), (100, 300, 300), (700, 900, 700)])
def test_a_falling_torque_takes_most_power_at_the_speed_nearest_its_peak(low, high, speed):
    """100·n - n² / 10 peaks at 500 r/min."""
    load = Duty(speed_min=low, speed_max=high, points=FALLING).curve
    assert load.max_power == approx((100 - speed / 10) * speed / K)


def test_a_share_of_a_load_covers_the_same_speeds():
    quarter = Duty(points=FALLING).curve.scaled(0.25)
    assert (quarter.low, quarter.high, quarter.max_torque) == approx((100, 900, 90 / 4))


def test_a_hoists_falls_share_its_load_and_only_lifting_has_losses():
    hoist = Duty(
        application="hoist", mass=1000, drum_diameter=400, falls=4, line_speed=0.1, machine_efficiency=0.8
    )
    hanging = 1000 * G / 4 * 0.2
    assert (hoist.held_torque, hoist.curve.max_torque) == approx((hanging, hanging / 0.8))
    assert hoist.overhauls


@pytest.mark.parametrize(("incline", "runs_back"), [(7.4, False), (7.5, True)])
def test_only_half_the_friction_holds_a_steep_conveyor(incline, runs_back):
    """Both slopes are about 0.13, which lies between the friction and half of it."""
    assert Duty(**BELT, mass=1000, friction=0.2, incline=incline).runs_back is runs_back


def test_a_conveyor_that_may_go_either_way_is_driven_through_its_losses_and_held_against_gravity():
    balanced = Duty(**BELT, mass=1000, friction=1, incline=-45, machine_efficiency=0.8)
    downhill = 1000 * G * math.sqrt(0.5) * 0.2
    assert (balanced.curve.max_torque, balanced.held_torque) == approx((0.25 * downhill / 0.8, downhill))


def test_a_screws_losses_add_to_its_power():
    keys = {"conveyor_length": 5, "screw_diameter": 300, "throughput": 36, "material_resistance": 4}
    screw = Duty(application="screw-conveyor", speed=20, incline=20, machine_efficiency=0.8, **keys)
    # 36 t/h is 10 kg/s, and 20° is the steepest slope that the formula takes.
    conveying = 10 * G * (4 * 5 + 5 * math.sin(math.radians(20))) / 1000
    assert screw.curve.max_power == approx((conveying + 0.3 * 5 / 20) / 0.8)
    with pytest.raises(InputError, match="steeper"):
        screw.replace(incline=21)


@pytest.mark.parametrize(("belt", "moving_mass"), [({}, 100), ({"mass": 300}, 400)])
def test_an_elevators_inertia_is_that_of_its_belt_and_the_material_on_it(belt, moving_mass):
    """10 kg/s takes 10 s to rise 20 m, so 100 kg is on its way up."""
    keys = {"throughput": 36, "lift": 20, "line_speed": 2, "drum_diameter": 500}
    elevator = Duty(application="bucket-elevator", **keys, **belt)
    assert elevator.total_inertia == approx(moving_mass * 0.25**2)


def test_a_feeds_slide_moves_at_the_radius_of_its_lead():
    feed = Duty(application="feed", thrust=500, lead=10, line_speed=0.1, mass=800, machine_efficiency=0.9)
    assert feed.total_inertia == approx(800 * (0.01 / (2 * math.pi)) ** 2)


@pytest.mark.parametrize("keys", [BELT | {"belt_pull": 900}, WINDER | {"line_speed": 2}])
def test_a_machine_of_unknown_mass_is_given_no_inertia(keys):
    assert not Duty(**keys).total_inertia


def test_a_winder_needs_its_tension_at_line_speed_and_at_the_full_roll():
    load = Duty(**WINDER, line_speed_min=0.5, line_speed_max=2, machine_efficiency=0.8).curve
    assert (load.max_power, load.max_torque) == approx((200 * 2 / 1000 / 0.8, 200 * 0.25 / 0.8))


@pytest.mark.parametrize(
    ("keys", "field"),
    [
        (WINDER | {"line_speed": 2, "full_diameter": 90}, "full_diameter"),
        (SPINDLE | {"base_speed": 700}, "base_speed"),
        (SPINDLE | {"speed_min": 0}, "base_speed"),
    ],
)
def test_a_roll_within_its_core_or_a_base_speed_outside_the_range_is_refused(keys, field):
    with pytest.raises(InputError) as refused:
        Duty(**keys)
    assert [problem.field for problem in refused.value.problems] == [field]


def test_a_traverse_moves_one_pitch_for_each_turn():
    traverse = Duty(application="traverse", speed_min=100, speed_max=600, thrust=70, pitch=16)
    (top_speed,) = traverse.working.steps
    assert top_speed.value == approx(10 * 0.016)


@pytest.mark.parametrize(("laminar_constant", "number"), [(90, 5 + (9 - 5) / 4), (40, 5)])
def test_a_viscous_excess_of_power_dies_away_beyond_laminar_flow(laminar_constant, number):
    """Re = 80 is 8 times the end of laminar flow, and 8^(2/3) is 4."""
    assert power_number(80, 5, laminar_constant) == approx(number)


@pytest.mark.parametrize(("laminar_constant", "turbulent"), [(45, 0.35), (20, 5)])
def test_a_mixers_curve_from_rest_has_its_bend_where_laminar_flow_ends(laminar_constant, turbulent):
    """Re is a fifth of the speed in r/min. Torque is Np·ρ·n²·D^5 / 2π, with n in r/s."""
    liquid = {"density": 1200, "viscosity": 100, "impeller_diameter": 1000, "machine_efficiency": 1}
    impeller = {"laminar_constant": laminar_constant, "power_number": turbulent}
    load = Duty(application="mixer", speed_min=0, speed_max=200, **liquid, **impeller).curve
    for speed in (10, 20, 35, 50, 120):
        number = power_number(speed / 5, turbulent, laminar_constant)
        assert load.torque(speed) == approx(number * 1200 * (speed / 60) ** 2 / (2 * math.pi), rel=0.005)
