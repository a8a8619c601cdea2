"""Makes a calculation into a sheet to print, sign and file."""

import datetime
from dataclasses import replace
from importlib.metadata import version

from markupsafe import Markup

from drivesel.calc import all_sheets
from drivesel.calc.calculation import (
    Calculation,
    Cell,
    Chart,
    ResultTable,
    SheetDrawing,
    Step,
    WorkingHeading,
)
from drivesel.calc.formula import Formula, written_number
from drivesel.calc.presentation import cell_text, column_heading, input_table
from drivesel.core.citations import works_cited
from drivesel.core.labelling import with_labels
from drivesel.core.text import Text
from drivesel.reports.charts import ChartLine, ChartMark, line_chart
from drivesel.reports.pdf import render_pdf
from drivesel.reports.templating import render_html
from drivesel.reports.typesetting import Typeset

_TYPESET = Typeset()
# Longer formulas get their numbers on a line of their own.
_ONE_LINE = 68

# What the template reads of one input, table or step of the working.
TemplateValues = dict[str, object]


def in_plain_words(calculation: Calculation) -> Calculation:
    """Return the calculation with its remedies and notes naming inputs by their labels."""
    sheet = all_sheets().get(calculation.name)
    labels = {field.key: field.label for field in sheet.fields} if sheet else {}
    return replace(
        calculation,
        checks=[replace(check, remedy=with_labels(check.remedy, labels)) for check in calculation.checks],
        notes=[with_labels(note, labels) for note in calculation.notes],
    )


def calculation_html(calculation: Calculation, lang: str = "en") -> str:
    """Make a self-contained page. `lang` is "en", "zh" or "both"."""
    calculation = in_plain_words(calculation)
    return render_html(
        "calculation.html",
        lang,
        calculation=calculation,
        date=datetime.date.today().isoformat(),
        version=version("drivesel"),
        inputs=_inputs(calculation),
        input_tables=[_table(table) for table in map(input_table, calculation.given) if table],
        working=[_block(item, lang) for item in calculation.working],
        works=_works_cited(calculation),
        cell=_cell,
        symbol=_symbol,
    )


def calculation_pdf(calculation: Calculation, lang: str = "en") -> bytes:
    return render_pdf(calculation_html(calculation, lang))


def chart_svg(chart: Chart, lang: str = "en") -> str:
    lines = [ChartLine(curve.label, curve.points, curve.dashed) for curve in chart.curves]
    marks = [ChartMark(*mark) for mark in chart.marks]
    return line_chart(
        lines, chart.x_label, chart.y_label, lang, band=chart.band, marks=marks, title=chart.title, height=250
    )


def _symbol(name: str | None) -> Markup:
    return Markup(_TYPESET.symbol(name or ""))


def _cell(value: Cell) -> Markup | Text:
    return Markup(written_number(value, _TYPESET)) if isinstance(value, float) else cell_text(value)


def _inputs(calculation: Calculation) -> list[TemplateValues]:
    """List the inputs that are single values. Those that are tables are printed apart."""
    return [
        {
            "label": given.input.label,
            "symbol": _symbol(getattr(given.input, "symbol", None)),
            "value": given.shown,
            "unit": given.input.unit,
            "assumed": given.assumed,
        }
        for given in calculation.given
        if not input_table(given)
    ]


def _block(item: WorkingHeading | Step | ResultTable | Chart | SheetDrawing, lang: str) -> TemplateValues:
    """Return what the template needs of one item of the working. Its `kind` says how it is printed."""
    match item:
        case WorkingHeading():
            return {"kind": "heading", "title": item.title}
        case Step():
            return {
                "kind": "step",
                "step": item,
                **_forms(item.formula, written_number(item.value, _TYPESET)),
            }
        case ResultTable():
            return _table(item)
        case Chart():
            return {"kind": "chart", "title": item.title, "svg": Markup(chart_svg(item, lang))}
    return {"kind": "drawing", "title": item.title, "svg": Markup(item.svg("zh" if lang == "zh" else "en"))}


def _forms(formula: Formula | None, result: str) -> TemplateValues:
    """Write the formula in symbols and in numbers, leaving out a form that repeats the other or the result.

    `split` says that the formula is too long for both forms to share a line.
    """
    if formula is None:
        return {"forms": [], "split": False}
    forms = dict.fromkeys([formula.written(_TYPESET), formula.substituted(_TYPESET)])
    printed = [Markup(form) for form in forms if form != result]
    return {"forms": printed, "split": len(formula.written() + formula.substituted()) > _ONE_LINE}


def _table(table: ResultTable) -> TemplateValues:
    numeric = [any(_is_number(row[column]) for row in table.rows) for column in range(len(table.columns))]
    headings = [column_heading(column) for column in table.columns]
    return {
        "kind": "table",
        "title": table.title,
        "headings": headings,
        "numeric": numeric,
        "rows": table.rows,
    }


def _is_number(value: Cell) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _works_cited(calculation: Calculation) -> list[dict[str, Text]]:
    sources = [calculation.source, *(step.source for step in calculation.steps)]
    return works_cited([*sources, *(check.source for check in calculation.checks)])
