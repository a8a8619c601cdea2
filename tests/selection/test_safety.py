import math
import re

import pytest

from drivesel import Duty, assess, select
from drivesel.knowledge import families

pytestmark = pytest.mark.usefixtures("builtin")

HOIST = {"application": "hoist", "mass": "2 t", "drum_diameter": 250, "falls": 2, "line_speed": "8 m/min"}
SHAFT = {"speed": 30, "torque": 200, "holds_load": True}


@pytest.mark.parametrize("keys", [HOIST, HOIST | {"holds_load": False}, SHAFT])
def test_nothing_that_releases_or_slips_is_advised(keys):
    harsh = {"starts_per_hour": 120, "emergency_braking": True, "load": "shock", "high_inertia": True}
    devices = {advice.device for advice in select(Duty(**keys, **harsh)).advice}
    assert "holding-brake" in devices
    assert not devices & {"clutch", "clutch-brake", "powder-coupling", "flywheel"}


def test_no_friction_drive_lifts():
    duty = Duty(
        application="hoist", mass=250, drum_diameter=200, line_speed_min="10 m/min", line_speed_max="30 m/min"
    )
    selection = select(duty, limit=0)
    offered = {
        stage.family for drive in selection.candidates + selection.provisional for stage in drive.stages
    }
    assert offered
    assert not any({"friction", "belt"} & set(families()[family].traits) for family in offered)


def device(advice, name):
    (found,) = (piece for piece in advice if piece.device == name)
    return found


def check(drive, name):
    return next(check for check in drive.checks if check.id == name)


def test_a_brake_motor_is_sized_through_the_gears():
    selection = select(Duty(application="hoist", mass=500, drum_diameter=200, line_speed=0.29), series="nmrv")
    (reducer,) = selection.leading.stages
    brake = device(selection.advice, "holding-brake")
    static = 500 * 9.80665 * 0.1
    assert (brake.setting, brake.unit) == (pytest.approx(2 * static), "N·m")
    on_motor = float(re.search(r"([\d.]+) N·m on the motor's shaft", brake.text.en)[1])
    lifting = static / 0.85 / (reducer.ratio * reducer.efficiency)
    assert on_motor == pytest.approx(max(2 * static / reducer.ratio, 1.25 * lifting), rel=0.01)
    assert {"worm-does-not-hold", "lifting-standards"} <= {advice.rule for advice in selection.advice}


@pytest.mark.parametrize(
    ("keys", "held_by"),
    [
        ({"incline": 15}, {"backstop"}),
        ({"incline": 15, "reversals_per_hour": 2}, {"holding-brake"}),
        ({"incline": -15}, {"holding-brake"}),
        ({"incline": 0}, set()),
    ],
)
def test_a_conveyor_is_held_as_its_slope_needs(keys, held_by):
    duty = Duty(application="conveyor", mass=2000, drum_diameter=400, friction=0.03, line_speed=1, **keys)
    holding = [advice for advice in select(duty).advice if advice.device in ("backstop", "holding-brake")]
    assert {device.device for device in holding} == held_by
    assert all(device.setting >= 2 * 2000 * 9.8 * math.sin(math.radians(15)) * 0.2 for device in holding)


def test_a_variator_that_can_overload_its_reducer_gets_a_limiter():
    duty = Duty(speed_min=1, speed_max=5, torque=400, load="steady", hours_per_day=24)
    drive = assess(duty, "PB0R(卧)-6×1/3.47 JB/T 6952-93 + CN86102085 (No.4, i=99)")
    variator, reducer = drive.stages
    rating = reducer.rating.torque_at_max or reducer.rating.torque_at_min
    jam = variator.rating.torque_at_min * reducer.ratio * reducer.efficiency
    limiter = device(drive.advice, "torque-limiter")
    assert jam > 2 * rating and (limiter.setting, limiter.unit) == (pytest.approx(rating, rel=0.02), "N·m")
    assert float(re.search(r"(\d+) N·m", limiter.text.en)[1]) == pytest.approx(jam, rel=0.03)
    assert "overload protection" in check(drive, "jam-torque").title.en
    assert "torque-limiter" in {part.designation for part in drive.parts}


