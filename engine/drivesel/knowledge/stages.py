"""Reads kb/stages.toml: how trains are composed and ranked, and what is assumed of their stages.

Each class is one table of that file, and each field is one key. A class's docstring names the modules of
`selection/` that use it. To add a figure, give it a key in the file and a field here: loading refuses either
without the other. A changed figure can change which drive is offered, so compare the answers before and
after, as docs/development.md shows.
"""

from typing import Literal

from drivesel.core.schema import Entry, Number, Positive, Share
from drivesel.knowledge.drive_families import FamilyId
from drivesel.knowledge.loading import kb_file

# A train's kinds of stage from its fast end, such as ("motor", "reducer", "chain"). Each name is one that
# `@stage_kind` registers in selection/stages/.
Layout = tuple[str, ...]
# A gear ratio, then the lowest and the highest efficiency that units of that ratio have.
Band = tuple[Positive, Share, Share]


class Layouts(Entry):
    """Holds the kinds of train that are tried. Of two that rank alike, the earlier goes first.

    `stages/registry.py` turns the names into classes.
    """

    # The main search goes through these.
    rated: tuple[Layout, ...]
    # Each of these has a stage with no rating, so its drives are only provisional.
    unrated: tuple[Layout, ...]
    # These are searched apart from the others, for the inverter drive that is weighed against a variator.
    inverter: tuple[Layout, ...]
    # The least input r/min of a "belt" or "chain". It is waived if the duty asks to end in that stage.
    slowest_input: dict[str, Positive]


class SearchLimits(Entry):
    """Holds the counts at which `search.py` gives up. Lower ones save time, but may hide a better drive.

    The first four count the work on one layout. An answer says when a limit was met.
    """

    # Pairs of stages that are set against each other while trains are composed.
    pairs: int
    # Proposals that are checked since the layout last gave a drive that passes.
    proposals: int
    # Those of them that do not pass. It limits only layouts of several stages.
    failures: int
    # Proposals with one main unit that do not pass. That unit is then left, and the layout goes on.
    failures_of_unit: int
    # If the limits leave no drive at all, the search is run again with `failures` and `failures_of_unit`
    # multiplied by this.
    patience: int
    # The most provisional drives that are kept. So many in a row end the search, if it is the motor's heat
    # or starts that leave the last one in doubt.
    undecided: int


class Ranking(Entry):
    """Holds the figures by which drives are put in order. Most are read by `ranking.py`.

    A cost is counted in motor sizes: a cost of 1 weighs as much as one step up the standard motors, such as
    from 3 to 4 kW. No cost may be negative, as the search takes a part of a train to cost no more than the
    whole. docs/selection.md gives the reasons.
    """

    # The cost of each stage in a train.
    stage: Number
    # The cost of a motor that drives gearing, by its number of poles.
    poles: dict[int, Number]
    # The kW that are added to a motor before its size is counted, so that the smallest sizes differ little.
    motor_offset: Number
    # A belt or chain of a higher ratio than this costs `large_wheel`.
    flexible_ratio_max: Positive
    # A belt or chain straight after a variator or inverter is not tried below this ratio, unless the duty
    # asks for it.
    flexible_ratio_min: Positive
    # A motor counts as against practice if a gear unit's flange has enlarged it by at least `flange_sizes`
    # sizes, to over `flange_kw` kW.
    flange_sizes: int
    flange_kw: Positive
    # The cost of any belt or chain, except V-belts where the rules want them.
    open_drive: Number
    # The further cost of one whose ratio is above `flexible_ratio_max`.
    large_wheel: Number
    # Wheels that the office stocks are taken if the driven one is at most this many times the diameter that
    # would otherwise be chosen.
    stocked_wheel: Positive
    # The cost of a series for each of these traits that it has, such as "pulse".
    traits: dict[str, Number]
    # The share of the cost in `poles` that a gearmotor bears.
    gearmotor_poles: Number
    # A gear unit may be this many times as strong as its load at no cost. Each doubling beyond it costs 1.
    oversize_free: Positive
    # In judging whether a gear unit is too strong, a smaller load counts as this many N·m.
    least_torque: Positive
    # A gear unit that is over this many times as strong as its load ranks last.
    far_too_strong: Positive
    # The share by which a fixed speed may be missed, where the rules accept the nearest ratio and the duty
    # gives no tolerance of its own.
    nearest_ratio: Share
    # The costs of a fixed speed that is above, or below, the duty's tolerance.
    too_fast: Number
    too_slow: Number
    # What a stage's loss beyond `free_loss` is multiplied by to give its cost. The keys are the values of the
    # rules' fact `losses_count_for`.
    loss_weights: dict[str, Number]
    # Where the nearest ratio is accepted, a belt or chain beside a gear unit is not tried below this ratio.
    trimming_ratio: Positive
    # The loss that costs nothing, as a share of the stage's output.
    free_loss: Share
    # The load in kW at which losses cost half as much as in a very large drive.
    small_drive: Positive
    # A variator ranks last if its motor has over this many times the load's greatest power.
    far_too_large: Positive
    # In that test, a smaller load counts as this many kW.
    least_power: Positive
    # The usual list of alternatives leaves out drives whose cost is more than this above the first one's.
    listed_within: Positive


