"""Reads kb/layouts.toml: the words by which the parts of a maker's table are told apart."""

import re
from functools import cache

from drivesel.core.schema import Entry
from drivesel.knowledge.loading import kb_file


class LayoutWords(Entry):
    """Holds the whole of kb/layouts.toml. Each entry is a regular expression."""

    totals: tuple[str, ...]
    about_the_table: tuple[str, ...]
    qualifiers: tuple[str, ...]
    harmless_asides: tuple[str, ...]
    poles: tuple[str, ...]


layout_words = kb_file("layouts", LayoutWords)


@cache
def layout_pattern(name: str) -> re.Pattern[str]:
    """Return a pattern that matches any of those listed under this name, in upper or lower case."""
    return re.compile("|".join(getattr(layout_words(), name)), re.IGNORECASE)
