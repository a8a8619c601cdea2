"""Declares and reads the arguments that give a duty, which the commands that select have in common."""

import argparse
import os

from drivesel.core.errors import InputError
from drivesel.core.fields import Choice, Field, Flag
from drivesel.core.text import tr
from drivesel.core.us_units import SYSTEMS
from drivesel.duty import Duty, read_duty
from drivesel.duty.keys import duty_keys
from drivesel.knowledge.duty import duty_knowledge


def add_house_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--house", metavar="FOLDER", help="a company's own rules (or DRIVESEL_HOUSE)")


def add_units_option(parser: argparse.ArgumentParser) -> None:
    summary = "show figures in SI or US units (or DRIVESEL_UNITS); JSON is always SI"
    default = os.environ.get("DRIVESEL_UNITS", "si").lower()
    parser.add_argument("--units", choices=SYSTEMS, default=default, help=summary)


def add_search_options(parser: argparse.ArgumentParser) -> None:
    summary = "keep every stage to this series or family; may be repeated"
    parser.add_argument("--series", action="append", default=[], metavar="ID", help=summary)
    parser.add_argument("--single-stage", action="store_true", help="put no stage after a variator")
    add_house_option(parser)


def add_duty_flags(parser: argparse.ArgumentParser) -> None:
    """Add a flag for every duty key, under the headings of kb/duty.toml."""
    add_units_option(parser)
    groups = {name: parser.add_argument_group(title.en) for name, title in duty_knowledge().groups.items()}
    for name, key in duty_keys().items():
        _add_duty_flag(groups[key.group], f"--{name.replace('_', '-')}", key, _help_for(key))
        if "_" in name:
            # The key's own spelling works too, but the help does not list it.
            _add_duty_flag(parser, f"--{name}", key, argparse.SUPPRESS)


def _help_for(key: Field) -> str:
    summary = key.label.en
    if isinstance(key, Choice):
        summary += f": {', '.join(key.options)}"
    if key.note:
        # argparse takes a single % for a placeholder.
        summary += f". {key.note.en}".replace("%", "%%")
    return summary


def _add_duty_flag(group: "argparse._ActionsContainer", flag: str, key: Field, summary: str) -> None:
    dest = f"duty_{key.key}"
    if isinstance(key, Flag):
        group.add_argument(flag, dest=dest, help=summary, metavar="yes|no", nargs="?", const="yes")
    else:
        group.add_argument(flag, dest=dest, help=summary, metavar=key.unit or key.kind.upper())


def duty_flags(args: argparse.Namespace) -> dict[str, str]:
    """Return the duty keys that were given as flags."""
    values = {name: getattr(args, f"duty_{name}") for name in duty_keys()}
    return {name: value for name, value in values.items() if value is not None}


def duty_from(args: argparse.Namespace, file: str | None) -> Duty:
    """Return the duty that the file and the flags give. Flags replace the file's values."""
    flags = duty_flags(args)
    if file is None and not flags:
        raise InputError(
            tr("give a duty file or flags (--speed-min 200 --speed-max 900 --torque 6), or use `ask`.")
        )
    return read_duty(file, **flags) if file else Duty(**flags)


def duty_and_names(args: argparse.Namespace) -> tuple[Duty, list[str]]:
    """Return the duty, and the words of the command line that name drives.

    The first word is the duty's file, unless flags give a duty and that word is not named like a file.
    """
    words = list(args.words)
    file = None
    if words and (words[0].lower().endswith((".toml", ".json", ".txt")) or not duty_flags(args)):
        file = words.pop(0)
    return duty_from(args, file), words
