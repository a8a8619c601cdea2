"""Holds an answered enquiry sheet, as it is kept between the requests that show, correct and quote it."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from drivesel import batch
from drivesel.batch.enquiries import Enquiry
from drivesel.batch.remarks import Remark
from drivesel.core.errors import Problem
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text
from drivesel.tabular import Sample
from drivesel.web.duty_form import duty_query

MAX_SHEET_BYTES = 20 * 2**20
# The purposes for which an uploaded file and its answers are kept.
UPLOADED = "enquiry sheet"
ANSWERED = "batch"


@dataclass
class AnsweredSheet:
    """Holds the result `rows`, `notes` on how the file was read, and a few rows as `understood`.

    `series` are those to which the search was kept. `forms` and `remarks` have an entry for each row: the
    values of the form that corrects it, and the remarks that it had in the file.
    """

    rows: list[batch.Result]
    notes: list[str]
    understood: JsonObject | None = None
    series: Sequence[str] = ()
    forms: Sequence[dict[str, str]] = ()
    remarks: Sequence[Sequence[Remark]] = ()
    # The address of the page that corrects how the file was read.
    reading_page: str = ""

    @classmethod
    def unpacked(cls, content: bytes) -> "AnsweredSheet":
        """Read what `packed` wrote."""
        stored = json.loads(content)
        stored["remarks"] = [
            [Remark(text, scope) for text, scope in row] for row in stored.get("remarks", ())
        ]
        return cls(**stored)

    def packed(self) -> bytes:
        return json.dumps(asdict(self)).encode()

    def workbook(self, lang: str) -> bytes:
        return batch.result_workbook(self.rows, [Problem(Text.of(note)) for note in self.notes], lang)


def answer_sheet(
    content: bytes, name: str, reading: batch.SheetOptions, search: batch.BatchOptions, reading_page: str = ""
) -> bytes:
    """Select for every row of the file, and return the packed `AnsweredSheet`."""
    enquiries, notes = batch.read_enquiries(content, name, reading)
    sample = batch.understood(enquiries).to_json(search.lang)
    return AnsweredSheet(
        rows=list(batch.select_each(enquiries, search)),
        notes=[note.describe(search.lang) for note in notes],
        understood={"title": Sample.title.get(search.lang), **sample},
        series=search.series,
        forms=[_form_values(enquiry) for enquiry in enquiries],
        remarks=[enquiry.remarks for enquiry in enquiries],
        reading_page=reading_page,
    ).packed()


def _form_values(enquiry: Enquiry) -> dict[str, str]:
    keys = enquiry.duty.as_typed() if enquiry.duty else enquiry.keys
    return duty_query(keys) | {"quantity": str(enquiry.quantity or "")}


def results_name(name: str) -> str:
    """Name the result workbook of an uploaded file: `mill.csv` gives `mill-results.xlsx`."""
    return f"{name.rpartition('.')[0] or name}-results.xlsx"
