"""Reads kb/reducers.toml: the three reducer designs."""

from collections.abc import Mapping

from drivesel.core.schema import Entry, Positive, Share, Span
from drivesel.core.text import Text
from drivesel.knowledge.drive_families import FamilyId
from drivesel.knowledge.loading import kb_file


class FewToothFrame(Entry):
    ring_diameter: Positive
    largest_module: Positive
    interference: Mapping[int, Positive] = {}


class FewTooth(Entry):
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
    family: FamilyId
    ratio: tuple[int, int]
    source: str
    basis: Text
    prototype: CycloidPrototype


class Nutating(Entry):
    family: FamilyId
    driven_teeth: tuple[int, int]
    tooth_differences: tuple[int, ...]
    largest_tilt: Positive
    mesh_loss: Share
    other_loss: Share
    source: str
    basis: Text


class Reducers(Entry):
    few_tooth: FewTooth
    cycloid: Cycloid
    nutating: Nutating


reducers = kb_file("reducers", Reducers)
