"""`drivesel db` describes, backs up, restores and copies the database."""

import argparse
from dataclasses import asdict
from typing import TYPE_CHECKING

from drivesel.cli.common import add_action, print_json, print_table
from drivesel.core.errors import InputError
from drivesel.core.text import tr

if TYPE_CHECKING:
    from drivesel.storage.transfer import Contents

_DONE = {
    "backup": tr("Backed up {rows} rows to {name}."),
    "restore": tr("Restored {rows} rows into {name}."),
    "copy": tr("Copied {rows} rows to {name}."),
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(check=False)
    actions = parser.add_subparsers(dest="action", metavar="ACTION")
    info = add_action(actions, "info", "show where the database is and what it holds")
    info.add_argument("--check", action="store_true", help="also read everything, to find damage")
    backup = add_action(actions, "backup", "save everything into one file")
    backup.add_argument("file", metavar="FILE")
    restore = add_action(actions, "restore", "make the database hold what a backup holds")
    restore.add_argument("file", metavar="FILE")
    copy = add_action(actions, "copy", "copy everything to another database, such as PostgreSQL")
    copy.add_argument("source", metavar="FROM", nargs="?", help="path or URL (default: the database in use)")
    copy.add_argument("target", metavar="TO", help="path or URL")
    for action in (backup, restore, copy):
        action.add_argument("--replace", action="store_true", help="overwrite a target that holds data")
    add_action(actions, "refresh", "load this program's built-in series, even if they are older")


def run(args: argparse.Namespace) -> int:
    from drivesel.storage import transfer

    if args.action == "refresh":
        return _refresh(args)
    # An unset shell variable must not turn into the default database.
    places = [getattr(args, name, None) for name in ("file", "source", "target")]
    if any(place is not None and not place.strip() for place in places):
        raise InputError(tr("the path or URL is empty."))
    if args.action == "backup":
        contents = transfer.backup(args.db, args.file, args.replace)
    elif args.action == "restore":
        contents = transfer.copy(args.file, args.db, args.replace)
    elif args.action == "copy":
        contents = transfer.copy(args.source or args.db, args.target, args.replace)
    else:
        contents = transfer.contents(args.db, args.check)

    if args.json:
        print_json(asdict(contents))
    elif args.action in _DONE:
        done = _DONE[args.action].format(rows=sum(contents.rows.values()), name=contents.database)
        print(done.get(args.lang))
    else:
        _print_info(contents, args.check, args.lang)
    return 0


def _print_info(contents: "Contents", checked: bool, lang: str) -> None:
    print(tr("Database: {name}").format(name=contents.database).get(lang))
    if contents.schema is None:
        print(tr("It is empty, and is set up on first use.").get(lang))
        return
    print(tr("Schema version: {n}\n").format(n=contents.schema).get(lang))
    print_table((tr("Table"), tr("Rows")), contents.rows.items(), lang)
    if checked:
        print(tr("\nNo damage found.").get(lang))


def _refresh(args: argparse.Namespace) -> int:
    """Load this program's built-in series into the catalogue, and say what that changed."""
    from drivesel.catalogue.db.refresh import refresh_builtin
    from drivesel.storage import open_database

    revision = refresh_builtin(open_database(args.db), force=True)
    if args.json:
        print_json({"revision": revision.to_json() if revision else None})
    elif revision:
        done = tr("Revision {number}: {added} added, {changed} changed, {removed} removed.")
        line = done.format(
            number=revision.number, added=revision.added, changed=revision.changed, removed=revision.removed
        )
        print(line.get(args.lang))
    else:
        print(tr("The built-in series are up to date.").get(args.lang))
    return 0
