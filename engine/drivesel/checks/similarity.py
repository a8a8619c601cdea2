"""Scales between geometrically similar drives of one material at one stress (Ruan 1999, 2.4.8)."""

from typing import NamedTuple

from drivesel.checks.ranges import within


class Scaling(NamedTuple):
    """Holds each quantity of the new drive over that of the known one."""

    rim_speed: float
    force: float
    torque: float
    power: float
    heat_per_area: float


def similar_drive(scale: float, speed_ratio: float = 1) -> Scaling:
    """Return the factors for a drive of `scale` times the size at `speed_ratio` times the shaft speed.

    Each of the two is 0.1 to 10, and nothing has a unit. Both drives are of one material at one stress.

    Source: dimensional analysis, as in Ruan 1999, section 2.4.8.

    >>> round(similar_drive(1.213).power, 3)
    1.785
    """
    rim_speed = within("scale", scale, 0.1, 10) * within("speed_ratio", speed_ratio, 0.1, 10)
    return Scaling(
        rim_speed=rim_speed,
        force=scale**2,
        torque=scale**3,
        power=scale**3 * speed_ratio,
        heat_per_area=rim_speed,
    )
