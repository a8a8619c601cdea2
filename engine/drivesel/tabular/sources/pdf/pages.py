"""Reads the chosen pages of a PDF into sheets."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from drivesel.core.errors import InputError, Problem, quoted
from drivesel.core.text import Text, tr
from drivesel.tabular import limits
from drivesel.tabular.sources import progress
from drivesel.tabular.sources.pdf.continuing import continued_across, continued_downward, may_continue
from drivesel.tabular.sources.pdf.document import SCAN, Document, open_pdf
from drivesel.tabular.sources.pdf.headers import with_divided_names
from drivesel.tabular.sources.pdf.page import PdfPage, as_sheet, read_page
from drivesel.tabular.sources.sheets import FileSheet

# In characters. `table_words` leaves out a longer title or label, which is prose.
_LONGEST_TITLE = 60
# Only the last few titles above a table are likely to speak of it.
_TITLES_OF_A_TABLE = 3
# A title that only says that a table goes on: `(continued)`, `续表`.
_CONTINUED = re.compile(r"\W*(?:continued|cont\.|续表?|fortsetzung|continua|segue|продолжение)\W*", re.I)
# A table with a row for each quantity names them all within this many rows.
_LABELLED_ROWS = 6

_NOT_PAGES = tr("{typed} is not a list of pages. Write it as in 11-16, 19.")
_NO_SUCH_PAGE = tr("has {count} pages, so there is no page {number}.")
_READ = tr("pages read: {pages}, of {count}.")
_NO_TABLE = tr("holds no table of figures.")
_GOES_ON = tr("goes on with the table of page {number}, and takes from it what it does not repeat.")
_FACES = tr("has no labels for its rows, and takes those that are level with them on page {number}.")
_DIVIDED = tr("a coloured line divides the columns that have two names: above it {first}, below it {second}.")

# The pages last read, by the file's digest and the page's number, oldest first. They are kept because an
# import reads its file again for each correction.
_recent: dict[tuple[bytes, int], PdfPage] = {}


def page_numbers(typed: str) -> list[int]:
    """Return the pages in a list that a person typed, in order.

    >>> page_numbers("19, 11-13")
    [11, 12, 13, 19]
    """
    numbers: set[int] = set()
    plain = re.sub(r"\s*[-–—~～－]\s*", "-", typed.strip(" ,;，；"))
    for part in re.split(r"[\s,;，；、]+", plain):
        pages = _page_range(part)
        if not pages or pages.start == 0:
            raise InputError(_NOT_PAGES.format(typed=quoted(typed)), "pages")
        numbers.update(pages)
    return sorted(numbers)


def _page_range(text: str) -> range:
    """Return the pages that `19` or `11-13` stands for. Any other text gives none."""
    ends = re.fullmatch(r"(\d{1,5})(?:-(\d{1,5}))?", text)
    if ends is None:
        return range(0)
    first, last = ends.groups()
    return range(int(first), int(last or first) + 1)


def pages_text(numbers: Iterable[int]) -> str:
    """Return a list of pages as a person would type it.

    >>> pages_text([11, 12, 13, 19])
    '11-13, 19'
    """
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def require_pages(document: Document, numbers: Sequence[int]) -> None:
    """Refuse pages that the document does not have, or more than one import may read."""
    if beyond := [number for number in numbers if not 0 < number <= document.page_count]:
        raise InputError(_NO_SUCH_PAGE.format(count=document.page_count, number=beyond[0]))
    if len(numbers) > limits.MAX_PAGES_READ:
        raise limits.too_large(tr("pages in one import"), limits.MAX_PAGES_READ)


class _PageReader:
    """Reads pages, each with what it takes over from those before it."""

    def __init__(self, document: Document, content: bytes) -> None:
        self._document = document
        self._digest = hashlib.sha256(content).digest()
        # The pages that have been given what they take over, by number.
        self._completed: dict[int, PdfPage] = {}
        # What each page took over, by its number.
        self.notes: dict[int, Text] = {}

    def _is_recent(self, number: int) -> bool:
        return (self._digest, number) in _recent

    def _page_alone(self, number: int) -> PdfPage:
        """Return a page as it is printed, with nothing taken over."""
        if not self._is_recent(number):
            if len(_recent) >= limits.MAX_PAGES_READ:
                del _recent[next(iter(_recent))]
            _recent[self._digest, number] = read_page(number, self._document.printed(number))
        return _recent[self._digest, number]

    def read(self, numbers: Sequence[int]) -> Iterator[PdfPage]:
        """Yield these pages, and report progress on those that have to be parsed."""
        unparsed = [number for number in numbers if not self._is_recent(number)]
        for number in numbers:
            yield self._with_what_it_takes_over(number)
            if number in unparsed:
                progress.report(unparsed.index(number) + 1, len(unparsed))

    def _with_what_it_takes_over(self, number: int) -> PdfPage:
        """Return a whole page. Those before it are read too, as far back as its table may have begun."""
        first = number
        while first > max(1, number - limits.MAX_PAGES_READ) and first - 1 not in self._completed:
            grids = self._page_alone(first).grids
            if not (grids and may_continue(grids[0])):
                break
            first -= 1
        for earlier in range(first, number + 1):
            self._completed[earlier] = self._continued(
                self._page_alone(earlier), self._completed.get(earlier - 1)
            )
        return self._completed[number]

    def _continued(self, page: PdfPage, before: PdfPage | None) -> PdfPage:
        """Return the page with its first table completed from the page before, if it continues that one."""
        if not (before and before.grids and page.grids):
            return page
        # Under a title of its own, the same header begins another table.
        is_new_table = page.titles and page.grids[0].header_rows and not _says_continued(page, before)
        if grid := continued_across(page.grids[0], before.grids[-1]):
            self.notes[page.number] = _FACES.format(number=before.number)
        elif not is_new_table and (grid := continued_downward(page.grids[0], before.grids[-1])):
            self.notes[page.number] = _GOES_ON.format(number=before.number)
        else:
            return page
        own_titles = {title.text for title in page.titles}
        titles = [title for title in before.titles_of_last if title.text not in own_titles]
        return replace(page, grids=[grid, *page.grids[1:]]).with_titles(titles)


def _says_continued(page: PdfPage, before: PdfPage) -> bool:
    """Return whether each of a page's titles is that of the page before, or says that the table goes on."""
    earlier = {title.text for title in before.titles}
    return all(title.text in earlier or _CONTINUED.fullmatch(title.text) for title in page.titles)


