"""Imports, lists and removes price lists."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from sqlalchemy import func, insert
from sqlmodel import Session, col, select
from typing_extensions import TypedDict

from drivesel.catalogue.spelling import loose
from drivesel.core.errors import InputError, Problem, ProblemJson, quoted
from drivesel.core.fields import Fields
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr
from drivesel.core.units import DecimalMark
from drivesel.quoting.fields import Name, folded
from drivesel.quoting.money import minor_digits, money_text, percent_text
from drivesel.quoting.parties.model import SELLER
from drivesel.quoting.pricing.price_basis import USUAL_BASIS, Basis, asked_again
from drivesel.quoting.pricing.price_book import list_named
from drivesel.quoting.pricing.price_files import FileOptions
from drivesel.quoting.pricing.price_readings import PriceFile, file_path, lists_named, read_price_file
from drivesel.quoting.pricing.price_table import PriceTable, read_prices
from drivesel.quoting.pricing.prices import id_of
from drivesel.quoting.pricing.unmatched import Unmatched, UnmatchedItemJson, find_unmatched
from drivesel.quoting.records import Page, Where, next_number, page
from drivesel.quoting.tables import now, utc_text
from drivesel.stock.items import ListedItem
from drivesel.stock.tables import LIVE_LISTS, LIVE_PRICES, PriceListRow, PriceRow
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
    """`replaced` counts the prices of an earlier list of the same name.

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
            "basis": self.basis.to_json(lang),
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
    read = read_price_file(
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
    done = import_file(read, options, author=author, sample=sample, dry_run=dry_run, db=db)
    for question in sorted(given.answers.keys() - answers_used(read.tables).keys() - USUAL_BASIS.keys()):
        message = tr("This file has no question {id}, so that answer was not used.")
        done.notes.append(Problem(message.format(id=quoted(question))))
    return done


def _answers_to_keep(tables: Sequence[Table], found: PriceTable, stored: Answers) -> dict[str, str]:
    """Asks again what the user said of an earlier file's basis, if this file is silent on it too."""
    given = {topic: key for topic, key in tables[0].answers.items() if topic in USUAL_BASIS}
    questions = []
    for topic, usual in USUAL_BASIS.items():
        assumed = (price for price in found.prices if price.amount and topic in price.basis.assumed)
        if stored.get(topic, usual) != usual and topic not in given and (price := next(assumed, None)):
            question = asked_again(topic, stored[topic], price.row.number, price.amount or Decimal(0))
            questions.append(replace(question, file=price.table.file, sheet=price.table.sheet))
    if questions:
        raise InputError(questions)
    return {**stored, **answers_used(tables), **given}


def import_file(
    read: PriceFile, options: dict[str, Any], *, author: str, sample: bool, dry_run: bool, db: Where
) -> PriceImport:
    """`options` has the keys of IMPORT_OPTIONS. The list is named after its file unless they name it."""
    tables = read.tables
    path = file_path(tables[0].file)
    given = IMPORT_OPTIONS.read(options | {"name": options.get("name") or path.stem, "file": path.name[:200]})
    found = read_prices(tables, given.get("currency", ""), given.get("tax_rate"))
    answers = _answers_to_keep(tables, found, read.earlier_answers)
    rows = [row | {"lookup": loose(row["item"])} for row in found.rows]
    unmatched = find_unmatched(map(ListedItem.of, rows), db)
    notes = each_question_once(note for table in tables for note in table.notes)
    notes += [*found.notes, *found.basis.overruled(tables[0].answers), *_about(unmatched)]
    if found.unpriced:
        notes.append(Problem(tr("Rows left out because they have no price: {n}.").format(n=found.unpriced)))
    listed = PriceListRow(
        id=0,
        name=given["name"],
        file=given["file"],
        sample=sample or any(price.sample for price in found.prices),
        currencies=" ".join(sorted({row["currency"] for row in rows})),
        prices=len(rows),
        author=author,
        imported_at=now(),
        answers=json.dumps(answers),
        reading=read.reading,
    )
    database = open_database(db)
    with database.read() if dry_run else database.write() as session:
        earlier = lists_named(session, listed.name)
        notes += _about_edits(session, earlier)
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
        understood=found.understood,
        basis=found.basis,
    )


