"""Checks whether a drive suits its place: room, mass and build."""

from collections.abc import Callable, Iterator

import numpy as np

from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr, tr_in
from drivesel.duty import Duty
from drivesel.duty.keys import duty_keys
from drivesel.knowledge.motor_frames import frame_of
from drivesel.selection import layouts
from drivesel.selection.checks import ambient, heat, shaft_loads
from drivesel.selection.checks.demand import Demand
from drivesel.selection.figures import Figures, Rows
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.train import Fitted

# By column: its title, and how a train's follows from its stages', which stand in line.
_SIZES: dict[str, tuple[Text, Callable[[list[float]], float]]] = {
    "length": (tr_in("stage checks", "Length"), sum),
    "width": (tr_in("stage checks", "Width"), max),
    "height": (tr_in("stage checks", "Height"), max),
    "mass": (tr("Mass"), sum),
}


def _limits(duty: Duty) -> list[tuple[str, float]]:
    """List the sizes that the duty limits, each with its limit."""
    limits = []
    for name in _SIZES:
        most = getattr(duty, f"max_{name}")
        if most is not None:
            limits.append((name, most))
    return limits


def may_suit(inquiry: Inquiry, rows: Rows, power: Figures) -> Figures:
    """Screen out the units whose printed size or heat breaks a limit, with at least `power` kW going out."""
    index = inquiry.index
    broken = np.full(len(rows), ambient.is_too_hot(inquiry.duty))
    for name, most in _limits(inquiry.duty):
        broken |= Demand(index[name][rows], most).exceeded
    if inquiry.duty.is_linear:
        return ~broken
    return ~(broken | heat.heat(inquiry, rows, power, index["eta_high"][rows]).exceeded)


def may_bear_machine(inquiry: Inquiry, rows: Rows) -> Figures:
    """Screen out the units whose shafts are known not to take what the machine puts on them."""
    index = inquiry.index
    duty = inquiry.duty
    if not (duty.radial_load or duty.element_diameter or duty.axial_load):
        return np.True_
    factor = inquiry.factor[index.series_no[rows]]
    wheel = inquiry.wheel_factors[index.series_no[rows]]
    most = shaft_loads.most_radial_load(inquiry, rows)
    radial = shaft_loads.overhung(inquiry, factor, inquiry.load.max_torque, wheel, most)
    return ~(radial.exceeded | shaft_loads.axial(inquiry, index["axial_load"][rows]).exceeded)


def _separate_motor(last: Fitted) -> dict[str, float]:
    """Return the typical sizes of the motor of a bare gear unit, whose catalogue leaves it out."""
    motor = last.train[0].component
    is_apart = not motor.included and not any(fitted.component.is_variator for fitted in last.train)
    if motor.record is None or not is_apart:
        return {}
    frame = frame_of(motor.record)
    if frame is None or frame.body is None:
        return {}
    return {"length": frame.body.length, "width": frame.body.diameter, "height": frame.body.diameter}


def space(last: Fitted) -> Iterator[Check]:
    """Check the train's length, width, height and mass. A unit that prints none can fail but not pass."""
    ratings = [fitted.stage.rating for fitted in last.train if fitted.component.listed]
    limits = _limits(last.duty)
    motor = _separate_motor(last) if limits else {}
    for name, most in limits:
        title, combined = _SIZES[name]
        unit = duty_keys()[f"max_{name}"].unit
        sizes = [getattr(rating, name, None) for rating in ratings]
        printed = [size for size in sizes if size]
        total = combined([*printed, motor.get(name, 0.0)])
        if len(printed) == len(ratings) or Demand(total, most).exceeded:
            required = total
            remedy = tr("Allow {size} {unit}.").format(size=float(total), unit=unit)
        else:
            required = None
            remedy = tr("Ask the maker for the outline drawing and mass.")
        sources = [rating.dimension_source or rating.source for rating in ratings if rating]
        working = tr("With {size} mm for a typical motor").format(size=motor[name]) if name in motor else None
        yield Check(
            name,
            title,
            required=required,
            allowed=most,
            unit=unit,
            source=cite("; ".join(sources) or "duty"),
            remedy=remedy,
            working=working,
        )


def builds(fitted: Fitted) -> Iterator[Check]:
    """Ask about a mounting or shaft layout that the series does not confirm.

    The rules have already excluded a series that is known not to be built so.
    """
    series = fitted.stage.series_record
    if series is None:
        return
    source = cite("handbook section 9.1.1")
    if fitted.duty.mounting == "vertical" and not series.mountings:
        remedy = tr("Ask the maker whether it is built for a vertical shaft.")
        yield Check(
            "mounting",
            tr("Vertical build"),
            required=None,
            allowed=None,
            unit="",
            source=source,
            remedy=remedy,
        )
    if (
        fitted.duty.shaft_layout != "any"
        and fitted.inquiry.index.layouts[fitted.component.series_no] == layouts.UNKNOWN
    ):
        remedy = tr("Ask the maker for the shaft layout.")
        yield Check(
            "layout", tr("Shaft layout"), required=None, allowed=None, unit="", source=source, remedy=remedy
        )
