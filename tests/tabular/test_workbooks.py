import datetime
import io
import re
import zipfile
from decimal import Decimal

import openpyxl
import pytest
import xlwt

from drivesel.errors import InputError
from drivesel.tabular import Column, limits, read_tables
from drivesel.tabular.writing import OutputSheet, write_csv, write_xlsx
from tests.tabular.samples import Cell, Rich, column, complaints, old_workbook, tables, workbook


def one_cell(header, value, code, make=workbook):
    return make([["note" if header == "model" else "model", header], ["A", Cell(value, code)]])


def one_xls_cell(header, value, code):
    return one_cell(header, value, code, old_workbook)


def rewritten(content, change):
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "worksheets/sheet" in name else old.read(name))
    return stream.getvalue()


@pytest.mark.parametrize("make", [one_cell, one_xls_cell])
@pytest.mark.parametrize(
    ("header", "value", "code", "expected"),
    [
        ("model", 7, "000", "007"),
        ("model", "007", "@", "007"),
        ("model", 7, "General", "7"),
        ("model", 1.1, "0.00", "1.10"),
        ("model", 7, '"MB"00', "MB07"),
        ("torque", 13.75, "0.0", 13.75),
        ("torque", 1450, "#,##0", 1450),
        ("torque", 2, '0" kgf·m"', 19.6133),
        ("model", 500110, "#,##0", "500110"),
        ("torque", 2500, '0.0," kN·m"', 2500),
        ("torque (kN·m)", 2540, "0.0,", 2540),
        ("torque", 1450, "0.00E+00", 1450),
        ("torque", 1.5, '# ?/?" kgf·m"', 14.709975),
        ("torque", 0, '0;-0;"-"', None),
        ("power", 0.05, "# ??/??", "1/20"),
        ("price", 12540, '0\\.0,"万"', 12540),
        ("price", 12540, '0!.0,"万元"', 12540),
        ("price", 1.25, '0.00"万元"', 12500),
        ("price", 12540, '#,##0,"k"', 12540),
        ("price", 2_540_000, '[>=1000000]0.0,,"M";[>=1000]0.0,"k";0', 2_540_000),
        ("price", 12.5, '0.00"元/百件"', 0.125),
        ("price (EUR)", 1250, "[$-804]#,##0.00", 1250),
        ("price (EUR)", 1250, '_-* #,##0.00\\ [$€-407]_-;\\-* #,##0.00\\ [$€-407]_-;_-* "-"??_-;_-@_-', 1250),
        ("price", -5, "0.00_);[Red]\\(0.00\\)", -5),
        ("price", 0.125, "0.00", 0.125),
        ("price", 1250 / 1.13, "0.00", Decimal("1106.19")),
        ("share", 0.855, "0%", 0.855),
        ("share (%)", 0.855, "0.0%", 0.855),
        ("share (%)", 85.5, "General", 0.855),
    ],
)
def test_a_number_format_is_part_of_the_cell(make, header, value, code, expected):
    assert column(make(header, value, code), header.split()[0]) == [expected]


@pytest.mark.parametrize("make", [one_cell, one_xls_cell])
@pytest.mark.parametrize("header", ["speed", "model"])
def test_a_range_that_excel_made_a_date_is_refused(make, header):
    [said] = complaints(make(header, datetime.date(2025, 2, 10), "d-mmm"))
    assert f"sheet data, row 2, {header} [B]: Excel has turned" in said


@pytest.mark.parametrize("make", [one_cell, one_xls_cell])
@pytest.mark.parametrize(
    ("header", "code", "said"),
    [
        ("torque", "0.0,", "holds 2500 but shows '2.5'"),
        ("price", "#,##0,", "holds 2500 but shows '3'"),
        ("torque", "000-000", "format is not understood"),
        ("torque", ";;;", "its format hides"),
        ("torque", '0"万"', "unknown unit '万'"),
        ("price (CNY)", "[$¥-411]#,##0", "not a plain amount in CNY"),
        ("price (EUR)", "#,##0.00\\ [$SEK]", "not a plain amount in EUR"),
    ],
)
def test_a_format_that_leaves_the_number_in_doubt_is_refused(make, header, code, said):
    assert said in complaints(make(header, 2500, code))[0]


def html(rows):
    def shown(cell):
        if isinstance(cell, Rich):
            return "".join(
                {"~": "<s>{}</s>", "^": "<sup>{}</sup>"}.get(r[0], "{}").format(r.lstrip("~^")) for r in cell
            )
        return f'<span class="x">{cell.value}</span>' if isinstance(cell, Cell) else cell

    lines = ("<tr>" + "".join(f"<td>{shown(cell)}" for cell in row) for row in rows)
    return f"<style>.x {{text-decoration: line-through}}</style><table>{''.join(lines)}</table>"


