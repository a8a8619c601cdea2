"""Says how a hub is bored and keyed, and gives a pulley or sprocket its taper bush."""

from collections.abc import Iterator
from typing import NamedTuple

from drivesel.checks import hubs
from drivesel.core.check import Check
from drivesel.core.text import Text, tr
from drivesel.knowledge.hubs import hub_data
from drivesel.selection.records import Part


class Wheel(NamedTuple):
    """Describes a pulley or sprocket. `diameter` is its pitch diameter, and `hub` that of its largest hub."""

    designation: str
    sizes: Text
    diameter: float
    hub: float


def diameter_with_key(shaft: float) -> Text:
    """Give a shaft's diameter with its standard key, where it has one."""
    key = hubs.key_for(shaft)
    if key is None:
        return Text.of("{d} mm").format(d=shaft)
    return tr("{d} mm with key {section}").format(d=shaft, section=key.section)


def wheel_with_bush(kind: str, wheel: Wheel, shaft: float | None, torque: float) -> Iterator[Part]:
    """List a wheel with its bore, and its bush if it takes one. `torque` is the most that it carries."""
    bush = hubs.bush_for(shaft, torque, wheel.hub, wheel.diameter) if shaft else None
    if shaft is None:
        bore = tr("bore to suit its shaft, at most {d} mm").format(d=hubs.largest_bore(wheel.hub))
    elif bush is None:
        bore = tr("bored {bore}").format(bore=diameter_with_key(shaft))
    else:
        bore = tr("for taper bush {bush}").format(bush=bush.id)
    yield Part(kind, wheel.designation, quantity=1, specification=Text.join((wheel.sizes, bore), "; ", "；"))
    if shaft and bush:
        text = tr("Bored {bore}. Order it with {wheel}, as a stock wheel may take another size.")
        specification = text.format(bore=diameter_with_key(shaft), wheel=wheel.designation)
        yield Part("bush", f"TAPER BUSH {bush.id}-{shaft:g}", quantity=1, specification=specification)


def bore_check(title: Text, hub: float, shaft: float | None, source: Text) -> Check:
    """Check that a wheel with this hub can be bored for its shaft."""
    wheels = hub_data().wheels
    largest = hubs.largest_bore(hub)
    remedy = tr("Take a larger wheel, or a shaft of at most {d} mm.")
    if shaft is None:
        remedy = tr("Confirm that this shaft is at most {d} mm in diameter.")
    return Check(
        "wheel-bore",
        title,
        required=shaft,
        allowed=float(largest),
        unit="mm",
        source=source,
        remedy=remedy.format(d=largest),
        working=tr("A hub of {d} mm / {k}").format(d=round(hub), k=wheels.hub_over_bore),
    )
