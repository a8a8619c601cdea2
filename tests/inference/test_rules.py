import collections
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from drivesel import Duty, InputError, select
from drivesel.catalogue.db.reading import open_catalogue
from drivesel.catalogue.records import Series, ServiceFactor
from drivesel.core.citations import bibliography
from drivesel.core.text import Text
from drivesel.inference.conclusions import Conclusions
from drivesel.inference.facts import facts_of, holding_torque
from drivesel.inference.review import fires_on
from drivesel.inference.rulebook import load_rulebook
from drivesel.inference.series_descriptions import SeriesDescriptions, describe_series
from drivesel.inference.unit_patterns import unmatched_patterns
from drivesel.knowledge import families

ROOT = Path(__file__).parents[2]
BOOK = load_rulebook()
PLAIN = {"speed_min": 200, "speed_max": 900, "torque": 5.7}
ENDLESS = "9" * 400


@pytest.mark.parametrize("rule", BOOK.rules.values(), ids=BOOK.rules)
def test_each_rule_carries_its_cases_source_and_both_languages(rule):
    assert fires_on(BOOK, rule, rule.fires)
    assert not fires_on(BOOK, rule, rule.quiet)
    assert all(part.split()[0] in bibliography() for part in rule.source.split(";"))
    assert re.search("[\u4e00-\u9fff]", rule.reason.zh)


def test_all_29_families_of_table_1_4():
    rows = [
        re.search(r"table 1-4 row (\d+)", f.source)[1] for f in families().values() if f.kind == "variator"
    ]
    assert rows == [str(number) for number in range(1, 30)]
    assert {trait for family in families().values() for trait in family.traits} <= BOOK.traits


def test_rules_chain_from_inertia_to_factor_and_device():
    conclusions = Conclusions(BOOK, facts_of(Duty(**PLAIN, load="steady", inertia=2)))
    trace = conclusions.with_outcome({"drive_roles": ("variator",)}).trace()
    order = [firing.rule for firing in trace]
    assert order.index("inertia-large") < order.index("class-medium") < order.index("factor-general")
    assert order.index("inertia-large") < order.index("start-heavy") < order.index("protect-heavy-start")
    seen = {name: value.en for name, _, value in trace[order.index("factor-general")].facts}
    assert seen["load_class"] == "medium"


def test_threads_do_not_see_each_others_facts():
    def load_class(number):
        duty = Duty(
            **PLAIN, load=("steady", "moderate", "shock")[number % 3], smooth=number % 2, dusty=number % 5 < 2
        )
        return Conclusions(BOOK, facts_of(duty)).facts["load_class"]

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(load_class, range(60))) == ["light", "medium", "heavy"] * 20


def test_importing_experta_leaves_collections_alone():
    assert not hasattr(collections, "Mapping")


@pytest.fixture
def house(tmp_path):
    def write(text):
        (tmp_path / "house").mkdir(exist_ok=True)
        (tmp_path / "house" / "own.toml").write_text(text, encoding="utf-8")
        return tmp_path / "house"

    return write


def rule(when="{}", then='{ advise = "note" }', name="own", cases="fires = {}\nquiet = { smooth = true }"):
    return f'[[rule]]\nid = "{name}"\nwhen = {when}\nthen = {then}\nreason = "Ours."\n{cases}\n'


def test_the_example_house_rules(builtin, cli):
    folder = ROOT / "examples" / "house-rules"
    assert cli("rules", "check", "--house", folder).status == 0
    selection = select(Duty(**PLAIN, load="shock", hours_per_day=24), house=folder, series=["jbt6950-torque"])
    assert selection.recommended.service_factor == pytest.approx(2.0 * 1.1)
    assert "house rule" in selection.recommended.stages[0].factor_source.en
    assert "slip-under-load" not in {advice.rule for advice in selection.advice}
    assert selection.house_files == ("company.toml",)


