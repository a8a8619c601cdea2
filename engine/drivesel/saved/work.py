"""Saves, finds, changes and removes saved work.

`confined_to` names someone who may see no customer. They reach only what they saved, without its customer.
`version` is the one that the caller last read. If it is given and is no longer current, that is a conflict.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from sqlalchemy import ColumnElement
from sqlalchemy.orm import Mapped
from sqlmodel import Session, col, select
from sqlmodel.sql.expression import SelectOfScalar

from drivesel.core.errors import InputError, NotFoundError, quoted
from drivesel.core.fields import Choice, Fields, FieldValue, optional
from drivesel.core.text import Text, tr
from drivesel.quoting.fields import folded
from drivesel.quoting.parties.model import Customer
from drivesel.quoting.records import Page, Where, check_version, load, next_number, page
from drivesel.quoting.tables import CustomerRow, now, utc_text
from drivesel.saved.model import KINDS, LABELS, QUESTION, SavedQuestion, SavedWork, drive_named, outcome_of
from drivesel.saved.tables import SavedWorkRow
from drivesel.selection import Selection
from drivesel.storage import open_database
from drivesel.storage.engines import is_possible_id

NEW_KEYS = Fields([*LABELS.values(), *QUESTION.values()])
CHANGED_KEYS = Fields(optional(*NEW_KEYS.values()))
KIND = Choice("kind", tr("Kind of work"), KINDS, optional=True)

# Makes the SQL condition under which a column of folded text matches what is sought.
_Matcher = Callable[[Mapped[str]], ColumnElement[bool]]


def save(keys: Mapping[str, object], *, author: str, db: Where = None) -> SavedWork:
    """Save the work that the keys of NEW_KEYS describe, if its question can be answered."""
    given = NEW_KEYS.read(keys)
    columns = _answered_columns(SavedQuestion.read(_keys_among(QUESTION, given)), db)
    with open_database(db).write() as session:
        row = _blank_row(next_number(session, SavedWorkRow.id), author)
        return _write(session, row, columns | _keys_among(LABELS, given), author)


def change(
    work_id: int, keys: Mapping[str, object], *, author: str, version: int | None = None, db: Where = None
) -> SavedWork:
    """Change the given keys of saved work. A blank clears one, and a `duty` or `inputs` is replaced whole."""
    # Reading drops a blank key, which here must stay in order to clear its value.
    given = dict.fromkeys(keys, "") | CHANGED_KEYS.read(keys)
    columns = _keys_among(LABELS, given)
    if "name" in given:
        # This refuses a blank name.
        LABELS.read(columns)
    if question_changes := _keys_among(QUESTION, given):
        question = SavedQuestion.read({**get(work_id, db).question.to_json(), **question_changes})
        columns |= _answered_columns(question, db)
    with open_database(db).write() as session:
        row = _require(session, work_id)
        check_version(row.name, row.version, version)
        return _write(session, row, columns, author)


def remove(work_id: int, *, author: str, version: int | None = None, db: Where = None) -> None:
    """Empty the work's row and mark it as removed, so that its number is never used again."""
    with open_database(db).write() as session:
        row = _require(session, work_id)
        check_version(row.name, row.version, version)
        emptied = dict.fromkeys(("name", "note", "question", "words", "customer", "customer_key"), "")
        gone = {"removed": True, "customer_id": None, "changed_by": author, "changed_at": now()}
        session.add(row.sqlmodel_update(emptied | gone))


def get(work_id: int, db: Where = None, confined_to: str | None = None) -> SavedWork:
    with open_database(db).read() as session:
        return _as_saved_work(session, [_require(session, work_id, confined_to)], confined_to)[0]


def named(name: str, db: Where = None) -> SavedWork:
    """Find saved work by its number, or by a name that no other has."""
    if name.isascii() and name.isdecimal():
        return get(int(name[:12]), db)
    namesakes = [work for work in find(name, limit=0, db=db).items if folded(work.name) == folded(name)]
    if len(namesakes) > 1:
        message = tr("{name} is the name of {ids}. Give the number.")
        ids = Text.join(str(work.id) for work in namesakes)
        raise InputError(message.format(name=quoted(name), ids=ids))
    if not namesakes:
        raise _not_found(name)
    return namesakes[0]


def find(
    search: str = "",
    *,
    kind: str | None = None,
    customer: str = "",
    limit: int = 50,
    offset: int = 0,
    confined_to: str | None = None,
    db: Where = None,
) -> Page[SavedWork]:
    """List saved work, latest first. Each word must be in its labels, drive, sheet, author or customer."""
    table = SavedWorkRow
    query = _reachable(confined_to)
    for word in folded(search[:500]).split()[:20]:
        contains_word = _containing(word)
        condition = contains_word(col(table.words))
        if confined_to is None:
            condition |= _of_a_customer(contains_word)
        query = query.where(condition)
    if kind:
        query = query.where(table.kind == KIND.read(kind))
    if confined_to is None and folded(customer):
        query = query.where(_of_a_customer(_equal_to(folded(customer))))
    query = query.order_by(col(table.changed_at).desc(), col(table.id).desc())
    with open_database(db).read() as session:
        rows = page(session, query, limit, offset, lambda row: row)
        return Page(_as_saved_work(session, rows.items, confined_to), rows.total)


