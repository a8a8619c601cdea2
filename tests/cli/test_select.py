"""select, explain, compare, ask and batch, as a user runs them."""

import io
import subprocess
import sys
from itertools import cycle
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader

from drivesel import Duty, read_duty
from drivesel.knowledge.duty import applications

pytestmark = pytest.mark.usefixtures("builtin")
EXAMPLES = Path(__file__).parents[2] / "examples"
DUTY = EXAMPLES / "duty.toml"
DISCO = "D 015 I A 1.5 JB/T 6950-93"


def test_json_follows_the_contract(cli):
    outcome = cli("select", DUTY, "--json")
    answer = outcome.json
    first = outcome.json["candidates"][0]
    assert (outcome.status, answer["format"], answer["duty"]["speed_max"]) == (0, 1, 900)
    assert {"assumptions", "provisional", "rejected", "advice", "trace"} <= set(answer)
    named = ("rank", "designation", "motor_kw", "speed_min", "speed_max", "service_factor")
    assert [first[name] for name in named] == [1, DISCO, 1.5, 190, 950, 1.5]
    assert {"series", "family", "model", "variant"} <= set(first["stages"][0])
    assert {"id", "required", "allowed", "unit", "utilisation", "verdict", "source"} <= set(
        first["checks"][0]
    )
    assert {"family", "rule", "reason"} <= set(answer["rejected"][0])
    assert {"rule", "text", "source"} <= set(answer["advice"][0])


def test_every_variator_family_is_offered_or_has_a_reason(cli):
    answer = cli("select", DUTY, "--json", "--limit", "0").json
    offered = {
        stage["family"]
        for drive in (*answer["candidates"], *answer["provisional"])
        for stage in drive["stages"]
        if stage["role"] == "variator"
    }
    rejected = {rejection["family"] for rejection in answer["rejected"]}
    assert (len(offered | rejected), offered & rejected) == (29, set())


@pytest.mark.parametrize(
    ("path", "lang"),
    list(zip([DUTY, *sorted((EXAMPLES / "duties").iterdir())], cycle(["en", "en", "zh"]))),
    ids=lambda value: getattr(value, "name", value),
)
def test_each_example_gets_an_answer_on_one_screen(cli, monkeypatch, path, lang):
    # The width that output takes when it is no terminal. In 80 columns, the mixer needs 35 lines.
    monkeypatch.setenv("COLUMNS", "110")
    outcome = cli("select", path, "--lang", lang)
    assert outcome.status == 0 or "INVERTER" in outcome.out
    assert len(outcome.out.splitlines()) <= 30


def test_a_full_screen_keeps_every_warning_and_device(cli):
    slow = ("select", "--speed-min", "1", "--speed-max", "5", "--torque", "400", "--load", "shock")
    brief, full = (cli(*slow, *more).out for more in ((), ("--limit", "6")))
    assert len(brief.splitlines()) <= 30 < len(full.splitlines())
    urgent = [line for line in full.splitlines() if line.startswith(("Warning:", "Fit:"))]
    assert urgent and set(urgent) <= set(brief.splitlines())


def test_there_is_an_example_for_each_application():
    assert {read_duty(path).application for path in (EXAMPLES / "duties").iterdir()} >= set(applications())


def test_flags_replace_the_files_values(cli):
    duty = cli("select", DUTY, "--torque", "150 lbf·in", "--hours_per_day", "8", "--smooth", "--json").json[
        "duty"
    ]
    assert (round(duty["torque"], 2), duty["hours_per_day"], duty["smooth"]) == (16.95, 8, True)


@pytest.mark.parametrize(("limit", "count"), [(1, 1), (2, 2), (15, 15)])
def test_limit(cli, limit, count):
    ranks = [drive["rank"] for drive in cli("select", DUTY, "--limit", limit, "--json").json["candidates"]]
    assert ranks == list(range(1, count + 1))


