import re
import socket

import pytest
import uvicorn

from drivesel.accounts import credentials, users
from drivesel.web import app
from tests.web.support import DRIVE, DUTY, PASSWORD, QUOTE, Person, form_with, words

LADDER = [None, "selector", "viewer", "sales", "editor", "admin"]
# The least role for a page or, without its /api/v1, an API route. The first pattern that matches decides.
NEEDS = [
    (r"\w+ /(sign-in|health)", None),
    (r"\w+ /(users.*|seller)", "admin"),
    (r"GET /quotations/(new|add|\{number\}/(terms|lines/.*|issue))|GET /customers/edit", "sales"),
    (r"GET /(prices|catalogue)/(.*/)?(import.*|new|edit|revert)", "editor"),
    (r"\w+ /knowledge/house/(?!history).+|POST /house-rules/changes", "editor"),
    (r"GET /(quotations|customers|prices).*", "viewer"),
    (r"GET .*", "selector"),
    (r"\w+ /(quotations|customers).*", "sales"),
    (r"\w+ /(catalogue|prices).*", "editor"),
    # These answer a question, or change only what is the sender's own.
    (r"POST /(selections?|comparisons|explanations|duties|calculations|batch|batches)(/.*)?", "selector"),
    (r"\w+ /(saved.*|account|sign-out)", "selector"),
]
ROUTES = sorted(
    ((method, route.path) for route in app.ROUTES for method in route.methods),
    key=lambda route: (route[1] == "/sign-out", route),
)


def needed(method, path):
    if (method, path) == ("GET", "/api/v1/seller"):
        return "viewer"
    route = f"{method} {path.removeprefix('/api/v1')}"
    roles = [role for pattern, role in NEEDS if re.fullmatch(pattern, route)]
    assert roles, f"say who may {route}"
    return roles[0]


def with_role(db, role):
    users.add_account(role, role, PASSWORD, author="test", db=db)
    person = Person(db)
    assert person.sign_in(role).url.path == "/"
    return person


def csrf_of(person, page="/", button="Sign out"):
    return form_with(person.get(page), button)["values"]["csrf"]


@pytest.mark.parametrize("role", LADDER)
def test_every_route_with_every_role(db, role):
    users.add_account("someone", "admin", PASSWORD, author="test", db=db)
    person = with_role(db, role) if role else Person(db)
    token = csrf_of(person) if role else csrf_of(person, "/sign-in", "Sign in")
    ways = [{"X-CSRF-Token": token}]
    if role:
        ways.append({"Authorization": f"Bearer {credentials.create_token(role, author='test', db=db)[0]}"})
    assert len(ROUTES) > 80
    for method, path in ROUTES:
        for headers in ways if path.startswith("/api/") else ways[:1]:
            address = re.sub(r"\{\w+\}", "987654", path)
            data = None if method == "GET" else {"csrf": token}
            answer = person.request(method, address, data=data, headers=headers, follow_redirects=False)
            to_sign_in = answer.headers.get("location", "").startswith("/sign-in?")
            if LADDER.index(role) >= LADDER.index(needed(method, path)):
                wrong_password = path == "/sign-in" and answer.status_code == 401
                assert wrong_password or answer.status_code in (200, 303, 404, 422), (method, path)
                assert not to_sign_in, (method, path)
            elif role:
                assert answer.status_code == 403 and "needs the role" in answer.text, (method, path)
            else:
                assert to_sign_in or answer.json()["error"]["status"] == answer.status_code == 401


def test_every_change_by_cookie_needs_the_csrf_token(db):
    admin = with_role(db, "admin")
    stranger = Person(db)
    foreign = csrf_of(stranger, "/sign-in", "Sign in")
    for method, path in ROUTES:
        for sent in ("", foreign) if method != "GET" else ():
            address = re.sub(r"\{\w+\}", "1", path)
            answer = admin.request(method, address, data={"csrf": sent}, headers={"X-CSRF-Token": sent})
            assert answer.status_code == 403 and "out of date" in answer.text, (method, path)


def test_with_no_accounts_forms_still_need_the_token_and_programs_do_not(me):
    assert me.post("/customers/edit", data={"name": "Forged"}).status_code == 403
    assert me.post("/api/v1/quotations", json=QUOTE).status_code == 201


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://elsewhere.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:9999"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "navigate"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_another_sites_request_is_refused_even_with_a_token(me, db, headers):
    assert me.post("/api/v1/quotations", json=QUOTE, headers=headers).status_code == 403
    assert me.get("/api/v1/quotations", headers=headers).status_code == 403
    users.add_account("ann", "sales", PASSWORD, author="test", db=db)
    bearer = {"Authorization": f"Bearer {credentials.create_token('ann', author='test', db=db)[0]}"}
    assert me.post("/api/v1/quotations", json=QUOTE, headers=headers | bearer).status_code == 403
    assert me.post("/api/v1/quotations", json=QUOTE, headers=bearer).json()["author"] == "ann"


