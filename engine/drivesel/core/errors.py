"""Defines the errors that reach users as a message and never as a traceback."""

import difflib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from typing_extensions import TypedDict

from drivesel.core.text import Text, tr


def sheet_place(name: str) -> Text:
    """Name a sheet as messages and citations do. Each page of a PDF is a sheet, such as `page 11`."""
    if page := re.fullmatch(r"page (\d+)", name):
        return tr("page {n}").format(n=page[1])
    return tr("sheet {s}").format(s=name)


class ProblemJson(TypedDict):
    message: str
    field: str | None
    file: str | None
    sheet: str | None
    row: int | None


@dataclass(frozen=True)
class Problem:
    """A problem is one fault in a user's input, with as much of its place as is known."""

    message: Text
    field: str | None = None
    file: str | None = None
    sheet: str | None = None
    row: int | None = None

    def describe(self, lang: str = "en") -> str:
        """Return the message after its place, as in `prices.csv, row 3, price: is missing.`"""
        sheet = sheet_place(self.sheet).get(lang) if self.sheet else None
        row = tr("row {r}").format(r=self.row).get(lang) if self.row else None
        place = ", ".join(str(part) for part in (self.file, sheet, row, self.field) if part)
        return f"{place}: {self.message.get(lang)}" if place else self.message.get(lang)

    def to_json(self, lang: str = "en") -> ProblemJson:
        return {
            "message": self.message.get(lang),
            "field": self.field,
            "file": self.file,
            "sheet": self.sheet,
            "row": self.row,
        }


class DriveselError(Exception):
    """Every expected failure is one of these, and carries one or more problems."""

    def __init__(
        self,
        message: str | Text | Sequence[Problem],
        field: str | None = None,
        file: str | None = None,
        sheet: str | None = None,
        row: int | None = None,
    ) -> None:
        if isinstance(message, str | Text):
            message = [Problem(Text.of(message), field, file, sheet, row)]
        self.problems: tuple[Problem, ...] = tuple(message)
        super().__init__(self.problems)

    def describe(self, lang: str = "en") -> str:
        return "\n".join(problem.describe(lang) for problem in self.problems)

    def located(
        self, file: str | None = None, sheet: str | None = None, row: int | None = None
    ) -> "DriveselError":
        """Return the same error, with the parts of its place that the raiser did not know."""
        problems = [
            replace(problem, file=problem.file or file, sheet=problem.sheet or sheet, row=problem.row or row)
            for problem in self.problems
        ]
        return type(self)(problems)

    def __str__(self) -> str:
        return self.describe()


class InputError(DriveselError, ValueError):
    """The user's file, flag or value is wrong."""


class NotFoundError(InputError):
    """The named record does not exist."""


class ConflictError(DriveselError):
    """The record changed since it was read, or its state forbids the change."""


class StorageError(DriveselError):
    """The database or the disk cannot be used."""


class MissingDependencyError(DriveselError):
    """Something must be installed first; the message says what."""


def suggestion(typed: str, known: Iterable[str]) -> Text:
    """Return a 'did you mean' sentence with a leading space, or nothing when no name is close.

    >>> suggestion("torqe", ["torque", "power"]).en
    " Did you mean 'torque'?"
    """
    by_folded = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(typed[:100].casefold(), by_folded, n=1)
    if not close:
        return Text.of("")
    return tr(" Did you mean '{name}'?").format(name=by_folded[close[0]])


def printable(value: object) -> str:
    """Return any value as text that is safe to print, cut to at most 60 characters."""
    try:
        text = str(value)
    except ValueError:  # an integer too long to print
        text = "…"
    if len(text) > 60:
        text = f"{text[:57]}…"
    return "".join(char if char.isprintable() else " " for char in text)


def quoted(value: object) -> str:
    """Return what the user typed in quotation marks, cut short enough for a message."""
    return f"'{printable(value)}'"
