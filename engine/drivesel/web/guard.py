"""Checks every request before it reaches a route, and adds the headers that every response carries."""

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from drivesel.core.errors import quoted
from drivesel.core.text import tr
from drivesel.web.failures import Refusal, is_api, respond_to
from drivesel.web.settings import Settings

SAFE_METHODS = ("GET", "HEAD", "OPTIONS")

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "font-src 'self'; connect-src 'self'; frame-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def _from_another_site(request: Request) -> bool:
    """Tell whether another site's page made the request.

    Browsers say where a request comes from. A program such as curl says nothing, and passes.
    """
    headers = request.headers
    if "origin" in headers:
        _, _, origin_host = headers["origin"].lower().partition("://")
        if origin_host != headers["host"].lower():
            return True
    if headers.get("sec-fetch-site", "none") in ("same-origin", "none"):
        return False
    # A link to a page, such as a selection in an email, may come from anywhere.
    is_followed_link = request.method == "GET" and headers.get("sec-fetch-mode") == "navigate"
    return is_api(request) or not is_followed_link


def _refusal(request: Request, settings: Settings) -> Refusal | None:
    """Return the reason to turn the request away, or None if it may pass."""
    host = request.headers.get("host", "")
    if not host or not settings.answers_to(host):
        message = tr(
            "This server does not answer to the name {host}. If it should, start it with --allow-host."
        )
        return Refusal(400, message.format(host=quoted(host)))
    if _from_another_site(request):
        return Refusal(403, tr("Requests from other sites are refused."))
    return None


class Guard:
    """Wraps the application, refusing unknown host names and requests from other sites."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self.app = app
        self.settings = settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        request = Request(scope)
        refusal = _refusal(request, self.settings)
        responder = respond_to(request, refusal) if refusal else self.app
        await responder(scope, receive, send_with_headers)
