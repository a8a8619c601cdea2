"""Finds the rows that a user names, to skip them or to accept what the audit says of them."""

import re
from collections.abc import Sequence

from drivesel.catalogue.importing.drafts import Draft, Log
from drivesel.catalogue.spelling import fold
from drivesel.core.errors import InputError, quoted
from drivesel.core.text import tr

# `7`, `row7`, `rows 7-9, 12` or `Sheet2!7`.
_ROWS = re.compile(
    r"(?:(?P<sheet>.+)!)?(?:rows? ?)?(?P<spans>\d{1,9}(?:-\d{1,9})?(?:, ?\d{1,9}(?:-\d{1,9})?)*)"
)
_NO_SUCH_ROW = tr(
    "{name} names no row of the file. Give a row's number, as in 7, 7-9 or Sheet2!7, or a model."
)
_SKIPPED = tr("was skipped, as you asked.")


def row_name(sheet: str | None, number: int) -> str:
    """Return the name by which a user can name this row and no other."""
    return f"{sheet}!{number}" if sheet else f"row{number}"


def named_row_ids(names: Sequence[str], drafts: Sequence[Draft], option: str) -> set[int]:
    """Return the `id` of each `Row` with one of these models, designations or, failing those, row numbers.

    A name that fits no row is refused as a fault of `option`.
    """
    if not names:
        return set()
    by_name: dict[str, list[Draft]] = {}
    for draft in drafts:
        for key in ("model", "designation"):
            by_name.setdefault(fold(draft.values.get(key) or ""), []).append(draft)
    by_name.pop("", None)
    row_ids: set[int] = set()
    for name in names:
        matching = by_name.get(fold(name)) or _numbered(name.strip(), drafts)
        if not matching:
            raise InputError(_NO_SUCH_ROW.format(name=quoted(name)), option)
        row_ids.update(id(draft.row) for draft in matching)
    return row_ids


def _numbered(name: str, drafts: Sequence[Draft]) -> list[Draft]:
    if not (match := _ROWS.fullmatch(name)):
        return []
    spans = [[int(end) for end in span.split("-")] for span in match["spans"].split(",")]
    return [
        draft
        for draft in drafts
        if match["sheet"] in (None, draft.table.sheet)
        and any(ends[0] <= draft.row.number <= ends[-1] for ends in spans)
    ]


def without_skipped(drafts: Sequence[Draft], names: Sequence[str], log: Log) -> list[Draft]:
    skipped = named_row_ids(names, drafts, "skip")
    if not skipped:
        return list(drafts)
    for draft in drafts:
        if id(draft.row) in skipped:
            log.note(draft, _SKIPPED)
    return [draft for draft in drafts if id(draft.row) not in skipped]
