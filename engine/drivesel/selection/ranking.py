"""Ranks drives. docs/selection.md gives the reasons, and kb/stages.toml the figures.

A train's rank is the sum of its stages' ranks, and no term is negative. So a train that is only partly
composed already shows the best that it can come to, which lets the search take the likeliest first.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from operator import add
from typing import NamedTuple

import numpy as np

from drivesel.core.text import Text, tr
from drivesel.knowledge.heat import heat_data
from drivesel.knowledge.motors import motors
from drivesel.knowledge.stages import stages
from drivesel.selection.checks import estimated_heat
from drivesel.selection.figures import SLACK, Figures, Floats, Rows
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.stages import Kind, asked_last, layout_number
from drivesel.selection.train import Driven, Fitted, Options


class Rank(NamedTuple):
    """A rank orders drives by the first term that tells them apart. The lower is the better."""

    far_too_large: Figures = 0.0
    # How hard the drive is to get. A production series is 0.
    status: Figures = 0.0
    # It has no gearing, though the duty asks for a belt or chain.
    not_as_asked: Figures = 0.0
    poor_fit: Figures = 0.0
    # It has more than one gear unit, a belt or chain beside one, or no belts where the rules want them.
    against_practice: Figures = 0.0
    # The sum of its `Cost`.
    cost: Figures = 0.0
    stages: Figures = 0.0
    motor_kw: Figures = 0.0
    # How many fewer rules prefer its series than prefer the favourite.
    less_preferred: Figures = 0.0
    # A variator's range, where the rules want it narrow.
    spare_range: Figures = 0.0
    # A variator's place in the index, which is by rated torque.
    variator_size: Figures = 0.0
    # Its layout's place in kb/stages.toml, where the more usual come first.
    layout: Figures = 0.0
    # How many of its parts are not on the office's shelf.
    unpriced_parts: Figures = 0.0
    # The rated torque of its gear units' frames.
    gear_size: Figures = 0.0
    # Its speed error, or the share of its rating that is used.
    mismatch: Figures = 0.0
    catalogue_order: Figures = 0.0

    def plus(self, other: "Rank") -> "Rank":
        return Rank._make(map(add, self, other))

    def up_to(self, term: str) -> tuple[Figures, ...]:
        """Return the terms from the first to this one."""
        return self[: Rank._fields.index(term) + 1]

    def as_table(self, count: int) -> Floats:
        """Return the ranks of `count` trains as an array with a row for each term."""
        table = np.empty((len(self), count))
        for number, term in enumerate(self):
            table[number] = term
        return table


class Cost(NamedTuple):
    """Holds the terms that can be traded against each other. Each is counted in motor sizes."""

    motor: Figures = 0.0
    stages: Figures = 0.0
    poles: Figures = 0.0
    flange: Figures = 0.0
    traits: Figures = 0.0
    open_drive: Figures = 0.0
    large_wheel: Figures = 0.0
    oversize: Figures = 0.0
    heat: Figures = 0.0
    losses: Figures = 0.0
    off_speed: Figures = 0.0

    @property
    def total(self) -> Figures:
        # Binary fractions add up exactly, so that trains of equal cost tie.
        return np.round(sum(self) * 1024) / 1024


# Why the drive that a term favours goes first. Each completes "It ranks after that one: …".
_WHY_BY_RANK = {
    "far_too_large": tr("this one is far too large for the load"),
    "status": tr("a production series goes first"),
    "not_as_asked": tr("this one does not end in the kind of stage asked for"),
    "poor_fit": tr("the rules call this one a poor fit"),
    "against_practice": tr("that one is the kind of train that practice puts first"),
    "stages": tr("that one has fewer stages"),
    "motor_kw": tr("that one needs a smaller motor"),
    "less_preferred": tr("the rules prefer that one for this load"),
    "spare_range": tr("that one has less range to spare"),
    "variator_size": tr("that one's variator is the smaller"),
    "layout": tr("that one's kind of train is the more usual"),
    "unpriced_parts": tr("the office prices more of that one's parts"),
    "gear_size": tr("that one's gear unit is the smaller"),
}
_WHY_BY_COST = {
    "motor": _WHY_BY_RANK["motor_kw"],
    "stages": tr("a further stage must save two motor sizes"),
    "poles": tr("that one's motor has a more usual number of poles"),
    "flange": tr("this one's motor is enlarged only to suit a flange"),
    "traits": tr("this one's output ripples"),
    "open_drive": tr("this one's belt or chain needs a guard and tensioning"),
    "large_wheel": tr("this one needs a very large pulley or sprocket"),
    "heat": tr("this one would run hot, by our estimate"),
    "oversize": tr("this one's gear unit is much larger than the load needs"),
    "losses": tr("this one loses more over its running hours"),
    "off_speed": tr("that one comes nearer to the speed"),
}


@cache
def _motor_ladder() -> Floats:
    return np.log(motors().sizes)


def motor_cost(motor_kw: Figures) -> Figures:
    """Return a motor's place among the standard sizes, which is fractional between them."""
    ladder = _motor_ladder()
    return np.interp(np.log(motor_kw + stages().ranking.motor_offset), ladder, np.arange(len(ladder)))


