"""Reads kb/clutches.toml: roller overrunning clutches."""

from drivesel.core.schema import Entry, Positive, Span
from drivesel.knowledge.loading import kb_file


class Clutches(Entry):
    """Holds the contact stress, in MPa, that a roller clutch may bear for so many `engagements`.

    For steel within `hardness`, in HRC, it is `stress_per_hrc` times the hardness. It falls as the
    `life_root`-th root of the engagements.
    """

    allowed_stress: Positive
    engagements: Positive
    stress_per_hrc: Positive
    hardness: Span
    life_root: Positive


clutches = kb_file("clutches", Clutches)
