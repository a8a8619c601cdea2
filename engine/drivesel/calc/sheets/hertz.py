"""Works out Hertz point and line contact, and the stress that a material allows for a life."""

from drivesel.calc.sheet import Sheet
from drivesel.calc.sheets import _contact as contact
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import hertz, life
from drivesel.core.fields import Number, Rows
from drivesel.core.text import tr
from drivesel.knowledge.materials import materials

_GEOMETRY = tr("Geometry and material")
_STRESS = tr("Contact area and stress")


def _write_strength(sheet: Worksheet, kind: str, stress: float, load_exponent: int, source: str) -> None:
    """Write the allowed stress and force, and check the stress. Force goes as stress ** `load_exponent`."""
    if sheet["material"] or sheet["allowed_stress"]:
        sheet.heading(tr("Strength"))
    allowed = contact.write_allowed_stress(sheet, kind, sheet["cycles"])
    if allowed:
        sheet.step(
            "Q_P",
            contact.ALLOWED_FORCE,
            f"Q * (σ_HP / σ_H) ** {load_exponent}",
            unit="N",
            source=source,
            key="allowed_load",
        )
    contact.check_stress(sheet, stress, allowed)


def _work_point(sheet: Worksheet) -> None:
    keys = [item.key for item in contact.POINT_RADII]
    k1x, k1y, k2x, k2y = (contact.curvature(sheet, key) for key in keys)
    cos_tau = hertz.curvature_coefficient(k1x, k1y, k2x, k2y, sheet["angle"])
    sheet.heading(_GEOMETRY)
    terms = contact.curvature_terms(sheet, *keys)
    curvature_sum = sheet.step(
        "k_d", contact.CURVATURE_SUM, terms, unit="1/mm", source="handbook eq. 2-64b", key="curvature_sum"
    )
    for n in "12":
        along = contact.curvature_terms(sheet, f"r{n}x")
        across = contact.curvature_terms(sheet, f"r{n}y")
        title = tr("Curvature difference, body {n}").format(n=n)
        sheet.step(f"Δ_{n}", title, f"{along} - {across}", unit="1/mm", source="handbook eq. 2-65")
    formula = "sqrt(Δ_1**2 + Δ_2**2 + 2 * Δ_1 * Δ_2 * cos(2 * ψ))" if sheet["angle"] else "abs(Δ_1 + Δ_2)"
    sheet.step(
        "cosτ",
        contact.CURVATURE_COEFFICIENT,
        f"{formula} / k_d",
        unit="",
        source="handbook eq. 2-65",
        value=cos_tau,
        key="cos_tau",
    )
    contact.write_ellipse(sheet, cos_tau)
    ellipse = hertz.point_contact(sheet["load"], curvature_sum, cos_tau, contact.write_compliance(sheet))
    contact.require_small(sheet, hertz.relative_size(ellipse, k1x, k1y, k2x, k2y, sheet["angle"]), "load")

    sheet.heading(_STRESS)
    size = "cbrt(3 * Q * θ / (2 * k_d))"
    source = "handbook eq. 2-64a"
    sheet.step(
        "a",
        tr("Semi-major axis"),
        f"α * {size}",
        unit="mm",
        source=source,
        value=ellipse.semi_major,
        key="semi_major",
    )
    sheet.step(
        "b",
        tr("Semi-minor axis"),
        f"β * {size}",
        unit="mm",
        source=source,
        value=ellipse.semi_minor,
        key="semi_minor",
    )
    sheet.step(
        "σ_H",
        contact.PEAK_STRESS,
        "3 * Q / (2 * π * a * b)",
        unit="MPa",
        source=source,
        value=ellipse.max_pressure,
        key="max_pressure",
    )
    _write_strength(sheet, "point", ellipse.max_pressure, load_exponent=3, source="handbook eq. 2-78")


def _work_line(sheet: Worksheet) -> None:
    sheet.heading(_GEOMETRY)
    terms = contact.curvature_terms(sheet, "r1", "r2")
    curvature_sum = sheet.step(
        "k_d", contact.CURVATURE_SUM, terms, unit="1/mm", source="handbook eq. 2-67", key="curvature_sum"
    )
    contact.require_convex(curvature_sum, "r1, r2")
    strip = hertz.line_contact(sheet["load"], sheet["length"], curvature_sum, contact.write_compliance(sheet))
    sharpest = max(abs(contact.curvature(sheet, key)) for key in ("r1", "r2"))
    contact.require_small(sheet, strip.half_width * sharpest, "load")

    sheet.heading(_STRESS)
    sheet.step(
        "b",
        tr("Half-width of the contact"),
        "sqrt(4 * Q * θ / (π * l * k_d))",
        unit="mm",
        source="handbook eq. 2-68",
        value=strip.half_width,
        key="half_width",
    )
    sheet.step(
        "σ_H",
        contact.PEAK_STRESS,
        "2 * Q / (π * b * l)",
        unit="MPa",
        source="handbook eq. 2-67",
        value=strip.max_pressure,
        key="max_pressure",
    )
    _write_strength(sheet, "line", strip.max_pressure, load_exponent=2, source="handbook eq. 2-79")


