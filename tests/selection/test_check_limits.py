"""Which checks a drive gets, and at which speed or load each one is taken."""

import math

import pytest
from pytest import approx

from drivesel import Duty, assess, select
from drivesel.core.check import Check
from drivesel.core.text import Text
from drivesel.selection import efficiency
from drivesel.selection.drive_facts import facts_of_drive
from tests.selection.test_check_figures import RATED, TIMES, UNRATED, fixed, of_stage, slow
from tests.selection.test_checks import FLAT, GEARS, K, check, duty
from tests.selection.test_fittings import needs, parts

INVERTER = "INVERTER 1.5 kW 4P + G"
# A variator whose motor is known, and runs at 1400 r/min.
MOTORISED = FLAT | {"motor_kw": 1.5, "input_speed": 1400, "efficiency": 0.8}


def ids(drive):
    return {check.id for check in drive.checks}


def bare_check(required, allowed, **keys):
    return Check("any", Text.of(""), required, allowed, "", Text.of(""), Text.of(""), **keys)


@pytest.mark.parametrize(
    ("required", "allowed", "share"), [(0.2, 0.5, 0.4), (-10, 40, None), (5, 0, None), (None, 5, None)]
)
def test_a_utilisation_needs_a_positive_limit_and_load(required, allowed, share):
    assert bare_check(required, allowed).utilisation == share


def test_a_check_keeps_the_stage_that_it_names():
    assert [bare_check(1, 2, stage=stage).of_stage(1).stage for stage in (None, 0)] == [1, 0]


def test_a_fan_does_not_jam_and_a_belt_slips_first(builtin):
    fan = Duty(application="fan", speed=47, flow=3600, pressure="500 Pa", machine_efficiency=0.7)
    assert "jam-torque" not in ids(assess(fan, "NMRV 075 i=30"))
    assert "jam-torque" not in ids(assess(Duty(speed=725, power=3), "V-BELT 3xSPZ1250 100/200"))


def test_an_inverter_spares_its_gears_the_stall_and_its_motor_the_start(catalogue_of):
    drive = assess(slow(load="shock", starting_torque=100, inertia=1), INVERTER, catalogue_of(FLAT, GEARS))
    (jam,) = (check for check in drive.checks if check.id == "jam-torque")
    assert (jam.stage, jam.required) == (1, approx(RATED * TIMES))
    assert not {"run-up-time", "motor-starting"} & ids(drive)


def test_a_variator_that_starts_from_rest_is_stalled_at_its_top_speed(catalogue_of):
    drive = assess(duty(speed_min=0, load="shock"), "A", catalogue_of(MOTORISED | {"speed_min": 0}))
    assert f"{3.4 * RATED * 1400 / 800 * 0.8:.4g} N·m" in check(drive, "jam-torque").working.en


def test_no_jam_is_worked_out_from_a_motor_that_is_not_known(catalogue_of):
    drive = assess(Duty(speed=600, torque=9, input_speed=6000, load="shock"), "G", catalogue_of(FLAT, GEARS))
    assert "jam-torque" not in ids(drive)


def test_a_variators_motor_lifts_the_hanging_load_of_its_fastest_setting(catalogue_of):
    rising = Duty(points=[[200, 5], [800, 10]], holds_load=True)
    start = check(assess(rising, "A", catalogue_of(MOTORISED | {"torque_at_max": 8})), "motor-starting")
    assert start.required == approx(10 * 800 / 1400 / 0.8)


def test_a_variator_never_gives_more_than_its_motor_whatever_is_printed(catalogue_of):
    """20 N·m at 800 r/min would be 1.68 kW, from a motor of 1.5."""
    start = check(assess(duty(starting_torque=15), "A", catalogue_of(MOTORISED)), "motor-starting")
    assert start.required == approx(15 * 800 / 1400)


def test_a_small_motor_on_an_easy_duty_gets_no_check_of_its_start_or_air(catalogue_of):
    drive = assess(fixed(), "G", catalogue_of(FLAT, GEARS))
    assert not {"motor-starting", "motor-pull-up", "motor-derating", "run-up-time"} & ids(drive)
    assert check(drive, "torque").decides and check(drive, "torque").grows_with_load
    assert not {"mounting", "layout"} & ids(drive)


