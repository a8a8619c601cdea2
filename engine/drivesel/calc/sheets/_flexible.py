"""Holds what the V-belt and roller-chain sheets share: the duty, the speed reached and the shafts' pull."""

from drivesel.calc.worksheet import Worksheet
from drivesel.checks.ranges import within
from drivesel.core.errors import InputError
from drivesel.core.fields import Number
from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT

CENTRE_DISTANCE = tr("Centre distance")
WRAP = tr("Wrap on the small wheel")
SHAFT_PULL = tr("Pull on each shaft")
DESIGN_POWER = tr("Design power")
RATED_POWER = tr("Rated power of the drive")


def duty_inputs(
    *, power: float, input_speed: float, output_speed: float, factor: float, note: Text
) -> tuple[Number, ...]:
    """Declare the duty's inputs. The numbers are the example's, and `note` explains the service factor."""
    tolerance = tr("Tolerance on the output speed")
    return (
        Number(
            "power", tr("Power to transmit"), "power", minimum=0.001, maximum=1000, symbol="P", example=power
        ),
        Number(
            "input_speed",
            tr("Input speed"),
            "speed",
            minimum=0.1,
            maximum=6000,
            symbol="n_1",
            example=input_speed,
        ),
        Number(
            "output_speed",
            tr("Output speed"),
            "speed",
            minimum=0.02,
            maximum=6000,
            symbol="n_w",
            example=output_speed,
        ),
        Number("speed_tolerance", tolerance, "number", minimum=0.001, maximum=0.2, default=0.03),
        Number(
            "service_factor",
            tr("Service factor"),
            "number",
            minimum=1,
            maximum=3,
            symbol="K",
            example=factor,
            note=note,
        ),
    )


def space_inputs() -> tuple[Number, ...]:
    wanted = tr("Centre distance wanted")
    allowed = tr("Radial load that the weaker shaft allows")
    return (
        Number("centre_distance", wanted, "length", minimum=50, maximum=10000, optional=True),
        Number("allowed_shaft_load", allowed, "force", minimum=1, maximum=1e7, optional=True),
    )


def loads(sheet: Worksheet) -> list[tuple[float, float]]:
    """Return the sheet's one load, as (r/min, N·m) at the driving shaft."""
    return [(sheet["input_speed"], TORQUE_CONSTANT * sheet["power"] / sheet["input_speed"])]


def ratio_window(sheet: Worksheet, ratio_max: float) -> tuple[float, float]:
    """Return the lowest and highest ratio that give the output speed within its tolerance."""
    speed = sheet["input_speed"]
    tolerance = sheet["speed_tolerance"]
    ratio = speed / within("output_speed", sheet["output_speed"], speed / ratio_max, speed, "r/min")
    return ratio / (1 + tolerance), ratio / (1 - tolerance)


def nothing_standard() -> InputError:
    message = tr(
        "no standard drive gives this. Widen speed_tolerance, allow more shaft load, or use two stages."
    )
    return InputError(message)


def write_output_speed(sheet: Worksheet, ratio_formula: str) -> None:
    """Write the ratio by its formula, and check the output speed that it gives."""
    sheet.step("i", tr("Ratio"), ratio_formula, unit="", source="mechanics", key="ratio")
    speed = sheet.step(
        "n_2", tr("Output speed"), "n_1 / i", unit="r/min", source="mechanics", key="output_speed"
    )
    error = 100 * abs(speed / sheet["output_speed"] - 1)
    allowed = 100 * sheet["speed_tolerance"]
    remedy = tr("Accept {n} r/min, or widen the speed tolerance.").format(n=speed)
    sheet.check(
        "speed",
        tr("Speed error"),
        required=error,
        allowed=allowed,
        unit="%",
        source="judgement",
        remedy=remedy,
    )


def check_shaft_pull(sheet: Worksheet, pull: float) -> None:
    remedy = tr("Take larger wheels, or carry them on bearings of their own.")
    if sheet["allowed_shaft_load"] is None:
        remedy = tr("Give allowed_shaft_load to judge it.")
    sheet.check(
        "shaft-load",
        SHAFT_PULL,
        required=pull,
        allowed=sheet["allowed_shaft_load"],
        unit="N",
        source="mechanics",
        remedy=remedy,
    )
