"""Finds prices that name no part, which would otherwise show only as a missing price."""

from collections.abc import Iterable
from dataclasses import dataclass

from sqlmodel import select
from typing_extensions import TypedDict

from drivesel.catalogue.db.reading import Catalogue, open_catalogue
from drivesel.catalogue.db.table_rows import RATINGS, batches, live
from drivesel.catalogue.names import UnitNames, unit_names
from drivesel.catalogue.spelling import fold
from drivesel.catalogue.type_codes import read_type_code
from drivesel.quoting.pricing.prices import id_of
from drivesel.quoting.pricing.stock_links import LinkProposal, proposals_for, stored_links
from drivesel.quoting.records import Where
from drivesel.stock.items import Listed
from drivesel.stock.standard_parts import standard_part_named
from drivesel.stock.tables import LISTED_ORDER, LIVE_LISTS, LIVE_PRICES, PriceRow
from drivesel.storage import open_database

# Beyond so many, the list is for another catalogue, and looking for near names only costs time.
_MOST_SUGGESTED_FOR = 200


class UnmatchedItemJson(TypedDict):
    item: str
    ambiguous: bool
    suggestions: list[str]
    linkable: bool


class UnmatchedJson(UnmatchedItemJson):
    id: str


@dataclass(frozen=True)
class Unmatched:
    """Holds an item that prices nothing yet. `suggestions` are designations.

    An `ambiguous` item is a model that several units share. A `linkable` one has a certain link waiting.
    """

    item: str
    ambiguous: bool
    suggestions: list[str]
    linkable: bool = False

    def to_json(self) -> UnmatchedItemJson:
        return {
            "item": self.item,
            "ambiguous": self.ambiguous,
            "suggestions": self.suggestions,
            "linkable": self.linkable,
        }


def find_unmatched(rows: Iterable[Listed], db: Where = None) -> list[Unmatched]:
    """Return the items that are priced as drives, but neither name a part nor have a link."""
    catalogue = open_catalogue(db)
    with catalogue.db.read() as session:
        links = stored_links(session)
    by_item = {row.item: row for row in rows if row.kind == "drive" and links.of(row) is None}
    catalogued = _catalogued(by_item, catalogue)
    others = [
        row for item, row in by_item.items() if item not in catalogued and not standard_part_named(item)
    ]
    if not others:
        return []
    names = unit_names(catalogue)
    unmatched = []
    for place, proposal in enumerate(proposals_for(others, catalogue)):
        suggestions = _suggestions(proposal, names, by_spelling=place < _MOST_SUGGESTED_FOR)
        ambiguous = len(names.units(proposal.item)) > 1
        unmatched.append(Unmatched(proposal.listed_as, ambiguous, suggestions, proposal.certain))
    return unmatched


def _catalogued(items: Iterable[str], catalogue: Catalogue) -> set[str]:
    """Return the items that are exactly a unit's designation. This spares reading the whole catalogue."""
    designations: set[str] = set()
    with catalogue.db.read() as session:
        for batch in batches(map(fold, items)):
            query = select(RATINGS.c.designation).where(RATINGS.c.lookup.in_(batch), live(RATINGS, None))
            designations.update(session.exec(query))
    return designations


def _suggestions(proposal: LinkProposal, names: UnitNames, by_spelling: bool) -> list[str]:
    """Return the designations that the item may mean. `by_spelling` allows a slow search for like names."""
    if names.units(proposal.item):
        return names.suggestions(proposal.item)
    if proposal.parts:
        return [possible.part for possible in proposal.parts[:3]]
    # Where the name gives a ratio, a unit that is only spelt much like it is other goods.
    code = read_type_code(proposal.item)
    if by_spelling and code.kind == "unit" and code.ratio is None:
        return names.suggestions(proposal.item)
    return []


def unmatched_prices(db: Where = None) -> list[UnmatchedJson]:
    """Return the unmatched prices of the lists in force, each with its `id`."""
    query = LIVE_PRICES.where(PriceRow.kind == "drive").order_by(*LISTED_ORDER)
    with open_database(db).read() as session:
        lists = {source.id: source for source in session.exec(LIVE_LISTS)}
        rows = list(session.exec(query))
    by_item = {unmatched.item: unmatched.to_json() for unmatched in find_unmatched(rows, db)}
    return [
        {"id": id_of(row, lists[row.list_id]), **by_item[row.item]} for row in rows if row.item in by_item
    ]
