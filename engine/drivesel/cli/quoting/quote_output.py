"""Prints the quotations, lists, differences and histories of `drivesel quote`."""

import argparse
from collections.abc import Iterator
from typing import TYPE_CHECKING

from drivesel.cli.common import print_json, print_table, shown
from drivesel.cli.quoting.options import say_how_many, to_the_minute
from drivesel.core.json_types import JsonObject
from drivesel.core.text import tr, tr_in

if TYPE_CHECKING:
    from drivesel.quoting.quotes.diff import Change
    from drivesel.quoting.quotes.from_batch import BatchLines
    from drivesel.quoting.quotes.quotation import Quotation

_NUMBER = tr_in("quote output", "Number")
_STATUS = tr("Status")
_BY = tr_in("quote output", "By")
# Indenting JSON is slow, and nobody reads a longer quotation that way.
_MOST_INDENTED = 100
# The command that deals with a notice, by the notice's `cure`.
_CURES = {
    "price": 'drivesel price set "{item}" PRICE',
    "price-list": "drivesel price import FILE",
    "reprice": "drivesel quote reprice {number}",
    "seller": "drivesel seller set --name NAME",
    "terms": "drivesel quote set {number} {key}=VALUE",
    "line": "drivesel quote set {number} --line {line} {key}=VALUE",
    "scope": "drivesel quote set {number} --line {line} include={key}",
    "duty": "drivesel quote set {number} --line {line} offer=specification designation=",
    "choices": "drivesel quote set {number} choices.{key}=VALUE",
    "new-line": "drivesel quote edit {number} FILE",
}


def print_quotation(quotation: "Quotation", batch: "BatchLines | None", args: argparse.Namespace) -> None:
    from drivesel.cli.quoting.quote_table import print_lines
    from drivesel.quoting.quotes.diff import diff_quotations
    from drivesel.quoting.quotes.model import STATUSES

    lang = args.lang
    changes = diff_quotations(quotation.number, db=args.db) if args.action == "revise" else None
    if args.json:
        _print_as_json(quotation, batch, changes, lang)
        return
    heading = tr("{n} ({status}) for {customer}, valid until {day}").format(
        n=quotation.number,
        status=STATUSES[quotation.status],
        customer=quotation.letter.customer.name,
        day=quotation.letter.valid_until,
    )
    print(shown(heading, lang))
    if args.action == "status":
        return
    print_lines(quotation, lang)
    if changes:
        print()
        _print_changes(changes, lang)
    if notes := _closing_notes(quotation, batch, args):
        print()
        for note in notes:
            print(shown(note, lang))


def _closing_notes(quotation: "Quotation", batch: "BatchLines | None", args: argparse.Namespace) -> list[str]:
    """List the batch's doubtful rows, the quotation's notices, and the files that were written."""
    notes = []
    if batch:
        notes += [problem.describe(args.lang) for problem in (*batch.left_out, *batch.to_check)]
    if quotation.status == "draft" or args.action != "show":
        notes += _notices(quotation, args.lang)
    for file in (args.pdf, args.xlsx, args.toml):
        if file:
            notes.append(tr("Wrote {file}.").format(file=file).get(args.lang))
    return notes


def _print_as_json(
    quotation: "Quotation", batch: "BatchLines | None", changes: "list[Change] | None", lang: str
) -> None:
    document: JsonObject = dict(quotation.to_json(lang))
    if batch and batch.left_out:
        document["left_out"] = [problem.describe(lang) for problem in batch.left_out]
    if batch and batch.to_check:
        document["to_check"] = [problem.describe(lang) for problem in batch.to_check]
    if changes is not None:
        document["changes"] = [change.to_json(lang) for change in changes]
    indent = 2 if len(quotation.lines) <= _MOST_INDENTED else None
    print_json(document, indent)


def _notices(quotation: "Quotation", lang: str) -> Iterator[str]:
    """Yield the warnings and then the blockers, each with a command that cures its first case."""
    cannot = tr("Cannot be issued yet: ").get(lang)
    for group in sorted(quotation.notice_groups, key=lambda group: group.blocks):
        notice = group.text.get(lang)
        yield cannot + notice if group.blocks else notice
        if quotation.status == "draft":
            first = group.first
            command = _CURES[first.cure].format(
                number=quotation.number, line=first.line, item=first.item, key=first.key
            )
            yield f"  → {command}"


def print_list(args: argparse.Namespace) -> None:
    from drivesel.quoting.quotes.model import STATUSES
    from drivesel.quoting.quotes.store import list_quotations

    page = list_quotations(
        " ".join(args.search), status=args.status, limit=args.limit, offset=args.offset, db=args.db
    )
    if args.json:
        print_json([summary.to_json(args.lang) for summary in page.items])
        return
    header = [_NUMBER, _STATUS, tr("Date"), tr_in("quote output", "Customer"), tr("Total")]
    header += [tr("Valid until"), _BY]
    rows = [
        (
            summary.number,
            STATUSES[summary.status],
            summary.date,
            summary.customer,
            f"{summary.currency} {summary.total}" if summary.total else None,
            summary.valid_until,
            summary.author,
        )
        for summary in page.items
    ]
    print_table(header, rows, args.lang)
    say_how_many(len(rows), page.total, args.lang)


def print_diff(args: argparse.Namespace) -> None:
    from drivesel.quoting.quotes.diff import diff_quotations

    changes = diff_quotations(args.number, args.against, args.db)
    if args.json:
        print_json([change.to_json(args.lang) for change in changes])
    elif changes:
        _print_changes(changes, args.lang)
    else:
        print(tr("Nothing differs.").get(args.lang))


def _print_changes(changes: "list[Change]", lang: str) -> None:
    header = (tr("Line"), tr("What"), tr("Before"), tr("After"))
    rows = [(change.line or "", change.label, change.before, change.after) for change in changes]
    print_table(header, rows, lang)


def print_history(args: argparse.Namespace) -> None:
    from drivesel.quoting.quotes.model import ACTIONS
    from drivesel.quoting.quotes.store import history

    events = history(args.number, args.db)
    if args.json:
        print_json(events)
        return
    header = (tr("When (UTC)"), _NUMBER, tr_in("quote output", "What"), _BY, tr("Note"))
    rows = [
        (
            to_the_minute(event["at"]),
            event["number"],
            ACTIONS[event["action"]],
            event["author"],
            event["note"],
        )
        for event in events
    ]
    print_table(header, rows, args.lang)
