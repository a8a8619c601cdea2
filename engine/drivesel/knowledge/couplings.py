"""Reads kb/couplings.toml: class ratings of flexible couplings, and the factors that they are chosen by."""

from drivesel.core.schema import ById, Entry, Number, Positive, Share
from drivesel.core.text import Text
from drivesel.knowledge.loading import kb_file

# Each row is an upper limit and the factor that holds up to it.
Steps = tuple[tuple[Number, Positive], ...]


class MakersFactors(Entry):
    by_hours: dict[str, Steps]
    by_starts: Steps


class ServiceFactors(Entry):
    source: str
    renold: MakersFactors
    sati: MakersFactors


class PeakFactors(Entry):
    source: str
    coldest: Number
    by_temperature: Steps
    by_starts: Steps
    shock: dict[str, Positive]
    usual_inertia_share: Share


class CouplingSize(Entry):
    id: str
    torque: Positive
    peak_torque: Positive
    speed: Positive
    bore: Positive
    diameter: Positive
    bush: str | None = None


class CouplingClass(Entry):
    id: str
    name: Text
    source: str
    sizes: ById[CouplingSize]


class Couplings(Entry):
    service: ServiceFactors
    peaks: PeakFactors
    classes: ById[CouplingClass]


coupling_data = kb_file("couplings", Couplings)
