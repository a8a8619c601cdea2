"""Turns a short reference such as `handbook table 2-4` into a citation in both languages."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache

from drivesel.core.documents import read_document
from drivesel.core.resources import data_folder
from drivesel.core.schema import Entry, validated
from drivesel.core.text import Text

# These put a place in a work, such as "table 2-4", into Chinese. They are applied in order.
_CHINESE_PLACES = [
    (re.compile(pattern), chinese)
    for pattern, chinese in (
        (r"\bsections? ([\d.]+\d(?:(?: and |, | to )\d+\.[\d.]*\d)*)", r"\1 节"),
        (r"\bchapters? (\d+)", r"第 \1 章"),
        (r"\bappendi(?:x|ces) ", "附录 "),
        (r"\btables? ", "表 "),
        (r"\beqs?\. ", "式 "),
        (r"\bfigures? ", "图 "),
        (r"\bclaims? ", "权利要求 "),
        (r"\brows? ", "序号 "),
        (r"\bnote ", "注 "),
        (r"\bitem ", "项 "),
        (r" and ", "、"),
        (r" to ", " 至 "),
        (r", ", "，"),
    )
]


class Work(Entry):
    """A work of the bibliography has a short name for citations, and a full one for the list of sources."""

    short: Text
    full: Text


@cache
def bibliography() -> dict[str, dict[str, Text]]:
    """Return each work's `short` and `full` name, by the key that references start with."""
    written = read_document(data_folder("kb") / "bibliography.toml")
    works = validated(dict[str, Work], written, "kb/bibliography.toml")
    return {key: {"short": work.short, "full": work.full} for key, work in works.items()}


def _cite_one(reference: str) -> Text:
    """Expand one reference, which is a work's key and then any place in that work."""
    key, _, place = reference.partition(" ")
    work = bibliography().get(key)
    if work is None:
        return Text.of(reference)
    name = work["short"]
    if not place:
        return name
    chinese_place = place
    for pattern, replacement in _CHINESE_PLACES:
        chinese_place = pattern.sub(replacement, chinese_place)
    return Text(f"{name.en}, {place}", f"{name.zh}，{chinese_place}")


@lru_cache(maxsize=1024)
def cite(reference: str) -> Text:
    """Expand references separated by semicolons. One that names no known work stays as typed.

    >>> cite("handbook table 2-4; judgement").en
    'Ruan 1999, table 2-4; engineering judgement'
    """
    parts = dict.fromkeys(part.strip() for part in reference.split(";"))
    if not any(part.partition(" ")[0] in bibliography() for part in parts):
        return Text.of(reference)
    return Text.join(map(_cite_one, parts), "; ", "；")


def works_cited(sources: Iterable[Text]) -> list[dict[str, Text]]:
    """Return the bibliography's entries that these citations name."""
    cited = " ".join(source.en for source in sources)
    return [work for work in bibliography().values() if work["short"].en in cited]
