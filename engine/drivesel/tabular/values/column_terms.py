"""Gathers all that a file says about one column's numbers, for each of its sections.

From the furthest to the nearest, a statement may stand in an aside such as the sheet's name, in a title or
closing remark, in a section's footnote or block heading, or in the column's header. `ColumnTerms.of_section`
lays these over each other.

Some statements are *of doubtful reach*: the title of another table, say, or the heading of another block.
Where one would change a number and nothing nearer speaks of its topic, it raises a doubt.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from drivesel.tabular.headers import Headers
from drivesel.tabular.layout.blocks import Block
from drivesel.tabular.model import Heading, Table
from drivesel.tabular.phrases.statements import Statement
from drivesel.tabular.phrases.terms import Terms
from drivesel.tabular.values.remarks import RemarkRow, Remarks

# A title on one of these topics surely holds for another table on the sheet only if it `is_emphatic`.
_OF_ONE_TABLE = ("unit", "scale", "per", "min_quantity")


@dataclass(frozen=True)
class ColumnContext:
    """Holds one column of a table, and all the words around it."""

    heading: Heading
    table: Table
    block: Block
    remarks: Remarks
    headers: Headers
    # The titles that stand beside the table.
    beside: Sequence[RemarkRow]
    # The comments on the column's header.
    comments: Sequence[RemarkRow]


class _SectionStatements(NamedTuple):
    """Holds what the headings above a section state, and what the footnotes below it state."""

    headings: list[Statement]
    footnotes: list[Statement]


class ColumnTerms(ABC):
    """Lays statements over each other: asides, titles, block headings and then the header.

    A subclass says how words are read, and what happens where statements disagree or cannot be placed.
    """

    def __init__(self, context: ColumnContext) -> None:
        assert context.heading.column
        self._context = context
        self._heading = context.heading
        self._column = context.heading.column
        self._remarks = context.remarks

    @abstractmethod
    def statements_in(self, remarks: Iterable[RemarkRow]) -> list[Statement]:
        """Return what the remarks say about this column."""

    @abstractmethod
    def side_by_side(self, statements: Sequence[Statement]) -> Terms:
        """Join statements of which none is nearer than another."""

    @abstractmethod
    def nearer(self, far: Terms, near: Terms) -> Terms:
        """Lay the nearer terms over the further ones."""

    @abstractmethod
    def _under_the_header(self, terms: Terms) -> Terms:
        """Lay what the header says over `terms`."""

    @abstractmethod
    def _bears(self, statement: Statement) -> bool:
        """Return whether a number would be read differently without this statement."""

    @abstractmethod
    def _holds_after_all(self, statement: Statement, section: int | None) -> bool:
        """Decide whether a statement of doubtful reach holds for a section or, given None, for the table.

        Only the user can say, so a subclass follows an answer, or raises Doubt to get one.
        """

    def of_section(self, index: int) -> Terms:
        """Return all that holds in a section, but for what its rows say of themselves."""
        general, doubtful = self._general
        local = dict(self._of_block(index))
        # A unit right above a row speaks of it as surely as the header does.
        if "unit" in local:
            local["unit"] = local["unit"]._replace(is_emphatic=True)
        terms = {**general, **local}
        # What another section says may reach this one, if this is silent on the topic. It may run on to later
        # sections, and even back to earlier ones unless it names its own subject, such as `Accessories`.
        for topic, (first_section, statement) in self._first_in_a_section.items():
            is_later = index > first_section
            if topic not in local and (is_later or not statement.has_subject) and self._bears(statement):
                # After a block that departs from the title, the next may follow either.
                doubtful = [*doubtful, statement]
                if is_later and first_section > 0:
                    terms.pop(topic, None)
        terms = dict(self._under_the_header(terms))
        # A sheet's name, its margins and cover sheets count only where the table itself is silent.
        terms |= self._joined_for_all(
            [statement for statement in self._asides if statement.topic not in terms]
        )
        for statement in doubtful:
            if statement.topic not in terms and self._holds_after_all(statement, index):
                terms[statement.topic] = statement
        # Where an earlier block's heading does not hold, the title holds again.
        return {**general, **terms}

    def _joined_for_all(self, statements: Sequence[Statement]) -> Terms:
        """Join statements that stand over a whole table or page.

        One that may be for only some rows, such as `Accessories per 100`, is kept if it `_holds_after_all`.
        """
        holding = []
        for statement in statements:
            names_some_goods = statement.topic in ("per", "measure") and statement.has_subject
            may_be_for_some = (statement.is_limited or names_some_goods) and self._bears(statement)
            if not may_be_for_some or self._holds_after_all(statement, None):
                holding.append(statement)
        return self.side_by_side(holding)

    @cached_property
    def _asides(self) -> list[Statement]:
        """Return what the sheet's name, its margins and any cover sheets state."""
        return [statement._replace(gives_way=True) for statement in self.statements_in(self._remarks.asides)]

    @cached_property
    def _by_section(self) -> list[_SectionStatements]:
        return [
            _SectionStatements(self.statements_in(section.headings), self.statements_in(section.footnotes))
            for section in self._remarks.sections
        ]

    @cached_property
    def _first_in_a_section(self) -> dict[str, tuple[int, Statement]]:
        """Return, for each topic, the first section that has a statement on it, and that statement."""
        first: dict[str, tuple[int, Statement]] = {}
        for index, (headings, footnotes) in enumerate(self._by_section):
            for statement in headings:
                first.setdefault(statement.topic, (index, statement))
            # A footnote in the middle may also be meant for the pages before its own.
            for statement in footnotes:
                first.setdefault(statement.topic, (0, statement))
        return first

    @cached_property
    def _general(self) -> tuple[Terms, list[Statement]]:
        """Return the terms of the whole table, and the statements of other tables that may hold for it."""
        remarks = self._remarks
        general = self.statements_in(self._context.beside)
        # Another sheet's currency is no reason to doubt the one that the importer names.
        doubtful = [statement for statement in self._elsewhere() if statement.topic != "currency"]
        # The titles are the first table's own, and the closing remarks the last table's.
        for rows, owner in ((remarks.titles, remarks.blocks[0]), (remarks.closing, remarks.blocks[-1])):
            is_ours = owner is self._context.block
            for statement in self.statements_in(rows):
                if is_ours or statement.is_emphatic or statement.topic not in _OF_ONE_TABLE:
                    general.append(statement)
                else:
                    doubtful.append(statement)
        return self._joined_for_all(general), [statement for statement in doubtful if self._bears(statement)]

    def _elsewhere(self) -> list[Statement]:
        """Return what the titles and closing remarks of the other sheets state."""
        return self.statements_in(self._remarks.elsewhere)

    def _of_block(self, index: int) -> Terms:
        """Return the terms of a section's footnotes and of the nearest block heading above it.

        A block's heading holds across a page's footnotes, and speaks of its own rows only.
        """
        sections = self._remarks.sections
        footnotes = self._joined_for_all(self._by_section[index].footnotes)
        while index > 0 and not (sections[index].headings or sections[index].after_a_lone_word):
            index -= 1
        return self._under_a_heading(footnotes, self.side_by_side(self._by_section[index].headings))

    def _under_a_heading(self, footnotes: Terms, heading: Terms) -> Terms:
        """Lay what a block's heading says over what its footnotes say."""
        return self.nearer(footnotes, heading)
