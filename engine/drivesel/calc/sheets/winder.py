"""Works out what a reel asks of its winding drive, and checks a winder against it."""

from typing import NamedTuple

import numpy as np

from drivesel.calc.calculation import Curve, ResultColumn
from drivesel.calc.sheet import Sheet
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import winder
from drivesel.core.errors import InputError
from drivesel.core.fields import Number
from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT

_SOURCE = "handbook section 7.5"
_CHART_POINTS = 37
_TABLE_EVERY = 6
_RATINGS = ("rated_speed_min", "rated_speed_max", "rated_torque", "rated_power")


class _Reel(NamedTuple):
    """Holds the reel's state at one diameter."""

    diameter: float
    speed: float
    tension: float
    torque: float
    power: float


class _PowerPoint(NamedTuple):
    """Holds the kW that the winder must give, and the kW that it can, at one output speed."""

    speed: float
    required: float
    allowed: float


def _write_reel(sheet: Worksheet) -> None:
    """Write the extremes of speed, torque and power that the reel needs."""
    tension = sheet["tension"]
    line_speed = sheet["line_speed"]
    taper = sheet["taper"]
    core = sheet["core_diameter"]
    full = sheet["full_diameter"]
    if full <= core:
        raise InputError(tr("must be above core_diameter."), "full_diameter")
    sheet.heading(tr("At the reel"))
    sheet.step(
        "n_max",
        tr("Speed of the empty reel"),
        "60000 * v / (π * D_0)",
        unit="r/min",
        source=_SOURCE,
        value=winder.reel_speed(line_speed, core),
        key="speed_max",
    )
    sheet.step(
        "n_min",
        tr("Speed of the full reel"),
        "60000 * v / (π * D_1)",
        unit="r/min",
        source=_SOURCE,
        value=winder.reel_speed(line_speed, full),
        key="speed_min",
    )
    sheet.step("R_b", tr("Speed range ratio"), "D_1 / D_0", unit="", source=_SOURCE, key="range_ratio")
    sheet.step(
        "F_1",
        tr("Tension on the full reel"),
        "F_0 * (1 - k * (D_1 - D_0) / D_0)",
        unit="N",
        source=_SOURCE,
        value=winder.tension_at(tension, core, full, taper),
        key="final_tension",
    )
    peak_diameter = winder.diameter_of_peak_torque(core, full, taper)
    formula = "F_1 * D_1 / 2000"
    if peak_diameter < full:
        sheet.step(
            "D_T",
            tr("Diameter of the greatest torque"),
            "D_0 * (1 + k) / (2 * k)",
            unit="mm",
            source="mechanics",
            value=peak_diameter,
        )
        formula = "F_0 * (1 - k * (D_T - D_0) / D_0) * D_T / 2000"
    sheet.step(
        "T_max",
        tr("Greatest torque"),
        formula,
        unit="N·m",
        source=_SOURCE,
        value=winder.reel_torque(winder.tension_at(tension, core, peak_diameter, taper), peak_diameter),
        key="max_torque",
    )
    sheet.step(
        "P",
        tr("Greatest winding power"),
        "F_0 * v / 1000",
        unit="kW",
        source=_SOURCE,
        value=winder.winding_power(tension, line_speed),
        key="power",
    )


def _reel_at(sheet: Worksheet, diameter: float) -> _Reel:
    tension = winder.tension_at(sheet["tension"], sheet["core_diameter"], diameter, sheet["taper"])
    return _Reel(
        diameter=diameter,
        speed=winder.reel_speed(sheet["line_speed"], diameter),
        tension=tension,
        torque=winder.reel_torque(tension, diameter),
        power=winder.winding_power(tension, sheet["line_speed"]),
    )


def _write_build_up(sheet: Worksheet) -> list[_Reel]:
    """Tabulate and chart the reel from empty to full, and return those states."""
    diameters = np.linspace(sheet["core_diameter"], sheet["full_diameter"], _CHART_POINTS).tolist()
    rows = [_reel_at(sheet, diameter) for diameter in diameters]
    columns = [
        ResultColumn("diameter", tr("Diameter"), "mm"),
        ResultColumn("speed", tr("Speed"), "r/min"),
        ResultColumn("tension", tr("Tension"), "N"),
        ResultColumn("torque", tr("Torque"), "N·m"),
        ResultColumn("power", tr("Power"), "kW"),
    ]
    sheet.table("build_up", tr("As the reel fills"), columns, rows[::_TABLE_EVERY])
    sheet.chart(
        "torque",
        tr("Torque needed at the reel"),
        x_label=tr("Reel speed (r/min)"),
        y_label=tr("Torque (N·m)"),
        curves=[Curve(tr("Winding torque"), sorted((row.speed, row.torque) for row in rows))],
    )
    return rows


def _closest_power(sheet: Worksheet, build_up: list[_Reel]) -> _PowerPoint:
    """Return the point of the build-up that uses most of the winder's power."""
    factor = sheet["service_factor"] / sheet["gear_efficiency"]
    rated_speeds = (sheet["rated_speed_min"], sheet["rated_speed_max"])
    rated_powers = (sheet["rated_torque"] * sheet["rated_speed_min"] / TORQUE_CONSTANT, sheet["rated_power"])
    points = []
    for reel in build_up:
        speed = sheet["gear_ratio"] * reel.speed
        # Between the two rated points, power is linear in speed.
        allowed = np.interp(speed, rated_speeds, rated_powers)
        points.append(_PowerPoint(speed, required=factor * reel.power, allowed=allowed))
    return max(points, key=lambda point: point.required / point.allowed)


