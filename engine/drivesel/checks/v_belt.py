"""Rates and designs a fixed-ratio drive of wedge belts, by the method of Optibelt's technical manual.

The small pulley drives. Lengths and datum diameters are in mm, speeds in r/min and torques in N·m.
The ratings hold only for a drive that `is_rated`, and no function here refuses another.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import pairwise

from drivesel.checks.hubs import ANY_SHAFTS, ShaftPair, pulley_hub
from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.knowledge.flexible_drives import BeltSection, belt_data

# The maker's tables start here. Slower belts are given the torque of this speed.
SLOWEST_RATED = 100.0

# Speed and torque at the driving shaft.
Loads = Sequence[tuple[float, float]]


def basic_rating(section: BeltSection, diameter: float, speed: float) -> float:
    """Return the kW that one belt of the reference length carries, on two pulleys of one diameter.

    `diameter` is the datum diameter in mm, and `speed` is in r/min. It holds within the section's
    `small_pulley`, which is not checked. Below 100 r/min the torque stays that of 100 r/min.

    Source: our own fit to the power tables of Optibelt's V-belt manual.

    >>> round(basic_rating(belt_data().sections["SPB"], 280, 1485), 1)
    20.6
    """
    k1, k2, k3, k4 = section.k
    # The fit's variable is d·r, with r in 1000 r/min. It is in proportion to the belt's speed.
    rim = diameter * speed / 1000
    rated_rim = diameter * max(speed, SLOWEST_RATED) / 1000
    return rim * (k1 - k2 / diameter - k3 * rated_rim**2 - k4 * math.log10(rated_rim))


def ratio_addition(section: BeltSection, ratio: float, speed: float) -> float:
    """Return the kW that one belt gains by bending less round the larger pulley.

    `ratio` is the large diameter over the small one, and `speed` is the small pulley's in r/min. Neither is
    checked.

    Source: our own fit to the power tables of Optibelt's V-belt manual.
    """
    step = bisect_right(belt_data().addition_ratios, round(ratio, 2))
    return section.additions[step - 1] * speed / 1000 if step else 0.0


def belt_length(driver: float, driven: float, centre_distance: float) -> float:
    """Return the datum length of an open belt, from two datum diameters and their centre distance, all in mm.

    It holds for a wrap above 120°, which is not checked.

    Source: the usual approximation to the belt's geometry.

    >>> round(belt_length(280, 500, 1383))
    4000
    """
    return (
        2 * centre_distance + math.pi * (driver + driven) / 2 + (driven - driver) ** 2 / (4 * centre_distance)
    )


def least_centres(driver: float, driven: float) -> float:
    """Return the least centre distance that clears two wheels and wraps the small one by 120°.

    Lengths are in mm. `driver` is the smaller diameter, which is not checked.

    Source: geometry for the wrap, and engineering judgement for the clearance.
    """
    return max(0.6 * (driver + driven), driven - driver)


@dataclass(frozen=True)
class BeltDrive:
    """A belt drive is two pulleys and `count` wedge belts, whose small pulley drives.

    Lengths and datum diameters are in mm, speeds in r/min, torques in N·m and forces in N. A speed or torque
    is the driving shaft's. The ratings hold only for a drive that `is_rated`, and no method refuses another.
    """

    section: BeltSection
    driver_diameter: float
    driven_diameter: float
    length: float
    count: int = 1

    @property
    def ratio(self) -> float:
        return self.driven_diameter / self.driver_diameter

    @property
    def designation(self) -> str:
        pulleys = f"{self.driver_diameter:g}/{self.driven_diameter:g}"
        return f"V-BELT {self.count}x{self.section.id}{self.length:g} {pulleys}"

    @property
    def driver_hub(self) -> float:
        return pulley_hub(self.section.id, self.driver_diameter)

    @property
    def driven_hub(self) -> float:
        return pulley_hub(self.section.id, self.driven_diameter)

    @cached_property
    def centre_distance(self) -> float:
        """Return the centre distance, in mm, at which `belt_length` gives this belt's length (geometry)."""
        span_length = self.length - math.pi * (self.driver_diameter + self.driven_diameter) / 2
        step = self.driven_diameter - self.driver_diameter
        return (span_length + math.sqrt(max(span_length**2 - 2 * step**2, 0.0))) / 4

    @property
    def is_rated(self) -> bool:
        """Say whether the sizes lie within Optibelt's tables, and the pulleys clear each other."""
        least, most = self.section.small_pulley
        shortest, longest = self.section.lengths
        small = self.driver_diameter
        large = self.driven_diameter
        shortest = max(shortest, belt_length(small, large, least_centres(small, large)))
        return least <= small <= min(most, large) and shortest <= self.length <= longest

    @property
    def _spread(self) -> float:
        """Return (D − d) / centre distance, by which the manual lists the arc of contact."""
        return (self.driven_diameter - self.driver_diameter) / self.centre_distance

    @property
    def wrap_angle(self) -> float:
        """Return the arc of contact on the small pulley, in degrees (geometry)."""
        return 2 * math.degrees(math.acos(self._spread / 2))

    @cached_property
    def arc_factor(self) -> float:
        """Return the factor for the arc of contact, which is zero below a wrap of 120°.

        Source: Optibelt's V-belt manual, table 16.
        """
        spread = self._spread
        for (start, start_factor), (end, end_factor) in pairwise(belt_data().arc_factors):
            if spread <= end:
                return start_factor + (end_factor - start_factor) * (spread - start) / (end - start)
        return 0.0

    @property
    def length_factor(self) -> float:
        """Return the factor for the belt's length, which holds within the section's `lengths`.

        Source: our own fit to Optibelt's V-belt manual.
        """
        return 1 + self.section.length_slope * math.log(self.length / self.section.reference_length)

    def linear_speed(self, speed: float) -> float:
        """Return the belt's speed in m/s, at a driving speed in r/min (kinematics)."""
        return math.pi * self.driver_diameter * speed / 60000

    def allowed_torque(self, speed: float) -> float:
        """Return the N·m that all the belts carry at the driving shaft, at a driving speed in r/min.

        Below 100 r/min it stays that of 100 r/min.

        Source: Optibelt's V-belt manual, pages 78 to 80.
        """
        speed = max(speed, SLOWEST_RATED)
        belt_power = basic_rating(self.section, self.driver_diameter, speed)
        belt_power += ratio_addition(self.section, self.ratio, speed)
        return TORQUE_CONSTANT * self.count * belt_power * self.arc_factor * self.length_factor / speed

    def tension(self, loads: Loads, factor: float) -> float:
        """Return the static tension, in N in each span of each belt, that keeps every load from slipping.

        Each load is (r/min, N·m) at the driving shaft, and is multiplied by the service `factor`.

        Source: the worked example in Optibelt's V-belt manual, pages 78 to 80.
        """
        # The manual's tension is 500·(2.02 − c1)·P / (c1·z·v) + q·v², where c1 is the arc factor. With
        # P / v = 2·T / d, its first term is 1000·grip·T.
        grip = (2.02 - self.arc_factor) / self.arc_factor * factor / (self.driver_diameter * self.count)
        return max(
            1000 * grip * torque + self.section.mass * self.linear_speed(speed) ** 2
            for speed, torque in loads
        )

    def shaft_pull(self, loads: Loads, factor: float) -> float:
        """Return the static pull in N on each shaft, at the `tension` that these loads need (statics)."""
        return 2 * self.count * self.tension(loads, factor) * math.sin(math.radians(self.wrap_angle / 2))


