"""Checks that a load which drives the motor, in running or as it stops, can turn each gear unit backwards."""

from collections.abc import Iterator

import numpy as np

from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import tr
from drivesel.knowledge.stages import stages
from drivesel.selection.checks.demand import Demand, known
from drivesel.selection.figures import Figures
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.train import Fitted


def least_efficiency(inquiry: Inquiry, series_no: Figures, efficiency: Figures) -> Demand:
    """Set the efficiency needed to be driven backwards against a unit's own.

    The need is NaN unless the load drives back and the unit's teeth slide, as a worm's do.
    """
    is_driven_back = inquiry.duty.overhauls or inquiry.conclusions.facts["overruns_at_stop"]
    applies = is_driven_back & (inquiry.index.sliding[series_no] > 0)
    return Demand(np.where(applies, stages().efficiency.back_driving, np.nan), efficiency)


def back_driving(fitted: Fitted) -> Iterator[Check]:
    """Check that a unit with sliding teeth is efficient enough for a load that drives it backwards."""
    component = fitted.component
    efficiency = component.efficiency
    least = known(least_efficiency(fitted.inquiry, component.series_no, efficiency).required)
    if not least:
        return
    if fitted.duty.overhauls:
        remedy = tr(
            "Under a load that drives it, it may lock or chatter. Take a lower ratio, or helical gears."
        )
    else:
        remedy = tr(
            "The machine's inertia drives it at every stop, and it may lock. Take helical or bevel gears."
        )
    yield Check(
        "back-driving",
        tr("Efficiency, to be driven backwards"),
        required=efficiency,
        allowed=least,
        unit="",
        source=cite("judgement"),
        remedy=remedy,
        at_least=True,
    )
