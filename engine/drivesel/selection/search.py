"""Takes proposals from the tree in rank order, and puts each to its checks. The checks are the only judge.

One queue holds three things, and the one of the best rank is always taken next:

- A `Branch` is opened, and what grows from it is queued.
- A `TrainProposal` is checked. Its drive is queued unless it fails, and so is the next proposal of its table.
- A `FoundDrive` is yielded. Nothing in the queue can give a better one, as ranks only worsen on the way.

A drive's main unit is the catalogue unit that gives it its family: its variator or gearmotor, or else its
slowest gear unit. A drive such as a motor with a belt has none.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple, TypeAlias

import numpy as np

from drivesel.knowledge.stages import stages
from drivesel.selection.assembly import assemble_with_enough_motor, fails_by_itself
from drivesel.selection.composing.proposals import Proposals
from drivesel.selection.composing.tree import Branch, Tree
from drivesel.selection.drives import Candidate
from drivesel.selection.figures import Figures, Mask, Rows
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.ranking import Rank, rank_of_train
from drivesel.selection.shafts import Shaft
from drivesel.selection.stages import Kinds, allowed_layouts, rated_layouts, stage_count
from drivesel.selection.train import Component


class TrainProposal(NamedTuple):
    """Points at one train in a table of proposals."""

    proposals: Proposals
    position: int


class FoundDrive(NamedTuple):
    """A found drive is one that failed no check. It may still be provisional."""

    rank: Rank
    proposal: TrainProposal
    drive: Candidate

    @property
    def kinds(self) -> Kinds:
        return self.proposal.proposals.kinds

    @property
    def row(self) -> int | None:
        """Return the row of the drive's main unit, if it has one."""
        return self.proposal.proposals.row(self.proposal.position)


class SearchLimit(NamedTuple):
    """Records that trains of this layout were left untried, after `checked` drives had been checked."""

    kinds: Kinds
    checked: int


@dataclass
class Scope:
    """Says which drives are wanted. The caller may add to `closed_families` while a search runs."""

    closed_families: set[int] = field(default_factory=set)
    # This says which rows may be a drive's main unit. A drive that has none is then not wanted.
    units: Callable[[Rows | slice], Figures] | None = None
    most_stages: float = np.inf
    # The leading terms of the worst rank that is wanted, as `Rank.up_to` gives them. Empty means any rank.
    worst: tuple[float, ...] = ()

    def is_too_poor(self, rank: Rank) -> bool:
        """Say whether a rank is worse than is wanted.

        The first term is left out, as a drive that is far too large may still be listed after the others.
        """
        return rank[1 : len(self.worst)] > self.worst[1:]


_Waiting: TypeAlias = FoundDrive | TrainProposal | Branch


