"""Works out the oil film and the traction in a rolling contact (Ruan 1999, 2.4.5 and 2.4.6)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from drivesel.checks.ranges import positive, within


class Film(NamedTuple):
    """Holds the least and the central thickness of an oil film, in μm."""

    minimum: float
    central: float


def ellipticity(rolling_radius: float, cross_radius: float) -> float:
    """Return the contact's width across the rolling direction over its length along it.

    The radii, in mm and above zero, are those of the equivalent body on a plane. The fit needs cross_radius ≥
    rolling_radius.

    Source: Ruan 1999, eq. 2-89.

    >>> round(ellipticity(70, 116.67), 3)
    1.434
    """
    positive(rolling_radius=rolling_radius)
    within("cross_radius", cross_radius, rolling_radius * (1 - 1e-9), unit="mm")
    return 1.034 * (cross_radius / rolling_radius) ** 0.64


def _speed_and_material_groups(
    speed: float, radius: float, modulus: float, viscosity: float, pressure_viscosity: float
) -> tuple[float, float]:
    """Return the dimensionless speed and material groups, U and G."""
    positive(
        speed=speed,
        radius=radius,
        modulus=modulus,
        viscosity=viscosity,
        pressure_viscosity=pressure_viscosity,
    )
    return viscosity * speed / (1e6 * modulus * radius), pressure_viscosity * modulus / 1000


def point_film(
    load: float,
    speed: float,
    rolling_radius: float,
    cross_radius: float,
    modulus: float,
    viscosity: float,
    pressure_viscosity: float,
) -> Film:
    """Return the least and the central film, in μm, of a flooded, isothermal point contact.

    `load` is in N, and `speed` is the mean of both surfaces in m/s. The equivalent radii are in mm, with
    cross_radius ≥ rolling_radius. `modulus` is E′ = 2/Σ((1 − ν²)/E) in MPa. `viscosity` is in mPa·s and
    `pressure_viscosity` in 1/GPa. All are above zero.

    Source: Hamrock and Dowson, as in Ruan 1999, eqs. 2-83 to 2-86.

    >>> round(point_film(18475, 11.775, 30, 116.67, 226000, 20, 32.8).minimum, 2)
    1.06
    """
    positive(load=load)
    u, g = _speed_and_material_groups(speed, rolling_radius, modulus, viscosity, pressure_viscosity)
    w = load / (modulus * rolling_radius**2)
    k = ellipticity(rolling_radius, cross_radius)
    minimum = 3.63 * u**0.68 * g**0.49 * w**-0.073 * (1 - math.exp(-0.68 * k))
    central = 2.69 * u**0.67 * g**0.53 * w**-0.067 * (1 - 0.61 * math.exp(-0.73 * k))
    return Film(1000 * rolling_radius * minimum, 1000 * rolling_radius * central)


def line_film(
    load: float,
    speed: float,
    rolling_radius: float,
    length: float,
    modulus: float,
    viscosity: float,
    pressure_viscosity: float,
) -> Film:
    """Return the least and the central film, in μm, of a flooded, isothermal line contact.

    `load` is in N, and `speed` is the mean of both surfaces in m/s. The equivalent radius and the `length`
    are in mm. `modulus` is E′ = 2/Σ((1 − ν²)/E) in MPa. `viscosity` is in mPa·s and `pressure_viscosity` in
    1/GPa. All are above zero.

    Source: Dowson and Higginson, as in Ruan 1999, eqs. 2-87 and 2-88.

    >>> round(line_film(5000, 10, 20, 10, 226000, 20, 25).minimum, 2)
    1.04
    """
    positive(load=load, length=length)
    u, g = _speed_and_material_groups(speed, rolling_radius, modulus, viscosity, pressure_viscosity)
    w = load / (length * modulus * rolling_radius)
    scale = 1000 * rolling_radius
    return Film(
        minimum=scale * 2.65 * u**0.7 * g**0.54 * w**-0.13,
        central=scale * 3.06 * u**0.69 * g**0.56 * w**-0.1,
    )


def film_ratio(film: float, roughness1: float, roughness2: float) -> float:
    """Return λ, the least film over the combined roughness Ra of both surfaces.

    All three are in μm and above zero.

    Source: Ruan 1999, eq. 2-90.

    >>> film_ratio(1.0, 0.3, 0.4)
    2.0
    """
    positive(film=film, roughness1=roughness1, roughness2=roughness2)
    return film / math.hypot(roughness1, roughness2)


def _require_regression_range(stress: float, speed: float, temperature: float, ellipticity: float) -> None:
    within("speed", speed, 1, 100, "m/s")
    within("temperature", temperature, 30, 100, "°C")
    within("ellipticity", ellipticity, 0.5, 8)
    within("stress", stress, 1000, 2500, "MPa")


def peak_traction(
    fit: Sequence[float], stress: float, speed: float, temperature: float, ellipticity: float, spin: float = 0
) -> float:
    """Return an oil's peak traction coefficient. `fit` holds the oil's constants C0 to C7.

    It holds for a peak stress of 1000 to 2500 MPa, a surface speed of 1 to 100 m/s, oil of 30 to 100 °C, an
    ellipticity of 0.5 to 8, and a spin ω√(ab)/u of 0 to 0.04.

    Source: Loewenthal's regression, as in Ruan 1999, section 2.4.5. The range of stress is engineering
    judgement: the print has 2.5 to 10 GPa, but the formula gives negative traction above about 6.

    >>> round(peak_traction([0.07, 0.02, 0, 0, 0, 0, 0, -1], 1500, 10, 60, 1, 0.01), 3)
    0.09
    """
    _require_regression_range(stress, speed, temperature, ellipticity)
    stress_gpa = stress / 1000
    terms = (
        1,
        stress_gpa,
        stress_gpa**2,
        speed,
        speed**2,
        temperature,
        ellipticity,
        within("spin", spin, 0, 0.04),
    )
    return sum(c * term for c, term in zip(fit, terms, strict=True))


def traction_slope(
    fit: Sequence[float], stress: float, speed: float, temperature: float, ellipticity: float
) -> float:
    """Return the initial slope of traction coefficient against slip. `fit` holds the oil's B0 to B6.

    It holds for a peak stress of 1000 to 2500 MPa, a surface speed of 1 to 100 m/s, oil of 30 to 100 °C, and
    an ellipticity of 0.5 to 8. The slope has no unit.

    Source: Ruan 1999, section 2.4.5. The range of stress is engineering judgement, as for `peak_traction`.

    >>> traction_slope([100, -40, 70, 0, 0, 0, -3], 1000, 10, 60, 1)
    57.0
    """
    _require_regression_range(stress, speed, temperature, ellipticity)
    stress_gpa = stress / 1000
    terms = (1, stress_gpa, math.log(stress_gpa), speed, speed**2, temperature, ellipticity)
    return sum(b * term for b, term in zip(fit, terms, strict=True))
