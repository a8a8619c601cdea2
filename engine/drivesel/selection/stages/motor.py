"""Defines the motor: one that a unit calls for or brings with it, or a standard one sized for the load."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import ClassVar, NamedTuple, Self

import numpy as np

from drivesel.catalogue.records import MINIATURE
from drivesel.catalogue.spelling import fold
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, figure, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.knowledge import motors
from drivesel.selection import checks
from drivesel.selection.checks import motor as motor_checks
from drivesel.selection.checks import speeds
from drivesel.selection.checks.demand import Demand, known, or_nan
from drivesel.selection.checks.torque import running, torque_check
from drivesel.selection.figures import Figures, Floats, Mask, Rows
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.records import Part, PartKind, Reason, Stage
from drivesel.selection.shafts import Shaft, machine_shaft
from drivesel.selection.stages.registry import stage_kind
from drivesel.selection.train import Component, Driven, Fitted, Options, Speeds, fit

# No motor of less than this share of the load's power is looked at. A machine that runs slow takes less.
LEAST_SHARE = 0.9
# Motors of one number of poles, by rising size.
Ladder = tuple[motors.Motor, ...]


def motor_text(power: float | None, poles: int | None, speed: float | None, chosen: bool) -> Text:
    """Describe a motor by what is known of it. It is `chosen` if drivesel picked its size."""
    phrases = [Text.of(f"{figure(power, 2 if power < 1 else 3)} kW") if power else tr("power not given")]
    if poles:
        phrases.append(tr("{p}-pole").format(p=poles))
    if speed:
        phrases.append(tr("{n} r/min input").format(n=speed))
    if chosen and power:
        phrases.append(tr("standard size chosen by drivesel"))
    return Text.join(phrases, ", ", "，")


class MotorStage(Component):
    """A motor is the first component of every train. With no `record`, it is no standard induction motor."""

    role = "motor"
    label = tr("Motor")
    symbol = '<circle r="17"/><path d="M-7 6V-6L0 3L7 -6V6" fill="none"/>'
    part_kinds: ClassVar[Mapping[str, PartKind]] = {"motor": PartKind(label, ancillary=tr("motor"))}
    is_motor = True
    can_release = False
    listed = False

    def __init__(
        self,
        inquiry: Inquiry,
        kw: float | None,
        text: Text,
        record: motors.Motor | None = None,
        included: bool = False,
        speed: float | None = None,
    ) -> None:
        super().__init__(inquiry)
        self.kw = kw
        self.text = text
        self.record = record
        self.included = included
        self.speed = speed
        if record and not speed:
            self.speed = record.speed
        self.designation = record.designation if record else f"MOTOR {figure(kw or 0)} kW"

    def speeds(self, low: float | None, high: float | None) -> Speeds:
        return self.speed, self.speed

    def objections(self, fitted: Fitted) -> Iterator[Reason]:
        if self.kw and self.inquiry.is_another_motor(self.kw):
            text = tr("Its motor is {p} kW, and the duty has chosen one of {chosen} kW.")
            yield Reason(
                "chosen-motor", text.format(p=self.kw, chosen=self.inquiry.given_motor_kw), cite("duty")
            )

    def parts(self, fitted: Fitted) -> Iterator[Part]:
        if self.kw and not self.included:
            yield Part(
                "motor",
                self.designation,
                quantity=1,
                specification=self.record.specification if self.record else self.text,
            )


def power_limit(inquiry: Inquiry, absorbed: Figures, kw: Figures) -> Demand:
    """Set the power absorbed against a motor's.

    A motor is rated for continuous running, so it carries a margin and no service factor.
    """
    return running(inquiry.motor_margin, absorbed, kw)


class FrameLimits(NamedTuple):
    """Holds a motor's frame against the smallest and the largest that a reducer's flange takes."""

    smallest: Demand
    largest: Demand


def frame_limits(inquiry: Inquiry, rows: Figures, shaft_height: Figures) -> FrameLimits:
    return FrameLimits(
        smallest=Demand(inquiry.index["motor_frame_min"][rows], shaft_height),
        largest=Demand(shaft_height, inquiry.index["motor_frame_max"][rows]),
    )


def _power(fitted: Fitted) -> Iterator[Check]:
    """Check the motor's power. A motor that is the whole drive also gets a check of its torque."""
    motor = fitted.component
    assert isinstance(motor, StandardMotor)
    machine = fitted.train[-1].shaft
    working = tr("Margin {k} × {t} N·m × {n} r/min / 9549 / efficiency {eta}").format(
        k=fitted.factor.value, t=machine.torque, n=machine.high, eta=machine.power / fitted.shaft.power
    )
    demand = power_limit(fitted.inquiry, fitted.shaft.power, motor.kw)
    source = cite(motors.motors().source)
    remedy = tr("Take a motor of at least {p} kW.").format(p=demand.required)
    if demand.required > motors.motors().sizes[-1]:
        remedy = tr("The power is beyond standard motors.")
    if motor.listed:
        rated = TORQUE_CONSTANT * demand.allowed / machine.high
        yield torque_check(
            power_limit(fitted.inquiry, machine.torque, rated), tr("Output torque"), "N·m", source, remedy
        )
    yield demand.as_check(
        "motor-power",
        tr("Motor power"),
        unit="kW",
        source=source,
        remedy=remedy,
        working=working,
        grows_with_load=True,
    )


