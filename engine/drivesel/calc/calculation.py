"""Holds a finished calculation, from which the terminal text, JSON, web page and PDF are all made."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from typing_extensions import TypedDict

from drivesel.calc.formula import Formula
from drivesel.calc.inputs import Upload
from drivesel.core.check import Check, CheckJson, Verdict
from drivesel.core.fields import Field, FieldValue, Number
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, figure

Cell = float | int | bool | str | Text | None


class Given(NamedTuple):
    """Holds an input as it was understood. `assumed` means that its default was used."""

    # The input's declaration, with its key, label and unit.
    input: Field
    value: FieldValue
    assumed: bool

    @property
    def shown(self) -> Text:
        """Return the value as it is printed, without its unit."""
        if isinstance(self.input, Number):
            return Text.of(figure(self.value, 6))
        return self.input.show(self.value)


class Result(NamedTuple):
    """A result is one named part of the answer. It has a `symbol` if it is also a step."""

    label: Text
    value: Cell
    unit: str
    symbol: str | None = None


class WorkingHeading(NamedTuple):
    title: Text


class Step(NamedTuple):
    """A step is one line of working. One without a formula was looked up, or found numerically."""

    symbol: str
    title: Text
    formula: Formula | None
    value: float
    unit: str
    source: Text
    note: Text | None


class ResultColumn(NamedTuple):
    key: str
    label: Text
    unit: str = ""


class ResultTable(NamedTuple):
    key: str
    title: Text
    columns: Sequence[ResultColumn]
    rows: Sequence[Sequence[Cell]]


class Curve(NamedTuple):
    label: Text
    points: Sequence[tuple[float, float]]
    dashed: bool = False


class Chart(NamedTuple):
    """A chart draws curves on shared axes, whose labels include their units.

    Each of the `marks` is a point (x, y, label), and `band` is a range of x that is shaded.
    """

    key: str
    title: Text
    x_label: Text
    y_label: Text
    curves: Sequence[Curve]
    marks: Sequence[tuple[float, float, Text]] = ()
    band: tuple[float, float] | None = None


class SheetDrawing(NamedTuple):
    """A drawing is a picture in the working.

    `svg(lang)` gives a whole <svg> element, with a viewBox, presentation attributes and escaped text.
    """

    title: Text
    svg: Callable[[str], str]


class Export(NamedTuple):
    """An export is a file that the user may save. `content()` builds it on demand."""

    name: str
    title: Text
    media_type: str
    content: Callable[[], bytes]


WorkingItem = WorkingHeading | Step | ResultTable | Chart | SheetDrawing


class CalculationJson(TypedDict):
    format: int
    sheet: str
    title: str
    name: str | None
    source: str
    verdict: Verdict | None
    results: dict[str, float | bool | str | None]
    units: dict[str, str]
    checks: list[CheckJson]
    inputs: JsonObject
    assumptions: list[str]
    steps: list[JsonObject]
    tables: dict[str, list[JsonObject]]
    curves: dict[str, JsonObject]
    notes: list[str]
    exports: list[str]


@dataclass(frozen=True)
class Calculation:
    """A calculation is a sheet that has been run.

    `results` and `checks` are the answer, and `working` is how it was reached, in order. `name` is the
    sheet's, and `subject` is the user's own name for the project or part.
    """

    name: str
    title: Text
    source: Text
    subject: str | None
    given: Sequence[Given]
    working: Sequence[WorkingItem]
    results: dict[str, Result]
    checks: Sequence[Check]
    notes: Sequence[Text]
    exports: Sequence[Export]

    @property
    def verdict(self) -> Verdict | None:
        """Return the worst verdict among the checks, or None when there is nothing to check."""
        verdicts = {check.verdict for check in self.checks}
        worst_first: tuple[Verdict, ...] = ("fail", "unknown", "pass")
        return next((verdict for verdict in worst_first if verdict in verdicts), None)

    @property
    def steps(self) -> list[Step]:
        return [item for item in self.working if isinstance(item, Step)]

    def __getitem__(self, key: str) -> FieldValue:
        """Return the value of one result, in its bare unit. Its type depends on the key."""
        return self.results[key].value

    def to_json(self, lang: str = "en") -> CalculationJson:
        tables = [item for item in self.working if isinstance(item, ResultTable)]
        charts = [item for item in self.working if isinstance(item, Chart)]
        return {
            "format": 1,
            "sheet": self.name,
            "title": self.title.get(lang),
            "name": self.subject,
            "source": self.source.get(lang),
            "verdict": self.verdict,
            "results": {key: _result_json(result, lang) for key, result in self.results.items()},
            "units": {key: result.unit for key, result in self.results.items()},
            "checks": [check.to_json(lang) for check in self.checks],
            "inputs": {given.input.key: _json_value(given.value, lang) for given in self.given},
            "assumptions": [given.input.key for given in self.given if given.assumed],
            "steps": [_step_json(step, lang) for step in self.steps],
            "tables": {table.key: _table_json(table, lang) for table in tables},
            "curves": {chart.key: _chart_json(chart, lang) for chart in charts},
            "notes": [note.get(lang) for note in self.notes],
            "exports": [export.name for export in self.exports],
        }


def _result_json(result: Result, lang: str) -> float | bool | str | None:
    return result.value.get(lang) if isinstance(result.value, Text) else result.value


def _json_value(value: object, lang: str) -> object:
    if isinstance(value, Text):
        return value.get(lang)
    return value.name if isinstance(value, Upload) else value


def _step_json(step: Step, lang: str) -> JsonObject:
    return {
        "symbol": step.symbol,
        "title": step.title.get(lang),
        "formula": step.formula.written() if step.formula else None,
        "substituted": step.formula.substituted() if step.formula else None,
        "value": step.value,
        "unit": step.unit,
        "source": step.source.get(lang),
        "note": step.note.get(lang) if step.note else None,
    }


def _table_json(table: ResultTable, lang: str) -> list[dict[str, object]]:
    return [
        {column.key: _json_value(cell, lang) for column, cell in zip(table.columns, row, strict=True)}
        for row in table.rows
    ]


def _chart_json(chart: Chart, lang: str) -> JsonObject:
    return {
        "title": chart.title.get(lang),
        "x": chart.x_label.get(lang),
        "y": chart.y_label.get(lang),
        "lines": [
            {"label": curve.label.get(lang), "points": [list(point) for point in curve.points]}
            for curve in chart.curves
        ],
    }
