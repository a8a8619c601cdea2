import numpy as np
import pytest
from pytest import approx

from drivesel import InputError
from drivesel.selection.replacing.replacement import replacements
from tests.web.support import Person, address_of, copy_database, pdf_words

OLD = "D 015 I A 1.1 JB/T 6950-93"
UNRATED = "Kopp-B (0.2kW)"
# Handbook appendix 1, table 1: 15.3 N·m at 190 r/min and 7.0 at 950. Its shaft is 24 mm.
HEADER = "Model,Motor kW,Poles,Speed,Torque,Efficiency,Shaft diameter,Centre height\n"
TWIN = "AC1,1.1,4,190-950,15.3-7.0,0.7,28,100"
WEAKER = "AC0,1.1,4,190-950,14-6.4,0.7,19,90"


def old_torque(speed):
    """Power is linear in speed between the two printed ratings."""
    return np.interp(speed, (190, 950), (190 * 15.3, 950 * 7.0)) / speed


@pytest.fixture
def sell(cli, builtin_db, tmp_path):
    def these(*rows):
        db = copy_database(builtin_db, tmp_path / "drivesel.db")
        table = tmp_path / "acme.csv"
        table.write_text(HEADER + "\n".join(rows))
        assert (
            cli("catalogue", "import", table, "--series", "acme", "--family", "planetary-cone-disc").status
            == 0
        )
        assert cli("catalogue", "range", "set", "acme").status == 0
        return db

    return these


def test_the_duty_is_the_old_curve_with_no_service_factor(builtin):
    found = replacements("d 015 i a 1.1")
    duty = found.old.duty
    speeds = np.linspace(190, 950, 97)
    assert (found.old.designation, duty.curve.low, duty.curve.high) == (OLD, 190, 950)
    shares = [duty.curve.torque(speed) / old_torque(speed) for speed in speeds]
    assert 0.9975 <= min(shares) <= max(shares) <= 1 + 1e-9
    assert found.selection.candidates
    for drive in found.selection.candidates:
        assert drive.service_factor == 1 and drive.main.series != "jbt6950-torque"
        assert all(drive.curve.torque(speed) >= 0.9975 * old_torque(speed) for speed in speeds)


def test_an_equal_unit_of_ours_comes_first_with_its_differences(cli, sell):
    sell(TWIN, WEAKER)
    outcome = cli("replace", OLD, "--json")
    first = outcome.json["candidates"][0]
    short = outcome.json["near_misses"][0]
    assert (outcome.status, outcome.json["replaces"]["designation"]) == (0, OLD)
    assert [stage["model"] for drive in (first, short) for stage in drive["stages"]] == ["AC1", "AC0"]
    assert first["differences"]["shaft_diameter"] == {"old": 24, "new": 28, "change": 4}
    assert first["differences"]["centre_height"] == {"old": None, "new": 100, "change": None}
    assert short["differences"]["torque_at_min"]["change"] == approx(14 - 15.3)
    assert "28 (+4)" in cli("replace", OLD).out


def test_ours_that_falls_short_is_shown_before_others_that_fit(sell):
    me = Person(sell(WEAKER))
    page = me.get("/replace", params={"designation": OLD}).text
    assert page.index("Fall slightly short") < page.index("AC0") < page.lower().rindex("outside our range")
    answer = me.get("/api/v1/replacements", params={"designation": OLD}).json()
    assert answer["outside_range"] and answer["near_misses"][0]["stages"][0]["model"] == "AC0"
    lighter = me.get("/api/v1/replacements", params={"designation": OLD, "torque": "5 N·m"}).json()
    assert lighter["candidates"][0]["stages"][0]["model"] == "AC0"
    assert OLD in me.get("/replace", params={"designation": "D 015"}).text


def test_the_report_sets_out_the_differences(sell):
    me = Person(sell(TWIN))
    page = me.get("/replace", params={"designation": OLD})
    report = pdf_words(me.get(address_of(page, "PDF report")).content)
    assert "28 (+4)" in report and "with changes: an output diameter of 28 mm instead of 24 mm" in report


def test_a_reducer_is_replaced_at_its_output_speed(builtin):
    found = replacements("CN86102085 (No.1, i=29)")
    assert found.old.duty.speed == approx(1450 / 29)
    assert found.selection.recommended.speed_max == approx(50, rel=0.05)
    assert {drive.stages[-1].role for drive in found.selection.candidates} == {"reducer"}


def test_the_speeds_really_used_narrow_the_duty(builtin):
    load = replacements(OLD, changes={"speed_min": "400 rpm"}).old.duty.curve
    assert (load.low, load.max_torque) == (400, approx(old_torque(400), rel=0.003))


def test_a_unit_with_no_rating_needs_its_nameplates_torque(builtin):
    with pytest.raises(InputError, match=r"torque: .*no torque rating"):
        replacements(UNRATED)
    assert replacements(UNRATED, changes={"torque": 3}).old.duty.curve.max_torque == 3


@pytest.mark.parametrize(("name", "words"), [("UC3 (R7.5)", "Describe its machine"), ("D 015", "begin so")])
def test_what_cannot_stand_for_a_duty_is_refused(builtin, name, words):
    with pytest.raises(InputError, match=words):
        replacements(name)


def test_a_nameplate_may_spell_the_unit_loosely(builtin):
    assert replacements("pb2r(卧)-3x1/6").old.designation == "PB2R(卧)-3×1/6 JB/T 6952-93"
