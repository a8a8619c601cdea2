"""Writes an acceptance test on a worksheet: the stages, their curves, the working and the verdicts."""

import math
from collections.abc import Sequence
from dataclasses import replace

from drivesel.calc.bench import measures
from drivesel.calc.bench.limits import (
    highest,
    judge,
    limits_of,
    method,
    method_source,
    point_checks,
    procedure_checks,
    stages_at,
)
from drivesel.calc.bench.log import read_log
from drivesel.calc.bench.noise import measure_noise
from drivesel.calc.bench.stages import FULL_LOAD, BenchStage, reduce_to_stages
from drivesel.calc.calculation import Curve, ResultColumn
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import acceptance
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.knowledge.acceptance import AcceptanceLimits

_SOURCE = "handbook section 9.3.2"
_MOST_CURVES = 5
_STAGE_COLUMNS = (
    ResultColumn("setting", tr("Setting")),
    ResultColumn("load", tr("Load"), "%"),
    ResultColumn("input_speed", tr("Input speed"), "r/min"),
    ResultColumn("output_speed", tr("Output speed"), "r/min"),
    ResultColumn("input_torque", tr("Input torque"), "N·m"),
    ResultColumn("output_torque", tr("Output torque"), "N·m"),
    ResultColumn("output_power", tr("Output power"), "kW"),
    ResultColumn("efficiency", tr("Efficiency"), "%"),
    ResultColumn("slip", tr("Slip"), "%"),
    ResultColumn("rise", tr("Rise"), "K"),
)
_MICROPHONE_COLUMNS = [
    ResultColumn("position", tr("Position")),
    ResultColumn("level", tr("Sound pressure"), "dB(A)"),
    ResultColumn("background", tr("Background"), "dB(A)"),
    ResultColumn("correction", tr("Correction"), "dB"),
]
# Each chart has the stage's attribute that it plots, a title, and a label for its y axis.
_CHARTS = (
    ("efficiency", tr("Efficiency against output speed"), tr("Efficiency (%)")),
    ("slip", tr("Slip against output speed"), tr("Slip (%)")),
    ("output_torque", tr("Torque against output speed"), tr("Output torque (N·m)")),
    ("rise", tr("Temperature rise against output speed"), tr("Rise (K)")),
)
# The worst verdict comes first.
_CONCLUSIONS = {
    "fail": tr("Not accepted: a limit is missed"),
    "unknown": tr("Incomplete: not everything could be judged"),
    "pass": tr("Accepted: every limit checked is met"),
}


def write_report(sheet: Worksheet) -> None:
    """Work the acceptance-test sheet, from its bench log to its conclusion."""
    readings, notes = read_log(sheet["log"].content, sheet["log"].name)
    stages = reduce_to_stages(readings, sheet["coupling_efficiency"])
    limits = limits_of(sheet["series"])
    # Holds the first place among the results until the checks are in.
    sheet.result("conclusion", tr("Conclusion"), value=None)
    sheet.heading(tr("Measured values"))
    rows = [[getattr(stage, column.key) for column in _STAGE_COLUMNS] for stage in stages]
    sheet.table("stages", tr("Mean values of each load stage"), _STAGE_COLUMNS, rows)
    _write_charts(sheet, stages, limits)
    _write_full_load(sheet, stages)
    checks = [
        *point_checks(stages, limits, sheet["max_slip"], sheet["min_efficiency"]),
        *_judge_speed_range(sheet, stages, limits),
        *_judge_temperatures(sheet, stages, limits),
        _judge_sound_power(sheet, stages, limits),
        *_judge_condition(sheet, stages, limits),
        *_judge_rated_torques(sheet, stages),
        *procedure_checks(stages),
    ]
    for check in checks:
        sheet.add_check(check)
    verdicts = {check.verdict for check in checks}
    worst = next(verdict for verdict in _CONCLUSIONS if verdict in verdicts)
    sheet.result("conclusion", tr("Conclusion"), _CONCLUSIONS[worst])
    sheet.note(
        tr(
            "The limits are those of the handbook's extract; the full standard may hold more. "
            "Running-in and the life test are not judged."
        )
    )
    for note in notes:
        sheet.note(Text.each(note.describe))


def _write_charts(sheet: Worksheet, stages: Sequence[BenchStage], limits: AcceptanceLimits) -> None:
    """Chart each measure against the output speed, with a curve for each of the loads nearest to full."""
    # Full load comes first, so that it has the same colour in every chart, and no load comes last.
    loads = sorted({stage.load for stage in stages}, key=lambda load: (load == 0, abs(load - FULL_LOAD)))
    for key, title, axis in _CHARTS:
        curves = []
        for load in loads[:_MOST_CURVES]:
            # At no load only the temperature rise is worth a curve.
            if load == 0 and key != "rise":
                continue
            measured = [stage for stage in stages if stage.load == load and getattr(stage, key) is not None]
            points = [(stage.output_speed, getattr(stage, key)) for stage in measured]
            if points:
                curves.append(Curve(tr("{n}% load").format(n=load), sorted(points)))
        marks = _limit_marks(stages, limits, key)
        if marks:
            title = tr("{t} (circles: limits at 100% load)").format(t=title)
        if curves:
            sheet.chart(
                key, title, x_label=tr("Output speed (r/min)"), y_label=axis, curves=curves, marks=marks
            )