def _check_ratings(sheet: Worksheet, build_up: list[_Reel]) -> None:
    title = tr("Output power over the whole range")
    if not any(sheet[key] for key in _RATINGS):
        ask = tr("Enter the winder's ratings: {keys}.").format(keys=Text.join(_RATINGS))
        sheet.check(
            "power", title, required=sheet.symbols["P_d"], allowed=None, unit="kW", source=_SOURCE, remedy=ask
        )
        return
    sheet.need(*_RATINGS, because=tr("to check a winder"))
    slowest = sheet["rated_speed_min"]
    fastest = sheet["rated_speed_max"]
    if fastest <= slowest:
        raise InputError(tr("must be above rated_speed_min."), "rated_speed_max")
    speed, required, allowed = _closest_power(sheet, build_up)
    larger = tr("Take a larger winder, or lower the tension.")
    sheet.check(
        "power",
        title,
        required=required,
        allowed=allowed,
        unit="kW",
        source=_SOURCE,
        remedy=larger,
        working=tr("closest at {n} r/min").format(n=speed),
    )
    shift = tr("Change gear_ratio, or take a type with a planetary stage for a wider range.")
    sheet.check(
        "speed-min",
        tr("Lowest output speed"),
        required=sheet.symbols["n_2min"],
        allowed=slowest,
        unit="r/min",
        source=_SOURCE,
        remedy=shift,
        at_least=True,
    )
    sheet.check(
        "speed-max",
        tr("Highest output speed"),
        required=sheet.symbols["n_2max"],
        allowed=fastest,
        unit="r/min",
        source=_SOURCE,
        remedy=shift,
    )


def _write_drive(sheet: Worksheet, build_up: list[_Reel]) -> None:
    sheet.heading(tr("At the variator's output"))
    sheet.step("P_d", tr("Design power"), "K * P / η", unit="kW", source="mechanics", key="design_power")
    sheet.step(
        "T_d", tr("Design torque"), "K * T_max / (i * η)", unit="N·m", source="mechanics", key="design_torque"
    )
    sheet.step(
        "n_2max",
        tr("Highest output speed of the variator"),
        "i * n_max",
        unit="r/min",
        source="mechanics",
        key="drive_speed_max",
    )
    sheet.step(
        "n_2min",
        tr("Lowest output speed of the variator"),
        "i * n_min",
        unit="r/min",
        source="mechanics",
        key="drive_speed_min",
    )
    if sheet["rated_power"]:
        sheet.step(
            "w",
            tr("Moment of the tension weight, as a share of the rated one"),
            "P / (η * P_r)",
            unit="",
            source=_SOURCE,
            key="weight_setting",
        )
    _check_ratings(sheet, build_up)
    sheet.note(
        tr(
            "The torque to accelerate the reel is not included: start at the lowest line speed. "
            "A winder cannot unwind without a different control cam."
        )
    )


def _work(sheet: Worksheet) -> None:
    _write_reel(sheet)
    build_up = _write_build_up(sheet)
    _write_drive(sheet, build_up)


WINDER = Sheet(
    "winder",
    title=tr("Winder power"),
    summary=tr("Speed range, torque and power of a reel at constant or tapering tension"),
    source=_SOURCE,
    inputs=(
        Number(
            "tension",
            tr("Tension at the start"),
            "force",
            minimum=0.01,
            maximum=1e7,
            symbol="F_0",
            example=800,
        ),
        Number(
            "line_speed",
            tr("Line speed"),
            "velocity",
            minimum=1e-4,
            maximum=100,
            symbol="v",
            example="120 m/min",
        ),
        Number(
            "core_diameter",
            tr("Diameter of the empty reel"),
            "length",
            minimum=1,
            maximum=1e4,
            symbol="D_0",
            example=200,
        ),
        Number(
            "full_diameter",
            tr("Diameter of the full reel"),
            "length",
            minimum=1,
            maximum=1e4,
            symbol="D_1",
            example=800,
        ),
        Number(
            "taper",
            tr("Tension gradient"),
            "number",
            minimum=0,
            maximum=1,
            symbol="k",
            default=0,
            example=0.1,
            note=tr("The share of the starting tension lost for each core diameter added."),
        ),
        Number(
            "service_factor", tr("Service factor"), "number", minimum=1, maximum=5, symbol="K", example=1.25
        ),
        Number(
            "gear_ratio",
            tr("Reduction from variator to reel"),
            "number",
            minimum=0.1,
            maximum=1e4,
            symbol="i",
            default=1,
            example=4.5,
        ),
        Number(
            "gear_efficiency",
            tr("Efficiency from variator to reel"),
            "number",
            minimum=0.1,
            maximum=1,
            symbol="η",
            default=0.95,
        ),
        Number(
            "rated_power",
            tr("Winder's output power at its highest speed"),
            "power",
            minimum=0.001,
            maximum=1e4,
            symbol="P_r",
            optional=True,
            example=2.75,
        ),
        Number(
            "rated_torque",
            tr("Winder's torque at its lowest speed"),
            "torque",
            minimum=0.01,
            maximum=1e7,
            optional=True,
            example=138.4,
        ),
        Number(
            "rated_speed_min",
            tr("Winder's lowest output speed"),
            "speed",
            minimum=0.1,
            maximum=1e5,
            optional=True,
            example=190,
        ),
        Number(
            "rated_speed_max",
            tr("Winder's highest output speed"),
            "speed",
            minimum=0.1,
            maximum=1e5,
            optional=True,
            example=950,
        ),
    ),
    work=_work,
)
