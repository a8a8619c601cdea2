"""Checks a TOML document against a typed model, and names the file and key of each fault."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainValidator,
    TypeAdapter,
    ValidationError,
    model_validator,
)

from drivesel.core.errors import InputError, Problem, quoted, suggestion
from drivesel.core.text import Text, tr

if TYPE_CHECKING:
    from pydantic_core import ErrorDetails

T = TypeVar("T")


def refuse_unknown(written: Iterable[str], known: Iterable[str]) -> None:
    """Raise an error for the first written name that is not a known one, and suggest the nearest."""
    names = tuple(known)
    for key in written:
        if key not in names:
            message = tr("{key} is not one of {known}.{hint}")
            raise InputError(
                message.format(key=quoted(key), known=Text.join(names), hint=suggestion(key, names))
            )


class Entry(BaseModel):
    """An entry is one table of a data file. A validator may raise InputError; the file and key are added."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, written: object) -> object:
        if isinstance(written, dict):
            refuse_unknown(written, (field.alias or name for name, field in cls.model_fields.items()))
        return written


def _number(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, int | float) or math.isnan(value):
        message = tr("must be a bare number; got {typed}.")
        raise InputError(message.format(typed=quoted(value)))
    return value


def _positive(value: float) -> float:
    if value <= 0:
        raise InputError(tr("must be above zero."))
    return value


def _share(value: float) -> float:
    if value > 1:
        raise InputError(tr("must be a fraction, at most 1."))
    return value


def _with_ids(written: object) -> object:
    """Give each entry of a table its own key as its `id`."""
    if not isinstance(written, dict):
        return written
    return {key: entry | {"id": key} if isinstance(entry, dict) else entry for key, entry in written.items()}


# A whole number stays an int, so that it prints as it was typed.
Number = Annotated[float, PlainValidator(_number)]
Positive = Annotated[Number, AfterValidator(_positive)]
Share = Annotated[Positive, AfterValidator(_share)]
# Two numbers, such as the ends of a range or a point on a curve.
Span = tuple[Number, Number]
# Entries by name, each of which takes that name as its `id`.
ById = Annotated[dict[str, T], BeforeValidator(_with_ids)]


def _key_at_fault(error: "ErrorDetails") -> str | None:
    """Return the dotted path of the key that pydantic refused, counting a list's items from 1."""
    steps = [str(step + 1) if isinstance(step, int) else step for step in error["loc"]]
    return ".".join(step for step in steps if step != "[key]") or None


def _fault(error: "ErrorDetails") -> Text:
    """Put one of pydantic's errors into our own words."""
    kind = error["type"]
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return Text.each(cause.describe)
    if kind.startswith("missing"):
        return tr("is missing.")
    if kind.startswith(("unexpected", "extra")):
        return tr("does not belong here.")
    message = tr("{typed} does not suit this key ({cause}).")
    return message.format(typed=quoted(error["input"]), cause=error["msg"])


def validated(shape: type[T], document: object, file: str | None = None) -> T:
    """Return the document as `shape`, which is an Entry, or a dict or tuple of them.

    >>> validated(dict[str, Span], {"speed": [3]}, "belts.toml")
    Traceback (most recent call last):
    drivesel.core.errors.InputError: belts.toml, speed.2: is missing.
    """
    try:
        return TypeAdapter(shape).validate_python(document)
    except ValidationError as invalid:
        problems = [Problem(_fault(error), _key_at_fault(error), file) for error in invalid.errors()]
        raise InputError(problems) from None
