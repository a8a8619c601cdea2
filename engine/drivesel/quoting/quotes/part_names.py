"""Finds the part of a drive that a user names by its designation, its kind or its number."""

from collections.abc import Mapping

from drivesel.core.errors import InputError, NotFoundError, quoted
from drivesel.core.text import Text, tr
from drivesel.quoting.fields import folded
from drivesel.quoting.quotes.model import Drive, Line
from drivesel.quoting.quotes.request import PartRequest


def by_designation(
    asked: Mapping[str, PartRequest], drive: Drive | None, drop_unknown: bool
) -> dict[str, PartRequest]:
    """Return the same requests, each under the designation of the part that it names."""
    requests = {}
    for name, request in asked.items():
        designation = _designation(name, drive)
        if designation is None and not drop_unknown:
            raise _no_such_part(name, drive)
        if designation in requests:
            raise InputError(tr("is given twice."), f"parts.{name}")
        if designation is not None:
            requests[designation] = request
    return requests


def part_named(line: Line, name: str) -> str:
    """Return the designation of one of the line's parts. A number counts down its table of parts."""
    numbered = {str(number): part.item for number, part in enumerate(line.every_part, 1)}
    designation = _designation(numbered.get(name.strip(), name), line.drive)
    if designation is None:
        raise _no_such_part(name, line.drive)
    return designation


def _designation(name: str, drive: Drive | None) -> str | None:
    """Find a part by its own designation or its stage's, or by its kind if only one is of that kind."""
    parts = drive.bought if drive else ()
    wanted = folded(name)
    for part in parts:
        if wanted == folded(part.designation):
            return part.designation
        if part.stage and wanted == folded(part.stage):
            return part.stage
    of_that_kind = {part.designation for part in parts if part.kind == wanted}
    return of_that_kind.pop() if len(of_that_kind) == 1 else None


def _no_such_part(name: str, drive: Drive | None) -> InputError:
    if drive is None:
        return InputError(tr("need a duty or a designation to go on."), "parts")
    known = Text.join(dict.fromkeys(f"'{part.designation}'" for part in drive.bought))
    message = tr("{name} is not one part of this drive. Its parts are {known}.")
    return NotFoundError(message.format(name=quoted(name), known=known), "parts")
