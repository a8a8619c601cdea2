"""Finds the faults that only a reducer or a gearmotor can have. Every limit is engineering judgement."""

import math
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise

from drivesel.catalogue.audit.findings import Fault
from drivesel.catalogue.rated import SUPPLIES
from drivesel.catalogue.records import Rating
from drivesel.core.text import tr
from drivesel.knowledge import families

# One worm's ratio ends here, and its speed from a 6-pole motor about here, r/min.
DOUBLE_WORM_RATIO = 100
DOUBLE_WORM_SPEED = 9
# The numbers by which Excel keeps the days of the years 2000 to 2059.
EXCEL_DATES = range(36526, 58441)
_EXCEL_DAY_ZERO = date(1899, 12, 30)

_SUPPLY = tr("a supply has 50 or 60 Hz, not {value}.")
_NO_MOTOR = tr(
    "a service factor belongs to a gearmotor, which has a motor power and an output speed. "
    "Give them, or leave this column out."
)
_FRAMES_REVERSED = tr("the smallest motor frame is above the largest.")
_NOT_SLOWER = tr("these are for a bare reducer, at different input speeds below its own.")
_NEITHER = tr(
    "a reducer needs its ratio, and a gearmotor its motor power. With neither, it is never offered."
)
_DATE = tr("a ratio of {ratio} looks like the date {day}, which Excel makes of a ratio typed as a fraction.")
_STEP_UP = tr("a ratio of {ratio} would raise the speed. Is {inverse} meant?")
_TOO_FAST = tr("the unit is rated at {given} r/min, above its highest input speed of {highest} r/min.")


def is_gear(rating: Rating) -> bool:
    family = families().get(rating.family)
    return family is not None and family.kind == "reducer"


def unit_faults(unit: Rating) -> list[Fault]:
    """Find the faults that show only before a unit is taken apart into its input speeds."""
    if not unit.slower_inputs:
        return []
    speeds = [unit.input_speed or 0, *(slower.input_speed for slower in unit.slower_inputs)]
    is_out_of_order = any(faster <= next_speed for faster, next_speed in pairwise(speeds))
    if unit.motor_kw or not is_gear(unit) or is_out_of_order:
        return [Fault.impossible("value", ("slower_inputs",), _NOT_SLOWER)]
    return []


def may_be_double_worm(rating: Rating) -> bool:
    """Say whether a gear unit is slow enough to be two worms in line.

    Those lose most of their input, and the gears, not the motor, then limit the torque.
    """
    if rating.ratio:
        is_slow = rating.ratio > DOUBLE_WORM_RATIO
    else:
        is_slow = 0 < (rating.speed_max or 0) < DOUBLE_WORM_SPEED
    return is_slow and is_gear(rating)


def gear_doubts(rating: Rating) -> Iterator[Fault]:
    """Find a gear unit's ratio or input speed that is missing or unlikely."""
    ratio = rating.ratio
    input_speed = rating.input_speed
    if not ratio and not rating.motor_kw and rating.speed_max and rating.speed_min == rating.speed_max:
        yield Fault.doubtful("kind", ("ratio", "motor_kw"), _NEITHER)
    # Where both speeds are printed, the ratio is checked against them instead.
    has_both_speeds = bool(rating.speed_max and input_speed)
    if ratio and int(ratio) == ratio and int(ratio) in EXCEL_DATES and not has_both_speeds:
        day = _EXCEL_DAY_ZERO + timedelta(ratio)
        yield Fault.doubtful("ratio-date", ("ratio",), _DATE.format(ratio=ratio, day=day.isoformat()))
    elif ratio and ratio < 1:
        yield Fault.doubtful("ratio", ("ratio",), _STEP_UP.format(ratio=ratio, inverse=1 / ratio))
    if input_speed and rating.max_input_speed and input_speed > rating.max_input_speed:
        message = _TOO_FAST.format(given=input_speed, highest=rating.max_input_speed)
        yield Fault.doubtful("input-speed", ("max_input_speed", "input_speed"), message)


def bad_gear_values(rating: Rating) -> Iterator[Fault]:
    """Find a supply frequency, service factor or range of motor frames that cannot be right."""
    if rating.supply_hz and rating.supply_hz not in SUPPLIES:
        yield Fault.impossible("value", ("supply_hz",), _SUPPLY.format(value=rating.supply_hz))
    if rating.service_factor and not (rating.motor_kw and rating.speed_max and is_gear(rating)):
        yield Fault.impossible("value", ("service_factor",), _NO_MOTOR)
    if (rating.motor_frame_min or 0) > (rating.motor_frame_max or math.inf):
        yield Fault.impossible("value", ("motor_frame_min",), _FRAMES_REVERSED)
