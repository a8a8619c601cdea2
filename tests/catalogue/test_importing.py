import io
import json
from functools import partial

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from drivesel.catalogue.columns import FIELDS, file_columns
from drivesel.catalogue.db.reading import open_catalogue
from drivesel.catalogue.exporting import FORMATS, export_file, export_rows, row_cells, template_file
from drivesel.catalogue.importing.preview import ImportOptions, apply_preview, preview_import, preview_row
from drivesel.core.text import Text
from drivesel.errors import ConflictError, InputError
from drivesel.tabular.headers import Headers
from tests.catalogue.support import said

PLAIN = "model,motor_kw,speed_min,speed_max,torque_at_min,torque_at_max\n"
RANGES = "model,motor_kw,speed,torque\n"
CORRECTED = "D 075 I A 5.5-G JB/T 6950-93"


@pytest.fixture(scope="module")
def built_in(tmp_path_factory):
    """Shared, so only previewed against."""
    return open_catalogue(tmp_path_factory.mktemp("catalogue") / "built-in.db")


def preview(catalogue, text, **options):
    options = {"series": "acme", "family": "toroidal"} | options
    return preview_import(catalogue, text.encode(), "in/maker.csv", ImportOptions(**options))


def imported(catalogue, text, **options):
    apply_preview(catalogue, preview(catalogue, text, **options))
    return catalogue.ratings()


@pytest.mark.parametrize("form", FORMATS)
def test_export_then_import_changes_nothing_and_loses_nothing(built_in, empty, form):
    content = export_file(built_in, form)
    again = preview_import(built_in, content, f"all.{form}", ImportOptions(replace=True))
    assert again.changes is not None and not again.changes
    apply_preview(empty, preview_import(empty, content, f"all.{form}"))
    assert empty.ratings() == built_in.ratings()
    assert empty.series() == built_in.series()


@pytest.mark.parametrize("form", FORMATS)
def test_converted_units_points_and_odd_text_survive_an_export(empty, form):
    imported(
        empty,
        "model,variant,motor hp,speed,Torque at 300 rpm (lbf·in),torque_at_min,note,overhung_factors\n"
        '007,=A1,2,100~900,155,20.125,"-x, ""y""\nz",chain=1; V带=1.5\n',
    )
    again = preview_import(empty, export_file(empty, form), f"all.{form}")
    assert again.changes is not None and not again.changes


def test_every_name_of_a_column_means_that_column():
    headers = Headers(list(file_columns().values()))
    shared = {"input", "motor", "output"}  # told apart by their unit
    for key, column in file_columns().items():
        names = [*map(FIELDS[key].heading, ("en", "zh")), *(a for a in column.aliases if a not in shared)]
        assert {name: headers.match(name).column.key for name in names} == dict.fromkeys(names, key)


@pytest.mark.parametrize("cell", ["11~22", "22~11"])
def test_the_motor_settles_a_torque_range(empty, cell):
    # 22 N·m at 1000 r/min is 2.3 kW.
    result = preview(empty, f"{RANGES}A,1.5,200~1000,{cell}\n")
    assert (result.ratings[0].torque_at_min, result.ratings[0].torque_at_max) == (22, 11)
    assert "more power than the motor gives" in said(result.notes)


def test_printed_power_settles_a_torque_range_even_if_torque_rises(empty):
    result = preview(empty, "model,speed,torque,output power\nA,200~1000,10~12,0.21~1.26\n")
    assert (result.ratings[0].torque_at_min, result.ratings[0].torque_at_max) == (10, 12)


def test_an_unsettled_torque_range_is_refused_or_follows_its_column(empty):
    doubtful = f"{RANGES}B,5.5,250~1000,31.4~11.76\n"
    assert "row 2, torque [D]: nothing shows" in said(preview(empty, doubtful).problems)
    assert preview(empty, doubtful, torque_order="lowest-first").ratings[0].torque_at_min == 31.4
    result = preview(empty, doubtful + "A,4,250~1000,24.3~93.1\n")
    assert result.ratings[0].torque_at_min == 11.76
    assert "torque-rises" in [finding.rule for finding in result.findings]


def test_min_and_max_torque_are_settled_like_a_range(empty):
    [rating] = imported(empty, "型号,电机功率,最低转速,最高转速,最小转矩,最大转矩\nA,1.5,200,1000,11,22\n")
    assert (rating.torque_at_min, rating.torque_at_max) == (22, 11)
    assert "rated or a peak" in said(preview(empty, "model,speed,max torque\nB,200~1000,22\n").problems)


@pytest.mark.parametrize(("motor", "at_top"), [("3", 22), ("1.5", None), ("", None)])
def test_one_torque_holds_at_top_speed_only_if_the_motor_allows(empty, motor, at_top):
    [rating] = imported(empty, f"{RANGES}A,{motor},200~1000,22\n")
    assert (rating.torque_at_min, rating.torque_at_max) == (22, at_top)


