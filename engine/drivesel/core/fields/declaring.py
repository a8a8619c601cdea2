"""Defines what every field has, and the set of fields that reads a whole file, form or request."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

from drivesel.core.errors import DriveselError, InputError, Problem, printable, quoted, suggestion
from drivesel.core.json_types import JsonObject
from drivesel.core.text import LANGUAGES, Text, figure, tr

# The JSON Schema of a value.
Schema = JsonObject
# What a field reads: a number, a word, a flag, rows and so on. Fields are looked up by keys that are
# data, so no type checker can tell which of these a given field yields.
FieldValue = Any

# These bounds lie far outside any machine, and keep every derived figure finite.
SMALLEST = 1e-6
LARGEST = 1e9
MAX_ROWS = 200

YES = tr("yes")
NO = tr("no")
_FLAG_WORDS = dict.fromkeys(("true", "yes", "y", "1", "1.0", "是", "有", "√", "✓", "✔"), True)
_FLAG_WORDS |= dict.fromkeys(("false", "no", "n", "0", "0.0", "否", "无", "×", "✗", "✘"), False)

TEXT_SCHEMA: Schema = {"type": "string"}
NUMBER_SCHEMA: Schema = {"type": ["number", "string"]}


def fold(name: str) -> str:
    """Return a key or word without the case, spacing and width that people vary."""
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", name).strip().casefold())


def is_blank(value: object) -> bool:
    """Tell whether a value is nothing, white space, or wording with no words in any language."""
    if isinstance(value, Mapping) and value and set(value) <= set(LANGUAGES):
        return all(map(_is_none_or_space, value.values()))
    return _is_none_or_space(value)


def _is_none_or_space(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def read_flag(value: object) -> bool:
    """Read a yes or a no, as people type or tick it.

    >>> [read_flag(word) for word in ("Y", "有", "√", 1.0, "否", False)]
    [True, True, True, True, False, False]
    """
    word = fold(printable(value))
    if word not in _FLAG_WORDS:
        raise refusal(tr("must be yes or no; got {typed}."), value)
    return _FLAG_WORDS[word]


def inside(place: str, error: DriveselError) -> list[Problem]:
    """Return the error's problems with `place` before each field, as in lines[2].quantity."""
    return [_placed_inside(place, problem) for problem in error.problems]


def _placed_inside(place: str, problem: Problem) -> Problem:
    if not problem.field:
        return replace(problem, field=place)
    if problem.file:
        # The field is a key of that other file.
        return problem
    separator = "" if problem.field.startswith("[") else "."
    return replace(problem, field=f"{place}{separator}{problem.field}")


def describe_range(minimum: float, maximum: float, unit: str = "") -> Text:
    """Put a range of allowed values into words.

    >>> describe_range(0, 0.5).en, describe_range(1, math.inf, "mm").en
    ('0 to 0.5', 'at least 1 mm')
    """
    suffix = unit if unit in ("", "°") else f" {unit}"
    if maximum == math.inf:
        return tr("at least {low}").format(low=figure(minimum) + suffix)
    return tr("{low} to {high}").format(low=figure(minimum), high=figure(maximum) + suffix)


def refusal(message: Text, typed: object, **values: object) -> InputError:
    """Make the error that refuses a value. The message quotes it as `{typed}`."""
    return InputError(message.format(typed=quoted(typed), **values))


