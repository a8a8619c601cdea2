"""Sizes or checks the roller overrunning clutch of a pulse drive."""

import math

from drivesel.calc.sheet import Sheet
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import overrunning_clutch as clutch
from drivesel.core.errors import InputError
from drivesel.core.fields import Choice, Number
from drivesel.core.text import tr
from drivesel.knowledge.clutches import clutches

_SECTION = "handbook section 8.4.2"
_TABLE = clutches()


def _write_design_torque(sheet: Worksheet) -> float:
    sheet.heading(tr("Load and allowed stress"))
    title = tr("Design torque")
    if sheet["torque"] is None:
        sheet.need("power", "speed", because=tr("unless torque is given"))
        torque = clutch.design_torque(sheet["power"], sheet["speed"], sheet["service_factor"])
        return sheet.step(
            "T_j",
            title,
            "30000 * k * P / (π * n_min)",
            unit="N·m",
            source="handbook eq. 8-19",
            value=torque,
            key="design_torque",
        )
    if sheet["power"] is not None:
        raise InputError(tr("give either torque or power, not both."), "power")
    return sheet.step("T_j", title, "k * T", unit="N·m", source="handbook eq. 8-19", key="design_torque")


def _write_allowed_stress(sheet: Worksheet) -> float:
    title = tr("Allowed contact stress")
    if sheet["allowed_stress"] is not None:
        sheet.result("allowed_stress", title, sheet["allowed_stress"], "MPa")
        return sheet["allowed_stress"]
    sheet.need("engagements", because=tr("unless allowed_stress is given"))
    base = f"{_TABLE.stress_per_hrc} * H" if sheet["hardness"] else _TABLE.allowed_stress
    return sheet.step(
        "σ_HP",
        title,
        f"{base} / (N / {_TABLE.engagements})**(1 / {_TABLE.life_root})",
        unit="MPa",
        source="handbook table 8-7",
        value=clutch.allowed_stress(sheet["engagements"], sheet["hardness"]),
        key="allowed_stress",
    )


def _write_size(sheet: Worksheet, peak_torque: float, allowed_stress: float) -> None:
    """Write the least roller diameter d_min, and the sizes d, l, R and R_r that the clutch is given."""
    star = sheet["star"]
    if star == "inner":
        race_formula = "R + d"
        shape = "(K_1 + 1) / (K_1 * (K_1 + 2))"
    else:
        race_formula = "R - d"
        shape = "(K_1 - 1) / (K_1 - 2)**2"
    sheet.heading(tr("Size"))
    least = sheet.step(
        "d_min",
        tr("Least roller diameter"),
        f"cbrt(4000 * {clutch.HERTZ_CONSTANT}**2 * E * K_d * T_j / (z * K_2 * σ_HP**2 * tan(α / 2)) * "
        f"({shape}))",
        unit="mm",
        source="handbook eq. 8-22",
        value=clutch.least_roller_diameter(
            peak_torque,
            allowed_stress,
            sheet["rollers"],
            star,
            sheet["size_ratio"],
            sheet["length_ratio"],
            sheet["wedge_angle"],
            sheet["modulus"],
        ),
        key="least_roller_diameter",
    )
    title = tr("Roller diameter")
    diameter = sheet["roller_diameter"]
    if diameter is None:
        diameter = sheet.step(
            "d", title, "ceil(d_min)", unit="mm", source="judgement", value=math.ceil(least)
        )
    sheet.result("roller_diameter", title, diameter, "mm")
    sheet.step("l", tr("Roller length"), "K_2 * d", unit="mm", source=_SECTION, key="roller_length")
    radius = sheet.step(
        "R",
        tr("Radius of the star's working face"),
        "K_1 * d / 2",
        unit="mm",
        source=_SECTION,
        key="star_radius",
    )
    sheet.step(
        "R_r",
        tr("Radius of the plain race"),
        race_formula,
        unit="mm",
        source=_SECTION,
        value=clutch.race_radius(radius, diameter, star),
        key="race_radius",
    )


