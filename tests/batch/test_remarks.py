"""Titles and remarks are applied or flagged, and other text changes nothing."""

import io
import random
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment

from drivesel import batch
from drivesel.tabular.writing import OutputSheet, write_csv, write_xlsx

OFFICE = Path(__file__).parent / "office"
PLAIN = {"name": "Belt", "speed": 50, "torque": 200}


def read(content, **options):
    return batch.read_enquiries(content, "enquiries", batch.SheetOptions(**options))[0]


def with_remark(remark, header="Remarks"):
    return read(write_csv(["Name", "Speed", "Torque", header], [["Belt", 50, 200, remark]]))[0]


def under(*titles):
    lines = "".join(f'"{title}"\n' for title in titles)
    return read(f"{lines}Name,Speed,Torque\nBelt,50,200".encode())[0]


def flagged(enquiry):
    return [finding.words for finding in enquiry.to_check]


@pytest.mark.parametrize("place", [with_remark, under])
@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("All for 60 Hz", {"supply_hz": 60}),
        ("460V/3ph/60Hz", {"supply_hz": 60}),
        ("575/3/60", {"supply_hz": 60}),
        ("电源：380V 50Hz", {"supply_hz": 50}),
        ("They run 24 hours a day", {"hours_per_day": 24}),
        ("two shifts", {"hours_per_day": 16}),
        ("每天工作２０小时", {"hours_per_day": 20}),
        ("runs 24/7, heavy impacts", {"hours_per_day": 24, "load": "shock"}),
        ("Expect heavy shocks", {"load": "shock"}),
        ("全部立式安装", {"mounting": "vertical"}),
        ("30 starts/hour", {"starts_per_hour": 30}),
        ("Ambient -20 °C", {"ambient_temperature": -20}),
        ("Min. service factor 1.8", {"service_factor": 1.8}),
    ],
)
def test_a_whole_statement_is_applied(place, text, keys):
    enquiry = place(text)
    assert enquiry.duty.given == PLAIN | keys
    assert (enquiry.remark, bool(enquiry.applied), flagged(enquiry)) == (text, True, [])


@pytest.mark.parametrize("place", [with_remark, under])
@pytest.mark.parametrize(
    "text",
    [
        "24 h/day in summer",
        "8 h/day now, but later more",
        "48 hours a day",
        "16-24 h/day",
        "2 x 12 hour shifts",
        "continuous duty",
        "Dreischichtbetrieb",
        "50/60 Hz",
        "460 V",
        "230 V single phase",
        "not vertical",
        "some shocks",
        "60 cycles",
        "300 Nm at start",
        "as above",
        "frequent starts",
        "ATEX zone 22",
        "Ex d IIB T4",
        "需防爆电机",
        "ATEX motors for Acme Ltd",
        "Frequency 60",
        "must hold load when stopped",
        "flour dust atmosphere",
        "Ex-Bereich",
        "funzionamento 24 ore su 24",
        "con freno",
        "antideflagrante",
        "круглосуточно",
        "ударные нагрузки",
        "с тормозом",
        "взрывозащищенный",
        "3 vardiya",
        "frenli",
    ],
)
def test_a_doubt_is_flagged_and_changes_nothing(place, text):
    enquiry = place(text)
    assert enquiry.duty.given == PLAIN
    assert flagged(enquiry) and enquiry.remark == text


HARMLESS = [
    "Impact Engineering Ltd",
    "Heavy Industries Division",
    "某某防爆电气有限公司",
    "Enquiry 17: answer within 48 hours",
    "Date: 24/7/2026",
    "Tel 0571-8888-6000, 24 hour hotline",
    "Office hours 9 to 5",
    "Prices ex works, please",
    "Free Trade Zone, Gate 4",
    "Paint RAL 7031",
    "no brake",
    "safe area",
    "请于周五前报价",
    "Zone 2 Industrial Estate",
    "warranty 8000 hours",
    "with dust cap",
    "ohne Bremse",
    "consegna entro 48 ore",
    "senza freno",
    "Государственное предприятие",
    "без тормоза",
    "48 saat içinde teslim",
]


