"""Shows a few rows of an import as they were understood, so that a person can see a misreading."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import ClassVar, TypeVar

from drivesel.core.fields import NO, YES
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, figure, tr
from drivesel.core.units import bare_unit
from drivesel.tabular.model import Column

_LONGEST_CELL = 40
_Row = TypeVar("_Row")


@dataclass(frozen=True)
class Sample:
    """A sample is a small table of rows as they were understood. Each begins with its number in the file."""

    title: ClassVar[Text] = tr("Some rows as they were understood. Check them against the file:")

    header: list[Text] = field(default_factory=list)
    rows: list[list[Text]] = field(default_factory=list)

    def to_json(self, lang: str = "en") -> JsonObject:
        return {
            "header": [text.get(lang) for text in self.header],
            "rows": [[text.get(lang) for text in row] for row in self.rows],
        }


def ends_and_middle(rows: Sequence[_Row]) -> list[_Row]:
    """Return the first, middle and last of some rows, none of them twice."""
    return [rows[index] for index in sorted({0, len(rows) // 2, len(rows) - 1})]


def sample(
    columns: Iterable[Column], rows: Sequence[tuple[int | str, Mapping[str, object]]], whole: bool = False
) -> Sample:
    """Return the first, middle and last of `rows`, or the `whole` of them, under the columns they fill.

    Each of `rows` is a row's number and its values by key.

    >>> sample([Column("torque", "quantity", dimension="torque")], [(2, {"torque": 101.686})]).to_json()
    {'header': ['Row', 'torque (N·m)'], 'rows': [['2', '101.686']]}
    """
    if not rows:
        return Sample()
    chosen = rows if whole else ends_and_middle(rows)
    filled = [
        column
        for column in columns
        if any(values.get(column.key) not in (None, "", ()) for _, values in chosen)
    ]
    lines = []
    for number, values in chosen:
        cells = [_cell(values.get(column.key)) for column in filled]
        lines.append([Text.of(str(number)), *cells])
    return Sample(header=[tr("Row"), *map(_title, filled)], rows=lines)


def _title(column: Column) -> Text:
    label = column.label or Text.of(column.key)
    unit = bare_unit(column.dimension) if column.dimension else ""
    return Text.join((label, f"({unit})"), en=" ", zh=" ") if unit else label


def _cell(value: object) -> Text:
    if isinstance(value, Text):
        return value
    if isinstance(value, bool):
        return YES if value else NO
    if isinstance(value, tuple):
        return Text.join(map(_cell, value), " ~ ", " ~ ")
    if isinstance(value, float):
        return Text.of(figure(value, 6))
    if value in (None, ""):
        return Text.of("–")
    words = f"{value:,f}" if isinstance(value, Decimal) else str(value)
    return Text.of(words if len(words) <= _LONGEST_CELL else words[: _LONGEST_CELL - 1] + "…")
