"""Puts a train together as a Candidate, with every check."""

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
    """Run every check. A stage's checks carry its number, and an unlisted motor's carry the first one's."""
    for number, fitted in enumerate(listed):
        of_the_output = () if fitted.after else checks.OF_THE_OUTPUT
        for function in (*fitted.component.checks, *checks.OF_EVERY_STAGE, *of_the_output):
            yield from (check.of_stage(number) for check in function(fitted))
    unlisted = [fitted for fitted in train if not fitted.component.listed]
    for fitted in unlisted:
        for function in fitted.component.checks:
            yield from (check.of_stage(0) for check in function(fitted))
    for function in (*checks.OF_THE_SITE, *checks.OF_THE_MOTOR, *checks.OF_THE_DRIVE):
        yield from function(train[-1])


def fails_by_itself(fitted: Fitted) -> bool:
    """Say whether a stage fails a check that never asks for its neighbours, and so fails in any train."""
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
    return [fitted.component.series_no for fitted in train if fitted.component.series_no is not None]


def _objections(inquiry: Inquiry, train: list[Fitted]) -> Iterator[Reason]:
    """Yield what rules a train out besides the rules and the checks, such as its shaft layout."""
    duty = inquiry.duty
    choice = train[-1].component.choice
    if choice and duty.final_stage not in ("any", choice):
        yield Reason("final-stage", tr("The duty asks for another kind of final stage."), cite("duty"))
    layout = layouts.COAXIAL
    for series_no in _series_in(train):
        layout = layouts.TOGETHER[layout, inquiry.index.layouts[series_no]]
    if not layout & layouts.wanted(duty.shaft_layout):
        yield Reason("shaft-layout", layouts.NOT_AS_ASKED, cite("duty"))
    for fitted in train:
        yield from fitted.component.objections(fitted)


def _exclusions(inquiry: Inquiry, train: list[Fitted], designations: list[str]) -> tuple[Reason, ...]:
    """Return every reason against a train, apart from its checks.

    An objection that a rule has made is not repeated.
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
    """Return how far from the speed `start` towards `end` every load still holds."""
    if start == end or not any(fitted.component.adjusts for fitted in listed):
        return end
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
    of_others = []
    for fitted in listed:
        rated = fitted.component.rated_torque
        if not rated or any(later.component.adjusts for later in fitted.after):
            continue
        if fitted.component.row is None:
            of_others.append(rated * fitted.shaft.gain)
        else:
            of_gear_units.append(rated * fitted.shaft.gain)
    return min(of_gear_units or of_others, default=None)


def _speeds(train: list[Fitted]) -> Speeds:
    """Return the lowest and the highest speed that a train can give the machine."""
    low = None
    high = None
    for fitted in train:
        low, high = fitted.component.speeds(low, high)
    return low, high


def assemble(inquiry: Inquiry, chosen: Sequence[Component]) -> Candidate:
    """Judge a train whose first component is a motor, or supplies its own."""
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
