"""Works out the changes that importing the tables of a file would make."""

from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace

from drivesel.catalogue.audit.findings import Finding
from drivesel.catalogue.changes import Changes
from drivesel.catalogue.db import revisions
from drivesel.catalogue.db.reading import Catalogue
from drivesel.catalogue.importing.auditing import audit_in_place
from drivesel.catalogue.importing.carried_models import name_first_rows
from drivesel.catalogue.importing.drafting import assign_series, read_cells
from drivesel.catalogue.importing.drafts import Draft, Log, RatedDraft, by_table, grouped
from drivesel.catalogue.importing.factor_tables import is_factor_table, with_factor_tables
from drivesel.catalogue.importing.gear_tables import with_size_class
from drivesel.catalogue.importing.merging import Designations
from drivesel.catalogue.importing.named_rows import named_row_ids, without_skipped
from drivesel.catalogue.importing.options import ImportOptions
from drivesel.catalogue.importing.resolving import FormRow, as_ratings, one_for_each_unit
from drivesel.catalogue.records import Rating, Series
from drivesel.catalogue.series_columns import read_family
from drivesel.core.errors import Problem, quoted
from drivesel.core.text import tr
from drivesel.tabular import Table

# A table's place in its file, and a row's number. One row of a sheet may be in several tables.
RowPlace = tuple[int, int]

_PROVISIONAL = tr("has no output torque or power, so it can only be offered as provisional.")
_STAYING = tr(
    "series {series} has {n} more units that the file does not list. They stay; --replace would remove them."
)
_FAULTY = tr("was left out as faulty, as you asked.")