class Search:
    """Searches one inquiry, as often as it is asked to, and checks no train twice.

    With `needed`, only drives that have a stage of one of these series are found. A search that `insists`
    raises its limits when they leave it with no drive at all.
    """

    def __init__(
        self,
        inquiry: Inquiry,
        layouts: Sequence[Kinds] | None = None,
        needed: Mask | None = None,
        insists: bool = True,
    ) -> None:
        self.inquiry = inquiry
        self.needed = needed
        self.layouts = layouts or rated_layouts()
        # The limits of kb/stages.toml are multiplied by `patience`, which rises only if it `insists`.
        self.insists = insists
        self.patience = 1
        self.limits_met: dict[Kinds, SearchLimit] = {}
        # The result of each proposal that has been checked. None means that it failed.
        self._checked: dict[TrainProposal, FoundDrive | None] = {}
        # The row and output shaft of each gear unit that has failed by itself.
        self._weak_stages: set[tuple[int, Shaft]] = set()
        # The proposals that failed through a weak gear unit, for which their drivers are not to blame.
        self._excused: set[TrainProposal] = set()
        # The first few provisional drives that `adequate` passed over.
        self.undecided: list[FoundDrive] = []

    @cached_property
    def tree(self) -> Tree:
        return Tree(self.inquiry, allowed_layouts(self.inquiry, self.layouts))

    def unfailed(self, scope: Scope) -> Iterator[FoundDrive]:
        """Yield the drives that fail no check, best first, with each main unit once."""
        return iter(_Run(self, scope))

    def adequate(self, scope: Scope) -> Iterator[FoundDrive]:
        """Yield the drives that pass, best first. The first few that are undecided go to `undecided`."""
        most_undecided = stages().search.undecided
        undecided_in_a_row = 0
        for found in self.unfailed(scope):
            if found.drive.verdict == "pass":
                undecided_in_a_row = 0
                yield found
            else:
                undecided_in_a_row += 1
                has_room = len(self.undecided) < most_undecided
                if has_room and all(found is not other for other in self.undecided):
                    self.undecided.append(found)
            # No gearing can better a motor that needs none.
            if not stage_count(found.kinds):
                return
            # Where drive after drive has its motor in doubt, the cause is the duty. No larger drive cures it.
            if undecided_in_a_row >= most_undecided and found.drive.doubts_its_motor:
                self.limits_met.setdefault(found.kinds, SearchLimit(found.kinds, undecided_in_a_row))
                return

    @cached_property
    def first(self) -> FoundDrive | None:
        """Return the best drive that passes. If the limits leave nothing at all, they are raised."""
        found = next(self.adequate(Scope()), None)
        if self.insists and not found and self.limits_met and not self.undecided:
            self.patience = stages().search.patience
            self.limits_met = {}
            found = next(self.adequate(Scope()), None)
        return found

    def check(self, proposal: TrainProposal) -> FoundDrive | None:
        """Return the drive that a proposal gives, or None if it fails."""
        if proposal not in self._checked:
            self._checked[proposal] = self._check(proposal)
        return self._checked[proposal]

    def is_excused(self, proposal: TrainProposal) -> bool:
        """Say whether a proposal failed through a weak gear unit, and not through its driver."""
        return proposal in self._excused

    def _check(self, proposal: TrainProposal) -> FoundDrive | None:
        """Check each train that a proposal can be made into, and return the first that does not fail."""
        proposals, position = proposal
        for train in proposals.trains(self.inquiry, position):
            if not self._has_weak_stage(train):
                drive = assemble_with_enough_motor(self.inquiry, train)
                if drive.verdict != "fail":
                    rank = _settled_rank(proposals.rank(position), drive)
                    return FoundDrive(rank, proposal, drive)
                if self.inquiry.screens:
                    self._note_weak_stages(drive)
            # This is asked again, as the checks may just have found the weak stage.
            if self._has_weak_stage(train):
                self._excused.add(proposal)
        return None

    def _has_weak_stage(self, train: Sequence[Component]) -> bool:
        """Say whether a train has a gear unit that is known to fail at this load, whatever drives it."""
        if not self._weak_stages:
            return False
        shaft = train[0].machine_shaft(train[1:])
        for component in reversed(train[1:]):
            if (component.row, shaft) in self._weak_stages:
                return True
            shaft = component.upstream(shaft)
        return False

    def _note_weak_stages(self, drive: Candidate) -> None:
        """Remember the gear units of a failed drive that would fail at this load in any train."""
        failing = {check.stage for check in drive.failures}
        for number, fitted in enumerate(drive.listed):
            row = fitted.component.row
            is_suspect = number in failing and fitted is not drive.driver
            if row is not None and is_suspect and fails_by_itself(fitted):
                self._weak_stages.add((row, fitted.shaft))


def _settled_rank(estimate: Rank, drive: Candidate) -> Rank:
    """Return the rank of a checked drive, which is never better than its proposal's `estimate`.

    A drive may prove worse, as when its start needs a larger motor. The last terms only break ties, and
    keep their estimates.
    """
    settled = rank_of_train(drive.train).up_to("unpriced_parts")
    tie_breakers = estimate[len(settled) :]
    return max(estimate, Rank(*settled, *tie_breakers))


