"""Finds the drives that came nearest when none fits."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from drivesel.knowledge.stages import stages
from drivesel.selection.checks.speeds import input_limit, speed_error
from drivesel.selection.designations import judge, with_best_motor
from drivesel.selection.drives import Candidate
from drivesel.selection.figures import SLACK, Floats, Rows
from drivesel.selection.index import Role
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.search import Scope, Search
from drivesel.selection.stages import asked_last
from drivesel.selection.stages.gearmotor import Gearmotor
from drivesel.selection.stages.motor import standard_motors
from drivesel.selection.stages.reducer import Reducer
from drivesel.selection.stages.variator import Variator
from drivesel.selection.stages.variator_screens import shares_used

NEAR_MISSES = 3
# Breaking a rule counts as this shortfall in torque or speed: more than any near miss has.
RULE_SHORTFALL = 2
# Keeps the shortfall of a range that starts at zero finite: a share of the top speed.
SPEED_FLOOR = 0.02
# A bare reducer is taken to get a motor of about this many times the load's power.
USUAL_MOTOR = 1.3


def _variator_shortfalls(inquiry: Inquiry, rows: Rows) -> Floats:
    """Return the product of the factors by which each rated unit falls short in torque and at each end."""
    index = inquiry.index
    load = inquiry.load
    converted = inquiry.conversion(rows)
    used = shares_used(inquiry, rows, converted.speed, converted.torque, load)
    # Where no speed is shared, the highest torques stand in.
    used = np.where(used < 0, load.max_torque / index["top_torque"][rows], used)
    floor = SPEED_FLOOR * load.high
    at_low_end = (index["low"][rows] * converted.speed + floor) / (load.low + floor)
    at_high_end = load.high / (index["high"][rows] * converted.speed)
    in_torque = inquiry.factor[index.series_no[rows]] * used
    return np.maximum([in_torque, at_low_end, at_high_end], 1.0).prod(axis=0)


def likely_motor_speeds(inquiry: Inquiry) -> Floats:
    """Return a column with the speed of a likely motor for each number of poles."""
    power = USUAL_MOTOR * inquiry.load.max_power
    likely = [
        next((motor for motor in ladder if motor.kw >= power), ladder[-1])
        for ladder in standard_motors(inquiry).values()
    ]
    return np.array([[motor.speed] for motor in likely])


def _gear_shortfalls(inquiry: Inquiry, rows: Rows) -> Floats:
    """Return the product of the factors by which each gear unit falls short in torque and in speed.

    A speed that is off by `speed_error` of kb/stages.toml counts as the whole `shortfall` of a near miss.
    """
    index = inquiry.index
    limits = stages().near_misses
    converted = inquiry.conversion(rows)
    has_motor = index.role[rows] == Role.GEARMOTOR
    inputs = likely_motor_speeds(inquiry)
    # The speeds form a grid, with a row for each motor and a column for each unit. Each takes its best motor.
    bare_outputs = np.where(
        input_limit(inquiry, rows, inputs).exceeded, np.inf, inputs / index["ratio"][rows]
    )
    errors = speed_error(inquiry, np.where(has_motor, index["high"][rows] * converted.speed, bare_outputs))
    error = np.where(errors.holds, 0.0, errors.required / 100).min(axis=0)
    load = inquiry.load.max_torque / np.where(has_motor, converted.torque, 1.0)
    of_gears = inquiry.factor[index.series_no[rows]] * load / index["size"][rows]
    of_motor = np.where(has_motor, load / index["top_torque"][rows], 0.0)
    used = np.maximum(of_gears, of_motor)
    return np.maximum(used, 1.0) * (1 + error / limits.speed_error * (limits.shortfall - 1))


def nearest_units(inquiry: Inquiry, within: float = np.inf) -> Iterator[Candidate]:
    """Yield single units that fall short by at most this factor: nearest first, and one for each family."""
    index = inquiry.index
    duty = inquiry.duty
    kinds = (Reducer, Gearmotor) if duty.is_fixed else (Variator,)
    rows = np.concatenate([index.rows(role) for kind in kinds for role in kind.row_roles])
    is_sought = inquiry.searched & (index.has_trait("linear") == duty.is_linear)
    is_left_out = np.isin(index.ids[rows], index.ids[list(inquiry.without)])
    rows = rows[is_sought[index.series_no[rows]] & ~is_left_out]
    if not rows.size:
        return
    shortfalls = _gear_shortfalls(inquiry, rows) if duty.is_fixed else _variator_shortfalls(inquiry, rows)
    is_barred = ~inquiry.admitted[index.series_no[rows]] | inquiry.has_other_motor(rows)
    shortfalls = np.round(shortfalls * np.where(is_barred, RULE_SHORTFALL, 1.0), 6)
    remaining = np.isfinite(shortfalls) & (shortfalls <= within * SLACK)
    for _ in range(NEAR_MISSES):
        if remaining.any():
            row = int(rows[np.argmin(np.where(remaining, shortfalls, np.inf))])
            remaining &= index.family[rows] != index.family[row]
            kind = next(kind for kind in kinds if index.role[row] in kind.row_roles)
            yield with_best_motor(inquiry, [kind(inquiry, row)])


def _nearest_train(inquiry: Inquiry) -> Candidate | None:
    """Judge the production train that would come first if the load were somewhat less."""
    # `shortfall` is for the load and the speeds together, and only the load is eased here.
    eased = replace(inquiry, easing=stages().near_misses.shortfall ** 0.5)
    found = next(Search(eased).unfailed(Scope()), None)
    return judge(inquiry, found.drive.designation) if found and found.drive.is_production else None


def _fails_only_checks(drive: Candidate) -> bool:
    return bool(drive.failures) and not drive.exclusions


def near_misses(inquiry: Inquiry) -> list[Candidate]:
    """List the single units that come nearest to the duty, or else the one train that does."""
    units = () if asked_last(inquiry) else nearest_units(inquiry, stages().near_misses.shortfall)
    drives = [drive for drive in units if _fails_only_checks(drive)]
    if drives:
        return drives
    train = _nearest_train(inquiry)
    return [train] if train and _fails_only_checks(train) else []
