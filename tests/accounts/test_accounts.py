import io
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from argon2 import PasswordHasher

from drivesel.accounts import credentials, passwords, pending, users
from drivesel.accounts.credentials import SignInError, ThrottledError, holder, sign_in
from drivesel.accounts.tables import now
from drivesel.errors import ConflictError, DriveselError, InputError, NotFoundError
from tests.storage.databases import database_url  # noqa: F401
from tests.storage.samples import dump

PASSWORD = "correct horse"
HERE = "192.0.2.1"
THERE = "192.0.2.2"


@pytest.fixture
def ann(database_url, monkeypatch):  # noqa: F811
    monkeypatch.setattr(passwords, "_hasher", PasswordHasher(1, 8, 1))
    return users.add_account("Ann", "sales", PASSWORD, author="admin")


def later(monkeypatch, module, **span):
    monkeypatch.setattr(module, "now", lambda: now() + timedelta(**span))


def outcome(name, password, address):
    try:
        return bool(sign_in(name, password, address))
    except DriveselError as error:
        return type(error)


def test_passwords_are_salted_argon2id():
    first, second = (passwords.hash_password(PASSWORD) for _ in range(2))
    assert first.startswith("$argon2id$") and first != second
    assert passwords.matches("ｃorrect horse", first) and not passwords.matches("Correct horse", first)


def test_the_database_holds_no_secret(ann, database_url):  # noqa: F811
    secrets = [PASSWORD, sign_in("ann", PASSWORD, HERE), credentials.create_token("ANN", author="ann")[0]]
    assert outcome(PASSWORD, "typed in the wrong box", HERE) is SignInError
    everything = repr(dump(database_url))
    assert "Ann" in everything and not any(secret in everything for secret in secrets)


def test_bad_accounts_are_refused(ann):
    for name, role, password, field in [
        (" ", "sales", PASSWORD, "name"),
        ("a\0b", "sales", PASSWORD, "name"),
        ("bob", "boss", PASSWORD, "role"),
        ("bob", "sales", "short", "password"),
    ]:
        with pytest.raises(InputError) as refusal:
            users.add_account(name, role, password, author="admin")
        assert refusal.value.problems[0].field == field
    with pytest.raises(ConflictError):
        users.add_account("ＡＮＮ", "admin", PASSWORD, author="admin")
    assert outcome("a\0\ud800", "\ud800", HERE) is SignInError


def test_sessions_end_and_tokens_are_revoked(ann, monkeypatch):
    first, second = (sign_in("ann", PASSWORD, HERE) for _ in range(2))
    secret, token = credentials.create_token("ann", "ERP", author="ann")
    assert (holder(first, "token"), holder(secret, "session")) == (None, None)
    credentials.sign_out(first)
    assert (holder(first, "session"), holder(second, "session").name) == (None, "Ann")
    users.change_account("ann", role="viewer", password="another password", author="boss")
    assert holder(second, "session") is None
    third = sign_in("ann", "another password", HERE)
    later(monkeypatch, credentials, days=8)
    assert (holder(third, "session"), holder(secret, "token").role) == (None, "viewer")

    users.add_account("bob", "sales", PASSWORD, author="admin")
    with pytest.raises(NotFoundError):
        credentials.revoke_token(token.id, "bob")
    credentials.revoke_token(token.id, "ann")
    assert holder(secret, "token") is None


def test_a_new_account_inherits_nothing_from_a_removed_namesake(ann):
    session = sign_in("ann", PASSWORD, HERE)
    file = pending.keep("Ann", "batch", "a.csv", b"a")
    users.remove_account("ann")
    assert not users.has_accounts()
    users.add_account("Ann", "admin", PASSWORD, author="admin")
    assert holder(session, "session") is None
    with pytest.raises(NotFoundError):
        pending.fetch("Ann", "batch", file)


def test_parallel_guesses_get_five_tries_and_lock_out_only_their_address(ann, monkeypatch):
    with ThreadPoolExecutor(8) as pool:
        outcomes = list(pool.map(lambda n: outcome("ann", f"guess {n}", HERE), range(12)))
    assert (outcomes.count(SignInError), outcomes.count(ThrottledError)) == (5, 7)
    assert (outcome("ann", PASSWORD, HERE), outcome("ann", PASSWORD, THERE)) == (ThrottledError, True)
    later(monkeypatch, credentials, minutes=16)
    assert outcome("ann", PASSWORD, HERE) is True


def test_guesses_spread_over_addresses_or_names_are_throttled_too(ann):
    assert [outcome("ann", "wrong", f"10.0.0.{n}") for n in range(26)][24:] == [SignInError, ThrottledError]
    assert [outcome(f"name {n}", "wrong", HERE) for n in range(51)][49:] == [SignInError, ThrottledError]
    users.change_account("ann", password=PASSWORD, author="admin")
    assert outcome("ann", PASSWORD, THERE) is True


def test_a_pending_file_is_its_owners_for_a_day(ann, monkeypatch):
    oldest, *_, newest = [pending.keep("Ann", "batch", f"{n}.csv", bytes([n])) for n in range(6)]
    assert pending.fetch("Ann", "batch", newest) == ("5.csv", b"\5")
    for asked in [
        ("Bob", "batch", newest),
        ("Ann", "table", newest),
        ("Ann", "batch", oldest),
        ("Ann", "batch", "\0"),
    ]:
        with pytest.raises(NotFoundError):
            pending.fetch(*asked)
    later(monkeypatch, pending, hours=25)
    with pytest.raises(NotFoundError):
        pending.fetch("Ann", "batch", newest)


@pytest.mark.parametrize("piped", [b"pass word 1", b"pass word 1\n", b"\xef\xbb\xbfpass word 1\r\n"])
def test_user_add_reads_the_password_as_shells_pipe_it(cli, monkeypatch, piped):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(piped)))
    added = cli("user", "add", "王工", "--role", "editor", "--password-stdin", "--json")
    assert (added.status, added.json["role"]) == (0, "editor")
    assert holder(sign_in("王工", "pass word 1", HERE), "session").name == "王工"


def test_the_user_commands(ann, cli, monkeypatch):
    secret = cli("user", "token", "ann", "--label", "ERP").out.strip()
    assert cli("user", "role", "ann", "editor", "--author", "boss").status == 0
    assert holder(secret, "token").role == "editor"
    assert "boss" in cli("user", "list").out and "ERP" in cli("user", "tokens").out
    assert cli("user", "revoke", cli("user", "tokens", "--json").json[0]["id"]).status == 0
    assert holder(secret, "token") is None
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO()))
    assert "--password-stdin" in cli("user", "password", "ann").err
    assert "8 to" in cli("user", "password", "ann", "--password-stdin").err
    assert "Did you mean 'Ann'" in cli("user", "remove", "anne").err
    assert (cli("user", "remove", "ann").status, cli("user", "list", "--json").json) == (0, [])
