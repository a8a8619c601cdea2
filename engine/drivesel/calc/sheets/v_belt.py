"""Designs a fixed-ratio drive of wedge belts, or checks the user's own."""

import math
from dataclasses import replace

from drivesel.calc.sheet import Sheet
from drivesel.calc.sheets import _flexible as flexible
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import v_belt
from drivesel.checks.ranges import within
from drivesel.checks.v_belt import BeltDrive
from drivesel.core.errors import InputError
from drivesel.core.fields import Choice, Number
from drivesel.core.text import Text, tr
from drivesel.knowledge.flexible_drives import belt_data

_SOURCE = belt_data().source
_SMALL = tr("Small pulley's datum diameter")
_LARGE = tr("Large pulley's datum diameter")
_LENGTH = tr("Belt's datum length")
_COUNT = tr("Number of belts")
_SECTION = tr("Belt section")


def _choose_pulleys(sheet: Worksheet) -> BeltDrive:
    """Return a drive on the pulleys that were given, or else on standard ones that suit the duty."""
    data = belt_data()
    ratios = flexible.ratio_window(sheet, data.ratio_max)
    if sheet["driven_diameter"]:
        sheet.need("driver_diameter", because=tr("with driven_diameter"))
    if sheet["driver_diameter"] is None:
        max_pull = sheet["allowed_shaft_load"] or math.inf
        drive = v_belt.design_belt(
            flexible.loads(sheet), ratios, sheet["service_factor"], max_pull, section=sheet["section"]
        )
        if drive is None:
            raise flexible.nothing_standard()
        return drive
    sheet.need("section", because=tr("with driver_diameter"))
    section = data.sections[sheet["section"]]
    driver = within("driver_diameter", sheet["driver_diameter"], *section.small_pulley, "mm")
    wanted = driver * sheet["input_speed"] / sheet["output_speed"]
    nearest_standard = min(data.diameters, key=lambda diameter: abs(diameter - wanted))
    driven = sheet["driven_diameter"] or max(driver, nearest_standard)
    within("driven_diameter", driven, driver, 2 * data.ratio_max * driver, "mm")
    return BeltDrive(section, driver, driven, v_belt.standard_length(section, driver, driven))


def _choose_drive(sheet: Worksheet) -> BeltDrive:
    """Return the drive on those pulleys, with the length and number of belts that are given or needed."""
    drive = _choose_pulleys(sheet)
    section = drive.section
    small = drive.driver_diameter
    large = drive.driven_diameter
    length = sheet["length"] or v_belt.standard_length(section, small, large, sheet["centre_distance"])
    drive = replace(drive, length=within("length", length, *section.lengths, "mm"))
    closest = v_belt.least_centres(small, large)
    is_too_short = length < v_belt.belt_length(small, large, closest)
    is_too_close = (sheet["centre_distance"] or closest) < closest
    if is_too_short or is_too_close:
        message = tr("the pulleys must be at least {a} mm apart, to clear each other and be wrapped by 120°.")
        raise InputError(message.format(a=float(closest)), "length" if sheet["length"] else "centre_distance")
    # The ratings were fitted, and pulleys are made, only up to this belt speed.
    fastest = belt_data().speed_max / drive.linear_speed(1)
    within("input_speed", sheet["input_speed"], 0, fastest, "r/min")
    if sheet["belts"]:
        return replace(drive, count=sheet["belts"])
    return v_belt.with_enough_belts(drive, flexible.loads(sheet), sheet["service_factor"])


def _write_geometry(sheet: Worksheet, drive: BeltDrive) -> None:
    sheet.heading(tr("Pulleys and belt"))
    sheet.result("section", _SECTION, drive.section.id)
    sheet.step(
        "d",
        _SMALL,
        formula=None,
        unit="mm",
        source=_SOURCE,
        value=drive.driver_diameter,
        key="driver_diameter",
    )
    sheet.step(
        "D",
        _LARGE,
        formula=None,
        unit="mm",
        source=_SOURCE,
        value=drive.driven_diameter,
        key="driven_diameter",
    )
    sheet.step("L", _LENGTH, formula=None, unit="mm", source=_SOURCE, value=drive.length, key="length")
    flexible.write_output_speed(sheet, "D / d")
    sheet.step("v", tr("Belt speed"), "π * d * n_1 / 60000", unit="m/s", source="mechanics", key="belt_speed")
    sheet.step("l", tr("Length left for the spans"), "L - π * (D + d) / 2", unit="mm", source="mechanics")
    for symbol, title, formula, unit, key in (
        ("a", flexible.CENTRE_DISTANCE, "(l + sqrt(l**2 - 2 * (D - d)**2)) / 4", "mm", "centre_distance"),
        ("β", flexible.WRAP, "2 * acos((D - d) / (2 * a))", "°", "wrap_angle"),
    ):
        sheet.step(symbol, title, formula, unit=unit, source="mechanics", value=getattr(drive, key), key=key)


