"""Works out the contacts of five traction variators, and the output that they allow (Ruan 1999, 3.1.2).

A ratio is output speed over input speed, without slip. Lengths are in mm and angles in degrees. Each
function takes one ratio or an array of them.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drivesel.checks import hertz
from drivesel.checks.ranges import positive, within

Values = NDArray[np.float64]


class Track(NamedTuple):
    """A track is one set of like contacts, with a value for each ratio.

    `curvature` is the sum of both bodies' in the rolling direction (1/mm). `lever` is the loss-free output
    torque per unit of traction force at one contact (mm).
    """

    curvature: Values
    lever: Values


def _ratios_within(ratio: ArrayLike, lowest: float, highest: float) -> Values:
    ratios = np.asarray(ratio, dtype=float)
    for extreme in (ratios.min(), ratios.max()):
        within("ratio", float(extreme), lowest * (1 - 1e-12), highest * (1 + 1e-12))
    return ratios


def _cos(angle: float) -> float:
    return math.cos(math.radians(angle))


def allowed_torque(
    track: Track,
    stress: float,
    traction: float,
    slip_margin: float,
    *,
    length: float | None = None,
    cross_curvature: float = 0,
    max_load: float = math.inf,
) -> Values:
    """Return the loss-free output torque, in N·m at each ratio, at which steel contacts reach `stress` MPa.

    Give the `length` in mm of a line contact, or the curvature sum in 1/mm across the track of a point
    contact. `max_load` is the most normal force, in N, that the clamping device puts on one contact. The
    stress and the `traction` coefficient are above zero, and `slip_margin` is at least 1.

    Source: Ruan 1999, eqs. 2-78 to 2-80.

    >>> round(float(allowed_torque(Track(np.array(0.1), np.array(500.0)), 1800, 0.04, 1.25, length=10)))
    144
    """
    positive(traction=traction)
    steel = hertz.compliance()

    def allowed_load(curvature: float) -> float:
        if length is not None:
            return hertz.allowed_line_load(stress, length, curvature, steel)
        cos_tau = hertz.curvature_coefficient(curvature, cross_curvature, 0, 0)
        return hertz.allowed_point_load(stress, curvature + cross_curvature, cos_tau, steel)

    loads = np.minimum(np.vectorize(allowed_load, otypes=[float])(track.curvature), max_load)
    return traction * loads * track.lever / (1000 * within("slip_margin", slip_margin, 1))


CONE_DISC_RATIOS = (0.02, 0.9)


def cone_disc(
    ratio: ArrayLike, sun_radius: float, ring_radius: float, wedge: float, planets: int
) -> tuple[Track, Track]:
    """Return the sun's and the ring's track of a planetary cone-disc (Disco) drive.

    `ratio` is output over input speed, 0.02 to 0.9. The radii are in mm, and the ring's is at least 1.05
    times the sun's. `wedge` is a planet's half angle, 0.1° to 45°. Each planet is gripped on both faces.

    Source: Ruan 1999, eqs. 5-1 and 5-16 to 5-19.

    >>> [float(track.lever) for track in cone_disc(0.5, 40, 80, 5, 3)]
    [480.0, 960.0]
    """
    positive(sun_radius=sun_radius, planets=planets)
    within("ring_radius", ring_radius, 1.05 * sun_radius, unit="mm")
    i = _ratios_within(ratio, *CONE_DISC_RATIOS)
    sine = math.sin(math.radians(within("wedge", wedge, 0.1, 45, "°")))
    span = ring_radius - sun_radius
    # The planet's own radius where the ring grips it. The rest of the span is its radius at the sun.
    at_ring = i * ring_radius * span / (sun_radius * (1 - i) + i * ring_radius)
    sun = Track(curvature=sine * (1 / sun_radius + 1 / (span - at_ring)), lever=2 * planets * sun_radius / i)
    ring = Track(curvature=sine * (1 / at_ring - 1 / ring_radius), lever=2 * planets * ring_radius / (1 - i))
    return sun, ring


KOPP_B_RATIOS = (0.25, 4.0)


def kopp_b(
    ratio: ArrayLike, ball_diameter: float, cone_diameter: float, cone_angle: float, balls: int
) -> tuple[Track, Track]:
    """Return the input and the output track of a Kopp-B drive. The curvature across them is the ball's.

    `ratio` is output over input speed, 0.25 to 4. The diameters are in mm and above zero. `cone_angle` is the
    cones' half angle, 1° to 89°.

    Source: Ruan 1999, section 4.6.1.

    >>> [float(track.lever) for track in kopp_b(0.5, 60, 90, 45, 6)]
    [540.0, 270.0]
    """
    positive(ball_diameter=ball_diameter, cone_diameter=cone_diameter, balls=balls)
    i = _ratios_within(ratio, *KOPP_B_RATIOS)
    cosine = _cos(within("cone_angle", cone_angle, 1, 89, "°"))
    curvature = np.full_like(i, 2 / ball_diameter + 2 * cosine / cone_diameter)
    lever = np.full_like(i, balls * cone_diameter / 2)
    return Track(curvature, lever / i), Track(curvature, lever)


def kopp_k_ring(height: float, wheel_diameter: float, slope: float) -> float:
    """Return the working diameter, in mm, of the ring of a Kopp-K drive.

    A cone's working `height` and the input wheel's diameter are in mm and above zero. `slope` is the contact
    line's, 1° to 20°.

    Source: Ruan 1999, section 4.7.

    >>> round(kopp_k_ring(45, 85, 7), 1)
    174.3
    """
    positive(height=height, wheel_diameter=wheel_diameter)
    return wheel_diameter + 2 * height * _cos(within("slope", slope, 1, 20, "°"))


def kopp_k_ratios(height: float, wheel_diameter: float, slope: float) -> tuple[float, float]:
    """Return the lowest and highest output over input speed of a Kopp-K drive whose cones' axes are at 45°.

    At these the contacts reach the ends of a cone. Lengths are in mm and above zero, and `slope` is 1° to
    20°.

    Source: the geometry of Ruan 1999, section 4.7.

    >>> low, high = kopp_k_ratios(45, 85, 7)
    >>> round(high / low)
    17
    """
    middle = wheel_diameter / kopp_k_ring(height, wheel_diameter, slope)
    swing = _cos(2 * (45 - slope))
    return middle * swing, middle / swing


def kopp_k(
    ratio: ArrayLike, height: float, wheel_diameter: float, slope: float, cones: int
) -> tuple[Track, Track]:
    """Return the wheel's (input) and the ring's (output) track of a Kopp-K drive.

    `ratio` is output over input speed, within `kopp_k_ratios`. Lengths are in mm and above zero. `slope` is
    the contact line's, 1° to 20°.

    Source: Ruan 1999, section 4.7.

    >>> round(float(kopp_k(1, 45, 85, 7, 6)[0].lever))
    255
    """
    positive(cones=cones)
    i = _ratios_within(ratio, *kopp_k_ratios(height, wheel_diameter, slope))
    ring_diameter = kopp_k_ring(height, wheel_diameter, slope)
    outer_to_inner = i * ring_diameter / wheel_diameter
    wheel = Track(
        curvature=(1 + outer_to_inner) / height + 2 * _cos(slope) / wheel_diameter,
        lever=cones * wheel_diameter / (2 * i),
    )
    ring = Track(
        curvature=(1 + 1 / outer_to_inner) / height - 2 * _cos(slope) / ring_diameter,
        lever=np.full_like(i, cones * ring_diameter / 2),
    )
    return wheel, ring


def toroidal_ratios(centre_radius: float, cavity_radius: float, half_angle: float) -> tuple[float, float]:
    """Return the lowest and highest output over input speed of a toroidal drive.

    The rollers then tilt by 45°, or less where a contact would pass the disc's throat. The radii are in mm,
    and `centre_radius`, from the axis to the cavity's centre, is at least 1.05 times the cavity's.
    `half_angle` is 30° to 90°.

    Source: geometry. The furthest tilt is engineering judgement.

    >>> round(toroidal_ratios(62.5, 50, 90)[1] ** 2)
    13
    """
    positive(cavity_radius=cavity_radius)
    within("centre_radius", centre_radius, 1.05 * cavity_radius, unit="mm")
    tilt = min(45, within("half_angle", half_angle, 30, 90, "°") - 5)
    inner = centre_radius - cavity_radius * _cos(half_angle - tilt)
    outer = centre_radius - cavity_radius * _cos(half_angle + tilt)
    return inner / outer, outer / inner


def toroidal_tilt(ratio: ArrayLike, centre_radius: float, cavity_radius: float, half_angle: float) -> Values:
    """Return the rollers' tilt in degrees, which is positive when the drive speeds up.

    `ratio` is output over input speed, within `toroidal_ratios`. The radii are in mm. `half_angle` is 30° to
    90°, and 90° is a full toroid.

    Source: Ruan 1999, section 4.5.1.

    >>> round(float(toroidal_tilt(3 / 7, 62.5, 50, 90)), 6)
    -30.0
    """
    i = _ratios_within(ratio, *toroidal_ratios(centre_radius, cavity_radius, half_angle))
    # The tilt δ solves sine·sin δ + cosine·cos δ = reach.
    sine = (1 + i) * _cos(90 - half_angle)
    cosine = (i - 1) * _cos(half_angle)
    reach = (i - 1) * centre_radius / cavity_radius
    return np.degrees(np.arcsin(reach / np.hypot(sine, cosine)) - np.arctan2(cosine, sine))


def toroidal(
    ratio: ArrayLike, centre_radius: float, cavity_radius: float, half_angle: float, rollers: int
) -> tuple[Track, Track]:
    """Return the input and the output track of a single-cavity toroidal drive.

    `ratio` is output over input speed, within `toroidal_ratios`. The radii are in mm. `half_angle` is 30° to
    90°, and 90° is a full toroid.

    Source: Ruan 1999, section 4.5.

    >>> [round(1 / float(track.curvature)) for track in toroidal(3 / 7, 62.5, 50, 90, 3)]
    [30, 70]
    """
    positive(rollers=rollers)
    tilt = toroidal_tilt(ratio, centre_radius, cavity_radius, half_angle)
    input_cosine = np.cos(np.radians(half_angle + tilt))
    output_cosine = np.cos(np.radians(half_angle - tilt))
    input_radius = centre_radius - cavity_radius * input_cosine
    output_radius = centre_radius - cavity_radius * output_cosine
    lever = rollers * output_radius
    return (
        Track(curvature=1 / cavity_radius + input_cosine / input_radius, lever=lever),
        Track(curvature=1 / cavity_radius + output_cosine / output_radius, lever=lever),
    )


def roller_cone(
    ratio: ArrayLike, height: float, centre_distance: float, gear_ratio: float, cones: int
) -> Track:
    """Return the track of an FU drive's equal double cones between flat discs. Both sides are alike.

    `ratio` is output over input speed, and `gear_ratio` is the driving discs' speed over the input's. The
    discs' own ratio, which is the first over the second, is 1/5 to 5. Lengths are in mm and above zero.

    Source: Ruan 1999, table 4-1.

    >>> float(roller_cone(0.5, 59, 134, 0.5, 4).lever)
    268.0
    """
    positive(height=height, centre_distance=centre_distance, gear_ratio=gear_ratio, cones=cones)
    i = _ratios_within(ratio, gear_ratio / 5, gear_ratio * 5)
    return Track(np.full_like(i, 2 / height), cones * centre_distance / (1 + i / gear_ratio))
