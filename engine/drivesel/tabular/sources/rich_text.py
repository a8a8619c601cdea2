"""Reads a cell whose text is in several fonts. Struck and raised runs must never join a number."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from drivesel.tabular.sources.sheets import Amended, Struck

_SUPERSCRIPTS = str.maketrans("0123456789-−–()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁽⁾")


class TextRun(NamedTuple):
    """Holds a stretch of a cell's text that is in one font."""

    text: str
    struck: bool = False
    raised: bool = False


def as_raised(text: str, before: str) -> str:
    """Return raised text in a form that cannot be read as part of a number that stands before it.

    >>> as_raised("1)", before="55"), as_raised("a", before="55"), as_raised("nd", before="2")
    ('¹⁾', '^a', 'nd')
    """
    if re.fullmatch(r"[-−–()\d\s]+", text):
        return text.translate(_SUPERSCRIPTS)
    if re.search(r"\d\s*$", before) and not re.match(r"\*|st|nd|rd|th", text):
        return "^" + text
    return text


def _would_join_a_number(before: str, after: str) -> bool:
    """Return whether two texts read as one number when put together, as `1` and `.5` do."""
    return bool(re.search(r"\d[.,\s]*$", before) and re.match(r"[.,\s]*\d", after))


def from_runs(runs: Iterable[TextRun]) -> str | Struck:
    """Return a cell's text without what is struck through, or `Struck` if no letter or digit is left.

    >>> from_runs([TextRun("950", struck=True), TextRun(" 890")])
    '890'
    >>> from_runs([TextRun("55"), TextRun("1)", raised=True)])
    '55¹⁾'
    """
    remaining = ""
    struck = ""
    is_after_struck = False
    for run in runs:
        if not run.text:
            continue
        if run.struck:
            struck += run.text
        else:
            text = as_raised(run.text, remaining) if run.raised else run.text
            if is_after_struck and _would_join_a_number(remaining, text):
                remaining += "…"
            remaining += text
        is_after_struck = run.struck
    if not struck.strip():
        return remaining
    if re.search(r"[^\W_]", remaining):
        # An arrow may have led from the old figure to the new.
        return Amended(remaining.strip().lstrip("→> "))
    return Struck(struck.strip())
