"""Turns a catalogued unit into a duty: its own speeds and allowed torque, with no further service factor."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np

from drivesel.catalogue.db import browse
from drivesel.catalogue.db.reading import Catalogue
from drivesel.catalogue.db.table_rows import RatingEntry, label
from drivesel.catalogue.names import as_catalogued
from drivesel.catalogue.records import Rating
from drivesel.catalogue.spelling import fold
from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.duty import Duty
from drivesel.duty.consistency import LOAD_KEYS
from drivesel.knowledge.motors import motor_of, nominal_speed, sizes
from drivesel.selection.capacity import Segment
from drivesel.selection.index import Role
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.replacing.likeness import build_of_unit
from drivesel.selection.replacing.old_unit import Build, OldUnit

Keys = dict[str, object]

MOST_SIMILAR = 40
USUAL_POLES = 4
# Makers list a reducer with motors up to about this much above its rated power (engineering judgement).
_MOTOR_OVER_RATING = 1.1
# Tangents at speeds this far apart lie within 0.25% of a curve of constant power.
_SPEED_STEP = 1.1
_MOST_STEPS = 40
# Traits of drives whose speeds and torque do not say what they must do.
_MADE_FOR_A_MACHINE = {"linear", "winder"}
_FEED_KEYS = ("supply_hz", "input_speed")
# A key that the user gives, and those of the unit's own that it takes the place of.
_RIVALS = dict.fromkeys(LOAD_KEYS, LOAD_KEYS) | {
    "speed": ("speed_min", "speed_max", "reverse_speed"),
    "speed_min": ("speed", "reverse_speed"),
    "speed_max": ("speed",),
}


def similar_units(catalogue: Catalogue, words: str) -> list[RatingEntry]:
    """List the first units that a search for these words finds."""
    if not words.strip():
        return []
    return browse.search(catalogue, browse.Filter(words), limit=MOST_SIMILAR).entries


def find_row(inquiry: Inquiry, designation: str) -> int | None:
    """Find a unit by a loose spelling of its name, or by a beginning that only it has."""
    row = inquiry.row_named(designation)
    if row is None:
        row = inquiry.row_named(as_catalogued(designation, inquiry.catalogue))
    if row is None:
        similar = similar_units(inquiry.catalogue, designation)
        begun = [entry for entry in similar if _begins(label(entry.rating), designation)]
        if len(begun) == 1:
            row = inquiry.index.row_of(begun[0].id)
    return row


def _begins(name: str, beginning: str) -> bool:
    """Tell whether a name begins so, without cutting a number in two: `i=3` does not begin `i=30`."""
    start = fold(beginning)
    following = fold(name)[len(start) :][:1]
    cuts_a_number = start[-1:].isdigit() and (following.isdigit() or following == ".")
    return fold(name).startswith(start) and not cuts_a_number


def has_one_speed(inquiry: Inquiry, row: int) -> bool:
    """Tell whether a unit is a rated reducer or gearmotor."""
    index = inquiry.index
    return index.role[row] not in (Role.RATED, Role.UNRATED) and bool(np.isfinite(index["top_torque"][row]))


def catalogued_unit(inquiry: Inquiry, row: int, changes: Mapping[str, object]) -> OldUnit:
    """Make the old unit from a row of the index. The inquiry only lends its catalogue, so any duty will do.

    `changes` are duty keys that add to the unit's own or replace them.
    """
    (rating,) = inquiry.index.ratings(inquiry.catalogue, [row])
    series = inquiry.index.series_of(row)
    feed = {"supply_hz": rating.supply_hz} | {key: changes[key] for key in _FEED_KEYS if key in changes}
    as_installed = replace(inquiry, duty=inquiry.duty.replace(**feed))
    has_load = any(key in changes for key in LOAD_KEYS)
    load = _load(as_installed, row, rating, has_load)
    keys = {"name": label(rating), "service_factor": 1.0, **feed, **load}
    if len(series.mountings) == 1:
        keys["mounting"] = series.mountings[0]
    # A key that the user gives drops its rivals, as `power` does the unit's own `torque`.
    replaced = [key for given, others in _RIVALS.items() if given in changes for key in others]
    keys = {key: value for key, value in keys.items() if key not in replaced}
    duty = Duty(**{**keys, **changes})
    is_gear_unit = has_one_speed(inquiry, row) and duty.is_fixed
    input_speed = _input_speed(duty, rating) if is_gear_unit else duty.input_speed
    build = build_of_unit(rating, series, input_speed or rating.input_speed, duty.supply_hz)
    old = OldUnit(
        designation=label(rating),
        name=series.name,
        duty=duty,
        build=build,
        is_gear_unit=is_gear_unit,
        input_speed=input_speed,
        series=series.id,
        row=row,
    )
    if is_gear_unit and not has_load:
        return replace(old, largest_motor=largest_motor(rating, duty, build))
    return old


def largest_motor(rating: Rating, duty: Duty, build: Build) -> float | None:
    """Give the largest standard motor, in kW, that a bare reducer's flange and rated power allow."""
    if rating.motor_kw or not rating.efficiency or not build.poles:
        return None
    most = _MOTOR_OVER_RATING * duty.curve.max_power / rating.efficiency
    for power in reversed([size for size in sizes(duty.supply_hz) if size <= most]):
        frame = motor_of(power, build.poles, duty.supply_hz).shaft_height
        if not (frame and rating.motor_frame_max) or frame <= rating.motor_frame_max:
            return power
    return None


