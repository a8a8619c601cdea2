"""Measures how good the first answers are: python benchmarks/duty_grid.py [COUNT] [--list]

The duties are seeded, and the catalogue is the built-in one. Each fault is judged here from the drive's
own figures, and not by the ranking's terms.
"""

import os
import random
import statistics
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise
from pathlib import Path

from synthetic import log_uniform

from drivesel import Duty, select
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.knowledge.motors import sizes, standard_motor
from drivesel.selection import Candidate

LEAST_KW = 0.15
MOST_KW = 75
MOST_TORQUE = 15_000
# A worm is wasteful if it loses this many kWh a year.
WASTED_KWH = 1000
# Beside a gear unit, a belt or chain of a lower ratio than this only trims the speed.
TRIMMING_RATIO = 1.25
# A gear unit is far too large at this many times the torque that it must be rated for.
FAR_TOO_LARGE = 8
# A load below this, in N·m, counts as this, because no gear unit is very small.
LEAST_RATED_TORQUE = 20
# An offer is off the speed if it misses by more than this share.
OFF_SPEED = 0.05
# Each step of a load sweep is this much heavier than the last.
HEAVIER = 1.15
SWEEP_STEPS = 10


def _three_digits(value: float) -> float:
    return float(f"{value:.3g}")


def duties(seed: int, is_fixed: bool) -> Iterator[Duty]:
    """Yield duties of 3 to 1400 r/min without end. A range is of 2:1 to 5:1."""
    draw = random.Random(seed)
    while True:
        top_speed = _three_digits(log_uniform(draw, 3, 1400))
        power = _three_digits(log_uniform(draw, LEAST_KW, MOST_KW))
        torque = _three_digits(TORQUE_CONSTANT * power / top_speed)
        if is_fixed:
            speeds = {"speed": top_speed}
        else:
            speeds = {"speed_min": top_speed / draw.choice((2, 3, 4, 5)), "speed_max": top_speed}
        load = draw.choice(("steady", "moderate", "shock"))
        hours = draw.choice((8, 16, 24))
        if torque <= MOST_TORQUE:
            yield Duty(**speeds, torque=torque, load=load, hours_per_day=hours)


def _has_wrong_motor(drive: Candidate) -> bool:
    """Say whether the motor is more than one size above the right one.

    The right motor gives 1.1 times the load through helical gears, whose efficiency is 0.94.
    """
    right_kw = standard_motor(1.1 * drive.duty.curve.max_power / 0.94)
    return sizes().index(drive.motor_kw) > sizes().index(right_kw) + 1


def faults(drive: Candidate | None) -> Iterator[str]:
    """Name what an application engineer would hold against a fixed-speed offer."""
    if drive is None or drive.verdict != "pass" or not drive.is_production:
        yield "no rated product"
        return
    duty = drive.duty
    gear_units = [stage for stage in drive.stages if stage.rating]
    belts_and_chains = [stage for stage in drive.stages if stage.role in ("belt", "chain")]
    worms = [stage for stage in gear_units if stage.family == "worm-reducer"]
    lost_kw = sum(worm.power * (1 / worm.efficiency - 1) for worm in worms)
    if lost_kw * duty.hours_per_day * duty.days_per_year > WASTED_KWH:
        yield "a wasteful worm"
    if gear_units and belts_and_chains:
        is_trim = any(stage.ratio < TRIMMING_RATIO for stage in belts_and_chains)
        yield "a stage that only trims the speed" if is_trim else "a belt or chain beside a gear unit"
    if _has_wrong_motor(drive):
        yield "too large a motor"
    if gear_units:
        last = gear_units[-1]
        needed_torque = max(last.service_factor * last.torque, LEAST_RATED_TORQUE)
        if last.rating.torque_at_min > FAR_TOO_LARGE * needed_torque:
            yield "a gear unit that is far too large"
    if drive.poor_fit:
        yield "a poor fit"


def fixed_speeds(count: int, db: Path, listing: bool) -> None:
    """Count the faults of the offers for fixed speeds. With `listing`, print each faulty one."""
    fault_counts: Counter[str] = Counter()
    sound_offers = []
    for duty in islice(duties(seed=1, is_fixed=True), count):
        offer = select(duty, db, limit=1).offer
        offer_faults = list(faults(offer))
        fault_counts.update(offer_faults)
        if not offer_faults:
            sound_offers.append(offer)
        elif listing:
            offered = (offer.designation, offer.motor_kw) if offer else None
            print(f"  {', '.join(offer_faults)}: {duty} → {offered}")
    print(
        f"fixed speeds, a rated product with no fault: {len(sound_offers)} of {count}; "
        f"faults: {dict(fault_counts)}"
    )
    off_speed = sum(1 for offer in sound_offers if abs(offer.speed_error) > OFF_SPEED)
    shares = [offer.motor_kw / offer.duty.curve.max_power for offer in sound_offers]
    print(f"  more than {OFF_SPEED:.0%} off the speed: {off_speed}")
    print(f"  motor over shaft power: median {statistics.median(shares):.2f}, most {max(shares):.2f}")


def variable_speeds(count: int, db: Path) -> None:
    """Count the kinds of drive that are offered for ranges of speed."""
    kind_counts: Counter[str] = Counter()
    for duty in islice(duties(seed=2, is_fixed=False), count):
        offer = select(duty, db, limit=1).offer
        if offer is None:
            kind_counts["nothing"] += 1
        else:
            kind = "an inverter" if offer.is_inverter_fed else "a variator"
            kind_counts[f"{kind}, specified" if offer.is_specification else kind] += 1
    print(f"variable speeds, of {count} the offer is: {dict(kind_counts)}")


def _offers_up_to(duty: Duty, db: Path) -> Iterator[Candidate]:
    """Yield the offers for loads that rise step by step to the duty's own."""
    for step in range(-SWEEP_STEPS, 1):
        lighter_duty = duty.replace(torque=duty.torque * HEAVIER**step)
        if lighter_duty.curve.max_power < LEAST_KW:
            continue
        offer = select(lighter_duty, db, limit=1).offer
        if offer:
            yield offer


def heavier_loads(count: int, db: Path, listing: bool) -> None:
    """Raise the load of some duties step by step, and count the steps at which the motor gets smaller."""
    steps = 0
    falls = 0
    for duty in islice(duties(seed=3, is_fixed=True), count):
        for lighter, heavier in pairwise(_offers_up_to(duty, db)):
            steps += 1
            if heavier.motor_kw < lighter.motor_kw:
                falls += 1
                if listing:
                    before = f"{lighter.designation} with {lighter.motor_kw} kW"
                    after = f"{heavier.designation} with {heavier.motor_kw} kW"
                    print(f"  {lighter.duty}: {before}, then {after}")
    print(f"a heavier load gets a smaller motor: at {falls} of {steps} steps")


def main() -> None:
    count = next((int(word) for word in sys.argv[1:] if word.isdecimal()), 1000)
    listing = "--list" in sys.argv
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["DRIVESEL_CACHE"] = scratch
        db = Path(scratch) / "grid.db"
        fixed_speeds(count, db, listing)
        variable_speeds(count // 4, db)
        heavier_loads(count // 10, db, listing)


if __name__ == "__main__":
    main()
