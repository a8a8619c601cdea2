"""Runs `drivesel catalogue import`, `check`, `export` and `template`."""

import argparse
import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from drivesel.catalogue.audit.neighbours import audit
from drivesel.catalogue.db.office_range import add_to_range
from drivesel.catalogue.db.reading import Catalogue, open_catalogue, require_series
from drivesel.catalogue.exporting import export_file, template_file
from drivesel.catalogue.importing.mapping_files import mapping_file, read_mapping
from drivesel.catalogue.importing.options import read_constants
from drivesel.catalogue.importing.preview import ImportOptions, Preview, apply_preview, preview_import
from drivesel.cli.catalogue.import_report import (
    pages_counted,
    print_findings,
    print_reading,
    print_remedies,
    print_understood,
    problems_to_list,
    shell_word,
)
from drivesel.cli.catalogue.revisions import author, print_saved
from drivesel.cli.common import print_json, shown
from drivesel.core.errors import InputError, quoted
from drivesel.core.files import read_bytes, write_whole
from drivesel.core.text import Text, tr, tr_in
from drivesel.core.units import DecimalMark
from drivesel.tabular import MAX_FILE_BYTES, read_answers
from drivesel.tabular.choices import Choices
from drivesel.tabular.layout.marks import with_typed_marks

_RANGE_HINT = tr(
    "If you sell this series, have selections rank it first: drivesel catalogue range add {series}"
)
_DECIMAL_MARKS: dict[str, DecimalMark] = {"point": ".", ".": ".", "comma": ",", ",": ","}
_IN_RANGE = tr("Your range is now: {series}")


def _choices(args: argparse.Namespace) -> Choices:
    """Return the mapping file's choices, with the flags' laid over them."""
    saved = read_mapping(args.mapping) if args.mapping else Choices()
    mapping = dict(saved.mapping)
    for pair in args.map:
        header, sign, key = pair.rpartition("=")
        if not sign or not header:
            message = tr("{pair} is not HEADER=KEY.")
            raise InputError(message.format(pair=quoted(pair)), "--map")
        mapping[header.strip()] = key
    layout = with_typed_marks(saved.layout, args.mark, "--mark")
    return Choices(mapping, layout, {**saved.answers, **read_answers(args.answer, "--answer")})


def _preview(args: argparse.Namespace, catalogue: Catalogue) -> Preview:
    """Read and audit the file without saving it. Write the mapping file, if one is asked for."""
    choices = _choices(args)
    options = ImportOptions(
        series=args.series,
        family=args.family,
        replace=args.replace,
        mapping=choices.mapping,
        layout=choices.layout,
        sheet=args.sheet,
        pages=args.pages,
        encoding=args.encoding,
        decimal=_DECIMAL_MARKS.get(args.decimal),
        torque_order=args.torque_order,
        constants=read_constants(args.set),
        skip=args.skip,
        accept=args.accept,
        reason=args.reason,
        answers=choices.answers,
        skip_faulty=args.skip_faulty,
        fresh=args.fresh,
    )
    with pages_counted(args.lang):
        preview = preview_import(catalogue, read_bytes(args.file, MAX_FILE_BYTES), args.file, options)
    if args.save_mapping:
        write_whole(args.save_mapping, mapping_file(preview.choices))
    return preview


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Pause the garbage collector.

    A large import makes millions of objects and no cycles. Looking for cycles takes a sixth of its time.
    """
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@_collector_paused()
def run_import(args: argparse.Namespace) -> int:
    catalogue = open_catalogue(args.db)
    preview = _preview(args, catalogue)
    if not args.json:
        print_reading(preview, args)
        print_findings([finding for finding in preview.findings if not finding.blocking], args)
    if preview.changes is None:
        if not args.json:
            print_remedies(preview, args)
            print(tr("Nothing was imported.").get(args.lang), flush=True)
        raise InputError(problems_to_list(preview.obstacles, args))
    # A file's name may hold bytes that are not text, which the history could not store.
    file_name = Path(args.file).name.encode(errors="replace").decode()
    message = args.message or shown(file_name, "en")
    saved = None if args.dry_run else apply_preview(catalogue, preview, author(args), message)
    if args.add_to_range and not args.dry_run:
        add_to_range(catalogue, preview.series)
    if args.json:
        further_json = {**preview.to_json(args.lang), "range": catalogue.office_range()}
        return print_saved(args, preview.changes, saved, further_json)
    print_saved(args, preview.changes, saved)
    if not args.dry_run:
        _print_range(args, catalogue, preview)
    print_understood(preview, args.lang)
    return 0


def _print_range(args: argparse.Namespace, catalogue: Catalogue, preview: Preview) -> None:
    """Print the office's range if it was added to, or else how to add a new series to it."""
    if args.add_to_range:
        print(shown(_IN_RANGE.format(series=Text.join(catalogue.office_range())), args.lang))
    elif preview.changes and preview.changes.series_added:
        new_series = " ".join(shell_word(series.id) for series in preview.changes.series_added)
        print(shown(_RANGE_HINT.format(series=new_series), args.lang))


def run_check(args: argparse.Namespace) -> int:
    """Audit a file, or else the catalogue. The status is 1 if any figure is impossible."""
    catalogue = open_catalogue(args.db)
    if args.file:
        preview = _preview(args, catalogue)
        if not args.json:
            print_reading(preview, args)
        if preview.problems:
            raise InputError(problems_to_list(preview.obstacles, args))
        ratings = preview.ratings
        findings = preview.findings
    else:
        require_series([args.series] if args.series else [], catalogue.series())
        ratings = catalogue.ratings(args.series)
        findings = audit(ratings)
    impossible = sum(finding.blocking for finding in findings)
    counts = {"units": len(ratings), "impossible": impossible, "doubtful": len(findings) - impossible}
    if args.json:
        print_json(
            {"ok": not impossible, **counts, "findings": [finding.to_json(args.lang) for finding in findings]}
        )
    else:
        print_findings(findings, args)
        summary = tr("{units} units checked: {impossible} impossible, {doubtful} doubtful.")
        print(summary.format(**counts).get(args.lang))
    return 1 if impossible else 0


def _write(args: argparse.Namespace, path: str, content: bytes) -> int:
    write_whole(path, content)
    if args.json:
        print_json({"file": path})
    else:
        print(tr("Wrote {path}.").format(path=path).get(args.lang))
    return 0


def _extension(path: str) -> str:
    return Path(path).suffix.removeprefix(".").lower()


def run_export(args: argparse.Namespace) -> int:
    path = args.output or args.file
    default_format = "json" if args.json else "csv"
    file_format = args.format or _extension(path or "") or default_format
    if file_format == "xlsx" and not path:
        raise InputError(tr("name a file for the workbook."), "FILE")
    content = export_file(open_catalogue(args.db), file_format, args.series, args.revision)
    if path:
        return _write(args, path, content)
    sys.stdout.write(content.decode("utf-8-sig").replace("\r\n", "\n"))
    return 0


def run_template(args: argparse.Namespace) -> int:
    path = args.output or args.file or "catalogue-template.xlsx"
    file_format = _extension(path)
    if file_format not in ("xlsx", "csv"):
        raise InputError(tr_in("files", "must end in .xlsx or .csv."), file=path)
    if Path(path).exists():
        message = tr("exists already, and may hold your work. Choose another name.")
        raise InputError(message, file=path)
    return _write(args, path, template_file(args.lang, file_format))
