"""Imports a maker's file: upload it, map its columns, review the audit and the changes, confirm.

Only the file is kept between requests. Every choice travels in the review page's form, and each press of a
button reads the file again with those choices. The form also carries `reviewed`, a digest of the changes
that it showed, so that confirming saves nothing else.
"""

from collections.abc import Container, Mapping
from dataclasses import replace
from pathlib import PurePath
from typing import Annotated, NamedTuple

from fastapi import APIRouter
from starlette.responses import Response

from drivesel.accounts import pending
from drivesel.accounts.users import digest
from drivesel.catalogue.changes import Changes
from drivesel.catalogue.columns import LABELS, file_columns
from drivesel.catalogue.db.office_range import add_to_range
from drivesel.catalogue.importing.named_rows import row_name
from drivesel.catalogue.importing.options import TorqueOrder
from drivesel.catalogue.importing.preview import ImportOptions, Preview, apply_preview, preview_import
from drivesel.catalogue.importing.rating_pages import likely_pages
from drivesel.core.errors import ConflictError, InputError, Problem
from drivesel.core.text import tr
from drivesel.tabular import MAX_FILE_BYTES, Question, TableLayout
from drivesel.tabular.problem_kinds import each_kind_once
from drivesel.tabular.sources.opening import is_pdf
from drivesel.tabular.sources.pdf.pages import page_count
from drivesel.tabular.values.questions import questions_among
from drivesel.web import background, file_options
from drivesel.web.admission import Editor, needs
from drivesel.web.forms import Control, Form, FormSection, chosen, split_list
from drivesel.web.mapping import chosen_mapping, mapping_screen
from drivesel.web.pages.catalogue import catalogue_page, family_field
from drivesel.web.pages.catalogue_changes import MESSAGE, REASON, series_box
from drivesel.web.pages.catalogue_pdf import PAGES
from drivesel.web.questions import chosen_answers
from drivesel.web.rendering import link
from drivesel.web.sheet_grid import grid_screen, read_as_marked
from drivesel.web.visit import Visit

router = APIRouter(prefix="/catalogue/import")

_TORQUE_ORDER = Control(
    "torque_order",
    tr("Order of a torque range"),
    "select",
    {"": tr("detected"), "top-first": tr("top speed first"), "lowest-first": tr("lowest speed first")},
)
_NOT_AS_SEEN = tr(
    "The changes are no longer those that you reviewed, so nothing was saved. Review them again below."
)
_ROW_NAMES = tr("Row numbers or models, with semicolons between: 7; 12-15")
_REPLACE_SERIES = Control(
    "replace",
    tr("Replace the whole series"),
    "check",
    hint=tr("Units that the file does not list are removed."),
    wide=True,
)
_ROW_BOXES = [
    Control("skip", tr("Rows to skip"), hint=_ROW_NAMES),
    Control("accept", tr("Rows that are right in spite of the audit"), hint=_ROW_NAMES),
]
_ADD_TO_RANGE = Control(
    "add_to_range",
    tr("Add it to our range"),
    "check",
    hint=tr("Selections rank the series that you sell first."),
    wide=True,
)
_FILE = replace(file_options.TABLE_FILE, label=tr("PDF, workbook or CSV file"))
_SKIP_FAULTY = Control("skip_faulty", tr("Leave out every row that has a fault"), "check", wide=True)
# So many columns may be given one value for every row.
_MOST_CONSTANTS = 12
_LONGEST_DEFAULT_SERIES = 60
# A PDF with no more pages than this is read at once.
_FEW_PAGES = 3
# Up to this many faults are listed singly, each with its tick.
_LISTED_SINGLY = 12


class ShownFault(NamedTuple):
    """Holds a problem or a finding, with the name by which its row is skipped or accepted."""

    problem: Problem
    row: str = ""
    acceptable: bool = False


@router.api_route("", methods=["GET", "POST"])
def upload(visit: Annotated[Visit, needs("editor", upload=MAX_FILE_BYTES)]) -> Response:
    form = Form([FormSection(None, [_FILE, _family()])], visit.posted)
    if visit.is_post:
        with form.attempt():
            name, content = visit.file()
            next_step = "/pages" if _has_pages_to_choose(name, content) else ""
            file_id = pending.keep(visit.author, "catalogue", name, content, visit.db)
            family = form.values.get("family") or None
            return visit.redirect(link(f"/catalogue/import/{file_id}{next_step}", family=family))
    return form.page(
        visit,
        tr("Import a catalogue"),
        tr("Read the file"),
        intro=tr(
            "Upload a maker's table as it is. You then check its columns, the audit and the changes. "
            "Nothing is saved until you confirm."
        ),
        template="/catalogue/template.xlsx",
    )


