"""Checks what a motor must do besides run: break away, run up, ride a peak, start often and stand hot air.

Torques are set against each other as powers at full speed, so no ratio enters.
"""

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.duty import Duty
from drivesel.duty.keys import duty_keys
from drivesel.knowledge.motors import Motor, derating, motors
from drivesel.knowledge.starting import starting
from drivesel.selection.figures import Figures
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.train import Component, Fitted

_HORSEPOWER = 0.7457  # kW
_POUND_FOOT_SQUARED = 0.0421401  # kg·m²
_LARGER_MOTOR = tr("Take a larger motor, or order one that guarantees {t} N·m.")
_PULL_UP = tr("Motor's pull-up torque")


def stage_stiction(inquiry: Inquiry, series_no: Figures, efficiency: Figures) -> Figures:
    """Return how many times its running torque a stage takes from rest. A worm takes much more."""
    if series_no is None:
        return 1.0
    return efficiency + inquiry.index.starting_loss[series_no] * (1 - efficiency)


def stiction(gearing: Sequence[Component]) -> float:
    """Return how many times their running torque these stages together take from rest."""
    return float(
        math.prod(stage_stiction(stage.inquiry, stage.series_no, stage.efficiency) for stage in gearing)
    )


def _radians_a_second(speed: Figures) -> Figures:
    return speed * math.pi / 30


class MotorLoad(NamedTuple):
    """Gives a duty as its motor feels it. `speed` is the machine's; the figures may be arrays."""

    duty: Duty
    motor: Motor
    speed: Figures
    efficiency: Figures
    stiction: Figures

    def power(self, torque: Figures) -> Figures:
        """Return the kW at the motor that this torque at the machine takes at full speed."""
        return torque * self.speed / TORQUE_CONSTANT / self.efficiency

    @property
    def running(self) -> Figures:
        """Return the kW that the motor gives at the duty's top speed."""
        return self.power(self.duty.curve.torque(self.duty.curve.high))

    @property
    def resisting(self) -> Figures:
        """Return the mean load in kW while running up.

        A load that rises with the square of speed averages a third. One that starts empty is lighter still.
        """
        loaded = self.running / 3 if self.duty.curve.characteristic == "rising" else self.running
        return loaded * self.duty.starting_share

    @property
    def accelerating(self) -> float:
        """Return the motor's mean torque while running up, as a multiple of rated."""
        return (self.motor.starting + self.motor.pull_up + self.motor.breakdown) / 3

    @property
    def momentum(self) -> Figures:
        """Return J·ω² of load and rotor, in kJ: twice the heat that an unloaded start leaves in the rotor."""
        machine = self.duty.total_inertia * _radians_a_second(self.speed) ** 2 / self.efficiency
        rotor = (self.motor.inertia or 0.0) * _radians_a_second(self.motor.speed) ** 2
        return (machine + rotor) / 1000

    @property
    def longest_start(self) -> float:
        """Return the seconds that a start may take: what the motor bears, or less if the duty asks for less.

        A starting time that is only assumed sizes the gearing, not the motor, so it is left out here.
        """
        borne = _by_poles(starting().run_up.seconds, self.motor)
        return min(borne, self.duty.given.get("start_time", math.inf))


class TorqueLimit(NamedTuple):
    """Sets a torque, as a `power` in kW at full speed, against a `multiple` of the motor's rating."""

    id: str
    title: Text
    power: Figures
    multiple: float
    source: str


def _by_poles(figures: dict[int, float], motor: Motor) -> float:
    """Return a table's figure for the motor's poles, or else for the most poles that it lists."""
    return figures.get(motor.poles, figures[max(figures)])


def _may_hang_up(load: MotorLoad) -> bool:
    """Say whether the motor gives less than its rated torque on its way up to speed, with the load on it."""
    return load.motor.pull_up < 1 and not load.duty.starting_clutch


def _torque_limits(load: MotorLoad) -> Iterator[TorqueLimit]:
    """Yield whichever of the breakaway, pull-up and peak torques this duty puts to the test."""
    duty = load.duty
    motor = load.motor
    at_speed = starting().peak.value * motor.breakdown
    source_at_speed = f"{motor.torque_source}; {starting().peak.source}"
    # A load that runs back is on the drive in full from the first moment.
    hanging = duty.curve.torque(duty.curve.high) if duty.runs_back else 0.0
    breakaway = max(duty.starting_torque or 0.0, hanging)
    if breakaway:
        title = tr("Motor's breakaway torque")
        power = load.power(breakaway * load.stiction)
        if duty.starting_clutch:
            # Behind a clutch the motor is already at speed when it takes up the load.
            yield TorqueLimit("motor-starting", title, power, at_speed, source_at_speed)
        else:
            yield TorqueLimit("motor-starting", title, power, motor.starting, motor.torque_source)
    if _may_hang_up(load) and not duty.load_is_from_motor:
        yield TorqueLimit(
            "motor-pull-up",
            _PULL_UP,
            power=load.resisting,
            multiple=motor.pull_up,
            source=motor.torque_source,
        )
    if duty.highest_peak:
        title = tr("Motor's peak torque")
        yield TorqueLimit("motor-peak", title, load.power(duty.highest_peak), at_speed, source_at_speed)