@pytest.mark.parametrize("seed", range(20))
def test_any_mix_of_harmless_text_changes_nothing(seed):
    chosen = random.Random(seed).sample(HARMLESS, 4)
    for enquiry in (under(*chosen), with_remark("; ".join(chosen))):
        assert (enquiry.duty.given, enquiry.applied, enquiry.to_check) == (PLAIN, (), ())


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("title-and-blank-columns.csv", [{"hours_per_day": 24, "supply_hz": 60}]),
        ("three-shifts.xlsx", [{"hours_per_day": 24}, {"hours_per_day": 24}]),
        ("remarks.xlsx", [{"hours_per_day": 24, "load": "shock"}, {"mounting": "vertical", "supply_hz": 60}]),
    ],
)
def test_an_offices_sheets_are_sized_as_they_state(builtin, file, expected):
    enquiries = read((OFFICE / file).read_bytes())
    for enquiry, keys in zip(enquiries, expected, strict=True):
        assert keys.items() <= enquiry.duty.given.items()
        assert batch.select_one(enquiry, batch.BatchOptions())["status"] == "fits-as-remarked"


def test_a_title_fills_gaps_and_flags_a_cell_that_differs():
    own, blank = read(b"Three shifts\nName,Speed,Torque,Hrs/day\na,50,200,8\nb,50,200,")
    assert (own.duty.hours_per_day, flagged(own)) == (8, ["Three shifts"])
    assert (blank.duty.hours_per_day, flagged(blank)) == (24, [])


def test_a_title_for_some_rows_is_only_flagged():
    enquiry = under("Mixers, 24 h/day")
    assert (enquiry.duty.given, flagged(enquiry)) == (PLAIN, ["24 h/day"])


def test_a_title_can_be_set_aside():
    (enquiry,) = read(b"Three shifts\nName,Speed,Torque\nBelt,50,200", mapping={"Three shifts": "ignore"})
    assert (enquiry.duty.given, enquiry.remark) == (PLAIN, "")


def test_a_heading_between_rows_flags_those_under_it():
    rows = read(b"Name,Speed,Torque\na,50,200\nHazardous area (zone 21)\nb,50,200\nc,50,200")
    assert [bool(row.to_check) for row in rows if row.duty] == [False, True, True]


def test_a_cover_sheet_flags_every_row():
    cover = OutputSheet("Cover", ["Site data"], [["The supply is 60 Hz"]])
    (enquiry,) = read(write_xlsx([cover, OutputSheet("Drives", list(PLAIN), [list(PLAIN.values())])]))
    assert flagged(enquiry) == ["The supply is 60 Hz"]


def test_a_column_of_its_own_is_read_as_a_remark():
    assert with_remark(3, "Shifts").duty.hours_per_day == 24
    assert flagged(with_remark("Yes", "Brake")) == ["Brake: Yes"]
    assert with_remark("No", "Brake").remark == ""
    assert flagged(with_remark("zone 1", "Where")) == ["Where: zone 1"]
    assert with_remark("slow payer", "Internal").remark == ""


def test_a_name_flags_its_row_and_never_changes_it():
    winch, stated = read(b"Name,Speed,Torque,holds_load\nWinch,14,500,\nWinch,14,500,no")
    assert (winch.duty.holds_load, flagged(winch), flagged(stated)) == (False, ["Winch"], [])


def test_a_merged_remark_and_a_comment_reach_their_rows():
    book = openpyxl.Workbook()
    for row in (["Speed", "Torque", "Remarks"], [50, 200, "ATEX"], [60, 200], [70, 200], [80, 200]):
        book.active.append(row)
    book.active.merge_cells("C2:C3")
    book.active["B4"].comment = Comment("heavy shocks", "Buyer")
    book.save(saved := io.BytesIO())
    assert [flagged(row) for row in read(saved.getvalue())] == [["ATEX"], ["ATEX"], ["heavy shocks"], []]
