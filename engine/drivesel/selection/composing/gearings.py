"""Composes the stages between a motor or variator and the machine, from the machine's end.

A stage's load follows from the stages after it, whatever drives it. So gearings are composed once, and
serve every kind of driver.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from drivesel.selection import layouts
from drivesel.selection.checks.motor import stage_stiction
from drivesel.selection.figures import Figures, Floats, Mask, Rows
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.ranking import Rank, in_rank_order, rank_of_stage
from drivesel.selection.shafts import machine_shaft
from drivesel.selection.stages import Kind
from drivesel.selection.train import Driven, Options

# Gearings are sorted by the terms up to the cost. The later terms are mostly their drivers'.
_SORTED_TERMS = len(Rank().up_to("cost"))


@dataclass(frozen=True, eq=False)
class Gearings:
    """Holds many gearings of the same `kinds` as arrays. `options` has each stage's, from the fast end."""

    kinds: tuple[Kind, ...]
    options: tuple[Options, ...]
    ratio: Floats
    efficiency: Floats
    # These two are as in `Driven`.
    belt_ratio: Floats
    stiction: Floats
    shaft_layout: Rows
    # This has a row for each term of the rank, and a column for each gearing.
    ranks: Floats

    @classmethod
    def direct(cls) -> Self:
        """Return the one gearing that has no stages."""
        return cls(
            kinds=(),
            options=(),
            ratio=np.ones(1),
            efficiency=np.ones(1),
            belt_ratio=np.ones(1),
            stiction=np.ones(1),
            shaft_layout=np.array([layouts.COAXIAL]),
            ranks=Rank().as_table(1),
        )

    def __len__(self) -> int:
        return len(self.ratio)

    def at(self, positions: Rows | Mask | slice) -> "Gearings":
        return Gearings(
            kinds=self.kinds,
            options=tuple(options.at(positions) for options in self.options),
            ratio=self.ratio[positions],
            efficiency=self.efficiency[positions],
            belt_ratio=self.belt_ratio[positions],
            stiction=self.stiction[positions],
            shaft_layout=self.shaft_layout[positions],
            ranks=self.ranks[:, positions],
        )

    def best_rank_from(self, position: int) -> Rank:
        """Return a rank that no gearing betters, from this position on."""
        return Rank(*self.ranks[:_SORTED_TERMS, position].tolist())

    @property
    def slowest_unit(self) -> Rows | None:
        """Return the row of the catalogue unit that is nearest to the machine, if there is one."""
        return next((options.row for options in reversed(self.options) if options.row is not None), None)

    def as_driven(self, inquiry: Inquiry) -> Driven:
        """Return the gearings as a stage before them feels them, with the load at their input shafts."""
        return Driven(
            shaft=machine_shaft(inquiry).before(self.ratio, self.efficiency),
            kinds=self.kinds,
            row=self.options[0].row if self.options else None,
            belt_ratio=self.belt_ratio,
            stiction=self.stiction,
        )

    def preceded_by(self, inquiry: Inquiry, kind: Kind, options: Options) -> "Gearings":
        """Put each of the options before each of these gearings, and return those that may do, best first.

        A pair may do if it is usual, and passes the screen of this `kind`.
        """
        driven = self.as_driven(inquiry)
        # The gearings go down the rows of a grid, and the options across it.
        driven_column = driven.at((slice(None), None))
        loaded_grid = kind.loaded(inquiry, options, driven_column)
        may_do = np.ones((len(self), len(options.ratio)), dtype=bool)
        may_do &= kind.is_usual(inquiry, loaded_grid, driven_column) & self._may_be_joined(inquiry, options)
        if inquiry.screens:
            may_do &= kind.screen(inquiry, loaded_grid, driven_column)

        # From here on, each array has an entry for each pair that may do.
        gearing_nos, option_nos = np.nonzero(may_do)
        driven = driven.at(gearing_nos)
        added = kind.loaded(inquiry, options.at(option_nos), driven)
        added_ranks = rank_of_stage(inquiry, kind, added, driven).as_table(len(gearing_nos))
        ranks = self.ranks[:, gearing_nos] + added_ranks
        order = in_rank_order(ranks[:_SORTED_TERMS])
        added = added.at(order)
        slower = self.at(gearing_nos[order])
        return Gearings(
            kinds=(kind, *self.kinds),
            options=(added, *slower.options),
            ratio=slower.ratio * added.ratio,
            efficiency=slower.efficiency * added.efficiency,
            belt_ratio=slower.belt_ratio * added.ratio if kind.any_ratio else slower.belt_ratio,
            stiction=slower.stiction * stage_stiction(inquiry, added.series_no, added.efficiency),
            shaft_layout=layouts.TOGETHER[slower.shaft_layout, shaft_layout_of(inquiry, added)],
            ranks=ranks[:, order],
        )

    def _may_be_joined(self, inquiry: Inquiry, options: Options) -> Figures:
        """Say which options may go before which gearings. Only production stages are put together."""
        if not self.kinds:
            return True
        # A gearing's rank sums its stages' statuses, and that of a production series is 0.
        is_production = Rank(*self.ranks).status[:, None] == 0
        if options.row is None:
            return is_production
        return is_production & (inquiry.index.status[options.row] == 0)


def shaft_layout_of(inquiry: Inquiry, options: Options) -> Figures:
    """Return each option's shaft layouts. A stage of no family is taken to be in line."""
    return layouts.COAXIAL if options.series_no is None else inquiry.index.layouts[options.series_no]
