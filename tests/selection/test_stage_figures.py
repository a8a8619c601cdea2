"""The figures of belts, chains, inverters and specified gear units, in their places in a train."""

import math

import pytest
from pytest import approx

from drivesel import Duty, assess, select
from drivesel.checks.v_belt import BeltDrive
from drivesel.knowledge.flexible_drives import belt_data
from tests.selection.test_check_figures import RATED, TIMES, fixed, of_stage, slow
from tests.selection.test_checks import FLAT, GEARS, K, check, duty
from tests.selection.test_drive_facts import CHAIN, GEARMOTOR
from tests.selection.test_fittings import names

BELT = "V-BELT 3xSPZ1250 100/200"
# The pitch radius in m of the chain's small sprocket, and what the chain multiplies its torque by.
RADIUS = 0.0254 / 2 / math.sin(math.pi / 19)
CHAIN_GAIN = 2 * 0.95
WORM = GEARS | {"family": "worm-reducer", "efficiency": 0.7, "input_speed": 1400}


def test_a_belt_behind_a_variator_is_judged_at_its_top_speed(catalogue_of):
    drive = assess(duty(speed_min=100, speed_max=400), f"A + {BELT}", catalogue_of(FLAT, GEARS))
    belt = BeltDrive(belt_data().sections["SPZ"], 100, 200, 1250, count=3)
    assert check(drive, "linear-speed").required == approx(math.pi * 0.1 * 800 / 60)
    assert of_stage(drive, "torque", 1).allowed == approx(belt.allowed_torque(800) * 2 * 0.94)
    # A prints neither its shaft's diameter nor the pull that it takes.
    pull = check(drive, "radial-load")
    assert (pull.required, pull.verdict) == (approx(belt.shaft_pull([(800, 10 / 2 / 0.94)], 1)), "unknown")
    assert check(drive, "wheel-bore").verdict == "unknown"
    assert pull.grows_with_load and pull.binds_speeds and check(drive, "linear-speed").binds_speeds


def test_a_belt_is_designed_for_a_hard_start_and_no_more(builtin):
    drive = assess(Duty(speed=725, torque=10, starting_torque=200, service_factor=2), "V-BELT i=2")
    assert 0.6 < of_stage(drive, "starting-torque", 0).utilisation <= 1


@pytest.mark.parametrize(
    ("keys", "has_bush"),
    [
        ({"peak_torque": 600}, True),
        ({"peak_torque": 2000}, False),
        ({"torque": 400, "service_factor": 5}, False),
    ],
)
def test_a_pulley_gets_no_bush_that_would_slip_under_its_highest_torque(builtin, keys, has_bush):
    """The small pulley gets about half the machine's torque."""
    drive = assess(Duty(**{"speed": 725, "torque": 40, "motor_power": 3} | keys), BELT)
    assert bool(names(drive, "bush")) is has_bush


@pytest.mark.parametrize(
    ("keys", "torque"), [({}, 1.5 * 150), ({"peak_torque": 500, "starting_torque": 300}, 500)]
)
def test_a_chains_pull_is_that_of_the_factored_load_or_the_highest_peak(catalogue_of, keys, torque):
    wanted = fixed(speed=70, torque=150, service_factor=1.5, **keys)
    pull = check(assess(wanted, f"G + {CHAIN}", catalogue_of(FLAT, GEARS)), "chain-pull")
    assert pull.required == approx(torque / CHAIN_GAIN / RADIUS)
    assert pull.grows_with_load


@pytest.mark.parametrize(("pull", "verdict"), [(900, "unknown"), (1100, "fail")])
@pytest.mark.parametrize(
    ("name", "factors"), [("G20", {}), ("G10", {"chain": 1})], ids=["no factor", "another ratio's limit"]
)
def test_a_chains_pull_can_fail_but_not_pass_a_shaft_that_is_half_known(
    catalogue_of, name, factors, pull, verdict
):
    """Of frame G, only the ratio of 20 prints its overhung load."""
    slower = GEARS | {"designation": "G20", "variant": "20", "ratio": 20, "radial_load": 1000}
    catalogue = catalogue_of(GEARS | {"designation": "G10"}, slower, overhung_factors=factors)
    drive = assess(fixed(speed=35, torque=pull * RADIUS * CHAIN_GAIN), f"{name} + {CHAIN}", catalogue)
    assert (check(drive, "radial-load").required, check(drive, "radial-load").verdict) == (
        approx(pull),
        verdict,
    )


