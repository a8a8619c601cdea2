"""`drivesel catalogue range` shows and changes the series that the office sells."""

import argparse

from drivesel.catalogue.columns import LABELS
from drivesel.catalogue.db.office_range import add_to_range, remove_from_range, set_range
from drivesel.catalogue.db.reading import open_catalogue
from drivesel.cli.common import print_json, print_table
from drivesel.core.text import tr

_CHANGES = {"set": set_range, "add": add_to_range, "remove": remove_from_range, "clear": set_range}
_NO_RANGE = tr(
    "No range is set, so all series count alike. "
    "`drivesel catalogue range set SERIES...` names those you sell."
)


def run_range(args: argparse.Namespace) -> int:
    catalogue = open_catalogue(args.db)
    if change := _CHANGES.get(args.change):
        # `clear` has no names, and so sets an empty range.
        change(catalogue, getattr(args, "names", ()))
    ours = catalogue.office_range()
    known = catalogue.series()
    if args.json:
        print_json({"series": ours})
    elif ours:
        rows = [(name, known[name].family, known[name].name) for name in ours]
        print_table([LABELS["series"], LABELS["family"], tr("Name")], rows, args.lang)
    else:
        print(_NO_RANGE.get(args.lang))
    return 0