def selections(db: Where = None) -> list[SavedWork]:
    """Return every saved selection."""
    return find(kind="selection", limit=0, db=db).items


def _keys_among(fields: Fields, given: Mapping[str, FieldValue]) -> dict[str, FieldValue]:
    return {key: value for key, value in given.items() if key in fields}


def _answered_columns(question: SavedQuestion, db: Where) -> dict[str, str]:
    """Answer the question, and return the columns that store it with today's outcome.

    The duty and the chosen drive are stored as the selection writes them.
    """
    answer = question.answer(db)
    if isinstance(answer, Selection):
        question = replace(question, inputs=answer.duty.as_typed())
        if question.drive:
            question = replace(question, drive=drive_named(answer, question.drive, db).designation)
    stored = json.dumps(question.to_json(), default=str)
    return {"kind": question.kind, "question": stored, "outcome": outcome_of(answer)}


def _blank_row(work_id: int, author: str) -> SavedWorkRow:
    """Make the version 0 of new work, for `_write` to fill in."""
    return SavedWorkRow(
        id=work_id,
        kind="",
        name="",
        note="",
        question="",
        outcome="",
        customer="",
        customer_key="",
        words="",
        version=0,
        author=author,
        changed_by=author,
        changed_at=now(),
    )


def _write(session: Session, row: SavedWorkRow, columns: Mapping[str, object], author: str) -> SavedWork:
    """Store these columns as the row's next version, with those that follow from them."""
    row.sqlmodel_update({**columns, "version": row.version + 1, "changed_by": author, "changed_at": now()})
    if "customer" in columns:
        _link_customer(session, row)
    work = _as_saved_work(session, [row])[0]
    row.words = _words_to_search(work)
    session.add(row)
    return work


def _link_customer(session: Session, row: SavedWorkRow) -> None:
    """Link the row to the address book's customer of its typed name, if there is one."""
    has_typed_name = _customer_is_named(_equal_to(folded(row.customer)))
    in_address_book = session.exec(select(CustomerRow).where(has_typed_name)).first()
    if in_address_book:
        row.customer = load(Customer, in_address_book.details).name.en
    row.customer_key = folded(row.customer)
    row.customer_id = in_address_book.id if in_address_book else None


def _words_to_search(work: SavedWork) -> str:
    inputs = work.question.inputs
    of_question = (work.question.sheet, str(inputs.get("name", "")), str(inputs.get("application", "")))
    return folded(" ".join((work.name, work.note, work.author, *work.subject, *of_question)))


def _equal_to(text: str) -> _Matcher:
    return lambda column: column == text


def _containing(text: str) -> _Matcher:
    return lambda column: column.contains(text, autoescape=True)


def _customer_is_named(matches: _Matcher) -> ColumnElement[bool]:
    return matches(col(CustomerRow.key)) | matches(col(CustomerRow.key_zh))


def _of_a_customer(matches: _Matcher) -> ColumnElement[bool]:
    """Match the customer by the address book's name in either language, or else by the typed name."""
    linked = select(CustomerRow.id).where(CustomerRow.id == SavedWorkRow.customer_id)
    by_address_book = linked.where(_customer_is_named(matches)).exists()
    by_typed_name = ~linked.exists() & matches(col(SavedWorkRow.customer_key))
    return by_address_book | by_typed_name


def _reachable(confined_to: str | None) -> SelectOfScalar[SavedWorkRow]:
    """Start a query of the work that is not removed, and that this person may see."""
    query = select(SavedWorkRow).where(~col(SavedWorkRow.removed))
    return query if confined_to is None else query.where(SavedWorkRow.author == confined_to)


def _require(session: Session, work_id: int, confined_to: str | None = None) -> SavedWorkRow:
    query = _reachable(confined_to).where(SavedWorkRow.id == work_id)
    row = session.exec(query).first() if is_possible_id(work_id) else None
    if row is None:
        raise _not_found(work_id)
    return row


def _not_found(name: object) -> NotFoundError:
    return NotFoundError(tr("there is no saved work {name}.").format(name=quoted(name)))


def _as_saved_work(
    session: Session, rows: Sequence[SavedWorkRow], confined_to: str | None = None
) -> list[SavedWork]:
    """Read rows as saved work, with each customer named as the address book has it today."""
    customer_ids = {row.customer_id for row in rows} - {None}
    customers = session.exec(select(CustomerRow).where(col(CustomerRow.id).in_(customer_ids)))
    names = {stored.id: load(Customer, stored.details).name for stored in customers}

    def customer(row: SavedWorkRow) -> Text | None:
        if confined_to is not None or not row.customer:
            return None
        return names.get(row.customer_id or "") or Text.of(row.customer)

    return [
        SavedWork(
            id=row.id,
            name=row.name,
            note=row.note,
            customer=customer(row),
            question=SavedQuestion.read(json.loads(row.question)),
            outcome=row.outcome,
            version=row.version,
            author=row.author,
            changed_by=row.changed_by,
            changed_at=utc_text(row.changed_at),
        )
        for row in rows
    ]
