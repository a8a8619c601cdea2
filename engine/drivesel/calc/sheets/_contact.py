"""Holds what the traction sheets share: the inputs and working for materials, stress and Hertz contact."""

from drivesel.calc.worksheet import Worksheet
from drivesel.checks import hertz, life
from drivesel.core.errors import InputError
from drivesel.core.fields import Choice, Field, Number
from drivesel.core.text import Text, tr
from drivesel.knowledge.materials import materials, names

CONTACT = Choice(
    "contact",
    tr("Kind of contact"),
    {"point": tr("point contact"), "line": tr("line contact")},
    default="point",
)
SLIP_MARGIN = Number(
    "slip_margin",
    tr("Margin against slipping"),
    "number",
    minimum=1,
    maximum=5,
    symbol="k_f",
    default=1.25,
    note=tr("1.2 to 1.5 for power drives, 3 for instruments."),
)
TRACTION = Number(
    "traction",
    tr("Traction coefficient"),
    "number",
    minimum=0.005,
    maximum=1,
    symbol="μ",
    default=0.04,
    note=tr("0.03 to 0.05 for hardened steel in naphthenic oil."),
)
_MODULUS = tr("Elastic modulus, body {n}")
_POISSON_RATIO = tr("Poisson ratio, body {n}")
ELASTIC = (
    Number("e1", _MODULUS.format(n=1), "stress", minimum=1, maximum=1.2e6, symbol="E_1", default=206000),
    Number("e2", _MODULUS.format(n=2), "stress", minimum=1, maximum=1.2e6, symbol="E_2", default=206000),
    Number("nu1", _POISSON_RATIO.format(n=1), "number", minimum=0, maximum=0.5, symbol="ν_1", default=0.3),
    Number("nu2", _POISSON_RATIO.format(n=2), "number", minimum=0, maximum=0.5, symbol="ν_2", default=0.3),
)
STRESS_CYCLES = Number(
    "cycles",
    tr("Stress cycles to be survived"),
    "number",
    minimum=1,
    maximum=1e15,
    symbol="N",
    optional=True,
    note=tr("Left out, the allowed stress holds for 10 million cycles."),
)
LOWER_STRESS = tr(
    "Lower the normal force, share it among more contacts, use larger or more closely fitting radii, or "
    "use a harder steel."
)
PEAK_STRESS = tr("Peak contact stress")
CURVATURE_SUM = tr("Curvature sum")
CURVATURE_COEFFICIENT = tr("Curvature coefficient")
ALLOWED_FORCE = tr("Allowed normal force")


def normal_load(example: float) -> Number:
    return Number("load", tr("Normal force"), "force", minimum=1e-3, maximum=1e8, symbol="Q", example=example)


def _radius_symbol(key: str) -> str:
    """Return the symbol of a radius input, such as r_1x for "r1x"."""
    return "r_" + key.removeprefix("r")


def radius(key: str, label: Text, example: float | None = None) -> Number:
    """Declare an input for a surface's radius, which is negative if concave and is left out if flat."""
    note = tr("Leave out for a flat surface; negative is concave.")
    return Number(
        key,
        label,
        "length",
        minimum=0.01,
        maximum=1e12,
        symbol=_radius_symbol(key),
        signed=True,
        optional=True,
        example=example,
        note=note,
    )


POINT_RADII = (
    radius("r1x", tr("Radius of body 1, rolling plane"), 75),
    radius("r1y", tr("Radius of body 1, cross plane"), -50),
    radius("r2x", tr("Radius of body 2, rolling plane"), 50),
    radius("r2y", tr("Radius of body 2, cross plane"), 35),
)


def strength_inputs(
    default_material: str | None = None, example_stress: float | None = None
) -> tuple[Field, ...]:
    """Declare the inputs from which `write_allowed_stress` works."""
    return (
        Choice(
            "material",
            tr("Material"),
            names(materials().rolling),
            default=default_material,
            optional=default_material is None,
            example="bearing-steel",
        ),
        Number(
            "hardness",
            tr("Hardness"),
            "number",
            minimum=40,
            maximum=68,
            symbol="HRC",
            unit="HRC",
            optional=True,
            note=tr("Only for hardened-steel."),
        ),
        Number(
            "allowed_stress",
            tr("Allowed stress at 10 million cycles"),
            "stress",
            minimum=0.1,
            maximum=1e4,
            optional=True,
            example=example_stress,
            note=tr("Left out, it is the low end of the material's range."),
        ),
    )


def curvature(sheet: Worksheet, key: str) -> float:
    """Return the curvature, in 1/mm, of the radius input `key`. One that was left out is flat."""
    return 1 / sheet[key] if sheet[key] else 0.0


def curvature_terms(sheet: Worksheet, *keys: str) -> str:
    """Return the formula for the sum of these radii's curvatures. A flat surface adds nothing."""
    return " + ".join(f"1 / {_radius_symbol(key)}" for key in keys if sheet[key]) or "0"


def require_convex(curvature_sum: float, field: str) -> None:
    if curvature_sum <= 0:
        raise InputError(
            tr(
                "the surfaces cannot touch like this: one must be convex, and a concave radius must be "
                "larger than the convex one inside it."
            ),
            field,
        )


