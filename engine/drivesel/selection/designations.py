"""Reads a designation back into the drive that it names."""

import math
from dataclasses import replace

from drivesel.catalogue.spelling import fold
from drivesel.core.citations import cite
from drivesel.core.text import tr
from drivesel.duty import Duty
from drivesel.selection.assembly import JOINER, assemble, assemble_with_enough_motor
from drivesel.selection.checks.speeds import input_limit, speed_error
from drivesel.selection.drives import Candidate
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.ranking import rank_of_train
from drivesel.selection.records import Reason
from drivesel.selection.shafts import Shaft, machine_shaft
from drivesel.selection.stages import KINDS
from drivesel.selection.stages.belt import Belt
from drivesel.selection.stages.motor import StandardMotor, standard_motors
from drivesel.selection.train import Component

_PLUS = JOINER.strip()
# A unit's own name may hold a plus sign, but no train has more than these.
MOST_PLUS_SIGNS = 8
_VERDICTS_BEST_FIRST = ("pass", "unknown", "fail")


def _component_named(inquiry: Inquiry, name: str, shaft: Shaft) -> Component | None:
    """Return the stage of this name, or None. A catalogue's names go before those that we make up."""
    for kind in sorted(KINDS.values(), key=lambda kind: not kind.row_roles):
        component = kind.named(inquiry, name, shaft)
        if component:
            return component
    return None


def _read(inquiry: Inquiry, designation: str, shaft: Shaft) -> list[Component] | None:
    """Return the stages that a designation names, to drive `shaft`, or None if it cannot be read.

    It is read from the machine's end, as each stage is made for its load. The longest name that is known
    is taken for the last stage.
    """
    pieces = designation.split(_PLUS)
    # Each start is the piece at which the last stage's name may begin. Too many pieces are one name or none.
    starts = range(len(pieces)) if len(pieces) <= MOST_PLUS_SIGNS else [0]
    for start in starts:
        last = _component_named(inquiry, _PLUS.join(pieces[start:]).strip(), shaft)
        if last is None:
            continue
        if start == 0:
            return [last]
        before = _read(inquiry, _PLUS.join(pieces[:start]), last.driving(shaft).upstream(shaft))
        if before is None:
            continue
        # Nothing stands before a driver, except the belt that feeds a variator.
        is_belt_fed = last.adjusts and [type(component) for component in before] == [Belt]
        if is_belt_fed or not last.starts_train:
            return [*before, last]
    return None


def with_best_motor(inquiry: Inquiry, gearing: list[Component]) -> Candidate:
    """Judge a train with the motor that `select` would take, or else the one nearest to the speed.

    A train that starts with a variator, gearmotor or other driver has its motor, and is judged as it is.
    """
    if gearing[0].starts_train:
        return assemble(inquiry, gearing)
    motors = [StandardMotor.sized(inquiry, poles, gearing) for poles in standard_motors(inquiry)]
    row = gearing[0].row
    if row is not None:
        # A motor too fast for the gearing is no way to come near the speed.
        fastest = inquiry.index.rows_like(row)[0]
        slow_enough = [motor for motor in motors if not input_limit(inquiry, fastest, motor.speed).exceeded]
        motors = slow_enough or motors
    ratio = math.prod(component.ratio for component in gearing)

    def missed_by(motor: StandardMotor) -> float:
        error = speed_error(inquiry, (motor.speed or 0.0) / ratio)
        return 0.0 if error.holds else error.required

    least_miss = min(map(missed_by, motors))
    nearest = [motor for motor in motors if missed_by(motor) == least_miss]
    drives = [assemble_with_enough_motor(inquiry, [motor, *gearing]) for motor in nearest]
    return min(
        drives, key=lambda drive: (_VERDICTS_BEST_FIRST.index(drive.verdict), rank_of_train(drive.train))
    )


def judge(inquiry: Inquiry, designation: str) -> Candidate | None:
    """Judge one unit, or a train with a plus sign between its stages. Return None for an unknown name."""
    duty = inquiry.duty
    train = _read(inquiry, designation, machine_shaft(inquiry))
    if train is None:
        return None
    if len(train) > 1 and train[1].adjusts:
        # A variator brings the belt that feeds it, so no other can be judged.
        fed = assemble(inquiry, train[1:])
        names_its_belt = fold(designation).startswith(fold(fed.stages[0].designation + _PLUS))
        return fed if names_its_belt else None
    if duty.is_fixed or train[0].adjusts:
        return with_best_motor(inquiry, train)
    return _ruled_out_for_a_range(inquiry, designation)


def _ruled_out_for_a_range(inquiry: Inquiry, designation: str) -> Candidate | None:
    """Judge a train of one speed at the top of the duty's range, and exclude it for having no range."""
    duty = inquiry.duty
    at_top_speed = Duty(
        speed=duty.curve.high,
        torque=duty.curve.max_torque,
        service_factor=duty.given.get("service_factor"),
        supply_hz=duty.given.get("supply_hz"),
        input_speed=duty.given.get("input_speed"),
    )
    drive = judge(replace(inquiry, duty=at_top_speed), designation)
    if drive is None:
        return None
    text = tr("Alone it gives one speed, and the duty needs a range.")
    return replace(drive, exclusions=(Reason("speed-range", text, cite("mechanics")),))
