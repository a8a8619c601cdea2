"""Works out the forces and the slip in a friction pair (Ruan 1999, 2.3, 2.4.1 and 3.3)."""

import math
from typing import NamedTuple

from drivesel.checks.ranges import positive, within
from drivesel.core.errors import InputError
from drivesel.core.text import tr


class Slip(NamedTuple):
    """Holds a contact's slip and efficiency, both as fractions."""

    slip: float
    efficiency: float


def normal_force(
    torque: float, radius: float, friction: float, slip_margin: float, contacts: int = 1
) -> float:
    """Return the normal force, in N, that each contact needs in order to carry a torque.

    `torque` is in N·m, `radius` is in mm, and `friction` is the coefficient. They and the number of
    `contacts` are above zero. `slip_margin` (k_f) is at least 1.

    Source: Ruan 1999, eq. 3-4.

    >>> normal_force(20, 50, 0.04, 1.25, contacts=5)
    2500.0
    """
    positive(torque=torque, radius=radius, friction=friction, contacts=contacts)
    return 1000 * within("slip_margin", slip_margin, 1) * torque / (friction * contacts * radius)


def rolling_pressure(load: float, length: float, curvature_sum: float) -> float:
    """Return Stribeck's rolling pressure in MPa, which needs no elastic modulus.

    `load` is in N, the contact's `length` in mm and `curvature_sum` in 1/mm. All are above zero.

    Source: Ruan 1999, eq. 2-60.

    >>> rolling_pressure(1000, 25, 0.02)
    0.4
    """
    positive(load=load, length=length, curvature_sum=curvature_sum)
    return load * curvature_sum / (2 * length)


def cam_force(torque: float, cam_radius: float, angle: float, cam_friction: float = 0) -> float:
    """Return the axial force, in N, of a face cam or ball ramp.

    `torque` is in N·m, `cam_radius` in mm and the lead `angle` in degrees; all are above zero. `cam_friction`
    is a coefficient of 0 to 1. The lead and friction angles sum to at most 89.9°.

    Source: Ruan 1999, table 3-1.

    >>> round(cam_force(100, 50, 45))
    2000
    """
    positive(torque=torque, cam_radius=cam_radius, angle=angle)
    friction_angle = math.degrees(math.atan(within("cam_friction", cam_friction, 0, 1)))
    within("cam_angle", angle, 0, 89.9 - friction_angle, "°")
    return 1000 * torque / (cam_radius * math.tan(math.radians(angle + friction_angle)))


def steepest_cam(torque: float, cam_radius: float, axial_force: float, cam_friction: float = 0) -> float:
    """Return the largest lead angle, in degrees, at which `torque` gives `axial_force`.

    `torque` is in N·m, `cam_radius` in mm and `axial_force` in N; all are above zero. `cam_friction` is a
    coefficient of 0 to 1. A result of zero or less means that friction in the cam leaves no angle that will
    do.

    Source: Ruan 1999, eq. 3-13, without k_f in the cam's force.

    >>> round(steepest_cam(100, 50, 2000), 6)
    45.0
    """
    positive(torque=torque, cam_radius=cam_radius, axial_force=axial_force)
    within("cam_friction", cam_friction, 0, 1)
    return math.degrees(math.atan(1000 * torque / (cam_radius * axial_force)) - math.atan(cam_friction))


def changeover_speed(
    input_speed: float, input_radius: float, input_angle: float, output_radius: float, output_angle: float
) -> float:
    """Return the output speed below which the output cam clamps harder than the input cam.

    Speeds are in r/min and the cams' radii in mm, all above zero. Their lead angles are above 0° and at most
    89.9°.

    Source: Ruan 1999, eq. 3-12.

    >>> round(changeover_speed(1420, 29.5, 25, 96.5, 15))
    755
    """
    positive(input_speed=input_speed)
    return input_speed * cam_force(1, output_radius, output_angle) / cam_force(1, input_radius, input_angle)


def geometric_slip(half_length: float, slip_margin: float, driver_apex: float, driven_apex: float) -> Slip:
    """Return the slip and efficiency, as fractions, of a line contact between cones whose apexes differ.

    Lengths are in mm. `half_length` is above zero, and `slip_margin` is at least 1. An apex is given by its
    distance along the contact line from the contact's middle. The signs differ when the apexes lie on
    opposite sides, and a cylinder's is infinite. Each must lie beyond the contact and its force pole.

    Source: Ruan 1999, table 2-2 and eq. 2-56.

    >>> geometric_slip(2, 1.25, 80, 80)
    Slip(slip=0.0, efficiency=1.0)
    """
    positive(half_length=half_length)
    # The rolling node and the force pole, each as its distance from the contact's middle.
    node = half_length / within("slip_margin", slip_margin, 1)
    pole = (half_length**2 - node**2) / (2 * node)
    reach = max(half_length, pole)
    for field, apex in (("driver_apex", driver_apex), ("driven_apex", driven_apex)):
        if not abs(apex) > reach:
            message = tr("must lie more than {reach} mm from the contact's middle.")
            raise InputError(message.format(reach=float(reach)), field)
    # The driver must be the faster over the longer part of the line, which fixes the node's side.
    side = math.copysign(1, 1 / driver_apex - 1 / driven_apex)
    speed_kept = (1 - side * node / driver_apex) / (1 - side * node / driven_apex)
    efficiency = speed_kept * (1 + side * pole / driven_apex) / (1 + side * pole / driver_apex)
    return Slip(slip=1 - speed_kept, efficiency=efficiency)
