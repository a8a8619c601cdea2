"""Puts a train together as a Candidate, with every check.

Here `train` is every fitted stage, from the motor to the machine. `listed` is those of them that the answer
shows as the drive's `stages`, which leaves out a motor that only drives another stage.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import tr
from drivesel.inference.rule import Rule
from drivesel.selection import advising, checks, layouts
from drivesel.selection.checks.torque import holds_at
from drivesel.selection.drives import Candidate
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.records import Reason
from drivesel.selection.stages.motor import MotorStage
from drivesel.selection.train import Component, Fitted, NotInATrain, Speeds, fit

JOINER = " + "
# Headroom in speed is found in fiftieths of the way to each end.
_STEPS = np.linspace(0, 1, 51)


def _checks(train: list[Fitted], listed: list[Fitted]) -> Iterator[Check]:
    """Run every check: those of each listed stage, of each unlisted one, and of the drive as a whole.

    A stage's checks carry its place in `listed`. An unlisted stage has none, so its checks go to the first.
    """
    for number, fitted in enumerate(listed):
        drives_the_machine = not fitted.after
        of_the_output = checks.OF_THE_OUTPUT if drives_the_machine else ()
        for function in (*fitted.component.checks, *checks.OF_EVERY_STAGE, *of_the_output):
            yield from (check.of_stage(number) for check in function(fitted))
    unlisted = [fitted for fitted in train if not fitted.component.listed]
    for fitted in unlisted:
        for function in fitted.component.checks:
            yield from (check.of_stage(0) for check in function(fitted))
    for function in (*checks.OF_THE_SITE, *checks.OF_THE_MOTOR, *checks.OF_THE_DRIVE):
        yield from function(train[-1])


def fails_by_itself(fitted: Fitted) -> bool:
    """Say whether a stage would fail at this load in any train, whatever its neighbours."""
    # This copy is in no train. A check that asks it for its neighbours raises NotInATrain, and is skipped.
    alone = Fitted(fitted.component, fitted.shaft)
    for function in (*fitted.component.checks, *checks.OF_EVERY_STAGE):
        with suppress(NotInATrain):
            if any(check.verdict == "fail" for check in function(alone)):
                return True
    return False


def reasons_of(inquiry: Inquiry, rules: Iterable[Rule]) -> tuple[Reason, ...]:
    """Return the reason of each of these rules, once."""
    return tuple(
        Reason(rule.id, inquiry.conclusions.reason(rule), cite(rule.source)) for rule in dict.fromkeys(rules)
    )


def _series_in(train: list[Fitted]) -> list[int]:
    """List the `series_no` of each stage that has one. A motor or inverter has none."""
    return [fitted.component.series_no for fitted in train if fitted.component.series_no is not None]


def _may_have_layout_asked(inquiry: Inquiry, train: list[Fitted]) -> bool:
    """Say whether the duty's shaft layout is among those that the stages together may have."""
    possible = layouts.COAXIAL
    for series_no in _series_in(train):
        possible = layouts.TOGETHER[possible, inquiry.index.layouts[series_no]]
    return bool(possible & layouts.wanted(inquiry.duty.shaft_layout))


def _objections(inquiry: Inquiry, train: list[Fitted]) -> Iterator[Reason]:
    """Yield what rules a train out besides the rules and the checks, such as its shaft layout."""
    # This is "reducer", "belt" or "chain", or None for a last stage that a duty cannot ask for.
    ends_in = train[-1].component.choice
    if ends_in and inquiry.duty.final_stage not in ("any", ends_in):
        yield Reason("final-stage", tr("The duty asks for another kind of final stage."), cite("duty"))
    if not _may_have_layout_asked(inquiry, train):
        yield Reason("shaft-layout", layouts.NOT_AS_ASKED, cite("duty"))
    for fitted in train:
        yield from fitted.component.objections(fitted)


def _exclusions(inquiry: Inquiry, train: list[Fitted], designations: list[str]) -> tuple[Reason, ...]:
    """Return the rules that exclude a train's series or units, and then its `_objections`.

    Any one of them fails the drive, as a failed check does. An objection with a rule's id is not repeated.
    """
    rules = [rule for series_no in _series_in(train) for rule in inquiry.rulings.exclusions[series_no]]
    by_rules = reasons_of(inquiry, [*rules, *inquiry.conclusions.excluding(designations)])
    rule_ids = {reason.rule for reason in by_rules}
    objections = [reason for reason in _objections(inquiry, train) if reason.rule not in rule_ids]
    return (*by_rules, *objections)


