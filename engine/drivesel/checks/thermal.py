"""Works out the heat balance of a housing (Ruan 1999, eq. 2-82)."""

from drivesel.checks.ranges import positive, within
from drivesel.core.errors import InputError
from drivesel.core.text import tr

# The handbook's lowest heat transfer coefficient, in W/(m²·K); good ventilation gives up to 17.45.
STILL_AIR = 8.15
# The top of its usual oil temperature, 60 to 70 °C, and the most it ever allows.
USUAL_OIL_LIMIT = 70.0
HIGHEST_OIL_LIMIT = 90.0
USUAL_AMBIENT = 20.0


def _allowed_rise(oil_limit: float, ambient: float) -> float:
    within("oil_limit", oil_limit, 0, HIGHEST_OIL_LIMIT, "°C")
    return max(0.0, oil_limit - within("ambient", ambient, -60, 200, "°C"))


def _loss_share(efficiency: float) -> float:
    if not 0 < efficiency < 1:
        raise InputError(tr("must lie between 0 and 1, as in 0.85."), "efficiency")
    return 1 - efficiency


def thermal_power(
    area: float,
    efficiency: float,
    ambient: float = USUAL_AMBIENT,
    oil_limit: float = USUAL_OIL_LIMIT,
    heat_transfer: float = STILL_AIR,
) -> float:
    """Return the input power, in kW, whose losses the housing sheds with the oil at `oil_limit`.

    `area`, in m², is wetted by oil inside and cooled by air outside. It and `heat_transfer`, in W/(m²·K), are
    above zero. `efficiency` lies between 0 and 1. `ambient` is -60 to 200 °C, and `oil_limit` 0 to 90 °C. Air
    as hot as the limit allows no power.

    Source: Ruan 1999, eq. 2-82.

    >>> round(thermal_power(0.5, 0.85, heat_transfer=12), 3)
    2.0
    """
    positive(area=area, heat_transfer=heat_transfer)
    return area * heat_transfer * _allowed_rise(oil_limit, ambient) / (1000 * _loss_share(efficiency))


def oil_temperature(
    input_power: float,
    area: float,
    efficiency: float,
    ambient: float = USUAL_AMBIENT,
    heat_transfer: float = STILL_AIR,
) -> float:
    """Return the steady oil temperature in °C, at an input power of zero or more kW.

    The cooling `area` in m² and `heat_transfer` in W/(m²·K) are above zero. `efficiency` lies between 0 and
    1, and `ambient` is -60 to 200 °C.

    Source: Ruan 1999, eq. 2-82, solved for the oil's temperature.

    >>> round(oil_temperature(2.0, 0.5, 0.85, heat_transfer=12), 3)
    70.0
    """
    positive(area=area, heat_transfer=heat_transfer)
    loss = 1000 * within("input_power", input_power, 0, unit="kW") * _loss_share(efficiency)
    return within("ambient", ambient, -60, 200, "°C") + loss / (area * heat_transfer)


def ambient_factor(
    ambient: float, rated_ambient: float = USUAL_AMBIENT, oil_limit: float = USUAL_OIL_LIMIT
) -> float:
    """Return what to multiply a maker's thermal power by, in other air than it was rated in.

    The air is -60 to 200 °C. `oil_limit` is 0 to 90 °C, and above `rated_ambient`.

    Source: Ruan 1999, eq. 2-82, by which the power is in proportion to the temperature rise.

    >>> ambient_factor(40)
    0.6
    """
    rated_rise = _allowed_rise(oil_limit, rated_ambient)
    if not rated_rise:
        raise InputError(tr("must be below the oil's limit."), "rated_ambient")
    return _allowed_rise(oil_limit, ambient) / rated_rise
