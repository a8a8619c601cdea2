"""Seeded duties against the brute-force reference."""

import math
import random

import pytest

from drivesel import Duty, assess, select
from drivesel.duty.keys import duty_keys
from drivesel.selection import explain
from drivesel.selection.composing import tree
from drivesel.selection.index import columns
from tests.selection import makers, reference

pytestmark = pytest.mark.usefixtures("builtin")
# The reference samples the range, so it may miss this much of the true worst case.
SAMPLING = 2e-3


def in_general_use(unit):
    return unit.series not in ("pu", "uc", "few-tooth", "nmrv")


def assert_same_as_brute_force(duty, offered, units):
    by_name = {drive.designation: drive for drive in offered}
    for unit in units:
        used = reference.utilisation(duty, unit, units)
        if unit.designation in by_name:
            assert used <= 1 + 1e-9, f"{unit.designation} is overloaded"
            assert used - 1e-9 <= by_name.pop(unit.designation).utilisation <= used + SAMPLING
        else:
            assert used > 1 - SAMPLING, f"{unit.designation} was missed"
    assert not by_name


@pytest.mark.parametrize("seed", range(30))
def test_single_stages_are_exactly_those_that_hold(seed, units):
    duty = reference.random_duty(seed)
    offered = select(Duty(**duty), single_stage=True, limit=0).candidates
    assert_same_as_brute_force(duty, offered, list(filter(in_general_use, units)))


def test_the_seeded_duties_are_not_all_refused():
    answered = [
        select(Duty(**reference.random_duty(seed)), single_stage=True).candidates for seed in range(30)
    ]
    assert 15 <= sum(map(bool, answered)) < 30


@pytest.mark.parametrize("seed", range(6))
def test_a_random_catalogue_in_small_blocks(seed, own_catalogue, monkeypatch):
    monkeypatch.setattr(columns, "BLOCK_ROWS", 7)
    monkeypatch.setattr(tree, "MANY_UNITS", 2)
    monkeypatch.setattr(tree, "MOST_DRIVERS", 3)
    draw = random.Random(seed)
    rows = []
    for number in range(80):
        low = draw.uniform(20, 200)
        high = draw.uniform(1200, 4000)
        torque = math.exp(draw.uniform(0, 6))
        inner = sorted(draw.uniform(low, high) for _ in range(draw.randrange(4)))
        rows.append(
            {
                "model": f"M{number}",
                "family": (family := draw.choice(["toroidal", "cup-ring", "multi-disc"])),
                "series": family,
                "motor_kw": draw.choice([1.5, 3, 4, 7.5, 11]),
                "speed_min": low,
                "speed_max": high,
                "torque_at_min": torque * draw.uniform(1, 4),
                "torque_at_max": torque,
                "points": tuple((n, torque * draw.uniform(0.6, 3)) for n in inner),
            }
        )
    catalogue = own_catalogue(*rows)
    duty = reference.random_duty(seed, slowest=200, fastest=300)
    every = select(Duty(**duty), catalogue, single_stage=True, limit=0).candidates
    assert_same_as_brute_force(duty, every, catalogue.ratings())
    assert [drive.motor_kw for drive in every] == sorted(drive.motor_kw for drive in every)
    leaders = {drive.stages[0].family: drive.designation for drive in reversed(every)}
    assert set(leaders.values()) <= {
        drive.designation for drive in select(Duty(**duty), catalogue, single_stage=True).candidates
    }


def offers(selection):
    return [drive for drive in (*selection.candidates, selection.specification, selection.inverter) if drive]


def seeded_fixed_duty(seed):
    """Some ask for a chain, as one is not put beside a gear unit that does without."""
    return reference.random_fixed_duty(seed) | ({} if seed % 10 else {"final_stage": "chain"})


