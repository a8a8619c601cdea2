"""The ranking follows the office's practice, and every door leads with the one offer."""

import random
from itertools import pairwise
from pathlib import Path

import pytest

from drivesel import Duty, assess, read_duty, select
from drivesel.catalogue.db.office_range import set_range
from drivesel.catalogue.db.reading import open_catalogue
from drivesel.reports import phrases
from drivesel.selection import explain
from tests.quoting.samples import draft
from tests.selection.test_checks import GEARS
from tests.web.support import copy_database

pytestmark = pytest.mark.usefixtures("builtin")
RANGE = {"speed_min": 200, "speed_max": 900, "torque": 5, "load": "steady"}
WORMS = ["nmrv", "roller-chain-stage", "v-belt-stage"]


def offer(series=(), house=None, **keys):
    return select(Duty(**keys), series=series, house=house, limit=1).offer


def roles(drive):
    return [stage.role for stage in drive.stages]


@pytest.fixture
def without(tmp_path):
    """Makes a house folder that switches a rule off."""

    def folder(rule):
        (tmp_path / "house").mkdir(exist_ok=True)
        (tmp_path / "house" / "off.toml").write_text(f'[[rule]]\nid = "{rule}"\nenabled = false\n')
        return tmp_path / "house"

    return folder


def test_the_nearest_ratio_is_sized_for_its_own_speed_and_states_the_error(without, cli):
    """1400 r/min through 40:1 is 35 r/min, and no other NMRV comes within 5% of 32.7 on any motor."""
    keys = {"speed": 32.7, "torque": 60, "load": "steady"}
    drive = offer(WORMS, **keys)
    assert (roles(drive), drive.speed_error) == (["reducer"], pytest.approx(35 / 32.7 - 1))
    assert drive.stages[0].power == pytest.approx(60 * 35 / 9549, rel=1e-3)
    headline = f"{drive.designation}. It gives 35 r/min, 7% faster than asked."
    assert (
        headline in cli("select", "--speed", 32.7, "--torque", 60, "--load", "steady", "--series", "nmrv").out
    )
    for strict in (
        offer(WORMS, **keys, speed_tolerance=0.02),
        offer(WORMS, without("nearest-ratio"), **keys),
    ):
        assert abs(strict.speed_error) <= 0.05 and not phrases.off_speed(strict).en


def test_a_pump_is_not_run_fast_to_save_a_belt():
    """At 8% over its speed a centrifugal pump would take 26% more power."""
    keys = {"speed": 2700, "power": 6}
    assert roles(offer(**keys)) == ["motor"]
    assert roles(offer(**keys, machine_kind="centrifugal-pump")) == ["belt"]


def test_one_gear_unit_beats_one_with_a_chain_even_on_a_larger_motor(own_catalogue, without):
    wasteful = GEARS | {"model": "W", "ratio": 30, "efficiency": 0.4}
    catalogue = own_catalogue(wasteful, GEARS | {"efficiency": 0.97})
    asked = Duty(speed=47, torque=200, load="steady")
    assert select(asked, catalogue).offer.designation == "W"
    other = select(asked, catalogue, house=without("one-gear-unit-first")).offer
    assert len(other.stages) == 2
    assert "practice" in explain(asked, other.designation, catalogue).summary.en


def test_running_losses_count_by_the_hours(own_catalogue):
    """Both need 2.2 kW: 1.46 kW × 1.1 is 1.66 kW at 0.97, and 2.14 kW at 0.75."""
    catalogue = own_catalogue(
        GEARS | {"model": "Lossy", "torque_at_min": 300, "efficiency": 0.75},
        GEARS | {"torque_at_min": 400, "efficiency": 0.97},
    )
    asked = Duty(speed=143, torque=98, service_factor=1, hours_per_day=2)
    assert select(asked, catalogue).offer.designation == "Lossy"
    assert select(asked.replace(hours_per_day=16), catalogue).offer.designation == "G"
    assert "loses more" in explain(asked.replace(hours_per_day=16), "Lossy", catalogue).summary.en


