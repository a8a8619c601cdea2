"""Declares the tables of parties and quotations."""

from datetime import UTC, date, datetime

from sqlalchemy import DateTime, Index, LargeBinary
from sqlmodel import Field, SQLModel

from drivesel.storage.times import in_utc

# For a key that the code numbers, and the database does not.
_OWN_NUMBER = {"autoincrement": False}


def now() -> datetime:
    """Return the time in UTC, to the second, as records are stamped with it."""
    return datetime.now(UTC).replace(microsecond=0)


def utc_text(moment: datetime) -> str:
    return in_utc(moment).isoformat()


class CustomerRow(SQLModel, table=True):
    __tablename__ = "customer"

    # The English and the Chinese name, folded; often the same.
    key: str = Field(primary_key=True)
    key_zh: str = Field(index=True)
    # The folded text that a search looks in.
    words: str
    # `Customer` as JSON.
    details: str
    version: int
    author: str
    changed_at: datetime = Field(sa_type=DateTime(timezone=True))
    # Stays the same through a rename.
    id: str = Field(default="", index=True)


class SellerRow(SQLModel, table=True):
    """Holds one version of the seller's profile.

    Rows are only added, so an issued quotation keeps the logo that it was sent with.
    """

    __tablename__ = "seller"

    version: int = Field(primary_key=True, sa_column_kwargs=_OWN_NUMBER)
    details: str
    logo: bytes | None = Field(default=None, sa_type=LargeBinary)
    author: str
    changed_at: datetime = Field(sa_type=DateTime(timezone=True))


class QuotationRow(SQLModel, table=True):
    """Holds one revision of a quotation. It is never deleted, so no number is lost or used twice."""

    __tablename__ = "quotation"
    __table_args__ = (Index("quotation_sequence", "stem", "sequence", "revision", unique=True),)

    number: str = Field(primary_key=True)
    # The prefix and year, the count within them, and 0 for the original.
    stem: str
    sequence: int
    revision: int
    # Rises with every new row, for listing newest first.
    place: int = Field(index=True)
    status: str
    version: int
    # `model.Content` as JSON. The columns from here to `words` repeat parts of it for lists.
    content: str
    summary: str
    valid_until: date | None = None
    words: str
    author: str
    created_at: datetime = Field(sa_type=DateTime(timezone=True))


class QuotationPdfRow(SQLModel, table=True):
    __tablename__ = "quotation_pdf"

    number: str = Field(primary_key=True, foreign_key="quotation.number")
    pdf: bytes = Field(sa_type=LargeBinary)


class QuotationEventRow(SQLModel, table=True):
    __tablename__ = "quotation_event"

    number: str = Field(primary_key=True, foreign_key="quotation.number")
    version: int = Field(primary_key=True, sa_column_kwargs=_OWN_NUMBER)
    action: str
    note: str
    author: str
    made_at: datetime = Field(sa_type=DateTime(timezone=True))
