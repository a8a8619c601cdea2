"""Works out the few-tooth-difference reducers of CN 86 1 02085 A: ratio, efficiency and elastic support."""

import math
from dataclasses import dataclass

from drivesel.checks.ranges import positive, whole, within
from drivesel.core.errors import InputError, quoted
from drivesel.core.text import Text, tr
from drivesel.core.units import GRAVITY
from drivesel.knowledge.reducers import reducers

RPM_PER_RAD_S = 30 / math.pi
# Every frame's largest centre distance is 1.64 modules, which is a difference of three teeth.
_LARGEST_TOOTH_DIFFERENCE = 3


@dataclass(frozen=True)
class Gearing:
    """Holds one frame at one ratio. Lengths are in mm. `module` is estimated, as the patent prints none.

    `interference_coefficient` is the teeth's clearance in modules. `tooth_difference` is how many more teeth
    the ring has than the planet.
    """

    frame: str
    ratio: int
    ring_diameter: float
    largest_module: float
    interference_coefficient: float
    tooth_difference: int
    module: float


def gearing(frame: str | int, ratio: float) -> Gearing:
    """Look up frame 1 to 16 at one of the series' 18 ratios, which run from 11 to 179.

    Lengths are in mm. The module is the ring diameter over its teeth, at the least tooth difference that
    keeps within the frame's largest module.

    Source: CN 86 1 02085 A, tables 1 and 2. The estimate of the module is engineering judgement.

    >>> unit = gearing("1", 179)
    >>> unit.interference_coefficient, unit.tooth_difference, round(unit.module, 3)
    (0.085, 1, 0.667)
    """
    series = reducers().few_tooth
    frame_data = series.frames.get(str(frame).strip())
    if frame_data is None:
        message = tr("{typed} is not a frame; they run from 1 to {n}.")
        raise InputError(message.format(typed=quoted(frame), n=len(series.frames)), "frame")
    if ratio not in series.ratios:
        message = tr("{ratio} is not a ratio of the series: {known}.")
        raise InputError(message.format(ratio=ratio, known=Text.join(map(str, series.ratios))), "ratio")
    ratio = int(ratio)
    ring_diameter = float(frame_data.ring_diameter)
    largest_module = float(frame_data.largest_module)
    difference = min(math.ceil(ring_diameter / (ratio + 1) / largest_module), _LARGEST_TOOTH_DIFFERENCE)
    return Gearing(
        frame=str(frame).strip(),
        ratio=ratio,
        ring_diameter=ring_diameter,
        largest_module=largest_module,
        interference_coefficient=frame_data.interference.get(ratio, series.interference_coefficient),
        tooth_difference=difference,
        module=min(ring_diameter / (ratio + 1) / difference, largest_module),
    )


def ratio_from_teeth(planet_teeth: int, ring_teeth: int) -> float:
    """Return input speed over output speed with the ring fixed. The output turns against the input.

    The planet has 8 to 1000 teeth, and the ring has one to four more.

    Source: kinematics (Willis's relation).

    >>> ratio_from_teeth(179, 180)
    179.0
    """
    whole("planet_teeth", planet_teeth, 8, 1000)
    whole("ring_teeth", ring_teeth, planet_teeth + 1, planet_teeth + 4)
    return planet_teeth / (ring_teeth - planet_teeth)


def mesh_efficiency(basic_ratio: float, mesh_loss: float) -> float:
    """Return the efficiency, as a fraction, of a K-H-V train that is driven by its carrier.

    `basic_ratio` is the output gear's speed over the held gear's with the carrier stopped: above zero and not
    1. `mesh_loss` is the share of power lost in that state, from 0 to 0.2.

    Source: Ruan 1999, table 2-1.

    >>> round(mesh_efficiency(12 / 11, 0.005), 4)
    0.9431
    """
    positive(basic_ratio=basic_ratio)
    within("mesh_loss", mesh_loss, 0, 0.2)
    if basic_ratio == 1:
        raise InputError(tr("of 1 gives no output motion."), "basic_ratio")
    basic_efficiency = 1 - mesh_loss
    if basic_ratio > 1:
        return (1 - basic_ratio) / (1 - basic_ratio / basic_efficiency)
    return (1 - basic_ratio) / (1 - basic_ratio * basic_efficiency)


def efficiency(ratio: float, mesh_loss: float | None = None, other_loss: float | None = None) -> float:
    """Estimate the overall efficiency, as a fraction, at a ratio of input over output speed of 2 to 1000.

    The losses are shares of the power: `mesh_loss` is 0 to 0.2, and `other_loss` 0 to 0.5.

    Source: Ruan 1999, table 2-1, for the mesh. The patent prints no efficiency, so the default losses in
    kb/reducers.toml are engineering judgement, on the high side: 0.5% in the mesh, and 8% in pin bushes,
    bearings and seals.

    >>> round(efficiency(11), 3), round(efficiency(179), 3)
    (0.868, 0.483)
    """
    series = reducers().few_tooth
    mesh_loss = series.mesh_loss if mesh_loss is None else mesh_loss
    other_loss = series.other_loss if other_loss is None else other_loss
    within("ratio", ratio, 2, 1000)
    within("other_loss", other_loss, 0, 0.5)
    return mesh_efficiency((ratio + 1) / ratio, mesh_loss) * (1 - other_loss)


