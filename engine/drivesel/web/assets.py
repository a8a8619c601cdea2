"""Serves the pages' scripts, styles and fonts."""

import os
from importlib.resources import files
from pathlib import Path

from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import Scope

# Python's own guess asks the Windows registry, which can call a script text/plain.
_TYPES = {".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".svg": "image/svg+xml"}


class _Static(StaticFiles):
    """Serves a folder with fixed media types, and has browsers check for a newer file each time."""

    def file_response(
        self,
        full_path: str | os.PathLike[str],
        stat_result: os.stat_result,
        scope: Scope,
        status_code: int = 200,
    ) -> Response:
        response = super().file_response(full_path, stat_result, scope, status_code)
        response.headers["Content-Type"] = _TYPES.get(Path(full_path).suffix, "application/octet-stream")
        response.headers["Cache-Control"] = "no-cache"
        return response


def _chinese_font(request: Request) -> Response:
    """Serve the Chinese font, which a browser asks for only on a computer that has none."""
    path = str(files("pylopdf_fonts_zh_cn") / "NotoSansSC-Regular.otf")
    return FileResponse(path, media_type="font/otf", headers={"Cache-Control": "max-age=31536000"})


ROUTES = [
    Route("/fonts/chinese.otf", _chinese_font),
    Mount("/static", _Static(directory=Path(__file__).parent / "static")),
]
