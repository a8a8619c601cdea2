"""Gives each kind of problem once, with a count, so that a fault in 700 rows takes one line."""

import re
from collections.abc import Sequence
from dataclasses import replace

from drivesel.core.errors import Problem, sheet_place
from drivesel.core.text import Text, tr
from drivesel.tabular.model import first_few
from drivesel.tabular.values.questions import Question

_MOST_PLACES = 8
# Two rows with the same fault differ in their figures, and in the words that they quote.
_FIGURES = re.compile(r"(?<![A-Za-z_])-?\d[\d.,e+-]*")
_QUOTES_AND_FIGURES = re.compile(rf"(?<!\w)'.*?'(?!\w)|{_FIGURES.pattern}")
# The letter after a header, such as `[D]`. It differs between tables that stand side by side.
_COLUMN_LETTER = re.compile(r" ?\[[A-Z]{1,2}\]$")
_LIKEWISE = tr("{message} Likewise {n} more: {places}.")
_LIKEWISE_UNPLACED = tr("{message} Likewise {n} more.")


def kind_of(problem: Problem, by_words: bool = False) -> tuple[str, str]:
    """Return a key that problems of one kind share: the message without its particulars, and the column.

    The particulars are its figures and, unless `by_words` is set, the words that it quotes.
    A question, and what is said of a whole file, are each a kind of their own.
    """
    if isinstance(problem, Question):
        return problem.id, ""
    if not (problem.row or problem.sheet):
        return problem.describe(), ""
    particulars = _FIGURES if by_words else _QUOTES_AND_FIGURES
    return particulars.sub("", problem.message.en), _COLUMN_LETTER.sub("", problem.field or "")


def each_kind_once(problems: Sequence[Problem], by_words: bool = False) -> list[Problem]:
    """Return the first problem of each kind, which says where the others are.

    With `by_words`, those that quote different words stay apart: a person must see every title that was read.
    """
    kinds: dict[tuple[str, str], list[Problem]] = {}
    for problem in problems:
        kinds.setdefault(kind_of(problem, by_words), []).append(problem)
    return [_with_count(alike) for alike in kinds.values()]


def _with_count(alike: Sequence[Problem]) -> Problem:
    """Return the first of some like problems, with the number and places of the others."""
    first, *others = alike
    if not others or isinstance(first, Question):
        return first
    all_places = (_place(other, first) for other in others)
    places = list(dict.fromkeys(place for place in all_places if place))
    if not places:
        return replace(first, message=_LIKEWISE_UNPLACED.format(message=first.message, n=len(others)))
    listed = Text.join(first_few(places, _MOST_PLACES), "; ", "；")
    return replace(first, message=_LIKEWISE.format(message=first.message, n=len(others), places=listed))


def _place(problem: Problem, first: Problem) -> Text | None:
    """Return as much of a problem's place as differs from that of the first of its kind."""
    parts = []
    if problem.sheet and problem.sheet != first.sheet:
        parts.append(sheet_place(problem.sheet))
    if problem.row and (parts or problem.row != first.row):
        parts.append(tr("row {r}").format(r=problem.row))
    if not parts and problem.field and problem.field != first.field:
        parts.append(Text.of(problem.field))
    return Text.join(parts, en=", ", zh="") if parts else None
