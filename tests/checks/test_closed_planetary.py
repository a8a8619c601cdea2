from itertools import permutations

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from drivesel.checks import closed_planetary as closed

gears = st.sampled_from([closed.Differential(30, 78, a, b) for a, b in permutations(closed.GEARS, 2)])
ratios = st.floats(-3, 3)
layouts = st.sampled_from(["PX", "XP"])


def efficiency(*system):
    return closed.with_losses(*system).efficiency


@given(gears, ratios, layouts)
def test_torque_and_power_balance_in_the_gear_and_in_the_variator(gear, ratio, layout):
    assume(abs(1 - gear.basic_ratio * ratio) > 0.01)
    flows = closed.members(gear.basic_ratio, ratio, 1000, 10, layout)
    for group in ("abc", "def"):
        assert sum(flows[name].torque for name in group) == approx(0, abs=1e-6)
        assert sum(flows[name].power for name in group) == approx(0, abs=1e-6)
    assert flows["a"].power + flows["d"].power == approx(10 if layout == "PX" else -10)


@given(gears, ratios, layouts)
def test_only_losses_lower_the_efficiency(gear, ratio, layout):
    assume(abs(1 - gear.basic_ratio * ratio) > 0.01)
    assert efficiency(gear, ratio, 1, 1, layout) == approx(1)
    assert 0 <= efficiency(gear, ratio, 0.8, 0.96, layout) <= efficiency(gear, ratio, 0.9, 0.99, layout)


@pytest.mark.parametrize(
    ("layout", "expected"), [("PX", (1 + 2 * 0.96) / 3), ("XP", 3 / (1 + 2 / 0.96))], ids=["sun", "carrier"]
)
def test_with_the_ring_held_it_is_table_2_1(layout, expected):
    assert efficiency(closed.Differential(38, 76, "sun", "ring"), 0, 0.8, 0.96, layout) == approx(expected)


def test_split_power_is_near_eq_2_38():
    printed = ((1 + 2 * 0.96) / 3 + 2 * 0.162 * 0.8 * (1 + 0.96 / 2) / 1.5) / 1.324
    assert efficiency(closed.Differential(38, 76, "sun", "ring"), 0.162, 0.8, 0.96) == approx(
        printed, rel=0.01
    )


def test_circulating_power_pays_the_variator_loss():
    """In example 2 of section 5.9, 20.802 kW runs back through the variator for each 22 kW delivered."""
    found = efficiency(closed.Differential(38, 76, "sun", "carrier"), 0.162, 0.8, 1)
    assert found == approx(22 / (22 + 0.2 * 20.802), rel=1e-4)
