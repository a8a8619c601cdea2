"""Works out what the rules may know of one drive. rules/facts.toml declares each fact under [outcome]."""

import math

from drivesel.inference.facts import holding_torque
from drivesel.selection.checks import estimated_heat, jam
from drivesel.selection.checks.motor import least_kw, stiction
from drivesel.selection.drives import Candidate
from drivesel.selection.figures import SLACK
from drivesel.selection.train import Fitted

DriveFacts = dict[str, object]

# Halving so often finds a speed to better than one part in 10,000 of the stretch searched.
_BISECTIONS = 14
# Brakes come in steps of about this size.
_BRAKE_SPREAD = 1.5


def facts_of_drive(drive: Candidate) -> DriveFacts:
    """Return the facts that the rules test when they advise on this drive."""
    train = list(drive.train)
    catalogued = [fitted for fitted in train if fitted.component.rating]
    utilisations = [
        check.utilisation
        for check in drive.checks
        if check.id == "torque" and check.stage is not None and drive.stages[check.stage].rating
    ]
    facts: DriveFacts = {
        "drive_roles": tuple(dict.fromkeys(stage.role for stage in drive.stages)),
        "drive_family": tuple(stage.family for stage in drive.stages),
        "drive_traits": tuple(dict.fromkeys(trait for unit in catalogued for trait in unit.facts["traits"])),
        "drive_status": tuple(dict.fromkeys(stage.status for stage in drive.stages)),
        "drive_oil_filled": any(fitted.component.runs_in_oil for fitted in train),
        "drive_power": drive.motor_kw,
        "drive_utilisation": max(filter(None, utilisations), default=None),
        "drive_stages": len(drive.stages),
    }
    if drive.driver.component.is_variator:
        facts |= _of_variator(drive, drive.driver) | _of_overspeed(drive.driver)
    return facts | _of_gears(drive) | _of_heat(train) | _of_start(train) | _of_jam(train) | _of_holding(train)


def _of_variator(drive: Candidate, variator: Fitted) -> DriveFacts:
    facts: DriveFacts = {
        "drive_top_speed": variator.shaft.high,
        "drive_lowest_use": variator.shaft.low,
        "drive_input_share": drive.input_share,
        "drive_stages_after": len(variator.after),
    }
    if drive.speed_min and drive.speed_max and drive.speed_min > 0:
        facts["drive_spare_range"] = drive.speed_max / drive.speed_min / variator.inquiry.facts["range_ratio"]
    return facts


def _of_overspeed(variator: Fitted) -> DriveFacts:
    """Work out what happens when the variator is turned up beyond the duty's top speed.

    The handwheel runs to the end of the variator's own range, whatever the later stages allow.
    """
    load = variator.inquiry.load
    _, top = variator.component.speeds(None, None)
    if variator.duty.is_linear or not (variator.curve or top):
        return {}
    reach = variator.curve.high if variator.curve else top / variator.shaft.ratio
    facts: DriveFacts = {
        "drive_reach": reach,
        "drive_overspeed": reach / load.high,
        # The load is extrapolated, so two digits are all that it is worth.
        "overspeed_power": float(f"{load.power(reach):.2g}"),
    }
    if reach > load.high and _is_overloaded(variator, reach):
        safe = _highest_safe_speed(variator, safe=load.high, overloaded=reach)
        facts["overload_speed"] = float(f"{safe:.3g}")
    return facts


def _is_overloaded(variator: Fitted, speed: float) -> bool:
    """Say whether the load at this speed of the machine is too much for the variator or a later stage."""
    torque = variator.inquiry.load.torque(speed)
    ratings = (fitted.allowed_torque(speed) for fitted in (variator, *variator.after))
    return any(torque > rating * SLACK for rating in ratings if rating)


def _highest_safe_speed(variator: Fitted, safe: float, overloaded: float) -> float:
    """Find by bisection where the overload begins, between a `safe` speed and an `overloaded` one."""
    for _ in range(_BISECTIONS):
        middle = (safe + overloaded) / 2
        if _is_overloaded(variator, middle):
            overloaded = middle
        else:
            safe = middle
    return safe