def may_need_more(inquiry: Inquiry) -> bool:
    """Say whether the duty may need a larger motor than its running load does, pull-up torque apart."""
    duty = inquiry.duty
    is_hot = derating(duty.ambient_temperature) != 1
    return bool(is_hot or duty.runs_back or duty.starting_torque or duty.highest_peak or duty.total_inertia)


def kw_to_start(
    inquiry: Inquiry, motor: Motor, speed: Figures, efficiency: Figures, stiction: Figures = 1.0
) -> Figures:
    """Return the rated power that a motor of this build needs to break away, run up and ride a peak."""
    duty = inquiry.duty
    load = MotorLoad(duty, motor, speed, efficiency, stiction)
    needs = [limit.power / limit.multiple for limit in _torque_limits(load)]
    if duty.total_inertia and not duty.starting_clutch:
        to_accelerate = load.momentum / load.longest_start
        needs.append((to_accelerate + load.resisting) / load.accelerating)
    return reduce(np.maximum, needs, 0.0)


def least_kw(
    inquiry: Inquiry, motor: Motor, speed: Figures, efficiency: Figures, stiction: Figures = 1.0
) -> Figures:
    """Return the rated power that a motor of this build needs to start, and to keep its margin in hot air."""
    needed = kw_to_start(inquiry, motor, speed, efficiency, stiction)
    share = derating(min(inquiry.duty.ambient_temperature, motors().derating.highest))
    if share == 1:
        return needed
    running = MotorLoad(inquiry.duty, motor, speed, efficiency, stiction).running
    return np.maximum(needed, inquiry.motor_margin * running / share)


def _torques(load: MotorLoad) -> Iterator[Check]:
    motor = load.motor
    for limit in _torque_limits(load):
        required = motor.rated_torque * limit.power / motor.kw
        working = tr("At the motor's shaft, against {k} × its rated {t} N·m")
        yield Check(
            limit.id,
            limit.title,
            required=required,
            allowed=motor.rated_torque * limit.multiple,
            unit="N·m",
            source=cite(limit.source),
            remedy=_LARGER_MOTOR.format(t=required),
            working=working.format(k=limit.multiple, t=motor.rated_torque),
            grows_with_load=True,
            binds_speeds=True,
        )


def _unknown_pull_up(load: MotorLoad) -> Iterator[Check]:
    """State the doubt about pull-up torque when the load was worked out from the motor's own power.

    Such a load is only an upper bound, so it cannot fail that motor.
    """
    motor = load.motor
    if not (load.duty.load_is_from_motor and _may_hang_up(load)):
        return
    if load.resisting <= motor.pull_up * motor.kw:
        return
    remedy = tr(
        "On its way up to speed this motor may give only {share}% of its rated torque, too little to start "
        "its full load. Give the machine's own load, or confirm that it starts lighter."
    ).format(share=100 * motor.pull_up)
    allowed = motor.pull_up * motor.rated_torque
    yield Check(
        "motor-pull-up",
        _PULL_UP,
        required=None,
        allowed=allowed,
        unit="N·m",
        source=cite(motor.torque_source),
        remedy=remedy,
    )


def _run_up(load: MotorLoad) -> Iterator[Check]:
    """Check how long the motor takes to bring the load's inertia up to speed."""
    duty = load.duty
    title = tr("Motor's run-up time")
    if duty.starting_clutch or not (duty.total_inertia or duty.high_inertia):
        return
    allowed = float(load.longest_start)
    is_duty_limit = allowed == duty.given.get("start_time")
    source = cite("duty" if is_duty_limit else starting().run_up.source)
    if not duty.total_inertia:
        remedy = tr("Give the inertia, so that the run-up can be checked.")
        yield Check(
            "run-up-time", title, required=None, allowed=allowed, unit="s", source=source, remedy=remedy
        )
        return
    # A motor with nothing to spare never gets there; a thousandth of its rating keeps the time finite.
    spare = max(load.accelerating * load.motor.kw - load.resisting, load.motor.kw / 1000)
    working = tr("J·ω² of {e} kJ over the {p} kW left at a mean {k} × rated torque").format(
        e=load.momentum, p=spare, k=load.accelerating
    )
    remedy = tr("Take a larger motor, or allow a longer start.")
    yield Check(
        "run-up-time",
        title,
        required=load.momentum / spare,
        allowed=allowed,
        unit="s",
        source=source,
        remedy=remedy,
        working=working,
    )


