"""Gear makers' tables, imported with only a series and a family. All figures are made up."""

import io

import openpyxl
import pytest

from drivesel.catalogue.exporting import FORMATS, export_file, row_cells
from drivesel.catalogue.importing.preview import ImportOptions, preview_import, preview_row
from drivesel.catalogue.rated import by_input_speed
from tests.catalogue.support import imported, preview, said

WORM = "worm-reducer"


def torques(unit):
    return {rating.input_speed: rating.torque_at_min for rating in by_input_speed(unit)}


def workbook(**sheets):
    book = openpyxl.Workbook()
    stream = io.BytesIO()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("case", "family", "row", "expected"),
    [
        ("service-factor.csv", WORM, 1, {"motor_kw": 0.55, "service_factor": 0.7, "supply_hz": 50}),
        ("rated-speed-dropped.csv", "gear-reducer", 2, {"input_speed": 1400, "motor_kw": None}),
        ("power-in-title.csv", "gear-reducer", 0, {"motor_kw": 1.1, "speed_max": 200}),
        ("sixty-hertz.csv", "gear-reducer", 1, {"supply_hz": 60, "speed_max": 86}),
        ("reducer-with-P1.csv", "gear-reducer", 0, {"motor_kw": None, "input_power": 0.95}),
        ("double-worm.csv", WORM, 4, {"ratio": 5000, "torque_at_max": 730}),
        ("worm-thermal.csv", WORM, 1, {"motor_kw": 0.75, "thermal_kw": 1}),
        ("footnote-marks.csv", WORM, 3, {"motor_kw": 0.09}),
        ("rounding-blocks.csv", "gear-reducer", 2, {"input_power": 0.4}),
        ("false-alarms.csv", WORM, 4, {"speed_max": pytest.approx(1400 / 3000, rel=1e-3)}),
        ("article-numbers.csv", "gear-reducer", 0, {"designation": "t 500110 i=18.78"}),
        ("torque-unit-column.csv", None, 0, {"torque_at_min": pytest.approx(101.7, abs=0.05)}),
        ("scaling-comma.xlsx", "planetary-cone-disc", 0, {"radial_load": 2500}),
        ("ratio-fraction.xlsx", None, 0, {"ratio": 20}),
    ],
)
def test_a_makers_table_reads_with_no_doubt(empty, case, family, row, expected):
    result = preview(empty, case, family)
    assert (result.obstacles, result.findings) == ([], [])
    assert {name: getattr(result.ratings[row], name) for name in expected} == expected
    assert result.understood.rows


def test_a_struck_row_is_left_out_and_a_date_for_a_ratio_is_doubted(empty):
    result = preview(empty, "struck-row.xlsx", None)
    assert len(result.ratings) == 1 and "struck" in said(result.notes)
    [finding] = preview(empty, "ratio-date-serial.csv", None).findings
    assert not finding.blocking and "2026-01-20" in finding.describe()


def test_a_matrix_needs_only_to_be_told_what_its_cells_are(empty):
    assert "cells" in said(preview(empty, "matrix.csv", "fixed-axis-cycloid").problems)
    units = imported(empty, "matrix.csv", "fixed-axis-cycloid", mapping={"cells": "torque"})
    assert len(units) == 20 and (units[6].model, units[6].ratio, units[6].torque_at_min) == ("QB3", 17, 240)


@pytest.mark.parametrize(
    ("case", "mapping", "taken", "other"),
    [
        (
            "reducer-with-P1.csv",
            "motor_kw",
            "bare reducer, since its figures are not motor sizes",
            "motor_kw",
        ),
        ("worm-thermal.csv", "input_power", "gearmotor, since its figures are motor sizes", "input_power"),
    ],
)
def test_what_p1_was_taken_for_is_said_and_can_be_overruled(empty, case, mapping, taken, other):
    assert taken in said(preview(empty, case).notes)
    unit = preview(empty, case, mapping={"P1 (kW)": mapping}).ratings[0]
    assert [name for name in ("motor_kw", "input_power") if getattr(unit, name)] == [other]


@pytest.mark.parametrize(
    ("header", "cells"),
    [("P1 (hp)", "1"), ("HP", "1"), ("kW,HP", "0.7457,1"), ("P1 (kW),P1 (hp)", "0.7457,1")],
)
def test_a_power_keeps_its_unit_however_it_is_headed(empty, header, cells):
    [unit] = imported(empty, f"Type,i,n2,M2,fs,{header}\nA1,20,70,90,1.2,{cells}\n")
    assert unit.motor_kw == pytest.approx(0.7457, rel=1e-4)