def _has_pages_to_choose(name: str, content: bytes) -> bool:
    """Tell whether the file is a PDF that is long, or has no page that seems to hold ratings.

    A scan or a locked PDF is refused here, where another file can be chosen.
    """
    if not is_pdf(content):
        return False
    try:
        likely = background.imports.run(likely_pages, content)
        return not likely or background.imports.run(page_count, content) > _FEW_PAGES
    except InputError as error:
        raise error.located(name) from None


def _family() -> Control:
    return family_field(tr("from the file or the series"))


def _with_ticks(values: dict[str, str]) -> dict[str, str]:
    """Add each ticked row to `skip` or `accept`, where it stays once its fault and its tick are gone."""
    for field in ("skip", "accept"):
        typed = split_list(values.get(field, ""))
        ticked = [name.removeprefix(f"{field}.") for name in values if name.startswith(f"{field}.")]
        values[field] = "; ".join(dict.fromkeys([*typed, *ticked]))
    return values


def _constant_boxes(values: Mapping[str, str]) -> list[Control]:
    """Make a pair of boxes for each value that is set for every row, and one spare pair."""
    used = max((n + 1 for n in range(_MOST_CONSTANTS) if values.get(f"set.{n}")), default=0)
    boxes = []
    for n in range(min(used + 1, _MOST_CONSTANTS)):
        boxes.append(Control(f"set.{n}", tr("Set for every row"), "select", {"": "–", **LABELS}))
        boxes.append(Control(f"to.{n}", tr("Its value")))
    return boxes


def _chosen_constants(values: Mapping[str, str]) -> dict[str, str]:
    """Return what `_constant_boxes` sent, by the column's key."""
    constants = {}
    for n in range(_MOST_CONSTANTS):
        if key := values.get(f"set.{n}"):
            constants[key] = values.get(f"to.{n}", "")
    return constants


def _chosen_torque_order(values: Mapping[str, str]) -> TorqueOrder | None:
    order = chosen(values, _TORQUE_ORDER)
    if order is None:
        return None
    return "top-first" if order == "top-first" else "lowest-first"


def _options_form(visit: Visit, has_pages: bool) -> Form:
    values = _with_ticks(visit.query | visit.posted)
    series = replace(series_box(visit), hint=tr("A short id, new or known, if the file has no such column"))
    pages = [PAGES] if has_pages else []
    row_boxes = [*_constant_boxes(values), *_ROW_BOXES, _SKIP_FAULTY]
    sections = [
        FormSection(None, [series, _family(), *pages, _REPLACE_SERIES]),
        FormSection(tr("Values that the file lacks, and rows to skip"), row_boxes, folded=True),
        file_options.misread_section(_TORQUE_ORDER, file_options.FRESH),
    ]
    return Form(sections, values)


def _options(values: Mapping[str, str], file_name: str, layout: TableLayout) -> ImportOptions:
    """Return all that the posted form says of how to import the file."""
    return ImportOptions(
        series=values.get("series") or None,
        family=values.get("family") or None,
        replace=bool(values.get("replace")),
        mapping=chosen_mapping(values),
        sheet=file_options.chosen_sheet(values),
        encoding=file_options.chosen_encoding(values),
        decimal=file_options.chosen_decimal(values),
        torque_order=_chosen_torque_order(values),
        constants=_chosen_constants(values),
        skip=split_list(values["skip"]),
        accept=split_list(values["accept"]),
        reason=values.get("reason", ""),
        answers=chosen_answers(values),
        pages=values.get("pages") or None,
        layout=layout,
        skip_faulty=bool(values.get("skip_faulty")),
        fresh=bool(values.get("fresh")),
        default_series=PurePath(file_name).stem[:_LONGEST_DEFAULT_SERIES],
    )


def _fingerprint(changes: Changes) -> str:
    """Hash the changes without their base revision, which moves whenever any other series is changed."""
    return digest(repr(replace(changes, base=0)))


@router.api_route("/{file_id}", methods=["GET", "POST"])
def review(visit: Editor, file_id: str) -> Response:
    name, content = pending.fetch(visit.author, "catalogue", file_id, visit.db)
    return background.for_file(content, _review, visit, file_id, name, content)


