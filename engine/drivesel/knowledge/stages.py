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
    rated: tuple[Layout, ...]
    unrated: tuple[Layout, ...]
    inverter: tuple[Layout, ...]
    slowest_input: dict[str, Positive]


class SearchLimits(Entry):
    pairs: int
    proposals: int
    failures: int
    failures_of_unit: int
    patience: int
    undecided: int


class Ranking(Entry):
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
    shortfall: Positive
    speed_error: Share


class Efficiencies(Entry):
    default: tuple[Band, ...]
    families: dict[FamilyId, tuple[Band, ...]]
    sliding: dict[FamilyId, Share]
    slower_from: Positive
    loss_growth_max: Positive
    back_driving: Share


class SpecifyingData(Entry):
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
    layouts: Layouts
    search: SearchLimits
    ranking: Ranking
    near_misses: NearMisses
    efficiency: Efficiencies
    specified: SpecifyingData
    design_methods: dict[FamilyId, Literal["few-tooth", "wide-belt"]]
    made_to_order: dict[FamilyId, str]


stages = kb_file("stages", Stages)
