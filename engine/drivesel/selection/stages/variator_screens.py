"""Works out, for many variators at once, which gearings they could drive the machine through."""

from collections.abc import Iterator

import numpy as np

from drivesel.duty.load import LoadCurve
from drivesel.knowledge.factors import factors
from drivesel.knowledge.motors import motor_of, motors
from drivesel.selection.checks import motor as motor_checks
from drivesel.selection.checks import site, torque, variator
from drivesel.selection.checks.demand import Demand
from drivesel.selection.curves import load_ratios
from drivesel.selection.figures import SLACK, Figures, Floats, Mask, Rows
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.train import Driven, Options


def ratio_window(inquiry: Inquiry, rows: Rows, speed_factor: Floats) -> tuple[Floats, Floats]:
    """Return the least and greatest gear ratio through which each unit covers the duty's speeds."""
    low = inquiry.index["low"][rows] * speed_factor
    high = inquiry.index["high"][rows] * speed_factor
    load = inquiry.load
    reverse = inquiry.duty.reverse_speed
    least = low / load.low if load.low else np.where(low <= 0, 0.0, np.inf)
    most = np.minimum(high / load.high, -low / reverse) if reverse else high / load.high
    return least / SLACK, most * SLACK


def shares_used(inquiry: Inquiry, rows: Rows, speed: Floats, torque: Floats, load: LoadCurve) -> Floats:
    """Return the most that the load takes of each unit's curve, once that is scaled by these factors."""
    segments, counts, starts = inquiry.index.segments(rows)
    ratios, _ = load_ratios(segments.scaled(np.repeat(speed, counts), np.repeat(torque, counts)), load)
    return np.maximum.reduceat(ratios.max(axis=0), starts)


def may_have_the_power(inquiry: Inquiry, rows: Rows) -> Mask:
    """Say which units may have the load's power. It is a first, cheap cut.

    No reliable conversion raises a unit's power by more than its speed.
    """
    most = inquiry.index["top_power"][rows]
    if inquiry.converts(rows):
        most = most * factors().limits.input_speed.value
    return torque.running(inquiry.factor[inquiry.index.series_no[rows]], inquiry.load.max_power, most).holds


def _outgrows_the_chosen_motor(inquiry: Inquiry, rows: Rows) -> Figures:
    """Say which units would be given a larger motor than the duty's own, as that is too weak for the load.

    Such a unit gets the motor that drives it fully, at its rated input speed or at the duty's.
    """
    chosen_kw = inquiry.given_motor_kw
    if chosen_kw is None or chosen_kw >= inquiry.load.max_power:
        return np.False_
    converted = inquiry.conversion(rows)
    least_kw = inquiry.index["size"][rows] * np.minimum(converted.speed * converted.torque, 1.0)
    return np.isfinite(least_kw) & (least_kw > chosen_kw) & inquiry.is_another_motor(least_kw)


def may_suit(inquiry: Inquiry, rows: Rows) -> Mask:
    """Say which units are not ruled out by their size, heat, pitch or motor, whatever the gearing."""
    suits = site.may_suit(inquiry, rows, inquiry.load.max_power)
    kw = inquiry.index["motor_kw"][rows]
    keeps_its_size = inquiry.keeps_its_motor(rows) & np.isin(kw, motors().sizes)
    suits &= ~(keeps_its_size & inquiry.is_another_motor(kw))
    suits &= ~_outgrows_the_chosen_motor(inquiry, rows)
    return suits & ~variator.pitch_limit(inquiry, rows).exceeded & ~inquiry.has_other_motor(rows)


def _loads_with_factors(inquiry: Inquiry, rows: Rows) -> Iterator[tuple[LoadCurve, Figures]]:
    """Yield each load, with the factor on it when it is set against a unit's running rating."""
    series_no = inquiry.index.series_no[rows]
    yield inquiry.load, inquiry.factor[series_no]
    for overload in inquiry.overloads_on(series_no):
        # With a load, a rating and a gain of 1, what is allowed is a multiple of the running rating.
        on_rating = torque.brief(
            overload, torque=1.0, rated=1.0, gain=1.0, peak=inquiry.index["peak_torque"][rows]
        ).on_rating
        yield overload.load, 1 / on_rating.allowed


def least_efficiency(inquiry: Inquiry, rows: Rows, most_ratio: Floats) -> Floats:
    """Return the efficiency that each unit's gearing needs at least. Above 1, no gearing will do.

    Gearing keeps power. At each end of the duty's range the unit runs no faster than that speed times
    `most_ratio`, so the load there must be within the greatest power that it has up to that speed.
    """
    needed = np.zeros(len(rows))
    if not len(rows):
        return needed
    converted = inquiry.conversion(rows)
    segments, counts, starts = inquiry.index.segments(rows)
    low, high, inverse, constant = segments.scaled(
        converted.speed.repeat(counts), converted.torque.repeat(counts)
    )
    for speed in {inquiry.load.low, inquiry.load.high} - {0}:
        fastest = (speed * most_ratio).repeat(counts)
        # Torque times speed is linear along a segment, so it is greatest at an end.
        torque_times_speed = inverse + np.maximum(constant * low, constant * np.minimum(high, fastest))
        greatest = np.maximum.reduceat(np.where(low <= fastest * SLACK, torque_times_speed, 0.0), starts)
        for load, factor in _loads_with_factors(inquiry, rows):
            if load.low <= speed <= load.high:
                with np.errstate(divide="ignore", invalid="ignore"):
                    needed = np.fmax(needed, factor * load.torque(speed) * speed / greatest)
    return needed


def may_bear_overloads(inquiry: Inquiry, options: Options, ratio: Floats, driven: Driven) -> Figures:
    """Say which units may bear the duty's peak and starts, through gearings of this `ratio`."""
    converted = inquiry.conversion(options.row)
    gain = ratio * driven.shaft.efficiency * driven.leeway
    peak = inquiry.index["peak_torque"][options.row]
    bears = np.True_
    for overload in inquiry.overloads_on(options.series_no):
        used = shares_used(
            inquiry,
            rows=options.row,
            speed=converted.speed / ratio,
            torque=converted.torque * gain,
            load=overload.load,
        )
        bears = bears & torque.bears(overload, torque=used, rated=1.0, gain=gain, peak=peak)
    return bears


def may_start(inquiry: Inquiry, options: Options, driven: Driven) -> Mask:
    """Say which units are not sold with a motor that is too weak to start the load, or to ride its peak."""
    index = inquiry.index
    rows = options.row
    converted = inquiry.conversion(rows)
    kw = index["motor_kw"][rows]
    poles = np.nan_to_num(index["poles"][rows], nan=motors().speeds[0].poles)
    # A unit's own rating may show that more of the motor's power gets through it than is assumed.
    rated_efficiency = index["top_power"][rows] * converted.speed * converted.torque / kw
    efficiency = np.minimum(driven.shaft.efficiency * np.fmax(options.efficiency, rated_efficiency), 1.0)
    is_known = (index["has_motor"][rows] > 0) & (index["poles"][rows] > 0)
    starts = np.ones(len(rows), dtype=bool)
    for size, pole_count in set(zip(kw[is_known].tolist(), poles[is_known].tolist(), strict=True)):
        has_this_motor = is_known & (kw == size) & (poles == pole_count)
        motor = motor_of(size, int(pole_count), inquiry.duty.supply_hz)
        needed = motor_checks.kw_to_start(
            inquiry, motor, inquiry.load.high, efficiency[has_this_motor], driven.stiction[has_this_motor]
        )
        starts[has_this_motor] = Demand(needed, size).holds
    return starts
