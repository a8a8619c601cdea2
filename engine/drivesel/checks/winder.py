"""Works out the speed, torque and power of a reel that winds at constant line speed (Ruan 1999, 7.5).

The section's equations have no numbers.
"""

import math

from drivesel.checks.ranges import positive, within
from drivesel.core.errors import InputError
from drivesel.core.text import tr


def reel_speed(line_speed: float, diameter: float) -> float:
    """Return the reel's speed in r/min, at a line speed in m/s and a diameter in mm, both above zero.

    Source: Ruan 1999, section 7.5.

    >>> round(reel_speed(1, 1000), 3)
    19.099
    """
    positive(line_speed=line_speed, diameter=diameter)
    return 60000 * line_speed / (math.pi * diameter)


def reel_torque(tension: float, diameter: float) -> float:
    """Return the reel's torque in N·m, from a tension in N at a diameter in mm, both above zero.

    Source: Ruan 1999, section 7.5.

    >>> reel_torque(500, 800)
    200.0
    """
    positive(tension=tension, diameter=diameter)
    return tension * diameter / 2000


def winding_power(tension: float, line_speed: float) -> float:
    """Return the power in kW at the reel, from a tension in N and a line speed in m/s, both above zero.

    Source: Ruan 1999, section 7.5.

    >>> winding_power(500, 2)
    1.0
    """
    positive(tension=tension, line_speed=line_speed)
    return tension * line_speed / 1000


def tension_at(start_tension: float, core_diameter: float, diameter: float, taper: float = 0) -> float:
    """Return the tension in N at a diameter in mm that is no less than the core's.

    The tension falls by `taper`, 0 to 1, of its starting value for each core diameter added. Some tension
    must be left.

    Source: Ruan 1999, section 7.5. It prints D / D0 for (D - D0) / D0, which would not start from the
    starting tension.

    >>> tension_at(500, 200, 200, 0.1), tension_at(500, 200, 800, 0.1)
    (500.0, 350.0)
    """
    positive(start_tension=start_tension, core_diameter=core_diameter)
    within("diameter", diameter, core_diameter, unit="mm")
    within("taper", taper, 0, 1)
    lost = taper * (diameter - core_diameter) / core_diameter
    if lost >= 1:
        message = tr("must be under {most}, or no tension is left at {d} mm.")
        raise InputError(message.format(most=taper / lost, d=diameter), "taper")
    return start_tension * (1 - lost)


def diameter_of_peak_torque(core_diameter: float, full_diameter: float, taper: float = 0) -> float:
    """Return the diameter at which the torque is greatest: the full reel's, or less with a steep taper.

    Diameters are in mm. `taper` is 0 to 1, and must leave some tension on the full reel.

    Source: calculus; there the derivative of `tension_at` × diameter is zero.

    >>> diameter_of_peak_torque(200, 800), diameter_of_peak_torque(200, 800, 0.25)
    (800, 500.0)
    """
    # This refuses a reel or a taper that is out of range.
    tension_at(1, core_diameter, full_diameter, taper)
    if not taper:
        return full_diameter
    return min(full_diameter, core_diameter * (1 + taper) / (2 * taper))
