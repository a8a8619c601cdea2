"""Defines a standard motor on a frequency inverter. Its output shaft is the motor's."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import ClassVar, NamedTuple, Self

import numpy as np

from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, figure, tr
from drivesel.duty.load import LoadCurve
from drivesel.knowledge import motors
from drivesel.knowledge.inverters import GearedMotor, inverters
from drivesel.selection.capacity import Segment
from drivesel.selection.checks import torque
from drivesel.selection.checks.demand import Demand, or_nan
from drivesel.selection.checks.motor import stiction
from drivesel.selection.curves import AllowedCurve
from drivesel.selection.figures import SLACK, Figures, Rows
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.records import Part, PartKind, Stage
from drivesel.selection.shafts import Shaft, machine_shaft
from drivesel.selection.stages.flexible import is_worth_fitting
from drivesel.selection.stages.motor import (
    Ladder,
    MotorStage,
    frame_limits,
    motor_frame,
    motors_on_offer,
    power_limit,
)
from drivesel.selection.stages.registry import stage_kind
from drivesel.selection.train import BOX, Component, Driven, Fitted, Options, Speeds

# A larger motor slips less, so it may need this much less power than the smaller one fell short by.
_LESS_SLIP = 0.95


class BriefLoad(NamedTuple):
    """Holds a load that the motor need carry only briefly, with the id and title of its check."""

    id: str
    title: Text
    load: LoadCurve


def how_geared(inquiry: Inquiry) -> GearedMotor:
    """Return the poles and the top speed for a geared motor. A falling torque suits field weakening."""
    data = inverters()
    load = inquiry.load
    _, fastest_share = data.geared.top
    is_falling = load.torque(load.low) > fastest_share * load.torque(load.high)
    return data.geared_for_power if is_falling else data.geared


def _curve(motor: motors.Motor, shaft: Shaft, share: float, forced_fan: bool) -> AllowedCurve:
    """Return the torque at the machine's shaft from a motor that may give `share` of its rated torque."""
    data = inverters()
    # Each point is a speed and the torque there, as shares of the motor's rated ones.
    up_to_base = ((0, 1), (1, 1)) if forced_fan else data.self_cooled
    points = [*up_to_base, (data.overspeed, 1 / data.overspeed)]
    segments = []
    for (low, low_torque), (high, high_torque) in pairwise(points):
        constant = (high_torque * high - low_torque * low) / (high - low)
        segment = Segment(low, high, (low_torque - constant) * low, constant)
        segments.append(segment.scaled(motor.speed / shaft.ratio, share * motor.rated_torque * shaft.gain))
    return AllowedCurve(tuple(segments))


def _used(load: LoadCurve, curve: AllowedCurve) -> float:
    """Return the share of the curve that the load takes at worst. A speed beyond it is a check of its own."""
    speed = curve.worst_speed(load)
    return 0.0 if speed is None else load.torque(speed) / curve.torque(speed)


def _motor_used(inquiry: Inquiry, motor: motors.Motor, shaft: Shaft, brief_loads: list[LoadCurve]) -> float:
    """Return the share of a motor with a forced fan that the worst load takes, running or brief."""
    running = _curve(motor, shaft, _share_in_this_air(inquiry), forced_fan=True)
    briefly = _curve(motor, shaft, inverters().overload, forced_fan=True)
    brief_shares = [_used(load, briefly) for load in brief_loads]
    return max([inquiry.motor_margin * _used(inquiry.load, running), *brief_shares])


def _brief_loads(inquiry: Inquiry, gearing: Sequence[Component]) -> Iterator[BriefLoad]:
    """List peaks and starts, and what it takes to move gearing that sticks at rest, as a worm does."""
    for overload in inquiry.overloads:
        title = tr("Peak torque") if overload.peak_suffices else tr("Starting torque")
        yield BriefLoad(overload.id, title, overload.load)
    times_running = stiction(gearing)
    if times_running > SLACK:
        low = inquiry.load.low
        at_rest = times_running * max(inquiry.duty.starting_torque or 0.0, inquiry.load.torque(low))
        title = tr("Motor's breakaway torque")
        yield BriefLoad("motor-starting", title, LoadCurve.constant_torque(low, low, at_rest))


