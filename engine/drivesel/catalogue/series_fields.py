"""Declares the kinds of field that describe a whole series."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from drivesel.catalogue.packed import Packed, narrow, number_text
from drivesel.core.errors import InputError, quoted
from drivesel.core.fields import Choice, Field, FieldValue
from drivesel.core.text import Text, tr
from drivesel.core.units import quantity
from drivesel.knowledge.headers import header_words


def read_choice(typed: str, options: Mapping[str, Text]) -> str:
    """Find an option by its id, its name, or another word for it in kb/headers.toml."""

    def letters(word: str) -> str:
        return re.sub(r"[\W_]", "", narrow(word)).casefold()

    for option, name in options.items():
        if letters(typed) in map(letters, (option, *name, *header_words().values.get(option, ()))):
            return option
    known = Text.join(Text(option, name.zh) for option, name in options.items())
    raise InputError(tr("{typed} is not one of {known}.").format(typed=quoted(typed), known=known))


@dataclass(frozen=True)
class Word(Choice):
    """Reads one of its options, by any word that `read_choice` knows for it."""

    cell = "text"

    def _read(self, value: object) -> str:
        return read_choice(str(value), self.options)


@dataclass(frozen=True)
class WordList(Packed):
    """Reads a list of any words, or only of those in `options`."""

    cell = "text"

    options: Mapping[str, Text] | None = None

    def _read(self, value: object) -> tuple[str, ...]:
        words = [word for word in re.split(r"[;,/、\s或和]+", narrow(value)) if word not in ("", "and", "or")]
        if self.options:
            meant = [read_choice(word, self.options) for word in words]
        else:
            meant = [word.casefold() for word in words]
        return tuple(dict.fromkeys(meant))

    def text(self, value: Sequence[str]) -> str:
        return "; ".join(value)

    def show(self, value: Sequence[str]) -> Text:
        return Text.join((self.options or {}).get(word, word) for word in value)


@dataclass(frozen=True)
class FactorsField(Packed):
    """Reads a factor for some of its `options`, as in "chain=1; v-belt=1.5"."""

    cell = "text"

    options: Mapping[str, Text]

    def _read(self, value: object) -> dict[str, float]:
        parts = re.split(r";|、|,(?!\d)", narrow(value))
        return dict(self._factor(part.strip()) for part in parts if part.strip())

    def _factor(self, part: str) -> tuple[str, float]:
        match = re.fullmatch(r"(?P<option>[^\d=:]+)[=:]?\s*(?P<factor>\d.*)", part)
        factor = quantity(match["factor"], "number") if match else 0
        if not match or not 1 <= factor <= 10:
            message = tr("{part} is not a factor from 1 to 10, written as in chain=1; v-belt=1.5.")
            raise InputError(message.format(part=quoted(part)))
        return read_choice(match["option"], self.options), factor

    def text(self, value: Mapping[str, float]) -> str:
        return "; ".join(f"{option}={number_text(factor)}" for option, factor in value.items())

    def stored(self, value: Mapping[str, float]) -> dict[str, float]:
        return dict(value)

    def restored(self, stored: dict[str, float]) -> dict[str, float]:
        return stored


@dataclass(frozen=True)
class SeriesWording(Field):
    """Declares text in both languages. Its Chinese has the column `<key>_zh`, labelled `label_zh`."""

    kind = "wording"

    label_zh: Text


class ServiceFactor(NamedTuple):
    """Gives a maker's factor for a load class, up to these hours a day and, if named, starts an hour."""

    load: str
    hours: float
    starts: float | None
    factor: float


# "shock 24h 10/h=2", in which the hours and the starts may be left out.
_FACTOR_CELL = re.compile(
    r"(?P<load>\D+?) ?(?:(?P<hours>[\d.]+) ?h)? ?(?:(?P<starts>\d{1,5}) ?/h)? ?[=:] ?(?P<factor>[\d.,]+)"
)


def _factor_cell_text(cell: ServiceFactor) -> str:
    starts = "" if cell.starts is None else f" {cell.starts:g}/h"
    return f"{cell.load} {number_text(cell.hours)}h{starts}={number_text(cell.factor)}"


@dataclass(frozen=True)
class FactorTableField(Packed):
    """Reads a maker's table for the load classes of `options`, as in "steady 8h=1; shock 24h 10/h=2"."""

    options: Mapping[str, Text]

    def _read(self, value: object) -> tuple[ServiceFactor, ...]:
        return tuple(self._cell(part.strip()) for part in re.split(r"[;\n]", narrow(value)) if part.strip())

    def _cell(self, part: str) -> ServiceFactor:
        match = _FACTOR_CELL.fullmatch(part)
        hours = quantity(match["hours"] or 24, "number") if match else 0
        factor = quantity(match["factor"], "number") if match else 0
        if not (match and 0 < hours <= 24 and 0.5 <= factor <= 10):
            message = tr(
                "{part} is not a load class, hours a day and a factor from 0.5 to 10, "
                "as in steady 8h=1 or shock 24h 10/h=2."
            )
            raise InputError(message.format(part=quoted(part)))
        starts = float(match["starts"]) if match["starts"] else None
        return ServiceFactor(read_choice(match["load"], self.options), hours, starts, factor)

    def text(self, value: Sequence[ServiceFactor]) -> str:
        return "; ".join(_factor_cell_text(cell) for cell in value)

    def restored(self, stored: list[FieldValue]) -> tuple[ServiceFactor, ...]:
        return tuple(ServiceFactor(*cell) for cell in stored)
