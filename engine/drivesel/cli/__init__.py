"""Runs the `drivesel` command. A subcommand's module is imported only when it is the one being run."""

import argparse
import errno
import gc
import importlib
import os
import sys
from collections.abc import Sequence

from drivesel.cli.common import add_common_options, print_json
from drivesel.cli.output import add_output_option, printing_to, set_encoding
from drivesel.core.errors import DriveselError, InputError, suggestion
from drivesel.core.text import LANGUAGES, tr
from drivesel.core.us_units import shown_in

# Each command's module, which has `configure(parser)` and `run(args) -> int`, and its summary.
COMMANDS = {
    "select": ("selecting.select", "rank the drives that fit a duty"),
    "explain": ("selecting.explain", "say why a unit or family was or was not offered"),
    "compare": ("selecting.compare", "set drives side by side for one duty"),
    "replace": ("selecting.replace", "find drives to take the place of an old unit"),
    "ask": ("selecting.ask", "answer questions about the machine and save a duty file"),
    "batch": ("selecting.batch", "select for every row of an enquiry sheet"),
    "calc": ("calc", "run an engineering calculation sheet"),
    "catalogue": ("catalogue.command", "browse, import, audit and export the catalogue"),
    "rules": ("rules", "list, check and change the selection rules"),
    "saved": ("saved", "keep and find selections and calculation sheets"),
    "quote": ("quoting.quote", "write, issue and track quotations"),
    "price": ("quoting.price", "import, set and browse prices"),
    "customer": ("quoting.customer", "keep customers"),
    "seller": ("quoting.seller", "keep the seller's profile"),
    "serve": ("admin.serve", "run the web application and HTTP API"),
    "user": ("admin.user", "keep accounts and API tokens"),
    "db": ("admin.db", "back up, restore and copy the database"),
    "completion": ("admin.completion", "print the script for a shell's tab completion"),
}
# These must print as they go, so `-o` cannot collect what they print.
_INTERACTIVE = ("ask", "serve")
# The status that a shell gives to a program that Ctrl+C stopped.
_INTERRUPTED = 130
_CANNOT_WRITE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)


def _parser(words: Sequence[str]) -> argparse.ArgumentParser:
    """Build the parser, with the options of only that command which `words` name."""
    parser = argparse.ArgumentParser(
        prog="drivesel",
        description="Select mechanical variable-speed drives and speed reducers.",
        epilog="Exit status: 0 success, 1 the answer is no, 2 bad input.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    add_common_options(parser)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    chosen = next((word for word in words if word in COMMANDS), None)
    for name, (module, summary) in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name == chosen:
            add_common_options(command)
            importlib.import_module(f"drivesel.cli.{module}").configure(command)
            if name not in _INTERACTIVE:
                add_output_option(command)
            parser.set_defaults(flags=list(command._option_string_actions))
    return parser


def _run(parser: argparse.ArgumentParser, args: argparse.Namespace, unknown: list[str]) -> int:
    """Run the chosen command, unless there are `unknown` words or only the version or help is wanted."""
    if unknown:
        typed = unknown[0].partition("=")[0]
        hint = suggestion(typed, getattr(args, "flags", []))
        raise InputError(tr("is not an option here.{hint}").format(hint=hint), typed)
    if args.version:
        from importlib.metadata import version

        print(f"drivesel {version('drivesel')}")
        return 0
    if args.command is None:
        parser.print_help()
        return 0
    module, _ = COMMANDS[args.command]
    with printing_to(getattr(args, "print_to", None)), shown_in(getattr(args, "units", None)):
        return importlib.import_module(f"drivesel.cli.{module}").run(args)


def _report(error: DriveselError, lang: str) -> None:
    for line in error.describe(lang).splitlines():
        print(f"drivesel: {line}", file=sys.stderr)


def _answer(words: list[str], args: argparse.Namespace) -> int:
    """Parse the words into `args` and run the command. An expected error is printed, and gives status 2."""
    parser = _parser(words)
    _, unknown = parser.parse_known_args(words, args)
    try:
        return _run(parser, args, unknown)
    except DriveselError as error:
        _report(error, args.lang)
        if args.json:
            print_json({"error": {"problems": [problem.to_json(args.lang) for problem in error.problems]}})
        return 2


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command line, by default the process's own, and return its exit status."""
    set_encoding()
    preferred = os.environ.get("DRIVESEL_LANG", "")
    lang = next((code for code in LANGUAGES if preferred.startswith(code)), "en")
    args = argparse.Namespace(json=False, lang=lang, db=None)
    try:
        try:
            return _answer(list(sys.argv[1:] if argv is None else argv), args)
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Files and the database report their own faults, so these are standard output's.
        if not isinstance(error, BrokenPipeError) and error.errno not in _CANNOT_WRITE:
            raise
        # Send what is still buffered nowhere, or the flush on the way out would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return 0
        from drivesel.core.files import not_written

        _report(not_written(error, "stdout"), args.lang)
        return 2


def program() -> int:
    """Run `main` in a process that does nothing else.

    Imports and big tables make many objects and little garbage. Collecting less often, and not at all
    while starting or on the way out, takes a fifth off a selection's whole run.
    """
    gc.set_threshold(1_000_000)
    # The first collection shows that the start is over, and brings the later ones closer.
    gc.callbacks.append(lambda *_: gc.set_threshold(100_000))
    if "_ARGCOMPLETE" in os.environ:
        from argcomplete import autocomplete

        autocomplete(_parser(os.environ.get("COMP_LINE", "").split()[1:]))
    status = main()
    gc.freeze()
    return status
