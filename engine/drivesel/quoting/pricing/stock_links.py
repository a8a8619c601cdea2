"""Proposes links from the office's stock to the parts of a drive, and keeps those that the user accepts."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from sqlmodel import Session, col, select
from typing_extensions import TypedDict

from drivesel.catalogue.db.reading import Catalogue, open_catalogue
from drivesel.catalogue.names import is_designation, unit_names
from drivesel.catalogue.spelling import loose, spelt_alike
from drivesel.catalogue.type_codes import read_type_code
from drivesel.core.errors import InputError, NotFoundError, quoted
from drivesel.core.fields import Fields, optional
from drivesel.core.text import Text, tr
from drivesel.quoting.fields import Name
from drivesel.quoting.pricing.part_finding import FoundPart, PartFinder, states_other_figures
from drivesel.quoting.records import Where, next_number
from drivesel.quoting.tables import now, utc_text
from drivesel.stock.items import (
    Listed,
    StockLinks,
    figures_of,
    goods_described,
    is_sold_as,
    is_uncut_chain,
    stock_name,
)
from drivesel.stock.standard_parts import standard_part_named
from drivesel.stock.tables import LISTED_ORDER, LIVE_PRICES, PriceRow, StockLinkRow
from drivesel.storage import open_database

LINK = Fields([Name("stock", tr("Stock code or name")), *optional(Name("part", tr("Part")))])


class PossiblePartJson(TypedDict):
    part: str
    doubts: list[str]


class LinkProposalJson(TypedDict):
    stock_code: str
    item: str
    certain: bool
    parts: list[PossiblePartJson]


class LinkJson(TypedDict):
    id: int
    stock_code: str
    item: str
    part: str | None
    author: str
    made_at: str


@dataclass(frozen=True)
class LinkProposal:
    """Holds a stock item that is not yet linked, with the parts that it may be, the likeliest first.

    `listed_as` is the item of its price, which in some lists is a code.
    """

    stock_code: str
    item: str
    parts: list[FoundPart]
    listed_as: str

    @property
    def certain(self) -> bool:
        """Tell whether every stated figure agrees with one part, and with no other."""
        undoubted = [part for part in self.parts if not part.doubts]
        return len(undoubted) == 1

    def to_json(self, lang: str = "en") -> LinkProposalJson:
        parts: list[PossiblePartJson] = [
            {"part": possible.part, "doubts": [doubt.get(lang) for doubt in possible.doubts]}
            for possible in self.parts
        ]
        return {"stock_code": self.stock_code, "item": self.item, "certain": self.certain, "parts": parts}


def propose_links(db: Where = None) -> list[LinkProposal]:
    """Return a proposal for each listed item that has no link and does not already name its part."""
    catalogue = open_catalogue(db)
    with catalogue.db.read() as session:
        rows = _unlinked_items(session)
    return proposals_for(rows, catalogue)


def proposals_for(rows: Iterable[Listed], catalogue: Catalogue) -> list[LinkProposal]:
    """Return a proposal for each of these prices that needs a link.

    An option needs none, nor does an item that already names its part. An accessory gets a proposal only if
    it looks like a part.
    """
    finder = PartFinder(catalogue)
    names = unit_names(catalogue)
    proposals = []
    for row in rows:
        if row.kind == "option" or standard_part_named(row.item):
            continue
        units = names.units(row.item)
        described = row.item if len(units) == 1 else goods_described(row)
        parts = [_with_measure_doubt(row, possible) for possible in finder.parts(described)]
        # A name that is exactly a built-in unit's may still be the office's own unit, spelt otherwise.
        is_another = any(not possible.doubts and possible.part not in units for possible in parts)
        if len(units) == 1 and not is_another:
            continue
        if parts or row.kind == "drive":
            stock = stock_name(row)
            proposals.append(LinkProposal(stock.code, stock.name, parts, row.item))
    return proposals


def _with_measure_doubt(row: Listed, possible: FoundPart) -> FoundPart:
    """Add a doubt if the item is not sold in the part's measure: by the piece, or for chain by the metre."""
    objection = _measure_objection(row, possible.part)
    return FoundPart(possible.part, (*possible.doubts, objection)) if objection else possible


def _measure_objection(row: Listed, part: str) -> Text | None:
    """Return why the item's price is not the price of one such part, or None if it is."""
    if is_sold_as(row, part):
        return None
    if is_uncut_chain(part):
        return tr("it is not priced by the metre, and states no length")
    return tr("it is not priced by the piece")


def _objection(row: Listed, part: str) -> Text | None:
    """Return why the item cannot be this part, whatever the user says, or None if it may be."""
    if states_other_figures(figures_of(row), read_type_code(part), near_ratio=True):
        return tr("it states another size, ratio or power")
    return _measure_objection(row, part)


def _listed_items(session: Session) -> list[PriceRow]:
    """Return one row for each item of the lists in force, whatever its quantity breaks and dates."""
    rows = session.exec(LIVE_PRICES.order_by(*LISTED_ORDER))
    return list({(row.stock_code, row.item): row for row in rows}.values())


