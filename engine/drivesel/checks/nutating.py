"""Works out the nutating gear reducer of CN 1553063 A.

A wobbling gear, which is held from turning, walks a driven gear round. The patent's claim of power
amplification is false. Where its input torque is zero the output stands still, so output power never
exceeds input power.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drivesel.checks.few_tooth import mesh_efficiency
from drivesel.checks.ranges import positive, whole, within
from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.knowledge.reducers import reducers

LARGEST_TILT = 45.0


class GearPair(NamedTuple):
    """Holds the teeth that give a ratio, and the tilt in degrees. The output turns against the input."""

    ratio: float
    nutating_teeth: int
    driven_teeth: int
    tilt: float


def _require_teeth(nutating_teeth: int, driven_teeth: int) -> None:
    whole("nutating_teeth", nutating_teeth, 8, 1000)
    whole("driven_teeth", driven_teeth, 8, 1000)
    if nutating_teeth == driven_teeth:
        message = tr("must differ from driven_teeth, or the output stands still.")
        raise InputError(message, "nutating_teeth")


def speed_ratio(nutating_teeth: int, driven_teeth: int) -> float:
    """Return mean output speed over input speed, which is negative when the output turns against the input.

    Each gear has 8 to 1000 teeth, and the two numbers differ.

    Source: CN 1553063 A, claim 1.

    >>> speed_ratio(41, 40)
    -0.025
    """
    _require_teeth(nutating_teeth, driven_teeth)
    return (driven_teeth - nutating_teeth) / driven_teeth


def flat_gear_tilt(nutating_teeth: int, driven_teeth: int) -> float:
    """Return the tilt, in degrees, at which a flat nutating gear meshes.

    Each gear has 8 to 1000 teeth. The nutating gear has more, and the tilt is at most 45°.

    Source: geometry; cos β = z2 / z1.

    >>> round(flat_gear_tilt(41, 40), 2)
    12.68
    """
    _require_teeth(nutating_teeth, driven_teeth)
    if not math.cos(math.radians(LARGEST_TILT)) <= driven_teeth / nutating_teeth < 1:
        message = tr(
            "a flat gear needs up to 41% more teeth than the driven gear; for bevel gears give tilt."
        )
        raise InputError(message, "nutating_teeth")
    return math.degrees(math.acos(driven_teeth / nutating_teeth))


def cross_joint_speed_ratio(tooth_ratio: float, tilt: float, input_angle: ArrayLike) -> NDArray[np.float64]:
    """Return output speed over input speed at each input angle, when a cross joint holds the nutating gear.

    `tooth_ratio` is z1 / z2, above zero. Angles are in degrees, and the tilt is above 0 and at most 45. An
    input angle of zero is the patent's position of no input torque. Without friction the input torque is this
    share of the load.

    Source: the kinematics of a cross joint.

    >>> cross_joint_speed_ratio(1 / math.cos(math.radians(10)), 10, [45, 90]).round(5).tolist()
    [-0.01531, -0.03109]
    """
    positive(tooth_ratio=tooth_ratio, tilt=tilt)
    within("tilt", tilt, 0, LARGEST_TILT)
    beta = math.radians(tilt)
    angle = np.radians(np.asarray(input_angle, dtype=float))
    return 1 - tooth_ratio * math.cos(beta) / (1 - (math.sin(beta) * np.sin(angle)) ** 2)


def efficiency(ratio: float, mesh_loss: float | None = None, other_loss: float | None = None) -> float:
    """Estimate the efficiency as a fraction, which is never above 1.

    `ratio` is input over output speed, of a size above 1 and at most 1000. It is positive for the usual
    drive, whose output turns against the input, and negative for one that turns with it. The losses are
    shares of the power: `mesh_loss` is 0 to 0.2, and `other_loss` 0 to 0.5.

    Source: Ruan 1999, table 2-1, with the input member as the carrier. The default losses in kb/reducers.toml
    are engineering judgement: the patent has no test result.

    >>> round(efficiency(40), 3), efficiency(40, 0, 0)
    (0.651, 1.0)
    """
    design = reducers().nutating
    mesh_loss = design.mesh_loss if mesh_loss is None else mesh_loss
    other_loss = design.other_loss if other_loss is None else other_loss
    if not 1 < abs(ratio) <= 1000:
        raise InputError(tr("must be a reduction of above 1 and at most 1000."), "ratio")
    within("other_loss", other_loss, 0, 0.5)
    return mesh_efficiency(1 + 1 / ratio, mesh_loss) * (1 - other_loss)


def input_torque(output_torque: float, speed_ratio: float, efficiency: float = 1.0) -> float:
    """Return the input torque in N·m, for an output torque in N·m that is above zero.

    `speed_ratio` is output over input speed, of either sign. `efficiency` is above 0 and at most 1.

    Source: conservation of energy.

    >>> input_torque(100, -0.025, 0.8)
    3.125
    """
    positive(output_torque=output_torque, efficiency=efficiency)
    if efficiency > 1:
        message = tr("cannot exceed 100%: no gear amplifies power.")
        raise InputError(message, "efficiency")
    return output_torque * abs(speed_ratio) / efficiency


def reachable_ratios(low: float, high: float) -> list[GearPair]:
    """Return the pairs of gears whose ratio of input over output speed is from `low` to `high`, rising.

    The driven gear has 30 to 120 teeth, one or two fewer than the nutating gear, and the tilt is at most 20°.

    Source: CN 1553063 A, claim 1. The limits, in kb/reducers.toml, are engineering judgement.

    >>> [pair[:3] for pair in reachable_ratios(39.9, 40.6)]
    [(40.0, 41, 40), (40.5, 83, 81)]
    """
    design = reducers().nutating
    fewest, most = design.driven_teeth
    pairs: dict[float, GearPair] = {}
    for difference in design.tooth_differences:
        for driven in range(fewest, most + 1):
            ratio = driven / difference
            if low <= ratio <= high:
                tilt = flat_gear_tilt(driven + difference, driven)
                if tilt <= design.largest_tilt:
                    pairs.setdefault(ratio, GearPair(ratio, driven + difference, driven, tilt))
    return sorted(pairs.values())
