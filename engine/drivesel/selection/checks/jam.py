"""Works out what the stages before each stage can put on it in a jam. Torques are at the machine."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.knowledge.factors import factors
from drivesel.knowledge.inverters import inverters
from drivesel.knowledge.motors import motors
from drivesel.selection.curves import AllowedCurve
from drivesel.selection.figures import SLACK
from drivesel.selection.train import Component, Fitted

_CAUSES = {
    "variator": tr("From the variator's greatest rated torque"),
    "motor": tr("From the motor's rated torque"),
    "stall": tr("From the motor as it stalls"),
}


class Push(NamedTuple):
    """Gives the torque, and the power behind it, that a drive puts into a jammed machine.

    A variator's or a motor's rated torque can last, as it trips no relay. A stall is brief.
    """

    cause: Literal["variator", "motor", "stall"]
    torque: float
    power: float


class Jam(NamedTuple):
    """Sets a `push` against one stage, which has this running `rating` and is `allowed` this in a jam."""

    stage: Fitted
    push: Push
    rating: float
    allowed: float

    @property
    def overloads(self) -> bool:
        return self.push.torque > self.allowed * SLACK


class _Setting(NamedTuple):
    torque: float
    speed: float


def _strongest_setting(curve: AllowedCurve) -> _Setting:
    """Return a variator's greatest allowed torque, with the highest speed at which it is allowed."""
    settings = []
    for segment in curve.segments:
        for end in (segment.low, segment.high):
            speed = max(end, 0.0)
            settings.append(_Setting(curve.torque(speed), speed))
    return max(settings)


def _rating(stage: Fitted) -> float | None:
    """Return a stage's rating, or the one that its maker is asked for, or None if it has neither."""
    if stage.curve:
        return _strongest_setting(stage.curve).torque
    rated = stage.component.strength or stage.component.rated_torque or stage.stage.asked.get("rated_torque")
    return rated * stage.shaft.gain if rated else None


def _brief_limit(stage: Fitted, rating: float) -> float:
    """Return what a stage bears for a moment: its strength, its printed peak, or a multiple of `rating`."""
    component = stage.component
    printed_peak = component.rating.peak_torque if component.rating else None
    peak = component.strength or printed_peak
    if peak:
        return max(peak * stage.shaft.gain, rating)
    return rating * factors().limits.starting_torque.value


def has_motor_built_in(component: Component) -> bool:
    """Say whether a stage is a gear unit that comes with its motor. Its row need not print a ratio."""
    return component.is_gear_unit and component.starts_train


def motor_push(train: list[Fitted]) -> Push | None:
    """Return the motor's rated torque, with any variator at the duty's slowest setting."""
    motor = train[0].component.record
    if motor is None:
        return None
    machine = train[-1].shaft
    mechanical = [fitted.component for fitted in train if not fitted.component.is_electronic]
    ratio = math.prod(component.ratio for component in mechanical)
    if any(component.is_variator for component in mechanical):
        ratio = motor.speed / (machine.low or machine.high)
    if any(map(has_motor_built_in, mechanical)):
        ratio = max(ratio, motor.speed / machine.high)
    efficiency = math.prod(component.efficiency for component in mechanical)
    return Push("motor", motor.rated_torque * ratio * efficiency, motor.kw)


def lasting_push(before: list[Fitted]) -> Push | None:
    """Return the most that these stages can go on giving: a variator's rating, or else the motor's."""
    variator = next((fitted for fitted in before if fitted.component.is_variator), None)
    if variator is None:
        return motor_push(before[0].train)
    if variator.curve is None:
        return None
    torque, speed = _strongest_setting(variator.curve)
    # Standstill would give no power, so the duty's slowest running speed stands for it.
    speed = speed or variator.duty.curve.low or variator.duty.curve.high
    power = torque / variator.shaft.gain * speed * variator.shaft.ratio / TORQUE_CONSTANT
    return Push("variator", torque, power)


def _lasting_jam(stage: Fitted, rating: float) -> Jam | None:
    """Set what the earlier stages can go on giving against this stage."""
    component = stage.component
    # A variator is never built for all that its motor gives at low speed, and a gearmotor that
    # prints no service factor is rated at what its motor gives.
    has_factor = component.rating and component.rating.service_factor
    if component.adjusts or (has_motor_built_in(component) and not has_factor):
        return None
    push = lasting_push(stage.before)
    if push is None:
        return None
    allowed = rating if component.strength else rating * factors().limits.jam_torque.value
    return Jam(stage, push, rating, allowed)


