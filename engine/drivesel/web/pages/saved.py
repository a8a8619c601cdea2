"""Saves, lists and opens selections and calculation sheets."""

import json
from dataclasses import replace

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.accounts import pending
from drivesel.calc import find_sheet
from drivesel.core.text import Text, tr
from drivesel.saved import work
from drivesel.saved.model import CUSTOMER, KINDS, NAME, NOTE, QUESTION, SavedQuestionJson, SavedWork
from drivesel.web.admission import Selector
from drivesel.web.duty_form import DutyForm
from drivesel.web.forms import SAVE, VERSION, Form, FormSection, as_typed, control, whole_number
from drivesel.web.paging import Paging
from drivesel.web.quotation_fields import customer_suggestions
from drivesel.web.rendering import link
from drivesel.web.saved_work import (
    address_of,
    may_change,
    opened_work,
    question_on,
    require_role_for_customer,
    work_to_change,
)
from drivesel.web.visit import Visit

router = APIRouter(prefix="/saved")


@router.get("")
def saved_list(visit: Selector) -> Response:
    paging = Paging.of(visit)
    query = visit.query
    page = work.find(
        query.get("q", ""),
        kind=query.get("kind"),
        customer=query.get("customer", ""),
        limit=paging.limit,
        offset=paging.offset,
        confined_to=visit.confined_to,
        db=visit.db,
    )
    editable = [saved.id for saved in page.items if may_change(visit, saved)]
    return visit.page("saved.html", page=page, paging=paging, kinds=KINDS, editable=editable)


def _form(visit: Visit, saved: SavedWork | None, default_name: str = "") -> Form:
    """Make the form that names the work. Only someone who may see customers is asked for one."""
    boxes = [control(NAME, wide=True)]
    if visit.may("viewer"):
        boxes.append(replace(control(CUSTOMER, wide=True), options=customer_suggestions(visit)))
    boxes += [replace(control(NOTE), kind="area"), VERSION]
    require_role_for_customer(visit, visit.posted)
    if visit.is_post:
        values = visit.posted
    elif saved:
        values = as_typed(saved.to_json(visit.lang))
    else:
        values = {"name": default_name}
    return Form([FormSection(None, boxes)], values)


def _default_name(question: SavedQuestionJson, lang: str) -> str:
    """Return the name that the duty or the inputs give, or else the sheet's title."""
    keys = question.get("duty", question.get("inputs", {}))
    if name := keys.get("name"):
        return name
    sheet = question.get("sheet")
    return find_sheet(sheet).title.get(lang) if sheet else ""


def _question(visit: Visit) -> tuple[SavedQuestionJson, str]:
    """Return the keys of what is to be saved, and the address of the page that it is on.

    A duty is in this page's own query. A sheet's inputs may hold files, so its page has put them in
    `accounts.pending`, and the query has only their id, as `kept`.
    """
    if file_id := visit.query.get("kept"):
        sheet, content = pending.fetch(visit.author, "sheet", file_id, visit.db)
        return json.loads(content), link(f"/calculations/{sheet}", saved=visit.query.get("saved"))
    return question_on(DutyForm(visit.query, {})).to_json(), link("/", **visit.query)


@router.api_route("/new", methods=["GET", "POST"])
def save(visit: Selector) -> Response:
    """Save the work. Work that was opened from the list is replaced, unless it is saved as new."""
    question, back = _question(visit)
    before = opened_work(visit)
    sheet = question.get("sheet", "")
    replaced = before if before and may_change(visit, before) and before.question.sheet == sheet else None
    form = _form(visit, before, _default_name(question, visit.lang))
    if visit.is_post:
        with form.attempt():
            # A key that the new question lacks is cleared from the work that it replaces.
            keys = dict.fromkeys(QUESTION) | question | form.read()
            # "other" is the action of the button "Save as new".
            if replaced and form.values.get("action") != "other":
                saved = work.change(
                    replaced.id,
                    keys,
                    version=whole_number(form.values, "version"),
                    author=visit.author,
                    db=visit.db,
                )
            else:
                saved = work.save(keys, author=visit.author, db=visit.db)
            return visit.redirect(link(address_of(saved), done="saved"))
    title = tr("Save this work")
    if replaced is None:
        return form.page(visit, title, SAVE, back=back)
    warning = tr("Save replaces “{name}”. Save as new keeps both.")
    notes = [warning.format(name=replaced.name)]
    return form.page(visit, title, SAVE, back=back, notes=notes, other=tr("Save as new"))


@router.get("/{work_id}")
def open_saved(visit: Selector, work_id: int) -> Response:
    saved = work.get(work_id, visit.db, visit.confined_to)
    return visit.redirect(link(address_of(saved), done="opened"))


@router.api_route("/{work_id}/edit", methods=["GET", "POST"])
def edit_saved(visit: Selector, work_id: int) -> Response:
    saved = work_to_change(visit, work_id)
    form = _form(visit, saved)
    if visit.is_post:
        with form.attempt():
            version = whole_number(form.values, "version")
            if form.values.get("action") == "remove":
                work.remove(saved.id, version=version, author=visit.author, db=visit.db)
                return visit.redirect("/saved", done="removed")
            work.change(saved.id, form.read(), version=version, author=visit.author, db=visit.db)
            return visit.redirect("/saved", done="saved")
    return form.page(visit, Text.of(saved.name), SAVE, back="/saved", remove=tr("Remove"))