@dataclass
class CatalogueImport:
    """Takes one file's rows towards the catalogue. `run` goes as far as the audit, and `changes` plans."""

    catalogue: Catalogue
    tables: Sequence[Table]
    options: ImportOptions
    form: FormRow | None = None
    # The rows that an earlier run found faulty, and that are now left out.
    faulty: Container[RowPlace] = ()

    # `run` fills in the rest.
    log: Log = field(default_factory=Log)
    # A draft for every row of the file, refused and skipped ones included.
    rows: list[Draft] = field(default_factory=list)
    series: dict[str, Series] = field(default_factory=dict)
    # The stored units of those series that the file does not list, and that are to stay.
    staying: list[Rating] = field(default_factory=list)
    rated: list[RatedDraft] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    has_bad_header: bool = False

    def run(self) -> "CatalogueImport":
        """Draft, resolve and audit the rows, and return this import. The catalogue is only read."""
        rating_tables = [table for table in self.tables if not is_factor_table(table)]
        self.log.problems += [problem for table in rating_tables for problem in table.problems]
        self.has_bad_header = bool(self.log.problems)
        for table in rating_tables:
            name_first_rows(table, self.options.answers)
        self.rows = [
            Draft(table, row, row.values.copy(), refused=bool(row.problems))
            for table in self.tables
            if table.heading("model")
            for row in table.rows
        ]
        accepted_row_ids = self._accepted_row_ids()
        revision = self.catalogue.revision()
        known = self.catalogue.series(revision)
        drafts = self._read_cells()
        self._settle_series(drafts, known)
        drafts = self._resolve_units(drafts, known, revision)
        rated = self._as_ratings(drafts, revision)
        # Rows that lack a column would only mislead.
        self.rated = [] if self.has_bad_header else rated
        self.findings = audit_in_place(
            self.rated, self.staying, accepted_row_ids, self.options.reason, self.log
        )
        return self

    def _accepted_row_ids(self) -> set[int]:
        """Return the `id` of each `Row` whose findings are accepted. A form with a reason accepts its row."""
        if self.form and self.options.reason:
            return {id(draft.row) for draft in self.rows}
        return named_row_ids(self.options.accept, self.rows, "accept")

    def _read_cells(self) -> list[Draft]:
        drafts = without_skipped(self.rows, self.options.skip, self.log)
        if self.faulty:
            drafts = self._without_faulty(drafts)
        for of_one_table in by_table(drafts):
            read_cells(of_one_table, self.log)
        return drafts

    def _without_faulty(self, drafts: Sequence[Draft]) -> list[Draft]:
        remaining = []
        for draft, place in zip(drafts, self._places(drafts), strict=True):
            if place in self.faulty:
                self.log.note(draft, _FAULTY)
            else:
                remaining.append(draft)
        return remaining

    def _places(self, drafts: Sequence[Draft]) -> list[RowPlace]:
        numbers = {id(table): number for number, table in enumerate(self.tables)}
        return [(numbers[id(draft.table)], draft.row.number) for draft in drafts]

    def _settle_series(self, drafts: Sequence[Draft], known: dict[str, Series]) -> None:
        """Set `series` to the file's series, each with any table of service factors that the file has."""
        options = self.options
        family = read_family(options.family) if options.family else None
        self.series = assign_series(drafts, known, options, family, self.log)
        factor_tables = [table for table in self.tables if is_factor_table(table)]
        if not factor_tables:
            return
        if not self.rows:
            # A file of service factors alone changes a stored series, and must remove none of its units.
            self.series = {name: series for name, series in known.items() if name == options.series}
            self.options = replace(options, replace=False)
        self.series = with_factor_tables(self.series, factor_tables, self.log)

    def _resolve_units(self, drafts: list[Draft], known: Container[str], revision: int) -> list[Draft]:
        """Return one draft for each unit. Also mark new miniature series, and set the units that stay."""
        stored = self.catalogue.ratings(self.series, revision)
        drafts = one_for_each_unit(drafts, stored, self.options, self.form, self.log)
        for group in grouped(drafts, lambda draft: draft.values["series"]):
            name = group[0].values["series"]
            if name not in known:
                self.series[name] = with_size_class(self.series[name], group, self.log)
        if not self.options.replace:
            listed = {draft.stored.key for draft in drafts if draft.stored}
            self.staying = [rating for rating in stored if rating.key not in listed]
        return drafts

    def _as_ratings(self, drafts: Sequence[Draft], revision: int) -> list[RatedDraft]:
        """Make the drafts' ratings, with designations that no staying unit and no other series has."""
        taken = [rating.designation for rating in self.staying]
        for chunk in self.catalogue.scan(("series", "designation"), revision):
            taken += [designation for _, series, designation in chunk if series not in self.series]
        rated = as_ratings(drafts, Designations(taken), self.form, self.log)
        for draft, rating in rated:
            has_output = (
                rating.torque_at_min or rating.torque_at_max or rating.power_at_max or rating.thrust_at_min
            )
            if not (has_output or draft.stored) and self.series[rating.series].capacity == "rated":
                self.log.note(draft, _PROVISIONAL)
        return rated

    @property
    def ratings(self) -> list[Rating]:
        return [rating for _, rating in self.rated]

    def faulty_rows(self) -> set[RowPlace]:
        """Return the rows with a bad cell or a rating in doubt, or none while the header is at fault."""
        if self.has_bad_header:
            return set()
        unread = [draft for draft in self.rows if draft.row.problems]
        return set(self._places([*unread, *self.log.faulty]))

    def changes(self) -> Changes:
        """Return the planned changes, or raise InputError if the catalogue would not take them."""
        if self.form and self.form.row_id is not None:
            return revisions.plan_edit(self.catalogue, self.form.row_id, self.ratings[0])
        replaced = self.series if self.options.replace else ()
        return revisions.plan(self.catalogue, self.ratings, self.series.values(), replaced)

    def staying_notes(self) -> list[Problem]:
        """Return a note for each series that keeps units which the file does not list."""
        if self.form or not self.rows:
            return []
        counts = Counter(rating.series for rating in self.staying)
        return [Problem(_STAYING.format(series=quoted(name), n=count)) for name, count in counts.items()]
