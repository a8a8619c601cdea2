"""Designs an FU drive, which has four equal double cones between two pairs of discs (handbook table 4-1)."""

import math
from dataclasses import replace

from drivesel.calc.sheet import Sheet
from drivesel.calc.sheets import _output as output
from drivesel.calc.sheets import _variator as variator
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import friction, variators
from drivesel.core.fields import Number
from drivesel.core.text import Text, tr, tr_in
from drivesel.core.units import TORQUE_CONSTANT

_CONES = 4
_ENDS = {"min": tr("lowest speed"), "max": tr("highest speed")}


def _row(number: int) -> str:
    return f"handbook table 4-1, row {number}"


def _write_sizes(sheet: Worksheet) -> None:
    sheet.heading(tr("Cones and discs"))
    sheet.step("i_0", tr("Ratio of the input gears"), "z_1 / z_2", unit="", source=_row(1))
    title = tr("Largest over smallest working radius")
    sheet.step("s", title, "max(n_max / (i_0 * n_1), i_0 * n_1 / n_min)", unit="", source=_row(2))
    formula = "8883 * cbrt(k_g * k_f * ψ * P * η / (μ * z * i_0 * n_1) * ((1 + s) * tan(α) / σ_HP) ** 2)"
    least = sheet.step(
        "h_min", tr("Least working height of a cone"), formula, unit="mm", source=_row(8), key="min_height"
    )
    note = tr("As given.") if sheet["height"] else tr("Rounded up.")
    height = sheet["height"] or float(math.ceil(least))
    sheet.step(
        "h",
        tr_in("roller cone", "Working height of a cone"),
        formula=None,
        unit="mm",
        source=_row(8),
        value=height,
        key="height",
        note=note,
    )
    for symbol, title, formula, row, key in (
        ("a", tr("Centre distance"), "h / tan(α)", 12, "centre_distance"),
        ("R_min", tr("Smallest working radius"), "a / (1 + s)", 13, "min_radius"),
        ("R_max", tr("Largest working radius"), "a - R_min", 15, "max_radius"),
        ("b", tr("Contact length"), "R_min / ψ", 9, "contact_length"),
        ("H", tr("Length of a cone"), "h * sin(α) + b * cos(α)", 10, "cone_length"),
        ("d", tr("Outer diameter of a cone"), "h * cos(α) + b * sin(α)", 11, "cone_diameter"),
    ):
        sheet.step(symbol, title, formula, unit="mm", source=_row(row), key=key)
    remedy = tr("Raise the width factor.")
    sheet.check(
        "contact-length",
        tr("Contact length"),
        required=sheet.symbols["b"],
        allowed=9.0,
        unit="mm",
        source=_row(9),
        remedy=remedy,
    )
    remedy = tr("Narrow the speed range; a wider one costs efficiency and size.")
    sheet.check(
        "range-ratio",
        tr("Speed range"),
        required=sheet["speed_max"] / sheet["speed_min"],
        allowed=8.0,
        unit="",
        source=_row(2),
        remedy=remedy,
    )


def _write_clamping(sheet: Worksheet, end: str) -> None:
    """Write the clamping forces at one end of the speed range, "min" or "max"."""

    def at_end(title: Text) -> Text:
        return tr_in("roller cone", "{title}, {end}").format(title=title, end=_ENDS[end])

    sheet.heading(tr("Clamping at the {end}").format(end=_ENDS[end]))
    sheet.step(
        f"x_{end}",
        at_end(tr("Cone travel")),
        f"(a / 2) * ((n_{end} - i_0 * n_1) / (n_{end} + i_0 * n_1))",
        unit="mm",
        source=f"{_row(17)}; mechanics",
        key=f"travel_at_{end}",
    )
    radius = sheet.step(
        f"R_2{end}", at_end(tr("Output radius")), f"a / 2 - x_{end}", unit="mm", source="mechanics"
    )
    torque = sheet.step(
        f"T_{end}",
        at_end(tr("Output torque")),
        f"30000 * k_g * P * η / (π * n_{end})",
        unit="N·m",
        source="handbook eq. 2-7",
    )
    sheet.step(
        f"Q_s{end}",
        at_end(tr("Clamping force")),
        f"2000 * k_f * T_{end} / (μ * z * R_2{end})",
        unit="N",
        source=_row(5),
        value=2 * friction.normal_force(torque, radius, sheet["traction"], sheet["slip_margin"], _CONES),
        key=f"clamp_force_at_{end}",
    )
    if not sheet["cam_angle"]:
        return
    slipping_torque = sheet["slip_margin"] * torque
    sheet.step(
        f"Q_a{end}",
        at_end(tr("Cam force at the slipping torque")),
        f"1000 * k_f * T_{end} / (r_p * tan(λ + ρ))",
        unit="N",
        source=_row(6),
        value=friction.cam_force(
            slipping_torque, sheet["cam_radius"], sheet["cam_angle"], sheet["cam_friction"]
        ),
        key=f"cam_force_at_{end}",
    )
    sheet.step(
        f"Q_t{end}",
        at_end(tr("Spring force")),
        f"max(0, Q_s{end} - Q_a{end})",
        unit="N",
        source=_row(7),
        key=f"spring_force_at_{end}",
    )


