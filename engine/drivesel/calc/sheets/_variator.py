"""Declares the inputs that the variator sheets share: speeds, load, rating factors and contact profile."""

from typing import NamedTuple

import numpy as np

from drivesel.calc.sheets import _contact as contact
from drivesel.calc.worksheet import Worksheet
from drivesel.checks.ranges import within
from drivesel.checks.variators import Values
from drivesel.core.errors import InputError
from drivesel.core.fields import Field, Number
from drivesel.core.text import tr, tr_in
from drivesel.core.units import TORQUE_CONSTANT

GEOMETRY = tr("Geometry")
SUMMARY = tr("Ratio and allowed output of {drive} from its geometry")
# The number of speeds at which the range is swept.
POINTS = 81


class ContactProfile(NamedTuple):
    """Holds a line contact's `length` (symbol b), or the formula for a point contact's cross curvature."""

    length: float | None = None
    cross_curvature: str | None = None


def speed_inputs(lowest: float, highest: float) -> tuple[Field, ...]:
    """Declare the input speed and the output range. The arguments are the example's range."""
    return (
        Number("input_speed", tr("Input speed"), "speed", minimum=1, maximum=3e4, symbol="n_1", example=1450),
        Number(
            "speed_min",
            tr("Lowest output speed"),
            "speed",
            minimum=0.1,
            maximum=1e5,
            symbol="n_min",
            example=lowest,
        ),
        Number(
            "speed_max",
            tr("Highest output speed"),
            "speed",
            minimum=0.1,
            maximum=1e5,
            symbol="n_max",
            example=highest,
        ),
    )


def rating_inputs(
    efficiency: float, example_stress: float | None = None, example_force: float | None = None
) -> tuple[Field, ...]:
    """Declare what the allowed output depends on besides geometry. `efficiency` is the default."""
    return (
        *contact.strength_inputs("bearing-steel", example_stress),
        contact.STRESS_CYCLES,
        Number(
            "max_normal_force",
            tr("Most force that the clamping puts on one contact"),
            "force",
            minimum=0.1,
            maximum=1e7,
            symbol="Q_max",
            optional=True,
            example=example_force,
        ),
        contact.TRACTION,
        contact.SLIP_MARGIN,
        Number(
            "efficiency",
            tr_in("variator", "Efficiency"),
            "number",
            minimum=0.3,
            maximum=1,
            symbol="η",
            default=efficiency,
        ),
        Number(
            "service_factor",
            tr("Service factor on the load"),
            "number",
            minimum=1,
            maximum=5,
            symbol="k_g",
            default=1,
        ),
    )


def load_inputs(torque: float | None = None, power: float | None = None) -> tuple[Field, ...]:
    """Declare the load, as a constant torque or power. The arguments are the example's."""
    return (
        Number(
            "torque",
            tr("Constant output torque required"),
            "torque",
            minimum=1e-3,
            maximum=1e6,
            optional=True,
            example=torque,
        ),
        Number(
            "power",
            tr("Constant output power required"),
            "power",
            minimum=1e-4,
            maximum=1e4,
            optional=True,
            example=power,
        ),
    )


CONTACT_LENGTH = Number(
    "contact_length",
    tr("Length of a line contact"),
    "length",
    minimum=0.1,
    maximum=200,
    symbol="b",
    optional=True,
)
CROWN_RADIUS = Number(
    "crown_radius",
    tr("Crown radius of a point contact"),
    "length",
    minimum=1,
    maximum=1e4,
    symbol="r_c",
    optional=True,
)


def chosen_profile(sheet: Worksheet, cross_curvature: str) -> ContactProfile:
    """Return a line contact if its length was given, or else a point contact of this cross curvature."""
    if bool(sheet["contact_length"]) == bool(sheet["crown_radius"]):
        raise InputError(tr("give exactly one of these."), "contact_length, crown_radius")
    if sheet["contact_length"]:
        return ContactProfile(length=sheet["contact_length"])
    return ContactProfile(cross_curvature=cross_curvature)


def swept_ratios(sheet: Worksheet, reach: tuple[float, float]) -> Values:
    """Return ratios over the speeds asked for, which must lie within the geometry's `reach`."""
    slowest, fastest = (ratio * sheet["input_speed"] for ratio in reach)
    within("speed_min", sheet["speed_min"], slowest, fastest, "r/min")
    within("speed_max", sheet["speed_max"], sheet["speed_min"], fastest, "r/min")
    return np.linspace(sheet["speed_min"], sheet["speed_max"], POINTS) / sheet["input_speed"]


def required_torque(sheet: Worksheet, ratios: Values) -> Values | None:
    """Return the output torque required at each ratio, or None if no load was given."""
    if sheet["torque"] and sheet["power"]:
        raise InputError(tr("give one of these, not both."), "torque, power")
    if sheet["power"]:
        return TORQUE_CONSTANT * sheet["power"] / (ratios * sheet["input_speed"])
    return np.full_like(ratios, sheet["torque"]) if sheet["torque"] else None


def check_gap(sheet: Worksheet, formula: str, source: str) -> None:
    """Write the gap between neighbouring rolling bodies, and check that they do not touch."""
    title = tr("Gap between neighbouring rolling bodies")
    gap = sheet.step("Δ", title, formula, unit="mm", source=source, key="gap")
    remedy = tr("Use fewer or smaller rolling bodies, or a larger wheel.")
    sheet.check(
        "gap", title, required=gap, allowed=0.0, unit="mm", source=source, remedy=remedy, at_least=True
    )
