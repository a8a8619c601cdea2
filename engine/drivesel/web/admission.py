"""Admits a request to a route: it finds who asks, checks their role, and only then reads what they sent.

A route names the role that it needs by the type of its parameter, as in `def edit(visit: Editor)`.
"""

import hmac
from collections.abc import AsyncIterator
from typing import Annotated
from urllib.parse import unquote

from fastapi import Depends, params
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.types import Message

from drivesel.accounts import credentials
from drivesel.accounts.users import Account, digest, has_accounts
from drivesel.calc.inputs import Upload
from drivesel.core.documents import MAX_DOCUMENT_BYTES
from drivesel.core.login import login_name
from drivesel.core.text import tr
from drivesel.core.us_units import shown_in
from drivesel.web.failures import Refusal, is_api
from drivesel.web.guard import SAFE_METHODS
from drivesel.web.rendering import language_of, preferred
from drivesel.web.settings import NEEDS_ACCOUNT, is_loopback
from drivesel.web.visit import DUTY_COOKIE, SESSION_COOKIE, Visit, new_secret

MAX_BODY_BYTES = MAX_DOCUMENT_BYTES
# Room for the longest quotation's table of lines.
MAX_FIELDS = 10_000
# What a form may hold besides its uploaded file.
_ROOM_FOR_FIELDS = 2**16
_MOST_DIGITS_IN_A_LENGTH = 15
_LONGEST_FILE_NAME = 200

_STALE_FORM = tr(
    "This form is out of date, or did not come from this server. Go back, reload the page and try again."
)


def _identify(request: Request) -> Visit:
    """Find who is asking, by their API token or their session. With no accounts, they are the admin."""
    settings = request.app.state.settings
    cookie = request.cookies.get(SESSION_COOKIE)
    visit = Visit(request, language_of(request), settings.db, cookie or new_secret())
    request.state.visit = visit
    visit.duty_query = unquote(request.cookies.get(DUTY_COOKIE, ""))
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() == "bearer" and is_api(request):
        visit.account = credentials.holder(token.strip(), "token", visit.db)
        visit.by_token = True
    elif cookie:
        visit.account = credentials.holder(cookie, "session", visit.db)
    if visit.account is None and not has_accounts(visit.db):
        # The last account may have been removed since the start, or a proxy may be forwarding to us.
        is_local = request.client is not None and is_loopback(request.client.host)
        if settings.is_shared or not is_local:
            raise Refusal(403, NEEDS_ACCOUNT)
        visit.account = Account(login_name(), "admin")
        visit.alone = True
    return visit


def _limited(request: Request, limit: int) -> Request:
    """Return the request, with a body that is refused as soon as it is known to be too large."""
    message = tr("The request is larger than the limit of {n} MB.")
    too_large = Refusal(413, message.format(n=limit // 2**20))
    received = 0
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and (len(declared) > _MOST_DIGITS_IN_A_LENGTH or int(declared) > limit):
        raise too_large

    async def receive() -> Message:
        nonlocal received
        part = await request.receive()
        received += len(part.get("body", b""))
        if received > limit:
            raise too_large
        return part

    return Request(request.scope, receive)


def _plain_file_name(sent: str) -> str:
    """Return an uploaded file's name without its folder, cut short, and with only printable characters."""
    _, _, name = sent.replace("\\", "/").rpartition("/")
    return "".join(character if character.isprintable() else "_" for character in name[-_LONGEST_FILE_NAME:])


async def _read_form(visit: Visit, request: Request) -> None:
    async with request.form(max_files=4, max_fields=MAX_FIELDS, max_part_size=MAX_BODY_BYTES) as form:
        for key, value in form.multi_items():
            if isinstance(value, str):
                visit.posted[key] = value
            elif value.filename:
                visit.files[key] = Upload(_plain_file_name(value.filename), await value.read())


def needs(role: str | None, upload: int = 0) -> params.Depends:
    """Make the dependency that admits this role, or anyone if it is None.

    `upload` is the size in bytes of the largest file that the route accepts.

    A request that changes something must carry the browser's CSRF token, so that no other site can make it.
    The API does without it where the request has an API token, or where there are no accounts.
    """

    async def admit(request: Request) -> Visit:
        visit = await run_in_threadpool(_identify, request)
        if role:
            visit.require(role)
        if request.method in SAFE_METHODS:
            return visit
        try:
            if is_api(request):
                if not (visit.alone or visit.by_token):
                    _check_csrf(visit, request.headers.get("x-csrf-token", ""))
                visit.body = await _limited(request, upload or MAX_BODY_BYTES).body()
            else:
                limit = upload + _ROOM_FOR_FIELDS if upload else MAX_BODY_BYTES
                await _read_form(visit, _limited(request, limit))
                _check_csrf(visit, visit.posted.pop("csrf", ""))
        except ClientDisconnect:
            raise Refusal(400, tr("The request was cut short.")) from None
        return visit

    return Depends(admit)


async def _show_units(request: Request) -> AsyncIterator[None]:
    """Show figures in the visitor's units for as long as the request lasts."""
    request.state.units = preferred(request, "units") or "si"
    with shown_in(request.state.units):
        yield


# For a router whose pages offer US units. A page that edits stored figures must not.
IN_CHOSEN_UNITS = [Depends(_show_units)]


def _check_csrf(visit: Visit, sent: str) -> None:
    """Refuse a change that does not carry the token of this browser's pages."""
    if not hmac.compare_digest(digest(sent), digest(visit.csrf_token)):
        raise Refusal(403, _STALE_FORM)


Anyone = Annotated[Visit, needs(None)]
# May see no price, customer or quotation.
Selector = Annotated[Visit, needs("selector")]
Viewer = Annotated[Visit, needs("viewer")]
Sales = Annotated[Visit, needs("sales")]
Editor = Annotated[Visit, needs("editor")]
Admin = Annotated[Visit, needs("admin")]
