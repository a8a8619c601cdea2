"""Times the reading of PDF pages against pdfplumber's own: python benchmarks/pdf_pages.py [FILE PAGES]

Without a file, it makes ruled and unruled catalogues of 10, 20 and 40 pages, with 450 cells on each.
The library's own extraction is `extract_tables`, by rules or, for unruled pages, by text. Times are processor
seconds, the lesser of two turns.
"""

import io
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import pdfplumber

from drivesel.reports.pdf import render_pdf
from drivesel.tabular.sources.pdf import pages
from drivesel.tabular.sources.pdf.pages import page_numbers, read_pdf

TURNS = 2
COUNTS = (10, 20, 40)
BY_TEXT = {"vertical_strategy": "text", "horizontal_strategy": "text"}


def catalogue(count: int, is_ruled: bool) -> bytes:
    """Make a PDF of `count` pages, each with a table of 45 rows and 10 columns."""
    header = "<tr><th>Type</th>" + "<th>i</th><th>M2 [Nm]</th><th>P1 [kW]</th>" * 3 + "</tr>"
    tables = []
    for page in range(count):
        rows = []
        for row in range(45):
            figures = f"<td>{row + 4.5}</td><td>{page * 45 + row + 100}</td><td>2.25</td>"
            rows.append(f"<tr><td>A{page}</td>{figures * 3}")
        tables.append(f"<h3>Ratings of size {page}</h3><table>{header}{''.join(rows)}</table>")
    border = "border: 0.5pt solid" if is_ruled else ""
    style = f"""body {{ font: 8pt "Noto Sans" }}
        table {{ width: 100%; border-collapse: collapse; break-after: page }}
        td, th {{ text-align: center; {border} }}"""
    return render_pdf(f"<style>{style}</style>{''.join(tables)}")


def by_the_library(content: bytes, numbers: Sequence[int], settings: dict[str, str] | None) -> None:
    with pdfplumber.open(io.BytesIO(content)) as pdf:
        for number in numbers:
            page = pdf.pages[number - 1]
            page.extract_tables(settings)
            page.close()


def by_drivesel(content: bytes, numbers: Sequence[int]) -> None:
    # Pages that are remembered from the last turn would cost nothing.
    pages._recent.clear()
    assert all(sheet.rows for sheet in read_pdf(content, numbers, notes=[]))


def seconds(work: Callable[[], None]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def compare(
    name: str, content: bytes, numbers: Sequence[int], settings: dict[str, str] | None = None
) -> None:
    """Print drivesel's time for these pages beside the library's, whose table `settings` are given."""
    drivesel_times = []
    library_times = []
    for _ in range(TURNS):
        drivesel_times.append(seconds(partial(by_drivesel, content, numbers)))
        library_times.append(seconds(partial(by_the_library, content, numbers, settings)))
    drivesel_time = min(drivesel_times)
    library_time = min(library_times)
    print(
        f"{name}, {len(numbers)} pages: {drivesel_time:.2f} s, {drivesel_time / len(numbers):.3f} s a page, "
        f"{drivesel_time / library_time:.2f} × the library's {library_time:.2f} s"
    )


def main() -> None:
    if len(sys.argv) == 3:
        _, file, typed_pages = sys.argv
        compare(file, Path(file).read_bytes(), page_numbers(typed_pages))
        return
    for name, settings in (("ruled", None), ("unruled", BY_TEXT)):
        content = catalogue(max(COUNTS), is_ruled=settings is None)
        for count in COUNTS:
            compare(name, content, range(1, count + 1), settings)


if __name__ == "__main__":
    main()
