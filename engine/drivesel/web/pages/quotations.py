"""Lists, shows and downloads quotations."""

import base64
import hashlib
import html
import re
from collections.abc import Iterable

from fastapi import APIRouter
from starlette.responses import HTMLResponse, Response

from drivesel.core.text import tr
from drivesel.quoting.quotes import issuing, outcomes, quotations, store
from drivesel.quoting.quotes.diff import diff_quotations
from drivesel.quoting.quotes.margins import line_margin, total_margin
from drivesel.quoting.quotes.model import ACTIONS, STATUSES
from drivesel.quoting.quotes.quotation import Quotation
from drivesel.reports.overrides import wording
from drivesel.web import background
from drivesel.web import quotation_fields as fields
from drivesel.web.admission import Sales, Viewer
from drivesel.web.downloads import download
from drivesel.web.draft_table import DraftTable
from drivesel.web.duty_form import duty_query
from drivesel.web.forms import chosen, whole_number
from drivesel.web.paging import Paging
from drivesel.web.visit import Visit

router = APIRouter(prefix="/quotations")


@router.get("")
def quotation_list(visit: Viewer) -> Response:
    paging = Paging.of(visit)
    query = visit.query
    page = store.list_quotations(
        query.get("q", ""), status=query.get("status"), limit=paging.limit, offset=paging.offset, db=visit.db
    )
    return visit.page("quotations.html", page=page, paging=paging, statuses=STATUSES)


def _show(visit: Visit, quotation: Quotation, form: DraftTable) -> Response:
    view = quotation.view(visit.lang)
    margin, lines_without_margin = total_margin(quotation)
    return visit.page(
        "quotation.html",
        form.status,
        quotation=quotation,
        form=form,
        statuses=STATUSES,
        events=ACTIONS,
        rows={row.number: row for row in (*view.rows, *view.optional_rows)},
        margin=margin,
        lines_without_margin=lines_without_margin,
        line_margin=line_margin,
        no_list_has_it=tr("no price list has it"),
        history=store.history(quotation.number, visit.db),
        changes=diff_quotations(quotation.number, db=visit.db) if quotation.replaces else [],
        duty_query=duty_query,
        t=wording("quotation"),
    )


@router.get("/{number}")
def quotation_page(visit: Viewer, number: str) -> Response:
    quotation = store.get_quotation(number, visit.db)
    return _show(visit, quotation, DraftTable(quotation, {}, visit.query.get("line", "")))


@router.post("/{number}")
def change(visit: Sales, number: str) -> Response:
    """Save the table of lines, refresh or reprice the draft, revise it, or set its status."""
    quotation = store.get_quotation(number, visit.db)
    form = DraftTable(quotation, visit.posted, visit.query.get("line", ""))
    with form.attempt():
        saved = _act(visit, number, form)
        if visit.posted.get("action") == "issue":
            return visit.redirect(f"/quotations/{saved.number}/issue")
        return visit.redirect(f"/quotations/{saved.number}", done="saved")
    return _show(visit, quotation, form)


def _act(visit: Visit, number: str, form: DraftTable) -> Quotation:
    """Do what the pressed button asks, and return the quotation as it then is.

    Any other action, such as "issue", saves the table of lines. So does the button that picks an alternative,
    before it picks.
    """
    posted = visit.posted
    action = posted.get("action")
    version = whole_number(posted, "version")
    if action == "revise":
        return quotations.revise_quotation(number, author=visit.author, db=visit.db)
    if action == "refresh":
        return quotations.refresh_draft(number, author=visit.author, version=version, db=visit.db)
    if action == "reprice":
        position = whole_number(posted, "line") if posted.get("line") else None
        return quotations.reprice_draft(number, position, author=visit.author, version=version, db=visit.db)
    if action == "on-request":
        position = whole_number(posted, "line")
        return quotations.edit_line(
            number, position, {"optional": True}, author=visit.author, version=version, db=visit.db
        )
    if action == "status":
        status = posted.get("status", "")
        note = posted.get("note", "")
        return outcomes.set_status(
            number, status, note=note, author=visit.author, version=version, db=visit.db
        )
    saved = quotations.edit_lines(
        number,
        form.line_changes(),
        header_changes=form.header_changes(),
        author=visit.author,
        version=version,
        db=visit.db,
    )
    if posted.get("pick"):
        position = whole_number(posted, "pick")
        return quotations.pick_alternative(
            number, position, author=visit.author, version=saved.version, db=visit.db
        )
    return saved


def _language(visit: Visit) -> str | None:
    return chosen(visit.query, fields.LANGUAGE)


def _hashes(styles: Iterable[str]) -> str:
    """List the styles' hashes, by which a content security policy allows just these styles."""
    digests = (hashlib.sha256(style.encode()).digest() for style in dict.fromkeys(styles))
    return " ".join(f"'sha256-{base64.b64encode(digest).decode()}'" for digest in digests)


@router.get("/{number}/preview")
def preview(visit: Viewer, number: str) -> Response:
    """Show the document as it will print. It may use its own styles and pictures, and nothing else."""
    page = issuing.quotation_html(number, language=_language(visit), default_language=visit.lang, db=visit.db)
    # A browser hashes a style after it has made the line ends plain.
    page = page.replace("\r\n", "\n")
    styles = re.findall(r"<style>(.*?)</style>", page, re.S)
    styles += map(html.unescape, re.findall(r' style="([^"]*)"', page))
    policy = (
        f"default-src 'none'; style-src 'self' 'unsafe-hashes' {_hashes(styles)}; img-src data:; "
        "font-src 'self'; form-action 'none'; base-uri 'none'; frame-ancestors 'self'"
    )
    page = page.replace("</head>", '<link rel="stylesheet" href="/static/preview.css"></head>', 1)
    return HTMLResponse(page, headers={"Content-Security-Policy": policy})


@router.get("/{number}/pdf")
def as_pdf(visit: Viewer, number: str) -> Response:
    number = store.get_quotation(number, visit.db).number
    pdf = background.documents.run(
        issuing.quotation_pdf, number, language=_language(visit), default_language=visit.lang, db=visit.db
    )
    return download(pdf, f"{number}.pdf")


@router.get("/{number}/xlsx")
def as_workbook(visit: Viewer, number: str) -> Response:
    number = store.get_quotation(number, visit.db).number
    workbook = issuing.quotation_xlsx(
        number, language=_language(visit), default_language=visit.lang, db=visit.db
    )
    return download(workbook, f"{number}.xlsx")
