"""Makes a catalogue file's columns from the fields of `Rating` and `Series`, and makers' names for them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from drivesel.catalogue.packed import Packed, number_text
from drivesel.catalogue.records import DIMENSIONS, RATING_FIELDS, SERIES_FIELDS, CodeField, Rating
from drivesel.catalogue.series_fields import SeriesWording
from drivesel.core.fields import Field, Fields, FieldValue, Number, optional
from drivesel.core.text import Text, tr, tr_in
from drivesel.knowledge.headers import header_words
from drivesel.tabular import Column


class Span(Number):
    """Reads one figure, or two that stand for both ends of a range."""

    cell = "range"


class FactorBand(Number):
    """Reads a limit in a table of factors, such as 10, 3-10 or >10."""

    cell = "raw"


def _series_columns() -> Iterator[Field]:
    for declared in SERIES_FIELDS.values():
        yield declared
        if isinstance(declared, SeriesWording):
            yield replace(declared, key=f"{declared.key}_zh", label=declared.label_zh)


# An import reads these columns, but an export never writes them.
_READ_ONLY = (
    Span("speed", tr("Output speed"), "speed"),
    Span("torque", tr("Output torque"), "torque"),
    Span("output_power", tr("Output power"), "power"),
    # "Max torque" may be the greater torque or the torque at top speed, so physics settles these too.
    Number("least_torque", tr("Least torque"), "torque"),
    Number("greatest_torque", tr_in("columns", "Greatest torque"), "torque"),
    # What the gears carry, which a gearmotor's table may print beside the torque that its motor gives.
    Number("gear_torque", tr("Rated torque of the gears"), "torque"),
    CodeField("motor_frames", tr("Motor frames")),
    Number("ambient", tr("Ambient temperature"), "temperature"),
    # Those of a maker's table of service factors.
    CodeField("load_class", tr_in("columns", "Load class")),
    FactorBand("hours_per_day", tr("Hours a day"), "hours"),
    FactorBand("starts_per_hour", tr("Starts an hour"), "per_hour"),
)

FIELDS = Fields([*RATING_FIELDS.values(), *_series_columns(), *optional(*_READ_ONLY)])
LABELS = {key: declared.label for key, declared in FIELDS.items()}
RATING_KEYS = tuple(RATING_FIELDS)
SERIES_KEYS = tuple(declared.key for declared in _series_columns())
NUMBER_KEYS = tuple(key for key in RATING_KEYS if isinstance(FIELDS[key], Number))
DIMENSION_KEYS = tuple(key for key in NUMBER_KEYS if FIELDS[key].group == DIMENSIONS)
FIGURE_KEYS = tuple(key for key in NUMBER_KEYS if key not in DIMENSION_KEYS)
_SHOWN_FIRST = (
    "motor_kw",
    "poles",
    "ratio",
    "input_speed",
    "speed",
    "torque",
    "service_factor",
    "input_power",
)
# The figures of `plain_figures`, in the order in which people read them.
SHOWN_KEYS = (*_SHOWN_FIRST, *(key for key in FIGURE_KEYS if key not in _SHOWN_FIRST))
# Where a maker prints only a bound, such as `>3`, the bound itself is on the safe side.
_BOUNDS = {"service_factor": ">≥", "efficiency": ">≥", "backlash": "<≤"}


@cache
def file_columns() -> dict[str, Column]:
    """Return the columns that the table reader looks for."""
    words = header_words()
    words.require_known(FIELDS)
    return {
        key: Column.of(
            replace(declared, aliases=words.headers(key)),
            fallbacks=words.fallbacks.get(key, ()),
            bounds=_BOUNDS.get(key, ""),
            carried=key in ("model", "load_class"),
            asks=True,
            by_block=key in ("ratio", "input_speed", "supply_hz", "mass", "oil_volume", *DIMENSION_KEYS),
            bare_heading=key in ("motor_kw", "input_speed", "supply_hz"),
        )
        for key, declared in FIELDS.items()
    }


def unit_of(key: str) -> str:
    return FIELDS[key].unit


def plain_figures(rating: Rating) -> dict[str, FieldValue]:
    """Return a unit's values by column. A gear unit's one torque and one speed take one column each.

    A gearmotor has `speed` and `torque`, and None for the ends of the range. A variator has the reverse.
    """
    values = {key: getattr(rating, key) for key in RATING_KEYS}
    for key, low, top in (("speed", "speed_min", "speed_max"), ("torque", "torque_at_min", "torque_at_max")):
        is_single = values[low] == values[top] and rating.speed_min == rating.speed_max
        values[key] = values[low] if is_single else None
        if is_single:
            values[low] = None
            values[top] = None
    return values


def written(name: str, value: FieldValue) -> Text | None:
    """Write the value of a unit's or a series' attribute with all its digits, or None if it is unknown."""
    declared = RATING_FIELDS.get(name) or SERIES_FIELDS.get(name)
    if value in (None, "", (), {}):
        return None
    if isinstance(value, float):
        return Text.of(number_text(float(f"{value:.10g}")))
    if isinstance(declared, Packed) or (declared and declared.choices):
        return declared.show(value)
    return value if isinstance(value, Text) else Text.of(str(value))


_RPM = r"(?:rpm|r/min|1/min|min-1|转/分钟?|转)"
_ANY_TORQUE = r"(?:(?:rated )?(?:output )?torque|t2?|(?:输出|许用|额定)*[转扭]矩)"
# "torque at 500 rpm", "T2 500 rpm" or "500转时的转矩". Each of the three forms has a group for the speed.
_AT_SPEED = re.compile(
    rf"{_ANY_TORQUE} ?(?:(?:at|@) ?(\d+(?:\.\d+)?) ?{_RPM}?|(\d+(?:\.\d+)?) ?{_RPM} ?时?)"
    rf"|(\d+(?:\.\d+)?) ?{_RPM} ?时?的? ?{_ANY_TORQUE}"
)
# "speed 2" or "torque mid", which pair up by their number.
_NUMBERED = re.compile(r"(speed|torque|转速|[转扭]矩) ?([1-9]|mid)")
# "IEC 80 B14" or "71B5".
_FLANGE = re.compile(r"(?:iec|pam) (?:\d{2,3}|b5|b14)(?:[ /]?(?:b5|b14))*|\d{2,3} ?(?:b5|b14)")


def recognise(header: str) -> Column | None:
    """Recognise the headers that no list could hold: ratings at further speeds, and motor flanges.

    >>> recognise("Torque at 500 rpm").key, recognise("转速 2").key
    ('torque@500', 'speed#2')
    """
    name = " ".join(re.sub(r"[_()\[\]]", " ", header.casefold()).split())
    if match := _AT_SPEED.fullmatch(name):
        speed = float(match[1] or match[2] or match[3])
        return Column(f"torque@{speed:.15g}", "quantity", dimension="torque", asks=True)
    if match := _NUMBERED.fullmatch(name):
        dimension = "speed" if match[1] in ("speed", "转速") else "torque"
        return Column(f"{dimension}#{match[2]}", "quantity", dimension=dimension, asks=True)
    flange = name.removeprefix("motor frames ")
    if _FLANGE.fullmatch(flange):
        return Column(f"motor_frames {flange}")
    return None


def is_no_rating(header: str) -> bool:
    """Say whether kb/headers.toml lists this header as a figure that must never be taken for a rating."""
    name = header.casefold().replace("_", " ")
    return any(re.fullmatch(pattern, name) for pattern in header_words().not_ratings)
