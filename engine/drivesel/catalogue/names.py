"""Tells which catalogue unit a price list or a nameplate means, however it spells the designation."""

import difflib
from bisect import bisect_left
from collections import defaultdict
from functools import cached_property, lru_cache

from drivesel.catalogue.db.reading import Catalogue
from drivesel.catalogue.db.table_rows import RatingEntry, label
from drivesel.catalogue.db.tables import USER
from drivesel.catalogue.spelling import best_matches, loose, loosely_alike, without_standard

# Suggestions are looked for among this many names on each side of the typed one.
_NEIGHBOURS = 150
_LEAST_LIKENESS = 0.7


def name_of_unit(designation: str, model: str, variant: str) -> str:
    """Return a unit's designation, or else its model and variant, as `table_rows.label` does."""
    return designation or f"{model} {variant}".strip()


def short_names(series: str, model: str, variant: str) -> list[str]:
    """Return what else a price list may call a unit, the most exact name first."""
    return list(dict.fromkeys((f"{model} {variant}".strip(), f"{series} {model}", model)))


class _Spellings:
    """Holds designations, filed under the names that may stand for them."""

    def __init__(self) -> None:
        # Each key holds the names that fold to it, and each name the designations that it stands for.
        # The innermost dict is a set that keeps its order.
        self.by_key: dict[str, dict[str, dict[str, None]]] = defaultdict(dict)

    def add(self, name: str, designation: str) -> None:
        self.by_key[loose(name)].setdefault(name, {})[designation] = None

    def designations(self, typed: str, nearest_only: bool) -> list[str]:
        """Return the designations filed under a name like the typed one, or only under the nearest."""
        filed = self.by_key.get(loose(typed), {})
        if nearest_only:
            names = best_matches(typed, filed)
        else:
            names = [name for name in filed if loosely_alike(typed, name)]
        return list(dict.fromkeys(designation for name in names for designation in filed[name]))


class UnitNames:
    """Finds the designations of one revision of the catalogue, by every name that may stand for them."""

    def __init__(self, catalogue: Catalogue, revision: int) -> None:
        self._full = _Spellings()
        self._short = _Spellings()
        # Each unit's shorter names, by its designation. Every designation is a key here.
        self._other_names: dict[str, list[str]] = {}
        self._office_units: set[str] = set()
        # The office's units that an import renamed, by the name that they had in the file.
        self._imported_as: dict[str, list[str]] = {}
        for rows in catalogue.scan(("designation", "series", "model", "variant", "origin"), revision):
            for _, designation, series, model, variant, origin in rows:
                unit = name_of_unit(designation, model, variant)
                self._other_names[unit] = [*without_standard(unit), *short_names(series, model, variant)]
                self._full.add(unit, unit)
                if origin == USER:
                    self._add_office_unit(unit, series)
                for name in self._other_names[unit]:
                    self._short.add(name, unit)

    def _add_office_unit(self, unit: str, series: str) -> None:
        self._office_units.add(unit)
        # An import puts the series before a designation that a built-in unit already has.
        as_imported = unit.removeprefix(f"{series} ")
        if as_imported != unit:
            self._other_names[unit].insert(0, as_imported)
            self._imported_as.setdefault(as_imported, []).append(unit)

    def units(self, name: str) -> list[str]:
        """Return the designations that a name may mean. A price list's name must mean just one to price it.

        An exact name wins, then the office's own units, then the nearest spelling.
        """
        if name in self._office_units:
            return [name]
        if name in self._imported_as:
            return self._imported_as[name]
        if name in self._other_names:
            return [name]
        readings = [
            self._full.designations(name, nearest_only=True),
            self._full.designations(name, nearest_only=False),
            self._short.designations(name, nearest_only=True),
            self._short.designations(name, nearest_only=False),
        ]
        for units in readings:
            if office_units := [unit for unit in units if unit in self._office_units]:
                return office_units
        return next((units for units in readings if units), [])

    def names_of(self, designation: str) -> list[str]:
        """Return a unit's designation, followed by its shorter names."""
        return [designation, *self._other_names[designation]]

    def suggestions(self, name: str, most: int = 3) -> list[str]:
        """Return designations that are spelt much like the name, for a person to choose from."""
        if units := self.units(name):
            return units[:most]
        key = loose(name)
        place = bisect_left(self._keys, key)
        neighbours = self._keys[max(0, place - _NEIGHBOURS) : place + _NEIGHBOURS]
        similar: list[str] = []
        for close_key in difflib.get_close_matches(key, neighbours, most, _LEAST_LIKENESS):
            filed = self._full.by_key.get(close_key) or self._short.by_key[close_key]
            for designations in filed.values():
                similar += designations
        return list(dict.fromkeys(similar))[:most]

    @cached_property
    def _keys(self) -> list[str]:
        return sorted(self._full.by_key.keys() | self._short.by_key.keys())


def unit_names(catalogue: Catalogue) -> UnitNames:
    """Return the names of today's units. It reads the whole catalogue, so `units_named` is often quicker."""
    revision = catalogue.revision()
    return _unit_names(catalogue, revision, catalogue.fingerprint(revision))


@lru_cache(maxsize=1)
def _unit_names(catalogue: Catalogue, revision: int, fingerprint: str) -> UnitNames:
    # The fingerprint is in the cache's key because a restored backup reuses revision numbers.
    return UnitNames(catalogue, revision)


def _entries_called(name: str, catalogue: Catalogue) -> list[RatingEntry]:
    return [entry for entry in catalogue.find_entries(name) if label(entry.rating) == name]


def is_designation(name: str, catalogue: Catalogue) -> bool:
    """Tell whether a unit has exactly this designation, letter for letter.

    The name may still mean another unit: `units_named` prefers one that the office imported under it.
    """
    return bool(_entries_called(name, catalogue))


def units_named(name: str, catalogue: Catalogue) -> list[str]:
    """Return the designations that a name may mean, without reading every unit for an exact one."""
    exact = _entries_called(name, catalogue)
    if exact and (exact[0].origin == USER or not catalogue.office_namesakes(name)):
        return [name]
    return unit_names(catalogue).units(name)


def as_catalogued(designation: str, catalogue: Catalogue) -> str:
    """Return a unit or a train, with each unit that is recognised spelt as the catalogue spells it."""
    stages = []
    names = [designation] if catalogue.find(designation) else designation.split(" + ")
    for name in names:
        units = units_named(name, catalogue)
        stages.append(units[0] if len(units) == 1 else name)
    return " + ".join(stages)
