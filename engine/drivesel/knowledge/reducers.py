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

    A fast input shaft sits on an elastic support, so that it runs well above its critical speed.
    """

    ratios: tuple[int, ...]
    # The input r/min from which the elastic support is needed, and the highest that is allowed.
    high_speed: Span
    # The support must bring the first critical speed down to this. It is in rad/s, not r/min.
    critical_speed_limit: Positive
    # The teeth's clearance in modules, wherever a frame gives none for the ratio.
    interference_coefficient: Positive
    # The cumulative pitch error by accuracy grade, for a ring of `pitch_error_diameter`.
    pitch_error: dict[str, Positive]
    pitch_error_diameter: Positive
    # Shares of the power that are lost: in the mesh with the carrier held, and in bushes, bearings and seals.
    mesh_loss: Share
    other_loss: Share
    # Running speed over critical speed must stay outside this band.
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