def test_the_error_in_the_centres_is_in_per_cent(builtin):
    """This belt spans 386 mm."""
    error = check(assess(Duty(speed=725, power=3, centre_distance=400), BELT), "centre-distance")
    assert (error.required, error.allowed) == approx((3.5, 5), abs=0.05)


def test_a_geared_inverter_gives_constant_power_above_base_speed(catalogue_of):
    drive = assess(
        slow(speed_min=100, speed_max=175, torque=45), "INVERTER 1.5 kW 4P + G", catalogue_of(FLAT, GEARS)
    )
    torque = of_stage(drive, "torque", 0)
    assert (torque.required, torque.allowed) == approx((1.1 * 45 / TIMES, 1.5 * K / 1750))
    assert check(drive, "speed-max").decides


def test_an_inverter_gives_its_whole_overload_at_rest_with_no_forced_fan(builtin):
    drive = assess(duty(speed_min=100, torque=2, starting_torque=12), "INVERTER 1.5 kW 4P")
    start = check(drive, "starting-torque")
    assert (start.required, start.allowed, start.grows_with_load) == (12, approx(1.5 * RATED), True)
    assert "forced-fan" not in names(drive, "device")


def test_an_inverters_efficiency_is_the_regulations(builtin):
    """EU 2019/1781 gives a loss of 0.237 kW for a motor of 2.2 kW."""
    assert assess(duty(), "INVERTER 2.2 kW 4P").stages[0].efficiency == approx(2.2 / 2.437, abs=0.001)


@pytest.mark.parametrize(("keys", "torque"), [({}, 60), ({"starting_torque": 90}, 90)])
def test_an_inverter_breaks_a_worm_away_under_its_starting_or_slowest_load(catalogue_of, keys, torque):
    """A worm at rest has 4.4 times its running losses."""
    drive = assess(Duty(points=[[100, 60], [140, 30]], **keys), "INVERTER 1.5 kW 4P + G", catalogue_of(WORM))
    running = drive.stages[1].efficiency
    at_rest = running / (running + 4.4 * (1 - running))
    assert check(drive, "motor-starting").required == approx(torque / 10 / at_rest)


def test_a_worm_is_as_efficient_as_at_its_own_lowest_input_speed(catalogue_of):
    def efficiency(designation, low, high):
        drive = assess(
            slow(speed_min=low, speed_max=high), f"INVERTER 1.5 kW 4P + {designation}", catalogue_of(WORM)
        )
        return drive.stages[1].efficiency

    assert efficiency("G", 20, 140) == efficiency("G", 20, 40) == efficiency(f"G + {CHAIN}", 10, 70)
    assert efficiency("G", 0, 140) == efficiency("G", 14, 140) < efficiency("G", 20, 140) < 0.7


def test_a_reducer_above_its_rated_input_keeps_its_power_at_the_top_of_the_range(catalogue_of):
    catalogue = catalogue_of(FLAT, GEARS | {"input_speed": 1400, "max_input_speed": 1800})
    drive = assess(slow(speed_max=175), "INVERTER 3 kW 4P + G", catalogue)
    assert of_stage(drive, "torque", 1).allowed == approx(500 * 1500 / 1750)


def test_a_gearmotors_motor_gives_less_torque_on_a_faster_supply(catalogue_of):
    drive = assess(fixed(speed=168, supply_hz=60), "GM", catalogue_of(GEARMOTOR | {"service_factor": 2}))
    given = check(drive, "motor-torque")
    assert (given.allowed, given.verdict, given.grows_with_load) == (approx(92 / 1.2), "fail", True)


def test_a_motor_alone_is_held_to_its_rated_torque(builtin):
    drive = assess(Duty(speed=1400, torque=9), "MOTOR 1.5 kW 4P")
    assert (check(drive, "torque").required, check(drive, "torque").allowed) == approx((1.1 * 9, RATED))
    assert check(drive, "motor-power").grows_with_load
    assert "at least 1.45" in check(drive, "motor-power").remedy.en


