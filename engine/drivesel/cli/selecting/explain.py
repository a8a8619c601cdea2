"""`drivesel explain` says why a unit, series or family was or was not offered."""

import argparse
from typing import TYPE_CHECKING

from drivesel.cli.common import print_json
from drivesel.cli.selecting.duty_options import add_duty_flags, add_house_option, duty_and_names
from drivesel.core.errors import InputError
from drivesel.core.text import tr

if TYPE_CHECKING:
    from drivesel.selection.explaining.named import Explanation


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "drivesel explain [DUTY] NAME [options]"
    summary = "the duty file, then a designation, or the id of a series or family"
    parser.add_argument("words", nargs="+", metavar="DUTY NAME", help=summary)
    parser.add_argument("--single-stage", action="store_true", help="put no stage after a variator")
    add_house_option(parser)
    add_duty_flags(parser)


def run(args: argparse.Namespace) -> int:
    duty, words = duty_and_names(args)
    if not words:
        raise InputError(tr("name a unit, series or family after the duty."))

    from drivesel.selection import explain

    # A designation typed without quotes arrives in pieces.
    explanation = explain(duty, " ".join(words), args.db, args.single_stage, args.house)
    if args.json:
        print_json(explanation.to_json(args.lang))
    else:
        _print(explanation, args.lang)
    return 0 if explanation.offered else 1


def _print(explanation: "Explanation", lang: str) -> None:
    from drivesel.cli.selecting.view import print_checks, print_parts, say
    from drivesel.reports import phrases

    drive = explanation.drive
    subject = explanation.subject
    if drive and drive.designation != subject.en:
        subject = tr("{group}, at best {unit}").format(group=subject, unit=drive.designation)
    say(subject, explanation.summary, lang)
    for reason in explanation.reasons:
        say(f"  {reason.rule}", f"{reason.text.get(lang)} [{reason.source.get(lang)}]", lang)
    if drive:
        say(tr("  Service factor"), phrases.factor_line(drive), lang)
        print_parts(drive, lang)
        print()
        print_checks(drive, lang)
        for check in drive.open_questions:
            say(check.title, check.remedy, lang)
