"""Works out the loads of conveyors, elevators and hoists."""

import math

from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.core.units import GRAVITY
from drivesel.duty.load import LoadCurve
from drivesel.duty.machines.working import POWER, TORQUE, Machine, Values, Working, model

# Where gravity nearly cancels friction, this share of the friction is still driven (engineering judgement).
FRICTION_DOUBT = 0.25
# From this slope, in degrees, only a share of the friction is counted on to hold the load (judgement).
STEEP = 7.5
FRICTION_HOLDING = 0.5
# Above this slope, in degrees, material falls back over the flights (engineering judgement).
STEEPEST_SCREW = 20.0

_PULL = tr("Belt pull")
_HOLDING = tr("Torque to hold the load at rest")


def _drum_radius(values: Values) -> float:
    """Return the drum's radius in m, from its diameter in mm."""
    return values["drum_diameter"] / 2000


def _drum_torque(pull: float, radius: float, efficiency: float, working: Working) -> float:
    """Return the torque that gives a pull. The machine's losses are not counted on to help in braking."""
    if pull < 0:
        title = tr("Braking torque; the load overhauls")
        return working.add(
            title,
            formula="T = |F|·r",
            numbers="{} × {}",
            figures=(-pull, radius),
            value=-pull * radius,
            unit="N·m",
        )
    figures = (pull, radius, efficiency)
    return working.add(
        TORQUE,
        formula="T = F·r / η",
        numbers="{} × {} / {}",
        figures=figures,
        value=pull * radius / efficiency,
        unit="N·m",
    )


def _pull_from_friction(values: Values, working: Working) -> tuple[float, bool]:
    """Return the belt pull in N to size for, and whether the load runs back when the conveyor stands.

    The pull is negative if the load overhauls. On a slope down which gravity nearly cancels friction, the
    formula's pull is near zero and too uncertain to size for, so a share of the friction stands in.
    """
    slope = math.radians(values["incline"])
    weight = values["mass"] * GRAVITY
    friction = values["friction"] * math.cos(slope)
    gravity = math.sin(slope)
    pull = working.add(
        _PULL,
        formula="F = m·g·(μ·cos θ + sin θ)",
        numbers="{} × 9.807 × ({} × cos {}° + sin {}°)",
        figures=(values["mass"], values["friction"], values["incline"], values["incline"]),
        value=weight * (friction + gravity),
        unit="N",
    )
    least = FRICTION_DOUBT * weight * friction
    if abs(pull) >= least:
        holding_share = FRICTION_HOLDING if abs(values["incline"]) >= STEEP else 1.0
        runs_back = abs(gravity) > holding_share * friction
        return pull, runs_back
    title = tr("Least pull, as friction is uncertain (judgement)")
    figures = (FRICTION_DOUBT, values["mass"], values["friction"], values["incline"])
    working.add(
        title,
        formula="|F| = k·m·g·μ·cos θ",
        numbers="{} × {} × 9.807 × {} × cos {}°",
        figures=figures,
        value=least,
        unit="N",
    )
    # The load may go either way, so it must be both driven and braked. A negative pull overhauls.
    # `_drum_torque` adds no losses to such a pull, so those of driving it are added here.
    return -least / values["machine_efficiency"], True


def _conveyor_holding_torque(values: Values, pull: float, radius: float, working: Working) -> float:
    """Return the torque that holds a conveyor which can run back: gravity's if known, else the pull's."""
    if "mass" not in values or not values["incline"]:
        return abs(pull) * radius
    torque = values["mass"] * GRAVITY * abs(math.sin(math.radians(values["incline"]))) * radius
    figures = (values["mass"], abs(values["incline"]), radius)
    return working.add(
        _HOLDING,
        formula="T_h = m·g·sin |θ|·r",
        numbers="{} × 9.807 × sin {}° × {}",
        figures=figures,
        value=torque,
        unit="N·m",
    )


@model
def conveyor(values: Values, low: float, high: float, working: Working) -> Machine:
    """Work out the drum torque of a belt or chain conveyor, from its pull or its mass and friction."""
    radius = _drum_radius(values)
    slowest, fastest = working.shaft_speeds("60·v / (π·D)", low, high, 2 * math.pi * radius)
    if "belt_pull" in values:
        # The share of friction is not known, so any slope is taken to run back.
        pull = values["belt_pull"]
        runs_back = values["belt_pull"] < 0 or values["incline"] != 0
    else:
        pull, runs_back = _pull_from_friction(values, working)
    torque = _drum_torque(pull, radius, values["machine_efficiency"], working)
    inertia = working.inertia("m·r²", values["mass"], radius) if "mass" in values else 0.0
    holding = _conveyor_holding_torque(values, pull, radius, working) if runs_back else 0.0
    return Machine(LoadCurve.constant_torque(slowest, fastest, torque), inertia, holding, overhauls=pull < 0)


