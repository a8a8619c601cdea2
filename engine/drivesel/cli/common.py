"""Holds what every command shares: its options and its ways of printing."""

import argparse
import json
import sys
import unicodedata
from collections.abc import Iterable, Sequence

from drivesel.core.text import LANGUAGES, Text, figure, tr
from drivesel.core.us_units import restated


def add_common_options(parser: argparse.ArgumentParser) -> None:
    """Add --json, --lang and --db. With no defaults, they may stand before or after any subcommand."""
    unset = argparse.SUPPRESS
    parser.add_argument("--json", action="store_true", default=unset, help="print JSON")
    parser.add_argument("--lang", choices=LANGUAGES, default=unset, help="language (or DRIVESEL_LANG)")
    parser.add_argument("--db", metavar="PATH|URL", default=unset, help="database (or DRIVESEL_DB)")


def add_action(actions: "argparse._SubParsersAction", name: str, summary: str) -> argparse.ArgumentParser:
    """Add a subcommand such as `catalogue list`, with the common options."""
    parser = actions.add_parser(name, help=summary, description=summary, allow_abbrev=False)
    add_common_options(parser)
    return parser


def print_json(value: object, indent: int | None = 2) -> None:
    """Print JSON, escaping any characters that the stream's encoding lacks."""
    needs_escapes = not (sys.stdout.encoding or "utf").lower().startswith("utf")
    print(json.dumps(value, ensure_ascii=needs_escapes, indent=indent, allow_nan=False))


def shown(value: object, lang: str) -> str:
    """Write a value as one line of terminal text. None is a dash, and control characters become spaces."""
    if value is None:
        return "–"
    value = restated(value)
    if isinstance(value, Text):
        text = value.get(lang)
    elif isinstance(value, float):
        text = figure(value)
    else:
        text = str(value)
    if text.isprintable():
        return text
    return "".join(" " if unicodedata.category(character) == "Cc" else character for character in text)


def print_outcome(args: argparse.Namespace, as_json: object, line: Text) -> None:
    """Say what a command has done: as JSON if --json was given, or else in one line."""
    if args.json:
        print_json(as_json)
    else:
        print(shown(line, args.lang))


def print_wrote(file: str, lang: str) -> None:
    """Say that a file was written. This goes to standard error, as standard output holds the answer."""
    print(tr("Wrote {file}").format(file=file).get(lang), file=sys.stderr)


def date_of(timestamp: str) -> str:
    """Return the date with which an ISO timestamp begins."""
    return timestamp[: len("YYYY-MM-DD")]


def display_width(text: str) -> int:
    """Count the terminal's columns that the text takes. A Chinese character takes two."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def print_table(header: Sequence[object], rows: Iterable[Sequence[object]], lang: str) -> None:
    """Print aligned columns; Chinese characters count as two."""
    lines = [[shown(cell, lang) for cell in row] for row in (header, *rows)]
    widths = [max(map(display_width, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        padded = (
            cell + " " * (width - display_width(cell)) for cell, width in zip(line, widths, strict=True)
        )
        print("  ".join(padded).rstrip())
