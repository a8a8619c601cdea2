"""Finds drives to take the place of an installed unit."""

from dataclasses import replace
from functools import partial
from urllib.parse import urlencode

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.catalogue.db.table_rows import label
from drivesel.core.errors import NotFoundError
from drivesel.core.text import tr
from drivesel.duty.keys import duty_keys
from drivesel.reports import replacement as table
from drivesel.selection.replacing.catalogued import similar_units
from drivesel.selection.replacing.from_plate import PLATE_KEYS
from drivesel.web import background, jobs
from drivesel.web.admission import IN_CHOSEN_UNITS, Selector
from drivesel.web.downloads import download
from drivesel.web.duty_form import OTHERS, duty_query, series_field
from drivesel.web.forms import Control, Form, FormSection, control, split_list
from drivesel.web.visit import Visit

router = APIRouter(dependencies=IN_CHOSEN_UNITS)

_DESIGNATION = Control(
    "designation",
    table.OLD,
    hint=tr("As on its nameplate, or leave it empty and give the figures"),
    placeholder="R77 DRN90L4 i=23.37 1.5kW",
    wide=True,
)
_ON_THE_PLATE = (
    "motor_power",
    "speed",
    "ratio",
    "torque",
    "service_factor",
    "poles",
    "shaft_diameter",
    "centre_height",
)
_FURTHER = (
    "speed_min",
    "speed_max",
    "power",
    "load",
    "hours_per_day",
    "mounting",
    "supply_hz",
    "shaft_layout",
    "ambient_temperature",
)
# A duty's own labels speak of the new drive.
_LABELS = {"motor_power": tr("Motor power"), "speed": tr("Output speed"), "torque": tr("Output torque")}


def _control(key: str) -> Control:
    """Make a box for a figure of the old unit, of which nothing is assumed."""
    field = PLATE_KEYS[key] if key in PLATE_KEYS else duty_keys()[key]
    return control(replace(field, label=_LABELS.get(key, field.label), default=None, note=None))


def _form(visit: Visit) -> Form:
    further = [*map(_control, _FURTHER), series_field(visit.catalogue.series()), OTHERS]
    sections = [
        FormSection(None, [_DESIGNATION, *map(_control, _ON_THE_PLATE)]),
        FormSection(tr("Speeds and load really used, site and series"), further, folded=True),
    ]
    return Form(sections, visit.query)


def _query(visit: Visit) -> jobs.ReplacementQuery:
    typed = visit.query
    return jobs.ReplacementQuery(
        designation=typed.get("designation", "").strip(),
        figures={key: typed[key] for key in (*_ON_THE_PLATE, *_FURTHER) if typed.get(key, "").strip()},
        series=split_list(typed.get("series", "")),
        others="others" in typed,
    )


@router.get("/replace")
def replacement_page(visit: Selector) -> Response:
    """List the replacements, or else the units whose names are like one that the catalogue lacks."""
    form = _form(visit)
    query = _query(visit)
    replacement = None
    similar = []
    with form.attempt():
        try:
            if query.designation or query.figures:
                replacement = query.answer(visit.db)
        except NotFoundError as error:
            similar = [label(entry.rating) for entry in similar_units(visit.catalogue, query.designation)]
            if not similar or error.problems[0].field != "designation":
                raise
    return visit.page(
        "replace.html",
        form.status,
        form=form,
        replacement=replacement,
        similar=similar,
        query=urlencode(duty_query(replacement.selection.duty.as_typed())) if replacement else None,
        table=table,
        pdf_address=f"/replace/report.pdf?{visit.request.url.query}",
    )


@router.get("/replace/report.pdf")
def replacement_report(visit: Selector) -> Response:
    make_pdf = partial(jobs.replacement_report, _query(visit), visit.lang, visit.db)
    pdf = background.documents.run(jobs.in_units, visit.units, make_pdf)
    return download(pdf, "replacement.pdf")
