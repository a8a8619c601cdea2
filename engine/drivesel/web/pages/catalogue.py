"""Browses the catalogue, and shows a unit with its curve, sources and history."""

from collections.abc import Mapping
from dataclasses import replace

from fastapi import APIRouter
from markupsafe import Markup
from starlette.responses import Response

from drivesel.catalogue.changes import KINDS
from drivesel.catalogue.columns import DIMENSION_KEYS, LABELS, SHOWN_KEYS, plain_figures, unit_of, written
from drivesel.catalogue.db import browse
from drivesel.catalogue.db.history import unit_history
from drivesel.catalogue.db.table_rows import RatingEntry, label
from drivesel.catalogue.exporting import export_file, template_file
from drivesel.catalogue.records import Rating
from drivesel.core.errors import NotFoundError
from drivesel.core.text import Text, tr
from drivesel.core.units import quantity
from drivesel.knowledge import families
from drivesel.reports.charts import ChartLine, line_chart
from drivesel.selection.curves import AllowedCurve
from drivesel.selection.index import current_index
from drivesel.web.admission import Selector
from drivesel.web.downloads import download
from drivesel.web.duty_form import series_field
from drivesel.web.forms import Control, Form, FormSection
from drivesel.web.paging import Paging
from drivesel.web.visit import Visit

router = APIRouter(prefix="/catalogue")

_FILTER_LABELS = {
    "motor_kw": LABELS["motor_kw"],
    "speed": tr("Gives speed"),
    "torque": tr("Torque from"),
    "ratio": LABELS["ratio"],
}
# The figures by which a unit is summed up in a list of changes.
_MAIN = (
    *("motor_kw", "ratio", "input_speed", "speed", "torque", "service_factor", "input_power"),
    *("speed_min", "speed_max", "torque_at_min", "torque_at_max", "power_at_min", "power_at_max"),
)


def _main_figures(rating: Rating) -> dict[str, float | None]:
    figures = plain_figures(rating)
    return {key: figures[key] for key in _MAIN}


def catalogue_page(visit: Visit, template: str, status: int = 200, /, **context: object) -> Response:
    """Render a page of the catalogue, with the helpers that its templates call."""
    return visit.page(
        template,
        status,
        label=label,
        labels=LABELS,
        unit_of=unit_of,
        written=written,
        main_figures=_main_figures,
        kinds=KINDS,
        **context,
    )


def family_field(blank: Text) -> Control:
    """Make the select of families. `blank` says what choosing none means."""
    names = {family.id: family.name for family in families().values()}
    return Control("family", LABELS["family"], "select", {"": blank} | names)


def find_entry(visit: Visit, unit_id: int) -> RatingEntry:
    if entry := visit.catalogue.entries_by_ids([unit_id]).get(unit_id):
        return entry
    raise NotFoundError(tr("The catalogue has no unit {n}.").format(n=unit_id))


def successor(visit: Visit, entry: RatingEntry) -> RatingEntry | None:
    """Return the unit as it is now: itself, its edited form, or None if it is retired."""
    if entry.removed_in is None:
        return entry
    return next(
        (live for live in visit.catalogue.entries(entry.rating.series) if live.position == entry.position),
        None,
    )


def _filter(typed: Mapping[str, str]) -> browse.Filter:
    """Read the search form. A figure may be typed with its unit."""

    def figure(key: str, dimension: str) -> float | None:
        return quantity(typed[key], dimension, key) if typed.get(key, "").strip() else None

    return browse.Filter(
        text=typed.get("q", ""),
        series=typed.get("series"),
        family=typed.get("family"),
        motor_kw=figure("motor_kw", "power"),
        speed=figure("speed", "speed"),
        torque=figure("torque", "torque"),
        ratio=figure("ratio", "number"),
    )


@router.get("")
def unit_list(visit: Selector) -> Response:
    catalogue = visit.catalogue
    paging = Paging.of(visit)
    typed = visit.query
    series = catalogue.series()
    fields = [
        Control("q", tr("Search"), placeholder=tr("model or standard")),
        replace(series_field(series), label=LABELS["series"], wide=False),
        family_field(tr("all")),
        *(Control(key, title, unit=unit_of(key)) for key, title in _FILTER_LABELS.items()),
    ]
    form = Form([FormSection(None, fields)], typed)
    page = browse.UnitPage([], 0)
    with form.attempt():
        wanted = _filter(typed)
        page = browse.search(
            catalogue, wanted, limit=paging.limit, offset=paging.offset, sort=typed.get("sort")
        )
    return catalogue_page(
        visit, "catalogue.html", form.status, form=form, page=page, paging=paging, series=series
    )


def _curve_chart(visit: Visit, entry: RatingEntry, width: int) -> Markup | None:
    """Draw the curve that selection holds a duty against."""
    index = current_index(visit.catalogue)
    row = index.row_of(entry.id)
    if row is None:
        return None
    segments = index.curve(row, speed=1.0, torque=1.0)
    if not segments:
        return None
    curve = AllowedCurve(segments)
    line = ChartLine("", [(speed, curve.torque(speed)) for speed in curve.sampled()])
    load_axis = tr("Allowed thrust (N)") if entry.rating.thrust_at_min else tr("Allowed torque (N·m)")
    speed_axis = tr("Output speed (r/min)")
    return Markup(line_chart([line], speed_axis, load_axis, visit.lang, width=width, height=250))


@router.get("/units/{unit_id}")
def unit_page(visit: Selector, unit_id: int) -> Response:
    entry = find_entry(visit, unit_id)
    return catalogue_page(
        visit,
        "unit.html",
        entry=entry,
        current=successor(visit, entry),
        series=visit.catalogue.series(entry.added_in)[entry.rating.series],
        family=families().get(entry.rating.family),
        chart=_curve_chart(visit, entry, width=560),
        narrow_chart=_curve_chart(visit, entry, width=350),
        plain_figures=plain_figures(entry.rating),
        rating_keys=SHOWN_KEYS,
        dimension_keys=DIMENSION_KEYS,
        events=unit_history(visit.catalogue, entry.rating),
    )


@router.get("/export.xlsx")
def export(visit: Selector) -> Response:
    series = visit.query.get("series")
    workbook = export_file(visit.catalogue, "xlsx", [series] if series else [])
    return download(workbook, f"{series or 'catalogue'}.xlsx")


@router.get("/template.xlsx")
def template(visit: Selector) -> Response:
    return download(template_file(visit.lang), "catalogue-template.xlsx")
