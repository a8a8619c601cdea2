"""A plain, slow statement of the engineering rules. It shares no code with the search."""

import math
import random
import re
from itertools import pairwise

from drivesel.knowledge.flexible_drives import belt_data

K = 30000 / math.pi
GRID = 400
# Handbook table 2-4, by load and by whether the day is over 10 h; and table 9-1 for few starts.
GENERAL = {"steady": (1.0, 1.5), "moderate": (1.25, 1.75), "shock": (1.5, 2.0)}
KOPP_K = {"steady": 1.0, "moderate": 1.2, "shock": 1.6}
KOPP_K_LOWEST_EFFICIENCY = 0.8
MOTOR_MARGIN = 1.1
# The factors of Optibelt's table 17 and Mott's table 7-17, and the efficiencies that the manual states.
BELT = {"steady": (1.2, 1.3, 1.4), "moderate": (1.4, 1.5, 1.6), "shock": (1.5, 1.6, 1.8)}
CHAIN = {"steady": 1.0, "moderate": 1.3, "shock": 1.5}
BELT_EFFICIENCY = 0.94
CHAIN_EFFICIENCY = 0.95


def factor(duty, family):
    if "service_factor" in duty:
        return duty["service_factor"]
    return KOPP_K[duty["load"]] if family == "kopp-k" else GENERAL[duty["load"]][duty["hours_per_day"] > 10]


def interpolate(points, x):
    for (x0, y0), (x1, y1) in pairwise(points):
        if x0 * (1 - 1e-9) <= x <= x1 * (1 + 1e-9):
            return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    return None


def required(duty, speed):
    if "torque" in duty:
        return duty["torque"]
    return K * duty["power"] / speed if "power" in duty else interpolate(duty["points"], speed)


def speeds(duty):
    low = duty["speed_min"]
    high = duty["speed_max"]
    return [low + (high - low) * step / GRID for step in range(GRID + 1)] + [
        n for n, _ in duty.get("points", ())
    ]


def allowed_curve(unit, catalogue):
    """A function from speed to allowed torque (None out of range), or None for an unrated unit."""
    if unit.speed_min is None or unit.speed_max is None or unit.thrust_at_min:
        return None
    if unit.family.startswith("pulse"):
        top = unit.power_at_max or (unit.torque_at_max and unit.torque_at_max * unit.speed_max / K)
        return top and (
            lambda n: min(unit.torque_at_min, K * top / n) if n <= unit.speed_max * (1 + 1e-9) else None
        )
    if unit.family == "kopp-k":
        frame = [r for r in catalogue if (r.series, r.model) == (unit.series, unit.model) and r.speed_min]
        ends = sorted({n for r in frame for n in (r.speed_min, r.speed_max)})
        inputs = [max(r.motor_kw for r in frame if r.speed_min <= n <= r.speed_max) for n in ends]
        points = [
            (n, KOPP_K_LOWEST_EFFICIENCY * min(p, unit.motor_kw)) for n, p in zip(ends, inputs, strict=True)
        ]
    else:
        points = [(n, t * n / K) for n, t in unit.points]
        for n, torque, power in (
            (unit.speed_min, unit.torque_at_min, unit.power_at_min),
            (unit.speed_max, unit.torque_at_max, unit.power_at_max),
        ):
            printed = [p for p in (torque and torque * n / K, power) if p]
            if not printed:
                return None
            points.append((n, min(printed)))
        points.sort()
    return lambda n: (power := interpolate(points, n)) and K * power / n


def utilisation(duty, unit, catalogue, ratio=1.0, efficiency=1.0):
    """Infinite where the unit is unrated or does not cover the speeds."""
    allowed = allowed_curve(unit, catalogue)
    if not allowed or not allowed(duty["speed_min"] * ratio) or not allowed(duty["speed_max"] * ratio):
        return math.inf
    corners = [n / ratio for n, _ in unit.points if duty["speed_min"] < n / ratio < duty["speed_max"]]
    worst = max(required(duty, n) / (ratio * efficiency) / allowed(n * ratio) for n in speeds(duty) + corners)
    return factor(duty, unit.family) * worst


def reducer_efficiency(unit, slowest_input):
    if unit.family == "few-tooth-difference":
        # Handbook table 2-1, with 0.5% lost in the mesh and 8% elsewhere.
        return 0.92 / (1 + 0.005 * (unit.ratio + 1))
    if unit.family != "worm-reducer" or slowest_input * 1.1 >= unit.input_speed:
        return unit.efficiency
    return 1 / (1 + (1 / unit.efficiency - 1) * min(3, (unit.input_speed / slowest_input) ** 0.25))


def chain_power(number, strands, teeth, speed):
    """In kW, by the ANSI formulas. A chain's number is its pitch in sixteenths of an inch."""
    pitch = number / 16
    plates = 0.0044 * teeth * speed**0.96 * pitch ** (3 - 0.07 * pitch)
    rollers = 17000 * teeth**1.5 * pitch**0.8 / speed**1.5
    return 0.7457 * min(plates, rollers) * (1, 1.7, 2.5)[strands - 1]


