"""Estimates how hot a gear unit runs when its maker prints no thermal power. No result is a rating.

A unit's own figures may be arrays, so that many units are estimated at once.
"""

import math
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from drivesel.checks.ranges import positive
from drivesel.checks.thermal import HIGHEST_OIL_LIMIT, ambient_factor
from drivesel.knowledge.heat import LikeFrames, heat_data

Figures = TypeVar("Figures", float, NDArray[np.float64])

_MM_PER_INCH = 25.4
# One ft·lbf/(min·in²·°F) in W/(m²·K).
_HEAT_TRANSFER_UNIT = 63.05


def worm_housing_area(centre_distance: Figures) -> Figures:
    """Return the least housing area in m² for a worm of this centre distance in mm.

    It is AGMA's 43.2·C^1.7 in², with C in inches (Shigley, eqs. 15-49 to 15-52). We have compared it
    with a maker's limits from 50 to 75 mm only. The range is not checked.

    >>> round(worm_housing_area(75), 3)
    0.176
    """
    square_inches = 43.2 * (centre_distance / _MM_PER_INCH) ** 1.7
    return square_inches * (_MM_PER_INCH / 1000) ** 2


def worm_heat_transfer(worm_speed: Figures) -> Figures:
    """Return the heat transfer in W/(m²·K) of a housing with no fan, at a worm speed in r/min.

    It is AGMA's n/6494 + 0.13 ft·lbf/(min·in²·°F) (Shigley, eqs. 15-49 to 15-52). We know of no
    limit to the speed, and check none.

    >>> round(worm_heat_transfer(1400), 1)
    21.8
    """
    return _HEAT_TRANSFER_UNIT * (worm_speed / 6494 + 0.13)


def warmed_share(hours: float) -> float:
    """Return the share of its steady temperature rise that a housing reaches in one run of `hours`.

    `hours` is above zero. The share is 1 - exp(-t/τ), with a time constant that is engineering judgement.
    """
    positive(hours=hours)
    return 1 - math.exp(-hours / heat_data().time_constant)


def worm_oil_rise(loss: Figures, centre_distance: Figures, worm_speed: Figures, hours: float = 24) -> Figures:
    """Return by how many K a worm's oil is hotter than the air, after losing `loss` kW for `hours`.

    The centre distance is in mm and the worm's speed in r/min. Only `hours` is checked, and is above zero. We
    have compared the housing area with a maker's limits from 50 to 75 mm only.

    Source: AGMA's heat balance (Shigley, eqs. 15-49 to 15-52) with the least housing area, so it errs on the
    hot side. The warming up is engineering judgement.

    >>> round(worm_oil_rise(0.2, 75, 1400))
    52
    """
    watts_per_kelvin = worm_heat_transfer(worm_speed) * worm_housing_area(centre_distance)
    return warmed_share(hours) * 1000 * loss / watts_per_kelvin


def worm_centre_distance(frame_torque: Figures) -> Figures:
    """Return the likely centre distance in mm of a worm frame whose greatest torque is this, in N·m.

    It is our own fit to the NMRV sizes from 30 to 150 mm (engineering judgement). The range is not checked.
    """
    worm = heat_data().worm
    return worm.size_factor * frame_torque**worm.size_exponent


def like_frame_power(like: LikeFrames, frame_torque: Figures) -> Figures:
    """Return the thermal power in kW of the like frame whose greatest torque is this, in N·m.

    Motovario's frames are joined by straight lines on logarithmic scales. Beyond them the power
    follows our own fit (engineering judgement). The torque must be above zero, which is not checked.
    """
    torques, powers = np.array(like.frames).T
    nearest = np.clip(frame_torque, torques[0], torques[-1])
    power = np.exp(np.interp(np.log(nearest), np.log(torques), np.log(powers)))
    return power * (frame_torque / nearest) ** heat_data().toothed.exponent


def toothed_thermal_power(
    like: LikeFrames, frame_torque: Figures, efficiency: Figures, ambient: float, hours: float = 24
) -> Figures:
    """Return the input power in kW that a helical or bevel unit can carry for `hours` on end.

    `frame_torque` is the frame's greatest, in N·m. `efficiency` is a fraction, `ambient` is at most 200 °C,
    and `hours` is above zero.

    Source: the like frame's thermal power in Motovario's catalogues, lowered where this unit loses more, and
    in air above 25 °C. Cooler air and a higher efficiency earn nothing (engineering judgement).

    >>> helical = heat_data().toothed.families["gear-reducer"]
    >>> print(round(toothed_thermal_power(helical, 850, 0.94, 20), 1))
    10.3
    """
    rated_air = heat_data().toothed.ambient
    loss_factor = (1 - like.efficiency) / (1 - np.clip(efficiency, like.least_efficiency, like.efficiency))
    air_factor = ambient_factor(max(ambient, rated_air), rated_air, HIGHEST_OIL_LIMIT)
    return like_frame_power(like, frame_torque) * loss_factor * air_factor / warmed_share(hours)
