"""Checks the speeds that a drive must give, and those at which its stages may be driven."""

from collections.abc import Iterator

import numpy as np

from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.knowledge.factors import factors
from drivesel.selection.checks.demand import Demand, known, or_nan
from drivesel.selection.checks.designs import method_of
from drivesel.selection.figures import SLACK, Figures
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.train import Driven, Fitted

# The preferred ratios of belts and chains lie a little less than twice this factor apart.
_HALF_STEP = 1.03


def speed_error(inquiry: Inquiry, speed: Figures) -> Demand:
    """Set a fixed speed's error against its tolerance, in per cent."""
    return Demand(100 * abs(speed / inquiry.load.high - 1), 100 * inquiry.speed_tolerance)


def spread(inquiry: Inquiry) -> float:
    """Return the share by which the machine may run off the duty's speed. A range is met exactly."""
    return inquiry.speed_tolerance if inquiry.duty.is_fixed else 0.0


def least_ratio(inquiry: Inquiry, speed: Figures) -> Figures:
    """Return the lowest ratio that brings a driver of this speed within the tolerance."""
    return speed / inquiry.load.high / (1 + inquiry.speed_tolerance) / SLACK


def most_ratio(inquiry: Inquiry, speed: Figures) -> Figures:
    """Return the highest ratio that keeps a driver of this speed within the tolerance."""
    # A tolerance of 100% would allow any ratio, so the machine is taken to turn at 1% at least.
    return speed / inquiry.load.high / max(1 - inquiry.speed_tolerance, 0.01) * SLACK


def gives_the_speed(inquiry: Inquiry, speed: Figures, driven: Driven) -> Figures:
    """Say whether a driver suits its gearing. Of belts and chains, the nearest preferred ratio is taken."""
    given = speed / driven.shaft.ratio
    if driven.any_ratio:
        return (given <= inquiry.load.high * _HALF_STEP) & (given >= inquiry.load.high / _HALF_STEP)
    return speed_error(inquiry, given).holds


def fixed_speed(last: Fitted) -> Iterator[Check]:
    """Check the speed error of a train that has nothing to adjust its speed."""
    if any(fitted.component.adjusts for fitted in last.train):
        return
    duty = last.duty
    speed = last.shaft.high
    remedy = tr("Accept {n} r/min, or widen the speed tolerance.").format(n=speed)
    working = tr("{n} r/min for {wanted} r/min").format(n=speed, wanted=duty.curve.high)
    source = cite("duty" if "speed_tolerance" in duty.given else "judgement")
    yield speed_error(last.inquiry, speed).as_check("speed", tr("Speed error"), "%", source, remedy, working)


def speed_range(fitted: Fitted) -> Iterator[Check]:
    """Check that a variator reaches both ends of the duty's range. A reverse speed counts as negative."""
    shaft = fitted.shaft
    reverse = fitted.duty.reverse_speed
    assert fitted.component.rating is not None
    source = cite(fitted.component.rating.source)
    low, high = fitted.component.speeds(None, None)
    remedy = tr("Ask the maker for the output speed range.")
    if low is not None and reverse:
        remedy = tr("Lower the reverse speed to {n} r/min.").format(n=max(0.0, -low / shaft.ratio))
    elif low is not None:
        remedy = tr("Raise the lowest speed to {n} r/min.").format(n=low / shaft.ratio)
    lowest = -reverse * shaft.ratio if reverse else shaft.low
    yield Check(
        "speed-min",
        tr("Lowest speed"),
        required=lowest,
        allowed=low,
        unit="r/min",
        source=source,
        remedy=remedy,
        at_least=True,
        decides=True,
    )
    if high is not None:
        remedy = tr("Lower the top speed to {n} r/min.").format(n=high / shaft.ratio)
    yield Check(
        "speed-max",
        tr("Top speed"),
        required=shaft.high,
        allowed=high,
        unit="r/min",
        source=source,
        remedy=remedy,
        decides=True,
    )


def _conversion_remedy(fitted: Fitted, wanted: float | None) -> Text:
    if not wanted:
        return tr("Ask the maker for the rating on a {f} Hz supply.").format(f=fitted.duty.supply_hz)
    has_motor = fitted.inquiry.index["has_motor"][fitted.component.row]
    if has_motor and not fitted.component.conversion.is_reliable:
        remedy = tr("It is sold with its motor. Ask for a free input shaft, and its rating at {n} r/min.")
        return remedy.format(n=wanted)
    return tr("Ask the maker for the rating at {n} r/min input.").format(n=wanted)


def input_conversion(fitted: Fitted) -> Iterator[Check]:
    """Check a unit whose rating was converted to another input speed or supply frequency."""
    converted = fitted.component.conversion
    if not fitted.duty.input_speed and converted.speed == 1:
        return
    rated = known(converted.rated_input)
    wanted = fitted.duty.input_speed
    working = None
    if rated:
        wanted = wanted or rated * converted.speed
        working = tr("Rated at {rated} r/min: speed × {kn}, torque × {kt}, power × {kp}").format(
            rated=rated, kn=converted.speed, kt=converted.torque, kp=converted.speed * converted.torque
        )
    limit = factors().limits.input_speed
    # On another supply a motor's speed rises by no more than the limit, whatever its slip.
    allowed = None
    if rated and wanted and converted.is_reliable:
        allowed = max(rated * limit.value, wanted)
    method = factors().conversion[fitted.family.conversion].source
    distinct_sources = dict.fromkeys(f"{method}; {limit.source}".split("; "))
    yield Demand(or_nan(wanted), or_nan(allowed)).as_check(
        "input-conversion",
        tr("Input speed"),
        unit="r/min",
        source=cite("; ".join(distinct_sources)),
        remedy=_conversion_remedy(fitted, wanted),
        working=working,
        decides=not converted.is_reliable,
    )


def input_limit(inquiry: Inquiry, rows: Figures, speed: Figures) -> Demand:
    """Set an input speed against the highest that a reducer's rating holds for."""
    return Demand(speed, inquiry.index["input_limit"][rows])


def serves_input(inquiry: Inquiry, rows: Figures, slowest: Figures, fastest: Figures) -> Figures:
    """Say whether a reducer's row is the rating to use for some input speed between these."""
    has_slower_rating = np.less_equal(fastest, inquiry.index["input_floor"][rows] * SLACK)
    return ~input_limit(inquiry, rows, slowest).exceeded & ~has_slower_rating


def _rating_used(fitted: Fitted) -> Text | None:
    """Say which input speed the rating was printed for, and why a slightly faster motor may use it."""
    index = fitted.inquiry.index
    rated = known(index["rated_input"][fitted.component.row])
    full = known(index["input_full"][fitted.component.row])
    if rated and full and rated < fitted.input.high <= full:
        return tr(
            "Makers print {n} r/min for motors of its number of poles, all of which run below {most} r/min"
        ).format(n=rated, most=full)
    return tr("The rating used is for {n} r/min in").format(n=rated) if rated else None


def reducer_input(fitted: Fitted) -> Iterator[Check]:
    """Check a reducer's input speed. Where no limit is printed, a design method's own check stands for it."""
    assert fitted.component.rating is not None
    demand = input_limit(fitted.inquiry, fitted.component.row, fitted.input.high)
    if known(demand.allowed) or not method_of(fitted):
        remedy = tr("Use a lower ratio or a slower input, or ask the maker for the highest input speed.")
        source = cite(fitted.component.rating.source)
        title = tr("Reducer input speed")
        yield demand.as_check(
            "input-speed", title, unit="r/min", source=source, remedy=remedy, working=_rating_used(fitted)
        )
