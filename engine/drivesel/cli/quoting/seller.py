"""Runs `drivesel seller`, which keeps the letterhead and default terms of quotations."""

import argparse

from drivesel.cli.common import add_action, print_json
from drivesel.cli.quoting.options import add_author, add_detail_flags, author, details, print_details
from drivesel.core.files import read_bytes
from drivesel.quoting.parties.model import SELLER


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)
    add_action(actions, "show", "show the seller's profile")
    change = add_action(actions, "set", "change the profile; an empty value clears a key")
    add_detail_flags(change, SELLER)
    change.add_argument("--logo", metavar="PICTURE", help='a PNG or JPEG file; "" removes the logo')
    add_author(change)


def run(args: argparse.Namespace) -> int:
    from drivesel.quoting.parties import seller

    if args.action == "set":
        logo = None
        if args.logo is not None:
            # An empty name removes the logo.
            logo = read_bytes(args.logo, seller.MAX_LOGO_BYTES) if args.logo else b""
        profile = seller.update_profile(details(args, SELLER), author=author(args), logo=logo, db=args.db)
    else:
        profile = seller.get_profile(args.db)
    if args.json:
        print_json(profile.to_json())
    else:
        print_details(profile.to_json(), args.lang)
    return 0
