"""Columns that qualify a price: its currency, unit, pack, tax basis or discount, and notes."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.core.units import split_quantity
from drivesel.tabular.headers import folded
from drivesel.tabular.model import Heading
from drivesel.tabular.phrases import side_cells
from drivesel.tabular.phrases.pieces import PER_PACK, break_in_a_cell, together_or_each
from drivesel.tabular.phrases.statements import Statement, plain, unclear
from drivesel.tabular.phrases.vocabulary import is_one_of, mentions, regex
from drivesel.tabular.values.cells import cell_text
from drivesel.tabular.values.side_columns import is_a_note_column
from drivesel.tabular.values.surroundings import SideColumn, Surroundings

# What one cell of a side column says about its row.
CellSays = Callable[[str], list[Statement]]

# The value of a doubt that is about a whole column, and so has one answer for all its rows.
OF_A_COLUMN = "column"

_FIGURE = r"(?P<number>\d{1,9}(?:[.,]\d{1,9})?) ?(?P<percent>%)?\s*(?:折|{piece})?"
_MOST_UNITS = 100
_LOTS = {1, 10, 100, 1000}
# A total may be rounded to this share of itself.
_ROUNDING = Decimal("0.001")


def _figure(text: str) -> Decimal | None:
    match = regex(_FIGURE).fullmatch(plain(text).lstrip("+-−% "))
    if not match:
        return None
    return Decimal(re.sub(r",(?=000$)", "", match["number"]).replace(",", "."))


def _amount(cell: Any) -> Decimal:
    return split_quantity(cell_text(getattr(cell, "stored", cell)).lstrip("¥￥$€£ "), mark=".")[0]


class PriceSides:
    """Finds what each column beside the prices is, and marks those that are used as `qualifies`."""

    def __init__(self, around: Surroundings) -> None:
        self._around = around
        self._table = around.table
        self.notes: list[Heading] = []
        self.columns: list[SideColumn] = []
        self._leave_out_line_totals()
        for heading in self._table.headings:
            if heading.lettered and not heading.qualifies:
                self._add(heading)

    def _add(self, heading: Heading) -> None:
        if heading.column and heading.column.kind not in ("text", "prose"):
            return
        texts = self._around.texts(heading)
        if says := self._qualifier(heading, list(texts.values())):
            if not heading.column:
                heading.qualifies = True
                heading.ignored = False
        elif says := self._note(heading):
            if says is not side_cells.description:
                self.notes.append(heading)
                for_all = partial(self._around.is_for_all_rows, heading=heading)
                texts = {
                    cell: text for cell, text in texts.items() if type(cell) is str and not for_all(text)
                }
        else:
            return
        said = {cell: says(text) for cell, text in texts.items()}
        if any(said.values()):
            self.columns.append(SideColumn(heading, said))

    def _note(self, heading: Heading) -> CellSays | None:
        if is_a_note_column(heading):
            return side_cells.note
        if heading.column:
            return side_cells.description if heading.column.kind == "prose" else None
        if heading.ignored:
            return None
        return _if_it_names_prices if mentions("harmless_header", heading.text) else _unknown_cell

    def _qualifier(self, heading: Heading, texts: Sequence[str]) -> CellSays | None:
        name = folded(heading.text)
        if heading.key == "currency":
            return side_cells.currency
        if heading.key == "unit" or (not heading.column and is_one_of("unit_header", name)):
            return self._units(heading) if len(texts) < _MOST_UNITS else None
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
        return side_cells.pack_size if is_one_of("pack_header", name) else _in_doubt(heading.text, texts)

    def _units(self, heading: Heading) -> CellSays | None:
        """Mapping a column of units to IGNORE could only give wrong values, so it is still read."""
        before = [other for other in self._table.unknown if other.index == heading.index - 1]
        texts = self._around.texts(heading).values()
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
        """In a list laid out as a quotation, total = quantity × price shows that the price is for one."""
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
        cells = self._around.cells
        rows = zip(cells[quantity.index], cells[price.index], cells[total.index], strict=True)
        try:
            figures = [[_amount(cell) for cell in row] for row in rows if row[-1] != ""]
        except InputError:
            return False
        return all(abs(count * each - amount) <= amount * _ROUNDING for count, each, amount in figures)


def _unit_of_stock(text: str) -> list[Statement]:
    """With no size of pack anywhere, a box is what the office sells and prices."""
    statements = side_cells.price_unit(text)
    is_only_a_pack = [(statement.topic, statement.value) for statement in statements] == [("per", PER_PACK)]
    return [] if is_only_a_pack else statements


def _if_it_names_prices(text: str) -> list[Statement]:
    return side_cells.note(text) if mentions("price", text) else []


def _unknown_cell(text: str) -> list[Statement]:
    """Under an unknown header, `CAD` may be a drawing: it gives no currency where another is stated."""
    statements = side_cells.note(text)
    if mentions("price", text) or any(statement.topic == "scale" for statement in statements):
        return statements
    return [
        statement._replace(is_weak=True) if statement.topic == "currency" else statement
        for statement in statements
    ]


def _in_doubt(header: str, texts: Sequence[str]) -> CellSays | None:
    """Reads an unknown column of figures that may change the prices: quantities, discounts or factors."""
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


def _shares(header: str, has_percent: bool, largest: Decimal) -> list[Callable[[Decimal], Decimal]]:
    """The ways in which a column of percentages or fractions may change a price."""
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
    span = break_in_a_cell(text)
    first = Decimal(span[0]) if span else _figure(text)
    return [Statement("min_quantity", first, text)] if first and first % 1 == 0 else [unclear(text)]


def _quantity(header: str, text: str) -> list[Statement]:
    count = _figure(text)
    if not count or count % 1:
        return []
    return [together_or_each(header, Decimal(int(count)))._replace(value=OF_A_COLUMN)]


def _change(header: str, changes: Sequence[Callable[[Decimal], Decimal]], text: str) -> list[Statement]:
    figure = _figure(text)
    if figure is None:
        return []
    readings = [[Statement("factor", change(figure), header)] for change in changes]
    return [unclear(header, *readings)._replace(value=OF_A_COLUMN)]
