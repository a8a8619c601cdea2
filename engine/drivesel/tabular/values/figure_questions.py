"""Asks what some words mean for a column's figures, and shows each reading on a real row."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from drivesel.core.text import Text, figure, tr
from drivesel.core.units import bare_unit
from drivesel.tabular.headers import folded
from drivesel.tabular.model import IGNORE, Heading, Table
from drivesel.tabular.phrases.statements import Statement
from drivesel.tabular.phrases.terms import Terms, cited
from drivesel.tabular.values.questions import PossibleReading, Question, ask, question_id

_ASKED = tr("{words} may bear on these figures. What does it mean for them?")
_NO_BEARING = tr("It does not bear on them.")
_IN_UNIT = tr("They are in {unit}.")
_TIMES = tr("They are to be multiplied by {factor}.")
_UNUSABLE = tr("They cannot be used, and are left out.")
_UNKNOWN = tr("unknown")


class _FigureReading(NamedTuple):
    """Holds one answer that may be given, and the terms that it adds."""

    key: str
    meaning: Text
    terms: Terms


def scaled(value: float | tuple[float, ...] | None, factor: float) -> float | tuple[float, ...] | None:
    """Multiply a figure, or both ends of a range, by a factor. A factor of 0 leaves the figure out."""
    if value is None or not factor:
        return None
    if isinstance(value, tuple):
        return tuple(float(f"{end * factor:.6g}") for end in value)
    return float(f"{value * factor:.6g}")


def _readings(doubted: Statement, heading: Heading) -> Iterator[_FigureReading]:
    """Yield the answers to offer. What the words say comes first, and that they say nothing last."""
    assert heading.column
    can_be_scaled = heading.column.kind != "raw"
    possible = [statement for reading in doubted.readings for statement in reading]
    if doubted.topic in ("unit", "mention") and doubted.value is not None:
        possible.append(doubted._replace(topic="unit"))
    for statement in possible:
        if statement.topic == "unit":
            unit = statement.value or bare_unit(heading.column.dimension or "number")
            yield _FigureReading(
                folded(unit).replace("/", "-"), _IN_UNIT.format(unit=unit), {"unit": statement}
            )
        elif can_be_scaled:
            # Any other reading is a factor. One that would round to zero keeps its digits.
            factor = f"{round(statement.value, 3) or statement.value:g}"
            yield _FigureReading(f"x{factor}", _TIMES.format(factor=factor), {"factor": statement})
    if doubted.topic == "unclear" and can_be_scaled:
        yield _FigureReading("unusable", _UNUSABLE, {"factor": Statement("factor", 0, doubted.words)})
    yield _FigureReading(IGNORE, _NO_BEARING, {})


def _example(heading: Heading, value: object) -> Text:
    """Return a value with its label and unit, as in `Torque: 113 N·m`."""
    assert heading.column
    label = heading.column.label or Text.of(heading.column.key)
    if value is None:
        return Text.join([label, _UNKNOWN], ": ", "：")
    ends = value if isinstance(value, tuple) else (value,)
    numbers = " ~ ".join(figure(end, 5) if isinstance(end, float) else str(end) for end in ends)
    unit = bare_unit(heading.column.dimension or "number")
    return Text.join([label, f"{numbers} {unit}".strip()], ": ", "：")


def ask_about_figures(
    table: Table, heading: Heading, doubted: Statement, row: int, value_under: Callable[[Terms], object]
) -> Terms | None:
    """Ask what some words mean. Return the terms that the answer adds, or None while there is none.

    `value_under` reads the column's cell in `row` with some terms added.
    """
    assert heading.column
    readings = list(_readings(doubted, heading))
    # One answer about a limit serves torques and powers alike, but each has units of its own.
    kind = "figures" if doubted.topic == "unclear" else f"unit of {heading.column.dimension}"
    question = Question(
        _ASKED.format(words=cited(doubted)),
        heading.place,
        row=table.header_row,
        id=question_id(kind, doubted.words),
        words=doubted.words,
        readings=tuple(
            PossibleReading(reading.key, reading.meaning, _example(heading, value_under(reading.terms)))
            for reading in readings
        ),
        example_row=row,
    )
    answer = ask(table, question)
    return next((reading.terms for reading in readings if reading.key == answer), None)
