"""Shows and changes the series that the office sells."""

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.catalogue.columns import LABELS
from drivesel.catalogue.db.browse import list_series
from drivesel.catalogue.db.office_range import set_range
from drivesel.knowledge import families
from drivesel.web.admission import Editor, Selector
from drivesel.web.forms import Form
from drivesel.web.visit import Visit

router = APIRouter(prefix="/catalogue/range")


def _page(visit: Visit, form: Form) -> Response:
    ours = visit.catalogue.office_range()
    # The range comes first, and then the office's own imports.
    summaries = sorted(
        list_series(visit.catalogue), key=lambda listed: (listed.series.id not in ours, not listed.user_units)
    )
    return visit.page(
        "range.html",
        form.status,
        form=form,
        summaries=summaries,
        ours=ours,
        families=families(),
        labels=LABELS,
    )


@router.get("")
def show_range(visit: Selector) -> Response:
    return _page(visit, Form([], {}))


@router.post("")
def change_range(visit: Editor) -> Response:
    form = Form([], visit.posted)
    ticked = [series for name, series in form.values.items() if name.startswith("series.")]
    with form.attempt():
        set_range(visit.catalogue, [] if form.values.get("action") == "clear" else ticked)
        return visit.redirect("/catalogue/range", done="saved")
    return _page(visit, form)
