"""Keeps with a series what was said about its file, and says it again of the next file with such headers."""

from collections.abc import Sequence
from dataclasses import replace

from drivesel.catalogue.db.kept_readings import store_reading, stored_readings
from drivesel.catalogue.db.reading import Catalogue
from drivesel.catalogue.importing.options import ImportOptions
from drivesel.core.errors import Problem
from drivesel.core.text import tr
from drivesel.tabular import Tables, answers_used
from drivesel.tabular.choices import Choices
from drivesel.tabular.kept_readings import KeptReading, added_to, most_alike, reading_of

_AS_BEFORE = tr("is read as this series' last such file was: {choices}. To start afresh, give --fresh.")
_WAS_SET = tr("this series' last such file was given {pairs}. If that holds for this one too, set it again.")


def recall(catalogue: Catalogue, tables: Tables, options: ImportOptions) -> KeptReading | None:
    """Return the reading that the file's series keeps for headers most like the file's own."""
    documents = stored_readings(catalogue, _series_names(tables, options))
    return most_alike([KeptReading.from_json(document) for document in documents], tables)


def _series_names(tables: Tables, options: ImportOptions) -> set[str]:
    if options.series:
        return {options.series}
    in_file = {row.values["series"] for table in tables if table.heading("series") for row in table.rows}
    in_file.discard(None)
    return in_file or {options.default_series or ""}


def _choices_of(options: ImportOptions) -> Choices:
    return Choices(options.mapping, options.layout, options.answers)


def with_kept(options: ImportOptions, kept: KeptReading) -> ImportOptions:
    """Return the options with a kept reading's choices added. Those in the options overrule the kept ones."""
    choices = _choices_of(options).over(kept.choices)
    return replace(options, mapping=choices.mapping, layout=choices.layout, answers=choices.answers)


def notes_on(kept: KeptReading, given: ImportOptions, file: str) -> list[Problem]:
    """Say what the kept reading added to the options given, and which of its constants were not set again."""
    unset = [f"--set {key}={value}" for key, value in kept.constants.items() if key not in given.constants]
    notes = []
    if added := added_to(_choices_of(given), kept):
        notes.append(Problem(_AS_BEFORE.format(choices=added), file=file))
    if unset:
        notes.append(Problem(_WAS_SET.format(pairs=" ".join(unset)), file=file))
    return notes


def reading_to_keep(
    tables: Tables, options: ImportOptions, earlier: KeptReading | None
) -> KeptReading | None:
    """Return what to keep of this import in the place of `earlier`, or None if there is nothing to store."""
    reading = reading_of(tables, options.mapping, answers_used(tables))
    if reading is None or not (reading.choices or options.constants or earlier):
        return None
    return replace(reading, constants=options.constants, replaces=(earlier.kind,) if earlier else ())


def keep(catalogue: Catalogue, series: Sequence[str], reading: KeptReading) -> None:
    """Store a reading with each of these series. An empty one removes the earlier ones of its kind."""
    document = reading.to_json() if reading.choices or reading.constants else None
    store_reading(catalogue, series, reading.kind, document, reading.replaces)
