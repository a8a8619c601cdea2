"""Lays out a variator with two variable pulleys on one wide V-belt, and chooses the belt (Ruan 1999, 6.3).

Lengths are in mm, speeds in r/min, powers in kW and angles in degrees.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from drivesel.checks import wide_belt
from drivesel.checks.ranges import positive, within
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.knowledge.wide_belts import wide_belts

_SWEEP_POINTS = 61
# The least diameters that `choose_belt` tries lie this many mm apart.
_DIAMETER_STEP = 5
# An unrated belt speed has no utilisation. This one makes it a near miss, behind any pass.
_UNRATED_UTILISATION = 1.5


@dataclass(frozen=True)
class BeltDuty:
    """Holds what the machine asks of a belt variator.

    `power`, in kW, is needed at the top output speed, and at every speed unless `constant_torque`. Speeds are
    in r/min, and the output's lie within a quarter and four times the input's (Ruan 1999, table 6-1 row 4).
    The service factor is 1 to 5.
    """

    power: float
    input_speed: float
    speed_min: float
    speed_max: float
    constant_torque: bool
    service_factor: float

    def __post_init__(self) -> None:
        positive(power=self.power, input_speed=self.input_speed)
        within("service_factor", self.service_factor, 1, 5)
        # Table 6-1 row 4 lets a pulley's diameter change fourfold at most.
        for field in ("speed_min", "speed_max"):
            within(field, getattr(self, field), self.input_speed / 4, self.input_speed * 4, "r/min")
        if self.speed_max <= self.speed_min:
            raise InputError(tr("must be above speed_min."), "speed_max")

    @property
    def diameter_ratio(self) -> float:
        """Return the larger over the smaller diameter, at the speed that is furthest from the input's."""
        return max(self.speed_max / self.input_speed, self.input_speed / self.speed_min)

    def power_at(self, speed: float) -> float:
        """Return the kW that the load takes at an output speed, in r/min, within the duty's range."""
        return self.power * (speed / self.speed_max if self.constant_torque else 1)


class Setting(NamedTuple):
    """Holds the drive's state at one output speed, without slip.

    `speed` is in r/min, `belt_speed` in m/s and `wrap_angle` in degrees. `driver` and `driven` are pitch
    diameters in mm.
    """

    speed: float
    driver: float
    driven: float
    belt_speed: float
    wrap_angle: float
    # Belt pull in N from the load itself, before the service factor.
    pull: float
    # The design power at this speed, against what the belt carries.
    power: Check


@dataclass(frozen=True)
class Layout:
    """Holds a sized drive and its checks. Lengths are in mm, and `settings` run from slow to fast."""

    section: wide_belt.Section
    least_diameter: float
    greatest_diameter: float
    centre_distance: float
    pitch_length: float
    settings: tuple[Setting, ...]
    checks: tuple[Check, ...]


def diameters_at(ratio: float, pitch_length: float, centre_distance: float) -> tuple[float, float]:
    """Return the driver's and the driven pitch diameter at which one belt gives a speed ratio.

    `ratio` is output over input speed. Lengths are in mm. All are above zero, and the belt is longer than
    twice the centre distance.

    Source: Ruan 1999, table 6-1 row 11, solved for the diameters.

    >>> [round(diameter) for diameter in diameters_at(2, 922.92, 270)]
    [160, 80]
    """
    positive(ratio=ratio, centre_distance=centre_distance, pitch_length=pitch_length - 2 * centre_distance)
    # The belt's length is a quadratic in the driven diameter d: square·d² + linear·d = spare.
    square = (ratio - 1) ** 2 / (4 * centre_distance)
    linear = math.pi / 2 * (1 + ratio)
    spare = pitch_length - 2 * centre_distance
    driven = 2 * spare / (linear + math.sqrt(linear**2 + 4 * square * spare))
    return ratio * driven, driven


def outer_diameter(greatest_diameter: float, thickness: float) -> float:
    """Return the diameter of a pulley's rim, for a belt whose pitch line is a third of its thickness down.

    Lengths are in mm and above zero. `greatest_diameter` is the greatest pitch diameter.

    Source: Ruan 1999, table 6-1 row 20.

    >>> round(outer_diameter(160, 13))
    170
    """
    positive(greatest_diameter=greatest_diameter, thickness=thickness)
    return greatest_diameter + 2 * thickness / 3 + 1