def test_house_facts_chain_and_edits_show_at_once(builtin, house, monkeypatch):
    text = "[facts]\nwashdown = { values = [false, true] }\n"
    text += rule("{ clean_room = true }", "{ derive = { washdown = true } }", "wet")
    text += rule("{ washdown = true }", '{ exclude = { family = "planetary-cone-disc" } }')
    monkeypatch.setenv("DRIVESEL_HOUSE", str(house(text)))
    duty = Duty(**PLAIN, clean_room=True)
    assert {r.family: r.rule for r in select(duty).rejected}["planetary-cone-disc"] == "own"
    house(rule(then="{ factor = 3 }"))
    assert select(duty).recommended.service_factor == 3


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (rule("{ hours_per_dai = 5 }"), "unknown fact 'hours_per_dai'. Did you mean 'hours_per_day'"),
        (rule('{ load = "heavy" }'), "unknown value of load"),
        (rule('{ hours_per_day = "10" }'), "bare number"),
        (rule("{ load = { above = 1 } }"), "only numbers"),
        (rule("{ hours_per_day = { over = 1 } }"), "'over' is not one of"),
        (rule(then='{ exclude = { traits = "puls" } }'), "Did you mean 'pulse'"),
        (rule(then='{ factor = "generl" }'), "unknown factor table"),
        (rule(then="{ multiply = 0.5 }"), "from 1 to 100"),
        (rule("{ found = true }", "{ multiply = 2 }"), "can only advise"),
        (rule('{ load_class = "heavy" }', '{ derive = { load_state = "shock" } }'), "circle"),
        (rule() + rule(), "used twice"),
        ('[[rule]]\nid = "smoothnes"\nenabled = false', "Did you mean 'smoothness'"),
        ("[factors.general]\nvalues = [[1, 2]]", "3 rows of 2"),
        ("[[rules]]\nid = 1", "Did you mean 'rule'"),
        ("[facts]\nwet = { valeus = [false, true] }", "own.toml, facts.wet: 'valeus' is not one of"),
        ("devices = 3", "own.toml, devices: '3' does not suit"),
        (rule(f"{{ hours_per_day = {{ above = {ENDLESS} }} }}"), "`above` must be a number of at most"),
        (rule(f"{{ hours_per_day = [8, -{ENDLESS}] }}"), "`hours_per_day` must be a number of at most"),
        (rule(then=f"{{ poor_fit = {{}}, below_speed = {ENDLESS} }}"), "`below_speed` must be a number"),
        (rule(cases=f"fires = {{ drive_power = 0x{ENDLESS * 20} }}"), "`drive_power` must be a number"),
        (f"[factors.general]\ncolumns = [{{ top_speed = {ENDLESS} }}]", "`top_speed` must be a number"),
        ("when = = 1", "not valid TOML"),
    ],
    ids=lambda text: text[-40:],
)
def test_an_unsound_rule_is_found_and_stops_selection(builtin, house, cli, text, words):
    outcome = cli("rules", "check", "--house", house(text))
    assert (outcome.status, words in outcome.out) == (1, True), outcome.out
    with pytest.raises(InputError):
        select(Duty(**PLAIN), house=house(text))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (rule("{ hours_per_day = { above = 24 } }"), "cannot fire"),
        (rule("{ top_speed = { above = 900, below = 800 } }"), "cannot fire"),
        ("[facts]\nwet = { values = [false, true] }\n" + rule("{ wet = true }"), "cannot fire"),
        (rule(then='{ exclude = { series = "nothing" } }'), "picks no family or series"),
        (
            rule('{ mounting = "vertical", smooth = false }', '{ prefer = { family = "slat-chain" } }'),
            "contradicts vertical-shaft",
        ),
        (
            rule("{ peak_ratio = { above = 2 } }", '{ derive = { load_state = "irregular" } }'),
            "contradicts load-shock",
        ),
        (rule(then='{ exclude_units = ["nmrv030*"] }'), "The nearest is 'NMRV 030 i=5'"),
        (rule(then='{ exclude_units = ["NMRV 030*", "NMRV 040"] }'), "'NMRV 040' matches no designation"),
        (rule("{ smooth = true }"), "does not fire on its `fires` case"),
        (rule("{ dusty = false }"), "fires on its `quiet` case"),
        (rule("{ dusty = false }", cases="fires = {}"), "no `quiet` case"),
        (rule(cases="fires = { torque = -1 }"), "is no duty"),
    ],
)
def test_rules_check_finds_rules_that_are_sound_but_wrong(builtin, house, cli, text, words):
    outcome = cli("rules", "check", "--house", house(text))
    assert (outcome.status, words in outcome.out) == (1, True), outcome.out


