"""`drivesel user` keeps accounts and API tokens."""

import argparse
import getpass
import sys
from dataclasses import asdict

from drivesel.accounts.roles import ROLES
from drivesel.cli.common import add_action, date_of, print_json, print_outcome, print_table
from drivesel.cli.quoting.options import add_author, author
from drivesel.core.errors import InputError
from drivesel.core.text import Text, tr, tr_in

_MOST_PASSWORD_BYTES = 2**14


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)

    def on_account(name: str, summary: str) -> argparse.ArgumentParser:
        action = add_action(actions, name, summary)
        action.add_argument("name", help="the account's name")
        return action

    add = on_account("add", "make an account; from then on the server asks everyone to sign in")
    add.add_argument("--role", choices=ROLES, required=True)
    add_action(actions, "list", "list the accounts")
    role = on_account("role", "change an account's role")
    role.add_argument("role", choices=ROLES)
    password = on_account("password", "set a new password, and end the account's sessions")
    on_account("remove", "remove an account with its sessions and tokens")
    token = on_account("token", "make an API token and print it, once")
    token.add_argument("--label", default="", help="what it is for")
    tokens = add_action(actions, "tokens", "list API tokens")
    tokens.add_argument("name", nargs="?", help="only this account's")
    revoke = add_action(actions, "revoke", "revoke an API token")
    revoke.add_argument("id", help="as `user tokens` lists it")
    for action in (add, password):
        action.add_argument("--password-stdin", action="store_true", help="read it from standard input")
    for action in (add, role, password, token):
        add_author(action)


def run(args: argparse.Namespace) -> int:
    from drivesel.accounts import credentials, users

    if args.action == "list":
        _list_accounts(args)
    elif args.action == "tokens":
        _list_tokens(args)
    elif args.action == "token":
        secret, token = credentials.create_token(args.name, args.label, author=author(args), db=args.db)
        print_outcome(args, asdict(token) | {"token": secret}, Text.of(secret))
    elif args.action == "revoke":
        credentials.revoke_token(args.id, db=args.db)
        print_outcome(args, {"revoked": args.id}, tr("Revoked {id}.").format(id=args.id))
    elif args.action == "remove":
        users.remove_account(args.name, args.db)
        print_outcome(args, {"removed": args.name}, tr("Removed {name}.").format(name=args.name))
    else:
        _save_account(args)
    return 0


def _password(args: argparse.Namespace) -> str:
    """Read the new password from standard input, or ask for it twice at the terminal."""
    if args.password_stdin:
        from drivesel.core.decoding import decode

        # PowerShell pipes a byte-order mark and CRLF.
        piped = decode(sys.stdin.buffer.read(_MOST_PASSWORD_BYTES), "--password-stdin")
        first_line, _, _ = piped.partition("\n")
        return first_line.removesuffix("\r")
    if not sys.stdin.isatty():
        raise InputError(tr("is needed where there is no terminal to ask at."), "--password-stdin")
    first = getpass.getpass(tr("Password: ").get(args.lang))
    second = getpass.getpass(tr("Again: ").get(args.lang))
    if first != second:
        raise InputError(tr("The two passwords differ."))
    return first


def _list_accounts(args: argparse.Namespace) -> None:
    from drivesel.accounts import users

    accounts = users.list_accounts(args.db)
    if args.json:
        print_json([asdict(account) for account in accounts])
        return
    header = [tr_in("access", "Name"), tr("Role"), tr("Changed"), tr("By")]
    rows = [
        (account.name, ROLES[account.role], date_of(account.changed_at), account.author)
        for account in accounts
    ]
    print_table(header, rows, args.lang)


def _save_account(args: argparse.Namespace) -> None:
    """Add an account, or change its role or its password."""
    from drivesel.accounts import users

    if args.action == "add":
        account = users.add_account(args.name, args.role, _password(args), author=author(args), db=args.db)
    elif args.action == "role":
        account = users.change_account(args.name, role=args.role, author=author(args), db=args.db)
    else:
        account = users.change_account(args.name, password=_password(args), author=author(args), db=args.db)
    saved = tr("Saved {name}, with the role {role}.")
    print_outcome(args, asdict(account), saved.format(name=account.name, role=ROLES[account.role]))


def _list_tokens(args: argparse.Namespace) -> None:
    from drivesel.accounts import credentials

    tokens = credentials.list_tokens(args.name, args.db)
    if args.json:
        print_json([asdict(token) for token in tokens])
        return
    header = [tr("Id"), tr("Account"), tr("Label"), tr("Made")]
    rows = [(token.id, token.account, token.label, date_of(token.created_at)) for token in tokens]
    print_table(header, rows, args.lang)
