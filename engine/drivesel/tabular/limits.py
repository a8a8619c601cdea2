"""Says how large a table may be. Each limit is tested before the memory that it guards is taken."""

from drivesel.core.errors import InputError
from drivesel.core.text import Text, tr

MAX_FILE_BYTES = 100 * 2**20
MAX_UNPACKED_BYTES = 400 * 2**20
MAX_SHEETS = 200
MAX_ROWS = 500_000
MAX_COLUMNS = 256
MAX_CELLS = 10_000_000
MAX_CELL_CHARACTERS = 32_767
MAX_PDF_PAGES = 5_000
MAX_PAGES_READ = 600
MAX_PAGE_CHARACTERS = 100_000
MAX_PAGE_OBJECTS = 200_000


def too_large(what: Text, limit: int, sheet: str | None = None, row: int | None = None) -> InputError:
    """Return the error for a file that has more than `limit` of `what`, such as rows."""
    message = tr(
        "is over the limit of {limit} {what}. Split the file, or remove what is not part of the table."
    )
    return InputError(message.format(limit=f"{limit:,}", what=what), sheet=sheet, row=row)


class Budget:
    """Counts the rows and cells that one file has used so far, over all its sheets."""

    def __init__(self) -> None:
        self.rows = 0
        self.cells = 0

    def spend(self, rows: int, columns: int, sheet: str | None = None) -> None:
        """Count some more rows of this width, and raise InputError if the file is now too large."""
        self.rows += rows
        self.cells += rows * columns
        if columns > MAX_COLUMNS:
            raise too_large(tr("columns"), MAX_COLUMNS, sheet)
        if self.rows > MAX_ROWS:
            raise too_large(tr("rows"), MAX_ROWS, sheet)
        if self.cells > MAX_CELLS:
            raise too_large(tr("cells"), MAX_CELLS, sheet)