def _of_start(train: list[Fitted]) -> DriveFacts:
    """Work out how many times its running power a fixed-speed motor needs for a hard start."""
    motor = train[0]
    record = motor.component.record
    is_hard_start = motor.duty.total_inertia or motor.duty.starting_torque
    if not (record and is_hard_start) or any(fitted.component.adjusts for fitted in train):
        return {}
    machine = train[-1].shaft
    gearing = [fitted.component for fitted in motor.after]
    efficiency = machine.power / motor.shaft.power
    needed = least_kw(motor.inquiry, record, machine.high, efficiency, stiction(gearing))
    return {"drive_start_power": round(float(needed / motor.shaft.power), 1)}


def _of_jam(train: list[Fitted]) -> DriveFacts:
    """Describe the worst jam that overloads a stage, and the limiter that would guard against it."""
    jams = jam.jams(train)
    overloading = [case for case in jams if case.overloads]
    if not overloading:
        return {}
    worst = max(overloading, key=lambda case: case.push.torque / case.rating)
    setting = jam.limiter_setting(jams)
    return {
        "jam_cause": worst.push.cause,
        "jam_torque": worst.push.torque,
        "jam_ratio": round(worst.push.torque / worst.rating, 1),
        "jam_power": worst.push.power,
        "limiter_torque": setting,
        "limiter_share": setting / min(case.rating for case in jams),
    }


def _of_holding(train: list[Fitted]) -> DriveFacts:
    """Work out what a backstop or brake must hold, where the load would run back."""
    duty = train[0].duty
    if not duty.runs_back:
        return {}
    jams = jam.jams(train)
    limiter_setting = jam.limiter_setting(jams) if any(case.overloads for case in jams) else 0.0
    backstop = max(holding_torque(duty), jam.trapped_torque(train), limiter_setting)
    return {"backstop_torque": backstop} | _of_motor_brake(train)


def _of_heat(train: list[Fitted]) -> DriveFacts:
    """Return the hottest estimated oil, and the worst share of the usual heat where no oil is estimated."""
    oil_temperatures = []
    heat_shares = []
    for fitted in train:
        estimate = estimated_heat.estimate_for(fitted)
        if estimate is None:
            continue
        if math.isfinite(estimate.oil):
            oil_temperatures.append(float(estimate.oil))
        else:
            heat_shares.append(float(estimate.of_usual))
    return {
        "drive_oil_temperature": max(oil_temperatures, default=None),
        "drive_heat_share": max(heat_shares, default=None),
    }


def _of_motor_brake(train: list[Fitted]) -> DriveFacts:
    """Work out the least and the most torque for a brake on the motor, if one may go there.

    It may only if nothing between the motor and the load can let go.
    """
    duty = train[0].duty
    motor = train[0].component.record
    stages = [fitted.component for fitted in train[1:] if not fitted.component.is_electronic]
    may_let_go = duty.starting_clutch or duty.output_element not in ("coupling", "gear")
    if motor is None or may_let_go or any(stage.can_release for stage in stages):
        return {}
    ratio = math.prod(stage.ratio for stage in stages)
    if any(map(jam.has_motor_built_in, stages)):
        ratio = motor.speed / train[-1].shaft.high
    needed = holding_torque(duty, math.prod(stage.efficiency for stage in stages))
    bearable = jam.brief_limit(train[1:])
    # A brake that the gears cannot bear belongs on the driven shaft.
    if needed >= bearable:
        return {}
    return {
        "motor_brake_torque": needed / ratio,
        "motor_brake_most": min(_BRAKE_SPREAD * needed, bearable) / ratio,
    }


def _of_gears(drive: Candidate) -> DriveFacts:
    """Return the highest ratio of a gear unit, and the most kW lost in one whose heat is not checked."""
    unchecked = {check.stage for check in drive.open_questions if check.id == "thermal"}
    ratios = []
    losses = []
    for number, fitted in enumerate(drive.listed):
        if not fitted.component.is_gear_unit:
            continue
        stage = fitted.stage
        ratios.append(stage.ratio or 0.0)
        if number in unchecked and stage.power and stage.efficiency:
            losses.append(stage.power * (1 / stage.efficiency - 1))
    return {"drive_gear_ratio": max(ratios, default=None), "drive_unchecked_heat": max(losses, default=None)}
