"""How gear makers say to choose from their tables, stated plainly. It shares no code with the search.

A row is a dictionary of `model`, `ratio`, `n1`, `m2`, and either `motor` with `fs`, or `efficiency`
and perhaps the least and greatest motor `frames`.
"""

import math
import random

from drivesel import Duty, select
from tests.selection import reference

TOLERANCE = 0.05
# The IEC frame of each four-pole motor.
FRAMES = {0.06: 56, 0.09: 56, 0.12: 63, 0.18: 63, 0.25: 71, 0.37: 71, 0.55: 80, 0.75: 80, 1.1: 90, 1.5: 90}
FRAMES |= {2.2: 100, 3: 100, 4: 112, 5.5: 132, 7.5: 132, 11: 160, 15: 160, 18.5: 180, 22: 180, 30: 200}
FRAMES |= {37: 225, 45: 225, 55: 250, 75: 280, 90: 280}
# A table's 1400 r/min stands for any four-pole motor, and those run between these speeds.
FOUR_POLE = (1400, 1485)


def is_near(speed, duty):
    return abs(speed / duty["speed"] - 1) <= TOLERANCE


def carries(row, duty):
    torque = duty["torque"]
    return torque <= row["m2"] and torque * reference.factor(duty, "") <= row["m2"] * row.get("fs", 1)


def motor_needed(row, duty):
    """None unless the row is sure to do."""
    if not carries(row, duty):
        return None
    if "motor" in row:
        return row["motor"] if is_near(row.get("n2", row["n1"] / row["ratio"]), duty) else None
    if row["n1"] != 1400 or not all(is_near(speed / row["ratio"], duty) for speed in FOUR_POLE):
        return None
    absorbed = duty["torque"] * FOUR_POLE[1] / row["ratio"] / reference.K / row["efficiency"]
    least, most = row.get("frames", (0, math.inf))
    enough = (size for size in FRAMES if size >= reference.MOTOR_MARGIN * absorbed)
    return next((size for size in enough if least <= FRAMES[size] <= most), None)


def is_overloaded(drive, rows, duty):
    (stage,) = drive.stages
    same = [row for row in rows if row["model"] in stage.model and math.isclose(row["ratio"], stage.ratio)]
    if stage.role == "gearmotor":
        return not any(row["motor"] == drive.motor_kw and carries(row, duty) for row in same)
    fast_enough = [row for row in same if row["n1"] * 1500 / 1400 >= drive.speed_max * stage.ratio]
    row = min(fast_enough, key=lambda printed: printed["n1"])
    absorbed = duty["torque"] * drive.speed_max / reference.K / row["efficiency"]
    return not carries(row, duty) or absorbed > drive.motor_kw


def faults(rows, catalogue, series, count, seed=0):
    """Each seeded duty's fault, or else whether it was answered."""
    draw = random.Random(seed)
    for _ in range(count):
        like = draw.choice(rows)
        duty = {
            "speed": like["n1"] / like["ratio"] * draw.uniform(0.97, 1.07),
            "torque": like["m2"] * draw.uniform(0.3, 1.3),
            "load": draw.choice(list(reference.GENERAL)),
            "hours_per_day": draw.choice([8, 16]),
        }
        drives = select(
            Duty(**duty, speed_tolerance=TOLERANCE), catalogue, series, single_stage=True
        ).candidates
        needed = min(filter(None, (motor_needed(row, duty) for row in rows)), default=None)
        if any(is_overloaded(drive, rows, duty) or not is_near(drive.speed_max, duty) for drive in drives):
            yield "overload", duty
        elif needed and not drives:
            yield "miss", duty
        elif needed and drives[0].motor_kw > needed:
            yield "larger motor", duty
        else:
            yield "answered" if drives else "nothing fits", duty
