"""Published problems, entered as they are stated. The figures are model-labelled."""

import math
from itertools import pairwise

import pytest
from pytest import approx

from drivesel import Duty, InputError
from drivesel.core.citations import bibliography
from drivesel.core.text import Text
from drivesel.duty import parse_duty
from drivesel.duty.keys import duty_keys
from drivesel.duty.machines.fluids import power_number
from drivesel.duty.writing import duty_file
from drivesel.knowledge.duty import typical
from drivesel.selection.consultation import Consultation, InterviewQuestion

G = 9.80665
HP = 0.7457
SCREW = {"application": "screw-conveyor", "conveyor_length": 5, "screw_diameter": 300, "speed": 20}
SCREW |= {"throughput": 25.447, "material_resistance": 4, "machine_efficiency": 1}
TURBINE = {"application": "mixer", "impeller_diameter": "2 ft", "power_number": 5.8, "machine_efficiency": 1}
BELT = {"application": "conveyor", "line_speed": 1, "drum_diameter": 400}
PUMP = {"application": "pump", "speed": 1750, "machine_efficiency": 0.8, "flow": "150 gpm"}


def test_a_screw_conveyor():
    """The worksheet after Alexandrov: 1.387 kW level, 1.408 kW with lift; it omits the empty screw."""
    empty = 0.3 * 5 / 20
    assert Duty(**SCREW).curve.max_power == approx(1.387 + empty, abs=1e-3)
    assert Duty(**SCREW, lift=0.3).curve.max_power == approx(1.408 + empty, abs=1e-3)
    assert Duty(**SCREW, incline=-10).curve.max_power == Duty(**SCREW).curve.max_power


def test_a_bucket_elevator():
    """Calcady: 44.5 short tons an hour up 80 ft at 300 ft/min and 85% take 4.23 hp, with no scooping."""
    keys = {"throughput": "44.5 stph", "lift": "80 ft", "line_speed": "300 fpm", "drum_diameter": "24 in"}
    duty = Duty(application="bucket-elevator", scooping_height=0, **keys)
    assert duty.curve.max_power / HP == approx(4.23, abs=0.005)
    pounds_in_the_leg = 44.5 * 2000 / 60 / 300 * 80
    assert duty.held_torque == approx(pounds_in_the_leg * 1.35582, rel=1e-4)
    assert duty.runs_back and not duty.overhauls
    scooping = Duty(application="bucket-elevator", **keys).curve.max_power
    assert scooping / duty.curve.max_power == approx(1 + 9 / 24.384)


def test_a_pump_by_its_head():
    """Engineering ToolBox, Pumping Water - Required Horsepower: 100 gpm up 50 ft take 1.26 hp."""
    duty = Duty(**PUMP | {"flow": "100 gpm", "head": "50 ft", "machine_efficiency": 1})
    assert duty.curve.max_power / HP == approx(1.26, abs=0.01)
    assert duty.replace(density=1500).curve.max_power == approx(1.5 * duty.curve.max_power)
    assert "density" not in {a.key for a in Duty(**PUMP, pressure="3 bar").assumptions}


def test_a_turbulent_mixer():
    """McCabe, example 9.1: 3.31 hp."""
    duty = Duty(**TURBINE, speed=90, density="93.5 lb/ft³", viscosity="12 cP")
    assert duty.curve.max_power / HP == approx(3.31, abs=0.01)


def test_a_laminar_mixer():
    """McCabe, example 9.3: P = K_L·μ·n²·D³, in pounds, feet and seconds."""
    keys = {"density": "70 lb/ft³", "viscosity": "1200 poise", "laminar_constant": 65}
    load = Duty(**TURBINE, speed_min=0, speed_max=90, **keys).curve
    assert load.max_power / HP == approx(65 * 80.64 * 1.5**2 * 2**3 / 32.17 / 550, rel=1e-3)
    assert load.torque(45) == approx(load.torque(90) / 2)


@pytest.mark.parametrize("viscosity", [0.001, 0.1, 3, 30])
def test_a_mixers_curve_agrees_with_each_speed_taken_alone(viscosity):
    keys = TURBINE | {"power_number": 0.35, "density": 1000, "viscosity": viscosity}
    load = Duty(**keys, speed_min=10, speed_max=200).curve
    for speed in (10, 23, 61, 140, 200):
        assert load.torque(speed) == approx(Duty(**keys, speed=speed).curve.max_torque, rel=0.01)


def test_the_power_number_is_never_below_either_limit():
    reynolds = [10 ** (n / 4) for n in range(-4, 24)]
    numbers = [power_number(re, 1.37, 45) for re in reynolds]
    assert all(number >= max(45 / re, 1.37) for number, re in zip(numbers, reynolds, strict=True))
    assert all(first >= second for first, second in pairwise(numbers))


def test_a_known_pull():
    duty = Duty(**BELT | {"line_speed": 1.5}, belt_pull=2200, machine_efficiency=0.96)
    assert (duty.curve.high, duty.curve.max_torque) == approx((71.62, 458.33), abs=0.01)
    assert duty.held_torque is None
    assert duty.replace(incline=12).held_torque == approx(440)
    assert duty.replace(belt_pull=-2200).overhauls


