"""Runs `drivesel customer`, which keeps the address book."""

import argparse

from drivesel.cli.common import add_action, print_json, print_table, shown
from drivesel.cli.quoting.options import (
    add_author,
    add_detail_flags,
    add_paging,
    author,
    details,
    print_details,
    say_how_many,
)
from drivesel.core.text import tr
from drivesel.quoting.parties.model import CUSTOMER


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)
    add = add_action(actions, "add", "add a customer")
    add.add_argument("name", nargs="?", help="the customer's name, unless --file gives it")
    add_detail_flags(add, CUSTOMER, "name")
    edit = add_action(actions, "edit", "change a customer's details; an empty value clears one")
    edit.add_argument("customer")
    add_detail_flags(edit, CUSTOMER)
    add_paging(add_action(actions, "list", "list and search customers"))
    add_action(actions, "show", "show a customer").add_argument("customer")
    remove = add_action(actions, "remove", "remove a customer; their quotations keep the details")
    remove.add_argument("customer")
    for changing in (add, edit, remove):
        add_author(changing)


def run(args: argparse.Namespace) -> int:
    from drivesel.quoting.parties import customers
    from drivesel.quoting.quotes.customer_changes import remove_customer, update_customer

    if args.action == "list":
        return _list(args)
    if args.action == "remove":
        remove_customer(args.customer, author=author(args), db=args.db)
        if args.json:
            print_json({"removed": args.customer})
        else:
            print(shown(tr("Removed {name}.").format(name=args.customer), args.lang))
        return 0
    if args.action == "add":
        kept = customers.add_customer(details(args, CUSTOMER), author=author(args), db=args.db)
    elif args.action == "edit":
        changes = details(args, CUSTOMER)
        kept = update_customer(args.customer, changes, author=author(args), db=args.db)
    else:
        kept = customers.get_customer(args.customer, args.db)
    if args.json:
        print_json(kept.to_json())
    else:
        print_details(kept.to_json(), args.lang)
    return 0


def _list(args: argparse.Namespace) -> int:
    from drivesel.quoting.parties.customers import list_customers

    page = list_customers(" ".join(args.search), limit=args.limit, offset=args.offset, db=args.db)
    if args.json:
        print_json([kept.to_json() for kept in page.items])
        return 0
    header = (tr("Name"), tr("Contact"), tr("Phone"), tr("Email"))
    customers = [kept.customer for kept in page.items]
    rows = [(customer.name, customer.contact, customer.phone, customer.email) for customer in customers]
    print_table(header, rows, args.lang)
    say_how_many(len(rows), page.total, args.lang)
    return 0
