"""Imports a catalogue file in two steps: a preview that writes nothing, then one revision."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from typing_extensions import TypedDict

from drivesel.catalogue.audit.findings import Finding, FindingJson
from drivesel.catalogue.changes import Changes, Revision
from drivesel.catalogue.columns import DIMENSION_KEYS, SHOWN_KEYS, file_columns, plain_figures, written
from drivesel.catalogue.db import revisions
from drivesel.catalogue.db.reading import Catalogue
from drivesel.catalogue.db.table_rows import RatingEntry
from drivesel.catalogue.exporting import row_cells
from drivesel.catalogue.importing import kept_readings
from drivesel.catalogue.importing.auditing import NEEDS_REASON, is_a_fault
from drivesel.catalogue.importing.drafts import RatedDraft
from drivesel.catalogue.importing.factor_tables import is_factor_table
from drivesel.catalogue.importing.files import read_file, read_rows
from drivesel.catalogue.importing.options import ImportOptions
from drivesel.catalogue.importing.planning import CatalogueImport
from drivesel.catalogue.importing.resolving import FormRow
from drivesel.catalogue.rated import by_input_speed
from drivesel.catalogue.records import Rating
from drivesel.core.errors import InputError, Problem, ProblemJson
from drivesel.core.json_types import JsonObject
from drivesel.core.text import tr
from drivesel.tabular import Question, Sample, SheetView, Table, TableLayout, answers_used, sample
from drivesel.tabular.choices import Choices
from drivesel.tabular.header_report import HeaderReport, header_report
from drivesel.tabular.kept_readings import KeptReading

__all__ = ["ImportOptions", "Preview", "apply_preview", "preview_acceptance", "preview_import", "preview_row"]

# The columns of the few units that a preview shows as they were understood.
_SAMPLED_KEYS = ("model", "variant", *SHOWN_KEYS, *DIMENSION_KEYS, "points")

_NO_ROWS = tr("has a header but no rows.")
_NUMBERS_AS_HEADERS = tr("if the numbers in the header are ratios, head the models' column Model / Ratio.")


class PreviewJson(TypedDict):
    ok: bool
    added: int
    changed: int
    removed: int
    unchanged: int
    series: list[str]
    understood: JsonObject
    mapping: dict[str, str]
    unknown: list[JsonObject]
    doubts: list[str]
    layout: list[JsonObject]
    problems: list[ProblemJson]
    findings: list[FindingJson]
    notes: list[ProblemJson]
    left_out: list[ProblemJson]


@dataclass
class Preview:
    """Holds all that an import would do. `changes` is None while a problem or an impossible row stands."""

    headers: HeaderReport = field(default_factory=HeaderReport)
    problems: list[Problem] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    ratings: list[Rating] = field(default_factory=list)
    changes: Changes | None = None
    # The ids of the file's series.
    series: list[str] = field(default_factory=list)
    # The options' default series, if the rows took it.
    default_series: str | None = None
    # By sheet and number; each could be skipped.
    refused_rows: set[tuple[str | None, int]] = field(default_factory=set)
    # A few units as they were understood, for a person to compare with the file.
    understood: Sample = field(default_factory=Sample)
    # The marks that were given, each tied to its row, and what each cell of each sheet was taken to be.
    layout: TableLayout = field(default_factory=TableLayout)
    views: list[SheetView] = field(default_factory=list)
    # What is wrong with the rows that `skip_faulty` left out.
    left_out: list[Problem] = field(default_factory=list)
    # All that was settled about the file, by a person or by proposal, as a mapping file holds it.
    choices: Choices = field(default_factory=Choices)
    # What the series is to keep for its next such file.
    to_keep: KeptReading | None = None

    @property
    def obstacles(self) -> list[Problem]:
        """Return the problems and the impossible findings, in the file's order."""
        problems = self.problems + [finding.problem for finding in self.findings if finding.blocking]
        sheets = dict.fromkeys(problem.sheet for problem in problems)
        sheet_order = {sheet: place for place, sheet in enumerate(sheets)}
        return sorted(problems, key=lambda problem: (sheet_order[problem.sheet], problem.row or 0))

    def to_json(self, lang: str = "en") -> PreviewJson:
        """Return the preview with only counts of its units. `changes.to_json` lists them."""
        plan = self.changes if self.changes is not None else Changes(0)
        return {
            "ok": self.changes is not None,
            "added": len(plan.added),
            "changed": len(plan.changed),
            "removed": len(plan.removed),
            "unchanged": plan.unchanged,
            "series": self.series,
            "understood": self.understood.to_json(lang),
            "mapping": self.headers.mapping,
            "unknown": [vars(header) for header in self.headers.unknown],
            "doubts": self.headers.doubts,
            "layout": self.choices.layout.to_json(),
            "problems": [problem.to_json(lang) for problem in self.problems],
            "findings": [finding.to_json(lang) for finding in self.findings],
            "notes": [note.to_json(lang) for note in self.notes],
            "left_out": [problem.to_json(lang) for problem in self.left_out],
        }


