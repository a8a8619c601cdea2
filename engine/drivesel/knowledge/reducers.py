"""Reads kb/reducers.toml: the three reducer designs."""

from collections.abc import Mapping

from drivesel.core.schema import Entry, Positive, Share, Span
from drivesel.core.text import Text
from drivesel.knowledge.drive_families import FamilyId
from drivesel.knowledge.loading import kb_file


class FewToothFrame(Entry):
    """Holds one frame's sizes in mm, and by ratio the interference coefficients above the usual one."""

    ring_diameter: Positive
    largest_module: Positive
    interference: Mapping[int, Positive] = {}


class FewTooth(Entry):
    """Holds the few-tooth-difference series of the patent. Lengths are in mm.

    `high_speed` is in r/min, but `critical_speed_limit` is in rad/s. `pitch_error` goes by accuracy grade.
    """

    ratios: tuple[int, ...]
    high_speed: Span
    critical_speed_limit: Positive
    interference_coefficient: Positive
    pitch_error: dict[str, Positive]
    pitch_error_diameter: Positive
    mesh_loss: Share
    other_loss: Share
    resonance_band: Span
    frames: dict[str, FewToothFrame]


class CycloidPrototype(Entry):
    """Holds the figures of the one unit that was built. Its power and torque are at the output."""

    ratio: int
    pins: int
    module: Positive
    input_speed: Positive
    torque: Positive
    power: Positive
    efficiency: Share
    vibration_velocity: Positive
    vibration_level: Positive


class Cycloid(Entry):
    """Holds the fixed-axis cycloid design, which has every whole ratio between the two of `ratio`."""

    family: FamilyId
    ratio: tuple[int, int]
    source: str
    basis: Text
    prototype: CycloidPrototype


class Nutating(Entry):
    """Holds the limits within which a nutating reducer is designed. `largest_tilt` is in degrees."""

    family: FamilyId
    driven_teeth: tuple[int, int]
    tooth_differences: tuple[int, ...]
    largest_tilt: Positive
    mesh_loss: Share
    other_loss: Share
    source: str
    basis: Text


class Reducers(Entry):
    """Holds the whole of kb/reducers.toml."""

    few_tooth: FewTooth
    cycloid: Cycloid
    nutating: Nutating


reducers = kb_file("reducers", Reducers)
