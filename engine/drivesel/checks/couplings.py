"""Chooses a flexible coupling from class ratings, by rated and peak torque, speed and both bores.

Torques are in N·m, speeds in r/min and diameters in mm. A load class is steady, moderate or shock.
"""

from dataclasses import dataclass

from drivesel.knowledge.couplings import CouplingClass, CouplingSize, MakersFactors, Steps, coupling_data
from drivesel.knowledge.hubs import hub_data


@dataclass(frozen=True)
class CouplingDuty:
    """Holds what a coupling must be rated for, with every factor applied.

    Torques are in N·m and the speed is in r/min. `shafts` holds the diameters, in mm, that are known.
    """

    torque: float
    peak_torque: float
    speed: float
    shafts: tuple[float, ...] = ()


def _factor_at(steps: Steps, value: float) -> float:
    """Return the factor of the first step that reaches `value`, or else that of the last step."""
    _, last_factor = steps[-1]
    return next((factor for limit, factor in steps if value <= limit), last_factor)


def makers_factor(table: MakersFactors, load: str, hours_per_day: float, starts_per_hour: float) -> float:
    """Return one maker's service factor for a coupling that an electric motor drives.

    `load` is "steady", "moderate" or "shock". The tables cover up to 24 hours a day, which is not checked,
    and any number of starts an hour.

    Source: that maker's catalogue, Renold's or SATI's.
    """
    return _factor_at(table.by_hours[load], hours_per_day) * _factor_at(table.by_starts, starts_per_hour)


def service_factor(load: str, hours_per_day: float, starts_per_hour: float) -> float:
    """Return the greater of two makers' service factors for a coupling that an electric motor drives.

    `load` is "steady", "moderate" or "shock". The tables cover up to 24 hours a day, which is not checked,
    and any number of starts an hour.

    Source: Renold's and SATI's catalogues.

    >>> service_factor("moderate", 24, 1)
    2
    """
    tables = coupling_data().service
    renold = makers_factor(tables.renold, load, hours_per_day, starts_per_hour)
    sati = makers_factor(tables.sati, load, hours_per_day, starts_per_hour)
    return max(renold, sati)


def is_rated_for(ambient: float, starts_per_hour: float) -> bool:
    """Say whether the factors cover this air temperature, in °C, and this many starts an hour.

    They cover -30 to 80 °C and up to 800 starts.

    Source: DIN 740-2, as Chiaravalli's GE-T catalogue gives it.
    """
    factors = coupling_data().peaks
    hottest, _ = factors.by_temperature[-1]
    most_starts, _ = factors.by_starts[-1]
    return factors.coldest <= ambient <= hottest and starts_per_hour <= most_starts


def rated_torque_needed(torque: float, factor: float, ambient: float) -> float:
    """Return the rated torque that a coupling needs: running torque × service factor × temperature factor.

    Torques are in N·m. It holds in air of -30 to 80 °C. That is not checked here: ask `is_rated_for`.

    Source: DIN 740-2, as Chiaravalli's GE-T catalogue gives it.
    """
    return torque * factor * _factor_at(coupling_data().peaks.by_temperature, ambient)


def starting_shock(motor_peak: float, inertia_share: float, load: str) -> float:
    """Return the part of a motor's starting peak that passes the coupling, times its shock factor.

    Torques are in N·m. `load` is "steady", "moderate" or "shock". `inertia_share` is the load's inertia over
    that of the load and the motor, from 0 to 1, which is not checked.

    Source: DIN 740-2, as Chiaravalli's GE-T catalogue gives it.
    """
    return motor_peak * inertia_share * coupling_data().peaks.shock[load]


def peak_torque_needed(peak: float, ambient: float, starts_per_hour: float) -> float:
    """Return the peak rating that a coupling needs: peak torque × temperature factor × start factor.

    Torques are in N·m. It holds from -30 to 80 °C and up to 800 starts an hour. That is not checked here: ask
    `is_rated_for`.

    Source: DIN 740-2, as Chiaravalli's GE-T catalogue gives it.
    """
    factors = coupling_data().peaks
    return peak * _factor_at(factors.by_temperature, ambient) * _factor_at(factors.by_starts, starts_per_hour)


def _takes_shaft(size: CouplingSize, shaft: float, taper_bushes: bool) -> bool:
    if not taper_bushes:
        return shaft <= size.bore
    return size.bush is not None and hub_data().bushes.sizes[size.bush].takes(shaft)


def smallest_size(kind: CouplingClass, duty: CouplingDuty, taper_bushes: bool = False) -> CouplingSize | None:
    """Return the smallest size of a class that meets the duty, or None if the duty exceeds them all.

    The duty is in N·m, r/min and mm. With `taper_bushes`, the size's bush must take each shaft.

    Source: the class ratings of kb/couplings.toml, where each figure is the safer of two makers'.

    >>> duty = CouplingDuty(torque=90, peak_torque=150, speed=1440, shafts=(38, 42))
    >>> smallest_size(coupling_data().classes["HRC"], duty).id
    '110'
    """
    for size in kind.sizes.values():
        is_strong = duty.torque <= size.torque and duty.peak_torque <= size.peak_torque
        takes_shafts = all(_takes_shaft(size, shaft, taper_bushes) for shaft in duty.shafts)
        if is_strong and takes_shafts and duty.speed <= size.speed:
            return size
    return None
