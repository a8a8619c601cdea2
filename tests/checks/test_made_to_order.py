import pytest

from drivesel.checks import nutating
from drivesel.checks.made_to_order import nearest_designs


@pytest.mark.parametrize(
    ("ratio", "low", "high", "expected"),
    [
        (5, 4, 6, []),
        (11.3, 10, 12, [("fixed-axis-cycloid", 11)]),
        (20.4, 19, 22, [("fixed-axis-cycloid", 20), ("nutating-gear", 20.5)]),
        (20.4, 20.3, 20.45, []),
        (100.2, 95, 105, [("nutating-gear", 100)]),
        (200, 190, 210, []),
    ],
)
def test_nearest(ratio, low, high, expected):
    assert [(design.family, design.ratio) for design in nearest_designs(ratio, low, high)] == expected


def test_only_the_prototype_has_a_torque():
    [built] = nearest_designs(11, 11, 11)
    [unbuilt] = nearest_designs(12, 12, 12)
    assert (built.torque, built.efficiency) == (35, pytest.approx(0.919))
    assert unbuilt.torque is None
    assert unbuilt.efficiency < 0.919


def test_every_nutating_pair_gives_its_ratio():
    pairs = nutating.reachable_ratios(0, 1000)
    assert (pairs[0].ratio, pairs[-1].ratio) == (16, 120)
    for pair in pairs:
        assert pair.driven_teeth / (pair.nutating_teeth - pair.driven_teeth) == pair.ratio
