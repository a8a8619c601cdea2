"""Declares the catalogue's tables.

Series and rating rows are never changed or deleted. A row is part of every revision from `added_in`
up to, but not including, `removed_in`; a change closes one row and adds another.
"""

from datetime import datetime

from sqlalchemy import Column, DateTime, Double, Index, Integer, String, Table, TextClause, event, text
from sqlmodel import Field, SQLModel

from drivesel.catalogue.records import PACKED_FIELDS, RATING_FIELDS, Count
from drivesel.core import fields

BUILT_IN = "built-in"
USER = "user"

_LIVE = text("removed_in IS NULL")
_CLOSED = text("removed_in IS NOT NULL")
# Writers take turns, so the catalogue numbers its own rows and leaves no gaps.
_OWN_NUMBER = {"autoincrement": False}


def _partial_index(name: str, column: str, where: TextClause, unique: bool = False) -> Index:
    """Make an index of only the rows `where` a condition holds, on either database.

    PostgreSQL's condition is set late, because naming it imports that dialect and slows every start.
    """
    index = Index(name, column, unique=unique, sqlite_where=where)
    event.listen(index, "before_create", lambda *_, **__: index.dialect_kwargs.update(postgresql_where=where))
    return index


class RevisionRow(SQLModel, table=True):
    __tablename__ = "catalogue_revision"

    number: int = Field(primary_key=True, sa_column_kwargs=_OWN_NUMBER)
    made_at: datetime = Field(sa_type=DateTime(timezone=True))
    kind: str
    author: str
    message: str
    # Counts of ratings.
    added: int
    changed: int
    removed: int
    # Random, so that no other database's revision is taken for this one.
    token: str | None = None


class SeriesRow(SQLModel, table=True):
    __tablename__ = "catalogue_series"
    __table_args__ = (_partial_index("catalogue_series_live", "series", _LIVE, unique=True),)

    id: int = Field(primary_key=True, sa_column_kwargs=_OWN_NUMBER)
    added_in: int
    removed_in: int | None = None
    origin: str
    series: str
    family: str
    # The rest of the `Series`, as JSON.
    definition: str


def _value_column(name: str, declared: fields.Field) -> Column:
    if isinstance(declared, fields.Number):
        return Column(name, Integer if isinstance(declared, Count) else Double)
    # A packed value is JSON, or NULL for none.
    return Column(name, String, nullable=name in PACKED_FIELDS)


RATINGS = Table(
    "catalogue_rating",
    SQLModel.metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("added_in", Integer, nullable=False),
    Column("removed_in", Integer),
    Column("origin", String, nullable=False),
    # Where the unit is listed in its series. A changed unit keeps its place.
    Column("place", Integer, nullable=False),
    # `Rating.key` as one text, because a unique index takes two NULLs as different.
    Column("row_key", String, nullable=False),
    # The designation, and all that a search looks at, without case or spaces.
    Column("lookup", String, nullable=False),
    Column("words", String, nullable=False),
    *(_value_column(name, declared) for name, declared in RATING_FIELDS.items()),
    _partial_index("catalogue_rating_live", "row_key", _LIVE, unique=True),
    Index("catalogue_rating_order", "series", "place"),
    Index("catalogue_rating_lookup", "lookup"),
    Index("catalogue_rating_added", "added_in"),
    _partial_index("catalogue_rating_removed", "removed_in", _CLOSED),
)


class BuiltinLoadRow(SQLModel, table=True):
    """Records each time that a drivesel brought its built-in series. The last row is the one in force."""

    __tablename__ = "catalogue_builtin_load"

    id: int = Field(primary_key=True, sa_column_kwargs=_OWN_NUMBER)
    fingerprint: str
    version: str
    installation: str


class RangeRow(SQLModel, table=True):
    """Names a series that the office sells. The range is a setting, and no part of any revision."""

    __tablename__ = "catalogue_range"

    series: str = Field(primary_key=True)
    position: int


class ReadingRow(SQLModel, table=True):
    """Keeps how one kind of a series' files is read. It is a setting, and no part of any revision."""

    __tablename__ = "catalogue_reading"

    series: str = Field(primary_key=True)
    # A digest of the file's headers.
    kind: str = Field(primary_key=True)
    # A `KeptReading`, as JSON.
    document: str
