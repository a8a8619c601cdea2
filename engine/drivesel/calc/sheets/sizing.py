"""Works out a housing's thermal power, and scales a drive from a similar one."""

from drivesel.calc.calculation import Curve
from drivesel.calc.sheet import Sheet
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import similarity, thermal
from drivesel.checks.ranges import within
from drivesel.core.fields import Number
from drivesel.core.text import tr, tr_in

_HEAT = "handbook eq. 2-82"
_SIMILAR = "handbook section 2.4.8"
_THERMAL_POWER = tr("Thermal power (input)")


def _work_thermal_power(sheet: Worksheet) -> None:
    """Write the heat balance, check any given power against it, and chart it by air temperature."""
    area = sheet["area"]
    efficiency = sheet["efficiency"]
    ambient = sheet["ambient"]
    oil_limit = sheet["oil_limit"]
    heat_transfer = sheet["heat_transfer"]
    power = sheet["power"]
    # A field's own range cannot depend on another input, so this limit is checked here.
    within("ambient", ambient, minimum=-40, maximum=oil_limit, unit="°C")
    sheet.heading(tr("Heat balance"))
    allowed = sheet.step(
        "P_t",
        _THERMAL_POWER,
        "S * α_d * (t_0 - t_a) / (1000 * (1 - η))",
        unit="kW",
        source=_HEAT,
        value=thermal.thermal_power(area, efficiency, ambient, oil_limit, heat_transfer),
        key="thermal_power",
    )
    remedy = tr("Give the input power to judge it.")
    if power:
        sheet.step("P_f", tr("Heat made"), "P * (1 - η)", unit="kW", source="handbook eq. 2-33", key="heat")
        sheet.step(
            "t",
            tr("Steady oil temperature"),
            "t_a + 1000 * P_f / (S * α_d)",
            unit="°C",
            source=_HEAT,
            value=thermal.oil_temperature(power, area, efficiency, ambient, heat_transfer),
            key="oil_temperature",
        )
        remedy = tr("Add fins, a fan or an oil cooler, or use a larger housing.")
    sheet.check(
        "thermal-power",
        _THERMAL_POWER,
        required=power,
        allowed=allowed,
        unit="kW",
        source=_HEAT,
        remedy=remedy,
    )
    # The line is straight, so its two ends are enough.
    points = [
        (air, thermal.thermal_power(area, efficiency, air, oil_limit, heat_transfer))
        for air in (min(ambient, 0), oil_limit)
    ]
    sheet.chart(
        "thermal_power",
        tr("Thermal power against air temperature"),
        x_label=tr("Air temperature (°C)"),
        y_label=tr("Input power (kW)"),
        curves=[Curve(_THERMAL_POWER, points)],
        marks=[(ambient, power, tr("Duty"))] if power else [],
    )
    sheet.note(tr("A thermal power that the maker measured takes precedence."))


def _write_factors(sheet: Worksheet, factors: similarity.Scaling) -> None:
    """Write by how much the new drive's rim speed, force, torque and power exceed the known one's."""
    sheet.step(
        "f_v",
        tr("Factor on rim speed and on heat per area"),
        "A * f_n",
        unit="",
        source=_SIMILAR,
        value=factors.rim_speed,
        key="rim_speed_factor",
    )
    sheet.step(
        "f_Q",
        tr("Factor on clamping force"),
        "A**2",
        unit="",
        source=_SIMILAR,
        value=factors.force,
        key="force_factor",
    )
    sheet.step(
        "f_T",
        tr("Factor on torque and mass"),
        "A**3",
        unit="",
        source=_SIMILAR,
        value=factors.torque,
        key="torque_factor",
    )
    sheet.step(
        "f_P",
        tr("Factor on power"),
        "A**3 * f_n",
        unit="",
        source=_SIMILAR,
        value=factors.power,
        key="power_factor",
    )


