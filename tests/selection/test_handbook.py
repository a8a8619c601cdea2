"""The handbook's sections 9.1.1 and 9.1.2, on the built-in catalogue."""

import math

import pytest

from drivesel import Duty, assess, select

pytestmark = pytest.mark.usefixtures("builtin")
# Kopp-K is rated by input power; table 1-4 gives 0.8 as its lowest efficiency.
LOWEST_EFFICIENCY = 0.8


def input_power(kw, low, high):
    return Duty(speed_min=low, speed_max=high, power=kw * LOWEST_EFFICIENCY, service_factor=1)


def check(drive, name):
    return next(check for check in drive.checks if check.id == name)


def families(drives):
    return {stage.family for drive in drives for stage in drive.stages}


def rejected(selection):
    return {rejection.family: rejection.rule for rejection in selection.rejected}


def test_kopp_k_factors_at_300_rpm_input():
    rated = assess(Duty(speed_min=1000, speed_max=1000, torque=1), "Kopp K16 (7.5kW)")
    slow = assess(Duty(speed_min=200, speed_max=200, torque=1, input_speed=300), "Kopp K16 (7.5kW)")
    speed = slow.speed_max / rated.speed_max
    torque = check(slow, "torque").allowed / check(rated, "torque").allowed
    assert (round(speed * torque, 1), round(torque, 1), round(speed, 1)) == (0.3, 1.5, 0.2)
    assert slow.motor_kw == 3  # 7.5 kW × 0.299 is just over 2.2


@pytest.mark.parametrize(
    ("kw", "low", "high"), [(5.5, 240, 2650), (7.5, 280, 2650), (11, 360, 2350), (15, 440, 1800)]
)
def test_k16_power_windows(kw, low, high):
    unit = f"Kopp K16 ({kw}kW)"
    assert assess(input_power(kw, low, high), unit).utilisation == pytest.approx(1)
    assert assess(input_power(kw, low, high), unit).verdict == "pass"
    for beyond in ((kw * 1.01, low, high), (kw, low - 5, high), (kw, low, high + 5)):
        assert assess(input_power(*beyond), unit).verdict == "fail"


def test_20_kw_over_350_to_2600_needs_k40():
    selection = select(input_power(20, 350, 2600), series=["kopp-k"], limit=0)
    assert {drive.stages[0].model for drive in (*selection.candidates, *selection.provisional)} == {"K40"}
    assert selection.recommended.motor_kw == 22
    assert "derived" in check(selection.recommended, "torque").working.en
    # Table 4-4 puts 20 kW a third of the way from 325 to 360 r/min.
    assert select(input_power(20, 337, 2600), series=["kopp-k"]).candidates
    assert not select(input_power(20, 336, 2600), series=["kopp-k"]).candidates


def test_100_newton_metres_to_2400_needs_k40():
    duty = Duty(speed_min=300, speed_max=2350, torque=97, service_factor=1)
    assert select(duty, series=["kopp-k"]).recommended.stages[0].model == "K40"


def test_constant_power_at_high_speed_prefers_kopp_b():
    selection = select(Duty(speed_min=700, speed_max=4000, power=3))
    assert selection.provisional[0].stages[0].family == "kopp-b"
    assert "prefer-kopp-b-fast" in {reason.rule for reason in selection.provisional[0].preferences}
    assert "kopp-k" not in families(selection.candidates)


def test_constant_power_at_low_speed_prefers_kopp_k():
    selection = select(Duty(speed_min=300, speed_max=2000, power=2))
    assert selection.recommended.stages[0].family == "kopp-k"
    rules = {advice.rule for advice in selection.advice}
    assert "prefer-kopp-k-slow" in rules
    assert "prefer-kopp-b-fast" not in rules


@pytest.mark.parametrize(
    ("keys", "rule", "barred"),
    [
        (
            {"application": "grinder", "cutting_power": 0.3, "torque": None},
            "smoothness",
            {"slat-chain", "smooth-chain", "pulse-three-phase", "pulse-four-phase"},
        ),
        ({"mounting": "vertical"}, "vertical-shaft", {"slat-chain", "smooth-chain", "v-belt"}),
        ({"reversals_per_hour": 2}, "reversing", {"pulse-three-phase"}),
        ({"adjust_at_standstill": True}, "adjust-at-standstill", {"slat-chain", "planetary-cone-disc"}),
        ({"shaft_layout": "coaxial"}, "shaft-layout", {"slat-chain", "pulse-three-phase"}),
    ],
)
def test_guidance_excludes_families_that_would_otherwise_fit(keys, rule, barred):
    plain = Duty(speed_min=60, speed_max=140, torque=20)
    assert barred & families(select(plain, limit=0).candidates)
    selection = select(plain.replace(**keys), limit=0)
    assert not barred & families((*selection.candidates, *selection.provisional))
    assert {rejected(selection)[family] for family in barred} == {rule}


def test_a_clean_room_gets_no_open_belt():
    def series(duty):
        return {s.series for drive in select(duty, limit=0).provisional for s in drive.stages}

    duty = Duty(speed_min=700, speed_max=1200, power=0.5)
    open_belts = {"gmwb", "v-belt-stage"}
    assert open_belts <= series(duty)
    assert not open_belts & series(duty.replace(clean_room=True))