@dataclass(frozen=True)
class Field:
    """Declares one value that a user types. It is required unless it has a `default` or is `optional`.

    `note` is its help, `aliases` are further names for it, and `group` is the heading it is listed under.
    `if_wrong` holds other values, harshest last, that are tried to see whether its default decides an answer.
    """

    # What JSON calls this subclass, such as "number" or "choice".
    kind: ClassVar[str]
    # The kind of `tabular.Column` that reads the field from a spreadsheet.
    cell: ClassVar[str] = "prose"

    key: str
    label: Text
    _: KW_ONLY
    default: FieldValue = None
    optional: bool = False
    example: FieldValue = None
    note: Text | None = None
    unit: str = ""
    aliases: tuple[str, ...] = ()
    group: str = ""
    if_wrong: tuple[FieldValue, ...] = ()

    @property
    def required(self) -> bool:
        return self.default is None and not self.optional

    @property
    def names(self) -> tuple[str, ...]:
        """Return the field's label in every language, and its aliases."""
        return (*self.label, *self.aliases)

    @property
    def choices(self) -> Mapping[FieldValue, Text]:
        """Return every value that the field can take with its name, or nothing unless they are few."""
        return {}

    def heading(self, lang: str) -> str:
        """Return a column header that reads back as this field."""
        return self.label.get(lang) + (f" ({self.unit})" if self.unit else "")

    def read(self, value: object, place: str | None = None) -> FieldValue:
        """Return the value in its bare unit. An error names `place`, or the key if no place is given."""
        try:
            return self._read(value)
        except InputError as error:
            raise type(error)(inside(place or self.key, error)) from None

    def _read(self, value: object) -> FieldValue:
        """Read the value, or raise an InputError that names no field. Each kind of field overrides this."""
        raise NotImplementedError

    def show(self, value: FieldValue) -> Text:
        """Put a value that this field has read into words."""
        return self.choices[value] if self.choices else Text.of(str(value))

    def accepts(self) -> Text | None:
        """Say in a few words what may be typed."""
        return None

    def shape(self) -> Schema:
        """Return the JSON Schema of the field's value."""
        return TEXT_SCHEMA

    def to_json(self, lang: str = "en") -> JsonObject:
        """Describe the field for a program. Each kind of field may add keys of its own."""
        accepts = self.accepts()
        return {
            "key": self.key,
            "kind": self.kind,
            "label": self.label.get(lang),
            "required": self.required,
            "default": self.default,
            "example": self.example,
            "accepts": accepts.get(lang) if accepts else None,
            "note": self.note.get(lang) if self.note else None,
        }


def optional(*fields: Field) -> tuple[Field, ...]:
    """Return copies of these fields that may be left out."""
    return tuple(replace(field, optional=True) for field in fields)


class Fields(Mapping[str, Field]):
    """Holds the fields of one file, form or request, by key.

    `unknown` is the message for a key that is not among them. With `by_label`, a user may type any of a
    field's names in place of its key.
    """

    def __init__(self, fields: Iterable[Field], unknown: Text | None = None, by_label: bool = False) -> None:
        self._fields = {field.key: field for field in fields}
        self._unknown = unknown or tr("is not a key here.{hint}")
        self._spellings: dict[str, Field] = {}
        if by_label:
            self._spellings = {fold(name): field for field in self._fields.values() for name in field.names}
            # A key outranks another field's label.
            self._spellings |= self._fields

    def __getitem__(self, key: str) -> Field:
        return self._fields[key]

    def __contains__(self, key: object) -> bool:
        return key in self._fields

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    @cached_property
    def defaults(self) -> dict[str, FieldValue]:
        return {key: field.read(field.default) for key, field in self.items() if field.default is not None}

    @cached_property
    def _required(self) -> list[Field]:
        return [field for field in self.values() if field.required]

    def find(self, typed: object) -> Field:
        """Return the field that a user's key names, or raise an error that suggests the nearest."""
        name = str(typed) if isinstance(typed, str) else printable(typed)
        field = self._fields.get(name) or self._spellings.get(fold(name))
        if field:
            return field
        # A name in English is compared with the keys, and one in Chinese with the labels.
        hint = suggestion(fold(name), self if name.isascii() else self._spellings)
        raise InputError(self._unknown.format(hint=hint), printable(typed))

    def read(self, typed: object) -> dict[str, FieldValue]:
        """Return the given values in their declared order, without blanks or defaults. Report every fault."""
        if not isinstance(typed, Mapping):
            raise InputError(tr("must be a set of keys and values."))
        values: dict[str, FieldValue] = {}
        problems: list[Problem] = []
        for name, value in typed.items():
            try:
                field = self.find(name)
                if is_blank(value):
                    continue
                if field.key in values:
                    raise InputError(tr("is given twice."), field.key)
                values[field.key] = None  # given, even if it proves wrong
                values[field.key] = field.read(value)
            except InputError as error:
                problems += error.problems
        missing = tr("is required: {label}.")
        problems += [
            Problem(missing.format(label=field.label), field.key)
            for field in self._required
            if field.key not in values
        ]
        if problems:
            raise InputError(problems)
        return {key: values[key] for key in self._fields if key in values}

    def schema(self, example: object = None) -> Schema:
        """Return the JSON Schema of an object that holds these fields."""

        def described(field: Field) -> Schema:
            unit = f", in {field.unit} or as text with a unit" if field.unit else ""
            return field.shape() | {"description": field.label.en + unit}

        schema: Schema = {
            "type": "object",
            "properties": {key: described(field) for key, field in self.items()},
            "additionalProperties": False,
        }
        if self._required:
            schema["required"] = [field.key for field in self._required]
        if example:
            schema["examples"] = [example]
        return schema