def standard_length(
    section: BeltSection, driver: float, driven: float, centre_distance: float | None = None
) -> float:
    """Return the standard belt length that gives `centre_distance` or next above it.

    Lengths and datum diameters are in mm. The result is kept within the section's `lengths`. The centre
    distance is by default the sum of the diameters.

    Source: geometry, and the preferred numbers of the series R40.
    """
    lengths = belt_data().lengths
    shortest, longest = section.lengths
    wanted = belt_length(driver, driven, centre_distance or driver + driven)
    return lengths[bisect_left(lengths, min(max(wanted, shortest), longest))]


def with_enough_belts(drive: BeltDrive, loads: Loads, factor: float) -> BeltDrive:
    """Return the same drive with the fewest belts that carry `factor` × each load.

    Each load is (r/min, N·m) at the driving shaft. It holds for a drive that `is_rated`, which is not
    checked.

    Source: Optibelt's V-belt manual, pages 78 to 80.
    """
    needed = max(factor * torque / drive.allowed_torque(speed) for speed, torque in loads)
    return replace(drive, count=max(1, math.ceil(drive.count * needed)))


@cache
def _standard_drives(name: str) -> tuple[list[float], list[BeltDrive]]:
    """Return the rising ratios of a section's standard pairs of pulleys, and a one-belt drive for each."""
    data = belt_data()
    section = data.sections[name]
    least, most = section.small_pulley
    drives = [
        BeltDrive(section, driver, driven, standard_length(section, driver, driven))
        for driver in data.diameters
        if least <= driver <= most
        for driven in data.diameters
        if driver <= driven <= min(section.large_pulley, data.ratio_max * driver)
    ]
    drives.sort(key=lambda drive: drive.ratio)
    return [drive.ratio for drive in drives], drives


