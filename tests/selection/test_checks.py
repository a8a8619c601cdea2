"""Each check on small made-up catalogues, with limits worked by hand."""

import math

import pytest

from drivesel import Duty, InputError, assess, select
from drivesel.core.check import Check
from drivesel.core.text import Text
from drivesel.knowledge import families
from drivesel.selection import explain
from drivesel.selection.stages.variator import Variator

K = 30000 / math.pi
FLAT = {
    "model": "A",
    "motor_kw": 3,
    "speed_min": 100,
    "speed_max": 1000,
    "torque_at_min": 20,
    "torque_at_max": 20,
}
GEARS = {
    "series": "gears",
    "family": "gear-reducer",
    "model": "G",
    "ratio": 10,
    "torque_at_min": 500,
    "efficiency": 0.9,
}
PATENT_TRAINS = ["few-tooth", *(family.id for family in families().values() if family.kind == "variator")]


def duty(**keys):
    return Duty(**{"speed_min": 200, "speed_max": 800, "torque": 10, "service_factor": 1} | keys)


def check(drive, name):
    return next(check for check in drive.checks if check.id == name)


def offered(duty, catalogue=None, **options):
    """Of a made-up catalogue, only its own units: no belt or chain is put to them."""
    own = {"series": list(catalogue.series())} if catalogue else {}
    return [drive.designation for drive in select(duty, catalogue, limit=0, **own | options).candidates]


def test_power_not_torque_is_interpolated(own_catalogue):
    catalogue = own_catalogue(FLAT | {"torque_at_min": 100, "torque_at_max": 10})
    drive = assess(duty(speed_min=550, speed_max=550), "A", catalogue)
    assert check(drive, "torque").allowed == pytest.approx(10_000 / 550)  # a straight line would give 55


def test_the_lower_of_torque_and_power_governs(own_catalogue):
    catalogue = own_catalogue(FLAT | {"power_at_max": 1.0, "power_at_min": 5.0})
    assert check(assess(duty(speed_max=1000), "A", catalogue), "torque").allowed == pytest.approx(K / 1000)
    assert check(
        assess(duty(speed_min=100, speed_max=100), "A", catalogue), "torque"
    ).allowed == pytest.approx(20)


def test_a_load_that_fits_at_both_ends_can_fail_between_them(own_catalogue):
    catalogue = own_catalogue(FLAT | {"torque_at_min": 100, "torque_at_max": 10})
    falling = Duty(points=[[100, 90], [1000, 9]], service_factor=1)
    # 99·n − 0.09·n² peaks at 550 r/min with 27225, against 10000 allowed.
    assert assess(falling, "A", catalogue).utilisation == pytest.approx(2.7225)
    assert offered(falling, catalogue) == []


def test_a_dip_in_the_rating_is_found(own_catalogue):
    catalogue = own_catalogue(FLAT | {"points": ((500.0, 8.0),)})
    assert assess(duty(), "A", catalogue).utilisation == pytest.approx(10 / 8)


def test_a_load_exactly_at_the_rating_and_range_passes(own_catalogue):
    catalogue = own_catalogue(FLAT)
    assert offered(duty(speed_min=100, speed_max=1000, torque=16, service_factor=1.25), catalogue) == ["A"]
    for beyond in ({"torque": 20.001}, {"speed_min": 99.99}, {"speed_max": 1000.01}):
        assert offered(duty(**beyond), catalogue) == []


def test_a_pulse_drive_is_limited_by_torque_then_power(builtin):
    # Appendix 2: U34-0.75 gives at most 53 N·m and 0.56 kW.
    for speed, allowed in ((0.0, 53), (100, 53), (150, K * 0.56 / 150)):
        drive = assess(duty(speed_min=0, speed_max=speed or 1), "U34-0.75 S I JB/T 6951-93")
        assert check(drive, "torque").allowed == pytest.approx(allowed)


@pytest.mark.parametrize("missing", ["torque_at_min", "torque_at_max", "speed_min", "speed_max"])
def test_a_missing_figure_makes_a_unit_provisional(own_catalogue, missing):
    selection = select(duty(speed_min=400), own_catalogue(FLAT | {missing: None}))
    assert not selection.candidates
    (drive,) = selection.provisional
    assert (drive.verdict, drive.utilisation, drive.headroom) == ("unknown", None, None)
    assert "Ask the maker" in check(drive, "torque").remedy.en


