"""Declares the facts that rules may test, and works out their values for a duty."""

import math
from dataclasses import dataclass
from typing import Literal

from drivesel.core.fields import Field, Flag, Number
from drivesel.core.text import Text
from drivesel.duty import Duty
from drivesel.duty.keys import duty_keys
from drivesel.inference.conditions import FactValue
from drivesel.knowledge.factors import factors

# A fact is a key of the duty, is computed from those, is derived by rules, or is the search's outcome.
Origin = Literal["duty", "computed", "derived", "outcome"]


@dataclass(frozen=True)
class FactKind:
    """Says what a fact can be: one of `values`, free `words`, or else a number from `min` to `max`."""

    label: Text
    origin: Origin
    values: tuple[FactValue, ...] = ()
    words: bool = False
    min: float = -math.inf
    max: float = math.inf
    unit: str = ""

    @property
    def is_number(self) -> bool:
        return not self.values and not self.words


def _kind_of(key: Field) -> FactKind:
    if isinstance(key, Number):
        return FactKind(key.label, "duty", min=key.minimum, max=key.maximum, unit=key.unit)
    values = (False, True) if isinstance(key, Flag) else tuple(key.choices)
    return FactKind(key.label, "duty", values, words=not values)


def duty_fact_kinds() -> dict[str, FactKind]:
    """Return the kind of fact that each key of a duty is."""
    return {name: _kind_of(key) for name, key in duty_keys().items()}


def facts_of(duty: Duty) -> dict[str, FactValue]:
    """Return every duty key, and what is worked out from them. None is unknown."""
    load = duty.curve
    assumed = {assumption.key: assumption.value for assumption in duty.assumptions}
    known = assumed | dict(duty.given)
    # This is the synchronous speed of a two-pole motor.
    fastest_motor = 60 * duty.supply_hz
    starting = max((curve.max_torque for curve in duty.starting_curves), default=None)
    top_torque = load.torque(load.high) or load.max_torque
    return dict.fromkeys(duty_keys()) | {
        **known,
        "characteristic": load.characteristic,
        "fixed_speed": duty.is_fixed,
        "linear_motion": duty.is_linear,
        "lowest_speed": load.low,
        "top_speed": load.high,
        "range_ratio": load.high / load.low if load.low else math.inf,
        "step_up": load.high / (duty.input_speed or fastest_motor),
        "load_power": None if duty.is_linear else load.max_power,
        "load_over_motor": _load_over_motor(duty),
        "peak_ratio": _peak_ratio(duty) if duty.highest_peak else None,
        "starting_ratio": None if starting is None else starting / load.max_torque,
        "run_up_time": duty.total_inertia * load.high * math.pi / 30 / top_torque,
        "load_runs_back": duty.runs_back,
        "load_overhauls": duty.overhauls,
        "holding_torque": holding_torque(duty) if duty.runs_back else None,
    }


def holding_torque(duty: Duty, efficiency: float = 1.0) -> float:
    """Return the N·m that a brake must hold, seen at the driven shaft, behind gears of this efficiency.

    It is the greater of two multiples: of the torque that runs back, and of the torque that lifts. The gears'
    losses never help to hold the load, but they add to the torque that lifts it.
    """
    limits = factors().limits
    static = duty.held_torque or 0.0
    lifting = duty.curve.max_torque / efficiency
    return max(limits.holding_brake.value * static, limits.hoisting_brake.value * lifting)


def _load_over_motor(duty: Duty) -> float | None:
    if duty.is_linear or not duty.motor_power:
        return None
    return duty.curve.max_power / duty.motor_power


def _peak_ratio(duty: Duty) -> float:
    """Return the highest peak over the running torque. A spectrum's row is judged at its own speed."""
    load = duty.curve
    ratios = [torque / (load.torque(speed) or load.max_torque) for speed, torque, _ in duty.spectrum or ()]
    return round(max([*ratios, (duty.peak_torque or 0.0) / load.max_torque]), 9)
