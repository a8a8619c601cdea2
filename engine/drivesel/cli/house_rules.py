"""Holds the actions of `drivesel rules` that change the house rules in the database."""

import argparse
import re
from typing import TYPE_CHECKING

from drivesel.cli.common import add_action, print_json, print_table, shown
from drivesel.core.documents import read_document
from drivesel.core.errors import InputError
from drivesel.core.login import login_name
from drivesel.core.text import Text, tr, tr_in
from drivesel.house_rules import edits
from drivesel.inference import stored_rules
from drivesel.inference.listing import FACTOR, factor_table
from drivesel.inference.rulebook import load_rulebook
from drivesel.storage import Database, open_database

# This module brings in selection and quoting, which listing the rules does not need.
if TYPE_CHECKING:
    from drivesel.house_rules.proposal import RuleProposal


def configure(actions: "argparse._SubParsersAction") -> None:
    def change(name: str, summary: str) -> argparse.ArgumentParser:
        action = add_action(actions, name, summary)
        action.add_argument("--dry-run", action="store_true", help="show what would change; save nothing")
        action.add_argument("--note", help="why, for the history")
        action.add_argument("--author", metavar="NAME", help="who, for the history (default: your login)")
        return action

    change("add", "add or override house rules in the database, from a house file").add_argument("file")
    factors = change("set-factors", "give a factor table other values")
    factors.add_argument("name")
    factors.add_argument("values", help="rows separated by semicolons, as '1.1 1.5; 1.3 1.75; 1.6 2'")
    change("off", "switch a rule off").add_argument("id")
    change("remove", "take a rule or table out of the house rules").add_argument("name")
    change("revert", "go back to a revision of the house rules; 0 is none").add_argument("revision", type=int)
    add_action(actions, "history", "list the revisions of the house rules")
    export = add_action(actions, "export", "print the database's house rules as a house file")
    export.add_argument("revision", type=int, nargs="?")


def _edit(args: argparse.Namespace, db: Database) -> edits.Edit:
    """Return the edit that the action and its arguments ask for."""
    if args.action == "add":
        try:
            return edits.put(read_document(args.file))
        except InputError as error:
            raise error.located(args.file) from None
    if args.action == "set-factors":
        # This refuses a name that is no table's.
        factor_table(load_rulebook(None, db), args.name)
        rows = [row.split() for row in re.split("[;；]", args.values) if row.strip()]
        values = [[FACTOR.read(cell.rstrip(",，"), "values") for cell in row] for row in rows]
        return edits.put({"factors": {args.name: {"values": values}}})
    if args.action == "revert":
        return edits.revert(db, args.revision)
    return edits.switch_off(args.id) if args.action == "off" else edits.remove(args.name)


def _report(proposal: "RuleProposal") -> list[Text]:
    """Say what the proposal changes, how its cases fare, and which saved selections it would alter."""
    lines = [difference.text for difference in proposal.differences] or [tr("Nothing would change.")]
    if cases_run := [case for case in proposal.cases if case.case is not None]:
        passed = [case for case in cases_run if not case.fault]
        lines.append(tr("Cases passed: {n} of {total}.").format(n=len(passed), total=len(cases_run)))
    lines += [Text.each(problem.describe) for problem in (*proposal.problems, *proposal.warnings)]
    if proposal.differences and not proposal.problems:
        changing = tr("Saved selections that would change: {n} of {total}")
        lines.append(changing.format(n=len(proposal.effects), total=len(proposal.saved_selections)))
    for effect in proposal.effects:
        lines.append(Text.of(f"  {effect.work.id} {effect.work.name}"))
        lines += [Text.join(("    ", change), en="", zh="") for change in effect.changes]
    return lines


def _change(args: argparse.Namespace, db: Database) -> int:
    from drivesel.house_rules.proposal import RuleProposal

    proposal = RuleProposal(db, _edit(args, db))
    lines = _report(proposal)
    if not (args.dry_run or proposal.problems):
        proposal.save(args.note, args.author or login_name())
    saved = tr("Saved as revision {n} of the house rules.")
    lines.append(saved.format(n=proposal.saved_as) if proposal.saved_as else tr("Nothing was saved."))
    if args.json:
        print_json(proposal.to_json(args.lang))
    else:
        print("\n".join(shown(line, args.lang) for line in lines))
    return 2 if proposal.problems else 0


def _history(args: argparse.Namespace, db: Database) -> None:
    from drivesel.house_rules.proposal import history

    revisions = history(db)
    if args.json:
        print_json([revision.to_json(args.lang) for revision in revisions])
        return
    rows = [
        [
            revision.number,
            revision.made_at,
            revision.author,
            Text.join((difference.text for difference in revision.differences), "; ", "；"),
            revision.note,
        ]
        for revision in revisions
    ]
    header = [tr("Revision"), tr("When"), tr("Who"), tr_in("house rules", "Change"), tr("Note")]
    print_table(header, rows, args.lang)


def _export(args: argparse.Namespace, db: Database) -> None:
    stored = stored_rules.in_force(db) if args.revision is None else stored_rules.revision(db, args.revision)
    if args.json:
        print_json({"revision": stored.number, "text": stored.document})
    else:
        print(stored.document, end="")


def run(args: argparse.Namespace) -> int:
    db = open_database(args.db)
    if args.action == "history":
        _history(args, db)
    elif args.action == "export":
        _export(args, db)
    else:
        return _change(args, db)
    return 0
