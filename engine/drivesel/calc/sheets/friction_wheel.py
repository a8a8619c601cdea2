"""Works out the normal force and the wear limits of a pair of dry friction wheels."""

from drivesel.calc.sheet import Sheet
from drivesel.calc.sheets import _contact as contact
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import friction, hertz
from drivesel.core.fields import Choice, Number
from drivesel.core.text import Text, tr, tr_in
from drivesel.knowledge.materials import materials, names

_TABLE = "handbook table 2-6"
_WIDEN = tr(
    "Use wider or larger wheels, run them faster at a lower torque, or choose a pair with more friction."
)
_LINE_LOAD = tr("Line load")
_ROLLING = tr("Stribeck rolling pressure")


def _work(sheet: Worksheet) -> None:
    pair = materials().dry[sheet["pair"]]
    sheet.heading(tr("Forces"))
    low, high = pair.friction
    note = tr("The table has {low} to {high}.").format(low=low, high=high)
    coefficient = sheet.step(
        "μ",
        tr("Friction coefficient"),
        formula=None,
        unit="",
        source=_TABLE,
        value=sheet["friction"] or low,
        note=note,
    )
    torque = sheet.step(
        "T",
        tr("Design torque on wheel 1"),
        "k_g * 30000 * P / (π * n_1)",
        unit="N·m",
        source="handbook eqs. 2-7 and 2-71",
    )
    load = sheet.step(
        "Q",
        tr("Normal force"),
        "1000 * k_f * T / (μ * r_1)",
        unit="N",
        source="handbook eq. 2-72",
        value=friction.normal_force(torque, sheet["r1"], coefficient, sheet["slip_margin"]),
        key="normal_force",
    )
    sheet.step("v", tr("Rim speed"), "π * r_1 * n_1 / 30000", unit="m/s", source="mechanics", key="rim_speed")

    sheet.heading(tr("Surface loading"))
    curvature_sum = sheet.step(
        "k_d",
        contact.CURVATURE_SUM,
        contact.curvature_terms(sheet, "r1", "r2"),
        unit="1/mm",
        source="handbook eq. 2-60",
    )
    contact.require_convex(curvature_sum, "r2")
    line_load = sheet.step("q", _LINE_LOAD, "Q / b", unit="N/mm", source="handbook eq. 2-59", key="line_load")
    rolling = sheet.step(
        "K",
        _ROLLING,
        "Q * k_d / (2 * b)",
        unit="MPa",
        source="handbook eq. 2-60",
        value=friction.rolling_pressure(load, sheet["width"], curvature_sum),
        key="rolling_pressure",
    )
    if pair.line_load:
        allowed, _ = pair.line_load
        sheet.check(
            "line-load",
            _LINE_LOAD,
            required=line_load,
            allowed=allowed,
            unit="N/mm",
            source=_TABLE,
            remedy=_WIDEN,
        )
    if pair.rolling_pressure:
        allowed, _ = pair.rolling_pressure
        sheet.check(
            "rolling-pressure",
            _ROLLING,
            required=rolling,
            allowed=allowed,
            unit="MPa",
            source=_TABLE,
            remedy=_WIDEN,
        )
    if sheet["rubber_ring"]:
        _check_rubber_ring(sheet, load)
    # Where the modulus is not known, any of the checks above stands in for the Hertz stress.
    if sheet["modulus"] or not sheet.checks:
        _check_hertz_stress(sheet, load, curvature_sum)
    sheet.note(tr("Each limit is the low end of the handbook's range."))


def _check_rubber_ring(sheet: Worksheet, load: float) -> None:
    ring = materials().rubber[sheet["rubber_ring"]]
    source = "handbook eq. 2-61"
    formula = f"max(0, {ring.at_rest} - {ring.per_speed} * v)"
    sheet.step("C", tr("Allowed unit load of the rubber"), formula, unit="MPa", source=source)
    allowed = sheet.step(
        "Q_P", contact.ALLOWED_FORCE, "r_1 * b * C", unit="N", source=source, key="allowed_load"
    )
    remedy = tr("Use a wider wheel, or lower the rim speed.")
    sheet.check(
        "rubber-load",
        tr("Force on the rubber ring"),
        required=load,
        allowed=allowed,
        unit="N",
        source=source,
        remedy=remedy,
    )