def inner_diameter(least_diameter: float, thickness: float) -> float:
    """Return the diameter at the bottom of a pulley's groove, which clears the belt at its least diameter.

    Lengths are in mm and above zero. The least pitch diameter is at least twice the belt's thickness.

    Source: Ruan 1999, table 6-1 row 21.

    >>> round(inner_diameter(80, 13))
    62
    """
    positive(thickness=thickness)
    return within("least_diameter", least_diameter, 2 * thickness, unit="mm") - 4 * thickness / 3 - 0.4


def _setting(
    duty: BeltDuty,
    belt: wide_belt.Section,
    speed: float,
    least_diameter: float,
    length: float,
    centre_distance: float,
) -> Setting:
    """Work out the diameters, belt speed and pull at one output speed, and check the belt's power there."""
    driver, driven = diameters_at(speed / duty.input_speed, length, centre_distance)
    belt_speed = wide_belt.belt_speed(driver, duty.input_speed)
    wrap = wide_belt.wrap_angle(driver, driven, centre_distance)
    load = duty.power_at(speed)
    # Rounding may put the smaller diameter just under the least, where the rating table may start.
    smaller = max(min(driver, driven), least_diameter)
    power_check = wide_belt.power_check(
        duty.service_factor * load,
        section=belt.name,
        diameter=smaller,
        belt_speed=belt_speed,
        wrap_angle=wrap,
    )
    return Setting(speed, driver, driven, belt_speed, wrap, 1000 * load / belt_speed, power_check)


def lay_out(
    duty: BeltDuty,
    section: str,
    least_diameter: float | None = None,
    centre_distance: float | None = None,
    wedge_angle: float = 34,
) -> Layout:
    """Size the pulleys for a belt section, and check the belt over the whole speed range.

    Lengths are in mm. `least_diameter` runs from the section's least, which is the default, to 500.
    `centre_distance` must clear the rims, and defaults to the sum of the least and greatest diameters.
    `wedge_angle` is the belt's, 20° to 48°.

    Source: Ruan 1999, table 6-1 (row 10 for the centre distance) and tables 6-8 to 6-12.

    >>> layout = lay_out(BeltDuty(1.1, 1410, 705, 2820, True, 1.2), "W31", centre_distance=270)
    >>> layout.greatest_diameter, {check.verdict for check in layout.checks}
    (160.0, {'pass'})
    """
    belt = wide_belt.find_section(section)
    least = belt.diameters[0] if least_diameter is None else least_diameter
    within("least_diameter", least, belt.diameters[0], 500, "mm")
    greatest = least * duty.diameter_ratio
    centres = greatest + least if centre_distance is None else centre_distance
    # Room for two pulleys that are both built to the greatest diameter.
    within("centre_distance", centres, outer_diameter(greatest, belt.thickness), unit="mm")
    length = wide_belt.pitch_length(least, greatest, centres)
    speeds = np.linspace(duty.speed_min, duty.speed_max, _SWEEP_POINTS).tolist()
    settings = [_setting(duty, belt, speed, least, length, centres) for speed in speeds]
    checks = (
        _worst_power(settings),
        _width_check(belt, *widest_travel(settings), wedge_angle),
        *_travel_checks(belt, settings),
        _stress_check(duty, belt, settings, wedge_angle),
    )
    return Layout(belt, least, greatest, centres, length, tuple(settings), checks)


def widest_travel(settings: Sequence[Setting]) -> tuple[float, float]:
    """Return the least and greatest pitch diameter, in mm, of the pulley whose diameter changes more.

    `settings` run from the lowest output speed to the highest, as a `Layout` holds them.
    """
    slow = settings[0]
    fast = settings[-1]
    if slow.driven - fast.driven > fast.driver - slow.driver:
        return fast.driven, slow.driven
    return slow.driver, fast.driver


def _worst_power(settings: list[Setting]) -> Check:
    """Return the power check to report: a failure, or else an unrated speed, or else the closest pass."""
    order = ("pass", "unknown", "fail")
    checks = [setting.power for setting in settings]
    return max(checks, key=lambda check: (order.index(check.verdict), check.utilisation or 0))


