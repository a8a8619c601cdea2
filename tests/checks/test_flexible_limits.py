"""The limits of chains and belts: strands, teeth, speed, pull and centres, from statics and geometry."""

import math

import pytest
from pytest import approx

from drivesel.checks import hubs, roller_chain, v_belt
from drivesel.knowledge.flexible_drives import belt_data, chain_data

DOUBLE = (1.98, 2.02)
SPZ = belt_data().sections["SPZ"]


def chain(driver=17, driven=34, links=100, strands=1):
    """ANSI No. 60, of 19.05 mm pitch and 31.8 kN."""
    return roller_chain.ChainDrive(chain_data().sizes["12A"], driver, driven, links, strands)


@pytest.mark.parametrize(("strands", "factor"), [(1, 1), (2, 1.7), (3, 2.5)])
def test_a_chains_torque_and_pull_go_by_its_strands(strands, factor):
    """Mott prints 12.49 hp at 500 r/min, and the strand factors are Tsubaki's."""
    drive = chain(strands=strands)
    assert drive.allowed_torque(500) == approx(factor * 12.49 * 745.7 / (500 * math.pi / 30), rel=0.012)
    assert drive.allowed_pull == approx(factor * 31_800 / 6)


def test_a_chain_pulls_on_its_shafts_with_the_greatest_load():
    radius = 0.01905 / 2 / math.sin(math.pi / 17)
    assert chain().shaft_pull([(500, 40), (50, 100)], 1.3) == approx(1.3 * 100 / radius)


@pytest.mark.parametrize(
    ("speed", "oiled"), [(200, "drip"), (1000, "bath"), (1500, "pumped"), (4000, "pumped")]
)
def test_a_chains_speed_decides_how_it_is_oiled(speed, oiled):
    assert chain().linear_speed(speed) == approx(17 * 0.01905 * speed / 60)
    assert oiled in chain().lubrication(speed).en


@pytest.mark.parametrize(
    ("change", "is_rated"),
    [
        ({"driver": 11}, True),
        ({"driver": 10}, False),
        ({"driver": 45, "driven": 60, "links": 150}, True),
        ({"driver": 46, "driven": 60, "links": 150}, False),
        ({"driver": 35}, False),
        ({"strands": 4}, False),
        # The sprockets would overlap.
        ({"links": 40}, False),
    ],
)
def test_a_chain_is_rated_only_within_the_printed_tables(change, is_rated):
    assert chain(**change).is_rated is is_rated


def test_links_centres_and_wrap_of_a_steep_chain():
    """At 35 pitches, 70 + 119 / 2 + (85 / 2π)² / 35 is 134.7 links."""
    assert roller_chain.even_links(17, 102) == 136
    drive = chain(driven=102, links=136)
    pitches = drive.centre_distance / 19.05
    assert 2 * pitches + 119 / 2 + (85 / (2 * math.pi)) ** 2 / pitches == approx(136)
    tilt = math.asin((drive.driven_diameter - drive.driver_diameter) / 2 / drive.centre_distance)
    assert drive.wrap_angle == approx(180 - 2 * math.degrees(tilt))


def test_a_large_sprocket_is_the_nearest_to_the_ratio_and_within_its_limits():
    assert dict(roller_chain.sprocket_pairs((1.8, 2.2)))[19] == 38
    assert roller_chain.sprocket_pairs((2.01, 2.02)) == []
    assert roller_chain.sprocket_pairs((6.5, 7)) == []


def test_no_chain_is_designed_to_run_above_20_metres_a_second():
    """The smallest sprocket, of 17 teeth and 12.7 mm pitch, gives 21.6 m/s at 6000 r/min."""
    assert roller_chain.design_chain([(100, 0.1), (6000, 0.1)], DOUBLE, 1) is None


def test_a_slow_chain_bears_the_pull_of_its_load_with_the_service_factor():
    drive = roller_chain.design_chain([(5, 2000)], DOUBLE, 1.5)
    assert 1.5 * 2000 / (drive.driver_diameter / 2000) <= drive.allowed_pull


def test_a_sprockets_hub_clears_the_plates():
    """ASME B29.1: P·(cot(180°/N) - 1) - 0.030 in, which is 2.145 in for No. 40 on 17 teeth."""
    assert hubs.sprocket_hub(12.7, 17) == approx(2.145 * 25.4, abs=0.02)


def test_a_belts_length_is_two_tangents_and_two_arcs():
    tilt = math.asin(200 / 600)
    exact = 2 * 600 * math.cos(tilt) + 50 * (math.pi - 2 * tilt) + 250 * (math.pi + 2 * tilt)
    assert v_belt.belt_length(100, 500, 600) == approx(exact, rel=0.001)


def test_the_least_centres_clear_the_wheels_and_give_a_wrap_of_120_degrees():
    assert v_belt.least_centres(200, 200) == approx(1.2 * 200)
    assert v_belt.least_centres(100, 500) == approx(200 / math.sin(math.radians(30)))


def test_a_belt_has_no_rating_below_that_wrap_or_on_a_smaller_driven_pulley():
    assert v_belt.BeltDrive(SPZ, 100, 500, 1800).allowed_torque(1450) == 0
    assert not v_belt.BeltDrive(SPZ, 150, 100, 1600).is_rated


