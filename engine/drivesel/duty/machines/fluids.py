"""Works out the loads of mixers, fans and pumps."""

from itertools import pairwise

from drivesel.core.text import Text, tr
from drivesel.core.units import GRAVITY
from drivesel.duty.load import LoadCurve
from drivesel.duty.machines.working import POWER, Machine, Values, Working, model

LAMINAR_REYNOLDS = 10.0
# How fast the viscous excess dies away beyond laminar flow (engineering judgement).
_TRANSITION_EXPONENT = 2 / 3
_CURVE_STEPS = 6


def power_number(reynolds: float, turbulent: float, laminar_constant: float) -> float:
    """Return an impeller's power number in a baffled tank of Newtonian liquid.

    In laminar flow it is `laminar_constant` / Re. From there it falls towards the `turbulent` power number.

    >>> power_number(5, 5.8, 65), round(power_number(1e5, 5.8, 65), 1)
    (13.0, 5.8)
    """
    if reynolds <= LAMINAR_REYNOLDS:
        return max(laminar_constant / reynolds, turbulent)
    excess = max(laminar_constant / LAMINAR_REYNOLDS - turbulent, 0.0)
    return turbulent + excess * (LAMINAR_REYNOLDS / reynolds) ** _TRANSITION_EXPONENT


def _write_power_number(reynolds: float, turbulent: float, constant: float, working: Working) -> float:
    number = power_number(reynolds, turbulent, constant)
    if reynolds <= LAMINAR_REYNOLDS or number == turbulent:
        title = tr("Power number")
        formula = "Np = max(K_L / Re, Np_t)"
        return working.add(
            title,
            formula=formula,
            numbers="max({} / {}, {})",
            figures=(constant, reynolds, turbulent),
            value=number,
            unit="",
        )
    return working.add(
        tr("Power number beyond laminar flow (judgement)"),
        formula="Np = Np_t + (K_L / 10 − Np_t)·(10 / Re)^(2/3)",
        numbers="{} + ({} / 10 − {}) × (10 / {})^(2/3)",
        figures=(turbulent, constant, turbulent, reynolds),
        value=number,
        unit="",
    )


def _mixing_torque(values: Values, number: float, speed: float, title: Text, working: Working) -> float:
    """Return the torque of an impeller that has this power `number` at this speed."""
    diameter = values["impeller_diameter"] / 1000
    efficiency = values["machine_efficiency"]
    power = working.add(
        title,
        formula="P = Np·ρ·(n/60)³·D^5 / (1000·η)",
        numbers="{} × {} × ({}/60)³ × {}^5 / (1000 × {})",
        figures=(number, values["density"], speed, diameter, efficiency),
        value=number * values["density"] * (speed / 60) ** 3 * diameter**5 / (1000 * efficiency),
        unit="kW",
    )
    return working.torque_from_power(power, speed)


@model
def mixer(values: Values, low: float, high: float, working: Working) -> Machine:
    """Work out the torque of an impeller in a baffled tank of Newtonian liquid."""
    turbulent = values["power_number"]
    if "viscosity" not in values:
        title = tr("Shaft power at top speed, turbulent flow")
        torque = _mixing_torque(values, turbulent, high, title, working)
        return Machine(LoadCurve.square_law(low, high, torque))
    diameter = values["impeller_diameter"] / 1000
    constant = values["laminar_constant"]
    reynolds = working.add(
        tr("Reynolds number at top speed"),
        formula="Re = ρ·(n/60)·D² / μ",
        numbers="{} × ({}/60) × {}² / {}",
        figures=(values["density"], high, diameter, values["viscosity"]),
        value=values["density"] * high / 60 * diameter**2 / values["viscosity"],
        unit="",
    )
    number = _write_power_number(reynolds, turbulent, constant, working)
    torque = _mixing_torque(values, number, high, POWER, working)

    def torque_at(speed: float) -> float:
        share = speed / high
        return torque * share**2 * power_number(reynolds * share, turbulent, constant) / number

    # Torque is proportional to speed up to the end of laminar flow, and bends upward from there.
    bend = high * min(LAMINAR_REYNOLDS, constant / turbulent) / reynolds
    return Machine(LoadCurve.rising(_curve_spans(low, bend, high), torque_at))


def _curve_spans(low: float, bend: float, high: float) -> list[tuple[float, float]]:
    """Cut a range of speeds into one span up to the `bend`, and spans of equal ratio above it."""
    start = max(low, min(bend, high))
    steps = (start * (high / start) ** (step / _CURVE_STEPS) for step in range(_CURVE_STEPS))
    spans = list(pairwise(sorted({low, *steps, high})))
    # A fixed speed is one span of no width.
    return spans or [(low, high)]


@model
def fluid(values: Values, low: float, high: float, working: Working) -> Machine:
    """Work out the torque of a fan or pump from its flow and pressure at top speed."""
    flow = values["flow"] / 3600
    efficiency = values["machine_efficiency"]
    if "head" in values:
        pressure = values["density"] * GRAVITY * values["head"] / 1000
        title = tr("Pressure rise")
        given = (values["density"], values["head"])
        working.add(
            title,
            formula="Δp = ρ·g·H / 1000",
            numbers="{} × 9.807 × {} / 1000",
            figures=given,
            value=pressure,
            unit="kPa",
        )
    else:
        pressure = values["pressure"] * 1000
    figures = (flow, pressure, efficiency)
    power = flow * pressure / efficiency
    working.add(
        POWER,
        formula="P = Q·Δp / η",
        numbers="{} m³/s × {} kPa / {}",
        figures=figures,
        value=power,
        unit="kW",
    )
    law = LoadCurve.constant_torque if values["positive_displacement"] else LoadCurve.square_law
    return Machine(law(low, high, working.torque_from_power(power, high)))