def test_a_flange_that_names_only_its_largest_frame_refuses_a_larger_motor(catalogue_of):
    drive = assess(fixed(), "G", catalogue_of(GEARS | {"motor_frame_max": 80}))
    assert check(drive, "motor-frame").verdict == "fail"


@pytest.mark.parametrize(
    ("keys", "rated", "peak"),
    [
        ({"service_factor": 2}, 2 * 150, None),
        ({"peak_torque": 300, "starting_torque": 200}, 300, None),
        # A start may take twice the rating.
        ({"starting_torque": 500}, 500 / 2, 500),
        ({"starting_torque": 500, "inertia": 1}, 500 / 2, 500),
        ({"peak_torque": 400, "starting_torque": 450}, 400, 450),
    ],
)
def test_a_specified_unit_is_asked_for_the_load_and_peaks_at_its_own_shaft(builtin, keys, rated, peak):
    drive = assess(fixed(speed=70, torque=150, motor_power=1.5, **keys), f"GEAR UNIT i=10 + {CHAIN}")
    asked = drive.stages[0].asked
    assert asked["rated_torque"] == math.ceil(rated / CHAIN_GAIN)
    assert asked["peak_torque"] == (peak and math.ceil(peak / CHAIN_GAIN))


def test_a_specified_unit_bears_its_motor_and_keeps_the_speed_within_its_tolerance(builtin):
    wanted = fixed(speed=69, torque=20, motor_power=1.5, input_speed=1400, speed_tolerance="5%")
    gears, _ = assess(wanted, f"GEAR UNIT i=10 + {CHAIN}").stages
    exact = 1400 / 69 / 2
    # The motor's margin of a tenth is never used in running.
    assert gears.asked["rated_torque"] == approx(RATED * 10 * gears.efficiency / 1.1, abs=0.1)
    assert (gears.asked["ratio_min"], gears.asked["ratio_max"]) == approx(
        (exact / 1.05, exact / 0.95), abs=0.01
    )


@pytest.mark.parametrize(
    ("keys", "ratios"),
    [
        ({}, (10 / 1.05, 10 * 1.05)),
        # A runs from 100 to 1000 r/min.
        ({"speed_min": 10.2, "speed_max": 98}, (100 / 10.2, 1000 / 98)),
        ({"torque": 92, "service_factor": 2}, None),
    ],
)
def test_a_specified_ratio_keeps_its_variator_within_range_and_rating(catalogue_of, keys, ratios):
    wanted = slow(**keys)
    _, gears = assess(wanted, "A + GEAR UNIT i=10", catalogue_of(FLAT, GEARS)).stages
    ratios = ratios or (2 * 92 / 20 / gears.efficiency, 10 * 1.05)
    assert (gears.asked["ratio_min"], gears.asked["ratio_max"]) == approx(ratios, abs=0.01)
    assert gears.asked["input_speed"] == approx(10 * wanted.curve.high)


def test_a_specified_rating_is_rounded_up_to_three_figures(builtin):
    (gears,) = assess(fixed(speed=20, torque=7701, service_factor=2), "GEAR UNIT i=73").stages
    assert gears.asked["rated_torque"] == 15_500


def test_a_forced_fan_adds_no_torque_above_base_speed(builtin):
    drive = assess(duty(speed_min=100, speed_max=1750, torque=7), "INVERTER 1.5 kW 4P")
    assert "forced-fan" in names(drive, "device")
    assert check(drive, "torque").allowed == approx(1.5 * K / 1750)


def test_an_inverter_is_sized_for_the_harder_of_its_running_load_and_its_start(builtin):
    """A motor of 1.5 kW gives 10.2 N·m, and 15.3 briefly. One of 1.1 kW gives 11.3 briefly."""
    wanted = Duty(speed_min=100, speed_max=1400, torque=2, starting_torque=15)
    assert select(wanted).inverter.motor_kw == 1.5


