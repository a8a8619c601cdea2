"""Works out a line's *data block*: the figures printed under a drive, such as its speed and rated torque.

A block maps the key of each label in the quotation's wording, such as "output_speed", to the printed figure.
A figure that is not known is left out.
"""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from drivesel.catalogue.records import Rating, Series
from drivesel.core.text import Text, figure, tr
from drivesel.duty.keys import duty_keys

if TYPE_CHECKING:
    from drivesel.selection import Candidate
    from drivesel.selection.train import Fitted

# These describe the last shaft, so they change when a stage is not supplied.
AT_THE_OUTPUT = ("output_speed", "motor_torque", "duty_torque", "rated_torque", "duty_thrust", "rated_thrust")


def span(first: float | None, last: float | None) -> str:
    """Write a range as it is printed, or nothing if one end is not known.

    >>> span(190.0, 950.0), span(40.0, 40.0), span(None, 3.0)
    ('190–950', '40', '')
    """
    if first is None or last is None:
        return ""
    return "–".join(dict.fromkeys((figure(first), figure(last))))


def data_of_candidate(drive: "Candidate") -> dict[str, Text]:
    """Return the figures of the whole train, at the driven shaft."""
    duty = drive.duty
    quantity = "thrust" if duty.is_linear else "torque"
    unit = "N" if duty.is_linear else "N·m"
    return _known(
        {
            "motor": drive.motor,
            "input_speed": _amount(input_speed(drive), "r/min"),
            "output_speed": _range(drive.speed_min, drive.speed_max, "r/min"),
            "motor_torque": _torque_from_its_motor(drive, stage=len(drive.stages) - 1),
            f"duty_{quantity}": _amount(duty.curve.max_torque, unit),
            f"rated_{quantity}": _weakest_rating(drive, drive.train, gain=1.0, unit=unit),
            "service_factor": figure(drive.service_factor),
            "mounting": duty_keys()["mounting"].show(duty.mounting),
            "supply": _amount(duty.supply_hz, "Hz"),
        }
    )


def data_of_stages(drive: "Candidate") -> list[dict[str, Text]]:
    """Return, for each of the drive's stages, the figures at its own output shaft.

    They are printed if the later stages are not supplied. A linear duty has none.
    """
    by_stage: list[dict[str, Text]] = []
    for place, fitted in enumerate(drive.train, 1):
        if not fitted.component.listed:
            continue
        shaft = fitted.shaft
        slowest = None if drive.speed_min is None else drive.speed_min * shaft.ratio
        fastest = None if drive.speed_max is None else drive.speed_max * shaft.ratio
        figures = {
            "output_speed": _range(slowest, fastest, "r/min"),
            "motor_torque": _torque_from_its_motor(drive, stage=len(by_stage)),
            "duty_torque": _amount(drive.duty.curve.max_torque / shaft.gain, "N·m"),
            "rated_torque": _weakest_rating(drive, drive.train[:place], shaft.gain, "N·m"),
        }
        by_stage.append({} if drive.duty.is_linear else _known(figures))
    return by_stage


def data_of_units(ratings: Sequence[Rating], series: Series, motor_fitted: bool) -> dict[str, Text]:
    """Return the catalogue's figures for units quoted without a duty. `series` is the first unit's."""
    first = ratings[0]
    last = ratings[-1]
    mounting = None
    if len(series.mountings) == 1:
        mounting = duty_keys()["mounting"].choices.get(series.mountings[0])
    return _known(
        {
            "motor": _motor_of_unit(first, motor_fitted),
            "input_speed": _amount(first.input_speed, "r/min"),
            "output_speed": _output_speed(ratings),
            "ratio": span(last.ratio, last.ratio),
            _torque_key(ratings): _range(last.torque_at_min, last.torque_at_max or last.torque_at_min, "N·m"),
            "mounting": mounting,
            "supply": _amount(first.supply_hz, "Hz"),
        }
    )


def input_speed(drive: "Candidate") -> float | None:
    """Return the speed into the first variator or gear unit, in r/min.

    Each belt or chain before it divides the motor's speed by its ratio. A drive that has neither a variator
    nor a gear unit gives the motor's speed.
    """
    speed = drive.input_speed
    for stage, fitted in zip(drive.stages, drive.listed, strict=False):
        if fitted.component.is_variator and stage.rating and stage.rating.input_speed:
            # `input_share` is the speed at which the variator is driven, over its rated one.
            return stage.rating.input_speed * drive.input_share
        if not fitted.component.any_ratio:  # it is no belt or chain
            return speed
        speed = speed / stage.ratio if speed and stage.ratio else None
    return drive.input_speed


def _torque_from_its_motor(drive: "Candidate", stage: int) -> str:
    """Return the output torque that a gearmotor's catalogue prints, or nothing for another kind of stage.

    That is what the fitted motor delivers, and is less than the gears' rating. `stage` is an index into the
    drive's `stages`.
    """
    limits = [check.allowed for check in drive.checks if check.id == "motor-torque" and check.stage == stage]
    return _amount(limits[0], "N·m") if limits else ""


def _weakest_rating(drive: "Candidate", stages: Sequence["Fitted"], gain: float, unit: str) -> str:
    """Return the weakest stage's rating at the duty's lowest and highest speeds.

    The stages give their ratings at the machine's shaft. Dividing by `gain`, the machine's torque over that
    of an earlier shaft, states them for that shaft.
    """
    if drive.utilisation is None:
        return ""

    def weakest(speed: float) -> float | None:
        allowed = [fitted.allowed_torque(speed) for fitted in stages]
        return min((torque / gain for torque in allowed if torque), default=None)

    load = drive.duty.curve
    return _range(weakest(load.low), weakest(load.high), unit)


def _motor_of_unit(rating: Rating, motor_fitted: bool) -> Text:
    power = _amount(rating.motor_kw, "kW")
    if not power:
        return tr("not included")
    phrase = tr("{motor}, included") if motor_fitted else tr("{motor}, not included")
    return phrase.format(motor=power)


def _output_speed(ratings: Sequence[Rating]) -> str:
    first = ratings[0]
    later_ratio = math.prod(rating.ratio or 1 for rating in ratings[1:])
    if first.speed_max is None and first.input_speed and first.ratio:
        return _amount(first.input_speed / first.ratio / later_ratio, "r/min")
    if first.speed_min is None or first.speed_max is None:
        return ""
    return _range(first.speed_min / later_ratio, first.speed_max / later_ratio, "r/min")


def _torque_key(ratings: Sequence[Rating]) -> str:
    """Return the key of the label that says where the catalogue's torque holds."""
    if len(ratings) > 1:
        return "last_stage_torque"
    unit = ratings[0]
    is_rated_at_one_end = unit.speed_min != unit.speed_max and unit.torque_at_max is None
    return "low_speed_torque" if is_rated_at_one_end else "rated_torque"


def _amount(value: float | None, unit: str) -> str:
    return _range(value, value, unit)


def _range(first: float | None, last: float | None, unit: str) -> str:
    figures = span(first, last)
    return f"{figures} {unit}" if figures else ""


def _known(values: Mapping[str, str | Text | None]) -> dict[str, Text]:
    return {key: Text.of(value) for key, value in values.items() if value}