def stored_links(session: Session) -> StockLinks:
    return StockLinks(session.exec(select(StockLinkRow)))


def _unlinked_items(session: Session) -> list[PriceRow]:
    links = stored_links(session)
    return [row for row in _listed_items(session) if links.of(row) is None]


def accept_certain_links(*, author: str, db: Where = None) -> list[LinkJson]:
    """Store every certain proposal, and return the new links."""
    certain = {
        (proposal.stock_code, proposal.item): proposal.parts[0].part
        for proposal in propose_links(db)
        if proposal.certain
    }
    made_at = now()
    with open_database(db).write() as session:
        # Someone else may have linked some of them meanwhile.
        rows = [row for row in _unlinked_items(session) if stock_name(row) in certain]
        links = [
            _new_link(number, row, certain[stock_name(row)], author, made_at)
            for number, row in enumerate(rows, next_number(session, StockLinkRow.id))
        ]
        session.add_all(links)
    return [_link_json(link) for link in links]


def link_stock(stock: str, part: str | None, *, author: str, db: Where = None) -> LinkJson:
    """Link the item with this stock code or name to a part. None says that it is no part of a drive."""
    designation = "" if part is None else _known_part(part, open_catalogue(db))
    with open_database(db).write() as session:
        row = _stock_item(session, stock)
        if designation and (objection := _objection(row, designation)):
            message = tr("{item} cannot price {part}: {reason}.")
            raise InputError(
                message.format(item=quoted(stock_name(row).name), part=designation, reason=objection), "part"
            )
        number = next_number(session, StockLinkRow.id)
        if earlier := stored_links(session).of(row):
            session.delete(earlier)
        link = _new_link(number, row, designation, author, now())
        session.add(link)
    return _link_json(link)


def _new_link(number: int, row: Listed, part: str, author: str, made_at: datetime) -> StockLinkRow:
    stock = stock_name(row)
    return StockLinkRow(
        id=number, stock_code=stock.code, item=stock.name, part=part, author=author, made_at=made_at
    )


def _stock_item(session: Session, stock: str) -> PriceRow:
    """Return the last listed row that has this stock code, or else this name."""
    items = _listed_items(session)
    with_code = [row for row in items if row.stock_code and row.stock_code == stock.strip()]
    if with_code:
        return with_code[-1]
    named = [row for row in items if row.item == stock]
    if not named:
        named = [row for row in items if row.lookup == loose(stock) and spelt_alike(row.item, stock)]
    if not named:
        message = tr("no price has the stock code or name {name}.")
        raise NotFoundError(message.format(name=quoted(stock)), "stock")
    codes = sorted({row.stock_code for row in named} - {""})
    if len(codes) > 1:
        message = tr("several stock items have this name. Give one of their codes: {codes}.")
        raise InputError(message.format(codes=Text.join(codes)), "stock")
    return named[-1]


def _known_part(typed: str, catalogue: Catalogue) -> str:
    """Return the designation of the part that the user typed, in any spelling that is certain."""
    if standard := standard_part_named(typed):
        return standard
    names = unit_names(catalogue)
    units = [typed] if is_designation(typed, catalogue) else names.units(typed)
    parts = PartFinder(catalogue).parts(typed)
    certain = units or [possible.part for possible in parts if not possible.doubts]
    if len(certain) == 1:
        return certain[0]
    similar = certain[:3] or [possible.part for possible in parts[:3]] or names.suggestions(typed)
    hint = tr(" Did you mean {names}?").format(names=Text.join(map(quoted, similar), tr(" or ")))
    message = tr("{name} is not one unit of the catalogue, nor a part that a selection lists.{hint}")
    raise NotFoundError(message.format(name=quoted(typed), hint=hint if similar else ""), "part")


def list_links(db: Where = None) -> list[LinkJson]:
    """Return every stored link, oldest first. Its item may have left the price lists since."""
    with open_database(db).read() as session:
        return [
            _link_json(link) for link in session.exec(select(StockLinkRow).order_by(col(StockLinkRow.id)))
        ]


def unlink_stock(stock: str, db: Where = None) -> list[LinkJson]:
    """Remove the links of the item with this stock code or name, so that it is proposed again."""
    with open_database(db).write() as session:
        links = list(session.exec(select(StockLinkRow)))
        removed = [link for link in links if link.stock_code and link.stock_code == stock.strip()]
        if not removed:
            removed = [link for link in links if spelt_alike(link.item, stock)]
        if not removed:
            message = tr("no link has the stock code or name {name}.")
            raise NotFoundError(message.format(name=quoted(stock)), "stock")
        for link in removed:
            session.delete(link)
    return [_link_json(link) for link in removed]


def _link_json(link: StockLinkRow) -> LinkJson:
    return {
        "id": link.id,
        "stock_code": link.stock_code,
        "item": link.item,
        "part": link.part or None,
        "author": link.author,
        "made_at": utc_text(link.made_at),
    }
