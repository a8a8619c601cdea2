"""Chooses the flexible coupling for a stage's output shaft, or specifies one above the class ratings."""

import math
from typing import NamedTuple

from drivesel.checks import couplings
from drivesel.checks.couplings import CouplingDuty
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.knowledge.couplings import CouplingClass, CouplingSize, coupling_data
from drivesel.knowledge.motors import Motor, motors
from drivesel.selection.fittings.bores import diameter_with_key
from drivesel.selection.records import Part
from drivesel.selection.train import Fitted

# The diameters of the driving and the driven shaft. None is unknown.
Shafts = tuple[float | None, float | None]


class _ClassSize(NamedTuple):
    kind: CouplingClass
    size: CouplingSize


def _torque_and_speed(fitted: Fitted) -> tuple[float, float]:
    """Return the load's torque and top speed at the coupling."""
    shaft = fitted.shaft
    if not fitted.component.is_motor:
        return shaft.torque, shaft.high
    # The shaft before a variator is known by its power alone.
    _, motor_speed = fitted.component.speeds(None, None)
    speed = motor_speed or shaft.high
    return TORQUE_CONSTANT * shaft.power / speed, speed


def _inertia_share(fitted: Fitted, motor: Motor) -> float:
    """Return the load's share of the inertia that the motor accelerates, at the duty's top speed."""
    if not (fitted.duty.total_inertia and motor.inertia):
        return coupling_data().peaks.usual_inertia_share
    at_the_motor = fitted.duty.total_inertia * (fitted.train[-1].shaft.high / motor.speed) ** 2
    return at_the_motor / (at_the_motor + motor.inertia)


def _motor_start(fitted: Fitted, speed: float) -> float:
    """Return the shock of a start direct on line. An inverter gives none."""
    motor = fitted.train[0].component.record
    if motor is None or any(stage.component.is_electronic for stage in fitted.train):
        return 0.0
    efficiency = fitted.shaft.power / fitted.train[0].shaft.power
    motor_peak = motors().stall * TORQUE_CONSTANT * motor.kw * efficiency / speed
    return couplings.starting_shock(motor_peak, _inertia_share(fitted, motor), fitted.duty.load)


def _duty_of(fitted: Fitted, shafts: Shafts) -> CouplingDuty:
    """Work out the running and peak torques that the coupling after this stage must be rated for."""
    duty = fitted.duty
    torque, speed = _torque_and_speed(fitted)
    factor = couplings.service_factor(duty.load, duty.hours_per_day, duty.starts_per_hour)
    # The machine's peaks pass through the stages after the coupling as its running torque does.
    share_of_machine = torque / fitted.train[-1].shaft.torque
    peaks = [overload.load.max_torque * share_of_machine for overload in fitted.inquiry.overloads]
    if motor := fitted.component.record:
        # Makers rate a motor's coupling for all of that motor's power.
        torque = max(torque, motor.rated_torque)
    rated = couplings.rated_torque_needed(torque, factor, duty.ambient_temperature)
    highest = max(torque, _motor_start(fitted, speed), *peaks)
    peak = couplings.peak_torque_needed(highest, duty.ambient_temperature, duty.starts_per_hour)
    return CouplingDuty(
        torque=rated,
        peak_torque=max(peak, rated),
        speed=speed,
        shafts=tuple(shaft for shaft in shafts if shaft),
    )


def _bores(shafts: Shafts, largest: float | None) -> Text:
    """Say how both hubs are bored. An unknown shaft may be no thicker than the `largest` bore."""
    unknown = tr("to suit, at most {d} mm").format(d=largest) if largest else tr("to suit")
    driving, driven = (diameter_with_key(shaft) if shaft else unknown for shaft in shafts)
    if driving == driven:
        return tr("Both bores {bore}.").format(bore=driving)
    return tr("Driving bore {driving}; driven bore {driven}.").format(driving=driving, driven=driven)


def _from_classes(needed: CouplingDuty, shafts: Shafts) -> Part | None:
    """Take the class whose adequate size is the smallest across, and name the other's."""
    adequate: list[_ClassSize] = []
    for kind in coupling_data().classes.values():
        if size := couplings.smallest_size(kind, needed):
            adequate.append(_ClassSize(kind, size))
    if not adequate:
        return None
    smallest, *others = sorted(adequate, key=lambda choice: choice.size.diameter)
    kind, size = smallest
    rating = tr("{name}, class rating {rated} N·m ({source}). It needs {t} N·m, and {peak} N·m at the peak.")
    sentences = [
        rating.format(
            name=kind.name,
            rated=size.torque,
            source=cite(kind.source),
            t=_rounded_up(needed.torque),
            peak=_rounded_up(needed.peak_torque),
        ),
        _bores(shafts, size.bore),
    ]
    for other_kind, other_size in others:
        sentences.append(tr("{other} would also do.").format(other=f"{other_kind.id} {other_size.id}"))
    rated = tr("{name}, rated {t} N·m. {bores}")
    for_buyer = rated.format(name=kind.name, t=size.torque, bores=_bores(shafts, size.bore))
    return Part(
        "coupling",
        f"COUPLING {kind.id} {size.id}",
        quantity=1,
        specification=Text.join(sentences, en=" ", zh=""),
        for_buyer=for_buyer,
    )


def _rounded_up(torque: float) -> float:
    """Round a need up to three significant digits."""
    step = 10.0 ** (math.floor(math.log10(torque)) - 2)
    return math.ceil(round(torque / step, 6)) * step


def _specified(fitted: Fitted, needed: CouplingDuty, shafts: Shafts) -> Part:
    """Specify a coupling for a maker to choose, where no class rating covers the duty."""
    torque = _rounded_up(needed.torque)
    text = tr(
        "No jaw or HRC class rating covers it. Ask a maker for a flexible coupling rated {t} N·m, "
        "and {peak} N·m at the peak, for {n} r/min, {air} °C and {starts} starts an hour."
    ).format(
        t=torque,
        peak=_rounded_up(needed.peak_torque),
        n=needed.speed,
        air=fitted.duty.ambient_temperature,
        starts=fitted.duty.starts_per_hour,
    )
    designation = Text.of("COUPLING {t} Nm").format(t=torque).en
    build = _bores(shafts, None)
    if fitted.duty.runs_back:
        # Jaw and HRC hubs interlock, but a tyre coupling lets go when its element tears.
        holds = tr("Its hubs must still hold the load if the flexible element fails.")
        build = Text.join((holds, build), en=" ", zh="")
    for_buyer = tr("A flexible coupling rated {t} N·m, and {peak} N·m at the peak. {bores}")
    for_buyer = for_buyer.format(t=torque, peak=_rounded_up(needed.peak_torque), bores=build)
    return Part(
        "coupling",
        designation,
        quantity=1,
        specification=Text.join((text, build), en=" ", zh=""),
        for_buyer=for_buyer,
    )


def coupling_after(fitted: Fitted, shafts: Shafts) -> Part:
    """Return the coupling that joins this stage's output to the next shaft."""
    needed = _duty_of(fitted, shafts)
    is_rated = couplings.is_rated_for(fitted.duty.ambient_temperature, fitted.duty.starts_per_hour)
    chosen = _from_classes(needed, shafts) if is_rated else None
    return chosen or _specified(fitted, needed, shafts)
