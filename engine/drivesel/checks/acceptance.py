"""Holds the formulas of JB/T 7346-94, the test method for mechanical variators (Ruan 1999, 9.3.2)."""

import math
from collections.abc import Sequence
from statistics import fmean

from drivesel.checks.ranges import positive, within
from drivesel.core.errors import InputError
from drivesel.core.text import tr


def stage_mean(samples: Sequence[Sequence[float]]) -> float:
    """Return the mean of a load stage: first of each sample's readings, then of the samples.

    The readings may be in any one unit, and every sample needs at least one.

    Source: JB/T 7346-94, eqs. 4 to 7.

    >>> stage_mean([[10, 10, 10, 10], [12, 14]])
    11.5
    """
    if not samples or not all(samples):
        raise InputError(tr("needs at least one reading."), "samples")
    return fmean(map(fmean, samples))


def efficiency(input_torque: float, output_torque: float, ratio: float, couplings: float = 1) -> float:
    """Return the measured efficiency as a fraction.

    The torques are in N·m, and `ratio` is input over output speed; all are above zero. `couplings` is the
    efficiency of both couplings together, 0.8 to 1. A result above 1 means a faulty reading, and is refused.

    Source: JB/T 7346-94, eq. 8, whose print wrongly has the input torque above the line.

    >>> round(efficiency(10, 24, 3, 0.98), 3)
    0.816
    """
    positive(input_torque=input_torque, output_torque=output_torque, ratio=ratio)
    measured = output_torque / (input_torque * ratio * within("couplings", couplings, 0.8, 1))
    if measured > 1:
        message = tr(
            "the readings give an impossible efficiency of {percent}%. Check the sensors' zero and units."
        )
        raise InputError(message.format(percent=100 * measured), "output_torque")
    return measured


def slip(input_speed: float, output_speed: float, idle_input_speed: float, idle_output_speed: float) -> float:
    """Return the slip as a fraction, from speeds under load and at no load at the same setting.

    The speeds are in r/min and above zero, but `output_speed` may be zero.

    Source: JB/T 7346-94, eq. 9.

    >>> round(slip(1440, 912, 1500, 1000), 3)
    0.05
    """
    positive(input_speed=input_speed, idle_input_speed=idle_input_speed, idle_output_speed=idle_output_speed)
    within("output_speed", output_speed, 0, unit="r/min")
    return 1 - output_speed * idle_input_speed / (input_speed * idle_output_speed)


def temperature_rise(temperature: float, ambient: float) -> float:
    """Return by how many K the oil or the housing is hotter than the room.

    `temperature` is -50 to 150 °C, where the thermometer ends, and `ambient` is -50 to 80 °C.

    Source: JB/T 7346-94, eq. 10.

    >>> temperature_rise(58, 21)
    37
    """
    within("oil_temperature", temperature, -50, 150, "°C")
    within("ambient_temperature", ambient, -50, 80, "°C")
    return temperature - ambient


def range_ratio(highest_speed: float, lowest_speed: float) -> float:
    """Return the highest output speed over the lowest, both at full load.

    The speeds are in r/min and above zero, and the highest is no less than the lowest.

    Source: JB/T 7346-94, eq. 11.

    >>> range_ratio(950, 190)
    5.0
    """
    positive(lowest_speed=lowest_speed)
    return within("highest_speed", highest_speed, lowest_speed, unit="r/min") / lowest_speed


def background_correction(level: float, background: float) -> float:
    """Return the decibels to take off a sound pressure level to allow for the background.

    Both levels are in dB. A reading less than 6 dB above the background is void, and is refused. Between the
    table's bands of 6 to 8 and 9 to 10 dB the smaller correction applies, which never flatters the unit.

    Source: JB/T 7346-94, table 1.

    >>> [background_correction(70, background) for background in (63, 60.5, 59)]
    [1.0, 0.5, 0.0]
    """
    margin = round(level - background, 6)
    if not margin >= 6:
        message = tr(
            "{level} dB is less than 6 dB above the background of {background} dB, so the reading is void."
        )
        raise InputError(message.format(level=level, background=background), "sound_pressure")
    if margin <= 8:
        return 1.0
    return 0.5 if margin <= 10 else 0.0


def mean_sound_pressure(levels: Sequence[float]) -> float:
    """Return the energy mean, in dB, of one or more corrected levels of 0 to 160 dB.

    Source: JB/T 7346-94, eq. 1, whose power of ten is garbled in print.

    >>> round(mean_sound_pressure([70] * 5), 6), round(mean_sound_pressure([70, 80]), 1)
    (70.0, 77.4)
    """
    energies = [10 ** (within("sound_pressure", level, 0, 160, "dB") / 10) for level in levels]
    return 10 * math.log10(stage_mean([energies]))


def hemisphere_radius(centre_height: float) -> float:
    """Return the radius in m of the measuring hemisphere, for a shaft height of 1 to 1000 mm.

    Source: JB/T 7346-94, clause 4.4.5.

    >>> hemisphere_radius(90), hemisphere_radius(100)
    (0.4, 1.0)
    """
    return 0.4 if within("centre_height", centre_height, 1, 1000, "mm") <= 90 else 1.0


def microphone_circle(radius: float) -> float:
    """Return the radius in m of the circle of four microphones, which lies 0.25 m up the hemisphere.

    `radius` is the hemisphere's, in m, and is at least 0.25.

    Source: JB/T 7346-94, clause 4.4.5.

    >>> round(microphone_circle(0.4), 2), round(microphone_circle(1), 2)
    (0.31, 0.97)
    """
    return math.sqrt(within("radius", radius, 0.25, unit="m") ** 2 - 0.25**2)


def sound_power(mean_pressure: float, area: float) -> float:
    """Return the sound power level in dB(A), from the mean pressure level over a measuring surface.

    `mean_pressure` is 0 to 160 dB(A), and `area` is in m² and above zero.

    Source: JB/T 7346-94, eq. 3.

    >>> round(sound_power(65, 2 * math.pi), 1)
    73.0
    """
    positive(area=area)
    return within("mean_pressure", mean_pressure, 0, 160, "dB") + 10 * math.log10(area)
