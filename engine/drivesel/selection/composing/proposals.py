"""Joins drivers to the gearings that they can drive, and turns one such pair into components.

A driver is the stage that starts a train: a motor, gearmotor, variator or inverter. A gearing is the
fixed-ratio stages after it. The work has two halves:

1. `join` pairs many drivers with many gearings as arrays, and ranks the pairs as `Proposals`.
2. `Proposals.trains` makes the components of one pair, when the search comes to it. A belt or chain was
   proposed only at a nominal ratio, so its real wheels are chosen here, and then the motor's real size.

A window is the least and the greatest ratio that a stage, or a whole gearing, may have.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from drivesel.selection import layouts
from drivesel.selection.composing.gearings import Gearings, shaft_layout_of
from drivesel.selection.figures import SLACK, Floats, Mask, Rows
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.ranking import Rank, in_rank_order, rank_of_layout, rank_of_stage
from drivesel.selection.shafts import Shaft, machine_shaft
from drivesel.selection.stages import Kind
from drivesel.selection.train import LEEWAY, Component, Driven, Options, Window

# A belt or chain is first sought that misses a fixed speed by no more than this share.
_CLOSE_ERROR = 0.015
# However wide the duty's tolerance, no belt or chain is made to miss the speed by more than this share.
_WIDEST_ERROR = 0.5
# Of two belts or chains, the slower does not set the train's ratio. It stays within the first factor of
# its nominal ratio. If it then needs larger wheels, it stays within the second of the ratio that it had.
_NEAR_NOMINAL = 1.03
_NEAR_CHOSEN = 1.01


class _Aim(NamedTuple):
    """Holds what a gearing is made for: the machine's shaft, and the ratios that the driver can use."""

    machine: Shaft
    ratios: Window


class _ChosenStage(NamedTuple):
    """Holds a stage of a gearing, with the ratios that it may still take to suit its neighbours' shafts."""

    component: Component
    ratios: Window


@dataclass(frozen=True, eq=False)
class Proposals:
    """Holds whole trains of one layout as arrays, best first. None has been checked.

    The ranks are estimates, as a motor's size and a belt's wheels are settled only in `trains`.
    """

    # These two have an entry for each stage, the driver first.
    kinds: tuple[Kind, ...]
    options: tuple[Options, ...]
    # This has a row for each term of the rank, and a column for each train.
    ranks: Floats
    # The unit that gives each train its family: its driver, or else its slowest gear unit.
    main_row: Rows | None

    def __len__(self) -> int:
        return self.ranks.shape[1]

    def rank(self, position: int) -> Rank:
        return Rank._make(self.ranks[:, position].tolist())

    def row(self, position: int) -> int | None:
        """Return the row of one train's main unit, if it has one."""
        return None if self.main_row is None else int(self.main_row[position])

    def uses(self, series: Mask) -> Mask:
        """Say which trains have a stage of one of these series."""
        is_used = np.zeros(len(self), dtype=bool)
        for options in self.options:
            if options.series_no is not None:
                is_used |= series[options.series_no]
        return is_used

    def trains(self, inquiry: Inquiry, position: int) -> Iterator[list[Component]]:
        """Yield the components of one proposal, driver first, or nothing if they cannot be made.

        With a belt or chain, a second train may follow whose wheels come less near to a fixed speed.
        """
        options = [stage.at(position) for stage in self.options]
        has_belt_or_chain = any(kind.any_ratio for kind in self.kinds)
        for aim in _aims(inquiry, options, has_belt_or_chain):
            if train := _make_train(inquiry, self.kinds, options, aim):
                yield train


