"""Makes the screen on which a person says what a file's headers mean. Its macro is in mapping.html.

Each header has a row on the screen, which posts these fields:

- `header.<row>`: the header's text;
- `found.<row>`: the key that the reader found for it;
- `key.<row>` and `unit.<row>`: what the person chose, if anything.

A ticked `doubt.<row>` posts words of the file that do not bear on its figures.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from drivesel.accounts.users import digest
from drivesel.core.text import Text
from drivesel.core.units import bare_unit
from drivesel.tabular import IGNORE, Column
from drivesel.tabular.header_report import HeaderReport


class MappedHeader(NamedTuple):
    """A mapped header is one column of the file. `key` is None while nobody knows what it means."""

    text: str
    key: str | None
    unit: str = ""
    examples: tuple[str, ...] = ()
    suggestions: tuple[str, ...] = ()


class MappingScreen(NamedTuple):
    """Holds the screen's rows, by names that stay the same from one check to the next.

    `labels` and `units` are those of the keys to choose among.
    """

    headers: dict[str, MappedHeader]
    doubts: dict[str, str]
    labels: dict[str, Text]
    units: dict[str, str]
    posted: Mapping[str, str]


def chosen_mapping(values: Mapping[str, str]) -> dict[str, str]:
    """Return the meanings that the person chose on the posted screen, as the table reader takes them."""
    mapping = {}
    for name, header in values.items():
        kind, _, row = name.partition(".")
        if kind == "doubt":
            mapping[header] = IGNORE
        elif kind == "header":
            key = values.get(f"key.{row}", "")
            unit = values.get(f"unit.{row}", "").strip()
            if unit and not key:
                key = values.get(f"found.{row}", "")
            if key:
                mapping[header] = f"{key} ({unit})" if unit and key != IGNORE else key
    return mapping


def _row_name(header: str) -> str:
    return digest(header)[:10]


def choose_meaning(values: dict[str, str], header: str, key: str) -> None:
    """Set the posted screen as if the person had chosen this key for this header."""
    row = _row_name(header)
    values[f"header.{row}"] = header
    values[f"key.{row}"] = key


def _posted_rows(values: Mapping[str, str], wanted_kind: str) -> list[tuple[str, str]]:
    """List the row and the text of each posted field of one kind, such as "header"."""
    rows = []
    for name, text in values.items():
        kind, _, row = name.partition(".")
        if kind == wanted_kind:
            rows.append((row, text))
    return rows


def _headers_in_file(report: HeaderReport) -> list[MappedHeader]:
    """List the unknown headers, and then the known. One that is blank or repeated goes by its column."""
    headers = []
    repeats = Counter((unknown.header, unknown.sheet) for unknown in report.unknown)
    for unknown in report.unknown:
        is_unique = repeats[unknown.header, unknown.sheet] == 1
        text = unknown.header if unknown.header and is_unique else f"column {unknown.column}"
        headers.append(MappedHeader(text, None, examples=unknown.examples, suggestions=unknown.suggestions))
    for text, target in report.mapping.items():
        key, _, unit = target.partition(" (")
        headers.append(MappedHeader(text, key, unit.removesuffix(")")))
    return headers


def mapping_screen(
    report: HeaderReport, columns: Iterable[Column], values: Mapping[str, str]
) -> MappingScreen:
    """Build the screen. If the file could not be read this time, the posted rows in `values` are kept."""
    posted_headers = _posted_rows(values, "header")
    headers = [] if report.mapping else [MappedHeader(text, None) for _, text in posted_headers]
    headers += _headers_in_file(report)
    # A choice stays on the screen, to be undone, though the file is now read so that it has no such header.
    listed = {header.text for header in headers}
    for row, text in posted_headers:
        key = values.get(f"key.{row}", "")
        if key and text not in listed:
            headers.append(MappedHeader(text, key))
    doubts = [*report.doubts, *(text for _, text in _posted_rows(values, "doubt"))]
    by_key = {column.key: column for column in columns}
    return MappingScreen(
        headers={_row_name(header.text): header for header in headers},
        doubts={_row_name(words): words for words in doubts},
        labels={key: column.label or Text.of(key) for key, column in by_key.items()},
        units={key: bare_unit(column.dimension) for key, column in by_key.items() if column.dimension},
        posted=values,
    )
