"""Checks torque: running, at a peak and at the start."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.duty.load import LoadCurve
from drivesel.knowledge.factors import factors
from drivesel.selection.checks.demand import Demand, or_nan
from drivesel.selection.curves import required_torques
from drivesel.selection.figures import Figures, Floats, Mask
from drivesel.selection.inquiry import Overload
from drivesel.selection.train import Fitted

_OVERLOADS = {
    "peak-torque": (
        tr("Peak torque"),
        tr("Limit the peak with a slipping coupling, get the maker's peak rating, or take a larger size."),
    ),
    "starting-torque": (
        tr("Starting torque"),
        tr("Start more slowly or through a clutch, or take a larger size."),
    ),
}


def running(factor: Figures, torque: Figures, rated: Figures) -> Demand:
    """Set the running torque, times its service factor, against the rating."""
    return Demand(factor * torque, rated)


class BriefLimits(NamedTuple):
    """Holds the two limits on a brief overload: the printed peak torque, and a multiple of the rating."""

    on_peak: Demand
    on_rating: Demand


def brief(overload: Overload, torque: Figures, rated: Figures, gain: Figures, peak: Figures) -> BriefLimits:
    """Set an overload against a printed `peak` torque, and its worst `torque` against the running rating.

    `torque`, `rated` and `peak` are at the stage's output, and `peak` is NaN if none is printed. The
    overload's own load is at the machine, which gets `gain` times the stage's torque.
    """
    goes_by_peak_alone = np.isfinite(peak) & overload.peak_suffices
    on_rating = Demand(torque, np.where(goes_by_peak_alone, np.inf, rated * overload.allowance))
    return BriefLimits(Demand(overload.load.max_torque / gain, peak), on_rating)


def bears(overload: Overload, torque: Figures, rated: Figures, gain: Figures, peak: Figures) -> Figures:
    """Say whether an overload exceeds neither of its `brief` limits."""
    on_peak, on_rating = brief(overload, torque, rated, gain, peak)
    return ~on_peak.exceeded & ~on_rating.exceeded


def torque_check(
    demand: Demand, title: Text, unit: str, source: Text, remedy: Text, working: Text | None = None
) -> Check:
    """Make the check of a stage's running torque, without which its drive is only provisional."""
    return demand.as_check(
        "torque",
        title,
        unit=unit,
        source=source,
        remedy=remedy,
        working=working,
        decides=True,
        grows_with_load=True,
    )


class WorstPoint(NamedTuple):
    """Gives a stage's torques where the load comes nearest its rating."""

    # The machine's speed there, or None if the rating does not depend on the speed.
    speed: float | None
    torque: float
    rated: float


def worst(fitted: Fitted, load: LoadCurve) -> WorstPoint:
    """Find where a `load` at the machine comes nearest to a stage's rating. The torques are the stage's."""
    curve = fitted.curve
    gain = fitted.shaft.gain
    if curve is None:
        return WorstPoint(
            speed=None, torque=load.max_torque / gain, rated=or_nan(fitted.component.rated_torque)
        )
    speed = curve.worst_speed(load)
    if speed is None:
        # No speed is shared, so say whether the torque would hold at the unit's nearest one.
        speed = curve.low if curve.low > load.high else curve.high
    return WorstPoint(speed, load.torque(speed) / gain, curve.torque(speed) / gain)


def machine_torque(fitted: Fitted, torque: float) -> float:
    """Return the duty's own torque that would put `torque` on this stage."""
    return torque * fitted.inquiry.load.max_torque / fitted.shaft.torque


