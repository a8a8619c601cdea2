"""Reads the parts that the office has a price for today, which a selection prefers among equals."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import fields
from datetime import date
from functools import cached_property, lru_cache

from sqlalchemy import func, or_
from sqlmodel import Session, col, select

from drivesel.catalogue.type_codes import read_type_code
from drivesel.stock.items import ListedItem, StockLinks, chain_length, figures_of, flanges_suit
from drivesel.stock.standard_parts import standard_part_named
from drivesel.stock.tables import LIVE_LISTS, PriceListRow, PriceRow, StockLinkRow
from drivesel.storage import Database

# The keys of the standard parts' names start with these.
_STANDARD_KEYS = ("motor", "chain", "sp", "pulley")


class Shelf:
    """Holds the designations that are priced, each with the flanges that it is stocked with.

    An empty flange stands for a stock item that states none.
    """

    def __init__(self, flanges: Mapping[str, Iterable[str]]) -> None:
        self._flanges = {part: set(stocked) for part, stocked in flanges.items()}

    def __bool__(self) -> bool:
        return bool(self._flanges)

    def has(self, designation: str, flange: str = "") -> bool:
        """Tell whether the part is priced, with a flange that suits this one if its stock states any."""
        chain = chain_length(designation)
        stocked = self._flanges.get(designation, set())
        if chain and not stocked:
            stocked = self._flanges.get(chain.part, set())
        return any(flanges_suit(offered, flange) for offered in stocked)

    def has_without_flange(self, designation: str) -> bool:
        """Tell whether a gear unit is priced with no motor flange, as one that a belt drives must be."""
        return "" in self._flanges.get(designation, ())

    @cached_property
    def chain_series(self) -> str | None:
        """Return the series, "A" or "B", of which more chains and sprockets are priced, if either."""
        codes = [read_type_code(part) for part in self._flanges if part.startswith(("CHAIN ", "SPROCKET "))]
        counts = Counter(code.chain[-1] for code in codes if code.chain)
        if counts["A"] == counts["B"]:
            return None
        return "A" if counts["A"] > counts["B"] else "B"


EMPTY_SHELF = Shelf({})


def read_shelf(db: Database) -> Shelf:
    """Return today's shelf. Sample prices are no stock. It is read again only after a change."""
    last_place = select(func.max(PriceRow.place)).where(PriceRow.list_id == PriceListRow.id).scalar_subquery()
    real_lists = LIVE_LISTS.where(~col(PriceListRow.sample)).with_only_columns(
        col(PriceListRow.id), col(PriceListRow.imported_at), col(PriceListRow.prices), last_place
    )
    links = select(func.count(), func.max(StockLinkRow.id), func.max(StockLinkRow.made_at))
    with db.reading() as connection:
        state_of_lists = tuple(map(tuple, connection.execute(real_lists)))
        if not state_of_lists:
            return EMPTY_SHELF
        state_of_links = tuple(connection.execute(links).one())
    list_ids = tuple(list_id for list_id, *_ in state_of_lists)
    return _shelf(db, list_ids, date.today(), (state_of_lists, state_of_links))


@lru_cache(maxsize=4)
def _shelf(db: Database, list_ids: tuple[int, ...], day: date, state: object) -> Shelf:
    # The state is in the cache's key alone: any change to a price or a link gives another.
    with db.read() as session:
        links = StockLinks(session.exec(select(StockLinkRow)))
        items = _priced_items(session, list_ids, day)
    flanges = defaultdict(set)
    for item in items:
        if link := links.of(item):
            flanges[link.part].add(figures_of(item).flange)
        elif part := standard_part_named(item.item):
            flanges[part].add("")
    # A link to no part says that the item is no part of a drive.
    flanges.pop("", None)
    return Shelf(flanges)


def _priced_items(session: Session, list_ids: tuple[int, ...], day: date) -> list[ListedItem]:
    columns = [getattr(PriceRow, field.name) for field in fields(ListedItem)]
    query = select(*columns).where(
        col(PriceRow.list_id).in_(list_ids),
        col(PriceRow.removed_at).is_(None),
        or_(col(PriceRow.valid_to).is_(None), col(PriceRow.valid_to) >= day),
    )
    has_links = session.exec(select(StockLinkRow.id).limit(1)).first() is not None
    if not has_links:
        # Only standard parts can then be on the shelf, so the other rows need not be read.
        query = query.where(or_(*(col(PriceRow.lookup).startswith(key) for key in _STANDARD_KEYS)))
    return [ListedItem(*row) for row in session.exec(query.distinct())]
