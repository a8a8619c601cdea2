"""Works out a nutating gear reducer's ratio, direction, input torque and speed ripple."""

import numpy as np

from drivesel.calc.calculation import Curve
from drivesel.calc.sheet import Sheet
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import nutating
from drivesel.checks.ranges import within
from drivesel.core.fields import Choice, Number
from drivesel.core.text import tr
from drivesel.knowledge.reducers import reducers

_DESIGN = reducers().nutating
_CLAIM = "nutating-patent claim 1"


def _write_motion(sheet: Worksheet) -> tuple[float, float]:
    """Write the motion, and return the mean output over input speed, and the tilt in degrees."""
    nutating_teeth = sheet["nutating_teeth"]
    driven_teeth = sheet["driven_teeth"]
    mean_ratio = nutating.speed_ratio(nutating_teeth, driven_teeth)
    within("nutating_teeth", nutating_teeth, driven_teeth / 1.5, driven_teeth * 1.5)
    sheet.heading(tr("Motion"))
    sheet.step(
        "u",
        tr("Mean output over input speed"),
        "(z_2 - z_1) / z_2",
        unit="",
        source=_CLAIM,
        value=mean_ratio,
        key="speed_ratio",
    )
    sheet.step("i", tr("Ratio"), "1 / abs(u)", unit="", source=_CLAIM, key="ratio")
    direction = tr("against the input") if mean_ratio < 0 else tr("with the input")
    sheet.result("direction", tr("Output turns"), direction)
    sheet.step("n_2", tr("Mean output speed"), "n_1 / i", unit="r/min", source=_CLAIM, key="output_speed")
    tilt = sheet["tilt"]
    if tilt is None:
        tilt = nutating.flat_gear_tilt(nutating_teeth, driven_teeth)
        sheet.step(
            "β",
            tr("Tilt of a flat nutating gear"),
            "acos(z_2 / z_1)",
            unit="°",
            source="mechanics",
            value=tilt,
        )
    sheet.result("tilt", tr("Tilt"), tilt, "°")
    remedy = tr("Use more teeth, or a smaller difference in teeth.")
    sheet.check(
        "tilt",
        tr("Tilt of the nutating gear"),
        required=tilt,
        allowed=_DESIGN.largest_tilt,
        unit="°",
        source="judgement",
        remedy=remedy,
    )
    return mean_ratio, tilt


def _write_power(sheet: Worksheet, mean_ratio: float) -> float:
    """Write the torques and powers, and return the efficiency."""
    sheet.heading(tr("Torque and power"))
    efficiency = sheet["efficiency"]
    if efficiency is None:
        sheet.let(ψ=_DESIGN.mesh_loss, ψ_o=_DESIGN.other_loss)
        efficiency = sheet.step(
            "η",
            tr("Estimated efficiency"),
            "(1 - ψ) * (1 - ψ_o) / (1 + i * ψ)" if mean_ratio < 0 else "(1 - ψ_o) / (1 + (i - 1) * ψ)",
            unit="",
            source="handbook table 2-1; judgement",
            value=nutating.efficiency(-1 / mean_ratio),
            note=tr("The mesh loss ψ and the other losses are assumed: the patent reports no test."),
        )
    sheet.result("efficiency", tr("Efficiency"), efficiency)
    sheet.step(
        "T_1",
        tr("Mean input torque"),
        "T_2 / (i * η)",
        unit="N·m",
        source="mechanics",
        value=nutating.input_torque(sheet["torque"], mean_ratio, efficiency),
        key="input_torque",
    )
    sheet.step(
        "P_2", tr("Output power"), "π * T_2 * n_2 / 30000", unit="kW", source="mechanics", key="output_power"
    )
    sheet.step("P_1", tr("Input power"), "P_2 / η", unit="kW", source="mechanics", key="input_power")
    return efficiency


