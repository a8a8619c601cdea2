"""Defines the kinds of field: numbers, choices, flags, words, rows, and values with their own reader."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal

from drivesel.core.errors import InputError, printable, quoted, suggestion
from drivesel.core.fields.declaring import (
    LARGEST,
    MAX_ROWS,
    NO,
    NUMBER_SCHEMA,
    SMALLEST,
    TEXT_SCHEMA,
    YES,
    Field,
    Fields,
    FieldValue,
    Schema,
    describe_range,
    fold,
    inside,
    read_flag,
    refusal,
)
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, figure, tr
from drivesel.core.units import bare_unit, quantity, split_quantity


@dataclass(frozen=True)
class Number(Field):
    """Reads a quantity into the bare unit of its `dimension`. By default it must be above zero.

    `symbol` names it in formulas. With `signed`, the range bounds its size and it may be negative.
    A `unit` of its own labels a plain number whose unit is not among the dimensions.
    """

    kind = "number"
    cell = "quantity"

    dimension: str
    minimum: float = SMALLEST
    maximum: float = LARGEST
    _: KW_ONLY
    symbol: str | None = None
    whole: bool = False
    signed: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "unit", self.unit or bare_unit(self.dimension))

    def _read(self, value: object) -> float:
        if isinstance(value, str) and self.unit != bare_unit(self.dimension):
            number = quantity(self._without_own_unit(str(value)), self.dimension)
        else:
            number = quantity(value, self.dimension)
        size = abs(number) if self.signed else number
        if not self.minimum <= size <= self.maximum:
            raise InputError(self._out_of_range(size, value))
        if self.whole and number != round(number):
            raise refusal(tr("{typed} is not a whole number."), value)
        return round(number) if self.whole else number + 0.0  # turns -0.0 into 0.0

    def _without_own_unit(self, typed: str) -> Decimal:
        """Return the number in the text, and refuse any unit but the field's own."""
        number, unit = split_quantity(typed)
        if unit and _spelling(unit) != _spelling(self.unit):
            message = tr("{unit} cannot be used here; give a number in {own}.")
            raise InputError(message.format(unit=quoted(unit), own=self.unit))
        return number

    def _out_of_range(self, size: float, typed: object) -> Text:
        """Say why a number is refused. The whole range is quoted only if the field sets both its ends."""
        limit = self.minimum if size < self.minimum else self.maximum
        if self.minimum != SMALLEST and self.maximum != LARGEST:
            message = tr("{value} is outside the valid range, {span}.")
        elif size > self.maximum:
            message = tr("must be at most {limit}; got {typed}.")
        elif size <= 0 < self.minimum:
            message = tr("must be above zero; got {typed}.")
        else:
            message = tr("must be at least {limit}; got {typed}.")
        # The field takes a fraction, so a number such as 85 was probably meant as 85%.
        if not self.unit and self.maximum <= 1 < size:
            message = Text.join((message, tr(" For a percentage, add the % sign.")), en="", zh="")
        span = describe_range(self.minimum, self.maximum, self.unit)
        return message.format(value=figure(size, 7), span=span, limit=self.show(limit), typed=quoted(typed))

    def show(self, value: FieldValue) -> Text:
        unit = "" if self.dimension == "per_hour" else self.unit
        return Text.of(f"{figure(value)} {unit}".strip())

    def accepts(self) -> Text:
        span = describe_range(self.minimum, self.maximum, self.unit)
        return tr("± {span}").format(span=span) if self.signed else span

    def shape(self) -> Schema:
        return NUMBER_SCHEMA

    def to_json(self, lang: str = "en") -> JsonObject:
        return super().to_json(lang) | {
            "symbol": self.symbol,
            "dimension": self.dimension,
            "unit": self.unit,
            "minimum": self.minimum,
            "maximum": self.maximum,
            "whole": self.whole,
            "signed": self.signed,
        }


def _spelling(unit: str) -> str:
    """Return a unit without the separators and signs that people vary, so that two can be compared."""
    return re.sub(r"[\s·.*()^]", "", unicodedata.normalize("NFKC", unit)).replace("μ", "u")


