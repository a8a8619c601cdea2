"""`drivesel rules` lists, shows, checks and changes the selection rules."""

import argparse

from drivesel.cli import house_rules
from drivesel.cli.common import add_action, print_json, print_table, shown
from drivesel.cli.selecting.duty_options import add_house_option
from drivesel.core.citations import cite
from drivesel.core.text import tr
from drivesel.inference.audit import require_sound
from drivesel.inference.listing import factor_table, find_rule, rule_json
from drivesel.inference.rulebook import Rulebook, load_rulebook
from drivesel.storage import open_database


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    for name, summary in (
        ("list", "list every rule with what it does and its source"),
        ("show", "show one rule"),
        ("facts", "list the facts that rules may test"),
        ("factors", "show the service-factor tables"),
        ("check", "find faults in kb/ and in the rules, contradictions and failing cases"),
    ):
        action = add_action(actions, name, summary)
        add_house_option(action)
        if name == "show":
            action.add_argument("id")
    house_rules.configure(actions)


def _list(book: Rulebook, args: argparse.Namespace) -> None:
    rules = book.rules.values()
    if args.json:
        print_json([rule_json(rule, args.lang) for rule in rules])
        return
    rows: list[list[object]] = [
        [rule.id, ", ".join(rule.actions), cite(rule.source), rule.file] for rule in rules
    ]
    rows += [[name, tr("switched off"), None, None] for name in book.switched_off]
    print_table([tr("Rule"), tr("Does"), tr("Source"), tr("File")], rows, args.lang)


def _show(book: Rulebook, args: argparse.Namespace) -> None:
    described = rule_json(find_rule(book, args.id), args.lang)
    if args.json:
        print_json(described)
        return
    for key, value in described.items():
        print(f"{key:7} {shown(value, args.lang)}")


def _facts(book: Rulebook, args: argparse.Namespace) -> None:
    if args.json:
        facts = [
            {
                "fact": name,
                "label": kind.label.get(args.lang),
                "origin": kind.origin,
                "values": list(kind.values),
            }
            for name, kind in book.facts.items()
        ]
        print_json(facts)
        return
    rows = [
        [name, kind.label, kind.origin, ", ".join(str(value).lower() for value in kind.values)]
        for name, kind in book.facts.items()
    ]
    print_table([tr("Fact"), tr("Meaning"), tr("From"), tr("Values")], rows, args.lang)


def _factors(book: Rulebook, args: argparse.Namespace) -> None:
    tables = [factor_table(book, name) for name in book.factors]
    if args.json:
        print_json([table.to_json(args.lang) for table in tables])
        return
    for table in tables:
        print(f"{shown(table.name, args.lang)} [{shown(table.source, args.lang)}]")
        rows = [[heading, *values] for heading, values in zip(table.rows, table.values, strict=True)]
        print_table(["", *table.columns], rows, args.lang)
        print()


def _check(args: argparse.Namespace) -> int:
    """Print the faults of kb/ and of the rules. The status is 1 if there are any."""
    from drivesel.catalogue.db.reading import open_catalogue
    from drivesel.inference.review import review
    from drivesel.inference.unit_patterns import unmatched_patterns
    from drivesel.knowledge.loading import kb_problems

    # The rules rest on kb/, so they are not read while it has a fault.
    rule_count = 0
    problems = kb_problems()
    if not problems:
        from drivesel.selection.index import current_index

        book = load_rulebook(args.house, open_database(args.db))
        catalogue = open_catalogue(args.db)
        rule_count = len(book.rules)
        problems = review(book, current_index(catalogue).series_facts)
        # An office may retire the units that a built-in rule names.
        problems += unmatched_patterns((rule for rule in book.rules.values() if rule.is_house), catalogue)
    if args.json:
        print_json({"rules": rule_count, "problems": [problem.to_json(args.lang) for problem in problems]})
    else:
        for problem in problems:
            print(shown(problem.describe(args.lang), args.lang))
        summary = tr("Rules: {n}. Problems: {p}.")
        print(summary.format(n=rule_count, p=len(problems)).get(args.lang))
    return 1 if problems else 0


def run(args: argparse.Namespace) -> int:
    if args.action == "check":
        return _check(args)
    listings = {"list": _list, "show": _show, "facts": _facts, "factors": _factors}
    if args.action not in listings:
        return house_rules.run(args)
    book = load_rulebook(args.house, open_database(args.db))
    if args.action != "facts":
        require_sound(book)
    listings[args.action](book, args)
    return 0
