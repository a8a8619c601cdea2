"""Decides where a command's printing goes, and in which encoding."""

import argparse
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout


def set_encoding() -> None:
    """Print UTF-8 unless PYTHONIOENCODING says otherwise: Windows' code pages lack N·m and Chinese."""
    encoding, _, errors = os.environ.get("PYTHONIOENCODING", "").partition(":")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding=encoding or "utf-8", errors=errors or "replace")


def add_output_option(parser: argparse.ArgumentParser) -> None:
    """Give `-o` to this command, or to each of its actions, unless it has one of its own."""
    groups = [action for action in parser._actions if isinstance(action, argparse._SubParsersAction)]
    for group in groups:
        for action_parser in group.choices.values():
            add_output_option(action_parser)
    if not groups and "-o" not in parser._option_string_actions:
        parser.add_argument(
            "-o", dest="print_to", metavar="FILE", help="write what is printed to FILE, as UTF-8"
        )


@contextmanager
def printing_to(path: str | None) -> Iterator[None]:
    """Write what the block prints to this file, if one is named. A block that fails leaves it alone.

    This is needed because PowerShell garbles UTF-8 that passes through `>`.
    """
    if path is None:
        yield
        return
    from drivesel.core.files import write_whole

    with redirect_stdout(io.StringIO()) as printed:
        yield
    try:
        write_whole(path, printed.getvalue().encode(errors="replace"))
    except Exception:
        # The command has done its work, and may have printed what is shown only once, such as a token.
        sys.stdout.write(printed.getvalue())
        raise
