"""Writes the allowed-output curve that the variator sheets share (handbook 3.1.2).

Each side of a variator allows some output torque at each ratio, and the weakest side sets the limit. The
working is shown at one speed only, the *governing* one. There the load comes nearest to the limit or, with no
load given, the limit is lowest.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from drivesel.calc.calculation import Curve, ResultColumn
from drivesel.calc.sheets import _contact as contact
from drivesel.calc.sheets._variator import POINTS, ContactProfile
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import hertz
from drivesel.checks.variators import Track, Values, allowed_torque
from drivesel.core.text import Text, tr, tr_in
from drivesel.core.units import TORQUE_CONSTANT

_TABLE_EVERY = 10
_SECTION = "handbook section 3.1.2"
_SPEED = tr("Output speed")
_RATIO = tr("Ratio")
_TORQUE = tr("Allowed output torque")
_POWER = tr("Allowed output power")


class Side(NamedTuple):
    """A side is one set of like contacts in a variator, such as those between the input cone and the balls.

    `track` has its figures at each ratio. `curvature` and `lever` are the formulas that are printed for them.
    The lever, in mm, is the output torque that one unit of traction force at each contact gives.

    The drive's losses come after a side that `is_upstream`, so its torque is multiplied by the efficiency.
    """

    name: Text
    track: Track
    curvature: str
    lever: str
    is_upstream: bool = False


def write_strength(sheet: Worksheet, profile: ContactProfile) -> None:
    """Write the compliance θ, the allowed stress σ_HP, and a point contact's cross curvature k_y."""
    sheet.heading(tr("Material"))
    contact.write_steel(sheet)
    contact.write_allowed_stress(sheet, "line" if profile.length else "point", sheet["cycles"])
    if profile.cross_curvature:
        title = tr("Curvature sum across the track")
        sheet.step("k_y", title, profile.cross_curvature, unit="1/mm", source="handbook section 2.4.2")


def write_output(
    sheet: Worksheet,
    ratios: Values,
    sides: Sequence[Side],
    profile: ContactProfile,
    *,
    load: Values | None,
    write_position: Callable[[], None],
    source: str,
) -> None:
    """Sweep the range, show the working where the load comes nearest the limit, and check it there.

    `load` is the torque required at each ratio, if it is known. `write_position` writes the geometry at the
    ratio whose symbol is i. `write_strength` must have been called.
    """
    speeds = ratios * sheet["input_speed"]
    limits = [_torque_limit(sheet, side, profile) for side in sides]
    torque = np.min(limits, axis=0)
    power = torque * speeds / TORQUE_CONSTANT
    governing = int(np.argmin(torque if load is None else torque / load))

    sheet.heading(tr("The governing speed"))
    note = tr("The worst of {n} speeds over the range.").format(n=POINTS)
    sheet.step(
        "n_2",
        tr("Governing output speed"),
        formula=None,
        unit="r/min",
        source=_SECTION,
        value=speeds[governing],
        key="governing_speed",
        note=note,
    )
    sheet.step("i", _RATIO, "n_2 / n_1", unit="", source="handbook eq. 2-2")
    write_position()
    for n, (side, limit) in enumerate(zip(sides, limits, strict=True), 1):
        _write_side(sheet, n, side, profile, governing=governing, limit=limit[governing], source=source)

    _check_torque(sheet, len(sides), torque[governing], None if load is None else load[governing])
    _write_range(sheet, ratios, torque, power)
    _write_curves(sheet, ratios, sides, limits, load)
    sheet.note(
        tr(
            "This is what the contacts allow, with the load shared equally and no slip. Heat, bearings "
            "and the motor may allow less, and so may the clamping device unless its force is given."
        )
    )


def _torque_limit(sheet: Worksheet, side: Side, profile: ContactProfile) -> Values:
    """Return the output torque that one side allows at each ratio."""
    symbols = sheet.symbols
    torque = allowed_torque(
        side.track,
        stress=symbols["σ_HP"],
        traction=symbols["μ"],
        slip_margin=symbols["k_f"],
        length=profile.length,
        cross_curvature=symbols.get("k_y", 0),
        max_load=symbols.get("Q_max", np.inf),
    )
    return torque * symbols["η"] if side.is_upstream else torque


def _check_torque(sheet: Worksheet, side_count: int, allowed: float, load: float | None) -> None:
    """Write the least of the sides' torques at the governing speed, and check the load there against it."""
    sheet.heading(tr("Allowed output"))
    side_limits = ", ".join(f"T_P{n + 1}" for n in range(side_count))
    title = tr("Allowed torque at the governing speed")
    sheet.step(
        "T_P",
        title,
        f"min({side_limits})" if side_count > 1 else side_limits,
        unit="N·m",
        source=_SECTION,
        value=allowed,
    )
    needed = None
    remedy = tr("Give the torque or power required to judge it.")
    if load is not None:
        sheet.let(T_2=load)
        needed = sheet.step(
            "T_c", tr("Design torque there"), "k_g * T_2", unit="N·m", source="handbook eq. 2-71"
        )
        remedy = tr("Narrow the speed range at the governing end, add rolling bodies, or enlarge the drive.")
    sheet.check(
        "output-torque",
        tr("Output torque at the governing speed"),
        required=needed,
        allowed=allowed,
        unit="N·m",
        source="handbook eq. 2-80",
        remedy=remedy,
    )


