"""Checks thermal power. Heat follows the real power, so no service factor enters."""

import math
from collections.abc import Iterator

from drivesel.checks import thermal
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import tr
from drivesel.selection.checks import estimated_heat
from drivesel.selection.checks.demand import Demand, known
from drivesel.selection.figures import Figures
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.train import Fitted


def heat(inquiry: Inquiry, rows: Figures, output: Figures, efficiency: Figures) -> Demand:
    """Set the input power for an `output` in kW against the printed thermal power in the duty's air."""
    return Demand(output / efficiency, inquiry.index["thermal_kw"][rows] * inquiry.thermal_derating)


def _demand(fitted: Fitted, efficiency: float) -> Demand:
    """Return a stage's heat at this efficiency. A variator with no rating goes by the duty's cooling area."""
    duty = fitted.duty
    component = fitted.component
    demand = heat(fitted.inquiry, component.row, fitted.shaft.power, efficiency)
    if math.isnan(demand.allowed) and component.is_variator and duty.cooling_area and efficiency < 1:
        allowed = thermal.thermal_power(duty.cooling_area, efficiency, duty.ambient_temperature)
        return Demand(demand.required, allowed)
    return demand


def thermal_power(fitted: Fitted) -> Iterator[Check]:
    """Check a catalogue unit's heat.

    An assumed efficiency is a range. The unit passes if it is cool enough at the lowest, and fails if it is
    too hot even at the highest. Between the two, the maker must be asked.
    """
    inquiry = fitted.inquiry
    row = fitted.component.row
    rating = fitted.component.rating
    if fitted.duty.is_linear or rating is None:
        return
    if estimate := estimated_heat.estimate_for(fitted):
        yield estimated_heat.estimated_check(fitted, estimate)
        return
    lowest = float(inquiry.index["eta"][row])
    highest = float(inquiry.index["eta_high"][row])
    worst = _demand(fitted, lowest)
    best = _demand(fitted, highest)
    demand = best if best.exceeded else worst
    source = "handbook eq. 2-82"
    working = tr("Input power, with no service factor")
    if rating.thermal_kw:
        source = f"{rating.source}; {source}"
        working = tr(
            "Input power, with no service factor, against {p} kW × {k} for the ambient temperature"
        ).format(p=rating.thermal_kw, k=inquiry.thermal_derating)
    remedy = tr("Add cooling, or take a larger size.")
    if worst.exceeded and not best.exceeded:
        demand = Demand(math.nan, demand.allowed)
        remedy = tr(
            "Ask the maker for the efficiency: it overheats at the assumed {eta}, but not at a higher one."
        ).format(eta=round(lowest, 2))
    elif known(demand.allowed) is None or known(demand.required) is None:
        remedy = tr("Ask the maker for the thermal power.")
    yield demand.as_check(
        "thermal",
        tr("Thermal power"),
        unit="kW",
        source=cite(source),
        remedy=remedy,
        working=working,
        grows_with_load=True,
        binds_speeds=True,
    )
