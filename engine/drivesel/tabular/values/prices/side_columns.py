"""Finds the columns that qualify a price: its currency, unit, pack, tax basis or discount, and notes."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial

from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.core.units import split_quantity
from drivesel.tabular.headers import folded
from drivesel.tabular.model import FileCell, Heading
from drivesel.tabular.phrases import side_cells
from drivesel.tabular.phrases.pieces import PER_PACK, break_in_a_cell, together_or_each
from drivesel.tabular.phrases.statements import Statement, plain, unclear
from drivesel.tabular.phrases.vocabulary import is_one_of, mentions, regex
from drivesel.tabular.sources.number_formats import Formatted
from drivesel.tabular.values.cells import cell_text
from drivesel.tabular.values.side_columns import is_a_note_column
from drivesel.tabular.values.surroundings import SideColumn, Surroundings

# Reads what one cell of a side column says about its row.
SideCellReader = Callable[[str], list[Statement]]
# Turns a figure of a side column, such as a discount of 10, into the factor on its row's price.
ToFactor = Callable[[Decimal], Decimal]

# The value of a doubt that is about a whole column, and so has one answer for all its rows.
OF_A_COLUMN = "column"

# A cell that is one figure: `12,5 %`, `9折`, `100 pcs`.
_FIGURE = r"(?P<number>\d{1,9}(?:[.,]\d{1,9})?) ?(?P<percent>%)?\s*(?:折|{piece})?"
_MOST_UNITS = 100
# The numbers of pieces that prices are commonly for.
_LOTS = {1, 10, 100, 1000}
# A total may be rounded to this share of itself.
_ROUNDING = Decimal("0.001")


def _figure(text: str) -> Decimal | None:
    """Return the one figure in a cell, without its sign. Its comma is decimal, except in `1,000`."""
    match = regex(_FIGURE).fullmatch(plain(text).lstrip("+-−% "))
    if not match:
        return None
    return Decimal(re.sub(r",(?=000$)", "", match["number"]).replace(",", "."))


def _amount(cell: FileCell) -> Decimal:
    """Return the number that a cell stores, whatever its format or currency sign."""
    stored = cell.stored if isinstance(cell, Formatted) else cell
    number, _ = split_quantity(cell_text(stored).lstrip("¥￥$€£ "), mark=".")
    return number


class PriceSides:
    """Finds what each column beside the prices is, and marks those that are used as `qualifies`."""

    def __init__(self, surroundings: Surroundings) -> None:
        self._surroundings = surroundings
        self._table = surroundings.table
        self.notes: list[Heading] = []
        self.columns: list[SideColumn] = []
        self._leave_out_line_totals()
        for heading in self._table.headings:
            if heading.lettered and not heading.qualifies:
                self._add(heading)

    def _add(self, heading: Heading) -> None:
        """Read a column as a qualifier or as notes, and keep it if any of its cells says something."""
        if heading.column and not heading.column.is_text:
            return
        texts = self._surroundings.texts(heading)
        if read_cell := self._qualifier_reader(heading, list(texts.values())):
            if not heading.column:
                heading.qualifies = True
                heading.ignored = False
        elif read_cell := self._note_reader(heading):
            if read_cell is not side_cells.description:
                self.notes.append(heading)
                # A note for all rows is read as a title instead.
                texts = {
                    cell: text
                    for cell, text in texts.items()
                    if type(cell) is str and not self._surroundings.is_for_all_rows(text, heading)
                }
        else:
            return
        by_cell = {cell: read_cell(text) for cell, text in texts.items()}
        if any(by_cell.values()):
            self.columns.append(SideColumn(heading, by_cell))

    def _note_reader(self, heading: Heading) -> SideCellReader | None:
        """Return the reader for a column of free text, or None if its cells cannot speak of prices."""
        if is_a_note_column(heading):
            return side_cells.note
        if heading.column:
            return side_cells.description if heading.column.kind == "prose" else None
        if heading.ignored:
            return None
        return _if_it_names_prices if mentions("harmless_header", heading.text) else _unknown_cell

    def _qualifier_reader(self, heading: Heading, texts: Sequence[str]) -> SideCellReader | None:
        """Return the reader for a column whose header shows that it qualifies the prices, or else None."""
        name = folded(heading.text)
        if heading.key == "currency":
            return side_cells.currency
        if heading.key == "unit" or (not heading.column and is_one_of("unit_header", name)):
            return self._unit_reader(heading) if len(texts) < _MOST_UNITS else None
        if heading.column:
            return None
        if is_one_of("tax_header", name) or side_cells.said_by_yes(heading.text):
            # Under such a header, figures are amounts of tax, or prices with it.
            has_figures = any(re.fullmatch(r"[\d.,]{2,}%?", text) for text in texts)
            return None if has_figures else partial(side_cells.tax_basis, header=heading.text)
        if is_one_of("per_header", name):
            return partial(side_cells.price_unit, is_a_count=True)
        if heading.ignored:
            return None
        if is_one_of("pack_header", name):
            return side_cells.pack_size
        return _doubtful_figures_reader(heading.text, texts)

    def _unit_reader(self, heading: Heading) -> SideCellReader | None:
        """Return the reader for a column of units, or None if they are not the price's.

        Mapping a column of units to IGNORE could only give wrong values, so it is still read.
        """
        before = [other for other in self._table.unknown if other.index == heading.index - 1]
        texts = self._surroundings.texts(heading).values()
        # In `Weight | Unit`, kg is the weight's.
        follows_a_measure = bool(before) and mentions("measured_header", before[0].text)
        is_a_measure = all(is_one_of("measure", text) or text in ("g", "mm") for text in texts)
        if mentions("measured_header", heading.text) or (follows_a_measure and is_a_measure):
            heading.column = None
            return None
        if not heading.column and mentions("harmless_header", heading.text):
            return None
        has_packs = any(is_one_of("pack_header", folded(other.text)) for other in self._table.headings)
        return side_cells.price_unit if has_packs or not heading.column else _unit_of_stock

    def _leave_out_line_totals(self) -> None:
        """Leave out the quantities and totals of a list that is laid out as a quotation.

        Where total = quantity × price, the price is for one, and the quantity raises no doubt.
        """
        unknown = self._table.unknown
        quantity = next((heading for heading in unknown if is_one_of("quantity_header", heading.text)), None)
        total = next((heading for heading in unknown if is_one_of("total_header", heading.text)), None)
        price = self._table.heading("unit_price") or self._table.heading("price_with_tax")
        if not (quantity and total and price and self._multiplies_out(quantity, price, total)):
            return
        for heading in (quantity, total):
            heading.qualifies = True
            message = tr("only multiplies the price out, and was left out.")
            self._table.notes.append(self._table.about(heading, message))

    def _multiplies_out(self, quantity: Heading, price: Heading, total: Heading) -> bool:
        """Return whether every total is its row's quantity times its price."""
        cells = self._surroundings.cells
        rows = zip(cells[quantity.index], cells[price.index], cells[total.index], strict=True)
        try:
            figures = [[_amount(cell) for cell in row] for row in rows if row[-1] != ""]
        except InputError:
            return False
        return all(abs(count * each - amount) <= amount * _ROUNDING for count, each, amount in figures)


