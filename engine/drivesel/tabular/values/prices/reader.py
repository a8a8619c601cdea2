"""Reads a column of money, and asks about each doubt that would change one of its prices.

`MoneyTerms` never stops at a doubt: it lists the doubt, and goes on with the answer or a stand-in. The reader
then tries each reading of each listed doubt on a real row, and asks only if the results differ.
"""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from drivesel.core.errors import InputError, quoted
from drivesel.core.text import Text, tr
from drivesel.tabular.model import COST, QUOTED_LENGTH, ColumnValue, FileCell
from drivesel.tabular.phrases.terms import Terms
from drivesel.tabular.values.amounts import AmountReader, CellPrice, names_its_currency
from drivesel.tabular.values.cells import CellReader, cell_text
from drivesel.tabular.values.column_reading import ColumnReader, RowsOnTerms
from drivesel.tabular.values.column_terms import ColumnContext
from drivesel.tabular.values.prices.doubts import PriceDoubt
from drivesel.tabular.values.prices.side_columns import PriceSides
from drivesel.tabular.values.prices.terms import MoneyTerms
from drivesel.tabular.values.questions import PossibleReading, Question, ask
from drivesel.tabular.values.surroundings import RowGroup, Surroundings, is_bare

_MOST_OPEN_QUESTIONS = 20
_MOST_FORMS = 20
# Trying a reading goes through the file's remarks again, so only so many are tried.
_MOST_TRIALS = 150
_CELLS_THAT_SHOW_A_CURRENCY = 20
_UNSCALED = tr("{cell} has no scale, among amounts written as {words}. Write its scale or its currency too.")
_HIDDEN_DIGITS = tr("a typed price such as {number} has more digits than its format shows. They were kept.")
_SETTLED = tr("{cell} was read as {number}.")


