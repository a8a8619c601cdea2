"""Reads what a title or remark says of a duty, with the words of kb/enquiries.toml.

A remark is cut into clauses. A *topic* is something that a clause may speak of, such as the running hours.
A clause that is wholly understood, as "runs 24/7" is, may set keys of the duty. One that is partly understood
only raises its topic, for a person to check.
"""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, NamedTuple

from drivesel.core.errors import InputError
from drivesel.duty.keys import duty_keys
from drivesel.knowledge.enquiries import KnownWording, Patterns, Topic, enquiry_words

# "row" is written in the row, and "sheet" above or below all the rows. It is not certain that an "aside",
# such as a cover sheet or a heading between the rows, is meant for this row. A "name" names the machine.
Scope = Literal["row", "sheet", "aside", "name"]

_BETWEEN_CLAUSES = re.compile(r"[;；，。、!！\n]|,(?!\d)|(?<!\d),|\.\s+(?=[A-Z])|\s[-–—]\s(?!\d)")


class Remark(NamedTuple):
    """A remark is some of the customer's own words, with where they stand."""

    text: str
    scope: Scope


@dataclass(frozen=True)
class Mention:
    """A mention is a topic that the clause `words` raises.

    `values` are the duty keys that the clause states, or None if it is unclear.
    With `is_whole`, nothing else in the text could change what the clause means.
    """

    topic: Topic
    words: str
    values: Mapping[str, object] | None = None
    is_whole: bool = False


@lru_cache(maxsize=4096)
def mentions_in(remark: Remark) -> tuple[Mention, ...]:
    """Find every topic that a remark raises.

    >>> [(mention.topic.id, mention.values) for mention in mentions_in(Remark("runs 24/7, ATEX", "row"))]
    [('hours', {'hours_per_day': 24.0}), ('hazardous-area', None)]
    """
    clauses = [clause.strip() for clause in _BETWEEN_CLAUSES.split(remark.text) if clause.strip()]
    readings = [_read_clause(clause) for clause in clauses]
    mentions = [mention for reading in readings for mention in reading.mentions]
    # A hedge may qualify any clause, so the remark then raises its topics and states no value.
    if _has_any(enquiry_words().hedges, _plain(remark.text)):
        return tuple(Mention(mention.topic, remark.text) for mention in mentions)
    # In the title "Mixers, 24 h/day", the first clause limits the second to some rows.
    is_whole_title = remark.scope == "sheet" and all(reading.is_whole for reading in readings)
    if remark.scope == "row" or is_whole_title:
        return tuple(mentions)
    return tuple(replace(mention, is_whole=False) for mention in mentions)


def says_nothing(cell: str) -> bool:
    """Tell whether a cell is empty, or holds only a word such as `none`."""
    return enquiry_words().nothing.fullmatch(_plain(cell)) is not None


class _ClauseReading(NamedTuple):
    mentions: list[Mention]
    is_whole: bool


def _read_clause(clause: str) -> _ClauseReading:
    """Strike out each statement that is understood, and then look for topics in what is left.

    The clause is wholly understood if only filler is left.
    """
    vocabulary = enquiry_words()
    unread = _without(vocabulary.harmless, _plain(clause))
    stated = []
    for topic in vocabulary.topics.values():
        for statement in topic.statements:
            for match in statement.says.finditer(unread):
                stated.append(Mention(topic, clause, _values(statement, match)))
            unread = statement.says.sub(" ", unread)
    is_whole = not re.search(r"\w", _without(vocabulary.filler, unread))
    # "Continuous" adds nothing to "three shifts, continuous", nor "voltage" to "voltage 400 V".
    has_nothing_more = is_whole and bool(stated)
    raised = [
        Mention(topic, clause)
        for topic in vocabulary.topics.values()
        if not has_nothing_more and _has_any(topic.signs, unread)
    ]
    stated = [replace(mention, is_whole=is_whole) for mention in stated]
    return _ClauseReading(stated + raised, is_whole)


def _values(statement: KnownWording, match: re.Match[str]) -> dict[str, object] | None:
    """Return the keys that a statement sets, or None if one is impossible, as 48 hours a day is."""
    typed = {
        key: value.format(*match.groups()) if isinstance(value, str) else value
        for key, value in statement.sets.items()
    }
    try:
        return duty_keys().read(typed)
    except InputError:
        return None


def _plain(text: str) -> str:
    narrow = unicodedata.normalize("NFKC", text).replace("−", "-")
    return " ".join(narrow.lower().split())


def _has_any(patterns: Patterns, text: str) -> bool:
    return any(pattern.search(text) for pattern in patterns)


def _without(patterns: Patterns, text: str) -> str:
    for pattern in patterns:
        text = pattern.sub(" ", text)
    return text
