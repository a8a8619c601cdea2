"""Holds the reports that background processes make. Arguments and results are values that pickle."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from drivesel.core.us_units import shown_in
from drivesel.quoting.parties.letterhead import office_letterhead
from drivesel.reports.comparison import comparison_pdf
from drivesel.reports.replacement import replacement_pdf
from drivesel.saved.model import SavedQuestion
from drivesel.selection.replacing.replacement import Replacement, replacements
from drivesel.web.drives import drives_to_compare, list_prices


def in_units(system: str, make_report: Callable[[], bytes]) -> bytes:
    """Make a report with its figures in "si" or "us" units.

    The choice of units does not reach another process by itself, so it is made again there. `make_report`
    is a `functools.partial`, as a lambda cannot be pickled.
    """
    with shown_in(system):
        return make_report()


def comparison_report(
    question: SavedQuestion, names: Sequence[str], with_prices: bool, lang: str, db: str | None
) -> bytes:
    selection = question.select(db)
    drives = drives_to_compare(selection, names, db)
    prices = list_prices(drives, db) if with_prices else None
    return comparison_pdf(selection.duty, drives, lang, prices)


class ReplacementQuery(NamedTuple):
    """Holds what the replacement page asks. `figures` are from the nameplate, or about the duty."""

    designation: str
    figures: Mapping[str, str]
    series: Sequence[str]
    others: bool

    def answer(self, db: str | None) -> Replacement:
        return replacements(
            self.designation, db, series=self.series, others=self.others, changes=self.figures
        )


def replacement_report(query: ReplacementQuery, lang: str, db: str | None) -> bytes:
    return replacement_pdf(query.answer(db), lang, office_letterhead(db))


def calculation_report(name: str, inputs: Mapping[str, object], lang: str) -> bytes:
    from drivesel.calc import calculate
    from drivesel.reports.calculation import calculation_pdf

    return calculation_pdf(calculate(name, inputs), lang)