def preview_import(
    catalogue: Catalogue, content: bytes, name: str, options: ImportOptions | None = None
) -> Preview:
    """Read, audit and plan. Only a file or an option that cannot be read at all raises InputError."""
    given = options or ImportOptions()
    # A file's name may hold bytes that are not text, and it is stored as the rows' source.
    name = "".join(character if character.isprintable() else "?" for character in name)
    tables = read_file(content, name, given)
    kept = kept_readings.recall(catalogue, tables, given)
    options = given
    if kept and kept.choices and not given.fresh:
        options = kept_readings.with_kept(given, kept)
        tables = read_file(content, name, options)

    importing = CatalogueImport(catalogue, tables, options).run()
    left_out = _faults_to_skip(importing)
    if left_out:
        # A run changes its tables, so the next needs new ones.
        tables = read_file(content, name, options)
        importing = CatalogueImport(catalogue, tables, options, faulty=importing.faulty_rows()).run()

    preview = _preview(importing)
    preview.left_out = left_out
    preview.layout = tables.layout
    preview.views = tables.views
    preview.choices = Choices(
        mapping={**options.mapping, **preview.headers.mapping},
        layout=tables.whole_layout,
        answers=answers_used(tables),
    )
    preview.to_keep = kept_readings.reading_to_keep(tables, options, kept)
    if kept and not given.fresh:
        preview.notes[:0] = kept_readings.notes_on(kept, given, name)
    if not preview.problems and not preview.ratings and not any(map(is_factor_table, tables)):
        preview.problems = [Problem(_NO_ROWS, file=name)]
        preview.changes = None
    return preview


def _faults_to_skip(importing: CatalogueImport) -> list[Problem]:
    """Return what is wrong with the faulty rows, if they are to be left out and others would remain."""
    if not importing.options.skip_faulty or not 0 < len(importing.faulty_rows()) < len(importing.rows):
        return []
    audited = [finding.problem for finding in importing.findings if is_a_fault(finding)]
    refused = [problem for problem in importing.log.problems if not isinstance(problem, Question)]
    return list(dict.fromkeys([*refused, *audited]))


def preview_row(
    catalogue: Catalogue,
    cells: Mapping[str, str],
    row_id: int | None = None,
    author: str = "",
    reason: str = "",
) -> Preview:
    """Validate and audit one row of a form: an edit of the unit `row_id`, or else a new unit.

    `cells` is by column key, as `exporting.row_cells` gives it. Each problem's `field` is a key.
    With a `reason`, the audit's findings in the row are accepted.
    """
    edited = None
    if row_id is not None:
        edited = catalogue.by_ids([row_id]).get(row_id)
        if edited is None:
            revisions.plan_retire(catalogue, row_id=row_id)  # raises NotFoundError
        cells = {name: getattr(edited, name) for name in ("series", "model")} | dict(cells)
    tables = read_rows([cells], "", ImportOptions())
    # A form has no row numbers for a problem to name.
    for table in tables:
        [row] = table.rows
        row.number = 0
        table.header_row = None
        row.problems = tuple(replace(problem, row=None) for problem in row.problems)
        table.problems = [replace(problem, row=None) for problem in table.problems]
    citation = f"an edit by {author}" if author else "an edit"
    form = FormRow(citation, row_id, edited)
    return _preview(CatalogueImport(catalogue, tables, ImportOptions(reason=reason.strip()), form).run())


def preview_acceptance(catalogue: Catalogue, entry: RatingEntry, reason: str) -> Preview:
    """Record that what the audit finds in a stored unit is right as printed."""
    if not reason.strip():
        raise InputError(NEEDS_REASON, "reason")
    return preview_row(catalogue, row_cells(entry.rating), entry.id, reason=reason)


def apply_preview(
    catalogue: Catalogue, preview: Preview, author: str = "", message: str = ""
) -> Revision | None:
    """Save the preview as one revision; None if it changes nothing. Raises InputError if it is blocked."""
    if preview.changes is None:
        raise InputError(preview.obstacles)
    revision = revisions.apply(catalogue, preview.changes, author, message)
    if preview.to_keep:
        kept_readings.keep(catalogue, preview.series, preview.to_keep)
    return revision


def _preview(importing: CatalogueImport) -> Preview:
    """Return the preview of an import that has run, with its changes if nothing stands in their way."""
    preview = Preview(
        headers=_header_report(importing.tables),
        problems=list(dict.fromkeys(importing.log.problems)),
        findings=importing.findings,
        ratings=importing.ratings,
        series=list(importing.series),
        refused_rows={(draft.table.sheet, draft.row.number) for draft in importing.rows if draft.refused},
        understood=_sample(importing.rated),
    )
    preview.notes = _notes(importing, preview.headers)
    options = importing.options
    if not options.series and not any(draft.row.values.get("series") for draft in importing.rows):
        preview.default_series = options.default_series
    if preview.obstacles:
        return preview
    try:
        preview.changes = importing.changes()
    except InputError as error:
        preview.problems += error.located(importing.tables[0].file).problems
    preview.notes += importing.staying_notes()
    return preview


def _header_report(tables: Sequence[Table]) -> HeaderReport:
    """Report on the headers. A table of service factors has no models, and does not count as lacking them."""
    rating_tables = [table for table in tables if not is_factor_table(table)]
    lacking = dict.fromkeys(key for table in rating_tables for key in table.lacking)
    return replace(header_report(tables), lacking=list(lacking))


def _notes(importing: CatalogueImport, headers: HeaderReport) -> list[Problem]:
    notes = list(dict.fromkeys(note for table in importing.tables for note in table.notes))
    if not importing.has_bad_header:
        notes += importing.log.notes()
    if sum(unknown.header.replace(".", "").isdecimal() for unknown in headers.unknown) > 1:
        notes.append(Problem(_NUMBERS_AS_HEADERS, file=importing.tables[0].file))
    return notes


def _sample(rated: Sequence[RatedDraft]) -> Sample:
    """Return the first, middle and last units, each at all its input speeds."""
    places = {0, len(rated) // 2, len(rated) - 1} if rated else set()
    rows = []
    for place in sorted(places):
        draft, rating = rated[place]
        for at_speed in by_input_speed(rating):
            number = draft.slower_rows.get(at_speed.input_speed, draft).row.number
            rows.append((number, plain_figures(at_speed) | {"points": written("points", at_speed.points)}))
    return sample([file_columns()[key] for key in _SAMPLED_KEYS], rows)
