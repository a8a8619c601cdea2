"""Reads kb/couplings.toml: class ratings of flexible couplings, and the factors that they are chosen by."""

from drivesel.core.schema import ById, Entry, Number, Positive, Share
from drivesel.core.text import Text
from drivesel.knowledge.loading import kb_file

# Each row is an upper limit and the factor that holds up to it.
Steps = tuple[tuple[Number, Positive], ...]


class MakersFactors(Entry):
    """Holds one maker's factors: by hours a day for each load class, and by starts an hour."""

    by_hours: dict[str, Steps]
    by_starts: Steps


class ServiceFactors(Entry):
    """Holds two makers' service factors, of which the greater is used."""

    source: str
    renold: MakersFactors
    sati: MakersFactors


class PeakFactors(Entry):
    """Holds the factors of DIN 740-2: by air temperature in °C, by starts an hour and by load class.

    `usual_inertia_share` is the load's share of the whole inertia, where either inertia is unknown.
    """

    source: str
    coldest: Number
    by_temperature: Steps
    by_starts: Steps
    shock: dict[str, Positive]
    usual_inertia_share: Share


class CouplingSize(Entry):
    """Holds one size's ratings, in N·m, r/min and mm. `bore` is the largest that a hub takes."""

    id: str
    torque: Positive
    peak_torque: Positive
    speed: Positive
    bore: Positive
    diameter: Positive
    bush: str | None = None


class CouplingClass(Entry):
    """A class is one design of coupling that several makers sell in the same sizes."""

    id: str
    name: Text
    source: str
    sizes: ById[CouplingSize]


class Couplings(Entry):
    """Holds the whole of kb/couplings.toml."""

    service: ServiceFactors
    peaks: PeakFactors
    classes: ById[CouplingClass]


coupling_data = kb_file("couplings", Couplings)