def test_reduce_only_families_cannot_step_up():
    selection = select(Duty(speed_min=600, speed_max=1700, torque=3, input_speed=1500))
    assert rejected(selection)["planetary-cone-disc"] == "step-up"


def test_a_slow_conveyor_gets_a_rated_answer():
    drive = select(Duty(speed_min=10, speed_max=45, torque=300)).recommended
    assert drive.verdict == "pass"
    assert drive.speed_min <= 10 and drive.speed_max >= 45
    assert check(drive, "torque").allowed >= 1.25 * 300
    assert [stage.status for stage in drive.stages] == ["production"]


def test_the_first_example_by_hand():
    # Appendix 1: 20.9 N·m at 190 r/min and 9.4 at 950. Power is linear between them.
    allowed = (20.9 * 190 + (9.4 * 950 - 20.9 * 190) * (900 - 190) / (950 - 190)) / 900
    selection = select(Duty(speed_min=200, speed_max=900, torque=5.7, load="steady", hours_per_day=16))
    drive = selection.recommended
    assert (drive.designation, drive.service_factor) == ("D 015 I A 1.5 JB/T 6950-93", 1.5)
    assert drive.utilisation == pytest.approx(1.5 * 5.7 / allowed)
    assert drive.headroom.load == pytest.approx(allowed / (1.5 * 5.7) - 1)
    assert drive.yearly_energy == pytest.approx(5.7 * 900 * math.pi / 30000 / 0.6 * 16 * 250)
    assert [d.designation for d in selection.candidates if d.tag == "next-size"] == [
        "D 022 I A 2.2 JB/T 6950-93"
    ]


@pytest.mark.parametrize(
    ("keys", "general", "belt", "kopp_k"),
    [
        ({"load": "steady", "hours_per_day": 8}, 1.0, 1.0, 1.0),
        ({"load": "steady", "hours_per_day": 10}, 1.0, 1.1, 1.0),
        ({"load": "steady", "hours_per_day": 10.5}, 1.5, 1.1, 1.0),
        ({"load": "moderate", "hours_per_day": 16}, 1.75, 1.3, 1.2),
        ({"load": "shock", "hours_per_day": 24}, 2.0, 1.5, 1.6),
        ({"load": "steady", "starts_per_hour": 21}, 1.25, 1.2, 1.2),
        ({"load": "steady", "starts_per_hour": 21, "starting_clutch": True}, 1.25, 1.2, 1.1),
        ({"load": "steady", "reversals_per_hour": 20}, 1.0, 1.0, 1.3),
        ({"load": "moderate", "reversals_per_hour": 21, "high_inertia": True}, 1.5, 1.3, 2.4),
        ({"load": "steady", "peak_torque": 7}, 1.5, 1.3, 1.6),
        ({"load": "shock", "service_factor": 1.1}, 1.1, 1.1, 1.1),
    ],
)
def test_service_factors_of_tables_2_4_6_2_and_9_1(keys, general, belt, kopp_k):
    duty = Duty(speed_min=700, speed_max=900, torque=5, **keys)
    found = [
        assess(duty, name).service_factor
        for name in ("D 015 I A 1.5 JB/T 6950-93", "GMWB-1", "Kopp K4 (2.2kW)")
    ]
    assert found == [general, belt, kopp_k]


@pytest.mark.parametrize(
    ("keys", "devices"),
    [
        ({}, []),
        ({"starting_torque": 15}, ["powder-coupling"]),
        ({"starts_per_hour": 40}, ["clutch"]),
        ({"load": "shock"}, ["flywheel"]),
        ({"emergency_braking": True}, ["clutch-brake"]),
        ({"torque": 100}, ["pump-interlock"]),
    ],
)
def test_protective_devices(keys, devices):
    duty = Duty(**{"speed_min": 200, "speed_max": 900, "torque": 5, "hours_per_day": 6} | keys)
    selection = select(duty, series=["jbt6950-torque"])
    of_the_handbook = [a.device for a in selection.protective_devices if a.setting is None]
    assert of_the_handbook == devices


def test_a_hoist_is_told_that_it_needs_a_brake():
    duty = Duty(application="hoist", mass=500, drum_diameter=200, line_speed_min=0.1, line_speed_max=0.3)
    (brake,) = (advice for advice in select(duty).advice if advice.device == "holding-brake")
    assert "fail-safe brake" in brake.text.en


def test_a_winder_prefers_a_winding_variator_and_nothing_else_gets_one():
    duty = Duty(application="winder", tension=400, line_speed=4, core_diameter=100, full_diameter=380)
    assert select(duty).recommended.stages[0].series == "pu"
    same_load = Duty(speed_min=duty.curve.low, speed_max=duty.curve.high, power=duty.curve.max_power)
    assert not {"pu", "uc"} & {d.stages[0].series for d in select(same_load, limit=0).candidates}


def test_a_chain_drive_gets_no_more_range_than_it_needs():
    drive = select(Duty(speed_min=450, speed_max=1200, torque=4), series=["jbt6952-basic"]).recommended
    assert drive.speed_max / drive.speed_min == pytest.approx(3, rel=0.01)


def test_where_a_variator_is_the_wrong_answer_the_alternative_is_named():
    selection = select(Duty(speed_min=300, speed_max=1200, power=500))
    assert not selection.candidates
    assert any("variable-frequency" in a.text.en for a in selection.advice if a.kind == "alternative")
