"""What a catalogue row allows, and how efficient it is taken to be, from the figures that it prints."""

import pytest
from pytest import approx

from drivesel.catalogue.records import Rating
from drivesel.selection import capacity, efficiency
from drivesel.selection.curves import AllowedCurve
from tests.selection.test_checks import K


def row(**figures):
    return Rating("made-up", "toroidal", "A", **figures)


def torques(segments, *speeds):
    return [AllowedCurve(tuple(segments)).torque(speed) for speed in speeds]


@pytest.mark.parametrize(
    ("torque", "power", "speed", "governs"),
    [(12, 1, K / 10, 10), (8, 1, K / 10, 8), (None, 1, -K / 10, 10), (12, 1, 0, 12), (12, None, 100, 12)],
)
def test_the_lower_of_a_printed_torque_and_power_governs(torque, power, speed, governs):
    assert capacity.governing_torque(torque, power, speed) == approx(governs)


def test_power_runs_straight_between_printed_points():
    """Torque × speed is 4000 at 100 r/min, 9000 at 300 and 10,000 at 1000."""
    printed = row(speed_min=100, speed_max=1000, torque_at_min=40, torque_at_max=10, points=((300, 30),))
    assert torques(capacity.power_linear(printed), 200, 650) == approx([6500 / 200, 9500 / 650])


@pytest.mark.parametrize(("low", "points", "lowest"), [(0, (), 10), (-300, (), 10), (-300, ((500, 8),), 8)])
def test_a_range_that_reaches_standstill_takes_its_lowest_torque(low, points, lowest):
    printed = row(speed_min=low, speed_max=1000, torque_at_min=40, torque_at_max=10, points=points)
    assert torques(capacity.power_linear(printed), 0, 50, 1000) == [lowest] * 3


def test_a_traverse_is_held_to_the_lower_of_its_thrusts():
    printed = row(speed_min=0, speed_max=1000, thrust_at_min=60, thrust_at_max=70)
    assert torques(capacity.power_linear(printed), 500) == [60]


@pytest.mark.parametrize("curve_of", [capacity.power_linear, capacity.within_limits])
@pytest.mark.parametrize("missing", ["speed_min", "speed_max", "torque_at_min", "torque_at_max"])
def test_a_row_that_lacks_an_end_has_no_curve(curve_of, missing):
    ends = {"speed_min": 100, "speed_max": 1000, "torque_at_min": 40, "torque_at_max": 10}
    assert curve_of(row(**ends | {missing: None})) is None


@pytest.mark.parametrize("low", [0, 60, 150])
@pytest.mark.parametrize("power", [0.5, 5])
def test_a_pulse_drive_gives_the_lower_of_its_torque_and_its_power(low, power):
    segments = capacity.within_limits(row(speed_min=low, speed_max=200, torque_at_min=50, power_at_max=power))
    speeds = (low + 1, 160, 200)
    assert torques(segments, *speeds) == approx([min(50, K * power / speed) for speed in speeds])
    assert torques(segments, 201) == [0]
    assert (segments[0].low, segments[-1].high) == (low, 200)


def test_a_pulse_drive_that_prints_points_or_a_slow_power_follows_them():
    printed = row(speed_min=20, speed_max=200, torque_at_min=50, torque_at_max=40, points=((100, 30),))
    assert torques(capacity.within_limits(printed), 100) == approx([30])
    slow_power = row(speed_min=20, speed_max=200, torque_at_min=50, torque_at_max=40, power_at_min=0.05)
    assert torques(capacity.within_limits(slow_power), 20) == approx([K * 0.05 / 20])


@pytest.mark.parametrize(("motor_kw", "powers"), [(3, [1, 2, 3, 1]), (1, [1, 1, 1, 1])])
def test_a_frames_windows_give_its_power_up_to_its_own_motors(motor_kw, powers):
    """The frame takes 1 kW over its whole range, and 3 kW from 300 to 600 r/min."""
    frame = {
        1: row(speed_min=100, speed_max=900, motor_kw=1),
        3: row(speed_min=300, speed_max=600, motor_kw=3),
    }
    segments = capacity.from_input_windows(frame[motor_kw], [*frame.values(), row(motor_kw=9)], 0.8)
    speeds = (100, 200, 450, 900)
    assert torques(segments, *speeds) == approx(
        [K * 0.8 * kw / n for kw, n in zip(powers, speeds, strict=True)]
    )


def test_windows_that_share_no_speed_are_not_joined_and_a_row_with_none_has_no_curve():
    slow = row(speed_min=100, speed_max=200, motor_kw=1)
    frame = [slow, row(speed_min=300, speed_max=600, motor_kw=3)]
    assert torques(capacity.from_input_windows(slow, frame, 1), 200, 300) == approx([K / 200, 0])
    assert capacity.from_input_windows(row(motor_kw=1), frame, 1) is None


def test_a_gear_unit_is_rated_at_the_lowest_torque_that_its_row_gives():
    gears = row(input_speed=1400, ratio=10, torque_at_min=100, power_at_max=1, input_power=1.5)
    assert capacity.fixed_torque(gears) == approx(K / 140)
    assert capacity.power_limited_torque(gears, 0.9) == approx(K * 1.5 * 0.9 / 140)
    assert capacity.power_limited_torque(row(ratio=10, input_power=1.5), 0.9) is None


def test_an_efficiency_from_a_rows_figures_is_never_above_the_best_of_its_kind():
    def from_figures(torque):
        gearmotor = row(speed_max=K / 100, ratio=15, motor_kw=2, torque_at_min=torque)
        return efficiency.from_figures(gearmotor, "worm-reducer")

    assert from_figures(140) == 0.7
    assert from_figures(200) == efficiency.assumed("worm-reducer", 15).highest < 1
    assert from_figures(None) is from_figures(0.01) is None


def test_a_reducers_efficiency_is_its_output_over_its_rated_input_power():
    reducer = row(speed_max=K / 100, ratio=15, input_power=2, torque_at_min=140)
    assert efficiency.from_figures(reducer, "worm-reducer") == 0.7


def test_a_worm_of_unknown_ratio_may_be_the_worst_or_the_best_of_its_kind():
    unknown, low, high = (efficiency.assumed("worm-reducer", ratio) for ratio in (None, 5, 100_000))
    assert unknown.lowest == high.lowest < low.lowest < low.highest <= unknown.highest
    assert high.highest < low.highest


@pytest.mark.parametrize(("slower_by", "loss_growth"), [(1.05, 1), (16, 2), (10_000, 3)])
def test_a_slow_worms_loss_grows_as_the_fourth_root_up_to_three_times(slower_by, loss_growth):
    """At 80%, it loses a quarter of its output."""
    assert efficiency.when_slower(0.8, 0.25, slower_by) == approx(1 / (1 + 0.25 * loss_growth), abs=0.0005)
