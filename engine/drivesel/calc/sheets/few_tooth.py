"""Checks a few-tooth-difference reducer of the patent's series: efficiency, interference and support."""

from drivesel.calc.sheet import Sheet
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import few_tooth, few_tooth_checks
from drivesel.core.fields import Number
from drivesel.core.text import Text, tr, tr_in
from drivesel.core.units import GRAVITY
from drivesel.knowledge.reducers import reducers

_SERIES = reducers().few_tooth
_CLAIM_3 = "series-patent claim 3"
_CLAIM_4 = "series-patent claim 4"


def _write_efficiency(sheet: Worksheet) -> None:
    sheet.heading(tr("Ratio and efficiency"))
    sheet.result("ratio", tr("Ratio; the output turns against the input"), sheet["ratio"])
    sheet.step("i_0", tr("Ring teeth over planet teeth"), "(i + 1) / i", unit="", source="mechanics")
    sheet.step(
        "n_2", tr("Highest output speed"), "n_max / i", unit="r/min", source="mechanics", key="output_speed"
    )
    sheet.step(
        "η_m",
        tr("Efficiency of the mesh"),
        "(1 - i_0) / (1 - i_0 / (1 - ψ))",
        unit="",
        source="handbook table 2-1",
        value=few_tooth.mesh_efficiency(sheet.symbols["i_0"], sheet["mesh_loss"]),
        key="mesh_efficiency",
    )
    sheet.step(
        "η",
        tr("Overall efficiency"),
        "η_m * (1 - ψ_o)",
        unit="",
        source="judgement",
        value=few_tooth.efficiency(sheet["ratio"], sheet["mesh_loss"], sheet["other_loss"]),
        key="efficiency",
        note=tr("An estimate: the patent prints no efficiency."),
    )


def _write_interference(sheet: Worksheet, unit: few_tooth.Gearing) -> None:
    check = few_tooth_checks.interference_check(
        unit.frame,
        unit.ratio,
        pitch_error=sheet["pitch_error"],
        accuracy_grade=sheet["accuracy_grade"],
        module=sheet["module"],
    )
    sheet.add_check(check)
    sheet.heading(tr("Tooth interference"))
    sheet.step(
        "G_s",
        tr("Interference coefficient of this frame and ratio"),
        formula=None,
        unit="",
        source="series-patent table 1",
        value=unit.interference_coefficient,
        key="interference_coefficient",
    )
    if sheet["module"] is None:
        sheet.let(D=unit.ring_diameter, z_d=unit.tooth_difference, m_max=unit.largest_module)
        sheet.step(
            "m",
            tr("Estimated module"),
            "min(D / (z_d * (i + 1)), m_max)",
            unit="mm",
            source="series-patent table 2; judgement",
            value=unit.module,
            key="module",
            note=tr("From the ring diameter, at the least tooth difference that fits."),
        )
    sheet.step(
        "δ_0", tr("Clearance against interference"), "G_s * m", unit="mm", source=_CLAIM_4, key="clearance"
    )
    if sheet["pitch_error"] is None and sheet["accuracy_grade"] is not None:
        sheet.step(
            "F_p",
            tr("Cumulative pitch error of the grade"),
            formula=None,
            unit="mm",
            source="series-patent; judgement",
            value=few_tooth.pitch_error_for_grade(sheet["accuracy_grade"], unit.ring_diameter),
            note=tr("The patent's figure for a 126 mm ring, scaled up by the root of the diameter."),
        )
    if "F_p" in sheet.symbols:
        sheet.step(
            "G_min",
            tr("Interference coefficient needed"),
            "F_p / m",
            unit="",
            source=_CLAIM_3,
            value=few_tooth.needed_interference_coefficient(sheet.symbols["F_p"], sheet.symbols["m"]),
            key="needed_coefficient",
        )


def _write_support(sheet: Worksheet, unit: few_tooth.Gearing) -> None:
    """Check the input speeds, and write the working for an elastic support if one is needed or given."""
    if sheet["support_stiffness"] or sheet["shaft_stiffness"] or sheet["shaft_mass"]:
        sheet.need("shaft_stiffness", "shaft_mass", because=tr("to work out the elastic support"))
    slowest = sheet["speed_max"] if sheet["speed_min"] is None else sheet["speed_min"]
    checks = few_tooth_checks.speed_checks(
        unit.frame,
        unit.ratio,
        slowest,
        sheet["speed_max"],
        module=sheet["module"],
        support_stiffness=sheet["support_stiffness"],
        shaft_stiffness=sheet["shaft_stiffness"],
        shaft_mass=sheet["shaft_mass"],
    )
    for check in checks:
        sheet.add_check(check)
    elastic_from, _ = _SERIES.high_speed
    if sheet["speed_max"] < elastic_from and not sheet["support_stiffness"]:
        return
    sheet.heading(tr("Elastic support"))
    sheet.let(g=1000 * GRAVITY, ω_max=_SERIES.critical_speed_limit, n_min=slowest)
    lowest_critical = sheet.step(
        "n_low",
        tr("Lowest critical speed that the teeth allow"),
        "30 / π * sqrt(g / δ_0)",
        unit="r/min",
        source=_CLAIM_4,
        value=few_tooth.lowest_critical_speed(unit.interference_coefficient, sheet.symbols["m"]),
        key="lowest_critical_speed",
    )
    if sheet["support_stiffness"]:
        _write_given_support(sheet, slowest)
    elif sheet["shaft_mass"]:
        _write_stiffness_range(sheet, lowest_critical)


