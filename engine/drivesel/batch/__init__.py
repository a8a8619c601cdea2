"""Reads an enquiry sheet, selects for every row and writes the result workbook."""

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
