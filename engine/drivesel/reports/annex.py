"""Makes the technical annex of a quotation: one drive and its checks, for the customer."""

from functools import partial

from drivesel.core.citations import cite, works_cited
from drivesel.core.text import LANGUAGES, Text, tr
from drivesel.reports import phrases
from drivesel.reports.letterhead import Letterhead
from drivesel.reports.templating import render_html
from drivesel.reports.torque_chart import torque_chart
from drivesel.reports.train_diagram import train_diagram
from drivesel.selection.results import Candidate, Selection


def _source_for_the_customer(drive: Candidate, source: Text) -> Text:
    """Cite the maker's catalogue in place of the office's imported file, which means nothing outside."""
    ratings = (stage.rating for stage in drive.stages if stage.rating)
    files = {file for rating in ratings for file in (rating.source, rating.dimension_source) if file}
    # The longest goes first, since one file's name may hold another's.
    for file in sorted(files, key=len, reverse=True):
        is_in_bibliography = bool(works_cited([cite(file)]))
        if not is_in_bibliography:
            source = _replaced(source, file, tr("maker's catalogue"))
    return source


def _replaced(text: Text, old: str, new: Text) -> Text:
    """Replace `old` in each language of the text with that language of `new`."""
    return Text._make(words.replace(old, new.get(lang)) for words, lang in zip(text, LANGUAGES, strict=True))


def annex_html(
    selection: Selection,
    drive: Candidate,
    lang: str = "en",
    letterhead: Letterhead | None = None,
    reference: Text | str = "",
) -> str:
    """Make the annex's page.

    Of `selection` it shows only the duty, its assumptions and the advice that the buyer must follow.
    """
    from markupsafe import Markup

    advice = [
        entry for entry in selection.advice if entry.kind in ("warning", "device") and not entry.for_seller
    ]
    sources = [check.source for check in drive.checks] + [entry.source for entry in advice]
    return render_html(
        "annex.html",
        lang,
        duty=selection.duty,
        drive=drive,
        advice=advice,
        assumed=phrases.weighty(selection.assumptions),
        letterhead=letterhead,
        logo=letterhead.logo_address if letterhead else None,
        reference=reference,
        diagram=Markup(train_diagram(drive, lang)),
        chart=Markup(torque_chart(drive, lang, height=210)) if drive.curve else None,
        works=[work["full"] for work in works_cited(sources)],
        cited=partial(_source_for_the_customer, drive),
        say=phrases,
    )


def annex_pdf(
    selection: Selection,
    drive: Candidate,
    lang: str = "en",
    letterhead: Letterhead | None = None,
    reference: Text | str = "",
) -> bytes:
    from drivesel.reports.pdf import render_pdf

    return render_pdf(annex_html(selection, drive, lang, letterhead, reference))
