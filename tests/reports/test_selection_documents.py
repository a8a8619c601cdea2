"""The train diagram, the report's lead, the customer's annex and the comparison."""

import re
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

from drivesel import Duty, assess, select
from drivesel.core.us_units import shown_in
from drivesel.reports.annex import annex_html
from drivesel.reports.comparison import comparison_chart
from drivesel.reports.letterhead import Letterhead
from drivesel.reports.selection import selection_html
from drivesel.reports.train_diagram import train_diagram

pytestmark = pytest.mark.usefixtures("builtin")
EXAMPLE = Path(__file__).parents[2] / "examples" / "duty.toml"
ROLLER = {"speed_min": 200, "speed_max": 900, "torque": 5.7, "load": "steady", "hours_per_day": 16}
TRAIN = "NMRV 063 i=20 + CHAIN 16A-1x100 19/38"


def labels(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter() if element.text]


def words(page):
    return " ".join(unescape(re.sub(r"<style>.*?</style>|<[^>]+>", " ", page, flags=re.S)).split())


@pytest.mark.parametrize("width", [640, 330])
def test_the_diagram_gives_each_shaft(width):
    """190 N·m is 190 / 2 / 0.95 = 100 before the chain, and 100 / 20 / 0.81 = 6.17 at the motor."""
    drive = assess(Duty(speed=36, torque=190, load="steady", input_speed=1440), TRAIN)
    said = " ".join(labels(train_diagram(drive, "en", width))).replace(" · ", " ")
    shafts = ("1440 r/min 6.17 N·m 0.931 kW", "72 r/min 100 N·m 0.754 kW", "36 r/min 190 N·m 0.716 kW")
    assert [said.count(shaft) for shaft in shafts] == [1, 1, 1]
    with shown_in("us"):
        assert "885 lbf·in" in " ".join(labels(train_diagram(drive, "en", width)))


def test_the_report_lists_every_part():
    selection = select(Duty(speed=110, torque=300, load="steady"))
    text = words(selection_html(selection, trace=True))
    parts = (*selection.recommended.parts, *selection.specification.parts)
    assert all(part.specification.en in text for part in parts)
    assert all((part.designation in text) == (part.kind != "device") for part in parts)


def test_a_heavy_duty_leads_with_the_specification(cli):
    duty = {"speed": 20, "torque": 90000, "load": "steady"}
    selection = select(Duty(**duty))
    assert selection.offer is selection.specification
    wanted = selection.specification.designation
    summary = cli("select", *(f"--{key}={value}" for key, value in duty.items())).out
    for text in (words(selection_html(selection)), summary):
        assert wanted in text.partition("CN86102085")[0]


def test_the_annex_holds_one_drive_and_each_figure_once():
    selection = select(Duty(**ROLLER))
    drive, *rivals = selection.candidates
    text = words(annex_html(selection, drive, "both", Letterhead("<b>Acme</b>"), "Q-7"))
    assert "<b>Acme</b>" in text
    assert all(check.title.en in text and check.title.zh in text for check in drive.checks)
    assert not any(drive.designation in text for drive in (*rivals, selection.inverter))
    assert not any(rejection.reason.en in text for rejection in selection.rejected)
    assert (text.count("8.55 N·m"), text.count("16 h")) == (1, 1)  # 5.7 × 1.5


def test_the_annex_does_not_name_the_offices_files(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("DRIVESEL_DB", str(tmp_path / "own.db"))
    (tmp_path / "our-copy.csv").write_text("model,ratio,input_speed,torque\nW1,20,1400,200\n")
    cli("catalogue", "import", tmp_path / "our-copy.csv", "--series", "w", "--family", "worm-reducer")
    selection = select(Duty(speed=70, torque=100), series="w")
    assert "our-copy" in selection_html(selection)
    page = words(annex_html(selection, selection.recommended))
    assert "our-copy" not in page and "maker's catalogue" in page


def test_one_chart_sets_each_drive_against_the_same_load():
    drives = select(Duty(**ROLLER)).candidates[:3]
    assert {drive.designation for drive in drives} < set(labels(comparison_chart(drives)))


def test_compare_writes_a_pdf_with_names_in_place_of_ids(cli, tmp_path):
    outcome = cli("compare", EXAMPLE, "1", "2", "--pdf", tmp_path / "c.pdf")
    (page,) = PdfReader(tmp_path / "c.pdf").pages
    for text in (outcome.out, " ".join(page.extract_text().split())):
        assert "Planetary cone-disc" in text and "jbt6950" not in text


def test_a_poor_fit_is_told_with_its_reason():
    duty = Duty(application="hoist", mass=500, drum_diameter=250, line_speed=0.15)
    drive = assess(duty, "NMRV 110 i=60 + CHAIN 16A-1x100 19/38")
    assert (
        drive.poor_fit[0].text.zh in words(selection_html(select(duty), "zh", drive)).partition("部件清单")[0]
    )