def _allowed_starts(load: MotorLoad) -> float | None:
    """Return the starts an hour that the table of repeated starts allows, or None where it does not reach."""
    motor = load.motor
    table = starting().repeated
    horsepower = motor.kw / _HORSEPOWER
    smallest, largest = table.horsepower
    if horsepower > largest or not load.duty.total_inertia:
        return None
    inertia = load.duty.total_inertia * (load.speed / motor.speed) ** 2 / _POUND_FOOT_SQUARED
    at_any_inertia = _by_poles(table.most, motor) * max(horsepower, smallest) ** table.most_exponent
    at_this_inertia = _by_poles(table.inertia, motor) * horsepower**table.inertia_exponent / inertia
    return min(at_any_inertia, at_this_inertia)


def _starts(load: MotorLoad) -> Iterator[Check]:
    """Check the starts an hour. More than the table allows is a question for the maker, not a failure."""
    duty = load.duty
    motor = load.motor
    table = starting().repeated
    starts = float(max(duty.starts_per_hour, duty.reversals_per_hour))
    is_occasional = starts <= duty_keys()["starts_per_hour"].default and not duty.total_inertia
    if duty.starting_clutch or is_occasional or not starts:
        return
    allowed = _allowed_starts(load)
    # Each start leaves half of J·ω² in the rotor, and kJ an hour over 3600 is kW.
    heat = starts * load.momentum / 2 / 3600
    working = tr("Starting leaves {p} kW of heat in the rotor").format(p=heat)
    remedy = tr("Have the motor's maker confirm {z} starts an hour with the load's inertia.").format(z=starts)
    if allowed is not None and starts > allowed:
        beyond = tr("the table vouches for only {z} starts an hour")
        working = Text.join((working, beyond.format(z=allowed)), "; ", "；")
        allowed = None
    losses = motor.kw * (1 / motor.efficiency - 1) if motor.efficiency else math.inf
    yield Check(
        "starts-per-hour",
        tr("Motor's starts an hour"),
        required=starts,
        allowed=allowed,
        unit="",
        source=cite(table.source),
        remedy=remedy,
        working=working if duty.total_inertia else None,
        decides=heat > table.doubtful_heat * losses,
    )


def _hot_air(load: MotorLoad) -> Iterator[Check]:
    """Check the motor's power where hot air derates it. Above the derating table it is unknown."""
    duty = load.duty
    kw = load.motor.kw
    share = derating(duty.ambient_temperature)
    if share == 1:
        return
    allowed = None
    working = None
    remedy = tr("Ask the maker for a motor rated at {t} °C.")
    if share:
        allowed = kw * share
        working = tr("{p} kW × {k} for the ambient temperature").format(p=kw, k=share)
    absorbed = max(load.running, duty.curve.max_power / load.efficiency)
    yield Check(
        "motor-derating",
        tr("Motor power in hot air"),
        required=absorbed,
        allowed=allowed,
        unit="kW",
        source=cite(motors().derating.source),
        remedy=remedy.format(t=duty.ambient_temperature),
        working=working,
        decides=True,
        grows_with_load=True,
        binds_speeds=True,
    )


def _efficiency(train: list[Fitted], kw: float, speed: float) -> float:
    """Return the efficiency from a motor of `kw` to the machine at this speed.

    A variator that is rated with this very motor may show that more gets through than was assumed.
    """
    efficiency = math.prod(fitted.component.efficiency for fitted in train)
    for fitted in train:
        rating = fitted.component.rating
        if fitted.curve and rating and rating.motor_kw == kw:
            rated_output = fitted.curve.torque(speed) * speed / TORQUE_CONSTANT
            efficiency = max(efficiency, rated_output / kw)
    return min(efficiency, 1.0)


def motor_checks(last: Fitted) -> Iterator[Check]:
    """Run every check of this module on the train's motor, if that starts direct on line."""
    components = [fitted.component for fitted in last.train]
    motor = components[0].record
    # An inverter ramps its motor up, and its own checks cover the motor's torque and heat.
    if motor is None or any(component.is_electronic for component in components):
        return
    speed = last.shaft.high
    efficiency = _efficiency(last.train, motor.kw, speed)
    load = MotorLoad(last.duty, motor, speed, efficiency, stiction(components))
    for check in (_torques, _unknown_pull_up, _run_up, _starts, _hot_air):
        yield from check(load)