def _poor_fit(inquiry: Inquiry, listed: list[Fitted]) -> Iterator[Rule]:
    """Yield the rules that call one of these stages a poor fit."""
    for fitted in listed:
        series_no = fitted.component.series_no
        if series_no is not None and inquiry.is_poor(series_no, fitted.shaft.ratio):
            yield from inquiry.rulings.poor_fit[series_no]


def _reach(listed: list[Fitted], results: Sequence[Check], start: float, end: float) -> float:
    """Return the speed, from the duty's `start` towards the drive's `end`, up to which every load holds."""
    if start == end or not any(fitted.component.adjusts for fitted in listed):
        return end
    # Such a check says nothing of other speeds, so none can be promised.
    if any(check.binds_speeds and check.verdict == "pass" for check in results):
        return start
    speeds = start + (end - start) * _STEPS
    holds = np.logical_and.reduce([holds_at(fitted, speeds) for fitted in listed])
    if holds.all():
        return end
    first_failing = holds.argmin()
    return float(speeds[max(first_failing - 1, 0)])


def _gearing_torque(listed: list[Fitted]) -> float | None:
    """Return the lowest rating among the gear units, or else the belts and chains, at the machine's shaft."""
    of_gear_units = []
    of_belts_and_chains = []
    for fitted in listed:
        rated = fitted.component.rated_torque
        feeds_a_variator = any(later.component.adjusts for later in fitted.after)
        if not rated or feeds_a_variator:
            continue
        is_catalogued = fitted.component.row is not None
        if is_catalogued:
            of_gear_units.append(rated * fitted.shaft.gain)
        else:
            of_belts_and_chains.append(rated * fitted.shaft.gain)
    return min(of_gear_units or of_belts_and_chains, default=None)


def _speeds(train: list[Fitted]) -> Speeds:
    """Return the lowest and the highest speed that a train can give the machine."""
    low = None
    high = None
    for fitted in train:
        low, high = fitted.component.speeds(low, high)
    return low, high


def assemble(inquiry: Inquiry, chosen: Sequence[Component]) -> Candidate:
    """Pass the load back through the `chosen` components, run every check, and return the drive.

    The first component is the driver. If that is not itself a motor, `fit` puts its motor before it.
    """
    driver = chosen[0]
    train = fit(chosen, driver.machine_shaft(chosen[1:]))
    listed = [fitted for fitted in train if fitted.component.listed]
    motor = train[0].component
    assert isinstance(motor, MotorStage)
    stages = tuple(fitted.stage for fitted in listed)
    designations = [stage.designation for stage in stages]
    results = tuple(_checks(train, listed))
    speed_min, speed_max = _speeds(train)
    preferences = (rule for series_no in _series_in(train) for rule in inquiry.rulings.preferences[series_no])
    return Candidate(
        duty=inquiry.duty,
        designation=JOINER.join(designations),
        stages=stages,
        checks=results,
        motor_kw=motor.kw,
        motor=motor.text,
        speed_min=speed_min,
        speed_max=speed_max,
        train=tuple(train),
        advise=partial(advising.advice_on, inquiry),
        devices=partial(advising.device_parts, inquiry),
        reach=partial(_reach, listed, results),
        curve=next((fitted.curve for fitted in train if fitted.curve), None),
        reducer_torque=_gearing_torque(listed),
        input_share=driver.conversion.speed if driver.adjusts else 1.0,
        motor_record=motor.record,
        motor_included=motor.included,
        input_speed=motor.speed,
        poor_fit=reasons_of(inquiry, _poor_fit(inquiry, listed)),
        preferences=reasons_of(inquiry, preferences),
        exclusions=_exclusions(inquiry, train, designations),
    )


def assemble_with_enough_motor(inquiry: Inquiry, chosen: Sequence[Component]) -> Candidate:
    """Judge a train, taking the next size of its motor for as long as the motor fails a check."""
    drive = assemble(inquiry, chosen)
    while drive.failures:
        larger = drive.driver.component.next_size(drive.driver)
        if larger is None:
            break
        drive = assemble(inquiry, [larger, *chosen[1:]])
    return drive
