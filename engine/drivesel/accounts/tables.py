"""Declares the tables of accounts, credentials, sign-in attempts, and files that await their next step."""

from datetime import UTC, datetime

from sqlalchemy import DateTime, LargeBinary
from sqlmodel import Field, SQLModel


def now() -> datetime:
    return datetime.now(UTC)


class AccountRow(SQLModel, table=True):
    __tablename__ = "account"

    # The name, folded.
    key: str = Field(primary_key=True)
    name: str
    role: str
    password_hash: str
    author: str
    changed_at: datetime = Field(sa_type=DateTime(timezone=True))


class CredentialRow(SQLModel, table=True):
    """A credential is a session or an API token. Only its digest is kept, so a backup lets nobody in."""

    __tablename__ = "credential"

    digest: str = Field(primary_key=True)
    account: str = Field(foreign_key="account.key", index=True)
    kind: str
    label: str
    author: str
    created_at: datetime = Field(sa_type=DateTime(timezone=True))


class AttemptRow(SQLModel, table=True):
    """Records a sign-in that has not succeeded.

    The name is kept as a digest, since people type passwords there by mistake.
    """

    __tablename__ = "sign_in_attempt"

    id: str = Field(primary_key=True)
    name_digest: str
    address: str
    made_at: datetime = Field(sa_type=DateTime(timezone=True))


class PendingFileRow(SQLModel, table=True):
    __tablename__ = "pending_file"

    id: str = Field(primary_key=True)
    owner: str
    purpose: str
    name: str
    created_at: datetime = Field(sa_type=DateTime(timezone=True))
    content: bytes = Field(sa_type=LargeBinary)
