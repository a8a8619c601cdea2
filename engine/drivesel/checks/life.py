"""Works out the rolling-contact fatigue life of steel parts at 90% reliability (Ruan 1999, 2.4.7).

Forces are in N and lengths in mm; the handbook's constants are for metres, so these functions convert.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Literal

from drivesel.checks.ranges import positive, within
from drivesel.core.errors import InputError
from drivesel.core.text import tr

Contact = Literal["point", "line"]

# Eqs. 2-98 and 2-99: life falls as load to this power.
LOAD_EXPONENT: dict[str, float] = {"point": 3.0, "line": 10 / 3}
# Eq. 2-96: the Weibull slope.
SCATTER_EXPONENT: dict[str, float] = {"point": 10 / 9, "line": 9 / 8}


def _exponent(table: dict[str, float], contact: str) -> float:
    if contact not in table:
        raise InputError(tr("must be point or line."), "contact")
    return table[contact]


def point_life(load: float, curvature_sum: float, cos_tau: float, radius: float) -> float:
    """Return the millions of stress cycles that 90% of steel parts survive under a point contact.

    `load` is in N and `curvature_sum` in 1/mm. The contact runs at `radius` mm from the part's axis. All
    three are above zero, and `cos_tau` is 0 to 0.99.

    Source: Ruan 1999, eq. 2-94, a fit to Lundberg-Palmgren theory.

    >>> round(point_life(18475, 0.041905, 0.591, 37.5))
    1255
    """
    positive(load=load, curvature_sum=curvature_sum, radius=radius)
    within("cos_tau", cos_tau, 0, 0.99)
    shape = (1 - cos_tau) ** -1.233 * (1 + cos_tau) ** -5.067
    return 2.391e25 * shape * load**-3 * (1000 * curvature_sum) ** -6.3 * (radius / 1000) ** -0.9


def line_life(load: float, length: float, radius: float, other_radius: float) -> float:
    """Return the millions of stress cycles that 90% of steel cylinders survive when rolling on another.

    `load` is in N and the lengths are in mm, all above zero. But the other cylinder may be flat (an infinite
    radius), or concave (a negative one) and larger. Edge loading, which shortens life several times, is not
    counted.

    Source: Ruan 1999, eq. 2-92.

    >>> round(line_life(5000, 10, 25, 25), -3)
    73000.0
    """
    # The other radius may be negative or infinite, so only zero and NaN are refused.
    positive(load=load, length=length, radius=radius, other_radius=min(abs(other_radius), 1.0))
    if -radius <= other_radius < 0:
        message = tr("a concave radius must be larger than the part's own.")
        raise InputError(message, "other_radius")
    size = (radius / 1000) ** 4.3 * (length / 1000) ** 3.11
    return 2.15e34 * size * load**-4 * (1 + radius / other_radius) ** -5.19


def life_factor(cycles: float, stress_exponent: float) -> float:
    """Return k_s, the share of the allowed stress at 10⁷ cycles that holds for `cycles`. It is at most 1.

    `cycles` is a plain count, not millions. It and the material's `stress_exponent` are above zero.

    Source: Ruan 1999, eq. 2-74.

    >>> round(life_factor(64e7, 6), 3), life_factor(1e5, 6)
    (0.5, 1.0)
    """
    positive(cycles=cycles, stress_exponent=stress_exponent)
    return min(1.0, (1e7 / cycles) ** (1 / stress_exponent))


def equivalent_cycles(
    steps: Sequence[Sequence[float]], contacts_per_turn: float, load_exponent: float
) -> float:
    """Return the number of cycles at the highest load that does the same damage as all the steps.

    Each step is (load in N, speed in r/min, hours), with none negative. The highest load and the other two
    arguments are above zero.

    Source: Ruan 1999, eq. 2-75, corrected.

    >>> equivalent_cycles([(2000, 100, 10), (1000, 100, 80)], 1, 3)
    120000.0
    """
    highest = max((load for load, *_ in steps), default=0.0)
    positive(load=highest, contacts_per_turn=contacts_per_turn, load_exponent=load_exponent)
    turns = 0.0
    for load, speed, hours in steps:
        weight = (within("load", load, 0) / highest) ** load_exponent
        turns += 60 * within("speed", speed, 0) * within("hours", hours, 0) * weight
    return contacts_per_turn * turns


def life_hours(million_cycles: float, speed: float, contacts_per_turn: float = 1) -> float:
    """Return the hours in which a part at `speed` r/min goes through `million_cycles` of stress.

    One spot of it is stressed `contacts_per_turn` times a turn. All three are above zero.

    Source: Ruan 1999, eq. 2-95.

    >>> round(life_hours(1255.52, 2998.48, 3))
    2326
    """
    positive(million_cycles=million_cycles, speed=speed, contacts_per_turn=contacts_per_turn)
    return 1e6 * million_cycles / (60 * contacts_per_turn * speed)


def system_life(lives: Iterable[float], contact: Contact = "point") -> float:
    """Return the life of a drive that fails with the first of its parts.

    List the life of every part, in any one unit and above zero. The result is in that unit. `contact` is
    "point" or "line".

    Source: Ruan 1999, eq. 2-96.

    >>> round(system_life([2326.22, *[7182.16, 527097.1] * 3, 185812.16]))
    1323
    """
    slope = _exponent(SCATTER_EXPONENT, contact)
    lives = list(lives)
    # No parts at all are refused like a life of zero.
    for life in lives or [0.0]:
        positive(lives=life)
    shortest = min(lives)
    return shortest * sum((shortest / life) ** slope for life in lives) ** (-1 / slope)


def damage_rate(spectrum: Iterable[Sequence[float]], contact: Contact = "point") -> float:
    """Return S_H, how fast a load spectrum uses up life, as a multiple of the rate at rated load.

    Each step is (load / rated load, time), with an optional third item, speed / rated speed. Times are in any
    one unit and are shared out by their sum, which is above zero. No value may be negative. `contact` is
    "point" or "line".

    Source: Ruan 1999, eq. 2-99. The speed counts because cycles are in proportion to it.

    >>> damage_rate([(1.0, 2), (0.5, 6)])
    0.34375
    """
    exponent = _exponent(LOAD_EXPONENT, contact)
    damage = 0.0
    total_time = 0.0
    for load, time, *speed in spectrum:
        within("time", time, 0)
        relative_speed = within("speed", speed[0], 0) if speed else 1
        cycles = time * relative_speed
        damage += within("load", load, 0, 1e12) ** exponent * cycles
        total_time += time
    positive(time=total_time)
    return within("spectrum", damage / total_time, 0)


def relative_life(spectrum: Iterable[Sequence[float]], contact: Contact = "point") -> float:
    """Return the life under a load spectrum over the life at rated load, by damage summation.

    Each step is (load / rated load, time in any one unit), as for `damage_rate`, with none negative. A
    spectrum that does no damage has no finite life, and is refused.

    Source: Ruan 1999, eq. 2-100.

    >>> relative_life([(0.5, 1)]), round(relative_life([(0.5, 1)], "line"), 2)
    (8.0, 10.08)
    """
    rate = damage_rate(spectrum, contact)
    if not rate or math.isinf(1 / rate):
        raise InputError(tr("has no step that runs under load."), "spectrum")
    return 1 / rate


def equivalent_load(spectrum: Iterable[Sequence[float]], contact: Contact = "point") -> float:
    """Return the steady load that does the same damage as a spectrum, in the loads' own unit.

    Each step is (load, time), each in any one unit. None is negative, and the times sum to more than zero.

    Source: Ruan 1999, the equivalent load in the key to eq. 2-98.

    >>> round(equivalent_load([(100, 2), (50, 6)]), 2)
    70.05
    """
    return damage_rate(spectrum, contact) ** (1 / LOAD_EXPONENT[contact])
