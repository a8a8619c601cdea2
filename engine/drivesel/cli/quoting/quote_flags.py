"""Declares the actions of `drivesel quote`, and their flags."""

import argparse

from drivesel.cli.common import add_action
from drivesel.cli.quoting.options import Actions, add_author, add_paging
from drivesel.reports.templating import DOCUMENT_LANGUAGES

Parser = argparse.ArgumentParser

_OUTCOMES = ("accepted", "lost", "expired", "cancelled", "issued")


def add_actions(parser: Parser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)
    drafting = [*_add_making_actions(actions), *_add_changing_actions(actions)]
    for action in drafting:
        action.add_argument("--issue", action="store_true", help="issue it at once")
        _add_issuing_flags(action)
        _add_file_flags(action)
    issue = _add_numbered(actions, "issue", "fix a draft and its PDF for good")
    issue.set_defaults(issue=True)
    _add_issuing_flags(issue)
    _add_file_flags(issue)
    show = _add_numbered(actions, "show", "show a quotation, or write its documents")
    _add_file_flags(show)
    _add_tracking_actions(actions)


def _add_numbered(actions: Actions, name: str, summary: str) -> Parser:
    """Add an action whose first argument is a quotation's number."""
    action = add_action(actions, name, summary)
    action.add_argument("number", help="the quotation's number")
    return action


def _add_making_actions(actions: Actions) -> list[Parser]:
    create = add_action(actions, "create", "select, price and number a quotation from a quote file")
    create.add_argument("file", help="a TOML or JSON quote file")
    batch = add_action(actions, "from-batch", "make a quotation from the result of `drivesel batch`")
    batch.add_argument("results", help="the result workbook")
    batch.add_argument("--file", metavar="QUOTE", help="a quote file with the terms, and any further lines")
    batch.add_argument("--customer", metavar="NAME")
    batch.add_argument("--currency", metavar="CODE")
    batch.add_argument("--tax-rate", metavar="RATE")
    batch.add_argument("--override", metavar="REASON", help="quote provisional drives too, for this reason")
    return [create, batch]


def _add_changing_actions(actions: Actions) -> list[Parser]:
    edit = _add_numbered(actions, "edit", "replace a draft's content with a quote file's")
    edit.add_argument("file", help="`quote show NUMBER --toml FILE` writes one to start from")
    refresh = _add_numbered(actions, "refresh", "select and price a draft again, as of today")
    reprice = _add_numbered(actions, "reprice", "take today's list prices onto a draft, and keep its drives")
    reprice.add_argument("--line", type=int, metavar="N", help="the line's number")
    change = _add_numbered(actions, "set", "change keys of a draft, of one of its lines or of one part")
    change.add_argument(
        "changes",
        nargs="+",
        metavar="KEY=VALUE",
        help="such as discount=4%%, or with --line duty.torque=450; an empty value clears a key",
    )
    change.add_argument("--line", type=int, metavar="N", help="the line's number")
    change.add_argument(
        "--part", metavar="PART", help="a part of that line, by its number, kind or designation"
    )
    pick = _add_numbered(actions, "pick", "put the alternative that the customer picked in a draft's total")
    pick.add_argument("--line", type=int, metavar="N", required=True, help="the alternative's number")
    revise = _add_numbered(actions, "revise", "make a draft revision of an issued quotation")
    revise.add_argument("file", nargs="?", help="its new content (default: a copy)")
    return [edit, refresh, reprice, change, pick, revise]


def _add_tracking_actions(actions: Actions) -> None:
    status = _add_numbered(actions, "status", "record what became of a quotation, or cancel a draft")
    status.add_argument("status", choices=_OUTCOMES)
    status.add_argument("--note", default="", help="such as an order number, or why it was lost")
    add_author(status)
    browse = add_action(actions, "list", "list and search quotations, newest first")
    add_paging(browse)
    browse.add_argument("--status", help="draft, issued, accepted, lost, expired, superseded or cancelled")
    diff = _add_numbered(actions, "diff", "show what changed from the revision before")
    diff.add_argument("--against", metavar="NUMBER", help="compare with this quotation instead")
    _add_numbered(actions, "history", "show who did what, and when")


def _add_issuing_flags(action: Parser) -> None:
    action.add_argument(
        "--keep-prices", action="store_true", help="issue at the draft's prices, though the list's have moved"
    )
    action.add_argument(
        "--above-ceiling", action="store_true", help="issue a discount above the seller's ceiling (admins)"
    )
    add_author(action)


def _add_file_flags(action: Parser) -> None:
    action.add_argument("--pdf", metavar="FILE", help="write the PDF")
    action.add_argument("--xlsx", metavar="FILE", help="write an Excel workbook")
    action.add_argument("--toml", metavar="FILE", help="write a quote file to edit")
    action.add_argument(
        "-o",
        dest="output",
        metavar="FILE",
        help="write a .pdf, .xlsx or .toml; any other file gets what is printed",
    )
    action.add_argument("--language", choices=DOCUMENT_LANGUAGES, help="of the documents")
