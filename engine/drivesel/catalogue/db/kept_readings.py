"""Stores how each series' files are read, as documents that the importer makes."""

from collections.abc import Iterable

from sqlalchemy import delete, insert, select
from sqlmodel import SQLModel

from drivesel.catalogue.db import tables
from drivesel.catalogue.db.reading import Catalogue

_READINGS = SQLModel.metadata.tables[str(tables.ReadingRow.__tablename__)]


def stored_readings(catalogue: Catalogue, series: Iterable[str]) -> list[str]:
    """Return the documents of these series, however their ids are capitalised."""
    wanted = {name.casefold() for name in series}
    with catalogue.db.reading() as connection:
        rows = connection.execute(select(_READINGS).order_by(_READINGS.c.series, _READINGS.c.kind))
        return [row.document for row in rows if row.series.casefold() in wanted]


def store_reading(
    catalogue: Catalogue, series: Iterable[str], kind: str, document: str | None, replaced: Iterable[str] = ()
) -> None:
    """Keep a document for each series, in place of those of its kind and of the kinds `replaced`."""
    names = list(series)
    outdated = _READINGS.c.series.in_(names) & _READINGS.c.kind.in_([kind, *replaced])
    with catalogue.db.writing() as connection:
        connection.execute(delete(_READINGS).where(outdated))
        if not document:
            return
        for name in names:
            connection.execute(insert(_READINGS).values(series=name, kind=kind, document=document))
