"""Works out the speeds, torques, power flow and efficiency of a differential that a variator closes.

`drivesel.checks.closed_planetary` explains the members a to f, and the layouts PX and XP.
"""

import numpy as np

from drivesel.calc.calculation import Curve, ResultColumn
from drivesel.calc.sheet import Sheet
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import closed_planetary as closed
from drivesel.checks.ranges import within
from drivesel.core.errors import InputError
from drivesel.core.fields import Choice, Number
from drivesel.core.text import Text, tr, tr_in

_CHART_POINTS = 61
_GEARS = {"sun": tr("sun"), "ring": tr("ring"), "carrier": tr("carrier")}
_TEETH = {"sun": "z_s", "ring": "z_r", "carrier": "(z_s + z_r)"}
_ENDS = {"min": tr("lowest variator ratio"), "max": tr("highest variator ratio")}
_VARIATOR = {"d": tr("variator, shared shaft"), "e": tr("variator housing"), "f": tr("variator, gear side")}
_CIRCULATING = tr("Circulating power")
_VARIATOR_POWER = tr("Power through the variator")
_EFFICIENCY = tr("Efficiency")


def _losses(sheet: Worksheet, gear: closed.Differential, ratio: float) -> closed.Losses:
    return closed.with_losses(
        gear, ratio, sheet["variator_efficiency"], sheet["mesh_efficiency"], sheet["layout"]
    )


def _write_end(sheet: Worksheet, gear: closed.Differential, end: str) -> float:
    """Write the working at one end of the range, and return the most power that the variator carries."""

    def add_result(symbol: str, key: str, title: Text, unit: str) -> None:
        """Make a step a result, under a key and a label that name this end."""
        label = tr("{title}, {end}").format(title=title, end=_ENDS[end])
        sheet.result(f"{key}_at_{end}", label, sheet.symbols[symbol], unit)

    ratio = sheet[f"ratio_{end}"]
    flows = closed.members(gear.basic_ratio, ratio, sheet["input_speed"], sheet["power"], sheet["layout"])
    losses = _losses(sheet, gear, ratio)
    if sheet["layout"] == "PX":
        output = flows["c"]
        speed_formula = "n_1 * (1 - K * i_p) / (1 - K)"
        shared_power = "P"
    else:
        output = flows["a"]
        speed_formula = "n_1 * (1 - K) / (1 - K * i_p)"
        shared_power = "-P"
    sheet.heading(tr("At the {end}").format(end=_ENDS[end]))
    sheet.let(i_p=ratio)
    title = tr("Output speed")
    sheet.step(
        "n_2", title, speed_formula, unit="r/min", source="handbook eqs. 2-21 and 2-22", value=output.speed
    )
    add_result("n_2", "speed", title, "r/min")
    title = tr("Output torque without losses")
    sheet.step("T_2", title, "30000 * P / (π * abs(n_2))", unit="N·m", source="handbook eq. 2-7")

    source = "handbook eq. 2-31"
    title = tr("Power into the gear at a")
    sheet.step(
        "P_a", title, f"{shared_power} / (1 - K * i_p)", unit="kW", source=source, value=flows["a"].power
    )
    title = tr("Power into the variator at d")
    sheet.step("P_d", title, f"{shared_power} - P_a", unit="kW", source=source, value=flows["d"].power)
    lossless = sheet.step(
        "P_v", _VARIATOR_POWER, "abs(P_d)", unit="kW", source=source, value=abs(flows["d"].power)
    )
    add_result("P_v", "variator_power", _VARIATOR_POWER, "kW")
    circulating = closed.circulating_power(gear.basic_ratio, ratio, sheet["power"])
    sheet.step(
        "P_0", _CIRCULATING, "(abs(P_a) + abs(P_d) - P) / 2", unit="kW", source=source, value=circulating
    )
    add_result("P_0", "circulating_power", _CIRCULATING, "kW")

    source = "handbook section 2.2.2; mechanics"
    note = tr("From the balance of torques, each loss taken the way its power flows.")
    sheet.step("η", _EFFICIENCY, formula=None, unit="", source=source, value=losses.efficiency, note=note)
    add_result("η", "efficiency", _EFFICIENCY, "")
    title = tr("Input to the variator with losses")
    with_losses = sheet.step(
        "P_vη", title, formula=None, unit="kW", source=source, value=losses.variator_share * sheet["power"]
    )
    add_result("P_vη", "variator_input", title, "kW")
    _write_members(sheet, gear, flows, end)
    return max(with_losses, lossless)


