"""Cuts a long list into numbered pages. The links between them are the macro `pager` in parts.html."""

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from drivesel.web.forms import whole_number
from drivesel.web.visit import Visit

Item = TypeVar("Item")

PAGE_SIZE = 50
# It keeps the offset within a database's integers.
_HIGHEST_PAGE = 10**7


class Paging(NamedTuple):
    """Says which page of a list is on show, counted from 1."""

    number: int

    @classmethod
    def of(cls, visit: Visit) -> "Paging":
        """Return the page that the address asks for, or else the first."""
        asked = whole_number(visit.query, "page") if "page" in visit.query else 1
        return cls(min(max(asked, 1), _HIGHEST_PAGE))

    @property
    def limit(self) -> int:
        return PAGE_SIZE

    @property
    def offset(self) -> int:
        return (self.number - 1) * PAGE_SIZE

    def cut(self, items: Sequence[Item]) -> Sequence[Item]:
        """Return this page's part of a whole list."""
        return items[self.offset : self.offset + PAGE_SIZE]

    def last(self, total: int) -> int:
        """Return the number of the last page of so many items."""
        return max(1, math.ceil(total / PAGE_SIZE))
