"""Declares the actions of `drivesel catalogue` and their options, and hands each to its module."""

import argparse
import importlib
import re
from functools import partial

from drivesel.cli.common import add_action


def _number(text: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", text):
        raise argparse.ArgumentTypeError(f"{text[:20]!r} is not a whole number")
    return int(text)


def _add_reading_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that say how a file is to be read."""
    add = parser.add_argument
    repeated = partial(add, action="append", default=[])
    add("--family", metavar="ID", help="the family of a new series; `catalogue families` lists them")
    add("--replace", action="store_true", help="also remove the series' units that the file does not list")
    repeated("--map", metavar="HEADER=KEY", help="what a header means, or HEADER=ignore")
    repeated("--set", metavar="KEY=VALUE", help="a value for every row, as in input_speed=1400")
    repeated("--skip", metavar="ROW|MODEL", help="leave out rows, as in 7, 7-9, Sheet2!7 or a model")
    repeated(
        "--accept", metavar="ROW|MODEL", help="accept what the audit finds in these rows; needs --reason"
    )
    add("--reason", default="", help="why the figures are right; kept with each accepted unit")
    add("--skip-faulty", action="store_true", help="leave out rows with a bad cell or a rating in doubt")
    repeated("--mark", metavar="CELLS=ROLE", help="correct the layout, as in 2:3=header or S:T=ignore")
    add("--fresh", action="store_true", help="do without what the series keeps from its last such file")
    add("--every-row", action="store_true", help="list every problem and note, not each kind once")
    add("--mapping", metavar="FILE", help="use a saved mapping and layout")
    add(
        "--save-mapping", metavar="FILE", help="save the mapping and layout as TOML for the maker's next file"
    )
    add("--sheet", metavar="NAME", help="read this sheet only")
    add("--pages", metavar="11-16", help="the pages of a PDF (default: those that hold ratings)")
    repeated("--answer", metavar="QUESTION=READING", help="answer a question")
    add("--encoding", metavar="NAME", help="such as gbk or windows-1252, if it cannot be told")
    add("--decimal", choices=("point", "comma", ".", ","), metavar="point|comma", help="the decimal mark")
    add("--torque-order", choices=("top-first", "lowest-first"), help="which speed a torque range starts at")


def _add_saving_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--dry-run", action="store_true", help="show the changes and save nothing")
    parser.add_argument("--message", "-m", default="", help="why, for the history")
    parser.add_argument("--author", help="who, for the history (default: your login name)")


def _action(
    actions: "argparse._SubParsersAction", name: str, module: str, summary: str
) -> argparse.ArgumentParser:
    """Add an action, which `run_<name>` in this module of the package carries out."""
    parser = add_action(actions, name, summary)
    parser.set_defaults(module=module)
    return parser


def _add_revision_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--revision", type=_number, metavar="N", help="as it was at this revision")


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)
    _add_browsing_actions(actions)
    _add_file_actions(actions)
    _add_history_actions(actions)
    _add_range_action(actions)


def _add_browsing_actions(actions: "argparse._SubParsersAction") -> None:
    listing = _action(actions, "list", "browse", "list the series, or the units of one")
    listing.add_argument("name", nargs="?", metavar="SERIES")
    listing.add_argument("--series", metavar="ID")
    show = _action(
        actions, "show", "browse", "show a unit's ratings, dimensions, source and corrections, or a series"
    )
    show.add_argument("name", nargs="+", metavar="DESIGNATION|MODEL|SERIES")
    search = _action(actions, "search", "browse", "find units by words or figures")
    search.add_argument("words", nargs="*", metavar="WORD")
    search.add_argument("--series", metavar="ID")
    search.add_argument("--family", metavar="ID")
    search.add_argument("--motor", metavar="POWER", help="motor power")
    search.add_argument("--ratio")
    search.add_argument("--speed", help="an output speed inside the unit's range")
    search.add_argument("--torque", help="at least this torque at one end of the range")
    search.add_argument("--limit", type=_number, default=50, help="0 lists all (default: 50)")
    for reader in (listing, show, search):
        _add_revision_option(reader)
    _action(actions, "families", "browse", "list the families that a series can belong to")


def _add_file_actions(actions: "argparse._SubParsersAction") -> None:
    importing = _action(
        actions, "import", "files", "add and change units from a PDF, XLSX, XLS, CSV or JSON file"
    )
    importing.add_argument("file", metavar="FILE")
    importing.add_argument("--series", metavar="ID", help="the series of the file's rows")
    _add_reading_options(importing)
    _add_saving_options(importing)
    importing.add_argument(
        "--add-to-range", action="store_true", help="add the series to those that you sell"
    )
    check = _action(actions, "check", "files", "audit the catalogue, or a file without importing it")
    check.add_argument("file", nargs="?", metavar="FILE")
    check.add_argument("--series", metavar="ID")
    _add_reading_options(check)
    accept = _action(
        actions, "accept", "revisions", "record that a unit is right in spite of what the audit finds"
    )
    accept.add_argument("name", metavar="DESIGNATION")
    accept.add_argument("--reason", required=True, help="why; kept with the unit")
    _add_saving_options(accept)
    export = _action(actions, "export", "files", "write the catalogue as CSV, TSV, XLSX or JSON")
    export.add_argument("--series", action="append", default=[], metavar="ID")
    export.add_argument(
        "--format", choices=("csv", "tsv", "xlsx", "json"), help="default: by the file's name"
    )
    template = _action(actions, "template", "files", "write an empty workbook for a new series")
    for writer in (export, template):
        writer.add_argument("file", nargs="?", metavar="FILE")
        writer.add_argument("--output", "-o", metavar="FILE", help="the same as FILE")
    _add_revision_option(export)


def _add_history_actions(actions: "argparse._SubParsersAction") -> None:
    retire = _action(actions, "retire", "revisions", "take a unit, a model or a series out of selection")
    retire.add_argument("name", nargs="?", metavar="DESIGNATION|SERIES")
    retire.add_argument("--series", metavar="ID")
    retire.add_argument("--model", help="every unit of this model of the series")
    _add_saving_options(retire)
    history = _action(
        actions, "history", "revisions", "list the revisions, or what happened to one unit or series"
    )
    history.add_argument("name", nargs="?", metavar="DESIGNATION|SERIES")
    history.add_argument("--series", metavar="ID")
    history.add_argument("--limit", type=_number, default=0, help="the newest N only")
    diff = _action(actions, "diff", "revisions", "show what changed between two revisions")
    diff.add_argument(
        "old", nargs="?", type=_number, metavar="OLD", help="default: the one before the newest"
    )
    diff.add_argument("new", nargs="?", type=_number, metavar="NEW", help="default: the newest")
    diff.add_argument("--series", metavar="ID")
    revert = _action(actions, "revert", "revisions", "bring the catalogue back to what it was at a revision")
    revert.add_argument("to", type=_number, metavar="REVISION")
    revert.add_argument("--series", metavar="ID", help="this series only")
    _add_saving_options(revert)


def _add_range_action(actions: "argparse._SubParsersAction") -> None:
    ours = _action(
        actions, "range", "office_range", "name the series that you sell, which selections rank first"
    )
    changes = ours.add_subparsers(dest="change", metavar="ACTION")
    for name, summary in (
        ("set", "make these series the range"),
        ("add", "add series to the range"),
        ("remove", "take series out of the range"),
    ):
        add_action(changes, name, summary).add_argument("names", nargs="+", metavar="SERIES")
    add_action(changes, "show", "list the range")
    add_action(changes, "clear", "have no range, so that all series count alike")


def run(args: argparse.Namespace) -> int:
    module = importlib.import_module(f"drivesel.cli.catalogue.{args.module}")
    return getattr(module, f"run_{args.action}")(args)
