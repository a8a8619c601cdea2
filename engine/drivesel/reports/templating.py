"""Fills a report template in English, Chinese or both.

A template sees `lang`, `t` (reports/wording/<template's name>.toml over common.toml) and its context.
Printing a Text gives the document's language, a float goes through `figure`, and None is a dash.
Filters: `figure(digits)`, `percent`, `local` (a Text as a string, before `~` or `join`) and, for a
bilingual document, `stacked` (one language above the other) and `once` (a text with figures in English only).
`mark(verdict)` draws a verdict.
"""

import traceback
from collections.abc import Callable
from functools import lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from drivesel.core.errors import DriveselError, InputError, quoted
from drivesel.core.resources import data_folder
from drivesel.core.text import LANGUAGES, Text, figure, tr
from drivesel.core.us_units import restated
from drivesel.reports.lettering import in_both_languages
from drivesel.reports.overrides import find_override, override_folder, read_text, stylesheet, wording

if TYPE_CHECKING:
    from jinja2 import Environment

DOCUMENT_LANGUAGES = (*LANGUAGES, "both")
_UNKNOWN = "–"


def localise(value: object, lang: str) -> object:
    """Return a value as a document prints it.

    >>> localise(Text("Total", "合计"), "both"), localise(Text.of("kW"), "both")
    ('Total / 合计', 'kW')
    """
    value = restated(value)
    if isinstance(value, Text):
        return in_both_languages(value) if lang == "both" else value.get(lang)
    if isinstance(value, float):
        return figure(value)
    return _UNKNOWN if value is None else value


def render_html(template: str, lang: str, **context: object) -> str:
    """Make one self-contained page, with its style sheets inside. `template` is such as "quotation.html"."""
    from markupsafe import Markup

    if lang not in DOCUMENT_LANGUAGES:
        message = tr("{lang} is not en, zh or both.")
        raise InputError(message.format(lang=quoted(lang)), "language")
    document = template.removesuffix(".html")
    folder = override_folder()
    phrases = wording(document)
    badge = Markup('<span class="mark {}">{}</span>')
    shared = {
        "lang": lang,
        "t": _Phrases(phrases),
        "styles": Markup("\n".join(stylesheet(name) for name in ("base", "letterhead", document, "custom"))),
        "mark": lambda verdict: badge.format(verdict, localise(phrases[f"verdict_{verdict}"], lang)),
    }
    try:
        return _environment(lang, folder).get_template(f"{document}.html").render(shared | context)
    except DriveselError:
        raise
    except Exception as error:
        if folder is None:
            raise
        raise _broken_override(error, folder) from None


class _Phrases:
    """Holds the phrases as attributes. In a dict, no phrase could be called `items` or `values`."""

    def __init__(self, phrases: dict[str, Text]) -> None:
        vars(self).update(phrases)


def _broken_override(error: Exception, folder: Path) -> InputError:
    """Report a template's failure at the last line of the user's files that it passed through."""
    frames = traceback.extract_tb(error.__traceback__)
    users_frames = [frame for frame in frames if Path(frame.filename).is_relative_to(folder)]
    cause = getattr(error, "message", None) or str(error)
    message = tr("the template cannot be used: {cause}").format(cause=f"{type(error).__name__}: {cause}")
    if not users_frames:
        return InputError(message, file=str(folder))
    return InputError(message, file=users_frames[-1].filename, row=users_frames[-1].lineno)


def _template_path(name: str) -> Path:
    """Find a template. `builtin/<name>` skips the user's folder, so an override can extend the built-in."""
    file_name = Path(name).name
    override = None if name.startswith("builtin/") else find_override("templates", file_name)
    return override or data_folder("reports") / "templates" / file_name


def _load(name: str) -> tuple[str, str, Callable[[], bool]] | None:
    """Return what Jinja asks of a loader: the source, its path, and a test that it is still current."""
    path = _template_path(name)
    if not path.is_file():
        return None
    changed_at = path.stat().st_mtime_ns

    def is_current() -> bool:
        return _template_path(name) == path and path.stat().st_mtime_ns == changed_at

    return read_text(path), str(path), is_current


@lru_cache(maxsize=8)
def _environment(lang: str, folder: Path | None) -> "Environment":
    """Make the Jinja environment for a language. `folder` only keeps users' folders apart in the cache."""
    from jinja2 import FunctionLoader, StrictUndefined
    from jinja2.sandbox import ImmutableSandboxedEnvironment
    from markupsafe import Markup

    def stacked(value: object) -> object:
        text = restated(value)
        if lang == "both" and isinstance(text, Text) and text.en and text.zh not in ("", text.en):
            two_lines = Markup('<span class="first">{}</span><span class="second">{}</span>')
            return two_lines.format(text.en, text.zh)
        return localise(value, lang)

    def once(value: object) -> object:
        has_figures = isinstance(value, Text) and any(map(str.isdigit, value.en))
        return localise(value, "en" if lang == "both" and has_figures else lang)

    environment = ImmutableSandboxedEnvironment(
        loader=FunctionLoader(_load),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: localise(value, lang),
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["Text"] = Text
    environment.filters.update(
        figure=lambda value, digits=4: _UNKNOWN if value is None else figure(float(value), digits),
        percent=lambda share: _UNKNOWN if share is None else f"{share:.0%}",
        local=partial(localise, lang=lang),
        stacked=stacked,
        once=once,
    )
    return environment
