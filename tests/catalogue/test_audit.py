"""The misprints of the handbook's rating tables, as printed, and what the audit says of them."""

from dataclasses import replace

import pytest

from drivesel.catalogue.audit.neighbours import audit
from drivesel.catalogue.builtin import load_builtin
from drivesel.catalogue.records import Correction, Rating
from drivesel.core.text import Text


def unit(motor=None, speeds=(None, None), torques=(None, None), powers=(None, None), **more):
    """Each pair is at lowest speed, then at top speed."""
    names = ("speed_min", "speed_max", "torque_at_min", "torque_at_max", "power_at_min", "power_at_max")
    ends = dict(zip(names, (*speeds, *torques, *powers), strict=True))
    return Rating(**{"series": "s", "family": "slat-chain", "model": "M", "motor_kw": motor} | ends | more)


def found(*ratings):
    return {(finding.rule, finding.field, finding.severity) for finding in audit(ratings)}


LOW = ("torque-power", "torque_at_min", "doubtful")
TOP = ("torque-power", "torque_at_max", "doubtful")
RANGE = ("range-ratio", "range_ratio", "doubtful")
TOO_MUCH = ("output-above-input", "torque_at_max", "impossible")

# The unit as printed, what must be found, and the values that mend it.
MISPRINTS = {
    "table 7-4, PSR6 R=10": (
        unit(None, (304, 3035), (108.3, 28.2), (4.33, 8.97)),
        {LOW},
        {"power_at_min": 3.45},
    ),
    "table 7-4, PSR6 R=6 geared": (
        unit(None, (320, 1921), (160.72, 65.66), (6.47, 15.81)),
        {LOW, TOP},
        {"torque_at_max": 78.6, "power_at_min": 5.39},
    ),
    "table 7-4, PSR6 R=10 geared": (
        unit(None, (198, 1984), (160.72, 34.79), (4.33, 8.97)),
        {LOW, TOP},
        {"torque_at_max": 43.2, "power_at_min": 3.33},
    ),
    "table 7-5, RS2 R=3": (
        unit(powers=(8 * 0.7355, 4 * 0.7355)),
        {("power-falls", "power_at_max", "doubtful")},
        {"power_at_max": 10.3},
    ),
    "table 7-8, PUX4 I": (
        unit(11, (159, 1356), (450.4, 52.8), (None, 7.5), range_ratio=7.5),
        {RANGE},
        {"range_ratio": 8.5},
    ),
    "table 7-8, PUX4 II": (
        unit(10, (158, 1706), (391.38, 36.2), (None, 6.47), range_ratio=10),
        {RANGE},
        {"range_ratio": 10.8},
    ),
    "table 7-9, UC5 R=7.5": (
        unit(5.884, (184, 1880), (206, 35.7), (None, 5.075), range_ratio=7.5),
        {TOO_MUCH, RANGE, TOP},
        {"speed_max": 1380},
    ),
    "appendix 1 table 2, 5.5 kW": (
        unit(5.5, (250, 1000), (11.76, 31.4)),
        {("torque-rises", "torque_at_min", "doubtful")},
        {"torque_at_min": 117.6},
    ),
    "appendix 4 table 2, PC0 i=6.5": (
        unit(0.75, (45, 270), (50, 23), (0.31, 0.63)),
        {LOW},
        {"power_at_min": 0.24},
    ),
    "appendix 4 table 2, PC0 i=31.9": (
        unit(0.75, (9.2, 55.2), (185, 107.6), (0.27, 0.61)),
        {LOW},
        {"power_at_min": 0.18},
    ),
    "appendix 4 table 2, PB2": (
        unit(3, (195, 585), (78.4, 26.3), (1.64, 2.24)),
        {TOP},
        {"torque_at_max": 36.3},
    ),
    "appendix 4 table 2, PD2": (
        unit(3, (7.5, 22.5), (637, 631), (0.52, 1.49), range_ratio=2),
        {RANGE},
        {"range_ratio": 3},
    ),
    "appendix 4 table 2, PB3 R=6": (
        unit(4, (147, 882), (117, 42), (1.87, 3.95)),
        {("efficiency", "power_at_max", "doubtful")},
        {"power_at_max": 3.73},
    ),
    "appendix 4 table 2, PB3 R=3": (
        unit(4, (208, 624), (117, 58.8), (2.16, None)),
        {LOW},
        {"power_at_min": 2.61},
    ),
    "appendix 4 table 2, PB4": (
        unit(7.5, (132, 790), (205.8, 69.6), (2.98, 5.97), ratio=22.3, input_speed=720),
        {("ratio", "ratio", "doubtful")},
        {"ratio": 2.23},
    ),
    "appendix 4 table 2, PC6 i=17": (
        unit(18.5, (13.6, 76.4), (4919.6, 1862), (6.08, 15.0)),
        {LOW},
        {"torque_at_min": 4216},
    ),
    "appendix 4 table 2, PC6 i=32.25": (
        unit(22, (11.6, 32.4), (7350, 5243), (10.66, 18.0)),
        {LOW},
        {"power_at_min": 8.93},
    ),
    "appendix 7, III 6-pole speeds": (
        unit(1.1, (35, 15), (1226, 644)),
        {("reversed-range", "speed_min", "impossible")},
        {"speed_min": 3.5},
    ),
    "appendix 7, III 6-pole 0.75 kW": (
        unit(0.75, (3.5, 15), (836, 139)),
        {("power-falls", "torque_at_max", "doubtful")},
        {"torque_at_max": 439},
    ),
}


