"""Settles which heading gives each column, and says what is missing, repeated or unknown."""

import re
from collections.abc import Mapping, Sequence

from drivesel.core.errors import InputError, Problem, quoted
from drivesel.core.text import Text, tr, tr_in
from drivesel.core.units import quantity
from drivesel.tabular.headers import Headers, folded, unit_fits
from drivesel.tabular.layout.regions import CELLS
from drivesel.tabular.model import Column, FileCell, Heading, Table
from drivesel.tabular.phrases.statements import split_mark
from drivesel.tabular.phrases.units import in_bare_unit, same_size
from drivesel.tabular.values.cells import cell_text, is_dash
from drivesel.tabular.values.decimal_marks import has_two_readings

# The folded headers of a column that may only number the rows.
_ROW_COUNTERS = {"", "no", "nr", "sn", "s/n", "row", "item", "index", "id", "pos", "序号", "编号", "unnamed0"}
# Two columns give the same figures if they agree within this ratio. 0.12 kW is sold as 1/6 or 0.16 hp, and
# 4 kW as 5.
_ROUNDING = 1.15
# A cell that begins with a figure: `12`, `≤ 0.5`, `约20`.
_BEGINS_WITH_A_FIGURE = re.compile(r"[-+≤≥<>~≈约]?\s*[.,]?\d")
_SAME_AGAIN = tr("gives {other} again in another unit, and was left out.")
_WHAT_ARE_CELLS = tr(
    "is a matrix, and does not say what its cells are. Map 'cells' to a column, as in --map cells=torque."
)


def _is_headed_by_its_key(heading: Heading) -> bool:
    return folded(heading.text) == folded(heading.key or "")


def _only_counts_rows(heading: Heading, cells: Sequence[FileCell]) -> bool:
    texts = [cell_text(cell) for cell in cells if cell != ""]
    return folded(heading.text) in _ROW_COUNTERS and texts == [str(n + 1) for n in range(len(texts))]


def _is_fallback(heading: Heading, column: Column) -> bool:
    return folded(heading.text) in map(folded, column.fallbacks)


def _choose_among_rivals(table: Table, cells: Mapping[int, Sequence[FileCell]], headers: Headers) -> None:
    """Choose among the headings that give one column of text, and find one for a required column."""
    for column in headers.columns:
        rivals = [heading for heading in table.headings if heading.column is column]
        if not rivals and column.required:
            # `Type` is the item where nothing else is.
            others = (
                heading for heading in table.headings if heading.column and _is_fallback(heading, column)
            )
            if stand_in := next(others, None):
                stand_in.column = column
        if len(rivals) > 1 and column.is_text:
            best = _best_rivals(rivals, column, cells)
            for heading in rivals:
                if heading not in best:
                    heading.column = None


def _best_rivals(
    rivals: list[Heading], column: Column, cells: Mapping[int, Sequence[FileCell]]
) -> list[Heading]:
    """Return the headings with the best claim to a column: by its key, else by an alias, else by a fallback.

    `Item` may only count the rows, and beside a column headed `note`, `Remarks` is something else.
    """
    informative = [heading for heading in rivals if not _only_counts_rows(heading, cells[heading.index])]
    candidates = informative or rivals
    by_key = [heading for heading in candidates if _is_headed_by_its_key(heading)]
    by_alias = [heading for heading in candidates if not _is_fallback(heading, column)]
    best = by_key or by_alias or candidates
    if column.kind == "prose" and _is_fallback(best[0], column):
        return best[:1]
    return best


def _in_bare_unit(cell: FileCell, heading: Heading, dimension: str) -> float:
    unmarked, _ = split_mark(cell_text(cell))
    return in_bare_unit(quantity(unmarked, "number"), heading.unit, dimension)