@pytest.mark.parametrize(
    "text",
    [
        PLAIN[:-1] + ",points\nA,1.5,200,1000,30,11,24 @ 400\n",
        "model,motor_kw,Torque at 200 rpm,400 r/min 时转矩,T @ 1000\nA,1.5,30,24,11\n",
        "model,motor_kw,speed 1,torque 1,speed 2,torque 2,speed 3,torque 3\nA,1.5,200,30,400,24,1000,11\n",
        RANGES + "A,1.5,1000,11\nA,1.5,400,24\nA,1.5,200,30\n",
    ],
)
def test_ratings_at_more_than_two_speeds(empty, text):
    [r] = imported(empty, text)
    assert (r.speed_min, r.torque_at_min, r.points, r.speed_max, r.torque_at_max) == (
        200,
        30,
        ((400, 24),),
        1000,
        11,
    )


def test_reducers_and_gearmotors(empty):
    text = "model,motor_kw,ratio,speed,torque,efficiency,thermal power\n"
    text += "R,,1/20,,300,95,4\nG,1.5,20:1,72,185,94%,\n"
    reducer, gearmotor = imported(empty, text, family="Gear reducer")
    assert (reducer.ratio, reducer.speed_max, reducer.torque_at_max, reducer.efficiency) == (
        20,
        None,
        300,
        0.95,
    )
    assert (gearmotor.speed_min, gearmotor.speed_max, gearmotor.efficiency) == (72, 72, 0.94)


def test_a_new_series_is_described_by_its_file(empty):
    text = "系列,类型,型号,系列名称,供货状态,安装方式,悬臂载荷系数\n"
    text += "w,多盘式,A,威牌,定制,卧式、立式,链轮=1; 齿轮=1.25\nw,,B,,,,\n"
    first, _ = imported(empty, text, series=None, family=None)
    series = empty.series()["w"]
    assert (series.family, series.name, series.status) == ("multi-disc", Text.of("威牌"), "made-to-order")
    assert (series.mountings, series.overhung_factors) == (
        ("horizontal", "vertical"),
        {"chain": 1, "gear": 1.25},
    )
    assert (first.source, first.designation) == ("maker.csv, row 2", "w A")


def test_input_power_alone_rates_a_kopp_k_series_only(built_in):
    text = "model,input power,speed\nK9,3,300~2000\n"
    assert preview(built_in, text, family="kopp-k").changes.series_added[0].capacity == "input-windows"
    assert "provisional" in said(preview(built_in, text).notes)


def test_all_problems_are_reported_and_nothing_is_saved(empty):
    rows = "A,1.5,200,1000,22,11\nB,x,200,1000,22,11\nC,1.5,1000,200,22,11\n"
    rows += "D,1.5,200,1000,44,22\nA,1.5,200,1000,21,11\n"
    result = preview(empty, PLAIN + rows)
    places = [(problem.row, problem.field) for problem in result.obstacles]
    assert places == [(3, "motor_kw [B]"), (4, "speed_min [C]"), (5, "torque_at_max [F]"), (6, "model [A]")]
    with pytest.raises(InputError):
        apply_preview(empty, result)
    assert empty.revision() == 0


def test_an_unknown_column_of_numbers_blocks_until_it_is_mapped(empty):
    text = "model,Torqe at min,Price (CNY),Colour\nA,22,900,red\n"
    result = preview(empty, text)
    assert [problem.field for problem in result.problems] == ["Torqe at min [B]"]
    assert (result.headers.unknown[0].suggestions[0], result.headers.unknown[0].examples) == (
        "torque_at_min",
        ("22",),
    )
    assert imported(empty, text, mapping={"Torqe at min": "torque_at_min"})[0].torque_at_min == 22


def test_units_are_removed_only_on_request(empty):
    imported(empty, PLAIN + "A,1.5,200,1000,22,11\nB,3,200,1000,44,22\n")
    assert len(imported(empty, PLAIN + "A,1.5,200,1000,21,11\n")) == 2
    assert [r.model for r in imported(empty, PLAIN + "A,1.5,200,1000,21,11\n", replace=True)] == ["A"]
    assert preview(empty, PLAIN, replace=True).changes is None


def test_an_absent_column_leaves_a_value_and_an_empty_cell_clears_it(empty):
    imported(empty, PLAIN + "A,1.5,200,1000,22,11\nB,3,200,1000,44,22\nB,4,200,1000,58,29\n")
    first = imported(empty, "model,mass,torque_at_max\nA,40,\n")[0]
    assert (first.motor_kw, first.torque_at_min, first.torque_at_max, first.mass) == (1.5, 22, None, 40)
    assert "Add the column motor_kw" in said(preview(empty, "model,mass\nB,40\n").problems)


