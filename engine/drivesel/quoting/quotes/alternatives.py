"""Checks and rearranges the lines of which the customer picks one.

The total holds one such line, and the others point to it with `alternative_to`.
"""

from collections.abc import Sequence
from dataclasses import replace

from drivesel.core.errors import InputError, Problem
from drivesel.core.text import Text, tr
from drivesel.quoting.quotes.model import Line, line_at


def check_alternatives(lines: Sequence[Line]) -> None:
    """Refuse an alternative to anything but another line in the total."""
    problems = []
    for number, line in enumerate(lines, 1):
        if fault := _fault(lines, number, line.request.alternative_to):
            problems.append(Problem(fault, f"lines[{number}].alternative_to"))
    if problems:
        raise InputError(problems)


def with_picked(lines: Sequence[Line], position: int) -> list[Line]:
    """Put this alternative in the total, and make the line that it replaces an alternative to it."""
    replaced = line_at(lines, position).request.alternative_to
    if replaced is None:
        raise InputError(tr("line {n} is not an alternative.").format(n=position), "lines")
    changed = []
    for number, line in enumerate(lines, 1):
        if number == position:
            changed.append(_pointing_to(line, None))
        elif replaced in (number, line.request.alternative_to):
            changed.append(_pointing_to(line, position))
        else:
            changed.append(line)
    return changed


def without_line(lines: Sequence[Line], position: int) -> list[Line]:
    """Remove a line, and number the others anew. Its first alternative takes its place in the total."""
    line_at(lines, position)  # Refuses a number that no line has.
    alternatives = [number for number, line in enumerate(lines, 1) if line.request.alternative_to == position]
    remaining = with_picked(lines, alternatives[0]) if alternatives else list(lines)
    del remaining[position - 1]
    for place, line in enumerate(remaining):
        target = line.request.alternative_to
        if target is not None and target > position:
            remaining[place] = _pointing_to(line, target - 1)
    return remaining


def _fault(lines: Sequence[Line], number: int, target: int | None) -> Text | None:
    """Say why line `number` cannot be an alternative to line `target`, if it cannot."""
    if target is None:
        return None
    if target > len(lines):
        return tr("there is no line {n}.").format(n=target)
    if target == number:
        return tr("must be the number of another line.")
    if not lines[target - 1].request.is_in_total:
        return tr("must name a line in the total, and line {n} is not in it.").format(n=target)
    return None


def _pointing_to(line: Line, target: int | None) -> Line:
    return replace(line, request=replace(line.request, alternative_to=target))
