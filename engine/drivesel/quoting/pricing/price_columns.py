"""Declares the columns of a price list. The headers that offices give them are in kb/price-words.toml."""

from dataclasses import replace

from drivesel.core.text import Text, tr, tr_in
from drivesel.knowledge.price_words import price_words
from drivesel.tabular import Column
from drivesel.tabular.model import COST, Kind


def _column(key: str, kind: Kind, label: Text) -> Column:
    words = price_words()
    return Column(key, kind, words.headers[key], label=label, fallbacks=words.fallback_headers.get(key, ()))


ITEM = replace(_column("item", "text", tr("Item")), required=True)
COLUMNS = (
    ITEM,
    _column("stock_code", "text", tr("Stock code")),
    _column("kind", "text", tr("Kind")),
    _column("description", "prose", tr_in("price columns", "Description")),
    _column("description_zh", "prose", tr("Description in Chinese")),
    _column("applies_to", "text", tr("For")),
    _column("unit", "text", tr("Sold by")),
    _column("currency", "text", tr("Currency")),
    _column("unit_price", "money", tr("Price without tax")),
    replace(_column("price_with_tax", "money", tr("Price with tax")), taxed=True),
    replace(_column("tax_rate", "quantity", tr("Tax rate")), dimension="number"),
    _column(COST, "money", tr("Cost without tax")),
    replace(_column("min_quantity", "integer", tr("From qty")), minimum=1),
    _column("valid_from", "date", tr("Valid from")),
    _column("valid_to", "date", tr("Valid to")),
    replace(_column("lead_time_days", "raw", tr("Lead time (days)")), is_choice=True),
    _column("lead_time_weeks", "raw", tr("Lead time (weeks)")),
    _column("sample", "text", tr("Sample")),
    _column("note", "prose", tr("Note")),
)
# A stock list may have no column of items. Its descriptions or its stock codes then name the rows.
STOCK_COLUMNS = tuple(replace(column, required=False) for column in COLUMNS)
AMOUNTS = ("unit_price", "price_with_tax")

KINDS = ("drive", "option", "accessory")
KIND_OF_WORD = {word: kind for kind in KINDS for word in (kind, *price_words().kinds[kind])}