def test_a_variators_input_power_is_its_motor(empty):
    [unit] = imported(empty, "model,Input power,speed,torque\nV1,1.3,200~1000,20~10\n", "toroidal")
    assert (unit.motor_kw, unit.input_power) == (1.3, None)


@pytest.mark.parametrize("case", ["three-speeds-rows.csv", "three-speeds-side-by-side.csv"])
def test_one_unit_has_a_rating_for_each_input_speed(empty, case):
    [unit] = [rating for rating in imported(empty, case) if rating.designation == "t HC16 i=20"]
    assert torques(unit) == {2800: 56, 1400: 68, 900: 75}
    assert not preview(empty, case).changes


def test_input_speeds_come_in_one_file_after_another(empty):
    imported(empty, "Type,i,n2,M2,Thermal power\nA1,20,70,68,2\n")
    [unit] = imported(empty, "Type,i,n2,M2\nA1,20,140,56\n")
    assert (torques(unit), unit.thermal_kw) == ({2800: 56, 1400: 68}, 2)
    assert "input_speed" in said(preview(empty, "Type,i,M2\nA1,20,60\n").problems)
    assert torques(imported(empty, "Type,i,n1,M2\nA1,20,1400,66\n")[0]) == {2800: 56, 1400: 66}
    assert torques(imported(empty, "Type,i,n1,M2\nA1,20,1400,66\n", replace=True)[0]) == {1400: 66}


def test_a_speed_that_is_not_rated_is_left_out_and_a_repeated_one_is_a_duplicate(empty):
    [unit] = preview(empty, "Type,i,n1,M2\nA1,2,2800,—\nA1,2,1400,30\n").ratings
    assert torques(unit) == {1400: 30}
    assert "duplicate" in said(preview(empty, "Type,i,n1,M2\nA1,2,1400,31\nA1,2,1400,30\n").obstacles)


def test_a_misprint_at_a_slower_input_is_found_in_its_own_row(empty):
    [finding] = preview(empty, "Type,i,n1,M2,P1\nA1,20,2800,56,0.86\nA1,20,1400,680,0.52\n").findings
    assert (finding.blocking, finding.problem.row, finding.problem.field) == (True, 3, "M2 [D]")


def test_a_misprinted_output_speed_does_not_become_an_input_speed(empty):
    rows = "".join(f"A1,{i},{1400 / i:g},100\n" for i in (5, 7, 10, 14, 20)) + "A1,40,350,100\n"
    result = preview(empty, "Type,i,n2,M2\n" + rows)
    assert {unit.input_speed for unit in result.ratings} == {1400}
    assert [(finding.rule, finding.problem.row) for finding in result.findings] == [("ratio", 7)]


@pytest.mark.parametrize("form", FORMATS)
def test_gear_units_survive_an_export(empty, form):
    imported(empty, "three-speeds-side-by-side.csv", constants={"service_factor_table": "shock 24h 10/h=2"})
    imported(
        empty,
        "Type,i,n2,P1,M2,fs,IEC,Backlash (°)\nG1,20,70,0.55,590,1.2,71,0.5\n",
        accept=["G1"],
        reason="r",
    )
    again = preview_import(empty, export_file(empty, form), f"all.{form}", ImportOptions(replace=True))
    assert again.changes is not None and not again.changes
    for entry in empty.entries() if form == "csv" else ():
        edit = preview_row(empty, row_cells(entry.rating), entry.id)
        assert edit.changes is not None and not edit.changes
    assert empty.ratings()[-1].backlash == 30


def test_a_table_of_frames_applies_to_every_ratio_and_both_files_stay_cited(empty):
    imported(empty, "rated-speed-dropped.csv")
    units = imported(empty, "thermal-by-frame.csv")
    assert [unit.thermal_kw for unit in units] == [3.9] * 3 + [6.4] * 3
    assert units[1].source == "rated-speed-dropped.csv, row 3; changed in thermal-by-frame.csv, row 2"
    assert "no such frame" in said(preview(empty, "Type,Mass\nHB20,4\nHB99,9\n").notes)


def test_a_sheet_of_frames_beside_the_ratings(empty):
    content = workbook(
        Heat="Type,Ambient (°C),Pt (kW)\nA1,0,4.3\nA1,20,3.4\nA1,40,2.4",
        Ratings="Type,i,n1,Mn2,IEC B5,IEC B14\nA1,5,1400,30,71-80,63\nA1,10,1400,35,63,\nA1,10,900,38,63,",
    )
    first, second = imported(empty, content)
    assert [rating.thermal_kw for rating in (first, *by_input_speed(second))] == [3.4] * 3
    assert (first.motor_frame_min, first.motor_frame_max, second.motor_frame_max) == (63, 80, 63)
    assert first.source == "maker.csv, sheet Ratings, row 2, sheet Heat, row 3"


