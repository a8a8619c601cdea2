"""Tracks what became of a quotation."""

from drivesel.core.errors import ConflictError
from drivesel.core.fields import Choice, Custom, Fields
from drivesel.core.text import tr
from drivesel.quoting.fields import read_text
from drivesel.quoting.quotes import store
from drivesel.quoting.quotes.model import STATUSES
from drivesel.quoting.quotes.quotation import Quotation
from drivesel.quoting.records import Where, check_version
from drivesel.storage import open_database

_OUTCOMES = ("issued", "accepted", "lost", "expired")
SETTABLE_STATUSES = (*_OUTCOMES, "cancelled")
STATUS_CHANGE = Fields(
    [
        Choice("status", tr("Status"), {key: STATUSES[key] for key in SETTABLE_STATUSES}),
        Custom("note", tr("Note"), read_text, optional=True),
    ]
)


def set_status(
    number: str, status: str, *, author: str, note: str = "", version: int | None = None, db: Where = None
) -> Quotation:
    """Cancel a draft, or record an issued quotation's outcome. "issued" takes an outcome back."""
    given = STATUS_CHANGE.read({"status": status, "note": note})
    with open_database(db).write() as session:
        row = store.require_row(session, number)
        check_version(row.number, row.version, version)
        allowed_before = ("draft",) if given["status"] == "cancelled" else _OUTCOMES
        if row.status not in allowed_before:
            message = tr("{n} is {now}, so it cannot be marked {wanted}.")
            now = STATUSES[store.status_now(row)]
            wanted = STATUSES[given["status"]]
            raise ConflictError(message.format(n=row.number, now=now, wanted=wanted))
        row.status = given["status"]
        action = "reopened" if row.status == "issued" else row.status
        store.record(session, row, action, author, given.get("note", ""))
        return store.read_quotation(session, row)