def require_small(sheet: Worksheet, share: float, field: str) -> None:
    """Refuse a contact wider than the bodies, and warn of one that comes near.

    `share` is the contact's half-width over a body's radius.
    """
    if share > 1:
        message = tr("the contact would be larger than the bodies' radii, where Hertz theory does not hold.")
        raise InputError(message, field)
    if share > 0.3:
        warning = tr(
            "The contact spans {share} of a radius. Hertz theory assumes much less, so the results are rough."
        )
        sheet.note(warning.format(share=f"{share:.0%}"))


def write_compliance(sheet: Worksheet) -> float:
    """Write θ, the compliance of two bodies, from the `ELASTIC` inputs."""
    return sheet.step(
        "θ",
        tr("Elastic compliance"),
        "(1 - ν_1**2) / E_1 + (1 - ν_2**2) / E_2",
        unit="1/MPa",
        source="handbook eq. 2-64a",
        value=hertz.compliance(sheet["e1"], sheet["nu1"], sheet["e2"], sheet["nu2"]),
    )


def write_steel(sheet: Worksheet) -> float:
    """Write θ, the compliance of steel on steel."""
    title = tr("Elastic compliance, steel on steel")
    return sheet.step(
        "θ",
        title,
        "2 * (1 - 0.3**2) / 206000",
        unit="1/MPa",
        source="handbook section 2.4.2",
        value=hertz.compliance(),
    )


def write_ellipse(sheet: Worksheet, cos_tau: float, tag: str = "") -> None:
    """Write α and β, the factors on the contact ellipse's axes, with `tag` as their subscript."""
    alpha, beta = hertz.ellipse_coefficients(cos_tau)
    subscript = f"_{tag}" if tag else ""
    source = "handbook table 2-3"
    note = tr("By elliptic integrals.")
    sheet.step(
        f"α{subscript}",
        tr("Major-axis coefficient"),
        formula=None,
        unit="",
        source=source,
        value=alpha,
        note=note,
    )
    sheet.step(
        f"β{subscript}",
        tr("Minor-axis coefficient"),
        formula=None,
        unit="",
        source=source,
        value=beta,
        note=note,
    )


def _write_basic_stress(sheet: Worksheet, contact: str) -> float | None:
    """Write σ_0, the allowed stress at 10⁷ cycles: the user's, or the low end of the material's range."""
    stress = sheet["allowed_stress"]
    source = "handbook eq. 2-73"
    formula = None
    note = tr("As given.")
    if sheet["material"]:
        material = materials().rolling[sheet["material"]]
        source = material.source
        if material.per_hrc:
            sheet.need("hardness", because=tr("for this material"))
            least_per_hrc, _ = material.per_hrc
            formula = None if stress else f"{least_per_hrc} * HRC"
        low, high = material.stress(contact, sheet["hardness"])
        if stress:
            pattern = tr("As given; the table has {low} to {high} MPa.")
        else:
            pattern = tr("The low end of {low} to {high} MPa.")
            stress = float(low)
        note = pattern.format(low=float(low), high=float(high))
        if stress > high:
            sheet.note(tr("The allowed stress given is above the handbook's range for this material."))
    if stress is None:
        return None
    title = tr("Allowed stress at 10 million cycles")
    return sheet.step("σ_0", title, formula, unit="MPa", source=source, value=stress, note=note)


def write_allowed_stress(sheet: Worksheet, contact: str, cycles: float | None) -> float | None:
    """Write σ_HP, the allowed stress of a "point" or "line" contact for `cycles`, whose symbol is N.

    Return None when neither a material nor a stress was given.
    """
    if cycles is not None:
        sheet.need("material", because=tr("to allow for the number of cycles"))
    if _write_basic_stress(sheet, contact) is None:
        return None
    title = tr("Allowed contact stress")
    if cycles is None:
        note = tr("With a life factor of 1.")
        return sheet.step(
            "σ_HP", title, "σ_0", unit="MPa", source="handbook eq. 2-73", key="allowed_stress", note=note
        )
    exponent = getattr(materials().rolling[sheet["material"]].stress_exponent, contact)
    sheet.step(
        "k_s",
        tr("Life factor"),
        f"min(1, (10**7 / N) ** (1 / {exponent}))",
        unit="",
        source="handbook eqs. 2-74 and 2-75",
        value=life.life_factor(cycles, exponent),
        key="life_factor",
    )
    return sheet.step(
        "σ_HP", title, "k_s * σ_0", unit="MPa", source="handbook eq. 2-73", key="allowed_stress"
    )


def check_stress(sheet: Worksheet, stress: float | None, allowed: float | None) -> None:
    remedy = LOWER_STRESS
    if allowed is None:
        remedy = tr("Give material or allowed_stress to judge it.")
    elif stress is None:
        remedy = tr("Give the working stress to judge it.")
    source = "handbook eq. 2-73, tables 2-5 and 2-6"
    sheet.check(
        "contact-stress",
        tr("Contact stress"),
        required=stress,
        allowed=allowed,
        unit="MPa",
        source=source,
        remedy=remedy,
    )
