"""What must hold for every sheet, whoever adds it."""

import json
import re
import tomllib
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from drivesel.calc import all_sheets, calculate
from drivesel.calc.calculation import Chart, SheetDrawing
from drivesel.calc.example import example_toml
from drivesel.core.citations import bibliography
from drivesel.core.fields import Choice, Number, Rows
from drivesel.core.resources import data_folder
from drivesel.errors import InputError
from drivesel.reports.calculation import calculation_html, chart_svg

every_sheet = pytest.mark.parametrize("sheet", all_sheets().values(), ids=all_sheets())
JUNK = [None, "", "x", "1,450", "3 furlongs", True, [], [[]], {}, 0, -1, 1e308, 10**400, float("nan"), "a\nb"]


def is_bilingual(text):
    return bool(text.en.strip()) and re.search("[\u4e00-\u9fff]", text.zh) is not None


def assert_sound(calculation):
    """Finite, cited, curable, and with every printed formula giving its printed result."""
    json.dumps(calculation.to_json("zh"), allow_nan=False)
    works = [work["short"].en for work in bibliography().values()]
    for step in calculation.steps:
        assert any(work in step.source.en for work in works), step.symbol
        if step.formula:
            assert step.formula.evaluate() == pytest.approx(step.value, rel=1e-6, abs=1e-7), step.symbol
    for check in calculation.checks:
        assert any(work in check.source.en for work in works), check.id
        assert is_bilingual(check.title) and is_bilingual(check.remedy), check.id
    assert len({check.id for check in calculation.checks}) == len(calculation.checks)


@every_sheet
@pytest.mark.parametrize("lang", ["en", "zh"])
def test_the_printed_example_is_the_declared_one(sheet, lang):
    assert (
        calculate(sheet.name, tomllib.loads(example_toml(sheet, lang))).to_json()
        == sheet.run(sheet.example).to_json()
    )


@every_sheet
def test_the_example_runs_and_prints(sheet):
    calculation = sheet.run(sheet.example)
    assert_sound(calculation)
    assert calculation.results and calculation.steps and calculation.checks
    assert all(map(is_bilingual, (sheet.title, sheet.summary, *(item.label for item in sheet.fields))))
    json.dumps(sheet.to_json("zh"), allow_nan=False)
    assert sheet.title.zh in calculation_html(calculation, "both")
    for item in calculation.working:
        if isinstance(item, Chart | SheetDrawing):
            assert ElementTree.fromstring(
                item.svg("zh") if isinstance(item, SheetDrawing) else chart_svg(item)
            ).get("viewBox")


@every_sheet
def test_the_manual_lists_it(sheet):
    manual = data_folder("kb").parent / "docs" / "reference" / "calculations.md"
    assert f"`{sheet.name}`" in manual.read_text(encoding="utf-8")


def values(item):
    """Values that the input itself accepts, with its limits and its example's neighbours often."""
    if isinstance(item, Number):
        low = item.minimum
        high = min(item.maximum, 1e15)
        size = st.sampled_from([low, high]) | st.floats(low, high)
        if isinstance(item.example, int | float):
            size |= st.floats(0.5, 2).map(lambda factor: factor * item.example)
        size = size.map(round) if item.whole else size
        return size | size.map(lambda value: -value) if item.signed else size
    if isinstance(item, Choice):
        return st.sampled_from(list(item.options))
    if isinstance(item, Rows):
        return st.lists(
            st.fixed_dictionaries({c.key: values(c) for c in item.columns}), min_size=1, max_size=3
        )
    return st.text(max_size=20)


def run_or_refuse(sheet, changed):
    try:
        calculation = sheet.run(sheet.example | changed)
    except InputError as error:
        assert all(is_bilingual(problem.message) for problem in error.problems)
    else:
        assert_sound(calculation)


@every_sheet
def test_any_input_gives_a_sound_sheet_or_a_refusal(sheet):
    change = st.one_of([st.tuples(st.just(item.key), values(item) | st.none()) for item in sheet.inputs])

    @settings(max_examples=40)
    @given(st.lists(change, min_size=1, max_size=5).map(dict))
    def holds(changed):
        run_or_refuse(sheet, changed)

    holds()


@every_sheet
def test_each_input_at_its_limits_or_as_junk(sheet):
    for item in sheet.inputs:
        limits = [item.minimum, item.maximum] if isinstance(item, Number) else getattr(item, "options", [])
        for value in (*limits, *JUNK):
            run_or_refuse(sheet, {item.key: value})
