"""Reads a price list's file into tables, and settles which of its columns are used."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from drivesel.core.currencies import currencies_meant
from drivesel.core.errors import InputError, quoted
from drivesel.core.text import tr
from drivesel.core.units import DecimalMark
from drivesel.quoting.pricing.price_basis import check_basis_answers
from drivesel.quoting.pricing.price_breaks import are_breaks_meant, break_column, breaks_of, left_out
from drivesel.quoting.pricing.price_columns import AMOUNTS, COLUMNS, ITEM, STOCK_COLUMNS
from drivesel.tabular import (
    IGNORE,
    Answers,
    Column,
    Heading,
    PossibleReading,
    Question,
    Table,
    TableLayout,
    Tables,
    ask,
    question_id,
    questions_of,
    read_tables,
)
from drivesel.tabular.header_checks import excuse_lacking, report_unknown
from drivesel.tabular.phrases.money import read_money
from drivesel.tabular.phrases.vocabulary import mentions
from drivesel.tabular.values.cells import cell_text

# The answer that the prices are in the other column.
_INSTEAD = "instead"
_AMOUNT = re.compile(r"\D{0,4}\d[\d.,' ]*\D{0,4}")
_FIGURE_KEYS = {column.key for column in COLUMNS if column.kind not in ("text", "prose")}


class FileOptions(NamedTuple):
    """Holds what the user says of one unusual file. Unlike `Choices`, it is not kept for the next file."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None


@dataclass(frozen=True)
class _Plan:
    """A plan says how the file is to be read. The first reading may show that another plan is needed."""

    columns: tuple[Column, ...] = COLUMNS
    mapping: Mapping[str, str] = field(default_factory=dict)
    recognise: Callable[[str], Column | None] | None = break_column


def read_price_tables(
    content: bytes,
    file: str,
    currency: str | None = None,
    *,
    strict: bool = True,
    mapping: Mapping[str, str] | None = None,
    layout: TableLayout | None = None,
    answers: Answers | None = None,
    options: FileOptions | None = None,
) -> Tables:
    """Read a price list's file into tables. The keyword arguments are as for `tabular.read_tables`.

    The file is read a second time if the first reading, or an answer, shows that other columns are meant.
    """
    check_basis_answers(answers or {})
    sheet, encoding, decimal = options or FileOptions()
    codes = currencies_meant(currency or "")

    def read(plan: _Plan) -> Tables:
        return read_tables(
            content,
            file,
            plan.columns,
            mapping=plan.mapping,
            recognise=plan.recognise,
            currency=codes[0] if codes else "",
            harmless=_is_harmless,
            unknown="keep",
            strict=False,
            layout=layout,
            answers=answers,
            sheet=sheet,
            encoding=encoding,
            decimal=decimal,
        )

    first_plan = _Plan(mapping=mapping or {})
    tables = read(first_plan)
    plan = first_plan
    for table in tables:
        plan = _revised(plan, table)
    if plan != first_plan:
        answered = [question for question in questions_of(tables) if question.answer]
        tables = read(plan)
        # The plan is settled, but the new tables need their questions and faults too.
        for table in tables:
            _revised(plan, table)
        # The answers that changed the plan are still reported, though their questions no longer arise.
        asked = {question.id for question in questions_of(tables)}
        tables[0].notes += [question for question in answered if question.id not in asked]
    problems = [problem for table in tables for problem in table.problems]
    if strict and problems:
        raise InputError(problems)
    return tables


def _is_harmless(header: str) -> bool:
    return mentions("harmless_header", header)


