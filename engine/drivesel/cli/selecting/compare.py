"""`drivesel compare` sets drives side by side for one duty."""

import argparse
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from drivesel.cli.common import print_json, print_wrote
from drivesel.cli.selecting.duty_options import add_duty_flags, add_house_option, duty_and_names
from drivesel.core.errors import InputError
from drivesel.core.files import write_whole
from drivesel.core.text import tr
from drivesel.duty import Duty

if TYPE_CHECKING:
    from drivesel.selection import Candidate

COMPARED_BY_DEFAULT = 3


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "drivesel compare [DUTY] [DRIVE ...] [options]"
    summary = "the duty file, then designations in quotes or ranks from `select`; by default the first three"
    parser.add_argument("words", nargs="*", metavar="DUTY DRIVE", help=summary)
    parser.add_argument("--pdf", metavar="FILE", help="write the comparison, with one chart")
    add_house_option(parser)
    add_duty_flags(parser)


def _drives(duty: Duty, names: Sequence[str], args: argparse.Namespace) -> list["Candidate"]:
    """Return the drives of these ranks or designations, or else the first few that the selection lists."""
    from drivesel.reports import phrases
    from drivesel.selection import assess, select

    selection = select(duty, args.db, house=args.house)
    if not names:
        listed = [*selection.candidates, *selection.provisional, *selection.near_misses]
        return listed[:COMPARED_BY_DEFAULT]
    by_rank = {str(drive.rank): drive for drive in selection.candidates}
    for name in names:
        is_rank = re.fullmatch("[1-9][0-9]?", name)
        if is_rank and name not in by_rank:
            message = tr("there is no rank {rank}; `select` lists {n}.")
            raise InputError(message.format(rank=name, n=len(by_rank)))
    return [
        by_rank.get(name) or phrases.find_drive(selection, name) or assess(duty, name, args.db, args.house)
        for name in names
    ]


def run(args: argparse.Namespace) -> int:
    duty, names = duty_and_names(args)

    from drivesel.cli.selecting.view import print_comparison, say
    from drivesel.reports import phrases
    from drivesel.selection.json_form import candidate_json

    drives = _drives(duty, names, args)
    if args.pdf:
        from drivesel.reports.comparison import comparison_pdf

        write_whole(args.pdf, comparison_pdf(duty, drives, args.lang))
        print_wrote(args.pdf, args.lang)
    if args.json:
        print_json({"duty": duty.to_json(), "drives": [candidate_json(drive, args.lang) for drive in drives]})
    else:
        say(duty.name or tr("Duty"), phrases.duty_line(duty), args.lang)
        print()
        print_comparison(drives, args.lang)
        for drive in drives:
            if drive.verdict != "pass":
                say(drive.designation, phrases.remark(drive), args.lang)
    return 0 if any(drive.verdict == "pass" for drive in drives) else 1