def _write_rating(sheet: Worksheet, drive: BeltDrive) -> None:
    speed = sheet["input_speed"]
    sheet.heading(_COUNT)
    design = sheet.step("P_d", flexible.DESIGN_POWER, "K * P", unit="kW", source=_SOURCE, key="design_power")
    basic = v_belt.basic_rating(drive.section, drive.driver_diameter, speed)
    addition = v_belt.ratio_addition(drive.section, drive.ratio, speed)
    for symbol, title, unit, value, key in (
        ("P_1", tr("Basic rating of one belt"), "kW", basic, "basic_rating"),
        ("ΔP", tr("Addition for the ratio"), "kW", addition, "ratio_addition"),
        ("c_1", tr("Factor for the wrap"), "", drive.arc_factor, "arc_factor"),
        ("c_3", tr("Factor for the length"), "", drive.length_factor, "length_factor"),
    ):
        sheet.step(symbol, title, formula=None, unit=unit, source=_SOURCE, value=value, key=key)
    title = tr("Belts needed")
    needed = sheet.step(
        "z_min", title, "P_d / ((P_1 + ΔP) * c_1 * c_3)", unit="", source=_SOURCE, key="belts_needed"
    )
    sheet.step("z", _COUNT, formula=None, unit="", source=_SOURCE, value=drive.count, key="belts")
    rated = sheet.step(
        "P_r",
        flexible.RATED_POWER,
        "z * (P_1 + ΔP) * c_1 * c_3",
        unit="kW",
        source=_SOURCE,
        key="rated_power",
    )
    remedy = tr("Use {z} belts, larger pulleys or a heavier section.")
    sheet.check(
        "power",
        flexible.DESIGN_POWER,
        required=design,
        allowed=rated,
        unit="kW",
        source=_SOURCE,
        remedy=remedy.format(z=math.ceil(needed)),
    )
    remedy = tr("Use larger pulleys or a heavier section.")
    sheet.check(
        "belts",
        _COUNT,
        required=drive.count,
        allowed=belt_data().count_max,
        unit="",
        source="judgement",
        remedy=remedy,
    )


def _work(sheet: Worksheet) -> None:
    drive = _choose_drive(sheet)
    loads = flexible.loads(sheet)
    factor = sheet["service_factor"]
    sheet.result("designation", tr("Drive"), drive.designation)
    _write_geometry(sheet, drive)
    _write_rating(sheet, drive)
    sheet.heading(flexible.SHAFT_PULL)
    sheet.step(
        "q",
        tr("Mass of a metre of belt"),
        formula=None,
        unit="kg/m",
        source=_SOURCE,
        value=drive.section.mass,
    )
    title = tr("Static tension of each belt")
    formula = "500 * (2.02 - c_1) * P_d / (c_1 * z * v) + q * v**2"
    sheet.step(
        "F_0",
        title,
        formula,
        unit="N",
        source=_SOURCE,
        value=drive.tension(loads, factor),
        key="static_tension",
    )
    pull = drive.shaft_pull(loads, factor)
    sheet.step(
        "F_r",
        flexible.SHAFT_PULL,
        "2 * z * F_0 * sin(β / 2)",
        unit="N",
        source=_SOURCE,
        value=pull,
        key="shaft_load",
    )
    flexible.check_shaft_pull(sheet, pull)
    sheet.note(v_belt.grade_note())


V_BELT = Sheet(
    "v-belt",
    title=tr("V-belt drive"),
    summary=tr("Section, pulleys, length and number of wedge belts, and their pull on the shafts"),
    source=_SOURCE,
    inputs=(
        *flexible.duty_inputs(
            power=132,
            input_speed=1485,
            output_speed=830,
            factor=1.3,
            note=tr("From 1.1 for a light, even load to 1.8 for heavy shocks all day."),
        ),
        Choice(
            "section",
            _SECTION,
            {name: Text.of(name) for name in belt_data().sections},
            optional=True,
            example="SPB",
        ),
        Number("driver_diameter", _SMALL, "length", minimum=63, maximum=710, optional=True, example=280),
        Number("driven_diameter", _LARGE, "length", minimum=63, maximum=2000, optional=True),
        Number("length", _LENGTH, "length", minimum=630, maximum=8000, optional=True, example=4000),
        Number("belts", _COUNT, "number", minimum=1, maximum=20, whole=True, optional=True),
        *flexible.space_inputs(),
    ),
    work=_work,
)
