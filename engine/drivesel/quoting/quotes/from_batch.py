"""Makes a quotation's lines from the results of `drivesel batch`."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from drivesel.batch import QUOTABLE, STATUSES
from drivesel.catalogue.db.reading import open_catalogue
from drivesel.core.documents import parse_document
from drivesel.core.errors import InputError, Problem, quoted
from drivesel.core.fields import Custom, Fields
from drivesel.core.json_types import JsonObject
from drivesel.core.text import LANGUAGES, Text, tr
from drivesel.quoting.parties.seller import get_profile
from drivesel.quoting.quotes.choosing import would_be_passed_over
from drivesel.quoting.quotes.keys import LINE, read_duty_keys
from drivesel.quoting.quotes.model import NotQuotableError
from drivesel.quoting.quotes.repricing import book_for
from drivesel.quoting.quotes.request import read_header, read_lines
from drivesel.storage import Database
from drivesel.tabular import Column, Row, Table, read_tables

_COLUMNS = (
    Column("row", "text", ("行号", "行")),
    Column("name", "prose", ("名称",)),
    Column("quantity", "quantity", ("数量",), "number"),
    Column("status", "text", ("状态", "结果"), required=True),
    Column("designation", "text", ("型号",)),
    Column("duty", "prose", ("工况",)),
    Column("remark", "prose", ("备注",)),
    Column("unconfirmed", "prose"),
    Column("to_check", "prose"),
)
_CELLS = Fields(
    [
        LINE["quantity"],
        Custom("designation", LINE["designation"].label, str),
        Custom("duty", LINE["duty"].label, lambda text: parse_document(text, "JSON")),
    ]
)
_WHY_LEFT_OUT = {
    "provisional": tr("its drive is only provisional; give an override to quote it"),
    "none": tr("nothing fits"),
    "error": tr("its duty has an error"),
}
# A line's note has a limit, and may hold a remark twice.
_LONGEST_REMARK = 1500


@dataclass(frozen=True)
class BatchLines:
    """Holds the lines that a result workbook gives, and what the seller should know of its rows.

    `lines` go under "lines" in `create_quotation`, which checks each drive against its duty again.
    `left_out` says why a row is not quoted. `to_check` tells the seller of the quoted rows whose remarks the
    selection could not confirm.
    """

    lines: list[JsonObject] = field(default_factory=list)
    left_out: list[Problem] = field(default_factory=list)
    to_check: list[Problem] = field(default_factory=list)


def lines_from_results(results: Iterable[JsonObject]) -> list[JsonObject]:
    """Make a line of each result that can be quoted without an override. The lines are plain JSON."""
    return [
        _line(result) | {"quantity": result["quantity"]} for result in results if result["status"] in QUOTABLE
    ]


def lines_from_batch(content: bytes, file: str, override: str | None = None) -> BatchLines:
    """Make lines of a result workbook's rows. Provisional ones count when `override` gives the reason."""
    table = read_tables(content, file, _COLUMNS, unknown="keep", strict=False)[0]
    missing = tr("is missing: is this a result of `drivesel batch`?")
    problems = [
        table.problem(missing, key=key) for key in ("status", "designation", "duty") if not table.heading(key)
    ]
    if problems:
        raise InputError(problems)
    batch = BatchLines()
    for row in table.rows:
        try:
            _add_row(batch, table, row, override)
        except InputError as error:
            if row.problems:
                problems += row.problems
            else:
                problems += [table.problem(problem.message, row, problem.field) for problem in error.problems]
    if problems:
        raise InputError(problems)
    return batch


def with_drives_that_are_sold(keys: JsonObject, db: Database) -> JsonObject:
    """Return a quotation's keys, with the designation removed from each line that has a priced substitute.

    A batch selects without regard to prices. A line that no longer names the batch's drive is selected
    again when the draft is made, and then takes the best drive that the lists price.
    """
    header = read_header(keys, get_profile(db).seller)
    book = book_for(header, db)
    catalogue = open_catalogue(db)
    lines = [dict(line) for line in keys["lines"]]
    for line, request in zip(lines, read_lines(keys, header.currency, folder=None), strict=True):
        # A line's fault is reported with its number when the draft is made.
        with suppress(InputError, NotQuotableError):
            if would_be_passed_over(request, book, catalogue):
                del line["designation"]
    return {**keys, "lines": lines}


def _add_row(batch: BatchLines, table: Table, row: Row, override: str | None) -> None:
    """Add a row to the batch's lines, or else say why it is left out."""
    status = (row.values["status"] or "").casefold()
    name = row.values.get("name") or row.values.get("row") or row.number
    is_overridden = status == "provisional" and bool(override)
    if status in _WHY_LEFT_OUT and not is_overridden:
        message = tr("'{name}' is not quoted: {why}.").format(name=name, why=_WHY_LEFT_OUT[status])
        batch.left_out.append(table.problem(message, row))
        return
    if row.problems:
        raise InputError(row.problems)
    if status not in STATUSES:
        message = tr("must be one of {listed}; got {typed}.{hint}")
        raise InputError(message.format(listed=Text.join(STATUSES), typed=quoted(status), hint=""), "status")
    line = _line(row.values)
    if is_overridden:
        line["override"] = override
    batch.lines.append(line)
    for finding in (row.values.get("to_check") or "").splitlines():
        batch.to_check.append(table.problem(tr("{label}: {value}").format(label=name, value=finding), row))


def _line(result: JsonObject) -> JsonObject:
    """Turn one result into the keys of a line: its drive, its duty and the customer's remark."""
    line = _CELLS.read({key: result.get(key) for key in _CELLS})
    named = {"name": result["name"]} if result.get("name") else {}
    line["duty"] = read_duty_keys(line["duty"] | named)
    if result.get("remark"):
        note = _note(result["remark"], result.get("unconfirmed") or "")
        line["note"] = {lang: note.get(lang) for lang in LANGUAGES}
    return line


def _note(remark: str, unconfirmed: str) -> Text:
    """Quote the customer's remark, without implying that the goods meet what nobody has confirmed."""
    if not unconfirmed:
        wording = tr("Your enquiry says “{remark}”.")
    elif unconfirmed == remark:
        wording = tr("Your enquiry says “{remark}”. This offer does not confirm that.")
    else:
        wording = tr("Your enquiry says “{remark}”. This offer does not confirm “{unconfirmed}”.")
    return wording.format(remark=_shortened(remark), unconfirmed=_shortened(unconfirmed))


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_REMARK else text[:_LONGEST_REMARK] + "…"
