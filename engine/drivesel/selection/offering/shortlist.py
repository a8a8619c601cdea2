"""Chooses which of the adequate drives to show, as docs/selection.md describes."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from drivesel.knowledge.stages import stages
from drivesel.selection.drives import Candidate
from drivesel.selection.figures import SLACK, Mask, Rows
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.offering.office_range import search_of_range
from drivesel.selection.search import FoundDrive, Scope, Search

DEFAULT_LIMIT = 6
NEXT_SIZES_TRIED = 3
# One frame of a gear unit has somewhat different torques at different ratios, but not this much more.
NEXT_FRAME = 1.25

# A function that ranks adequate drives by something that selection does not know, such as price.
Reorder = Callable[[list[Candidate]], list[Candidate]]


class _Tagged(NamedTuple):
    """Holds a drive with the `Candidate.tag` that says why it is listed."""

    tag: str
    found: FoundDrive


class Shortlist:
    """Lists drives from the office's range where any of it fits, and otherwise from the whole catalogue."""

    def __init__(self, inquiry: Inquiry, reorder: Reorder | None = None, insists: bool = True) -> None:
        self.inquiry = inquiry
        self.index = inquiry.index
        self.reorder = reorder
        of_range = search_of_range(inquiry, insists)
        self.is_of_range = of_range is not None
        self.search = of_range or Search(inquiry, insists=insists)
        # This is the best drive by rank. It is also `first`, unless `reorder` puts another there.
        self.top = self.search.first

    def _like(self, top: FoundDrive) -> Scope:
        """Return the scope of the alternatives: drives no harder to get than the first, and no longer."""
        usual_stages = 1 if self.inquiry.duty.is_fixed else 2
        return Scope(most_stages=max(usual_stages, top.rank.stages), worst=top.rank.up_to("status"))

    def _not_far_behind(self, top: FoundDrive) -> Scope:
        """Return the scope of the alternatives that do not cost far more than the first."""
        worst = top.rank._replace(cost=top.rank.cost + stages().ranking.listed_within)
        return replace(self._like(top), worst=worst.up_to("cost"))

    def _reordered(self, scope: Scope) -> list[Candidate]:
        assert self.reorder is not None
        return self.reorder([found.drive for found in self.search.adequate(scope)])

    @cached_property
    def first(self) -> FoundDrive | None:
        """Return the drive that heads the list, which `reorder` may have put there."""
        if not (self.top and self.reorder):
            return self.top
        alternatives = list(self.search.adequate(self._like(self.top)))
        first = self.reorder([found.drive for found in alternatives])[0]
        # `reorder` may return copies of the drives, but a copy shares its train.
        return next(found for found in alternatives if found.drive.train is first.train)

    def best(self) -> Candidate | None:
        return self.first.drive if self.first else None

    def best_with(self, row: int) -> Candidate | None:
        """Return the best drive that is built on this unit."""
        scope = Scope(units=lambda rows: self.index.ids[rows] == self.index.ids[row])
        return next((found.drive for found in self.search.adequate(scope)), None)

    def _best_of_other_families(self, top: FoundDrive) -> Iterator[FoundDrive]:
        scope = self._not_far_behind(top)
        for found in self.search.adequate(scope):
            if found.row is not None:
                scope.closed_families.add(self.index.family[found.row])
            if found is not top:
                yield found

    def _next_size(self, top: FoundDrive) -> FoundDrive | None:
        """Return the first drive of the same series that is larger and has more margin."""
        row = top.row
        if row is None:
            return None
        index = self.index
        least = index["size"][row] * (NEXT_FRAME if self.inquiry.duty.is_fixed else 1.0)

        def is_larger(rows: Rows | slice) -> Mask:
            return (index.series_no[rows] == index.series_no[row]) & (index["size"][rows] > least)

        def has_more_margin(drive: Candidate) -> bool:
            no_tighter = (drive.utilisation or 0.0) <= (top.drive.utilisation or 0.0) * SLACK
            return no_tighter and _main_share(drive) * SLACK < _main_share(top.drive)

        larger = self.search.adequate(replace(self._like(top), units=is_larger))
        for found in islice(larger, NEXT_SIZES_TRIED):
            if has_more_margin(found.drive):
                return found
        return None

    def _smaller_motor(self, top: FoundDrive) -> FoundDrive | None:
        """Return the first train with a smaller variator, where the first drive is a variator alone.

        A stage more does not pay for one motor size, but the user should see that it would save it.
        """
        if top.row is None or self.inquiry.duty.is_fixed or top.rank.stages > 1:
            return None
        size = self.index["size"]
        scope = replace(self._not_far_behind(top), units=lambda rows: size[rows] < size[top.row])
        return next(self.search.adequate(scope), None)

    def _worth_showing(self, top: FoundDrive, fills_up: bool) -> Iterator[_Tagged]:
        """Yield the usual list, and then, if it `fills_up`, every drive in rank order. Some come twice."""
        yield _Tagged("recommended", top)
        if larger := self._next_size(top):
            yield _Tagged("next-size", larger)
        if smaller := self._smaller_motor(top):
            yield _Tagged("smaller-motor", smaller)
        for found in self._best_of_other_families(top):
            yield _Tagged("best-of-family", found)
        if fills_up:
            for found in self.search.adequate(Scope()):
                yield _Tagged("alternative", found)

    def candidates(self, limit: int | None) -> list[Candidate]:
        """Return the drives to show, ranked. A `limit` cuts the usual list or fills it, and 0 lists all."""
        top = self.top
        if top is None:
            return []
        if self.reorder:
            first, *others = self._reordered(Scope() if limit == 0 else self._like(top))
            return numbered(cut([replace(first, tag="recommended"), *others], limit))
        chosen: dict[object, _Tagged] = {}
        for tagged in self._worth_showing(top, fills_up=limit is not None):
            # Each main unit is listed once, and so is each layout that has none.
            row = tagged.found.row
            chosen.setdefault(tagged.found.kinds if row is None else self.index.ids[row], tagged)
            if len(chosen) == _most_listed(limit):
                break
        in_order = sorted(chosen.values(), key=lambda tagged: tagged.found.rank)
        return numbered(replace(found.drive, tag=tag) for tag, found in in_order)


def _main_share(drive: Candidate) -> float:
    """Return the share of its allowed torque that a drive's main stage uses."""
    wanted = ("torque", drive.main_number)
    return max(check.utilisation or 0.0 for check in drive.checks if (check.id, check.stage) == wanted)


def _most_listed(limit: int | None) -> int | None:
    """Return how many drives a `limit` lists, or None for all of them."""
    if limit is None:
        return DEFAULT_LIMIT
    return None if limit == 0 else limit


def cut(drives: list[Candidate], limit: int | None) -> list[Candidate]:
    return drives[: _most_listed(limit)]


def numbered(drives: Iterable[Candidate]) -> list[Candidate]:
    return [replace(drive, rank=rank) for rank, drive in enumerate(drives, 1)]
