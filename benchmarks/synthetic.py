"""Makes up catalogues and duties for the benchmarks. The same seed gives the same rows."""

import math
import random
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from drivesel import Duty
from drivesel.catalogue.db import revisions
from drivesel.catalogue.db.reading import Catalogue, open_catalogue
from drivesel.catalogue.records import Rating
from drivesel.core.units import TORQUE_CONSTANT

MOTORS = (0.18, 0.25, 0.37, 0.55, 0.75, 1.1, 1.5, 2.2, 3, 4, 5.5, 7.5, 11, 15, 18.5, 22, 30, 37, 45, 55)
FAMILIES = (
    "planetary-cone-disc",
    "multi-disc",
    "cone-ring-disc",
    "toroidal",
    "slat-chain",
    "roller-cone-disc",
)
VARIATOR_SERIES = 60
REDUCER_SERIES = 6
ROWS_PER_REVISION = 100_000


def log_uniform(draw: random.Random, low: float, high: float) -> float:
    """Draw a number between `low` and `high`, with every order of magnitude as likely."""
    return math.exp(draw.uniform(math.log(low), math.log(high)))


def _reducer(draw: random.Random, number: int) -> Rating:
    torque = round(log_uniform(draw, 20, 50_000), 1)
    return Rating(
        series=f"made-up-gears-{number // 10 % REDUCER_SERIES}",
        family="gear-reducer",
        model=f"S{number}",
        designation=f"S{number}",
        ratio=round(log_uniform(draw, 2, 200), 3),
        torque_at_min=torque,
        torque_at_max=torque,
        efficiency=round(draw.uniform(0.85, 0.97), 2),
    )


def _variator(draw: random.Random, number: int) -> Rating:
    series = draw.randrange(VARIATOR_SERIES)
    motor_kw = float(draw.choice(MOTORS))
    top_speed = round(log_uniform(draw, 300, 3000))
    efficiency = draw.uniform(0.6, 0.85)
    torque_at_top = TORQUE_CONSTANT * motor_kw * efficiency / top_speed
    return Rating(
        series=f"made-up-{series}",
        family=FAMILIES[series % len(FAMILIES)],
        model=f"S{number}",
        designation=f"S{number}",
        motor_kw=motor_kw,
        input_speed=1450.0,
        speed_min=float(round(top_speed / draw.uniform(3, 7))),
        speed_max=float(top_speed),
        torque_at_min=round(torque_at_top * draw.uniform(1.2, 2.4), 3),
        torque_at_max=round(torque_at_top, 3),
    )


def ratings(count: int) -> Iterator[Rating]:
    """Yield nine variators to each reducer. Every reducer has a ratio of its own."""
    draw = random.Random(1)
    for number in range(count):
        yield _reducer(draw, number) if number % 10 == 9 else _variator(draw, number)


def catalogue(path: Path, count: int) -> Catalogue:
    """Open the built-in catalogue with `count` made-up rows added. An existing file is used as it is."""
    if path.exists():
        return open_catalogue(path)
    new_catalogue = open_catalogue(path)
    rows = ratings(count)
    while batch := list(islice(rows, ROWS_PER_REVISION)):
        revisions.apply(new_catalogue, revisions.plan(new_catalogue, batch))
    return new_catalogue


def duties(count: int, seed: int = 2) -> list[Duty]:
    """Return different duties. About half are too slow for a bare variator, and a tenth are fixed speeds."""
    draw = random.Random(seed)
    return [_duty(draw, number) for number in range(count)]


def _duty(draw: random.Random, number: int) -> Duty:
    low = log_uniform(draw, 3, 600)
    high = low * draw.uniform(1.5, 5)
    power = log_uniform(draw, 0.1, 8)
    speeds = {"speed": high} if number % 10 == 9 else {"speed_min": low, "speed_max": high}
    demand = {"power": power / 2} if number % 4 == 0 else {"torque": TORQUE_CONSTANT * power / high}
    return Duty(
        **speeds,
        **demand,
        load=draw.choice(("steady", "moderate", "shock")),
        hours_per_day=draw.choice((8, 16, 24)),
        starts_per_hour=draw.choice((2, 30)),
        mounting=draw.choice(("horizontal", "horizontal", "vertical")),
    )
