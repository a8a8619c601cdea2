"""Makes the documents that answer a question, saved or not."""

from drivesel.calc import Calculation
from drivesel.quoting.parties.letterhead import office_letterhead
from drivesel.quoting.records import Where
from drivesel.reports.calculation import calculation_pdf
from drivesel.reports.enquiry import drive_to_ask_for, enquiry_pdf
from drivesel.reports.selection import selection_pdf
from drivesel.saved.model import SavedQuestion, drive_named
from drivesel.selection.selecting import about_one_drive


def question_pdf(question: SavedQuestion, lang: str, db: Where = None, trace: bool = False) -> bytes:
    """Make a question's report. That of a selection is on its chosen drive, or else on its offer."""
    answer = question.answer(db)
    if isinstance(answer, Calculation):
        return calculation_pdf(answer, lang)
    letterhead = office_letterhead(db)
    drive = drive_named(answer, question.drive, db) if question.drive else None
    if drive is None or drive is answer.offer:
        return selection_pdf(answer, lang, letterhead=letterhead, trace=trace)
    return selection_pdf(about_one_drive(drive, answer), lang, drive, letterhead=letterhead, trace=trace)


def question_enquiry(question: SavedQuestion, lang: str, db: Where = None) -> bytes:
    """Make the supplier enquiry for a selection's chosen drive, or else for its offer."""
    selection = question.select(db)
    drive = drive_named(selection, question.drive, db) if question.drive else drive_to_ask_for(selection)
    return enquiry_pdf(drive, lang, office_letterhead(db))


def question_dxf(question: SavedQuestion, lang: str, db: Where = None) -> bytes:
    """Make the outline drawing of a selection's chosen drive, or else of its offer."""
    from drivesel.reports.outline.dxf import outline_dxf

    selection = question.select(db)
    drive = drive_named(selection, question.drive, db) if question.drive else selection.offer
    return outline_dxf(drive, lang)