def at_centres(drive: BeltDrive, centre_distance: float) -> BeltDrive | None:
    """Return the same pulleys with the standard belt that comes nearest to a centre distance in mm.

    Return None if that belt misses the distance by more than 5%, or the drive would not be rated.

    Source: geometry. The tolerance is engineering judgement.
    """
    data = belt_data()
    wanted = belt_length(drive.driver_diameter, drive.driven_diameter, centre_distance)
    nearest = replace(drive, length=min(data.lengths, key=lambda length: abs(length - wanted)))
    is_near = abs(nearest.centre_distance / centre_distance - 1) <= data.centre_tolerance
    return nearest if nearest.is_rated and is_near else None


def _adequate_drives(
    name: str,
    loads: Loads,
    ratios: tuple[float, float],
    factor: float,
    centre_distance: float | None,
    only: Callable[[BeltDrive], bool] | None,
) -> Iterator[BeltDrive]:
    """Yield a section's drives with enough belts: one for each small pulley, the smallest first.

    `name` is the section's, and the other arguments are those of `design_belt`. Each small pulley gets the
    large one that comes nearest to the middle of `ratios` and passes the caller's test, `only`.
    """
    data = belt_data()
    lowest, highest = ratios
    standard_ratios, standard_drives = _standard_drives(name)
    drives = standard_drives[bisect_left(standard_ratios, lowest) : bisect_right(standard_ratios, highest)]
    if centre_distance:
        placed = [at_centres(drive, centre_distance) for drive in drives]
        drives = [drive for drive in placed if drive]
    middle = math.sqrt(lowest * highest)
    highest_speed = max(speed for speed, _ in loads)
    least_diameter = data.pulley_for_torque * math.cbrt(max(torque for _, torque in loads))
    diameters_yielded = set()
    for drive in sorted(drives, key=lambda drive: (drive.driver_diameter, abs(drive.ratio - middle))):
        if drive.linear_speed(highest_speed) > data.speed_max:
            # The remaining pulleys are no smaller, so their belts would run too fast as well.
            return
        if drive.driver_diameter < least_diameter or drive.driver_diameter in diameters_yielded:
            continue
        adequate = with_enough_belts(drive, loads, factor)
        if only and not only(adequate):
            # With one belt to spare, its pulleys may have the grooves that the test asks for.
            adequate = replace(adequate, count=adequate.count + 1)
        if only is None or only(adequate):
            diameters_yielded.add(drive.driver_diameter)
            yield adequate


def design_belt(
    loads: Loads,
    ratios: tuple[float, float],
    factor: float,
    max_pull: float = math.inf,
    section: str | None = None,
    centre_distance: float | None = None,
    shafts: ShaftPair = ANY_SHAFTS,
    only: Callable[[BeltDrive], bool] | None = None,
) -> BeltDrive | None:
    """Return the drive of lightest section and smallest pulleys that carries the loads, or None.

    Each load is (r/min, N·m) at the driving shaft, and the drive carries `factor` × each. It has at most four
    belts if any section allows that, or else the fewest, up to ten. Its ratio lies between the two `ratios`
    and from 1 to 5, and the belt runs at 30 m/s at most. The pull on the shafts is within `max_pull` N, and
    they are about `centre_distance` mm apart where that is given. The pulleys can be bored for `shafts`. With
    `only`, the drive must also pass that test.

    Source: Optibelt's V-belt manual for the rating. The limits and the order of the search are engineering
    judgement.

    >>> design_belt([(1450, 26.3)], (1.98, 2.02), 1.2).designation
    'V-BELT 3xSPZ1000 90/180'
    """
    data = belt_data()
    with_many_belts = []
    names = [section] if section else list(data.sections)
    for name in names:
        for drive in _adequate_drives(name, loads, ratios, factor, centre_distance, only):
            if not shafts.fit(drive.driver_hub, drive.driven_hub):
                continue
            if drive.count <= data.count_max and drive.shaft_pull(loads, factor) <= max_pull:
                if drive.count <= data.count_usual:
                    return drive
                with_many_belts.append(drive)
    return min(with_many_belts, key=lambda drive: drive.count, default=None)


def grade_note() -> Text:
    """Say which grade of belt the rating holds for."""
    note = tr("The rating holds for {grade}.")
    return note.format(grade=belt_data().grade)