@pytest.mark.parametrize("seed", range(100, 130))
def test_every_stage_of_every_train_holds(seed, units):
    duty = reference.random_duty(seed, slowest=1, fastest=100) if seed % 2 else seeded_fixed_duty(seed)
    drives = offers(select(Duty(**duty), limit=12))
    assert drives
    for drive in drives:
        shares, ratio = reference.shares_used(duty, drive, units)
        # Efficiencies are kept to three decimals.
        assert max(shares) <= 1.004, drive.designation
        if "speed" in duty:
            assert drive.input_speed / ratio == pytest.approx(duty["speed"], rel=0.1)


@pytest.mark.parametrize("series", ["r-helical", "k-bevel", "f-parallel"])
def test_no_helical_or_bevel_unit_is_overloaded(series, units):
    """The duties reach 60 kW, and some have a range of speeds."""
    frames = set()
    for seed in range(600, 616):
        draw = random.Random(seed)
        speed = math.exp(draw.uniform(math.log(8), math.log(190)))
        torque = min(reference.K * math.exp(draw.uniform(-1.5, 4.1)) / speed, 8000)
        duty = {"speed": speed} if seed % 4 else {"speed_min": speed / 3, "speed_max": speed}
        duty |= {"torque": torque, "load": draw.choice(list(reference.GENERAL))}
        duty["hours_per_day"] = draw.choice([8, 24])
        for drive in offers(select(Duty(**duty), series=[series, "kopp-k", "roller-chain-stage"], limit=4)):
            shares, _ = reference.shares_used(duty, drive, units)
            assert max(shares) <= 1.004, drive.designation
            frames |= {stage.model for stage in drive.stages if stage.series == series}
    assert len(frames) >= 7


def test_the_seeded_trains_have_every_kind_of_stage():
    duties = map(seeded_fixed_duty, range(100, 130, 2))
    drives = [drive for duty in duties for drive in offers(select(Duty(**duty), limit=12))]
    layouts = {tuple(stage.role for stage in drive.stages) for drive in drives}
    assert layouts >= {
        ("reducer",),
        ("belt",),
        ("reducer", "chain"),
        ("belt", "reducer"),
        ("reducer", "reducer"),
    }


@pytest.mark.parametrize("seed", range(400, 420))
def test_no_smaller_motor_would_do_with_one_worm(seed, units):
    duty = reference.random_fixed_duty(seed) | {
        "speed": random.Random(seed).choice([14, 28, 47, 70, 140, 187])
    }
    duty["torque"] = min(duty["torque"], 300)
    worms = [unit for unit in units if unit.series == "nmrv"]
    # Up to 1.5 kW a four-pole motor runs at the tables' 1400 r/min.
    frames = {kw: frame for kw, frame in makers.FRAMES.items() if kw <= 1.5}
    enough = [
        kw
        for unit in worms
        for kw, frame in frames.items()
        if abs(1400 / unit.ratio / duty["speed"] - 1) < 0.05
        and reference.factor(duty, "") * duty["torque"] <= unit.torque_at_min
        and 1.1 * duty["torque"] * 1400 / unit.ratio / reference.K / unit.efficiency <= kw
        and unit.motor_frame_min <= frame <= unit.motor_frame_max
    ]
    assert select(Duty(**duty)).recommended.motor_kw <= min(enough, default=math.inf)


@pytest.mark.parametrize("seed", range(500, 524))
def test_explain_agrees_with_select(seed):
    draw = random.Random(seed)
    keys = reference.random_duty(seed) if seed % 2 else reference.random_fixed_duty(seed)
    extras = [
        {"supply_hz": 60},
        {"input_speed": 1750},
        {"input_speed": 960},
        {"inertia": 0.5},
        {"final_stage": "chain"},
        {},
    ]
    selection = select(Duty(**keys | draw.choice(extras)))
    for drive in (*offers(selection), *selection.provisional, *selection.near_misses):
        if not drive.designation.endswith("…"):
            again = assess(selection.duty, drive.designation)
            assert (again.designation, again.motor, again.checks) == (
                drive.designation,
                drive.motor,
                drive.checks,
            )
    if (best := selection.offer) and best.verdict == "pass":
        assert "is the recommendation" in explain(selection.duty, best.designation).summary.en


