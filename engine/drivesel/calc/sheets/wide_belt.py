"""Designs a wide V-belt variator: its belt, its pulleys and its spring."""

from contextlib import suppress

from drivesel.calc.calculation import Curve, ResultColumn
from drivesel.calc.sheet import Sheet
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import belt_layout, wide_belt
from drivesel.core.errors import InputError
from drivesel.core.fields import Choice, Number
from drivesel.core.text import Text, tr, tr_in
from drivesel.inference.rule import parse_factor_table
from drivesel.knowledge.factors import factors
from drivesel.knowledge.wide_belts import wide_belts

_BELTS = wide_belts()
_TABLE_EVERY = 10


def _row(number: int) -> str:
    return f"handbook table 6-1 row {number}"


def _write_duty(sheet: Worksheet) -> belt_layout.BeltDuty:
    sheet.heading(tr("Duty"))
    title = tr_in("wide belt", "Service factor")
    factor = sheet["service_factor"]
    if factor is None:
        sheet.need("load_class", "hours_per_day", because=tr("unless service_factor is given"))
        table = parse_factor_table(factors().factors["belt"], None)
        tabled = table.look_up({key: sheet[key] for key in ("load_class", "hours_per_day")})
        factor = sheet.step("K", title, formula=None, unit="", source=table.source, value=tabled)
    sheet.result("service_factor", title, factor)
    sheet.step(
        "P_ca", tr("Design power"), "K * P", unit="kW", source="handbook section 6.3", key="design_power"
    )
    sheet.step("R_b", tr("Speed range ratio"), "n_max / n_min", unit="", source=_row(2), key="range_ratio")
    return belt_layout.BeltDuty(
        power=sheet["power"],
        input_speed=sheet["input_speed"],
        speed_min=sheet["speed_min"],
        speed_max=sheet["speed_max"],
        constant_torque=sheet["characteristic"] == "constant-torque",
        service_factor=factor,
    )


def _write_belt(sheet: Worksheet, layout: belt_layout.Layout) -> None:
    belt = layout.section
    sheet.heading(tr("Belt and working diameters"))
    sheet.result("section", tr("Belt section"), belt.name)
    sheet.step(
        "b",
        tr("Top width of belt {name}").format(name=belt.name),
        formula=None,
        unit="mm",
        source=belt.source,
        value=belt.top_width,
    )
    sheet.step(
        "h", tr("Belt thickness"), formula=None, unit="mm", source="handbook table 6-8", value=belt.thickness
    )
    sheet.step(
        "D_min",
        tr("Least pitch diameter"),
        formula=None,
        unit="mm",
        source="handbook table 6-8",
        value=layout.least_diameter,
        key="least_diameter",
    )
    sheet.step(
        "D_max",
        tr("Greatest pitch diameter"),
        "D_min * max(n_max / n_1, n_1 / n_min)",
        unit="mm",
        source=_row(1),
        value=layout.greatest_diameter,
        key="greatest_diameter",
    )
    title = tr("Centre distance")
    if sheet["centre_distance"] is None:
        sheet.step("a", title, "D_max + D_min", unit="mm", source=_row(10), value=layout.centre_distance)
    sheet.result("centre_distance", title, layout.centre_distance, "mm")
    sheet.step(
        "L_p",
        tr("Pitch length"),
        "2 * a + π * (D_max + D_min) / 2 + (D_max - D_min)**2 / (4 * a)",
        unit="mm",
        source=_row(11),
        value=layout.pitch_length,
        key="pitch_length",
    )
    sheet.step(
        "L_i",
        tr("Inside length, to order by"),
        "L_p - 4 * π * h / 3",
        unit="mm",
        source=_row(11),
        key="inside_length",
        note=tr("Adjust the centre distance to suit a stock belt."),
    )
    wrap = sheet.step(
        "α",
        tr("Least wrap angle"),
        "180 - 180 * (D_max - D_min) / (π * a)",
        unit="°",
        source=_row(12),
        value=wide_belt.wrap_angle(layout.least_diameter, layout.greatest_diameter, layout.centre_distance),
        key="wrap_angle",
    )
    sheet.let(μ_v=_BELTS.wrap_friction)
    sheet.step(
        "K_α",
        tr("Wrap factor"),
        "(1 - exp(-μ_v * π * α / 180)) / (1 - exp(-μ_v * π))",
        unit="",
        source=f"{_row(14)}; judgement",
        value=wide_belt.wrap_factor(wrap),
        key="wrap_factor",
    )
    sheet.step(
        "A",
        tr("Section area"),
        "(b - h * tan(φ_0 / 2)) * h",
        unit="mm²",
        source=_row(8),
        value=wide_belt.section_area(belt.top_width, belt.thickness, sheet["wedge_angle"]),
        key="section_area",
    )
    sheet.step(
        "F",
        tr("Greatest belt pull from the load"),
        formula=None,
        unit="N",
        source=_row(13),
        value=max(setting.pull for setting in layout.settings),
        note=tr("Power over belt speed; see the table below."),
    )
    sheet.step("F_ca", tr("Design pull"), "K * F", unit="N", source=_row(13), key="design_pull")


