"""Seeded duties, looking for advice that contradicts itself or the drive that it is printed with."""

import math
import random
import re

import pytest

from drivesel import Duty, select
from drivesel.knowledge import families

pytestmark = pytest.mark.usefixtures("builtin")

HOLDING = {"holding-brake", "backstop"}
SLIPPING = {"clutch", "clutch-brake", "powder-coupling", "flywheel", "torque-limiter"}
STARTERS = {"soft-starter", "starting-inverter"}
OPTIONS = {
    "load": ["steady", "shock"],
    "starts_per_hour": [10, 120],
    "reversals_per_hour": [30],
    "emergency_braking": [True],
    "high_inertia": [True],
    "remote_control": [True],
    "dusty": [True],
    "adjust_time": [5],
    "mounting": ["vertical"],
    "ambient_temperature": [-30, 50, 65],
    "radial_load": [300],
    "max_mass": [900],
    "holds_load": [True],
}


def random_duty(seed):
    draw = random.Random(seed)

    def between(low, high):
        return math.exp(draw.uniform(math.log(low), math.log(high)))

    def speeds(stem, top):
        return (
            {stem: top} if draw.random() < 0.4 else {f"{stem}_min": top / between(1.5, 6), f"{stem}_max": top}
        )

    top = between(3, 1450)
    power = between(0.05, 40)
    line = speeds("line_speed", between(0.1, 2))
    moved = {"mass": between(50, 4000), "drum_diameter": 300, **line}
    roll = {"tension": between(50, 900), "core_diameter": 100, "full_diameter": 400, "line_speed": 2}
    air = {"flow": between(2e3, 4e4), "pressure": "900 Pa", "machine_efficiency": 0.7}
    machine = draw.choice(
        [
            *[speeds("speed", top) | {"torque": 9549 * power / top}] * 4,
            {"speed": 1450, "power": power},
            {"application": "hoist", **moved},
            {"application": "conveyor", "friction": 0.05, "incline": draw.choice([-15, 0, 15]), **moved},
            {"application": draw.choice(["winder", "unwinder"]), **roll},
            {"application": "fan", **air, **speeds("speed", between(700, 1450))},
        ]
    )
    return Duty(
        **machine, **{key: draw.choice(values) for key, values in OPTIONS.items() if draw.random() < 0.15}
    )


def contradictions(drive, advice):
    yield from wrong_words(drive, advice)
    yield from wrong_devices(drive, advice)
    yield from wrong_settings(drive, advice)


def wrong_words(drive, advice):
    roles = {stage.role for stage in drive.stages}
    kinds = {stage.family for stage in drive.stages}
    variators = {t for s in drive.stages if s.role == "variator" for t in families()[s.family].traits}
    gears = roles & {"reducer", "gearmotor", "made-to-order"}
    may_name = {
        "variator": "variator" in roles,
        "hot oil": "oil-film" in variators,
        r"\boil\b": gears or "variator" in roles,
        "inverter": "inverter" in roles or STARTERS.intersection(given.device for given in advice),
        "worm": "worm-reducer" in kinds or any(stage.status == "specified" for stage in drive.stages),
        "pulse drive": "pulse" in variators,
        "chain drive": "chain" in variators,
        "not given|[{}]|must not be fitted": False,
    }
    for item in advice:
        if item.kind in ("warning", "device", "note"):
            yield from (
                f"{item.rule} says {w}"
                for w, may in may_name.items()
                if not may and re.search(w, item.text.en)
            )


def wrong_devices(drive, advice):
    duty = drive.duty
    roles = {stage.role for stage in drive.stages}
    devices = [item.device for item in advice if item.device]
    kinds = {stage.family for stage in drive.stages}
    traits = {trait for name in kinds if name in families() for trait in families()[name].traits}
    if len(devices) != len(set(devices)):
        yield f"a device twice: {devices}"
    if len({"clutch", "clutch-brake", "flywheel"}.intersection(devices)) > 1:
        yield f"at odds: {devices}"
    if STARTERS.intersection(devices) and roles & {"variator", "inverter"}:
        yield f"a starter for {roles}"
    if (SLIPPING - {"torque-limiter"}).intersection(devices) and "variator" not in roles:
        yield f"a variator's device for {roles}"
    if len(HOLDING.intersection(devices)) != duty.runs_back:
        yield f"held by {devices}"
    if duty.runs_back and (SLIPPING.intersection(devices) or traits & {"friction", "pulse"}):
        yield f"can slip: {devices}, {traits}"


def wrong_settings(drive, advice):
    duty = drive.duty
    roles = {stage.role for stage in drive.stages}
    devices = [item.device for item in advice if item.device]
    settings = {item.device: (item.setting, item.unit) for item in advice if item.setting}
    for device in (HOLDING | {"torque-limiter", "overload-switch"}).intersection(devices):
        least = duty.held_torque if device in HOLDING else max(duty.curve.max_torque, duty.highest_peak or 0)
        if settings[device][1] != "N·m" or settings[device][0] < least * 0.999:
            yield f"{device} at {settings[device]}"
    is_hand_set = "variator" in roles and duty.application != "winder"
    if is_hand_set and (drive.speed_max or 0) > 1.05 * duty.curve.high:
        if settings.get("speed-stop") != (pytest.approx(duty.curve.high), "r/min"):
            yield "no speed stop"
    elif "speed-stop" in devices and "variator" not in roles:
        yield "a speed stop with nothing to stop"


def sweep(seeds):
    found = []
    seen = set()
    for seed in seeds:
        selection = select(random_duty(seed))
        drives = (*selection.candidates, *selection.provisional, selection.specification, selection.inverter)
        printed = [(drive, drive.advice) for drive in drives if drive]
        if leading := selection.leading or next(iter(selection.provisional), None):
            printed.append((leading, selection.advice))
        for drive, advice in printed:
            seen |= {item.device for item in advice} | {stage.role for stage in drive.stages}
            found += [(seed, drive.designation, fault) for fault in contradictions(drive, advice)]
    return found, seen


def test_advice_never_contradicts_itself_or_its_drive():
    found, seen = sweep(range(60))
    assert found == []
    assert seen >= HOLDING | {"torque-limiter", "clutch-brake", "speed-stop", "overload-switch"}
    assert seen >= {"motor", "inverter", "variator", "chain"}
