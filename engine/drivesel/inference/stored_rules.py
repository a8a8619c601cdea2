"""Reads and writes the stored house rules. Nothing is cached, so every worker sees a change at once."""

from datetime import UTC, datetime
from typing import NamedTuple

from sqlmodel import col, func, select

from drivesel.core.errors import ConflictError, NotFoundError
from drivesel.core.text import tr
from drivesel.inference.tables import HouseRulesRow
from drivesel.storage import Database
from drivesel.storage.engines import is_possible_id

# Stands for the file's name wherever a rule's file is shown.
STORED = "database"


class Stored(NamedTuple):
    """Holds one revision of the house rules. Revision 0 is the empty one before the first."""

    number: int = 0
    document: str = ""


def in_force(db: Database) -> Stored:
    """Return the newest revision."""
    with db.reading() as connection:
        query = "SELECT number, document FROM house_rules ORDER BY number DESC LIMIT 1"
        row = connection.exec_driver_sql(query).first()
        return Stored(row.number, row.document) if row else Stored()


def revisions(db: Database) -> list[HouseRulesRow]:
    """Return every revision, newest first."""
    with db.read() as session:
        return list(session.exec(select(HouseRulesRow).order_by(col(HouseRulesRow.number).desc())))


def revision(db: Database, number: int) -> Stored:
    if number == 0:
        return Stored()
    with db.read() as session:
        row = session.get(HouseRulesRow, number) if is_possible_id(number) else None
        if row:
            return Stored(number, row.document)
    raise NotFoundError(tr("the house rules have no revision {n}.").format(n=number))


def require_unchanged(newest: int, read: int | None) -> None:
    """Refuse a change to a revision that is no longer the newest. With `read` None, any will do."""
    if read is not None and read != newest:
        message = tr("{name} was changed by someone else meanwhile. Open it again and repeat your change.")
        raise ConflictError(message.format(name=tr("The set of house rules")))


def add_revision(db: Database, after: int, document: str, note: str, author: str) -> int:
    """Store the revision that follows `after`, which must still be the newest, and return its number."""
    with db.write() as session:
        newest = session.exec(select(func.max(HouseRulesRow.number))).one() or 0
        require_unchanged(newest, after)
        now = datetime.now(UTC)
        session.add(HouseRulesRow(number=after + 1, document=document, note=note, author=author, made_at=now))
    return after + 1
