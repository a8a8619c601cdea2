"""`drivesel batch` selects for every row of an enquiry sheet."""

import argparse
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from drivesel import batch
from drivesel.batch.enquiries import Enquiry
from drivesel.cli.common import print_json, print_table
from drivesel.cli.selecting.duty_options import add_search_options
from drivesel.core.errors import InputError, Problem
from drivesel.core.files import read_bytes, write_whole
from drivesel.core.text import Text, tr
from drivesel.tabular import MAX_FILE_BYTES, Sample

ROWS_SHOWN = 20
_LONGEST_RESULT = 160


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="SHEET", help="CSV, TSV, XLSX or XLS with a duty in each row")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="the result workbook (default: SHEET-results.xlsx)"
    )
    parser.add_argument("--template", action="store_true", help="write an empty enquiry workbook to SHEET")
    summary = "read a column as a duty key or as 'remark', or 'ignore' it; may be repeated"
    parser.add_argument("--map", action="append", default=[], metavar="HEADER=KEY", help=summary)
    summary = "give a duty key one value in every row; may be repeated"
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help=summary)
    parser.add_argument("--sheet", metavar="NAME", help="read only this sheet of the workbook")
    parser.add_argument("--encoding", help="the text encoding, where it cannot be told")
    parser.add_argument("--decimal", choices=(".", ","), help="the decimal mark, where it cannot be told")
    add_search_options(parser)


def run(args: argparse.Namespace) -> int:
    source = Path(args.file)
    if args.template:
        return _write_template(source, args)
    content = read_bytes(source, MAX_FILE_BYTES)
    output = Path(args.output or source.with_name(f"{source.stem}-results.xlsx"))
    if output.suffix.lower() != ".xlsx" or output.resolve() == source.resolve():
        raise InputError(tr("must be an .xlsx file other than the enquiry."), "--output")
    enquiries, notes = _read(content, args)
    results = _select(enquiries, args)
    write_whole(output, batch.result_workbook(results, notes, args.lang))

    for note in notes:
        print(note.describe(args.lang), file=sys.stderr)
    sample = batch.understood(enquiries)
    counts = Counter(str(result["status"]) for result in results)
    if args.json:
        understood = sample.to_json(args.lang)
        print_json({"output": str(output), "counts": counts, "rows": results, "understood": understood})
    else:
        _print_results(results, args.lang)
        _print_sample(sample, args.lang)
        _print_summary(counts, output, args.lang)
    return 0 if all(status in batch.SETTLED for status in counts) else 1


def _write_template(path: Path, args: argparse.Namespace) -> int:
    if path.exists() or path.suffix.lower() != ".xlsx":
        raise InputError(tr("must be a new .xlsx file."), file=str(path))
    write_whole(path, batch.enquiry_template(args.lang))
    if args.json:
        print_json({"output": str(path)})
    else:
        print(tr("Wrote {file}").format(file=str(path)).get(args.lang))
    return 0


def _read(content: bytes, args: argparse.Namespace) -> tuple[list[Enquiry], list[Problem]]:
    mapping = {header: key for header, _, key in (pair.rpartition("=") for pair in args.map)}
    constants = {key: value for key, _, value in (pair.partition("=") for pair in args.set)}
    if not all(constants.values()):
        raise InputError(tr("must be written KEY=VALUE."), "--set")
    options = batch.SheetOptions(
        mapping=mapping, sheet=args.sheet, encoding=args.encoding, constants=constants, decimal=args.decimal
    )
    return batch.read_enquiries(content, args.file, options)


def _select(enquiries: Sequence[Enquiry], args: argparse.Namespace) -> list[batch.Result]:
    """Select for every row, with a progress bar if there is a terminal to show it on."""
    from rich.console import Console
    from rich.progress import track

    search = batch.BatchOptions(args.lang, args.db, tuple(args.series), args.single_stage, args.house)
    with_progress = track(
        batch.select_each(enquiries, search),
        tr("Selecting").get(args.lang),
        total=len(enquiries),
        console=Console(stderr=True),
        disable=not sys.stderr.isatty(),
    )
    return list(with_progress)


def _urgency(result: batch.Result) -> int:
    """Sort rows with an error first, then those that need other work, and the settled last."""
    if result["status"] == "error":
        return 0
    return 2 if result["status"] in batch.SETTLED else 1


def _print_results(results: Sequence[batch.Result], lang: str) -> None:
    """Print the rows, and then what is to be checked. Of a long sheet, the rows that need work come first."""
    if len(results) > ROWS_SHOWN:
        results = sorted(results, key=_urgency)[:ROWS_SHOWN]
    has_remarks = any(result["remark"] for result in results)
    header = [tr("Row"), tr("Name"), tr("Status"), tr("Result")]
    if has_remarks:
        header.append(tr("Remark"))
    rows = []
    for result in results:
        outcome = str(result["designation"] or result["message"])[:_LONGEST_RESULT]
        row = [result["row"], result["name"], result["status"], outcome]
        if has_remarks:
            row.append(result["remark"] or "")
        rows.append(row)
    print_table(header, rows, lang)
    _print_findings(results, "applied", tr("Remarks that were applied"), lang)
    _print_findings(results, "to_check", tr("To check"), lang)


def _print_findings(results: Sequence[batch.Result], column: str, title: Text, lang: str) -> None:
    """Print each finding once, with the rows that it concerns."""
    rows_by_finding: dict[str, list[str]] = {}
    for result in results:
        for finding in str(result[column] or "").splitlines():
            rows_by_finding.setdefault(finding, []).append(str(result["row"]))
    if rows_by_finding:
        print()
        rows = [[", ".join(places), finding] for finding, places in rows_by_finding.items()]
        print_table([tr("Row"), title], rows, lang)


def _print_sample(sample: Sample, lang: str) -> None:
    if sample.rows:
        print(f"\n{sample.title.get(lang)}")
        print_table(sample.header, sample.rows, lang)
        print()


def _print_summary(counts: Counter[str], output: Path, lang: str) -> None:
    tallies = (
        tr("{label}: {value}").format(label=label, value=counts[status])
        for status, label in batch.STATUSES.items()
        if counts[status]
    )
    print(Text.join(tallies, "; ", "；").get(lang))
    print(tr("Wrote {file}").format(file=str(output)).get(lang))