def _revised(plan: _Plan, table: Table) -> _Plan:
    """Return the plan that follows from a table, and from the answers to its questions on whole columns.

    This also changes the table: it gains those questions, and a fault for each unknown column of figures
    that may not be dropped.
    """
    if _is_a_stock_list(table):
        if table.heading("item"):  # a title was taken for it
            plan = replace(plan, columns=STOCK_COLUMNS)
        else:
            excuse_lacking(table, ITEM)
    if not are_breaks_meant(table):
        ignored = {column.heading.text: IGNORE for column in breaks_of(table)}
        plan = replace(plan, mapping={**plan.mapping, **ignored}, recognise=None)
    price = table.heading("unit_price") or table.heading("price_with_tax")
    for heading in table.unknown:
        if _is_harmless(heading.text) or (price and mentions("other_money_header", heading.text)):
            continue
        cells = [row.cells[heading.index] for row in table.rows]
        if price and _may_be_a_price(heading, cells):
            if _ask_which_price(table, price, heading) == _INSTEAD:
                swapped = {price.text: IGNORE, heading.text: "unit_price"}
                plan = replace(plan, mapping={**plan.mapping, **swapped})
        elif not heading.text or _FIGURE_KEYS.intersection(heading.suggestions) or not has_prices(table):
            # A misspelt header must not lose its column.
            _refuse_if_it_holds_numbers(table, heading, cells)
    return plan


def _is_a_stock_list(table: Table) -> bool:
    """Tell whether the table lacks a column of items, and its stock codes or descriptions name the rows.

    Descriptions do not count if an unknown column has different words in every row, as it may hold the items.
    """
    item = table.heading("item")
    if item and not _is_a_title(table, item):
        return False
    if table.heading("stock_code"):
        return True
    for heading in table.unknown:
        texts = {cell_text(row.cells[heading.index]) for row in table.rows}
        names = [text for text in texts if re.search(r"[^\W\d]", text)]
        if len(names) == len(table.rows):
            return False
    return table.heading("description") is not None


def _is_a_title(table: Table, item: Heading) -> bool:
    """Tell whether a title such as `ACME 2027` was taken for the name of every row."""
    if not item.stated:
        return False
    names = {row.values["item"] for row in table.rows}
    return len(table.rows) > 1 and len(names) == 1


def has_prices(table: Table) -> bool:
    return any(map(table.heading, AMOUNTS)) or bool(breaks_of(table))


def _refuse_if_it_holds_numbers(table: Table, heading: Heading, cells: list[object]) -> None:
    table.notes = [note for note in table.notes if note.field != heading.place]
    report_unknown(table, heading, cells, refuse=True)


def _may_be_a_price(heading: Heading, cells: list[object]) -> bool:
    """Tell whether an unknown column's header speaks of money, and some cell of it is an amount."""
    statements = read_money(heading.text).statements
    names_money = mentions("other_price_header", heading.text) or any(
        statement.topic == "currency" for statement in statements
    )
    return names_money and any(_AMOUNT.fullmatch(cell_text(cell)) for cell in cells)


def _ask_which_price(table: Table, price: Heading, other: Heading) -> str | None:
    """Ask which of two columns holds the prices. Return the answer, or None while the question is open."""
    row = next(row for row in table.rows if _AMOUNT.fullmatch(cell_text(row.cells[other.index])))
    used = cell_text(row.cells[price.index])
    unused = cell_text(row.cells[other.index])
    meaning = tr("the prices are those under {header}")
    example = tr("the price is {cell}, and {other}")
    message = tr("{other} may hold prices too. Which are to be quoted?")
    question = Question(
        message.format(other=quoted(other.text)),
        row=table.header_row,
        id=question_id("price column", other.text),
        words=other.text,
        example_row=row.number,
        readings=(
            PossibleReading(
                IGNORE,
                meaning.format(header=quoted(price.text)),
                example.format(cell=used, other=left_out(unused)),
            ),
            PossibleReading(
                _INSTEAD,
                meaning.format(header=quoted(other.text)),
                example.format(cell=unused, other=left_out(used)),
            ),
        ),
    )
    table.notes = [note for note in table.notes if note.field != other.place]
    other.suggestions = ()
    return ask(table, question)