def motor_frame(fitted: Fitted) -> Iterator[Check]:
    """Check that the flange of the next stage takes the motor, where its catalogue names any frames."""
    record = fitted.component.record
    driven = fitted.after[0].component if fitted.after else None
    if not (record and driven and driven.rating):
        return
    smallest, largest = frame_limits(fitted.inquiry, driven.row, or_nan(record.shaft_height))
    if known(smallest.required) or known(largest.allowed):
        remedy = tr(
            "Its flange does not take this motor. Order a solid input shaft and a coupling, or another size."
        )
        yield Check(
            "motor-frame",
            tr("Motor frame"),
            required=record.shaft_height,
            allowed=known(smallest.required if smallest.exceeded else largest.allowed),
            unit="mm",
            source=cite(driven.rating.source),
            remedy=remedy,
            at_least=bool(smallest.exceeded),
        )


@lru_cache(maxsize=64)
def motor_ladder(poles: int, supply_hz: int, speed: float | None = None) -> Ladder:
    """Return the motors of these poles that are built, by rising size. A given `speed` replaces their own."""
    all_sizes = [motors.motor_of(kw, poles, supply_hz) for kw in motors.sizes(supply_hz)]
    smallest_built = next(place for place, motor in enumerate(all_sizes) if motor.frame)
    return tuple(replace(motor, speed=speed) if speed else motor for motor in all_sizes[smallest_built:])


def motors_on_offer(inquiry: Inquiry, poles: int, speed: float | None = None) -> Ladder:
    """Return the one motor that the duty has chosen, or else all that are built."""
    if inquiry.given_motor_kw is None:
        return motor_ladder(poles, inquiry.duty.supply_hz, speed)
    motor = motors.motor_of(inquiry.given_motor_kw, poles, inquiry.duty.supply_hz)
    return (replace(motor, speed=speed) if speed else motor,)


def standard_motors(inquiry: Inquiry) -> dict[int, Ladder]:
    """Return the motors that could do by rising size, for each number of poles, most usual first."""
    duty = inquiry.duty
    usual = [entry.poles for entry in motors.motors().speeds]
    # A given input speed settles the poles. One that no induction motor has is sized as the usual motor.
    poles_to_try = [inquiry.input_poles or usual[0]] if duty.input_speed else usual
    ladders = {}
    for poles in poles_to_try:
        ladder = motors_on_offer(inquiry, poles, duty.input_speed)
        start = bisect_left(ladder, LEAST_SHARE * inquiry.load.max_power, key=lambda motor: motor.kw)
        ladders[poles] = ladder[min(start, len(ladder) - 1) :]
    return ladders


def _is_strong_enough(inquiry: Inquiry, motor: motors.Motor, speed: Floats, driven: Driven) -> Mask:
    """Say through which gearings a motor can run and start the machine, when that turns at `speed`."""
    efficiency = driven.shaft.efficiency
    holds = power_limit(inquiry, machine_shaft(inquiry, speed).power / efficiency, motor.kw).holds
    if holds.any() and motor_checks.may_need_more(inquiry):
        holds &= Demand(
            motor_checks.least_kw(inquiry, motor, speed, efficiency, driven.stiction), motor.kw
        ).holds
    return holds