class _Run:
    """Goes once through a search's tree, always taking up whatever has the best rank."""

    def __init__(self, search: Search, scope: Scope) -> None:
        self.search = search
        self.scope = scope
        self.index = search.inquiry.index
        self.limits = stages().search
        # This is a heap, whose entries `_push` makes.
        self._queue: list[tuple[Rank, bool, int, _Waiting]] = []
        self._arrivals = count()
        self._listed_rows = np.zeros(len(self.index.ids), dtype=bool)
        self._listed_layouts: set[Kinds] = set()
        # These count the work on each layout. `_tried` and `_failed` start again when it gives a drive.
        self._pairs: Counter[Kinds] = Counter()
        self._tried: Counter[Kinds] = Counter()
        self._failed: Counter[Kinds] = Counter()
        # The failures of each layout, by the row of their main unit.
        self._failed_with: dict[Kinds, Counter[int]] = {}

    def __iter__(self) -> Iterator[FoundDrive]:
        for branch in self.search.tree.roots:
            self._push(branch.bound, branch)
        while self._queue:
            rank, _, _, item = heappop(self._queue)
            if self.scope.is_too_poor(rank):
                continue
            if isinstance(item, Branch):
                self._open(item)
            elif isinstance(item, TrainProposal):
                self._try(item)
            elif self._is_new(item):
                self._note_listed(item)
                yield item

    def _push(self, rank: Rank, item: _Waiting) -> None:
        # Of equal ranks, a drive that has been checked goes first, and then whatever came first.
        is_unchecked = not isinstance(item, FoundDrive)
        heappush(self._queue, (rank, is_unchecked, next(self._arrivals), item))

    def _wanted(self, rows: Rows | slice) -> Mask:
        """Say which rows are within the scope, and are not the main unit of a drive that was listed."""
        wanted = ~self._listed_rows[rows]
        if self.scope.closed_families:
            is_open = ~self.index.family_mask(self.scope.closed_families)
            wanted &= is_open[self.index.family[rows]]
        if self.scope.units:
            wanted &= self.scope.units(rows)
        return wanted

    def _is_new(self, found: FoundDrive) -> bool:
        """Say whether a drive is still wanted. Those with no main unit are listed once for each layout."""
        if found.row is None:
            return found.kinds not in self._listed_layouts
        return bool(self._wanted(np.array([found.row]))[0])

    def _note_listed(self, found: FoundDrive) -> None:
        if found.row is None:
            self._listed_layouts.add(found.kinds)
        else:
            self._listed_rows[self.index.rows_like(found.row)] = True
        if found.drive.verdict == "pass":
            self._tried[found.kinds] = 0
            self._failed[found.kinds] = 0

    def _is_searched(self, kinds: Kinds) -> bool:
        """Say whether a layout is wanted and within its limits. A limit that is met is recorded."""
        if stage_count(kinds) > self.scope.most_stages or kinds in self._listed_layouts:
            return False
        if self.scope.units and not any(kind.row_roles for kind in kinds):
            return False
        if self.search.inquiry.screens and self._is_spent(kinds):
            self._note_limit(kinds)
            return False
        return True

    def _is_spent(self, kinds: Kinds) -> bool:
        """Say whether the work on a layout has reached one of the limits of kb/stages.toml."""
        if self._pairs[kinds] > self.limits.pairs or self._tried[kinds] >= self.limits.proposals:
            return True
        return stage_count(kinds) > 1 and self._failed[kinds] >= self.limits.failures * self.search.patience

    def _note_limit(self, kinds: Kinds) -> None:
        self.search.limits_met.setdefault(kinds, SearchLimit(kinds, self._tried[kinds]))

    def _open(self, branch: Branch) -> None:
        """Open a branch, if it has anything that is wanted, and queue what grows from it."""
        wanted = None if branch.rows is None else self._wanted(branch.rows)
        if wanted is not None and not wanted.any():
            return
        if branch.kinds:
            if not self._is_searched(branch.kinds):
                return
            self._pairs[branch.kinds] += branch.pairs
        for shoot in branch.open(wanted):
            if isinstance(shoot, Branch):
                self._push(shoot.bound, shoot)
            else:
                self._push(shoot.rank(0), TrainProposal(shoot, 0))

    def _next_wanted(self, proposals: Proposals, start: int) -> int | None:
        """Return the position of the first wanted proposal from `start` on, or None.

        To skip the best of them because its unit was given up counts as meeting a limit.
        """
        wanted = np.ones(len(proposals) - start, dtype=bool)
        if self.search.needed is not None and stage_count(proposals.kinds):
            wanted &= proposals.uses(self.search.needed)[start:]
        if proposals.main_row is not None:
            rows = proposals.main_row[start:]
            wanted &= self._wanted(rows)
            given_up = np.isin(rows, self._given_up(proposals.kinds))
            skips_the_best = wanted.any() and given_up[wanted.argmax()]
            if skips_the_best:
                self._note_limit(proposals.kinds)
            wanted &= ~given_up
        return start + int(wanted.argmax()) if wanted.any() else None

    def _given_up(self, kinds: Kinds) -> list[int]:
        """List the main units that have failed in so many trains of this layout that they are left."""
        if not self.search.inquiry.screens:
            return []
        most_failures = self.limits.failures_of_unit * self.search.patience
        return [
            row for row, failures in self._failed_with.get(kinds, {}).items() if failures >= most_failures
        ]

    def _try(self, proposal: TrainProposal) -> None:
        """Check a proposal if it is still wanted, and queue the next one of its table.

        A later one is never checked here, as something else in the queue may rank before it.
        """
        proposals, position = proposal
        following = self._next_wanted(proposals, position)
        if following is None or not self._is_searched(proposals.kinds):
            return
        if following == position:
            following += 1
            self._check(proposal)
        if following < len(proposals):
            self._push(proposals.rank(following), TrainProposal(proposals, following))

    def _check(self, proposal: TrainProposal) -> None:
        """Queue the drive that a proposal gives, and count the work towards the limits."""
        kinds = proposal.proposals.kinds
        found = self.search.check(proposal)
        self._tried[kinds] += 1
        if found:
            self._push(found.rank, found)
        has_passed = found is not None and found.drive.verdict == "pass"
        if has_passed or self.search.is_excused(proposal):
            return
        self._failed[kinds] += 1
        row = proposal.proposals.row(proposal.position)
        if row is not None:
            self._failed_with.setdefault(kinds, Counter())[row] += 1
