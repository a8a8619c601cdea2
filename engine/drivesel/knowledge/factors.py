"""Reads kb/factors.toml: service factors, the conversion of ratings, and general limits."""

from drivesel.core.schema import Entry, Number
from drivesel.knowledge.loading import kb_file


class ConversionExponents(Entry):
    """Says how a rated torque changes at another input speed.

    It is multiplied by (rated speed / input speed) to the power `exponent`. Above the rated speed,
    `exponent_faster` is used if it is given.
    """

    exponent: Number
    exponent_faster: Number | None = None
    source: str


class Limit(Entry):
    """Holds one limit and its source."""

    value: Number
    source: str


class Limits(Entry):
    """Holds the limits that apply to any drive. kb/factors.toml says what each one bounds."""

    input_speed: Limit
    slowest_input: Limit
    peak_time: Limit
    starting_torque: Limit
    ambient_temperature: Limit
    coldest_ambient: Limit
    jam_torque: Limit
    holding_brake: Limit
    hoisting_brake: Limit


class Factors(Entry):
    """Holds the whole of kb/factors.toml."""

    # The rulebook checks these tables, as their rows and columns are conditions on its facts.
    factors: dict[str, dict[str, object]]
    conversion: dict[str, ConversionExponents]
    limits: Limits


factors = kb_file("factors", Factors)