def _load(inquiry: Inquiry, row: int, rating: Rating, has_load: bool) -> Keys:
    """Give a unit's speeds and torque as duty keys. If the user `has_load`, the speeds are enough."""
    index = inquiry.index
    converted = inquiry.conversion(row)
    if set(index.series_facts[index.series_no[row]]["traits"]) & _MADE_FOR_A_MACHINE:
        message = tr(
            "{name} does more than turn a shaft at a set speed. Describe its machine and select for that."
        )
        raise InputError(message.format(name=label(rating)), "designation")
    if index.role[row] == Role.RATED:
        return _variable_load(index.curve(row, float(converted.speed), float(converted.torque)))
    if has_one_speed(inquiry, row):
        # An open belt or chain cannot be bolted in a gear unit's place.
        return _fixed_load(inquiry, row, rating) | {"final_stage": "reducer"}
    if not has_load:
        message = tr(
            "the catalogue has no torque rating for {name}. Give the torque or power from its nameplate."
        )
        raise InputError(message.format(name=label(rating)), "torque")
    ends = {"speed_min": rating.speed_min, "speed_max": rating.speed_max}
    scale = float(converted.speed)
    return {key: None if end is None else max(end, 0.0) * scale for key, end in ends.items()}


def _input_speed(duty: Duty, rating: Rating) -> float:
    """Give the speed in r/min at a gear unit's input: as given, as rated, or else a usual motor's."""
    if duty.input_speed:
        return duty.input_speed
    if rating.motor_kw:
        return nominal_speed(rating.poles or USUAL_POLES, duty.supply_hz)
    return rating.input_speed or nominal_speed(USUAL_POLES, duty.supply_hz)


def _fixed_load(inquiry: Inquiry, row: int, rating: Rating) -> Keys:
    """Give a gear unit's speed and rated torque. A gearmotor gives no more than its motor's torque."""
    strength = float(inquiry.index["top_torque"][row])
    if inquiry.index.role[row] == Role.GEARMOTOR:
        converted = inquiry.conversion(row)
        from_motor = rating.torque_at_max or rating.torque_at_min or strength
        speed = inquiry.index["high"][row] * converted.speed
        return {"speed": float(speed), "torque": min(strength, float(from_motor * converted.torque))}
    output_speed = _input_speed(inquiry.duty, rating) / rating.ratio if rating.ratio else None
    return {"speed": output_speed, "torque": strength}


def _variable_load(segments: tuple[Segment, ...]) -> Keys:
    """Give a variator's allowed curve as duty keys: one torque if the curve is flat, and else points."""
    points: dict[float, float] = {}
    forward_segments = [segment for segment in segments if segment.high > 0]
    for segment in forward_segments:
        for speed, torque in _corners(segment):
            points[speed] = min(torque, points.get(speed, torque))
    low = segments[0].low
    high = segments[-1].high
    keys: Keys = {"speed_min": max(low, 0.0), "speed_max": high}
    if low < 0:
        keys["reverse_speed"] = min(-low, high)
    if math.isclose(min(points.values()), max(points.values())):
        return keys | {"torque": min(points.values())}
    return keys | {"points": sorted(points.items())}


def _corners(segment: Segment) -> Iterator[tuple[float, float]]:
    """Give the corners of straight lines that never rise above the curve, so that an equal unit fits."""
    low = max(segment.low, 0.0)
    high = segment.high

    def torque(speed: float) -> float:
        return segment.constant + (segment.inverse / speed if segment.inverse else 0.0)

    yield low, torque(low)
    if segment.inverse and low < high:
        steps = min(math.ceil(math.log(high / low, _SPEED_STEP)), _MOST_STEPS)
        speeds = np.geomspace(low, high, steps + 1).tolist()
        if segment.inverse < 0:
            # The curve bulges upward, so chords lie below it.
            yield from ((speed, torque(speed)) for speed in speeds[1:-1])
        else:
            # The curve sags, so tangents lie below it. Two of them meet at the harmonic mean of their speeds.
            for slower, faster in pairwise(speeds):
                yield 2 * slower * faster / (slower + faster), torque((slower + faster) / 2)
    yield high, torque(high)