def _pole_cost(poles: Figures) -> Figures:
    by_poles = dict(sorted(stages().ranking.poles.items()))
    cost = np.interp(poles, list(by_poles), list(by_poles.values()))
    # Poles that are not known (NaN) cost nothing.
    return np.fmax(cost, 0.0)


def largest_motor(inquiry: Inquiry) -> float:
    """Return the kW above which a variator is far too large for the duty, peaks and starts included."""
    ranking = stages().ranking
    powers = [overload.load.max_power for overload in inquiry.overloads]
    return ranking.far_too_large * max(ranking.least_power, inquiry.load.max_power, *powers)


def _times_too_strong(inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
    """Return a gear unit's rating over its load, or 0 if it has no rating.

    No service factor enters, so that a harsher class of load never raises a drive in the ranking.
    """
    # Nothing is gained by blaming a unit for its size where none is made smaller.
    least = max(stages().ranking.least_torque, inquiry.index.smallest_gear_unit)
    needed = np.maximum(driven.shaft.torque, least)
    for overload in inquiry.overloads:
        needed = np.maximum(needed, overload.load.max_torque / overload.allowance / driven.shaft.gain)
    size = inquiry.index["size"][options.row]
    return np.where(np.isfinite(size), size, 0.0) / needed


def cost_of_stage(inquiry: Inquiry, kind: Kind, options: Options, driven: Driven) -> Cost:
    """Return what these stages add to the cost of their trains."""
    ranking = stages().ranking
    cost = Cost(stages=ranking.stage * options.stages, flange=options.sizes_for_flange)
    if options.motor_kw is not None:
        cost = cost._replace(motor=motor_cost(options.motor_kw))
    # A motor that needs no gearing has the right poles, whatever they are.
    is_motor_alone = kind.is_motor and kind.listed
    if options.poles is not None and not is_motor_alone:
        share = ranking.gearmotor_poles if kind.is_gear_unit else 1.0
        cost = cost._replace(poles=share * _pole_cost(options.poles))
    if options.series_no is not None:
        cost = cost._replace(traits=inquiry.index.trait_cost[options.series_no])
    is_wanted_belt = kind.slips and inquiry.practice.v_belts_first
    if kind.any_ratio and not is_wanted_belt:
        large_wheel = np.where(options.ratio > ranking.flexible_ratio_max, ranking.large_wheel, 0.0)
        cost = cost._replace(open_drive=ranking.open_drive, large_wheel=large_wheel)
    if kind.is_gear_unit and options.row is not None:
        oversize = _oversize_cost(inquiry, options, driven)
        cost = cost._replace(oversize=oversize, heat=_heat_cost(inquiry, options, driven))
    if not (kind.adjusts or kind.is_motor):
        cost = cost._replace(losses=_loss_cost(inquiry, options.efficiency))
    # A belt or chain has no exact ratio yet, so the speed that it will give is not known.
    if options.speed is not None and not driven.any_ratio:
        cost = cost._replace(off_speed=_off_speed_cost(inquiry, options.speed / driven.shaft.ratio))
    return cost


def _oversize_cost(inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
    """Return one motor size for each doubling of a gear unit's strength beyond what is free."""
    beyond_free = np.maximum(
        _times_too_strong(inquiry, options, driven) / stages().ranking.oversize_free, 1.0
    )
    # Half sizes are fine enough, and leave like units to the later terms.
    return np.ceil(2 * np.log2(beyond_free)) / 2


def _heat_cost(inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
    runs_hot = estimated_heat.estimate(inquiry, options.row, driven.shaft).of_usual > 1
    return np.where(runs_hot, heat_data().demotion, 0.0)


def _off_speed_cost(inquiry: Inquiry, machine_speed: Figures) -> Figures:
    """Return the cost of a fixed speed that misses the duty's by more than its tolerance."""
    ranking = stages().ranking
    error = machine_speed / inquiry.load.high - 1
    is_off = np.abs(error) > inquiry.duty.speed_tolerance * SLACK
    cost_if_off = np.where(error > 0, ranking.too_fast, ranking.too_slow)
    return np.where(is_off, cost_if_off, 0.0)


def _loss_cost(inquiry: Inquiry, efficiency: Figures) -> Figures:
    """Weigh a stage's losses by the hours that it runs, and less in a small drive. Round to half sizes."""
    ranking = stages().ranking
    power = inquiry.load.max_power
    beyond_free = np.maximum(1 / efficiency - 1 - ranking.free_loss, 0.0)
    half_sizes = 2 * inquiry.practice.loss_weight * beyond_free * power / (power + ranking.small_drive)
    return np.floor(half_sizes) / 2


def rank_of_stage(inquiry: Inquiry, kind: Kind, options: Options, driven: Driven) -> Rank:
    """Return what these stages add to the rank of their trains. All ranking is done here."""
    index = inquiry.index
    rank = Rank(
        cost=cost_of_stage(inquiry, kind, options, driven).total,
        stages=options.stages,
        motor_kw=0.0 if options.motor_kw is None else options.motor_kw,
        mismatch=options.mismatch,
    )
    if kind.is_motor:
        rank = rank._replace(against_practice=np.where(_is_bloated_by_flange(options), 1.0, 0.0))
    if kind.is_variator:
        rank = rank._replace(far_too_large=np.where(options.motor_kw > largest_motor(inquiry), 1.0, 0.0))
    if options.series_no is not None:
        is_poor = inquiry.is_poor(options.series_no, driven.shaft.ratio)
        less_preferred = inquiry.ruled.less_preferred[options.series_no]
        rank = rank._replace(poor_fit=np.where(is_poor, 1.0, 0.0), less_preferred=less_preferred)
    if options.row is None:
        return rank
    rank = rank._replace(status=index.status[options.row], catalogue_order=options.row)
    if kind.is_variator:
        return rank._replace(spare_range=_spare_range(inquiry, options), variator_size=options.row)
    # The size is the frame's, and as the machine feels it, so that a larger chain is no way to a smaller one.
    gear_size = np.fmax(index["frame_torque"][options.row], index["size"][options.row]) * driven.belt_ratio
    is_far_too_strong = _times_too_strong(inquiry, options, driven) > stages().ranking.far_too_strong
    return rank._replace(gear_size=gear_size, far_too_large=np.where(is_far_too_strong, 1.0, 0.0))


def _is_bloated_by_flange(options: Options) -> Figures:
    """Say whether a gear unit's flange has made the motor much larger than the load needs.

    Such a motor is as far from practice as a second gear unit, so the cost decides between them.
    """
    ranking = stages().ranking
    return (options.sizes_for_flange >= ranking.flange_sizes) & (options.motor_kw > ranking.flange_kw)


def _spare_range(inquiry: Inquiry, options: Options) -> Figures:
    """Return each variator's speed range as a ratio, or 0 where the rules do not want it narrow."""
    with np.errstate(divide="ignore", invalid="ignore"):
        range_ratio = np.round(inquiry.index["high"][options.row] / inquiry.index["low"][options.row], 1)
    return np.where(inquiry.ruled.narrow_range[options.series_no], np.fmax(range_ratio, 0.0), 0.0)


def rank_of_layout(inquiry: Inquiry, kinds: Sequence[Kind]) -> Rank:
    """Return what a train adds to its rank by the kinds that it is made of."""
    is_as_asked = asked_last(inquiry) in (None, kinds[-1])
    return Rank(
        not_as_asked=0 if is_as_asked else 1,
        against_practice=_steps_from_practice(inquiry, kinds),
        layout=layout_number(tuple(kinds)),
    )


def _steps_from_practice(inquiry: Inquiry, kinds: Sequence[Kind]) -> int:
    """Count how far a layout is from the kind of train that practice puts first.

    A second gear unit is one step, and a belt or chain beside a gear unit is two. Where the rules want
    V-belts, a train with any other stage is one step more.
    """
    gear_units = sum(1 for kind in kinds if kind.is_gear_unit)
    # The belt or chain that the duty asks for is not held against the train.
    unasked = kinds[:-1] if asked_last(inquiry) else kinds
    belts_and_chains = sum(1 for kind in unasked if kind.any_ratio)
    steps = 0
    if gear_units and inquiry.practice.gears_alone_first:
        steps = gear_units - 1 + 2 * belts_and_chains
    if inquiry.practice.v_belts_first and not all(kind.is_motor or kind.slips for kind in kinds):
        steps += 1
    return steps


def least_rank(kinds: Sequence[Kind]) -> Rank:
    """Return the least that stages of these kinds can add, before any has been chosen."""
    return Rank(cost=Cost(stages=stages().ranking.stage * len(kinds)).total, stages=len(kinds))


def in_rank_order(table: Floats) -> Rows:
    """Return the positions of a table's trains, best first. `Rank.as_table` makes such a table."""
    count = table.shape[1]
    if count < 2:
        return np.arange(count)
    # Sorting is slow, so terms in which all the trains are equal are left out.
    differing = table[(table != table[:, :1]).any(axis=1)]
    if not len(differing):
        return np.arange(count)
    # lexsort takes its most important key last.
    return np.lexsort(differing[::-1])


def _chosen_stages(train: Sequence[Fitted]) -> Iterator[tuple[Kind, Options, Driven]]:
    """Yield the stages from the machine back to the driver. What the driver supplies is part of it."""
    belt_ratio = 1.0
    kinds: tuple[Kind, ...] = ()
    for fitted in reversed(train):
        component = fitted.component
        yield type(component), component.option(), Driven(fitted.shaft, kinds, belt_ratio=belt_ratio)
        kinds = (type(component), *kinds)
        if component.starts_train:
            return
        if component.any_ratio:
            belt_ratio *= component.ratio


def rank_of_train(train: Sequence[Fitted]) -> Rank:
    """Rank one whole drive, by the same terms as the search ranks its proposals."""
    inquiry = train[0].inquiry
    chosen = list(_chosen_stages(train))
    rank = rank_of_layout(inquiry, [kind for kind, _, _ in reversed(chosen)])
    for kind, option, driven in chosen:
        rank = rank.plus(rank_of_stage(inquiry, kind, option, driven))
    if inquiry.shelf:
        rank = rank._replace(unpriced_parts=_parts_off_the_shelf(train))
    return Rank._make(map(float, rank))


def _parts_off_the_shelf(train: Sequence[Fitted]) -> int:
    """Count the main parts that the office has no price for. A gear unit's flange must take the motor."""
    missing = 0
    for fitted in train:
        for part in fitted.component.parts(fitted):
            if part.kind in fitted.component.part_kinds and not _is_on_the_shelf(part.designation, fitted):
                missing += 1
    return missing


def _is_on_the_shelf(designation: str, fitted: Fitted) -> bool:
    """Say whether the office prices this part, and for a gear unit, with the input that it needs."""
    shelf = fitted.inquiry.shelf
    if not fitted.component.is_gear_unit or not fitted.before:
        return shelf.has(designation)
    driver = fitted.before[-1].component
    if driver.any_ratio:
        return shelf.has_without_flange(designation)
    # An inverter stands in the train after the motor that it feeds.
    motor = fitted.train[0].component.record if driver.rating is None else None
    return shelf.has(designation, str(motor.shaft_height or "") if motor else "")


def _cost_of_train(train: Sequence[Fitted]) -> Floats:
    inquiry = train[0].inquiry
    costs = [cost_of_stage(inquiry, kind, option, driven) for kind, option, driven in _chosen_stages(train)]
    return np.sum(costs, axis=0)


def why_ahead(first: Sequence[Fitted], later: Sequence[Fitted]) -> Text:
    """Name the term that puts one train ahead of another. Of the costs, it is the one that differs most."""
    terms = zip(Rank._fields, rank_of_train(first), rank_of_train(later), strict=True)
    for term, of_first, of_later in terms:
        if of_first == of_later:
            continue
        if of_first < of_later and term == "cost":
            dearer_by = _cost_of_train(later) - _cost_of_train(first)
            return _WHY_BY_COST[Cost._fields[dearer_by.argmax()]]
        if of_first < of_later and term in _WHY_BY_RANK:
            return _WHY_BY_RANK[term]
        break
    return tr("that one is the closer fit")