def _work_allowed_stress(sheet: Worksheet) -> None:
    steps = [(row["load"], row["speed"], row["hours"]) for row in sheet["steps"]]
    exponent = materials().rolling[sheet["material"]].load_exponent
    sheet.heading(tr("Stress cycles"))
    sheet.step("m", tr("Load exponent"), formula=None, unit="", source="handbook eq. 2-75", value=exponent)
    highest_load = max(load for load, _, _ in steps)
    sheet.step(
        "Q_max",
        tr("Highest normal force"),
        formula=None,
        unit="N",
        source="handbook eq. 2-75",
        value=highest_load,
    )
    for n, (load, speed, hours) in enumerate(steps, 1):
        sheet.symbols.update({f"Q_{n}": load, f"n_{n}": speed, f"t_{n}": hours})
        title = tr("Equivalent cycles of step {n}").format(n=n)
        sheet.step(
            f"N_{n}",
            title,
            f"60 * j * n_{n} * t_{n} * (Q_{n} / Q_max) ** m",
            unit="",
            source="handbook eq. 2-75",
        )
    cycles = sheet.step(
        "N",
        tr("Equivalent cycles at the highest force"),
        " + ".join(f"N_{n + 1}" for n in range(len(steps))),
        unit="",
        source="handbook eq. 2-75",
        value=life.equivalent_cycles(steps, sheet["contacts_per_turn"], exponent),
        key="cycles",
    )
    sheet.heading(tr("Allowed stress"))
    allowed = contact.write_allowed_stress(sheet, sheet["contact"], cycles)
    contact.check_stress(sheet, sheet["stress"], allowed)


HERTZ_POINT = Sheet(
    "hertz-point",
    title=tr("Hertz point contact"),
    summary=tr("Stress and contact ellipse of two curved bodies"),
    source="handbook section 2.4.2 and section 2.4.3",
    inputs=(
        contact.normal_load(12000),
        *contact.POINT_RADII,
        Number(
            "angle",
            tr("Angle between the bodies' x planes"),
            "angle",
            minimum=-180,
            maximum=180,
            symbol="ψ",
            default=0,
        ),
        *contact.ELASTIC,
        *contact.strength_inputs(),
        contact.STRESS_CYCLES,
    ),
    work=_work_point,
)
HERTZ_LINE = Sheet(
    "hertz-line",
    title=tr("Hertz line contact"),
    summary=tr("Stress and contact width of two cylinders or cones"),
    source="handbook section 2.4.2 and section 2.4.3",
    inputs=(
        contact.normal_load(5000),
        Number(
            "length",
            tr("Length of the contact line"),
            "length",
            minimum=0.01,
            maximum=1e5,
            symbol="l",
            example=10,
        ),
        contact.radius("r1", tr("Radius of body 1"), 25),
        contact.radius("r2", tr("Radius of body 2"), 40),
        *contact.ELASTIC,
        *contact.strength_inputs(),
        contact.STRESS_CYCLES,
    ),
    work=_work_line,
)
ALLOWED_STRESS = Sheet(
    "allowed-stress",
    title=tr("Allowed contact stress"),
    summary=tr("Allowed contact stress by material and life, under steady or varying load"),
    source="handbook section 2.4.3 and section 2.4.4",
    inputs=(
        *contact.strength_inputs("bearing-steel"),
        contact.CONTACT,
        Number(
            "contacts_per_turn",
            tr("Loadings of one spot per turn"),
            "number",
            minimum=0.01,
            maximum=1000,
            symbol="j",
            example=3,
        ),
        Rows(
            "steps",
            tr("Loads over the whole life"),
            (
                contact.normal_load(8000),
                Number("speed", tr("Speed"), "speed", minimum=0.01, maximum=1e6),
                Number("hours", tr("Running time"), "hours", minimum=1e-3, maximum=1e6),
            ),
            example=[
                {"load": 8000, "speed": 300, "hours": 1000},
                {"load": 4000, "speed": 900, "hours": 4000},
            ],
        ),
        Number(
            "stress",
            tr("Working stress at the highest force"),
            "stress",
            minimum=0.1,
            maximum=1e4,
            optional=True,
            example=1500,
        ),
    ),
    work=_work_allowed_stress,
)
