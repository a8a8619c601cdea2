"""Refuses values outside the range in which a formula holds."""

import math

from drivesel.core.errors import InputError
from drivesel.core.fields import describe_range
from drivesel.core.text import figure, tr


def within(field: str, value: float, minimum: float, maximum: float = math.inf, unit: str = "") -> float:
    """Return a finite `value` from `minimum` to `maximum`, or raise InputError naming `field`."""
    if not (math.isfinite(value) and minimum <= value <= maximum):
        message = tr("{value} is outside the valid range, {span}.")
        span = describe_range(minimum, maximum, unit)
        raise InputError(message.format(value=figure(value, 7), span=span), field)
    return value


def above_zero(field: str, value: float) -> None:
    """Raise InputError naming `field` unless the value is finite and above zero."""
    if not 0 < value < math.inf:
        message = tr("must be above zero, not {value}.")
        raise InputError(message.format(value=figure(value)), field)


def positive(**values: float) -> None:
    """Raise InputError for the first value that is not finite and above zero.

    Each keyword is the name that the error gives to its value, as in `positive(load=load)`.
    """
    for field, value in values.items():
        above_zero(field, value)


def whole(field: str, value: float, minimum: int, maximum: int) -> None:
    """Raise InputError unless a count of teeth, pins or rollers is a whole number in range."""
    if within(field, value, minimum, maximum) != int(value):
        raise InputError(tr("{n} is not a whole number.").format(n=value), field)
