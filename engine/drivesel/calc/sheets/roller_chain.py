"""Designs a roller-chain drive, or checks the user's own."""

import math
from dataclasses import replace

from drivesel.calc.sheet import Sheet
from drivesel.calc.sheets import _flexible as flexible
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import roller_chain
from drivesel.checks.ranges import within
from drivesel.checks.roller_chain import FEWEST_TEETH, MOST_TEETH, ChainDrive
from drivesel.checks.v_belt import least_centres
from drivesel.core.fields import Choice, Number
from drivesel.core.text import Text, tr
from drivesel.knowledge.flexible_drives import chain_data

_SOURCE = chain_data().source
_CHAIN = tr("Chain number")
_SMALL = tr("Small sprocket's teeth")
_LARGE = tr("Large sprocket's teeth")
_STRANDS = tr("Number of strands")


def _choose_sprockets(sheet: Worksheet) -> ChainDrive:
    """Return a drive of the chain and sprockets that were given, or else of standard ones that suit."""
    data = chain_data()
    ratios = flexible.ratio_window(sheet, data.ratio_max)
    if not any(sheet[key] for key in ("chain", "driver_teeth", "driven_teeth", "strands")):
        drive = roller_chain.design_chain(
            flexible.loads(sheet),
            ratios,
            sheet["service_factor"],
            peak_torque=sheet["peak_torque"] or 0.0,
            max_pull=sheet["allowed_shaft_load"] or math.inf,
            series=sheet["chain_series"] or roller_chain.USUAL_SERIES,
        )
        if drive is None:
            raise flexible.nothing_standard()
        return drive
    sheet.need("chain", "driver_teeth", because=tr("to check a drive of your own"))
    driver = sheet["driver_teeth"]
    driven = sheet["driven_teeth"] or round(driver * sheet["input_speed"] / sheet["output_speed"])
    within("driven_teeth", driven, driver)
    links = roller_chain.even_links(driver, driven)
    return ChainDrive(data.sizes[sheet["chain"]], driver, driven, links, sheet["strands"] or 1)


def _choose_drive(sheet: Worksheet) -> ChainDrive:
    """Return the drive on those sprockets, with enough links for the centre distance if one is wanted."""
    drive = _choose_sprockets(sheet)
    wanted = sheet["centre_distance"]
    if not wanted:
        return drive
    small = drive.driver_diameter
    large = drive.driven_diameter
    pitch = drive.size.pitch
    within("centre_distance", wanted, least_centres(small, large), unit="mm")
    return replace(
        drive, links=roller_chain.even_links(drive.driver_teeth, drive.driven_teeth, wanted / pitch)
    )


def _write_geometry(sheet: Worksheet, drive: ChainDrive) -> None:
    sheet.heading(tr("Sprockets and chain"))
    size = drive.size
    sheet.result("chain", _CHAIN, f"{size.id} ({size.trade_name})" if size.ansi else size.id)
    sheet.result("strands", _STRANDS, drive.strands)
    sheet.step(
        "p", tr("Chain pitch"), formula=None, unit="mm", source=_SOURCE, value=drive.size.pitch, key="pitch"
    )
    for symbol, title, key in (
        ("z_1", _SMALL, "driver_teeth"),
        ("z_2", _LARGE, "driven_teeth"),
        ("X", tr("Number of links"), "links"),
    ):
        sheet.step(
            symbol, title, formula=None, unit="", source="judgement", value=getattr(drive, key), key=key
        )
    flexible.write_output_speed(sheet, "z_2 / z_1")
    sheet.step("x", tr("Links left for the spans"), "X - (z_1 + z_2) / 2", unit="", source="mechanics")
    centres = "p * (x + sqrt(x**2 - 2 * ((z_2 - z_1) / π)**2)) / 4"
    for symbol, title, formula, unit, key in (
        ("d", tr("Small sprocket's pitch diameter"), "p / sin(180 / z_1)", "mm", "driver_diameter"),
        ("D", tr("Large sprocket's pitch diameter"), "p / sin(180 / z_2)", "mm", "driven_diameter"),
        ("a", flexible.CENTRE_DISTANCE, centres, "mm", "centre_distance"),
        ("β", flexible.WRAP, "2 * acos((D - d) / (2 * a))", "°", "wrap_angle"),
    ):
        sheet.step(symbol, title, formula, unit=unit, source="mechanics", value=getattr(drive, key), key=key)
    title = roller_chain.CHAIN_SPEED
    speed = sheet.step("v", title, "z_1 * p * n_1 / 60000", unit="m/s", source="mechanics", key="chain_speed")
    remedy = tr("Use a smaller pitch with more strands, or a belt.")
    sheet.check(
        "chain-speed",
        title,
        required=speed,
        allowed=chain_data().speed_max,
        unit="m/s",
        source="judgement",
        remedy=remedy,
    )


