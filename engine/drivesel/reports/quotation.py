"""Makes the quotation as a web page and a PDF."""

import io
from collections.abc import Sequence

from drivesel.reports.letterhead import png_address
from drivesel.reports.pdf import render_pdf
from drivesel.reports.quotation_view import Printable
from drivesel.reports.templating import render_html


def quotation_html(quotation: Printable, lang: str) -> str:
    view = quotation.view(lang)
    return render_html("quotation.html", lang, quotation=quotation, view=view, logo=png_address(view.logo))


def quotation_pdf(quotation: Printable, lang: str, annexes: Sequence[tuple[str, bytes]] = ()) -> bytes:
    """Print the quotation, and then its annexes.

    Each annex is a bookmark's title and a PDF, which keeps its own page numbers.
    """
    pdf = render_pdf(quotation_html(quotation, lang))
    if not annexes:
        return pdf
    from pypdf import PdfWriter

    writer = PdfWriter(clone_from=io.BytesIO(pdf))
    for title, annex in annexes:
        writer.append(io.BytesIO(annex), outline_item=title, import_outline=False)
    stream = io.BytesIO()
    writer.write(stream)
    return stream.getvalue()