def test_a_belt_is_tensioned_for_its_greatest_load():
    drive = v_belt.BeltDrive(SPZ, 100, 200, 1600)
    assert drive.tension([(1450, 2), (1450, 20)], 1) == drive.tension([(1450, 20)], 1)


def test_no_pulley_is_designed_to_run_above_30_metres_a_second():
    """100 N·m takes a pulley of 140 mm, whose rim would run at 33 m/s."""
    assert v_belt.design_belt([(1000, 100), (4500, 1)], DOUBLE, 1) is None


def test_the_small_pulley_suits_the_greatest_torque():
    drive = v_belt.design_belt([(1450, 1), (700, 100)], DOUBLE, 0.1)
    assert drive.driver_diameter >= 30 * 100 ** (1 / 3)


def test_a_belt_drive_keeps_to_five_to_one_and_the_usual_four_belts():
    assert v_belt.design_belt([(1450, 5)], (5.5, 7), 1) is None
    assert v_belt.design_belt([(1450, 200)], DOUBLE, 1.4).count <= 4


def test_a_belt_is_added_and_never_taken_away_to_suit_stocked_pulleys():
    duty = ([(1450, 26)], DOUBLE, 1.2)
    drive = v_belt.design_belt(*duty, only=lambda found: found.count == 2)
    assert drive.allowed_torque(1450) >= 1.2 * 26


def test_the_printed_ratings_hold_down_to_their_slowest_speed():
    """Torque goes on rising as the speed falls, to 10 r/min for a chain and 100 r/min for a belt."""
    belt = v_belt.BeltDrive(SPZ, 100, 200, 1600)
    assert chain().allowed_torque(10) > chain().allowed_torque(11)
    assert belt.allowed_torque(100) > belt.allowed_torque(110)


def test_a_belt_on_equal_pulleys_gains_nothing_from_its_ratio():
    assert v_belt.ratio_addition(SPZ, 1, 1450) == 0


def test_the_standard_belt_is_the_next_longer_within_its_section():
    """On pulleys of 100 mm, centres of 500 mm take 1000 + 100π = 1314 mm. SPZ runs from 630 to 3550."""
    lengths = [v_belt.standard_length(SPZ, 100, 100, centres) for centres in (120, 500, 2000)]
    assert lengths == [630, 1320, 3550]


def test_a_light_load_gets_one_belt_on_the_smallest_pulley_and_the_nearest_ratio():
    """63 / 125 is nearer to 2 than 63 / 118 or 63 / 132."""
    drive = v_belt.design_belt([(1450, 1)], (1.8, 2.2), 1)
    assert (drive.count, drive.driver_diameter, drive.driven_diameter) == (1, 63, 125)


def test_a_pulley_is_designed_large_enough_for_its_shaft():
    drive = v_belt.design_belt([(1450, 1)], DOUBLE, 1, shafts=hubs.ShaftPair(55, None))
    assert drive.driver_diameter > 1.6 * 55


def test_a_load_beyond_four_belts_gets_the_fewest_on_the_largest_rated_pulley():
    drive = v_belt.design_belt([(1450, 145)], DOUBLE, 3, section="SPZ")
    assert drive.driver_diameter == 200
    assert 4 < drive.count == math.ceil(3 * 145 / (drive.allowed_torque(1450) / drive.count))


def test_a_few_light_belts_are_taken_before_one_heavy_one():
    drive = v_belt.design_belt([(1450, 26)], DOUBLE, 1.2)
    assert drive.section is SPZ and 1 < drive.count <= 4


def test_no_pulley_is_designed_beyond_the_largest_of_its_section():
    """100 N·m takes a pulley of 140 mm, and SPZ has none of 700."""
    assert v_belt.design_belt([(1450, 100)], (4.9, 5), 1, section="SPZ") is None


def test_a_chain_takes_a_second_and_a_third_strand_before_it_gives_up():
    """A sixth of 48A's 510.3 kN, on 25 teeth of 76.2 mm pitch, is 25.9 kN·m for one strand."""
    drives = [roller_chain.design_chain([(10, 1)], DOUBLE, 1, peak) for peak in (25e3, 40e3, 60e3, 70e3)]
    assert [drive and drive.strands for drive in drives] == [1, 2, 3, None]


def test_a_chain_can_be_kept_to_stocked_sprockets():
    drive = roller_chain.design_chain([(100, 150)], DOUBLE, 1, only=lambda found: found.driver_teeth == 25)
    assert (drive.driver_teeth, drive.driven_teeth) == (25, 50)


def test_a_chains_note_names_its_own_series():
    b_chain = roller_chain.ChainDrive(chain_data().sizes["12B"], 17, 34, 100)
    assert "series B" in roller_chain.grade_note(b_chain, 100).en
    assert "series A" in roller_chain.grade_note(chain(), 100).en


def test_a_very_steep_chain_is_lengthened_to_wrap_120_degrees():
    drive = chain(11, 160, roller_chain.even_links(11, 160))
    assert drive.wrap_angle == approx(120, abs=2)
