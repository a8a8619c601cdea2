"""Makes the annex of each line that has a duty: the checks of the drive that is quoted."""

from dataclasses import replace

from drivesel.catalogue.db.reading import open_catalogue
from drivesel.quoting.parties.letterhead import letterhead_of
from drivesel.quoting.quotes.choosing import checked_again, duty_of
from drivesel.quoting.quotes.customer_words import CustomerWords
from drivesel.quoting.quotes.goods import goods_of
from drivesel.quoting.quotes.model import Drive, Record
from drivesel.reports.annex import annex_pdf
from drivesel.reports.overrides import wording
from drivesel.reports.templating import localise
from drivesel.selection import Candidate
from drivesel.selection.selecting import about_one_drive
from drivesel.storage import Database


def annexes(quotation: Record, language: str, db: Database) -> list[tuple[str, bytes]]:
    """Return a bookmark's title and a PDF for each line with a duty.

    The checks are run again, on today's catalogue. They are always those of the whole train, so the annex
    says so where the line leaves a stage out.
    """
    catalogue = open_catalogue(db)
    phrases = wording("quotation")
    letterhead = letterhead_of(quotation.letter.seller, quotation.logo)
    documents = []
    for number, line in quotation.numbered_lines:
        if line.drive is None or line.request.duty is None:
            continue
        checked = checked_again(duty_of(line.request), line.drive, catalogue)
        selection = about_one_drive(checked)
        drive = _renamed(checked, line.drive, CustomerWords(line, phrases), language)
        is_whole = not goods_of(line, line.drive).missing
        reference = phrases["annex_reference" if is_whole else "annex_of_train"]
        pdf = annex_pdf(
            selection, drive, language, letterhead, reference.format(number=quotation.number, line=number)
        )
        bookmark = localise(phrases["annex_title"].format(line=number, drive=drive.designation), language)
        documents.append((str(bookmark), pdf))
    return documents


def _renamed(checked: Candidate, quoted: Drive, words: CustomerWords, language: str) -> Candidate:
    """Return the checked drive, with its stages named as the quotation names them."""
    stages = tuple(
        replace(stage, designation=words.name(stage.designation).get(language), name=words.kind(quoted_stage))
        for stage, quoted_stage in zip(checked.stages, quoted.stages, strict=True)
    )
    return replace(checked, stages=stages, designation=" + ".join(stage.designation for stage in stages))
