"""Makes the selection report, as HTML and as PDF."""

import datetime
from collections.abc import Mapping

from drivesel.core.citations import cite, works_cited
from drivesel.core.text import Text
from drivesel.reports import phrases, summary
from drivesel.reports.choices import ListedCost, choices
from drivesel.reports.letterhead import Letterhead
from drivesel.reports.outline.svg import outline_svg
from drivesel.reports.templating import render_html
from drivesel.reports.torque_chart import torque_chart
from drivesel.reports.train_diagram import train_diagram
from drivesel.selection.results import Candidate, Selection


def _works_cited(selection: Selection, drive: Candidate | None, trace: bool) -> list[tuple[Text, Text]]:
    """List the short and the full title of each work that the report's printed parts cite."""
    sources = [advice.source for advice in selection.advice]
    if drive:
        sources += [check.source for check in drive.checks]
        sources += [stage.factor_source for stage in drive.stages]
        sources += [note for stage in drive.stages for note in stage.notes]
    if selection.working:
        sources.append(cite("mechanics"))
    if trace:
        sources += [firing.source for firing in selection.trace]
    else:
        sources += [rejection.source for rejection in summary.could_have_served(selection)]
    return [(work["short"], work["full"]) for work in works_cited(sources)]


def selection_html(
    selection: Selection,
    lang: str = "en",
    drive: Candidate | None = None,
    prices: Mapping[str, Text] | None = None,
    differences: Mapping[str, object] | None = None,
    *,
    letterhead: Letterhead | None = None,
    trace: bool = False,
    costs: Mapping[str, ListedCost] | None = None,
) -> str:
    """Report on `drive`, by default the offer. `prices` and `costs` are by designation.

    With `trace` it adds the reasoning, every drive that was listed and every family that was rejected.
    `differences` is the table that opens the report on replacing an old unit.
    """
    from markupsafe import Markup

    drive = drive or selection.offer
    drawn = drive or next((miss for miss in selection.near_misses if miss.curve), None)
    chart = None
    # Copies of released templates draw the chart for a fixed speed too.
    if drawn and (drawn.curve or drawn.reducer_torque):
        chart = Markup(torque_chart(drawn, lang, height=220))
    return render_html(
        "selection.html",
        lang,
        selection=selection,
        duty=selection.duty,
        drive=drive,
        drawn=drawn,
        choices=choices(selection, costs),
        chart=chart,
        diagram=Markup(train_diagram(drive, lang, width=720)) if drive else None,
        outline=Markup(outline_svg(drive, lang, width=720)) if drive else None,
        prices=prices or {},
        differences=differences,
        letterhead=letterhead,
        trace=trace,
        works=_works_cited(selection, drive, trace),
        today=datetime.date.today().isoformat(),
        say=phrases,
        brief=summary,
        cite=cite,
    )


def selection_pdf(
    selection: Selection,
    lang: str = "en",
    drive: Candidate | None = None,
    prices: Mapping[str, Text] | None = None,
    *,
    letterhead: Letterhead | None = None,
    trace: bool = False,
    costs: Mapping[str, ListedCost] | None = None,
) -> bytes:
    """Print the report that `selection_html` makes."""
    from drivesel.reports.pdf import render_pdf

    return render_pdf(
        selection_html(selection, lang, drive, prices, letterhead=letterhead, trace=trace, costs=costs)
    )