def _write_strength(sheet: Worksheet, peak_torque: float, allowed_stress: float) -> None:
    """Write and check the contact stress, at the sizes that `_write_size` wrote."""
    star = sheet["star"]
    symbols = sheet.symbols
    sheet.heading(tr("Contact strength"))
    force = sheet.step(
        "Q",
        tr("Peak force on each roller"),
        "1000 * K_d * T_j / (z * R_r * tan(α / 2))",
        unit="N",
        source="handbook eq. 8-20",
        value=clutch.roller_force(peak_torque, sheet["rollers"], symbols["R_r"], sheet["wedge_angle"]),
        key="roller_force",
    )
    if star == "inner":
        formula = "2 / d + 1 / R"
        source = _SECTION
        note = None
    else:
        formula = "2 / d + 1 / R_r"
        source = "mechanics"
        note = tr(
            "Taken on the inner race. "
            "The handbook takes the concave contact on the star, which is stressed less."
        )
    curvature = sheet.step(
        "k_d",
        tr("Curvature sum at the inner member"),
        formula,
        unit="1/mm",
        source=source,
        value=clutch.governing_curvature(symbols["R"], symbols["d"], star),
        note=note,
    )
    stress = sheet.step(
        "σ_H",
        tr("Contact stress"),
        f"{clutch.HERTZ_CONSTANT} * sqrt(Q * E * k_d / l)",
        unit="MPa",
        source="handbook eq. 8-21",
        value=clutch.contact_stress(force, curvature, symbols["l"], sheet["modulus"]),
        key="contact_stress",
    )
    remedy = tr("Use rollers of at least {d} mm, or more or longer rollers.").format(
        d=math.ceil(10 * symbols["d_min"]) / 10
    )
    sheet.check(
        "contact-stress",
        tr("Contact stress"),
        required=stress,
        allowed=allowed_stress,
        unit="MPa",
        source="handbook eq. 8-21",
        remedy=remedy,
    )


def _work(sheet: Worksheet) -> None:
    peak_torque = sheet["dynamic_factor"] * _write_design_torque(sheet)
    allowed_stress = _write_allowed_stress(sheet)
    _write_size(sheet, peak_torque, allowed_stress)
    _write_strength(sheet, peak_torque, allowed_stress)
    sheet.check(
        "roller-room",
        tr("Rollers against the room for them"),
        required=sheet["rollers"],
        allowed=clutch.most_rollers(sheet["size_ratio"], sheet["star"]) // 2,
        unit="",
        source="judgement",
        remedy=tr("Use fewer rollers or a larger size_ratio."),
        working=tr("half of the circle is left for ramps and springs"),
    )


OVERRUNNING_CLUTCH = Sheet(
    "overrunning-clutch",
    title=tr("Roller overrunning clutch"),
    summary=tr("Roller size and contact stress under the peak load of engagement"),
    source=_SECTION,
    inputs=(
        Number(
            "torque",
            tr("Torque carried"),
            "torque",
            minimum=0.001,
            maximum=1e6,
            symbol="T",
            optional=True,
            note=tr("Or give power and speed."),
        ),
        Number(
            "power",
            tr("Power carried"),
            "power",
            minimum=1e-4,
            maximum=1e3,
            symbol="P",
            optional=True,
            example=0.56,
        ),
        Number(
            "speed",
            tr("Lowest output speed at that power"),
            "speed",
            minimum=0.1,
            maximum=1e4,
            symbol="n_min",
            optional=True,
            example=100,
        ),
        Number(
            "service_factor",
            tr("Design factor"),
            "number",
            minimum=1,
            maximum=5,
            symbol="k",
            default=1.25,
            note=tr("Usually 1 to 1.25."),
        ),
        Number(
            "dynamic_factor",
            tr("Peak over static roller force"),
            "number",
            minimum=1,
            maximum=3,
            symbol="K_d",
            default=1.4,
            note=tr("1.2 to 1.4 in a pulse drive."),
        ),
        Choice(
            "star",
            tr("Member with the ramps"),
            {"inner": tr("inner star"), "outer": tr("outer star")},
            example="inner",
        ),
        Number("rollers", tr("Rollers"), "number", minimum=3, maximum=60, symbol="z", whole=True, example=8),
        Number(
            "roller_diameter",
            tr("Roller diameter"),
            "length",
            minimum=0.5,
            maximum=200,
            symbol="d",
            optional=True,
            note=tr("Leave it out to have it sized."),
        ),
        Number(
            "size_ratio",
            tr("Star radius over roller radius"),
            "number",
            minimum=4.5,
            maximum=15,
            symbol="K_1",
            default=8,
        ),
        Number(
            "length_ratio",
            tr("Roller length over diameter"),
            "number",
            minimum=1.25,
            maximum=4,
            symbol="K_2",
            default=1.5,
        ),
        Number("wedge_angle", tr("Wedge angle"), "angle", minimum=5, maximum=8, symbol="α", default=7),
        Number(
            "engagements",
            tr("Engagements in its life"),
            "number",
            minimum=1e6,
            maximum=1e11,
            symbol="N",
            optional=True,
            example=1e8,
            note=tr("In a pulse drive, one for each input turn."),
        ),
        Number(
            "hardness",
            tr("Hardness of the softest part"),
            "number",
            minimum=min(_TABLE.hardness),
            maximum=max(_TABLE.hardness),
            symbol="H",
            unit="HRC",
            optional=True,
            example=60,
        ),
        Number(
            "allowed_stress",
            tr("Allowed contact stress, in place of the table's"),
            "stress",
            minimum=100,
            maximum=3236,
            symbol="σ_HP",
            optional=True,
        ),
        Number(
            "modulus",
            tr("Elastic modulus"),
            "stress",
            minimum=1e4,
            maximum=7e5,
            symbol="E",
            default=clutch.STEEL_MODULUS,
        ),
    ),
    work=_work,
)
