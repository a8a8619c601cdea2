"""Works out the ratio and allowed output of Kopp-B and Kopp-K drives from their geometry."""

from dataclasses import replace

from drivesel.calc.sheet import Sheet
from drivesel.calc.sheets import _output as output
from drivesel.calc.sheets import _variator as variator
from drivesel.calc.sheets._output import Side
from drivesel.calc.sheets._variator import ContactProfile
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import variators
from drivesel.core.fields import Number
from drivesel.core.text import tr


def _work_kopp_b(sheet: Worksheet) -> None:
    ratios = variator.swept_ratios(sheet, variators.KOPP_B_RATIOS)
    source = "handbook section 4.6.1"
    driving, driven = variators.kopp_b(
        ratios, sheet["ball_diameter"], sheet["cone_diameter"], sheet["cone_angle"], sheet["balls"]
    )
    sheet.heading(variator.GEOMETRY)
    for end, title in (
        ("min", tr("Tilt of the ball axles, lowest speed")),
        ("max", tr("Tilt of the ball axles, highest speed")),
    ):
        sheet.step(
            f"δ_{end}",
            title,
            f"atan((n_{end} - n_1) / ((n_{end} + n_1) * tan(α)))",
            unit="°",
            source=source,
            key=f"tilt_at_{end}",
        )
    variator.check_gap(sheet, "(D + d * cos(α)) * sin(180 / z) - d", source)

    def write_position() -> None:
        sheet.step(
            "δ", tr("Tilt of the ball axles"), "atan((i - 1) / ((i + 1) * tan(α)))", unit="°", source=source
        )

    curvature = "2 / d + 2 * cos(α) / D"
    profile = ContactProfile(cross_curvature="2 / d")
    sides = [
        Side(tr("Input cone contact"), driving, curvature, "z * D / (2 * i)", is_upstream=True),
        Side(tr("Output cone contact"), driven, curvature, "z * D / 2"),
    ]
    output.write_strength(sheet, profile)
    load = variator.required_torque(sheet, ratios)
    output.write_output(
        sheet, ratios, sides, profile, load=load, write_position=write_position, source=source
    )


def _work_kopp_k(sheet: Worksheet) -> None:
    shape = (sheet["height"], sheet["wheel_diameter"], sheet["slope"])
    source = "handbook section 4.7"
    ratios = variator.swept_ratios(sheet, variators.kopp_k_ratios(*shape))
    wheel, ring = variators.kopp_k(ratios, *shape, sheet["cones"])
    profile = variator.chosen_profile(sheet, "1 / r_c")
    sheet.heading(variator.GEOMETRY)
    sheet.step("γ", tr("Half angle of a cone"), "45 - β", unit="°", source=source)
    title = tr("Working diameter of the ring")
    sheet.step(
        "D_2",
        title,
        "D_1 + 2 * h * cos(β)",
        unit="mm",
        source=source,
        value=variators.kopp_k_ring(*shape),
        key="ring_diameter",
    )
    sheet.step(
        "R_lim",
        tr("Widest range that the cones allow"),
        "1 / cos(2 * γ) ** 2",
        unit="",
        source=source,
        key="limit_range_ratio",
    )

    def write_position() -> None:
        sheet.step(
            "r_1",
            tr("Cone's radius at the wheel"),
            "h * cos(γ) / (1 + i * D_2 / D_1)",
            unit="mm",
            source=source,
        )
        sheet.step("r_2", tr("Cone's radius at the ring"), "h * cos(γ) - r_1", unit="mm", source=source)

    sides = [
        Side(
            tr("Wheel contact"),
            wheel,
            "cos(γ) / r_1 + 2 * cos(β) / D_1",
            "z * D_1 / (2 * i)",
            is_upstream=True,
        ),
        Side(tr("Ring contact"), ring, "cos(γ) / r_2 - 2 * cos(β) / D_2", "z * D_2 / 2"),
    ]
    output.write_strength(sheet, profile)
    load = variator.required_torque(sheet, ratios)
    output.write_output(
        sheet, ratios, sides, profile, load=load, write_position=write_position, source=source
    )


KOPP_B = Sheet(
    "kopp-b",
    title=tr("Kopp-B ball drive"),
    summary=variator.SUMMARY.format(drive=tr("a Kopp-B ball drive")),
    source="handbook section 4.6.1",
    inputs=(
        *variator.speed_inputs(485, 4350),
        Number(
            "ball_diameter",
            tr("Diameter of a ball"),
            "length",
            minimum=5,
            maximum=500,
            symbol="d",
            example=63.5,
        ),
        Number(
            "cone_diameter",
            tr("Working diameter of the cones"),
            "length",
            minimum=5,
            maximum=2000,
            symbol="D",
            example=95,
        ),
        Number(
            "cone_angle",
            tr("Half angle of the cones"),
            "angle",
            minimum=30,
            maximum=60,
            symbol="α",
            default=45,
        ),
        Number(
            "balls", tr("Number of balls"), "number", minimum=3, maximum=12, symbol="z", whole=True, example=6
        ),
        *variator.rating_inputs(efficiency=0.8),
        *variator.load_inputs(power=1.1),
    ),
    work=_work_kopp_b,
)


KOPP_K = Sheet(
    "kopp-k",
    title=tr("Kopp-K double-cone drive"),
    summary=variator.SUMMARY.format(drive=tr("a Kopp-K double-cone drive")),
    source="handbook section 4.7",
    inputs=(
        *variator.speed_inputs(220, 2560),
        Number(
            "height", tr("Working height of a cone"), "length", minimum=5, maximum=500, symbol="h", example=45
        ),
        Number(
            "wheel_diameter",
            tr("Diameter of the input wheel"),
            "length",
            minimum=5,
            maximum=2000,
            symbol="D_1",
            example=85,
        ),
        Number(
            "slope",
            tr("Slope of the contact line to the shaft"),
            "angle",
            minimum=3,
            maximum=15,
            symbol="β",
            default=7,
        ),
        Number(
            "cones", tr("Number of cones"), "number", minimum=3, maximum=12, symbol="z", whole=True, example=6
        ),
        replace(variator.CONTACT_LENGTH, example=2),
        variator.CROWN_RADIUS,
        *variator.rating_inputs(efficiency=0.8, example_stress=1800),
        *variator.load_inputs(power=0.75),
    ),
    work=_work_kopp_k,
)
