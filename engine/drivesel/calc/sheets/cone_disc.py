"""Works out the ratio and allowed output of a planetary cone-disc (Disco) drive from its geometry."""

from dataclasses import replace

from drivesel.calc.sheet import Sheet
from drivesel.calc.sheets import _output as output
from drivesel.calc.sheets import _variator as variator
from drivesel.calc.sheets._output import Side
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import variators
from drivesel.core.fields import Number
from drivesel.core.text import tr, tr_in


def _write_geometry(sheet: Worksheet) -> None:
    """Write the planets' travel and size, and check that they neither touch nor jam."""
    sheet.heading(variator.GEOMETRY)
    for end, title in (
        ("min", tr("Planet's radius at the ring, lowest speed")),
        ("max", tr("Planet's radius at the ring, highest speed")),
    ):
        formula = f"n_{end} * r_3 * (r_3 - r_1) / (r_1 * (n_1 - n_{end}) + r_3 * n_{end})"
        sheet.step(f"r_{end}", title, formula, unit="mm", source="handbook eq. 5-1")
    sheet.step(
        "s",
        tr("Stroke of the disc spring"),
        "2 * (r_max - r_min) * tan(α)",
        unit="mm",
        source="handbook eq. 5-12",
        key="spring_stroke",
    )
    # A planet reaches furthest at one end of its travel, and the planets crowd most at the highest speed.
    sheet.step(
        "r_p",
        tr("Least outer radius of a planet"),
        "max(r_max, r_3 - r_1 - r_min)",
        unit="mm",
        source="mechanics",
        key="planet_radius",
    )
    variator.check_gap(sheet, "2 * (r_3 - r_max) * sin(180 / z) - 2 * r_p", "mechanics")
    friction_angle = sheet.step("ρ", tr("Friction angle"), "atan(μ)", unit="°", source="handbook eq. 5-8")
    remedy = tr("Use a larger wedge angle, or the planets will jam when the speed is changed.")
    sheet.check(
        "wedge",
        tr("Half wedge angle"),
        required=sheet["wedge"],
        allowed=friction_angle,
        unit="°",
        source="handbook eq. 5-8",
        remedy=remedy,
        at_least=True,
    )


def _work(sheet: Worksheet) -> None:
    ratios = variator.swept_ratios(sheet, variators.CONE_DISC_RATIOS)
    source = "handbook section 5.1"
    sun, ring = variators.cone_disc(
        ratios, sheet["sun_radius"], sheet["ring_radius"], sheet["wedge"], sheet["planets"]
    )
    profile = variator.chosen_profile(sheet, "1 / r_c")
    _write_geometry(sheet)

    def write_position() -> None:
        title = tr("Planet's radius at the ring")
        sheet.step(
            "r_2R",
            title,
            "i * r_3 * (r_3 - r_1) / (r_1 * (1 - i) + r_3 * i)",
            unit="mm",
            source="handbook eq. 5-1",
        )
        sheet.step("r_2S", tr("Planet's radius at the sun"), "r_3 - r_1 - r_2R", unit="mm", source=source)

    sides = [
        Side(tr("Sun contact"), sun, "sin(α) * (1 / r_1 + 1 / r_2S)", "2 * z * r_1 / i", is_upstream=True),
        Side(
            tr_in("cone disc", "Ring contact"), ring, "sin(α) * (1 / r_2R - 1 / r_3)", "2 * z * r_3 / (1 - i)"
        ),
    ]
    output.write_strength(sheet, profile)
    load = variator.required_torque(sheet, ratios)
    output.write_output(
        sheet, ratios, sides, profile, load=load, write_position=write_position, source=source
    )


CONE_DISC = Sheet(
    "cone-disc",
    title=tr("Planetary cone-disc (Disco) drive"),
    summary=variator.SUMMARY.format(drive=tr("a planetary cone-disc (Disco) drive")),
    source="handbook section 5.1",
    inputs=(
        *variator.speed_inputs(200, 850),
        Number(
            "sun_radius",
            tr("Working radius of the sun"),
            "length",
            minimum=5,
            maximum=1000,
            symbol="r_1",
            example=36,
        ),
        Number(
            "ring_radius",
            tr("Working radius of the ring"),
            "length",
            minimum=5,
            maximum=2000,
            symbol="r_3",
            example=66,
        ),
        Number(
            "wedge", tr("Half wedge angle of a planet"), "angle", minimum=1, maximum=15, symbol="α", example=5
        ),
        Number(
            "planets",
            tr("Number of planets"),
            "number",
            minimum=2,
            maximum=12,
            symbol="z",
            whole=True,
            example=5,
        ),
        variator.CONTACT_LENGTH,
        replace(variator.CROWN_RADIUS, example=40),
        *variator.rating_inputs(efficiency=0.6, example_force=1500),
        *variator.load_inputs(torque=12),
    ),
    work=_work,
)
