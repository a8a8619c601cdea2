"""The figures inside each check, through gearing, worked from first principles."""

import math

import pytest
from pytest import approx

from drivesel import Duty, assess, select
from tests.selection.test_checks import FLAT, GEARS, K, check, duty, offered

# The 4-pole motor of 1.5 kW runs at 1400 r/min.
RATED = 1.5 * K / 1400
TIMES = 10 * 0.9
UNRATED = {"model": "U", "motor_kw": 3, "speed_min": 100, "speed_max": 1000, "efficiency": 0.8}


def slow(**keys):
    return duty(**{"speed_min": 20, "speed_max": 80, "torque": 90} | keys)


def of_stage(drive, name, stage):
    return next(check for check in drive.checks if (check.id, check.stage) == (name, stage))


def fixed(**keys):
    """1.17 kW at the shaft and 1.3 kW into G, so a 1.5 kW motor."""
    return Duty(**{"speed": 140, "torque": 80, "service_factor": 1} | keys)


def test_a_peak_reaches_the_variator_through_the_gears(own_catalogue):
    catalogue = own_catalogue(FLAT | {"peak_torque": 30}, GEARS)
    drive = assess(slow(peak_torque=243), "A + G", catalogue)
    peak = of_stage(drive, "peak-torque", 0)
    assert (peak.required, peak.allowed) == approx((243 / TIMES, 30))
    assert drive.headroom.load == approx(30 / 27 - 1)
    assert (drive.headroom.speed_min, drive.headroom.speed_max) == (20, 80)


def test_remedies_speak_of_the_driven_shaft(own_catalogue):
    drive = assess(slow(speed_min=5, speed_max=120, torque=200), "A + G", own_catalogue(FLAT, GEARS))
    assert "to 10 r/min" in check(drive, "speed-min").remedy.en
    assert "to 100 r/min" in check(drive, "speed-max").remedy.en
    assert f"to {20 * TIMES:g} N·m" in check(drive, "torque").remedy.en


def test_a_reverse_speed_reaches_the_variator_through_the_gears(own_catalogue):
    catalogue = own_catalogue(FLAT | {"speed_min": -300}, GEARS)
    lowest = check(assess(slow(speed_min=0, reverse_speed=40), "A + G", catalogue), "speed-min")
    assert (lowest.required, lowest.allowed, lowest.verdict) == (-400, -300, "fail")
    assert "to 30 r/min" in lowest.remedy.en
    assert lowest.to_json()["limit"] == "minimum" and lowest.to_json()["remedy"] == lowest.remedy.en


def test_the_speed_error_is_in_per_cent(own_catalogue):
    error = check(assess(fixed(speed=136, speed_tolerance="4%"), "G", own_catalogue(GEARS)), "speed")
    assert (error.required, error.allowed) == approx((100 * 4 / 136, 4))
    assert (error.to_json()["limit"], error.to_json()["remedy"]) == ("maximum", None)


def test_a_motor_jams_its_reducer_with_its_rated_torque(own_catalogue):
    jam = check(assess(fixed(), "G", own_catalogue(GEARS)), "jam-torque")
    assert (jam.required, jam.allowed) == approx((RATED * TIMES, 1.1 * 500))


@pytest.mark.parametrize("peak, bears", [(None, 2 * 500), (700, 700)])
def test_a_shock_load_stalls_the_motor(own_catalogue, peak, bears):
    jam = check(assess(fixed(load="shock"), "G", own_catalogue(GEARS | {"peak_torque": peak})), "jam-torque")
    assert (jam.required, jam.allowed) == approx((3.4 * RATED * TIMES, bears))


def test_a_stall_reaches_a_variator_at_the_dutys_lowest_speed(own_catalogue):
    catalogue = own_catalogue(FLAT | {"motor_kw": 1.5, "input_speed": 1400, "efficiency": 0.8}, GEARS)
    drive = assess(slow(torque=45, load="shock"), "A + G", catalogue)
    at_variator = 3.4 * RATED * 1400 / 200 * 0.8
    assert f"{at_variator:.4g} N·m" in of_stage(drive, "jam-torque", 0).working.en