def _stress_limit(sheet: Worksheet) -> tuple[float | None, list[str]]:
    """Return the pair's allowed stress in MPa, or None, and the keys of any inputs that it lacks for that."""
    pair = materials().dry[sheet["pair"]]
    allowed = pair.stress[0] if pair.stress else None
    missing = []
    # The limit may instead be a multiple of an input.
    for multiples, key in ((pair.stress_per_hb, "hardness"), (pair.stress_per_strength, "strength")):
        if not multiples:
            continue
        least_multiple, _ = multiples
        if sheet[key] is None:
            missing.append(key)
        else:
            allowed = least_multiple * sheet[key]
    return allowed, missing


def _check_hertz_stress(sheet: Worksheet, load: float, curvature_sum: float) -> None:
    """Write and check the contact stress. Without the modulus or a limit, the verdict is unknown."""
    stress = None
    if sheet["modulus"]:
        compliance = sheet.step(
            "θ",
            tr("Elastic compliance against steel"),
            "(1 - 0.3**2) * (1 / E + 1 / 206000)",
            unit="1/MPa",
            source="handbook eq. 2-67",
            value=hertz.compliance(sheet["modulus"]),
        )
        stress = sheet.step(
            "σ_H",
            contact.PEAK_STRESS,
            "sqrt(Q * k_d / (π * b * θ))",
            unit="MPa",
            source="handbook eq. 2-67",
            value=hertz.line_contact(load, sheet["width"], curvature_sum, compliance).max_pressure,
            key="max_pressure",
        )
    allowed, missing_for_limit = _stress_limit(sheet)
    missing = missing_for_limit if sheet["modulus"] else ["modulus", *missing_for_limit]
    if allowed is None and not missing_for_limit:
        remedy = tr("The handbook has no stress limit for this pair: ask the maker.")
    elif missing:
        remedy = tr("Give {keys} to judge it.").format(keys=Text.join(missing))
    else:
        remedy = _WIDEN
    sheet.check(
        "contact-stress",
        tr("Contact stress"),
        required=stress,
        allowed=allowed,
        unit="MPa",
        source=_TABLE,
        remedy=remedy,
    )


FRICTION_WHEEL = Sheet(
    "friction-wheel",
    title=tr("Dry friction wheels"),
    summary=tr("Normal force and wear limits of a dry friction pair"),
    source="handbook section 2.4.1 and section 2.4.4",
    inputs=(
        Choice("pair", tr("Materials"), names(materials().dry), example="phenolic"),
        Number(
            "power",
            tr_in("friction wheel", "Power"),
            "power",
            minimum=1e-4,
            maximum=1000,
            symbol="P",
            example=1.5,
        ),
        Number(
            "speed", tr("Speed of wheel 1"), "speed", minimum=0.1, maximum=1e5, symbol="n_1", example=1450
        ),
        Number("r1", tr("Radius of wheel 1"), "length", minimum=1, maximum=1e4, symbol="r_1", example=60),
        contact.radius("r2", tr("Radius of wheel 2"), 150),
        Number("width", tr("Width in contact"), "length", minimum=0.1, maximum=1e4, symbol="b", example=35),
        Number(
            "service_factor",
            tr("Service factor (table 2-4)"),
            "number",
            minimum=1,
            maximum=5,
            symbol="k_g",
            default=1,
            example=1.25,
        ),
        contact.SLIP_MARGIN,
        Number(
            "friction",
            tr("Friction coefficient, if measured"),
            "number",
            minimum=0.01,
            maximum=1.5,
            optional=True,
        ),
        Number(
            "modulus",
            tr("Elastic modulus of the softer wheel"),
            "stress",
            minimum=1,
            maximum=1.2e6,
            symbol="E",
            optional=True,
        ),
        Number(
            "hardness",
            tr("Hardness, for steel on steel"),
            "number",
            minimum=80,
            maximum=700,
            unit="HB",
            optional=True,
        ),
        Number(
            "strength", tr("Strength σB of the cast iron"), "stress", minimum=50, maximum=1500, optional=True
        ),
        Choice("rubber_ring", tr("Rubber ring on wheel 1"), names(materials().rubber), optional=True),
    ),
    work=_work,
)
