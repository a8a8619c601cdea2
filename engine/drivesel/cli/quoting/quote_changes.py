"""Changes a draft key by key for `drivesel quote`, and puts its questions at a terminal."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from drivesel.cli.quoting.options import author
from drivesel.core.errors import InputError, NotFoundError, quoted
from drivesel.core.fields import YES, fold
from drivesel.core.json_types import JsonObject
from drivesel.core.text import LANGUAGES, Text, tr

if TYPE_CHECKING:
    from drivesel.quoting.quotes.model import OrderingChoice
    from drivesel.quoting.quotes.quotation import Quotation

# These keys take several values, with semicolons between them.
_LIST_KEYS = ("options", "series", "include", "exclude")


def set_keys(args: argparse.Namespace) -> "Quotation":
    """Change the header's keys, a line's or a part's, as --line and --part say."""
    from drivesel.quoting.quotes import quotations, store

    draft = store.get_quotation(args.number, args.db)
    if args.line is None:
        if args.part:
            raise InputError(tr("is a line's key: say which with --line N."), "--part")
        changes = _read_changes(args.changes, draft.source())
        _refuse_line_keys(changes)
        return quotations.update_header(
            draft.number, changes, author=author(args), version=draft.version, db=args.db
        )
    if not 1 <= args.line <= len(draft.lines):
        raise NotFoundError(tr("there is no line {n}.").format(n=args.line), "--line")
    if args.part:
        changes = _read_changes(args.changes, {})
        return quotations.edit_part(
            draft.number,
            args.line,
            args.part,
            changes,
            author=author(args),
            version=draft.version,
            db=args.db,
        )
    line_keys = draft.source()["lines"][args.line - 1]
    return _edit_line(draft, _read_changes(args.changes, line_keys), args)


def _read_changes(pairs: Sequence[str], kept: JsonObject) -> JsonObject:
    """Read KEY=VALUE pairs as the changes to a header, line or part, whose present keys are `kept`.

    `duty.torque=450` changes one key of a table and keeps the rest. `duty=FILE` replaces the whole duty.
    """
    from drivesel.quoting.quotes.keys import read_duty_keys

    changes: JsonObject = {}
    for pair in pairs:
        path, equals, value = pair.partition("=")
        key, _, inner = path.strip().partition(".")
        if not equals:
            raise InputError(tr("{pair} must look like KEY=VALUE.").format(pair=quoted(pair)))
        if key == "parts" and value:
            raise InputError(tr("are changed one at a time: name one with --part."), key)
        if inner:
            table = changes.get(key, kept.get(key, {}))
            if not isinstance(table, dict):
                # One text stood for every language, and now one language is given its own.
                table = dict.fromkeys(LANGUAGES, table)
            changes[key] = table | {inner: value}
        elif key == "duty" and value:
            changes[key] = read_duty_keys(value, Path())
        elif key in _LIST_KEYS:
            changes[key] = [name for name in value.split(";") if name.strip()]
        else:
            changes[key] = value
    return changes


def _refuse_line_keys(changes: JsonObject) -> None:
    from drivesel.quoting.quotes.keys import HEADER, LINE

    for key in changes:
        if key in LINE and key not in HEADER:
            raise InputError(tr("is a line's key: say which with --line N."), key)


def _edit_line(draft: "Quotation", changes: JsonObject, args: argparse.Namespace) -> "Quotation":
    """Edit the line. If its drive does not fit a new duty, someone at a terminal may have another chosen."""
    from drivesel.quoting.quotes.model import DriveUnfitError
    from drivesel.quoting.quotes.quotations import edit_line

    def edited(keys: JsonObject) -> "Quotation":
        return edit_line(
            draft.number, args.line, keys, author=author(args), version=draft.version, db=args.db
        )

    try:
        return edited(changes)
    except DriveUnfitError as error:
        if not _may_ask(args):
            raise
        question = tr("{why} Select another drive? (yes/no) ").format(why=error.problems[0].message)
        if fold(_ask(question, args.lang)) not in YES:
            raise
    return edited(changes | {"designation": ""})


def may_pass_ceiling(args: argparse.Namespace) -> bool:
    """Tell whether --above-ceiling is given, and refuse it unless the author is an admin.

    Where there are no accounts, the one user is an admin.
    """
    if not args.above_ceiling:
        return False
    from drivesel.accounts.users import list_accounts, name_key

    accounts = list_accounts(args.db)
    admins = {name_key(account.name) for account in accounts if account.role == "admin"}
    if accounts and name_key(author(args)) not in admins:
        message = tr("is for admins: name an admin's account with --author.")
        raise InputError(message, "--above-ceiling")
    return True


def ask_choices(draft: "Quotation", args: argparse.Namespace) -> "Quotation":
    """Ask each open ordering choice once, for all the lines that leave it open."""
    from drivesel.quoting.quotes.quotations import update_header

    if draft.status != "draft" or not _may_ask(args):
        return draft
    open_choices = {choice.id: choice for line in draft.lines for choice in line.choices if not choice.chosen}
    answers = {}
    for key, choice in open_choices.items():
        if answer := _ask_choice(choice, args.lang):
            answers[key] = answer
    if not answers:
        return draft
    changes = {"choices": draft.header.choices | answers}
    return update_header(draft.number, changes, author=author(args), version=draft.version, db=args.db)


def _may_ask(args: argparse.Namespace) -> bool:
    """Tell whether someone is at a terminal to answer. A script must never be kept waiting."""
    return not args.json and sys.stdin is not None and sys.stdin.isatty() and sys.stdout.isatty()


def _ask_choice(choice: "OrderingChoice", lang: str) -> str:
    """Ask until the answer is valid or empty."""
    from drivesel.quoting.quotes.keys import CHOICES

    options = Text.of("")
    if choice.options:
        options = Text.of(" ({names})").format(names=Text.join(choice.options.values(), " / ", " / "))
    question = tr("{label}{options}; empty leaves it to the order: ").format(
        label=choice.label, options=options
    )
    while typed := _ask(question, lang):
        try:
            return CHOICES[choice.id].read(typed)
        except InputError as error:
            print(error.describe(lang), file=sys.stderr)
    return ""


def _ask(question: Text, lang: str) -> str:
    try:
        return input(question.get(lang)).strip()
    except EOFError:
        return ""