@pytest.mark.parametrize(
    ("words", "status", "said"),
    [
        (["--speed-min", "100", "--speed-max", "3000", "--torque", "3000"], 1, "No rated drive fits"),
        ([DUTY, "--torque", "-3"], 2, "torque: must be above zero"),
        ([DUTY, "--torqe", "3"], 2, "Did you mean '--torque'"),
        ([DUTY, "--torque", "3 kW", "--lang", "zh"], 2, "是功率的单位"),
        ([DUTY, "--limit", "-1"], 2, "limit"),
        (["absent.toml"], 2, "absent.toml: cannot be read"),
        ([], 2, "give a duty file"),
    ],
)
def test_exit_status(cli, words, status, said):
    outcome = cli("select", *words)
    assert outcome.status == status
    assert said in (outcome.err if status == 2 else outcome.out)


@pytest.mark.parametrize(
    ("lang", "headings"),
    [
        (
            "en",
            [
                "Basis of the selection",
                "How much of each limit is used",
                "Other choices",
                "To confirm before ordering",
                "Families not offered",
                "revision 1",
            ],
        ),
        ("zh", ["选型依据", "各项限值的利用率", "其他可选方案", "订货前须确认", "未推荐的类型", "样本库第"]),
    ],
)
def test_the_report(cli, tmp_path, lang, headings):
    name = "<b>Line</b> {0} {{ 7*7 }} & co"
    assert cli("select", DUTY, "--name", name, "--lang", lang, "--pdf", tmp_path / "r.pdf").status == 0
    pages = PdfReader(tmp_path / "r.pdf").pages
    texts = ["".join(page.extract_text().split()) for page in pages]
    assert "".join(DISCO.split()) in texts[0]
    assert "".join(name.split()) in texts[0]
    assert all("".join(heading.split()) in "".join(texts) for heading in headings)
    assert not any(page.images for page in pages)


def test_trace_shows_what_fired_on_which_facts(cli):
    assert (
        "class-heavy: load_state = shock → load_class = heavy"
        in cli("select", DUTY, "--load", "shock", "--trace").out
    )


def test_explain_and_compare(cli):
    assert cli("explain", DUTY, *DISCO.split()).status == 0
    vertical = cli("explain", DUTY, "slat-chain", "--mounting", "vertical", "--json")
    assert (vertical.status, vertical.json["reasons"][0]["rule"]) == (1, "vertical-shaft")
    compared = cli("compare", DUTY, "1", "D 015 I A 1.1 JB/T 6950-93", "--json").json["drives"]
    assert [(drive["motor_kw"], drive["verdict"]) for drive in compared] == [(1.5, "pass"), (1.1, "fail")]
    assert "Torque used" in cli("compare", DUTY).out


