"""Picks and prices the drives that a page, a report or the API sets side by side."""

from collections.abc import Sequence
from contextlib import suppress

from drivesel.core.errors import InputError
from drivesel.core.text import Text, tr
from drivesel.quoting.pricing.priced_selection import PricedCandidate, price_book, price_candidates
from drivesel.saved.model import drive_named
from drivesel.selection import Candidate, Selection

COMPARED_BY_DEFAULT = 3
MOST_COMPARED = 6


def drives_to_compare(selection: Selection, names: Sequence[str], db: str | None) -> list[Candidate]:
    """Return the named drives, or else the first few that the selection lists."""
    distinct_names = list(dict.fromkeys(names))
    if len(distinct_names) > MOST_COMPARED:
        raise InputError(tr("Choose at most {n} drives to compare.").format(n=MOST_COMPARED))
    if distinct_names:
        return [drive_named(selection, name, db) for name in distinct_names]
    listed = [*selection.candidates, *selection.provisional, *selection.near_misses]
    return listed[:COMPARED_BY_DEFAULT]


def priced_drives(drives: Sequence[Candidate], db: str | None) -> Sequence[PricedCandidate]:
    """Price the drives. The result is empty until there is a price list and one currency to show."""
    with suppress(InputError):
        priced = price_candidates(drives, price_book(db), by_price=False)
        if any(drive.unit_price is not None for drive in priced):
            return priced
    return ()


def list_prices(drives: Sequence[Candidate], db: str | None) -> dict[str, Text]:
    """Return each drive's price in words, by designation."""
    return {drive.candidate.designation: drive.shown for drive in priced_drives(drives, db)}
