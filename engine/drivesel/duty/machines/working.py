"""Defines what every machine's model writes its working on, and what it gives back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from drivesel.core.text import Text, figure, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.duty.load import LoadCurve

# A duty's given and assumed keys, in bare units.
Values = Mapping[str, float]

SPEED = tr("Shaft speed")
TORQUE = tr("Shaft torque")
POWER = tr("Shaft power")
INERTIA = tr("Reflected inertia")


@dataclass(frozen=True)
class WorkingStep:
    """Holds one line of working: symbols, then numbers, then the result."""

    title: Text
    formula: str
    numbers: str
    value: float
    unit: str

    @property
    def equation(self) -> str:
        return f"{self.formula} = {self.numbers} = {figure(self.value)} {self.unit}".rstrip()


@dataclass
class Working:
    """Collects the steps from a machine's figures to its load. Each method returns what it records."""

    steps: list[WorkingStep] = field(default_factory=list)

    def add(
        self, title: Text, formula: str, numbers: str, figures: tuple[float, ...], value: float, unit: str
    ) -> float:
        """Record a step, and return its `value`. `numbers` has a `{}` for each of the `figures`.

        >>> working = Working()
        >>> working.add(TORQUE, "T = F·r", "{} × {}", (200, 0.25), 200 * 0.25, "N·m")
        50.0
        >>> working.steps[0].equation
        'T = F·r = 200 × 0.25 = 50 N·m'
        """
        self.steps.append(WorkingStep(title, formula, numbers.format(*map(figure, figures)), value, unit))
        return value

    def shaft_speed(self, end: str, formula: str, velocity: float, travel_per_turn: float) -> float:
        """Record the r/min that give a `velocity` in m/s. `end` is the symbol's suffix, such as `_min`."""
        speed = 60 * velocity / travel_per_turn
        figures = (velocity, travel_per_turn)
        return self.add(
            SPEED,
            formula=f"n{end} = {formula}",
            numbers="60 × {} / {}",
            figures=figures,
            value=speed,
            unit="r/min",
        )

    def shaft_speeds(
        self, formula: str, low: float, high: float, travel_per_turn: float
    ) -> tuple[float, float]:
        """Record the shaft's lowest and top speed, from those along the line. The travel is in m."""
        if low == high:
            speed = self.shaft_speed("", formula, high, travel_per_turn)
            return speed, speed
        slowest = self.shaft_speed("_min", formula, low, travel_per_turn)
        return slowest, self.shaft_speed("_max", formula, high, travel_per_turn)

    def inertia(self, formula: str, mass: float, radius: float) -> float:
        """Record the inertia of a mass in kg that moves at a radius in m."""
        return self.add(
            INERTIA,
            formula=f"J = {formula}",
            numbers="{} × {}²",
            figures=(mass, radius),
            value=mass * radius**2,
            unit="kg·m²",
        )

    def torque_from_power(self, power: float, speed: float) -> float:
        torque = TORQUE_CONSTANT * power / speed
        return self.add(
            TORQUE,
            formula="T = 9549·P / n",
            numbers="9549 × {} / {}",
            figures=(power, speed),
            value=torque,
            unit="N·m",
        )


@dataclass(frozen=True)
class Machine:
    """Holds what a machine puts on its driven shaft.

    `held_torque` is what gravity puts on the shaft at rest; it is zero unless the load can run back.
    A load that `overhauls` drives the motor while it runs.
    """

    load: LoadCurve
    inertia: float = 0.0
    held_torque: float = 0.0
    overhauls: bool = False


# A model takes the duty's values, the lowest and the top speed, and the working to write on.
Model = Callable[[Values, float, float, Working], Machine]
MODELS: dict[str, Model] = {}


def model(function: Model) -> Model:
    """Register a machine's model under the name of its function."""
    MODELS[function.__name__] = function
    return function