def _write_range(sheet: Worksheet, layout: belt_layout.Layout) -> None:
    required_title = tr("Design power over wrap factor")
    allowed_title = tr("Allowed power")
    columns = [
        ResultColumn("speed", tr("Output speed"), "r/min"),
        ResultColumn("driver", tr("Driver diameter"), "mm"),
        ResultColumn("driven", tr("Driven diameter"), "mm"),
        ResultColumn("belt_speed", tr("Belt speed"), "m/s"),
        ResultColumn("pull", tr("Pull"), "N"),
        ResultColumn("required", required_title, "kW"),
        ResultColumn("allowed", allowed_title, "kW"),
    ]
    settings = layout.settings
    rows = [
        (
            setting.speed,
            setting.driver,
            setting.driven,
            setting.belt_speed,
            setting.pull,
            setting.power.required,
            setting.power.allowed,
        )
        for setting in settings[::_TABLE_EVERY]
    ]
    sheet.table("range", tr("Over the speed range, without slip"), columns, rows)
    allowed = [(setting.speed, setting.power.allowed) for setting in settings if setting.power.allowed]
    required = [(setting.speed, setting.power.required) for setting in settings if setting.power.required]
    curves = [Curve(allowed_title, allowed), Curve(required_title, required, dashed=True)]
    sheet.chart(
        "power",
        tr("Power that the belt carries"),
        x_label=tr("Output speed (r/min)"),
        y_label=tr("Power (kW)"),
        curves=[curve for curve in curves if curve.points],
    )


def _write_pulleys(sheet: Worksheet, layout: belt_layout.Layout) -> None:
    sheet.heading(tr("Pulley"))
    least, greatest = belt_layout.widest_travel(layout.settings)
    sheet.step("D_a", tr("Its least pitch diameter"), formula=None, unit="mm", source=_row(11), value=least)
    sheet.step(
        "D_b", tr("Its greatest pitch diameter"), formula=None, unit="mm", source=_row(11), value=greatest
    )
    if greatest - least < layout.greatest_diameter - layout.least_diameter - 0.01:
        sheet.note(
            tr(
                "The speed range is not centred on the input speed, so the two pulleys differ. "
                "The sizes are those of the one that changes more, from {a} to {b} mm."
            ).format(a=least, b=greatest)
        )
    sheet.step(
        "φ",
        tr("Groove angle"),
        f"φ_0 - {_BELTS.groove_closing}",
        unit="°",
        source=_row(19),
        key="groove_angle",
    )
    sheet.step(
        "D_e",
        tr("Outer diameter"),
        "D_b + 2 * h / 3 + 1",
        unit="mm",
        source=_row(20),
        value=belt_layout.outer_diameter(greatest, layout.section.thickness),
        key="outer_diameter",
    )
    sheet.step(
        "D_i",
        tr("Inner diameter"),
        "D_a - 4 * h / 3 - 0.4",
        unit="mm",
        source=_row(21),
        value=belt_layout.inner_diameter(least, layout.section.thickness),
        key="inner_diameter",
    )
    sheet.step(
        "b_min",
        tr("Belt width that the groove needs"),
        "(D_e - D_i) * tan(φ / 2)",
        unit="mm",
        source=_row(22),
        key="needed_width",
    )
    sheet.step(
        "x_max",
        tr("Travel of each half, when both move"),
        "(D_b - D_a) / 2 * tan(φ / 2)",
        unit="mm",
        source=_row(23),
        key="travel",
        note=tr("Twice this when one half is fixed."),
    )


