"""V-belt and roller-chain drives, against published figures and plain geometry."""

import math

import pytest

from drivesel.calc import calculate
from drivesel.checks import roller_chain, v_belt
from drivesel.errors import InputError
from drivesel.knowledge.flexible_drives import belt_data, chain_data

PUBLISHED_BELT = {
    "power": 132,
    "input_speed": 1485,
    "output_speed": 830,
    "service_factor": 1.3,
    "section": "SPB",
    "driver_diameter": 280,
    "length": 4000,
}


def test_the_published_belt_example():
    """Optibelt's technical manual, pages 78 to 80."""
    found = calculate("v-belt", PUBLISHED_BELT)
    printed = {
        "driven_diameter": 500,
        "centre_distance": 1383.5,
        "belt_speed": 21.76,
        "arc_factor": 1.0,
        "length_factor": 1.02,
        "basic_rating": 20.63,
        "ratio_addition": 1.23,
        "belts_needed": 7.7,
        "belts": 8,
        "static_tension": 593,
        "shaft_load": 9452,
    }
    assert {key: found[key] for key in printed} == pytest.approx(printed, rel=0.008)
    assert calculate("v-belt", PUBLISHED_BELT | {"belts": 7}).verdict == "fail"
    assert calculate("v-belt", PUBLISHED_BELT | {"allowed_shaft_load": "9 kN"}).verdict == "fail"


def test_a_short_wrap_lowers_a_belts_rating_and_raises_its_tension():
    """At a wrap of 133°, Optibelt's table 16 gives 0.96."""
    section = belt_data().sections["SPB"]
    # (900 - 280) / 775 = 0.8
    length = 2 * 775 + math.pi * (280 + 900) / 2 + 620**2 / (4 * 775)
    drive = v_belt.BeltDrive(section, 280, 900, length)
    assert drive.wrap_angle == pytest.approx(133, abs=0.5)
    # The published example has 20.63 + 1.23 kW for this pulley and speed, and this is its reference length.
    assert length == pytest.approx(3550, rel=0.01)
    power = drive.allowed_torque(1485) * 1485 * math.pi / 30000
    assert power == pytest.approx((20.63 + 1.23) * 0.96, rel=0.004)
    # 20 kW at 21.77 m/s, with a belt of 0.195 kg/m.
    tension = 500 * (2.02 - 0.96) * 20 / (0.96 * 21.77) + 0.195 * 21.77**2
    assert drive.tension([(1485, 128.6)], 1) == pytest.approx(tension, rel=0.002)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"length": 1500}, "length"),
        ({"driver_diameter": 100}, "driver_diameter"),
        ({"section": None}, "section"),
    ],
)
def test_a_belt_drive_outside_the_tables_is_refused(change, field):
    with pytest.raises(InputError, match=field):
        calculate("v-belt", {key: value for key, value in (PUBLISHED_BELT | change).items() if value})


@pytest.mark.parametrize(
    ("size", "teeth", "speed", "horsepower"),
    [
        ("08A", 17, 100, 0.80),
        ("08A", 25, 1200, 12.73),
        ("08A", 11, 3000, 2.17),
        ("12A", 17, 500, 12.49),
        ("12A", 25, 1600, 26.38),
        ("16A", 25, 10, 1.00),
        ("16A", 17, 800, 45.80),
        ("16A", 17, 900, 44.13),
    ],
)
def test_printed_chain_ratings(size, teeth, speed, horsepower):
    """Mott, tables 7-14 to 7-16."""
    rating = roller_chain.strand_rating(chain_data().sizes[size], teeth, speed)
    assert rating / 0.7457 == pytest.approx(horsepower, rel=0.012)


def test_an_untested_chain_takes_the_older_and_lower_formula():
    older = 0.004 * 17**1.08 * 300**0.9 * 1.25 ** (3 - 0.07 * 1.25)
    assert roller_chain.strand_rating(chain_data().sizes["20A"], 17, 300) == pytest.approx(0.7457 * older)


def test_a_chain_that_would_gall_fails():
    """Mott prints no rating for No. 80 on 17 teeth at 3500 r/min."""
    duty = {"power": 1, "input_speed": 3500, "output_speed": 1750, "service_factor": 1}
    assert calculate("roller-chain", duty | {"chain": 80, "driver_teeth": 17}).verdict == "fail"


def test_slower_than_the_tables_gains_no_torque():
    chain = roller_chain.ChainDrive(chain_data().sizes["12A"], 17, 34, 100)
    belt = v_belt.BeltDrive(belt_data().sections["SPZ"], 100, 200, 1600)
    assert chain.allowed_torque(0) == chain.allowed_torque(10)
    assert belt.allowed_torque(0) == belt.allowed_torque(100)


