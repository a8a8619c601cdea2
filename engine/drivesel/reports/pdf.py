"""Turns a report's HTML into a PDF with embedded fonts, fetching nothing from outside."""

import contextlib
import io
import mimetypes
import re
import sys
import threading
from collections.abc import Mapping
from html import unescape
from typing import TYPE_CHECKING
from urllib.parse import unquote
from urllib.request import DataHandler, Request

from drivesel.core.errors import InputError, MissingDependencyError, StorageError, quoted
from drivesel.core.files import read_bytes
from drivesel.core.text import Text, tr
from drivesel.reports.overrides import override_files

if TYPE_CHECKING:
    from weasyprint import URLFetcher

MAX_ASSET_BYTES = 10 * 2**20

# Never contacted: it only lets relative names resolve.
_BASE_URL = "https://report.invalid/"
_NO_PANGO = tr(
    "PDF needs the Pango library, which was not found. Debian or Ubuntu: apt install libpango-1.0-0 "
    "libpangoft2-1.0-0 libharfbuzz-subset0. macOS: brew install pango. Windows: install MSYS2, then "
    "pacman -S mingw-w64-ucrt-x86_64-pango."
)
_CONTROL_CODES = [
    code for code in (*range(32), *range(127, 160), 0x2028, 0x2029) if chr(code) not in "\t\n\r"
]
# Control characters have no glyph, and no embedded font has the diameter sign.
_SUBSTITUTES = dict.fromkeys(_CONTROL_CODES, " ") | {ord("⌀"): "Ø"}

# Pango and Fontconfig keep state that threads may not share. Processes share nothing.
_rendering = threading.Lock()


def render_pdf(html: str, assets: Mapping[str, bytes] | None = None) -> bytes:
    """Print a page as a PDF.

    `assets` are the files that the page names, as in `<img src="logo.png">`; data: URLs work too.
    """
    served = {path.name: read_bytes(path, MAX_ASSET_BYTES) for path in override_files("assets")}
    served |= assets or {}
    with _rendering:
        _require_weasyprint()
        try:
            return _render(html.translate(_SUBSTITUTES), served)
        except OSError as error:
            message = tr("The PDF cannot be made, as the temporary folder cannot be written: {cause}.")
            raise StorageError(message.format(cause=error.strerror or str(error))) from None


def _require_weasyprint() -> None:
    """Import WeasyPrint for the first time, or say how to install the Pango library that it needs."""
    if "weasyprint.document" in sys.modules:
        return
    try:
        # On failure it prints its own advice, which would spoil --json.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint  # noqa: F401
    except (OSError, ImportError):
        raise MissingDependencyError(_NO_PANGO) from None


def _render(html: str, served: dict[str, bytes]) -> bytes:
    """Lay out the page with our own fonts. Refuse it if it names an outside file or lacks a glyph."""
    import weasyprint
    from weasyprint.text.fonts import FontConfiguration

    from drivesel.reports.fonts import FAMILIES

    refused: list[str] = []
    fetcher = _own_assets_only(served, refused)
    page = weasyprint.HTML(string=html, base_url=_BASE_URL, url_fetcher=fetcher)
    # Text in a drawing does not inherit the page's fonts.
    for element in page.etree_element.iter():
        if str(element.tag).endswith("}svg") or element.get("font-family"):
            element.set("font-family", ",".join(FAMILIES))
    is_chinese = page.etree_element.get("lang", "").startswith("zh")
    font_faces = _serve_fonts(html, is_chinese, served)
    fonts = FontConfiguration()
    sheet = weasyprint.CSS(string=font_faces, base_url=_BASE_URL, url_fetcher=fetcher, font_config=fonts)
    document = page.render(stylesheets=[sheet], font_config=fonts)
    pdf = document.write_pdf()
    if refused:
        message = tr(
            "The document names {url}, which is not one of its own files. Nothing is fetched from "
            "outside: put the file in the assets folder under DRIVESEL_TEMPLATES."
        )
        raise InputError(message.format(url=quoted(refused[0].removeprefix(_BASE_URL))))
    _refuse_missing_characters({code for font in document.fonts.values() for code in font.missing})
    return pdf


def _serve_fonts(html: str, is_chinese: bool, served: dict[str, bytes]) -> str:
    """Add the fonts that the page needs to the `served` files, and return the CSS that names them."""
    from drivesel.reports.fonts import fonts_for

    # A style sheet may write a character as a backslash and its code.
    escaped = "".join(chr(int(code, 16)) for code in re.findall(r"\\([0-9a-fA-F]{2,5})", html))
    faces = []
    for number, font in enumerate(fonts_for(unescape(html) + escaped, is_chinese)):
        name = f"font-{number}"
        served[name] = font.content
        faces.append(
            f"@font-face {{font-family: '{font.family}'; font-weight: {font.weight}; src: url({name})}}"
        )
    return "".join(faces)


def _own_assets_only(served: Mapping[str, bytes], refused: list[str]) -> "URLFetcher":
    """Make a fetcher that gives only data: URLs and the `served` files. It notes any other in `refused`."""
    from weasyprint import URLFetcher
    from weasyprint.urls import URLFetcherResponse

    class OwnAssets(URLFetcher):
        def __init__(self) -> None:
            super().__init__(allowed_protocols=())

        def fetch(self, url: str, headers: object = None) -> URLFetcherResponse:
            if url.startswith("data:"):
                inline = DataHandler().data_open(Request(url))
                return URLFetcherResponse(url, inline.read(), inline.headers)
            name = unquote(url.removeprefix(_BASE_URL)).removeprefix("assets/")
            if name not in served:
                refused.append(url)
                raise ValueError(url)
            kind = mimetypes.guess_type(name)[0] or "application/octet-stream"
            return URLFetcherResponse(url, served[name], {"Content-Type": kind})

    return OwnAssets()


def _refuse_missing_characters(missing: set[int]) -> None:
    if missing:
        message = tr(
            "No font has {characters}, which would print as a box. Change the text, or put a font that "
            "has it in the fonts folder under DRIVESEL_TEMPLATES."
        )
        named = Text.join(f"{quoted(chr(code))} (U+{code:04X})" for code in sorted(missing)[:10])
        raise InputError(message.format(characters=named))