@pytest.mark.parametrize("make", [workbook, old_workbook, html])
def test_struck_and_raised_text_never_joins_a_number(make):
    rows = [
        ["model", "torque"],
        ["A", Rich(["~950", "890"])],
        ["B", Rich(["55", "^1"])],
        [Cell("C", struck=True), Cell(3, struck=True)],
        [Cell("D", struck=True), 4],
        ["E", Cell(5, struck=True)],
        ["F", Rich(["1", "~2", "50"])],
        ["G", Rich(["10", "^3"])],
    ]
    [table] = tables(make(rows))
    read = {row.values["model"]: row.values["torque"] for row in table.rows if not row.problems}
    assert read == {"A": 890, "B": 55}
    assert [problem.row for problem in table.all_problems()] == [6, 7, 8]
    assert any("withdrawn: 4, 5" in note.describe() for note in table.notes)


def test_a_calculated_price_is_what_it_shows():
    cells = [
        Cell(1294.315, "#,##0.00", formula="=1"),
        Cell(1294.5, "0", formula="=1"),
        Cell(1250 / 1.13, formula="=1"),
    ]
    content = workbook([["model", "price"], *(["A", cell] for cell in cells)])
    assert list(map(str, column(content, "price"))) == ["1294.32", "1295", "1106.19469"]


@pytest.mark.parametrize("formula", ["=3*8", '=IF(1>2,"",24)'])
def test_an_uncalculated_formula_in_xls_is_refused(formula):
    content = old_workbook([["model", "torque"], ["A", Cell(0, formula=formula)]])
    assert "never calculated" in complaints(content)[0]


def test_merged_cells_fill_down_and_empty_ones_do_not():
    def finish(_, sheet):
        sheet.merge_range("A1:D1", "Acme")
        sheet.merge_range("A2:A3", "型号")
        sheet.merge_range("B2:C2", "Speed (r/s)")
        sheet.merge_range("D2:D3", "torque")
        sheet.merge_range("A4:A5", "A")

    [table] = tables(workbook([[], [], ["", "min", "max"], ["", 1, 2, 5], ["", 3, 4]], finish))
    assert [row.values for row in table.rows] == [
        {"model": "A", "speed_min": 60, "speed_max": 120, "torque": 5},
        {"model": "A", "speed_min": 180, "speed_max": 240, "torque": None},
    ]


def test_merged_cells_in_xls_and_html():
    book = xlwt.Workbook()
    stream = io.BytesIO()
    sheet = book.add_sheet("data")
    for row, cell in enumerate(["torque", 1, 2]):
        sheet.write(row, 1, cell)
    sheet.write(0, 0, "model")
    sheet.write_merge(1, 2, 0, 0, "A")
    book.save(stream)
    html = "<table><tr><td>model<td>torque<tr><td rowspan=2>A<td>1<tr><td>2</table>"
    for content in (stream.getvalue(), html):
        assert (column(content, "model"), column(content, "torque")) == (["A", "A"], [1, 2])


def test_formulas_give_their_stored_value_or_a_problem():
    def finish(_, sheet):
        sheet.write_formula("B2", "=2*3", None, 6)
        sheet.write_formula("B3", "=1/0", None, "#DIV/0!")
        sheet.write_formula("B4", "=2*3")

    content = workbook([["model", "torque"], ["A"], ["B"], ["C"]], finish)
    without_places = rewritten(content, lambda xml: re.sub(rb' r="\w+"', b"", xml))
    for variant in (content, without_places):
        [table] = tables(variant)
        assert table.rows[0].values["torque"] == 6
        error, uncalculated = map(str, complaints(variant))
        assert "row 3" in error and "#DIV/0!" in error
        assert "row 4" in uncalculated and "never calculated" in uncalculated


def test_a_formula_written_by_openpyxl_has_no_value():
    book = openpyxl.Workbook()
    stream = io.BytesIO()
    book.active.append(["model", "torque"])
    book.active.append(["A", "=2*3"])
    book.save(stream)
    assert "never calculated" in complaints(stream.getvalue())[0]


def test_an_empty_page_header_is_no_damage():
    empty = b"<headerFooter><oddHeader/><oddFooter /></headerFooter></worksheet>"
    content = rewritten(
        workbook([["model", "torque"], ["A", 1]]), lambda x: x.replace(b"</worksheet>", empty)
    )
    assert column(content, "torque") == [1]


def test_true_is_not_one():
    [said] = complaints(workbook([["model", "torque"], ["A", 1], ["B", True]]))
    assert "row 3" in said


