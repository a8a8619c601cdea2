"""`drivesel calc` lists the calculation sheets, prints an example input, or runs a sheet."""

import argparse
import os
from pathlib import Path

from drivesel.calc import Calculation, Sheet, all_sheets, calculate_file, find_sheet
from drivesel.calc.calculation import Export, ResultTable, Step, WorkingHeading
from drivesel.calc.example import example_toml
from drivesel.calc.formula import written_number
from drivesel.calc.presentation import VERDICTS, cell_text, column_heading, input_table, with_unit
from drivesel.cli.common import print_json, print_table, shown
from drivesel.core.check import Check
from drivesel.core.errors import InputError
from drivesel.core.files import write_whole
from drivesel.core.text import Text, tr, tr_in


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", help="the sheet; leave out to list them")
    parser.add_argument("input", nargs="?", help="its inputs, as TOML or JSON")
    parser.add_argument("--example", action="store_true", help="print a ready input file")
    parser.add_argument("--pdf", metavar="FILE", help="write the calculation sheet as PDF")
    parser.add_argument("--bilingual", action="store_true", help="write the PDF in both languages")
    parser.add_argument(
        "--export", metavar="FILE", action="append", default=[], help="save a drawing as FILE.svg or FILE.dxf"
    )


def run(args: argparse.Namespace) -> int:
    if args.name is None:
        if args.example or args.pdf or args.export:
            raise InputError(tr("Name a sheet first; 'drivesel calc' lists them."))
        return _list(args)
    sheet = find_sheet(args.name)
    if args.example:
        return _print_example(sheet, args)
    if args.input is None:
        message = tr("Give an input file. 'drivesel calc {name} --example' prints one to start from.")
        raise InputError(message.format(name=sheet.name))
    calculation = calculate_file(sheet.name, args.input)
    _write_files(calculation, args)
    if args.json:
        print_json(calculation.to_json(args.lang))
    else:
        print_calculation(calculation, args.lang)
    return 1 if calculation.verdict == "fail" else 0


def _print_example(sheet: Sheet, args: argparse.Namespace) -> int:
    if args.input or args.pdf or args.export:
        message = tr("only prints an input file: save it with '> FILE', then run that.")
        raise InputError(message, "--example")
    if args.json:
        print_json(sheet.example)
    else:
        print(example_toml(sheet, args.lang), end="")
    return 0


def _write_files(calculation: Calculation, args: argparse.Namespace) -> None:
    """Make every file before writing any, so that a fault leaves none behind."""
    paths = [*args.export, args.pdf] if args.pdf else args.export
    for path in paths:
        if os.path.exists(path) and os.path.samefile(path, args.input):
            raise InputError(tr("is the input file; choose another name."), file=path)
    files = {path: _export_for(calculation, path).content() for path in args.export}
    if args.pdf:
        from drivesel.reports.calculation import calculation_pdf

        files[args.pdf] = calculation_pdf(calculation, "both" if args.bilingual else args.lang)
    for path, content in files.items():
        write_whole(path, content)


def _list(args: argparse.Namespace) -> int:
    sheets = all_sheets().values()
    if args.json:
        print_json([sheet.to_json(args.lang) for sheet in sheets])
    else:
        header = (tr("Sheet"), tr("Gives"))
        print_table(header, [(sheet.name, sheet.summary) for sheet in sheets], args.lang)
        hint = tr("Start with: drivesel calc SHEET --example > input.toml")
        print(f"\n{hint.get(args.lang)}")
    return 0


def _export_for(calculation: Calculation, path: str) -> Export:
    """Return the export of that file name, or else the first of that kind."""
    wanted = Path(path)
    same_kind = [
        export for export in calculation.exports if Path(export.name).suffix == wanted.suffix.lower()
    ]
    if not same_kind:
        names = [export.name for export in calculation.exports]
        offered = Text.join(names) if names else tr("none")
        message = tr("this sheet exports no such file. It offers: {offered}.")
        raise InputError(message.format(offered=offered), "--export", path)
    return next((export for export in same_kind if export.name == wanted.name), same_kind[0])


def _say(lang: str, *parts: object) -> None:
    """Print the parts as one line, with nothing between them. A part that is None is left out."""
    print("".join(shown(part, lang) for part in parts if part is not None))


def _print_heading(title: Text, lang: str) -> None:
    print()
    _say(lang, "== ", title, " ==")


def _print_inputs(calculation: Calculation, lang: str) -> None:
    _print_heading(tr("Inputs"), lang)
    for given in calculation.given:
        value = with_unit(given.shown, given.input.unit)
        symbol = getattr(given.input, "symbol", None)
        assumed = tr(" (assumed)") if given.assumed else None
        _say(lang, given.input.label, ": ", f"{symbol} = " if symbol else None, value, assumed)
    for table in filter(None, map(input_table, calculation.given)):
        _print_calculated_table(table, lang)


def _print_step(step: Step, lang: str) -> None:
    """Print a step's title, and under it the formula in symbols, in numbers and as its result."""
    _say(lang, step.title, "  [", step.source, "]")
    forms = [step.formula.written(), step.formula.substituted()] if step.formula else []
    answer = with_unit(Text.of(written_number(step.value)), step.unit).en
    distinct_forms = dict.fromkeys([step.symbol, *forms, answer])
    _say(lang, "    ", " = ".join(distinct_forms))
    if step.note:
        _say(lang, "    ", step.note)


def _print_calculated_table(table: ResultTable, lang: str) -> None:
    _print_heading(table.title, lang)
    header = [column_heading(column) for column in table.columns]
    print_table(header, [[cell_text(cell) for cell in row] for row in table.rows], lang)


def _print_check(check: Check, lang: str) -> None:
    value = with_unit(cell_text(check.required), check.unit)
    limit = with_unit(cell_text(check.allowed), check.unit)
    bound = tr(", at least ") if check.at_least else tr(", at most ")
    verdict = VERDICTS[check.verdict]
    _say(lang, verdict, "  ", check.title, ": ", value, bound, limit, "  [", check.source, "]")
    if check.working:
        _say(lang, "    ", check.working)
    if check.remedy and check.verdict != "pass":
        _say(lang, "    ", check.remedy)


def _print_working(calculation: Calculation, lang: str) -> None:
    for item in calculation.working:
        if isinstance(item, WorkingHeading):
            _print_heading(item.title, lang)
        elif isinstance(item, Step):
            _print_step(item, lang)
        elif isinstance(item, ResultTable):
            _print_calculated_table(item, lang)


def print_calculation(calculation: Calculation, lang: str) -> None:
    _say(lang, calculation.title, f": {calculation.subject}" if calculation.subject else None)
    _say(lang, calculation.source)
    _print_inputs(calculation, lang)
    _print_working(calculation, lang)
    _print_heading(tr_in("calc", "Results"), lang)
    for result in calculation.results.values():
        _say(lang, result.label, ": ", with_unit(cell_text(result.value), result.unit))
    if calculation.checks:
        _print_heading(tr("Checks"), lang)
    for check in calculation.checks:
        _print_check(check, lang)
    if calculation.notes:
        _print_heading(tr_in("calc", "Notes"), lang)
    for note in calculation.notes:
        _say(lang, "- ", note)