def test_a_large_inertia_that_is_not_given_leaves_the_run_up_unknown(catalogue_of):
    assert (
        check(assess(fixed(high_inertia=True), "G", catalogue_of(FLAT, GEARS)), "run-up-time").verdict
        == "unknown"
    )


@pytest.mark.parametrize(("keys", "verdicts"), [({"torque": 500}, ["fail"]), ({"starts_unloaded": True}, [])])
def test_the_pull_up_is_in_doubt_only_under_a_full_load_that_is_not_given(builtin, keys, verdicts):
    """The 90 kW motor pulls up with 0.8 × 581 = 465 N·m."""
    drive = assess(Duty(speed=1480, motor_power=90, **keys), "MOTOR 90 kW 4P")
    assert [check.verdict for check in drive.checks if check.id == "motor-pull-up"] == verdicts


@pytest.mark.parametrize(("low", "high", "nearest"), [(20, 80, 100), (1100, 1500, 1000)])
def test_a_variator_that_shares_no_speed_is_judged_at_its_nearest(catalogue_of, low, high, nearest):
    drive = assess(
        Duty(speed_min=low, speed_max=high, power=1, service_factor=1), "A", catalogue_of(FLAT, GEARS)
    )
    assert check(drive, "torque").required == approx(K / nearest)


def test_the_range_has_headroom_only_until_the_gears_are_overloaded(catalogue_of):
    """0.3 kW is G's 120 N·m at 23.9 r/min. A would carry it down to 15.9."""
    wanted = Duty(speed_min=30, speed_max=80, power=0.3, service_factor=1)
    gears = GEARS | {"family": "cycloidal-reducer", "torque_at_min": 120}
    headroom = assess(wanted, "A + G", catalogue_of(FLAT, gears)).headroom
    assert 0.3 * K / 120 <= headroom.speed_min < 25


def test_a_wheel_with_no_makers_factor_fails_on_its_bare_pull(catalogue_of):
    """10 N·m at a radius of 50 mm is 200 N."""
    wheel = duty(output_element="chain", element_diameter=100)
    overhung = check(assess(wheel, "A", catalogue_of(FLAT | {"radial_load": 190})), "radial-load")
    assert (overhung.required, overhung.verdict) == (approx(200), "fail")
    assert "bearings of its own" in overhung.remedy.en


def test_an_overhung_load_limits_the_headroom(catalogue_of):
    catalogue = catalogue_of(FLAT | {"radial_load": 220}, overhung_factors={"chain": 1})
    headroom = assess(duty(output_element="chain", element_diameter=100), "A", catalogue).headroom
    assert (headroom.load, headroom.speed_min, headroom.speed_max) == approx((0.1, 200, 800))


def test_a_shaft_load_with_no_rating_and_a_layout_that_nothing_confirms_are_asked_about(catalogue_of):
    wanted = fixed(axial_load=500, shaft_layout="coaxial")
    drive = assess(wanted, "G", catalogue_of(FLAT, GEARS))
    assert "Ask the maker" in check(drive, "axial-load").remedy.en
    assert check(drive, "layout").verdict == "unknown"


def test_frost_is_a_lower_limit(catalogue_of):
    cold = check(assess(fixed(ambient_temperature=-5), "G", catalogue_of(FLAT, GEARS)), "ambient")
    assert (cold.verdict, cold.to_json()["limit"]) == ("unknown", "minimum")


@pytest.mark.parametrize(("critical_speed", "verdict"), [(120, "fail"), (450, "fail"), (5000, "pass")])
def test_a_reducer_must_not_resonate_at_either_end_of_its_range(builtin, critical_speed, verdict):
    """Its input runs from 99 to 495 r/min."""
    wanted = Duty(speed_min=1, speed_max=5, torque=400, reducer_critical_speed=critical_speed)
    drive = assess(wanted, "PB0R(卧)-6×1/3.47 JB/T 6952-93 + CN86102085 (No.4, i=99)")
    assert check(drive, "critical-speed").verdict == verdict
    assert check(drive, "critical-speed").binds_speeds