def _limit_marks(
    stages: Sequence[BenchStage], limits: AcceptanceLimits, key: str
) -> list[tuple[float, float, Text]]:
    """Return a chart's mark for each limit on the quantity `key`, at the speed where it was tested."""
    marks = []
    for point in limits.points:
        tested = stages_at(stages, point.at, FULL_LOAD)
        if tested and hasattr(point, key):
            marks.append((tested[0].output_speed, getattr(point, key), Text.of("")))
    return marks


def _write_full_load(sheet: Worksheet, stages: Sequence[BenchStage]) -> None:
    """Show eqs. 8 and 9 with numbers for the worst full-load stage; the table holds the rest."""
    at_full_load = [stage for stage in stages if stage.load == FULL_LOAD]
    sheet.heading(tr("Results at full load"))
    at_setting = tr("At setting {s}.")
    with_efficiency = [stage for stage in at_full_load if stage.efficiency is not None]
    if with_efficiency:
        worst = min(with_efficiency, key=lambda stage: stage.efficiency or 0)
        sheet.let(n_1=worst.input_speed, n_2=worst.output_speed)
        sheet.let(T_1=worst.input_torque or 0, T_2=worst.output_torque or 0)
        sheet.step(
            "η",
            tr("Lowest efficiency at full load"),
            "100 * T_2 * n_2 / (T_1 * n_1 * η_L)",
            unit="%",
            source=_SOURCE,
            value=worst.efficiency,
            key="efficiency_min",
            note=at_setting.format(s=worst.setting),
        )
        sheet.result(
            "efficiency_max",
            tr("Highest efficiency at full load"),
            highest(stage.efficiency for stage in with_efficiency),
            "%",
        )
    with_slip = [stage for stage in at_full_load if stage.slip is not None]
    slipping = max(with_slip, key=lambda stage: stage.slip or 0, default=None)
    if slipping and slipping.idle:
        sheet.let(n_1=slipping.input_speed, n_2=slipping.output_speed)
        sheet.let(n_10=slipping.idle.input_speed, n_20=slipping.idle.output_speed)
        sheet.step(
            "ε",
            tr("Greatest slip at full load"),
            "100 * (1 - n_2 * n_10 / (n_1 * n_20))",
            unit="%",
            source=_SOURCE,
            value=slipping.slip,
            key="slip_max",
            note=at_setting.format(s=slipping.setting),
        )


def _judge_speed_range(
    sheet: Worksheet, stages: Sequence[BenchStage], limits: AcceptanceLimits
) -> list[Check]:
    """Check the top speed where the series limits it. Check the range otherwise, or if one is agreed."""
    speeds = [stage.output_speed for stage in stages if stage.load == FULL_LOAD]
    ratio = None
    if len(speeds) > 1 and min(speeds):
        sheet.let(n_2min=min(speeds), n_2max=max(speeds))
        sheet.result("speed_min", tr("Lowest speed at full load"), min(speeds), "r/min")
        sheet.result("speed_max", tr("Highest speed at full load"), max(speeds), "r/min")
        ratio = acceptance.range_ratio(max(speeds), min(speeds))
        sheet.step(
            "R_b",
            measures.RANGE_RATIO.title,
            "n_2max / n_2min",
            unit="",
            source=_SOURCE,
            value=ratio,
            key="range_ratio",
        )
    checks = []
    if limits.top_speed:
        checks.append(judge(measures.TOP_SPEED, max(stage.output_speed for stage in stages), limits))
    # A pulse drive's range starts from rest, so it has no ratio to meet.
    if not limits.top_speed or sheet["min_range_ratio"]:
        checks.append(judge(measures.RANGE_RATIO, ratio, limits, sheet["min_range_ratio"]))
    return checks


def _judge_temperatures(
    sheet: Worksheet, stages: Sequence[BenchStage], limits: AcceptanceLimits
) -> list[Check]:
    """Check the hottest oil, the rise under load and, where it has a limit, the rise at no load."""
    idle_rise = highest(stage.rise for stage in stages if not stage.load)
    # Without a reading at full load, the rise under load is unknown: part loads alone would flatter the unit.
    load_rise = None
    if any(stage.load == FULL_LOAD and stage.rise is not None for stage in stages):
        load_rise = highest(stage.rise for stage in stages if 0 < stage.load <= FULL_LOAD)
    hottest = highest(stage.oil_temperature for stage in stages)
    general_limits = AcceptanceLimits(
        oil_temperature=method().oil_temperature, source="handbook section 9.3.3"
    )
    idle_check = judge(measures.IDLE_RISE, idle_rise, limits, sheet["max_idle_rise"])
    load_check = judge(measures.LOAD_RISE, load_rise, limits, sheet["max_load_rise"])
    oil_check = judge(measures.OIL_TEMPERATURE, hottest, limits if limits.oil_temperature else general_limits)
    for check in (idle_check, load_check, oil_check):
        sheet.result(check.id.replace("-", "_"), check.title, check.required, check.unit)
    if idle_check.allowed is None:
        return [load_check, oil_check]
    return [idle_check, load_check, oil_check]


