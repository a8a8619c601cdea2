"""Holds what the stores of this package share: JSON columns, version checks, searches and pages."""

import base64
import json
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Generic, TypeVar

from pydantic import TypeAdapter
from sqlalchemy import ColumnElement, func
from sqlalchemy.orm import Mapped
from sqlmodel import Session, select
from sqlmodel.sql.expression import SelectOfScalar

from drivesel.core.errors import ConflictError, InputError
from drivesel.core.json_types import JsonObject
from drivesel.core.text import tr
from drivesel.quoting.fields import folded
from drivesel.storage import Database

T = TypeVar("T")
RowT = TypeVar("RowT")
# A database, or its path or URL. None is the usual one.
Where = Database | str | Path | None

_MOST_ROWS = 2**31 - 1
_LONGEST_SEARCH = 500
_MOST_SEARCH_WORDS = 20


@dataclass(frozen=True)
class Page(Generic[T]):
    """A page is one stretch of a list. `total` counts the matches on all pages."""

    items: list[T]
    total: int


@cache
def _adapter(kind: type) -> TypeAdapter:
    return TypeAdapter(kind)


def dump(value: object) -> str:
    """Write a dataclass as the JSON that a column stores."""
    return _adapter(type(value)).dump_json(value).decode()  # type: ignore[arg-type]


def load(kind: type[T], text: str) -> T:
    """Undo `dump`."""
    return _adapter(kind).validate_json(text)  # type: ignore[arg-type]


def packed(value: object) -> str:
    """Compress a value's JSON into one short string."""
    return base64.b64encode(zlib.compress(json.dumps(value, ensure_ascii=False).encode())).decode()


def unpacked(stored: str | JsonObject | None) -> JsonObject | None:
    """Undo `packed`. An older record holds the value itself, which is returned as it is."""
    if not isinstance(stored, str):
        return stored
    return json.loads(zlib.decompress(base64.b64decode(stored)))


def check_version(name: str, stored: int, read: int | None) -> None:
    """Refuse a change if the version that the caller `read` is stale. None skips the check."""
    if read is not None and read != stored:
        message = tr("{name} was changed by someone else meanwhile. Open it again and repeat your change.")
        raise ConflictError(message.format(name=name))


def containing(column: Mapped[str], search: str) -> list[ColumnElement[bool]]:
    """Return the conditions that a folded column holds every word of the search."""
    words = folded(search[:_LONGEST_SEARCH]).split()[:_MOST_SEARCH_WORDS]
    return [column.contains(word, autoescape=True) for word in words]


def page(
    session: Session,
    query: SelectOfScalar[RowT],
    limit: int,
    offset: int,
    convert: Callable[[RowT], T],
) -> Page[T]:
    """Read one page of a query's rows. A `limit` of 0 gives every match."""
    for name, number in (("limit", limit), ("offset", offset)):
        if not 0 <= number <= _MOST_ROWS:
            raise InputError(tr("must be from 0 to {n}.").format(n=_MOST_ROWS), name)
    total = session.exec(select(func.count()).select_from(query.order_by(None).subquery())).one()
    rows = session.exec(query.limit(limit or None).offset(offset))
    return Page([convert(row) for row in rows], total)


def next_number(session: Session, column: int, *conditions: bool) -> int:
    """Return one more than the column's highest. Call it inside `db.write()`, where writers take turns.

    The types are SQLModel's: it declares a column such as `PriceRow.place` by the type of its values.
    """
    highest = session.exec(select(func.max(column)).where(*conditions)).one()
    return (highest or 0) + 1
