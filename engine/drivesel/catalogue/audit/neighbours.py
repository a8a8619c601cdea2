"""Finds the misprints that a row or its neighbours reveal. Every tolerance is engineering judgement."""

import math
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from drivesel.catalogue.audit.findings import Fault, Finding
from drivesel.catalogue.audit.gear_units import is_gear, unit_faults
from drivesel.catalogue.audit.single_row import apart, end_speeds, row_faults, slip_hint
from drivesel.catalogue.db.table_rows import label
from drivesel.catalogue.rated import are_motor_sizes, by_input_speed, gear_torque
from drivesel.catalogue.records import Correction, Rating, RatingKey
from drivesel.core.errors import Problem
from drivesel.core.text import tr

# A frame is doubtful if it is this many times stronger than the next smaller, beyond what its motor explains.
GREATEST_STEP = 6.0
# In a series whose speed ranges centre on the input speed: how near most are, and how far is doubtful.
CENTRED = 1.04
OFF_CENTRE = 1.1
_FEWEST_CENTRED = 4

# The torques that one frame's gears carry with different motors may differ by this factor.
GEAR_RATINGS_APART = 3.0
# A service factor below this is never a mere bound, such as the 4 of `>4`.
LEAST_BOUND = 2.5

# The rules whose findings a person may accept even where they block an import.
_MAY_BE_VOUCHED_FOR = ("output-above-input", "torque-power")
# A longer number is an article number, which says nothing of size.
_SIZE = re.compile(r"(?P<prefix>\D*)(?P<number>\d{1,4}(?:\.\d{1,9})?)(?P<suffix>\D*)")
_COMPARED = ("torque_at_min", "torque_at_max", "power_at_min", "power_at_max")

_DUPLICATE = tr(
    "is a duplicate: an earlier row has the same series, model, variant, motor power, poles and ratio."
)
_SAME_NAME = tr("is also the designation of a unit of series {series}.")
_WEAKER = tr("{value} is weaker than the frame below: {other} has {its}.{hint}")
_LEAP = tr("{value} is far above the frame below: {other} has {its}.{hint}")
_OFF_CENTRE = tr(
    "the speed range centres on an input of {implied} r/min, not {given}, unlike the rest of the series."
)
_GEAR_RATING = tr(
    "torque × service factor is {carried} N·m, but {its} N·m for {other}, which has the same gears.{hint}"
)
_NO_MOTOR_SIZES = tr(
    "the series' motor powers are not motor sizes. If they are rated input powers, "
    "import the maker's table again with --replace."
)

FaultyUnits = Iterator[tuple[Rating, Fault]]


class _Rung(NamedTuple):
    """Places a unit among those like it, by its motor's power or else by the number in its model."""

    size: float
    rating: Rating


class _SplitUnits:
    """Takes units apart into one rating for each input speed, and remembers which unit each came from."""

    def __init__(self) -> None:
        self._unit_by_id: dict[int, Rating] = {}
        # An id is only unique while its object lives.
        self._kept_alive: list[Rating] = []

    def ratings_of(self, unit: Rating) -> list[Rating]:
        ratings = by_input_speed(unit)
        for rating in ratings:
            if rating is not unit:
                self._unit_by_id[id(rating)] = unit
                self._kept_alive.append(rating)
        return ratings

    def unit_of(self, rating: Rating) -> Rating:
        return self._unit_by_id.get(id(rating), rating)


def audit(ratings: Iterable[Rating]) -> list[Finding]:
    """Find the faults of each unit by itself, and then those that show against the rest of its series.

    Impossible findings block an import. Doubtful ones warn, unless a correction records them.
    """
    faulty: list[tuple[Rating, Fault]] = []
    by_key: dict[RatingKey, Rating] = {}
    by_name: dict[str, Rating] = {}
    sound_by_series: dict[str, list[Rating]] = {}
    split_units = _SplitUnits()
    for unit in ratings:
        of_whole_unit = unit_faults(unit) + _duplicates(unit, by_key, by_name)
        for rating in split_units.ratings_of(unit):
            faults = row_faults(rating) + of_whole_unit
            # They are reported once, with the fastest input.
            of_whole_unit = []
            faulty += ((rating, fault) for fault in faults)
            if not any(fault.blocking for fault in faults):
                sound_by_series.setdefault(rating.series, []).append(rating)
    for of_series in sound_by_series.values():
        faulty += _frame_faults(of_series)
        faulty += _off_centre_faults(of_series)
        faulty += _gear_rating_faults(of_series)
        faulty += _powers_taken_for_motors(of_series)
    return list(_findings(faulty, split_units.unit_of))