@model
def screw_conveyor(values: Values, low: float, high: float, working: Working) -> Machine:
    """Work out a screw's torque by an empirical formula, which holds up to a slope of 20°."""
    length = values["conveyor_length"]
    diameter = values["screw_diameter"] / 1000
    efficiency = values["machine_efficiency"]
    rise = values["lift"] if "lift" in values else length * math.sin(math.radians(values["incline"]))
    if rise > length * math.sin(math.radians(STEEPEST_SCREW)) * (1 + 1e-9):
        message = tr(
            "makes the screw steeper than {limit}°, beyond the formula. Give the maker's torque instead."
        )
        raise InputError(message.format(limit=STEEPEST_SCREW), "lift" if "lift" in values else "incline")
    rise = max(rise, 0.0)
    conveying = working.add(
        tr("Power to move and lift the material (empirical)"),
        formula="P_m = Q·g·(λ·L + H) / 3600",
        numbers="{} × 9.807 × ({} × {} + {}) / 3600",
        figures=(values["throughput"], values["material_resistance"], length, rise),
        value=values["throughput"] * GRAVITY * (values["material_resistance"] * length + rise) / 3600,
        unit="kW",
    )
    title = tr("Power to turn the empty screw (empirical)")
    empty = diameter * length / 20
    working.add(
        title,
        formula="P_0 = D·L / 20",
        numbers="{} × {} / 20",
        figures=(diameter, length),
        value=empty,
        unit="kW",
    )
    figures = (conveying, empty, efficiency)
    power = (conveying + empty) / efficiency
    working.add(
        POWER,
        formula="P = (P_m + P_0) / η",
        numbers="({} + {}) / {}",
        figures=figures,
        value=power,
        unit="kW",
    )
    return Machine(LoadCurve.constant_torque(low, high, working.torque_from_power(power, high)))


@model
def bucket_elevator(values: Values, low: float, high: float, working: Working) -> Machine:
    """Work out the head-drum torque that lifts and scoops the material."""
    radius = _drum_radius(values)
    lift = values["lift"]
    scooping = values["scooping_height"]
    slowest, fastest = working.shaft_speeds("60·v / (π·D)", low, high, 2 * math.pi * radius)
    title = tr("Material on each metre of belt")
    throughput = values["throughput"]
    per_metre = throughput / 3.6 / high
    working.add(
        title,
        formula="q = Q / (3.6·v)",
        numbers="{} / (3.6 × {})",
        figures=(throughput, high),
        value=per_metre,
        unit="kg/m",
    )
    pull = per_metre * GRAVITY * (lift + scooping)
    working.add(
        _PULL,
        formula="F = q·g·(H + H_0)",
        numbers="{} × 9.807 × ({} + {})",
        figures=(per_metre, lift, scooping),
        value=pull,
        unit="N",
    )
    torque = _drum_torque(pull, radius, values["machine_efficiency"], working)
    inertia = working.inertia("(q·H + m)·r²", per_metre * lift + values.get("mass", 0.0), radius)
    holding = per_metre * GRAVITY * lift * radius
    working.add(
        _HOLDING,
        formula="T_h = q·g·H·r",
        numbers="{} × 9.807 × {} × {}",
        figures=(per_metre, lift, radius),
        value=holding,
        unit="N·m",
    )
    return Machine(LoadCurve.constant_torque(slowest, fastest, torque), inertia, holding)


@model
def hoist(values: Values, low: float, high: float, working: Working) -> Machine:
    """Work out the drum torque that lifts the load. The load drives the motor when it is lowered."""
    radius = _drum_radius(values)
    falls = values["falls"]
    efficiency = values["machine_efficiency"]
    slowest, fastest = working.shaft_speeds("60·v / (π·D / z)", low, high, 2 * math.pi * radius / falls)
    torque = working.add(
        TORQUE,
        formula="T = m·g·r / (z·η)",
        numbers="{} × 9.807 × {} / ({} × {})",
        figures=(values["mass"], radius, falls, efficiency),
        value=values["mass"] * GRAVITY * radius / (falls * efficiency),
        unit="N·m",
    )
    inertia = working.inertia("m·(r / z)²", values["mass"], radius / falls)
    holding = values["mass"] * GRAVITY * radius / falls
    figures = (values["mass"], radius, falls)
    working.add(
        _HOLDING,
        formula="T_h = m·g·r / z",
        numbers="{} × 9.807 × {} / {}",
        figures=figures,
        value=holding,
        unit="N·m",
    )
    return Machine(LoadCurve.constant_torque(slowest, fastest, torque), inertia, holding, overhauls=True)
