"""Keeps how a file was read, and tells whether that suits another file."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, zip_longest

from drivesel.core.text import Text
from drivesel.tabular.choices import Choices
from drivesel.tabular.headers import folded
from drivesel.tabular.laying_out import Tables
from drivesel.tabular.layout.marks import TableLayout
from drivesel.tabular.layout.placing import wordiest, words_of
from drivesel.tabular.model import FileCell, first_few
from drivesel.tabular.values.questions import Answers

# Engineering judgement: two headers with this share of their words in common head one kind of file.
_LEAST_LIKENESS = 0.75
_ROWS_SEARCHED = 100
_MOST_CHOICES_LISTED = 6
# The folded keys of a mapping that name a place and no header: "row 7" and "column D".
_ONE_ROW = re.compile(r"row\d+")
_ONE_COLUMN = re.compile(r"column[a-z]{1,2}")


@dataclass(frozen=True)
class KeptReading:
    """A kept reading is what a person said about one file, saved for the next file of its kind."""

    # The cells of the row by which the file's first header is known.
    words: tuple[str, ...]
    choices: Choices
    # These are only recalled, since the next file may be for another input speed or supply.
    constants: Mapping[str, str] = field(default_factory=dict)
    # The kinds of the earlier readings that this one takes the place of.
    replaces: tuple[str, ...] = ()

    @property
    def kind(self) -> str:
        """Return the key under which the reading is stored. Files with the same header share it."""
        return hashlib.sha256(json.dumps(self.words).encode()).hexdigest()[:16]

    def to_json(self) -> str:
        choices = self.choices.to_document()
        return json.dumps({"words": self.words, "choices": choices, "constants": dict(self.constants)})

    @classmethod
    def from_json(cls, text: str) -> "KeptReading":
        document = json.loads(text)
        choices = Choices.from_document(document["choices"])
        return cls(tuple(document["words"]), choices, document["constants"])


def most_alike(kept: Sequence[KeptReading], tables: Tables) -> KeptReading | None:
    """Return the reading whose headers are most like the file's own, if any is like enough."""
    if not kept:
        return None
    rows = [_header_words(cells) for view in tables.views for _, cells in view.sheet.rows[:_ROWS_SEARCHED]]
    for reading in kept:
        if reading.words in rows:
            return reading
    # A cell that a workbook merges over two rows stands in only one of them in a text file.
    rows += [_filled_from_above(upper, lower) for upper, lower in pairwise(rows)]
    likeness = [max((_likeness(reading.words, row) for row in rows), default=0) for reading in kept]
    if max(likeness) < _LEAST_LIKENESS:
        return None
    reading = kept[likeness.index(max(likeness))]
    # A column has come or gone, so the letters may no longer be those meant.
    mapping = _without(_ONE_COLUMN, reading.choices.mapping)
    return replace(reading, choices=replace(reading.choices, mapping=mapping))


def _header_words(cells: Sequence[FileCell]) -> tuple[str, ...]:
    return tuple(map(folded, words_of(cells)))


def _filled_from_above(upper: Sequence[str], lower: Sequence[str]) -> tuple[str, ...]:
    return tuple(word or above for word, above in zip_longest(lower, upper, fillvalue=""))


def _likeness(first: Sequence[str], second: Sequence[str]) -> float:
    """Return the share of two headers' words that both have."""
    both = set(first) & set(second) - {""}
    either = (set(first) | set(second)) - {""}
    return len(both) / max(len(either), 1)


def _without(pattern: re.Pattern[str], mapping: Mapping[str, str]) -> dict[str, str]:
    return {header: target for header, target in mapping.items() if not pattern.fullmatch(folded(header))}


def added_to(given: Choices, kept: KeptReading) -> Text | None:
    """List what the kept reading adds to the choices that were given. Return None if it adds nothing."""
    used = given.over(kept.choices)
    choices = [f"{header}={key}" for header, key in used.mapping.items() if header not in given.mapping]
    choices += [str(mark) for mark in used.layout.marks if mark not in given.layout.marks]
    choices += [f"{name}={key}" for name, key in used.answers.items() if name not in given.answers]
    return Text.join(first_few(choices, _MOST_CHOICES_LISTED), "; ", "；") if choices else None


def reading_of(tables: Tables, mapping: Mapping[str, str], answers: Answers) -> KeptReading | None:
    """Return what to keep of how a file was read, or None if it has no table.

    Only what a person said is kept, and nothing that names a row by its number.
    """
    view = next((view for view in tables.views if view.regions), None)
    if view is None:
        return None
    header_rows = view.regions[0].header_rows
    top_rows = view.sheet.rows[: header_rows[-1]]
    _, header = wordiest([(number, cells) for number, cells in top_rows if number in header_rows])
    used = {placed.mark for sheet_view in tables.views for placed in sheet_view.marks.placed}
    layout = TableLayout(tuple(mark for mark in tables.layout.marks if mark in used))
    choices = Choices(_without(_ONE_ROW, mapping), layout, answers)
    return KeptReading(_header_words(header), choices)