@pytest.mark.parametrize(("allowed", "verdict"), [(None, "unknown"), (50, "fail"), (5000, "pass")])
def test_a_belts_pull_is_checked_on_the_input_shaft_that_it_drives(catalogue_of, allowed, verdict):
    """What G's output shaft takes says nothing of its input shaft. The centres given are not this belt's."""
    gears = GEARS | {"input_radial_load": allowed, "radial_load": 10}
    catalogue = catalogue_of(gears, overhung_factors={"v-belt": 1})
    drive = assess(fixed(speed=70, centre_distance=900), f"{BELT} + G", catalogue)
    _, driven = (check for check in drive.checks if check.id == "radial-load")
    assert driven.verdict == verdict
    assert [check.verdict for check in drive.checks if check.id == "wheel-bore"] == ["pass", "unknown"]
    assert "centre-distance" not in {check.id for check in drive.checks}


@pytest.mark.parametrize(("air", "allowed"), [(50, approx(0.9 * RATED)), (65, None)])
def test_an_inverters_motor_loses_a_hundredth_for_each_degree_above_40(builtin, air, allowed):
    drive = assess(duty(speed_min=800, torque=5, ambient_temperature=air), "INVERTER 1.5 kW 4P")
    assert check(drive, "torque").allowed == allowed


def test_a_motor_too_small_for_a_flange_fails(catalogue_of):
    drive = assess(slow(), "INVERTER 1.5 kW 4P + G", catalogue_of(GEARS | {"motor_frame_min": 100}))
    frame = check(drive, "motor-frame")
    assert (frame.required, frame.allowed, frame.verdict) == (90, 100, "fail")


def test_a_specified_unit_is_asked_for_the_loads_on_its_own_shaft(builtin):
    wanted = fixed(radial_load=700, axial_load=300)
    (last,) = assess(wanted, "GEAR UNIT i=10").stages
    assert [last.asked[name] for name in ("radial_load", "axial_load", "motor_kw")] == [700, 300, 1.5]
    first, _ = assess(wanted.replace(speed=70), f"GEAR UNIT i=10 + {CHAIN}").stages
    assert first.asked["radial_load"] == math.ceil(80 / CHAIN_GAIN / RADIUS)
    assert first.asked["axial_load"] is None


@pytest.mark.parametrize(
    ("keys", "name", "verdict"),
    [
        ({"peak_torque": 200}, "peak-torque", "fail"),
        ({"overhauling": True}, "back-driving", "fail"),
        ({"supply_hz": 60, "speed": 168}, "input-conversion", "pass"),
        ({}, "tooth-interference", "unknown"),
    ],
)
def test_a_gearmotor_gets_the_checks_of_any_gear_unit(catalogue_of, keys, name, verdict):
    worm = GEARMOTOR | {"family": "worm-reducer", "efficiency": 0.6}
    drive = assess(fixed(**keys), "GM", catalogue_of(worm, design_method="few-tooth"))
    assert check(drive, name).verdict == verdict


def test_a_chain_fails_beyond_its_rated_torque_or_speed(builtin):
    """Mott rates one strand of No. 80 for 44 hp on 17 teeth at 900 r/min, and for less when faster."""
    drive = assess(Duty(speed=1450, power=75, input_speed=2900), "CHAIN 16A-1x100 17/34")
    assert {"torque", "linear-speed"} <= {failure.id for failure in drive.failures}


def test_a_belt_that_feeds_a_variator_is_checked_too(catalogue_of):
    drive = assess(duty(), "A", catalogue_of(FLAT | {"input_speed": 600}))
    assert (check(drive, "feed-torque").verdict, check(drive, "linear-speed").verdict) == ("pass", "pass")


def test_a_made_to_order_reducer_leaves_its_torque_unknown(catalogue_of):
    drive = assess(slow(speed_min=3, speed_max=12), "A + CYCLOID i=72", catalogue_of(FLAT, GEARS))
    assert (of_stage(drive, "torque", 1).verdict, drive.verdict) == ("unknown", "unknown")


def test_a_specified_unit_stays_provisional_until_its_maker_confirms_each_rating(builtin):
    drive = assess(fixed(starting_torque=200), "GEAR UNIT i=10")
    assert drive.verdict == "unknown"
    assert {"torque", "peak-torque", "thermal", "input-speed"} <= {check.id for check in drive.open_questions}