def test_a_wide_belt_is_checked_only_once_both_its_section_and_pulley_are_given(builtin):
    named = Duty(speed_min=700, speed_max=2000, power=3, belt_section="W31")
    assert check(assess(named, "GMWB-1"), "belt-power").verdict == "unknown"
    power = check(assess(named.replace(belt_pulley_diameter=80), "GMWB-1"), "belt-power")
    assert power.grows_with_load and power.binds_speeds
    slower = assess(named.replace(belt_pulley_diameter=80, input_speed=1200), "GMWB-1")
    assert check(slower, "belt-power").allowed < power.allowed


@pytest.mark.parametrize(("power", "verdict"), [(6.5, "unknown"), (7.2, "fail")])
def test_a_helical_unit_is_ruled_out_at_its_like_frames_best_cooling(catalogue_of, power, verdict):
    """Motovario's helical frame of 200 N·m carries 5 kW in, and well-moved air would make that 7."""
    catalogue = catalogue_of(GEARS | {"torque_at_min": 200, "efficiency": 0.96})
    heat = check(assess(Duty(speed=140, power=0.96 * power, input_speed=1400), "G", catalogue), "thermal")
    assert (heat.verdict, heat.ceiling) == (verdict, approx(1.4 * 5))
    assert heat.binds_speeds


def test_a_coupling_behind_an_inverter_takes_no_starting_shock(catalogue_of):
    (coupling,) = parts(
        assess(slow(torque=20, load="steady"), INVERTER, catalogue_of(FLAT, GEARS)), "coupling"
    )
    rated, peak = needs(coupling)
    assert peak == rated


def test_a_variators_motor_coupling_takes_the_starting_shock_of_the_fastest_setting(catalogue_of):
    """DIN 740-2 gives 1.5 for a light shock, and the rotor has 0.003 kg·m²."""
    drive = assess(duty(inertia=0.01, load="steady"), "A", catalogue_of(MOTORISED))
    inertia = 0.01 * (800 / 1400) ** 2
    shock = 3.4 * RATED * inertia / (inertia + 0.003) * 1.5
    assert needs(parts(drive, "coupling")[0])[1] == approx(shock, rel=0.005)


@pytest.mark.parametrize(("keys", "torque"), [({}, 1.5 * 150), ({"peak_torque": 400}, 400)])
@pytest.mark.parametrize(
    ("fitting", "kind"), [({}, "torque-arm"), ({"axial_load": 500, "machine_shaft": 40}, "coupling")]
)
def test_a_torque_arm_or_rigid_coupling_holds_the_factored_torque_or_the_peak(
    builtin, keys, torque, fitting, kind
):
    drive = assess(Duty(speed=47, torque=150, service_factor=1.5, **keys, **fitting), "NMRV 075 i=30")
    (part,) = parts(drive, kind)
    assert f" {torque:g} N·m" in part.specification.en
    assert {part.quantity for part in drive.parts} == {1}


@pytest.mark.parametrize(
    "keys", [{"output_element": "chain", "element_diameter": 200}, {"machine_shaft": 300}], ids=str
)
def test_a_gear_unit_behind_a_variator_has_one_of_each_fitting(catalogue_of, keys):
    drive = assess(slow(**keys), "A + G", catalogue_of(MOTORISED | {"bore": 20}, GEARS))
    (adapter,) = (part for part in drive.parts if part.designation == "adapter")
    assert adapter.specification.en.startswith("A combination flange")
    assert {
        part.quantity for part in drive.parts if part.kind != "guard" or "OUTPUT" in part.designation
    } == {1}


def test_a_specified_coupling_is_rounded_up_to_three_figures(builtin):
    """SATI's factor for moderate shocks is 1.6, and 1.6 × 7701 is 12,322."""
    drive = assess(Duty(speed=20, torque=7701, load="moderate", hours_per_day=8), "GEAR UNIT i=73")
    assert needs(parts(drive, "coupling")[0])[0] == 12_400


