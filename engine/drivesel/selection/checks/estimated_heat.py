"""Estimates the heat of gear units that print no thermal power. An estimate can fail, but never pass."""

from typing import NamedTuple

import numpy as np

from drivesel.checks import gear_heat
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.knowledge.heat import heat_data
from drivesel.knowledge.motors import nominal_speed
from drivesel.selection import efficiency
from drivesel.selection.checks.demand import Demand, known
from drivesel.selection.figures import Figures
from drivesel.selection.index import Role
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.shafts import Shaft
from drivesel.selection.train import Fitted

# Air as hot as the oil leaves no power and no rise to spare. These floors keep the shares finite.
_LEAST_KW = 0.001
_LEAST_RISE = 1.0


class Estimate(NamedTuple):
    """Gives a unit's heat as shares of two limits. It is NaN for a unit that has no estimate."""

    # The share of the usual limit. Above 1 the maker must confirm the unit.
    of_usual: Figures
    # The share of the utmost limit. Above 1 the unit is ruled out.
    of_most: Figures
    # The oil's temperature in °C. Only a worm has one.
    oil: Figures


def _worm_rise(inquiry: Inquiry, rows: Figures, shaft: Shaft, rated_efficiency: Figures) -> Figures:
    """Return the oil's rise at the hotter end of the speed range. A slow worm loses more, and cools less."""
    index = inquiry.index
    printed_size = index["shaft_offset"][rows]
    typical_size = gear_heat.worm_centre_distance(index["frame_torque"][rows])
    size = np.where(printed_size > 0, printed_size, typical_size)
    rated_input = index["rated_input"][rows]
    motor_speed = np.nan_to_num(rated_input, nan=nominal_speed(poles=4))
    fastest = np.where(index.role[rows] == Role.GEARMOTOR, motor_speed, shaft.high * index["ratio"][rows])
    ends = [(fastest, shaft.power)]
    load = inquiry.load
    if 0 < load.low < load.high:
        slowest = fastest * load.low / load.high
        power_when_slowest = shaft.power * load.power(load.low) / load.max_power
        ends.append((slowest, power_when_slowest))
    sliding = index.sliding[index.series_no[rows]]
    rise: Figures = 0.0
    for speed, output in ends:
        running_efficiency = efficiency.when_slower(rated_efficiency, sliding, rated_input / speed)
        loss = output * (1 / running_efficiency - 1)
        rise = np.maximum(rise, gear_heat.worm_oil_rise(loss, size, speed, inquiry.duty.hours_per_day))
    return rise


def _toothed_share(inquiry: Inquiry, rows: Figures, shaft: Shaft, rated_efficiency: Figures) -> Figures:
    """Return the input power as a share of what frames of this size carry, or NaN for other families."""
    index = inquiry.index
    duty = inquiry.duty
    allowed: Figures = np.nan
    for family, like in heat_data().toothed.families.items():
        power = gear_heat.toothed_thermal_power(
            like, index["frame_torque"][rows], rated_efficiency, duty.ambient_temperature, duty.hours_per_day
        )
        allowed = np.where(index.family[rows] == index.family_ids.index(family), power, allowed)
    return shaft.power / rated_efficiency / np.maximum(allowed, _LEAST_KW)


def estimate(inquiry: Inquiry, rows: Figures, shaft: Shaft, at_best: bool = False) -> Estimate:
    """Estimate the heat of these units when each drives `shaft`.

    Where a unit's efficiency is only assumed, it is the middle of its kind, or the highest `at_best`.
    """
    index = inquiry.index
    data = heat_data()
    air = inquiry.duty.ambient_temperature
    has_no_rating = np.isnan(index["thermal_kw"][rows])
    highest = index["eta_high"][rows]
    likely = (index["eta"][rows] + highest) / 2
    rated_efficiency = np.where(has_no_rating, highest if at_best else likely, np.nan)
    share = _toothed_share(inquiry, rows, shaft, rated_efficiency)
    is_worm = index.family[rows] == index.family_ids.index(data.worm.family)
    rise: Figures = np.nan
    if is_worm.any():
        rise = np.where(is_worm, _worm_rise(inquiry, rows, shaft, rated_efficiency), np.nan)
    usual_rise = max(data.worm.warm_oil - air, _LEAST_RISE)
    most_rise = max(data.worm.hottest_oil - air, _LEAST_RISE)
    return Estimate(
        of_usual=np.where(is_worm, rise / usual_rise, share),
        of_most=np.where(is_worm, rise / most_rise, share / data.toothed.ventilated),
        oil=air + rise,
    )


def overheats(inquiry: Inquiry, rows: Figures, shaft: Shaft) -> Figures:
    """Say which units the estimate rules out."""
    return Demand(estimate(inquiry, rows, shaft, at_best=True).of_most, 1.0).exceeded


def estimate_for(fitted: Fitted) -> Estimate | None:
    """Return the estimate for one stage, or None if it has none."""
    row = fitted.component.row
    if row is None or not fitted.component.is_gear_unit:
        return None
    heat = estimate(fitted.inquiry, row, fitted.shaft)
    return heat if known(heat.of_usual) is not None else None


def _working(heat: Estimate, input_power: float) -> Text:
    oil = known(heat.oil)
    if oil is not None:
        working = tr("An estimate, not a rating: by its loss, size and air, its oil reaches about {t} °C")
        return working.format(t=round(oil))
    working = tr("An estimate, not a rating: like frames carry about {p} kW in this air")
    return working.format(p=float(f"{input_power / heat.of_usual:.2g}"))


def estimated_check(fitted: Fitted, heat: Estimate) -> Check:
    """Make the `thermal` check from an estimate. It stays unknown unless the unit is far too hot."""
    input_power = fitted.shaft.power / fitted.component.efficiency
    at_best = estimate(fitted.inquiry, fitted.component.row, fitted.shaft, at_best=True)
    most = known(input_power / at_best.of_most) if at_best.of_most > 0 else None
    is_too_hot = most is not None and Demand(input_power, most).exceeded
    is_worm = known(heat.oil) is not None
    remedy = tr("Ask the maker for the thermal power.")
    if is_too_hot and is_worm:
        remedy = tr("By our estimate this worm would overheat. Take helical gears, or a larger size.")
    elif is_too_hot:
        remedy = tr("By our estimate it would overheat. Take a larger size, or ask its maker about cooling.")
    return Check(
        "thermal",
        tr("Thermal power, estimated") if is_too_hot else tr("Thermal power"),
        required=input_power,
        allowed=most if is_too_hot else None,
        unit="kW",
        source=cite(heat_data().worm.source if is_worm else heat_data().toothed.source),
        remedy=remedy,
        working=_working(heat, input_power),
        grows_with_load=True,
        binds_speeds=True,
        ceiling=most,
    )
