"""Checks that both databases can keep a record exactly. Engineering sense is the audit's job."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from operator import attrgetter

from drivesel.catalogue.db import table_rows
from drivesel.catalogue.packed import NOT_AS_EXPORTED, Packed
from drivesel.catalogue.records import RATING_FIELDS, SERIES_FIELDS, Count, Rating, Series
from drivesel.core.errors import InputError, Problem, quoted
from drivesel.core.fields import Number, Words
from drivesel.core.text import tr

TEXT_LIMITS = {
    name: declared.longest for name, declared in RATING_FIELDS.items() if isinstance(declared, Words)
}
LONGEST_TEXT = 10_000
MOST_POINTS = 1000
_MOST_PROBLEMS = 100
_REQUIRED = ("series", "family", "model")
_NAMES = (*_REQUIRED, "variant")
_NUMBERS = tuple(name for name, declared in RATING_FIELDS.items() if isinstance(declared, Number))
COUNTS = tuple(name for name, declared in RATING_FIELDS.items() if isinstance(declared, Count))
_texts = attrgetter(*TEXT_LIMITS)
_numbers = attrgetter(*_NUMBERS)

_EMPTY = tr("must not be empty.")
_TOO_LONG = tr("has {n} characters; the limit is {limit}.")
_BAD_CHARACTER = tr("holds a NUL or another character that cannot be stored. Type it again.")
_NOT_FINITE = tr("must be a finite number.")
_BAD_COUNT = tr("must be a whole number from 0 to 1000.")
_TOO_MANY = tr("has more than {limit} points.")
_DUPLICATE = tr("is given twice with the same series, model, variant, motor power, poles and ratio.")


def _finite(number: float) -> bool:
    """Say whether a number is finite. Unlike `math.isfinite`, this takes an integer too large for a float."""
    return abs(number) <= sys.float_info.max


def text_problems(field: str, text: str, limit: int = LONGEST_TEXT) -> Iterator[Problem]:
    if len(text) > limit:
        yield Problem(_TOO_LONG.format(n=len(text), limit=limit), field)
    # U+001F separates the parts of a stored key.
    elif not table_rows.storable(text) or (field in _NAMES and "\x1f" in text):
        yield Problem(_BAD_CHARACTER, field)


def rating_problems(rating: Rating) -> list[Problem]:
    """Say why this rating cannot be stored, field by field. An importer adds the sheet and row."""
    problems = [Problem(_EMPTY, name) for name in _REQUIRED if not getattr(rating, name).strip()]
    texts = _texts(rating)
    joined = "".join(texts)
    # Most rows are short and plain, and an import has many.
    if len(joined) > 100 or not joined.isprintable():
        for (name, limit), text in zip(TEXT_LIMITS.items(), texts, strict=True):
            problems += text_problems(name, text, limit)
    problems += _number_problems(rating)
    for correction in rating.corrections:
        if correction.field not in RATING_FIELDS:
            problems.append(Problem(NOT_AS_EXPORTED, "corrections"))
        parts = (
            correction.field,
            correction.printed,
            correction.used,
            *correction.reason,
            correction.accepts,
        )
        problems += text_problems("corrections", "".join(parts))
    return problems


def _number_problems(rating: Rating) -> list[Problem]:
    problems = []
    numbers = _numbers(rating)
    if not all(map(_finite, filter(None, numbers))):
        named = zip(_NUMBERS, numbers, strict=True)
        problems += [Problem(_NOT_FINITE, name) for name, number in named if number and not _finite(number)]
    for name in COUNTS:
        count = getattr(rating, name)
        if count and not (0 <= count <= 1000 and count % 1 == 0):
            problems.append(Problem(_BAD_COUNT, name))
    for name, points in (("points", rating.points), ("slower_inputs", rating.slower_inputs)):
        if len(points) > MOST_POINTS:
            problems.append(Problem(_TOO_MANY.format(limit=MOST_POINTS), name))
        elif points and not all(_finite(number or 0) for point in points for number in point):
            problems.append(Problem(_NOT_FINITE, name))
    return problems


def series_problems(series: Series) -> list[Problem]:
    problems: list[Problem] = []
    for name, text in (("series", series.id), ("family", series.family)):
        if text.strip():
            problems += text_problems(name, text, TEXT_LIMITS[name])
        else:
            problems.append(Problem(_EMPTY, name))
    for name, declared in SERIES_FIELDS.items():
        value = getattr(series, name)
        # Wording is a pair of texts, which are checked as one.
        text = declared.text(value) if isinstance(declared, Packed) else "".join(value or "")
        problems += text_problems(name, text)
    if not all(map(_finite, series.overhung_factors.values())):
        problems.append(Problem(_NOT_FINITE, "overhung_factors"))
    return problems


def require_storable(ratings: Sequence[Rating], series: Iterable[Series] = ()) -> None:
    if problems := list(islice(_all_problems(ratings, series), _MOST_PROBLEMS)):
        raise InputError(problems)


def _all_problems(ratings: Sequence[Rating], series: Iterable[Series]) -> Iterator[Problem]:
    for record in series:
        yield from _about(record.id, series_problems(record))
    seen = set()
    for rating in ratings:
        problems = rating_problems(rating)
        key = rating.key
        if key in seen:
            problems.append(Problem(_DUPLICATE, "model"))
        seen.add(key)
        if problems:
            yield from _about(table_rows.label(rating), problems)


def _about(name: str, problems: Iterable[Problem]) -> Iterator[Problem]:
    template = tr("in {name}, {message}")
    for problem in problems:
        yield Problem(template.format(name=quoted(name), message=problem.message), problem.field)