def _review(visit: Visit, file_id: str, name: str, content: bytes) -> Response:
    """Read the file as the form says. Save it only if it is confirmed with the changes that were shown."""
    form = _options_form(visit, is_pdf(content))
    preview = Preview()

    def read(layout: TableLayout) -> Preview:
        return preview_import(visit.catalogue, content, name, _options(form.values, name, layout))

    with form.attempt():
        preview = read_as_marked(form, read)
        if form.values.get("action") == "confirm" and preview.changes is not None:
            if form.values.get("reviewed") != _fingerprint(preview.changes):
                raise ConflictError(_NOT_AS_SEEN)
            message = form.values.get("message") or name
            revision = apply_preview(visit.catalogue, preview, visit.author, message)
            if form.values.get("add_to_range"):
                add_to_range(visit.catalogue, preview.series)
            pending.discard(file_id, visit.db)
            onward = f"/catalogue/history/{revision.number}" if revision else "/catalogue"
            return visit.redirect(onward, done="saved")
    return _review_page(visit, name, form, preview)


def _obstacles(preview: Preview, lacking: Container[str | None]) -> list[ShownFault]:
    """List what stops the import. Questions and `lacking` fields are asked for elsewhere on the page."""
    faults = []
    for problem in preview.problems:
        if problem.field in lacking or isinstance(problem, Question):
            continue
        if problem.row and (problem.sheet, problem.row) in preview.refused_rows:
            faults.append(ShownFault(problem, row_name(problem.sheet, problem.row)))
        else:
            faults.append(ShownFault(problem))
    if len(faults) > _LISTED_SINGLY:
        # Each kind is then given once, and without a tick, which could skip only the first of its rows.
        faults = [ShownFault(problem) for problem in each_kind_once([fault.problem for fault in faults])]
    return faults + _findings(preview, blocking=True)


def _findings(preview: Preview, blocking: bool) -> list[ShownFault]:
    """List the audit's findings that stop the import, or else those that only cast doubt."""
    return [
        ShownFault(finding.problem, finding.row_name, finding.acceptable)
        for finding in preview.findings
        if finding.blocking == blocking
    ]


def _ask_for_series_and_family(form: Form, preview: Preview) -> set[str]:
    """Show the first fault of the series or family at its box. Return the boxes that are only still empty."""
    if preview.default_series:
        form.values["series"] = preview.default_series
    problems = [problem for problem in preview.problems if problem.field in ("series", "family")]
    form.report(problems[:1])
    needs_family = any(problem.field == "family" for problem in problems)
    return {"family"} if needs_family and not form.values.get("family") else set()


def _closing_form(form: Form, preview: Preview) -> Form:
    """Make the boxes that stand beside the audit and the button that confirms."""
    values = form.values | {"range_offered": "yes"}
    # A new series starts ticked. Once the tick has been offered, it stays as the person leaves it.
    if not form.values.get("range_offered"):
        is_new_series = preview.changes and preview.changes.series_added
        values["add_to_range"] = "yes" if is_new_series else ""
    boxes = [REASON, _ADD_TO_RANGE, Control("range_offered", "", "hidden"), MESSAGE]
    return Form([FormSection(None, boxes)], values)


def _review_page(visit: Visit, name: str, form: Form, preview: Preview) -> Response:
    """Render the review: the file as it was read, its questions and faults, and the changes to confirm."""
    lacking = _ask_for_series_and_family(form, preview)
    questions = questions_among([*preview.problems, *preview.notes])
    notes = [note for note in preview.notes if not isinstance(note, Question)]
    # Words that a question asks about need no tick of their own.
    asked_about = {question.words for question in questions}
    other_doubts = [words for words in preview.headers.doubts if words not in asked_about]
    columns = file_columns().values()
    faults = [problem for problem in [*preview.obstacles, *preview.left_out] if problem.field not in lacking]
    our_range = visit.catalogue.office_range()
    return catalogue_page(
        visit,
        "import.html",
        form.status,
        name=name,
        form=form,
        closing=_closing_form(form, preview),
        offers_range=any(series not in our_range for series in preview.series),
        preview=preview,
        lacking=lacking,
        questions=questions,
        notes=each_kind_once(notes, by_words=True),
        left_out=each_kind_once(preview.left_out),
        obstacles=_obstacles(preview, lacking),
        doubts=_findings(preview, blocking=False),
        grid=grid_screen(preview.views, preview.layout, columns, form.values, faults),
        screen=mapping_screen(replace(preview.headers, doubts=other_doubts), columns, form.values),
        reviewed=_fingerprint(preview.changes) if preview.changes else None,
    )