def pitch_error_for_grade(accuracy_grade: int, ring_diameter: float) -> float:
    """Return the cumulative pitch error in mm of grade 7 or 8, for a ring diameter in mm above zero.

    Source: CN 86 1 02085 A, which gives it at 126 mm. For larger rings it is scaled by the square root of the
    diameter, which is engineering judgement.

    >>> pitch_error_for_grade(7, 120), pitch_error_for_grade(8, 504)
    (0.045, 0.126)
    """
    series = reducers().few_tooth
    positive(ring_diameter=ring_diameter)
    printed = series.pitch_error.get(f"{accuracy_grade:g}")
    if printed is None:
        message = tr("the patent covers grades {known} only; for another grade give pitch_error.")
        raise InputError(message.format(known=Text.join(series.pitch_error, " and ")), "accuracy_grade")
    return printed * math.sqrt(max(1.0, ring_diameter / series.pitch_error_diameter))


def needed_interference_coefficient(pitch_error: float, module: float) -> float:
    """Return the least overlap-interference coefficient, which has no unit, that absorbs a pitch error.

    The pitch error and the module are in mm and above zero.

    Source: CN 86 1 02085 A, claim 3.

    >>> round(needed_interference_coefficient(0.045, 0.7), 3)
    0.064
    """
    positive(pitch_error=pitch_error, module=module)
    return pitch_error / module


def critical_speed(support_stiffness: float, shaft_stiffness: float, shaft_mass: float) -> float:
    """Return the first critical speed, in r/min, of a shaft on two elastic supports.

    The stiffness of one support and the shaft's own in bending are in N/mm, and the mass is in kg. All are
    above zero.

    Source: CN 86 1 02085 A, claim 4.

    >>> round(critical_speed(225, 450, 10))
    1432
    """
    positive(support_stiffness=support_stiffness, shaft_stiffness=shaft_stiffness, shaft_mass=shaft_mass)
    combined = 1 / (1 / (2 * support_stiffness) + 1 / shaft_stiffness)
    return math.sqrt(1000 * combined / shaft_mass) * RPM_PER_RAD_S


def support_stiffness_for(speed: float, shaft_stiffness: float, shaft_mass: float) -> float:
    """Return the stiffness in N/mm of each of two supports that puts the critical speed at `speed` r/min.

    The shaft's bending stiffness is in N/mm and its mass in kg. All are above zero, and on rigid bearings the
    shaft must have a higher critical speed than `speed`.

    Source: CN 86 1 02085 A, claim 4.

    >>> round(support_stiffness_for(1432.4, 450, 10))
    225
    """
    positive(speed=speed, shaft_stiffness=shaft_stiffness, shaft_mass=shaft_mass)
    combined = shaft_mass * (speed / RPM_PER_RAD_S) ** 2 / 1000
    if combined >= shaft_stiffness:
        message = tr("must exceed {least} N/mm, or no support can give a critical speed of {speed} r/min.")
        raise InputError(message.format(least=combined, speed=speed), "shaft_stiffness")
    return combined * shaft_stiffness / (2 * (shaft_stiffness - combined))


def sag(speed: float) -> float:
    """Return how many mm a shaft sinks under its own weight, from its critical speed in r/min, above zero.

    Source: CN 86 1 02085 A, claim 4.

    >>> round(sag(1432.4), 3)
    0.436
    """
    positive(speed=speed)
    return 1000 * GRAVITY / (speed / RPM_PER_RAD_S) ** 2


def lowest_critical_speed(interference_coefficient: float, module: float) -> float:
    """Return the critical speed, in r/min, at which the shaft's sag uses all the teeth's clearance.

    The coefficient has no unit, and the module is in mm. Both are above zero.

    Source: CN 86 1 02085 A, claim 4.

    >>> round(lowest_critical_speed(0.06, 7))
    1459
    """
    positive(interference_coefficient=interference_coefficient, module=module)
    return math.sqrt(1000 * GRAVITY / (interference_coefficient * module)) * RPM_PER_RAD_S


def transmissibility(speed: float, critical: float) -> float:
    """Return the share of the unbalance force that reaches the housing.

    Both speeds are in r/min and above zero, and `speed` is above the `critical` speed.

    Source: the mechanics of an undamped mass on a spring.

    >>> round(transmissibility(5000, 1432.4), 3)
    0.089
    """
    positive(speed=speed, critical=critical)
    if speed <= critical:
        raise InputError(tr("must be above the critical speed."), "speed")
    return 1 / ((speed / critical) ** 2 - 1)