def test_a_reducers_input_speed_is_checked_at_the_top_of_the_range(catalogue_of):
    drive = assess(slow(), "A + G", catalogue_of(FLAT, GEARS | {"input_speed": 600, "max_input_speed": 700}))
    speed = check(drive, "input-speed")
    assert (speed.required, speed.allowed, speed.verdict) == (800, 700, "fail")


@pytest.mark.parametrize(("most", "top_speed"), [(900, 90), (1500, 100)])
def test_a_trains_range_ends_at_its_variators_or_its_reducers_top_speed(catalogue_of, most, top_speed):
    assert (
        assess(slow(), "A + G", catalogue_of(FLAT, GEARS | {"max_input_speed": most})).speed_max == top_speed
    )


def test_a_reducer_that_prints_no_input_speed_is_asked_about_it(catalogue_of):
    assert check(assess(fixed(), "G", catalogue_of(FLAT, GEARS)), "input-speed").verdict == "unknown"


def test_a_variator_is_provisional_while_either_end_of_its_range_is_unknown(catalogue_of):
    drive = assess(duty(), "A", catalogue_of(FLAT, GEARS))
    assert check(drive, "speed-min").decides and check(drive, "speed-max").decides


def test_an_unrated_units_speeds_and_motor_are_converted_to_its_input_speed(catalogue_of):
    """At 0.8 of its rated input it runs from 80 to 800 r/min, and eq. 9-1 leaves it 0.8^0.7 of its power."""
    catalogue = catalogue_of(UNRATED | {"input_speed": 1450})
    wanted = duty(speed_min=90, speed_max=700, input_speed=1160)
    power = check(assess(wanted, "U", catalogue), "screen-input-power")
    assert (power.required, power.allowed) == approx((10 * 800 / K / 0.8, 3 * 0.8**0.7))
    assert select(wanted, catalogue, "made-up").provisional
    assert not select(wanted.replace(speed_max=810), catalogue, "made-up").provisional


def test_a_unit_that_prints_no_speeds_is_held_to_its_torque_range_and_family(catalogue_of):
    """A toroidal drive gives at least 0.22 of its input speed, and eq. 9-1 raises its torque when slower."""
    row = {"model": "U", "input_speed": 1450, "torque_at_min": 30, "torque_at_max": 20, "range_ratio": 5}
    drive = assess(duty(service_factor=1.5, input_speed=1160), "U", catalogue_of(row))
    bounds = {check.id: (check.required, check.allowed) for check in drive.checks}
    assert bounds["screen-torque"] == approx((15, 30 / 0.8**0.3))
    assert bounds["screen-range"] == (4, 5)
    assert bounds["screen-lowest-speed"] == approx((0.22 * 1160, 200))
    assert bounds["screen-input-power"][0] == approx(15 * 800 / K / drive.stages[0].efficiency)


def test_gearing_that_is_still_to_be_chosen_raises_a_units_torque_and_lowers_its_speed(catalogue_of):
    """A V-belt variator gives at least a quarter of its input speed, and is geared by up to 12."""
    row = {"model": "U", "family": "v-belt", "input_speed": 1440, "torque_at_min": 30}
    drive = assess(duty(), "U", catalogue_of(row, traits=("geared",)))
    assert check(drive, "screen-torque").allowed == 30 * 12
    assert check(drive, "screen-lowest-speed").required == approx(1440 / 4 / 12)


def test_a_units_printed_torque_counts_only_up_to_its_familys_greatest(catalogue_of):
    """Table 1-4 gives the planetary outer-cone drive at most 550 N·m."""
    row = {"model": "U", "family": "planetary-outer-cone", "torque_at_min": 900}
    assert check(assess(duty(), "U", catalogue_of(row)), "screen-torque").allowed == 550


def test_a_variator_has_its_rated_life_at_its_rated_load(catalogue_of):
    life = check(assess(duty(torque=20, spectrum=[[500, 20, 1]]), "A", catalogue_of(FLAT, GEARS)), "life")
    assert (life.required, life.verdict) == (approx(1), "pass")


