"""Reads one column's cells, each on the terms that hold in its row, and says what was applied."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import prod

from drivesel.core.errors import InputError, quoted
from drivesel.core.text import Text, tr
from drivesel.core.units import bare_unit
from drivesel.tabular.model import ColumnValue, FileCell, Heading, PriceTerms
from drivesel.tabular.phrases.dates import day_comes_first
from drivesel.tabular.phrases.statements import Statement, TopicValue
from drivesel.tabular.phrases.terms import Doubt, Terms, cited, meaning
from drivesel.tabular.phrases.units import dimensions, same_size
from drivesel.tabular.values import decimal_marks
from drivesel.tabular.values.cells import CellReader
from drivesel.tabular.values.figure_questions import ask_about_figures, scaled
from drivesel.tabular.values.side_columns import SideColumns
from drivesel.tabular.values.surroundings import RowGroup, Surroundings, is_bare
from drivesel.tabular.values.unit_terms import UnitTerms, require_a_unit

_MOST_MEANINGS = 10
_MOST_MARKS = 5
_LONGEST_FOOTNOTE = 200
_APPLIED = tr("{meaning}, as {words} says.")
_IN_SOME_ROWS = tr("{meaning} in {n} of {total} rows")
_UNDATED = tr(
    "Warning: {words} gives no date, so these prices will not expire. Add a valid_to column if they should."
)
_UNSAID = tr("has no unit or scale beside it in {side}, though other rows have. Fill it in.")
_MARKED = tr("{cell} was read without its footnote mark{more}.{footnote}")
_AND_MORE = tr(", like {n} more")
_FOOTNOTE = tr(" The footnote says {words}.")
_BOUND = tr("a bound such as {cell} was read as the number itself.")
_MIXED = tr("Warning: some cells are in {unit}, and those with no unit were read as {bare}.")

# Terms, and the places of the rows that they hold for.
RowsOnTerms = tuple[Terms, Sequence[int]]


class ColumnReader:
    """Reads a column that nothing else in the file qualifies, such as names or dates."""

    def __init__(self, heading: Heading, surroundings: Surroundings) -> None:
        assert heading.column
        self._heading = heading
        self._column = heading.column
        self._surroundings = surroundings
        self._cells = surroundings.cells[heading.index]
        if bool in set(map(type, self._cells)):  # TRUE would share a key with 1
            self._cells = [str(cell).upper() if type(cell) is bool else cell for cell in self._cells]
        # By topic and value: the first such statement that was applied, and how many rows it held for.
        self._applied: dict[tuple[str, TopicValue], Statement] = {}
        self._rows_under: Counter[tuple[str, TopicValue]] = Counter()
        # The cells that had each footnote mark.
        self._marked: dict[str, list[str]] = defaultdict(list)
        # For a column of money, after `read`: what the file says of each row's price.
        self.price_terms: list[PriceTerms | None] = []

    def read(self) -> list[ColumnValue]:
        """Return each row's value, or None where it is empty or refused. The table gets the notes."""
        values = self._values()
        self._note_what_was_applied()
        self._note_marks()
        return values

    def _values(self) -> list[ColumnValue]:
        values: list[ColumnValue] = [None] * len(self._cells)
        for terms, places in self._rows_by_terms():
            for statement in terms.values():
                # The size of a pack counts only where the price is said to be for so many.
                if statement.topic != "pack" or "per" in terms:
                    self._applied.setdefault((statement.topic, statement.value), statement)
                    self._rows_under[statement.topic, statement.value] += len(places)
            if len(places) == len(values):
                return self._read_on_terms(self._cells, places, terms)
            cells = [self._cells[place] for place in places]
            for place, value in zip(places, self._read_on_terms(cells, places, terms), strict=True):
                values[place] = value
        return values

    def _rows_by_terms(self) -> Iterator[RowsOnTerms]:
        """Yield each set of terms with the rows that share it. Rows in doubt are refused and left out."""
        yield {}, range(len(self._cells))

    def _cell_reader(self, terms: Terms, cells: Sequence[FileCell]) -> CellReader:
        day_first = None
        if self._column.kind == "date":
            day_first = day_comes_first(decimal_marks.narrow(cell) for cell in cells if type(cell) is str)
        return CellReader(self._heading, terms, day_first, footnotes=self._surroundings.remarks.marked)

    def _read_on_terms(
        self, cells: Sequence[FileCell], places: Sequence[int], terms: Terms
    ) -> list[ColumnValue]:
        """Read the cells at some places. Catalogues repeat themselves, so each different one is read once."""
        distinct = list(dict.fromkeys(cells))
        reader = self._cell_reader(terms, distinct)
        value_by_cell = reader.read_plain(distinct)
        error_by_cell = {}
        for cell in [cell for cell in distinct if cell not in value_by_cell]:
            try:
                value_by_cell[cell] = reader.read(cell)
            except InputError as error:
                error_by_cell[cell] = error
        if error_by_cell:
            for place, cell in zip(places, cells, strict=True):
                if cell in error_by_cell:
                    self._surroundings.refuse(self._heading, error_by_cell[cell], place)
        self._note_what_cells_say(reader, distinct)
        return list(map(value_by_cell.get, cells))

    def _note(self, message: Text, row: int | None = None) -> None:
        table = self._surroundings.table
        table.notes.append(table.about(self._heading, message, row))

    def _note_what_cells_say(self, reader: CellReader, cells: Sequence[FileCell]) -> None:
        """Note mixed units and bounds, and keep the footnote marks for a note on the whole column."""
        dimension = self._column.dimension or "number"
        other_units = sorted(
            unit
            for unit in reader.own_units
            if dimension in dimensions(unit) and not same_size(unit, "", dimension)
        )
        if other_units and bare_unit(dimension) and any(map(is_bare, cells)):
            self._note(_MIXED.format(unit=other_units[0], bare=bare_unit(dimension)))
        if reader.bounded:
            self._note(_BOUND.format(cell=quoted(reader.bounded[0])))
        for mark, marked in reader.marked.items():
            self._marked[mark] += marked

    def _note_what_was_applied(self) -> None:
        """Add a note for each phrase of the file that was applied, to say what it did."""
        by_words: dict[Text, list[Text]] = defaultdict(list)
        for statement in self._applied.values():
            self._surroundings.rows_used.add(statement.row)
            if statement.topic == "undated":
                self._note(_UNDATED.format(words=cited(statement)))
            elif not self._goes_without_saying(statement) and (effect := meaning(statement)):
                rows = self._rows_under[statement.topic, statement.value]
                if 0 < rows < len(self._cells):
                    effect = _IN_SOME_ROWS.format(meaning=effect, n=rows, total=len(self._cells))
                by_words[cited(statement)].append(effect)
        for words, meanings in list(by_words.items())[:_MOST_MEANINGS]:
            self._note(_APPLIED.format(meaning=Text.join(meanings, " and ", "，"), words=words))

    def _note_marks(self) -> None:
        """Add a note for each footnote mark that was taken off a cell, with its footnote's words."""
        for mark, cells in list(self._marked.items())[:_MOST_MARKS]:
            footnotes = self._surroundings.remarks.marked.get(mark, [])
            self._surroundings.rows_used |= {footnote.row for footnote in footnotes}
            first, *others = cells
            more = _AND_MORE.format(n=len(others)) if others else ""
            says = _FOOTNOTE.format(words=repr(footnotes[0].text[:_LONGEST_FOOTNOTE])) if footnotes else ""
            row = self._surroundings.row_numbers[self._cells.index(first)]
            self._note(_MARKED.format(cell=quoted(first), more=more, footnote=says), row)

    def _goes_without_saying(self, statement: Statement) -> bool:
        """Return whether a statement needs no note.

        A header's plain unit, currency or tax basis needs none, and nor does a currency column's.
        """
        if statement.row is not None or statement.topic not in ("unit", "currency", "taxed"):
            return False
        if statement.topic == "unit":
            return statement.words == self._heading.unit
        return not statement.gives_way


