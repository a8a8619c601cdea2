"""Helps to find the pages of an uploaded PDF that hold ratings, and draws its pages."""

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.accounts import pending
from drivesel.catalogue.importing.rating_pages import likely_pages, pages_with_ratings
from drivesel.core.errors import InputError, NotFoundError
from drivesel.core.text import tr
from drivesel.tabular.sources.opening import is_pdf
from drivesel.tabular.sources.pdf.pages import page_count, page_numbers, page_picture, pages_text, table_words
from drivesel.web import background
from drivesel.web.admission import Editor
from drivesel.web.failures import Json
from drivesel.web.forms import Control, Form, FormSection
from drivesel.web.rendering import link
from drivesel.web.visit import Visit

router = APIRouter(prefix="/catalogue/import/{file_id}/pages")

PAGES = Control(
    "pages",
    tr("Pages with ratings"),
    hint=tr("Counted from the file's first page, whatever is printed on them: 11-16, 19"),
)
_PICTURE_PIXELS = 1600
_THUMBNAIL_PIXELS = 420
_MOST_THUMBNAILS = 60
_MOST_AT_ONCE = 10


def _fetch(visit: Visit, file_id: str) -> tuple[str, bytes]:
    name, content = pending.fetch(visit.author, "catalogue", file_id, visit.db)
    if not is_pdf(content):
        raise NotFoundError(tr("This file is not a PDF."))
    return name, content


@router.api_route("", methods=["GET", "POST"])
def choose(visit: Editor, file_id: str) -> Response:
    """Let a person choose the pages to import.

    On the first visit, the page's script has the likely pages read, with a bar that shows how far it is.
    It then comes back with `found` in the address, and the pages that hold ratings are offered.
    """
    name, content = _fetch(visit, file_id)
    form = Form([FormSection(None, [PAGES, Control("family", "", "hidden")])], visit.query | visit.posted)
    count = background.imports.run(page_count, content)
    if visit.is_post:
        with form.attempt():
            pages = page_numbers(form.values.get("pages", ""))
            if pages[-1] > count:
                raise InputError(tr("The file has only {count} pages.").format(count=count), "pages")
            family = form.values.get("family") or None
            onward = link(f"/catalogue/import/{file_id}", pages=form.values["pages"], family=family)
            return visit.redirect(onward)
    to_read = []
    rating_pages = []
    is_searched = visit.is_post or "found" in visit.query
    if is_searched:
        rating_pages = background.imports.run(pages_with_ratings, content)
        form.values.setdefault("pages", pages_text(rating_pages))
    else:
        to_read = background.imports.run(likely_pages, content)
    return visit.page(
        "pdf_pages.html",
        form.status,
        name=name,
        form=form,
        count=count,
        is_searched=is_searched,
        to_read=to_read,
        rating_pages=rating_pages[:_MOST_THUMBNAILS],
    )


@router.get("/read")
def read_ahead(visit: Editor, file_id: str, pages: str = "") -> Response:
    """Read a few pages, which the process that imports then remembers."""
    _, content = _fetch(visit, file_id)
    words_by_page = background.imports.run(table_words, content, page_numbers(pages)[:_MOST_AT_ONCE])
    return Json({"read": [number for number, _ in words_by_page]})


@router.get("/{number}.png")
def picture(visit: Editor, file_id: str, number: int, small: bool = False) -> Response:
    _, content = _fetch(visit, file_id)
    pixels = _THUMBNAIL_PIXELS if small else _PICTURE_PIXELS
    png = background.documents.run(page_picture, content, number, pixels)
    return Response(png, media_type="image/png", headers={"Cache-Control": "private, max-age=3600"})
