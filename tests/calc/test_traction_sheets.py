"""The traction sheets against the handbook's closed design formulas and against hand calculation."""

import math

import pytest
from pytest import approx

from drivesel.calc import calculate, find_sheet
from drivesel.checks.hertz import ellipse_coefficients
from drivesel.errors import InputError


def run(name, **changed):
    return calculate(name, find_sheet(name).example | changed)


def verdicts(calculation):
    return {check.id: check.verdict for check in calculation.checks}


def cos(angle):
    return math.cos(math.radians(angle))


def test_ball_on_a_flat_matches_the_textbook_formula():
    radius = (3 * 500 * 10 * 2 * 0.91 / (4 * 206000)) ** (1 / 3)
    found = calculate("hertz-point", {"load": 500, "r1x": 10, "r1y": 10})
    assert (found["semi_major"], found["semi_minor"]) == approx((radius, radius))
    assert found["max_pressure"] == approx(1.5 * 500 / (math.pi * radius**2))
    assert found.verdict == "unknown"


def test_crossed_cylinders_act_as_a_ball_on_a_flat():
    ball = calculate("hertz-point", {"load": 500, "r1x": 10, "r1y": 10})["max_pressure"]
    for crossed in ({"r2y": 10}, {"r2x": 10, "angle": 90}):
        assert calculate("hertz-point", {"load": 500, "r1x": 10} | crossed)["max_pressure"] == approx(ball)


def test_roller_in_a_bore_of_another_material():
    soft = 0.91 / 206000 + 0.9375 / 110000
    inputs = {"load": "5 kN", "length": 20, "r1": 10, "r2": -40, "e2": "110 GPa", "nu2": 0.25}
    assert calculate("hertz-line", inputs)["max_pressure"] == approx(
        math.sqrt(250 * 0.075 / (math.pi * soft))
    )


@pytest.mark.parametrize(
    ("name", "basic", "exponent"), [("hertz-point", 2200, 10), ("hertz-line", 1500, 6.6)]
)
def test_allowed_stress_falls_with_life_and_the_allowed_load_reaches_it(name, basic, exponent):
    found = run(name, cycles=1e9)
    assert found["allowed_stress"] == approx(basic * 0.01 ** (1 / exponent))
    assert run(name, load=found["allowed_load"])["max_pressure"] == approx(found["allowed_stress"])
    assert run(name, cycles=1000)["allowed_stress"] == basic


def test_hardened_steel_goes_by_its_hardness():
    assert run("hertz-line", material="hardened-steel", hardness=58)["allowed_stress"] == 25 * 58


def test_lighter_steps_count_for_fewer_cycles():
    assert run("allowed-stress")["cycles"] == approx(180 * (300 * 1000 + 900 * 4000 / 2 ** (10 / 3)))


@pytest.mark.parametrize(
    ("name", "changed", "field"),
    [
        ("hertz-point", {"load": 1e8, "r2x": 1, "r2y": 1}, "load"),
        ("hertz-point", {"r1x": 0}, "r1x"),
        ("hertz-line", {"r2": -25}, "r1, r2"),
        ("hertz-line", {"material": "hardened-steel"}, "hardness"),
        ("hertz-line", {"material": None, "cycles": 1e8}, "material"),
        ("oil-film", {"length": 10}, "length"),
        ("oil-film", {"oil": None}, "viscosity"),
        ("traction", {"stress": 5000}, "stress"),
        ("traction", {"speed": None}, "speed"),
        ("fatigue-life", {"contact": "line"}, "parts[1].length"),
        ("toroidal-life", {"crown_radius": 50}, "crown_radius"),
        ("thermal-power", {"ambient": 80}, "ambient"),
        ("kopp-k", {"speed_min": 100}, "speed_min"),
        ("kopp-k", {"speed_max": 200}, "speed_max"),
        ("kopp-k", {"torque": 5}, "torque, power"),
        ("kopp-k", {"crown_radius": 40}, "contact_length, crown_radius"),
        ("cone-disc", {"ring_radius": 30}, "ring_radius"),
        ("closed-planetary", {"variator_member": "sun"}, "variator_member"),
    ],
)
def test_input_outside_the_method_is_refused_by_name(name, changed, field):
    with pytest.raises(InputError) as refused:
        run(name, **changed)
    assert [problem.field for problem in refused.value.problems] == [field]


