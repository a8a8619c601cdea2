"""Reads one column's cells, each on the terms that hold in its row, and says what was applied."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import prod
from typing import Any

from drivesel.core.errors import InputError, quoted
from drivesel.core.text import Text, tr
from drivesel.core.units import bare_unit
from drivesel.tabular.model import Heading, PriceTerms
from drivesel.tabular.phrases.dates import day_comes_first
from drivesel.tabular.phrases.statements import Statement
from drivesel.tabular.phrases.terms import Doubt, Terms, cited, meaning
from drivesel.tabular.phrases.units import dimensions, same_size
from drivesel.tabular.values import marks
from drivesel.tabular.values.cells import CellReader
from drivesel.tabular.values.figure_questions import ask_about_figures, scaled
from drivesel.tabular.values.side_columns import SideColumns
from drivesel.tabular.values.surroundings import RowGroup, Surroundings, is_bare
from drivesel.tabular.values.unit_terms import UnitTerms, require_a_unit

_MOST_MEANINGS = 10
_MOST_MARKS = 5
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

    def __init__(self, heading: Heading, around: Surroundings) -> None:
        assert heading.column
        self._heading = heading
        self._column = heading.column
        self._around = around
        self._cells = around.cells[heading.index]
        if bool in set(map(type, self._cells)):  # TRUE would share a key with 1
            self._cells = [str(cell).upper() if type(cell) is bool else cell for cell in self._cells]
        self._applied: dict[tuple[str, Any], Statement] = {}
        self._rows_under: Counter[tuple[str, Any]] = Counter()
        self._marked: dict[str, list[str]] = defaultdict(list)
        self.price_terms: list[PriceTerms | None] = []

    def read(self) -> list[Any]:
        values = self._values()
        self._note_what_was_applied()
        self._note_marks()
        return values

    def _values(self) -> list[Any]:
        values: list[Any] = [None] * len(self._cells)
        for terms, places in self._by_terms():
            for statement in terms.values():
                if statement.topic != "pack" or "per" in terms:
                    self._applied.setdefault((statement.topic, statement.value), statement)
                    self._rows_under[statement.topic, statement.value] += len(places)
            if len(places) == len(values):
                return self._read(self._cells, places, terms)
            cells = [self._cells[place] for place in places]
            for place, value in zip(places, self._read(cells, places, terms), strict=True):
                values[place] = value
        return values

    def _by_terms(self) -> Iterator[RowsOnTerms]:
        """Gives the rows that share their terms. Those in doubt are refused and left out."""
        yield {}, range(len(self._cells))

    def _cell_reader(self, terms: Terms, cells: Sequence[Any]) -> CellReader:
        day_first = None
        if self._column.kind == "date":
            day_first = day_comes_first(marks.narrow(cell) for cell in cells if type(cell) is str)
        return CellReader(self._heading, terms, day_first, footnotes=self._around.remarks.marked)

    def _read(self, cells: Sequence[Any], places: Sequence[int], terms: Terms) -> list[Any]:
        """Catalogues repeat themselves, so each different cell is read once."""
        distinct = list(dict.fromkeys(cells))
        reader = self._cell_reader(terms, distinct)
        read = reader.read_plain(distinct)
        refused = {}
        for cell in [cell for cell in distinct if cell not in read]:
            try:
                read[cell] = reader.read(cell)
            except InputError as error:
                refused[cell] = error
        if refused:
            for place, cell in zip(places, cells, strict=True):
                if cell in refused:
                    self._around.refuse(self._heading, refused[cell], place)
        self._note_what_cells_say(reader, distinct)
        return list(map(read.get, cells))

    def _note(self, message: Text, row: int | None = None) -> None:
        self._around.table.notes.append(self._around.table.about(self._heading, message, row))

    def _note_what_cells_say(self, reader: CellReader, cells: Sequence[Any]) -> None:
        dimension = self._column.dimension or "number"
        foreign = sorted(
            unit
            for unit in reader.own_units
            if dimension in dimensions(unit) and not same_size(unit, "", dimension)
        )
        if foreign and bare_unit(dimension) and any(map(is_bare, cells)):
            self._note(_MIXED.format(unit=foreign[0], bare=bare_unit(dimension)))
        if reader.bounded:
            self._note(_BOUND.format(cell=quoted(reader.bounded[0])))
        for mark, marked in reader.marked.items():
            self._marked[mark] += marked

    def _note_what_was_applied(self) -> None:
        by_words: dict[Text, list[Text]] = defaultdict(list)
        for statement in self._applied.values():
            self._around.rows_used.add(statement.row)
            if statement.topic == "undated":
                self._note(_UNDATED.format(words=cited(statement)))
            elif not self._goes_without_saying(statement) and (meant := meaning(statement)):
                rows = self._rows_under[statement.topic, statement.value]
                if 0 < rows < len(self._cells):
                    meant = _IN_SOME_ROWS.format(meaning=meant, n=rows, total=len(self._cells))
                by_words[cited(statement)].append(meant)
        for words, meanings in list(by_words.items())[:_MOST_MEANINGS]:
            self._note(_APPLIED.format(meaning=Text.join(meanings, " and ", "，"), words=words))

    def _note_marks(self) -> None:
        for mark, cells in list(self._marked.items())[:_MOST_MARKS]:
            footnotes = self._around.remarks.marked.get(mark, [])
            self._around.rows_used |= {footnote.row for footnote in footnotes}
            message = _MARKED.format(
                cell=quoted(cells[0]),
                more=_AND_MORE.format(n=len(cells) - 1) if cells[1:] else "",
                footnote=_FOOTNOTE.format(words=repr(footnotes[0].text[:200])) if footnotes else "",
            )
            self._note(message, self._around.numbers[self._cells.index(cells[0])])

    def _goes_without_saying(self, statement: Statement) -> bool:
        """A header's plain unit, currency or tax basis needs no note, and nor does a currency column's."""
        if statement.row is not None or statement.topic not in ("unit", "currency", "taxed"):
            return False
        if statement.topic == "unit":
            return statement.words == self._heading.unit
        return not statement.gives_way


class QuantityReader(ColumnReader):
    """Reads a column of quantities, each in the unit that the file gives for its row."""

    def __init__(self, heading: Heading, around: Surroundings, terms: UnitTerms, sides: SideColumns) -> None:
        super().__init__(heading, around)
        self._terms = terms
        self._sides = sides

    def _by_terms(self) -> Iterator[RowsOnTerms]:
        sides = self._sides.of(self._heading, self._terms.said)
        for group in self._around.row_groups(self._heading, sides, self._terms.said):
            if (terms := self._settled_terms(group)) is not None:
                yield terms, group.places

    def _settled_terms(self, group: RowGroup) -> Terms | None:
        """The terms of some rows, with each doubt answered in turn. None if one remains."""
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
        gathered = self._terms.without(settled)
        in_row = [said for said in group.in_row if said.topic != "unsaid" and said.words not in settled]
        terms = gathered.nearer(gathered.of_section(group.section), gathered.side_by_side(in_row))
        terms = {**terms, **answered}
        self._require_what_is_unsaid(terms, group)
        return terms

    def _ask(self, doubt: Doubt, group: RowGroup, settled: frozenset[str], answered: Terms) -> Terms | None:
        """A doubt that cannot be put as a question is refused. So is one that a row's own note raises."""
        doubted = doubt.statements[-1] if doubt.statements else None
        is_of_the_rows = bool(group.in_row) and self._is_sound(group.section, settled)
        filled = next((place for place in group.places if self._cells[place] != ""), None)
        if not (self._column.asks and doubted and doubted.words not in settled) or (
            is_of_the_rows and not doubted.row
        ):
            self._refuse(doubt, group, is_of_the_rows)
            return None
        if filled is None:
            return None

        def value_under(added: Terms) -> object:
            terms = _with_answer(answered, added)
            try:
                terms = self._terms_of(group, settled | {doubted.words}, terms)
            except Doubt:
                terms = {"unit": Statement("unit", self._heading.unit, ""), **terms}
            with suppress(InputError):
                return self._scaled([self._cell_reader(terms, ()).read(self._cells[filled])], terms)[0]
            return None

        row = self._around.numbers[filled]
        answer = ask_about_figures(self._around.table, self._heading, doubted, row, value_under)
        if answer is None:
            self._around.list_doubt(doubted.words)
        return answer

    def _is_sound(self, section: int, settled: frozenset[str]) -> bool:
        try:
            self._terms.without(settled).of_section(section)
        except Doubt:
            return False
        return True

    def _read(self, cells: Sequence[Any], places: Sequence[int], terms: Terms) -> list[Any]:
        if "factor" in terms and terms["factor"].value:
            for place in places:
                self._around.table.factors[self._around.numbers[place]] = terms["factor"].value
        return self._scaled(super()._read(cells, places, terms), terms)

    def _goes_without_saying(self, statement: Statement) -> bool:
        """The answered question already says what factor was applied."""
        return statement.topic == "factor" or super()._goes_without_saying(statement)

    def _scaled(self, values: list[Any], terms: Terms) -> list[Any]:
        return [scaled(value, terms["factor"].value) for value in values] if "factor" in terms else values

    def _require_what_is_unsaid(self, terms: Terms, group: RowGroup) -> None:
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
        if not is_of_the_rows:
            self._around.refuse(self._heading, doubt)
            return
        for place in group.places:
            if self._cells[place] != "":
                self._around.refuse(self._heading, doubt, place)


def _with_answer(answered: Terms, answer: Terms) -> Terms:
    """Two sentences on one limit give one share, the smaller. A scale and a share multiply."""
    terms = {**answered, **answer}
    if "factor" in answered and "factor" in answer:
        factors = (answered["factor"].value, answer["factor"].value)
        terms["factor"] = answer["factor"]._replace(value=min(factors) if max(factors) < 1 else prod(factors))
    return terms
