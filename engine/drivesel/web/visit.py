"""Holds a request as a route sees it: who asks, in which language, and what they sent."""

import secrets
from dataclasses import dataclass, field
from types import SimpleNamespace
from urllib.parse import quote, urlencode

from starlette.requests import Request
from starlette.responses import RedirectResponse, Response

from drivesel.accounts import credentials
from drivesel.accounts.roles import ROLES, includes
from drivesel.accounts.users import Account, digest
from drivesel.calc.inputs import Upload
from drivesel.catalogue.db.reading import Catalogue, open_catalogue
from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.web.failures import Refusal
from drivesel.web.rendering import PREFERENCES, link, preferred, render

SESSION_COOKIE = "drivesel_session"
# The selection page's last query. site.js writes it too.
DUTY_COOKIE = "drivesel_duty"
_LONGEST_COOKIE = 3500
_PREFERENCE_SECONDS = 365 * 24 * 3600

# The parts of a request's scope that can be pickled.
_PORTABLE = ("type", "method", "scheme", "server", "client", "path", "query_string", "headers")
_SIGN_IN = tr("Sign in, or send an API token as 'Authorization: Bearer TOKEN'.")


@dataclass
class Visit:
    """A visit is one request, as admission.py hands it to a route.

    `alone` means that there are no accounts, and the one user may do everything. `by_token` means that the
    request sent an API token, so its cookie is not what identifies it.
    A page's form arrives in `posted` and `files`, and an API request's content in `body`.

    A route may change `secret` or `duty_query`. `page` and `redirect` then set the browser's cookies.
    """

    request: Request
    lang: str
    db: str | None
    # The browser's cookie: a session once it has signed in, and the seed of its CSRF token either way.
    secret: str
    account: Account | None = None
    alone: bool = False
    by_token: bool = False
    posted: dict[str, str] = field(default_factory=dict)
    files: dict[str, Upload] = field(default_factory=dict)
    body: bytes = b""
    # The query of the duty that this browser last worked on.
    duty_query: str = ""

    def __getstate__(self) -> dict[str, object]:
        """Pickle all but the connection, so that a background process can make the page itself."""
        scope = {key: self.request.scope[key] for key in _PORTABLE}
        app = SimpleNamespace(state=SimpleNamespace(settings=self.request.app.state.settings))
        return vars(self) | {"request": scope | {"app": app}}

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        # The request has arrived as its scope.
        self.request = Request(vars(self)["request"])
        self.request.state.visit = self

    @property
    def author(self) -> str:
        return self.account.name if self.account else ""

    @property
    def units(self) -> str:
        return preferred(self.request, "units") or "si"

    @property
    def confined_to(self) -> str | None:
        """Return the visitor's name if they may see only the work that they saved, and otherwise None.

        Anyone who may see no customer is confined in this way.
        """
        return None if self.may("viewer") else self.author

    @property
    def last_duty(self) -> str:
        """Return the address of the selection page, with the duty that was last on it."""
        return link(f"/?{self.duty_query}")

    @property
    def catalogue(self) -> Catalogue:
        return open_catalogue(self.db)

    @property
    def csrf_token(self) -> str:
        return digest(f"csrf {self.secret}")

    @property
    def is_post(self) -> bool:
        return self.request.method == "POST"

    @property
    def query(self) -> dict[str, str]:
        """Return the address's query, without the language and the units."""
        return {key: value for key, value in self.request.query_params.items() if key not in PREFERENCES}

    def may(self, role: str) -> bool:
        """Tell whether the visitor has this role, or one that includes it."""
        return self.account is not None and includes(self.account.role, role)

    def require(self, role: str) -> None:
        """Refuse the request unless the visitor has this role."""
        if self.account is None:
            raise Refusal(401, _SIGN_IN)
        if not self.may(role):
            message = tr("This needs the role {needed}, and yours is {held}.")
            raise Refusal(403, message.format(needed=ROLES[role], held=ROLES[self.account.role]))

    def file(self, name: str = "file") -> Upload:
        if name not in self.files:
            raise InputError(tr("Choose a file."), name)
        return self.files[name]

    def page(self, template: str, status: int = 200, /, **context: object) -> Response:
        return self._with_cookies(render(self.request, template, status, **context))

    def redirect(self, path: str, /, **query: object) -> Response:
        """Send the browser to this path. A `done`, such as "saved", has the next page say what was done."""
        address = f"{path}?{urlencode(query)}" if query else path
        return self._with_cookies(RedirectResponse(address, 303))

    def _with_cookies(self, response: Response) -> Response:
        """Set the cookies that have changed: the session, the last duty and the preferences."""
        request = self.request
        secure = request.scope["scheme"] == "https"
        if request.cookies.get(SESSION_COOKIE) != self.secret:
            life = int(credentials.SESSION_LIFE.total_seconds())
            response.set_cookie(SESSION_COOKIE, self.secret, life, httponly=True, secure=secure)
        duty = quote(self.duty_query, safe="")
        if request.cookies.get(DUTY_COOKIE, "") != duty:
            response.set_cookie(DUTY_COOKIE, duty if len(duty) < _LONGEST_COOKIE else "", secure=secure)
        for key, choices in PREFERENCES.items():
            choice = request.query_params.get(key, "")
            if choice in choices:
                response.set_cookie(
                    f"drivesel_{key}", choice, _PREFERENCE_SECONDS, httponly=True, secure=secure
                )
        return response


def new_secret() -> str:
    return secrets.token_urlsafe(32)