def _work_similarity(sheet: Worksheet) -> None:
    """Write the factors between the two drives, and check the new one against any power required."""
    sheet.heading(tr("Scale"))
    scale = sheet.step("A", tr("Scale"), "d_2 / d_1", unit="", source=_SIMILAR, key="scale")
    within("new_size", sheet["new_size"], minimum=sheet["size"] / 10, maximum=sheet["size"] * 10, unit="mm")
    # Rounding may have put the scale just outside the range that was checked.
    scale_in_range = min(max(scale, 0.1), 10)
    factors = similarity.similar_drive(scale_in_range, sheet["speed_ratio"])
    _write_factors(sheet, factors)
    sheet.heading(tr("The new drive"))
    title = tr("Power of the new drive")
    power = sheet.step("P_2", title, "f_P * P_1", unit="kW", source=_SIMILAR, key="power")
    if sheet["required_power"]:
        size = sheet.step(
            "d_min",
            tr("Size for the power required"),
            "d_1 * cbrt(P / (P_1 * f_n))",
            unit="mm",
            source=_SIMILAR,
            key="required_size",
        )
        remedy = tr("Raise the size to {size} mm.").format(size=size)
        sheet.check(
            "power",
            title,
            required=sheet["required_power"],
            allowed=power,
            unit="kW",
            source=_SIMILAR,
            remedy=remedy,
        )
    if factors.heat_per_area > 1:
        sheet.note(tr("Heat grows faster than cooling area: check the new drive with thermal-power."))


THERMAL_POWER = Sheet(
    "thermal-power",
    title=tr("Thermal power"),
    summary=tr("The input power whose heat a housing can shed, and the oil temperature"),
    source=_HEAT,
    inputs=(
        Number(
            "area",
            tr("Cooling area, wetted by oil and swept by air"),
            "area",
            minimum=1e-3,
            maximum=100,
            symbol="S",
            example=0.5,
        ),
        Number(
            "efficiency",
            tr_in("variator", "Efficiency"),
            "number",
            minimum=0.1,
            maximum=0.995,
            symbol="η",
            example="85%",
        ),
        Number(
            "heat_transfer",
            tr("Heat transfer coefficient"),
            "number",
            minimum=1,
            maximum=100,
            symbol="α_d",
            unit="W/(m²·K)",
            default=thermal.STILL_AIR,
            example=12,
            note=tr("8.15 in still air, up to 17.45 when well ventilated."),
        ),
        Number(
            "ambient",
            tr("Air temperature"),
            "temperature",
            minimum=-40,
            maximum=90,
            symbol="t_a",
            default=thermal.USUAL_AMBIENT,
        ),
        Number(
            "oil_limit",
            tr("Highest oil temperature"),
            "temperature",
            minimum=30,
            maximum=thermal.HIGHEST_OIL_LIMIT,
            symbol="t_0",
            default=thermal.USUAL_OIL_LIMIT,
        ),
        Number(
            "power",
            tr("Input power"),
            "power",
            minimum=1e-4,
            maximum=1e4,
            symbol="P",
            optional=True,
            example=1.5,
        ),
    ),
    work=_work_thermal_power,
)
SIMILARITY = Sheet(
    "similarity",
    title=tr("Scaling a similar drive"),
    summary=tr("Power, torque and force of a drive scaled from a known one"),
    source=_SIMILAR,
    inputs=(
        Number(
            "size",
            tr("A main dimension of the known drive"),
            "length",
            minimum=1,
            maximum=1e4,
            symbol="d_1",
            example=94,
        ),
        Number(
            "new_size",
            tr("The same dimension of the new drive"),
            "length",
            minimum=1,
            maximum=1e4,
            symbol="d_2",
            example=128,
        ),
        Number(
            "power",
            tr("Power of the known drive"),
            "power",
            minimum=1e-4,
            maximum=1e4,
            symbol="P_1",
            example=0.6,
        ),
        Number(
            "speed_ratio",
            tr("New input speed over the known"),
            "number",
            minimum=0.1,
            maximum=10,
            symbol="f_n",
            default=1,
        ),
        Number(
            "required_power",
            tr("Power required"),
            "power",
            minimum=1e-4,
            maximum=1e4,
            symbol="P",
            optional=True,
            example=1.5,
        ),
    ),
    work=_work_similarity,
)
