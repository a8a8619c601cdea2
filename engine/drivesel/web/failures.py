"""Turns every failure into one JSON shape for the API, and into a page for people."""

import json
import logging
from collections.abc import Mapping, Sequence
from typing import Annotated
from urllib.parse import urlencode

from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, RedirectResponse, Response
from typing_extensions import TypedDict

from drivesel.accounts.credentials import SignInError, ThrottledError
from drivesel.core.errors import (
    ConflictError,
    DriveselError,
    InputError,
    NotFoundError,
    Problem,
    ProblemJson,
    StorageError,
)
from drivesel.core.json_types import Described
from drivesel.core.text import Text, tr
from drivesel.web.rendering import language_of, own_address, render

_log = logging.getLogger("uvicorn.error")

CODES = {
    400: "bad-request",
    401: "unauthenticated",
    403: "forbidden",
    404: "not-found",
    405: "method-not-allowed",
    409: "conflict",
    413: "too-large",
    422: "invalid-input",
    429: "throttled",
    500: "internal",
    503: "unavailable",
}
_STATUSES = (
    (NotFoundError, 404),
    (InputError, 422),
    (ConflictError, 409),
    (SignInError, 401),
    (ThrottledError, 429),
)
# An API error's `message` joins this many problems at most.
_PROBLEMS_IN_MESSAGE = 5
_MESSAGES = {
    400: tr("The request cannot be read."),
    404: tr("There is nothing at this address."),
    405: tr("This address does not take that method."),
    500: tr("Something went wrong in the server. Its log has the details."),
}


class Refusal(DriveselError):
    """The request is turned away with this HTTP status."""

    def __init__(self, status: int, message: Text) -> None:
        super().__init__(message)
        self.status = status

    def __reduce__(self) -> tuple[type["Refusal"], tuple[int, Text]]:
        """Let a refusal be pickled, so that it can come back from a background process."""
        return Refusal, (self.status, self.problems[0].message)


class ErrorDetailJson(TypedDict):
    status: int
    code: Annotated[str, Described("Such as invalid-input, not-found, conflict or forbidden.")]
    message: str
    problems: list[ProblemJson]


class ErrorJson(TypedDict):
    error: ErrorDetailJson


class Json(JSONResponse):
    """Answers with compact JSON, and replaces any character that UTF-8 cannot hold."""

    def render(self, content: object) -> bytes:
        # A message may quote half of a surrogate pair from the request.
        text = json.dumps(content, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
        return text.encode("utf-8", "replace")


def status_of(error: DriveselError) -> int:
    """Return an error's HTTP status. An error that is not the request's fault gives 503."""
    if isinstance(error, Refusal):
        return error.status
    return next((status for kind, status in _STATUSES if isinstance(error, kind)), 503)


def is_api(request: Request) -> bool:
    return request.scope["path"].startswith(("/api/", "/openapi.json", "/health"))


def respond_to(request: Request, error: Exception) -> Response:
    """Answer a request that failed with this error."""
    if isinstance(error, StorageError):
        _log.error("%s", error)
        # Only the log may say where the database is.
        return _respond(request, 503, [Problem(problem.message) for problem in error.problems])
    if isinstance(error, DriveselError):
        return _respond(request, status_of(error), error.problems)
    if isinstance(error, RequestValidationError):
        problems = [
            Problem(tr("{fault}.").format(fault=fault["msg"]), str(fault["loc"][-1]))
            for fault in error.errors()
        ]
        return _respond(request, 422, problems)
    if isinstance(error, HTTPException):
        status = error.status_code if error.status_code in _MESSAGES else 400
        return _respond(request, status, [Problem(_MESSAGES[status])], error.headers)
    return _respond(request, 500, [Problem(_MESSAGES[500])])


def _respond(
    request: Request, status: int, problems: Sequence[Problem], headers: Mapping[str, str] | None = None
) -> Response:
    """Answer the API with JSON, and a person with a page or with the way to sign in."""
    lang = language_of(request)
    if is_api(request):
        error: ErrorDetailJson = {
            "status": status,
            "code": CODES[status],
            "message": " ".join(problem.describe(lang) for problem in problems[:_PROBLEMS_IN_MESSAGE]),
            "problems": [problem.to_json(lang) for problem in problems],
        }
        if status == 401:
            headers = {"WWW-Authenticate": "Bearer"}
        return Json(ErrorJson(error=error), status, headers)
    if status == 401:
        return RedirectResponse(f"/sign-in?{urlencode({'next': own_address(request)})}", 303)
    response = render(request, "failure.html", status, code=status, problems=problems)
    response.headers.update(headers or {})
    return response