def test_a_fan_gets_a_speed_stop_and_is_told_why():
    air = {"flow": 20000, "pressure": "1200 Pa", "machine_efficiency": 0.7, "hours_per_day": 24}
    drive = assess(Duty(application="fan", speed_min=500, speed_max=1400, **air), "Kopp K16 (15kW)")
    stop = device(drive.advice, "speed-stop")
    # 9.52 kW × (2650 / 1400)³; and the 12 kW that it gives is reached at 1400 × (12 / 9.52)^⅓.
    assert (stop.setting, stop.unit) == (1400, "r/min")
    assert "65 kW from a 15 kW motor" in stop.text.en and "1510 r/min" in stop.text.en


MOTOR = {"speed": 1450, "power": 9.5, "load": "steady"}


@pytest.mark.parametrize(
    ("keys", "kw"),
    [
        ({}, 11),
        # 11 kW guarantees 1.5 × 72 N·m at rest, and 0.8 × 2 × 72 N·m once it runs.
        ({"starting_torque": 105}, 11),
        ({"starting_torque": 112}, 15),
        ({"starting_torque": 112, "starting_clutch": True}, 11),
        ({"peak_torque": 120}, 15),
        # It has about 1.52 × 11 - 9.5 = 7.2 kW to spare, and 12 s: J·ω² may be 86 kJ, so J 3.7 kg·m².
        ({"inertia": 3}, 11),
        ({"inertia": 4.5}, 15),
        ({"inertia": 3, "start_time": 6}, 15),
        ({"ambient_temperature": 50}, 15),
    ],
)
def test_a_motor_is_sized_to_start_and_for_its_air(keys, kw):
    assert select(Duty(**MOTOR, **keys)).recommended.designation == f"MOTOR {kw} kW 4P"


@pytest.mark.parametrize(
    ("keys", "name", "verdict", "of_drive"),
    [
        # For 15 hp and 4 poles, NEMA MG 10 allows 10.7 starts, and 75 lb·ft² (3.16 kg·m²) an hour.
        ({"inertia": 0.5, "starts_per_hour": 5}, "starts-per-hour", "pass", "pass"),
        ({"inertia": 0.5, "starts_per_hour": 7}, "starts-per-hour", "unknown", "pass"),
        ({"inertia": 0.01, "starts_per_hour": 11}, "starts-per-hour", "unknown", "pass"),
        ({"starts_per_hour": 7}, "starts-per-hour", "unknown", "pass"),
        ({"inertia": 1, "starts_per_hour": 600}, "starts-per-hour", "unknown", "unknown"),
        ({"starting_torque": 140}, "motor-starting", "fail", "fail"),
        ({"inertia": 10}, "run-up-time", "fail", "fail"),
        ({"ambient_temperature": 58}, "motor-derating", "fail", "fail"),
        ({"ambient_temperature": 65}, "motor-derating", "unknown", "unknown"),
        ({"ambient_temperature": -50}, "ambient", "unknown", "pass"),
    ],
)
def test_the_checks_of_one_motor(keys, name, verdict, of_drive):
    drive = assess(Duty(**MOTOR, **keys), "MOTOR 11 kW 4P")
    assert (check(drive, name).verdict, drive.verdict) == (verdict, of_drive)


def test_a_worm_breaks_away_at_its_static_efficiency():
    drive = assess(Duty(speed=28, torque=100, starting_torque=150), "NMRV 075 i=50")
    # Motovario prints a static efficiency of 0.38 for this unit, against 0.69 when running.
    assert 1 <= check(drive, "motor-starting").required / (150 / 50 / 0.38) < 1.2


def test_a_motor_that_only_its_start_makes_large_says_so():
    advised = [
        {advice.rule for advice in select(Duty(**MOTOR, inertia=inertia)).advice} for inertia in (4.5, 40)
    ]
    assert ["start-sizes-motor" in rules for rules in advised] == [False, True]


def test_a_winder_gets_a_drive_that_regulates_tension():
    duty = Duty(
        application="winder", tension=200, core_diameter=100, full_diameter=500, line_speed=1, mass=150
    )
    selection = select(duty, limit=0)
    assert {drive.main.series for drive in selection.candidates} <= {"pu", "uc"} and selection.candidates
    assert "speed-follows-roll" in {advice.rule for advice in selection.inverter.advice}
