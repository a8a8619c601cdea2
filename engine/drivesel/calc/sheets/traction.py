"""Works out an oil's traction coefficient, and the geometric slip of a line contact."""

import math

from drivesel.calc.sheet import Sheet
from drivesel.calc.sheets import _contact as contact
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import friction, lubrication
from drivesel.core.errors import InputError
from drivesel.core.fields import Choice, Number
from drivesel.core.text import Text, tr, tr_in
from drivesel.knowledge.materials import names, oils

_SECTION = "handbook section 2.4.5"
_CONDITIONS = ("stress", "speed", "temperature", "ellipticity")
_PEAK = tr("Peak traction coefficient")


def _polynomial(fit: tuple[float, ...], terms: list[str]) -> str:
    """Return a regression as a formula.

    >>> _polynomial((0.1, -2, 3), ["p", "u"])
    '0.1 - 2 * p + 3 * u'
    """
    constant, *coefficients = fit
    formula = str(constant)
    for coefficient, term in zip(coefficients, terms, strict=True):
        sign = "-" if coefficient < 0 else "+"
        formula += f" {sign} {abs(coefficient)} * {term}"
    return formula


def _write_regression(sheet: Worksheet) -> None:
    oil = oils()[sheet["oil"]]
    sheet.need(*_CONDITIONS, because=tr("for this oil's regression"))
    stress, speed, temperature, ellipticity = (sheet[key] for key in _CONDITIONS)
    peak = lubrication.peak_traction(oil.peak_fit, stress, speed, temperature, ellipticity, sheet["spin"])
    if peak <= 0:
        raise InputError(tr("leaves no traction at this speed and temperature."), "spin")
    sheet.step("p", tr("Peak stress in GPa"), "σ_H / 1000", unit="GPa", source=_SECTION)
    formula = _polynomial(oil.peak_fit, ["p", "p**2", "u", "u**2", "t", "k", "s"])
    sheet.step("μ_max", _PEAK, formula, unit="", source=_SECTION, value=peak, key="peak_traction")
    sheet.step(
        "m",
        tr("Initial slope against slip"),
        _polynomial(oil.slope_fit, ["p", "ln(p)", "u", "u**2", "t", "k"]),
        unit="",
        source=_SECTION,
        value=lubrication.traction_slope(oil.slope_fit, stress, speed, temperature, ellipticity),
        key="slope",
    )


def _work_traction(sheet: Worksheet) -> None:
    oil = oils()[sheet["oil"]]
    conditions_given = any(sheet[key] is not None for key in _CONDITIONS)
    sheet.heading(tr("Traction coefficient"))
    if oil.traction is None or (oil.peak_fit and conditions_given):
        _write_regression(sheet)
    else:
        low, high = oil.traction
        note = tr("The low end of {low} to {high}.").format(low=low, high=high)
        sheet.step(
            "μ_max",
            _PEAK,
            formula=None,
            unit="",
            source="handbook table 2-7",
            value=low,
            key="peak_traction",
            note=note if low < high else None,
        )
        sheet.note(
            tr(
                "This is a test-rig value that takes no account of the conditions given. Speed, heat and "
                "spin lower it."
            )
        )
    design = sheet.step(
        "μ",
        tr("Design traction coefficient"),
        "0.75 * μ_max",
        unit="",
        source=_SECTION,
        key="design_traction",
    )
    used = None
    title = tr("Traction coefficient used")
    remedy = tr("Give load and force to judge it.")
    if sheet["load"] or sheet["force"]:
        sheet.need("load", "force", because=tr("to check the traction used"))
        used = sheet.step("μ_e", title, "F / Q", unit="", source="handbook eq. 2-5", key="used_traction")
        remedy = tr("Raise the normal force, cool the oil, or use an oil with more traction.")
        if "slope" in sheet.results and used <= design:
            creep = tr("Slip in the film, at least")
            sheet.step("ε", creep, "μ_e / m", unit="", source=_SECTION, key="slip")
    sheet.check("traction", title, required=used, allowed=design, unit="", source=_SECTION, remedy=remedy)