class NearMisses(Entry):
    """Bounds the near misses, which are failed drives that come close. `explaining/misses.py` finds them."""

    # The factor by which a drive may fall short, in load and speeds together.
    shortfall: Positive
    # Missing a fixed speed by this share counts as the whole `shortfall`.
    speed_error: Share


class Efficiencies(Entry):
    """Holds what is assumed of gear units' efficiency. `efficiency.py` applies it.

    Motors are sized on the result, so a figure that is too hopeful gives a motor that is too small.
    """

    # For a unit whose row gives no efficiency: the bands, by rising ratio, of any family not in `families`.
    default: tuple[Band, ...]
    families: dict[FamilyId, tuple[Band, ...]]
    # The families whose teeth slide, as a worm's do. Below its rated speed, such a unit's loss is multiplied
    # by (rated speed / speed) to this power. Listing a family also marks its units as able to lock.
    sliding: dict[FamilyId, Share]
    # The loss grows only once rated speed / speed is above this.
    slower_from: Positive
    # The most that the loss is multiplied by.
    loss_growth_max: Positive
    # The least efficiency that a sliding unit needs if the load drives it. See `checks/back_driving.py`.
    back_driving: Share


class SpecifyingData(Entry):
    """Holds the limits of a specified gear unit, which is one that is described for any maker to supply.

    `offering/specifying.py` decides when to specify one, and `stages/specified.py` is its stage.
    """

    # The family that the unit is taken to be of, for its efficiency and service factor.
    family: FamilyId
    # A drive whose belts or chains alone give a smaller ratio than this needs no gear unit in their place.
    needed_from: Positive
    # If the usual motor would leave the unit a smaller ratio than this, the fastest motor is taken.
    ratio_min: Positive
    # The share by which the maker's ratio may differ from ours, unless the duty has a fixed speed.
    ratio_tolerance: Share
    # The unit's highest input speed, in r/min.
    input_speed: Positive
    # Above an output torque of `heavy` N·m, the highest input speed is `heavy_input_speed` instead.
    heavy: Positive
    heavy_input_speed: Positive
    # A variator is passed over unless the highest ratio that suits it is this many times the lowest, or more.
    least_window: Positive
    # The ratio of the belt or chain after the unit, where the duty asks for one.
    final_ratio: Positive


class Stages(Entry):
    """Holds the whole of kb/stages.toml."""

    layouts: Layouts
    search: SearchLimits
    ranking: Ranking
    near_misses: NearMisses
    efficiency: Efficiencies
    specified: SpecifyingData
    # The method of selection/checks/designs.py that adds a family's own checks, unless its series names one.
    design_methods: dict[FamilyId, Literal["few-tooth", "wide-belt"]]
    # The families that have no catalogue but can be made, each with the word that starts its designations.
    made_to_order: dict[FamilyId, str]


stages = kb_file("stages", Stages)
