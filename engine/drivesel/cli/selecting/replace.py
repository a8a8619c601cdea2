"""`drivesel replace` finds drives that can take the place of an installed unit."""

import argparse
from typing import TYPE_CHECKING

from drivesel.cli.common import print_json, print_table, print_wrote
from drivesel.cli.selecting.duty_options import add_duty_flags, add_search_options, duty_flags
from drivesel.core.files import write_whole
from drivesel.core.text import Text, tr

if TYPE_CHECKING:
    from drivesel.selection.replacing.replacement import Replacement

# By key: the flag's placeholder and its help.
_PLATE_FLAGS = {
    "ratio": ("I", "the gear ratio, in place of --speed"),
    "poles": ("N", "the motor's poles (default: 4)"),
    "shaft_diameter": ("mm", "the old output shaft's diameter, or its bore"),
    "centre_height": ("mm", "the old centre height"),
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "drivesel replace [DESIGNATION] [options]"
    summary = "the old unit's name or its nameplate's text; flags add to its figures or replace them"
    parser.add_argument("designation", nargs="*", metavar="DESIGNATION", help=summary)
    add_search_options(parser)
    parser.add_argument("--limit", type=int, metavar="N", help="list N drives; 0 lists all that fit")
    parser.add_argument("--others", action="store_true", help="also list drives from outside our range")
    parser.add_argument("--pdf", metavar="FILE", help="write the differences and the selection report")
    plate = parser.add_argument_group("Nameplate", "With --motor-power, --speed, --torque, --service-factor")
    for key, (placeholder, summary) in _PLATE_FLAGS.items():
        plate.add_argument(f"--{key.replace('_', '-')}", metavar=placeholder, help=summary)
    add_duty_flags(parser)


def run(args: argparse.Namespace) -> int:
    from drivesel.selection.replacing.replacement import replacements

    replacement = replacements(
        " ".join(args.designation),
        args.db,
        series=args.series,
        single_stage=args.single_stage,
        limit=args.limit,
        house=args.house,
        others=args.others,
        changes=duty_flags(args) | {key: getattr(args, key) for key in _PLATE_FLAGS},
    )
    if args.pdf:
        from drivesel.quoting.parties.letterhead import office_letterhead
        from drivesel.reports.replacement import replacement_pdf

        write_whole(args.pdf, replacement_pdf(replacement, args.lang, office_letterhead(args.db)))
        print_wrote(args.pdf, args.lang)
    if args.json:
        print_json(replacement.to_json(args.lang))
    else:
        _print(replacement, args.lang)
    return 0 if replacement.selection.candidates else 1


def _print(replacement: "Replacement", lang: str) -> None:
    from drivesel.cli.selecting.view import say
    from drivesel.reports import replacement as table

    selection = replacement.selection
    say(tr("Replacement") if selection.offer else "", replacement.headline, lang)
    say(table.old_name(replacement), table.basis(replacement), lang)
    print()
    _print_differences(replacement, lang)
    print()
    if selection.offer and not selection.candidates:
        say("", tr("No rated drive fits."), lang)
    for drive in selection.near_misses:
        say(drive.designation, table.shortfall(drive), lang)
    if selection.specification:
        remark = table.remark(replacement, selection.specification)
        if remark:
            say(selection.specification.designation, remark, lang)
    advised = [advice.text for advice in selection.advice if advice.kind in ("warning", "device")]
    if selection.offer and advised:
        say(selection.offer.designation, Text.join(advised, en=" ", zh=""), lang)
    say("", table.LEGEND, lang)


def _print_differences(replacement: "Replacement", lang: str) -> None:
    """Print the old unit above its replacements. Each later stage of a train has a line of its own."""
    from drivesel.reports import replacement as table

    header = table.header()
    blank = [""] * len(header)
    rows: list[list[object]] = [[table.OLD, *table.cells(replacement)]]
    for title, drives in table.groups(replacement):
        rows.append([title, *blank])
        for drive in drives:
            first, *later = (stage.designation for stage in drive.stages)
            rows.append([f"  {first}", *table.cells(replacement, drive)])
            rows += [[f"    + {name}", *blank] for name in later]
    print_table(["", *header], rows, lang)
