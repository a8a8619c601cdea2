"""Reads kb/inverters.toml: what a motor gives on a frequency inverter."""

from drivesel.core.schema import Entry, Positive, Share, Span
from drivesel.knowledge.loading import kb_file


class GearedMotor(Entry):
    """Says which motor an inverter drives through gearing, and how fast it runs at the top speed.

    As a share of its rated speed, that lies within `top`, or at `aim` for a gear unit that is specified.
    """

    poles: int
    top: Span
    aim: Positive


class Inverters(Entry):
    """Holds the whole of kb/inverters.toml, whose comments explain each figure.

    Speeds and torques are shares of the motor's rated ones.
    """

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