def _work_slip(sheet: Worksheet) -> None:
    # A cylinder's apex is infinitely far away.
    driver = sheet["driver_apex"] or math.inf
    driven = sheet["driven_apex"] or math.inf
    contact_slip = friction.geometric_slip(sheet["length"] / 2, sheet["slip_margin"], driver, driven)
    sheet.heading(tr("Rolling node and force pole"))
    source = "handbook eq. 2-56"
    table = "handbook table 2-2"
    sheet.step(
        "m", tr("Offset of the rolling node"), "b / (2 * k_f)", unit="mm", source=source, key="node_offset"
    )
    sheet.step(
        "l_N",
        tr("From the node to the force pole"),
        "b * (1 + k_f**2) / (4 * k_f)",
        unit="mm",
        source=source,
        key="pole_distance",
    )
    # The node and the pole lie on opposite sides of the contact's middle.
    if 1 / driver >= 1 / driven:
        node = "- m"
        pole = "+ (l_N - m)"
    else:
        node = "+ m"
        pole = "- (l_N - m)"

    # These give the formula for a surface's speed at an offset such as "- m", over its speed at the middle.
    def driver_speed(offset: str) -> str:
        return "1" if math.isinf(driver) else f"(1 {offset} / l_1)"

    def driven_speed(offset: str) -> str:
        return "1" if math.isinf(driven) else f"(1 {offset} / l_2)"

    sheet.heading(tr("Slip and efficiency"))
    title = tr("Geometric slip")
    formula = f"1 - {driver_speed(node)} / {driven_speed(node)}"
    sheet.step("ε", title, formula, unit="", source=table, value=contact_slip.slip, key="slip")
    formula = f"(1 - ε) * {driven_speed(pole)} / {driver_speed(pole)}"
    sheet.step(
        "η",
        tr("Efficiency of the contact"),
        formula,
        unit="",
        source=table,
        value=contact_slip.efficiency,
        key="efficiency",
    )
    remedy = tr("Bring the apexes closer together on one side of the contact, or shorten the contact line.")
    if sheet["max_slip"]:
        sheet.check(
            "slip",
            title,
            required=contact_slip.slip,
            allowed=sheet["max_slip"],
            unit="",
            source="handbook eq. 2-8",
            remedy=remedy,
        )
    nearest = min(abs(driver), abs(driven))
    if math.isfinite(nearest):
        title = tr("Contact length, against a quarter of the cone distance")
        sheet.check(
            "contact-length",
            title,
            required=sheet["length"],
            allowed=nearest / 4,
            unit="mm",
            source="handbook section 2.4.3",
            remedy=remedy,
        )


def _apex_input(key: str, label: Text, symbol: str, example: float) -> Number:
    note = tr("Along the contact line. Signs differ for apexes on opposite sides; leave out for a cylinder.")
    return Number(
        key,
        label,
        "length",
        minimum=0.1,
        maximum=1e6,
        symbol=symbol,
        signed=True,
        optional=True,
        example=example,
        note=note,
    )


TRACTION = Sheet(
    "traction",
    title=tr("Traction coefficient of an oil"),
    summary=tr("Peak and design traction coefficient by oil, and slip in the film"),
    source="handbook section 2.4.5",
    inputs=(
        Choice(
            "oil",
            tr("Oil"),
            names(oils()),
            example="santotrac-50",
            note=tr("Only santotrac-50 and tdf-88 respond to the running conditions."),
        ),
        Number(
            "stress",
            contact.PEAK_STRESS,
            "stress",
            minimum=1000,
            maximum=2500,
            symbol="σ_H",
            optional=True,
            example=1800,
        ),
        Number(
            "speed",
            tr("Mean surface speed"),
            "velocity",
            minimum=1,
            maximum=100,
            symbol="u",
            optional=True,
            example=12,
        ),
        Number(
            "temperature",
            tr("Oil temperature at the inlet"),
            "temperature",
            minimum=30,
            maximum=100,
            symbol="t",
            optional=True,
            example=70,
        ),
        Number(
            "ellipticity",
            tr("Ellipticity of the contact"),
            "number",
            minimum=0.5,
            maximum=8,
            symbol="k",
            optional=True,
            example=1.4,
        ),
        Number(
            "spin",
            tr("Spin: spin rate × mean contact radius / surface speed"),
            "number",
            minimum=0,
            maximum=0.04,
            symbol="s",
            default=0,
            example=0.02,
        ),
        Number(
            "load",
            tr("Normal force"),
            "force",
            minimum=1e-3,
            maximum=1e8,
            symbol="Q",
            optional=True,
            example=18000,
        ),
        Number(
            "force",
            tr("Traction force"),
            "force",
            minimum=1e-3,
            maximum=1e8,
            symbol="F",
            optional=True,
            example=900,
        ),
    ),
    work=_work_traction,
)
SLIP = Sheet(
    "slip",
    title=tr_in("traction", "Geometric slip"),
    summary=tr("Slip and efficiency of a line contact between cones"),
    source="handbook section 2.3",
    inputs=(
        Number(
            "length",
            tr("Length of the contact line"),
            "length",
            minimum=0.01,
            maximum=1e4,
            symbol="b",
            example=6,
        ),
        _apex_input("driver_apex", tr("Cone distance of the driver"), "l_1", 100),
        _apex_input("driven_apex", tr("Cone distance of the driven wheel"), "l_2", 60),
        contact.SLIP_MARGIN,
        Number(
            "max_slip",
            tr("Most slip allowed"),
            "number",
            minimum=1e-4,
            maximum=0.5,
            optional=True,
            example="3%",
        ),
    ),
    work=_work_slip,
)