def _write_cam(sheet: Worksheet) -> None:
    sheet.heading(tr("Cam"))
    sheet.step("ρ", tr("Friction angle of the cam"), "atan(μ_c)", unit="°", source=_row(19))
    title = tr("Lead angle that needs no spring at the largest radius")
    sheet.step(
        "λ_0", title, "atan(2 * μ * R_max / r_p) - ρ", unit="°", source=_row(19), key="ideal_cam_angle"
    )
    if sheet["cam_angle"]:
        sheet.step(
            "p_h", tr("Lead of the cam"), "2 * π * r_p * tan(λ)", unit="mm", source=_row(19), key="cam_lead"
        )
        sheet.note(
            tr(
                "Cam and spring together hold up to the slipping torque, which is the margin times the "
                "design torque. The spring must give the larger of its two forces."
            )
        )


def _work(sheet: Worksheet) -> None:
    gear_ratio = sheet["pinion_teeth"] / sheet["gear_teeth"]
    ratios = variator.swept_ratios(sheet, (gear_ratio / 5, gear_ratio * 5))
    sheet.let(z=_CONES)
    # The contact's length is not known yet. Any length says that it is a line contact.
    output.write_strength(sheet, variator.ContactProfile(length=1))
    _write_sizes(sheet)
    if sheet["cam_angle"]:
        sheet.need("cam_radius", because=tr("with a cam angle"))
    if sheet["cam_radius"]:
        _write_cam(sheet)
    for end in _ENDS:
        _write_clamping(sheet, end)

    def write_position() -> None:
        sheet.step("R_2", tr("Output radius"), "a / (1 + i / i_0)", unit="mm", source=_row(13))

    symbols = sheet.symbols
    track = variators.roller_cone(
        ratios, height=symbols["h"], centre_distance=symbols["a"], gear_ratio=gear_ratio, cones=_CONES
    )
    side = output.Side(tr("Cone and disc contact"), track, "2 / h", "z * R_2")
    load = TORQUE_CONSTANT * sheet["power"] * sheet["efficiency"] / (ratios * sheet["input_speed"])
    profile = variator.ContactProfile(length=symbols["b"])
    output.write_output(
        sheet, ratios, [side], profile, load=load, write_position=write_position, source="handbook table 4-1"
    )


FU = Sheet(
    "fu",
    title=tr("Roller-cone disc (FU) drive"),
    summary=tr("Sizes, clamping and allowed output of a four-cone FU drive"),
    source="handbook table 4-1",
    inputs=(
        Number("power", tr("Input power"), "power", minimum=0.01, maximum=500, symbol="P", example=8),
        *variator.speed_inputs(260, 2000),
        Number(
            "pinion_teeth",
            tr("Teeth of the input pinion"),
            "number",
            minimum=8,
            maximum=500,
            symbol="z_1",
            whole=True,
            example=34,
        ),
        Number(
            "gear_teeth",
            tr("Teeth of the driving discs' gears"),
            "number",
            minimum=8,
            maximum=500,
            symbol="z_2",
            whole=True,
            example=67,
        ),
        Number(
            "cone_angle",
            tr("Tilt of the cones' axes"),
            "angle",
            minimum=23,
            maximum=45,
            symbol="α",
            example=23.7114,
        ),
        Number(
            "width_factor",
            tr("Smallest radius over contact length"),
            "number",
            minimum=5,
            maximum=20,
            symbol="ψ",
            default=5,
        ),
        Number(
            "height",
            tr("Working height chosen"),
            "length",
            minimum=1,
            maximum=1000,
            optional=True,
            example=59,
        ),
        *(
            replace(item, example=1.2) if item.key == "slip_margin" else item
            for item in variator.rating_inputs(efficiency=0.8, example_stress=1800)
        ),
        Number(
            "cam_radius",
            tr("Working radius of the cam"),
            "length",
            minimum=1,
            maximum=1000,
            symbol="r_p",
            optional=True,
            example=15.3,
        ),
        Number(
            "cam_angle",
            tr("Lead angle of the cam"),
            "angle",
            minimum=0.5,
            maximum=75,
            symbol="λ",
            optional=True,
            example=21.3933,
        ),
        Number(
            "cam_friction",
            tr("Friction coefficient of the cam"),
            "number",
            minimum=0,
            maximum=0.25,
            symbol="μ_c",
            default=0.2,
            example=0.12,
        ),
    ),
    work=_work,
)
