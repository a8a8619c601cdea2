"""Signs people in and out, changes their own password and tokens, and lets an admin keep the accounts."""

from dataclasses import replace

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.accounts import credentials, users
from drivesel.accounts.passwords import SHORTEST
from drivesel.accounts.roles import ROLES
from drivesel.core.errors import ConflictError, InputError
from drivesel.core.text import Text, tr, tr_in
from drivesel.web.admission import Admin, Anyone, Selector
from drivesel.web.forms import SAVE, Control, Form, FormSection
from drivesel.web.rendering import local_address
from drivesel.web.visit import Visit, new_secret

router = APIRouter()

_NAME = Control("name", tr_in("access", "Name"), required=True, wide=True)
_PASSWORD = Control(
    "password", tr("Password"), "password", required=True, wide=True, autocomplete="current-password"
)
_NEW_PASSWORD = replace(
    _PASSWORD,
    label=tr("New password"),
    hint=tr("At least {n} characters").format(n=SHORTEST),
    autocomplete="new-password",
)
_ROLE = Control(
    "role",
    tr("Role"),
    "select",
    ROLES,
    hint=tr(
        "A selector selects, and sees no prices or customers. A viewer also reads those. Sales also quotes. "
        "An editor also changes the catalogue, prices and rules. An admin also keeps accounts and the "
        "seller's profile."
    ),
    wide=True,
)


def _open_session(visit: Visit, name: str, password: str) -> str:
    """Check the password, and return the secret of a new session."""
    client = visit.request.client
    return credentials.sign_in(name, password, client.host if client else "", visit.db)


@router.api_route("/sign-in", methods=["GET", "POST"])
def sign_in(visit: Anyone) -> Response:
    onward = local_address(visit.query.get("next", "/"))
    if visit.alone or (visit.account and not visit.is_post):
        return visit.redirect(onward)
    form = Form([FormSection(None, [replace(_NAME, autocomplete="username"), _PASSWORD])], visit.posted)
    if visit.is_post:
        with form.attempt():
            typed = form.read()
            visit.secret = _open_session(visit, typed["name"], typed["password"])
            visit.duty_query = ""
            return visit.redirect(onward)
    return form.page(visit, tr("Sign in"), tr("Sign in"), narrow=True)


@router.post("/sign-out")
def sign_out(visit: Selector) -> Response:
    credentials.sign_out(visit.secret, visit.db)
    visit.secret = new_secret()
    visit.duty_query = ""
    return visit.redirect("/sign-in")


@router.api_route("/account", methods=["GET", "POST"])
def own_account(visit: Selector) -> Response:
    """Change the visitor's own password, or make or revoke one of their API tokens."""
    if visit.alone:
        return visit.redirect("/users")
    current = replace(_PASSWORD, name="current", label=tr("Present password"))
    password_form = Form([FormSection(None, [current, _NEW_PASSWORD])], {})
    token_form = Form([FormSection(None, [Control("label", tr("What it is for"), wide=True)])], visit.posted)
    name = visit.author
    posted = visit.posted
    secret = None
    if posted.get("action") == "password":
        with password_form.attempt():
            # Signing in checks the present password, and is throttled like any other attempt.
            trial_session = _open_session(visit, name, posted.get("current", ""))
            credentials.sign_out(trial_session, visit.db)
            users.change_account(name, password=posted.get("password", ""), author=visit.author, db=visit.db)
            visit.secret = _open_session(visit, name, posted["password"])
            return visit.redirect("/account", done="saved")
    elif posted.get("action") == "token":
        with token_form.attempt():
            secret, _ = credentials.create_token(
                name, posted.get("label", ""), author=visit.author, db=visit.db
            )
    elif "revoke" in posted:
        credentials.revoke_token(posted["revoke"], name, visit.db)
        return visit.redirect("/account", done="removed")
    return visit.page(
        "account.html",
        max(password_form.status, token_form.status),
        password=password_form,
        token=token_form,
        secret=secret,
        tokens=credentials.list_tokens(name, visit.db),
    )


@router.api_route("/users", methods=["GET", "POST"])
def account_list(visit: Admin) -> Response:
    """List the accounts and tokens, and add an account. Whoever adds the first is signed in as it."""
    role = replace(_ROLE, options={"admin": ROLES["admin"]}) if visit.alone else _ROLE
    password = replace(_NEW_PASSWORD, label=_PASSWORD.label)
    form = Form([FormSection(None, [_NAME, role, password])], visit.posted)
    if "revoke" in visit.posted:
        credentials.revoke_token(visit.posted["revoke"], db=visit.db)
        return visit.redirect("/users", done="removed")
    if visit.is_post:
        with form.attempt():
            typed = form.read()
            if visit.alone and typed["role"] != "admin":
                raise InputError(tr("must be admin for the first account."), "role")
            users.add_account(
                typed["name"], typed["role"], typed["password"], author=visit.author, db=visit.db
            )
            if visit.alone:
                visit.secret = _open_session(visit, typed["name"], typed["password"])
            return visit.redirect("/users", done="saved")
    accounts = users.list_accounts(visit.db)
    tokens = credentials.list_tokens(db=visit.db)
    return visit.page("users.html", form.status, form=form, accounts=accounts, tokens=tokens)


@router.api_route("/users/edit", methods=["GET", "POST"])
def edit_account(visit: Admin) -> Response:
    account = users.get_account(visit.query.get("name", ""), visit.db)
    password = replace(_NEW_PASSWORD, required=False, placeholder=tr("unchanged"))
    form = Form([FormSection(None, [_ROLE, password])], {"role": account.role} | visit.posted)
    if visit.is_post:
        with form.attempt():
            # This rule sees to it that an admin is always left.
            if account.name == visit.author:
                raise ConflictError(tr("Another admin must change your account."))
            if form.values.get("action") == "remove":
                users.remove_account(account.name, visit.db)
            else:
                typed = form.read()
                users.change_account(
                    account.name,
                    role=typed["role"],
                    password=typed["password"] or None,
                    author=visit.author,
                    db=visit.db,
                )
            return visit.redirect("/users", done="saved")
    remove = tr("Remove the account")
    return form.page(visit, Text.of(account.name), SAVE, back="/users", remove=remove, narrow=True)
