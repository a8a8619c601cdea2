"""Knows the parts that a selection lists and a price list may name, though no catalogue holds them."""

import re
from functools import cache

from drivesel.catalogue.spelling import loose, loosely_alike
from drivesel.knowledge.motors import motor_of, motors, sizes

_DESIGNED_PART = re.compile(
    r"(?:V-BELT \d+xSP|INVERTER \d|GEAR UNIT i=).*"
    r"|COUPLING (?:[A-Z]+ \d+|GUARD)|TAPER BUSH \d+-\d+|TORQUE ARM \S.*|(?:V-BELT|CHAIN|OUTPUT) GUARD"
    r"|SP[ZABC] \d+"
    r"|PULLEY SP[ZABC] \d+x\d+"
    r"|CHAIN \d+[AB]-\d(?:x\d+(?: \d+/\d+)?)?"
    r"|SPROCKET \d+[AB]-\d z=\d+"
)


@cache
def motor_names() -> dict[str, str]:
    """Return the standard motors' designations, by the keys that their prices are filed under."""
    names = [
        motor_of(kw, usual.poles, supply_hz).designation
        for supply_hz in (50, 60)
        for kw in sizes(supply_hz)
        for usual in motors().speeds
    ]
    return {loose(name): name for name in names}


def standard_part_named(name: str) -> str | None:
    """Return the designation if the name is written as a parts list writes it, and otherwise None.

    >>> standard_part_named("motor 4kW 4P"), standard_part_named("SPROCKET 08B-1 19T")
    ('MOTOR 4 kW 4P', None)
    """
    motor = motor_names().get(loose(name))
    if motor and loosely_alike(motor, name):
        return motor
    return name if _DESIGNED_PART.fullmatch(name) else None
