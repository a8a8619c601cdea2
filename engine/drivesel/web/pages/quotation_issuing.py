"""Shows the last look at a draft, which asks for whatever is still open, and issues it."""

from collections.abc import Iterator
from dataclasses import replace

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.core.errors import InputError, Problem
from drivesel.core.text import tr
from drivesel.quoting.parties.model import SELLER
from drivesel.quoting.parties.seller import update_profile
from drivesel.quoting.quotes import issuing, quotations, store
from drivesel.quoting.quotes.keys import HEADER
from drivesel.quoting.quotes.notice_groups import grouped
from drivesel.quoting.quotes.notices import deep_discount
from drivesel.quoting.quotes.quotation import Quotation
from drivesel.quoting.records import check_version
from drivesel.web import background
from drivesel.web import quotation_fields as fields
from drivesel.web.admission import Sales
from drivesel.web.forms import VERSION, Control, FormKeys, FormSection, chosen, whole_number
from drivesel.web.quotation_fields import QuotingForm
from drivesel.web.visit import Visit

router = APIRouter(prefix="/quotations")

_TERMS = ("delivery", "payment")
_KEEP_PRICES = Control(
    "keep_prices", tr("Issue at the draft's prices, not today's"), "check", required=True, wide=True
)
_DISCOUNT_MEANT = Control("discount_meant", tr("The discount is meant"), "check", required=True, wide=True)


def _confirmations(visit: Visit, draft: Quotation) -> Iterator[Control]:
    """Yield the boxes that must be ticked to issue: for prices that have changed, and for a deep discount."""
    if any(price.quoted is not None for price in draft.newer_prices):
        yield _KEEP_PRICES
    discount_notice = deep_discount(draft)
    if discount_notice and not draft.obstacles(visit.may("admin")):
        yield replace(_DISCOUNT_MEANT, hint=discount_notice.text)


def _letter_boxes(visit: Visit, draft: Quotation) -> list[Control]:
    """Ask for the language and the signer, and for the seller's name and any term that is lacking."""
    boxes = [fields.LANGUAGE, *fields.controls(HEADER, "prepared_by")]
    if draft.letter.seller.name is None and visit.may("admin"):
        label = tr("Your company's name, for every letterhead")
        boxes.append(replace(fields.box_for(SELLER["name"]), name="seller", label=label))
    for term in _TERMS:
        if not draft.term(term):
            boxes.append(replace(fields.box_for(HEADER[term]), kind="text"))
    return boxes


def _form(visit: Visit, draft: Quotation) -> QuotingForm:
    """Make the form of all that is still open: the letter, the ordering choices and the confirmations."""
    values = {
        "language": visit.query.get("language") or draft.header.language or visit.lang,
        "version": str(draft.version),
        "prepared_by": draft.letter.salesperson,
    }
    sections = [FormSection(None, [*_letter_boxes(visit, draft), VERSION])]
    if common := fields.common_choice_boxes(draft):
        sections.append(FormSection(fields.FOR_EVERY_LINE, common))
        values |= fields.common_choice_values(draft)
    line_boxes = []
    for number, line in draft.numbered_lines:
        for box in fields.choice_boxes(line, draft.header, f"lines[{number}]."):
            line_boxes.append(replace(box, label=tr("Line {n}: {label}").format(n=number, label=box.label)))
        values |= fields.choice_values(line, f"lines[{number}].")
    if line_boxes:
        sections.append(FormSection(tr("Where one line differs"), line_boxes, folded=True))
    sections.append(FormSection(None, list(_confirmations(visit, draft))))
    return QuotingForm(sections, values | visit.posted)


def _line_changes(keys: FormKeys, draft: Quotation) -> dict[int, FormKeys]:
    """Return the new ordering choices of each line whose choices were changed, by its number."""
    changes = {}
    for number, line in enumerate(draft.lines, 1):
        answers = fields.take_choices(keys, line, f"lines[{number}].")
        if answers != line.request.choices:
            changes[number] = {"choices": answers}
    return changes


def _save(visit: Visit, draft: Quotation, form: QuotingForm) -> None:
    """Keep what was typed, and move the form on to the draft's new version."""
    version = whole_number(form.values, "version")
    check_version(draft.number, draft.version, version)
    keys = form.read()
    header_changes = {term: keys[term] for term in _TERMS if keys.get(term)}
    header_changes |= fields.common_choice_changes(keys, draft)
    if keys["prepared_by"] != draft.letter.salesperson:
        header_changes["prepared_by"] = keys["prepared_by"]
    line_changes = _line_changes(keys, draft)
    if keys.get("seller"):
        update_profile({"name": keys["seller"]}, author=visit.author, db=visit.db)
    if header_changes or line_changes:
        saved = quotations.edit_lines(
            draft.number,
            line_changes,
            header_changes=header_changes,
            author=visit.author,
            version=version,
            db=visit.db,
        )
        form.values["version"] = str(saved.version)


def _issue(visit: Visit, draft: Quotation, form: QuotingForm) -> None:
    unticked = [box.name for box in _confirmations(visit, draft) if not form.values.get(box.name)]
    if unticked:
        raise InputError([Problem(tr("Tick this to issue."), name) for name in unticked])
    background.documents.run(
        issuing.issue_quotation,
        draft.number,
        author=visit.author,
        version=whole_number(form.values, "version"),
        language=chosen(form.values, fields.LANGUAGE),
        keep_prices=bool(form.values.get("keep_prices")),
        may_pass_ceiling=visit.may("admin"),
        db=visit.db,
    )


@router.api_route("/{number}/issue", methods=["GET", "POST"])
def issue(visit: Sales, number: str) -> Response:
    """Show the last look. On a post, save what was typed, and then issue unless only a preview is wanted."""
    draft = store.get_quotation(number, visit.db)
    address = f"/quotations/{draft.number}"
    form = _form(visit, draft)
    if visit.is_post:
        with form.attempt():
            _save(visit, draft, form)
            if form.values.get("action") == "preview":
                return visit.redirect(f"{address}/issue", language=form.values["language"])
            _issue(visit, draft, form)
            return visit.redirect(address, done="issued")
    elif draft.status != "draft":
        return visit.redirect(address)
    # What the form itself asks for needs no notice.
    asked_here = {"open-choices", "no-terms"}
    if "seller" in form.fields:
        asked_here.add("no-letterhead")
    groups = grouped(notice for notice in draft.notices if notice.cause not in asked_here)
    blocked = bool(draft.obstacles(visit.may("admin")))
    return visit.page("issue.html", form.status, quotation=draft, form=form, groups=groups, blocked=blocked)