def test_friction_wheel_by_hand():
    load = 1.25 * 1.25 * 1500 / (2 * math.pi * 0.06 * 1450 / 60) / 0.2
    found = run("friction-wheel")
    assert (found["line_load"], found["rolling_pressure"]) == approx(
        (load / 35, load * (1 / 60 + 1 / 150) / 70)
    )
    assert verdicts(run("friction-wheel", width=30)) == {"line-load": "fail", "rolling-pressure": "pass"}


def test_a_rubber_ring_allows_less_as_it_runs_faster():
    found = run("friction-wheel", pair="rubber", rubber_ring="plain")
    assert found["allowed_load"] == approx(60 * 35 * (0.999 - 0.0316 * 9.1106), rel=1e-4)
    assert (
        verdicts(run("friction-wheel", pair="rubber", rubber_ring="wire", speed=4000))["rubber-load"]
        == "fail"
    )


def test_a_friction_pair_without_a_limit_never_passes():
    assert run("friction-wheel", pair="asbestos", modulus=5000).verdict == "unknown"
    assert run("friction-wheel", pair="steel-steel", modulus=206000).verdict == "unknown"
    assert run("friction-wheel", pair="steel-steel", modulus=206000, hardness=300).checks[0].allowed == 360


def test_the_steepest_cam_just_holds_the_margin():
    for cam in ("rolling", "sliding"):
        inputs = {"cam": cam, "cam_radius": 8, "balls": None, "ball_diameter": None}
        steepest = run("clamping", **inputs)["max_cam_angle"]
        assert run("clamping", **inputs, cam_angle=steepest)["slip_margin"] == approx(1.25)


def test_the_cam_angle_of_eq_3_13_leaves_no_margin():
    printed = math.degrees(math.atan(0.04 * 50 / (28 * cos(45))))
    found = run("clamping", preload=0, cam_angle=printed)
    assert found["slip_margin"] == approx(1)
    assert verdicts(found)["slip-margin"] == "fail"


def test_stacked_faces_share_one_axial_force_as_in_eq_3_9():
    found = run("clamping", faces=8, contacts=3, cone_angle=88)
    assert found["axial_force"] == approx(1.25 * 35000 * cos(2) / (8 * 0.04 * 50))


def test_ramp_ball_stress_is_that_of_table_3_1():
    found = run("clamping")
    force = 1.2 * found["cam_force"] / (8 * cos(4.5))
    assert found["ball_stress"] == approx(1353 * (force / 9**2) ** (1 / 3), rel=0.001)


def test_santotrac_50_regression_is_near_table_2_7():
    found = run("traction", stress=2500, speed=10, temperature=93.3, ellipticity=1, spin=0)
    assert found["peak_traction"] == approx(0.095, rel=0.07)


def test_an_oil_without_a_regression_takes_the_low_end_of_table_2_7():
    found = run("traction", oil="naphthenic")
    assert found["design_traction"] == approx(0.75 * 0.058)
    assert found.verdict == "fail"


def test_line_film_uses_the_load_per_unit_length():
    """Dowson's dimensional form, in SI units."""
    film = (
        2.65
        * 32.8e-9**0.54
        * (0.02 * 11.775) ** 0.7
        * 0.03**0.43
        / (2.2637e11**0.03 * (18475 / 0.02) ** 0.13)
    )
    assert run("oil-film", r1y=None, r2y=None, length=20)["min_film"] == approx(1e6 * film, rel=1e-4)


def test_load_spectrum_by_hand():
    assert run("load-spectrum")["life"] == approx(5000 / (0.25 + 0.5 * 0.343 + 0.25 * 0.027))
    assert run("load-spectrum", rated_life=None).verdict == "unknown"


def test_cone_disc_meets_eqs_5_17_and_5_19():
    found = run("cone-disc", crown_radius=None, contact_length=3, max_normal_force=None, efficiency=1)
    c = 66 / 36
    common = 1.25 * 1000 * cos(85) / (5 * 0.04 * (3 / 36) * (66 / 36 - 1) * 36**3)
    slow = found["ratio_min"]
    fast = found["ratio_max"]
    ring = 135 * math.sqrt(common * found["torque_at_min"] * (1 - slow) / (c**2 * slow))
    sun = 135 * math.sqrt(common * found["torque_at_max"] * fast * c / (1 - fast))
    assert (ring, sun) == approx((1500, 1500), rel=0.007)


