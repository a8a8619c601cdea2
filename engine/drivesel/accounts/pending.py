"""Keeps a person's file between two steps, such as an upload and its confirmation, for any worker to read.

`owner` is the account's name, and `purpose` is a word for what the file is for, such as "prices". A file is
found only under the owner and purpose with which it was kept.
"""

import secrets
from collections.abc import Callable
from datetime import timedelta

from sqlmodel import col, delete, select

from drivesel.accounts.tables import PendingFileRow, now
from drivesel.accounts.users import Where
from drivesel.core.errors import NotFoundError
from drivesel.core.text import tr
from drivesel.storage import open_database

LIFE = timedelta(hours=24)
# For each person and purpose; older ones make way.
MOST_KEPT = 5
_GONE = tr("This file is no longer kept. Upload it again.")


def keep(owner: str, purpose: str, name: str, content: bytes, db: Where = None) -> str:
    """Keep a file for a while, and return the id by which its owner may read it back."""
    table = PendingFileRow
    file_id = secrets.token_hex(16)
    alike = select(table.id).where(table.owner == owner, table.purpose == purpose)
    with open_database(db).write() as session:
        surplus = session.exec(alike.order_by(col(table.created_at).desc())).all()[MOST_KEPT - 1 :]
        is_expired = col(table.created_at) < now() - LIFE
        session.exec(delete(table).where(col(table.id).in_(surplus) | is_expired))
        session.add(
            table(id=file_id, owner=owner, purpose=purpose, name=name, created_at=now(), content=content)
        )
    return file_id


def fetch(owner: str, purpose: str, file_id: str, db: Where = None) -> tuple[str, bytes]:
    """Return the file's name and content."""
    table = PendingFileRow
    query = select(table.name, table.content).where(
        table.id == file_id, table.owner == owner, table.purpose == purpose, table.created_at > now() - LIFE
    )
    with open_database(db).read() as session:
        row = session.exec(query).first() if file_id.isalnum() else None
    if row is None:
        raise NotFoundError(_GONE)
    name, content = row
    return name, content


def amend(owner: str, purpose: str, file_id: str, change: Callable[[bytes], bytes], db: Where = None) -> None:
    """Change a kept file in one transaction, so that two changes at once lose neither."""
    with open_database(db).write() as session:
        row = session.get(PendingFileRow, file_id)
        if row is None or (row.owner, row.purpose) != (owner, purpose):
            raise NotFoundError(_GONE)
        row.content = change(row.content)


def discard(file_id: str, db: Where = None) -> None:
    with open_database(db).write() as session:
        session.exec(delete(PendingFileRow).where(col(PendingFileRow.id) == file_id))
