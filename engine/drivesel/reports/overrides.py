"""Finds a document's wording and style sheets, with the user's own from DRIVESEL_TEMPLATES."""

import os
import string
from functools import cache
from pathlib import Path

from drivesel.core.decoding import decode
from drivesel.core.documents import MAX_DOCUMENT_BYTES, read_document
from drivesel.core.errors import InputError, suggestion
from drivesel.core.files import read_bytes
from drivesel.core.resources import data_folder
from drivesel.core.text import LANGUAGES, Text, tr


def override_folder() -> Path | None:
    """Return the user's folder of templates, if DRIVESEL_TEMPLATES names one."""
    named = os.environ.get("DRIVESEL_TEMPLATES")
    if not named:
        return None
    folder = Path(named).expanduser()
    if not folder.is_dir():
        raise InputError(tr("is not a folder."), "DRIVESEL_TEMPLATES", named)
    return folder


def find_override(kind: str, name: str) -> Path | None:
    """Find the user's file, either in a subfolder as in reports/ or straight in their folder."""
    folder = override_folder()
    places = [folder / kind / name, folder / name] if folder else []
    return next((path for path in places if path.is_file()), None)


def override_files(kind: str) -> list[Path]:
    """List the user's files in one subfolder, such as "fonts", without the hidden ones."""
    folder = override_folder()
    if folder is None:
        return []
    return sorted(path for path in (folder / kind).glob("[!.]*") if path.is_file())


def read_text(path: Path) -> str:
    return decode(read_bytes(path, MAX_DOCUMENT_BYTES), str(path))


def stylesheet(name: str) -> str:
    """Return the user's `<name>.css` if there is one, else the built-in sheet, else nothing."""
    override = find_override("css", f"{name}.css")
    if override is None:
        builtin = data_folder("reports") / "css" / f"{name}.css"
        return builtin.read_text("utf-8") if builtin.is_file() else ""
    css = read_text(override)
    _require_valid_css(css, override)
    return css


def _require_valid_css(css: str, path: Path) -> None:
    import tinycss2

    for rule in tinycss2.parse_stylesheet(css):
        parts = tinycss2.parse_blocks_contents(rule.content) if getattr(rule, "content", None) else []
        for part in (rule, *parts):
            if part.type == "error":
                message = tr("is not valid CSS: {cause}")
                raise InputError(message.format(cause=part.message), file=str(path), row=part.source_line)


def wording(document: str) -> dict[str, Text]:
    """Return a document's fixed phrases, by key.

    They are read from common.toml and then from the document's own file, and a later phrase replaces an
    earlier one. The user's copy of either file is laid over it, and need hold only changes.
    """
    phrases: dict[str, Text] = {}
    for name in ("common", document):
        phrases |= _builtin_wording(name)
        if override := find_override("wording", f"{name}.toml"):
            for key, entry in read_document(override).items():
                phrases[key] = _reworded(key, entry, phrases, str(override))
    return phrases


@cache
def _builtin_wording(name: str) -> dict[str, Text]:
    path = data_folder("reports") / "wording" / f"{name}.toml"
    return {key: Text(**entry) for key, entry in read_document(path).items()} if path.is_file() else {}


def _reworded(key: str, entry: object, phrases: dict[str, Text], file: str) -> Text:
    """Check one entry of the user's wording, and lay it over the phrase that it changes."""
    if not (
        isinstance(entry, dict)
        and set(entry) <= set(LANGUAGES)
        and all(isinstance(phrase, str) for phrase in entry.values())
    ):
        message = tr('must look like { en = "…", zh = "…" }.')
        raise InputError(message, key, file)
    if key not in phrases:
        if len(entry) == len(LANGUAGES):
            return Text(**entry)
        message = tr("is a new phrase, so it needs both en and zh.{hint}")
        raise InputError(message.format(hint=suggestion(key, phrases)), key, file)
    allowed = _placeholders(phrases[key].en)
    if not all(_placeholders(phrase) <= allowed for phrase in entry.values()):
        message = tr("may hold only these placeholders: {names}.")
        names = Text.join(sorted(allowed)) if allowed else tr("none")
        raise InputError(message.format(names=names), key, file)
    return phrases[key]._replace(**entry)


def _placeholders(phrase: str) -> set[str]:
    """Return a phrase's placeholders, such as "{days}".

    A phrase with an unmatched brace is returned whole, as a placeholder that no wording allows.
    """
    try:
        fields = list(string.Formatter().parse(phrase))
    except ValueError:  # an unmatched brace
        return {phrase}
    return {f"{{{name}{conversion or ''}{spec}}}" for _, name, spec, conversion in fields if name is not None}
