"""Prints a quotation's lines for the seller: each with its parts, and with cost and margin where known."""

from decimal import Decimal

from drivesel.cli.common import print_table, shown
from drivesel.core.text import Text, tr, tr_in
from drivesel.quoting.money import percent_text
from drivesel.quoting.quotes.margins import Margin, line_margin, total_margin
from drivesel.quoting.quotes.parts_table import PartRow, part_rows
from drivesel.quoting.quotes.quotation import Quotation
from drivesel.reports.overrides import wording
from drivesel.reports.quotation_view import PrintedLine

Cells = list[Text | str | None]

_LONGEST_TITLE = 60
_COLUMNS = ("position", "item", "quantity", "unit_price", "discount", "amount")


def print_lines(quotation: Quotation, lang: str) -> None:
    _LinesTable(quotation, lang).print()


def _fitted(cells: Cells, width: int) -> Cells:
    """Pad a short row with blanks, and cut off the cost and margin where the table has no such columns."""
    padding = [""] * (width - len(cells))
    return [*cells[:width], *padding]


class _LinesTable:
    """Prints one quotation. A row has the cells of _COLUMNS, and then its cost and margin."""

    def __init__(self, quotation: Quotation, lang: str) -> None:
        self._quotation = quotation
        self._lang = lang
        self._view = quotation.view(lang)
        self._phrases = wording("quotation")
        self._lines = dict(quotation.numbered_lines)

    def print(self) -> None:
        view = self._view
        rows = [cells for row in view.rows for cells in self._line_with_parts(row)]
        rows += [["", label, "", "", "", self._money(amount)] for label, amount in view.sums]
        for title, section in (("alternatives", view.alternatives), ("optional_items", view.extras)):
            if section:
                rows += [[], ["", self._phrases[title]]]
                rows += [cells for row in section for cells in self._line_with_parts(row)]
        header = [self._phrases[key] for key in _COLUMNS]
        if self._has_costs():
            header += [tr("Unit cost"), tr_in("quotation", "Margin")]
        print()
        print_table(header, [_fitted(cells, len(header)) for cells in rows], self._lang)
        for row in view.rows + view.optional_rows:
            if row.warning:
                print(f"{row.number}: {shown(row.warning, self._lang)}")
        self._print_margin()

    def _has_costs(self) -> bool:
        return any(
            line.unit_cost is not None or any(part.cost is not None for part in line.parts)
            for line in self._quotation.lines
        )

    def _line_with_parts(self, row: PrintedLine) -> list[Cells]:
        title = self._brief(row.title)
        quantity = Text.join(filter(None, (f"{row.quantity:f}", row.unit)), en=" ", zh=" ")
        discount = self._view.percentage(row.discount)
        cells: Cells = [row.number, title, quantity]
        if row.amount is None:
            cells += [row.no_price, discount, None]
        else:
            cells += [self._money(row.unit_price), discount, self._money(row.amount)]
        line = self._lines.get(row.number)
        if line is None:
            return [cells]
        cells += [self._money(line.unit_cost), self._margin(line_margin(self._quotation, line))]
        rows = [cells]
        if main_line := line.request.alternative_to:
            rows.append(["", tr("  Alternative to line {n}").format(n=main_line)])
        return rows + [self._part(part) for part in part_rows(line, self._phrases)]

    def _part(self, row: PartRow) -> Cells:
        part = row.price
        name = Text.join(filter(None, (part.stock_code, row.name)), en=" ", zh=" ")
        quantity = Text.join((f"{part.quantity:f}", row.unit), en=" ", zh=" ")
        price = self._money(part.rate) if row.is_included else self._phrases["not_included"]
        title = f"  {row.number}. {self._brief(name)}"
        # A part has no position, discount or amount of its own.
        return ["", title, quantity, price, "", "", self._money(row.cost_rate)]

    def _print_margin(self) -> None:
        margin, lacking = total_margin(self._quotation)
        if margin is None:
            return
        sentence = tr("For you only: cost {cost}, margin {margin}.")
        sentence = sentence.format(cost=self._view.money(margin.cost), margin=self._margin(margin))
        if lacking:
            rest = tr("That leaves out these lines, whose price or cost is not known: {lines}.")
            sentence = Text.join((sentence, rest.format(lines=Text.join(lacking))), en=" ", zh="")
        print("", shown(sentence, self._lang), sep="\n")

    def _brief(self, text: Text) -> str:
        words = text.get(self._lang)
        return words if len(words) <= _LONGEST_TITLE else words[: _LONGEST_TITLE - 1] + "…"

    def _money(self, amount: Decimal | None) -> str:
        return "–" if amount is None else self._view.money(amount).rjust(self._view.widest_amount)

    def _margin(self, margin: Margin | None) -> str:
        if margin is None:
            return "–"
        amount = self._view.money(margin.amount)
        return amount if margin.share is None else f"{amount} ({percent_text(margin.share)})"