def test_an_unrated_unit_that_is_plainly_too_small_is_not_even_provisional(builtin):
    selection = select(Duty(speed_min=2, speed_max=8, torque=3000), limit=0)
    assert [
        d.designation for d in selection.provisional if len(d.stages) == 1 and d.motor_kw in (None, 4, 5.5)
    ] == []


def test_through_zero_needs_a_unit_that_reverses(own_catalogue):
    catalogue = own_catalogue(
        FLAT | {"speed_min": 0}, FLAT | {"model": "B", "speed_min": -300, "torque_at_min": 12}
    )
    assert set(offered(duty(speed_min=0), catalogue)) == {"A", "B"}
    assert offered(duty(speed_min=0, reverse_speed=300), catalogue) == ["B"]
    assert offered(duty(speed_min=0, reverse_speed=301), catalogue) == []
    assert offered(duty(speed_min=0, reverse_speed=100, torque=13), catalogue) == []


def test_point_contact_conversion_and_its_limit(own_catalogue):
    catalogue = own_catalogue(FLAT | {"input_speed": 1500}, FLAT | {"model": "B"})
    slow = select(duty(speed_min=100, speed_max=400, input_speed=750), catalogue)
    assert check(slow.recommended, "torque").allowed == pytest.approx(20 * 2**0.3)
    assert [d.designation for d in slow.candidates] == ["A"]
    assert [d.designation for d in slow.provisional] == ["B"]
    fast = select(duty(input_speed=2900), catalogue)
    assert not fast.candidates
    assert check(fast.provisional[0], "torque").allowed == pytest.approx(20 * (1500 / 2900) ** 0.3)


def test_a_chain_gains_no_torque_when_run_slower(own_catalogue):
    catalogue = own_catalogue(FLAT | {"family": "slat-chain", "input_speed": 720})
    assert check(
        assess(duty(speed_max=400, input_speed=360), "A", catalogue), "torque"
    ).allowed == pytest.approx(20)


def test_peaks_and_starts(own_catalogue):
    catalogue = own_catalogue(FLAT, FLAT | {"model": "B", "peak_torque": 50})
    assert offered(duty(peak_torque=20), catalogue) == ["A", "B"]
    assert offered(duty(peak_torque=21), catalogue) == ["B"]
    assert offered(duty(peak_torque=51), catalogue) == []
    assert offered(duty(starting_torque=40), catalogue) == ["A", "B"]
    assert offered(duty(starting_torque=41), catalogue) == []
    start = check(assess(duty(inertia=0.5, start_time=2), "A", catalogue), "starting-torque")
    assert (start.required, start.allowed) == pytest.approx((10 + 0.5 * 800 * math.pi / 30 / 2, 40))


def test_thermal_power_takes_no_service_factor(own_catalogue):
    catalogue = own_catalogue(FLAT | {"thermal_kw": 1.1, "efficiency": 0.8})
    heat = check(assess(duty(service_factor=2), "A", catalogue), "thermal")
    assert (heat.required, heat.verdict) == (pytest.approx(10 * 800 / K / 0.8), "pass")
    assert check(assess(duty(ambient_temperature=40), "A", catalogue), "thermal").allowed == pytest.approx(
        1.1 * 30 / 50
    )
    assert offered(duty(ambient_temperature=40), catalogue) == []


def test_thermal_power_from_a_cooling_area(own_catalogue):
    catalogue = own_catalogue(FLAT | {"efficiency": 0.8})
    assert check(assess(duty(), "A", catalogue), "thermal").verdict == "unknown"
    heat = check(assess(duty(cooling_area=0.5), "A", catalogue), "thermal")
    assert (heat.allowed, heat.verdict) == (pytest.approx(0.5 * 8.15 * 50 / 200), "fail")


def test_heat_is_unknown_above_40_and_fatal_at_the_oil_limit(own_catalogue):
    catalogue = own_catalogue(FLAT)
    verdicts = [
        check(assess(duty(ambient_temperature=t), "A", catalogue), "ambient").verdict for t in (40, 41, 70)
    ]
    assert verdicts == ["pass", "unknown", "fail"]