def test_cone_disc_stroke_follows_eq_5_1():
    speeds = [1450 / (1 + (30 - at_ring) * 66 / (36 * at_ring)) for at_ring in (8, 20)]
    found = run("cone-disc", speed_min=speeds[0], speed_max=speeds[1])
    assert found["spring_stroke"] == approx(2 * 12 * math.tan(math.radians(5)))


def test_the_clamping_force_caps_the_output():
    assert run("cone-disc")["torque_at_min"] == approx(0.04 * 1500 / 1.25 * 10 * 0.066 / (1 - 200 / 1450))


def test_kopp_b_meets_its_design_formula():
    found = run("kopp-b", speed_min=1450 / 3)
    c = 95 / 63.5
    shape = math.prod(ellipse_coefficients(cos(45) / (2 * c + cos(45))))
    inner = 1.25 * found["constant_power"] * (2 * c + cos(45)) ** 2 / (0.04 * 6 * 1450 / 3)
    assert 361524 / (shape * 2200 * c) * inner ** (1 / 3) == approx(63.5, rel=0.002)
    assert (found["tilt_at_min"], found["tilt_at_max"]) == approx((-26.567, 26.567), abs=0.005)


def test_kopp_b_balls_must_fit_round_the_cone():
    assert verdicts(run("kopp-b", balls=7))["gap"] == "fail"


@pytest.mark.parametrize(("height", "wheel", "ring"), [(45, 85, 174.3), (55, 115, 224.2), (70, 200, 338.9)])
def test_kopp_k_rings_of_table_4_4(height, wheel, ring):
    found = run("kopp-k", height=height, wheel_diameter=wheel, speed_min=300)
    assert found["ring_diameter"] == approx(ring, abs=0.1)
    assert round(found["limit_range_ratio"]) == 17


def test_kopp_k_meets_its_design_formula():
    spread = math.sqrt(12)
    middle = 85 / (85 + 90 * cos(7))
    slow = middle / spread
    fast = middle * spread
    found = run("kopp-k", speed_min=1450 * slow, speed_max=1450 * fast)
    load = 1.25 * found["constant_power"] * (spread - fast) * (1 + slow)
    assert 7016 * (load / (0.04 * 6 * 1450 * (2 / 45) * slow * 1800**2 * cos(7))) ** (1 / 3) == approx(
        45, rel=0.002
    )


def test_toroidal_output_reaches_the_stress_of_2_4_9():
    found = run("toroidal", speed_min=1450 * 3 / 7, allowed_stress=2476, efficiency=1)
    assert found["tilt_at_min"] == approx(-30)
    assert found["torque_at_min"] == approx(3 * 18475 * 0.04 / 1.25 * 0.0875, rel=0.003)


def test_half_toroidal_tilt_gives_the_ratio_of_4_5_1():
    ratio = (62.5 - 50 * cos(47 + 20)) / (62.5 - 50 * cos(47 - 20))
    found = run("toroidal", half_angle=47, speed_min=1450 / ratio, speed_max=1450 * ratio)
    assert (found["tilt_at_min"], found["tilt_at_max"]) == approx((-20, 20))


@pytest.mark.parametrize("name", ["cone-disc", "kopp-b", "kopp-k", "toroidal"])
@pytest.mark.parametrize("kind", ["torque", "power"])
def test_the_load_must_hold_over_the_whole_range_with_its_service_factor(name, kind):
    most = run(name)[f"constant_{kind}"]
    unloaded = {"torque": None, "power": None}
    for factor, verdict in ((1.24, "pass"), (1.26, "fail")):
        found = run(name, **unloaded | {kind: most / 1.25, "service_factor": factor})
        assert verdicts(found)["output-torque"] == verdict
    assert run(name, **unloaded).verdict == "unknown"


def test_the_variator_of_a_closed_system_is_sized_for_its_losses_too():
    """It must deliver 1.14 times the sun's power, so at 75% it takes 1.52 times as much."""
    found = run("closed-planetary", mesh_efficiency=1, variator_rating=12)
    assert found["variator_input_at_max"] == approx(22 * 1.52 / 2.52)
    assert found["variator_power_at_max"] < 12
    assert verdicts(found)["variator-power"] == "fail"