def _write_given_support(sheet: Worksheet, slowest: float) -> None:
    sheet.step(
        "C",
        tr("Stiffness of shaft and both supports"),
        "2 * C_0 * C_1 / (2 * C_0 + C_1)",
        unit="N/mm",
        source=_CLAIM_4,
    )
    critical = sheet.step(
        "n_c",
        tr("First critical speed"),
        "30 / π * sqrt(1000 * C / M)",
        unit="r/min",
        source=_CLAIM_4,
        value=few_tooth.critical_speed(
            sheet["support_stiffness"], sheet["shaft_stiffness"], sheet["shaft_mass"]
        ),
        key="critical_speed",
    )
    sheet.step(
        "δ",
        tr("Sag under the shaft's weight"),
        "g / (π * n_c / 30)**2",
        unit="mm",
        source=_CLAIM_4,
        value=few_tooth.sag(critical),
        key="sag",
    )
    if slowest > critical:
        sheet.step(
            "τ",
            tr("Share of the unbalance force passed on"),
            "1 / ((n_min / n_c)**2 - 1)",
            unit="",
            source="mechanics",
            value=few_tooth.transmissibility(slowest, critical),
            key="transmissibility",
        )
    sheet.note(
        tr(
            "As in the patent, pitch error and sag are each held to the whole clearance. "
            "Leave a margin where both come near it."
        )
    )


def _write_stiffness_range(sheet: Worksheet, lowest_critical: float) -> None:
    """Write the least and the greatest stiffness that each support may have."""
    highest_critical = sheet.step(
        "n_high", tr("Highest critical speed allowed"), "30 / π * ω_max", unit="r/min", source=_CLAIM_4
    )
    _write_stiffness(sheet, "min", tr("Least support stiffness, for the teeth"), lowest_critical, "n_low")
    _write_stiffness(
        sheet, "max", tr("Greatest support stiffness, for isolation"), highest_critical, "n_high"
    )


def _write_stiffness(sheet: Worksheet, end: str, title: Text, speed: float, speed_symbol: str) -> None:
    """Write the stiffness that puts the critical speed at `speed` r/min. `end` is "min" or "max"."""
    sheet.step(
        f"C_0{end}",
        title,
        f"C_1 / (2 * (1000 * C_1 / (M * (π * {speed_symbol} / 30)**2) - 1))",
        unit="N/mm",
        source=_CLAIM_4,
        value=few_tooth.support_stiffness_for(speed, sheet["shaft_stiffness"], sheet["shaft_mass"]),
        key=f"support_stiffness_{end}",
    )


def _work(sheet: Worksheet) -> None:
    unit = few_tooth.gearing(sheet["frame"], sheet["ratio"])
    _write_efficiency(sheet)
    _write_interference(sheet, unit)
    _write_support(sheet, unit)
    sheet.note(tr("Torque is not checked here: drivesel select sizes the frame."))


FEW_TOOTH = Sheet(
    "few-tooth",
    title=tr("Few-tooth-difference reducer"),
    summary=tr("Efficiency, tooth interference, and the elastic support's critical speed"),
    source="series-patent; handbook table 2-1",
    inputs=(
        Number("frame", tr("Frame"), "number", minimum=1, maximum=len(_SERIES.frames), whole=True, example=9),
        Number(
            "ratio",
            tr_in("few tooth", "Ratio"),
            "number",
            minimum=11,
            maximum=179,
            symbol="i",
            whole=True,
            example=17,
            note=tr("One of {ratios}.").format(ratios=Text.join(map(str, _SERIES.ratios))),
        ),
        Number(
            "speed_min",
            tr("Lowest input speed, if it varies"),
            "speed",
            minimum=0,
            maximum=1e5,
            optional=True,
            example=5000,
        ),
        Number(
            "speed_max",
            tr("Highest input speed"),
            "speed",
            minimum=1,
            maximum=1e5,
            symbol="n_max",
            example=9000,
        ),
        Number(
            "module",
            tr("Module"),
            "length",
            minimum=0.1,
            maximum=45,
            symbol="m",
            optional=True,
            note=tr("Estimated from the frame if left out."),
        ),
        Number(
            "accuracy_grade",
            tr("Accuracy grade of the gears"),
            "number",
            minimum=7,
            maximum=8,
            whole=True,
            optional=True,
            example=7,
        ),
        Number(
            "pitch_error",
            tr("Cumulative pitch error"),
            "length",
            minimum=0.001,
            maximum=2,
            symbol="F_p",
            optional=True,
            note=tr("It overrides the grade."),
        ),
        Number(
            "shaft_mass",
            tr("Mass of the input shaft"),
            "mass",
            minimum=0.01,
            maximum=1e4,
            symbol="M",
            optional=True,
            example=12,
        ),
        Number(
            "shaft_stiffness",
            tr("Bending stiffness of the input shaft"),
            "number",
            minimum=1,
            maximum=1e9,
            symbol="C_1",
            unit="N/mm",
            optional=True,
            example=50000,
        ),
        Number(
            "support_stiffness",
            tr("Radial stiffness of one support"),
            "number",
            minimum=1,
            maximum=1e9,
            symbol="C_0",
            unit="N/mm",
            optional=True,
            example=125,
            note=tr("Leave it out to get the range that it must lie in."),
        ),
        Number(
            "mesh_loss",
            tr("Mesh loss with the carrier held"),
            "number",
            minimum=0,
            maximum=0.2,
            symbol="ψ",
            default=_SERIES.mesh_loss,
        ),
        Number(
            "other_loss",
            tr("Loss in pin bushes, bearings and seals"),
            "number",
            minimum=0,
            maximum=0.5,
            symbol="ψ_o",
            default=_SERIES.other_loss,
        ),
    ),
    work=_work,
)