def test_life_under_a_spectrum(own_catalogue):
    spectrum = [[200, 10, "25%"], [800, 5, "75%"]]
    life = check(assess(duty(spectrum=spectrum), "A", own_catalogue(FLAT)), "life")
    assert life.required == pytest.approx(1 / (0.25 * 0.5**3 + 0.75 * 0.25**3))


def test_overhung_load_uses_the_series_factor(own_catalogue):
    catalogue = own_catalogue(
        FLAT | {"radial_load": 300, "axial_load": 100}, overhung_factors={"v-belt": 1.5}
    )

    def radial(**keys):
        return check(assess(duty(**keys), "A", catalogue), "radial-load")

    assert radial(output_element="v-belt", element_diameter=100).required == pytest.approx(
        2000 * 10 * 1.5 / 100
    )
    assert radial(output_element="v-belt", element_diameter=99).verdict == "fail"
    assert radial(output_element="chain", element_diameter=100).verdict == "unknown"
    assert radial(output_element="chain", element_diameter=50).verdict == "fail"
    assert offered(duty(axial_load=101), catalogue) == []


def test_space_and_mass_add_up_over_a_train(own_catalogue):
    catalogue = own_catalogue(FLAT | {"mass": 40, "length": 300}, GEARS | {"mass": 25})
    slow = {"speed_min": 20, "speed_max": 80, "torque": 100}
    assert offered(duty(**slow, max_mass=65), catalogue) == ["A + G"]
    assert offered(duty(**slow, max_mass=64), catalogue) == []
    assert check(assess(duty(**slow, max_length=500), "A + G", catalogue), "length").verdict == "unknown"


def test_a_train_carries_speed_torque_and_efficiency(own_catalogue):
    catalogue = own_catalogue(FLAT, GEARS | {"input_speed": 900})
    slow = duty(speed_min=20, speed_max=80, torque=162)
    train = select(slow, catalogue).recommended
    assert [(c.stage, c.required, c.allowed) for c in train.checks if c.id == "torque"] == [
        (0, pytest.approx(18), pytest.approx(20)),
        (1, 162, 500),
    ]
    assert (train.speed_min, train.speed_max) == (10, 90)
    assert offered(slow, catalogue, single_stage=True) == []
    assert offered(slow, catalogue, series=["made-up"]) == []
    assert offered(slow.replace(torque=181), catalogue) == []
    assert offered(slow.replace(speed_max=91), catalogue) == []


def test_a_production_reducer_beats_a_smaller_patent_one(own_catalogue):
    own_catalogue(GEARS | {"series": "paper", "model": "P", "torque_at_min": 200}, status="patent")
    catalogue = own_catalogue(FLAT, GEARS)
    assert offered(duty(speed_min=20, speed_max=80, torque=100), catalogue) == ["A + G"]


def test_cycloid_and_nutating_stages_are_provisional(builtin):
    selection = select(Duty(speed_min=3, speed_max=12, torque=800), limit=0)
    unrated = {d.stages[-1].family: d for d in selection.provisional if d.stages[-1].role == "made-to-order"}
    assert set(unrated) == {"fixed-axis-cycloid", "nutating-gear"}
    for drive in unrated.values():
        assert [c.verdict for c in drive.checks if c.id == "torque"] == ["pass", "unknown"]
        assert assess(selection.duty, drive.designation).checks == drive.checks


def test_the_patent_reducer_is_checked_for_interference(builtin):
    slow = Duty(speed_min=2, speed_max=8, torque=3000, smooth=True)
    series = PATENT_TRAINS
    train = select(slow, series=series).recommended
    assert [check(train, name).verdict for name in ("tooth-interference", "critical-speed")] == [
        "unknown"
    ] * 2
    coarse = slow.replace(reducer_pitch_error=0.4)
    assert check(assess(coarse, train.designation), "tooth-interference").verdict == "fail"
    assert check(select(coarse, series=series).recommended, "tooth-interference").verdict == "pass"


def test_belt_power_is_checked_once_the_belt_is_named(builtin):
    plain = Duty(speed_min=700, speed_max=2000, power=3)
    assert check(assess(plain, "GMWB-1"), "belt-power").verdict == "unknown"
    named = plain.replace(belt_section="W31", belt_pulley_diameter=80)
    assert check(assess(named, "GMWB-1"), "belt-power").verdict == "fail"