def test_a_limiter_stays_clear_of_the_load_and_the_jams_power_is_told(own_catalogue):
    """A gives 40 N·m at 100 r/min: 0.419 kW, and 360 N·m on gears that are rated for 95."""
    catalogue = own_catalogue(FLAT | {"torque_at_min": 40}, GEARS | {"torque_at_min": 95})
    drive = assess(slow(), "A + G", catalogue)
    (limiter,) = (advice for advice in drive.advice if advice.device == "torque-limiter")
    assert limiter.setting == approx(1.1 * 90)
    assert "360 N·m" in limiter.text.en and "0.419 kW" in limiter.text.en


@pytest.mark.parametrize(
    "keys, kw",
    [
        ({}, 1.5),
        # 1.3 kW × 1.1 / 0.85 = 1.68 kW.
        ({"ambient_temperature": 55}, 2.2),
        # A 2.2 kW motor starts with 1.8 × 2.2 / 1.5 = 2.6 times this torque, and rides a peak of 2.3 times.
        ({"starting_torque": 3 * RATED * TIMES}, 3),
        ({"peak_torque": 2.8 * RATED * TIMES}, 3),
    ],
)
def test_the_search_gives_the_motor_that_the_checks_accept(own_catalogue, keys, kw):
    catalogue = own_catalogue(GEARS)
    found = select(fixed(**keys), catalogue, series="gears").recommended
    assert found.motor_kw == assess(fixed(**keys), "G", catalogue).motor_kw == kw


def test_hot_air_is_set_against_the_greatest_input_power(own_catalogue):
    """The greatest power, 18 N·m at 400 r/min, is not at the top speed."""
    falling = Duty(points=[[400, 18], [410, 5], [800, 4]], service_factor=1, ambient_temperature=50)
    drive = assess(falling, "A", own_catalogue(FLAT | {"efficiency": 0.8}))
    hot = check(drive, "motor-derating")
    assert (hot.required, hot.allowed) == approx((18 * 400 / K / 0.8, 3 * 0.9))
    assert hot.grows_with_load and hot.binds_speeds


def test_a_variators_own_rating_shows_what_its_motor_gets_through_it(own_catalogue):
    """20 N·m at 1000 r/min is 0.698 of 3 kW, which is more than the row's lowest efficiency."""
    catalogue = own_catalogue(FLAT | {"input_speed": 1430, "efficiency": 0.5})
    start = check(assess(duty(speed_max=1000, starting_torque=20), "A", catalogue), "motor-starting")
    assert start.required == approx(3 * K / 1430)
    assert start.grows_with_load and start.binds_speeds


def test_starts_an_hour_go_by_the_inertia_at_the_motor(own_catalogue):
    """5 kg·m² behind 10:1 is 0.05 kg·m², or 1.187 lb·ft², on 2.01 hp."""
    catalogue = own_catalogue(GEARS)
    starts = check(assess(fixed(inertia=5, starts_per_hour=5), "G", catalogue), "starts-per-hour")
    assert (starts.allowed, starts.verdict) == (approx(5.7 * 2.0115**0.93 / 1.1865, rel=1e-3), "pass")


@pytest.mark.parametrize("starts, verdict", [(30, "pass"), (60, "unknown")])
def test_a_drive_is_provisional_once_starting_heats_the_rotor(own_catalogue, starts, verdict):
    """½Jω² is 5.4 kJ a start: 45 W or 90 W, against a quarter of the motor's 258 W of losses."""
    heavy = fixed(inertia=45, starts_per_hour=starts, starting_torque=90)
    drive = assess(heavy, "G", own_catalogue(GEARS))
    assert (drive.motor_kw, check(drive, "starts-per-hour").verdict) == (1.5, "unknown")
    assert drive.verdict == verdict


