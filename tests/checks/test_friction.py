import math

import numpy as np
import pytest
from pytest import approx

from drivesel.checks import friction
from drivesel.errors import InputError


@pytest.mark.parametrize("margin", [1.25, 3])
@pytest.mark.parametrize(
    ("driver", "driven"), [(100, 60), (60, 100), (100, -60), (-100, 60), (-100, -60), (math.inf, 50)]
)
def test_geometric_slip_balances_friction_along_the_contact_line(driver, driven, margin):
    found = friction.geometric_slip(3, margin, driver, driven)
    x = np.linspace(-3, 3, 60_001)
    driving = 1 + x / driver
    following = (1 - found.slip) * (1 + x / driven)
    drag = np.sign(driving - following)
    assert drag.mean() == approx(1 / margin, rel=1e-3)
    assert 1 - found.efficiency == approx(1 - (drag @ following) / (drag @ driving), rel=1e-3)


def test_first_case_of_table_2_2():
    node = 3 / 1.25
    pole = 3 * (1 + 1.25**2) / (2 * 1.25)
    slip = node * (100 - 60) / (100 * (60 + node))
    efficiency = (60 + node - pole) * (100 + node) / ((100 + node - pole) * (60 + node))
    assert friction.geometric_slip(3, 1.25, 100, 60) == approx((slip, efficiency))


def test_an_apex_inside_the_contact_is_refused():
    with pytest.raises(InputError, match="driven_apex"):
        friction.geometric_slip(3, 1.25, 100, -2)


def test_a_frictionless_cam_does_the_work_put_into_it():
    lead = 2 * math.pi * 30 * math.tan(math.radians(12))
    assert friction.cam_force(50, 30, 12) * lead / 1000 == approx(50 * 2 * math.pi)


def test_changeover_speed_of_the_kopp_k_in_section_3_3_2():
    assert friction.changeover_speed(1420, 59 / 2, 25, 193 / 2, 15) == approx(755.5, abs=0.1)


def test_clamp_force_of_table_4_1_at_the_stated_2000_r_min():
    assert 2 * friction.normal_force(9550 * 8 * 0.8 / 2000, 35, 0.04, 1.2, 4) == approx(13094, rel=1e-3)