def output_torque(fitted: Fitted) -> Iterator[Check]:
    """Check a stage whose rating is one figure, or is not known."""
    rating = fitted.component.rating
    rated = fitted.component.rated_torque
    factor = fitted.factor.value
    torque = fitted.shaft.torque
    demand = running(factor, torque, or_nan(rated))
    if rated:
        remedy = tr("Lower the load to {t} N·m, or take a larger size.").format(
            t=machine_torque(fitted, rated / factor)
        )
    else:
        remedy = tr("Have this stage designed and rated for {t} N·m out, at up to {n} r/min in.")
        remedy = remedy.format(t=demand.required, n=fitted.input.high)
    working = tr("Service factor {k} × {t} N·m").format(k=factor, t=torque)
    source = cite(rating.source if rating else fitted.family.source)
    yield torque_check(demand, tr("Output torque"), "N·m", source, remedy, working)


def torque_over_range(fitted: Fitted) -> Iterator[Check]:
    """Check a variator's torque, or a traverse unit's thrust, at the worst speed of the duty's range."""
    rating = fitted.component.rating
    is_linear = fitted.duty.is_linear
    factor = fitted.factor.value
    assert rating is not None
    speed, torque, allowed = worst(fitted, fitted.inquiry.load)
    title = tr("Thrust over the range") if is_linear else tr("Torque over the range")
    unit = "N" if is_linear else "N·m"
    source = cite(rating.source)
    demand = running(factor, torque, allowed)
    if speed is None:
        ask = tr("Ask the maker for the allowed output torque over the whole speed range.")
        series = fitted.stage.series_record
        if series and series.ask_maker:
            ask = series.ask_maker
        yield torque_check(demand, title, unit, source, ask)
        return
    working = tr("Worst at {n} r/min: service factor {k} × {t} {unit}").format(
        n=round(speed * fitted.shaft.ratio, 3), k=factor, t=torque, unit=unit
    )
    if not (rating.torque_at_max or rating.power_at_max or rating.thrust_at_max):
        derived = tr("allowed torque derived from input power × {eta}")
        working = Text.join((working, derived.format(eta=fitted.stage.efficiency)), "; ", "；")
    remedy = tr("Lower the load at {n} r/min to {t} {unit}, or take a larger size.").format(
        n=round(speed, 3), t=allowed * fitted.shaft.gain / factor, unit=unit
    )
    yield torque_check(demand, title, unit, source, remedy, working)


def overloads(fitted: Fitted) -> Iterator[Check]:
    """Check the machine's peak and starting torques against each limit that applies to this stage."""
    if fitted.duty.is_linear:
        return
    rating = fitted.component.rating
    peak = or_nan(rating.peak_torque if rating else None)
    for overload in fitted.overloads:
        point = worst(fitted, overload.load)
        on_peak, on_rating = brief(overload, point.torque, point.rated, fitted.shaft.gain, peak)
        if math.isfinite(peak):
            working = tr("Against the printed peak torque")
            yield _overload_check(overload, on_peak, "handbook section 9.1.2", working, binds_speeds=True)
        if not np.isinf(on_rating.allowed):
            working = tr("Against {k} × the running rating").format(k=float(overload.allowance))
            yield _overload_check(overload, on_rating, factors().limits.starting_torque.source, working)


def _overload_check(
    overload: Overload, demand: Demand, source: str, working: Text, binds_speeds: bool = False
) -> Check:
    title, remedy = _OVERLOADS[overload.id]
    return demand.as_check(
        overload.id,
        title,
        unit="N·m",
        source=cite(source),
        remedy=remedy,
        working=working,
        grows_with_load=True,
        binds_speeds=binds_speeds,
    )


def holds_at(fitted: Fitted, speeds: Floats) -> Mask:
    """Say whether every torque would hold with the machine at each of these speeds."""
    if fitted.curve:
        rated: Figures = fitted.curve.torques(speeds)
    else:
        # The rating is one figure at every speed. An unknown one limits nothing.
        rated = fitted.allowed_torque(0.0) or np.inf
    holds = running(fitted.factor.value, required_torques(fitted.inquiry.load, speeds), rated).holds
    for overload in fitted.overloads:
        holds &= bears(overload, required_torques(overload.load, speeds), rated, gain=1.0, peak=math.nan)
    return holds
