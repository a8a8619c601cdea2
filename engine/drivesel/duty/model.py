"""Validates a duty, fills in its defaults, and works out the load that follows from it.

A key is *given* if the user typed it, and *assumed* if it took a default. Either way it is an attribute of
the duty. A load *overhauls* if it drives the running motor, and *runs back* if it turns the shaft at rest.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from types import MappingProxyType

from drivesel.core.citations import cite
from drivesel.core.errors import InputError, Problem
from drivesel.core.fields import FieldValue, Number
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT, split_quantity
from drivesel.duty.consistency import LOAD_KEYS, problems_among_keys, problems_with_load, speed_key
from drivesel.duty.keys import duty_keys
from drivesel.duty.load import LoadCurve
from drivesel.duty.machines import INERTIA, MODELS, Machine, Working
from drivesel.knowledge.duty import Application, applications, duty_knowledge, typical
from drivesel.knowledge.starting import starting

# An induction motor runs at most this share below its synchronous speed.
_MOST_SLIP = 0.08
# The share of a motor's power that is taken to reach the machine. It is engineering judgement: a little
# below a three-stage helical unit's, so that such a unit within the speed tolerance still gives the torque.
_GEAR_EFFICIENCY = 0.9


@dataclass(frozen=True)
class Assumption:
    """An assumption is a default for a key that the duty left out. `basis` says what it follows from."""

    key: str
    value: FieldValue
    basis: Text | None = None

    @property
    def label(self) -> Text:
        return duty_keys()[self.key].label

    @property
    def shown(self) -> Text:
        value = duty_keys()[self.key].show(self.value)
        return tr("{label} ({known})").format(label=value, known=self.basis) if self.basis else value


class Duty:
    """A duty is what a machine asks of its drive.

    docs/reference/duty.md lists the keys, and bad ones raise InputError. Every key reads back as an
    attribute in its bare unit, which is None where the key is neither given nor assumed.

    >>> duty = Duty(speed_min=200, speed_max="900 rpm", torque="2 kgf·m")
    >>> round(duty.torque, 2), duty.mounting
    (19.61, 'horizontal')
    """

    def __init__(self, /, **keys: object) -> None:
        given = duty_keys().read(keys)
        self._resolve(given, _with_units(keys, given))

    def _resolve(self, given: dict[str, FieldValue], typed: dict[str, str]) -> None:
        """Check the keys, and work out all that follows. Each paragraph needs what those before it set.

        `typed` holds the text of the keys that came in other units, such as {"power": "3 hp"}.
        """
        self._given = given
        self._typed = typed
        # Every key becomes an attribute: its given value, or else its default, or else None.
        vars(self).update(dict.fromkeys(duty_keys()) | duty_keys().defaults | given)
        _refuse(list(problems_among_keys(self._given)))
        application = applications().get(self._given.get("application", ""))
        self._assumed = {key: value for key, value in duty_keys().defaults.items() if key not in self._given}
        self._assume_from_keys(application)

        self._working = Working()
        machine = self._machine(application.model if application else None)
        self._curve = machine.load
        self._is_linear = bool(application and application.linear)
        _refuse(list(problems_with_load(self._given, self._curve, self._is_linear)))
        has_one_speed = speed_key(self.application) in self._given and self._curve.low == self._curve.high
        self._is_fixed = has_one_speed and not self._is_linear
        self._overhauls = machine.overhauls or self.overhauling or bool(application and application.overhauls)
        self._held_torque = machine.held_torque
        self._assume_from_load()

        self._total_inertia = self._add_inertias(machine.inertia)
        self._starting_curves = self._starting_loads()

    def __getattr__(self, name: str) -> FieldValue:
        """Tell type checkers that a duty has further attributes. At run time, keys are ordinary ones."""
        raise AttributeError(name)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Duty) and self._given == other._given

    def __hash__(self) -> int:
        return hash(frozenset(self._given.items()))

    def __repr__(self) -> str:
        return f"Duty({', '.join(f'{key}={value!r}' for key, value in self._given.items())})"

    @property
    def given(self) -> Mapping[str, FieldValue]:
        """Return the keys that were given, in bare units."""
        return MappingProxyType(self._given)

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        basis = {"load": cite(typical().kinds_source)} if "machine_kind" in self._given else {}
        assumed = self._assumed
        return tuple(Assumption(key, assumed[key], basis.get(key)) for key in duty_keys() if key in assumed)

    def shown(self, key: str) -> Text:
        """Show a key's value in the unit that it was typed in, if it carried one."""
        if key in self._typed:
            return Text.of(self._typed[key])
        return duty_keys()[key].show(getattr(self, key))

    @property
    def typed_with_units(self) -> tuple[str, ...]:
        """Return the keys that were typed in a unit other than their bare one."""
        return tuple(self._typed)

    @property
    def curve(self) -> LoadCurve:
        """Return the running load at the driven shaft, without any service factor."""
        return self._curve

    @property
    def starting_curves(self) -> tuple[LoadCurve, ...]:
        """Return the loads of a start: one for a given starting torque, and one to speed up any inertia."""
        return self._starting_curves

    @property
    def starting_share(self) -> float:
        """Return the share of the running load that a start must move.

        It is below 1 for a machine that starts unloaded, unless its load runs back and so is always there.
        """
        return starting().unloaded.value if self.starts_unloaded and not self.runs_back else 1.0

    @property
    def working(self) -> Working:
        """Return the steps by which the load was worked out, as a report prints them."""
        return self._working

    @property
    def is_fixed(self) -> bool:
        """Tell whether the shaft has one fixed speed. A linear drive or a winder never has."""
        return self._is_fixed

    @property
    def load_is_from_motor(self) -> bool:
        """Tell whether no load is given, so that the chosen motor's full power stands in for it."""
        return not any(key in self._given for key in ("application", *LOAD_KEYS))

    @property
    def is_linear(self) -> bool:
        """Tell whether the machine takes a thrust in N, which `curve` then holds in place of a torque."""
        return self._is_linear

    @property
    def total_inertia(self) -> float:
        """Return the kg·m² at the driven shaft: the machine's own, plus any `inertia` that is given."""
        return self._total_inertia

    @property
    def overhauls(self) -> bool:
        """Tell whether the load drives the running motor, as a downhill conveyor's does.

        If the machine's figures show that it does, `overhauling = false` does not undo that.
        """
        return self._overhauls

    @property
    def runs_back(self) -> bool:
        """Tell whether the load turns the shaft when nothing holds it."""
        return bool(self._held_torque or self._overhauls or self.holds_load)

    @property
    def held_torque(self) -> float | None:
        """Return the N·m that a brake or backstop holds at the driven shaft, or None if nothing runs back.

        It is gravity's torque where the machine's model gives that, or else the greatest running torque.
        """
        if not self.runs_back:
            return None
        return self._held_torque or self._curve.max_torque

    @property
    def highest_peak(self) -> float | None:
        """Return the highest of the given peak and the spectrum's torques above the running load, if any."""
        rows = self.spectrum or ()
        above = [torque for speed, torque, _ in rows if torque > self._curve.torque(speed) * (1 + 1e-9)]
        return max([*above, self.peak_torque or 0.0]) or None

    def replace(self, /, **changes: object) -> "Duty":
        """Return a copy with other values; None takes a key away."""
        keys = duty_keys()
        new_values = keys.read(changes)
        changed = {keys.find(name).key for name in changes}
        values = {key: value for key, value in self._given.items() if key not in changed} | new_values
        typed = {key: text for key, text in self._typed.items() if key not in changed}
        typed |= _with_units(changes, new_values)
        # The values that stay were read once already, so the constructor is passed by.
        copy = Duty.__new__(Duty)
        copy._resolve({key: values[key] for key in keys if key in values}, typed)
        return copy

    def to_json(self) -> JsonObject:
        """Return the given keys in bare units: `Duty(**duty.to_json())` is the same duty."""
        return {
            key: [list(row) for row in value] if isinstance(value, tuple) else value
            for key, value in self._given.items()
        }

    def as_typed(self) -> JsonObject:
        """Return the given keys, each figure in the unit in which it was typed."""
        return self.to_json() | self._typed

    def _assume(self, defaults: Mapping[str, object]) -> None:
        """Give these values to the keys that were not given, and record them as assumptions."""
        assumed = {
            key: duty_keys()[key].read(value) for key, value in defaults.items() if key not in self._given
        }
        self._assumed |= assumed
        vars(self).update(assumed)

    def _assume_from_keys(self, application: Application | None) -> None:
        """Assume the defaults that the machine, its kind and its input speed bring with them."""
        if application:
            self._assume(application.defaults_for(self._given))
        if "machine_kind" in self._given:
            self._assume({"load": typical().kinds[self.machine_kind].load})
        if "input_speed" in self._given:
            self._assume(_supply_for(self.input_speed))

    def _assume_from_load(self) -> None:
        """Assume the keys that follow once the load at the shaft is known."""
        if self._overhauls:
            self._assume({"overhauling": True})
        if self.runs_back:
            self._assume({"holds_load": True})
        if self._is_fixed:
            self._assume({"speed_tolerance": duty_knowledge().when_needed["speed_tolerance"]})

    def _speed_range(self) -> tuple[float, float]:
        """Return the lowest and top speed. An end that is not given is that of the points, or else zero."""
        given = self._given
        stem = speed_key(self.application)
        if stem in given:
            return given[stem], given[stem]
        speeds = [speed for speed, _ in given["points"]] if "points" in given else [0.0]
        return given.get(f"{stem}_min", speeds[0]), given.get(f"{stem}_max", speeds[-1])

    def _machine(self, model: str | None) -> Machine:
        """Work out the load with the machine's model, or else from the figures at the shaft."""
        given = self._given
        low, high = self._speed_range()
        if model:
            return MODELS[model](self._assumed | given, low, high, self._working)
        if "torque" in given:
            return Machine(LoadCurve.constant_torque(low, high, given["torque"]))
        if "power" in given:
            return Machine(LoadCurve.constant_power(low, high, given["power"]))
        if self.load_is_from_motor:
            return Machine(LoadCurve.constant_torque(low, high, self._torque_from_motor(high)))
        return Machine(LoadCurve.through(low, high, given["points"]))

    def _torque_from_motor(self, top_speed: float) -> float:
        """Give the torque in N·m that the chosen motor delivers through gears at `top_speed`, in r/min."""
        return self._working.add(
            tr("Torque that the motor can give"),
            formula="T = 9549·P_motor·η / n",
            numbers="9549 × {} × {} / {}",
            figures=(self.motor_power, _GEAR_EFFICIENCY, top_speed),
            value=TORQUE_CONSTANT * self.motor_power * _GEAR_EFFICIENCY / top_speed,
            unit="N·m",
        )

    def _add_inertias(self, reflected: float) -> float:
        """Return the inertia that the machine reflects to its shaft, plus any that is given there."""
        at_shaft = self._given.get("inertia", 0.0)
        total = reflected + at_shaft
        if at_shaft and reflected:
            figures = (reflected, at_shaft)
            self._working.add(
                INERTIA,
                formula="J = J_load + J_shaft",
                numbers="{} + {}",
                figures=figures,
                value=total,
                unit="kg·m²",
            )
        return total

    def _starting_loads(self) -> tuple[LoadCurve, ...]:
        """Return the loads of a start: any given starting torque, and the load while an inertia speeds up."""
        curve = self._curve.scaled(self.starting_share)
        loads = []
        if "starting_torque" in self._given:
            loads.append(LoadCurve.constant_torque(curve.low, curve.high, self.starting_torque))
        if not self._total_inertia:
            # With nothing to accelerate, no starting time is assumed.
            self._assumed.pop("start_time", None)
            vars(self)["start_time"] = self._given.get("start_time")
            return tuple(loads)
        if self.start_time is None:
            self._assume({"start_time": duty_knowledge().when_needed["start_time"]})
        # Reaching n r/min in `start_time` takes a further torque of J·(π·n / 30) / t.
        accelerating = curve.plus_linear(self._total_inertia * math.pi / 30 / self.start_time)
        self._working.add(
            tr("Torque to start up to top speed"),
            formula="T_start = T + J·π·n / (30·t)",
            numbers="{} + {} × π × {} / (30 × {})",
            figures=(curve.torque(curve.high), self._total_inertia, curve.high, self.start_time),
            value=accelerating.torque(curve.high),
            unit="N·m",
        )
        return (*loads, accelerating)