def test_sheets_and_what_is_hidden():
    def finish(book, sheet):
        sheet.set_row(2, None, None, {"hidden": True})
        book.add_worksheet("cover").write_column(0, 0, ["Acme", "2025"])
        for name in ("more", "old"):
            page = book.add_worksheet(name)
            page.write_row(2, 1, ["型号", "转矩"])
            page.write_row(3, 1, [name, 9])
        page.hide()

    content = workbook([["model", "torque"], ["A", 1], ["B", 2]], finish)
    found = tables(content)
    assert [(t.sheet, r.number, r.values["model"]) for t in found for r in t.rows] == [
        ("data", 2, "A"),
        ("data", 3, "B"),
        ("more", 4, "more"),
    ]
    assert {note.sheet for note in found[0].notes} == {"data", "cover", "old"}
    assert column(content, "model", sheet="OLD") == ["old"]
    with pytest.raises(InputError, match="has no sheet 'x'; it has data, cover"):
        tables(content, sheet="x")


def test_formatting_to_the_last_cell_costs_nothing_but_a_value_there_is_refused():
    def with_last_cell(rest):
        row = b'<row r="1048576"><c r="XFD1048576"%s</row></sheetData>' % rest
        content = workbook([["model", "torque"], ["A", 1]])
        return rewritten(
            content, lambda x: x.replace(b"</sheetData>", row).replace(b"A1:B2", b"A1:XFD1048576")
        )

    assert column(with_last_cell(b' s="0"/>'), "torque") == [1]
    with pytest.raises(InputError, match="as far as cell XFD1048576"):
        tables(with_last_cell(b"><v>1</v></c>"))


@pytest.mark.parametrize(
    ("limit", "value", "content", "said"),
    [
        ("MAX_FILE_BYTES", 10, "model,torque\nA,1\n", "MB"),
        ("MAX_ROWS", 2, "model\nA\nB\n", "2 rows"),
        ("MAX_ROWS", 2, workbook([["model"], ["A"], ["B"]]), "2 rows"),
        ("MAX_CELLS", 3, "model,torque\nA,1\n", "3 cells"),
        ("MAX_COLUMNS", 2, "model,torque,note\nA,1,x\n", "2 columns"),
        ("MAX_COLUMNS", 256, "<table><tr><td colspan=9999999>x", "256 columns"),
        (
            "MAX_UNPACKED_BYTES",
            2**20,
            rewritten(workbook([["model"]]), lambda x: x + b" " * 2**21),
            "unpacked",
        ),
        ("MAX_UNPACKED_BYTES", 2**20, workbook([["model"]] + [["x" * 30_000]] * 40), "unpacked"),
    ],
    ids=range(8),
)
def test_limits(monkeypatch, limit, value, content, said):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=f"^f.*over the limit.*{said}"):
        tables(content)


def test_no_written_cell_becomes_a_formula():
    notes = ["=1+1", "+1", "-x", "@SUM(A1)", "'=kept", "{=A1}", "http://example.com", "<r>x</r>"]
    rows = [["A", note] for note in notes]
    text = write_csv(["model", "note"], rows)
    book = write_xlsx([OutputSheet("a/b", ["model", "note"], rows)])
    assert not re.search(r',"?[=+\-@]', text.decode())
    assert {cell.data_type for cell in openpyxl.load_workbook(io.BytesIO(book)).active["B"]} == {"s"}
    assert column(text, "note") == column(book, "note") == notes


@pytest.mark.parametrize(
    ("columns", "printed"), [(3, ("portrait", True)), (15, ("landscape", True)), (40, ("landscape", False))]
)
def test_a_written_sheet_prints_at_a_readable_size(columns, printed):
    content = write_xlsx([OutputSheet("a", [f"c{n}" for n in range(columns)])])
    sheet = openpyxl.load_workbook(io.BytesIO(content)).active
    fits = bool(sheet.sheet_properties.pageSetUpPr and sheet.sheet_properties.pageSetUpPr.fitToPage)
    assert (sheet.page_setup.orientation, fits) == printed
    assert (sheet.print_title_rows, bool(sheet.print_title_cols)) == ("$1:$1", not fits)


def test_a_date_does_not_take_the_unit_of_a_title():
    columns = [Column("time", "raw", dimension="time"), Column("oil", "quantity")]
    day = Cell(datetime.date(2025, 3, 1), "yyyy-mm-dd")
    content = workbook([["Time in h"], ["Time", "Oil"], [day, 20], [2, 30]])
    [table] = read_tables(content, "log.xlsx", columns)
    assert [row.values["time"] for row in table.rows] == ["2025-03-01", "2 h"]
