"""Reads kb/inverters.toml: what a motor gives on a frequency inverter."""

from drivesel.core.schema import Entry, Positive, Share, Span
from drivesel.knowledge.loading import kb_file


class GearedMotor(Entry):
    poles: int
    top: Span
    aim: Positive


class Inverters(Entry):
    range: Positive
    range_source: str
    source: str
    overspeed: Positive
    slip: Share
    overload: Positive
    self_cooled: tuple[Span, ...]
    geared: GearedMotor
    geared_for_power: GearedMotor
    direct_from: Share
    flange_allowance: Positive
    several_kw: Positive
    much_smaller: Share
    saving: Share
    saving_kwh: Positive
    losses: tuple[Span, ...]
    loss_source: str


inverters = kb_file("inverters", Inverters)
