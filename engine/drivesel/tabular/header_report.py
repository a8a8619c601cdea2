"""Reports how a file's headers were understood, for a person to check, correct and save."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from drivesel.tabular.model import IGNORE, QUOTED_LENGTH, Heading, Table
from drivesel.tabular.values.cells import cell_text

_EXAMPLES = 3


@dataclass(frozen=True)
class UnknownHeader:
    """Holds a header that was not understood, with its `column`'s letter and its first cells."""

    header: str
    column: str
    sheet: str | None
    suggestions: tuple[str, ...]
    examples: tuple[str, ...]


@dataclass(frozen=True)
class HeaderReport:
    """Holds what became of all the headers of one file."""

    # Every header that was understood, in the form that `read_tables` takes.
    mapping: dict[str, str] = field(default_factory=dict)
    unknown: list[UnknownHeader] = field(default_factory=list)
    # As `Table.doubts`.
    doubts: list[str] = field(default_factory=list)
    # The keys of the required columns that some table does not have.
    lacking: list[str] = field(default_factory=list)


def header_report(tables: Sequence[Table]) -> HeaderReport:
    """Gather how a file's headers were read, and which are unknown, in doubt or lacking."""
    mapping = {}
    unknown: dict[tuple[str | None, str, int | None], UnknownHeader] = {}
    for table in tables:
        uses = Counter(heading.text for heading in table.headings)
        for heading in table.headings:
            if heading.stated or heading.qualifies:
                continue
            is_distinct = uses[heading.text] == 1
            if heading.column or heading.ignored:
                name = heading.text if heading.text and is_distinct else f"column {heading.letter}"
                mapping[name] = _target(heading)
            else:
                # Tables that stand side by side, or make a matrix, repeat their headers.
                place = (table.sheet, heading.text, None if is_distinct else heading.index)
                unknown.setdefault(place, _unknown(heading, table))
    doubts = dict.fromkeys(words for table in tables for words in table.doubts)
    lacking = dict.fromkeys(key for table in tables for key in table.lacking)
    return HeaderReport(mapping, list(unknown.values()), list(doubts), list(lacking))


def _target(heading: Heading) -> str:
    """Return what a mapping would say of a heading: its key with any unit, or IGNORE."""
    if heading.unit and heading.column and heading.column.dimension:
        return f"{heading.key} ({heading.unit})"
    return heading.key or IGNORE


def _unknown(heading: Heading, table: Table) -> UnknownHeader:
    examples = tuple(cell_text(row.cells[heading.index])[:QUOTED_LENGTH] for row in table.rows[:_EXAMPLES])
    return UnknownHeader(heading.text, heading.letter, table.sheet, heading.suggestions, examples)
