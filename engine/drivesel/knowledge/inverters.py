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
    """Holds the whole of kb/inverters.toml.

    Speeds and torques are shares of the motor's rated ones.
    """

    # The widest ratio of rated to lowest speed that needs no encoder.
    range: Positive
    range_source: str
    source: str
    # The motor's highest speed. Above its rated speed it gives constant power.
    overspeed: Positive
    # A speed accuracy finer than this needs an encoder.
    slip: Share
    # The torque that is allowed for a start, or a peak of up to a minute.
    overload: Positive
    # Each point is a speed, and the torque that the motor's own fan allows there.
    self_cooled: tuple[Span, ...]
    geared: GearedMotor
    # This stands in for `geared` where the load's torque falls with speed.
    geared_for_power: GearedMotor
    # A motor may drive the machine with no gearing if the top speed is at least this.
    direct_from: Share
    # A gear unit is passed over if its flange takes only motors of over this many times the power needed.
    flange_allowance: Positive
    # An inverter drive may lead for its smaller motor only if the variator's has at least this many kW.
    several_kw: Positive
    # A motor that is smaller by this share lets the inverter drive lead, or is worth a gear stage.
    much_smaller: Share
    # An energy saving is mentioned once it is both this share and `saving_kwh` a year.
    saving: Share
    saving_kwh: Positive
    # Each point is a motor's kW, and the kW that its inverter loses.
    losses: tuple[Span, ...]
    loss_source: str


inverters = kb_file("inverters", Inverters)
