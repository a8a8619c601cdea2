"""Writes price lists as workbooks or CSV, to fill in or edit and import again."""

from collections.abc import Sequence
from decimal import Decimal

from drivesel.catalogue.db.reading import open_catalogue
from drivesel.catalogue.db.table_rows import label
from drivesel.core.json_types import JsonObject
from drivesel.quoting.money import doubtful_mark, exact_text
from drivesel.quoting.pricing.price_columns import COLUMNS, KINDS
from drivesel.quoting.pricing.price_lists import list_prices
from drivesel.quoting.records import Where
from drivesel.tabular.phrases import side_cells
from drivesel.tabular.writing import OutputSheet, write_csv, write_xlsx

_KEYS = (
    "item", "kind", "description", "description_zh", "applies_to", "currency", "unit_price", "price_with_tax",
    "tax_rate", "min_quantity", "valid_from", "valid_to", "lead_time_days", "sample", "stock_code", "unit",
    "cost",
)  # fmt: skip
_NUMBERS = ("unit_price", "price_with_tax", "min_quantity", "cost")
_CODES = ("item", "applies_to", "stock_code")


def export_prices(name: str, form: str = "xlsx", lang: str = "en", db: Where = None) -> bytes:
    """Write a list as "xlsx" or "csv", to edit and import again."""
    prices = list_prices(name=name, limit=0, db=db).items
    return _sheet([dict(price) for price in prices], form, lang)


def price_template(form: str = "xlsx", lang: str = "en", db: Where = None) -> bytes:
    """Write a list with a row for every unit of the catalogue, and its prices left blank."""
    catalogue = open_catalogue(db)
    series = catalogue.series()
    items = {label(rating): series[rating.series].name.get(lang) for rating in catalogue.ratings()}
    prices = [{"item": item, "kind": "drive", "description": name} for item, name in items.items()]
    return _sheet(prices, form, lang)


def _sheet(prices: Sequence[JsonObject], form: str, lang: str) -> bytes:
    names = {key: _chinese_header(key) if lang == "zh" else key for key in _KEYS}
    header = list(names.values())
    rows = [[_cell(key, price, form) for key in _KEYS] for price in prices]
    if any(map(_speaks_of_a_lot, prices)):
        header.append("计价数量" if lang == "zh" else "per")
        rows = [[*row, 1] for row in rows]
    if form == "csv":
        return write_csv(header, rows)
    text_columns = [names[key] for key in _CODES]
    sheet = OutputSheet("prices", header, rows, choices={names["kind"]: KINDS}, text_columns=text_columns)
    return write_xlsx([sheet])


def _speaks_of_a_lot(price: JsonObject) -> bool:
    """Tell whether a description says something like "per 100", though its stored price is for one.

    The sheet then states that each price is for one, so that the next import does not divide it again.
    """
    words = f"{price['description']}; {price.get('description_zh', '')}"
    return any(statement.topic in ("per", "unclear") for statement in side_cells.description(words))


def _chinese_header(key: str) -> str:
    return next(column.aliases[0] for column in COLUMNS if column.key == key)


def _cell(key: str, price: JsonObject, form: str) -> object:
    value = price.get(key)
    if key == "sample":
        return "yes" if value else None
    if key == "unit_price" and price.get("on_request"):
        return "POA"
    if key == "lead_time_days" and price.get("lead_time_min_days") != value:
        return f"{price['lead_time_min_days']}-{value} days"
    if key not in _NUMBERS or value is None:
        return value
    if form == "csv" and doubtful_mark(value):
        return exact_text(Decimal(value))
    return Decimal(value)
