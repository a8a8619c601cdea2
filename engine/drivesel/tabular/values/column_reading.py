"""Reads one column's cells into values, and tells the user which words of the file were applied to them.

A cell's *terms* are what the file says about it elsewhere: under the title `Torque in lbf·in`, they are
`{"unit": Statement("unit", "lbf·in", …)}`. `ColumnReader.read` takes three steps:

1. `_rows_by_terms` groups the rows that share their terms.
2. `_read_on_terms` reads each group's cells with a `CellReader`, and refuses the bad ones.
3. The table gets notes, such as "figures are converted from lbf·in, as … says".

In `ColumnReader` itself there is one group, with no terms. Its subclasses, in quantity_reading.py and
prices/reader.py, work the terms out.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from drivesel.core.errors import InputError, quoted
from drivesel.core.text import Text, tr
from drivesel.core.units import bare_unit
from drivesel.tabular.model import ColumnValue, FileCell, Heading, PriceTerms
from drivesel.tabular.phrases.dates import day_comes_first
from drivesel.tabular.phrases.statements import Statement, TopicValue
from drivesel.tabular.phrases.terms import Terms, cited, meaning
from drivesel.tabular.phrases.units import dimensions, same_size
from drivesel.tabular.values import decimal_marks
from drivesel.tabular.values.cells import CellReader
from drivesel.tabular.values.surroundings import Surroundings, is_bare

# A column gets at most this many notes on words that were applied, and on footnote marks.
_MOST_MEANINGS = 10
_MOST_MARKS = 5
_LONGEST_FOOTNOTE = 200
_APPLIED = tr("{meaning}, as {words} says.")
_IN_SOME_ROWS = tr("{meaning} in {n} of {total} rows")
_UNDATED = tr(
    "Warning: {words} gives no date, so these prices will not expire. Add a valid_to column if they should."
)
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
        # Cells are used as dictionary keys, where True would be taken for 1.
        if bool in set(map(type, self._cells)):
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
        """Read each group of rows on its terms. A row that is in no group keeps None."""
        values: list[ColumnValue] = [None] * len(self._cells)
        for terms, places in self._rows_by_terms():
            self._record_applied(terms, len(places))
            if len(places) == len(values):  # the group is the whole column, so nothing need be copied
                return self._read_on_terms(self._cells, places, terms)
            cells = [self._cells[place] for place in places]
            for place, value in zip(places, self._read_on_terms(cells, places, terms), strict=True):
                values[place] = value
        return values

    def _record_applied(self, terms: Terms, row_count: int) -> None:
        """Keep, for the notes, that some terms were applied to so many rows."""
        for statement in terms.values():
            # The size of a pack counts only where the price is said to be for so many.
            if statement.topic != "pack" or "per" in terms:
                self._applied.setdefault((statement.topic, statement.value), statement)
                self._rows_under[statement.topic, statement.value] += row_count

    def _rows_by_terms(self) -> Iterator[RowsOnTerms]:
        """Yield each set of terms with the rows that share it.

        A subclass may leave out rows whose terms are in doubt. It must then report the doubt itself.
        """
        yield {}, range(len(self._cells))

    def _cell_reader(self, terms: Terms, cells: Sequence[FileCell]) -> CellReader:
        """Return a reader for some cells. Dates among the `cells` show whether the day comes first."""
        day_first = None
        if self._column.kind == "date":
            day_first = day_comes_first(decimal_marks.narrow(cell) for cell in cells if type(cell) is str)
        return CellReader(self._heading, terms, day_first, footnotes=self._surroundings.remarks.marked)

    def _read_on_terms(
        self, cells: Sequence[FileCell], places: Sequence[int], terms: Terms
    ) -> list[ColumnValue]:
        """Return the values of `cells`, which stand in the rows at `places`. A bad one is refused, and None.

        Catalogues repeat themselves, so each different cell is read once.
        """
        distinct = list(dict.fromkeys(cells))
        reader = self._cell_reader(terms, distinct)
        # Plain numbers are read in bulk, for speed, and the rest one by one.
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
        """Note what the `reader` met in the cells: `20 kgf·m` among bare numbers, or a bound such as `>3`.

        Their footnote marks are only kept, for `_note_marks` to report once for the whole column.
        """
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
        effects_by_words: dict[Text, list[Text]] = defaultdict(list)
        for statement in self._applied.values():
            self._surroundings.rows_used.add(statement.row)
            if statement.topic == "undated":
                self._note(_UNDATED.format(words=cited(statement)))
            elif effect := self._effect_to_note(statement):
                effects_by_words[cited(statement)].append(effect)
        for words, effects in list(effects_by_words.items())[:_MOST_MEANINGS]:
            self._note(_APPLIED.format(meaning=Text.join(effects, " and ", "，"), words=words))

    def _effect_to_note(self, statement: Statement) -> Text | None:
        """Say what a statement did, as in "tax is 19% in 3 of 8 rows". Return None if no note is due."""
        if self._goes_without_saying(statement):
            return None
        effect = meaning(statement)
        # This is 0 for what only a price's own cell states, since those cells are not counted.
        rows = self._rows_under[statement.topic, statement.value]
        if effect and 0 < rows < len(self._cells):
            return _IN_SOME_ROWS.format(meaning=effect, n=rows, total=len(self._cells))
        return effect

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
        if statement.row is not None:  # it is from a title or a footnote
            return False
        if statement.topic == "unit":
            return statement.words == self._heading.unit
        if statement.topic in ("currency", "taxed"):
            # One that gives way is only a default, such as the currency in a sheet's name.
            return not statement.gives_way
        return False
