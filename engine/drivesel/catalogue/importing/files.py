"""Reads a catalogue file of any format into tables."""

import json
import re
from collections.abc import Mapping, Sequence

from drivesel.catalogue.columns import file_columns, is_no_rating, recognise
from drivesel.catalogue.importing.options import ImportOptions
from drivesel.catalogue.importing.rival_headers import mapping_by_content
from drivesel.catalogue.records import PACKED_FIELDS
from drivesel.core.decoding import decode
from drivesel.core.documents import without_repeats
from drivesel.core.errors import InputError
from drivesel.core.text import Text, tr
from drivesel.tabular import IGNORE, MAX_FILE_BYTES, Table, Tables, limits, read_records, read_tables
from drivesel.tabular.headers import Headers
from drivesel.tabular.sources.opening import is_pdf

# `[{`, `[]` or `{"`, perhaps after a byte-order mark.
_LOOKS_LIKE_JSON = re.compile(rb'(?:\xef\xbb\xbf)?\s*(?:\[\s*[{\]]|\{\s*")')
# A row of JSON may hold a few lists and objects of its own, such as its curve's points.
_BRACKETS_FOR_A_ROW = 10


def read_file(content: bytes, name: str, options: ImportOptions) -> Tables:
    """Return a file's tables. It is read twice if its cells show what some unknown headers mean."""
    if name.lower().endswith(".json") or _LOOKS_LIKE_JSON.match(content):
        try:
            return Tables(read_rows(_json_rows(content, options.encoding), name, options))
        except InputError as error:
            raise error.located(name) from None
    columns = list(file_columns().values())
    pages = _pages(content, name, options)

    def read(mapping: Mapping[str, str]) -> Tables:
        return read_tables(
            content,
            name,
            columns,
            mapping=mapping,
            sheet=options.sheet,
            encoding=options.encoding,
            decimal=options.decimal,
            strict=False,
            recognise=recognise,
            constants=options.constants,
            harmless=is_no_rating,
            answers=options.answers,
            layout=options.layout,
            pages=pages,
        )

    tables = read(options.mapping)
    by_content = mapping_by_content(tables, Headers(columns, options.mapping, recognise))
    newly_mapped = by_content.keys() - options.mapping.keys()
    if newly_mapped:
        return read({**by_content, **options.mapping})
    return tables


def _pages(content: bytes, name: str, options: ImportOptions) -> list[int] | None:
    """Return the pages to read of a PDF, or None for any other file."""
    if not is_pdf(content):
        if options.pages:
            raise InputError(tr("is not a PDF, so it has no pages to choose."), "pages", name)
        return None
    from drivesel.catalogue.importing.rating_pages import chosen_pages

    try:
        return chosen_pages(content, options.pages)
    except InputError as error:
        raise error.located(name) from None


def read_rows(rows: Sequence[Mapping[str, object]], name: str, options: ImportOptions) -> list[Table]:
    """Return the rows of JSON or of a form as tables."""
    keys = {key for row in rows for key in row}
    harmless = {key: IGNORE for key in keys if is_no_rating(key)}
    return read_records(
        map(_with_lists_as_text, rows),
        name,
        list(file_columns().values()),
        mapping={**harmless, **options.mapping},
        decimal=options.decimal,
        recognise=recognise,
        constants=options.constants,
    )


def _with_lists_as_text(row: Mapping[str, object]) -> Mapping[str, object]:
    """Write a row's lists, such as its `points`, as text, since a table's cell holds no list."""
    lists = {key: row[key] for key in PACKED_FIELDS if isinstance(row.get(key), list)}
    return {**row, **{key: json.dumps(value) if value else "" for key, value in lists.items()}}


def _json_rows(content: bytes, encoding: str | None) -> list[Mapping[str, object]]:
    """Return the rows of a JSON file, or refuse one that is too large or is no list of rows."""
    if len(content) > MAX_FILE_BYTES:
        raise limits.too_large(Text.of("MB"), MAX_FILE_BYTES // 2**20)
    # Counting signs bounds the memory that parsing would take.
    brackets = content.count(b"{") + content.count(b"[")
    if brackets > _BRACKETS_FOR_A_ROW * limits.MAX_ROWS or content.count(b",") > limits.MAX_CELLS:
        raise limits.too_large(tr("cells"), limits.MAX_CELLS)
    text = decode(content, encoding=encoding)
    try:
        rows = json.loads(text, object_pairs_hook=without_repeats)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(tr("is not valid JSON: {cause}.").format(cause=str(error))) from None
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise InputError(tr("must hold a list of rows, as `catalogue export --json` prints."))
    return rows
