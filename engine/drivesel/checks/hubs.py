"""Chooses keys and taper bushes, and gives the largest bore of a pulley or sprocket."""

import math
from typing import NamedTuple

from drivesel.knowledge.hubs import Bush, Key, hub_data

# The 0.030 in that ASME B29.1 leaves between a sprocket's hub and the chain's plates.
_PLATE_CLEARANCE = 0.762


class ShaftPair(NamedTuple):
    """Holds the diameters, in mm, of the shafts that a belt's or chain's wheels sit on. None is unknown."""

    driving: float | None = None
    driven: float | None = None

    def fit(self, driver_hub: float, driven_hub: float) -> bool:
        """Say whether hubs of these diameters, in mm, can be bored for the shafts that are known."""
        driver_fits = (self.driving or 0) <= largest_bore(driver_hub)
        driven_fits = (self.driven or 0) <= largest_bore(driven_hub)
        return driver_fits and driven_fits


ANY_SHAFTS = ShaftPair()


def key_for(shaft: float) -> Key | None:
    """Return the metric parallel key for a shaft of over 6 and up to 230 mm.

    Any other shaft gets None. So does one of no whole number of millimetres, which is an inch size.

    Source: BS 4235, as Renold's couplings catalogue gives it.

    >>> key_for(38).section, key_for(25.4)
    ('10×8', None)
    """
    keys = hub_data().keys
    if shaft <= keys.shaft_over or not math.isclose(shaft, round(shaft)):
        return None
    return next((key for key in keys.sizes if shaft <= key.shaft_to), None)


def sprocket_hub(pitch: float, teeth: int) -> float:
    """Return the largest hub diameter, in mm, that clears a chain of this pitch in mm.

    It holds for 9 teeth or more, which is not checked.

    Source: ASME B29.1.

    >>> round(sprocket_hub(12.7, 17), 1)
    54.5
    """
    return pitch * (1 / math.tan(math.pi / teeth) - 1) - _PLATE_CLEARANCE


def pulley_hub(section: str, datum_diameter: float) -> float:
    """Return the diameter of the metal under a pulley's grooves.

    Both diameters are in mm, and are not checked. `section` is SPZ, SPA, SPB or SPC.

    Source: engineering judgement.
    """
    return datum_diameter - 2 * hub_data().wheels.groove_depths[section]


def largest_bore(hub: float) -> int:
    """Return the largest keyed bore, in whole mm, for a hub of any diameter in mm.

    Source: engineering judgement.

    >>> largest_bore(54.5)
    34
    """
    return math.floor(hub / hub_data().wheels.hub_over_bore)


def bush_for(shaft: float, torque: float, hub: float, wheel_diameter: float) -> Bush | None:
    """Return the taper bush for a wheel, or None if no listed bush suits and it must be bored and keyed.

    The diameters are in mm and the torque is in N·m. The bush takes the shaft, carries the torque and
    leaves a wall in the hub. Of those that do, it is the nearest to the size that stock wheels of this
    diameter have.

    Source: SATI's catalogue for the torques. The wall and the stock sizes are engineering judgement.

    >>> bush_for(shaft=28, torque=40, hub=162, wheel_diameter=180).id
    '2012'
    """
    data = hub_data()
    bushes = data.bushes.sizes.values()
    room = hub / data.wheels.hub_over_bush
    suitable = [
        bush for bush in bushes if bush.takes(shaft) and torque <= bush.torque and bush.diameter <= room
    ]
    if not suitable:
        return None
    usual = [bush.diameter for bush in bushes if bush.usual_from and bush.usual_from <= wheel_diameter]
    usual_diameter = max(usual, default=0.0)
    return next((bush for bush in suitable if bush.diameter >= usual_diameter), suitable[-1])
