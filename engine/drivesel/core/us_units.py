"""Restates the figures in a message in US customary units, for those who ask for them.

Only what is shown changes, at the moment it is printed. Calculations, JSON and stored records stay SI.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal, TypeVar

from drivesel.core.text import Text, figure
from drivesel.core.unit_table import DIMENSIONS
from drivesel.core.units import convert

T = TypeVar("T")
System = Literal["si", "us"]
SYSTEMS: tuple[System, ...] = ("si", "us")

_US_UNITS = {
    "torque": "lbf·in",
    "power": "hp",
    "force": "lbf",
    "length": "in",
    "distance": "ft",
    "area": "ft²",
    "stress": "psi",
    "inertia": "lb·ft²",
    "mass": "lb",
    "velocity": "ft/min",
    "temperature": "°F",
    "flow": "gpm",
    "throughput": "lb/h",
    "density": "lb/ft³",
    "viscosity": "cP",
}
_DIMENSION_OF = {DIMENSIONS[dimension].bare: dimension for dimension in _US_UNITS}
# Metric motors, shafts and pulleys are ordered by these, so they stay beside the US figure.
_ORDERED_BY = ("kW", "mm")

_NUMBER = r"(?:(?<![0-9])[-−])?[0-9]+(?:\.[0-9]+)?(?:e[-+][0-9]+)?"
# This matches a figure, or a range of two, and the bare unit after it.
_FIGURES = re.compile(
    rf"(?<![0-9A-Za-z./_-])((?:{_NUMBER}(?:[-–～]| to | 至 ))?{_NUMBER}) "
    rf"({'|'.join(sorted(_DIMENSION_OF, key=len, reverse=True))})(?![0-9A-Za-z·/²³])"
    # It passes over a figure that is restated already, and a motor's designation, such as 4 kW 6P.
    rf"(?! \([^()]* (?:{'|'.join(_US_UNITS.values())})\)| [0-9]+P\b)"
)
_OPERATORS = ("×", "/", "+", "=")

_system: ContextVar[str] = ContextVar("unit_system", default="si")


@contextmanager
def shown_in(system: str | None) -> Iterator[None]:
    """Make `restated` and `shown_unit` follow this system of units, inside the block."""
    token = _system.set(system or "si")
    try:
        yield
    finally:
        _system.reset(token)


def shown_unit(bare: str) -> str:
    """Return the unit that is shown for a bare unit, as on a chart's axis."""
    return _US_UNITS[_DIMENSION_OF[bare]] if _system.get() == "us" and bare in _DIMENSION_OF else bare


def shown_value(value: float, bare: str) -> float:
    """Convert a value from its bare unit to the unit that is shown."""
    unit = shown_unit(bare)
    if unit == bare:
        return value
    # Only a temperature's zero differs between units.
    zero = convert(0, unit, _DIMENSION_OF[bare])
    size = convert(1, unit, _DIMENSION_OF[bare]) - zero
    return (value - zero) / size


def _restate(match: re.Match[str]) -> str:
    """Return the US figures in place of the SI ones.

    In a formula, or in a unit that parts are ordered by, the SI figures stay and the US ones follow.
    """
    figures, bare = match.groups()

    def converted(number: re.Match[str]) -> str:
        value = float(number[0].replace("−", "-"))
        # Rounding drops the floating-point error that would show in place of a zero.
        return figure(round(shown_value(value, bare), 9), digits=3)

    in_us_units = f"{re.sub(_NUMBER, converted, figures)} {shown_unit(bare)}"
    before = match.string[: match.start()].rstrip()
    after = match.string[match.end() :].lstrip()
    is_in_formula = before.endswith(_OPERATORS) or after.startswith(_OPERATORS)
    return f"{match[0]} ({in_us_units})" if is_in_formula or bare in _ORDERED_BY else in_us_units


def restated(value: T) -> T | Text:
    """Return a message with its figures in the units asked for. Any other value is left alone.

    >>> with shown_in("us"):
    ...     restated(Text.of("10–20 N·m at 40 °C from a 3 kW motor")).en
    '88.5–177 lbf·in at 104 °F from a 3 kW (4.02 hp) motor'
    """
    if _system.get() != "us" or not isinstance(value, Text):
        return value
    return Text._make(_FIGURES.sub(_restate, wording) for wording in value)