def _judge_sound_power(sheet: Worksheet, stages: Sequence[BenchStage], limits: AcceptanceLimits) -> Check:
    """Check the loudest run at no load and the highest speed. With too few microphones it is unknown."""
    measured = [measure_noise(stage) for stage in stages_at(stages, "highest", 0)]
    noises = [noise for noise in measured if noise]
    unknown = judge(measures.SOUND_POWER, value=None, limits=limits, agreed=sheet["max_sound_power"])
    if not noises:
        return unknown
    # Void readings count as the loudest, so that they are reported.
    noise = max(noises, key=lambda noise: noise.mean_pressure or math.inf)
    if noise.mean_pressure is None:
        return replace(unknown, working=noise.void)
    sheet.heading(tr("Noise at no load and the highest speed"))
    rows = [(position, *microphone) for position, microphone in enumerate(noise.microphones, 1)]
    sheet.table("microphones", tr("Microphone readings"), _MICROPHONE_COLUMNS, rows)
    sheet.step(
        "L_p",
        tr("Mean sound pressure level"),
        formula=None,
        unit="dB(A)",
        source=_SOURCE,
        value=noise.mean_pressure,
        note=tr("The energy mean of the corrected levels."),
    )
    positions_needed = 5
    if sheet["measuring_area"] is None:
        sheet.need("centre_height", because=tr("for sound power, unless measuring_area is given"))
        radius = acceptance.hemisphere_radius(sheet["centre_height"])
        positions_needed = 5 if radius == 1 else 4
        sheet.step(
            "r",
            tr("Radius of the measuring hemisphere"),
            formula=None,
            unit="m",
            source=_SOURCE,
            value=radius,
        )
        sheet.step("S", tr("Measuring surface"), "2 * π * r**2", unit="m²", source=_SOURCE)
    level = acceptance.sound_power(noise.mean_pressure, sheet.symbols["S"])
    sheet.step(
        "L_W",
        measures.SOUND_POWER.title,
        "L_p + 10 * log10(S)",
        unit="dB(A)",
        source=_SOURCE,
        value=level,
        key="sound_power",
    )
    levels = [microphone.level for microphone in noise.microphones]
    if max(levels) - min(levels) >= 5:
        sheet.note(
            tr(
                "Microphone positions differ by 5 dB or more. If two of them are neighbours, "
                "add one between them."
            )
        )
    if len(levels) < positions_needed:
        return unknown
    return judge(measures.SOUND_POWER, level, limits, sheet["max_sound_power"])


def _judge_condition(sheet: Worksheet, stages: Sequence[BenchStage], limits: AcceptanceLimits) -> list[Check]:
    """Judge vibration, dirt and run-out where they have a limit, and always the faults seen."""
    vibration = highest(
        reading.vibration for stage in stages_at(stages, "highest", 0) for reading in stage.readings
    )
    if vibration is not None:
        sheet.result("vibration", measures.VIBRATION.title, vibration, "mm/s")
    checks = [
        judge(measures.VIBRATION, vibration, limits, sheet["max_vibration"]),
        judge(measures.CLEANLINESS, sheet["cleanliness"], limits),
        judge(measures.RUNOUT, sheet["runout"], limits),
    ]
    # No series prints a limit for faults, so the limit of none at all is passed as if it were agreed.
    faults = replace(
        judge(measures.FAULTS, sheet["faults"], AcceptanceLimits(), agreed=0),
        source=method_source(tr("table 2")),
    )
    return [*(check for check in checks if check.allowed is not None), faults]


def _judge_rated_torques(sheet: Worksheet, stages: Sequence[BenchStage]) -> list[Check]:
    """Check that full load reached the rated torque at both ends of the range.

    A unit that was loaded too lightly would pass on slip and temperature without deserving it.
    """
    share = 1 - method().fluctuation / 100
    checks = []
    for measure, end in ((measures.TORQUE_AT_MIN, "lowest"), (measures.TORQUE_AT_MAX, "highest")):
        rated = sheet[measure.key]
        carried_torque = highest(stage.output_torque for stage in stages_at(stages, end, FULL_LOAD))
        if rated:
            check = judge(measure, carried_torque, AcceptanceLimits(), agreed=share * rated)
            check = replace(check, working=tr("{share} × the rated {t} N·m").format(share=share, t=rated))
        else:
            check = replace(judge(measure, carried_torque, AcceptanceLimits()), remedy=measure.obtain)
        checks.append(replace(check, source=cite("judgement")))
    return checks
