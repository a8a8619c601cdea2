"""Reads kb/clutches.toml: roller overrunning clutches."""

from drivesel.core.schema import Entry, Positive, Span
from drivesel.knowledge.loading import kb_file


class Clutches(Entry):
    allowed_stress: Positive
    engagements: Positive
    stress_per_hrc: Positive
    hardness: Span
    life_root: Positive


clutches = kb_file("clutches", Clutches)
