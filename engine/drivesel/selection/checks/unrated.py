"""Checks variators that have no full rating. Passing these bounds makes a unit provisional, never more.

They are engineering judgement, and cautious: the size put to the maker should not be too small.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.knowledge import families
from drivesel.knowledge.motors import motors
from drivesel.selection.figures import SLACK, Figures, Floats, Mask, Rows
from drivesel.selection.inquiry import Conversion, Inquiry
from drivesel.selection.train import Fitted

# A range that starts at standstill has an infinite ratio. This stands for it, as infinity reads as unknown.
_WIDEST_RANGE = 1e9


class Bound(NamedTuple):
    """Says that `required` must not exceed `allowed`. NaN in either means that the bound says nothing."""

    id: str
    title: Text
    unit: str
    required: Floats
    allowed: Floats


@cache
def _family_figures(name: str) -> Floats:
    """Return one attribute of every family, in the order in which the index numbers them."""
    return np.array([getattr(family, name) for family in families().values()], dtype=float)


def _only_where(applies: Mask, figures: Figures) -> Floats:
    return np.where(applies, figures, np.nan)


def _largest_gearing(inquiry: Inquiry, rows: Rows) -> Floats:
    """Return the ratio by which gearing that is still to be chosen may raise torque and lower speed."""
    index = inquiry.index
    is_to_be_geared = np.isnan(index["high"][rows]) & index.has_trait("geared")[index.series_no[rows]]
    return np.where(is_to_be_geared, _family_figures("gear_ratio_max")[index.family[rows]], 1.0)


def _sizing_power(inquiry: Inquiry, rows: Rows, converted: Conversion, highest_torque: Floats) -> Floats:
    """Return the output power, with its service factor, that each unit must be built for.

    A drive that is not built for constant power is taken to give one torque, up to its own top speed.
    """
    index = inquiry.index
    load = inquiry.load
    series_no = index.series_no[rows]
    prints_no_torque = np.isnan(highest_torque)
    holds_power = index.has_trait("constant-power")[series_no] & prints_no_torque
    own_top_speed = _only_where(prints_no_torque, index["high"][rows] * converted.speed)
    corner_power = load.max_torque * np.fmax(own_top_speed, load.high) / TORQUE_CONSTANT
    return inquiry.factor[series_no] * np.where(holds_power, load.max_power, corner_power)


def _power_bounds(inquiry: Inquiry, rows: Rows, converted: Conversion, sizing_power: Floats) -> list[Bound]:
    """Return the bounds on power of units with no full rating: at the input, and at each end's output."""
    index = inquiry.index
    load = inquiry.load
    factor = inquiry.factor[index.series_no[rows]]
    power_scale = converted.speed * converted.torque
    slow_power = index["power_at_min"][rows]
    fast_power = index["power_at_max"][rows]
    motor = index["motor_kw"][rows]
    prints_no_power = np.isnan(motor) & np.isnan(fast_power)
    largest_motor = np.where(prints_no_power, _family_figures("power_max")[index.family[rows]], motor)
    input_power = sizing_power / np.nan_to_num(index["eta"][rows], nan=1.0)
    return [
        Bound(
            "screen-input-power",
            tr("Screening: input power at lowest efficiency"),
            "kW",
            required=_only_where(np.isnan(slow_power), input_power),
            allowed=largest_motor * power_scale,
        ),
        Bound(
            "screen-slow-power",
            tr("Screening: output power at the slow end"),
            "kW",
            required=factor * load.power(load.low),
            allowed=slow_power * power_scale,
        ),
        Bound(
            "screen-fast-power",
            tr("Screening: output power at the fast end"),
            "kW",
            required=np.where(np.isnan(slow_power), sizing_power, factor * load.max_power),
            allowed=fast_power * power_scale,
        ),
    ]


def _torque_bound(inquiry: Inquiry, rows: Rows, converted: Conversion, geared_torque: Floats) -> Bound:
    index = inquiry.index
    family_torque = _family_figures("torque_max")[index.family[rows]]
    return Bound(
        "screen-torque",
        tr("Screening: highest printed torque"),
        "N·m",
        required=inquiry.factor[index.series_no[rows]] * inquiry.load.max_torque,
        allowed=np.fmin(geared_torque, family_torque) * converted.torque,
    )


def _speed_bounds(inquiry: Inquiry, rows: Rows, converted: Conversion, gearing: Floats) -> list[Bound]:
    """Bound the speeds of the units that print none, by their range ratio and their family's ratios."""
    index = inquiry.index
    load = inquiry.load
    family = index.family[rows]
    prints_no_speeds = np.isnan(index["high"][rows])
    rated_input = np.nan_to_num(converted.rated_input, nan=motors().speeds[0].speed)
    input_speed = _only_where(prints_no_speeds, inquiry.duty.input_speed or rated_input)
    return [
        Bound(
            "screen-range",
            tr("Screening: range ratio"),
            "",
            required=_only_where(prints_no_speeds, min(inquiry.facts["range_ratio"], _WIDEST_RANGE)),
            allowed=index["range_ratio"][rows],
        ),
        Bound(
            "screen-top-speed",
            tr("Screening: the family's top speed"),
            "r/min",
            required=np.full(len(rows), load.high),
            allowed=input_speed * _family_figures("ratio_max")[family],
        ),
        Bound(
            "screen-lowest-speed",
            tr("Screening: the family's lowest speed against the duty's"),
            "r/min",
            required=input_speed * _family_figures("ratio_min")[family] / gearing,
            allowed=np.full(len(rows), load.low),
        ),
    ]


def bounds(inquiry: Inquiry, rows: Rows) -> list[Bound]:
    """List every bound on power, torque and speed, each with one entry for each of these units."""
    converted = inquiry.conversion(rows)
    # This is NaN for a unit that prints no torque.
    highest_torque = np.fmax(inquiry.index["torque_at_min"][rows], inquiry.index["torque_at_max"][rows])
    sizing_power = _sizing_power(inquiry, rows, converted, highest_torque)
    gearing = _largest_gearing(inquiry, rows)
    return [
        *_power_bounds(inquiry, rows, converted, sizing_power),
        _torque_bound(inquiry, rows, converted, geared_torque=highest_torque * gearing),
        *_speed_bounds(inquiry, rows, converted, gearing),
    ]


def within_bounds(inquiry: Inquiry, rows: Rows) -> Mask:
    """Screen many units on their speeds and on every bound."""
    index = inquiry.index
    load = inquiry.load
    speed_scale = inquiry.conversion(rows).speed
    lowest = -inquiry.duty.reverse_speed if inquiry.duty.reverse_speed else load.low
    fails = index["low"][rows] * speed_scale > lowest + abs(lowest) * (SLACK - 1)
    fails |= index["high"][rows] * speed_scale * SLACK < load.high
    for bound in bounds(inquiry, rows):
        fails |= bound.required > bound.allowed * SLACK
    return ~fails


def printed_bounds(fitted: Fitted) -> Iterator[Check]:
    """Check a variator that has no full rating against each bound that says something of it."""
    rating = fitted.component.rating
    if fitted.curve or rating is None:
        return
    source = cite(f"{rating.source}; judgement")
    remedy = tr("Take another size or series.")
    for bound in bounds(fitted.inquiry, np.array([fitted.component.row])):
        required = float(bound.required[0])
        allowed = float(bound.allowed[0])
        if np.isfinite(required + allowed):
            yield Check(
                bound.id,
                bound.title,
                required=required,
                allowed=allowed,
                unit=bound.unit,
                source=source,
                remedy=remedy,
            )
