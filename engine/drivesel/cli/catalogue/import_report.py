"""Prints how a file was read, for `catalogue import` and `catalogue check`."""

import argparse
import re
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import replace

from drivesel.catalogue.audit.findings import SEVERITIES, Finding
from drivesel.catalogue.importing.preview import Preview
from drivesel.cli.common import print_table, shown
from drivesel.core.errors import Problem, sheet_place
from drivesel.core.text import Text, tr
from drivesel.tabular.headers import folded
from drivesel.tabular.problem_kinds import each_kind_once, kind_of
from drivesel.tabular.sources.progress import reporting_to

_LISTED_LAYOUTS = 12

_MAP_HINT = tr(
    'Say what a header means with --map "{header}={key}", or leave it out with --map "{header}=ignore".'
)
_MARK_HINT = tr(
    "If the layout is wrong, correct it with --mark, as in --mark 2:3=header, "
    '--mark "2=across input_speed" or --mark "A1=value model".'
)
_SKIP_HINT = tr("Correct the file, or leave a row out with --skip {row}.")
_SKIP_ALL_HINT = tr("To import the rest without any of the faulty rows, give --skip-faulty.")
_ACCEPT_HINT = tr('If the maker\'s figures are right, say so with --accept {row} --reason "…".')
_EVERY_ROW_HINT = tr("Each kind of problem is given once. To list them all, give --every-row.")
# Where the output is no terminal, a line is printed after this many pages.
_PAGES_TO_A_LINE = 25


def problems_to_list(
    problems: Sequence[Problem], args: argparse.Namespace, by_words: bool = False
) -> Sequence[Problem]:
    """Return every problem for a program, and each kind of problem once for a person."""
    return problems if args.json or args.every_row else each_kind_once(problems, by_words)


def shell_word(word: str) -> str:
    """Quote a word for a command line if it needs that. Double quotes serve in every shell."""
    return word if re.fullmatch(r"[\w.-]+", word) else f'"{word}"'


def print_reading(preview: Preview, args: argparse.Namespace) -> None:
    """Print the layout, the renamed columns, the notes and the rows left out, and hints on headers."""
    lang = args.lang
    _print_layout(preview, lang)
    renamed = [
        f"{header} → {key}"
        for header, key in preview.headers.mapping.items()
        if folded(header) != folded(key)
    ]
    if renamed:
        print(shown(tr("Columns: {list}").format(list="; ".join(renamed)), lang))
    if preview.headers.lacking:
        print(shown(tr("The layout lacks: {keys}").format(keys=Text.join(preview.headers.lacking)), lang))
    for note in problems_to_list(preview.notes, args, by_words=True):
        print(shown(tr("note: {note}").format(note=note.describe(lang)), lang))
    for fault in problems_to_list(preview.left_out, args):
        print(shown(tr("left out: {fault}").format(fault=fault.describe(lang)), lang))
    _print_header_hints(preview, lang)


def _print_layout(preview: Preview, lang: str) -> None:
    """Print a line for each layout, which sheets may share. A plain list that was understood needs none."""
    has_header_faults = bool(preview.headers.lacking or _blamed_headers(preview))
    sheets_by_layout: dict[Text, list[str | None]] = {}
    for view in preview.views:
        if has_header_faults or not view.is_plain:
            for description in view.describe():
                sheets_by_layout.setdefault(description, []).append(view.sheet.name)
    for description, names in list(sheets_by_layout.items())[:_LISTED_LAYOUTS]:
        print(shown(_layout_line(description, names), lang))
    unlisted = len(sheets_by_layout) - _LISTED_LAYOUTS
    if unlisted > 0:
        print(shown(tr("Layout: and {n} more tables").format(n=unlisted), lang))


def _layout_line(description: Text, sheets: Sequence[str | None]) -> Text:
    if sheets[0] is None:
        return tr("Layout: {layout}").format(layout=description)
    place = sheet_place(sheets[0])
    if len(sheets) > 1:
        place = tr("{sheet} and {n} more").format(sheet=place, n=len(sheets) - 1)
    return tr("Layout of {sheet}: {layout}").format(sheet=place, layout=description)


def _blamed_headers(preview: Preview) -> list[tuple[str, str]]:
    """Return each unknown header that stops the import, with the key to suggest for it."""
    blamed = {problem.field for problem in preview.problems}
    headers = []
    for unknown in preview.headers.unknown:
        # This is how a problem names a header as its field.
        place = f"{unknown.header[:60]} [{unknown.column}]".strip()
        if place in blamed:
            # Among several guesses the first may be wrong, and a hint gets pasted.
            key = unknown.suggestions[0] if len(unknown.suggestions) == 1 else "KEY"
            headers.append((unknown.header or f"column {unknown.column}", key))
    return headers


def _print_header_hints(preview: Preview, lang: str) -> None:
    blamed = _blamed_headers(preview)
    if blamed:
        header, key = blamed[0]
        print(shown(_MAP_HINT.format(header=header, key=key), lang))
    if preview.views and (len(blamed) > 1 or preview.headers.lacking):
        print(shown(_MARK_HINT, lang))


def print_findings(findings: Sequence[Finding], args: argparse.Namespace) -> None:
    """Print the audit's findings. Those of one kind share a line, unless every row is asked for."""
    kinds: dict[object, list[Finding]] = {}
    for place, finding in enumerate(findings):
        # A stored unit has no row by which a count could name it.
        is_alone = args.every_row or not finding.problem.row
        kinds.setdefault(place if is_alone else kind_of(finding.problem), []).append(finding)
    for alike in kinds.values():
        [problem] = each_kind_once([finding.problem for finding in alike])
        first = replace(alike[0], problem=problem)
        print(shown(f"{SEVERITIES[first.severity].get(args.lang)}: {first.describe(args.lang)}", args.lang))


def print_remedies(preview: Preview, args: argparse.Namespace) -> None:
    """Print the flags with which an import that was refused could go on."""
    lang = args.lang
    blocking = [finding for finding in preview.findings if finding.blocking]
    acceptable = [finding for finding in blocking if finding.acceptable]
    if blocking:
        print(shown(_SKIP_HINT.format(row=shell_word(blocking[0].row_name)), lang))
    if len(blocking) > 1 and not args.skip_faulty:
        print(shown(_SKIP_ALL_HINT, lang))
    if acceptable:
        print(shown(_ACCEPT_HINT.format(row=shell_word(acceptable[0].row_name)), lang))
    if len(problems_to_list(preview.obstacles, args)) < len(preview.obstacles):
        print(shown(_EVERY_ROW_HINT, lang))


def print_understood(preview: Preview, lang: str) -> None:
    """Print a few units as they were read, with a line for each of their many figures."""
    sample = preview.understood
    if sample.rows:
        print(f"\n{sample.title.get(lang)}")
        header, *lines = zip(sample.header, *sample.rows, strict=True)
        print_table(header, lines, lang)


def pages_counted(lang: str) -> AbstractContextManager[None]:
    """Return a context in which reading a PDF shows its progress on standard error.

    On a terminal the count is wiped when it ends.
    """

    def show(done: int, total: int) -> None:
        line = tr("Reading the PDF: {done} of {total} pages").format(done=done, total=total).get(lang)
        if sys.stderr.isatty():
            # A Chinese character is two spaces wide.
            text = line if done < total else " " * 2 * len(line)
            print(text, end="\r", file=sys.stderr, flush=True)
        elif done % _PAGES_TO_A_LINE == 0:
            print(line, file=sys.stderr, flush=True)

    return reporting_to(show)