def _says_the_same(first: Heading, second: Heading, cells: Mapping[int, Sequence[FileCell]]) -> bool:
    """Return whether a second column gives the first again in another unit, as kW beside hp does.

    Their figures must bear it out.
    """
    column = second.column
    if not (column and column.dimension and unit_fits(column, first.unit) and unit_fits(column, second.unit)):
        return False
    if same_size(first.unit, second.unit, column.dimension):
        return False
    pairs = set(zip(cells[first.index], cells[second.index], strict=True))
    try:
        ratios = [
            _in_bare_unit(left, first, column.dimension) / _in_bare_unit(right, second, column.dimension)
            for left, right in pairs
            if right != "" and not is_dash(cell_text(right)) and not has_two_readings(f"{left} {right}")
        ]
    except (InputError, ZeroDivisionError):
        return False
    return bool(ratios) and all(1 / _ROUNDING < ratio < _ROUNDING for ratio in ratios)


def settle_headings(table: Table, cells: Mapping[int, Sequence[FileCell]], headers: Headers) -> None:
    """Leave at most one heading for each column, and refuse a heading whose unit does not fit."""
    _choose_among_rivals(table, cells, headers)
    seen: dict[str, Heading] = {}
    for heading in table.headings:
        column = heading.column
        if column is None:
            continue
        message = None
        if column.key in seen and _says_the_same(seen[column.key], heading, cells):
            table.notes.append(table.about(heading, _SAME_AGAIN.format(other=seen[column.key].place)))
            heading.column = None
            heading.ignored = True
        elif column.key in seen:
            message = tr(
                "means {key}, as does {other}. Rename one, or map 'column {letter}' to another or to ignore."
            ).format(key=column.key, other=seen[column.key].place, letter=heading.letter)
        elif heading.unit and column.kind != "money" and not unit_fits(column, heading.unit):
            message = tr("{unit} is not a unit of {key}. Name the unit in the header or in the mapping.")
            message = message.format(unit=quoted(heading.unit), key=column.key)
        seen.setdefault(column.key, heading)
        if message:
            table.problems.append(table.about(heading, message))
            heading.column = None
            heading.ignored = True


def _no_such_column(table: Table, column: Column) -> Problem:
    chinese = next((alias for alias in column.aliases if not alias.isascii()), column.key)
    message = tr("has no column headed '{key}'.")
    return table.problem(message.format(key=Text(column.key, chinese)))


def check_required(table: Table, columns: Sequence[Column]) -> None:
    """Add a problem for each required column that the table does not have."""
    for column in columns:
        if column.required and not table.heading(column.key):
            table.lacking.append(column.key)
            table.problems.append(_no_such_column(table, column))


def excuse_lacking(table: Table, column: Column) -> None:
    """Take back the complaint about a required column, where the caller finds that another will do."""
    complaint = _no_such_column(table, column)
    table.lacking = [key for key in table.lacking if key != column.key]
    table.problems = [problem for problem in table.problems if problem != complaint]


def _holds_serial_numbers(heading: Heading, texts: Sequence[str]) -> bool:
    """Return whether an unknown column only numbers its rows. With no header, it must be first and rise."""
    if folded(heading.text) not in _ROW_COUNTERS:
        return False
    if not all(text.isdecimal() and len(text) < 10 for text in texts):
        return False
    if heading.text:
        return True
    numbers = [int(text) for text in texts]
    return heading.index == 0 and numbers == sorted(set(numbers))


def report_unknown(table: Table, heading: Heading, cells: Sequence[FileCell], refuse: bool) -> None:
    """Report an unknown column: as a problem if it holds numbers and `refuse` is set, and else as a note."""
    texts = [cell_text(cell) for cell in cells if cell != ""]
    if _holds_serial_numbers(heading, texts):
        heading.ignored = True
        return
    hint = Text.of("")
    if heading.suggestions:
        names = Text.join((f"'{key}'" for key in heading.suggestions), tr_in("tables", " or "))
        hint = tr(" Did you mean {names}?").format(names=names)
    has_figures = any(_BEGINS_WITH_A_FIGURE.match(text) for text in texts)
    if heading.text == CELLS and has_figures:
        table.problems.append(table.problem(_WHAT_ARE_CELLS, key=CELLS))
    elif refuse and has_figures:
        message = tr(
            "is not a known column, and holds numbers.{hint} Rename it, or map it to a column or ignore."
        )
        table.problems.append(table.about(heading, message.format(hint=hint)))
    else:
        message = tr("is not a known column and was left out.{hint}")
        table.notes.append(table.about(heading, message.format(hint=hint)))