def _unit_of_stock(text: str) -> list[Statement]:
    """Read a unit in a list that gives no size of pack. A box is then what the office sells and prices."""
    statements = side_cells.price_unit(text)
    is_only_a_pack = [(statement.topic, statement.value) for statement in statements] == [("per", PER_PACK)]
    return [] if is_only_a_pack else statements


def _if_it_names_prices(text: str) -> list[Statement]:
    return side_cells.note(text) if mentions("price", text) else []


def _unknown_cell(text: str) -> list[Statement]:
    """Read a cell under an unknown header as a note.

    `CAD` may be a drawing there, so it gives no currency where another is stated.
    """
    statements = side_cells.note(text)
    if mentions("price", text) or any(statement.topic == "scale" for statement in statements):
        return statements
    return [
        statement._replace(is_weak=True) if statement.topic == "currency" else statement
        for statement in statements
    ]


def _doubtful_figures_reader(header: str, texts: Sequence[str]) -> SideCellReader | None:
    """Return the reader for unknown figures that may change the prices: quantities, discounts or factors."""
    header = plain(header).strip()
    figures = [figure for text in texts if (figure := _figure(text)) is not None]
    if mentions("harmless_header", header):
        return None
    if is_one_of("quantity_header", re.sub(r"\s*\(.*\)", "", header)):
        has_breaks = any(break_in_a_cell(text) for text in texts)
        return _first_of_break if has_breaks else partial(_quantity, header)
    if not figures:
        return None
    if mentions("factor_header", header):
        return partial(_change, header, [lambda figure: figure])
    has_percent = any("%" in plain(text) for text in texts)
    if changes := _shares(header, has_percent, max(figures)):
        return partial(_change, header, changes)
    are_lots = set(figures) <= _LOTS and max(figures) >= 100 and len(figures) == len(texts)
    if are_lots and not mentions("other_money_header", header):
        return partial(_quantity, header)
    return None


def _shares(header: str, has_percent: bool, largest: Decimal) -> list[ToFactor]:
    """Return the ways in which a column of percentages or fractions may change a price.

    `largest` is its largest figure, which shows whether a tenth is written as 10 or as 0.1.
    """
    whole = 100 if has_percent or largest > 1 else 1
    # 折 counts the tenths that are paid.
    paid_of = 10 if 1 < largest <= 10 and not has_percent else whole

    def taken_off(figure: Decimal) -> Decimal:
        return 1 - figure / whole

    def added(figure: Decimal) -> Decimal:
        return 1 + figure / whole

    def paid(figure: Decimal) -> Decimal:
        return figure / paid_of

    if mentions("discount_header", header):
        return [taken_off, paid] if "折" in header else [taken_off]
    if mentions("surcharge_header", header):
        return [added]
    return [taken_off, added] if has_percent and not mentions("tax", header) else []


def _first_of_break(text: str) -> list[Statement]:
    """Read a cell of a column of quantity breaks as the least quantity for its row's price."""
    span = break_in_a_cell(text)
    first = Decimal(span[0]) if span else _figure(text)
    if not first or first % 1 != 0:
        return [unclear(text)]
    return [Statement("min_quantity", first, text)]


def _quantity(header: str, text: str) -> list[Statement]:
    """Read a cell of quantities as the doubt whether its price is for so many together, or for each."""
    count = _figure(text)
    if not count or count % 1 != 0:
        return []
    return [together_or_each(header, Decimal(int(count)))._replace(value=OF_A_COLUMN)]


def _change(header: str, changes: Sequence[ToFactor], text: str) -> list[Statement]:
    """Read a cell as the doubt whether its figure changes its row's price in one of these ways."""
    figure = _figure(text)
    if figure is None:
        return []
    readings = [[Statement("factor", change(figure), header)] for change in changes]
    return [unclear(header, *readings)._replace(value=OF_A_COLUMN)]