def test_a_worm_that_runs_all_day_at_several_kw_is_never_the_offer():
    keys = {"speed": 144, "power": 3, "load": "steady"}
    assert offer(["nmrv"], **keys, hours_per_day=2).main.series == "nmrv"
    selection = select(Duty(**keys, hours_per_day=16), series="nmrv", limit=1)
    assert [reason.rule for reason in selection.recommended.poor_fit] == ["worm-wastes-power"]
    assert selection.offer is selection.specification


def test_no_unit_is_far_too_large_to_save_a_motor_size(own_catalogue):
    """10.2 kW × 1.1 needs 11.8 kW at 0.95 and 15.4 kW at 0.73, so the huge unit saves a size."""
    fitting = GEARS | {"model": "G100", "ratio": 45, "torque_at_min": 5000, "efficiency": 0.72}
    huge = GEARS | {"model": "Huge", "ratio": 45, "torque_at_min": 300_000, "efficiency": 0.95}
    catalogue = own_catalogue(fitting, huge)
    asked = Duty(speed=32.8, torque=2974, load="steady")
    drive = select(asked, catalogue, "gears").offer
    assert (drive.designation, drive.motor_kw, assess(asked, "Huge", catalogue).motor_kw) == (
        "G100",
        18.5,
        15,
    )


def test_a_crusher_runs_on_belts_unless_the_duty_or_the_office_says_no(without):
    keys = {"speed": 250, "power": 20, "machine_kind": "crusher"}
    assert roles(offer(**keys)) == ["belt"]
    assert roles(offer(**keys, belt_or_chain=False)) == ["reducer"]
    assert roles(offer(house=without("v-belts-for-fans-and-crushers"), **keys)) == ["reducer"]


def test_a_variable_speed_that_asks_for_a_chain_gets_one():
    assert roles(offer(speed_min=200, speed_max=600, torque=10, final_stage="chain")) == ["variator", "chain"]


@pytest.mark.parametrize(
    ("keys", "is_inverter_fed"),
    [
        ({}, False),
        ({"remote_control": True}, True),
        ({"speed_accuracy": "4%"}, True),
        ({"machine_kind": "centrifugal-pump"}, True),
        ({"machine_kind": "metering-pump"}, False),
        ({"speed_min": 20, "speed_max": 100, "torque": 400, "load": "shock", "hours_per_day": 16}, True),
        ({"speed_control": "inverter"}, True),
        ({"speed_control": "mechanical", "remote_control": True}, False),
    ],
)
def test_the_inverter_leads_exactly_where_the_text_calls_it_better(keys, is_inverter_fed):
    selection = select(Duty(**RANGE | keys), limit=1)
    verdict = phrases.inverter_verdict(selection.inverter).en
    assert selection.offer.is_inverter_fed == is_inverter_fed
    assert (
        verdict.startswith(("The inverter drive is the better", "The duty asks for an inv"))
        == is_inverter_fed
    )
    assert not selection.recommended.is_inverter_fed


def test_an_office_may_keep_its_variators_first(without, builtin_db, tmp_path):
    remote = Duty(**RANGE, remote_control=True)
    assert not select(remote, house=without("inverter-for-control")).offer.is_inverter_fed
    copy_database(builtin_db, tmp_path / "office.db")
    set_range(open_catalogue(tmp_path / "office.db"), ["jbt6950-torque"])
    assert select(remote, tmp_path / "office.db").offer.main.series == "jbt6950-torque"
    assert select(remote.replace(speed_control="inverter"), tmp_path / "office.db").offer.is_inverter_fed


def test_a_mechanical_drive_that_cannot_be_had_is_not_replaced_by_an_inverter():
    assert offer(speed_min=500, speed_max=1400, power=400, speed_control="mechanical") is None


