"""Works out the Hertz contact of two elastic bodies (Ruan 1999, 2.4.2)."""

import math
from functools import lru_cache
from typing import NamedTuple

from drivesel.checks.ranges import positive, within
from drivesel.core.errors import InputError
from drivesel.core.text import tr

# Beyond this the ellipse is over 400 times as long as it is wide: a line contact.
MAX_COS_TAU = 0.9999
_HALVINGS = 60


class PointContact(NamedTuple):
    """Holds the peak pressure in MPa, and the semi-axes of the contact ellipse in mm."""

    max_pressure: float
    semi_major: float
    semi_minor: float


class LineContact(NamedTuple):
    """Holds the peak pressure in MPa, and half the width of the contact strip in mm."""

    max_pressure: float
    half_width: float


def compliance(e1: float = 206e3, nu1: float = 0.3, e2: float = 206e3, nu2: float = 0.3) -> float:
    """Return the sum of (1 − ν²)/E over both bodies, in 1/MPa. Both are of steel by default.

    The moduli `e1` and `e2` are in MPa and above zero. The Poisson ratios `nu1` and `nu2` are 0 to 0.5.

    Source: Ruan 1999, the elastic term of eq. 2-64b.

    >>> round(2 / compliance())
    226374
    """
    positive(e1=e1, e2=e2)
    return (1 - within("nu1", nu1, 0, 0.5) ** 2) / e1 + (1 - within("nu2", nu2, 0, 0.5) ** 2) / e2


def curvature_coefficient(k1x: float, k1y: float, k2x: float, k2y: float, angle: float = 0) -> float:
    """Return cos τ, which is 0 for a circular contact and nears 1 as the ellipse grows long.

    `k1x` is the curvature of body 1 in its x plane, and so on, in 1/mm; a concave one is negative. `angle`
    lies between the bodies' x planes, in degrees. The bodies must touch at a point, with cos τ at most
    0.9999.

    Source: Ruan 1999, eq. 2-65, with its cos 2ψ term added rather than subtracted.

    >>> round(curvature_coefficient(0.1, 0, 0.1, 0, angle=90), 6)  # equal crossed cylinders
    0.0
    """
    total = k1x + k1y + k2x + k2y
    double_angle = math.radians(2 * angle)
    difference = math.hypot(
        k1x - k1y + (k2x - k2y) * math.cos(double_angle), (k2x - k2y) * math.sin(double_angle)
    )
    if not (total > 0 and difference <= total * (1 + 1e-12)):
        raise InputError(
            tr(
                "The radii give no point of contact: in each plane one surface must be convex, and a "
                "concave radius must be larger than the convex one inside it."
            )
        )
    if difference > total * MAX_COS_TAU:
        raise InputError(tr("These radii make a line contact, not a point contact: use hertz-line."))
    return difference / total


def _elliptic_integrals(axis_ratio_squared: float) -> tuple[float, float]:
    """Return K and (K − E)/e², where K and E are the complete elliptic integrals and 1 − e² is (b/a)².

    It uses the arithmetic-geometric mean. Summing the second directly loses no digits near a circle, where K
    and E meet.
    """
    mean = 1.0
    geometric = math.sqrt(axis_ratio_squared)
    term = 1.0
    weight = 0.5
    total = 0.5
    while term > 1e-18:
        product = mean * geometric
        mean = (mean + geometric) / 2
        geometric = math.sqrt(product)
        term = term**2 * (1 - axis_ratio_squared) / (16 * mean**2)
        weight = 2 * weight
        total += weight * term
    first_kind = math.pi / (mean + geometric)
    return first_kind, first_kind * total


@lru_cache(maxsize=1024)
def ellipse_coefficients(cos_tau: float) -> tuple[float, float]:
    """Return α and β, the factors on the contact ellipse's major and minor axes, which have no unit.

    `cos_tau` is 0 to 0.9999.

    Source: the complete elliptic integrals, which reproduce Ruan 1999, table 2-3.

    >>> [round(value, 3) for value in ellipse_coefficients(0.4999)]
    [1.486, 0.717]
    """
    within("cos_tau", cos_tau, 0, MAX_COS_TAU)

    # cos τ falls steadily from 1 to 0 as (b/a)² rises to 1, so halve its logarithm's interval.
    low = 1e-8
    high = 1.0
    for _ in range(_HALVINGS):
        axis_ratio_squared = math.sqrt(low * high)
        first_kind, along = _elliptic_integrals(axis_ratio_squared)
        across = (first_kind - along) / axis_ratio_squared
        if (across - along) / (across + along) > cos_tau:
            low = axis_ratio_squared
        else:
            high = axis_ratio_squared
    scale = 2 * (first_kind - (1 - axis_ratio_squared) * along) / math.pi
    return math.cbrt(scale / axis_ratio_squared), math.cbrt(scale * math.sqrt(axis_ratio_squared))


