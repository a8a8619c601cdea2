"""Reads kb/belts.toml: wide V-belts for variators."""

from typing import Self

from pydantic import model_validator

from drivesel.core.errors import InputError
from drivesel.core.schema import Entry, Positive, Span
from drivesel.core.text import tr
from drivesel.knowledge.loading import kb_file


class Spring(Entry):
    constant: Positive
    belt_speed: Span
    power: Span
    largest_force: Positive


class WideBeltSize(Entry):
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
    groove_closing: Positive
    allowed_stress: Positive
    wrap_friction: Positive
    spring: Spring
    sections: dict[str, WideBeltSize]


wide_belts = kb_file("belts", WideBelts)