def test_a_changed_value_loses_its_correction_and_cites_the_file(built_in):
    [row] = [row for row in export_rows(built_in) if row["designation"] == CORRECTED]
    bare = {key: row[key] for key in ("series", "model", "variant", "motor_kw", "poles")}
    for base in (row, bare):
        content = json.dumps([base | {"torque_at_min": 110}]).encode()
        [rating] = preview_import(built_in, content, "new.json").ratings
        assert (rating.corrections, rating.designation) == ((), CORRECTED)
        assert rating.source == "handbook appendix 1 table 2; changed in new.json, row 1"
    [rating] = preview_import(built_in, json.dumps([bare | {"note": "x"}]).encode(), "new.json").ratings
    assert (rating.corrections[0].printed, rating.source) == ("11.76", "handbook appendix 1 table 2")


def test_a_model_that_lost_its_zeros_is_not_added_as_a_new_one(built_in):
    result = preview(built_in, "model,motor_kw\n75,5.5\n", series="jbt6950-power", family=None)
    assert "looks like model 075" in said(result.problems)


def test_a_subheading_is_not_a_unit(empty):
    result = preview(empty, PLAIN + "4-pole\nA,1.5,200,1000,22,11\n")
    assert [rating.model for rating in result.ratings] == ["A"] and "'4-pole'" in said(result.notes)


def test_an_upper_header_row_is_not_taken_for_a_title(empty):
    text = ",Input,,Rated\nModel,Speed,Mass,Torque\nA,1450,20,11\n"
    assert preview(empty, text).headers.mapping["Input Speed"] == "input_speed"


def test_designations_are_unique(built_in):
    text = f"model,variant,designation\nK1,10,\nK11,0,\nK2,a,{CORRECTED}\n"
    names = [rating.designation for rating in preview(built_in, text).ratings]
    assert names == ["acme K1 10", "acme K11 0 #2", "acme K2 a"]


def test_editing_one_row(empty):
    imported(empty, PLAIN + "A,1.5,200,1000,22,11\n")
    [entry] = empty.entries()
    edit = partial(preview_row, empty, row_id=entry.id, author="li")
    assert not edit(row_cells(entry.rating)).changes
    assert [p.field for p in edit({"torque_at_max": "50"}).obstacles] == ["torque_at_max"]
    assert said(edit({"mass": "3 kW"}).problems).startswith("mass: 'kW' is a unit of power")
    apply_preview(empty, edit(row_cells(entry.rating) | {"motor_kw": "3 hp"}))
    [rating] = empty.ratings()
    assert (rating.motor_kw, rating.source) == (pytest.approx(2.2371, abs=1e-4), "an edit by li")
    with pytest.raises(ConflictError):
        edit({"mass": "3"})
    again = preview_row(empty, row_cells(rating) | {"mass": "9"})
    assert again.changes is None and "duplicate" in said(again.obstacles)


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_the_template_imports_when_filled_in_from_its_drop_downs(empty, lang):
    book = openpyxl.load_workbook(io.BytesIO(template_file(lang)))
    stream = io.BytesIO()
    lists = [rule for rule in book.active.data_validations.dataValidation if rule.type == "list"]
    assert str(lists[0].sqref).startswith("B2:") and book.active["C2"].value is None
    for column, family in enumerate(cell.value for cell in book["choices"]["A"]):
        book.active.append([f"s{column}", family, "007"])
    book.save(stream)
    result = preview_import(empty, stream.getvalue(), "t.xlsx")
    assert not result.headers.unknown and not result.problems
    assert len({rating.family for rating in result.ratings}) == len(book["choices"]["A"])


ODD = [
    "",
    "A",
    "0",
    "-1",
    "4",
    "1e-320",
    "1e14",
    "5~2",
    "0~0",
    "1:0",
    "1@2",
    "[[1,2]]",
    "[{}]",
    "none",
    "x" * 300,
]
ODD += [None, True, 1e308, 10**400, float("nan"), 0.5, 1000, [], {}, "\ud800", "\x1f", "gear-reducer"]
KEYS = [*FIELDS, "torque@0", "torque@5", "speed 1", "torque 1"]


@settings(max_examples=120, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.dictionaries(st.sampled_from(KEYS), st.sampled_from(ODD), max_size=6), min_size=1, max_size=3)
)
def test_any_rows_give_a_plan_or_reasons(empty, rows):
    content = json.dumps([{"model": "A"} | row for row in rows]).encode()
    result = preview_import(empty, content, "f.json", ImportOptions("s", "toroidal"))
    assert (result.changes is None) == bool(result.obstacles)
    json.dumps(result.to_json("zh"), allow_nan=False)


@pytest.mark.parametrize("header", ["Static torque (Nm)", "Breaking torque", "瞬时转矩"])
def test_a_brief_torque_is_never_suggested_as_the_rated_one(cli, tmp_path, header):
    file = tmp_path / "table.csv"
    file.write_text(f"Size,i,n1,{header}\nA,20,1400,900\n", encoding="utf-8")
    refusal = cli("catalogue", "import", file, "--series", "t", "--family", "worm-reducer")
    assert refusal.status == 2 and header in refusal.err and "'torque" not in refusal.err
