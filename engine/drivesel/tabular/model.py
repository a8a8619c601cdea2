"""Defines the columns that a caller asks of a table, and the tables and rows that it gets back."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, Literal, NamedTuple, TypeAlias, TypedDict, Unpack, cast

from drivesel.core.errors import Problem
from drivesel.core.fields import Field
from drivesel.core.text import Text
from drivesel.core.units import DecimalMark

# In a mapping, the target for a column that is to be left out.
IGNORE = "ignore"
# The key of the one column of money that is no selling price.
COST = "cost"

Kind = Literal["text", "prose", "quantity", "range", "integer", "money", "date", "raw"]

# What one cell of a file holds, before it is read. An empty cell is "". A workbook also gives numbers,
# booleans, dates and times, and the `Formatted`, `Struck` and `Broken` of `sources`. The type is no closed
# union because `read_records` passes on whatever its caller put in a record.
FileCell: TypeAlias = object
# What a cell is read as. Its type depends on its column's kind, as the table in `Column` shows.
ColumnValue: TypeAlias = Any

# A message quotes at most this many characters of a header or a cell.
QUOTED_LENGTH = 60


class _ColumnOptions(TypedDict, total=False):
    """Lists the attributes of a `Column` that `Column.of` lets its caller set."""

    aliases: tuple[str, ...]
    fallbacks: tuple[str, ...]
    bare_heading: bool
    carried: bool
    by_block: bool
    bounds: str
    approximation: str
    asks: bool


@dataclass(frozen=True)
class Column:
    """A column is one kind of value that the caller can use. Its key and its aliases are headers for it.

    | kind     | value                                                                         |
    | text     | a name or code, as `str`: `007` stays `007`                                   |
    | prose    | free text, as `str`, with dashes, dates and full-width letters left alone     |
    | quantity | `float` in the bare unit of `dimension`; `4%` is 0.04 in dimension "number"   |
    | range    | one such `float` or two (`200~1000`), as a tuple in the order written         |
    | integer  | `int`                                                                         |
    | money    | `Decimal`, for one piece and unscaled; the rest is in `Row.terms`             |
    | date     | `datetime.date`                                                               |
    | raw      | `str`, `float` or `bool` as stored; the heading's `unit` and `mark` not applied |

    `required` means that the header must be there and no cell under it empty.
    """

    key: str
    kind: Kind = "text"
    aliases: tuple[str, ...] = ()
    dimension: str | None = None
    required: bool = False
    minimum: float | None = None
    maximum: float | None = None
    _: KW_ONLY
    label: Text | None = None
    # Headers that mean this column only where no other header does.
    fallbacks: tuple[str, ...] = ()
    # A title or block heading that is only a quantity, such as `0.55 kW`, gives this column's value.
    bare_heading: bool = False
    # It holds one of a few words, so a title such as `Load: steady` may give it.
    is_choice: bool = False
    # An empty cell has the value above it, as where a model is written once for all its ratios.
    carried: bool = False
    # A maker may write it only on the first row of the block that it holds for.
    by_block: bool = False
    # The signs that a cell may begin with, such as `>≥`, where the bound itself is a safe value.
    bounds: str = ""
    # A pattern for words that may stand beside a figure and do not change it, as in `approx 20`.
    approximation: str = ""
    # A doubt about its figures is a question. Its caller must then take answers.
    asks: bool = False
    # Money that includes tax.
    taxed: bool = False

    @property
    def is_text(self) -> bool:
        return self.kind in ("text", "prose")

    @classmethod
    def of(cls, declared: Field, kind: Kind | None = None, **options: Unpack[_ColumnOptions]) -> "Column":
        """Return the column that holds a field. The field's own reader checks the range."""
        options.setdefault("aliases", declared.names)
        return cls(
            declared.key,
            kind or cast(Kind, declared.cell),
            dimension=getattr(declared, "dimension", None),
            required=declared.required,
            label=declared.label,
            is_choice=bool(declared.choices),
            **options,
        )


@dataclass
class Heading:
    """A heading is one column of the file: its header as written, and how that was understood."""

    index: int
    text: str
    column: Column | None = None
    # The unit that the header or mapping gives, with any factor, as in `1000 lbf·in`. For money, a currency's
    # code.
    unit: str = ""
    # The decimal mark. None where the cells do not show it; `units.quantity` then refuses `1,450`.
    mark: DecimalMark | None = None
    # It is left out on purpose, so it is not reported as unknown.
    ignored: bool = False
    # The keys of the columns that an unknown header may mean.
    suggestions: tuple[str, ...] = ()
    # False for the keys of JSON or a form, which stand in no column.
    lettered: bool = True
    # Not a column of the file: a title, a block heading or the user gave its values.
    stated: bool = False
    # It gives the unit, currency or tax basis of another column.
    qualifies: bool = False
    # It stands beside several labelled groups of columns, and serves them all.
    shared: bool = False

    @property
    def key(self) -> str | None:
        return self.column.key if self.column else None

    @property
    def letter(self) -> str:
        return column_letter(self.index)

    @property
    def place(self) -> str:
        """Return the column as messages name it: `Torque (N·m) [D]`."""
        text = self.text[:QUOTED_LENGTH]
        return f"{text} [{self.letter}]".strip() if self.lettered else text


