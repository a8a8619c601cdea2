"""Reads kb/stages.toml: how trains are composed and ranked, and what is assumed of their stages."""

from typing import Literal

from drivesel.core.schema import Entry, Number, Positive, Share
from drivesel.knowledge.drive_families import FamilyId
from drivesel.knowledge.loading import kb_file

# Kinds of stage from the fast end, by their names in selection/stages.
Layout = tuple[str, ...]
# A ratio, with the lowest and highest efficiency there.
Band = tuple[Positive, Share, Share]


class Layouts(Entry):
    """Holds the trains that are tried. An `unrated` one has a stage with no rating, so is provisional.

    `slowest_input` is the least input speed of a kind of stage, unless the duty asks for it last.
    """

    rated: tuple[Layout, ...]
    unrated: tuple[Layout, ...]
    inverter: tuple[Layout, ...]
    slowest_input: dict[str, Positive]


class SearchLimits(Entry):
    """Holds the counts at which the search gives up on one layout."""

    pairs: int
    proposals: int
    failures: int
    failures_of_unit: int
    patience: int
    undecided: int


class Ranking(Entry):
    """Holds the costs by which drives are ranked, in motor sizes, and the limits from which they apply.

    kb/stages.toml explains each one under [ranking].
    """

    stage: Number
    poles: dict[int, Number]
    motor_offset: Number
    flexible_ratio_max: Positive
    flexible_ratio_min: Positive
    flange_sizes: int
    flange_kw: Positive
    open_drive: Number
    large_wheel: Number
    stocked_wheel: Positive
    traits: dict[str, Number]
    gearmotor_poles: Number
    oversize_free: Positive
    least_torque: Positive
    far_too_strong: Positive
    nearest_ratio: Share
    too_fast: Number
    too_slow: Number
    loss_weights: dict[str, Number]
    trimming_ratio: Positive
    free_loss: Share
    small_drive: Positive
    far_too_large: Positive
    least_power: Positive
    listed_within: Positive


class NearMisses(Entry):
    """Bounds a near miss: by the factor `shortfall` in load and speeds, or a share of a fixed speed."""

    shortfall: Positive
    speed_error: Share


class Efficiencies(Entry):
    """Holds the efficiencies assumed for gear units whose rows give none, and how they fall when slow.

    Below its rated speed, a unit's loss grows as (rated speed / speed) to the power in `sliding`. Driven
    backwards, a unit that is less efficient than `back_driving` may lock.
    """

    default: tuple[Band, ...]
    families: dict[FamilyId, tuple[Band, ...]]
    sliding: dict[FamilyId, Share]
    slower_from: Positive
    loss_growth_max: Positive
    back_driving: Share


class SpecifyingData(Entry):
    """Holds the limits of a gear unit that is specified, and not chosen from a catalogue.

    kb/stages.toml explains each one under [specified].
    """

    family: FamilyId
    needed_from: Positive
    ratio_min: Positive
    ratio_tolerance: Share
    input_speed: Positive
    heavy: Positive
    heavy_input_speed: Positive
    least_window: Positive
    final_ratio: Positive


class Stages(Entry):
    """Holds the whole of kb/stages.toml."""

    layouts: Layouts
    search: SearchLimits
    ranking: Ranking
    near_misses: NearMisses
    efficiency: Efficiencies
    specified: SpecifyingData
    design_methods: dict[FamilyId, Literal["few-tooth", "wide-belt"]]
    made_to_order: dict[FamilyId, str]


stages = kb_file("stages", Stages)