def test_a_downhill_conveyor_overhauls_whatever_the_flags_say():
    duty = Duty(**BELT, mass=2000, friction=0.03, incline=-15, holds_load=False, overhauling=False)
    assert duty.curve.max_power == approx(4.508, abs=1e-3)
    assert duty.held_torque == approx(2000 * G * math.sin(math.radians(15)) * 0.2)
    assert duty.overhauls and duty.runs_back


def test_a_slope_that_cancels_the_friction_still_needs_a_drive_and_a_brake():
    duty = Duty(**BELT, mass=1000, friction=1, incline=-45, machine_efficiency=1)
    assert duty.curve.max_torque == approx(0.25 * 1000 * G * math.sqrt(0.5) * 0.2)
    assert duty.overhauls
    assert not duty.replace(incline=-10).runs_back


@pytest.mark.parametrize(
    ("keys", "field", "words"),
    [
        (BELT, "mass", "or belt_pull"),
        (BELT | {"belt_pull": 900, "friction": 0.1}, "friction", "together with belt_pull"),
        (BELT | {"belt_pull": 0}, "belt_pull", "zero"),
        (BELT, "friction", "0.04 (belt on a roller bed)"),
        (PUMP, "pressure", "or head"),
        (PUMP | {"head": 30, "pressure": 0.3}, "pressure", "together with head"),
        (SCREW | {"incline": 45}, "incline", "steeper than 20°"),
        (SCREW | {"lift": 4}, "lift", "steeper than 20°"),
        (SCREW | {"conveyor_length": 5000}, "conveyor_length", "at most 200 m"),
        (SCREW | {"supply_hz": 55}, "supply_hz", "50 Hz, 60 Hz"),
    ],
)
def test_what_cannot_be_worked_out_is_refused(keys, field, words):
    with pytest.raises(InputError) as refused:
        Duty(**keys)
    assert any(p.field == field and words in p.message.en for p in refused.value.problems), str(refused.value)


@pytest.mark.parametrize(
    ("keys", "hertz"),
    [
        ({}, 50),
        ({"supply_hz": "60 Hz"}, 60),
        ({"input_speed": 1750}, 60),
        ({"input_speed": 1420}, 50),
        ({"input_speed": 1750, "supply_hz": 50}, 50),
    ],
)
def test_the_supply(keys, hertz):
    assert Duty(speed=50, torque=9, **keys).supply_hz == hertz


def test_the_kind_of_machine_suggests_the_load_class():
    crusher = Duty(speed=50, torque=9, machine_kind="crusher")
    (assumed,) = (assumption for assumption in crusher.assumptions if assumption.key == "load")
    assert assumed.value == "shock" and "Renold" in assumed.shown.en
    assert crusher.replace(load="steady").load == "steady"
    assert Duty(**PUMP, head=30, machine_kind="piston-pump").load == "moderate"


def test_the_earlier_chinese_word_for_shock_is_still_read():
    assert Duty(speed=50, torque=9, load="冲击").load == "shock"


def test_every_typical_value_has_a_source():
    sources = [value.source for values in typical().values.values() for value in values]
    assert {source.split()[0] for source in (*sources, typical().kinds_source)} <= set(bibliography())


def test_a_figure_keeps_the_unit_it_was_typed_in():
    duty = Duty(**BELT | {"line_speed": "5m/min"}, belt_pull="1,5 kN").replace(load="shock")
    again = parse_duty(duty_file(duty), "duty.toml")
    assert again == duty and duty.to_json()["belt_pull"] == 1500
    shown = [again.shown(key).en for key in ("line_speed", "belt_pull", "drum_diameter")]
    assert shown == ["5 m/min", "1.5 kN", "400 mm"]


@pytest.mark.parametrize(
    ("answers", "torque"),
    [
        ({"mass": "", "belt_pull": "2 kN"}, 2000 * 0.2 / 0.9),
        ({"mass": "1 t", "friction": "0.35"}, 1000 * G * 0.35 * 0.2 / 0.9),
    ],
)
def test_the_interview_takes_either_description_of_a_conveyor(answers, torque):
    answers = answers | {"application": "输送机", "line_speed_max": "30 m/min", "drum_diameter": "400"}
    consultation = Consultation()
    offered = {}
    while "machine_efficiency" not in offered:
        question = consultation.next_question()
        offered[question.field.key] = [value.en for value, _ in consultation.suggestions(question)]
        consultation.answer(question, answers.get(question.field.key, ""))
    assert consultation.duty().curve.max_torque == approx(torque)
    assert consultation.duty().shown("line_speed").en == "30 m/min"
    assert "0.96" in offered["machine_efficiency"] and ("friction" in offered) == ("friction" in answers)


def test_the_interview_suggests_load_classes_for_the_machine():
    consultation = Consultation()
    consultation.answer(consultation.next_question(), "hoist")
    offered = consultation.suggestions(InterviewQuestion(duty_keys()["load"], Text.of("")))
    assert [(load.en, "heavy duty" in kinds.en) for load, kinds in offered] == [
        ("moderate shocks", False),
        ("heavy shocks", True),
    ]


def test_a_published_belt_pull():
    """DTⅡ(A)型带式输送机设计计算表: 18058.82 N gives 36.12 kW, which is at 2 m/s."""
    duty = Duty(**BELT | {"line_speed": 2}, belt_pull=18058.82, machine_efficiency=1)
    assert duty.curve.max_power == approx(36.12, abs=0.005)
