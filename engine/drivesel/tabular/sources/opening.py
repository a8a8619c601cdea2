"""Tells a file's kind from its content, and gives its sheets."""

import re
from collections.abc import Callable, Sequence

from drivesel.core.decoding import decode
from drivesel.core.errors import InputError, Problem
from drivesel.core.text import Text, tr
from drivesel.tabular import limits
from drivesel.tabular.sources.delimited import read_delimited
from drivesel.tabular.sources.sheets import FileSheet

# The first bytes of a ZIP archive, such as an XLSX file, and of an empty one.
_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
# The first bytes of an OLE compound file, such as an XLS file.
_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"

_SAVE_AS = tr("is {kind}, not a table. Save it as XLSX or CSV.")
# The first tag of a web page or of XML.
_MARKUP = re.compile(r"\s*<(?:!doctype|!--|\?xml|html|head|meta|body|table|style|div)", re.I)
# Some programs write a few bytes before a PDF's signature.
_PDF = re.compile(rb"%PDF|.{1,1024}?%PDF-\d\.\d\s+[%\d]", re.S)


def is_pdf(content: bytes) -> bool:
    return not content.startswith(b"PK") and _PDF.match(content) is not None


def read_sheets(
    content: bytes,
    count_headers: Callable[[Sequence[str]], int],
    notes: list[Problem],
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    pages: Sequence[int] | None = None,
) -> list[FileSheet]:
    """Return a file's sheets, and add to `notes` what was left out.

    `count_headers` counts a row's known headers, which shows a text file's delimiter. A PDF gives a sheet for
    each of `pages`, and is refused without them.
    """
    if len(content) > limits.MAX_FILE_BYTES:
        raise limits.too_large(Text.of("MB"), limits.MAX_FILE_BYTES // 2**20)
    if content.startswith((*_ZIP_SIGNATURES, _OLE_SIGNATURE)):
        from drivesel.tabular.sources.workbooks import read_xls, read_xlsx

        read_workbook = read_xlsx if content.startswith(_ZIP_SIGNATURES) else read_xls
        return read_workbook(content, sheet, notes)
    if is_pdf(content):
        if pages is None:
            raise InputError(_SAVE_AS.format(kind=tr("a PDF")))
        from drivesel.tabular.sources.pdf.pages import read_pdf

        return read_pdf(content, pages, notes)
    text = decode(content, encoding=encoding)
    if not _MARKUP.match(text[:1000]):
        return [read_delimited(text, count_headers)]
    is_xml_workbook = "<Workbook" in text[:2000]
    if is_xml_workbook or not re.search(r"<t[dh]\b", text, re.I):
        raise InputError(_SAVE_AS.format(kind=tr("XML or a web page")))
    from drivesel.tabular.sources.html_tables import read_html

    return [read_html(text)]