def _duplicates(unit: Rating, by_key: dict[RatingKey, Rating], by_name: dict[str, Rating]) -> list[Fault]:
    """Compare a unit with those seen before it, and add it to them."""
    first = by_key.setdefault(unit.key, unit)
    if first is not unit:
        return [Fault.impossible("duplicate", ("model",), _DUPLICATE, first)]
    if not unit.designation:
        return []
    first = by_name.setdefault(unit.designation, unit)
    if first is not unit:
        return [Fault.doubtful("duplicate", ("designation",), _SAME_NAME.format(series=first.series), first)]
    return []


def _findings(
    faulty: Iterable[tuple[Rating, Fault]], unit_of: Callable[[Rating], Rating]
) -> Iterator[Finding]:
    """Make a finding of each fault that no recorded correction covers."""
    for rating, fault in faulty:
        acceptable = not fault.blocking or fault.rule in _MAY_BE_VOUCHED_FOR
        if acceptable and any(_covers(correction, fault) for correction in rating.corrections):
            continue
        field = fault.fields[0]
        yield Finding(
            rule=fault.rule,
            blocking=fault.blocking,
            rating=unit_of(rating),
            field=field,
            problem=Problem(fault.message, field),
            other=unit_of(fault.other) if fault.other else None,
            input_speed=rating.input_speed,
            acceptable=acceptable,
        )


def _covers(correction: Correction, fault: Fault) -> bool:
    """Return whether a correction accepts this very fault, or records a misprint that explains a doubt."""
    if correction.accepts:
        return correction.accepts == fault.rule and correction.field in fault.fields
    return not fault.blocking and correction.field in fault.fields


def _gear_rating_faults(units: Sequence[Rating]) -> FaultyUnits:
    """Compare gearmotors of one frame and ratio. Their gears carry about the same, whatever the motor."""
    with_factor = [unit for unit in units if unit.service_factor and unit.torque_at_min and unit.ratio]
    # Makers print `>4` or just `4` for every greater factor, so a series' highest may be only a bound.
    bound = max([LEAST_BOUND, *(unit.service_factor or 0 for unit in with_factor)])
    exact_factors_first = sorted(with_factor, key=lambda unit: unit.service_factor == bound)
    first_with_gears: dict[Hashable, Rating] = {}
    for rating in exact_factors_first:
        other = first_with_gears.setdefault((rating.model, rating.variant, rating.ratio), rating)
        carried = gear_torque(rating)
        other_carried = gear_torque(other)
        factor = apart(carried, other_carried)
        may_carry_more = rating.service_factor == bound and (
            carried < other_carried or other.service_factor == bound
        )
        if factor > GEAR_RATINGS_APART and not may_carry_more:
            message = _GEAR_RATING.format(
                carried=carried, its=other_carried, other=label(other), hint=slip_hint(factor)
            )
            fields = ("service_factor", "torque_at_min")
            yield rating, Fault.doubtful("service-factor", fields, message, other)


def _powers_taken_for_motors(units: Sequence[Rating]) -> FaultyUnits:
    """Warn of a series from the first release, which stored every rated input power as a motor."""
    if not is_gear(units[0]) or any(unit.supply_hz or unit.service_factor for unit in units):
        return
    gearmotors = [unit for unit in units if unit.motor_kw and unit.speed_max]
    if len(gearmotors) > 2 and not are_motor_sizes(unit.motor_kw or 0 for unit in gearmotors):
        yield gearmotors[0], Fault.doubtful("motor-size", ("motor_kw",), _NO_MOTOR_SIZES)


def _counts_stages(models: Iterable[str]) -> bool:
    """Tell whether the first of three digits is no part of the size, as in C103, C104, C203 and C204."""
    names = [_SIZE.fullmatch(model) for model in models]
    numbers = {name["number"] for name in names if name and len(name["number"]) == 3}
    endings = Counter(number[1:] for number in numbers if not number.endswith("0"))
    repeated_endings = [ending for ending, count in endings.items() if count > 1]
    return len(repeated_endings) > 1


def _ladders(units: Sequence[Rating]) -> list[list[_Rung]]:
    """Return the ladders: the groups of units that differ only in size, each in the order listed."""
    ladders: dict[Hashable, list[_Rung]] = {}
    counts_stages = _counts_stages({rating.model for rating in units})
    for rating in units:
        alike = (rating.variant, rating.poles, rating.ratio, rating.input_speed)
        if rating.motor_kw:
            # A gearmotor's torque goes with its gears' efficiency, so only one frame's motors compare.
            frame = (rating.model, rating.ratio or rating.speed_max) if is_gear(rating) else ()
            ladders.setdefault((*alike, *frame), []).append(_Rung(rating.motor_kw, rating))
        elif name := _SIZE.fullmatch(rating.model):
            stages = name["number"][0] if counts_stages else ""
            key = (*alike, name["prefix"], stages, name["suffix"])
            ladders.setdefault(key, []).append(_Rung(float(name["number"]), rating))
    return list(ladders.values())


