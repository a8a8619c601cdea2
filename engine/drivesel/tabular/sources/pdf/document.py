"""Opens a PDF. PDFium surveys and draws its pages, and pdfplumber gives the place of each character."""

import io
import logging
import threading
import unicodedata
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from typing import TYPE_CHECKING

from drivesel.core.errors import InputError
from drivesel.core.text import Text, tr
from drivesel.tabular import limits
from drivesel.tabular.sources.pdf.printed import Printed, read_printed

if TYPE_CHECKING:
    import pdfplumber
    import pypdfium2
    from pdfplumber.page import Page

# PDFium may be used by only one thread at a time.
_ONE_THREAD = threading.RLock()
# A scan may carry a stamp or a page number as text.
_FEWEST_CHARACTERS = 25
# A page with this many shapes and hardly any text has had its letters turned into outlines.
_MANY_OUTLINES = 300
# Engineering judgement: this many letters of a page may be a logo or a symbol in a font of its own.
_LETTERS_MISSED = 10

# This many pieces of text are enough to show whether a page's text is invisible.
_TEXTS_SAMPLED = 40

_LOCKED = tr("is locked with a password. Open it, and save or print a copy without one.")
_DAMAGED = tr("is not a readable PDF: it is damaged or incomplete. Download it again.")
SCAN = tr(
    "is a scan: it holds pictures of text, and no text to read. "
    "Ask the maker for the original PDF or a workbook, or type the ratings into the template."
)
_GUESSED_TEXT = tr(
    "is a scan whose text a program has guessed, so any digit may be wrong. "
    "Ask the maker for the original PDF or a workbook, or type the ratings into the template."
)
_NO_LETTERS = tr("has fonts that do not say which letters they show, so its text cannot be read.")

# Without a handler, each flaw that pdfminer overlooks would be printed.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())


def _count_letters(text: str) -> int:
    """Count the letters and digits in a text. A ligature counts as its letters."""
    return sum(map(str.isalnum, unicodedata.normalize("NFKC", text)))


class Document:
    """Reads the pages of an open PDF, which are counted from 1. `open_pdf` makes one."""

    def __init__(self, content: bytes, pdf: "pypdfium2.PdfDocument") -> None:
        self._content = content
        self._pdf = pdf
        self._parsed: pdfplumber.PDF | None = None
        self.page_count = len(self._pdf)
        if self.page_count > limits.MAX_PDF_PAGES:
            raise limits.too_large(tr("pages"), limits.MAX_PDF_PAGES)

    @contextmanager
    def _page(self, number: int) -> Iterator["pypdfium2.PdfPage"]:
        page = self._pdf[number - 1]
        try:
            yield page
        finally:
            page.close()

    def text(self, number: int) -> str:
        """Return all the page's text, in the order in which it is drawn."""
        with self._page(number) as page:
            return str(page.get_textpage().get_text_range())

    def picture(self, number: int, pixels: int) -> bytes:
        """Return the page as a PNG file, with this many pixels on its longer side."""
        stream = io.BytesIO()
        with self._page(number) as page:
            page.render(scale=pixels / max(page.get_size())).to_pil().save(stream, "PNG", compress_level=3)
        return stream.getvalue()

    def is_scan(self, number: int) -> bool:
        """Return whether the page has hardly any text, but a picture or the outlines of many letters."""
        from pypdfium2 import raw

        with self._page(number) as page:
            if page.get_textpage().count_chars() >= _FEWEST_CHARACTERS:
                return False
            drawn = list(islice(page.get_objects(), _MANY_OUTLINES))
            has_picture = any(shape.type == raw.FPDF_PAGEOBJ_IMAGE for shape in drawn)
            return has_picture or len(drawn) == _MANY_OUTLINES

    def _require_readable(self, number: int) -> None:
        """Refuse a page that is too large to parse, or whose text a program has guessed from a scan."""
        from pypdfium2 import raw

        sheet = f"page {number}"
        with self._page(number) as page:
            if raw.FPDFPage_CountObjects(page) > limits.MAX_PAGE_OBJECTS:
                raise limits.too_large(tr("things drawn on one page"), limits.MAX_PAGE_OBJECTS, sheet)
            if page.get_textpage().count_chars() > limits.MAX_PAGE_CHARACTERS:
                raise limits.too_large(tr("characters"), limits.MAX_PAGE_CHARACTERS, sheet)
            # A program that recognises text lays it unseen over the picture.
            texts = list(islice(page.get_objects([raw.FPDF_PAGEOBJ_TEXT]), _TEXTS_SAMPLED))
            modes = [raw.FPDFTextObj_GetTextRenderMode(text) for text in texts]
        if 2 * modes.count(raw.FPDF_TEXTRENDERMODE_INVISIBLE) > len(modes):
            raise InputError(_GUESSED_TEXT, sheet=sheet)

    def _parse(self, number: int) -> "Page":
        """Parse a page with pdfplumber, which raises errors of every kind on a damaged file."""
        import pdfplumber

        try:
            if self._parsed is None:
                # It reads from memory, so it holds nothing that needs closing.
                self._parsed = pdfplumber.open(io.BytesIO(self._content))
            page = self._parsed.pages[number - 1]
            page.objects  # noqa: B018  It parses the page on first use.
        except Exception:
            raise InputError(_DAMAGED) from None
        return page

    def _has_lost_letters(self, number: int, page: "Page") -> bool:
        """Return whether pdfplumber failed to read the page's letters.

        It gives codes such as `(cid:12)` for some fonts' letters, and silently drops those of others.
        """
        coded = sum(char["text"].startswith("(cid:") for char in page.chars)
        by_pdfium = _count_letters(self.text(number))
        by_pdfplumber = _count_letters("".join(char["text"] for char in page.chars))
        return 2 * coded > len(page.chars) or by_pdfium - by_pdfplumber > _LETTERS_MISSED

    def printed(self, number: int) -> Printed:
        """Return what is printed on a page, or refuse a page whose text cannot be trusted."""
        self._require_readable(number)
        page = self._parse(number)
        try:
            if self._has_lost_letters(number, page):
                raise InputError(_NO_LETTERS, sheet=f"page {number}")
            return read_printed(page)
        finally:
            page.close()


@contextmanager
def open_pdf(content: bytes) -> Iterator[Document]:
    """Open a PDF, or refuse one that is locked or damaged. Other threads wait until it is closed."""
    import pypdfium2

    if len(content) > limits.MAX_FILE_BYTES:
        raise limits.too_large(Text.of("MB"), limits.MAX_FILE_BYTES // 2**20)
    try:
        with _ONE_THREAD, closing(pypdfium2.PdfDocument(content)) as pdf:
            yield Document(content, pdf)
    except pypdfium2.PdfiumError as error:
        is_locked = "password" in str(error) or "security" in str(error)
        raise InputError(_LOCKED if is_locked else _DAMAGED) from None