def test_a_reducer_printed_with_a_motor_that_suits_it_gives_both_units(empty):
    bare, motorised = imported(empty, "Size,i,n2,M2,Fr2,P1,M2,f.s.\nW40,20,70,40,1800,0.55,57,0.7\n", WORM)
    assert (bare.motor_kw, bare.torque_at_min, bare.service_factor) == (None, 40, None)
    assert (motorised.motor_kw, motorised.torque_at_min, motorised.service_factor) == (0.55, 57, 0.7)


@pytest.mark.parametrize(
    ("headers", "cells", "rated", "peak"),
    [
        ("M2max", "80", 80, None),
        ("T2N,T2max", "80,128", 80, 128),
        ("max_int_torque,max_cont_torque", "9,6", 6, 9),
    ],
)
def test_which_torque_is_the_rating(empty, headers, cells, rated, peak):
    [unit] = imported(empty, f"Type,i,{headers}\nA1,20,{cells}\n")
    assert (unit.torque_at_min, unit.peak_torque) == (rated, peak)
    assert "rated or a peak" in said(preview(empty, "Type,i,T2max\nA2,20,128\n").problems)


def test_a_service_factor_without_a_motor_or_a_speed_is_refused_until_one_is_set(empty):
    text = "Type,i,M2,fs\nA1,20,59,0.8\n"
    assert "belongs to a gearmotor" in said(preview(empty, text).obstacles)
    assert "set input_speed" in said(preview(empty, text, constants={"motor_kw": "0.55"}).obstacles)
    [unit] = imported(empty, text, constants={"motor_kw": "550 W", "input_speed": "1400"})
    assert (unit.motor_kw, unit.speed_max) == (0.55, 70)


def test_gearmotors_that_differ_only_in_their_motors_speed(empty):
    units = imported(empty, "Type,i,n2,P1,M2\nA1,20,70,0.55,66\nA1,20,45,0.55,102\nA1,20,85,0.55,54\n")
    assert [(unit.poles, unit.supply_hz) for unit in units] == [(4, 50), (6, 50), (4, 60)]


@pytest.mark.parametrize(
    "table",
    [
        "Typ;Übersetzung i;Abtriebsdrehzahl na [1/min];Abtriebsdrehmoment Ma [Nm];Motorleistung [kW];"
        "Betriebsfaktor fB;Motor\nA1;20;70;59;0,55;1,2;71M4\n",
        "Grandezza;Rapporto di riduzione;Velocità in uscita [giri/min];Coppia in uscita [Nm];Potenza [kW];"
        "Fattore di servizio\nA1;20;70;59;0,55;1,2\n",
        "Типоразмер;Передаточное число;n2, об/мин;Крутящий момент, Н·м;Мощность, кВт;Сервис-фактор\n"
        "A1;20;70;59;0,55;1,2\n",
        "机型号,传动比,输出转速,输出转矩,功率,使用系数\nA1,20,70,59,0.55,1.2\n",
        "model_type,ratio,output_rpm,output_torque_lb_in,motor_hp,service_factor\nA1,20,70,522.2,0.7376,1.2\n",
    ],
    ids=["de", "it", "ru", "zh", "snake"],
)
def test_headers_in_the_makers_languages(empty, table):
    [r] = imported(empty, table, WORM)
    figures = (r.ratio, r.speed_max, r.torque_at_min, r.motor_kw, r.service_factor)
    assert (r.model, figures) == ("A1", pytest.approx((20, 70, 59, 0.55, 1.2), rel=1e-3))


@pytest.mark.parametrize(
    ("table", "options", "traits"),
    [
        ("article-numbers.csv", {}, ("miniature",)),
        ("article-numbers.csv", {"constants": {"traits": "none"}}, ()),
        ("ID,type,ratio,max_cont_torque (mNm)\n166155,planetary,3.7,750\n", {}, ("miniature",)),
        ("Type,i,n1,M2\nW25,10,1400,11\n", {}, ()),
    ],
)
def test_miniature_gearheads_are_marked(empty, table, options, traits):
    imported(empty, table, **options)
    assert empty.series()["t"].traits == traits


@pytest.mark.parametrize(
    "table",
    [
        "Load class,Hours a day,Service factor\nUniform,≤10,1\n,>10,1.25\nHeavy shocks,3-10,1.75\n",
        "Service factor\nLoad class,Hours a day,\n,10,24\nA,1,1.25\nC,1.75,\n",
    ],
    ids=["list", "matrix"],
)
def test_a_series_brings_its_makers_service_factors(empty, table):
    assert "with the series' ratings" in said(preview(empty, table).problems)
    imported(empty, "rated-speed-dropped.csv")
    assert len(imported(empty, table, replace=True)) == 6
    factor = empty.series()["t"].service_factor
    duties = [("steady", 8), ("steady", 16), ("shock", 10), ("shock", 16), ("moderate", 8)]
    assert [factor(load, hours, 5) for load, hours in duties] == [1, 1.25, 1.75, None, None]


