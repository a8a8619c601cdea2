"""Reads what a price's row says of a stock item: how it is sold, its flange, and which link is its own.

A *stock item* is goods under the office's own name or code, such as "NMRV063 30:1 80B14". A *part* is what a
selection lists, under its designation. A *link* says that a stock item is a certain part.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from drivesel.catalogue.spelling import fold, spelt_alike
from drivesel.catalogue.type_codes import TypeCode, read_type_code
from drivesel.knowledge.flexible_drives import chain_data
from drivesel.knowledge.type_codes import type_code_words
from drivesel.stock.tables import PriceRow, StockLinkRow

# A motor with feet and a flange serves wherever either is needed.
_FORMS_SERVED = {"B34": {"B3", "B14", "B34"}, "B35": {"B3", "B5", "B35"}}
# A stock code is ASCII without spaces, and has a digit.
_CODE = re.compile(r"(?=.*\d)[!-~]+")


@dataclass(frozen=True)
class ListedItem:
    """Holds those columns of a price that tell what the goods are. The price need not be stored yet."""

    item: str
    kind: str
    stock_code: str
    unit: str
    description: str = ""
    description_zh: str = ""

    @classmethod
    def of(cls, price: Mapping[str, Any]) -> "ListedItem":
        """Take the columns from a price's JSON, or from a row that is about to be stored."""
        return cls(
            item=price["item"],
            kind=price["kind"],
            stock_code=price.get("stock_code") or "",
            unit=price.get("unit") or "",
            description=price.get("description") or "",
            description_zh=price.get("description_zh") or "",
        )


Listed = PriceRow | ListedItem


class StockName(NamedTuple):
    """Holds a stock item's code, which may be empty, and the office's name for it."""

    code: str
    name: str


def stock_name(row: Listed) -> StockName:
    """Return a row's stock code and name.

    Some lists have a code as the item, and the name as the description. That is assumed where the item looks
    like a code, and only the description gives a part's figures.
    """
    description = _description(row)
    may_be_a_code = description and row.stock_code in ("", row.item) and _CODE.fullmatch(row.item)
    if may_be_a_code and not _states_a_part(row.item) and _states_a_part(description):
        return StockName(row.item, description)
    return StockName(row.stock_code, row.item)


def _description(row: Listed) -> str:
    return " ".join((row.description or row.description_zh).split())


def _states_a_part(text: str) -> bool:
    """Tell whether the text gives a part's figures, such as a model with its ratio or a motor's power."""
    code = read_type_code(text)
    if code.kind == "unit":
        return bool(code.ratio and code.words)
    return any((code.motor_kw, code.chain, code.ansi_chain, code.section, code.coupling, code.bush))


def goods_described(row: Listed) -> str:
    """Return a row's description and name as one text, or just the one if it contains the other.

    Both are needed, since the description may show that an item named like a model is only a spare for it.
    """
    name = stock_name(row).name
    description = _description(row)
    if description in name:
        return name
    return description if name in description else f"{description} {name}"


def figures_of(row: Listed) -> TypeCode:
    """Return the sizes, ratio, power and flange that a row states of its goods."""
    return read_type_code(goods_described(row))


@dataclass(frozen=True)
class ChainLength:
    """Holds a chain as it is cut from stock. `part` names it without a length, as "CHAIN 08B-1" does."""

    part: str
    metres: Decimal


def chain_length(designation: str) -> ChainLength | None:
    """Return a chain's length, rounded up to a centimetre, or None for any other part.

    >>> chain_length("CHAIN 08A-1x106")
    ChainLength(part='CHAIN 08A-1', metres=Decimal('1.35'))
    """
    if not designation.startswith("CHAIN "):
        return None
    code = read_type_code(designation)
    size = chain_data().sizes.get(code.chain or "")
    if size is None or code.links is None or code.words:
        return None
    millimetres = code.links * Decimal(str(size.pitch))
    centimetres = math.ceil(millimetres / 10)
    return ChainLength(f"CHAIN {size.id}-{code.strands}", Decimal(centimetres) / 100)


def _unit_word(unit: str) -> str:
    return fold(unit).rstrip(".")


def means_metres(unit: str) -> bool:
    """Tell whether the office's word for what a price is for, such as "m" or "米", is the metre."""
    return _unit_word(unit) in type_code_words().metre_units


def is_sold_by_the_metre(row: Listed) -> bool:
    if row.unit:
        return means_metres(row.unit)
    return figures_of(row).by_the_metre


def is_sold_by_the_piece(row: Listed) -> bool:
    return _unit_word(row.unit) in type_code_words().piece_units and not figures_of(row).by_the_metre


def is_uncut_chain(part: str) -> bool:
    """Tell whether the part is a chain with no length, such as "CHAIN 08B-1"."""
    return part.startswith("CHAIN ") and read_type_code(part).chain is not None and chain_length(part) is None


def is_sold_as(row: Listed, part: str) -> bool:
    """Tell whether the row's price is for one such part, or for a metre of a chain."""
    if is_uncut_chain(part):
        return is_sold_by_the_metre(row)
    return is_sold_by_the_piece(row) or (chain_length(part) is not None and is_sold_by_the_metre(row))


def flanges_suit(first: str, second: str) -> bool:
    """Tell whether two flanges agree in the frame and in the form, as far as both state them.

    >>> flanges_suit("80B14", "80"), flanges_suit("80B14", "71B14"), flanges_suit("90B35", "B5")
    (True, False, True)
    """
    first_frame, first_form = _frame_and_form(first)
    second_frame, second_form = _frame_and_form(second)
    if first_frame and second_frame and first_frame != second_frame:
        return False
    if not first_form or not second_form:
        return True
    return bool(_forms_served(first_form) & _forms_served(second_form))


def _frame_and_form(flange: str) -> tuple[str, str]:
    """Split "80B14" into "80" and "B14". Either may be empty."""
    frame, letter, number = flange.partition("B")
    return frame, letter + number


def _forms_served(form: str) -> set[str]:
    return _FORMS_SERVED.get(form, {form})


class StockLinks:
    """Holds the stored links, and finds the one that was made for a price's stock item."""

    def __init__(self, links: Iterable[StockLinkRow]) -> None:
        self._by_code: dict[str, list[StockLinkRow]] = defaultdict(list)
        self._by_name: dict[str, list[StockLinkRow]] = defaultdict(list)
        for link in links:
            self._by_name[fold(link.item)].append(link)
            if link.stock_code:
                self._by_code[link.stock_code].append(link)

    def of(self, row: Listed) -> StockLinkRow | None:
        """Return the link that holds for a price, if there is one.

        A link follows its stock code through a rewording that keeps every figure. If the link or the price
        has no code, it follows the name. It lapses if the item comes to be sold by another unit, as a box is.
        """
        for link in self._made_for(stock_name(row)):
            if not link.part or is_sold_as(row, link.part):
                return link
        return None

    def _made_for(self, stock: StockName) -> Iterator[StockLinkRow]:
        for link in self._by_code.get(stock.code, ()):
            if spelt_alike(link.item, stock.name) or read_type_code(link.item) == read_type_code(stock.name):
                yield link
        for link in self._by_name.get(fold(stock.name), ()):
            both_have_codes = link.stock_code and stock.code
            if not both_have_codes and spelt_alike(link.item, stock.name):
                yield link