def test_patterns_that_match_a_unit_or_a_designed_stage_raise_no_problem(builtin, house, cli):
    own = rule(then='{ exclude_units = ["NMRV 030*", "* i=7.5", "CHAIN 08A*"] }', cases="fires = {}")
    assert cli("rules", "check", "--house", house(own)).status == 0
    assert unmatched_patterns(BOOK.rules.values(), open_catalogue(builtin)) == []


def test_a_mistyped_pattern_is_a_warning_when_the_rule_is_stored(builtin, house, cli):
    own = rule(then='{ exclude_units = ["NMVR 030*"] }', cases="fires = {}")
    outcome = cli("rules", "add", house(own) / "own.toml", "--dry-run", "--json")
    (warning,) = outcome.json["warnings"]
    assert "'NMVR 030*' matches no designation" in warning["message"]


def test_a_gap_in_a_house_table_is_an_error_not_a_factor_of_one(builtin, house):
    folder = house(
        "[factors.general]\ncolumns = [{ hours_per_day = { at_most = 8 } }]\nvalues = [[1], [1], [1]]"
    )
    with pytest.raises(InputError, match="no cell"):
        select(Duty(**PLAIN, hours_per_day=9), house=folder)


def test_the_builtin_rules_pass_their_check(builtin, cli):
    assert cli("rules", "check", "--json").json == {"rules": len(BOOK.rules), "problems": []}
    assert [listed["id"] for listed in cli("rules", "list", "--json").json] == list(BOOK.rules)
    assert "mounting = vertical" in cli("rules", "show", "vertical-shaft").out


CLAUSES = [
    *(f"9.1 ({n})" for n in range(1, 10)),
    *("9.1.1 (1)", "9.1.1 (2) 1", "9.1.1 (2) 2", "9.1.1 (5)"),
    *(f"9.1.1 (3) {n}" for n in range(1, 5)),
    *(f"9.1.1 (4) {n}" for n in range(1, 4)),
    *(f"9.1.2 ({n})" for n in range(1, 4)),
    *(f"9.1.2 device {n}" for n in range(1, 5)),
    *(f"9.1.2 note {n}" for n in range(1, 6)),
    *(f"9.2.1 ({n})" for n in range(1, 4)),
    "9.2.2",
]


def test_the_guidance_table_is_true():
    lines = (ROOT / "docs" / "method" / "guidance.md").read_text(encoding="utf-8").splitlines()
    rows = [
        [cell.strip() for cell in line.split("|")[1:-1]]
        for line in lines
        if re.match(r"\| (9\.|Ch|Safety|Practice)", line)
    ]
    assert sorted({row[0] for row in rows if row[0][0] == "9"}) == sorted(CLAUSES)
    code = "".join(
        path.read_text(encoding="utf-8") for path in (ROOT / "engine/drivesel/selection").rglob("*.py")
    )
    listed = set()
    for clause, _, rules, checks in rows:
        names = re.findall("`(.+?)`", rules)
        check_ids = re.findall("`(.+?)`", checks)
        assert names or check_ids, clause
        assert set(names) <= set(BOOK.rules), clause
        assert all(f'"{name}"' in code for name in check_ids), clause
        listed |= set(names)
    assert listed == set(BOOK.rules)


HOIST = {"application": "hoist", "mass": 500, "drum_diameter": 200, "line_speed": 0.2, "load": "shock"}
ON_SHOCK = {"when": '{ load = "shock" }', "cases": 'fires = { load = "shock" }\nquiet = {}'}


def test_devices_that_conflict_are_found_and_withheld(builtin, house, cli):
    folder = house(rule(then='{ device = "clutch" }', **ON_SHOCK))
    outcome = cli("rules", "check", "--house", folder)
    assert (outcome.status, "clutch together with holding-brake" in outcome.out) == (1, True)
    (own,) = (advice for advice in select(Duty(**HOIST), house=folder).advice if advice.rule == "own")
    assert (own.kind, own.device) == ("warning", None)

    guarded = ON_SHOCK | {"when": '{ load = "shock", held_by = "nothing" }'}
    assert cli("rules", "check", "--house", house(rule(then='{ device = "clutch" }', **guarded))).status == 0


