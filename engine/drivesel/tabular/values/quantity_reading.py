"""Reads a column of quantities, and asks the user where the file leaves their unit or size in doubt.

Rows are taken a group at a time. Working out a group's terms raises `Doubt` at the first words that are
unclear or disagree, such as `Torque x 1000`. Then one of three things happens:

- The user has answered the question about those words. The answer's terms take their place, and the group's
  terms are worked out again, which may raise the next doubt.
- The question is still open. It joins the table's problems, and the group's cells are not read.
- The doubt cannot be put as a question. It is refused, and the group's cells are not read.

An answer adds a `unit`, a `factor` that the figures are multiplied by, or nothing.
"""

from collections.abc import Iterator, Sequence
from math import prod
from typing import NamedTuple

from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.tabular.model import ColumnValue, FileCell, Heading
from drivesel.tabular.phrases.statements import Statement
from drivesel.tabular.phrases.terms import Doubt, Terms
from drivesel.tabular.values.column_reading import ColumnReader, RowsOnTerms
from drivesel.tabular.values.figure_questions import ask_about_figures, scaled
from drivesel.tabular.values.side_columns import SideColumns
from drivesel.tabular.values.surroundings import RowGroup, Surroundings, is_bare
from drivesel.tabular.values.unit_terms import UnitTerms, require_a_unit

_UNSAID = tr("has no unit or scale beside it in {side}, though other rows have. Fill it in.")


class _Answered(NamedTuple):
    """Holds the doubted `words` that are answered so far for some rows, and the `terms` that replace them."""

    words: frozenset[str]
    terms: Terms

    def adding(self, words: str, answer: Terms) -> "_Answered":
        """Return these answers and one more. A later unit replaces an earlier one, and factors combine."""
        terms = {**self.terms, **answer}
        if "factor" in self.terms and "factor" in answer:
            terms["factor"] = _combined_factor(self.terms["factor"], answer["factor"])
        return _Answered(self.words | {words}, terms)


def _combined_factor(earlier: Statement, later: Statement) -> Statement:
    """Return the one factor that two answers give together.

    "Reduce by 30%" and "use only half" are taken as two sentences on one limit, so the smaller share holds.
    So does the smaller of two scales below 1. Other factors multiply, as a scale and a share always do.
    """
    factors = (earlier.value, later.value)
    is_said_twice = earlier.is_a_share == later.is_a_share and max(factors) < 1
    return later._replace(
        value=min(factors) if is_said_twice else prod(factors),
        is_a_share=earlier.is_a_share and later.is_a_share,
    )


