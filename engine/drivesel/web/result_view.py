"""Gathers what the selection page shows of an answer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import urlencode

from markupsafe import Markup

from drivesel.core.errors import InputError
from drivesel.core.text import Text
from drivesel.quoting.pricing.priced_selection import PricedCandidate, costs_of
from drivesel.reports.choices import DriveChoice, choices
from drivesel.reports.outline.svg import outline_svg
from drivesel.reports.phrases import find_drive
from drivesel.reports.torque_chart import has_torque_chart, torque_chart
from drivesel.reports.train_diagram import train_diagram
from drivesel.saved.model import SavedWork, select_within
from drivesel.selection import Candidate, Selection, explain
from drivesel.selection.explaining.named import Explanation
from drivesel.selection.selecting import about_one_drive
from drivesel.web.deciders import Decider, deciders
from drivesel.web.drives import priced_drives
from drivesel.web.duty_form import DutyForm
from drivesel.web.saved_work import question_on
from drivesel.web.visit import Visit

# The widths of the pictures, in pixels.
_PHONE_WIDTH = 330
_CHART_WIDTH = 500
_FULL_WIDTH = 760


class Picture(NamedTuple):
    """A picture is one drawing, laid out for a desk and for a phone."""

    wide: Markup
    narrow: Markup


class _OnShow(NamedTuple):
    """Holds the drive to show. `unknown_name` says why the one that was asked for was not found."""

    drive: Candidate | None
    explanation: Explanation | None = None
    unknown_name: Text | None = None


@dataclass(frozen=True)
class Results:
    """Holds all that results.html shows.

    `drive` is the drive on show: the offer, unless the address names another. `about` is the selection whose
    advice is about that drive. `drawn` is the drive on the chart, which may be a near miss if none fits.
    `remarks` are about the saved work, and `query` reproduces the selection in a link.
    """

    selection: Selection
    choices: list[DriveChoice]
    deciders: list[Decider]
    drive: Candidate | None
    about: Selection
    explanation: Explanation | None
    unknown_name: Text | None
    drawn: Candidate | None
    chart: Picture | None
    diagram: Picture | None
    outline: Picture | None
    prices: dict[str, Text]
    remarks: list[Text] | None
    query: str


def _on_show(visit: Visit, form: DutyForm, selection: Selection) -> _OnShow:
    """Return the drive that the address names, with the reason for its place, or else the offer."""
    offer = selection.offer
    asked = form.typed.get("drive", "").strip()
    if not asked or (offer and offer.designation == asked):
        return _OnShow(offer)
    search = form.search()
    listed = find_drive(selection, asked)
    # An explanation tells its place in the whole catalogue, which would not match this ranking.
    if listed and search["series"]:
        return _OnShow(listed)
    try:
        explanation = explain(selection.duty, asked, visit.db, search["single_stage"])
    except InputError as error:
        if listed:
            return _OnShow(listed)
        return _OnShow(offer, unknown_name=error.problems[0].message)
    return _OnShow(listed or explanation.drive, explanation)


def _picture(
    draw: Callable[[Candidate, str, int], str], drive: Candidate | None, lang: str, width: int
) -> Picture | None:
    """Draw the drive at both widths. Return None if there is no drive, or nothing to draw of it."""
    if drive is None:
        return None
    wide = draw(drive, lang, width)
    if not wide:
        return None
    return Picture(Markup(wide), Markup(draw(drive, lang, _PHONE_WIDTH)))


def _priced(visit: Visit, selection: Selection, drive: Candidate | None) -> Sequence[PricedCandidate]:
    """Price every drive on the page, if the visitor may see prices."""
    if not visit.may("viewer"):
        return ()
    beside = [other for other in (selection.offer, selection.inverter, drive) if other]
    return priced_drives(
        [*selection.candidates, *selection.others, *selection.provisional, *beside], visit.db
    )


def _remarks(
    visit: Visit, form: DutyForm, selection: Selection, saved: SavedWork | None
) -> list[Text] | None:
    """Say how today's answer differs from the saved one. Return None unless the form asks the same."""
    if saved is None:
        return None
    search = question_on(form).search
    if selection.duty != saved.question.duty or search != saved.question.search:
        return None
    return saved.remarks(selection, visit.db)


def results_for(visit: Visit, form: DutyForm, saved: SavedWork | None) -> Results:
    """Select for the form's duty, and gather what the page shows of the answer."""
    selection = select_within(form.duty(), form.search(), visit.db)
    on_show = _on_show(visit, form, selection)
    drive = on_show.drive
    about = selection
    if drive is not None and drive is not selection.offer:
        about = about_one_drive(drive, selection)
    drawn = drive
    if drive is None and on_show.explanation is None:
        drawn = next((miss for miss in selection.near_misses if miss.curve), None)
    priced = _priced(visit, selection, drive)
    chart = None
    if drawn and has_torque_chart(drawn):
        chart = _picture(torque_chart, drawn, visit.lang, _CHART_WIDTH)
    query = form.shared_values
    if saved:
        query["saved"] = str(saved.id)
    return Results(
        selection=selection,
        choices=choices(selection, costs_of(priced)),
        deciders=deciders(selection, selection.offer),
        drive=drive,
        about=about,
        explanation=on_show.explanation,
        unknown_name=on_show.unknown_name,
        drawn=drawn,
        chart=chart,
        diagram=_picture(train_diagram, drive, visit.lang, _FULL_WIDTH),
        outline=_picture(outline_svg, drive, visit.lang, _FULL_WIDTH),
        prices={other.candidate.designation: other.shown for other in priced},
        remarks=_remarks(visit, form, selection, saved),
        query=urlencode(query),
    )
