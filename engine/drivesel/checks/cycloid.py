"""Works out the fixed-axis cycloid reducer of Zhu et al. 2010, whose eccentric pins drive the wheel."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from drivesel.checks.ranges import positive, whole, within
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.knowledge.reducers import reducers

REFERENCE_ACCELERATION = 1e-6  # m/s², paper eq. 11
# With fewer pins out of step than this, there are moments when none can push.
LEAST_PHASES = 3


class Prototype(NamedTuple):
    """Holds the figures of the one unit that was tested.

    `module` is in mm and `input_speed` in r/min. `torque` in N·m and `power` in kW are the output's. The
    vibration's velocity is in mm/s and its level in dB.
    """

    ratio: int
    pins: int
    module: float
    input_speed: float
    torque: float
    power: float
    efficiency: float
    vibration_velocity: float
    vibration_level: float


def prototype() -> Prototype:
    """Return the figures of the prototype that Zhu et al. 2010 tested."""
    tested = reducers().cycloid.prototype
    return Prototype._make(getattr(tested, name) for name in Prototype._fields)


def reachable_ratios(low: float, high: float) -> list[int]:
    """Return the ratios from `low` to `high` that the design can be made for, rising.

    A ratio is input over output speed, and is a whole number from 11 to 87.

    Source: Zhu et al. 2010, eq. 3. The paper states no range, so the range is engineering judgement.

    >>> reachable_ratios(9.5, 13.2)
    [11, 12, 13]
    """
    least, most = reducers().cycloid.ratio
    return [ratio for ratio in range(least, most + 1) if low <= ratio <= high]


@dataclass(frozen=True)
class Geometry:
    """Holds the dimensions of the wheel and its pins, in mm.

    The ratio equals `teeth`, and the output turns against the input.
    """

    teeth: int
    module: float
    pins: int
    pin_pitch_diameter: float
    wheel_pitch_diameter: float
    centre_distance: float
    eccentricity: float
    pin_diameter: float
    tip_diameter: float
    root_diameter: float

    @property
    def shortening(self) -> float:
        """Return the eccentricity over the pins' pitch radius, which is k1 of Zhu et al. 2010."""
        return 2 * self.eccentricity / self.module


def geometry(teeth: int, module: float, shortening: float, pin_factor: float, pins: int = 6) -> Geometry:
    """Return the dimensions of a wheel and its pins, in mm.

    `teeth` is 3 to 200, `module` is 0.1 to 100 mm, and `pins` is 1 to 200. `shortening` (k1, 0.1 to 0.95) is
    the eccentricity over the pins' pitch radius. `pin_factor` (k2, above 1 and below `teeth`) is the pin
    diameter in modules.

    Source: Zhu et al. 2010, eqs. 4 to 10. As in any cycloid drive, e = k1·m/2 here; the paper's e = k1·m
    makes the tooth curve loop.

    >>> wheel = geometry(11, 6.5, 0.7, 2)
    >>> wheel.centre_distance, round(wheel.eccentricity, 3), round(wheel.tip_diameter, 2)
    (39.0, 2.275, 69.55)
    """
    whole("teeth", teeth, 3, 200)
    whole("pins", pins, 1, 200)
    within("module", module, 0.1, 100)
    within("shortening", shortening, 0.1, 0.95)
    if not 1 < pin_factor < teeth:
        message = tr("must be above 1 and below the {n} teeth, not {k}.")
        raise InputError(message.format(n=teeth, k=pin_factor), "pin_factor")
    centre_distance = (1 + teeth) * module / 2
    eccentricity = shortening * module / 2
    pin_diameter = pin_factor * module
    return Geometry(
        teeth=int(teeth),
        module=module,
        pins=int(pins),
        pin_pitch_diameter=module,
        wheel_pitch_diameter=teeth * module,
        centre_distance=centre_distance,
        eccentricity=eccentricity,
        pin_diameter=pin_diameter,
        tip_diameter=2 * (centre_distance + eccentricity) - pin_diameter,
        root_diameter=2 * (centre_distance - eccentricity) - pin_diameter,
    )


def least_curvature_radius(wheel: Geometry) -> float:
    """Return the sharpest convex radius, in mm, of the path of a pin's centre round the wheel.

    It holds for any wheel that `geometry` gives.

    Source: the geometry of the epitrochoid.

    >>> round(least_curvature_radius(geometry(11, 6.5, 0.7, 2)), 2)
    10.24
    """
    z = wheel.teeth
    k = wheel.shortening
    if k > (z - 1) / (2 * z + 1):
        return wheel.centre_distance * math.sqrt(27 * (1 - k**2) * z / (z + 2) ** 3)
    return wheel.centre_distance * (1 + k) ** 2 / (1 + k * (z + 1))