def _misfits(inquiry: Inquiry, motor: motors.Motor, gearing: Sequence[Component]) -> tuple[bool, bool]:
    """Say whether the motor is too small to be built or to fit the flange, and whether it is too large."""
    if motor.shaft_height is None:
        # The table of frames has no such motor. A tiny one is not built; a huge one has no flange to fit.
        return motor.kw < 1, False
    if not gearing or gearing[0].row is None:
        return False, False
    smallest, largest = frame_limits(inquiry, gearing[0].row, motor.shaft_height)
    return bool(smallest.exceeded), bool(largest.exceeded)


def _share_in_this_air(inquiry: Inquiry) -> float:
    """Return the share of its rating that a motor gives at the duty's ambient, or 1 if that is unknown."""
    return motors.derating(inquiry.duty.ambient_temperature) or 1.0


def _estimated_sizes(inquiry: Inquiry, ladder: Ladder, driven: Driven) -> Rows:
    """Estimate the motor for many gearings, as a place in the ladder.

    A motor gives its rated torque up to its base speed, and its rated power above.
    """
    load = inquiry.load
    briefly = 1 / inverters().overload
    weighted = [(load, inquiry.motor_margin / _share_in_this_air(inquiry))]
    weighted += [(overload.load, briefly) for overload in inquiry.overloads]
    at_rest = driven.stiction * max(inquiry.duty.starting_torque or 0.0, load.torque(load.low)) * briefly
    turning = max(share * curve.max_torque for curve, share in weighted)
    torque = np.maximum(turning, at_rest) / driven.shaft.gain
    power = max(share * curve.max_power for curve, share in weighted) / driven.shaft.efficiency
    suits = Demand(torque[:, None], np.array([motor.rated_torque for motor in ladder])).holds
    suits &= Demand(power[:, None], np.array([motor.kw for motor in ladder])).holds
    if driven.row is not None:
        heights = np.array([or_nan(motor.shaft_height) for motor in ladder])
        suits &= ~frame_limits(inquiry, driven.row[:, None], heights).smallest.exceeded
    return np.where(suits.any(axis=1), suits.argmax(axis=1), len(ladder) - 1)


def _inverter(fitted: Fitted) -> "Inverter":
    assert isinstance(fitted.component, Inverter)
    return fitted.component


def _running(fitted: Fitted) -> Iterator[Check]:
    """Check the motor's torque over the duty's range. It is unknown in air too hot for any derating."""
    speed, load, allowed = torque.worst(fitted, fitted.inquiry.load)
    margin = fitted.inquiry.motor_margin
    share = motors.derating(fitted.duty.ambient_temperature)
    working = tr("Worst at {n} r/min: service factor {k} × {t} {unit}").format(
        n=round((speed or 0.0) * fitted.shaft.ratio, 3), k=margin, t=load, unit="N·m"
    )
    remedy = tr("Take a larger motor and inverter.")
    if share is None:
        remedy = tr("Ask the maker for a motor built for this ambient temperature.")
    demand = torque.running(margin, load, allowed if share else np.nan)
    yield torque.torque_check(
        demand, tr("Torque over the range"), "N·m", cite(inverters().source), remedy, working
    )


def _overloads(fitted: Fitted) -> Iterator[Check]:
    """Check each brief load against what the inverter gives for a short time."""
    most = inverters().overload
    curve = _curve(_inverter(fitted).motor, fitted.shaft, most, forced_fan=True)
    working = tr("Against {k} × the running rating").format(k=most)
    remedy = tr("Lengthen the ramp, or take a larger motor and inverter.")
    source = cite(inverters().source)
    gain = fitted.shaft.gain
    for name, title, load in _brief_loads(fitted.inquiry, [later.component for later in fitted.after]):
        speed = curve.worst_speed(load) or 0.0
        demand = Demand(load.torque(speed) / gain, curve.torque(speed) / gain)
        yield demand.as_check(
            name, title, unit="N·m", source=source, remedy=remedy, working=working, grows_with_load=True
        )


def _top_speed(fitted: Fitted) -> Iterator[Check]:
    data = inverters()
    demand = Demand(fitted.shaft.high, data.overspeed * _inverter(fitted).motor.speed)
    remedy = tr("Use a lower ratio, or a motor with fewer poles.")
    yield demand.as_check(
        "speed-max",
        tr("Motor's top speed"),
        unit="r/min",
        source=cite(data.source),
        remedy=remedy,
        decides=True,
    )