def _pairs_within_windows(drivers: Options, gearings: Gearings, leeway: float) -> tuple[Rows, Rows]:
    """Pair each driver with the gearings whose ratio is in its window, and that are efficient enough.

    Return two arrays with an entry for each pair: the driver's position, and the gearing's.
    """
    by_ratio = np.argsort(gearings.ratio, kind="stable")
    ratios = gearings.ratio[by_ratio]
    driver_count = len(drivers.ratio)
    # Each driver's window is one run of the sorted ratios.
    run_starts = np.broadcast_to(ratios.searchsorted(drivers.least_ratio / leeway, "left"), driver_count)
    run_stops = np.broadcast_to(ratios.searchsorted(drivers.most_ratio * leeway, "right"), driver_count)
    run_lengths = np.maximum(run_stops - run_starts, 0)
    # Lay the runs end to end. Starts of [5, 2] and lengths of [2, 3] give the places [5, 6, 2, 3, 4].
    driver_nos = np.arange(driver_count).repeat(run_lengths)
    pairs_before = run_lengths.cumsum() - run_lengths
    places = (run_starts - pairs_before).repeat(run_lengths) + np.arange(len(driver_nos))
    gearing_nos = by_ratio[places]
    least_efficiency = np.broadcast_to(drivers.least_efficiency, driver_count)
    is_efficient = gearings.efficiency[gearing_nos] * SLACK >= least_efficiency[driver_nos]
    return driver_nos[is_efficient], gearing_nos[is_efficient]


def _has_layout_asked(inquiry: Inquiry, drivers: Options, of_gearing: Rows) -> Mask:
    """Say which pairs of driver and gearing may have the shaft layout that the duty asks for.

    Each `of_…` holds sets of possible shaft layouts, as the bits that layouts.py explains.
    """
    # A driver that counts as two stages is fed through a belt.
    of_feed = np.where(drivers.stages > 1, layouts.PARALLEL, layouts.COAXIAL)
    of_driver = layouts.TOGETHER[of_feed, shaft_layout_of(inquiry, drivers)]
    of_train = layouts.TOGETHER[of_driver, of_gearing]
    return (of_train & layouts.wanted(inquiry.duty.shaft_layout)) > 0


def _worth_proposing(
    inquiry: Inquiry, kind: Kind, drivers: Options, driven: Driven, gearing_layouts: Rows
) -> Mask:
    """Say which pairs are usual, and pass the screens. Each array has an entry for each pair."""
    is_kept = np.ones(len(gearing_layouts), dtype=bool) & kind.is_usual(inquiry, drivers, driven)
    if inquiry.screens:
        is_kept &= kind.screen(inquiry, drivers, driven)
    if inquiry.screens and inquiry.duty.shaft_layout != "any":
        is_kept &= _has_layout_asked(inquiry, drivers, gearing_layouts)
    return is_kept


def join(inquiry: Inquiry, kind: Kind, drivers: Options, gearings: Gearings) -> Proposals | None:
    """Propose each driver of this `kind` with each gearing that it may drive. Return None if none may."""
    driven = gearings.as_driven(inquiry)
    if inquiry.screens:
        driver_nos, gearing_nos = _pairs_within_windows(drivers, gearings, driven.leeway)
    else:
        # Take every pair.
        driver_nos, gearing_nos = np.indices((len(drivers.ratio), len(gearings))).reshape(2, -1)
    if not len(driver_nos):
        return None

    # From here on, each array has an entry for each pair. `loaded` adds such figures as a motor's size.
    driven = driven.at(gearing_nos)
    loaded_drivers = kind.loaded(inquiry, drivers.at(driver_nos), driven)
    is_kept = _worth_proposing(inquiry, kind, loaded_drivers, driven, gearings.shaft_layout[gearing_nos])
    if not is_kept.any():
        return None
    loaded_drivers = loaded_drivers.at(is_kept)
    driven = driven.at(is_kept)
    gearing_nos = gearing_nos[is_kept]

    # A train's rank is its gearing's, plus what its driver and its layout add.
    kinds = (kind, *gearings.kinds)
    added = rank_of_stage(inquiry, kind, loaded_drivers, driven).plus(rank_of_layout(inquiry, kinds))
    ranks = gearings.ranks[:, gearing_nos] + added.as_table(len(gearing_nos))
    order = in_rank_order(ranks)
    options = (loaded_drivers.at(order), *(stage.at(gearing_nos[order]) for stage in gearings.options))
    return Proposals(kinds, options, ranks[:, order], _main_row(options))


def _main_row(options: Sequence[Options]) -> Rows | None:
    """Return the driver's rows if it is a catalogue unit, or else those of the slowest stage that is."""
    driver, *gearing = options
    for stage in (driver, *reversed(gearing)):
        if stage.row is not None:
            return stage.row
    return None


