"""Imports, lists and removes price lists."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from sqlalchemy import func, insert
from sqlmodel import Session, col, select
from typing_extensions import TypedDict

from drivesel.catalogue.spelling import loose
from drivesel.core.errors import InputError, Problem, ProblemJson, quoted
from drivesel.core.fields import Fields
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr
from drivesel.core.units import DecimalMark
from drivesel.quoting.fields import MAX_NAME, Name, folded
from drivesel.quoting.money import minor_digits, money_text, percent_text
from drivesel.quoting.parties.model import SELLER
from drivesel.quoting.pricing.price_basis import USUAL_BASIS, Basis, question_on_earlier_answer
from drivesel.quoting.pricing.price_book import list_named
from drivesel.quoting.pricing.price_files import FileOptions
from drivesel.quoting.pricing.price_readings import PriceFile, file_path, lists_named, read_price_file
from drivesel.quoting.pricing.price_rows import StoredPrice
from drivesel.quoting.pricing.price_table import PriceTable, read_prices
from drivesel.quoting.pricing.prices import id_of
from drivesel.quoting.pricing.unmatched import Unmatched, UnmatchedItemJson, find_unmatched
from drivesel.quoting.records import Page, Where, next_number, page
from drivesel.quoting.tables import now, utc_text
from drivesel.stock.items import ListedItem
from drivesel.stock.tables import LISTED_ORDER, LIVE_LISTS, LIVE_PRICES, PriceListRow, PriceRow
from drivesel.storage import open_database
from drivesel.tabular import Answers, Sample, Table, TableLayout, answers_used
from drivesel.tabular.choices import Choices
from drivesel.tabular.values.questions import each_question_once, questions_among

IMPORT_OPTIONS = Fields(
    [
        Name("name", tr("The list's name")),
        Name("file", tr("Workbook or CSV file")),
        SELLER["currency"],
        SELLER["tax_rate"],
    ]
)

# A note names at most so many unmatched items.
_MOST_NAMED = 10


class PriceImportJson(TypedDict):
    name: str
    prices: int
    currencies: list[str]
    sample: bool
    replaced: int
    saved: bool
    notes: list[str]
    unmatched: list[UnmatchedItemJson]
    understood: JsonObject
    basis: JsonObject
    answered: list[ProblemJson]


@dataclass(frozen=True)
class PriceImport:
    """Holds the outcome of an import. `replaced` counts the prices of an earlier list of the same name.

    Show the user the notes, the rows as understood and, last of all, the basis.
    """

    name: str
    prices: int
    currencies: list[str]
    sample: bool
    replaced: int
    saved: bool
    notes: list[Problem]
    unmatched: list[Unmatched]
    understood: Sample
    basis: Basis

    def to_json(self, lang: str = "en") -> PriceImportJson:
        return {
            "name": self.name,
            "prices": self.prices,
            "currencies": self.currencies,
            "sample": self.sample,
            "replaced": self.replaced,
            "saved": self.saved,
            "notes": [note.describe(lang) for note in self.notes],
            "unmatched": [item.to_json() for item in self.unmatched],
            "understood": self.understood.to_json(lang),
            "basis": dict(self.basis.to_json(lang)),
            "answered": [question.to_json(lang) for question in questions_among(self.notes)],
        }


def import_prices(
    content: bytes,
    file: str,
    *,
    author: str,
    name: str | None = None,
    currency: str | None = None,
    tax_rate: str | None = None,
    sample: bool = False,
    dry_run: bool = False,
    answers: Answers | None = None,
    mapping: Mapping[str, str] | None = None,
    layout: TableLayout | None = None,
    fresh: bool = False,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    db: Where = None,
) -> PriceImport:
    """Add a price list, or replace the whole list of that name.

    An open question is among the problems of the InputError, and `answers` settle it. The answers,
    mapping and layout are kept for the list's next file. With `fresh`, those kept earlier are not used.
    `sheet`, `encoding` and `decimal` are as for `tabular.read_tables`.
    """
    given = Choices(mapping or {}, layout or TableLayout(), answers or {})
    price_file = read_price_file(
        content,
        file,
        given,
        name=name,
        currency=currency,
        fresh=fresh,
        options=FileOptions(sheet, encoding, decimal),
        db=db,
    )
    options = {"name": name, "currency": currency, "tax_rate": tax_rate}
    imported = import_file(price_file, options, author=author, sample=sample, dry_run=dry_run, db=db)
    unasked = given.answers.keys() - answers_used(price_file.tables).keys() - USUAL_BASIS.keys()
    for question in sorted(unasked):
        message = tr("This file has no question {id}, so that answer was not used.")
        imported.notes.append(Problem(message.format(id=quoted(question))))
    return imported


def _answers_to_keep(tables: Sequence[Table], price_table: PriceTable, earlier: Answers) -> dict[str, str]:
    """Return the answers that the list keeps for its next file.

    Raise InputError with a question if the user gave an unusual basis for the last file, such as
    `scale=1000`, and neither this file nor the user says whether that still holds.
    """
    given = {topic: key for topic, key in tables[0].answers.items() if topic in USUAL_BASIS}
    questions = []
    for topic, usual in USUAL_BASIS.items():
        if topic in given or earlier.get(topic, usual) == usual:
            continue
        for price in price_table.prices:
            if price.amount and topic in price.basis.assumed:
                question = question_on_earlier_answer(topic, earlier[topic], price.row.number, price.amount)
                questions.append(replace(question, file=price.table.file, sheet=price.table.sheet))
                break
    if questions:
        raise InputError(questions)
    return {**earlier, **answers_used(tables), **given}


def import_file(
    price_file: PriceFile,
    options: Mapping[str, str | None],
    *,
    author: str,
    sample: bool,
    dry_run: bool,
    db: Where,
) -> PriceImport:
    """Check a file that has been read, and save it as a list unless this is a dry run.

    `options` has the keys of IMPORT_OPTIONS. The list is named after its file unless they name it.
    """
    tables = price_file.tables
    path = file_path(tables[0].file)
    given = IMPORT_OPTIONS.read(
        {**options, "name": options.get("name") or path.stem, "file": path.name[:MAX_NAME]}
    )
    price_table = read_prices(tables, given.get("currency", ""), given.get("tax_rate"))
    answers = _answers_to_keep(tables, price_table, price_file.earlier_answers)
    rows = price_table.rows
    unmatched = find_unmatched(map(ListedItem.of, rows), db)
    notes = _notes_on_file(tables, price_table, unmatched)
    listed = PriceListRow(
        id=0,
        name=given["name"],
        file=given["file"],
        sample=sample or any(price.sample for price in price_table.prices),
        currencies=" ".join(sorted({row["currency"] for row in rows})),
        prices=len(rows),
        author=author,
        imported_at=now(),
        answers=json.dumps(answers),
        reading=price_file.reading,
    )
    database = open_database(db)
    with database.read() if dry_run else database.write() as session:
        earlier = lists_named(session, listed.name)
        notes += _notes_on_edits(session, earlier)
        if not dry_run:
            _save(session, listed, rows, earlier)
    return PriceImport(
        name=listed.name,
        prices=listed.prices,
        currencies=listed.currencies.split(),
        sample=listed.sample,
        replaced=sum(row.prices for row in earlier),
        saved=not dry_run,
        notes=notes,
        unmatched=unmatched,
        understood=price_table.understood,
        basis=price_table.basis,
    )


def _save(
    session: Session, listed: PriceListRow, rows: list[StoredPrice], earlier: list[PriceListRow]
) -> None:
    """Store a list with its prices, and retire the `earlier` lists of its name."""
    for row in earlier:
        _retire(session, row, listed.author)
    listed.id = next_number(session, PriceListRow.id)
    session.add(listed)
    session.flush()
    placed = [
        {**row, "lookup": loose(row["item"]), "list_id": listed.id, "place": place}
        for place, row in enumerate(rows)
    ]
    session.connection().execute(insert(PriceRow), placed)


class PriceListJson(TypedDict):
    name: str
    file: str
    sample: bool
    prices: int
    author: str
    currencies: list[str]
    imported_at: str


def price_lists(db: Where = None) -> list[PriceListJson]:
    """Return the lists in force, oldest first. Where several price an item, the last wins."""
    with open_database(db).read() as session:
        return [_list_json(row) for row in session.exec(LIVE_LISTS)]


def _list_json(row: PriceListRow) -> PriceListJson:
    return {
        "name": row.name,
        "file": row.file,
        "sample": row.sample,
        "prices": row.prices,
        "author": row.author,
        "currencies": row.currencies.split(),
        "imported_at": utc_text(row.imported_at),
    }


class PriceJson(TypedDict):
    id: str
    item: str
    kind: str
    description: str
    description_zh: str
    applies_to: str
    currency: str
    unit_price: str | None
    price_with_tax: str | None
    on_request: bool
    tax_rate: str | None
    min_quantity: int
    valid_from: str | None
    valid_to: str | None
    lead_time_days: int | None
    lead_time_min_days: int | None
    sample: bool
    price_list: str
    stock_code: str
    unit: str
    cost: str | None


def list_prices(
    search: str = "", *, name: str | None = None, limit: int = 50, offset: int = 0, db: Where = None
) -> Page[PriceJson]:
    """Return as JSON the prices whose item holds `search`, or whose stock code it is."""
    with open_database(db).read() as session:
        lists = {row.id: row for row in session.exec(LIVE_LISTS)}
        words = folded(search[:MAX_NAME])
        in_name = col(PriceRow.lookup).contains(loose(words), autoescape=True)
        query = LIVE_PRICES.where(in_name | (func.lower(PriceRow.stock_code) == words))
        if name:
            query = query.where(PriceRow.list_id == list_named(lists.values(), name).id)
        query = query.order_by(*LISTED_ORDER)
        return page(session, query, limit, offset, lambda row: price_json(row, lists[row.list_id]))


def remove_price_list(name: str, *, author: str, db: Where = None) -> None:
    """Remove a list. Quotations keep the prices that they took from it."""
    with open_database(db).write() as session:
        _retire(session, list_named(session.exec(LIVE_LISTS), name), author)


def price_json(row: PriceRow, source: PriceListRow) -> PriceJson:
    def money(stored: str | None) -> str | None:
        return money_text(Decimal(stored), minor_digits(row.currency)) if stored else None

    shortest = row.lead_time_min_days
    return {
        "id": id_of(row, source),
        "item": row.item,
        "kind": row.kind,
        "description": row.description,
        "description_zh": row.description_zh,
        "applies_to": row.applies_to,
        "currency": row.currency,
        "unit_price": money(row.unit_price),
        "price_with_tax": money(row.price_with_tax),
        "on_request": not (row.unit_price or row.price_with_tax),
        "tax_rate": percent_text(Decimal(row.tax_rate)) if row.tax_rate else None,
        "min_quantity": int(row.min_quantity),
        "valid_from": row.valid_from.isoformat() if row.valid_from else None,
        "valid_to": row.valid_to.isoformat() if row.valid_to else None,
        "lead_time_days": row.lead_time_days,
        "lead_time_min_days": row.lead_time_days if shortest is None else shortest,
        "sample": source.sample,
        "price_list": source.name,
        "stock_code": row.stock_code,
        "unit": row.unit,
        "cost": money(row.cost),
    }


def _retire(session: Session, row: PriceListRow, author: str) -> None:
    row.removed_by = author
    row.removed_at = now()
    session.add(row)


def _notes_on_file(
    tables: Sequence[Table], price_table: PriceTable, unmatched: list[Unmatched]
) -> list[Problem]:
    notes = each_question_once(note for table in tables for note in table.notes)
    notes += price_table.notes
    notes += price_table.basis.overruled(tables[0].answers)
    notes += _notes_on_unmatched(unmatched)
    if price_table.unpriced:
        message = tr("Rows left out because they have no price: {n}.")
        notes.append(Problem(message.format(n=price_table.unpriced)))
    return notes


def _notes_on_unmatched(unmatched: list[Unmatched]) -> list[Problem]:
    notes = []
    unknown = [item.item for item in unmatched if not item.linkable]
    if linkable := len(unmatched) - len(unknown):
        message = tr(
            "Stock items that price a part once they are linked: {n}. "
            "Use “Link stock to parts” on the Prices page, or `drivesel price match`."
        )
        notes.append(Problem(message.format(n=linkable)))
    if unknown:
        message = tr(
            "Priced as drives but not in the catalogue ({n}): {names}. "
            "Check the spelling, or give their kind."
        )
        names = [*unknown[:_MOST_NAMED], "…"] if len(unknown) > _MOST_NAMED else unknown
        notes.append(Problem(message.format(n=len(unknown), names=Text.join(names))))
    return notes


def _notes_on_edits(session: Session, replaced: list[PriceListRow]) -> list[Problem]:
    edited = LIVE_PRICES.where(
        col(PriceRow.list_id).in_([row.id for row in replaced]), col(PriceRow.set_at).is_not(None)
    )
    count = session.exec(select(func.count()).select_from(edited.subquery())).one()
    message = tr("Prices that were set one by one in this list, and that the file replaces: {n}.")
    return [Problem(message.format(n=count))] if count else []