def _write_members(
    sheet: Worksheet, gear: closed.Differential, flows: dict[str, closed.Member], end: str
) -> None:
    free = next(name for name in _GEARS if name not in (gear.a, gear.b))
    parts = {"a": _GEARS[gear.a], "b": _GEARS[gear.b], "c": _GEARS[free], **_VARIATOR}
    columns = [
        ResultColumn("member", tr("Member")),
        ResultColumn("part", tr_in("closed planetary", "Part")),
        ResultColumn("speed", tr("Speed"), "r/min"),
        ResultColumn("torque", tr("Torque"), "N·m"),
        ResultColumn("power", tr("Power"), "kW"),
    ]
    title = tr("Members without losses, {end}").format(end=_ENDS[end])
    sheet.table(
        f"members_at_{end}", title, columns, [(name, parts[name], *flow) for name, flow in flows.items()]
    )


def _write_range(sheet: Worksheet, gear: closed.Differential, through_zero: bool) -> float:
    """Write the system's speed range, chart its efficiency, and return the lowest efficiency."""
    ratios = np.linspace(sheet["ratio_min"], sheet["ratio_max"], _CHART_POINTS).tolist()
    if through_zero:
        ratios = sorted([*ratios, 1 / gear.basic_ratio])
    # The free member is the output of a PX system, and the input of an XP one.
    exponent = 1 if sheet["layout"] == "PX" else -1
    system_ratios = [closed.free_member_ratio(gear.basic_ratio, ratio) ** exponent for ratio in ratios]
    if not through_zero:
        first, *_, last = system_ratios
        sheet.result("range_ratio", tr("Speed range of the system"), max(first / last, last / first))
    sheet.result("through_zero", tr("The output passes through standstill"), through_zero)
    efficiencies = [_losses(sheet, gear, ratio).efficiency for ratio in ratios]
    points = [
        (sheet["input_speed"] * system_ratio, 100 * efficiency)
        for system_ratio, efficiency in zip(system_ratios, efficiencies, strict=True)
    ]
    sheet.chart(
        "efficiency",
        tr("Efficiency over the range"),
        x_label=tr("Output speed (r/min)"),
        y_label=tr("Efficiency (%)"),
        curves=[Curve(_EFFICIENCY, points)],
    )
    return min(efficiencies)


def _check_powers(sheet: Worksheet, variator_power: float | None, through_zero: bool) -> None:
    basic_ratio = sheet.symbols["K"]
    power = sheet["power"]
    ends = (sheet["ratio_min"], sheet["ratio_max"])
    circulating = max(closed.circulating_power(basic_ratio, ratio, power) for ratio in ends)
    remedy = tr(
        "Join the gears so that K times the variator's ratio is negative; the power then splits and does "
        "not circulate."
    )
    sheet.check(
        "circulating-power",
        _CIRCULATING,
        required=circulating,
        allowed=sheet["max_circulating_power"],
        unit="kW",
        source="handbook section 5.9",
        remedy=remedy,
    )
    remedy = tr("Use a larger variator, or a gear that takes more of the power.")
    if through_zero:
        variator_power = None
        remedy = tr(
            "The output passes through standstill, where full power would need unlimited torque. Fit a "
            "torque limiter and size the variator for its setting."
        )
    elif sheet["variator_rating"] is None:
        remedy = tr("Give variator_rating to judge it.")
    sheet.check(
        "variator-power",
        _VARIATOR_POWER,
        required=variator_power,
        allowed=sheet["variator_rating"],
        unit="kW",
        source="handbook eq. 2-31",
        remedy=remedy,
    )


