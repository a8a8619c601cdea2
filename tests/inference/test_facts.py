"""The facts that the rules are given about a duty."""

import math

import pytest
from pytest import approx

from drivesel import Duty
from drivesel.inference.facts import duty_fact_kinds, facts_of

FALLING = Duty(points=[[100, 20], [400, 10]])


def test_the_speeds_are_set_against_each_other_and_a_two_pole_motor():
    facts = facts_of(FALLING)
    assert (facts["lowest_speed"], facts["top_speed"], facts["range_ratio"]) == (100, 400, 4)
    assert facts["step_up"] == approx(400 / 3000)
    assert facts_of(FALLING.replace(input_speed=200))["step_up"] == 2


def test_the_load_power_is_the_greatest_of_the_range():
    """10 N·m at 400 r/min is 419 W, but 11.67 N·m at 350 r/min is 428."""
    assert facts_of(FALLING)["load_power"] == approx(0.428, abs=0.001)


def test_the_run_up_time_is_the_momentum_over_the_torque_at_top_speed():
    assert facts_of(FALLING.replace(inertia=2))["run_up_time"] == approx(2 * (400 * math.pi / 30) / 10)


def test_the_harder_of_breaking_away_and_accelerating_gives_the_starting_ratio():
    """Accelerating takes 10 + 2 × 41.9 / 4 = 31 N·m."""
    facts = facts_of(FALLING.replace(starting_torque=50, inertia=2, start_time=4))
    assert facts["starting_ratio"] == approx(50 / 20)


@pytest.mark.parametrize(("peak", "ratio"), [({}, 25 / 10), ({"peak_torque": 60}, 60 / 20)])
def test_the_peak_ratio_is_the_worst_of_the_peak_and_each_row_at_its_own_speed(peak, ratio):
    duty = FALLING.replace(spectrum=[[100, 20, 0.98], [400, 25, 0.02]], **peak)
    assert facts_of(duty)["peak_ratio"] == approx(ratio)


def test_a_fact_may_take_the_values_of_its_key():
    kinds = duty_fact_kinds()
    assert (kinds["hours_per_day"].is_number, kinds["hours_per_day"].max) == (True, 24)
    assert kinds["hours_per_day"].min < 1
    assert (kinds["holds_load"].is_number, kinds["holds_load"].values) == (False, (False, True))
