"""Reads an enquiry sheet, selects for every row and writes the result workbook.

`sheets` reads the file, and `rows` makes an `Enquiry` of each row. `titles` finds the text that stands over
a row, and `remarks` reads what such text says of the duty. `selecting` answers the enquiries, and `results`
writes the answers.
"""

from drivesel.batch.columns import enquiry_template
from drivesel.batch.results import QUOTABLE, SETTLED, STATUSES, Result, result_workbook
from drivesel.batch.selecting import BatchOptions, select_each, select_one
from drivesel.batch.sheets import SheetOptions, read_enquiries, understood

__all__ = [
    "QUOTABLE",
    "SETTLED",
    "STATUSES",
    "BatchOptions",
    "Result",
    "SheetOptions",
    "enquiry_template",
    "read_enquiries",
    "result_workbook",
    "select_each",
    "select_one",
    "understood",
]
