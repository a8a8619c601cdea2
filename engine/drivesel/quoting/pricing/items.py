"""Completes what someone is typing into an item field."""

from drivesel.catalogue.db.browse import Filter, search
from drivesel.catalogue.db.reading import open_catalogue
from drivesel.catalogue.db.table_rows import label
from drivesel.catalogue.spelling import loose
from drivesel.quoting.pricing.price_lists import list_prices
from drivesel.quoting.records import Where
from drivesel.stock.standard_parts import motor_names


def matching_items(typed: str, limit: int = 20, db: Where = None) -> list[str]:
    """List the names that hold the typed text: priced items, then catalogue units, then standard motors."""
    priced = [price["item"] for price in list_prices(typed, limit=limit, db=db).items]
    entries = search(open_catalogue(db), Filter(text=typed), limit=limit).entries
    units = [label(entry.rating) for entry in entries]
    motors = [name for key, name in motor_names().items() if loose(typed) in key]
    return list(dict.fromkeys([*priced, *units, *motors]))[:limit]