@pytest.mark.parametrize(("speed", "rated_at"), [("14", 921), ("7.7", 507)])
def test_a_row_is_never_rated_for_a_faster_input_than_its_own_figures_show(empty, speed, rated_at):
    rows = "".join(f"A1,{i},{1400 / i:g},100\n" for i in (5, 7, 10, 14, 20))
    assert imported(empty, f"Type,i,n2,M2\n{rows}A1,65.8,{speed},150\n")[-1].input_speed == rated_at


@pytest.mark.parametrize(
    ("headers", "rated"),
    [
        ("Rated torque at 2000 rpm,Rated torque at 3000 rpm", {2000: 67, 3000: 58}),
        ("Torque at 15 rpm,Torque at 30 rpm", {1500: 67, 3000: 58}),
    ],
)
def test_a_reducers_torque_at_a_named_speed(empty, headers, rated):
    [unit] = imported(empty, f"Size,Nominal ratio,Exact ratio,{headers}\nS25,105,100,67,58\n")
    assert (unit.ratio, torques(unit), unit.points) == (100, rated, ())


def test_both_speeds_give_a_reducers_ratio(empty):
    assert [unit.ratio for unit in imported(empty, "Type,n1,n2,M2\nA1,1400,140,80\nA1,1400,46.7,90\n")] == [
        10,
        30,
    ]
    assert "never offered" in said(f.problem for f in preview(empty, "Type,n2,M2\nB1,140,80\n").findings)


def test_a_later_file_of_slower_motors_adds_gearmotors(empty):
    files = [f"Type,i,n2,P1,M2,fs\nA1,20,{figures},1.2\n" for figures in ("70,0.55,66", "45,0.55,102")]
    imported(empty, files[0])
    assert [unit.designation for unit in imported(empty, files[1])] == [
        "t A1 0.55kW i=20",
        "t A1 0.55kW 6P i=20",
    ]
    assert not any(preview(empty, text).changes for text in files)


def test_a_part_number_serves_as_the_model_and_a_power_with_no_output_speed_is_a_rating(empty):
    [unit] = imported(empty, "Part number,i,n1,Input power,M2\n166155,11,1500,1.5,98\n")
    assert (unit.model, unit.motor_kw, unit.input_power) == ("166155", None, 1.5)


def test_a_power_in_a_title_can_be_overruled(empty):
    unit = preview(empty, "power-in-title.csv", mapping={"P1": "input_power"}).ratings[0]
    assert (unit.motor_kw, unit.input_power) == (None, 1.1)


def test_nothing_is_said_of_rows_until_their_header_is_understood(empty):
    result = preview(empty, "Type,Rtio,Trq\nA1,10,50\nA1,20,60\n")
    assert len(result.problems) == 2 and not result.findings and "provisional" not in said(result.notes)


def test_a_power_printed_once_for_its_block_and_one_letter_headers(empty):
    rows = "0.37,19,170,74,1.05,R37,16\n,23,140,61,1.3,R37,16\n0.55,28,175,50,1.05,R37,18\n"
    units = imported(empty, "Pm [kW],n2,M2,i,S,Typ,m [kg]\n" + rows)
    assert [(r.motor_kw, r.service_factor, r.mass) for r in units] == [
        (0.37, 1.05, 16),
        (0.37, 1.3, 16),
        (0.55, 1.05, 18),
    ]


@pytest.mark.parametrize("title", ["Ratings at service factor 1.4", "fs = 1"])
def test_a_bare_reducers_table_may_say_at_what_factor_it_holds(empty, title):
    [unit] = imported(empty, f"{title}\nModel,i,n2,M2,P1\nA20,10,140,20,0.31\n")
    assert (unit.torque_at_min, unit.service_factor, unit.input_power) == (20, None, 0.31)


def test_torques_that_cannot_be_in_newton_metres_need_their_unit_and_cannot_be_accepted(empty):
    text = "Model,Motor HP,Output RPM,Torque,Ratio\nA1,1,175,340,10\nA2,2,175,680,10\n"
    assert "lbf·in" in said(preview(empty, text, accept=["2-3"], reason="so printed").problems)
    units = imported(empty, text, mapping={"Torque": "torque (lbf·in)"})
    assert units[0].torque_at_min == pytest.approx(340 * 0.11298, rel=1e-4)
