"""Reads kb/starting.toml: how long and how often a motor may start."""

from drivesel.core.schema import Entry, Number, Positive, Share, Span
from drivesel.knowledge.factors import Limit
from drivesel.knowledge.loading import kb_file


class RunUp(Entry):
    seconds: dict[int, Positive]
    source: str


class Repeated(Entry):
    most: dict[int, Positive]
    most_exponent: Number
    inertia: dict[int, Positive]
    inertia_exponent: Number
    horsepower: Span
    doubtful_heat: Share
    source: str


class Starting(Entry):
    run_up: RunUp
    peak: Limit
    repeated: Repeated
    unloaded: Limit


starting = kb_file("starting", Starting)
