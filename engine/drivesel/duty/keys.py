"""Makes a field for each key of a duty, from kb/duty.toml."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import ClassVar, TypeGuard

from drivesel.core import units
from drivesel.core.errors import InputError, quoted
from drivesel.core.fields import (
    LARGEST,
    MAX_ROWS,
    NUMBER_SCHEMA,
    SMALLEST,
    Choice,
    Field,
    Fields,
    Flag,
    Number,
    Schema,
    Words,
)
from drivesel.core.text import Text, figure, tr
from drivesel.core.unit_table import DIMENSIONS
from drivesel.knowledge.duty import KeyEntry, applications, duty_knowledge, typical


@dataclass(frozen=True)
class Points(Field):
    """Reads rows of quantities, sorted by speed, typed as lists or as text such as `100:50; 500:20`."""

    kind = "points"
    dimensions: ClassVar[tuple[str, ...]] = ("speed", "torque")
    row_shape: ClassVar[Text] = tr("[speed, torque]")

    def _read(self, value: object) -> tuple[tuple[float, ...], ...]:
        rows = _rows_from_text(value) if isinstance(value, str) else value
        if hasattr(rows, "tolist"):  # a NumPy array
            rows = rows.tolist()
        if not _is_table(rows, columns=len(self.dimensions)):
            message = tr(
                "must be a list of up to {n} rows {shape}, or text such as '100:50; 500:20'; got {typed}."
            )
            raise InputError(message.format(n=MAX_ROWS, shape=self.row_shape, typed=quoted(value)))
        points = [tuple(map(units.quantity, row, self.dimensions)) for row in rows]
        for point, typed in zip(points, rows, strict=True):
            if not all(cell == 0 or SMALLEST <= cell <= LARGEST for cell in point):
                message = tr("{typed} holds a negative or impossible value.")
                raise InputError(message.format(typed=quoted(typed)))
        return tuple(sorted(points))

    def show(self, value: Sequence[Sequence[float]]) -> Text:
        return Text.join(map(_row_in_words, value), "; ", "；")

    def shape(self) -> Schema:
        return {"type": "array", "items": {"type": "array", "items": NUMBER_SCHEMA}}


@dataclass(frozen=True)
class Spectrum(Points):
    """Reads rows of speed and torque, each with its share of the running time."""

    kind = "spectrum"
    dimensions = ("speed", "torque", "number")
    row_shape = tr("[speed, torque, share]")


@dataclass(frozen=True)
class Standard(Number):
    """Reads a quantity that comes in only a few values, such as the supply's frequency."""

    only: tuple[float, ...] = ()

    @property
    def choices(self) -> Mapping[float, Text]:
        return {value: Number.show(self, value) for value in self.only}

    def _read(self, value: object) -> float:
        number = super()._read(value)
        if number not in self.only:
            message = tr("must be one of {listed}; got {typed}.{hint}")
            raise InputError(
                message.format(listed=Text.join(self.choices.values()), typed=quoted(value), hint="")
            )
        # This gives the value as it is listed: 50, and not 50.0.
        return self.only[self.only.index(number)]


def _is_table(rows: object, columns: int) -> TypeGuard[Sequence[Sequence[object]]]:
    if not (isinstance(rows, list | tuple) and 0 < len(rows) <= MAX_ROWS):
        return False
    return all(isinstance(row, list | tuple) and len(row) == columns for row in rows)


def _row_in_words(row: Sequence[float]) -> str:
    speed, torque, *shares = row
    return f"{figure(speed)} r/min: {figure(torque)} N·m" + "".join(f" ({share:.0%})" for share in shares)


def _rows_from_text(text: str) -> object:
    """Split JSON, or text such as `100:50; 500:20`, into rows. Broken JSON gives None."""
    if text.lstrip().startswith("["):
        try:
            return json.loads(text)
        except (ValueError, RecursionError):
            return None
    return [re.split("[:：]", row) for row in re.split("[;；\n]", text) if row.strip()]


def _choices(entry: KeyEntry) -> Mapping[str, Text]:
    if entry.kind == "machine-kind":
        return {name: kind.name for name, kind in typical().kinds.items()}
    if entry.kind == "machine":
        return {machine.id: machine.name for machine in applications().values()}
    return entry.choices


def _bare_field(key: str, entry: KeyEntry) -> Field:
    """Make the field that reads this kind of value."""
    if entry.only:
        return Standard(key, entry.label, entry.kind, only=entry.only)
    if entry.kind in DIMENSIONS:
        return Number(key, entry.label, entry.kind, minimum=entry.min, maximum=entry.max, signed=entry.signed)
    if entry.kind in ("choice", "machine", "machine-kind"):
        return Choice(key, entry.label, _choices(entry), synonyms=entry.synonyms)
    kinds = {"text": Words, "flag": Flag, "points": Points, "spectrum": Spectrum}
    return kinds[entry.kind](key, entry.label)


def _field(key: str, entry: KeyEntry) -> Field:
    return replace(
        _bare_field(key, entry),
        group=entry.group,
        note=entry.note,
        default=entry.default,
        if_wrong=entry.if_wrong,
        aliases=entry.aliases,
        optional=True,
    )


@cache
def duty_keys() -> Fields:
    """Return every key of a duty. A key may be typed as its name, or as its label in any language."""
    fields = (_field(key, entry) for key, entry in duty_knowledge().keys.items())
    return Fields(fields, tr("is not a duty key.{hint}"), by_label=True)
