"""Holds the options and printing that the quote, price, customer and seller commands share."""

import argparse
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from drivesel.cli.common import print_table
from drivesel.core.fields import Fields, Flag
from drivesel.core.json_types import JsonObject
from drivesel.core.login import login_name
from drivesel.core.text import Text, tr

# What `add_subparsers` returns.
Actions: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


class Outcome(NamedTuple):
    """Holds what an action gives: the `result` that --json prints, and otherwise a last `message`."""

    result: object
    message: Text | None = None


def add_author(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--author", metavar="NAME", help="who makes the change (default: your login)")


def author(args: argparse.Namespace) -> str:
    """Return who makes the change: the name given with --author, or else the login name."""
    from drivesel.quoting.fields import Name

    return Name("author", tr("Who")).read((args.author or "").strip() or login_name())


def add_paging(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("search", nargs="*", help="words to look for")
    parser.add_argument("--limit", type=int, default=50, metavar="N", help="rows to list; 0 for all")
    parser.add_argument("--offset", type=int, default=0, metavar="N", help="rows to skip")


def say_how_many(listed: int, total: int, lang: str) -> None:
    """Say how many rows there are in all, if not all of them were listed."""
    if listed < total:
        message = tr("{n} of {total}. Use --limit 0 for all.")
        print(message.format(n=listed, total=total).get(lang))


def add_detail_flags(parser: argparse.ArgumentParser, fields: Fields, *positional: str) -> None:
    """Add --file, and a flag for each field but the `positional` ones."""
    parser.add_argument("--file", metavar="FILE", help="a TOML or JSON file with these keys")
    for key, field in fields.items():
        if key in positional:
            continue
        flag = f"--{key.replace('_', '-')}"
        summary = field.label.en.lower()
        if isinstance(field, Flag):
            parser.add_argument(flag, help=summary, action="store_const", const=True)
        else:
            parser.add_argument(flag, help=summary, metavar="|".join(map(str, field.choices)) or "TEXT")


def details(args: argparse.Namespace, keys: Fields) -> JsonObject:
    """Return the keys in the --file, if one is given, with those given as flags laid over them."""
    from drivesel.quoting.quotes.request import read_quote_file

    flags = {key: getattr(args, key) for key in keys if getattr(args, key) is not None}
    in_file = read_quote_file(args.file) if args.file else {}
    return in_file | flags


def print_details(record: Mapping[str, object], lang: str) -> None:
    """Print a customer or the seller as keys and values. The first pair serves as the table's header."""
    # A dict holds a wording in each language.
    first, *rest = [
        (key, Text(**value) if isinstance(value, dict) else value) for key, value in record.items()
    ]
    print_table(first, rest, lang)


def to_the_minute(moment: str) -> str:
    """Shorten a time such as 2027-03-01T09:30:15+00:00 to 2027-03-01 09:30."""
    return moment[: len("YYYY-MM-DDThh:mm")].replace("T", " ")
