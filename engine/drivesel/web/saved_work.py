"""Decides who may change saved work and which page shows it, for the pages and the API alike."""

from collections.abc import Mapping
from contextlib import suppress

from drivesel.core.errors import InputError
from drivesel.core.fields import is_blank
from drivesel.saved import work
from drivesel.saved.model import SavedQuestion, SavedWork
from drivesel.web.duty_form import DutyForm, duty_query
from drivesel.web.forms import whole_number
from drivesel.web.rendering import link
from drivesel.web.visit import Visit


def opened_work(visit: Visit) -> SavedWork | None:
    """Return the saved work that the address names, if the visitor may see it.

    Otherwise return None, so that a link from someone else still opens.
    """
    with suppress(InputError):
        return work.get(whole_number(visit.query, "saved"), visit.db, visit.confined_to)
    return None


def may_change(visit: Visit, saved: SavedWork) -> bool:
    return saved.author == visit.author or visit.may("sales")


def work_to_change(visit: Visit, work_id: int) -> SavedWork:
    """Return the saved work, or refuse a visitor who may not change it."""
    saved = work.get(work_id, visit.db, visit.confined_to)
    if not may_change(visit, saved):
        # The visitor lacks this role, so this raises the usual refusal, which names it.
        visit.require("sales")
    return saved


def require_role_for_customer(visit: Visit, keys: Mapping[str, object]) -> None:
    """Refuse keys that name or clear a customer, unless the visitor may see customers."""
    if "customer" in keys:
        visit.require("viewer")


def question_on(form: DutyForm) -> SavedQuestion:
    """Return what the duty form asks, in the shape in which it is saved or sent to a report."""
    return SavedQuestion.read(
        {"duty": form.duty().as_typed(), "drive": form.typed.get("drive"), **form.search()}
    )


def address_of(saved: SavedWork) -> str:
    """Return the address of the page that answers this saved work."""
    question = saved.question
    if question.sheet:
        return link(f"/calculations/{question.sheet}", saved=saved.id)
    series = "; ".join(question.search.get("series", ()))
    options = {**question.search, "series": series, "drive": question.drive}
    given = {key: value for key, value in options.items() if not is_blank(value)}
    return link("/", **duty_query(question.inputs | given), saved=saved.id)