def _jam_on(stage: Fitted, stalls: bool) -> Jam | None:
    """Return the jam that decides for this stage, or None if no jam is checked on it.

    That is the lasting jam. But where the machine `stalls` its motor, a stage that bears the lasting jam
    is set against the stall instead, unless a variator or inverter stands before it.
    """
    rating = _rating(stage)
    if not rating or stage.component.slips or stage.component.is_electronic:
        return None
    lasting = _lasting_jam(stage, rating)
    is_shielded = any(earlier.component.adjusts for earlier in stage.before)
    is_overloaded = lasting is not None and lasting.overloads
    if is_overloaded or not stalls or is_shielded:
        return lasting
    rated = motor_push(stage.train)
    if rated is None:
        return None
    stall = Push("stall", rated.torque * motors().stall, rated.power)
    return Jam(stage, stall, rating, _brief_limit(stage, rating))


def jams(train: list[Fitted]) -> list[Jam]:
    """List what a jam would put on each rated stage.

    The rules say whether the machine can jam at all, and whether it will stall the motor in its work.
    """
    risk = train[0].inquiry.conclusions.facts["jam_risk"]
    if risk == "none":
        return []
    by_stage = [_jam_on(stage, stalls=risk == "likely") for stage in train[1:]]
    return [jam for jam in by_stage if jam is not None]


def limiter_setting(stage_jams: list[Jam]) -> float:
    """Return the torque at which overload protection should act.

    That is the weakest stage's rating, unless the machine's own torques would then trip it. It is raised
    clear of those as far as every stage bears, and is never below them.
    """
    inquiry = stage_jams[0].stage.inquiry
    needed = max([inquiry.load.max_torque, *(overload.load.max_torque for overload in inquiry.overloads)])
    borne = min(_brief_limit(jam.stage, jam.rating) for jam in stage_jams)
    clear = min(factors().limits.jam_torque.value * needed, borne)
    weakest = min(jam.rating for jam in stage_jams)
    return max(weakest, clear, needed)


def brief_limit(train: list[Fitted]) -> float:
    """Return the most that every rated stage bears for a moment."""
    limit = math.inf
    for stage in train:
        rating = _rating(stage)
        if rating:
            limit = min(limit, _brief_limit(stage, rating))
    return limit


def trapped_torque(train: list[Fitted]) -> float:
    """Return the most that the drive can wind into a jammed machine, which a backstop then holds.

    An overload switch does not lessen it, as the rotor runs on after the trip (engineering judgement).
    """
    push = lasting_push(train)
    if push is None:
        return 0.0
    if push.cause == "variator":
        return push.torque * factors().limits.starting_torque.value
    is_inverter_fed = any(fitted.component.is_electronic for fitted in train)
    return push.torque * (inverters().overload if is_inverter_fed else motors().stall)


def jam_checks(last: Fitted) -> Iterator[Check]:
    """Check each stage in a jam. One that would be overloaded passes with the protection that is named."""
    stage_jams = jams(last.train)
    listed = [fitted for fitted in last.train if fitted.component.listed]
    for jam in stage_jams:
        gain = jam.stage.shaft.gain
        cause = _CAUSES[jam.push.cause]
        if jam.overloads:
            required = limiter_setting(stage_jams)
            allowed = jam.rating if required <= jam.rating else _brief_limit(jam.stage, jam.rating)
            title = tr("Torque in a jam, with overload protection")
            working = tr(
                "{cause}: {t} N·m, {k} × the rating, unless limited to {setting} N·m at the driven shaft"
            ).format(cause=cause, t=jam.push.torque / gain, k=jam.push.torque / jam.rating, setting=required)
        else:
            required = jam.push.torque
            allowed = jam.allowed
            title = tr("Torque in a jam")
            working = tr("{cause}, against {k} × the rating").format(cause=cause, k=jam.allowed / jam.rating)
        yield Check(
            "jam-torque",
            title,
            required=required / gain,
            allowed=allowed / gain,
            unit="N·m",
            source=cite(factors().limits.jam_torque.source),
            remedy=tr("Take a larger size."),
            working=working,
            stage=listed.index(jam.stage),
        )