def test_the_example_keeps_its_variator():
    example = read_duty(Path(__file__).parents[2] / "examples" / "duty.toml")
    assert roles(select(example).offer) == ["variator"]


def test_a_chosen_motor_is_kept_and_needs_no_margin():
    """200 N·m at 60 r/min takes 1.3 kW, and 230 N·m takes 1.45 kW before any losses."""
    assert offer(speed=60, torque=200, motor_power=3).motor_kw == 3
    assert offer(speed=60, torque=215, motor_power="2 hp").motor_kw == 1.5
    assert offer(speed=60, motor_power=4).motor_kw == 4
    assert offer(speed=60, torque=300, motor_power=1.5) is None
    assert offer(**RANGE, motor_power=1.5).motor_kw == 1.5
    named = assess(Duty(**RANGE, motor_power=2.2), "D 015 I A 1.5 JB/T 6950-93")
    assert [reason.rule for reason in named.exclusions] == ["chosen-motor"]


def test_a_chosen_motor_that_is_weaker_than_the_load_is_called_so():
    """330 N·m at 59 r/min takes 330 × 59 / 9549 = 2.04 kW."""
    answer = select(Duty(speed_min=15, speed_max=59, torque=330, motor_power=1.5))
    warnings = [advice.text.en for advice in answer.advice if advice.rule == "chosen-motor-too-small"]
    assert answer.offer is None
    assert len(warnings) == 1
    assert "takes 2.04 kW" in warnings[0]
    assert "only 1.5 kW" in warnings[0]


def test_the_terminal_json_batch_and_quotation_lead_with_the_same_drive(
    cli, builtin_db, tmp_path, monkeypatch
):
    copy_database(builtin_db, tmp_path / "office.db")
    monkeypatch.setenv("DRIVESEL_DB", str(tmp_path / "office.db"))
    keys = RANGE | {"remote_control": True}
    (tmp_path / "duty.toml").write_text(
        'speed_min = 200\nspeed_max = 900\ntorque = 5\nload = "steady"\nremote_control = true'
    )
    (tmp_path / "rows.csv").write_text(",".join(keys) + "\n200,900,5,steady,yes\n")
    name = offer(**keys).designation
    assert name.startswith("INVERTER")
    assert f"Recommended, with an inverter: {name}" in cli("select", tmp_path / "duty.toml").out
    assert cli("select", tmp_path / "duty.toml", "--json").json["offer"]["designation"] == name
    assert f'"designation": "{name}"' in cli("batch", tmp_path / "rows.csv", "--json").out
    assert draft({"duty": keys, "unit_price": 1}).lines[0].title.en == name
    assert "is the recommendation" in explain(Duty(**keys), name).summary.en


def test_one_gear_unit_does_not_win_with_twice_the_motor():
    """3.6 kW × 1.1 through two units of 0.9 needs 5.5 kW. The one unit that holds takes no such motor."""
    assert offer(speed=3.97, torque=8610, load="shock", hours_per_day=24).motor_kw == 5.5


def test_a_second_worm_is_not_added_to_save_a_small_motors_size():
    drives = [offer(speed=12.8, torque=torque, load="steady") for torque in (34.6, 39.8)]
    assert [len(drive.stages) for drive in drives] == [1, 1]
    assert drives[0].motor_kw <= drives[1].motor_kw


@pytest.mark.parametrize("seed", range(8))
def test_a_heavier_load_never_gets_a_smaller_motor(seed):
    draw = random.Random(seed)
    speed = 3 * 400 ** draw.random()
    lightest = min(9549 * 0.15 * 80 ** draw.random() / speed, 2000)
    keys = {"speed": speed, "load": draw.choice(("steady", "shock")), "hours_per_day": draw.choice((8, 24))}
    motors = [offer(**keys, torque=lightest * 1.2**step).motor_kw for step in range(10)]
    assert all(lighter <= heavier for lighter, heavier in pairwise(motors))
    assert motors[0] < motors[-1]