def test_fixed_speed_gets_a_motor_and_reducer(own_catalogue):
    gearmotor = GEARS | {
        "model": "GM",
        "motor_kw": 4,
        "speed_min": 146,
        "speed_max": 146,
        "torque_at_min": 230,
    }
    catalogue = own_catalogue(FLAT, GEARS, gearmotor)
    selection = select(Duty(speed=140, torque=150, service_factor=1), catalogue, "gears", True, 0)
    # 150 N·m at 143 r/min is 2.25 kW, or 2.5 kW before the reducer and 2.75 kW with the margin.
    assert [(d.designation, d.motor_kw, d.speed_max) for d in selection.candidates] == [
        ("G", 3, pytest.approx(143, abs=1)),
        ("GM", 4, 146),
    ]
    assert offered(Duty(speed=138, torque=150, speed_tolerance="3%"), catalogue) == []
    assert offered(Duty(speed=140, torque=231, service_factor=1), catalogue) == ["G"]
    assert offered(Duty(speed=1440, power=2), catalogue, series=()) == ["MOTOR 2.2 kW 4P"]


def test_a_fixed_speed_below_nominal_raises_a_constant_power_torque(own_catalogue):
    drive = assess(Duty(speed=150, power=1, service_factor=1, input_speed=1450), "G", own_catalogue(GEARS))
    assert check(drive, "torque").required == pytest.approx(K / 145)


def test_a_traverse_is_sized_by_thrust_and_pitch(builtin):
    # Table 4-6: the 20 mm size gives 70 N at 1000 r/min and 16 mm a turn.
    traverse = Duty(application="traverse", speed_min=100, speed_max=1000, thrust=70, pitch=16)
    assert select(traverse).recommended.designation == "3RG 20/25 MCR"
    for more in ({"thrust": 71}, {"pitch": 17}):
        assert select(traverse.replace(**more)).recommended.designation == "3RG 30/35 MCR"


def test_a_motor_is_chosen_where_the_rating_fixes_none(own_catalogue):
    catalogue = own_catalogue(FLAT | {"motor_kw": None, "efficiency": 0.9})
    assert select(duty(), catalogue).recommended.motor_kw == 1.5  # 1.1 × (0.84 / 0.9 + 7% of 3) = 1.26


def test_near_misses_say_what_would_have_to_change(own_catalogue):
    catalogue = own_catalogue(FLAT, FLAT | {"model": "B", "torque_at_min": 2, "torque_at_max": 2})
    (miss,) = select(duty(torque=18, service_factor=1.25, speed_max=1100), catalogue).near_misses
    assert miss.designation == "A"
    assert ["1000 r/min" in miss.failures[0].remedy.en, "16 N·m" in miss.failures[1].remedy.en] == [
        True,
        True,
    ]


def test_only_assumptions_that_matter_are_named(own_catalogue):
    catalogue = own_catalogue(
        FLAT, FLAT | {"model": "B", "motor_kw": 4, "torque_at_min": 30, "torque_at_max": 30}
    )
    selection = select(Duty(speed_min=200, speed_max=800, torque=12.5), catalogue)
    # 1.25 is assumed; 1.5 still fits within 20 N·m, 1.75 does not; toroidal drives adjust only running.
    assert [
        (sensitivity.assumption.key, sensitivity.designation) for sensitivity in selection.sensitivities
    ] == [
        ("hours_per_day", "B"),
        ("adjust_at_standstill", None),
    ]


def test_an_import_shows_in_the_next_answer(own_catalogue):
    catalogue = own_catalogue(FLAT)
    assert offered(duty(torque=25), catalogue) == []
    own_catalogue(FLAT | {"model": "B", "torque_at_min": 30, "torque_at_max": 30})
    assert offered(duty(torque=25), catalogue) == ["B"]


def test_an_empty_catalogue_gives_no_answer_and_no_fault(own_catalogue):
    selection = select(duty(), own_catalogue())
    assert (selection.candidates, selection.near_misses, len(selection.rejected)) == ((), (), 29)