class QuantityReader(ColumnReader):
    """Reads a column of quantities, each in the unit that the file gives for its row."""

    def __init__(
        self, heading: Heading, surroundings: Surroundings, unit_terms: UnitTerms, sides: SideColumns
    ) -> None:
        super().__init__(heading, surroundings)
        self._unit_terms = unit_terms
        self._sides = sides

    def _rows_by_terms(self) -> Iterator[RowsOnTerms]:
        read_remarks = self._unit_terms.statements_in
        sides = self._sides.of(self._heading, read_remarks)
        for group in self._surroundings.row_groups(self._heading, sides, read_remarks):
            terms = self._settle_doubts(group)
            if terms is not None:
                yield terms, group.places

    def _settle_doubts(self, group: RowGroup) -> Terms | None:
        """Return a group's terms, with each doubt answered in turn. Return None at one that is not."""
        answered = _Answered(frozenset(), {})
        while True:
            try:
                return self._terms_of(group, answered)
            except Doubt as doubt:
                are_rows_at_fault = self._are_rows_at_fault(group, answered)
                doubted = self._statement_to_ask_about(doubt, answered, are_rows_at_fault)
                if doubted is None:
                    self._refuse(doubt, group, are_rows_at_fault)
                    return None
                answer = self._ask(doubted, group, answered)
                if answer is None:
                    return None
                answered = answered.adding(doubted.words, answer)

    def _terms_of(self, group: RowGroup, answered: _Answered) -> Terms:
        """Return a group's terms, or raise Doubt.

        What the rows say of themselves is laid over their section's terms, and the answers over both.
        """
        unit_terms = self._unit_terms.without(answered.words)
        in_row = [
            statement
            for statement in group.in_row
            if statement.topic != "unsaid" and statement.words not in answered.words
        ]
        of_section = unit_terms.of_section(group.section)
        of_rows = unit_terms.side_by_side(in_row)
        terms = {**unit_terms.nearer(of_section, of_rows), **answered.terms}
        self._check_bare_numbers(terms, group)
        return terms

    def _check_bare_numbers(self, terms: Terms, group: RowGroup) -> None:
        """Raise Doubt if a group has numbers with no unit, in a file that gives reason to expect one.

        The reason is a gap, where a column of units is filled for other rows and empty for these, or a
        mention of a unit that does not say which numbers are in it.
        """
        # The value of an `unsaid` statement is the topic that its row lacks.
        gaps = [
            statement
            for statement in group.in_row
            if statement.topic == "unsaid" and statement.value not in terms
        ]
        is_a_unit_expected = bool(gaps) or "mention" in terms
        if is_a_unit_expected and any(is_bare(self._cells[place]) for place in group.places):
            if gaps:
                raise Doubt.about(_UNSAID.format(side=gaps[0].words))
            require_a_unit(terms)

    def _are_rows_at_fault(self, group: RowGroup, answered: _Answered) -> bool:
        """Return whether to blame a doubt on a group's own rows, and not on the whole column.

        They are to blame if they say something of themselves, and their section alone raises no doubt.
        """
        if not group.in_row:
            return False
        try:
            self._unit_terms.without(answered.words).of_section(group.section)
        except Doubt:
            return False
        return True

    def _statement_to_ask_about(
        self, doubt: Doubt, answered: _Answered, are_rows_at_fault: bool
    ) -> Statement | None:
        """Return the statement whose words a question would quote, or None if the doubt must be refused."""
        if not self._column.asks:  # the caller takes no answers
            return None
        if not doubt.statements:  # nothing may be overruled, as where a header and a cell disagree
            return None
        doubted = doubt.statements[-1]  # of two that disagree, the nearer
        if doubted.words in answered.words:  # the answer did not help, and asking again would never end
            return None
        # A row's own note or comment has no `row`, and is refused. A marked footnote has one.
        if are_rows_at_fault and not doubted.row:
            return None
        return doubted

    def _refuse(self, doubt: Doubt, group: RowGroup, are_rows_at_fault: bool) -> None:
        """Report a doubt at each filled cell of a group if its rows are at fault, and else at the header."""
        if not are_rows_at_fault:
            self._surroundings.refuse(self._heading, doubt)
            return
        for place in group.places:
            if self._cells[place] != "":
                self._surroundings.refuse(self._heading, doubt, place)

    def _ask(self, doubted: Statement, group: RowGroup, answered: _Answered) -> Terms | None:
        """Ask what some words mean, and show each possible answer on the group's first filled cell.

        Return the terms that the user's answer adds, which are empty for "ignore". Return None while the
        question is open, and also for a group with no filled cell, about which nothing is asked.
        """
        example_place = next((place for place in group.places if self._cells[place] != ""), None)
        if example_place is None:
            return None

        def example_value(possible_answer: Terms) -> ColumnValue:
            supposed = answered.adding(doubted.words, possible_answer)
            return self._trial_value(self._cells[example_place], group, supposed)

        row = self._surroundings.row_numbers[example_place]
        answer = ask_about_figures(self._surroundings.table, self._heading, doubted, row, example_value)
        if answer is None:
            self._surroundings.list_doubt(doubted.words)
        return answer

    def _trial_value(self, cell: FileCell, group: RowGroup, supposed: _Answered) -> ColumnValue:
        """Return what a cell would be read as with some answers, or None if it would be refused.

        Nothing is noted or reported.
        """
        try:
            terms = self._terms_of(group, supposed)
        except Doubt:  # another doubt is still open, so the header's unit stands in
            terms = {"unit": Statement("unit", self._heading.unit, ""), **supposed.terms}
        try:
            value = self._cell_reader(terms, ()).read(cell)
        except InputError:
            return None
        return scaled(value, terms["factor"].value) if "factor" in terms else value

    def _read_on_terms(
        self, cells: Sequence[FileCell], places: Sequence[int], terms: Terms
    ) -> list[ColumnValue]:
        """Read some cells, and multiply them by the factor that was answered, if any."""
        values = super()._read_on_terms(cells, places, terms)
        if "factor" not in terms:
            return values
        factor = terms["factor"].value
        if factor:  # 0 is the answer that the figures cannot be used, and `scaled` then gives None
            for place in places:
                self._surroundings.table.factors[self._surroundings.row_numbers[place]] = factor
        return [scaled(value, factor) for value in values]

    def _goes_without_saying(self, statement: Statement) -> bool:
        # The answered question already says what factor was applied.
        return statement.topic == "factor" or super()._goes_without_saying(statement)