def test_a_traverse_is_checked_for_its_pitch_and_not_for_heat_or_life(builtin, catalogue_of):
    traverse = Duty(application="traverse", speed_min=100, speed_max=1000, thrust=70, pitch=16)
    drive = assess(traverse, "3RG 20/25 MCR")
    assert ids(drive) & {"pitch", "thermal", "life"} == {"pitch"}
    rotary = assess(duty(), "A", catalogue_of(FLAT, GEARS))
    assert "pitch" not in ids(rotary) and not parts(drive, "coupling")
    assert (check(drive, "torque").unit, check(rotary, "torque").unit) == ("N", "N·m")


def test_a_series_that_names_a_design_method_gets_its_checks_whatever_its_family(catalogue_of):
    catalogue = catalogue_of(GEARS | {"max_input_speed": 1000}, design_method="few-tooth")
    drive = assess(fixed(input_speed=1400), "G", catalogue)
    assert check(drive, "input-speed").verdict == "fail"
    assert check(drive, "tooth-interference").verdict == "unknown"


def test_a_starting_clutch_spares_the_motor_a_larger_size(catalogue_of):
    wanted = fixed(inertia=200, starting_clutch=True)
    assert assess(wanted, "G", catalogue_of(FLAT, GEARS)).motor_kw == 1.5


def test_a_lower_limit_is_used_up_as_the_figure_falls_to_it():
    assert bare_check(8, 2, at_least=True).utilisation == 0.25


def test_a_ceiling_stands_in_only_for_a_limit_that_is_unknown():
    assert [bare_check(2, allowed, ceiling=8).share_before_failing for allowed in (4, None)] == [0.5, 0.25]


def test_a_stage_that_bears_the_stall_still_needs_protection_from_a_lasting_overload(catalogue_of):
    """The motor goes on giving 92 N·m, and stalls at 313."""
    catalogue = catalogue_of(GEARS | {"torque_at_min": 80, "peak_torque": 700})
    jam = check(assess(fixed(torque=70, load="shock", motor_power=1.5), "G", catalogue), "jam-torque")
    assert "protection" in jam.title.en
    assert (jam.required, jam.allowed) == (80, 80)


def test_a_specified_unit_is_checked_in_a_jam_against_the_rating_asked_for(builtin):
    drive = assess(fixed(service_factor=2), "GEAR UNIT i=10")
    assert check(drive, "jam-torque").allowed == approx(1.1 * 2 * 80)


def test_a_motor_behind_a_clutch_takes_up_the_load_within_its_breakdown_torque(builtin):
    drive = assess(Duty(speed=1400, torque=5, starting_torque=17, starting_clutch=True), "MOTOR 1.5 kW 4P")
    start = check(drive, "motor-starting")
    assert (start.allowed, start.verdict) == (approx(0.8 * 2 * RATED), "fail")


def test_a_motor_that_cannot_outpull_its_load_fails_the_run_up(builtin):
    drive = assess(Duty(speed=1400, torque=3 * RATED, inertia=0.1), "MOTOR 1.5 kW 4P")
    assert check(drive, "run-up-time").verdict == "fail"


@pytest.mark.parametrize(
    ("kw", "keys", "allowed"),
    [
        # NEMA MG 10 runs from 1 to 250 hp, and allows 1 hp about 30 starts.
        (0.18, {"starts_per_hour": 25}, approx(30, rel=0.02)),
        (0.18, {"starts_per_hour": 35}, None),
        (0.18, {"reversals_per_hour": 35}, None),
        (0.18, {}, approx(30, rel=0.02)),
        (200, {"starts_per_hour": 1}, None),
    ],
)
def test_starts_and_reversals_pass_only_within_the_table(builtin, kw, keys, allowed):
    drive = assess(Duty(speed=1400, torque=1, inertia=0.001, **keys), f"MOTOR {kw} kW 4P")
    assert check(drive, "starts-per-hour").allowed == allowed


def test_beyond_the_derating_table_a_motor_is_sized_as_at_its_end(catalogue_of):
    """1.3 kW × 1.1 / 0.8 is 1.79 kW."""
    assert assess(fixed(ambient_temperature=65), "G", catalogue_of(FLAT, GEARS)).motor_kw == 2.2