@pytest.mark.parametrize("seed", range(200, 208))
def test_no_variator_that_a_reducer_would_make_adequate_is_missed(seed, own_catalogue, units):
    draw = random.Random(seed)
    variators = draw.sample(
        [u for u in units if u.series in ("jbt6950-torque", "multi-disc-power", "ps")], 25
    )
    reducers = [
        {
            "series": "gears",
            "family": "gear-reducer",
            "model": f"G{size}-{ratio}",
            "ratio": ratio,
            "torque_at_min": size,
            "efficiency": draw.uniform(0.5, 0.97),
        }
        for size in (100, 1000, 30000)
        for ratio in (5, 8, 12.5, 20, 31.5, 50, 80)
    ]
    fields = (
        "series",
        "family",
        "model",
        "variant",
        "motor_kw",
        "poles",
        "designation",
        "speed_min",
        "speed_max",
    )
    fields += ("torque_at_min", "torque_at_max", "power_at_min", "power_at_max")
    catalogue = own_catalogue(
        *({name: getattr(unit, name) for name in fields} for unit in variators), *reducers
    )
    duty = reference.random_duty(seed, slowest=8, fastest=30)
    offered = {
        drive.main.designation
        for drive in select(Duty(**duty), catalogue, list(catalogue.series()), limit=0).candidates
    }
    needed = reference.factor(duty, "") * max(reference.required(duty, n) for n in reference.speeds(duty))
    strong = [reducer for reducer in reducers if reducer["torque_at_min"] >= needed]
    for unit in variators:
        best = min(reference.utilisation(duty, unit, units, r["ratio"], r["efficiency"]) for r in strong)
        assert unit.designation in offered or best > 1 - SAMPLING, unit.designation


@pytest.mark.parametrize("seed", range(600, 609))
def test_an_assumption_that_decides_is_one_whose_other_value_gives_another_drive(seed):
    keys = reference.random_duty(seed) if seed % 3 else reference.random_fixed_duty(seed)
    duty = Duty(**{key: value for key, value in keys.items() if key != ("load", "hours_per_day")[seed % 2]})
    selection = select(duty)
    for assumption in duty.assumptions:
        others = (value for value in duty_keys()[assumption.key].if_wrong if value != assumption.value)
        drives = [select(duty.replace(**{assumption.key: value}), limit=1).recommended for value in others]
        told = {
            sensitivity.designation
            for sensitivity in selection.sensitivities
            if sensitivity.assumption == assumption
        }
        first = selection.recommended and selection.recommended.designation
        changed = {drive and drive.designation for drive in drives} - {first}
        assert changed == {name for name in told if not (name or "").endswith(" kW)")}


HARSHER = [
    {"load": "shock"},
    {"hours_per_day": 24},
    {"starts_per_hour": 60},
    {"reversals_per_hour": 30},
    {"high_inertia": True},
    {"inertia": 5},
]


@pytest.mark.parametrize("seed", range(300, 310))
def test_a_harsher_duty_admits_nothing_new(seed):
    def admitted(duty):
        return {drive.designation for drive in select(duty, single_stage=True, limit=0).candidates}

    keys = reference.random_duty(seed, slowest=100, fastest=400)
    duty = Duty(**keys)
    draw = random.Random(seed)
    heavier = {name: 1.2 * keys[name] for name in ("torque", "power") if name in keys}
    wider = (
        {}
        if "points" in keys
        else {"speed_min": 0.9 * keys["speed_min"], "speed_max": 1.1 * keys["speed_max"]}
    )
    before = admitted(duty)
    for change in draw.sample([*HARSHER, heavier, wider], 4):
        duty = duty.replace(**change)
        after = admitted(duty)
        assert after <= before
        before = after
