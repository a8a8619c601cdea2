"""Reads every table that users bring. `drivesel.tabular.writing` writes them.

Reading takes four steps, each in a package of its own:

1. `sources` turns a file of any kind into sheets of cells.
2. `proposers` suggest how each sheet is laid out. They may be wrong, and a person may overrule them.
3. `layout` applies that, and gives a block of rows under each header.
4. `values` turns the cells into typed values, or into questions. `phrases` reads the words around them.

reading.py is the way in. It calls laying_out.py for the second and third steps, which calls tables.py for
the fourth.

>>> columns = [Column("model", aliases=("型号",)), Column("torque", "quantity", ("转矩",), "torque")]
>>> [table] = read_tables("型号;转矩 (kN·m)\\n007;1,5\\n".encode("gbk"), "maker.csv", columns)
>>> table.rows[0].number, table.rows[0].values
(2, {'model': '007', 'torque': 1500.0})
"""

from drivesel.tabular.laying_out import Tables
from drivesel.tabular.layout.marks import Mark, TableLayout
from drivesel.tabular.layout.views import SheetView
from drivesel.tabular.limits import MAX_FILE_BYTES
from drivesel.tabular.model import IGNORE, Column, Heading, Row, Table
from drivesel.tabular.reading import read_records, read_tables
from drivesel.tabular.understood import Sample, sample
from drivesel.tabular.values.questions import (
    Answers,
    PossibleReading,
    Question,
    answers_used,
    ask,
    question_id,
    questions_of,
    read_answers,
)

__all__ = [
    "IGNORE",
    "MAX_FILE_BYTES",
    "Answers",
    "Column",
    "Heading",
    "Mark",
    "PossibleReading",
    "Question",
    "Row",
    "Sample",
    "SheetView",
    "Table",
    "TableLayout",
    "Tables",
    "answers_used",
    "ask",
    "question_id",
    "questions_of",
    "read_answers",
    "read_records",
    "read_tables",
    "sample",
]