def _travel_checks(belt: wide_belt.Section, settings: list[Setting]) -> list[Check]:
    """Check how far each pulley's diameter changes over the range, as a ratio and in mm."""
    slow = settings[0]
    fast = settings[-1]
    remedy = tr(
        "Use a wider belt, narrow the speed range, or centre it on the input speed with a fixed-ratio stage."
    )
    return [
        Check(
            "diameter-ratio",
            tr("Greatest over least diameter of one pulley"),
            required=max(fast.driver / slow.driver, slow.driven / fast.driven),
            allowed=belt.diameter_ratio,
            unit="",
            source=cite("handbook table 6-8"),
            remedy=remedy,
        ),
        Check(
            "diameter-change",
            tr("Change of one pulley's diameter"),
            required=max(fast.driver - slow.driver, slow.driven - fast.driven),
            allowed=belt.diameter_change,
            unit="mm",
            source=cite("handbook table 6-8"),
            remedy=remedy,
        ),
    ]


def _width_check(belt: wide_belt.Section, least: float, greatest: float, wedge_angle: float) -> Check:
    """Check that the halves of a pulley do not meet before the belt reaches the rim."""
    depth = outer_diameter(greatest, belt.thickness) - inner_diameter(least, belt.thickness)
    groove = wedge_angle - wide_belts().groove_closing
    return Check(
        "belt-width",
        tr("Belt width that the groove needs"),
        required=depth * math.tan(math.radians(groove / 2)),
        allowed=belt.top_width,
        unit="mm",
        source=cite("handbook table 6-1 row 22"),
        remedy=tr("Use a wider belt or a smaller wedge angle."),
    )


def _stress_check(
    duty: BeltDuty, belt: wide_belt.Section, settings: list[Setting], wedge_angle: float
) -> Check:
    """Check the belt's stress at the speed where its pull, corrected for the wrap, is greatest."""
    area = wide_belt.section_area(belt.top_width, belt.thickness, wedge_angle)
    pull = max(setting.pull / wide_belt.wrap_factor(setting.wrap_angle) for setting in settings)
    return Check(
        "belt-stress",
        tr("Working stress in the belt"),
        required=duty.service_factor * pull / area,
        allowed=wide_belts().allowed_stress,
        unit="MPa",
        source=cite("handbook table 6-1 row 14"),
        remedy=tr("Use a wider belt or larger pulleys."),
        working=tr("K·(F / Kα) / A = {k} × {f} / {a}").format(k=duty.service_factor, f=pull, a=area),
    )


def choose_belt(
    duty: BeltDuty,
    section: str | None = None,
    least_diameter: float | None = None,
    centre_distance: float | None = None,
    wedge_angle: float = 34,
) -> Layout:
    """Return the narrowest belt on the smallest pulleys that passes every check, or else the nearest miss.

    A section, diameter or centre distance that is given is kept. Lengths are in mm and the angle is in
    degrees, with the ranges of `lay_out`. Diameters are tried in steps of 5 mm through the section's table.

    Source: Ruan 1999, tables 6-1 and 6-8 to 6-12. The order of the search is engineering judgement.

    >>> choose_belt(BeltDuty(1.1, 1410, 750, 3000, True, 1.2)).section.name
    'W40'
    """
    belts = [wide_belt.find_section(section)] if section else list(wide_belt.sections().values())
    misses = []
    refusals = []
    for belt in belts:
        if least_diameter is None:
            diameters = np.arange(belt.diameters[0], belt.diameters[-1] + 1, _DIAMETER_STEP).tolist()
        else:
            diameters = [least_diameter]
        for diameter in diameters:
            try:
                layout = lay_out(duty, belt.name, diameter, centre_distance, wedge_angle)
            except InputError as error:
                refusals.append(error)
                continue
            if all(check.verdict == "pass" for check in layout.checks):
                return layout
            misses.append(layout)
    if not misses:
        raise refusals[0]
    return min(misses, key=_highest_utilisation)


def _highest_utilisation(layout: Layout) -> float:
    return max(check.utilisation or _UNRATED_UTILISATION for check in layout.checks)