def _aims(inquiry: Inquiry, options: Sequence[Options], has_belt_or_chain: bool) -> Iterator[_Aim]:
    """Yield the aims to try. A belt or chain first aims close to a fixed speed, then within its tolerance."""
    driver, *gearing = options
    if driver.speed is None:
        # A variator or inverter meets the duty's speeds exactly, through any ratio in its window.
        yield _Aim(machine_shaft(inquiry), (float(driver.least_ratio), float(driver.most_ratio)))
        return
    speed = float(driver.speed)
    if not has_belt_or_chain:
        # Gear units have one ratio, so the machine turns at whatever speed that gives.
        ratio = math.prod(float(stage.ratio) for stage in gearing)
        yield _Aim(machine_shaft(inquiry, speed / ratio), (ratio, ratio))
        return
    tolerance = inquiry.duty.speed_tolerance
    close = min(_CLOSE_ERROR, tolerance)
    wide = min(tolerance, _WIDEST_ERROR)
    errors = [close] if wide == close else [close, wide]
    for error in errors:
        fastest = inquiry.load.high * (1 + error)
        slowest = inquiry.load.high * (1 - error)
        yield _Aim(machine_shaft(inquiry, fastest), (speed / fastest, speed / slowest))


def _make_gearing(
    inquiry: Inquiry, kinds: Sequence[Kind], options: Sequence[Options], aim: _Aim
) -> list[_ChosenStage] | None:
    """Make each stage, from the machine's end. Return them from the fast end, or None if one cannot be made.

    The fastest belt or chain is the ratio setter: it takes whatever ratio brings the whole within the aim.
    """
    shaft = aim.machine
    least, most = aim.ratios
    ratio_setter = next((number for number, kind in enumerate(kinds) if kind.any_ratio), None)
    chosen: list[_ChosenStage] = []
    for number in reversed(range(len(kinds))):
        nominal = float(options[number].ratio)
        if number == ratio_setter:
            # The slower stages are made already, and `shaft.ratio` is theirs.
            of_others = shaft.ratio * math.prod(float(faster.ratio) for faster in options[:number])
            window = (max(least / of_others, nominal / LEEWAY), min(most / of_others, nominal * LEEWAY))
        else:
            window = (nominal / _NEAR_NOMINAL, nominal * _NEAR_NOMINAL)
        component = kinds[number].choose(inquiry, options[number], shaft, window)
        if component is None:
            return None
        as_chosen = (component.ratio / _NEAR_CHOSEN, component.ratio * _NEAR_CHOSEN)
        window_for_redesign = window if number == ratio_setter else as_chosen
        chosen.insert(0, _ChosenStage(component, window_for_redesign))
        shaft = component.upstream(shaft)
    return chosen


def _suited_to_neighbours(driver: Component, chosen: Sequence[_ChosenStage]) -> list[Component] | None:
    """Change each stage as far as the shafts beside it need. Return None if one cannot be made to suit."""
    suited = []
    for number, stage in enumerate(chosen):
        before = chosen[number - 1].component if number else driver
        after = chosen[number + 1].component if number + 1 < len(chosen) else None
        changed = stage.component.between(before, after, stage.ratios)
        if changed is None:
            return None
        suited.append(changed)
    return suited


def _make_train(
    inquiry: Inquiry, kinds: Sequence[Kind], options: Sequence[Options], aim: _Aim
) -> list[Component] | None:
    """Make the gearing and then its driver. Return None if either cannot be made."""
    driver_kind, *gearing_kinds = kinds
    driver_option, *gearing_options = options
    chosen = _make_gearing(inquiry, gearing_kinds, gearing_options, aim)
    if chosen is None:
        return None
    gearing = [stage.component for stage in chosen]
    driver = driver_kind.choose_to_drive(inquiry, driver_option, gearing)
    if driver is None:
        return None
    suited = _suited_to_neighbours(driver, chosen)
    if suited is None:
        return None
    if suited != gearing:
        # Other wheels give another ratio, which may call for another motor.
        driver = driver_kind.choose_to_drive(inquiry, driver_option, suited)
    return [driver, *suited] if driver else None