@pytest.mark.parametrize(("printed", "expected", "mended"), MISPRINTS.values(), ids=MISPRINTS)
def test_a_misprint_that_its_row_reveals(printed, expected, mended):
    assert found(printed) == expected
    assert not found(replace(printed, **mended))


def test_the_8_pole_11_kw_unit_of_appendix_1_is_weaker_than_the_frame_below():
    below = unit(7.5, (95, 475), (231.8, 88.1))
    printed = unit(11, (95, 475), (229.2, 129.2))
    assert found(printed, below) == {("weaker-frame", "torque_at_min", "doubtful")}
    assert not found(replace(printed, torque_at_min=339.2), below)


def test_the_input_speed_of_p0_in_appendix_4_is_out_of_line():
    others = [unit(motor, (295, 1770), input_speed=720) for motor in (1.5, 3, 4, 7.5)]
    printed = unit(0.75, (294, 1764), input_speed=820)
    assert found(printed, *others) == {("input-speed", "input_speed", "doubtful")}
    assert not found(replace(printed, input_speed=720), *others)


def test_a_slipped_decimal_point_is_named():
    [finding] = audit([unit(None, (200, 1000), (225, 11), (0.47, 1.15))])
    assert finding.blocking and "decimal point" in finding.describe()
    frames = [unit(0.75, (50, 1000), (5, 3)), unit(1.5, (50, 1000), (100, 6))]
    assert found(*frames) == {("frame-leap", "torque_at_min", "doubtful")}


@pytest.mark.parametrize(
    ("rating", "rule"),
    [
        (unit(-1), "value"),
        (unit(1, (100, 500), (0, 5)), "value"),
        (unit(efficiency=1.2), "value"),
        (unit(poles=3), "value"),
        (unit(None, (100, 500), points=((600, 5),)), "points"),
        (unit(1, (100, 500), (20, 10), points=((400, 30),)), "output-above-input"),
        (
            unit(1, torques=(500, 500), family="gear-reducer", ratio=20, input_speed=1450),
            "output-above-input",
        ),
    ],
)
def test_impossible_rows(rating, rule):
    assert [finding.rule for finding in audit([rating]) if finding.blocking] == [rule]


def test_duplicates():
    assert found(unit(1), unit(1, note="again")) == {("duplicate", "model", "impossible")}


def test_a_recorded_doubt_does_not_nag_but_an_impossibility_still_blocks():
    recorded = (Correction("torque_at_max", "26.3", "26.3", Text.of("the lower figure governs")),)
    assert not found(unit(3, (195, 585), (78.4, 26.3), (1.64, 2.24), corrections=recorded))
    assert found(unit(1, (195, 585), (30, 26.3), corrections=recorded)) == {TOO_MUCH}


def test_the_built_in_catalogue_passes():
    assert [f.describe() for f in audit(r for _, ratings in load_builtin() for r in ratings)] == []


def gear(torque, speed=None, **more):
    return unit(more.pop("motor", None), (speed, speed), (torque, torque), family="gear-reducer", **more)


def test_a_rated_input_power_is_rounded_and_a_motors_size_is_not():
    # 26 N·m at 156 r/min is 0.425 kW, and 30 N·m is 0.49 kW.
    assert not found(gear(26, 156, ratio=9, input_power=0.4))
    assert found(gear(30, 156, ratio=9, input_power=0.4)) == found(gear(26, 156, motor=0.4)) == {TOO_MUCH}


def test_a_slipped_service_factor_shows_against_the_same_gears():
    first = gear(103, 35, motor=0.55, ratio=40, service_factor=1.4)
    assert not found(first, gear(140, 35, motor=0.75, ratio=40, service_factor=1.0))
    slipped = gear(140, 35, motor=0.75, ratio=40, service_factor=10)
    assert found(first, slipped) == {("service-factor", "service_factor", "doubtful")}


def test_rated_input_powers_stored_as_motors_are_doubted_once():
    rows = [gear(9549 * kw * 0.9 / 70, 70, motor=kw, model=f"R{kw}", ratio=20) for kw in (0.52, 0.95, 1.42)]
    assert [finding.rule for finding in audit(rows)] == ["motor-size"]
