"""Allowed curves from printed points, and their worst speeds against a search of every speed."""

import numpy as np
import pytest
from pytest import approx

from drivesel.duty.load import LoadCurve
from drivesel.selection.capacity import Segment
from drivesel.selection.curves import AllowedCurve, Segments, load_ratios, required_torques

# 40 N·m up to 200 r/min, and from there 6000 / n + 10, which is 16 N·m at 1000 r/min.
CURVE = AllowedCurve((Segment(100, 200, 0, 40), Segment(200, 1000, 6000, 10)))
SPEEDS = np.linspace(100, 1000, 901)
LOADS = {
    "constant power": LoadCurve.constant_power(100, 1000, 1),
    "spindle": LoadCurve.constant_power(100, 1000, 1, base_speed=500),
    "fan": LoadCurve.square_law(100, 1000, 12),
    "falling": LoadCurve.through(100, 1000, [[100, 30], [1000, 3]]),
    "rising, then falling": LoadCurve.through(100, 1000, [[100, 5], [200, 30], [1000, 2]]),
}


def allowed(speed):
    return min(40, 6000 / speed + 10)


def test_the_allowed_torque_follows_each_segment_and_is_zero_outside_them():
    assert (CURVE.low, CURVE.high) == (100, 1000)
    assert CURVE.torques(SPEEDS) == approx([allowed(speed) for speed in SPEEDS])
    assert [CURVE.torque(speed) for speed in (99, 100, 600, 1000, 1001)] == [0, 40, 20, 16, 0]


def test_where_two_segments_meet_the_lower_holds():
    assert AllowedCurve((Segment(100, 200, 0, 40), Segment(200, 300, 0, 30))).torque(200) == 30


@pytest.mark.parametrize("load", LOADS.values(), ids=LOADS)
@pytest.mark.parametrize("scale", [1, 0.01], ids=["large", "miniature"])
def test_the_worst_speed_is_where_the_load_takes_most_of_the_curve(load, scale):
    needed = [load.torque(speed) for speed in SPEEDS]
    most = max(torque / allowed(speed) for torque, speed in zip(needed, SPEEDS, strict=True)) / scale
    curve = AllowedCurve(tuple(segment.scaled(1, scale) for segment in CURVE.segments))
    worst = curve.worst_speed(load)
    assert load.torque(worst) / curve.torque(worst) == approx(most, rel=1e-5)
    assert required_torques(load, SPEEDS) == approx(needed)
    ratios, _ = load_ratios(Segments(*np.array(curve.segments).T), load)
    assert ratios.max() == approx(most, rel=1e-5)


def test_a_falling_load_is_judged_only_at_the_speeds_that_it_shares():
    assert CURVE.worst_speed(LoadCurve.through(300, 400, [[300, 3], [400, 1]])) == 300
    assert CURVE.worst_speed(LoadCurve.through(20, 80, [[20, 3], [80, 1]])) is None


def test_gearing_lowers_a_curves_speeds_and_raises_its_torque():
    """Through 10:1 at 90%, 16 N·m at 1000 r/min becomes 144 N·m at 100 r/min."""
    geared = Segments(*np.array(CURVE.segments[-1], dtype=float)).scaled(0.1, 9)
    assert (geared.low, geared.high, geared.inverse / 100 + geared.constant) == approx((20, 100, 144))


def test_a_curve_is_drawn_from_standstill_through_every_corner():
    reversing = AllowedCurve((Segment(-100, 250, 0, 40), Segment(250, 1000, 10_000, 0)))
    assert reversing.sampled(3) == [0, 250, 500, 1000]
    assert CURVE.sampled(3) == [100, 200, 550, 1000]