def _save(
    session: Session, listed: PriceListRow, rows: list[dict[str, Any]], earlier: list[PriceListRow]
) -> None:
    for row in earlier:
        _retire(session, row, listed.author)
    listed.id = next_number(session, PriceListRow.id)
    session.add(listed)
    session.flush()
    placed = [row | {"list_id": listed.id, "place": place} for place, row in enumerate(rows)]
    session.connection().execute(insert(PriceRow), placed)


def price_lists(db: Where = None) -> list[dict[str, Any]]:
    """The lists in force, oldest first. Where several price an item, the last wins."""
    with open_database(db).read() as session:
        return [
            row.model_dump(include={"name", "file", "sample", "prices", "author"})
            | {"currencies": row.currencies.split(), "imported_at": utc_text(row.imported_at)}
            for row in session.exec(LIVE_LISTS)
        ]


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
        words = folded(search[:200])
        in_name = col(PriceRow.lookup).contains(loose(words), autoescape=True)
        query = LIVE_PRICES.where(in_name | (func.lower(PriceRow.stock_code) == words))
        if name:
            query = query.where(PriceRow.list_id == list_named(lists.values(), name).id)
        query = query.order_by(col(PriceRow.list_id), col(PriceRow.place))
        return page(session, query, limit, offset, lambda row: price_json(row, lists[row.list_id]))


def remove_price_list(name: str, *, author: str, db: Where = None) -> None:
    """Quotations keep the prices that they took from it."""
    with open_database(db).write() as session:
        _retire(session, list_named(session.exec(LIVE_LISTS), name), author)


def price_json(row: PriceRow, source: PriceListRow) -> PriceJson:
    shortest = row.lead_time_min_days
    digits = minor_digits(row.currency)
    return {
        "id": id_of(row, source),
        "item": row.item,
        "kind": row.kind,
        "description": row.description,
        "description_zh": row.description_zh,
        "applies_to": row.applies_to,
        "currency": row.currency,
        "unit_price": row.unit_price and money_text(Decimal(row.unit_price), digits),
        "price_with_tax": row.price_with_tax and money_text(Decimal(row.price_with_tax), digits),
        "on_request": not (row.unit_price or row.price_with_tax),
        "tax_rate": row.tax_rate and percent_text(Decimal(row.tax_rate)),
        "min_quantity": int(row.min_quantity),
        "valid_from": row.valid_from.isoformat() if row.valid_from else None,
        "valid_to": row.valid_to.isoformat() if row.valid_to else None,
        "lead_time_days": row.lead_time_days,
        "lead_time_min_days": row.lead_time_days if shortest is None else shortest,
        "sample": source.sample,
        "price_list": source.name,
        "stock_code": row.stock_code,
        "unit": row.unit,
        "cost": row.cost and money_text(Decimal(row.cost), digits),
    }


def _retire(session: Session, row: PriceListRow, author: str) -> None:
    row.removed_by = author
    row.removed_at = now()
    session.add(row)


def _about(unmatched: list[Unmatched]) -> list[Problem]:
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
        names = [*unknown[:10], "…"] if len(unknown) > 10 else unknown
        notes.append(Problem(message.format(n=len(unknown), names=Text.join(names))))
    return notes


def _about_edits(session: Session, replaced: list[PriceListRow]) -> list[Problem]:
    edited = LIVE_PRICES.where(
        col(PriceRow.list_id).in_([row.id for row in replaced]), col(PriceRow.set_at).is_not(None)
    )
    count = session.exec(select(func.count()).select_from(edited.subquery())).one()
    message = tr("Prices that were set one by one in this list, and that the file replaces: {n}.")
    return [Problem(message.format(n=count))] if count else []