def _with_divided_names(page: PdfPage, notes: list[Problem]) -> PdfPage:
    grids = []
    for grid in page.grids:
        divided, pairs = with_divided_names(grid, page.coloured)
        grids.append(divided)
        if pairs:
            first, second = (Text.join(names) for names in zip(*pairs, strict=True))
            notes.append(Problem(_DIVIDED.format(first=first, second=second), sheet=f"page {page.number}"))
    return replace(page, grids=grids)


def page_count(content: bytes) -> int:
    with open_pdf(content) as document:
        return document.page_count


def page_picture(content: bytes, number: int, pixels: int) -> bytes:
    """Return a page as a PNG file, with this many pixels on its longer side."""
    with open_pdf(content) as document:
        require_pages(document, [number])
        return document.picture(number, pixels)


def table_words(content: bytes, numbers: Sequence[int]) -> list[tuple[int, list[str]]]:
    """Return each of these pages' number, with the headers, first rows and short titles of its tables."""
    with open_pdf(content) as document:
        require_pages(document, numbers)
        return [(page.number, _words_of(page)) for page in _PageReader(document, content).read(numbers)]


def _words_of(page: PdfPage) -> list[str]:
    headers = []
    labels = []
    for grid in page.grids:
        for row in grid.texts[: grid.header_rows or 1]:
            headers += row
        for row in grid.texts[grid.header_rows :][:_LABELLED_ROWS]:
            labels += [text for text in row if len(text) <= _LONGEST_TITLE]
    titles = [title.text for title in page.titles if len(title.text) <= _LONGEST_TITLE]
    return [" ".join(text.split()) for text in headers + labels + titles[-_TITLES_OF_A_TABLE:] if text]


def read_pdf(content: bytes, numbers: Sequence[int], notes: list[Problem]) -> list[FileSheet]:
    """Return a sheet for each of these pages, and add to `notes` what was taken from the look of a page."""
    sheets = []
    budget = limits.Budget()
    with open_pdf(content) as document:
        require_pages(document, numbers)
        reader = _PageReader(document, content)
        for page in reader.read(numbers):
            sheet = as_sheet(_with_divided_names(page, notes))
            if not page.grids and document.is_scan(page.number):
                raise InputError(SCAN, sheet=sheet.name)
            note = reader.notes.get(page.number) if page.grids else _NO_TABLE
            if note:
                notes.append(Problem(note, sheet=sheet.name))
            width = max((len(cells) for _, cells in sheet.rows), default=0)
            budget.spend(len(sheet.rows), width, sheet.name)
            sheets.append(sheet)
        notes.append(Problem(_READ.format(pages=pages_text(numbers), count=document.page_count)))
    return sheets