def point_contact(load: float, curvature_sum: float, cos_tau: float, compliance: float) -> PointContact:
    """Return the peak pressure in MPa, and the semi-axes in mm, of a point contact.

    `load` is in N, the sum of all four curvatures in 1/mm, and `compliance` in 1/MPa; all are above zero.
    `cos_tau` is 0 to 0.9999. It holds while the ellipse is small beside the radii and the bodies stay
    elastic, which is not checked.

    Source: Ruan 1999, eq. 2-64a.

    >>> round(point_contact(18475, 0.041905, 0.5909, compliance()).max_pressure, -1)
    2470.0
    """
    positive(load=load, curvature_sum=curvature_sum, compliance=compliance)
    alpha, beta = ellipse_coefficients(cos_tau)
    size = math.cbrt(1.5 * load * compliance / curvature_sum)
    max_pressure = 1.5 * load / (math.pi * alpha * beta * size**2)
    return PointContact(max_pressure, semi_major=alpha * size, semi_minor=beta * size)


def line_contact(load: float, length: float, curvature_sum: float, compliance: float) -> LineContact:
    """Return the peak pressure in MPa, and the half-width in mm, of the strip between parallel cylinders.

    `load` is in N, `length` in mm, `curvature_sum` in 1/mm and `compliance` in 1/MPa; all are above zero. It
    holds while the strip is narrow beside the radii, which is not checked. The rise in pressure at the ends
    is not counted.

    Source: Ruan 1999, eqs. 2-67 and 2-68.

    >>> round(line_contact(1000, 10, 0.04, compliance()).max_pressure)
    380
    """
    positive(load=load, length=length, curvature_sum=curvature_sum, compliance=compliance)
    half_width = math.sqrt(4 * load * compliance / (math.pi * length * curvature_sum))
    return LineContact(2 * load / (math.pi * half_width * length), half_width)


def allowed_point_load(stress: float, curvature_sum: float, cos_tau: float, compliance: float) -> float:
    """Return the normal force, in N, at which a point contact reaches `stress`.

    `stress` is in MPa, `curvature_sum` in 1/mm and `compliance` in 1/MPa; all are above zero. `cos_tau` is 0
    to 0.9999.

    Source: Ruan 1999, eq. 2-78.

    >>> round(allowed_point_load(853, 0.1, 0, compliance()))
    100
    """
    positive(stress=stress)
    return (stress / point_contact(1, curvature_sum, cos_tau, compliance).max_pressure) ** 3


def allowed_line_load(stress: float, length: float, curvature_sum: float, compliance: float) -> float:
    """Return the normal force, in N, at which a line contact reaches `stress`.

    `stress` is in MPa, `length` in mm, `curvature_sum` in 1/mm and `compliance` in 1/MPa; all are above zero.

    Source: Ruan 1999, eq. 2-79.

    >>> round(allowed_line_load(1800, 10, 0.1, compliance()), -1)
    8990.0
    """
    positive(stress=stress)
    return (stress / line_contact(1, length, curvature_sum, compliance).max_pressure) ** 2


def relative_size(
    contact: PointContact, k1x: float, k1y: float, k2x: float, k2y: float, angle: float = 0
) -> float:
    """Return the largest ratio of a contact's semi-axis to a body's radius along that axis.

    Hertz theory needs it small. The curvatures in 1/mm and the angle in degrees are as for
    `curvature_coefficient`, but are not checked.

    Source: geometry.

    >>> relative_size(PointContact(1000, 2.0, 1.0), 0.1, 0.02, 0, 0)
    0.1
    """
    double_angle = math.radians(2 * angle)
    # Twice the direction in which the gap opens fastest, where the minor axis lies.
    minor = math.atan2((k2x - k2y) * math.sin(double_angle), k1x - k1y + (k2x - k2y) * math.cos(double_angle))
    shares = []
    for kx, ky, offset in ((k1x, k1y, 0.0), (k2x, k2y, double_angle)):
        mean = (kx + ky) / 2
        swing = (kx - ky) / 2 * math.cos(minor - offset)
        shares += [contact.semi_minor * abs(mean + swing), contact.semi_major * abs(mean - swing)]
    return max(shares)
