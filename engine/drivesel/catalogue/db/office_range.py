"""Changes the office's range: the series that it sells, which a selection ranks first.

`Catalogue.office_range` reads the range.
"""

from collections.abc import Callable, Iterable

from sqlalchemy import delete, insert

from drivesel.catalogue.db import table_rows
from drivesel.catalogue.db.reading import Catalogue, require_series
from drivesel.catalogue.db.table_rows import RANGE


def set_range(catalogue: Catalogue, series: Iterable[str]) -> tuple[str, ...]:
    """Make these series the range. An empty list clears it."""
    names = _known(catalogue, series)
    return _change(catalogue, lambda _: names)


def add_to_range(catalogue: Catalogue, series: Iterable[str]) -> tuple[str, ...]:
    names = _known(catalogue, series)
    return _change(catalogue, lambda present: [*present, *names])


def remove_from_range(catalogue: Catalogue, series: Iterable[str]) -> tuple[str, ...]:
    names = _known(catalogue, series)
    return _change(catalogue, lambda present: [name for name in present if name not in names])


def _known(catalogue: Catalogue, series: Iterable[str]) -> list[str]:
    """Return the series' ids as the catalogue spells them, and refuse any that it lacks."""
    known = catalogue.series()
    spelt = {name.casefold(): name for name in known}
    names = [name if name in known else spelt.get(name.casefold(), name) for name in series]
    require_series(names, known)
    return names


def _change(catalogue: Catalogue, changed: Callable[[tuple[str, ...]], list[str]]) -> tuple[str, ...]:
    with catalogue.db.writing() as connection:
        names = tuple(dict.fromkeys(changed(table_rows.read_range(connection))))
        connection.execute(delete(RANGE))
        if names:
            connection.execute(
                insert(RANGE), [{"series": name, "position": position} for position, name in enumerate(names)]
            )
    return names
