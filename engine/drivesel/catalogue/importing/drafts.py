"""Defines the draft, a file's row on its way to becoming a rating, and the log of what befalls drafts."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from operator import attrgetter
from pathlib import PureWindowsPath
from typing import NamedTuple

from drivesel.catalogue.records import Rating
from drivesel.core.errors import Problem, sheet_place
from drivesel.core.fields import FieldValue
from drivesel.core.text import Text, tr
from drivesel.knowledge import families
from drivesel.tabular import Row, Table

# A unit's values by the keys of the catalogue's columns, or of a `Rating`'s attributes.
UnitValues = dict[str, FieldValue]

# The values that tell one unit from another, in the order of `Rating.key`.
KEY_FIELDS = ("series", "model", "variant", "motor_kw", "poles", "ratio")
# A note names this many of the further rows that it concerns.
_MOST_ROWS_LISTED = 8
# The other columns that a value may have come from, by its key or the key's first word.
_READ_FROM = {
    "speed": ("speed",),
    "torque": ("torque", "gear_torque", "greatest_torque"),
    "power": ("output_power",),
    "input_power": ("motor_kw",),
}


@dataclass(slots=True)
class Draft:
    """Holds a file's row while the steps of an import change its `values` into those of a `Rating`.

    `values` has a key only for what the row speaks of; None there means that the value is unknown. Until
    `ends` has run, its `speed`, `torque` and `output_power` are each a tuple of one figure or two.
    """

    table: Table
    row: Row
    values: UnitValues
    # The catalogue's unit that the row updates, if there is one.
    stored: Rating | None = None
    refused: bool = False
    # The stored units that the row could mean, where there are several.
    alike: Sequence[Rating] = ()
    # The keys that the table does not print and that follow from its other figures.
    implied: tuple[str, ...] = ()
    # The rows joined into this one, by their input speed.
    slower_rows: "Mapping[float | None, Draft]" = field(default_factory=dict)
    # Whether stored ratings at other input speeds were joined into it.
    keeps_stored: bool = False
    # The rows of per-frame tables that were merged into this one.
    frame_rows: "tuple[Draft, ...]" = ()

    @property
    def is_reducer(self) -> bool:
        """Return whether the row's family has a fixed ratio. A gearmotor is a reducer too."""
        return families()[self.values["family"]].kind == "reducer"

    @property
    def output_speed(self) -> float:
        """Return the top output speed that the row prints, or 0 if it prints none."""
        if speeds := self.values.get("speed"):
            return max(speeds)
        return self.values.get("speed_max") or 0

    def is_stated(self, key: str) -> bool:
        """Return whether a title or a block's heading gave this value, and no column of the file."""
        heading = self.table.heading(key)
        return heading is not None and heading.stated

    def is_shared(self, key: str) -> bool:
        """Return whether this column stands once beside several groups of columns."""
        heading = self.table.heading(key)
        return heading is not None and heading.shared

    def value(self, name: str) -> FieldValue:
        """Return what the rating will hold: the row's value, or the stored one if the row has no such key."""
        return self.values[name] if name in self.values else getattr(self.stored, name, None)

    def problem(self, message: Text, key: str | None = None) -> Problem:
        """Return a problem at this row, in the column that the value with this key was read from."""
        if key and not self.table.heading(key):
            columns = _READ_FROM.get(key) or _READ_FROM.get(key.partition("_")[0], ())
            key = next((column for column in columns if self.table.heading(column)), key)
        return self.table.problem(message, self.row, key)

    @property
    def citation(self) -> str:
        """Return the source of the row's figures, such as `maker.csv, row 7, row 8`."""
        rows = (self, *self.slower_rows.values(), *self.frame_rows)
        places = dict.fromkeys([_place(draft.table.sheet, draft.row.number) for draft in rows])
        citation = ", ".join((_file_name(self.table.file), *places))
        factor = self.table.factors.get(self.row.number)
        return f"{citation}, as printed × {factor:.4g}" if factor else citation


@lru_cache(maxsize=16)
def _file_name(path: str) -> str:
    """Return the last part of a path. A Windows path also splits at `/`, and some browsers upload one."""
    if "/" not in path and "\\" not in path:
        return path
    return PureWindowsPath(path).name or path


def _place(sheet: str | None, row: int) -> str:
    return f"{sheet_place(sheet).en}, row {row}" if sheet else f"row {row}"


class RatedDraft(NamedTuple):
    """Holds a finished rating, and the draft that says where in the file it came from."""

    draft: Draft
    rating: Rating


def unit_key(draft: Draft) -> tuple[FieldValue, ...]:
    """Return the draft's values for `KEY_FIELDS`, with None for any that it lacks."""
    return tuple(map(draft.values.get, KEY_FIELDS))


def series_and_sheet(draft: Draft) -> tuple[str, str | None]:
    """Return what the rows share that a maker is likely to have printed on the same terms."""
    return draft.values["series"], draft.table.sheet


def grouped(drafts: Iterable[Draft], key: Callable[[Draft], Hashable]) -> list[list[Draft]]:
    """Return the drafts in groups that have one key. Groups and their drafts keep the order given."""
    groups: dict[Hashable, list[Draft]] = {}
    for draft in drafts:
        groups.setdefault(key(draft), []).append(draft)
    return list(groups.values())


def by_table(drafts: Sequence[Draft]) -> list[list[Draft]]:
    """Return the drafts of each table. Most files have one, which is told without a call for each row."""
    if len(set(map(id, map(attrgetter("table"), drafts)))) == 1:
        return [list(drafts)]
    return grouped(drafts, lambda draft: id(draft.table))


@dataclass
class Log:
    """Collects the problems that stop an import, and the notes that say how its rows were taken."""

    problems: list[Problem] = field(default_factory=list)
    # The rows that were refused, or in which the audit found something impossible.
    faulty: list[Draft] = field(default_factory=list)
    _drafts_by_note: dict[tuple[Text, str | None], list[Draft]] = field(default_factory=dict)

    def refuse(self, draft: Draft, message: Text, key: str | None = None) -> None:
        """Mark a draft as refused, and record why. `key` names the column at fault."""
        draft.refused = True
        self.faulty.append(draft)
        self.problems.append(draft.problem(message, key))

    def note(self, draft: Draft, message: Text, key: str | None = None) -> None:
        self._drafts_by_note.setdefault((message, key), []).append(draft)

    def notes(self) -> list[Problem]:
        """Return each note once, at the first row that it concerns."""
        return [
            drafts[0].problem(_with_other_rows(message, drafts), key)
            for (message, key), drafts in self._drafts_by_note.items()
        ]


def _with_other_rows(message: Text, drafts: Sequence[Draft]) -> Text:
    """Add to a note the rows after the first that it concerns: `Likewise 2 more rows: 8, 9.`"""
    (first_sheet, _), *others = dict.fromkeys((draft.table.sheet, draft.row.number) for draft in drafts)
    if not others:
        return message
    on_first_sheet = sorted(row for sheet, row in others if sheet == first_sheet)
    rows = [str(row) for row in on_first_sheet[: _MOST_ROWS_LISTED + 1]]
    # A row of another sheet is named as `--skip` takes it.
    rows += [f"{sheet}!{row}" for sheet, row in others if sheet != first_sheet]
    if len(others) == 1:
        return tr("{message} Likewise row {row}.").format(message=message, row=rows[0])
    if len(rows) > _MOST_ROWS_LISTED:
        rows[_MOST_ROWS_LISTED:] = ["…"]
    return tr("{message} Likewise {n} more rows: {rows}.").format(
        message=message, n=len(others), rows=Text.join(rows)
    )
