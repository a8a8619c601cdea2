"""Makes one checked price list of the tables of a file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from drivesel.core.errors import InputError, Problem
from drivesel.core.text import Text, tr
from drivesel.quoting.lead_times import days_text
from drivesel.quoting.money import percent_text
from drivesel.quoting.pricing.price_basis import Basis
from drivesel.quoting.pricing.price_breaks import name_further_breaks
from drivesel.quoting.pricing.price_columns import COLUMNS, KINDS
from drivesel.quoting.pricing.price_files import has_prices
from drivesel.quoting.pricing.price_notes import notes_on, overlaps, withdrawn_items
from drivesel.quoting.pricing.price_rows import ListedPrice, RowReader, StoredPrice
from drivesel.tabular import Sample, Table, sample
from drivesel.tabular.understood import ends_and_middle
from drivesel.tabular.values.questions import each_question_once

_MOST_PROBLEMS = 100


@dataclass
class PriceTable:
    """Holds the checked prices of a file. `unpriced` counts the rows whose price is blank."""

    prices: list[ListedPrice] = field(default_factory=list)
    unpriced: int = 0
    notes: list[Problem] = field(default_factory=list)

    @property
    def rows(self) -> list[StoredPrice]:
        return [price.stored() for price in self.prices]

    @property
    def basis(self) -> Basis:
        priced = [price for price in self.prices if price.amount is not None] or self.prices
        return Basis(list(dict.fromkeys(price.basis for price in priced)))

    @property
    def understood(self) -> Sample:
        examples = ends_and_middle(self.prices)
        return sample(COLUMNS, [(price.row.number, _as_understood(price)) for price in examples])


def read_prices(tables: Sequence[Table], currency: str = "", tax_rate: Decimal | None = None) -> PriceTable:
    """Check the tables' prices. Any fault refuses the whole file.

    `currency` and `tax_rate` are for a file that does not say.
    """
    if problems := each_question_once(problem for table in tables for problem in table.problems):
        raise InputError(problems)
    price_table = PriceTable()
    for table in tables:
        if not has_prices(table):
            message = tr("has no column headed 'Unit price' or 'Price with tax'.")
            raise InputError([table.problem(message)])
        problems += _add_prices(price_table, table, RowReader(table, currency, tax_rate))
    if not problems:
        problems = list(overlaps(price_table.prices))
    if problems:
        raise InputError(problems[:_MOST_PROBLEMS])
    if not price_table.prices:
        raise InputError(tr("holds no prices."), file=tables[0].file)
    price_table.notes += notes_on(price_table.prices)
    return price_table


def _add_prices(price_table: PriceTable, table: Table, reader: RowReader) -> list[Problem]:
    """Add one table's prices and notes, and return the faults of its rows."""
    if reader.has_other_types:
        message = tr("names none of {kinds}, and was left out.")
        price_table.notes.append(table.about(table.heading("kind"), message.format(kinds=Text.join(KINDS))))
    price_table.notes += name_further_breaks(table)
    price_table.notes += withdrawn_items(table)
    problems: list[Problem] = []
    for row in table.rows:
        if len(problems) >= _MOST_PROBLEMS:
            break
        if row.problems:
            problems += row.problems
            continue
        try:
            prices = reader.prices(row)
        except InputError as error:
            problems += [table.problem(problem.message, row, problem.field) for problem in error.problems]
            continue
        price_table.prices += prices
        if not prices:
            price_table.unpriced += 1
    return problems


def _as_understood(price: ListedPrice) -> dict[str, object]:
    """Return a price's columns as the user is shown them, leaving out what goes without saying."""
    return dict(price.stored()) | {
        "description": None if price.description == price.item else price.description,
        "kind": None if price.kind == "drive" else price.kind,
        "unit_price": tr("on request") if price.amount is None else price.unit_price,
        "price_with_tax": price.price_with_tax,
        "cost": price.cost,
        "tax_rate": None if price.tax_rate is None else percent_text(price.tax_rate),
        "min_quantity": None if price.min_quantity == 1 else price.min_quantity,
        "lead_time_days": days_text(price.lead_time) if price.lead_time else None,
    }
