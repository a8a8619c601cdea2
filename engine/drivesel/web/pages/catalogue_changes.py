"""Edits and retires units, and shows and reverts revisions."""

from dataclasses import replace

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.accounts.users import digest
from drivesel.catalogue.columns import DIMENSION_KEYS, FIELDS, FIGURE_KEYS, LABELS, NUMBER_KEYS
from drivesel.catalogue.db import revisions
from drivesel.catalogue.db.history import diff, history
from drivesel.catalogue.db.table_rows import RatingEntry, label
from drivesel.catalogue.exporting import row_cells
from drivesel.catalogue.importing.preview import apply_preview, preview_row
from drivesel.core.errors import InputError, NotFoundError
from drivesel.core.text import Text, tr
from drivesel.web.admission import Editor, Selector
from drivesel.web.forms import SAVE, Control, Form, FormSection, control, whole_number
from drivesel.web.pages.catalogue import catalogue_page, family_field, find_entry, successor
from drivesel.web.paging import Paging
from drivesel.web.visit import Visit

router = APIRouter(prefix="/catalogue")

MESSAGE = Control("message", tr("Reason, for the history"), wide=True)
REASON = Control(
    "reason",
    tr("Why the figures are right, if the audit doubts them"),
    hint=tr("The reason is kept with the unit, and the audit does not ask again."),
    wide=True,
)

# In pairs, as the form sets them side by side.
_MAIN = (
    *("motor_kw", "poles", "input_speed", "ratio", "speed_min", "speed_max"),
    *("torque_at_min", "torque_at_max", "power_at_min", "power_at_max"),
    *("service_factor", "input_power"),
)
_DOUBTFUL = tr("The audit doubts these figures, so nothing is saved yet. If they are right, save again.")


def series_box(visit: Visit) -> Control:
    """Make a box for the id of a new or known series, which suggests the known."""
    names = {name: series.name for name, series in visit.catalogue.series().items()}
    return Control("series", LABELS["series"], options=names)


def _unit_form(visit: Visit, values: dict[str, str]) -> Form:
    """Make the form that adds or edits a unit. Each box is named as the catalogue's column is."""

    def box(key: str, wide: bool) -> Control:
        return replace(control(FIELDS[key], wide=wide), hint=None)

    def cells(*keys: str) -> list[Control]:
        return [box(key, wide=key not in NUMBER_KEYS) for key in keys]

    names = [box("model", wide=False), box("variant", wide=False), *cells("designation")]
    further = [key for key in FIGURE_KEYS if key not in _MAIN]
    sections = [
        FormSection(None, [series_box(visit), family_field(tr("the series' own")), *names]),
        FormSection(tr("Ratings"), cells(*_MAIN, "source", "note")),
        FormSection(tr("Further ratings"), cells(*further, "points", "slower_inputs"), folded=True),
        FormSection(tr("Dimensions"), cells(*DIMENSION_KEYS, "dimension_source"), folded=True),
        FormSection(None, [REASON, MESSAGE, Control("doubts", "", "hidden")]),
    ]
    return Form(sections, values)


def _save_unit(visit: Visit, form: Form, entry: RatingEntry | None) -> tuple[Response | None, list[Text]]:
    """Save or retire the unit, which is a new one if `entry` is None.

    Return the redirect that follows, and no notes. If the audit has doubts that the user has not yet seen,
    save nothing, and return no redirect and those doubts as the notes.
    """
    catalogue = visit.catalogue
    cells = form.read()
    message = cells.pop("message")
    reason = cells.pop("reason")
    if entry and form.values.get("action") == "remove":
        revisions.apply(catalogue, revisions.plan_retire(catalogue, row_id=entry.id), visit.author, message)
        return visit.redirect("/catalogue", series=entry.rating.series, done="removed"), []
    old_cells = row_cells(entry.rating) if entry else {}
    preview = preview_row(catalogue, old_cells | cells, entry.id if entry else None, visit.author, reason)
    if preview.changes is None:
        raise InputError(preview.obstacles)
    doubts = [finding.problem.message for finding in preview.findings]
    # The form carries a digest of the doubts that it has shown, so saving again accepts just those.
    fingerprint = digest(repr(doubts))
    if doubts and form.values.get("doubts") != fingerprint:
        form.values["doubts"] = fingerprint
        return None, [_DOUBTFUL, *doubts]
    apply_preview(catalogue, preview, visit.author, message)
    rating = preview.ratings[0]
    saved = next((live for live in catalogue.entries(rating.series) if live.rating.key == rating.key), None)
    return visit.redirect(f"/catalogue/units/{saved.id}" if saved else "/catalogue", done="saved"), []


@router.api_route("/units/new", methods=["GET", "POST"])
def new_unit(visit: Editor) -> Response:
    form = _unit_form(visit, visit.query | visit.posted)
    notes: list[Text] = []
    if visit.is_post:
        with form.attempt():
            redirect, notes = _save_unit(visit, form, entry=None)
            if redirect:
                return redirect
    return form.page(visit, tr("New unit"), SAVE, notes=notes, back="/catalogue")


@router.api_route("/units/{unit_id}/edit", methods=["GET", "POST"])
def edit_unit(visit: Editor, unit_id: int) -> Response:
    entry = find_entry(visit, unit_id)
    form = _unit_form(visit, row_cells(entry.rating) | visit.posted)
    notes: list[Text] = []
    if visit.is_post:
        with form.attempt():
            redirect, notes = _save_unit(visit, form, entry)
            if redirect:
                return redirect
    # Someone else may have changed the unit meanwhile, so it is fetched again.
    current = successor(visit, find_entry(visit, unit_id))
    return form.page(
        visit,
        tr("Edit {unit}").format(unit=label(entry.rating)),
        SAVE,
        notes=notes,
        newer=f"/catalogue/units/{current.id}" if current and current.id != unit_id else None,
        back=f"/catalogue/units/{unit_id}",
        remove=tr("Retire the unit"),
    )


@router.get("/history")
def revision_list(visit: Selector) -> Response:
    paging = Paging.of(visit)
    catalogue = visit.catalogue
    on_page = history(catalogue, series=None, limit=paging.limit, offset=paging.offset)
    return catalogue_page(visit, "history.html", revisions=on_page, paging=paging, total=catalogue.revision())


@router.get("/history/{number}")
def revision_page(visit: Selector, number: int) -> Response:
    catalogue = visit.catalogue
    newest = catalogue.revision()
    if not 1 <= number <= newest:
        raise NotFoundError(tr("The catalogue has no revision {n}.").format(n=number))
    [revision] = history(catalogue, series=None, limit=1, offset=newest - number)
    changes = diff(catalogue, number - 1, number)
    return catalogue_page(visit, "revision.html", revision=revision, changes=changes, newest=newest)


@router.api_route("/history/{number}/revert", methods=["GET", "POST"])
def revert(visit: Editor, number: int) -> Response:
    """Bring the catalogue back to this revision, if nobody has changed it since the preview."""
    changes = revisions.plan_revert(visit.catalogue, number)
    form = Form([FormSection(None, [MESSAGE, Control("base", "", "hidden")])], visit.posted)
    if visit.is_post:
        with form.attempt():
            message = form.values.get("message") or f"→ {number}"
            base = whole_number(form.values, "base")
            revisions.apply(visit.catalogue, changes, visit.author, message, base)
            return visit.redirect("/catalogue/history", done="saved")
    form.values["base"] = str(changes.base)
    return catalogue_page(visit, "revert.html", form.status, number=number, changes=changes, form=form)
