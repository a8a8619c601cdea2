"""Reads a test-bench log into readings."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass

from drivesel.core.errors import InputError, Problem, quoted
from drivesel.core.text import Text, tr
from drivesel.core.units import convert, split_quantity
from drivesel.tabular import Column, Row, Table, read_tables

_LISTED_PROBLEMS = 20
# A column whose loads are all below this holds fractions, as a spreadsheet stores 50%.
_LEAST_PERCENT = 5
_CLOCK = re.compile(
    r"(?:(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)[ T])?"
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?"
)
MINUTES_PER_DAY = 1440


def _with_units(names: str, *units: str) -> tuple[str, ...]:
    """Return each of the comma-separated header names, both bare and followed by each unit.

    The units are the only ones that the column can have, so they need no conversion.
    """
    return tuple(f"{name} {unit}" for name in names.split(",") for unit in ("", *units))


COLUMNS = (
    Column(
        "setting", "text", ("speed setting", "position", "dial", "调速位置", "转速点", "档位"), required=True
    ),
    Column(
        "load",
        "quantity",
        ("load percent", "负荷", "负载", "载荷", "负荷率"),
        "number",
        required=True,
        minimum=0,
        maximum=300,
    ),
    Column("time", "raw", ("elapsed", "elapsed time", "running time", "时间", "运转时间"), "time"),
    Column("input_speed", "quantity", ("n1", "输入转速"), "speed", required=True, minimum=-1e5, maximum=1e5),
    Column("output_speed", "quantity", ("n2", "输出转速"), "speed", required=True, minimum=-1e5, maximum=1e5),
    Column("input_torque", "quantity", ("T1", "输入转矩", "输入扭矩"), "torque", minimum=-1e7, maximum=1e7),
    Column("output_torque", "quantity", ("T2", "输出转矩", "输出扭矩"), "torque", minimum=-1e7, maximum=1e7),
    Column(
        "oil_temperature",
        "quantity",
        ("oil", "oil temp", "housing temperature", "油温", "油池温度", "箱体温度"),
        "temperature",
        minimum=-50,
        maximum=150,
    ),
    Column(
        "ambient_temperature",
        "quantity",
        ("ambient", "ambient temp", "room temperature", "环境温度", "室温"),
        "temperature",
        minimum=-50,
        maximum=80,
    ),
    Column(
        "sound_pressure",
        "quantity",
        _with_units("sound pressure,sound,noise,声压级,噪声", "dB", "dBA"),
        minimum=1,
        maximum=160,
    ),
    Column(
        "background",
        "quantity",
        _with_units("background,background noise,背景噪声", "dB", "dBA"),
        minimum=0,
        maximum=160,
    ),
    Column("vibration", "quantity", _with_units("vibration,振动,振动速度", "mm/s"), minimum=0, maximum=1000),
)


@dataclass(frozen=True, slots=True)
class BenchReading:
    """A reading is one row of the log.

    `load` is in percent of the rated load. Speeds and torques have lost their sign.
    """

    table: Table
    row: Row
    setting: str
    load: float
    minute: float | None
    # Whether the minute is a time of day, which starts again at midnight.
    is_time_of_day: bool
    input_speed: float
    output_speed: float
    input_torque: float | None
    output_torque: float | None
    oil_temperature: float | None
    ambient_temperature: float | None
    sound_pressure: float | None
    background: float | None
    vibration: float | None

    def problem(self, message: Text, key: str | None = None) -> Problem:
        return self.table.problem(message, self.row, key)


def read_log(content: bytes, name: str) -> tuple[list[BenchReading], list[Problem]]:
    """Return the readings of every sheet, and notes on what was left out. Any bad cell refuses the log."""
    tables = read_tables(content, name, COLUMNS, unknown="keep")
    problems = [problem for table in tables for problem in table.all_problems()]
    readings = []
    for table in tables:
        readable = [row for row in table.rows if not row.problems]
        load_scale = 100 if all(row.values["load"] < _LEAST_PERCENT for row in readable) else 1
        for row in readable:
            try:
                readings.append(_reading(table, row, load_scale))
            except InputError as error:
                problems += error.problems
    refuse(problems)
    if not readings:
        raise InputError(tr("holds no readings."), file=name)
    return readings, [note for table in tables for note in table.notes]


def refuse(problems: Sequence[Problem]) -> None:
    """Raise InputError with the first few problems, if there are any."""
    unlisted = problems[_LISTED_PROBLEMS:]
    if unlisted:
        message = tr("and {n} more faults.").format(n=len(unlisted))
        raise InputError([*problems[:_LISTED_PROBLEMS], Problem(message, file=unlisted[0].file)])
    if problems:
        raise InputError(problems)


def _reading(table: Table, row: Row, load_scale: int) -> BenchReading:
    """Read one row of the log. Speeds and torques lose their signs, and a reversed run is its own setting."""
    values = row.values
    load = round(values["load"] * load_scale, 6)
    if 0 < load < _LEAST_PERCENT:
        message = tr("the column mixes fractions and percentages; write every load in percent, such as 75.")
        raise InputError([table.problem(message, row, "load")])
    if abs(values["input_speed"]) < 1:
        message = tr("the input shaft must be turning.")
        raise InputError([table.problem(message, row, "input_speed")])
    try:
        minute, is_time_of_day = _minute(table, values.get("time"))
    except InputError as error:
        raise InputError([table.problem(error.problems[0].message, row, "time")]) from None
    # "2.0" and "2" are the same setting.
    setting = re.sub(r"^(\d+)\.0+$", r"\1", values["setting"])
    if values["input_speed"] < 0:
        # A run in reverse is a setting of its own, with its own no-load speeds.
        setting += " (−)"
    return BenchReading(
        table=table,
        row=row,
        setting=setting,
        load=load,
        minute=minute,
        is_time_of_day=is_time_of_day,
        input_speed=abs(values["input_speed"]),
        output_speed=abs(values["output_speed"]),
        input_torque=_unsigned(values.get("input_torque")),
        output_torque=_unsigned(values.get("output_torque")),
        oil_temperature=values.get("oil_temperature"),
        ambient_temperature=values.get("ambient_temperature"),
        sound_pressure=values.get("sound_pressure"),
        background=values.get("background"),
        vibration=values.get("vibration"),
    )


def _unsigned(value: float | None) -> float | None:
    return None if value is None else abs(value)


def _minute(table: Table, cell: object) -> tuple[float | None, bool]:
    """Return a time in minutes, and whether it is a time of day.

    The cell holds a clock time, a date and time, or a running time with its unit.
    """
    heading = table.heading("time")
    if cell is None or heading is None:
        return None, False
    unreadable = tr(
        "{typed} is not a time. Write 09:30 or 2025-03-31 09:30, "
        "or a number under a header such as time (min)."
    ).format(typed=quoted(cell))
    # A spreadsheet's date and time at midnight arrives as the date alone.
    typed = f"{cell} 0:00" if re.fullmatch(r"\d{4}-\d\d-\d\d", str(cell)) else str(cell)
    try:
        if clock := _CLOCK.fullmatch(typed.replace("：", ":")):
            return _clock_minute(clock), clock["year"] is None
        number, unit = split_quantity(typed, mark=heading.mark if isinstance(cell, str) else ".")
        return convert(float(number), unit or heading.unit, "time") / 60, False
    except ValueError:
        raise InputError(unreadable) from None


def _clock_minute(clock: re.Match[str]) -> float:
    day = 0
    if clock["year"]:
        day = datetime.date(int(clock["year"]), int(clock["month"]), int(clock["day"])).toordinal()
    whole_minutes = MINUTES_PER_DAY * day + 60 * int(clock["hour"]) + int(clock["minute"])
    return whole_minutes + float(clock["second"] or 0) / 60
