"""Works out what a gear unit's printed figures imply."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from drivesel.catalogue.packed import InputRating
from drivesel.catalogue.records import Rating
from drivesel.core.fields import FieldValue
from drivesel.core.units import convert
from drivesel.knowledge.headers import header_words
from drivesel.knowledge.motors import motors

SUPPLIES = (50, 60)
# Engineering judgement: a small induction motor slips by up to this much under load.
_GREATEST_SLIP = 0.14
# Of a table's different powers, this share must be motor sizes.
_LEAST_SHARE_OF_MOTOR_SIZES = 0.8
# A power counts as a motor size if it is within this share of one.
_MOTOR_SIZE_TOLERANCE = 0.005
# A slower input speed that has no figure for one of these limits takes the fastest input's.
SHARED_LIMITS = ("thermal_kw", "radial_load", "axial_load", "peak_torque", "input_radial_load")


@lru_cache(maxsize=4096)
def rounding(printed: float) -> float:
    """Return how far a printed figure may have been rounded: half a step of its last decimal, or else 0.5.

    A figure with more than three decimals is taken to be exact.

    >>> rounding(0.4), rounding(140.0), rounding(0.37285)
    (0.05, 0.5, 0.0)
    """
    for places in range(4):
        if round(printed, places) == printed:
            return 0.5 / 10**places
    return 0.0


@lru_cache(maxsize=1024)
def motor_poles(speed: float, supply_hz: float) -> int | None:
    """Return the poles of the induction motor that runs at this speed on this supply, if one does.

    >>> motor_poles(1400, 50), motor_poles(1400, 60)
    (4, None)
    """
    for poles in (2, 4, 6, 8):
        share_of_synchronous = speed * poles / (120 * supply_hz)
        if 1 - _GREATEST_SLIP <= share_of_synchronous <= 1:
            return poles
    return None


def supply_frequency(speed: float, poles: int | None = None) -> int | None:
    """Return the supply on which an induction motor runs at this speed; 50 Hz where both could.

    >>> [supply_frequency(n) for n in (1400, 1725, 900, 2000)], supply_frequency(870, 8)
    ([50, 60, 50, None], 60)
    """
    for supply_hz in SUPPLIES:
        fitting_poles = motor_poles(speed, supply_hz)
        if fitting_poles and poles in (None, fitting_poles):
            return supply_hz
    return None


def gear_torque(rating: Rating) -> float:
    """Return what a unit's gears carry. A gearmotor's carry its torque times its service factor."""
    torque = rating.torque_at_min or 0.0
    return torque * rating.service_factor if rating.service_factor else torque


def figures_at(rated: InputRating) -> dict[str, float | None]:
    """Return one input speed's figures under the names that a `Rating` has for them."""
    figures = rated._asdict()
    torque = figures.pop("torque")
    speed = figures.pop("speed")
    return figures | {
        "torque_at_min": torque,
        "torque_at_max": torque,
        "speed_min": speed,
        "speed_max": speed,
    }


def by_input_speed(rating: Rating) -> list[Rating]:
    """Return the unit as a plain rating for each input speed at which it is rated, fastest first."""
    if not rating.slower_inputs:
        return [rating]
    fastest = replace(rating, slower_inputs=())
    ratings = [fastest]
    for slower in rating.slower_inputs:
        figures: dict[str, FieldValue] = {
            key: value
            for key, value in figures_at(slower).items()
            if value is not None or key not in SHARED_LIMITS
        }
        ratings.append(replace(fastest, power_at_min=None, power_at_max=None, **figures))
    return ratings


def are_motor_sizes(powers: Iterable[float]) -> bool:
    """Tell whether a table's powers are those of fitted motors, and not a reducer's rated input powers.

    >>> are_motor_sizes([0.37, 0.55, 0.7457]), are_motor_sizes([0.95, 0.52, 1.1])
    (True, False)
    """
    words = header_words()
    different = set(powers)
    if not different:
        return False
    from_horsepower = [convert(size, "hp", "power") for size in words.motor_sizes_hp]
    sizes = (*motors().sizes, *words.other_motor_sizes, *from_horsepower)
    standard = [
        power for power in different if any(abs(power / size - 1) <= _MOTOR_SIZE_TOLERANCE for size in sizes)
    ]
    return len(standard) >= _LEAST_SHARE_OF_MOTOR_SIZES * len(different)
