"""Seeded properties: what is written is read back, and nothing else gives a traceback."""

import csv
import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from drivesel.errors import InputError
from drivesel.tabular.writing import OutputSheet, write_csv, write_xlsx
from tests.tabular.samples import COLUMNS, column, tables, workbook

NOTES = (
    st.text(st.sampled_from("ab 1,;\t\n\"'=+-@|型·<&"), min_size=1, max_size=12).map(str.strip).filter(bool)
)
AMOUNTS = st.decimals("0.001", "99999999", places=3)
PIECES = [*"0123456789,.;~-–%\"'\n\t /:e#¥（）", "rpm", "kgf·m", "1,450", "inf", "9" * 400, "²", "٣", "年"]
CELLS = st.lists(st.sampled_from(PIECES), max_size=5).map("".join)


def read_or_refused(content):
    """Whatever the bytes, every complaint names the file in both languages."""
    try:
        problems = [problem for table in tables(content, strict=False) for problem in table.all_problems()]
    except InputError as error:
        problems = error.problems
    assert all(problem.file == "f" and problem.describe("zh") for problem in problems)


@given(st.lists(st.tuples(AMOUNTS, NOTES), min_size=1, max_size=4), st.sampled_from([",", "\t", "xlsx"]))
def test_what_is_written_is_read_back(pairs, form):
    header = ["model", "torque", "note"]
    rows = [["007", float(n), note] for n, note in pairs]
    content = (
        write_xlsx([OutputSheet("a", header, rows)]) if form == "xlsx" else write_csv(header, rows, form)
    )
    [table] = tables(content)
    assert [list(row.values.values()) for row in table.rows] == rows


@given(
    st.lists(st.decimals("0.01", "9999999", places=2), min_size=1, max_size=4),
    st.sampled_from([",.", ".,", " ,", "'.", "\xa0,"]),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8-sig", "utf-16", "utf-16-le", "gb18030"]),
)
def test_numbers_in_any_locale(numbers, signs, delimiter, encoding):
    stream = io.StringIO()
    typed = [f"{number:,}".translate(str.maketrans(",.", signs)) for number in numbers]
    csv.writer(stream, delimiter=delimiter).writerows([["型号", "转矩"], *(["A", cell] for cell in typed)])
    assert column(stream.getvalue().encode(encoding), "torque") == pytest.approx(list(map(float, numbers)))


@given(st.lists(st.lists(CELLS, min_size=len(COLUMNS), max_size=len(COLUMNS)), max_size=3))
def test_any_cells(rows):
    read_or_refused(write_csv([c.key for c in COLUMNS], rows))


@given(
    st.lists(
        st.sampled_from(
            [
                *PIECES,
                "model",
                "torque",
                "price",
                "Unit",
                "n1=",
                "per ",
                "万元",
                "VAT",
                "valid to ",
                "*",
                "sep=",
                "<table>",
                "<tr>",
                "<td>",
                "<![x",
            ]
        )
    )
)
def test_any_text(pieces):
    read_or_refused("".join(pieces).encode())


BOOK = workbook([["model", "torque"], ["A", 1], ["B", "=1+1"]], lambda _, s: s.merge_range("C2:C3", "x"))


@given(st.data())
def test_damaged_workbooks(data):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(BOOK)) as old, zipfile.ZipFile(stream, "w") as new:
        damaged = data.draw(st.sampled_from([name for name in old.namelist() if name.startswith("xl/")]))
        for name in old.namelist():
            part = old.read(name)
            if name == damaged:
                at = data.draw(st.integers(0, len(part)))
                part = (
                    part[:at] + data.draw(st.sampled_from([b"", b"9999", b"<", b"Z", b'"'])) + part[at + 1 :]
                )
            new.writestr(name, part)
    read_or_refused(stream.getvalue())
    read_or_refused(BOOK[: data.draw(st.integers(0, len(BOOK)))])