class PriceReader(ColumnReader):
    """Reads a column of money. After `read`, `price_terms` holds what the file says of each row's price."""

    def __init__(
        self, context: ColumnContext, surroundings: Surroundings, sides: PriceSides, amounts: AmountReader
    ) -> None:
        super().__init__(context.heading, surroundings)
        self._context = context
        self._sides = sides
        self._amounts = amounts
        first_cells = [cell for cell in self._cells if cell != ""][:_CELLS_THAT_SHOW_A_CURRENCY]
        self._knows_currency = bool(amounts.expected_currency) or any(map(names_its_currency, first_cells))
        self._terms = MoneyTerms(context, surroundings.table.answers, self._knows_currency)
        # The column's terms as they would be with one more answer, by the doubt's id and the reading's key.
        self._trials: dict[tuple[str, str], MoneyTerms] = {}
        self._asked_ids: set[str] = set()
        self._open_questions = 0

    def _rows_by_terms(self) -> Iterator[RowsOnTerms]:
        for group in self._surroundings.row_groups(self._heading, self._sides.columns, self._terms.undecided):
            # Reading the section alone shows which doubts are not these rows' own.
            self._terms.of_row(group.section, ())
            shared_doubts = dict(self._terms.doubts_met)
            terms = self._terms.of_row(group.section, group.in_row)
            for doubt in list(self._terms.doubts_met.values()):
                # Nothing is asked about a column of costs.
                if self._column.key == COST or self._open_questions >= _MOST_OPEN_QUESTIONS:
                    break
                if doubt.id not in self._asked_ids:
                    self._ask_if_it_matters(doubt, group)
            # A shared doubt that made no difference here may still make one to later rows.
            self._terms.doubts_met = {
                doubt.id: doubt for doubt in shared_doubts.values() if doubt.id not in self._asked_ids
            }
            yield terms, group.places

    def _cell_reader(self, terms: Terms, cells: Sequence[FileCell]) -> CellReader:
        return CellReader(
            self._heading, terms, amounts=self._amounts, footnotes=self._surroundings.remarks.marked
        )

    def _ask_if_it_matters(self, doubt: PriceDoubt, group: RowGroup) -> None:
        """Ask about a doubt, unless all its readings give these rows the same prices."""
        for place in self._one_row_of_each_form(group):
            examples = [self._example(doubt, reading.key, group, place) for reading in doubt.readings]
            is_not_understood = len(examples) == 1  # its only reading is to ignore it
            may_differ = len(set(examples)) > 1 or None in examples
            if is_not_understood or may_differ:
                self._ask(doubt, place, examples)
                return

    def _one_row_of_each_form(self, group: RowGroup) -> list[int]:
        """Return a priced row for each way to write a price, since `1.2万` and `980` may fare differently."""
        by_form: dict[str, int] = {}
        for place in group.places:
            text = cell_text(self._cells[place])
            if re.search("[1-9]", text):
                by_form.setdefault(re.sub(r"[\d.,\s]", "", text), place)
        return list(by_form.values())[:_MOST_FORMS]

    def _example(self, doubt: PriceDoubt, key: str, group: RowGroup, place: int) -> Text | None:
        """Say what a row's price is with the answer `key`. Return None if too many were tried already."""
        if (doubt.id, key) not in self._trials:
            if len(self._trials) >= _MOST_TRIALS:
                return None
            answers = {**self._surroundings.table.answers, doubt.id: key}
            self._trials[doubt.id, key] = MoneyTerms(self._context, answers, self._knows_currency)
        terms = self._trials[doubt.id, key].of_row(group.section, group.in_row)
        try:
            price = CellReader(self._heading, terms, amounts=self._amounts.fresh()).read(self._cells[place])
        except InputError as error:
            return error.problems[0].message
        return _price_in_words(price, self._amounts.expected_currency)

    def _ask(self, doubt: PriceDoubt, place: int, examples: Sequence[Text | None]) -> None:
        """Put a doubt as a question, with an example of each reading on the row at `place`."""
        table = self._surroundings.table
        name = self._name_of_row(place)
        readings = tuple(
            PossibleReading(
                reading.key, reading.meaning, Text.join(filter(None, (name, example)), ", ", "，")
            )
            for reading, example in zip(doubt.readings, examples, strict=True)
        )
        row = self._surroundings.row_numbers[place]
        is_in_a_header = any(doubt.about.words in heading.text for heading in table.headings)
        row_of_a_cell = table.header_row if is_in_a_header else row
        question = Question(
            doubt.message,
            row=doubt.about.row or row_of_a_cell,
            id=doubt.id,
            words=doubt.about.words,
            readings=readings,
            example_row=row,
        )
        self._asked_ids.add(doubt.id)
        self._surroundings.rows_used.add(doubt.about.row)
        if ask(table, question) is None:
            self._open_questions += 1
            if doubt.about.topic == "unclear":
                self._surroundings.list_doubt(doubt.about.words)

    def _name_of_row(self, place: int) -> str:
        table = self._surroundings.table
        heading = table.heading("item") or table.heading("description") or table.headings[0]
        return cell_text(self._surroundings.cells[heading.index][place])[:QUOTED_LENGTH]

    def _values(self) -> list[ColumnValue]:
        prices: list[CellPrice | None] = super()._values()
        self.price_terms = [price.terms if price else None for price in prices]
        amounts = [price.amount if price else None for price in prices]
        self._applied |= self._amounts.applied
        self._heading.unit = self._shared_currency()
        self._refuse_unscaled(amounts)
        if self._amounts.hidden_digits:
            self._note(_HIDDEN_DIGITS.format(number=self._amounts.hidden_digits[0]))
        if self._amounts.settled:
            cell, number = next(iter(self._amounts.settled.items()))
            self._note(_SETTLED.format(cell=quoted(cell), number=f"{number.normalize():f}"))
        return amounts

    def _note_what_was_applied(self) -> None:
        if self._column.key != COST:
            super()._note_what_was_applied()

    def _shared_currency(self) -> str:
        """Return the one currency that all the prices may be in, or "" if there is not just one.

        A sign in some cells holds for the others, but what a note says of its own row does not.
        """
        currencies = {terms.currencies for terms in self.price_terms if terms}
        if () in currencies:  # some price names none
            currencies = self._amounts.signs
        codes = set.intersection(*map(set, currencies)) if currencies else set()
        return codes.pop() if len(codes) == 1 else ""

    def _refuse_unscaled(self, amounts: Sequence[Decimal | None]) -> None:
        """Refuse a small bare amount among cells with a scale. Among `1.25万`, a bare 2.4 is hardly 2.4."""
        scales = [
            statement
            for statement in self._amounts.applied.values()
            if statement.topic == "scale" and statement.value > 1
        ]
        if not scales:
            return
        for place, (cell, amount) in enumerate(zip(self._cells, amounts, strict=True)):
            if amount and amount < scales[0].value / 100 and is_bare(cell):
                message = _UNSCALED.format(cell=quoted(cell_text(cell)), words=quoted(scales[0].words))
                self._surroundings.refuse(self._heading, InputError(message), place)


def _price_in_words(price: CellPrice, expected_currency: str) -> Text:
    """Spell out a price and its terms, as in `12.5 EUR each, without tax`."""
    amount, terms = price
    if amount is None:
        return tr("on request")
    currencies = terms.currencies or (expected_currency,)
    currency = expected_currency if expected_currency in currencies else "/".join(currencies[:3])
    money = f"{amount.normalize():,f} {currency}".strip()
    wording = tr("{money} per {measure}") if terms.measure else tr("{money} each")
    parts = [wording.format(money=money, measure=terms.measure)]
    if terms.min_quantity and terms.min_quantity != 1:
        parts.append(tr("when {n} or more are bought").format(n=terms.min_quantity))
    parts.append(tr("with tax") if terms.taxed else tr("without tax"))
    if terms.tax_rate is not None:
        parts.append(tr("tax is {value}").format(value=f"{(terms.tax_rate * 100).normalize():f}%"))
    if terms.valid_from:
        parts.append(tr("valid from {day}").format(day=terms.valid_from))
    if terms.valid_to:
        parts.append(tr("valid until {day}").format(day=terms.valid_to))
    return Text.join(parts, ", ", "，")