def test_a_link_from_elsewhere_opens_a_page_but_cannot_be_embedded(me):
    page = me.get("/", params=DUTY, headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "navigate"})
    assert DRIVE in page.text
    policy = page.headers["content-security-policy"]
    assert "frame-ancestors 'none'" in policy and "default-src 'none'" in policy and "unsafe" not in policy
    assert (
        me.get("/", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "no-cors"}).status_code == 403
    )


def test_the_host_check(me, db):
    def answers(person, *hosts):
        return [person.get("/api/v1/health", headers={"Host": host}).status_code for host in hosts]

    assert answers(me, "localhost:8000", "[::1]:8000", "LOCALHOST") == [200] * 3
    assert (
        answers(me, "rebound.example", "127.0.0.1.example", "localhost:1@x.example", "192.0.2.7", "")
        == [400] * 5
    )
    assert me.get("/static/site.css", headers={"Host": "rebound.example"}).status_code == 400
    shared = Person(db, host="0.0.0.0", allowed_hosts=("Drives.example",))
    assert answers(shared, "drives.example:8443", "192.0.2.7:8000", "rebound.example") == [200, 200, 400]


def test_a_shared_server_closes_when_its_last_account_goes(db):
    assert Person(db, address="192.0.2.7").get("/api/v1/quotations").status_code == 403
    assert Person(db, host="0.0.0.0").get("/").status_code == 403


@pytest.mark.parametrize("flags", [("--host", "0.0.0.0"), ("--host", ""), ("--allow-host", "drives.example")])
def test_with_no_accounts_it_refuses_to_be_shared(cli, monkeypatch, flags):
    for module, name in ((uvicorn, "run"), (socket, "create_server")):
        monkeypatch.setattr(module, name, lambda *_, **__: pytest.fail("it tried to listen"))
    refused = cli("serve", *flags)
    assert refused.status == 2 and "drivesel user add" in refused.err


def test_a_taken_port_is_a_clear_error(cli, db):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        refused = cli("serve", "--port", taken.getsockname()[1])
    assert refused.status == 2 and "cannot listen" in refused.err
    assert cli("serve", "--workers", 0).status == cli("serve", "--port", 70000).status == 2


def test_signing_in_leads_back_with_a_new_cookie_and_signing_out_ends_it(me, db):
    users.add_account("ann", "viewer", PASSWORD, author="test", db=db)
    asked = me.get("/", params=DUTY)
    before = me.cookies["drivesel_session"]
    page = me.press(asked, "Sign in", {"name": "Ann", "password": PASSWORD})
    assert DRIVE in page.text and "Add to a quotation" not in page.text
    session = me.cookies["drivesel_session"]
    cookie = page.history[0].headers["set-cookie"]
    assert session != before and "HttpOnly" in cookie and "SameSite=lax" in cookie
    me.press(page, "Sign out")
    assert me.get("/api/v1/quotations", headers={"Cookie": f"drivesel_session={session}"}).status_code == 401
    away = me.press("/sign-in?next=//elsewhere.example", "Sign in", {"name": "ann", "password": PASSWORD})
    assert away.history[0].headers["location"] == "/"


def test_wrong_passwords_are_throttled_and_never_shown(me, db):
    users.add_account("ann", "viewer", PASSWORD, author="test", db=db)
    tries = [me.sign_in("ann", "not this one") for _ in range(5)] + [me.sign_in("ann")]
    assert [page.status_code for page in tries] == [401] * 5 + [429]
    assert "not this one" not in tries[0].text and "15 min" in words(tries[-1])


def test_an_admin_keeps_accounts_and_tokens_from_the_pages(me, db):
    me.press("/users", "Add the account", {"name": "boss", "password": PASSWORD})
    me.press("/users", "Add the account", {"name": "ann", "role": "sales", "password": PASSWORD})
    assert me.press("/users/edit?name=boss", "Remove the account").status_code == 409
    ann = Person(db)
    ann.sign_in("ann")
    secret = re.search(r"drivesel_[\w-]+", ann.press("/account", "Make a token", {"label": "ERP"}).text)[0]
    program = Person(db)
    program.headers["Authorization"] = f"Bearer {secret}"
    assert program.post("/api/v1/quotations", json=QUOTE).status_code == 201
    me.press("/users/edit?name=ann", "Save", {"role": "viewer"})
    assert program.post("/api/v1/quotations", json=QUOTE).status_code == 403
    assert users.get_account("ann", db).author == "boss"
    me.press("/users", "Revoke")
    assert program.get("/api/v1/quotations").status_code == 401

    change = {"current": "not this one", "password": "a new password"}
    assert ann.press("/account", "Change the password", change).status_code == 401
    assert "Saved" in ann.press("/account", "Change the password", change | {"current": PASSWORD}).text
    assert Person(db).sign_in("ann", "a new password").url.path == "/"
    me.press("/users/edit?name=ann", "Remove the account")
    assert ann.get("/").url.path == "/sign-in"
