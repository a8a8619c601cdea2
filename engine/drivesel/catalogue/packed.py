"""Declares the kinds of field whose value has several parts, and how each goes into one cell or JSON."""

import json
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, ClassVar, NamedTuple

from drivesel.core.errors import InputError, quoted
from drivesel.core.fields import Field, FieldValue
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr
from drivesel.core.units import quantity


def number_text(number: float) -> str:
    """Write a number with all its digits, and without a needless ".0"."""
    return repr(float(number)).removesuffix(".0")


def narrow(cell: object) -> str:
    """Return a cell's text with full-width letters, digits and signs made plain."""
    return unicodedata.normalize("NFKC", str(cell))


def _json_list(text: str) -> list[Any]:
    """Read a JSON list. Any other text gives `[None]`, an entry that each caller refuses in its own words."""
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        return [None]
    return value if isinstance(value, list) else [None]


@dataclass(frozen=True)
class Packed(Field):
    """Declares a value of several parts, which has three written forms.

    `text` writes it in one cell, and `read` takes that back. `stored` gives JSON values for the database, and
    `restored` takes those back. `exported` gives it in a JSON export, as an `exported_type`.
    """

    kind = "packed"
    exported_type: ClassVar[type] = list[JsonObject]

    def text(self, value: FieldValue) -> str:
        raise NotImplementedError

    def show(self, value: FieldValue) -> Text:
        return Text.of(self.text(value))

    def exported(self, value: FieldValue) -> object:
        return self.stored(value)

    def stored(self, value: FieldValue) -> object:
        return list(value)

    def restored(self, stored: FieldValue) -> FieldValue:
        return tuple(stored)


@dataclass(frozen=True)
class RatedPoints(Packed):
    """Reads rated points as torque @ speed, as speed:torque, or as JSON pairs of speed and torque.

    >>> points = RatedPoints("points", Text.of("Points"))
    >>> points.read("40 @ 600; 5 daN·m @ 400 rpm") == points.read("400:50 600:40")
    True
    """

    exported_type = list[list[float]]

    def _read(self, value: object) -> tuple[tuple[float, float], ...]:
        text = narrow(value)
        if text.startswith("["):
            pairs = _json_list(text)
        elif "@" in text:
            pairs = [part.split("@")[::-1] for part in re.split(r"[;|\n]|, ", text) if part.strip()]
        else:
            parts = re.split(r",?[;|\s]+", re.sub(r" ?: ?", ":", text))
            pairs = [part.split(":") for part in parts if part]
        if not all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
            message = tr("{text} is not a list of points; write torque @ speed, as in 50 @ 400; 40 @ 600.")
            raise InputError(message.format(text=quoted(text)))
        points = [(quantity(speed, "speed"), quantity(torque, "torque")) for speed, torque in pairs]
        return tuple(sorted(points))

    def text(self, value: Sequence[tuple[float, float]]) -> str:
        # `@` rather than a colon, which Excel would read as a time.
        return "; ".join(f"{number_text(torque)} @ {number_text(speed)}" for speed, torque in value)

    def stored(self, value: Sequence[tuple[float, float]]) -> list[list[float]]:
        return [[float(speed), float(torque)] for speed, torque in value]

    def restored(self, stored: list[list[float]]) -> tuple[tuple[float, ...], ...]:
        return tuple(map(tuple, stored))


@dataclass(frozen=True, slots=True)
class Correction:
    """Records a printed value that the catalogue does not use as printed, or uses in spite of the audit."""

    field: str
    printed: str
    used: str
    reason: Text
    # The audit's rule whose finding a person accepted, for this reason.
    accepts: str = ""


NOT_AS_EXPORTED = tr("is not as an export writes it. Leave the cell as it was, or empty it.")