@pytest.mark.parametrize(
    ("name", "is_offered", "words"),
    [
        ("d 015 ia 1.5 jb/t 6950—93", True, "is the recommendation"),
        ("D 022 I A 2.2 JB/T 6950-93", True, "smaller motor"),
        ("D 015 I A 1.1 JB/T 6950-93", False, "Torque over the range fails"),
        ("planetary-cone-disc", True, "is the recommendation"),
        ("kopp-k", True, "ranks after"),
        ("rolling-ring", False, "linear motion"),
        ("toroidal", False, "holds nothing"),
        ("ns", False, "Provisional"),
        ("HZX …", False, "top speed"),
        ("CN86102085 (No.1, i=11)", False, "needs a range"),
    ],
)
def test_explain(builtin, name, is_offered, words):
    found = explain(duty(speed_max=900, torque=8.5), name)
    assert (found.offered, words in found.summary.en) == (is_offered, True), found.summary.en


def test_a_series_listed_without_a_size_can_be_assessed(builtin):
    selection = select(Duty(speed_min=10, speed_max=45, torque=300))
    (unsized,) = (drive for drive in selection.provisional if drive.designation == "HZX …")
    assert [part.designation for part in unsized.parts if part.kind == "variator"] == ["HZX …"]
    assert assess(selection.duty, "HZX …").checks == unsized.checks


def test_unknown_names_get_a_suggestion(builtin):
    with pytest.raises(InputError, match="kopp-k"):
        explain(duty(), "kop-k")
    with pytest.raises(InputError, match="jbt6950-torque"):
        select(duty(), series=["jbt6950-torq"])


def test_a_start_stays_within_a_printed_peak_and_a_pulse_drives_maximum(own_catalogue, builtin):
    assert offered(duty(starting_torque=31), own_catalogue(FLAT | {"peak_torque": 30})) == []
    slow = duty(speed_min=0, speed_max=30, torque=200)
    assert offered(slow.replace(starting_torque=394), series=["u34"]) == ["U34-5.5 S I JB/T 6951-93"]
    assert offered(slow.replace(starting_torque=395), series=["u34"]) == []


@pytest.mark.parametrize(
    ("brief", "motor"), [({}, 0.75), ({"starting_torque": 400}, 4), ({"peak_torque": 400}, 5.5)]
)
def test_a_fixed_speed_motor_covers_starts_and_peaks(own_catalogue, brief, motor):
    # At 144 r/min and 90%, 40 and 400 N·m need 0.67 and 6.7 kW.
    # A 4 kW motor starts with 1.7 times its torque, but a peak may take only 0.8 of its breakdown 2.
    drive = select(
        Duty(speed=145, torque=40, service_factor=1, **brief), own_catalogue(GEARS), "gears"
    ).recommended
    assert drive.motor_kw == motor


def test_a_bare_motor_grows_for_a_peak(builtin):
    # 10 N·m is 1.5 kW, and 2.2 with the margin. No motor gives 60 N·m, or 9 kW, at under half that size.
    assert offered(Duty(speed=1450, torque=10)) == ["MOTOR 2.2 kW 4P"]
    assert select(Duty(speed=1450, torque=10, peak_torque=60)).recommended.motor_kw >= 5.5


def test_a_very_slow_input_is_provisional_and_a_slow_one_warned_of(own_catalogue):
    catalogue = own_catalogue(FLAT | {"input_speed": 1500})
    slow = select(duty(speed_min=30, speed_max=150, input_speed=300), catalogue)
    assert "slow-input" in {advice.rule for advice in slow.advice}
    slower = select(duty(speed_min=30, speed_max=150, input_speed=299), catalogue)
    assert (slower.candidates, slower.provisional[0].designation) == ((), "A")


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ({"speed_min": 4, "speed_max": 11, "torque": 200}, "SPT0.37-III"),
        ({"speed_min": 300, "speed_max": 900, "torque": 250}, "P8W-37 JB/T 7668"),
    ],
)
def test_a_size_with_no_vertical_build_is_not_offered_vertically(builtin, keys, name):
    assert name in offered(duty(**keys), single_stage=True)
    assert name not in offered(duty(**keys, mounting="vertical"), single_stage=True)
    assert assess(duty(**keys, mounting="vertical"), name).exclusions[0].rule == "no-vertical-build"


def test_a_build_that_nothing_confirms_is_unknown(own_catalogue):
    assert check(assess(duty(mounting="vertical"), "A", own_catalogue(FLAT)), "mounting").verdict == "unknown"


