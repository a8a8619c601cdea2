"""Reduces readings to load stages: one speed setting held at one load (JB/T 7346 clause 5.3).

A reading is one row of the log. A stage is sampled from time to time, and each sample is several readings
that were taken close together.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from operator import itemgetter

from drivesel.calc.bench.log import MINUTES_PER_DAY, BenchReading, refuse
from drivesel.checks import acceptance
from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.core.units import TORQUE_CONSTANT

FULL_LOAD = 100
# Readings less than this many minutes apart belong to one sample.
_SAMPLE_GAP = 5
# Speed sensors may err by 1% each (clause 4.2), so a slip further below zero is a fault in the log.
_LEAST_SLIP = -2


@dataclass(frozen=True)
class BenchStage:
    """Holds the mean values of one load stage. A value that was not measured is None.

    `load`, `efficiency`, `slip` and `fluctuation` are in percent. `rise` and `oil_temperature` are the
    highest that were read.
    """

    setting: str
    load: float
    readings: Sequence[BenchReading]
    # The number of readings in the smallest sample.
    fewest_readings: int
    # The time from the first reading to the last.
    minutes: float | None
    input_speed: float
    output_speed: float
    input_torque: float | None
    output_torque: float | None
    # The furthest that a speed, or a torque under load, strays from its mean.
    fluctuation: float
    oil_temperature: float | None
    rise: float | None
    efficiency: float | None = None
    slip: float | None = None
    # The no-load stage at the same setting.
    idle: "BenchStage | None" = None

    @property
    def set_speed(self) -> float:
        """Return the output speed that the setting gives at no load, as far as the log shows it."""
        return (self.idle or self).output_speed

    @property
    def output_power(self) -> float | None:
        if self.output_torque is None:
            return None
        return self.output_torque * self.output_speed / TORQUE_CONSTANT


def reduce_to_stages(readings: Sequence[BenchReading], couplings: float = 1) -> list[BenchStage]:
    """Return the stages by rising speed, then load. Readings that cannot be true refuse the log.

    `couplings` is the efficiency of the bench's two couplings together.
    """
    groups: dict[tuple[str, float], list[BenchReading]] = defaultdict(list)
    for reading in readings:
        groups[reading.setting, reading.load].append(reading)
    averaged = [_averaged_stage(group) for group in groups.values()]
    idle_stages = {stage.setting: stage for stage in averaged if not stage.load}
    stages = []
    problems = []
    for stage in averaged:
        if not stage.load:
            stages.append(stage)
            continue
        try:
            stages.append(_with_efficiency_and_slip(stage, idle_stages.get(stage.setting), couplings))
        except InputError as error:
            first_reading = stage.readings[0]
            problems += [first_reading.problem(problem.message, problem.field) for problem in error.problems]
    refuse(problems)
    speeds = {stage.setting: stage.set_speed for stage in stages}
    return sorted(stages, key=lambda stage: (speeds[stage.setting], stage.setting, stage.load))


def _samples(group: Sequence[BenchReading]) -> tuple[list[list[BenchReading]], float | None]:
    """Split a stage's readings into samples, and return them with the minutes from first to last."""
    timed = _in_time_order(group)
    if not timed:
        return [list(group)], None
    _, earliest = timed[0]
    samples = [[earliest]]
    gaps = [0.0]
    for (minute_before, _), (minute, reading) in pairwise(timed):
        gap = minute - minute_before
        gaps.append(gap)
        if gap >= _SAMPLE_GAP:
            samples.append([])
        samples[-1].append(reading)
    minutes = sum(gaps)
    if any(reading.is_time_of_day for reading in group):
        # In a stage that ran past midnight, the longest gap is the rest of the day.
        minutes = min(minutes, MINUTES_PER_DAY - max(gaps))
    return samples, minutes


def _in_time_order(group: Sequence[BenchReading]) -> list[tuple[float, BenchReading]]:
    """Return each reading with its minute, earliest first, or nothing if none of them has a time."""
    minute = next((reading.minute for reading in group if reading.minute is not None), None)
    if minute is None:
        return []
    timed = []
    for reading in group:
        # A time that is written once holds for the rows below it.
        if reading.minute is not None:
            minute = reading.minute
        timed.append((minute, reading))
    return sorted(timed, key=itemgetter(0))


def _highest_rise(group: Sequence[BenchReading]) -> float | None:
    """Return a stage's highest temperature rise, in K.

    A row without a room temperature takes the stage's lowest, which gives the larger rise.
    """
    rooms = [reading.ambient_temperature for reading in group if reading.ambient_temperature is not None]
    rises = []
    for reading in group:
        if reading.oil_temperature is not None and rooms:
            room = min(rooms) if reading.ambient_temperature is None else reading.ambient_temperature
            rises.append(acceptance.temperature_rise(reading.oil_temperature, room))
    return max(rises, default=None)


def _values_by_sample(samples: Sequence[Sequence[BenchReading]], key: str) -> list[list[float]]:
    """Return what each sample read for one quantity, leaving out blank cells and samples with none."""
    by_sample = []
    for sample in samples:
        cells = [getattr(reading, key) for reading in sample]
        values = [cell for cell in cells if cell is not None]
        if values:
            by_sample.append(values)
    return by_sample


def _averaged_stage(group: Sequence[BenchReading]) -> BenchStage:
    """Average the readings of one setting and load, and find how far they swing from their means."""
    samples, minutes = _samples(group)
    means: dict[str, float] = {}
    fluctuation = 0.0
    for key in ("input_speed", "output_speed", "input_torque", "output_torque"):
        values = _values_by_sample(samples, key)
        if not values:
            continue
        mean = acceptance.stage_mean(values)
        means[key] = mean
        # Torque need be steady only under load.
        must_be_steady = key.endswith("speed") or group[0].load > 0
        if mean and must_be_steady:
            swing = max(abs(value - mean) for sample in values for value in sample)
            fluctuation = max(fluctuation, 100 * swing / mean)
    oil_temperatures = [reading.oil_temperature for reading in group if reading.oil_temperature is not None]
    return BenchStage(
        setting=group[0].setting,
        load=group[0].load,
        readings=group,
        fewest_readings=min(map(len, samples)),
        minutes=minutes,
        input_speed=means["input_speed"],
        output_speed=means["output_speed"],
        input_torque=means.get("input_torque"),
        output_torque=means.get("output_torque"),
        fluctuation=fluctuation,
        oil_temperature=max(oil_temperatures, default=None),
        rise=_highest_rise(group),
    )


def _with_efficiency_and_slip(stage: BenchStage, idle: BenchStage | None, couplings: float) -> BenchStage:
    """Add the efficiency and the slip, in percent. Slip is measured against the `idle` stage."""
    efficiency = None
    slip = None
    if stage.input_torque is not None and stage.output_torque is not None:
        efficiency = 0.0
        if stage.output_speed:
            ratio = stage.input_speed / stage.output_speed
            efficiency = 100 * acceptance.efficiency(
                stage.input_torque, stage.output_torque, ratio, couplings
            )
    if idle and idle.output_speed:
        slip = 100 * acceptance.slip(
            stage.input_speed, stage.output_speed, idle.input_speed, idle.output_speed
        )
        if slip < _LEAST_SLIP:
            message = tr(
                "the output runs {n}% faster under load than at no load. Was the speed setting moved?"
            )
            raise InputError(message.format(n=-slip), "output_speed")
    return replace(stage, efficiency=efficiency, slip=slip, idle=idle)
