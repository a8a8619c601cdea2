"""Adds, changes and removes accounts."""

import hashlib
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from sqlmodel import Session, col, delete, select

from drivesel.accounts.passwords import hash_password
from drivesel.accounts.roles import ROLES
from drivesel.accounts.tables import AccountRow, AttemptRow, CredentialRow, PendingFileRow, now
from drivesel.core.errors import ConflictError, InputError, NotFoundError, quoted, suggestion
from drivesel.core.text import Text, tr
from drivesel.storage import Database, open_database
from drivesel.storage.times import utc_to_the_second

Where = Database | str | Path | None

LONGEST_NAME = 64


@dataclass(frozen=True)
class Account:
    """An account is someone who may sign in. `author` made the latest change to it."""

    name: str
    role: str
    author: str = ""
    changed_at: str = ""


def name_key(name: str) -> str:
    """Return a name as it is looked up: without case, width or unprintable characters."""
    plain = unicodedata.normalize("NFKC", name[: 4 * LONGEST_NAME]).casefold()
    return "".join(char if char.isprintable() else "\ufffd" for char in " ".join(plain.split()))


def digest(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest()


def short_text(typed: str, field: str, fewest: int = 1) -> str:
    """Return a name or label with its spaces tidied. Refuse one that is too short, long or unprintable."""
    text = " ".join(typed.split())
    if not fewest <= len(text) <= LONGEST_NAME or not text.isprintable():
        message = tr("must have {low} to {high} printable characters.")
        raise InputError(message.format(low=fewest, high=LONGEST_NAME), field)
    return text


def as_account(row: AccountRow) -> Account:
    return Account(row.name, row.role, row.author, utc_to_the_second(row.changed_at))


def require_account(session: Session, name: str) -> AccountRow:
    if row := session.get(AccountRow, name_key(name)):
        return row
    message = tr("there is no account {name}.{hint}")
    hint = suggestion(name, session.exec(select(AccountRow.name)))
    raise NotFoundError(message.format(name=quoted(name), hint=hint))


def has_accounts(db: Where = None) -> bool:
    with open_database(db).read() as session:
        return session.exec(select(AccountRow.key).limit(1)).first() is not None


def list_accounts(db: Where = None) -> list[Account]:
    with open_database(db).read() as session:
        return [as_account(row) for row in session.exec(select(AccountRow).order_by(AccountRow.key))]


def get_account(name: str, db: Where = None) -> Account:
    with open_database(db).read() as session:
        return as_account(require_account(session, name))


def add_account(name: str, role: str, password: str, *, author: str, db: Where = None) -> Account:
    name = short_text(name, "name")
    row = AccountRow(
        key=name_key(name),
        name=name,
        role=_read_role(role),
        password_hash=hash_password(password),
        author=author,
        changed_at=now(),
    )
    with open_database(db).write() as session:
        if session.get(AccountRow, row.key):
            message = tr("there is already an account {name}.")
            raise ConflictError(message.format(name=quoted(name)), "name")
        session.add(row)
        return as_account(row)


def change_account(
    name: str, *, role: str | None = None, password: str | None = None, author: str, db: Where = None
) -> Account:
    """Change a role or password. A new password ends the sessions and lifts the throttle, but tokens stay."""
    role = None if role is None else _read_role(role)
    hashed = None if password is None else hash_password(password)
    with open_database(db).write() as session:
        row = require_account(session, name)
        row.role = role or row.role
        row.author = author
        row.changed_at = now()
        if hashed:
            row.password_hash = hashed
            sessions = (col(CredentialRow.account) == row.key) & (col(CredentialRow.kind) == "session")
            session.exec(delete(CredentialRow).where(sessions))
            session.exec(delete(AttemptRow).where(col(AttemptRow.name_digest) == digest(row.key)))
        session.add(row)
        return as_account(row)


def remove_account(name: str, db: Where = None) -> None:
    """Remove an account with its sessions and tokens. The records that it changed keep its name."""
    with open_database(db).write() as session:
        row = require_account(session, name)
        session.exec(delete(CredentialRow).where(col(CredentialRow.account) == row.key))
        session.exec(delete(PendingFileRow).where(col(PendingFileRow.owner) == row.name))
        session.delete(row)


def _read_role(role: str) -> str:
    if role not in ROLES:
        message = tr("must be one of {roles}.")
        raise InputError(message.format(roles=Text.join(ROLES)), "role")
    return role
