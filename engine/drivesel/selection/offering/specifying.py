"""Finds the drive whose gear unit is of no maker, so that there is an answer where we hold no ratings."""

import math
from itertools import islice

from drivesel.knowledge.stages import stages
from drivesel.selection.assembly import assemble_with_enough_motor
from drivesel.selection.drives import Candidate
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.search import Scope, Search
from drivesel.selection.shafts import machine_shaft
from drivesel.selection.stages import Kinds, asked_last
from drivesel.selection.stages.flexible import NEAR, Flexible
from drivesel.selection.stages.motor import StandardMotor, standard_motors
from drivesel.selection.stages.specified import Specified
from drivesel.selection.stages.variator import Variator
from drivesel.selection.train import Component, Options

VARIATORS_TRIED = 4


def final_stage(inquiry: Inquiry) -> list[Component]:
    """Return the belt or chain that the duty asks for, if it is allowed and a standard one carries it."""
    kind = asked_last(inquiry)
    if kind is None:
        return []
    ratio = stages().specified.final_ratio
    stage = kind.choose(inquiry, Options(ratio), machine_shaft(inquiry), (ratio / NEAR, ratio * NEAR))
    return [stage] if stage and not inquiry.excluded[stage.series_no] else []


def _for_one_speed(inquiry: Inquiry) -> Candidate | None:
    """Return a standard motor with a gear unit to specify, and any belt or chain that is asked for."""
    speeds = {poles: ladder[0].speed for poles, ladder in standard_motors(inquiry).items()}
    # No gear unit raises the speed only for a belt or chain to lower it again.
    fastest = max(speeds.values())
    final = [stage for stage in final_stage(inquiry) if inquiry.load.high * stage.ratio <= fastest]
    output_speed = inquiry.load.high * math.prod(stage.ratio for stage in final)
    # Take the most usual poles, or the fewest if the usual motor leaves too little to reduce.
    poles = next(iter(speeds))
    if speeds[poles] < stages().specified.ratio_min * output_speed:
        poles = min(speeds)
    speed = speeds[poles]
    # A larger motor slips less, so the ratio is set again for the one that is needed.
    for _ in range(2):
        gearing = [Specified(inquiry, speed / output_speed), *final]
        motor = StandardMotor.sized(inquiry, poles, gearing)
        speed = motor.speed or speed
    return assemble_with_enough_motor(inquiry, [motor, *gearing])


def _leaves_a_choice(drive: Candidate) -> bool:
    """Say whether the ratios that a specification allows are wide enough for a maker to have one."""
    asked = next(stage.asked for stage in drive.stages if stage.asked)
    return (asked["ratio_max"] or 0.0) >= stages().specified.least_window * (asked["ratio_min"] or 0.0)


def _best_variator_in(inquiry: Inquiry, kinds: Kinds) -> Candidate | None:
    """Return the first drive of a layout that leaves the maker a choice of ratio, or else just the first."""
    search = Search(inquiry, [kinds])
    # Only a production variator that is no poor fit will do.
    good = (found for found in search.unfailed(Scope()) if not (found.rank.status or found.rank.poor_fit))
    first = None
    for found in islice(good, VARIATORS_TRIED):
        if _leaves_a_choice(found.drive):
            return found.drive
        if first is None:
            first = found.drive
    return first


def _with_variator(inquiry: Inquiry) -> Candidate | None:
    """Return a variator with a gear unit to specify.

    Where the belt or chain that was asked for cannot be made, the gear unit is coupled directly.
    """
    last = asked_last(inquiry)
    as_asked = _best_variator_in(inquiry, (Variator, Specified, last)) if last else None
    return as_asked or _best_variator_in(inquiry, (Variator, Specified))


def _is_geared(drive: Candidate) -> bool:
    """Say whether a drive has a gear unit, or belts and chains that a gear unit could stand in for."""
    gearing = [fitted.component for fitted in drive.train[drive.driver.position :]]
    # A belt or chain that was called for needs no gear unit in its place.
    unasked = [
        stage for stage in gearing if isinstance(stage, Flexible) and not stage.is_wanted(stage.inquiry)
    ]
    ratio = math.prod(stage.ratio for stage in unasked)
    return any(component.is_gear_unit for component in gearing) or ratio >= stages().specified.needed_from


def specification(inquiry: Inquiry, best: Candidate | None) -> Candidate | None:
    """Return the drive with a gear unit to specify.

    There is none where `best` shows that no gear unit is needed, or no motor or variator can drive one.
    """
    if inquiry.duty.is_linear or (best and best.is_production and not _is_geared(best)):
        return None
    drive = _for_one_speed(inquiry) if inquiry.duty.is_fixed else _with_variator(inquiry)
    return drive if drive and drive.verdict != "fail" else None