def _smallest_first(ladder: list[_Rung]) -> list[_Rung]:
    if ladder[0].rating.motor_kw:
        return sorted(ladder, key=lambda rung: rung.size)
    # RS34 comes between RS3 and RS4, so a name gives the order only where the listing agrees.
    is_listed_downward = ladder[0].size > ladder[-1].size
    return ladder[::-1] if is_listed_downward else ladder


def _frame_faults(units: Sequence[Rating]) -> FaultyUnits:
    """Compare each unit with the next smaller one that is like it."""
    models = dict.fromkeys(rating.model for rating in units)
    place_of = {model: place for place, model in enumerate(models)}
    for ladder in _ladders(units):
        for (smaller, below), (larger, rating) in pairwise(_smallest_first(ladder)):
            fault = _against_frame_below(rating, below) if smaller < larger else None
            if fault is None:
                continue
            # Frames far apart may share a ratio that those between them lack.
            are_far_apart = not rating.motor_kw and abs(place_of[rating.model] - place_of[below.model]) > 1
            if not (are_far_apart and fault.rule == "frame-leap"):
                yield rating, fault


def _other_step(name: str, step: float, rating: Rating, below: Rating) -> float:
    """Turn a step in torque from one unit to the next into their step in power, or the other way round."""
    low, top = end_speeds(rating)
    low_below, top_below = end_speeds(below)
    speed = low if name.endswith("min") else top
    speed_below = low_below if name.endswith("min") else top_below
    faster = speed / speed_below if speed and speed_below else 1.0
    return step * faster if name.startswith("torque") else step * (1 / faster)


def _against_frame_below(rating: Rating, below: Rating) -> Fault | None:
    """Find a figure that is lower than the smaller unit's, or higher than the two motors can explain."""
    motor_step = rating.motor_kw / below.motor_kw if rating.motor_kw and below.motor_kw else 1.0
    for name in _COMPARED:
        value = getattr(rating, name)
        value_below = getattr(below, name)
        if not value or not value_below:
            continue
        step = value / value_below
        if 1 <= step <= GREATEST_STEP:
            continue
        # A faster unit may well have less torque, so its power must be out of line too.
        other_step = _other_step(name, step, rating, below)
        is_either_strong_enough = max(step, other_step) >= 1
        is_either_no_leap = min(step, other_step) <= GREATEST_STEP * motor_step
        if is_either_strong_enough and is_either_no_leap:
            continue
        rule = "weaker-frame" if step < 1 else "frame-leap"
        wording = _WEAKER if step < 1 else _LEAP
        hint = slip_hint(step / motor_step)
        message = wording.format(value=value, other=label(below), its=value_below, hint=hint)
        return Fault.doubtful(rule, (name, "motor_kw"), message, below)
    return None


def _centre_of_range(unit: Rating) -> float | None:
    """Return the geometric middle of a variator's own speed range, as a multiple of its input speed."""
    if not (unit.input_speed and unit.speed_min and unit.speed_max and 0 < unit.speed_min < unit.speed_max):
        return None
    return math.sqrt(unit.speed_min * unit.speed_max) * (unit.ratio or 1) / unit.input_speed


def _off_centre_faults(units: Sequence[Rating]) -> FaultyUnits:
    """Find the odd rows of a series whose other speed ranges all centre on the input speed."""
    centres = []
    for unit in units:
        centre = _centre_of_range(unit)
        if centre is not None:
            centres.append((centre, unit))
    if len(centres) < _FEWEST_CENTRED:
        return
    usual_centre = median(centre for centre, _ in centres)
    if not usual_centre or apart(usual_centre, 1) > CENTRED:
        return
    odd = [(centre, rating) for centre, rating in centres if not 1 / OFF_CENTRE <= centre <= OFF_CENTRE]
    if len(odd) > len(centres) / 3:
        return
    for centre, rating in odd:
        implied = round(centre * (rating.input_speed or 0))
        message = _OFF_CENTRE.format(implied=implied, given=rating.input_speed)
        fields = ("input_speed", "ratio", "speed_min", "speed_max")
        yield rating, Fault.doubtful("input-speed", fields, message)
