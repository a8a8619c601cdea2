"""Reads kb/belts.toml: wide V-belts for variators."""

from typing import Self

from pydantic import model_validator

from drivesel.core.errors import InputError
from drivesel.core.schema import Entry, Positive, Span
from drivesel.core.text import tr
from drivesel.knowledge.loading import kb_file


class Spring(Entry):
    """Holds the rule for a pulley's spring: force in N = `constant` × power in kW / belt speed in m/s."""

    constant: Positive
    belt_speed: Span
    power: Span
    largest_force: Positive


class WideBeltSize(Entry):
    """Holds one section's sizes in mm, and the kW that it carries at a wrap of 180°.

    Each row of `power` has a belt speed in m/s, and then a power for each of the `diameters`.
    `diameter_ratio` and `diameter_change` limit one pulley's largest diameter against its smallest.
    """

    source: str
    top_width: Positive
    thickness: Positive
    diameter_ratio: Positive
    diameter_change: Positive
    diameters: tuple[Positive, ...]
    power: tuple[tuple[Positive, ...], ...]

    @model_validator(mode="after")
    def _rows_are_whole(self) -> Self:
        if any(len(row) != len(self.diameters) + 1 for row in self.power):
            message = tr("each row needs a belt speed and a power for each diameter.")
            raise InputError(message, "power")
        return self


class WideBelts(Entry):
    """Holds the whole of kb/belts.toml. `allowed_stress` is in MPa.

    A pulley's groove angle is the belt's own less `groove_closing` degrees.
    """

    groove_closing: Positive
    allowed_stress: Positive
    wrap_friction: Positive
    spring: Spring
    sections: dict[str, WideBeltSize]


wide_belts = kb_file("belts", WideBelts)
