"""Works out the unit that a file gives to one column of quantities, for each of its rows."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from drivesel.core.errors import quoted
from drivesel.core.text import tr
from drivesel.tabular.headers import folded
from drivesel.tabular.phrases.statements import Statement
from drivesel.tabular.phrases.terms import Doubt, Terms, agreed, cited, disagreement, overlay
from drivesel.tabular.phrases.units import same_size
from drivesel.tabular.values.column_terms import ColumnContext, ColumnTerms
from drivesel.tabular.values.remarks import RemarkRow
from drivesel.tabular.values.units_stated import stated_units

_HOW_FAR = tr(
    "it is not clear which rows {words} holds for. Say it in each table's header or in a column of its own "
    "instead."
)


class UnitTerms(ColumnTerms):
    """Gathers the terms of a column of quantities. Raises Doubt where they disagree or cannot be placed.

    It passes over the `settled` words, about which a person has answered a question.
    """

    def __init__(self, context: ColumnContext, settled: frozenset[str] = frozenset()) -> None:
        super().__init__(context)
        self._settled = settled
        self._variants: dict[frozenset[str], UnitTerms] = {settled: self}
        self._statements_by_text: dict[str, list[Statement]] = {}

    def without(self, words: frozenset[str]) -> "UnitTerms":
        """Return a `UnitTerms` for the same column that passes over these words, and no others."""
        if words not in self._variants:
            self._variants[words] = UnitTerms(self._context, words)
        return self._variants[words]

    def statements_in(self, remarks: Iterable[RemarkRow]) -> list[Statement]:
        headers = self._context.headers
        statements = []
        for row, text in remarks:
            if text not in self._statements_by_text:
                stated = stated_units(text, self._heading, self._context.table.headings, headers)
                self._statements_by_text[text] = [
                    statement
                    for statement in stated
                    if not (headers.ignores(statement.words) or statement.words in self._settled)
                ]
            statements += [statement._replace(row=row) for statement in self._statements_by_text[text]]
        return statements

    def side_by_side(self, statements: Sequence[Statement]) -> Terms:
        """Join statements of which none is nearer than another. Two spellings of one unit agree."""
        units = [statement for statement in statements if statement.topic == "unit"]
        return agreed(
            units[0] if statement.topic == "unit" and self._same_size(statement, units[0]) else statement
            for statement in statements
        )

    def nearer(self, far: Terms, near: Terms) -> Terms:
        """Lay the nearer terms over the further. Two units disagree only if the header names a unit."""
        if self._heading.unit and self._units_differ(far, near):
            raise disagreement(far["unit"], near["unit"])
        return {**far, **near}

    def _under_a_heading(self, footnotes: Terms, heading: Terms) -> Terms:
        return overlay(footnotes, heading)

    def _under_the_header(self, terms: Terms) -> Terms:
        """Lay the header's unit over `terms`.

        A unit in the header outranks a title that does not name the column, but a mapping's does not.
        """
        # A unit that is not written in the header came from the user's mapping.
        is_mapped = folded(self._heading.unit) not in folded(self._heading.text)
        if self._units_differ(terms, self._of_the_header) and (terms["unit"].is_emphatic or is_mapped):
            raise disagreement(terms["unit"], self._of_the_header["unit"])
        return {**terms, **self._of_the_header}

    @cached_property
    def _of_the_header(self) -> Terms:
        """Return what the header, its footnote and its comments state."""
        unit = self._heading.unit
        in_header = [Statement("unit", unit, unit)] if unit else []
        notes = [*self._remarks.marked_in_header(self._heading.text), *self._context.comments]
        return self.side_by_side(in_header + self.statements_in(notes))

    def _units_differ(self, far: Terms, near: Terms) -> bool:
        if "unit" not in far or "unit" not in near or far["unit"].gives_way:
            return False
        return not self._same_size(far["unit"], near["unit"])

    def _same_size(self, first: Statement, second: Statement) -> bool:
        return same_size(first.value, second.value, self._column.dimension or "number")

    def _bears(self, statement: Statement) -> bool:
        return statement.topic == "unit" and statement.value != ""

    def _holds_after_all(self, statement: Statement, section: int | None) -> bool:
        raise Doubt.about(_HOW_FAR.format(words=cited(statement)), statement)


def require_a_unit(terms: Terms) -> None:
    """Refuse bare numbers in a file that speaks of a unit and does not say which numbers are in it."""
    if "mention" not in terms or "unit" in terms:
        return
    mention = terms["mention"]
    if mention.row and mention.value:
        message = tr(
            "names no unit, but row {row} speaks of {unit}. Put the unit in the header, or after the "
            "column's name in a mapping."
        )
        raise Doubt.about(message.format(row=mention.row, unit=mention.value), mention)
    message = tr("names no unit, but the file says {words}. Put the unit in the header.")
    raise Doubt.about(message.format(words=quoted(mention.words)), mention)