@pytest.mark.parametrize("keys", [{"speed_accuracy": "1%"}, {"ambient_temperature": 150}])
def test_what_no_variator_can_meet_gets_none(builtin, keys):
    assert offered(duty(**keys)) == []


def test_range_headroom_allows_for_the_start(own_catalogue):
    # 10 N·m plus 0.05 N·m for each r/min reaches twice the rating at 600 r/min.
    heavy = duty(speed_max=400, inertia=1.5 / math.pi, start_time=1)
    assert 585 <= select(heavy, own_catalogue(FLAT)).recommended.headroom.speed_max <= 600


def test_a_unit_that_shares_no_speed_is_no_near_miss_but_still_compares_torque(own_catalogue):
    slow = duty(speed_min=1, speed_max=4, torque=900)
    catalogue = own_catalogue(FLAT)
    assert not select(slow, catalogue).near_misses
    assert [failure.id for failure in assess(slow, "A", catalogue).failures] == ["speed-min", "torque"]


def test_a_reversing_pulse_drive_may_reverse(builtin):
    drives = select(duty(speed_min=0, speed_max=150, torque=2, reversals_per_hour=5), limit=0).candidates
    assert {drive.stages[0].series for drive in drives} == {"zero-max-reversing"}


def test_a_reducer_with_no_rating_is_provisional(own_catalogue):
    catalogue = own_catalogue(FLAT, GEARS | {"torque_at_min": None})
    for keys, name in (({"speed": 145}, "G"), ({"speed_min": 20, "speed_max": 80}, "A + G")):
        selection = select(Duty(torque=50, **keys), catalogue, list(catalogue.series()))
        assert not selection.candidates
        assert name in [drive.designation for drive in selection.provisional]


def test_explain_agrees_with_select_on_trains(builtin):
    slow = Duty(speed_min=100, speed_max=700, power=2)
    assert explain(slow, "kopp-k").drive.verdict == "pass"
    train = select(Duty(speed_min=2, speed_max=8, torque=3000), series=PATENT_TRAINS).recommended
    assert assess(train.duty.replace(final_stage="chain"), train.designation).verdict == "fail"


def test_a_reducer_carries_the_service_factor(own_catalogue):
    catalogue = own_catalogue(GEARS)
    assert (
        check(assess(Duty(speed=145, torque=300, service_factor=1.5), "G", catalogue), "torque").required
        == 450
    )
    assert offered(Duty(speed=145, torque=333, service_factor=1.5), catalogue, series="gears") == ["G"]
    assert offered(Duty(speed=145, torque=334, service_factor=1.5), catalogue, series="gears") == []


def test_the_overhung_load_carries_the_service_factor(own_catalogue):
    catalogue = own_catalogue(FLAT | {"radial_load": 400}, overhung_factors={"chain": 1.2})
    wheel = duty(output_element="chain", element_diameter=100, radial_load=50, service_factor=1.5)
    # 10 N·m at a radius of 50 mm is 200 N.
    assert check(assess(wheel, "A", catalogue), "radial-load").required == pytest.approx(50 + 200 * 1.5 * 1.2)
    assert offered(wheel, catalogue, single_stage=True) == []


def test_any_check_that_grows_with_the_load_limits_headroom(own_catalogue, monkeypatch):
    def nearly_full(fitted):
        yield Check("new", Text.of("New"), 99, 100, "", Text.of(""), Text.of(""), grows_with_load=True)

    monkeypatch.setattr(Variator, "checks", (*Variator.checks, nearly_full))
    assert assess(duty(), "A", own_catalogue(FLAT)).headroom.load == pytest.approx(1 / 99)


def test_the_design_method_does_not_hang_on_the_citation(own_catalogue):
    frame = {
        "series": "own",
        "family": "few-tooth-difference",
        "model": "No.1",
        "ratio": 11,
        "torque_at_min": 196,
    }
    catalogue = own_catalogue(
        frame | {"source": "Confirmed by maker; series-patent"}, design_method="few-tooth"
    )
    coarse = Duty(speed=130, torque=50, reducer_pitch_error=0.4)
    assert check(assess(coarse, "No.1", catalogue), "tooth-interference").verdict == "fail"
