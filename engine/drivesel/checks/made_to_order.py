"""Describes the cycloid and nutating designs, which have no catalogue, so that selection can offer them."""

from typing import NamedTuple

from drivesel.checks import cycloid, nutating
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.knowledge.reducers import reducers


class Design(NamedTuple):
    """A design is a reducer that could be made.

    `torque` is the tested output in N·m, or None if no such unit was built.
    """

    family: str
    ratio: float
    description: Text
    efficiency: float
    torque: float | None
    basis: Text
    source: Text


def nearest_designs(ratio: float, low: float, high: float) -> list[Design]:
    """Return, for each design, its ratio from `low` to `high` that is nearest to `ratio`, if it has one.

    Ratios are input over output speed. The cycloid's run from 11 to 87, and the nutating gear's from 16 to
    120.

    Source: Zhu et al. 2010, eq. 3, and CN 1553063 A, claim 1. The ranges and the estimates of efficiency are
    engineering judgement.

    >>> [(design.family, design.ratio) for design in nearest_designs(40.4, 38, 42)]
    [('fixed-axis-cycloid', 40.0), ('nutating-gear', 40.5)]
    """
    designs = []
    if tooth_counts := cycloid.reachable_ratios(low, high):
        designs.append(_cycloid(min(tooth_counts, key=lambda count: abs(count - ratio))))
    if pairs := nutating.reachable_ratios(low, high):
        designs.append(_nutating(min(pairs, key=lambda pair: abs(pair.ratio - ratio))))
    return designs


def _cycloid(teeth: int) -> Design:
    data = reducers().cycloid
    prototype = cycloid.prototype()
    # Engineering judgement: loss grows in step with the ratio, as it does in handbook table 2-1.
    efficiency = 1 / (1 + (1 / prototype.efficiency - 1) * teeth / prototype.ratio)
    return Design(
        family=data.family,
        ratio=float(teeth),
        description=tr("cycloid wheel of {z} teeth").format(z=teeth),
        efficiency=efficiency,
        torque=float(prototype.torque) if teeth == prototype.ratio else None,
        basis=data.basis,
        source=cite(data.source),
    )


def _nutating(pair: nutating.GearPair) -> Design:
    data = reducers().nutating
    description = tr("gears of {z1} and {z2} teeth, constant-velocity joint").format(
        z1=pair.nutating_teeth, z2=pair.driven_teeth
    )
    return Design(
        family=data.family,
        ratio=pair.ratio,
        description=description,
        efficiency=nutating.efficiency(pair.ratio),
        torque=None,
        basis=data.basis,
        source=cite(data.source),
    )