class QuantityReader(ColumnReader):
    """Reads a column of quantities, each in the unit that the file gives for its row."""

    def __init__(
        self, heading: Heading, surroundings: Surroundings, terms: UnitTerms, sides: SideColumns
    ) -> None:
        super().__init__(heading, surroundings)
        self._terms = terms
        self._sides = sides

    def _rows_by_terms(self) -> Iterator[RowsOnTerms]:
        sides = self._sides.of(self._heading, self._terms.statements_in)
        for group in self._surroundings.row_groups(self._heading, sides, self._terms.statements_in):
            if (terms := self._settled_terms(group)) is not None:
                yield terms, group.places

    def _settled_terms(self, group: RowGroup) -> Terms | None:
        """Return the terms of some rows, with each doubt answered in turn, or None if one remains."""
        settled: frozenset[str] = frozenset()
        answered: Terms = {}
        while True:
            try:
                return self._terms_of(group, settled, answered)
            except Doubt as doubt:
                answer = self._ask(doubt, group, settled, answered)
                if answer is None:
                    return None
                settled |= {doubt.statements[-1].words}
                answered = _with_answer(answered, answer)

    def _terms_of(self, group: RowGroup, settled: frozenset[str], answered: Terms) -> Terms:
        """Return the terms of some rows, or raise Doubt.

        The `settled` words are passed over, and the terms that were `answered` for them hold instead.
        """
        unit_terms = self._terms.without(settled)
        in_row = [
            statement
            for statement in group.in_row
            if statement.topic != "unsaid" and statement.words not in settled
        ]
        terms = unit_terms.nearer(unit_terms.of_section(group.section), unit_terms.side_by_side(in_row))
        terms = {**terms, **answered}
        self._require_what_is_unsaid(terms, group)
        return terms

    def _ask(self, doubt: Doubt, group: RowGroup, settled: frozenset[str], answered: Terms) -> Terms | None:
        """Ask about a doubt, and return the terms that its answer adds. Return None if it has no answer.

        A doubt that cannot be put as a question is refused. So is one that a row's own note raises.
        """
        doubted = doubt.statements[-1] if doubt.statements else None
        is_of_the_rows = bool(group.in_row) and self._is_free_of_doubt(group.section, settled)
        if (
            not self._column.asks
            or doubted is None
            or doubted.words in settled
            or (is_of_the_rows and not doubted.row)
        ):
            self._refuse(doubt, group, is_of_the_rows)
            return None
        example_place = next((place for place in group.places if self._cells[place] != ""), None)
        if example_place is None:
            return None

        def value_under(added: Terms) -> ColumnValue:
            terms = _with_answer(answered, added)
            try:
                terms = self._terms_of(group, settled | {doubted.words}, terms)
            except Doubt:  # another doubt is still open, so the header's unit stands in
                terms = {"unit": Statement("unit", self._heading.unit, ""), **terms}
            return self._trial_value(self._cells[example_place], terms)

        row = self._surroundings.row_numbers[example_place]
        answer = ask_about_figures(self._surroundings.table, self._heading, doubted, row, value_under)
        if answer is None:
            self._surroundings.list_doubt(doubted.words)
        return answer

    def _trial_value(self, cell: FileCell, terms: Terms) -> ColumnValue:
        """Return what a cell would be read as on some terms, or None if it would be refused."""
        try:
            value = self._cell_reader(terms, ()).read(cell)
        except InputError:
            return None
        return scaled(value, terms["factor"].value) if "factor" in terms else value

    def _is_free_of_doubt(self, section: int, settled: frozenset[str]) -> bool:
        """Return whether a section's terms raise no doubt, apart from what its rows say of themselves."""
        try:
            self._terms.without(settled).of_section(section)
        except Doubt:
            return False
        return True

    def _read_on_terms(
        self, cells: Sequence[FileCell], places: Sequence[int], terms: Terms
    ) -> list[ColumnValue]:
        values = super()._read_on_terms(cells, places, terms)
        if "factor" not in terms:
            return values
        factor = terms["factor"].value
        if factor:
            for place in places:
                self._surroundings.table.factors[self._surroundings.row_numbers[place]] = factor
        return [scaled(value, factor) for value in values]

    def _goes_without_saying(self, statement: Statement) -> bool:
        # The answered question already says what factor was applied.
        return statement.topic == "factor" or super()._goes_without_saying(statement)

    def _require_what_is_unsaid(self, terms: Terms, group: RowGroup) -> None:
        """Raise Doubt for bare numbers that lack a unit which the file gives to other rows, or mentions."""
        gaps = [
            statement
            for statement in group.in_row
            if statement.topic == "unsaid" and statement.value not in terms
        ]
        if (gaps or "mention" in terms) and any(is_bare(self._cells[place]) for place in group.places):
            if gaps:
                raise Doubt.about(_UNSAID.format(side=gaps[0].words))
            require_a_unit(terms)

    def _refuse(self, doubt: Doubt, group: RowGroup, is_of_the_rows: bool) -> None:
        """Refuse each filled cell of some rows if the doubt is theirs alone, and otherwise the column."""
        if not is_of_the_rows:
            self._surroundings.refuse(self._heading, doubt)
            return
        for place in group.places:
            if self._cells[place] != "":
                self._surroundings.refuse(self._heading, doubt, place)


def _with_answer(answered: Terms, answer: Terms) -> Terms:
    """Add an answer's terms to those of the earlier answers.

    Two sentences on one limit give one share, the smaller. A scale and a share multiply.
    """
    terms = {**answered, **answer}
    if "factor" in answered and "factor" in answer:
        factors = (answered["factor"].value, answer["factor"].value)
        are_both_shares = max(factors) < 1
        combined = min(factors) if are_both_shares else prod(factors)
        terms["factor"] = answer["factor"]._replace(value=combined)
    return terms
