"""Lays out every train as a tree whose branches are opened only when their turn comes.

    block of drivers → layout → batch of drivers → gearings, a stage at a time → proposals

`Tree` makes these levels in `_blocks`, `_layouts`, `_batches` and `_gearings`. Each gives its branches a
`grow` function that makes the next level, and search.py decides when that is called.

Each branch knows a rank that none of its trains betters. Nothing is dropped but what a screen rules out
or `Component.is_usual` declines, so a train that ranks low is still there when the better ones fail.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from drivesel.selection.composing.gearings import Gearings
from drivesel.selection.composing.proposals import Proposals, join
from drivesel.selection.figures import SLACK, Floats, Mask, Rows
from drivesel.selection.index import RowBlock
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.ranking import Rank, in_rank_order, least_rank, rank_of_layout, rank_of_stage
from drivesel.selection.shafts import machine_shaft
from drivesel.selection.stages import Kind, Kinds
from drivesel.selection.train import Driven, Options

# These sizes change how long a search takes, and never what it finds.
FIRST_DRIVERS = 32
MOST_DRIVERS = 256
FIRST_GEARINGS = 512
MOST_GEARINGS = 4096
MOST_PAIRS = 50_000
# A branch with more units than this is opened afresh for a search that wants only a small share of them.
MANY_UNITS = 1000
SMALL_SHARE = 0.25

# What grows from a branch when it is opened.
Shoot: TypeAlias = "Branch | Proposals"
_NO_ROWS = np.empty(0, dtype=np.intp)


@dataclass(eq=False)
class Branch:
    """Stands for trains that have not been composed yet."""

    # None of its trains ranks better than this.
    bound: Rank
    # This composes the next level. It is given the mask of the `rows` that are wanted, or None for all.
    grow: Callable[[Mask | None], Iterable[Shoot]]
    # The main units of its trains, and their layout, where those are known.
    rows: Rows | slice | None = None
    kinds: Kinds | None = None
    # How many pairs of stages it sets against each other.
    pairs: int = 0
    _shoots: list[Shoot] | None = field(default=None, repr=False)

    def open(self, wanted: Mask | None) -> list[Shoot]:
        """Return what grows from the branch. Later searches of the same tree get that for nothing."""
        if wanted is not None and len(wanted) > MANY_UNITS and wanted.mean() < SMALL_SHARE:
            return list(self.grow(wanted))
        if self._shoots is None:
            self._shoots = list(self.grow(None))
        return self._shoots


class Drivers(NamedTuple):
    """Holds options that start a train, best first, with the best rank that each could add to it."""

    options: Options
    ranks: Floats

    def at(self, positions: Rows | Mask | slice) -> "Drivers":
        return Drivers(self.options.at(positions), self.ranks[:, positions])

    @property
    def how_many(self) -> int:
        return self.ranks.shape[1]

    @property
    def best_rank(self) -> Rank:
        return Rank._make(self.ranks[:, 0].tolist())


class Tree:
    """Composes the trains of some layouts for one inquiry, and keeps what it has composed."""

    def __init__(self, inquiry: Inquiry, layouts: Sequence[Kinds]) -> None:
        self.inquiry = inquiry
        self._direct = Gearings.direct()
        self._options: dict[Kind, Options] = {}
        self._longer: dict[tuple[Gearings, int, Kind], Gearings] = {}
        self.roots: list[Branch] = []
        for driver in dict.fromkeys(kinds[0] for kinds in layouts):
            self.roots += self._blocks(driver, [kinds for kinds in layouts if kinds[0] is driver])

    def _blocks(self, driver: Kind, layouts: list[Kinds]) -> Iterator[Branch]:
        """Yield the roots for one kind of driver: one for each block of its rows, or one if it has none."""
        if not driver.row_roles:
            yield Branch(Rank(), partial(self._layouts, layouts, None))
        machine = Driven(machine_shaft(self.inquiry))
        for role in driver.row_roles:
            for block in self.inquiry.index.blocks[role]:
                smallest = Options(ratio=1.0, motor_kw=block.motor_kw)
                rank = rank_of_stage(self.inquiry, driver, smallest, machine)._replace(status=block.status)
                grow = partial(self._layouts, layouts, block)
                yield Branch(Rank._make(map(float, rank)), grow, block.rows)

    def _drivers(self, kind: Kind, rows: Rows) -> Drivers:
        """Return the drivers that these rows offer, best first."""
        inquiry = self.inquiry
        options = kind.options(inquiry, inquiry.open_rows(rows))
        # Rank each driver as well as any gearing could: the highest ratio makes it least likely to be a poor
        # fit, the machine's whole torque makes it least oversize, and with no speed it has no speed error.
        at_best = Driven(machine_shaft(inquiry)._replace(ratio=options.most_ratio))
        best_ranks = rank_of_stage(inquiry, kind, options._replace(speed=None), at_best)
        table = best_ranks.as_table(len(options.ratio))
        return Drivers(options, table).at(in_rank_order(table))

    def _layouts(self, layouts: list[Kinds], block: RowBlock | None, wanted: Mask | None) -> Iterator[Branch]:
        """Yield a branch for each of these layouts, which all start with the block's kind of driver."""
        rows = _NO_ROWS if block is None else np.arange(block.rows.start, block.rows.stop)
        if wanted is not None:
            rows = rows[wanted]
        driver_kind = layouts[0][0]
        drivers = self._drivers(driver_kind, rows)
        if not drivers.how_many:
            return
        for kinds in layouts:
            grow = partial(self._suited_to_layout, kinds, drivers)
            yield Branch(self._bound(kinds, drivers, kinds[1:]), grow, drivers.options.row, kinds)

    def _bound(self, kinds: Kinds, drivers: Drivers, missing: Kinds) -> Rank:
        """Return the best rank that these drivers could reach, with the `missing` stages still to choose."""
        return drivers.best_rank.plus(rank_of_layout(self.inquiry, kinds)).plus(least_rank(missing))

    def _options_of(self, kind: Kind) -> Options:
        if kind not in self._options:
            rows = np.concatenate([_NO_ROWS, *map(self.inquiry.index.rows, kind.row_roles)])
            self._options[kind] = kind.options(self.inquiry, self.inquiry.open_rows(rows))
        return self._options[kind]

    def _within_reach(self, kinds: Kinds, drivers: Options) -> Mask:
        """Say which drivers have a window that some gearing of this layout could fall in."""
        leeway = Driven(machine_shaft(self.inquiry), kinds[1:]).leeway
        # These become the least and the greatest ratio of any such gearing, and its best efficiency.
        least = 1 / leeway
        most = leeway
        efficiency = SLACK
        for options in map(self._options_of, kinds[1:]):
            least *= options.ratio.min()
            most *= options.ratio.max()
            efficiency *= np.max(options.efficiency)
        has_ratio = (drivers.least_ratio <= most) & (drivers.most_ratio >= least)
        return np.broadcast_to(has_ratio & (drivers.least_efficiency <= efficiency), len(drivers.ratio))

    def _suited_to_layout(self, kinds: Kinds, drivers: Drivers, wanted: Mask | None) -> Iterator[Branch]:
        """Yield the branch of those drivers that this layout's gearing could serve, if there are any."""
        if not all(len(self._options_of(kind).ratio) for kind in kinds[1:]):
            return
        if wanted is not None:
            drivers = drivers.at(wanted)
        if self.inquiry.screens:
            drivers = drivers.at(self._within_reach(kinds, drivers.options))
        if drivers.how_many:
            yield self._batches(kinds, drivers, FIRST_DRIVERS)

    def _batches(self, kinds: Kinds, drivers: Drivers, size: int) -> Branch:
        """Return a branch that takes up the best `size` drivers, and leaves the rest to a larger batch."""

        def grow(wanted: Mask | None) -> Iterator[Branch]:
            remaining = drivers if wanted is None else drivers.at(wanted)
            # With no gearing to set them against, many take no longer than a few.
            batch_size = size if len(kinds) > 1 else MOST_DRIVERS
            yield self._gearings(kinds, remaining.at(slice(batch_size)), self._direct, 0)
            if remaining.how_many > batch_size:
                yield self._batches(kinds, remaining.at(slice(batch_size, None)), min(4 * size, MOST_DRIVERS))

        return Branch(self._bound(kinds, drivers, kinds[1:]), grow, drivers.options.row, kinds)

    def _gearings(self, kinds: Kinds, drivers: Drivers, gearings: Gearings, start: int) -> Branch:
        """Return the branch of these drivers with the trains that end in `gearings`, from `start` on.

        Opening it takes one stretch of the gearings a step further: it puts the next missing stage before
        them, or if none is missing, joins them to the drivers. The rest are left to another branch.
        """
        missing = kinds[1 : len(kinds) - len(gearings.kinds)]
        # Each gearing of the stretch is set against so many partners: the next stage's options, or drivers.
        if missing:
            partners = len(self._options_of(missing[-1]).ratio)
            stop = start + max(MOST_PAIRS // partners, 1)
        else:
            partners = drivers.how_many
            # Each stretch is four times as long as the last, up to a limit.
            stop = start + min(FIRST_GEARINGS + 3 * start, MOST_GEARINGS)
        stop = min(stop, len(gearings))

        def grow(wanted: Mask | None) -> Iterator[Shoot]:
            stretch = slice(start, stop)
            if missing:
                longer = self._with_stage(gearings, stretch, missing[-1])
                if longer:
                    yield self._gearings(kinds, drivers, longer, 0)
            else:
                proposals = join(self.inquiry, kinds[0], drivers.options, gearings.at(stretch))
                if proposals:
                    yield proposals
            if stop < len(gearings):
                yield self._gearings(kinds, drivers, gearings, stop)

        rows = drivers.options.row
        if rows is None and gearings.slowest_unit is not None:
            rows = gearings.slowest_unit[start:]
        bound = self._bound(kinds, drivers, missing).plus(gearings.best_rank_from(start))
        return Branch(bound, grow, rows, kinds, pairs=(stop - start) * partners)

    def _with_stage(self, gearings: Gearings, stretch: slice, kind: Kind) -> Gearings:
        """Return a stretch of gearings with a stage of this kind before each. Every driver shares them."""
        key = (gearings, stretch.start, kind)
        if key not in self._longer:
            self._longer[key] = gearings.at(stretch).preceded_by(self.inquiry, kind, self._options_of(kind))
        return self._longer[key]
