import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from drivesel.checks import hertz
from drivesel.errors import InputError

STEEL = hertz.compliance()

# Handbook table 2-3: cos τ, α, β, 1/(αβ). Model-labelled transcription.
TABLE_2_3 = [
    (0.0000, 1.0000, 1.0000, 1.0000),
    (0.0500, 1.0342, 0.9674, 0.9994),
    (0.1001, 1.0705, 0.9363, 0.9978),
    (0.1502, 1.1089, 0.9063, 0.9949),
    (0.2004, 1.1501, 0.8774, 0.9909),
    (0.2503, 1.1942, 0.8495, 0.9857),
    (0.2998, 1.2414, 0.8225, 0.9793),
    (0.3198, 1.2617, 0.8118, 0.9764),
    (0.3398, 1.2827, 0.8011, 0.9732),
    (0.3600, 1.3047, 0.7904, 0.9697),
    (0.3802, 1.3275, 0.7797, 0.9661),
    (0.4003, 1.3513, 0.7692, 0.9621),
    (0.4204, 1.3760, 0.7587, 0.9579),
    (0.4403, 1.4016, 0.7483, 0.9535),
    (0.4500, 1.4146, 0.7432, 0.9512),
    (0.4600, 1.4281, 0.7380, 0.9489),
    (0.4795, 1.4556, 0.7278, 0.9440),
    (0.4999, 1.4857, 0.7171, 0.9386),
    (0.5200, 1.5169, 0.7066, 0.9329),
    (0.5396, 1.5492, 0.6963, 0.9270),
    (0.5505, 1.5678, 0.6906, 0.9236),
    (0.5602, 1.5850, 0.6854, 0.9205),
    (0.5803, 1.6221, 0.6747, 0.9137),
    (0.5999, 1.6605, 0.6642, 0.9067),
    (0.6203, 1.7034, 0.6531, 0.8989),
    (0.6300, 1.7249, 0.6477, 0.8950),
    (0.6400, 1.7478, 0.6422, 0.8909),
    (0.6503, 1.7721, 0.6365, 0.8866),
    (0.6608, 1.7980, 0.6306, 0.8820),
    (0.6807, 1.8503, 0.6192, 0.8728),
    (0.6997, 1.9043, 0.6082, 0.8634),
    (0.7197, 1.9660, 0.5963, 0.8530),
    (0.7406, 2.0376, 0.5835, 0.8411),
    (0.7493, 2.0697, 0.5780, 0.8359),
    (0.7605, 2.1130, 0.5709, 0.8290),
    (0.7790, 2.1915, 0.5587, 0.8167),
    (0.8010, 2.2971, 0.5436, 0.8008),
    (0.8192, 2.3966, 0.5305, 0.7865),
    (0.8412, 2.5369, 0.5137, 0.7674),
    (0.8499, 2.5994, 0.5067, 0.7592),
    (0.8587, 2.6690, 0.4993, 0.7503),
    (0.8805, 2.8682, 0.4799, 0.7265),
    (0.9007, 3.1014, 0.4600, 0.7009),
    (0.9187, 3.3733, 0.4398, 0.6740),
    (0.9383, 3.7807, 0.4142, 0.6386),
    (0.9510, 4.1557, 0.3942, 0.6104),
    (0.9601, 4.5147, 0.3777, 0.5864),
    (0.9803, 5.9760, 0.3273, 0.5112),
    (0.9923, 8.6088, 0.2722, 0.4267),
]


def test_every_finite_entry_of_table_2_3_is_listed():
    assert len(TABLE_2_3) == 49


@pytest.mark.parametrize(("cos_tau", "alpha", "beta", "inverse"), TABLE_2_3)
def test_table_2_3(cos_tau, alpha, beta, inverse):
    found = hertz.ellipse_coefficients(cos_tau)
    assert (*found, 1 / math.prod(found)) == approx((alpha, beta, inverse), rel=0.002)


@pytest.mark.parametrize(("kx", "ky"), [(0.1, 0.1), (0.1, 0.03), (0.02, 0.5)])
def test_the_pressure_closes_the_gap_between_the_bodies(kx, ky):
    """Boussinesq's displacement under the found pressure must have the bodies' own curvatures."""
    found = hertz.point_contact(1000, kx + ky, hertz.curvature_coefficient(kx, ky, 0, 0), STEEL)
    a = found.semi_major
    b = found.semi_minor
    turn = (np.arange(2000) + 0.5) * math.pi / 2000
    weight = STEEL * found.max_pressure * a * b / np.hypot(a * np.cos(turn), b * np.sin(turn)) ** 3
    curvatures = [math.pi * np.mean(weight * part(turn) ** 2) for part in (np.cos, np.sin)]
    assert curvatures == approx(sorted([kx, ky]), rel=1e-6)


@pytest.mark.parametrize(("poisson", "factor"), [(0.25, 835.8), (0.3, 852.6)])
def test_elastic_factor_of_steel(poisson, factor):
    soft = hertz.compliance(nu1=poisson, nu2=poisson)
    assert hertz.point_contact(1, 1, 0, soft).max_pressure == approx(factor, abs=0.06)


def test_sphere_constants_hold_only_for_a_curvature_sum_of_two_terms():
    found = hertz.point_contact(1, 2, 0, STEEL)
    assert found.max_pressure == approx(1353, abs=0.6)
    assert found.semi_major == approx(0.0188, abs=5e-5)


def test_line_constants_of_eqs_2_67a_and_2_68a():
    assert hertz.line_contact(1, 1, 1, STEEL) == approx((190, 0.00336), rel=0.002)
    assert hertz.line_contact(1, 1, 1, 1).half_width == approx(1.128, abs=5e-4)


def test_design_constants_of_eqs_2_76_and_2_77():
    assert math.sqrt(hertz.allowed_point_load(1, 1, 0, STEEL)) == approx(4e-5, rel=0.005)
    assert hertz.allowed_line_load(1, 2, 1, STEEL) == approx(5.55e-5, rel=0.002)


def test_parallel_cylinders_are_a_line_contact_not_a_circle():
    with pytest.raises(InputError, match="hertz-line"):
        hertz.curvature_coefficient(0.1, 0, 0.1, 0)


@given(st.floats(5, 175))
def test_equal_skewed_cylinders_give_the_cosine_of_their_angle(angle):
    expected = abs(math.cos(math.radians(angle)))
    assert hertz.curvature_coefficient(0.1, 0, 0.1, 0, angle) == approx(expected, abs=1e-12)


@pytest.mark.parametrize("curvatures", [(0, 0, 0, 0), (0.1, 0.1, -0.11, -0.11), (0.1, 0.1, 0.5, -0.11)])
def test_bodies_that_cannot_touch_at_a_point_are_refused(curvatures):
    with pytest.raises(InputError, match="no point of contact"):
        hertz.curvature_coefficient(*curvatures)


@pytest.mark.parametrize("load", [0, -1, math.nan, math.inf])
def test_a_load_out_of_range_is_refused(load):
    with pytest.raises(InputError, match="load"):
        hertz.point_contact(load, 0.1, 0, STEEL)
