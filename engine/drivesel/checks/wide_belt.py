"""Rates the wide V-belts of variators, and holds the formulas of Ruan 1999, table 6-1.

Lengths are in mm, forces in N, powers in kW and angles in degrees.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from drivesel.checks.ranges import positive, within
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.errors import InputError, quoted
from drivesel.core.text import Text, tr
from drivesel.knowledge.wide_belts import wide_belts


@dataclass(frozen=True)
class Section:
    """A section is one belt size of Ruan 1999, tables 6-8 to 6-12.

    Lengths are in mm. `powers`, in kW, has a row for each of `belt_speeds`, in m/s, and a column for each of
    `diameters`.
    """

    name: str
    source: str
    top_width: float
    thickness: float
    diameter_ratio: float
    diameter_change: float
    diameters: tuple[float, ...]
    belt_speeds: tuple[float, ...]
    powers: tuple[tuple[float, ...], ...]


@cache
def sections() -> dict[str, Section]:
    """Return the belt sizes of Ruan 1999, tables 6-8 to 6-12, by name and smallest first."""
    return {
        name: Section(
            name,
            data.source,
            top_width=float(data.top_width),
            thickness=float(data.thickness),
            diameter_ratio=float(data.diameter_ratio),
            diameter_change=float(data.diameter_change),
            diameters=tuple(map(float, data.diameters)),
            belt_speeds=tuple(float(row[0]) for row in data.power),
            powers=tuple(tuple(row[1:]) for row in data.power),
        )
        for name, data in wide_belts().sections.items()
    }


def find_section(name: str) -> Section:
    """Return a belt size by its name or its top width: W31, w31 or 31."""
    section = sections().get("W" + str(name).strip().upper().removeprefix("W"))
    if section is None:
        message = tr("{typed} is not a rated belt section: {known}.")
        raise InputError(message.format(typed=quoted(name), known=Text.join(sections())), "section")
    return section


def belt_speed(diameter: float, speed: float) -> float:
    """Return the belt's speed in m/s, on a pitch diameter in mm at a speed in r/min, both above zero.

    Source: kinematics.

    >>> round(belt_speed(160, 1410), 2)
    11.81
    """
    positive(diameter=diameter, speed=speed)
    return math.pi * diameter * speed / 60000


def allowed_power(section: str, diameter: float, belt_speed: float) -> float:
    """Return the kW that one belt carries at 180° of wrap.

    `diameter` is the smaller pulley's pitch diameter, from the section's least to 2000 mm; one beyond the
    table takes its last column. `belt_speed` is 3 to 20 m/s.

    Source: Ruan 1999, tables 6-9 to 6-12.

    >>> round(allowed_power("W31", 80, 11.81), 2)
    1.77
    """
    belt = find_section(section)
    within("diameter", diameter, belt.diameters[0], 2000)
    within("belt_speed", belt_speed, belt.belt_speeds[0], belt.belt_speeds[-1])
    by_speed = [np.interp(diameter, belt.diameters, row) for row in belt.powers]
    return float(np.interp(belt_speed, belt.belt_speeds, by_speed))


def power_check(
    design_power: float,
    section: str | None = None,
    diameter: float | None = None,
    belt_speed: float | None = None,
    wrap_angle: float = 180,
) -> Check:
    """Compare a design power in kW, which is the load times its service factor, with the belt's rating.

    `diameter` is the smaller pitch diameter in mm, `belt_speed` is in m/s, and the wrap is 60° to 180°. The
    verdict is unknown when the belt is not given, or runs outside the 3 to 20 m/s of its table.

    Source: Ruan 1999, tables 6-9 to 6-12.

    >>> power_check(1.32, "W31", 80, 5.91, 163).verdict, power_check(1.32).verdict
    ('fail', 'unknown')
    """
    title = tr("Belt power")
    required = design_power / wrap_factor(wrap_angle)
    if section is None or diameter is None or belt_speed is None:
        remedy = tr("Ask the maker for the belt section and the pulleys' least and greatest pitch diameters.")
        return Check(
            "belt-power",
            title,
            required=required,
            allowed=None,
            unit="kW",
            source=cite("handbook tables 6-9 to 6-12"),
            remedy=remedy,
        )
    belt = find_section(section)
    working = tr("{name} at {v} m/s on a pulley of {d} mm; {p} kW / wrap factor {k}").format(
        name=belt.name, v=belt_speed, d=diameter, p=design_power, k=wrap_factor(wrap_angle)
    )
    slowest = belt.belt_speeds[0]
    fastest = belt.belt_speeds[-1]
    if slowest <= belt_speed <= fastest:
        allowed = allowed_power(section, diameter, belt_speed)
        remedy = tr("Use a wider belt or larger pulleys.")
    else:
        allowed = None
        remedy = tr(
            "The table covers {low} to {high} m/s. Change the pulleys or the speed, or ask the belt's maker."
        ).format(low=slowest, high=fastest)
    return Check(
        "belt-power",
        title,
        required=required,
        allowed=allowed,
        unit="kW",
        source=cite(belt.source),
        remedy=remedy,
        working=working,
    )


def pitch_length(first: float, second: float, centre_distance: float) -> float:
    """Return the pitch length of a belt on two pitch diameters.

    Lengths are in mm and above zero, and the pulleys must not overlap.

    Source: Ruan 1999, table 6-1 row 11.

    >>> round(pitch_length(80, 160, 270), 1)
    922.9
    """
    _refuse_overlap(first, second, centre_distance)
    return (
        2 * centre_distance + math.pi / 2 * (first + second) + (first - second) ** 2 / (4 * centre_distance)
    )


def wrap_angle(first: float, second: float, centre_distance: float) -> float:
    """Return the wrap, in degrees, on the smaller of two pitch diameters.

    Lengths are in mm and above zero, and the pulleys must not overlap.

    Source: Ruan 1999, table 6-1 row 12.

    >>> round(wrap_angle(80, 160, 270), 2)
    163.02
    """
    _refuse_overlap(first, second, centre_distance)
    return 180 - math.degrees(abs(first - second) / centre_distance)


def _refuse_overlap(first: float, second: float, centre_distance: float) -> None:
    positive(first=first, second=second, centre_distance=centre_distance)
    if centre_distance <= (first + second) / 2:
        message = tr("must exceed {least} mm, or the pulleys overlap.")
        raise InputError(message.format(least=(first + second) / 2), "centre_distance")


def wrap_factor(wrap_angle: float) -> float:
    """Return the share of its 180° rating that a belt keeps at a wrap of 60° to 180°.

    Source: Euler's belt equation. The formula of Ruan 1999, table 6-1 is illegible in print, so the friction
    is our own choice, which gives the factor of its worked example (engineering judgement).

    >>> round(wrap_factor(163), 2)
    0.95
    """
    within("wrap_angle", wrap_angle, 60, 180)
    friction = wide_belts().wrap_friction
    return math.expm1(-friction * math.radians(wrap_angle)) / math.expm1(-friction * math.pi)


def width_over_thickness(
    diameter_ratio: float, slenderness: float, wedge_angle: float, margin: float = 0.67
) -> float:
    """Return the least pitch width over thickness of a belt that can reach the pulley's greatest diameter.

    `diameter_ratio` is the greatest diameter over the least, 1 to 4. `slenderness` is the least diameter over
    the belt's thickness, 5 to 10. The wedge angle is 20° to 48°, and `margin` is 0.5 to 0.67.

    Source: Ruan 1999, table 6-1 row 5.

    >>> round(width_over_thickness(2, 6, 34), 2)
    2.24
    """
    within("diameter_ratio", diameter_ratio, 1, 4)
    within("slenderness", slenderness, 5, 10)
    within("wedge_angle", wedge_angle, 20, 48)
    within("margin", margin, 0.5, 0.67)
    return ((diameter_ratio - 1) * slenderness + 2 * margin) * math.tan(math.radians(wedge_angle / 2))


def least_diameter_for_power(power: float, speed: float, slenderness: float, width_ratio: float) -> float:
    """Return a first estimate, in mm, of the least pitch diameter for a constant power.

    `power` is in kW and the input `speed` in r/min. `slenderness` is the least diameter, and `width_ratio`
    the pitch width, over the belt's thickness. All are above zero.

    Source: Ruan 1999, table 6-1 row 6.

    >>> round(least_diameter_for_power(1.1, 1410, 6, 2.14), 1)
    75.5
    """
    positive(power=power, speed=speed, slenderness=slenderness, width_ratio=width_ratio)
    return 320 * math.cbrt(slenderness**2 * power / (width_ratio * speed))


def least_diameter_for_torque(torque: float, slenderness: float, width_ratio: float) -> float:
    """Return a first estimate, in mm, of the least pitch diameter for a constant output torque in N·m.

    `slenderness` is the least diameter, and `width_ratio` the pitch width, over the belt's thickness. All are
    above zero.

    Source: Ruan 1999, table 6-1 row 6.

    >>> round(least_diameter_for_torque(3.502, 6, 2.14), 1)
    58.8
    """
    positive(torque=torque, slenderness=slenderness, width_ratio=width_ratio)
    return 1.51 * math.cbrt(slenderness**2 * 1000 * torque / width_ratio)


def section_area(top_width: float, thickness: float, wedge_angle: float) -> float:
    """Return the area, in mm², of the belt's cross-section.

    Lengths are in mm and above zero. The wedge angle is 20° to 48°.

    Source: Ruan 1999, table 6-1 row 8.

    >>> round(section_area(31, 13, 34))
    351
    """
    positive(top_width=top_width, thickness=thickness)
    within("wedge_angle", wedge_angle, 20, 48)
    return (top_width - thickness * math.tan(math.radians(wedge_angle / 2))) * thickness


def spring_force(pull: float, friction: float, wedge_angle: float) -> float:
    """Return the axial force, in N, that grips a belt pull in N that is above zero.

    `friction` is a coefficient of 0.1 to 0.5, and the wedge angle is 20° to 48°.

    Source: Ruan 1999, table 6-1 row 17.

    >>> round(spring_force(186.3, 0.2, 34))
    445
    """
    positive(pull=pull)
    within("friction", friction, 0.1, 0.5)
    within("wedge_angle", wedge_angle, 20, 48)
    return pull / (2 * friction) * math.cos(math.radians(wedge_angle / 2))


def tabulated_spring_force(design_power: float, belt_speed: float) -> float:
    """Return the belt maker's spring force, in N.

    `design_power` is 0.45 to 7.5 kW and includes the wrap factor. `belt_speed` is 3 to 12 m/s. A force above
    the table's largest is refused.

    Source: the law that Ruan 1999, table 6-13 follows, within the cells that it prints.

    >>> round(tabulated_spring_force(1.5, 10))
    278
    """
    table = wide_belts().spring
    within("belt_speed", belt_speed, *table.belt_speed)
    least, most = table.power
    within("design_power", design_power, least, min(most, table.largest_force * belt_speed / table.constant))
    return table.constant * design_power / belt_speed