def _work(sheet: Worksheet) -> None:
    gear = closed.Differential(
        sheet["sun_teeth"], sheet["ring_teeth"], sheet["shared_member"], sheet["variator_member"]
    )
    low = sheet["ratio_min"]
    high = within("ratio_max", sheet["ratio_max"], sheet["ratio_min"], 20)
    sheet.heading(tr("The differential"))
    sign = "" if "carrier" in (gear.a, gear.b) else "-"
    title = tr("Speed of a over b with c held")
    basic_ratio = sheet.step(
        "K",
        title,
        f"{sign}{_TEETH[gear.b]} / {_TEETH[gear.a]}",
        unit="",
        source="handbook eq. 2-16",
        value=gear.basic_ratio,
        key="basic_ratio",
    )
    # At a variator ratio of 1 / K, the free member stands still.
    through_zero = low <= 1 / basic_ratio <= high
    if through_zero and sheet["layout"] == "XP":
        message = tr("the range includes {ratio}, where an XP system's output would run infinitely fast.")
        raise InputError(message.format(ratio=1 / basic_ratio), "ratio_min, ratio_max")
    variator_power = max(_write_end(sheet, gear, end) for end in _ENDS)
    lowest_efficiency = _write_range(sheet, gear, through_zero)
    _check_powers(sheet, variator_power, through_zero)
    if not through_zero and lowest_efficiency == 0:
        remedy = tr("The system locks: join the gears so that less power circulates.")
        sheet.check(
            "self-locking",
            _EFFICIENCY,
            required=0.0,
            allowed=0.01,
            unit="",
            source="handbook section 2.2.2",
            remedy=remedy,
            at_least=True,
        )
    sheet.note(
        tr(
            "A torque acts on its member from outside and is positive in the input's direction. Positive "
            "power flows into the gear or the variator."
        )
    )


CLOSED_PLANETARY = Sheet(
    "closed-planetary",
    title=tr("Closed planetary system"),
    summary=tr("Speed, torque and power in each member, circulating power and efficiency"),
    source="handbook section 2.2 and section 5.9",
    inputs=(
        Number("power", tr("Input power"), "power", minimum=1e-3, maximum=1e4, symbol="P", example=22),
        Number("input_speed", tr("Input speed"), "speed", minimum=1, maximum=3e4, symbol="n_1", example=1470),
        Choice(
            "layout",
            tr("Layout"),
            {"PX": tr("PX: input at the shared shaft"), "XP": tr("XP: output at the shared shaft")},
            default="PX",
        ),
        Number(
            "sun_teeth",
            tr("Teeth of the sun"),
            "number",
            minimum=6,
            maximum=500,
            symbol="z_s",
            whole=True,
            example=38,
        ),
        Number(
            "ring_teeth",
            tr("Teeth of the ring"),
            "number",
            minimum=18,
            maximum=1000,
            symbol="z_r",
            whole=True,
            example=76,
        ),
        Choice("shared_member", tr("Gear on the shaft shared with the variator (a)"), _GEARS, example="sun"),
        Choice("variator_member", tr("Gear on the variator's other shaft (b)"), _GEARS, example="ring"),
        Number(
            "ratio_min",
            tr("Lowest variator ratio"),
            "number",
            minimum=-20,
            maximum=20,
            example=0.162,
            note=tr("Speed of b over that of a; negative if it turns the other way."),
        ),
        Number("ratio_max", tr("Highest variator ratio"), "number", minimum=-20, maximum=20, example=0.57),
        Number(
            "variator_efficiency",
            tr("Efficiency of the variator"),
            "number",
            minimum=0.1,
            maximum=1,
            default=0.75,
        ),
        Number(
            "mesh_efficiency",
            tr("Efficiency of the gear with its carrier held"),
            "number",
            minimum=0.5,
            maximum=1,
            default=0.96,
        ),
        Number(
            "variator_rating",
            tr("Power that the variator can carry"),
            "power",
            minimum=1e-3,
            maximum=1e4,
            optional=True,
            example=15,
        ),
        Number(
            "max_circulating_power",
            tr("Most circulating power accepted"),
            "power",
            minimum=0,
            maximum=1e5,
            default=0,
        ),
    ),
    work=_work,
)
