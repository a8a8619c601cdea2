"""Lists the areas in the top bar, and the tabs under each."""

from collections.abc import Callable
from typing import NamedTuple

from drivesel.core.text import Text, tr, tr_in


class Tab(NamedTuple):
    """A tab links to one page. It is shown only to a visitor who has its `role`, or a higher one."""

    address: str
    name: Text
    role: str = "selector"


class MenuArea(NamedTuple):
    name: Text
    tabs: list[Tab]


_AREAS = [
    MenuArea(
        tr("Select"),
        [
            Tab("/", tr("One duty")),
            Tab("/batch", tr("Enquiry sheet")),
            Tab("/replace", tr("Replace a unit")),
            Tab("/saved", tr("Saved work")),
        ],
    ),
    MenuArea(
        tr("Quote"),
        [
            Tab("/quotations", tr("Quotations"), role="viewer"),
            Tab("/customers", tr("Customers"), role="viewer"),
            Tab("/prices", tr_in("prices", "Prices"), role="viewer"),
            Tab("/seller", tr("Seller"), role="admin"),
        ],
    ),
    MenuArea(
        tr("Catalogue"),
        [
            Tab("/catalogue", tr("Units")),
            Tab("/catalogue/range", tr("Our range")),
            Tab("/catalogue/history", tr("History")),
            Tab("/catalogue/import", tr("Import"), role="editor"),
        ],
    ),
    MenuArea(
        tr("Knowledge"),
        [
            Tab("/knowledge", tr("Families")),
            Tab("/knowledge/rules", tr("Rules")),
            Tab("/knowledge/factors", tr("Service factors")),
            Tab("/knowledge/house", tr("House rules")),
            Tab("/calculations", tr("Calculations")),
            Tab("/docs", Text.of("API")),
        ],
    ),
]


class Navigation(NamedTuple):
    """Holds the areas that a visitor may open, and the area and tab that the page is under."""

    areas: list[MenuArea]
    area: MenuArea | None = None
    tab: Tab | None = None


def _is_under(path: str, tab: Tab) -> bool:
    # Every path starts with "/", so the first tab's further pages have a folder of their own.
    folder = "/selection/" if tab.address == "/" else f"{tab.address}/"
    return path == tab.address or path.startswith(folder)


def navigation(path: str, may: Callable[[str], bool]) -> Navigation:
    """Return the menu for a page, which is under the tab with the longest address that leads to it.

    >>> navigation("/catalogue/history/3", lambda role: True).tab.address
    '/catalogue/history'
    """
    areas = []
    for area in _AREAS:
        if tabs := [tab for tab in area.tabs if may(tab.role)]:
            areas.append(MenuArea(area.name, tabs))
    area_of = {tab: area for area in areas for tab in area.tabs if _is_under(path, tab)}
    if not area_of:
        return Navigation(areas)
    nearest = max(area_of, key=lambda tab: len(tab.address))
    return Navigation(areas, area_of[nearest], nearest)
