"""Signs people in, with a throttle, and keeps their sessions and API tokens."""

import math
import secrets
from dataclasses import dataclass
from datetime import timedelta

from sqlmodel import Session, col, delete, select

from drivesel.accounts.passwords import matches
from drivesel.accounts.tables import AccountRow, AttemptRow, CredentialRow, now
from drivesel.accounts.users import Account, Where, as_account, digest, name_key, require_account, short_text
from drivesel.core.errors import DriveselError, NotFoundError, quoted
from drivesel.core.text import tr
from drivesel.storage import open_database
from drivesel.storage.times import in_utc, utc_to_the_second

SESSION_LIFE = timedelta(days=7)
THROTTLE_WINDOW = timedelta(minutes=15)
# Failures allowed within the window. One desk's mistakes do not lock a name out at the others.
FOR_NAME_AT_ADDRESS = 5
FOR_NAME = 25
FOR_ADDRESS = 50

_ID_LENGTH = 12


class SignInError(DriveselError):
    """The name or the password is wrong."""


class ThrottledError(DriveselError):
    """There have been too many wrong passwords."""


@dataclass(frozen=True)
class Token:
    """Describes an API token, without its secret. Its `id` is the start of the secret's digest."""

    id: str
    account: str
    label: str
    author: str
    created_at: str


def sign_in(name: str, password: str, address: str, db: Where = None) -> str:
    """Check the password, and return the secret of a new session."""
    database = open_database(db)
    key = name_key(name)
    address = address[:100]
    # The attempt counts before it is judged, so parallel guesses cannot outrun the throttle.
    with database.write() as session:
        _count_attempt(session, digest(key), address)
        row = session.get(AccountRow, key)
    password_hash = row.password_hash if row else None
    # Hashing is slow, so it is done outside any transaction.
    if matches(password, password_hash):
        with database.write() as session:
            row = session.get(AccountRow, key)
            # The account may have been removed meanwhile, or given another password.
            if row and row.password_hash == password_hash:
                return _start_session(session, row, address)
    raise SignInError(tr("The name or the password is wrong."))


def _start_session(session: Session, account: AccountRow, address: str) -> str:
    """Forget the account's attempts from this address and all expired sessions. Return a new secret."""
    is_for_name = col(AttemptRow.name_digest) == digest(account.key)
    session.exec(delete(AttemptRow).where(is_for_name, col(AttemptRow.address) == address))
    is_expired = col(CredentialRow.created_at) < now() - SESSION_LIFE
    session.exec(delete(CredentialRow).where(col(CredentialRow.kind) == "session", is_expired))
    secret, _ = _issue(session, account, "session", label="", author=account.name)
    return secret


def sign_out(secret: str, db: Where = None) -> None:
    with open_database(db).write() as session:
        session.exec(delete(CredentialRow).where(col(CredentialRow.digest) == digest(secret)))


def holder(secret: str, kind: str, db: Where = None) -> Account | None:
    """Return the account whose live "session" or "token" this secret is, if any."""
    query = select(AccountRow).join(CredentialRow)
    query = query.where(CredentialRow.digest == digest(secret), CredentialRow.kind == kind)
    if kind == "session":
        query = query.where(CredentialRow.created_at > now() - SESSION_LIFE)
    with open_database(db).read() as session:
        row = session.exec(query).first()
        return as_account(row) if row else None


def create_token(name: str, label: str = "", *, author: str, db: Where = None) -> tuple[str, Token]:
    """Make a token with its account's role. Return its secret, which is never shown again, and its record."""
    label = short_text(label, "label", fewest=0)
    with open_database(db).write() as session:
        account = require_account(session, name)
        secret, row = _issue(session, account, "token", label, author)
        return secret, _token(row, account)


def list_tokens(name: str | None = None, db: Where = None) -> list[Token]:
    with open_database(db).read() as session:
        return [_token(row, account) for row, account in _tokens(session, name)]


def revoke_token(token_id: str, name: str | None = None, db: Where = None) -> None:
    """Remove a token. If `name` is given, the token must belong to that account."""
    with open_database(db).write() as session:
        rows = [row for row, _ in _tokens(session, name) if row.digest[:_ID_LENGTH] == token_id]
        if not rows:
            message = tr("there is no token {id}.")
            raise NotFoundError(message.format(id=quoted(token_id)))
        session.delete(rows[0])


def _tokens(session: Session, name: str | None) -> list[tuple[CredentialRow, AccountRow]]:
    query = select(CredentialRow, AccountRow).join(AccountRow).where(CredentialRow.kind == "token")
    if name is not None:
        query = query.where(AccountRow.key == require_account(session, name).key)
    return list(session.exec(query.order_by(col(CredentialRow.created_at))))


def _token(row: CredentialRow, account: AccountRow) -> Token:
    return Token(
        row.digest[:_ID_LENGTH], account.name, row.label, row.author, utc_to_the_second(row.created_at)
    )


def _issue(
    session: Session, account: AccountRow, kind: str, label: str, author: str
) -> tuple[str, CredentialRow]:
    """Make a session or token. Return its secret, and its row, which holds only the secret's digest."""
    secret = f"drivesel_{secrets.token_urlsafe(32)}"
    row = CredentialRow(
        digest=digest(secret), account=account.key, kind=kind, label=label, author=author, created_at=now()
    )
    session.add(row)
    return secret, row


def _count_attempt(session: Session, name_digest: str, address: str) -> None:
    """Record an attempt to sign in, or raise ThrottledError if the name or address has had too many."""
    session.exec(delete(AttemptRow).where(col(AttemptRow.made_at) < now() - THROTTLE_WINDOW))
    is_for_name = col(AttemptRow.name_digest) == name_digest
    is_from_address = col(AttemptRow.address) == address
    limits = (
        (is_for_name & is_from_address, FOR_NAME_AT_ADDRESS),
        (is_for_name, FOR_NAME),
        (is_from_address, FOR_ADDRESS),
    )
    for condition, most in limits:
        newest_first = select(AttemptRow.made_at).where(condition).order_by(col(AttemptRow.made_at).desc())
        # The throttle lifts when the oldest of the last `most` attempts leaves the window.
        oldest = session.exec(newest_first.offset(most - 1).limit(1)).first()
        if oldest:
            message = tr(
                "Too many wrong passwords. Try again in {n} min, or ask an admin for a new password."
            )
            wait = in_utc(oldest) + THROTTLE_WINDOW - now()
            raise ThrottledError(message.format(n=max(1, math.ceil(wait / timedelta(minutes=1)))))
    session.add(AttemptRow(id=secrets.token_hex(16), name_digest=name_digest, address=address, made_at=now()))