def test_a_house_may_still_switch_off_a_retired_rule(house):
    assert load_rulebook(house('[[rule]]\nid = "spt-is-coaxial"\nenabled = false')).problems == []


def test_a_house_declares_its_own_conflicts(builtin, house, cli):
    text = '[devices]\npin = { en = "Shear pin", conflicts = ["flywheel"] }\n'
    outcome = cli("rules", "check", "--house", house(text + rule(then='{ device = "pin" }', **ON_SHOCK)))
    assert "protect-shock: can advise flywheel together with pin of own" in outcome.out


def test_a_house_file_with_its_own_torque_limiter_keeps_working(builtin, house, cli):
    text = '[devices]\ntorque-limiter = { en = "Our limiter", zh = "转矩限制器" }\n'
    folder = house(text + rule(then='{ device = "torque-limiter" }', **ON_SHOCK))
    assert cli("rules", "check", "--house", folder).status == 0
    advice = select(Duty(**PLAIN, load="shock"), house=folder).advice
    assert [(piece.device, piece.name.en) for piece in advice if piece.rule == "own"] == [
        ("torque-limiter", "Our limiter")
    ]
    assert "torque-limiter" not in {advice.device for advice in select(Duty(**HOIST), house=folder).advice}


@pytest.mark.parametrize(
    ("keys", "text", "expected"),
    [
        ({"load": "steady"}, "", 0.9),
        ({"load": "steady", "starts_per_hour": 30}, "", 1.1),
        ({"load": "moderate"}, "", 1.4),
        # Beyond its hours: table 2-4 gives 1.5 and 1.75, against the maker's greatest of 1.1 and 1.9.
        ({"load": "steady", "hours_per_day": 24}, "", 1.5),
        ({"load": "moderate", "hours_per_day": 24}, "", 1.9),
        ({"load": "moderate"}, rule(then="{ multiply = 2 }"), 2.8),
        ({"load": "steady"}, "[factors.general]\nvalues = [[1.2, 2], [1.3, 2], [2, 2]]", 1.2),
        ({"load": "moderate"}, "[factors.general]\nvalues = [[1.2, 2], [1.3, 2], [2, 2]]", 1.4),
    ],
)
def test_a_series_takes_its_makers_own_factor(house, keys, text, expected):
    cells = [
        ("steady", 16, 10, 0.9),
        ("steady", 16, 60, 1.1),
        ("moderate", 16, 10, 1.4),
        ("moderate", 16, 60, 1.9),
    ]
    series = Series(
        "acme", "gear-reducer", Text.of("Acme"), service_factors=tuple(ServiceFactor(*c) for c in cells)
    )
    described = SeriesDescriptions([describe_series(families()["gear-reducer"], series)])
    conclusions = Conclusions(load_rulebook(text and house(text)), facts_of(Duty(**PLAIN, **keys)))
    assert conclusions.rulings(described).factors[0].value == pytest.approx(expected)


def test_a_note_for_the_seller_is_listed_as_any_other(cli):
    then = {listed["id"]: listed["then"] for listed in cli("rules", "list", "--json").json}
    for_seller = [rule for rule in BOOK.rules.values() if rule.for_seller and rule.actions == ["advise"]]
    assert for_seller and all(then[rule.id] == f"advise {rule.advise}" for rule in for_seller)


@pytest.mark.parametrize(("efficiency", "times_the_load"), [(1, 2), (0.9, 2), (0.6, 1.25 / 0.85 / 0.6)])
def test_a_hoists_brake_allows_for_the_losses_that_add_to_the_lifting_torque(efficiency, times_the_load):
    hoist = Duty(application="hoist", mass=500, drum_diameter=200, line_speed=0.1)
    hanging = 500 * 9.80665 * 0.1
    assert holding_torque(hoist, efficiency) == pytest.approx(times_the_load * hanging)