def wrapped_length(drive):
    """Two tangents and two arcs."""
    small = drive.driver_diameter / 2
    large = drive.driven_diameter / 2
    centres = drive.centre_distance
    tilt = math.asin((large - small) / centres)
    return 2 * centres * math.cos(tilt) + small * (math.pi - 2 * tilt) + large * (math.pi + 2 * tilt)


@pytest.mark.parametrize("ratio", [1.12, 1.5, 2.3, 3.4, 4.8])
@pytest.mark.parametrize("torque", [2, 30, 300])
def test_designs_close_carry_the_load_and_keep_the_ratio(ratio, torque):
    window = (0.97 * ratio, 1.03 * ratio)
    belt_loads = [(300, torque), (1450, torque)]
    chain_loads = [(5, 5 * torque), (200, 3 * torque)]
    belt = v_belt.design_belt(belt_loads, window, 1.4)
    chain = roller_chain.design_chain(chain_loads, window, 1.4)
    assert wrapped_length(belt) == pytest.approx(belt.length, rel=0.003)
    assert wrapped_length(chain) == pytest.approx(chain.links * chain.size.pitch, rel=0.005)
    assert chain.links % 2 == 0
    for drive, loads in ((belt, belt_loads), (chain, chain_loads)):
        assert window[0] <= drive.ratio <= window[1]
        assert drive.wrap_angle >= 120
        assert all(1.4 * load <= drive.allowed_torque(speed) for speed, load in loads)


def test_a_weak_shaft_gets_larger_wheels_and_a_peak_a_stronger_chain():
    loads = [(50, 300)]
    window = (1.95, 2.05)
    spared = roller_chain.design_chain(loads, window, 1, max_pull=3000)
    assert roller_chain.design_chain(loads, window, 1).driver_diameter < 200 <= spared.driver_diameter
    jolted = roller_chain.design_chain(loads, window, 1, peak_torque=2000)
    assert 2000 * 2000 / jolted.driver_diameter <= 1000 * jolted.size.strength / 6
    assert v_belt.design_belt([(1450, 26)], window, 1.2, max_pull=10) is None


@pytest.mark.parametrize(("size", "published"), [("10B", 11.67), ("12B", 18.15)])
def test_b_chain_is_rated_below_bhandaris_table(size, published):
    rating = roller_chain.strand_rating(chain_data().sizes[size], 17, 1400)
    assert published / 2 < rating < 0.8 * published


def test_b_chain_takes_a_share_of_the_older_formula_and_of_the_strength():
    older = 0.7457 * 0.004 * 19**1.08 * 100**0.9 * 0.75 ** (3 - 0.07 * 0.75)
    rating = roller_chain.strand_rating(chain_data().sizes["12B"], 19, 100)
    assert rating == pytest.approx(older * 0.8 * 29 / 31.8)


def test_no_b_chain_is_rated_above_the_a_chain_of_its_pitch():
    for a_chain, b_chain in zip(chain_data().sizes_of("A"), chain_data().sizes_of("B"), strict=True):
        assert a_chain.pitch == b_chain.pitch
        for speed in (5, 100, 900):
            a_rating = roller_chain.strand_rating(a_chain, 21, speed)
            assert roller_chain.strand_rating(b_chain, 21, speed) <= 0.8001 * a_rating


def test_the_sheet_designs_with_the_series_asked_for():
    keys = {"power": 3, "input_speed": 100, "output_speed": 45, "service_factor": 1.3}
    assert calculate("roller-chain", keys | {"chain_series": "B"}).results["chain"].value.endswith("B")
    assert "ANSI" in calculate("roller-chain", keys).results["chain"].value


@pytest.mark.parametrize("centres", [400, 750, 1600])
def test_a_belt_or_chain_is_designed_for_the_centres_wanted(centres):
    belt = v_belt.design_belt([(1450, 26)], (1.95, 2.05), 1.2, centre_distance=centres)
    chain = roller_chain.design_chain([(100, 150)], (1.95, 2.05), 1.3, centre_distance=centres)
    assert belt.centre_distance == pytest.approx(centres, rel=0.05)
    assert chain.centre_distance == pytest.approx(centres, abs=chain.size.pitch * 0.55)
    assert ("guides" in roller_chain.grade_note(chain, 100).en) == (centres > 80 * 19.05)


def test_centres_at_which_the_wheels_would_touch_get_no_drive():
    assert v_belt.design_belt([(1450, 200)], (2.9, 3.1), 1.2, centre_distance=150) is None
    assert roller_chain.design_chain([(100, 1500)], (2.9, 3.1), 1.3, centre_distance=150) is None