def test_a_starting_clutch_spares_the_motor_the_run_up(own_catalogue):
    drive = assess(fixed(inertia=45, starts_per_hour=60, starting_clutch=True), "G", own_catalogue(GEARS))
    assert not {"run-up-time", "starts-per-hour"} & {check.id for check in drive.checks}


@pytest.mark.parametrize("thermal_kw, verdict", [(1.4, "pass"), (1.22, "unknown"), (1.1, "fail")])
def test_heat_on_an_assumed_efficiency(own_catalogue, thermal_kw, verdict):
    """1.173 kW out is 1.25 kW in at the lowest efficiency of such gears, and 1.19 kW at the highest."""
    drive = assess(fixed(), "G", own_catalogue(GEARS | {"efficiency": None, "thermal_kw": thermal_kw}))
    heat = check(drive, "thermal")
    assert heat.verdict == verdict
    assert heat.required == {"pass": approx(1.255, abs=0.01), "fail": approx(1.188, abs=0.01)}.get(verdict)
    assert heat.grows_with_load and heat.binds_speeds


@pytest.mark.parametrize("family, exponent", [("toroidal", 3), ("cone-ring-disc", 10 / 3)])
@pytest.mark.parametrize("torque, verdict", [(18, "pass"), (22, "fail")])
def test_life_goes_by_the_kind_of_contact(own_catalogue, family, exponent, torque, verdict):
    catalogue = own_catalogue(FLAT | {"family": family})
    life = check(assess(duty(torque=torque, spectrum=[[500, torque, 1]]), "A", catalogue), "life")
    assert (life.required, life.verdict) == (approx((20 / torque) ** exponent), verdict)


def test_another_supply_is_shown_as_an_input_speed(own_catalogue):
    catalogue = own_catalogue(FLAT | {"input_speed": 1450})
    assert "input-conversion" not in {check.id for check in assess(duty(), "A", catalogue).checks}
    for keys, wanted in (({"supply_hz": 60}, 1.2 * 1450), ({"input_speed": 1200}, 1200)):
        converted = check(assess(duty(**keys), "A", catalogue), "input-conversion")
        assert (converted.required, converted.allowed) == approx((wanted, 1.2 * 1450))


@pytest.mark.parametrize(
    "keys, is_listed",
    [
        # The unit is taken to give one torque up to 1000 r/min: 3 kW × 0.8 is 22.9 N·m.
        ({"torque": 22}, True),
        ({"torque": 24}, False),
        ({"torque": 12, "service_factor": 2}, False),
        ({"speed_min": 90}, False),
        ({"speed_max": 1100}, False),
        ({"speed_min": 0, "reverse_speed": 200}, False),
    ],
)
def test_an_unrated_unit_is_listed_only_within_what_is_printed(own_catalogue, keys, is_listed):
    catalogue = own_catalogue(UNRATED)
    listed = select(duty(**keys), catalogue, series="made-up").provisional
    assert [drive.designation for drive in listed] == ["U"] * is_listed
    assert assess(duty(**keys), "U", catalogue).verdict == ("unknown" if is_listed else "fail")


@pytest.mark.parametrize(
    "row, keys",
    [
        ({"radial_load": 500}, {"radial_load": 600}),
        ({"axial_load": 500}, {"axial_load": 600}),
        ({"mass": 50}, {"max_mass": 40}),
        ({"thermal_kw": 0.5}, {}),
    ],
)
def test_a_limit_passes_over_one_unit_for_the_next(own_catalogue, row, keys):
    ample = {"model": "B", "motor_kw": 4, "radial_load": 900, "axial_load": 900, "mass": 30}
    catalogue = own_catalogue(FLAT | row, FLAT | ample)
    assert offered(duty(**keys), catalogue) == ["B"]
    (failure,) = assess(duty(**keys), "A", catalogue).failures
    assert failure.id == next(iter(row)).replace("_load", "-load").removesuffix("_kw")


