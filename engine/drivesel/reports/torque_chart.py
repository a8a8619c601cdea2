"""Draws the torque that a drive allows against the torque that the duty requires."""

from collections.abc import Sequence

import numpy as np

from drivesel.core.text import Text, tr, tr_in
from drivesel.core.us_units import shown_unit, shown_value
from drivesel.duty import Duty
from drivesel.duty.load import LoadCurve
from drivesel.reports import phrases
from drivesel.reports.charts import ChartLine, ChartMark, line_chart
from drivesel.selection.results import Candidate

LOAD_COLOUR = "#7b8794"
_ALLOWED = "#17406b"
_DESIGN = "#b3261e"
_REDUCER = "#2e7d52"

# Speeds, each with a torque.
Points = list[tuple[float, float]]


def load_points(load: LoadCurve, factor: float = 1.0) -> Points:
    """Sample the load's torque, times `factor`, at even steps and at each corner of its curve."""
    corners = {speed for piece in load.pieces for speed in (piece.low, piece.high)}
    speeds = sorted(corners | set(np.linspace(load.low, load.high, 60).tolist()))
    return [(n, factor * load.torque(n)) for n in speeds]


def allowed_points(drive: Candidate) -> Points:
    """Sample the torque that the drive allows, at and near the duty's speeds."""
    curve = drive.curve
    load = drive.duty.curve
    if curve is None:
        return []
    # Far outside the duty, the curve would squeeze the part that matters out of sight.
    near = [n for n in curve.sampled() if load.low / 2 <= n <= 2 * load.high] or curve.sampled()
    speeds = {*near, *(n for n, _ in load_points(load) if curve.low <= n <= curve.high)}
    return [(n, curve.torque(n)) for n in sorted(speeds)]


def speed_chart(
    duty: Duty,
    lines: Sequence[ChartLine],
    *,
    title: Text,
    lang: str,
    width: int,
    height: int,
    marks: Sequence[ChartMark] = (),
) -> str:
    """Draw torque against the driven shaft's speed, with the duty's range shaded."""
    load = duty.curve
    unit = "N" if duty.is_linear else "N·m"
    quantity = tr("Thrust ({unit})") if duty.is_linear else tr("Torque ({unit})")
    return line_chart(
        [line._replace(points=[(n, shown_value(y, unit)) for n, y in line.points]) for line in lines],
        tr("Speed at the driven shaft (r/min)"),
        quantity.format(unit=shown_unit(unit)),
        lang,
        band=(load.low, load.high) if load.low < load.high else None,
        band_label=tr_in("selection", "Duty"),
        marks=[mark._replace(y=shown_value(mark.y, unit)) for mark in marks],
        title=title,
        width=width,
        height=height,
    )


def _worst_point(drive: Candidate) -> list[ChartMark]:
    """Mark the speed at which the most of the rating is used, if the drive has a curve."""
    curve = drive.curve
    load = drive.duty.curve
    worst = curve.worst_speed(load) if curve else None
    if curve is None or worst is None or not curve.torque(worst):
        return []
    design_torque = drive.service_factor * load.torque(worst)
    used = phrases.share(design_torque / curve.torque(worst))
    # The label goes on the side away from the allowed curve.
    return [ChartMark(worst, design_torque, used, below=design_torque <= curve.torque(worst))]


def torque_chart(drive: Candidate, lang: str = "en", width: int = 640, height: int = 250) -> str:
    """Draw allowed against required torque at the driven shaft, as an <svg> element with escaped labels.

    The lines are the drive's allowed curve, the load with and without its service factor, and a level line
    for the rating of its fixed-ratio stages. Each is left out where the drive has no such thing.
    """
    load = drive.duty.curve
    factor = drive.service_factor
    if lang == "both":
        design_label = tr("Required × service factor")
    else:
        design_label = tr("Required × service factor {k}").format(k=factor)
    lines = []
    # The level line spans the allowed curve or, if there is none, a little more than the duty's speeds.
    ends = (0.8 * load.low, 1.2 * load.high)
    if allowed := allowed_points(drive):
        speeds = [speed for speed, _ in allowed]
        ends = (speeds[0], speeds[-1])
        lines.append(ChartLine(tr("Allowed"), allowed, colour=_ALLOWED))
    lines.append(ChartLine(design_label, load_points(load, factor), colour=_DESIGN))
    if factor != 1:
        lines.append(
            ChartLine(tr_in("selection", "Required"), load_points(load), dashed=True, colour=LOAD_COLOUR)
        )
    if drive.reducer_torque:
        level = [(n, drive.reducer_torque) for n in ends]
        is_geared = any(fitted.component.is_gear_unit for fitted in drive.train)
        label = tr("Reducer's rating") if is_geared else tr("Belt's or chain's rating")
        lines.append(ChartLine(label, level, colour=_REDUCER))
    title = tr("Allowed against required torque")
    return speed_chart(
        drive.duty, lines, title=title, lang=lang, width=width, height=height, marks=_worst_point(drive)
    )


def has_torque_chart(drive: Candidate) -> bool:
    """Say whether there is a range of speeds, and a limit to draw over it."""
    return not drive.duty.is_fixed and bool(drive.curve or drive.reducer_torque)