def _write_range(sheet: Worksheet, ratios: Values, torque: Values, power: Values) -> None:
    sheet.step(
        "R_b", tr("Speed range"), "n_max / n_min", unit="", source="handbook eq. 2-13", key="range_ratio"
    )
    for key, label, value, unit in (
        ("ratio_min", tr("Lowest ratio"), ratios[0], ""),
        ("ratio_max", tr("Highest ratio"), ratios[-1], ""),
        ("torque_at_min", tr("Allowed torque at the lowest speed"), torque[0], "N·m"),
        ("torque_at_max", tr("Allowed torque at the highest speed"), torque[-1], "N·m"),
        ("constant_torque", tr("Torque allowed over the whole range"), torque.min(), "N·m"),
        ("constant_power", tr("Power allowed over the whole range"), power.min(), "kW"),
    ):
        sheet.result(key, label, value, unit)


def _write_side(
    sheet: Worksheet, n: int, side: Side, profile: ContactProfile, governing: int, limit: float, source: str
) -> None:
    """Write how side number `n` comes to allow `limit` N·m, at the ratio whose index is `governing`."""
    sheet.heading(side.name)
    along = sheet.step(
        f"k_x{n}",
        tr("Curvature sum along the track"),
        side.curvature,
        unit="1/mm",
        source=source,
        value=side.track.curvature[governing],
    )
    if profile.length:
        sheet.step(
            f"Q_P{n}",
            contact.ALLOWED_FORCE,
            f"π * θ * b * σ_HP**2 / k_x{n}",
            unit="N",
            source="handbook eq. 2-79",
        )
    else:
        cos_tau = sheet.step(
            f"cosτ_{n}",
            contact.CURVATURE_COEFFICIENT,
            f"abs(k_x{n} - k_y) / (k_x{n} + k_y)",
            unit="",
            source="handbook eq. 2-65",
            # Both curvatures are sums over the two bodies already, so the second body is given as flat.
            value=hertz.curvature_coefficient(along, sheet.symbols["k_y"], k2x=0, k2y=0),
        )
        contact.write_ellipse(sheet, cos_tau, str(n))
        formula = f"2 * θ**2 * (π * α_{n} * β_{n} * σ_HP) ** 3 / (3 * (k_x{n} + k_y) ** 2)"
        sheet.step(f"Q_P{n}", contact.ALLOWED_FORCE, formula, unit="N", source="handbook eq. 2-78")
    title = tr("Output torque per unit traction force")
    sheet.step(f"L_{n}", title, side.lever, unit="mm", source=source, value=side.track.lever[governing])
    force = f"min(Q_P{n}, Q_max)" if sheet["max_normal_force"] else f"Q_P{n}"
    formula = f"μ * {force} * L_{n} / (1000 * k_f)"
    if side.is_upstream:
        formula = f"η * {formula}"
    sheet.step(f"T_P{n}", _TORQUE, formula, unit="N·m", source="handbook eq. 2-80", value=limit)


def _write_curves(
    sheet: Worksheet, ratios: Values, sides: Sequence[Side], limits: Sequence[Values], load: Values | None
) -> None:
    speeds = ratios * sheet["input_speed"]
    torque = np.min(limits, axis=0)
    for key, title, axis, scale in (
        ("torque", _TORQUE, tr("Torque (N·m)"), 1),
        ("power", _POWER, tr("Power (kW)"), speeds / TORQUE_CONSTANT),
    ):
        curves = [Curve(tr_in("output", "Allowed"), list(zip(speeds, torque * scale, strict=True)))]
        if load is not None:
            required = list(zip(speeds, load * sheet["service_factor"] * scale, strict=True))
            curves.append(Curve(tr("Required, with service factor"), required, dashed=True))
        sheet.chart(key, title, x_label=tr("Output speed (r/min)"), y_label=axis, curves=curves)
    columns = [
        ResultColumn("speed", _SPEED, "r/min"),
        ResultColumn("ratio", _RATIO),
        ResultColumn("torque", _TORQUE, "N·m"),
        ResultColumn("power", _POWER, "kW"),
        ResultColumn("limited_by", tr("Limited by")),
    ]
    weakest = np.argmin(limits, axis=0)
    rows = [
        (speeds[n], ratios[n], torque[n], torque[n] * speeds[n] / TORQUE_CONSTANT, sides[weakest[n]].name)
        for n in range(0, POINTS, _TABLE_EVERY)
    ]
    sheet.table("output", tr("Allowed output over the range"), columns, rows)