def test_ranking_by_price(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("DRIVESEL_DB", str(tmp_path / "priced.db"))
    larger = "D 040 I A 4 JB/T 6950-93"
    (tmp_path / "prices.csv").write_text(f"designation,price,currency\n{DISCO},900,EUR\n{larger},800,EUR\n")
    assert cli("price", "import", tmp_path / "prices.csv").status == 0
    drives = cli("select", DUTY, "--rank", "price", "--json").json["candidates"]
    assert [(d["designation"], d["price"]["unit_price"]) for d in drives[:2]] == [
        (larger, "800.00"),
        (DISCO, "900.00"),
    ]
    assert drives[2]["price"]["unit_price"] is None
    assert cli("select", DUTY, "--prices", "--json").json["candidates"][0]["designation"] == DISCO


def interview(cli, monkeypatch, path, *answers):
    monkeypatch.setattr(sys, "stdin", io.StringIO("".join(f"{answer}\n" for answer in answers)))
    return cli("ask", path, "--json")


def test_ask_saves_a_duty_and_survives_wrong_answers(cli, monkeypatch, tmp_path):
    outcome = interview(cli, monkeypatch, tmp_path / "d.toml", "", "fast", "900 rpm", "200", "5.7", "steady")
    assert read_duty(tmp_path / "d.toml") == Duty(speed_min=200, speed_max=900, torque=5.7, load="steady")
    assert "not a finite number" in outcome.err
    assert "If 16 h" in outcome.err
    assert outcome.status == 0
    assert "exists" in interview(cli, monkeypatch, tmp_path / "d.toml").err


def test_ask_leaves_out_what_cannot_change_the_answer(cli, monkeypatch, tmp_path):
    asked = interview(cli, monkeypatch, tmp_path / "d.toml", "traverse", "500", "100", "10", "5").err
    assert "Thrust" in asked
    assert not any(label in asked for label in ("Hours a day", "Mounting", "Starts an hour", "Load ("))


def test_ask_finds_assumptions_that_matter_only_together(cli, monkeypatch, tmp_path):
    # The smallest size gives 50 N at 1000 r/min: 28 N passes at factor 1.5, and fails at 2.
    asked = interview(cli, monkeypatch, tmp_path / "d.toml", "traverse", "1000", "100", "28", "5").err
    assert "Together with" in asked


def test_ask_needs_the_essentials(cli, monkeypatch, tmp_path):
    assert interview(cli, monkeypatch, tmp_path / "d.toml", "").status == 2
    assert not (tmp_path / "d.toml").exists()


def test_batch_goes_on_past_bad_rows(cli, tmp_path):
    sheet = tmp_path / "询价.csv"
    rows = [
        "名称;最低转速;最高转速;转矩 (kgf·m);载荷性质;每日工作时间",
        "=1+1;200;900;0,58;平稳;16",
        "b;900;200;1;;",
        "c;200;900;x;;",
    ]
    sheet.write_bytes("\n".join([*rows, "d;100;3000;300;;"]).encode("gbk"))
    outcome = cli("batch", sheet, "--json")
    results = outcome.json["rows"]
    assert outcome.status == 1
    assert [(r["row"], r["status"]) for r in results] == [
        (2, "fits"),
        (3, "error"),
        (4, "error"),
        (5, "none"),
    ]
    assert (results[0]["designation"], "最低转速" in results[1]["message"]) == (DISCO, True)
    name = openpyxl.load_workbook(tmp_path / "询价-results.xlsx").active["B2"]
    assert (name.value, name.data_type) == ("=1+1", "s")


def test_batch_refuses_a_misspelt_column(cli, tmp_path):
    (tmp_path / "e.csv").write_text("speed_min,speed_max,torque,mountng\n200,900,5,vertical\n")
    outcome = cli("batch", tmp_path / "e.csv")
    assert (outcome.status, "mounting" in outcome.err) == (2, True)
    assert cli("batch", tmp_path / "e.csv", "--map", "mountng=mounting").status == 0


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_the_enquiry_template_reads_back(cli, tmp_path, lang):
    path = tmp_path / "enquiry.xlsx"
    assert cli("batch", path, "--template", "--lang", lang).status == 0
    book = openpyxl.load_workbook(path)
    book.active.append(["Roller", 2, None, 200, 900, None, 5])
    book.save(path)
    (result,) = cli("batch", path, "--json").json["rows"]
    assert (result["status"], result["quantity"]) == ("fits", 2)


def test_the_example_enquiries_all_fit(cli, tmp_path):
    assert cli("batch", EXAMPLES / "enquiries.csv", "-o", tmp_path / "out.xlsx").status == 0


@pytest.mark.parametrize(
    ("words", "unwanted"),
    [
        (["--help"], ("numpy", "sqlmodel")),
        (["select", str(DUTY)], ("alembic", "weasyprint", "jinja2", "sqlalchemy.dialects.postgresql")),
    ],
)
def test_heavy_libraries_are_imported_only_on_use(words, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "drivesel", *words]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()
    assert "drivesel.cli" in imported
    assert not set(unwanted) & set(imported)