def test_a_hard_start_counts_in_hot_air_too(catalogue_of):
    """The motor starts with 1.7 or 1.8 times its rating, so four times the load takes 2.3 times the power."""
    drive = assess(fixed(ambient_temperature=45, starting_torque=320), "G", catalogue_of(FLAT, GEARS))
    assert facts_of_drive(drive)["drive_start_power"] == approx(2.3, abs=0.11)


def test_a_variators_rating_says_nothing_of_what_a_smaller_motor_gets_through_it(catalogue_of):
    drive = assess(duty(starting_torque=12), "A", catalogue_of(FLAT | {"motor_kw": None, "efficiency": 0.9}))
    assert (drive.motor_kw, check(drive, "motor-starting").required) == (1.5, approx(12 * 800 / 1400 / 0.9))


def test_a_printed_thermal_power_holds_whatever_the_cooling_area(catalogue_of):
    drive = assess(duty(cooling_area=50), "A", catalogue_of(MOTORISED | {"thermal_kw": 0.5}))
    assert (check(drive, "thermal").allowed, check(drive, "thermal").verdict) == (0.5, "fail")


def test_an_assumed_efficiency_warns_at_its_middle_and_rules_out_at_its_best(catalogue_of):
    """The oil's rise goes by the loss, which is 1 / η - 1 of the output."""
    worm = GEARS | {"family": "worm-reducer", "efficiency": None}
    drive = assess(fixed(), "G", catalogue_of(worm))
    band = efficiency.assumed("worm-reducer", 10)
    middle = (band.lowest + band.highest) / 2
    rise = facts_of_drive(drive)["drive_oil_temperature"] - 20
    least_rise = rise * (1 / band.highest - 1) / (1 / middle - 1)
    assert check(drive, "thermal").share_before_failing == approx(least_rise / (130 - 20))


def test_a_unit_that_prints_only_a_range_ratio_cannot_start_from_rest(catalogue_of):
    row = {"model": "U", "torque_at_max": 20, "range_ratio": 5}
    drive = assess(duty(speed_min=0), "U", catalogue_of(row))
    assert (check(drive, "screen-range").verdict, check(drive, "screen-torque").allowed) == ("fail", 20)


def test_a_specified_coupling_must_go_on_holding_a_load_that_can_run_back(builtin):
    (coupling,) = parts(assess(fixed(speed=20, torque=9000, holds_load=True), "GEAR UNIT i=73"), "coupling")
    assert "must still hold the load" in coupling.specification.en


def test_a_unit_with_a_solid_shaft_is_coupled_though_it_may_also_be_had_hollow(catalogue_of):
    catalogue = catalogue_of(GEARS | {"bore": 30, "shaft_diameter": 35})
    drive = assess(slow(), INVERTER, catalogue)
    assert [part.kind for part in drive.parts if part.kind in ("coupling", "torque-arm")] == ["coupling"]
    assert "to suit, at most" in parts(drive, "coupling")[0].specification.en
    (rigid,) = parts(assess(fixed(radial_load=500), "G", catalogue), "coupling")
    assert "Driving bore 35 mm" in rigid.specification.en
    wheel = fixed(radial_load=500, output_element="chain", element_diameter=200)
    assert not parts(assess(wheel, "G", catalogue), "coupling")


@pytest.mark.parametrize("row", [FLAT, MOTORISED], ids=["no rated input", "half the input"])
def test_an_input_speed_that_a_rating_cannot_be_converted_to_leaves_the_drive_provisional(catalogue_of, row):
    drive = assess(duty(speed_min=400, torque=2, input_speed=2800), "A", catalogue_of(row, GEARS))
    assert (check(drive, "input-conversion").verdict, drive.verdict) == ("unknown", "unknown")


def test_a_chain_bears_no_more_in_a_stall_than_its_allowed_pull(catalogue_of):
    """That is a sixth of 16A's 56.7 kN, here on a sprocket of 38 teeth."""
    wanted = fixed(speed=70, torque=150, load="shock")
    drive = assess(wanted, "G + CHAIN 16A-1x100 19/38", catalogue_of(FLAT, GEARS))
    radius = 0.0254 / 2 / math.sin(math.pi / 38)
    assert of_stage(drive, "jam-torque", 1).allowed == approx(56_700 / 6 * radius)