def _write_ripple(sheet: Worksheet, mean_ratio: float, tilt: float, efficiency: float) -> float:
    """Write how a cross joint varies the output speed, and return the ripple in percent."""
    sheet.heading(tr("Speed ripple from the cross joint"))
    angles = np.arange(0, 361, 5)
    # Rounding keeps the patent's standstill from printing as 1e-16, and adding zero turns -0 into 0.
    ratios = nutating.cross_joint_speed_ratio(1 - mean_ratio, tilt, angles).round(14) + 0.0
    ratio_at_0 = float(ratios[0])
    ratio_at_90 = float(ratios[len(angles) // 4])
    sheet.step(
        "u_0",
        tr("Speed ratio at 0° and 180°"),
        "1 - z_1 / z_2 * cos(β)",
        unit="",
        source="mechanics",
        value=ratio_at_0,
    )
    sheet.step(
        "u_90",
        tr("Speed ratio at 90° and 270°"),
        "1 - z_1 / (z_2 * cos(β))",
        unit="",
        source="mechanics",
        value=ratio_at_90,
    )
    ripple = sheet.step(
        "δ",
        tr("Speed ripple, peak to peak"),
        "100 * abs((u_90 - u_0) / u)",
        unit="%",
        source="mechanics",
        key="speed_ripple",
    )
    peak = nutating.input_torque(sheet["torque"], max(abs(ratio_at_0), abs(ratio_at_90)), efficiency)
    sheet.step(
        "T_1max",
        tr("Peak input torque"),
        "T_2 * max(abs(u_0), abs(u_90)) / η",
        unit="N·m",
        source="mechanics",
        value=peak,
        key="peak_input_torque",
        note=tr("For a steady load without inertia."),
    )
    speeds = ratios * sheet["input_speed"] * np.sign(mean_ratio)
    steady = abs(mean_ratio) * sheet["input_speed"]
    sheet.chart(
        "output_speed",
        tr("Output speed through one input turn"),
        x_label=tr("Input angle (°)"),
        y_label=tr("Output speed (r/min)"),
        curves=[
            Curve(tr("Cross joint"), list(zip(angles, speeds, strict=True))),
            Curve(tr("Mean, or a constant-velocity joint"), [(0, steady), (360, steady)], dashed=True),
        ],
    )
    return ripple


def _work(sheet: Worksheet) -> None:
    mean_ratio, tilt = _write_motion(sheet)
    efficiency = _write_power(sheet, mean_ratio)
    title = tr("Speed ripple, peak to peak")
    if sheet["joint"] == "cross":
        ripple = _write_ripple(sheet, mean_ratio, tilt, efficiency)
    else:
        ripple = 0.0
        sheet.result("speed_ripple", title, ripple, "%")
        sheet.result("peak_input_torque", tr("Peak input torque"), sheet.symbols["T_1"], "N·m")
    if ripple or sheet["allowed_ripple"] is not None:
        remedy = tr("Use a constant-velocity joint, unless allowed_ripple covers this.")
        sheet.check(
            "speed-ripple",
            title,
            required=ripple,
            allowed=sheet["allowed_ripple"],
            unit="%",
            source="nutating-patent claim 3",
            remedy=remedy,
        )
    sheet.note(
        tr(
            "The patent's power amplification (claims 2 and 8) is false. "
            "With a cross joint the input torque falls to zero only "
            "where the output stands still, so output power never exceeds input power."
        )
    )
    untested = tr("The patent has no rating or method: have the maker prove the teeth and the joint.")
    sheet.check(
        "torque",
        tr("Output torque"),
        required=sheet["torque"],
        allowed=None,
        unit="N·m",
        source="nutating-patent",
        remedy=untested,
    )


NUTATING = Sheet(
    "nutating",
    title=tr("Nutating gear reducer"),
    summary=tr("Ratio, direction, input torque and the speed ripple with a cross joint"),
    source="nutating-patent",
    inputs=(
        Number(
            "nutating_teeth",
            tr("Teeth of the nutating gear"),
            "number",
            minimum=8,
            maximum=1000,
            symbol="z_1",
            whole=True,
            example=41,
        ),
        Number(
            "driven_teeth",
            tr("Teeth of the driven gear"),
            "number",
            minimum=8,
            maximum=1000,
            symbol="z_2",
            whole=True,
            example=40,
        ),
        Number(
            "tilt",
            tr("Tilt of the nutating gear"),
            "angle",
            minimum=0.1,
            maximum=nutating.LARGEST_TILT,
            symbol="β",
            optional=True,
            note=tr("Leave out for a flat nutating gear, whose teeth fix it."),
        ),
        Choice(
            "joint",
            tr("Joint that holds the nutating gear"),
            {"cross": tr("cross joint"), "constant-velocity": tr("constant-velocity joint")},
            example="cross",
        ),
        Number(
            "input_speed", tr("Input speed"), "speed", minimum=1, maximum=20000, symbol="n_1", example=1440
        ),
        Number(
            "torque", tr("Output torque"), "torque", minimum=0.001, maximum=1e6, symbol="T_2", example=100
        ),
        Number(
            "efficiency",
            tr("Efficiency, if measured"),
            "number",
            minimum=0.01,
            maximum=1,
            symbol="η",
            optional=True,
        ),
        Number(
            "allowed_ripple",
            tr("Allowed speed ripple, peak to peak"),
            "number",
            minimum=0,
            maximum=1000,
            unit="%",
            optional=True,
        ),
    ),
    work=_work,
)
