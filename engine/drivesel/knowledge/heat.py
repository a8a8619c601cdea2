"""Reads kb/heat.toml: how hot a gear unit is taken to run when its catalogue does not say."""

from drivesel.core.schema import Entry, Number, Positive, Share
from drivesel.knowledge.drive_families import FamilyId
from drivesel.knowledge.loading import kb_file


class WormHeat(Entry):
    """Holds what a worm unit's oil temperature is estimated from, and judged by.

    Above `warm_oil` °C the maker must confirm the unit, and above `hottest_oil` it is ruled out. A missing
    centre distance, in mm, is `size_factor` × the frame's torque to the power `size_exponent`.
    """

    family: FamilyId
    source: str
    warm_oil: Positive
    hottest_oil: Positive
    size_factor: Positive
    size_exponent: Positive


class LikeFrames(Entry):
    """Holds the (greatest torque in N·m, thermal power in kW) of frames that have this `efficiency`."""

    efficiency: Share
    least_efficiency: Share
    frames: tuple[tuple[Positive, Positive], ...]


class ToothedHeat(Entry):
    """Holds what a toothed unit's thermal power is estimated from: like frames, rated at `ambient` °C.

    Beyond them, it follows torque to the power `exponent`. Well-moved air multiplies it by `ventilated`.
    """

    source: str
    ambient: Number
    exponent: Positive
    ventilated: Positive
    families: dict[FamilyId, LikeFrames]


class Heat(Entry):
    """Holds the whole of kb/heat.toml.

    A housing warms with the `time_constant`, in hours. A hot unit ranks `demotion` motor sizes worse.
    """

    time_constant: Positive
    demotion: Number
    worm: WormHeat
    toothed: ToothedHeat


heat_data = kb_file("heat", Heat)