@dataclass(frozen=True)
class Choice(Field):
    """Reads one of `options`, typed as its id, its name in any language, or one of its `synonyms`."""

    kind = "choice"

    options: Mapping[str, Text]
    _: KW_ONLY
    synonyms: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def choices(self) -> Mapping[str, Text]:
        return self.options

    def _read(self, value: object) -> str:
        if isinstance(value, str) and value in self.options:
            return value
        typed = fold(value if isinstance(value, str) else printable(value))
        for option, name in self.options.items():
            spellings = (option, *name, *self.synonyms.get(option, ()))
            if typed in map(fold, spellings):
                return option
        listed = Text.join(Text(option, f"{option}（{name.zh}）") for option, name in self.options.items())
        message = tr("must be one of {listed}; got {typed}.{hint}")
        raise refusal(message, value, listed=listed, hint=suggestion(typed, self.options))

    def accepts(self) -> Text:
        return Text.join(self.options)

    def shape(self) -> Schema:
        return TEXT_SCHEMA | {"enum": list(self.options)}

    def to_json(self, lang: str = "en") -> JsonObject:
        options = {key: name.get(lang) for key, name in self.options.items()}
        return super().to_json(lang) | {"options": options}


@dataclass(frozen=True)
class Flag(Field):
    """Reads a yes or a no."""

    kind = "flag"
    cell = "raw"

    @property
    def choices(self) -> Mapping[bool, Text]:
        return {True: YES, False: NO}

    def _read(self, value: object) -> bool:
        return read_flag(value)

    def shape(self) -> Schema:
        return {"type": "boolean"}


@dataclass(frozen=True)
class Words(Field):
    """Reads a line of the user's own text."""

    kind = "words"

    _: KW_ONLY
    longest: int = 500

    def _read(self, value: object) -> str:
        if isinstance(value, list | dict | tuple | bool):
            raise refusal(tr("must be text; got {typed}."), value)
        text = printable(value) if isinstance(value, int) else str(value)
        # Control characters and lone surrogates become spaces.
        text = "".join(" " if unicodedata.category(char) in ("Cc", "Cs") else char for char in text).strip()
        if len(text) > self.longest:
            raise InputError(tr("is longer than {n} characters.").format(n=self.longest))
        return text


@dataclass(frozen=True)
class Custom(Field):
    """Reads a value, such as a date or a sum of money, with its own `reader`, which may raise InputError."""

    kind = "custom"

    reader: Callable[[FieldValue], FieldValue]
    _: KW_ONLY
    schema: Schema | None = None

    def _read(self, value: object) -> FieldValue:
        return self.reader(value)

    def shape(self) -> Schema:
        return self.schema or TEXT_SCHEMA


@dataclass(frozen=True)
class Rows(Field):
    """Reads a small table. A row is typed as keys and values, or as a list in the order of `columns`."""

    kind = "rows"

    columns: tuple[Field, ...]
    _: KW_ONLY
    fewest: int = 1

    def _read(self, value: object) -> list[dict[str, FieldValue]]:
        if not isinstance(value, list | tuple) or not self.fewest <= len(value) <= MAX_ROWS:
            message = tr("must be a list of {low} to {high} items.")
            raise InputError(message.format(low=self.fewest, high=MAX_ROWS))
        columns = Fields(self.columns)
        rows = []
        for number, row in enumerate(value, 1):
            if isinstance(row, list | tuple) and len(row) <= len(columns):
                row = dict(zip(columns, row, strict=False))
            if not isinstance(row, Mapping):
                raise InputError(tr("must hold {keys}.").format(keys=Text.join(columns)), f"[{number}]")
            try:
                rows.append(dict.fromkeys(columns) | columns.defaults | columns.read(row))
            except InputError as error:
                raise InputError(inside(f"[{number}]", error)) from None
        return rows

    def show(self, value: FieldValue) -> Text:
        return tr("{n} rows").format(n=len(value))

    def shape(self) -> Schema:
        return {"type": "array", "items": Fields(self.columns).schema()}

    def to_json(self, lang: str = "en") -> JsonObject:
        return super().to_json(lang) | {"columns": [column.to_json(lang) for column in self.columns]}
