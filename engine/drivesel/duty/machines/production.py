"""Works out the loads of winders, spindles, feeds and traverses."""

import math

from drivesel.core.errors import InputError
from drivesel.core.text import tr, tr_in
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.duty.load import LoadCurve
from drivesel.duty.machines.working import INERTIA, POWER, TORQUE, Machine, Values, Working, model


@model
def winder(values: Values, low: float, high: float, working: Working) -> Machine:
    """Work out the constant power that keeps a web in tension as its roll grows.

    `low` and `high` are the web's speeds in m/s.
    """
    core_diameter = values["core_diameter"] / 1000
    full_diameter = values["full_diameter"] / 1000
    efficiency = values["machine_efficiency"]
    if full_diameter <= core_diameter:
        raise InputError(tr_in("machines", "must be above core_diameter."), "full_diameter")
    slowest = working.shaft_speed("_min", "60·v_min / (π·D)", low, travel_per_turn=math.pi * full_diameter)
    fastest = working.shaft_speed("_max", "60·v_max / (π·d)", high, travel_per_turn=math.pi * core_diameter)
    tension = values["tension"]
    power = tension * high / (1000 * efficiency)
    working.add(
        POWER,
        formula="P = F·v_max / (1000·η)",
        numbers="{} × {} / (1000 × {})",
        figures=(tension, high, efficiency),
        value=power,
        unit="kW",
    )
    torque = working.add(
        tr("Torque at the full roll"),
        formula="T = F·D / (2·η)",
        numbers="{} × {} / (2 × {})",
        figures=(tension, full_diameter, efficiency),
        value=tension * full_diameter / (2 * efficiency),
        unit="N·m",
    )
    inertia = 0.0
    if "mass" in values:
        inertia = values["mass"] * (full_diameter**2 + core_diameter**2) / 8
        working.add(
            INERTIA,
            formula="J = m·(D² + d²) / 8",
            numbers="{} × ({}² + {}²) / 8",
            figures=(values["mass"], full_diameter, core_diameter),
            value=inertia,
            unit="kg·m²",
        )
    # Below the full roll's speed at top line speed, the roll can grow no further.
    base_speed = TORQUE_CONSTANT * power / torque
    return Machine(LoadCurve.constant_power(slowest, fastest, power, base_speed), inertia)


@model
def spindle(values: Values, low: float, high: float, working: Working) -> Machine:
    """Work out a load of constant power above the base speed, and of constant torque below it."""
    base_speed = values.get("base_speed", low)
    if not (low <= base_speed <= high and base_speed > 0):
        message = tr("must be above zero and within the speed range.")
        raise InputError(message, "base_speed")
    cutting_power = values["cutting_power"]
    efficiency = values["machine_efficiency"]
    power = working.add(
        POWER,
        formula="P = P_cut / η",
        numbers="{} / {}",
        figures=(cutting_power, efficiency),
        value=cutting_power / efficiency,
        unit="kW",
    )
    working.torque_from_power(power, base_speed)
    return Machine(LoadCurve.constant_power(low, high, power, base_speed))


@model
def feed(values: Values, low: float, high: float, working: Working) -> Machine:
    """Work out the torque with which a lead screw gives its thrust.

    `low` and `high` are the speeds of travel in m/s. `values` has the duty's keys, with lengths in mm.
    """
    lead = values["lead"] / 1000
    efficiency = values["machine_efficiency"]
    slowest, fastest = working.shaft_speeds("60·v / p", low, high, travel_per_turn=lead)
    torque = values["thrust"] * lead / (2 * math.pi * efficiency)
    working.add(
        TORQUE,
        formula="T = F·p / (2π·η)",
        numbers="{} × {} / (2π × {})",
        figures=(values["thrust"], lead, efficiency),
        value=torque,
        unit="N·m",
    )
    inertia = 0.0
    if "mass" in values:
        inertia = working.inertia("m·(p / 2π)²", values["mass"], radius=lead / (2 * math.pi))
    return Machine(LoadCurve.constant_torque(slowest, fastest, torque), inertia)


@model
def traverse(values: Values, low: float, high: float, working: Working) -> Machine:
    """Give the constant thrust of a rolling-ring traverse, in N, in place of a torque."""
    working.add(
        tr("Top traverse speed"),
        formula="v = p·n / 60000",
        numbers="{} × {} / 60000",
        figures=(values["pitch"], high),
        value=values["pitch"] * high / 60000,
        unit="m/s",
    )
    return Machine(LoadCurve.constant_torque(low, high, values["thrust"]))
