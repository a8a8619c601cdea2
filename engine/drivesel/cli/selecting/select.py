"""`drivesel select` ranks the drives that fit a duty."""

import argparse
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from drivesel.cli.common import print_json, print_wrote
from drivesel.cli.selecting.duty_options import add_duty_flags, add_search_options, duty_from
from drivesel.core.errors import InputError
from drivesel.core.files import write_whole
from drivesel.core.json_types import JsonObject

if TYPE_CHECKING:
    from drivesel.quoting.pricing.priced_selection import PricedCandidate
    from drivesel.selection import Candidate, Selection


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "drivesel select [DUTY] [options]"
    parser.add_argument(
        "file", nargs="?", metavar="DUTY", help="a TOML or JSON file; flags replace its values"
    )
    add_search_options(parser)
    parser.add_argument("--limit", type=int, metavar="N", help="list N drives; 0 lists all that fit")
    parser.add_argument("--others", action="store_true", help="also list drives from outside our range")
    parser.add_argument("--pdf", metavar="FILE", help="write the selection report")
    parser.add_argument("--dxf", metavar="FILE", help="write the outline drawing of the leading drive")
    parser.add_argument("--enquiry", metavar="FILE", help="write a page that asks a supplier for the drive")
    parser.add_argument("--trace", action="store_true", help="show the working and every rule that fired")
    parser.add_argument("--prices", action="store_true", help="show list prices")
    parser.add_argument("--rank", choices=("size", "price"), default="size", help="what comes first")
    parser.add_argument("--currency", metavar="CODE", help="of the prices; by default the seller's")
    add_duty_flags(parser)


def _select(args: argparse.Namespace) -> tuple["Selection", dict[str, "PricedCandidate"]]:
    """Return the selection and, if asked for, its prices by designation."""
    duty = duty_from(args, args.file)

    from drivesel.selection.selecting import answer, open_inquiry

    inquiry = open_inquiry(duty, args.db, args.series, args.single_stage, args.house)
    if not (args.prices or args.currency or args.rank == "price"):
        return answer(inquiry, args.limit, others=args.others), {}

    from drivesel.quoting.pricing.priced_selection import price_book, price_candidates

    book = price_book(args.db, args.currency)

    def cheapest_first(drives: list["Candidate"]) -> list["Candidate"]:
        return [priced.candidate for priced in price_candidates(drives, book, by_price=True)]

    reorder = cheapest_first if args.rank == "price" else None
    selection = answer(inquiry, args.limit, reorder=reorder, others=args.others)
    beside = [drive for drive in (selection.offer, selection.inverter) if drive]
    listed = (*beside, *selection.candidates, *selection.others, *selection.provisional)
    priced = price_candidates(listed, book, by_price=False)
    return selection, {drive.candidate.designation: drive for drive in priced}


def _report(selection: "Selection", priced: dict[str, "PricedCandidate"], args: argparse.Namespace) -> bytes:
    from drivesel.quoting.parties.letterhead import office_letterhead
    from drivesel.quoting.pricing.priced_selection import costs_of
    from drivesel.reports.selection import selection_pdf

    return selection_pdf(
        selection,
        args.lang,
        prices={designation: drive.shown for designation, drive in priced.items()},
        letterhead=office_letterhead(args.db),
        trace=args.trace,
        costs=costs_of(priced.values()),
    )


def _drawing(selection: "Selection", args: argparse.Namespace) -> bytes:
    from drivesel.reports.outline.dxf import outline_dxf

    return outline_dxf(selection.offer, args.lang)


def _enquiry(selection: "Selection", args: argparse.Namespace) -> bytes:
    from drivesel.quoting.parties.letterhead import office_letterhead
    from drivesel.reports.enquiry import drive_to_ask_for, enquiry_pdf

    return enquiry_pdf(drive_to_ask_for(selection), args.lang, office_letterhead(args.db))


def _write_if_possible(file: str, make: Callable[[], bytes], lang: str) -> bool:
    """Write the file, or say why it cannot be made. Return whether it was written.

    A drive may have no outline, and there may be no drive to ask for. The user's input is not at fault then,
    so the command goes on to print its answer.
    """
    try:
        content = make()
    except InputError as error:
        print(error.describe(lang), file=sys.stderr)
        return False
    write_whole(file, content)
    print_wrote(file, lang)
    return True


def _json(selection: "Selection", priced: dict[str, "PricedCandidate"], lang: str) -> JsonObject:
    """Return the selection's JSON, with each listed drive's price if prices were asked for."""
    described: JsonObject = dict(selection.to_json(lang))
    if priced:
        for drive in (*described["candidates"], *described["others"], *described["provisional"]):
            drive["price"] = priced[drive["designation"]].to_json(lang)
    return described


def _print(selection: "Selection", priced: dict[str, "PricedCandidate"], args: argparse.Namespace) -> None:
    from drivesel.cli.selecting.view import print_selection, print_trace

    prices = {designation: drive.shown for designation, drive in priced.items()}
    in_full = args.trace or args.others or args.limit is not None
    print_selection(selection, args.lang, prices, in_full)
    if args.trace:
        print()
        print_trace(selection, args.lang)


def run(args: argparse.Namespace) -> int:
    """Print the drives and write the files. Return 1 if no drive fits, or if a file could not be made."""
    selection, priced = _select(args)
    if args.pdf:
        write_whole(args.pdf, _report(selection, priced, args))
    written = []
    if args.dxf:
        written.append(_write_if_possible(args.dxf, lambda: _drawing(selection, args), args.lang))
    if args.enquiry:
        written.append(_write_if_possible(args.enquiry, lambda: _enquiry(selection, args), args.lang))
    if args.json:
        print_json(_json(selection, priced, args.lang))
    else:
        _print(selection, priced, args)
    if args.pdf:
        print_wrote(args.pdf, args.lang)
    return 0 if selection.candidates and all(written) else 1