def test_only_sliding_teeth_are_checked_for_driving_backwards(own_catalogue):
    catalogue = own_catalogue(GEARS | {"efficiency": 0.6})
    downhill = {"mass": 200, "incline": -20, "friction": 0.03, "drum_diameter": 100}
    lowering = Duty(application="conveyor", line_speed=140 * math.pi * 0.1 / 60, **downhill)
    assert lowering.overhauls
    assert "back-driving" not in {check.id for check in assess(lowering, "G", catalogue).checks}


def test_a_hanging_load_is_on_the_motor_from_rest(own_catalogue):
    start = check(assess(fixed(holds_load=True), "G", own_catalogue(GEARS)), "motor-starting")
    assert start.required == approx(80 / TIMES)


def test_a_large_motor_must_pull_up_through_its_load(builtin):
    """Unless a clutch lets it start unloaded."""
    heavy = Duty(speed=1480, torque=500)
    assert check(select(heavy).recommended, "motor-pull-up").required == approx(500, rel=0.01)
    unloaded = select(heavy.replace(starting_clutch=True)).recommended
    assert "motor-pull-up" not in {check.id for check in unloaded.checks}


def test_a_jam_is_judged_at_each_stages_own_shaft(own_catalogue):
    """The motor stalls at 313 N·m after G, which bears 400 for a moment. The chain doubles both."""
    catalogue = own_catalogue(GEARS | {"torque_at_min": 150, "peak_torque": 400})
    drive = assess(fixed(speed=70, torque=150, load="shock"), "G + CHAIN 16A-2x100 19/38", catalogue)
    jam = of_stage(drive, "jam-torque", 0)
    assert (jam.required, jam.allowed) == approx((3.4 * RATED * TIMES, 400))


def test_a_chain_is_held_to_its_allowed_pull_in_a_jam(own_catalogue):
    """A sixth of 16A's 56.7 kN, on a sprocket of 38 teeth."""
    drive = assess(fixed(speed=70, torque=150), "G + CHAIN 16A-1x100 19/38", own_catalogue(GEARS))
    radius = 25.4 / 2000 / math.sin(math.pi / 38)
    assert of_stage(drive, "jam-torque", 1).allowed == approx(56_700 / 6 * radius, rel=0.03)


@pytest.mark.parametrize("printed, pushed", [(None, []), (2, [approx(RATED * TIMES, rel=0.01)])])
def test_a_gearmotor_with_no_service_factor_is_rated_at_what_its_motor_gives(own_catalogue, printed, pushed):
    row = {"motor_kw": 1.5, "poles": 4, "speed_min": 140, "speed_max": 140, "service_factor": printed}
    catalogue = own_catalogue(GEARS | row | {"ratio": None, "torque_at_min": 92, "torque_at_max": 92})
    drive = assess(fixed(), "G", catalogue)
    assert [check.required for check in drive.checks if check.id == "jam-torque"] == pushed


def test_one_printed_mass_can_break_the_limit_for_a_train(own_catalogue):
    catalogue = own_catalogue(FLAT | {"mass": 50}, GEARS)
    verdicts = [check(assess(slow(max_mass=most), "A + G", catalogue), "mass").verdict for most in (40, 60)]
    assert verdicts == ["fail", "unknown"]


@pytest.mark.parametrize("keys", [{}, {"input_speed": 1160}])
def test_an_unrated_units_printed_power_is_converted_and_takes_the_factor(own_catalogue, keys):
    """Eq. 9-1 for point contact: power goes as the input speed to the power of 0.7."""
    row = {"model": "U", "input_speed": 1450, "power_at_min": 0.5, "power_at_max": 2}
    drive = assess(duty(service_factor=1.5, **keys), "U", own_catalogue(row))
    scale = (keys.get("input_speed", 1450) / 1450) ** 0.7
    for name, speed, printed in (("screen-slow-power", 200, 0.5), ("screen-fast-power", 800, 2)):
        bound = check(drive, name)
        assert (bound.required, bound.allowed) == approx((1.5 * 10 * speed / K, printed * scale))
