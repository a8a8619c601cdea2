"""Reads kb/materials.toml and kb/oils.toml: what friction drives are made of and run in."""

from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import Field, model_validator

from drivesel.core.errors import InputError
from drivesel.core.schema import Entry, Number, Positive, Span
from drivesel.core.text import Text, tr
from drivesel.knowledge.loading import kb_file

_NEEDS_EITHER = tr("needs {one}, or else {other}.")


class Named(Entry):
    """Gives an entry the name that a user chooses it by."""

    name: Text


class ByContact(Entry):
    """Holds one figure for point contact, and another for line contact."""

    point: Positive
    line: Positive


class Rolling(Named):
    """Holds a material for rolling bodies that run in oil.

    `point` and `line` are the allowed contact stress in MPa at 10^7 cycles, and `per_hrc` gives it as a
    multiple of the hardness instead. The exponents are m and s of the handbook's eq. 2-75.
    """

    point: Span | None = None
    line: Span | None = None
    per_hrc: Span | None = None
    load_exponent: Positive
    stress_exponent: ByContact
    source: str

    @model_validator(mode="after")
    def _has_a_stress(self) -> Self:
        if not (self.per_hrc or (self.point and self.line)):
            raise InputError(_NEEDS_EITHER.format(one="point + line", other="per_hrc"))
        return self

    def stress(self, contact: str, hardness: float = 0) -> Span:
        """Return the range of allowed stress, in MPa, for "point" or "line" contact."""
        if self.per_hrc:
            low, high = self.per_hrc
            return low * hardness, high * hardness
        return getattr(self, contact)


class DryPair(Named):
    """Holds two materials that run dry on each other, with such limits as the handbook prints.

    `line_load` is in N/mm. `stress` (Hertz) and `rolling_pressure` (Stribeck) are in MPa. The other two give
    the stress as a multiple of the Brinell hardness or of the iron's strength.
    """

    friction: Span
    line_load: Span | None = None
    stress: Span | None = None
    stress_per_hb: Span | None = None
    stress_per_strength: Span | None = None
    rolling_pressure: Span | None = None


class Rubber(Named):
    """Holds a rubber ring's allowed load in MPa, which is `at_rest` − `per_speed` × rim speed in m/s."""

    at_rest: Positive
    per_speed: Positive


class Materials(Entry):
    """Holds the whole of kb/materials.toml."""

    rolling: dict[str, Rolling]
    dry: dict[str, DryPair]
    rubber: dict[str, Rubber]


class Oil(Named):
    """Holds a traction oil. `viscosity` is in mPa·s, and `pressure_viscosity` in 1/GPa.

    `traction` is the range of its peak traction coefficient. `peak_fit` and `slope_fit` are the constants of
    Loewenthal's regressions.
    """

    traction: Span | None = None
    viscosity: Positive | None = None
    pressure_viscosity: Positive | None = None
    peak_fit: Annotated[tuple[Number, ...], Field(min_length=8, max_length=8)] = ()
    slope_fit: Annotated[tuple[Number, ...], Field(min_length=7, max_length=7)] = ()

    @model_validator(mode="after")
    def _has_a_traction(self) -> Self:
        needed = self.slope_fit if self.peak_fit else self.traction
        if not needed:
            raise InputError(_NEEDS_EITHER.format(one="peak_fit + slope_fit", other="traction"))
        return self


materials = kb_file("materials", Materials)
oils = kb_file("oils", dict[str, Oil])


def names(entries: Mapping[str, Named]) -> dict[str, Text]:
    """Return the name of each entry by its key, as the options of a choice."""
    return {key: entry.name for key, entry in entries.items()}
