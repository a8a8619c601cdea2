"""Works out the contact strength of a pulse drive's roller overrunning clutch (Ruan 1999, 8.4.2).

The star is the member with the ramps. `radius` is to its working face: the outside of an inner star,
or the bore of an outer star. The rollers' other contact is a plain cylinder, the race.
"""

import math
from typing import Literal

from drivesel.checks.ranges import positive, whole, within
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.knowledge.clutches import clutches

Star = Literal["inner", "outer"]

STEEL_MODULUS = 206_000.0
# Hertz's line-contact constant for a Poisson ratio of 0.3 (eq. 8-21).
HERTZ_CONSTANT = 0.418


def design_torque(power: float, lowest_speed: float, factor: float = 1.25) -> float:
    """Return the design torque in N·m, from the power in kW at the lowest output speed in r/min.

    Both are above zero, and `factor` is 1 to 5.

    Source: Ruan 1999, eq. 8-19.

    >>> round(design_torque(0.56, 100, 1.25), 1)
    66.8
    """
    positive(power=power, lowest_speed=lowest_speed)
    within("factor", factor, 1, 5)
    return TORQUE_CONSTANT * factor * power / lowest_speed


def race_radius(radius: float, roller_diameter: float, star: Star) -> float:
    """Return the radius of the plain race, on which the rollers run opposite the star's ramps.

    Lengths are in mm. `radius` is to the working face of the "inner" or "outer" star, and is 4.5 to 15 roller
    radii.

    Source: geometry.

    >>> race_radius(40, 10, "inner"), race_radius(40, 10, "outer")
    (50, 30)
    """
    positive(roller_diameter=roller_diameter)
    within("size_ratio", round(2 * radius / roller_diameter, 9), 4.5, 15)
    return radius + roller_diameter if star == "inner" else radius - roller_diameter


def roller_force(torque: float, rollers: int, race_radius: float, wedge_angle: float = 7) -> float:
    """Return the normal force, in N, on each of 3 to 60 rollers.

    `torque` in N·m and `race_radius` in mm are above zero. The wedge angle is 5° to 8°.

    Source: Ruan 1999, eq. 8-20.

    >>> round(roller_force(100, 5, 50))
    6540
    """
    positive(torque=torque, race_radius=race_radius)
    whole("rollers", rollers, 3, 60)
    within("wedge_angle", wedge_angle, 5, 8, "°")
    return 1000 * torque / (rollers * race_radius * math.tan(math.radians(wedge_angle / 2)))


def governing_curvature(radius: float, roller_diameter: float, star: Star) -> float:
    """Return the curvature sum, in 1/mm, where a roller meets the inner member: its more stressed contact.

    Lengths are in mm. `radius` is to the working face of the "inner" or "outer" star, and is 4.5 to 15 roller
    radii.

    Source: Ruan 1999, section 8.4.2, for an inner star, and geometry for an outer one. There the handbook
    takes the concave contact on the star, which understates the stress.

    >>> round(governing_curvature(40, 10, "inner"), 4), round(governing_curvature(40, 10, "outer"), 4)
    (0.225, 0.2333)
    """
    return 2 / roller_diameter + 1 / min(radius, race_radius(radius, roller_diameter, star))


def contact_stress(force: float, curvature: float, length: float, modulus: float = STEEL_MODULUS) -> float:
    """Return the peak stress, in MPa, of a roller's line contact, for a Poisson ratio of 0.3.

    `force` is in N, the curvature sum in 1/mm, the roller's `length` in mm and `modulus` in MPa. All are
    above zero.

    Source: Ruan 1999, eq. 8-21.

    >>> round(contact_stress(6540, 0.225, 20))
    1627
    """
    positive(force=force, curvature=curvature, length=length, modulus=modulus)
    return HERTZ_CONSTANT * math.sqrt(force * modulus * curvature / length)


def least_roller_diameter(
    torque: float,
    allowed_stress: float,
    rollers: int,
    star: Star = "inner",
    size_ratio: float = 8,
    length_ratio: float = 2,
    wedge_angle: float = 7,
    modulus: float = STEEL_MODULUS,
) -> float:
    """Return the roller diameter, in mm, at which a torque just reaches the allowed stress.

    `torque` in N·m, and the stress and `modulus` in MPa, are above zero. There are 3 to 60 rollers, and the
    wedge angle is 5° to 8°. `size_ratio` is the star's radius over the roller's, 4.5 to 15. `length_ratio` is
    the roller's length over its diameter, 1.25 to 4.

    Source: Ruan 1999, eq. 8-22. The printed equation gives centimetres, not the stated metres.

    >>> round(least_roller_diameter(100, 1627, 5), 1)
    10.0
    """
    positive(allowed_stress=allowed_stress)
    within("length_ratio", length_ratio, 1.25, 4)
    # Stress falls as size to the power 3/2, so a clutch with 1 mm rollers scales to any other.
    star_radius = size_ratio / 2
    race = race_radius(star_radius, roller_diameter=1, star=star)
    curvature = governing_curvature(star_radius, roller_diameter=1, star=star)
    force = roller_force(torque, rollers, race, wedge_angle)
    stress = contact_stress(force, curvature, length=length_ratio, modulus=modulus)
    return (stress / allowed_stress) ** (2 / 3)


def allowed_stress(engagements: float, hardness: float | None = None) -> float:
    """Return the allowed contact stress, in MPa, for 1e6 to 1e11 engagements.

    At 1e7 it is the table's lower figure, or, for hardened steel of 55 to 64 HRC, 24.5 times the `hardness`.

    Source: Ruan 1999, table 8-7. Its printed 245 gives ten times the table's own figures.

    >>> allowed_stress(1e7), allowed_stress(1e7, 58), round(allowed_stress(3.2e8, 58), 1)
    (1265.0, 1421.0, 710.5)
    """
    table = clutches()
    within("engagements", engagements, 1e6, 1e11)
    if hardness is None:
        base = table.allowed_stress
    else:
        base = table.stress_per_hrc * within("hardness", hardness, *table.hardness)
    return base / (engagements / table.engagements) ** (1 / table.life_root)


def most_rollers(size_ratio: float, star: Star) -> int:
    """Return how many rollers fit round the clutch side by side, with no room left for ramps or springs.

    `size_ratio` is the star's radius over the roller's, 4.5 to 15.

    Source: geometry.

    >>> most_rollers(8, "inner")
    28
    """
    within("size_ratio", size_ratio, 4.5, 15)
    # The radius of the circle through the rollers' centres, in roller radii.
    centre_circle = size_ratio + 1 if star == "inner" else size_ratio - 1
    return math.floor(math.pi / math.asin(1 / centre_circle))
