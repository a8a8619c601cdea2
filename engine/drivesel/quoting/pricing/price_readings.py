"""Reads a price list's file with the choices that the user made for that list's last file.

The *choices* are a mapping of headers, a layout, and answers to questions. A list keeps the answers, and a
*reading*: the mapping and layout, with the headers that they were for. The reading is used again only for
a file with like headers.
"""

import json
from dataclasses import dataclass, replace
from pathlib import PurePath

from sqlmodel import Session

from drivesel.core.errors import Problem
from drivesel.core.text import tr
from drivesel.quoting.fields import folded
from drivesel.quoting.pricing.price_basis import USUAL_BASIS
from drivesel.quoting.pricing.price_files import FileOptions, read_price_tables
from drivesel.quoting.records import Where
from drivesel.stock.tables import LIVE_LISTS, PriceListRow
from drivesel.storage import open_database
from drivesel.tabular import Answers, Tables
from drivesel.tabular.choices import Choices
from drivesel.tabular.kept_readings import KeptReading, added_to, most_alike, reading_of

_AS_BEFORE = tr("is read as this list's last such file was: {choices}. To start afresh, give --fresh.")


@dataclass(frozen=True)
class PriceFile:
    """Holds a file's tables, and the `choices` that it was read with.

    `earlier_answers` come from the list's last file.
    """

    tables: Tables
    choices: Choices
    earlier_answers: Answers
    # What the list keeps for its next file, as JSON; empty if nothing.
    reading: str


def file_path(file: str) -> PurePath:
    """Return a file's name as a path, even if it comes from Windows."""
    return PurePath(file.replace("\\", "/"))


def lists_named(session: Session, name: str) -> list[PriceListRow]:
    return [row for row in session.exec(LIVE_LISTS) if folded(row.name) == folded(name)]


def _kept_with_list(name: str, db: Where) -> tuple[dict[str, str], KeptReading | None]:
    """Return the answers and the reading that the list of this name keeps."""
    with open_database(db).read() as session:
        earlier = lists_named(session, name)
        if not earlier:
            return {}, None
        last = earlier[-1]
        reading = KeptReading.from_json(last.reading) if last.reading else None
        return json.loads(last.answers), reading


def read_price_file(
    content: bytes,
    file: str,
    given: Choices,
    *,
    name: str | None,
    currency: str | None,
    fresh: bool,
    options: FileOptions,
    db: Where,
) -> PriceFile:
    """Read a file for the list of this `name`, with the choices that the list keeps from its last file.

    What is `given` overrules the kept choices. With `fresh`, they are not used at all.
    """
    earlier_answers, kept = _kept_with_list(name or file_path(file).stem, db)
    if fresh:
        earlier_answers = {topic: key for topic, key in earlier_answers.items() if topic in USUAL_BASIS}
        kept = None
    # Answers on the basis are not used again unasked: `price_lists` asks whether they still hold.
    answers = {question: key for question, key in earlier_answers.items() if question not in USUAL_BASIS}
    given = replace(given, answers={**answers, **given.answers})

    def read(choices: Choices) -> Tables:
        return read_price_tables(
            content,
            file,
            currency,
            strict=False,
            mapping=choices.mapping,
            layout=choices.layout,
            answers=choices.answers,
            options=options,
        )

    # The next file is usually like the last, and is then read only once.
    choices = given.over(kept.choices) if kept else given
    tables = read(choices)
    alike = most_alike([kept], tables) if kept else None
    if alike != kept:
        choices = given.over(alike.choices) if alike else given
        tables = read(choices)
    if alike and (added := added_to(given, alike)):
        tables[0].notes.insert(0, Problem(_AS_BEFORE.format(choices=added), file=file))
    # Another kind of file, such as the list's own export, leaves the reading for the maker's next.
    unused = None if alike else kept
    return PriceFile(tables, choices, earlier_answers, _to_keep(tables, choices, unused))


def _to_keep(tables: Tables, choices: Choices, unused: KeptReading | None) -> str:
    """Return as JSON the reading that the list is to keep: this file's if it needed any, or else `unused`."""
    reading = reading_of(tables, choices.mapping, answers={})
    if reading and reading.choices:
        return reading.to_json()
    return unused.to_json() if unused else ""