def _write_rating(sheet: Worksheet, drive: ChainDrive) -> None:
    data = chain_data()
    sheet.heading(flexible.RATED_POWER)
    design = sheet.step("P_d", flexible.DESIGN_POWER, "K * P", unit="kW", source=_SOURCE, key="design_power")
    sheet.step(
        "P_1",
        tr("Rating of one strand"),
        formula=None,
        unit="kW",
        source=_SOURCE,
        value=roller_chain.strand_rating(drive.size, drive.driver_teeth, sheet["input_speed"]),
        key="strand_rating",
        note=tr("The lower of link-plate fatigue and roller impact."),
    )
    sheet.step(
        "K_m",
        tr("Factor for the strands"),
        formula=None,
        unit="",
        source=data.strand_source,
        value=drive.strand_factor,
    )
    rated = sheet.step("P_r", flexible.RATED_POWER, "K_m * P_1", unit="kW", source=_SOURCE, key="rated_power")
    sheet.check(
        "power",
        flexible.DESIGN_POWER,
        required=design,
        allowed=rated,
        unit="kW",
        source=_SOURCE,
        remedy=roller_chain.STRONGER,
    )


def _work(sheet: Worksheet) -> None:
    drive = _choose_drive(sheet)
    data = chain_data()
    sheet.result("designation", tr("Drive"), drive.designation)
    _write_geometry(sheet, drive)
    _write_rating(sheet, drive)
    sheet.heading(flexible.SHAFT_PULL)
    sheet.step(
        "T", tr("Torque on the small sprocket"), "30000 * P / (π * n_1)", unit="N·m", source="mechanics"
    )
    pull = drive.shaft_pull(flexible.loads(sheet), sheet["service_factor"])
    sheet.step(
        "F_r",
        flexible.SHAFT_PULL,
        "2000 * K * T / d",
        unit="N",
        source="mechanics",
        value=pull,
        key="shaft_load",
    )
    flexible.check_shaft_pull(sheet, pull)
    sheet.check(
        "chain-pull",
        roller_chain.HIGHEST_PULL,
        required=max(pull, drive.pull(sheet["peak_torque"] or 0.0)),
        allowed=drive.allowed_pull,
        unit="N",
        source=data.static_source,
        remedy=roller_chain.STRONGER,
        working=roller_chain.pull_working(drive),
    )
    sheet.note(roller_chain.grade_note(drive, sheet["input_speed"]))


ROLLER_CHAIN = Sheet(
    "roller-chain",
    title=tr("Roller-chain drive"),
    summary=tr("Chain number, sprockets, links and centre distance, and the pull on the shafts"),
    source=_SOURCE,
    inputs=(
        *flexible.duty_inputs(
            power=3,
            input_speed=100,
            output_speed=45,
            factor=1.3,
            note=tr("1.0 for a smooth load, 1.3 for moderate and 1.5 for heavy shocks."),
        ),
        Number(
            "peak_torque",
            tr("Peak torque"),
            "torque",
            minimum=0.01,
            maximum=1e6,
            optional=True,
            note=tr("On the small sprocket."),
        ),
        Choice(
            "chain_series",
            tr("Chain series"),
            {"A": tr("A (ANSI)"), "B": tr("B (European)")},
            optional=True,
            note=tr("For a drive that is to be designed. A unless you say otherwise."),
        ),
        Choice(
            "chain",
            _CHAIN,
            {size.id: Text.of(str(size.ansi or size.id)) for size in chain_data().sizes.values()},
            optional=True,
            note=tr("The ANSI number, such as 60, works too."),
        ),
        Number(
            "driver_teeth",
            _SMALL,
            "number",
            minimum=FEWEST_TEETH,
            maximum=MOST_TEETH,
            whole=True,
            optional=True,
        ),
        Number(
            "driven_teeth", _LARGE, "number", minimum=FEWEST_TEETH, maximum=150, whole=True, optional=True
        ),
        Number(
            "strands",
            _STRANDS,
            "number",
            minimum=1,
            maximum=len(chain_data().strand_factors),
            whole=True,
            optional=True,
        ),
        *flexible.space_inputs(),
    ),
    work=_work,
)
