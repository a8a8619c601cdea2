"""Reads kb/heat.toml: how hot a gear unit is taken to run when its catalogue does not say."""

from drivesel.core.schema import Entry, Number, Positive, Share
from drivesel.knowledge.drive_families import FamilyId
from drivesel.knowledge.loading import kb_file


class WormHeat(Entry):
    family: FamilyId
    source: str
    warm_oil: Positive
    hottest_oil: Positive
    size_factor: Positive
    size_exponent: Positive


class LikeFrames(Entry):
    efficiency: Share
    least_efficiency: Share
    frames: tuple[tuple[Positive, Positive], ...]


class ToothedHeat(Entry):
    source: str
    ambient: Number
    exponent: Positive
    ventilated: Positive
    families: dict[FamilyId, LikeFrames]


class Heat(Entry):
    time_constant: Positive
    demotion: Number
    worm: WormHeat
    toothed: ToothedHeat


heat_data = kb_file("heat", Heat)