def _smallest_sizes(
    inquiry: Inquiry, ladder: Ladder, driven: Driven, share: float = 1.0
) -> tuple[Rows, Rows]:
    """Return two places in the ladder for each gearing: the motor that it gets, and the one that it needs.

    The first is the smallest that is strong enough and fills the gear unit's flange. The second ignores the
    flange. Where no motor will do, it is the largest. A belt or chain is taken to give this `share` of
    the duty's speed.
    """
    ratio = driven.shaft.ratio
    largest = len(ladder) - 1
    but_for_flange = np.full(len(ratio), largest)
    with_flange = but_for_flange.copy()
    for size, motor in enumerate(ladder):
        speed = np.full(len(ratio), share * inquiry.load.high) if driven.any_ratio else motor.speed / ratio
        suits = _is_strong_enough(inquiry, motor, speed, driven)
        but_for_flange[suits & (but_for_flange > size)] = size
        if driven.row is not None and not inquiry.has_own_motor:
            suits &= ~frame_limits(inquiry, driven.row, or_nan(motor.shaft_height)).smallest.exceeded
        with_flange[suits & (with_flange > size)] = size
        if with_flange.max() <= size:
            break
    return with_flange, but_for_flange


@stage_kind("motor")
class StandardMotor(MotorStage):
    """A standard motor drives a fixed speed. The search proposes one size for each number of poles."""

    checks = (_power, motor_frame)
    starts_train = True

    def __init__(self, inquiry: Inquiry, record: motors.Motor, sizes_for_flange: int = 0) -> None:
        if inquiry.has_own_motor:
            own_source = tr("your own power source, of at least {p} kW at {n} r/min")
            super().__init__(
                inquiry, record.kw, own_source.format(p=record.kw, n=record.speed), speed=record.speed
            )
        else:
            text = motor_text(record.kw, record.poles, record.speed, chosen=not inquiry.given_motor_kw)
            super().__init__(inquiry, record.kw, text, record)
        self.poles = record.poles
        self.sizes_for_flange = sizes_for_flange

    @classmethod
    def options(cls, inquiry: Inquiry, rows: Rows) -> Options:
        ladders = standard_motors(inquiry)
        slowest = np.array([min(motor.speed for motor in ladder) for ladder in ladders.values()])
        fastest = np.array([max(motor.speed for motor in ladder) for ladder in ladders.values()])
        return Options(
            ratio=np.ones(len(ladders)),
            stages=0,
            motor_kw=np.array([ladder[0].kw for ladder in ladders.values()]),
            poles=np.array(list(ladders)),
            least_ratio=speeds.least_ratio(inquiry, slowest),
            most_ratio=speeds.most_ratio(inquiry, fastest),
        )

    @classmethod
    def loaded(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Options:
        """Estimate the smallest motor that is strong enough, and not too small for a flange."""
        kw, speed, shaft_height, sizes_for_flange = np.empty((4, len(options.ratio)))
        for poles, ladder in standard_motors(inquiry).items():
            has_poles = options.poles == poles
            if not has_poles.any():
                continue
            size, but_for_flange = _smallest_sizes(inquiry, ladder, driven.at(has_poles))
            leanest = size
            if driven.any_ratio and driven.row is not None:
                # The belt or chain may yet turn the machine slower, so that a smaller motor will do.
                slowest = max(1 - inquiry.duty.speed_tolerance, 0.5)
                leanest, _ = _smallest_sizes(inquiry, ladder, driven.at(has_poles), slowest)
            kw[has_poles] = np.array([motor.kw for motor in ladder])[size]
            speed[has_poles] = np.array([motor.speed for motor in ladder])[size]
            shaft_height[has_poles] = np.array([or_nan(motor.shaft_height) for motor in ladder])[leanest]
            sizes_for_flange[has_poles] = size - but_for_flange
        return options._replace(
            motor_kw=kw,
            speed=speed,
            shaft_height=shaft_height,
            sizes_for_flange=sizes_for_flange,
            mismatch=speeds.speed_error(inquiry, speed / driven.shaft.ratio).required,
        )

    @classmethod
    def is_usual(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        """Keep the pairs that give the speed. No motor is enlarged only because a larger one slips less."""
        return speeds.gives_the_speed(inquiry, options.speed, driven)

    @classmethod
    def screen(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        """Keep the motors that may have the power, and whose speed and frame suit the gear unit."""
        if driven.any_ratio:
            # A belt or chain may yet turn the machine slower.
            speed = inquiry.load.high * (1 - inquiry.speed_tolerance)
        else:
            speed = options.speed / driven.shaft.ratio
        least_power = driven.shaft.power * np.minimum(speed / inquiry.load.high, 1.0)
        suits = power_limit(inquiry, least_power, options.motor_kw).holds
        if driven.row is None:
            return suits
        suits &= speeds.serves_input(inquiry, driven.row, options.speed, options.speed)
        if not inquiry.has_own_motor:
            smallest, largest = frame_limits(inquiry, driven.row, options.shaft_height)
            suits &= ~smallest.exceeded & ~largest.exceeded
        return suits

    @classmethod
    def choose_to_drive(cls, inquiry: Inquiry, option: Options, gearing: Sequence[Component]) -> Self | None:
        return cls.sized(inquiry, int(option.poles), gearing)

    @classmethod
    def sized(cls, inquiry: Inquiry, poles: int, gearing: Sequence[Component]) -> Self:
        """Return the smallest motor that drives the machine through `gearing`, or else the largest."""
        ratio = math.prod(component.ratio for component in gearing)
        sizes_for_flange = 0
        for record in standard_motors(inquiry)[poles]:
            machine = machine_shaft(inquiry, record.speed / ratio)
            train = fit(gearing, machine)
            absorbed = train[0].input.power if train else machine.power
            if not power_limit(inquiry, absorbed, record.kw).holds:
                continue
            if train and _takes_a_miniature_motor(train[0]) and not inquiry.given_motor_kw:
                # Miniature motors have no standard sizes here, so the power that is needed is named.
                return cls(inquiry, replace(record, kw=_rounded_up(inquiry.motor_margin * absorbed)))
            stiction = motor_checks.stiction([fitted.component for fitted in train])
            needed = motor_checks.least_kw(
                inquiry,
                motor=record,
                speed=machine.high,
                efficiency=machine.power / absorbed,
                stiction=stiction,
            )
            if not Demand(needed, record.kw).holds:
                continue
            suits_the_flange = not (train and _is_too_small_for(train[0], record))
            if suits_the_flange:
                break
            sizes_for_flange += 1
        return cls(inquiry, record, sizes_for_flange)

    def next_size(self, fitted: Fitted) -> Self | None:
        """Return the next larger motor if this one fails a check of its own, other than that of its frame.

        `sized` foresees the checks that exist today. This lets any other check of the motor decide too.
        """
        larger = [motor for motor in standard_motors(self.inquiry)[self.poles] if motor.kw > (self.kw or 0.0)]
        if not larger or any(check.verdict == "fail" for check in motor_frame(fitted)):
            return None
        results = [check for function in self.checks for check in function(fitted)]
        results += [check for function in checks.OF_THE_MOTOR for check in function(fitted.train[-1])]
        if any(check.verdict == "fail" for check in results):
            return type(self)(self.inquiry, larger[0])
        return None

    def option(self) -> Options:
        return Options(
            ratio=1.0,
            stages=0,
            motor_kw=self.kw,
            poles=self.poles,
            speed=self.speed,
            sizes_for_flange=self.sizes_for_flange,
        )

    def describe(self, fitted: Fitted) -> Stage:
        name = tr("Standard motor, directly coupled")
        return replace(fitted.plain_stage(), series="standard-motor", name=name, ratio=None)


def _takes_a_miniature_motor(driven: Fitted) -> bool:
    if driven.component.row is None or not driven.inquiry.has_own_motor:
        return False
    return bool(driven.inquiry.index.has_trait(MINIATURE)[driven.component.series_no])


def _is_too_small_for(driven: Fitted, motor: motors.Motor) -> bool:
    """Say whether a motor's frame is too small for the flange of the stage that it drives."""
    if driven.component.row is None or driven.inquiry.has_own_motor:
        return False
    limits = frame_limits(driven.inquiry, driven.component.row, or_nan(motor.shaft_height))
    return bool(limits.smallest.exceeded)


def _rounded_up(power: float) -> float:
    """Round up to two significant figures."""
    step = 10 ** (math.floor(math.log10(power)) - 1)
    return float(f"{math.ceil(power / step) * step:.4g}")


@stage_kind("motor-alone")
class MotorAlone(StandardMotor):
    """A motor alone is a standard motor that turns the machine with no stage between them."""

    listed = True

    @classmethod
    def named(cls, inquiry: Inquiry, designation: str, shaft: Shaft) -> Self | None:
        if not fold(designation).startswith("motor"):
            return None
        duty = inquiry.duty
        for poles in standard_motors(inquiry):
            for record in motor_ladder(poles, duty.supply_hz, duty.input_speed):
                motor = cls(inquiry, record)
                if fold(motor.designation) == fold(designation):
                    return motor
        return None
