import math

import numpy as np
import pytest
from pytest import approx

from drivesel.checks import few_tooth
from drivesel.checks.few_tooth_checks import efficiency_basis, interference_check, speed_checks
from drivesel.errors import InputError
from drivesel.knowledge.reducers import reducers

RATIOS = reducers().few_tooth.ratios


def verdicts(checks):
    return {check.id: check.verdict for check in checks}


@pytest.mark.parametrize(("grade", "printed", "verdict"), [(7, 0.064, "pass"), (8, 0.09, "fail")])
def test_patent_interference_example(grade, printed, verdict):
    check = interference_check("1", 179, accuracy_grade=grade, module=0.7)
    assert check.required == approx(printed, abs=5e-4)
    assert (check.allowed, check.verdict) == (0.085, verdict)


def test_patent_support_example_just_misses_its_own_limit():
    omega = few_tooth.lowest_critical_speed(0.06, 7) * math.pi / 30
    assert omega**2 == approx(23357, rel=1e-3)
    assert omega > 150
    assert few_tooth.sag(150 * 30 / math.pi) / 7 == approx(0.06229, rel=1e-3)
    assert few_tooth.lowest_critical_speed(0.06, 0.7) == approx(4615, rel=1e-3)


def test_dynamic_load_falls_to_about_a_tenth():
    assert few_tooth.transmissibility(5000, 150 * 30 / math.pi) == approx(0.089, abs=1e-3)


def test_frame_1_ring_of_180_teeth():
    assert few_tooth.ratio_from_teeth(179, 180) == 179
    assert few_tooth.gearing(1, 179).module * 180 == approx(120)


@pytest.mark.parametrize(
    ("frame", "ratio", "coefficient"),
    [
        (1, 87, 0.05),
        (1, 99, 0.06),
        (2, 139, 0.07),
        (4, 159, 0.075),
        (8, 159, 0.05),
        (8, 169, 0.055),
        (16, 179, 0.05),
    ],
)
def test_table_1(frame, ratio, coefficient):
    assert few_tooth.gearing(frame, ratio).interference_coefficient == coefficient


def test_whole_series_clears_grade_7_as_the_patent_says():
    assert len(RATIOS) == 18
    for frame in range(1, 17):
        for ratio in RATIOS:
            unit = few_tooth.gearing(frame, ratio)
            assert unit.module <= unit.largest_module
            assert interference_check(frame, ratio, accuracy_grade=7).verdict == "pass"


@pytest.mark.parametrize("ratio", RATIOS)
def test_efficiency_agrees_with_a_torque_balance(ratio):
    # Carrier held: the planet gives the ring 99.5% of its power. Unit output torque, unit input speed.
    planet_relative = 1 + 1 / ratio
    ring_relative = 1
    ring_torque = planet_relative / ring_relative / 0.995
    input_torque = ring_torque - 1
    assert few_tooth.efficiency(ratio, 0.005, 0) == approx((1 / ratio) / input_torque)
    assert few_tooth.efficiency(ratio) == approx(0.92 / ratio / input_torque)


def test_the_assumed_losses_are_stated():
    assert all("0.5%" in words and "8%" in words for words in efficiency_basis())


def test_critical_speed_agrees_with_a_stiffness_matrix():
    support = 300.0
    shaft = 9000.0
    mass = 14.0
    stiffness = 1000 * np.array([[shaft, -shaft], [-shaft, shaft + 2 * support]])
    omega = math.sqrt(1 / (np.linalg.inv(stiffness)[0, 0] * mass))
    speed = few_tooth.critical_speed(support, shaft, mass)
    assert speed == approx(omega * 30 / math.pi)
    assert few_tooth.support_stiffness_for(speed, shaft, mass) == approx(support)


def test_without_data_the_checks_say_what_to_ask():
    check = interference_check("5", 59)
    assert check.verdict == "unknown"
    assert "pitch error" in check.remedy.en
    slow = speed_checks("5", 59, 190, 950)
    assert verdicts(slow) == {"input-speed": "pass", "critical-speed": "unknown"}
    assert "rigid bearings" in slow[1].remedy.en
    assert verdicts(speed_checks("12", 17, 6000, 6000))["critical-speed"] == "unknown"


def test_fine_teeth_leave_no_room_for_a_soft_support():
    assert verdicts(speed_checks("1", 179, 6000, 6000))["critical-speed"] == "fail"


def test_a_failure_does_not_rest_on_the_estimated_module():
    # 8.3 mm is estimated, which would fail; the frame may have up to 12 mm.
    assert verdicts(speed_checks("8", 17, 6000, 6000))["critical-speed"] == "unknown"
    assert verdicts(speed_checks("8", 17, 6000, 6000, module=8))["critical-speed"] == "fail"


@pytest.mark.parametrize(
    ("low", "high", "critical", "verdict"),
    [
        (1450, 1450, 1432, "fail"),
        (500, 2500, 1432, "fail"),
        (0, 1450, 1432, "fail"),
        (190, 950, 1432, "pass"),
        (2900, 2900, 1432, "pass"),
        (5000, 15000, 1432, "pass"),
        (5000, 15000, 1459, "fail"),
        (5000, 9000, 30000, "pass"),
    ],
)
def test_resonance(low, high, critical, verdict):
    assert verdicts(speed_checks("12", 11, low, high, critical_speed=critical))["critical-speed"] == verdict


def test_soft_support_and_overspeed_fail():
    found = verdicts(speed_checks("1", 179, 5000, 16000, critical_speed=1400))
    assert found == {"input-speed": "fail", "critical-speed": "pass", "support-deflection": "fail"}


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda: few_tooth.gearing("17", 11), "frame"),
        (lambda: few_tooth.gearing("1", 12), "ratio"),
        (lambda: interference_check("1", 179, module=3), "module"),
        (lambda: interference_check("1", 179, accuracy_grade=6), "accuracy_grade"),
        (lambda: interference_check("1", 179, pitch_error=math.nan), "pitch_error"),
        (lambda: speed_checks("1", 11, 900, 800), "speed_min"),
        (lambda: few_tooth.support_stiffness_for(1432, 100, 10), "shaft_stiffness"),
        (lambda: few_tooth.ratio_from_teeth(50, 50), "ring_teeth"),
    ],
)
def test_out_of_range(call, field):
    with pytest.raises(InputError) as raised:
        call()
    assert raised.value.problems[0].field == field
