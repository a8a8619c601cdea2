"""Reads kb/acceptance.toml: the method and limits of acceptance tests."""

from typing import Literal, Self

from pydantic import model_validator

from drivesel.core.schema import Entry, Positive, refuse_unknown
from drivesel.core.text import Text
from drivesel.knowledge.loading import kb_file


class Method(Entry):
    """Holds how a test must be run: its loads, and the fewest settings, readings and minutes.

    Loads, `fluctuation` and `speed_tolerance` are in percent, and `oil_temperature` is in °C.
    """

    source: str
    oil_temperature: Positive
    overload_percent: Positive
    overload_extra_slip: Positive
    load_steps: tuple[Positive, ...]
    settings: int
    overload_settings: int
    readings: int
    stage_minutes: Positive
    fluctuation: Positive
    speed_tolerance: Positive


class AcceptancePoint(Entry):
    """Holds the most slip and the least efficiency, in percent, at full load and at one speed."""

    at: Literal["lowest", "highest"] | Positive
    slip: Positive
    efficiency: Positive


class AcceptanceLimits(Entry):
    """Holds what a tested unit must meet. A limit that the standard does not print is None.

    Rises are in K, `sound_power` in dB(A), `vibration` in mm/s, `cleanliness` in mg/L and `runout` in mm.
    """

    source: str = ""
    points: tuple[AcceptancePoint, ...] = ()
    oil_temperature: Positive | None = None
    cleanliness: Positive | None = None
    top_speed: Positive | None = None
    range_ratio: Positive | None = None
    sound_power: Positive | None = None
    vibration: Positive | None = None
    runout: Positive | None = None
    idle_rise: Positive | None = None
    load_rise: Positive | None = None


class AcceptedUnit(AcceptanceLimits):
    """Holds one kind of unit's own limits, and names the `standard` that gives the others."""

    name: Text
    standard: str | None = None


class Acceptance(Entry):
    """Holds the whole of kb/acceptance.toml."""

    method: Method
    standards: dict[str, AcceptanceLimits]
    units: dict[str, AcceptedUnit]

    @model_validator(mode="after")
    def _known_standards(self) -> Self:
        refuse_unknown((unit.standard for unit in self.units.values() if unit.standard), self.standards)
        return self


acceptance = kb_file("acceptance", Acceptance)
