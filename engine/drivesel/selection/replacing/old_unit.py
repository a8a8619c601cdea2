"""Describes an installed unit: the duty that it could do, and how it is built."""

from dataclasses import dataclass

from drivesel.core.text import Text
from drivesel.duty import Duty


@dataclass(frozen=True)
class Build:
    """Holds what decides whether one drive can be bolted in another's place. None means not known.

    `shaft` is the diameter in mm of the output shaft, or of its bore where `is_hollow`.
    `layout` is a value of the duty's `shaft_layout`.
    """

    model: str = ""
    family: str | None = None
    layout: str | None = None
    motor_kw: float | None = None
    poles: int | None = None
    ratio: float | None = None
    shaft: float | None = None
    is_hollow: bool | None = None
    shaft_length: float | None = None
    centre_height: float | None = None


@dataclass(frozen=True)
class OldUnit:
    """Describes the unit to be replaced. `name` gives its kind, and `notes` say how its duty was found.

    `series` and `row` place it in the catalogue, if it was named from there. `input_speed` is its motor's
    speed in r/min. `is_gear_unit` is true for a reducer or gearmotor, which is replaced like for like.
    Where only a bare reducer's rating is known, `largest_motor` is the most kW that it could have had.
    """

    designation: str
    name: Text
    duty: Duty
    build: Build
    is_gear_unit: bool
    input_speed: float | None = None
    series: str | None = None
    row: int | None = None
    largest_motor: float | None = None
    notes: tuple[Text, ...] = ()
    cautions: tuple[Text, ...] = ()