def belt_power(count, name, length, small, speed):
    """In kW, at the best ratio and a full wrap, which no drive betters."""
    section = belt_data().sections[name]
    thousands = speed / 1000
    k1, k2, k3, k4 = section.k
    rim = small * thousands
    per_belt = (
        rim * (k1 - k2 / small - k3 * rim**2 - k4 * math.log10(rim)) + section.additions[-1] * thousands
    )
    return count * per_belt * (1 + section.length_slope * math.log(length / section.reference_length))


def shares_used(duty, drive, catalogue):
    """What each stage and the motor use of their ratings, from the designation alone; and the whole ratio."""
    units = {unit.designation: unit for unit in catalogue}
    top = drive.speed_max if "speed" in duty else duty["speed_max"]
    loads = [(n, required(duty, n)) for n in ([top] if "speed" in duty else speeds(duty))]
    torque = max(t for _, t in loads)
    power = max(t * n / K for n, t in loads)
    hours = duty["hours_per_day"]
    slowest = duty.get("speed") or max(duty["speed_min"], top / 10)
    ratio = 1.0
    efficiency = 1.0
    shares = []
    for name in reversed(drive.designation.split(" + ")):
        if found := re.fullmatch(r"CHAIN (\d+)A-(\d)x\d+ (\d+)/(\d+)", name):
            number, strands, small, large = map(int, found.groups())
            ratio = ratio * large / small
            efficiency = efficiency * CHAIN_EFFICIENCY
            worst = max(t * n / K / chain_power(number, strands, small, n * ratio) for n, t in loads)
            for_hours = 1.2 if hours > 10 else 1
            shares.append(CHAIN[duty["load"]] * for_hours * worst / efficiency)
        elif found := re.fullmatch(r"V-BELT (\d+)x([A-Z]+)(\d+) (\d+)/(\d+)", name):
            count, length, small, large = (int(found[group]) for group in (1, 3, 4, 5))
            ratio = ratio * large / small
            efficiency = efficiency * BELT_EFFICIENCY
            allowed = belt_power(count, found[2], length, small, top * ratio)
            shares.append(BELT[duty["load"]][(hours > 10) + (hours > 16)] * power / efficiency / allowed)
        elif name.startswith("GEAR UNIT"):
            asked = next(stage for stage in drive.stages if stage.asked)
            shares.append(factor(duty, "") * torque / (ratio * efficiency) / asked.asked["rated_torque"])
            # No helical unit does better.
            ratio = ratio * float(name.partition("=")[2])
            efficiency = efficiency * 0.98
        elif name.startswith("INVERTER"):
            base = drive.motor_record.speed
            allowed = [K * drive.motor_kw / max(n * ratio, base) * ratio * efficiency for n, _ in loads]
            return [
                *shares,
                MOTOR_MARGIN * max(t / most for (_, t), most in zip(loads, allowed, strict=True)),
            ], ratio
        elif name.startswith("MOTOR"):
            continue
        elif (unit := units[name]).speed_max:
            return [*shares, utilisation(duty, unit, catalogue, ratio, efficiency)], ratio
        else:
            speed = top * ratio * unit.ratio
            rated = unit.torque_at_min * (min(1, 1500 / speed) if unit.input_speed else 1)
            shares += [
                factor(duty, "") * torque / (ratio * efficiency) / rated,
                speed / (unit.max_input_speed or math.inf),
            ]
            ratio *= unit.ratio
            efficiency *= reducer_efficiency(unit, slowest * ratio)
    return [*shares, MOTOR_MARGIN * power / efficiency / drive.motor_kw], ratio


def random_fixed_duty(seed):
    duty = random_duty(seed, slowest=1, fastest=1400)
    speed = duty["speed_min"]
    power = math.exp(random.Random(-seed).uniform(-3, 2.5))
    return {"speed": speed, "torque": K * power / speed} | {
        key: duty[key] for key in ("load", "hours_per_day")
    }


def random_duty(seed, slowest=5, fastest=900):
    draw = random.Random(seed)

    def between(low, high):
        return math.exp(draw.uniform(math.log(low), math.log(high)))

    low = between(slowest, fastest)
    high = low * between(1.1, 5.5)
    power = between(0.03, 12)
    duty = {"speed_min": low, "speed_max": high, "load": draw.choice(list(GENERAL))}
    duty["hours_per_day"] = draw.choice([4, 10, 10.5, 24])
    kind = draw.choice(["torque", "power", "points"])
    if kind == "points":
        at = [low, *sorted(draw.uniform(low, high) for _ in range(draw.randrange(3))), high]
        return duty | {"points": [(n, K * power / high * between(0.2, 3)) for n in at]}
    return duty | ({"power": power} if kind == "power" else {"torque": K * power / high})
