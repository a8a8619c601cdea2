"""Gathers all that a file says about one column's numbers, for each of its sections."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from drivesel.tabular.headers import Headers
from drivesel.tabular.layout.blocks import Block
from drivesel.tabular.model import Heading, Table
from drivesel.tabular.phrases.statements import Statement
from drivesel.tabular.phrases.terms import Terms
from drivesel.tabular.values.remarks import RemarkRow, Remarks

# These hold for another table on the sheet only if they say "all".
_OF_ONE_TABLE = ("unit", "scale", "per", "min_quantity")


@dataclass(frozen=True)
class ColumnContext:
    """A column and the words around it. `beside` are titles beside the table; `comments` are the header's."""

    heading: Heading
    table: Table
    block: Block
    remarks: Remarks
    headers: Headers
    beside: Sequence[RemarkRow]
    comments: Sequence[RemarkRow]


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
    def said(self, remarks: Iterable[RemarkRow]) -> list[Statement]:
        """What the remarks say about this column."""

    @abstractmethod
    def side_by_side(self, statements: Sequence[Statement]) -> Terms:
        """Joins statements of which none is nearer than another."""

    @abstractmethod
    def nearer(self, far: Terms, near: Terms) -> Terms:
        """Lays the nearer terms over the further ones."""

    @abstractmethod
    def _under_the_header(self, terms: Terms) -> Terms:
        """Lays what the header says over `terms`."""

    @abstractmethod
    def _bears(self, statement: Statement) -> bool:
        """Whether a number is different for this statement."""

    @abstractmethod
    def _holds_after_all(self, statement: Statement, section: int | None) -> bool:
        """Decides on a statement that may not be meant for this section, or for the whole table."""

    def of_section(self, index: int) -> Terms:
        """All that holds in a section, but for what its rows say of themselves."""
        general, doubtful = self._general
        local = dict(self._of_block(index))
        # A unit right above a row speaks of it as surely as the header does.
        if "unit" in local:
            local["unit"] = local["unit"]._replace(is_emphatic=True)
        terms = {**general, **local}
        for topic, (first, statement) in self._first_local.items():
            is_later = index > first
            if topic not in local and (is_later or not statement.has_subject) and self._bears(statement):
                # After a block that departs from the title, the next may follow either.
                doubtful = [*doubtful, statement]
                if is_later and first:
                    terms.pop(topic, None)
        terms = dict(self._under_the_header(terms))
        terms |= self._placed([statement for statement in self._asides if statement.topic not in terms])
        for statement in doubtful:
            if statement.topic not in terms and self._holds_after_all(statement, index):
                terms[statement.topic] = statement
        # Where an earlier block's heading does not hold, the title holds again.
        return {**general, **terms}

    def _placed(self, statements: Sequence[Statement]) -> Terms:
        """Joins statements that are meant for a whole table or page."""
        held = []
        for statement in statements:
            names_some_goods = statement.topic in ("per", "measure") and statement.has_subject
            is_unplaced = (statement.is_limited or names_some_goods) and self._bears(statement)
            if not is_unplaced or self._holds_after_all(statement, None):
                held.append(statement)
        return self.side_by_side(held)

    @cached_property
    def _asides(self) -> list[Statement]:
        return [statement._replace(gives_way=True) for statement in self.said(self._remarks.asides)]

    @cached_property
    def _local(self) -> list[tuple[list[Statement], list[Statement]]]:
        """What each section's headings say, and what its footnotes say."""
        return [
            (self.said(section.headings), self.said(section.footnotes)) for section in self._remarks.sections
        ]

    @cached_property
    def _first_local(self) -> dict[str, tuple[int, Statement]]:
        """For each topic, the first section that has a statement on it, and that statement."""
        first: dict[str, tuple[int, Statement]] = {}
        for index, (headings, footnotes) in enumerate(self._local):
            for statement in headings:
                first.setdefault(statement.topic, (index, statement))
            # A footnote in the middle may also be meant for the pages before its own.
            for statement in footnotes:
                first.setdefault(statement.topic, (0, statement))
        return first

    @cached_property
    def _general(self) -> tuple[Terms, list[Statement]]:
        """What holds for the whole table, and what another table says that might."""
        remarks = self._remarks
        general = self.said(self._context.beside)
        # Another sheet's currency is no reason to doubt the one that the importer names.
        doubtful = [statement for statement in self._elsewhere() if statement.topic != "currency"]
        for group, home in ((remarks.titles, remarks.blocks[0]), (remarks.closing, remarks.blocks[-1])):
            for statement in self.said(group):
                if (
                    home is self._context.block
                    or statement.is_emphatic
                    or statement.topic not in _OF_ONE_TABLE
                ):
                    general.append(statement)
                else:
                    doubtful.append(statement)
        return self._placed(general), [statement for statement in doubtful if self._bears(statement)]

    def _elsewhere(self) -> list[Statement]:
        return self.said(self._remarks.elsewhere)

    def _of_block(self, index: int) -> Terms:
        """A block's heading holds across a page's footnotes, and speaks of its own rows only."""
        sections = self._remarks.sections
        footnotes = self._placed(self._local[index][1])
        while index and not (sections[index].headings or sections[index].after_a_lone_word):
            index -= 1
        return self._under_a_heading(footnotes, self.side_by_side(self._local[index][0]))

    def _under_a_heading(self, footnotes: Terms, heading: Terms) -> Terms:
        return self.nearer(footnotes, heading)
