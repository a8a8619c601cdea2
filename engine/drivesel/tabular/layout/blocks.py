"""Holds the rows under one header, with the titles and footnotes around them."""

import re
from dataclasses import dataclass, field

from drivesel.tabular.layout.regions import Group
from drivesel.tabular.model import FileCell

# A row's number and its cells.
Line = tuple[int, list[FileCell]]
# The start of a remark that speaks of the rows above it, and not of those below: `*`, `Note`, `以上`.
FOOTNOTE = re.compile(
    r"[*#※①-⑳†‡¹²³⁽]|以上|上[述表]|(?:the )?above\b|continued|//|```|\(?\d\)|(?:notes?|remarks?|source|"
    r"page)\b|注|备注|说明|第.*页|续表",
    re.I,
)


@dataclass
class Block:
    """A block is the rows that the interpreter makes of a region. Its column indexes are the sheet's."""

    header_row: int
    headers: list[str]
    lines: list[Line] = field(default_factory=list)
    # Titles, footnotes and totals, by row number.
    remarks: list[tuple[int, str]] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)
    # The columns that hold the layout's constants, which stand in no column of the file.
    constant_columns: set[int] = field(default_factory=set)
    # The columns in which empty cells were given the value above.
    carried: set[int] = field(default_factory=set)