@dataclass(frozen=True)
class Corrections(Packed):
    """Reads a unit's corrections, which go into a cell as a JSON list."""

    _PARTS = ("field", "printed", "used", "reason", "reason_zh", "accepts")

    def _read(self, value: object) -> tuple[Correction, ...]:
        corrections = []
        for entry in _json_list(str(value)) or [None]:
            parts = [entry.get(name, "") for name in self._PARTS] if isinstance(entry, dict) else [None]
            if not all(isinstance(part, str) for part in parts):
                raise InputError(NOT_AS_EXPORTED)
            field, printed, used, reason, chinese, accepts = map(str, parts)
            corrections.append(Correction(field, printed, used, Text(reason, chinese or reason), accepts))
        return tuple(corrections)

    def text(self, value: Sequence[Correction]) -> str:
        return json.dumps(self.exported(value), ensure_ascii=False) if value else ""

    def show(self, value: Sequence[Correction]) -> Text:
        return Text.of(str(len(value)))

    def exported(self, value: Sequence[Correction]) -> list[dict[str, str]]:
        entries = []
        for correction in value:
            entry = {
                "field": correction.field,
                "printed": correction.printed,
                "used": correction.used,
                "reason": correction.reason.en,
                "reason_zh": correction.reason.zh,
            }
            if correction.accepts:
                entry["accepts"] = correction.accepts
            entries.append(entry)
        return entries

    def stored(self, value: Sequence[Correction]) -> list[dict[str, object]]:
        return [asdict(correction) for correction in value]

    def restored(self, stored: list[JsonObject]) -> tuple[Correction, ...]:
        return tuple(Correction(**{**entry, "reason": Text(*entry["reason"])}) for entry in stored)


class InputRating(NamedTuple):
    """Gives what a reducer carries at one input speed. `torque` and `speed` are its output's."""

    input_speed: float
    torque: float
    speed: float | None = None
    input_power: float | None = None
    efficiency: float | None = None
    thermal_kw: float | None = None
    radial_load: float | None = None
    axial_load: float | None = None
    peak_torque: float | None = None
    input_radial_load: float | None = None


def _named_figures(text: str) -> Iterator[dict[str, str]]:
    """Split "a=1 b=2; a=3 b=4" into one dictionary for each part."""
    for part in text.split(";"):
        if part.strip():
            yield dict(pair.split("=") for pair in part.split())


def _input_rating(figures: Mapping[str, object]) -> InputRating:
    return InputRating(**{name: quantity(figure, "number") for name, figure in figures.items()})


def _known_figures(rated: InputRating) -> dict[str, float]:
    return {name: float(figure) for name, figure in rated._asdict().items() if figure is not None}


@dataclass(frozen=True)
class InputRatings(Packed):
    """Reads named figures in bare units, with a semicolon between one input speed and the next.

    >>> slower = InputRatings("slower", Text.of(""))
    >>> slower.read("input_speed=900 torque=75; input_speed=1400 torque=68")[0][:2]
    (1400.0, 68.0)
    """

    exported_type = list[dict[str, float]]

    def _read(self, value: object) -> tuple[InputRating, ...]:
        text = re.sub(r" ?= ?", "=", narrow(value))
        try:
            entries = _json_list(text) if text.startswith("[") else _named_figures(text)
            ratings = [_input_rating(dict(entry)) for entry in entries]
        except (TypeError, ValueError):
            message = tr(
                "{text} is not a list of ratings, "
                "as in input_speed=1400 torque=68; input_speed=900 torque=75."
            )
            raise InputError(message.format(text=quoted(text))) from None
        return tuple(sorted(ratings, key=lambda rated: -rated.input_speed))

    def text(self, value: Sequence[InputRating]) -> str:
        parts = []
        for figures in self.stored(value):
            parts.append(" ".join(f"{name}={number_text(number)}" for name, number in figures.items()))
        return "; ".join(parts)

    def show(self, value: Sequence[InputRating]) -> Text:
        def line(rated: InputRating) -> str:
            power = f", {rated.input_power:g} kW" if rated.input_power else ""
            return f"{rated.input_speed:g} r/min: {rated.torque:g} N·m{power}"

        return Text.of("; ".join(map(line, value)))

    def stored(self, value: Sequence[InputRating]) -> list[dict[str, float]]:
        return [_known_figures(rated) for rated in value]

    def restored(self, stored: list[dict[str, float]]) -> tuple[InputRating, ...]:
        return tuple(InputRating(**entry) for entry in stored)