def _refuse(problems: list[Problem]) -> None:
    if problems:
        raise InputError(problems)


def _with_units(keys: Mapping[str, object], given: Mapping[str, FieldValue]) -> dict[str, str]:
    """Return the figures typed in a unit other than their bare one, written so that they read back alike."""
    typed = {}
    for name, value in keys.items():
        if not (isinstance(value, str) and value.strip()):
            continue
        field = duty_keys().find(name)
        if not isinstance(field, Number):
            continue
        number, unit = split_quantity(value)
        if unit and float(number) != given[field.key]:
            space = "" if unit == "%" else " "
            typed[field.key] = f"{number:f}{space}{' '.join(unit.split())}"
    return {key: typed[key] for key in given if key in typed}


def _supply_for(input_speed: float) -> dict[str, float]:
    """Return the supply on which an induction motor of up to eight poles has this speed, if any.

    >>> _supply_for(1750), _supply_for(500)
    ({'supply_hz': 60}, {})
    """
    for hertz, pole_pairs in product(duty_keys()["supply_hz"].choices, range(1, 5)):
        share_of_synchronous = input_speed * pole_pairs / (60 * hertz)
        if 1 - _MOST_SLIP <= share_of_synchronous <= 1:
            return {"supply_hz": hertz}
    return {}
