"""Declares the tables of prices, and of links from stock to parts. Money is exact text on every database."""

from datetime import date, datetime

from sqlalchemy import DateTime
from sqlmodel import Field, SQLModel, col, select

# For a key that the code numbers, and the database does not.
_OWN_NUMBER = {"autoincrement": False}


class PriceListRow(SQLModel, table=True):
    """Holds one price list. A removed or replaced list keeps its row and its prices, as their history."""

    __tablename__ = "price_list"

    id: int = Field(primary_key=True, sa_column_kwargs=_OWN_NUMBER)
    name: str
    file: str
    sample: bool
    # The codes, with spaces between them.
    currencies: str
    # How many prices are in force in it.
    prices: int
    author: str
    imported_at: datetime = Field(sa_type=DateTime(timezone=True))
    removed_by: str | None = None
    removed_at: datetime | None = Field(default=None, sa_type=DateTime(timezone=True))
    # What the user answered to the import's questions, as JSON. The list's next file starts from it.
    answers: str = "{}"
    # The mapping and layout that the user gave, as JSON, for the next file with such headers.
    reading: str = ""


class PriceRow(SQLModel, table=True):
    """Holds one price. A price on request has neither amount.

    Editing a price withdraws its row and adds another.
    """

    __tablename__ = "price"

    list_id: int = Field(primary_key=True, foreign_key="price_list.id", sa_column_kwargs=_OWN_NUMBER)
    place: int = Field(primary_key=True, sa_column_kwargs=_OWN_NUMBER)
    # The item's name as `spelling.loose` gives it.
    lookup: str = Field(index=True)
    item: str
    kind: str
    applies_to: str
    description: str
    description_zh: str
    currency: str
    unit_price: str | None = None
    price_with_tax: str | None = None
    tax_rate: str | None = None
    min_quantity: str
    valid_from: date | None = None
    valid_to: date | None = None
    # The longest, and for a range the shortest.
    lead_time_days: int | None = None
    lead_time_min_days: int | None = None
    # Of a price set or withdrawn by itself; the others came and go with their list.
    set_by: str | None = None
    set_at: datetime | None = Field(default=None, sa_type=DateTime(timezone=True))
    removed_by: str | None = None
    removed_at: datetime | None = Field(default=None, sa_type=DateTime(timezone=True))
    stock_code: str = Field(default="", index=True)
    # What one price is for, in the office's words, such as "ea" or "m". Empty means a piece.
    unit: str = ""
    # What the office pays for one unit, without tax and in the price's currency.
    cost: str | None = None


class StockLinkRow(SQLModel, table=True):
    """Says which part a stock item is. It belongs to no price list, so it outlasts the next import."""

    __tablename__ = "stock_link"

    id: int = Field(primary_key=True, sa_column_kwargs=_OWN_NUMBER)
    stock_code: str
    # The item's name when it was linked. A code that is later given to other goods loses the link.
    item: str
    # The part's designation, or empty for an item that was said to be no part.
    part: str = Field(index=True)
    author: str
    made_at: datetime = Field(sa_type=DateTime(timezone=True))


# "Live" lists and prices have not been removed, though their dates may have passed.
LIVE_LISTS = select(PriceListRow).where(col(PriceListRow.removed_at).is_(None)).order_by(col(PriceListRow.id))
LIVE_PRICES = select(PriceRow).where(
    col(PriceRow.list_id).in_(select(PriceListRow.id).where(col(PriceListRow.removed_at).is_(None))),
    col(PriceRow.removed_at).is_(None),
)
# Orders prices by their lists, oldest first, and then as each list has them.
LISTED_ORDER = (col(PriceRow.list_id), col(PriceRow.place))
