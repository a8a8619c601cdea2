"""Finds the drives that may fit, but lack a rating."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace

import numpy as np

from drivesel.knowledge.stages import stages
from drivesel.selection.drives import Candidate
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.offering.shortlist import cut, numbered
from drivesel.selection.ranking import Rank, largest_motor
from drivesel.selection.search import FoundDrive, Scope, Search
from drivesel.selection.stages import kinds_of

# This stands for the size in the designation of a series whose sizes cannot be told apart.
UNSIZED = " …"


def _without_size(drive: Candidate) -> Candidate:
    """Name a drive by its series alone. No figure tells the sizes apart, so naming one would be a guess."""
    name = drive.main.series.upper() + UNSIZED
    fitted = copy(drive.train[-1])
    fitted.stage = replace(drive.main, designation=name, model="", variant="", rating=None)
    listed = (*drive.stages[:-1], fitted.stage)
    return replace(drive, designation=name, stages=listed, train=(*drive.train[:-1], fitted))


def _unrated_variators(inquiry: Inquiry, every: bool) -> Iterator[FoundDrive]:
    """Yield the best unrated variator of each family, or else `every` one."""
    index = inquiry.index
    scope = Scope()
    unsized_series = set()
    kind_names = (
        ["off-speed-variator", "unrated-variator"] if inquiry.duty.input_speed else ["unrated-variator"]
    )
    for name in kind_names:
        for found in Search(inquiry, kinds_of([(name,)])).unfailed(scope):
            if not every:
                scope.closed_families.add(int(index.family[found.row]))
            if np.isfinite(index["size"][found.row]):
                yield found
            elif found.drive.main.series not in unsized_series:
                unsized_series.add(found.drive.main.series)
                yield found._replace(drive=_without_size(found.drive))


def _unrated_trains(inquiry: Inquiry) -> Iterator[FoundDrive]:
    """Yield the first train with a reducer that prints no torque, and the first of each design."""
    for kinds in kinds_of(stages().layouts.unrated):
        remaining_series = np.ones(len(inquiry.admitted), dtype=bool)
        while found := next(Search(inquiry.within(remaining_series), [kinds]).unfailed(Scope()), None):
            yield found
            last = found.drive.train[-1].component
            if last.row is not None:
                break
            # It ends in a design that no catalogue lists, so search again without that one.
            remaining_series[last.series_no] = False


def _listing_order(found: FoundDrive) -> tuple[bool, int, Rank]:
    """Put single units before trains, then those that more rules prefer, and then go by rank."""
    is_train = len(found.drive.stages) > 1
    return is_train, -len(found.drive.preferences), found.rank


def all_provisional(search: Search, top: Candidate | None, every: bool = False) -> list[Candidate]:
    """List the search's undecided drives, and then the unrated ones.

    Trains with an unrated reducer are sought only if `top` is no production drive, or `every` one is wanted.
    """
    inquiry = search.inquiry
    unrated = [] if inquiry.duty.is_fixed else list(_unrated_variators(inquiry, every))
    if not (top and top.is_production) or (every and not top.is_motor_alone):
        unrated += _unrated_trains(inquiry)
    unrated.sort(key=_listing_order)
    return [found.drive for found in (*search.undecided, *unrated)]


def worth_listing(drives: list[Candidate], top: Candidate | None, limit: int | None) -> list[Candidate]:
    """Cut and number the provisional drives.

    Beside a drive that fits, the usual list leaves out unrated units that are far too large.
    """
    if top and limit is None:
        largest = max(largest_motor(top.driver.inquiry), top.motor_kw or 0.0)
        # A variator that has a curve is rated, and stays.
        drives = [drive for drive in drives if drive.curve or (drive.motor_kw or 0.0) <= largest]
    return numbered(cut(drives, limit))