class PriceTerms(NamedTuple):
    """Holds what a file says of one price, wherever it says it."""

    # The codes that the file's `currency_words` can mean: more than one for a sign such as `$`.
    currencies: tuple[str, ...] = ()
    currency_words: str = ""
    taxed: bool | None = None
    tax_rate: Decimal | None = None
    valid_from: date | None = None
    valid_to: date | None = None
    # What it is for, if not for a piece: `m`, `kg`.
    measure: str | None = None
    on_request: bool = False
    # What the printed figure was multiplied and divided by; None where the file does not say.
    scale: Decimal | None = None
    per: Decimal | None = None
    # The price holds from this quantity.
    min_quantity: Decimal | None = None


@dataclass(slots=True)
class Row:
    """Holds one row of a table, both as it was read and as the file has it."""

    # As a spreadsheet shows it, counted from 1.
    number: int
    # By the key of each recognised column. None if the cell is empty or has a problem.
    values: dict[str, ColumnValue]
    # As stored, by `Heading.index`; "" if empty.
    cells: Sequence[FileCell]
    problems: tuple[Problem, ...] = ()
    # For each cell of money that was read, by key.
    terms: Mapping[str, PriceTerms] | None = None


@dataclass
class Table:
    """A table is the rows under one header.

    Its `problems` concern the header and stop an import. Its `notes` say what was applied or left out.
    """

    file: str
    sheet: str | None
    header_row: int | None
    headings: list[Heading]
    rows: list[Row] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    # Titles, block headings and footnotes, by row number.
    remarks: list[tuple[int, str]] = field(default_factory=list)
    # Text that stands in no row: the sheet's name, its page headers and footers, and any cover sheets.
    asides: list[str] = field(default_factory=list)
    # The comments on the sheet's cells, by row number.
    comments: list[tuple[int, str]] = field(default_factory=list)
    # Words of the file that stop the import. Mapping one to IGNORE says that it does not bear on the figures.
    doubts: list[str] = field(default_factory=list)
    # The keys of the required columns that it does not have.
    lacking: list[str] = field(default_factory=list)
    # What an answer had the figures of a row multiplied by, by the row's number.
    factors: dict[int, float] = field(default_factory=dict)
    # What the user answered to the file's questions: a reading's key, by the question's id.
    answers: Mapping[str, str] = field(default_factory=dict)

    @property
    def unknown(self) -> list[Heading]:
        """Return the headings that mean no column, and that are neither left out on purpose nor used."""
        return [
            heading
            for heading in self.headings
            if not (heading.column or heading.ignored or heading.qualifies)
        ]

    def heading(self, key: str | None) -> Heading | None:
        """Return the heading that gives the column with this key, if any does."""
        return next((heading for heading in self.headings if key and heading.key == key), None)

    def problem(self, message: Text, row: Row | None = None, key: str | None = None) -> Problem:
        """Return a caller's own complaint, placed by file, sheet, row and the column with this key."""
        heading = self.heading(key)
        number = row.number if row else self.header_row
        return Problem(message, heading.place if heading else key, self.file, self.sheet, number)

    def about(self, heading: Heading | None, message: Text, row: int | None = None) -> Problem:
        """Return a problem or a note on one column, placed at the header unless a row is given."""
        return Problem(
            message, heading.place if heading else None, self.file, self.sheet, row or self.header_row
        )

    def all_problems(self) -> list[Problem]:
        """Return the problems of the header, and then those of each row."""
        return self.problems + [problem for row in self.rows for problem in row.problems]


def first_few(listed: Sequence[Text | str], most: int) -> list[Text | str]:
    """Return the start of a list for a message, with an ellipsis in place of any more.

    >>> first_few(["2", "3", "5"], 2)
    ['2', '3', '…']
    """
    return [*listed[:most], "…"] if len(listed) > most else list(listed)


def column_letter(index: int) -> str:
    """Return the letters by which a spreadsheet names a column, whose index counts from 0.

    >>> column_letter(0), column_letter(27)
    ('A', 'AB')
    """
    alphabets, letter = divmod(index, 26)
    leading = column_letter(alphabets - 1) if alphabets > 0 else ""
    return leading + chr(ord("A") + letter)