def _write_spring(sheet: Worksheet, duty: belt_layout.BeltDuty, layout: belt_layout.Layout) -> None:
    sheet.heading(tr("Spring"))
    place = tr("driven pulley") if duty.constant_torque else tr("driving pulley")
    sheet.result("spring_on", tr("The spring belongs on the"), place)
    slow = layout.settings[0]
    fast = layout.settings[-1]
    sheet.let(F_slow=slow.pull, F_fast=fast.pull)
    for end, setting, key, where in (
        ("slow", slow, "min", tr("lowest")),
        ("fast", fast, "max", tr("highest")),
    ):
        sheet.step(
            f"Q_{end}",
            tr("Spring force at the {end} speed").format(end=where),
            f"F_{end} / (2 * μ) * cos(φ_0 / 2)",
            unit="N",
            source=_row(17),
            value=wide_belt.spring_force(setting.pull, sheet["friction"], sheet["wedge_angle"]),
            key=f"spring_force_at_{key}",
        )
        # The maker's table has no cell for many duties; the formula above always applies.
        with suppress(InputError):
            sheet.step(
                f"Q_B{key}",
                tr("Belt maker's figure at the {end} speed").format(end=where),
                formula=None,
                unit="N",
                source="handbook table 6-13",
                value=wide_belt.tabulated_spring_force(setting.power.required or 0, setting.belt_speed),
                key=f"maker_spring_force_at_{key}",
            )
    sheet.note(
        tr(
            "The spring forces of table 6-1 just grip the running load. "
            "Multiply them by the service factor if peaks must not slip."
        )
    )


def _work(sheet: Worksheet) -> None:
    duty = _write_duty(sheet)
    layout = belt_layout.choose_belt(
        duty, sheet["section"], sheet["least_diameter"], sheet["centre_distance"], sheet["wedge_angle"]
    )
    _write_belt(sheet, layout)
    _write_range(sheet, layout)
    _write_pulleys(sheet, layout)
    _write_spring(sheet, duty, layout)
    for check in layout.checks:
        sheet.add_check(check)
    if sheet["section"] is None and any(check.verdict != "pass" for check in layout.checks):
        sheet.note(tr("No rated belt passes every check. The nearest miss is shown."))


WIDE_BELT = Sheet(
    "wide-belt",
    title=tr("Wide V-belt variator"),
    summary=tr("Belt choice, pulleys and spring, checked over the whole speed range"),
    source="handbook section 6.3",
    inputs=(
        Number(
            "power",
            tr("Power at the highest output speed"),
            "power",
            minimum=0.01,
            maximum=100,
            symbol="P",
            example=1.1,
        ),
        Number(
            "input_speed", tr("Input speed"), "speed", minimum=100, maximum=6000, symbol="n_1", example=1410
        ),
        Number(
            "speed_min",
            tr("Lowest output speed"),
            "speed",
            minimum=25,
            maximum=24000,
            symbol="n_min",
            example=705,
        ),
        Number(
            "speed_max",
            tr("Highest output speed"),
            "speed",
            minimum=25,
            maximum=24000,
            symbol="n_max",
            example=2820,
        ),
        Choice(
            "characteristic",
            tr("Load characteristic"),
            {"constant-torque": tr("constant torque"), "constant-power": tr("constant power")},
            example="constant-torque",
        ),
        Choice(
            "load_class",
            tr("Load class"),
            {"light": tr("light"), "medium": tr("medium"), "heavy": tr("heavy")},
            optional=True,
            example="light",
            note=tr("Light is steady; medium has peaks under 125%, heavy under 150%."),
        ),
        Number(
            "hours_per_day", tr("Hours a day"), "hours", minimum=0.01, maximum=24, optional=True, example=20
        ),
        Number(
            "service_factor",
            tr("Service factor, in place of the table's"),
            "number",
            minimum=1,
            maximum=5,
            symbol="K",
            optional=True,
        ),
        Choice(
            "section",
            tr("Belt section"),
            {name: Text.of(name) for name in wide_belt.sections()},
            optional=True,
            note=tr("Leave it out to have it chosen."),
        ),
        Number(
            "least_diameter", tr("Least pitch diameter"), "length", minimum=80, maximum=500, optional=True
        ),
        Number(
            "centre_distance",
            tr("Centre distance"),
            "length",
            minimum=80,
            maximum=5000,
            symbol="a",
            optional=True,
            example=270,
        ),
        Number(
            "wedge_angle",
            tr("Wedge angle of the belt"),
            "angle",
            minimum=20,
            maximum=48,
            symbol="φ_0",
            default=34,
        ),
        Number(
            "friction",
            tr("Friction coefficient"),
            "number",
            minimum=0.1,
            maximum=0.5,
            symbol="μ",
            default=0.2,
        ),
    ),
    work=_work,
)