def profile(wheel: Geometry, points_per_tooth: int = 120) -> NDArray[np.float64]:
    """Return the wheel's outline as (x, y) rows in mm, anticlockwise from a tooth tip on the x axis.

    `points_per_tooth` is 8 to 10,000. The outline has no backlash, and crosses itself if the undercut check
    fails.

    Source: geometry. It is the epitrochoid that a pin's centre follows, moved inward by the pin's radius.

    >>> profile(geometry(11, 6.5, 0.7, 2))[0].round(3).tolist()
    [34.775, 0.0]
    """
    whole("points_per_tooth", points_per_tooth, 8, 10_000)
    even_angles = np.linspace(0, 2 * np.pi * wheel.teeth, wheel.teeth * points_per_tooth, endpoint=False)
    # The normal swings fastest at the roots, so the points crowd there.
    crank = even_angles + 0.9 * wheel.shortening * np.sin(even_angles)
    # Points and directions in the plane are complex numbers, x + iy.
    radial = np.exp(1j * crank / wheel.teeth)
    centre = radial * (wheel.centre_distance + wheel.eccentricity * np.exp(1j * crank))
    normal = radial * (1 + wheel.shortening * np.exp(1j * crank))
    outline = centre - wheel.pin_diameter / 2 * normal / np.abs(normal)
    return np.column_stack([outline.real, outline.imag])


def pin_positions(wheel: Geometry, input_angle: float = 0) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return the crank axes and the pin centres, each as (x, y) rows in mm.

    The input has turned by `input_angle`, any number of degrees. The wheel has then turned by -input_angle /
    teeth from where `profile` draws it.

    Source: kinematics.

    >>> pin_positions(geometry(11, 6.5, 0.7, 2))[1][0].round(3).tolist()
    [41.275, 0.0]
    """
    axis_angles = 2 * np.pi * np.arange(wheel.pins) / wheel.pins
    axes = wheel.centre_distance * np.exp(1j * axis_angles)
    centres = axes + wheel.eccentricity * np.exp(
        1j * ((wheel.teeth + 1) * axis_angles + math.radians(input_angle))
    )
    return np.column_stack([axes.real, axes.imag]), np.column_stack([centres.real, centres.imag])


def geometry_checks(wheel: Geometry) -> list[Check]:
    """Check the undercut, the room between neighbouring pins, and that some pin can always push.

    It takes any wheel that `geometry` gives. The first two checks are in mm, and the third is a count.

    Source: geometry. Zhu et al. 2010 make none of these checks.

    >>> [check.verdict for check in geometry_checks(geometry(11, 6.5, 0.7, 3.3))]
    ['fail', 'pass', 'pass']
    """
    radius = least_curvature_radius(wheel)
    spacing = 2 * wheel.centre_distance * math.sin(math.pi / max(wheel.pins, 2))
    # Two neighbours' cranks differ by this angle, so their centres close in once a turn.
    closing = 2 * wheel.eccentricity * abs(math.sin(math.pi * (wheel.teeth + 1) / wheel.pins))
    return [
        Check(
            "undercut",
            tr("Undercut: pin radius against the sharpest curvature"),
            required=wheel.pin_diameter / 2,
            allowed=radius,
            unit="mm",
            source=cite("mechanics"),
            remedy=tr("Lower pin_factor below {k2}, or lower shortening.").format(
                k2=2 * radius / wheel.module
            ),
        ),
        Check(
            "pin-spacing",
            tr("Pin diameter against the distance to its neighbour"),
            required=wheel.pin_diameter,
            allowed=spacing - closing,
            unit="mm",
            source=cite("mechanics"),
            remedy=tr("Use fewer or thinner pins."),
        ),
        Check(
            "pin-phases",
            tr("Pins at different stages of the mesh"),
            required=wheel.pins // math.gcd(wheel.pins, wheel.teeth),
            allowed=LEAST_PHASES,
            unit="",
            source=cite("mechanics"),
            remedy=tr("Use three or more pins, in a number that shares no factor with the teeth."),
            at_least=True,
        ),
    ]


def vibration_level(acceleration: float) -> float:
    """Return the acceleration level in dB, from an r.m.s. acceleration in m/s² that is above zero.

    The reference is 1e-6 m/s². The level is not that of airborne noise.

    Source: Zhu et al. 2010, eq. 11.

    >>> round(vibration_level(0.12), 1)
    101.6
    """
    positive(acceleration=acceleration)
    return 20 * math.log10(acceleration / REFERENCE_ACCELERATION)


def vibration_velocity(acceleration: float, frequency: float) -> float:
    """Return the r.m.s. velocity, in mm/s, of a sine vibration.

    The r.m.s. acceleration in m/s² and the frequency in Hz are above zero. It holds for one frequency only.

    Source: the kinematics of harmonic motion.

    >>> round(vibration_velocity(0.12, 25), 2)
    0.76
    """
    positive(acceleration=acceleration, frequency=frequency)
    return 1000 * acceleration / (2 * math.pi * frequency)
