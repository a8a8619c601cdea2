"""Rates and designs a drive of ISO 606 roller chain, of series A (ANSI) or B.

The small sprocket drives. Lengths are in mm, speeds in r/min and torques in N·m.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from drivesel.checks.hubs import ANY_SHAFTS, ShaftPair, sprocket_hub
from drivesel.checks.v_belt import Loads, least_centres
from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.knowledge.flexible_drives import ChainSize, chain_data

# The printed ratings start here. Slower chains are given the torque of this speed.
SLOWEST_RATED = 10.0
FEWEST_TEETH = 11
MOST_TEETH = 45
KW_PER_HP = 0.7457
MM_PER_INCH = 25.4
USUAL_SERIES = "A"

CHAIN_SPEED = tr("Chain speed")
HIGHEST_PULL = tr("Highest pull in the chain")
STRONGER = tr("Use a larger pitch, more teeth or more strands.")


def link_plate_rating(size: ChainSize, teeth: int, speed: float) -> float:
    """Return the kW that one strand carries, as fatigue of its link plates limits it.

    It holds for a small sprocket of 11 to 45 `teeth` at 10 r/min or more, which is not checked.

    Source: a formula that reproduces Mott's tables 7-14 to 7-16. A size whose printed ratings were not
    compared takes an older formula where that is lower.
    """
    pitch_inches = size.pitch / MM_PER_INCH
    horsepower = 0.0044 * teeth * speed**0.96
    if not size.tested:
        horsepower = min(horsepower, 0.004 * teeth**1.08 * speed**0.9)
    return KW_PER_HP * horsepower * pitch_inches ** (3 - 0.07 * pitch_inches)


def roller_rating(size: ChainSize, teeth: int, speed: float) -> float:
    """Return the kW that one strand carries, as the impact of its rollers limits it.

    It holds for a small sprocket of 11 to 45 `teeth` at 10 r/min or more, which is not checked.

    Source: a formula that reproduces Mott's tables 7-14 to 7-16.
    """
    return KW_PER_HP * 17000 * teeth**1.5 * (size.pitch / MM_PER_INCH) ** 0.8 / speed**1.5


def series_share(size: ChainSize) -> float:
    """Return the share, at most 1, of the ANSI rating for its pitch that a chain of series A or B is given.

    Source: engineering judgement.

    >>> round(series_share(chain_data().sizes["12B"]), 2)
    0.73
    """
    if size.series == "A":
        return 1.0
    ansi_size = chain_data().sizes[size.id.replace("B", "A")]
    return chain_data().b_share * min(1.0, size.strength / ansi_size.strength)


def strand_rating(size: ChainSize, teeth: int, speed: float) -> float:
    """Return the kW that one strand carries, on a small sprocket that turns at `speed` r/min.

    It holds for 11 to 45 `teeth`, which is not checked. Below 10 r/min the torque stays that of 10 r/min.

    Source: Mott's tables 7-14 to 7-16, and engineering judgement for series B.

    >>> round(strand_rating(chain_data().sizes["12A"], 17, 500) / KW_PER_HP, 1)
    12.5
    """
    rated_speed = max(speed, SLOWEST_RATED)
    power = min(link_plate_rating(size, teeth, rated_speed), roller_rating(size, teeth, rated_speed))
    return series_share(size) * power * speed / rated_speed


def pitch_diameter(pitch: float, teeth: int) -> float:
    """Return the diameter, in mm, of the circle through the chain's pins on a sprocket.

    `pitch` is in mm. It holds for 3 teeth or more, which is not checked.

    Source: geometry.
    """
    return pitch / math.sin(math.pi / teeth)


def even_links(driver_teeth: int, driven_teeth: int, centre_pitches: float | None = None) -> int:
    """Return the number of links, rounded up to an even one so that no offset link is needed.

    The centre distance is in pitches. By default it is the usual one, or more where a wrap above 120° needs
    more. One that is given must clear the sprockets, which is not checked.

    Source: geometry.
    """
    step = (driven_teeth - driver_teeth) / (2 * math.pi)
    centres = centre_pitches or max(chain_data().centre_pitches, 2 * step)
    return 2 * math.ceil((2 * centres + (driver_teeth + driven_teeth) / 2 + step**2 / centres) / 2)


@dataclass(frozen=True)
class ChainDrive:
    """A chain drive is two sprockets and a chain, whose small sprocket drives.

    Lengths are in mm, speeds in r/min, torques in N·m and forces in N. A speed or torque is the driving
    shaft's. The ratings hold only for a drive that `is_rated`, and no method refuses another.
    """

    size: ChainSize
    driver_teeth: int
    driven_teeth: int
    links: int
    strands: int = 1

    @property
    def ratio(self) -> float:
        return self.driven_teeth / self.driver_teeth

    @property
    def designation(self) -> str:
        return f"CHAIN {self.size.id}-{self.strands}x{self.links} {self.driver_teeth}/{self.driven_teeth}"

    @property
    def driver_diameter(self) -> float:
        return pitch_diameter(self.size.pitch, self.driver_teeth)

    @property
    def driven_diameter(self) -> float:
        return pitch_diameter(self.size.pitch, self.driven_teeth)

    @property
    def driver_hub(self) -> float:
        return sprocket_hub(self.size.pitch, self.driver_teeth)

    @property
    def driven_hub(self) -> float:
        return sprocket_hub(self.size.pitch, self.driven_teeth)

    @property
    def is_rated(self) -> bool:
        """Say whether the teeth and strands lie within the printed ratings, and the chain is long enough."""
        if not (FEWEST_TEETH <= self.driver_teeth <= min(MOST_TEETH, self.driven_teeth)):
            return False
        closest = least_centres(self.driver_diameter, self.driven_diameter) / self.size.pitch
        # `even_links` rounds up, so the next shorter chain is allowed too.
        shortest = even_links(self.driver_teeth, self.driven_teeth, closest) - 2
        return self.links >= shortest and 1 <= self.strands <= len(chain_data().strand_factors)

    @property
    def centre_distance(self) -> float:
        """Return the centre distance, in mm, at which the chain is taut (geometry)."""
        span_links = self.links - (self.driver_teeth + self.driven_teeth) / 2
        step = (self.driven_teeth - self.driver_teeth) / (2 * math.pi)
        return self.size.pitch * (span_links + math.sqrt(span_links**2 - 8 * step**2)) / 4

    @property
    def wrap_angle(self) -> float:
        """Return the arc of contact on the small sprocket, in degrees (geometry)."""
        step = self.driven_diameter - self.driver_diameter
        return 2 * math.degrees(math.acos(step / (2 * self.centre_distance)))

    @property
    def strand_factor(self) -> float:
        """Return what one to three strands carry, over what one does (Tsubaki's guide, table 4.1)."""
        return chain_data().strand_factors[self.strands - 1]

    @property
    def allowed_pull(self) -> float:
        """Return the most, in N, that a start or a peak may put on the chain.

        Source: Diamond Chain's working load.
        """
        return 1000 * self.size.strength * self.strand_factor / chain_data().static_factor

    def linear_speed(self, speed: float) -> float:
        """Return the chain's mean speed in m/s, at a driving speed in r/min (kinematics)."""
        return self.driver_teeth * self.size.pitch * speed / 60000

    def lubrication(self, speed: float) -> Text:
        """Return how the chain must be oiled, at a driving speed in r/min (engineering judgement)."""
        ways = chain_data().lubrication
        return next((way for way in ways if self.linear_speed(speed) <= way.speed), ways[-1]).name

    def allowed_torque(self, speed: float) -> float:
        """Return the N·m that all the strands carry at the driving shaft, at a driving speed in r/min.

        Source: `strand_rating`, after Mott's tables 7-14 to 7-16, and `strand_factor`.
        """
        speed = max(speed, SLOWEST_RATED)
        strand_power = strand_rating(self.size, self.driver_teeth, speed)
        return TORQUE_CONSTANT * self.strand_factor * strand_power / speed

    def pull(self, torque: float) -> float:
        """Return the pull in N in the tight span, at a driving torque in N·m (statics)."""
        return 2000 * torque / self.driver_diameter

    def shaft_pull(self, loads: Loads, factor: float) -> float:
        """Return the pull in N on each shaft, under `factor` × the highest of the (r/min, N·m) loads.

        Source: statics. The slack span adds next to nothing.
        """
        return factor * self.pull(max(torque for _, torque in loads))


def sprocket_pairs(ratios: tuple[float, float]) -> list[tuple[int, int]]:
    """Return the teeth of standard pairs of sprockets, whose ratio lies between the two `ratios`.

    Each small sprocket, fewest teeth first, gets the large one that is nearest to the middle of `ratios`.
    No pair has a ratio under 1 or over 6.

    Source: the standard teeth in kb/flexible-drives.toml, which are engineering judgement.
    """
    data = chain_data()
    lowest, highest = ratios
    middle = math.sqrt(lowest * highest)
    pairs = []
    for driver in data.small_teeth:
        fewest = max(lowest, 1) * driver
        most = min(highest, data.ratio_max) * driver
        errors_and_teeth = [
            (abs(teeth - middle * driver), teeth) for teeth in data.large_teeth if fewest <= teeth <= most
        ]
        if errors_and_teeth:
            _, driven = min(errors_and_teeth)
            pairs.append((driver, driven))
    return pairs


def at_centres(drive: ChainDrive, centre_distance: float) -> ChainDrive | None:
    """Return the same sprockets with the even number of links that comes nearest to a centre distance in mm.

    Return None if the sprockets would touch, if the small one would be wrapped by less than 120°, or if no
    chain comes within 5% of the distance.

    Source: geometry. The limits are engineering judgement.
    """
    if centre_distance < least_centres(drive.driver_diameter, drive.driven_diameter):
        return None
    links = even_links(drive.driver_teeth, drive.driven_teeth, centre_distance / drive.size.pitch)
    options = [replace(drive, links=links), replace(drive, links=links - 2)]
    rated = [option for option in options if option.is_rated]
    nearest = min(rated, key=lambda option: abs(option.centre_distance - centre_distance))
    is_near = abs(nearest.centre_distance / centre_distance - 1) <= chain_data().centre_tolerance
    return nearest if is_near else None


def _standard_drives(ratios: tuple[float, float], series: str) -> Iterator[ChainDrive]:
    """Yield the standard drives: fewest strands first, then smallest pitch, then fewest teeth."""
    data = chain_data()
    pairs = [(driver, driven, even_links(driver, driven)) for driver, driven in sprocket_pairs(ratios)]
    for strands in range(1, len(data.strand_factors) + 1):
        for size in data.sizes_of(series):
            for driver, driven, links in pairs:
                yield ChainDrive(size, driver, driven, links, strands)


def design_chain(
    loads: Loads,
    ratios: tuple[float, float],
    factor: float,
    peak_torque: float = 0.0,
    max_pull: float = math.inf,
    series: str = USUAL_SERIES,
    centre_distance: float | None = None,
    shafts: ShaftPair = ANY_SHAFTS,
    only: Callable[[ChainDrive], bool] | None = None,
) -> ChainDrive | None:
    """Return the drive of fewest strands, smallest pitch and fewest teeth that carries the loads, or None.

    Each load is (r/min, N·m) at the driving shaft. The drive carries `factor` × each of them, and
    `peak_torque` N·m. Its ratio lies between the two `ratios` and from 1 to 6, and the chain runs at 20 m/s
    at most. The pull on the shafts is within `max_pull` N, and they are about `centre_distance` mm apart
    where that is given. The sprockets can be bored for `shafts`. With `only`, the drive must also pass that
    test.

    Source: Mott's tables 7-14 to 7-16 for the rating, and Diamond Chain's working load for the peak. The
    order of the search is engineering judgement.

    >>> design_chain([(100, 150)], (1.98, 2.02), 1.3).designation
    'CHAIN 12A-1x100 19/38'
    """
    highest_speed = max(speed for speed, _ in loads)
    highest_torque = max(peak_torque, *(factor * torque for _, torque in loads))
    for drive in _standard_drives(ratios, series):
        if only and not only(drive):
            continue
        is_adequate = (
            drive.pull(highest_torque) <= drive.allowed_pull
            and drive.linear_speed(highest_speed) <= chain_data().speed_max
            and drive.shaft_pull(loads, factor) <= max_pull
            and shafts.fit(drive.driver_hub, drive.driven_hub)
            and all(factor * torque <= drive.allowed_torque(speed) for speed, torque in loads)
        )
        if not is_adequate:
            continue
        placed = at_centres(drive, centre_distance) if centre_distance else drive
        if placed:
            return placed
    return None


def pull_working(drive: ChainDrive) -> Text:
    """Say how the chain's allowed pull was worked out."""
    working = tr("Against {strength} kN tensile strength × {k} for the strands / {safety}")
    return working.format(
        strength=drive.size.strength, k=drive.strand_factor, safety=chain_data().static_factor
    )


def grade_note(drive: ChainDrive, speed: float) -> Text:
    """Say which chain the rating holds for, and how it must be oiled and guided."""
    note = tr("The rating holds for ANSI (ISO 606 series A) chain with a press-fit connecting link, {oiled}.")
    if drive.size.series == "B":
        note = tr(
            "This ISO 606 series B chain is rated at {share}% of the ANSI chain of its pitch"
            " (engineering judgement), with a press-fit connecting link, {oiled}."
        )
    notes = [note.format(oiled=drive.lubrication(speed), share=round(100 * series_share(drive.size)))]
    if drive.centre_distance > chain_data().unguided_pitches * drive.size.pitch:
        notes.append(tr("Its spans are long, and need guides."))
    return Text.join(notes, en=" ", zh="")
