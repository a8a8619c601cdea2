"""Tells which stored prices a name means. Two stored items are never taken for one."""

from collections.abc import Sequence
from functools import cache

from drivesel.catalogue.db.reading import Catalogue
from drivesel.catalogue.names import is_designation, unit_names, units_named
from drivesel.catalogue.spelling import best_matches, loose, spelt_alike
from drivesel.stock.tables import PriceRow


class ItemNames:
    """Compares the names of prices with the name of an item, and remembers what it asks the catalogue."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._units = cache(lambda name: units_named(name, catalogue))

    def keys_for(self, item: str) -> set[str]:
        """Return every key under which the item's prices may be filed."""
        units = self._units(item)
        other_names = unit_names(self._catalogue).names_of(units[0]) if len(units) == 1 else []
        return {loose(name) for name in (item, *other_names)}

    def rows_meaning(self, item: str, rows: Sequence[PriceRow], strict: bool = False) -> list[PriceRow]:
        """Return those of the rows that price the item.

        A catalogue unit is priced under any name that means that unit alone. Any other item is priced under
        its own name, whatever the case. Failing that, and unless `strict`, a name that differs only in its
        hyphens will do, provided that there is just one such name.
        """
        if all(row.item == item for row in rows):
            return list(rows)
        alike = [row for row in rows if spelt_alike(row.item, item)]
        units = [item] if is_designation(item, self._catalogue) else self._units(item)
        is_accessory = item not in units and any(row.kind != "drive" for row in alike)
        if len(units) == 1 and not is_accessory:
            return [row for row in rows if self._prices_unit(row, units[0])]
        if alike or strict:
            return alike
        names = best_matches(item, (row.item for row in rows))
        if not all(spelt_alike(name, names[0]) for name in names):
            return []
        return [row for row in rows if row.item in names]

    def _prices_unit(self, row: PriceRow, unit: str) -> bool:
        # An option or accessory that happens to be called like a bare model is not that unit.
        may_be_a_unit = row.kind == "drive" or row.lookup == loose(unit)
        return row.item == unit or (may_be_a_unit and self._units(row.item) == [unit])