@stage_kind("inverter")
class Inverter(Component):
    """An inverter stage is a standard motor on a frequency inverter.

    Its efficiency is the inverter's alone: as with a variator, the motor's losses are left out.
    """

    role = "inverter"
    label = tr("Inverter")
    symbol = BOX + '<path d="M-24 17L24 -17M-18 -7q3 -6 6 0t6 0M5 8q2 -6 4 0t4 0t4 0" fill="none"/>'
    part_kinds: ClassVar[Mapping[str, PartKind]] = {"inverter": PartKind(label)}
    checks = (_running, _overloads, _top_speed, motor_frame)
    starts_train = True
    adjusts = True
    is_electronic = True

    def __init__(self, inquiry: Inquiry, motor: motors.Motor, shaft: Shaft) -> None:
        super().__init__(inquiry)
        self.motor = motor
        self.record = motor
        self.shaft = shaft
        self.designation = f"INVERTER {figure(motor.kw)} kW {motor.poles}P"
        self.share = _share_in_this_air(inquiry)
        self_cooled = _curve(motor, shaft, self.share, forced_fan=False)
        self.forced_fan = inquiry.motor_margin * _used(inquiry.load, self_cooled) > SLACK
        sizes, losses = zip(*inverters().losses, strict=True)
        self.efficiency = round(motor.kw / (motor.kw + float(np.interp(motor.kw, sizes, losses))), 3)

    @classmethod
    def options(cls, inquiry: Inquiry, rows: Rows) -> Options:
        geared = how_geared(inquiry)
        base_ratio = motors.nominal_speed(geared.poles, inquiry.duty.supply_hz) / inquiry.load.high
        slowest_share, fastest_share = geared.top
        return Options(
            ratio=np.ones(1),
            motor_kw=inquiry.load.max_power,
            least_ratio=slowest_share * base_ratio,
            most_ratio=fastest_share * base_ratio,
        )

    @classmethod
    def loaded(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Options:
        """Estimate the motors. Of equal trains, the one nearest to the speed aimed at goes first."""
        geared = how_geared(inquiry)
        base_speed = motors.nominal_speed(geared.poles, inquiry.duty.supply_hz)
        ladder = motors_on_offer(inquiry, geared.poles)
        size = _estimated_sizes(inquiry, ladder, driven)
        # A chain may yet save a size.
        leanest = np.maximum(size - 1, 0) if driven.any_ratio else size
        return options._replace(
            motor_kw=np.array([motor.kw for motor in ladder])[size],
            shaft_height=np.array([or_nan(motor.shaft_height) for motor in ladder])[leanest],
            mismatch=np.abs(driven.shaft.high / base_speed - geared.aim),
        )

    @classmethod
    def is_usual(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        ratio = driven.shaft.ratio
        is_within_window = (ratio >= options.least_ratio) & (ratio <= options.most_ratio)
        return is_within_window & is_worth_fitting(inquiry, driven)

    @classmethod
    def screen(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        has_power = power_limit(inquiry, driven.shaft.power, options.motor_kw).holds
        if driven.row is None:
            return has_power
        smallest, largest = frame_limits(inquiry, driven.row, options.shaft_height)
        is_too_small = smallest.exceeded if inquiry.given_motor_kw else np.False_
        return has_power & ~largest.exceeded & ~is_too_small

    @classmethod
    def choose_to_drive(cls, inquiry: Inquiry, option: Options, gearing: Sequence[Component]) -> Self | None:
        return cls.sized(inquiry, how_geared(inquiry).poles, gearing)

    @classmethod
    def sized(cls, inquiry: Inquiry, poles: int, gearing: Sequence[Component]) -> Self | None:
        """Return the smallest inverter and motor that drive the machine through `gearing`, or None."""
        shaft = machine_shaft(inquiry)
        for component in reversed(gearing):
            shaft = component.upstream(shaft)
        brief_loads = [brief.load for brief in _brief_loads(inquiry, gearing)]
        supply_hz = inquiry.duty.supply_hz
        if inquiry.given_motor_kw:
            return cls(inquiry, motors_on_offer(inquiry, poles)[0], shaft)
        motor = motors.motor_for(shaft.power, poles, supply_hz)
        # The most kW that the motor may have. It is unlimited until a flange alone asks for a larger one.
        largest = np.inf
        while motor and motor.kw <= largest * SLACK:
            used = _motor_used(inquiry, motor, shaft, brief_loads)
            too_small, too_large = _misfits(inquiry, motor, gearing)
            if too_large:
                return None
            if used <= SLACK and not too_small:
                return cls(inquiry, motor, shaft)
            if used <= SLACK and motor.shaft_height:
                # It is strong enough, but too small for the flange, for which it may grow only so far.
                largest = min(largest, inverters().flange_allowance * motor.kw)
            # Leap to the size that the shortfall points to, and at least to the next.
            motor = motors.motor_for(motor.kw * max(1.01, _LESS_SLIP * used), poles, supply_hz)
        return None

    def option(self) -> Options:
        return Options(ratio=1.0, motor_kw=self.motor.kw)

    @classmethod
    def named(cls, inquiry: Inquiry, designation: str, shaft: Shaft) -> Self | None:
        match = re.fullmatch(r"INVERTER(\d{1,4}(?:\.\d+)?)KW([2468])P", "".join(designation.upper().split()))
        if not match:
            return None
        kw = float(match[1])
        poles = int(match[2])
        supply_hz = inquiry.duty.supply_hz
        if kw not in motors.sizes(supply_hz):
            return None
        return cls(inquiry, motors.motor_of(kw, poles, supply_hz), shaft)

    @property
    def needs_encoder(self) -> bool:
        data = inverters()
        duty = self.inquiry.duty
        must_be_exact = duty.speed_accuracy is not None and duty.speed_accuracy < data.slip
        runs_very_slowly = self.shaft.low * data.range < self.motor.speed
        return must_be_exact or duty.overhauls or runs_very_slowly

    def supply(self, shaft: Shaft) -> Sequence[Component]:
        text = tr("{p} kW, {poles}-pole, on an inverter").format(p=self.motor.kw, poles=self.motor.poles)
        return [MotorStage(self.inquiry, self.motor.kw, text, record=self.motor)]

    def speeds(self, low: float | None, high: float | None) -> Speeds:
        """Return the duty's speeds, to which the inverter's limits are set."""
        return self.shaft.low, self.shaft.high

    def curve(self, shaft: Shaft) -> AllowedCurve:
        return _curve(self.motor, shaft, self.share, self.forced_fan)

    def _frequency(self, speed: float) -> float:
        """Return the frequency in Hz that turns the motor at `speed`."""
        return round(self.motor.supply_hz * speed / self.motor.speed, 1)

    def _notes(self) -> Iterator[Text]:
        motor = self.motor
        data = inverters()
        if self.shaft.high > motor.speed:
            yield tr(
                "Above its base speed of {n} r/min the motor gives constant power, so its torque falls."
            ).format(n=motor.speed)
        if self.forced_fan:
            yield tr("Below half speed this load needs a forced fan on the motor (engineering judgement).")
        elif self.shaft.low < motor.speed / 2:
            yield tr("Derated below half speed, the motor still needs no forced fan (engineering judgement).")
        yield tr(
            "The efficiency is a reference inverter's at full load ({source}), and less at part load."
        ).format(source=cite(data.loss_source))

    def describe(self, fitted: Fitted) -> Stage:
        return replace(
            fitted.plain_stage(),
            name=tr("Inverter and induction motor"),
            ratio=None,
            factor_source=cite(motors.motors().source),
            notes=tuple(self._notes()),
        )

    def parts(self, fitted: Fitted) -> Iterator[Part]:
        shaft = fitted.shaft
        data = inverters()
        specification = tr(
            "Vector control, for a {p} kW motor at heavy duty ({overload}% for 60 s); set to {low}–{high} Hz"
        ).format(
            p=self.motor.kw,
            overload=100 * data.overload,
            low=self._frequency(shaft.low),
            high=self._frequency(shaft.high),
        )
        yield Part("inverter", fitted.stage.designation, quantity=1, specification=specification)
        if self.forced_fan:
            fan = tr("A separately powered fan on the motor, for running below half speed")
            yield Part("device", "forced-fan", quantity=1, specification=fan)
        if self.needs_encoder:
            why = tr("An encoder on the motor, for a speed that is very low, exact or overhauled ({source})")
            yield Part(
                "device",
                "encoder",
                quantity=1,
                specification=why.format(source=cite(f"{data.range_source}; {data.source}")),
            )
        if self.inquiry.duty.overhauls:
            braking = tr(
                "A resistor and chopper, for {p} kW while the load drives the motor. "
                "They do not hold the load: that needs the brake (engineering judgement)"
            )
            yield Part(
                "device",
                "braking-resistor",
                quantity=1,
                specification=braking.format(p=fitted.inquiry.load.max_power),
            )
