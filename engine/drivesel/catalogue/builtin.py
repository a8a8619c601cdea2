"""Reads the series that ship with drivesel, one folder each under catalogues/."""

import csv
import hashlib
import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import tomli

from drivesel.catalogue.packed import Packed
from drivesel.catalogue.records import RATING_FIELDS, SERIES_FIELDS, Correction, Count, Rating, Series
from drivesel.catalogue.series_fields import SeriesWording
from drivesel.core.errors import InputError, quoted, suggestion
from drivesel.core.fields import FieldValue, Number
from drivesel.core.resources import data_folder
from drivesel.core.text import Text, tr

_FILES = ("series.toml", "ratings.csv", "dimensions.csv", "corrections.csv")
_RATING_COLUMNS = [name for name in RATING_FIELDS if name not in ("series", "family", "corrections")]
_CORRECTION_COLUMNS = ["designation", "field", "printed", "used", "reason_en", "reason_zh"]
# A line of dimensions.csv applies to every rating that agrees with those of these cells it fills.
_SELECTORS = ("model", "variant", "motor_kw", "poles", "ratio")


def load_builtin(root: Path | None = None) -> list[tuple[Series, list[Rating]]]:
    """Return every built-in series with its rows, by series id."""
    return [_load_series(folder) for folder in _folders(root)]


def builtin_fingerprint(root: Path | None = None) -> str:
    """Return a hash that changes whenever a built-in file does. Nothing is parsed."""
    digest = hashlib.sha256()
    for folder in _folders(root):
        for name in _FILES:
            if (folder / name).is_file():
                digest.update(f"\0{folder.name}/{name}\0".encode())
                digest.update((folder / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def _folders(root: Path | None) -> list[Path]:
    return sorted(file.parent for file in (root or data_folder("catalogues")).glob("*/series.toml"))


def _load_series(folder: Path) -> tuple[Series, list[Rating]]:
    series = _read_series(folder / "series.toml")
    ratings = _read_ratings(folder / "ratings.csv", series)
    if (folder / "dimensions.csv").is_file():
        _add_dimensions(folder / "dimensions.csv", ratings)
    if (folder / "corrections.csv").is_file():
        _add_corrections(folder / "corrections.csv", ratings)
    return series, list(ratings.values())


def _read_series(path: Path) -> Series:
    """Read a built-in series from its TOML file. Its id is the name of its folder."""
    try:
        keys = tomli.loads(path.read_text(encoding="utf-8-sig"))
        for name, declared in SERIES_FIELDS.items():
            if name in keys and isinstance(declared, SeriesWording):
                keys[name] = Text(**keys[name])
            elif name in keys and isinstance(declared, Packed):
                # It may be written as in a cell, or as a TOML list or table.
                read = declared.read if isinstance(keys[name], str) else declared.restored
                keys[name] = read(keys[name])
        series = Series(id=path.parent.name, **keys)
    except (ValueError, TypeError) as error:
        message = tr("does not describe a series: {cause}")
        raise InputError(message.format(cause=str(error)), file=str(path)) from None
    for name, declared in SERIES_FIELDS.items():
        if declared.choices and getattr(series, name) not in declared.choices:
            message = tr("must be one of {choices}.").format(choices=Text.join(map(quoted, declared.choices)))
            raise InputError(message, name, str(path))
    return series


def _read_ratings(path: Path, series: Series) -> dict[str, Rating]:
    """Return the rows by designation, in the file's order."""
    ratings: dict[str, Rating] = {}
    for row, values in _read_values(path, required=("model", "designation", "source")):
        rating = Rating(series=series.id, family=series.family, **values)
        if ratings.setdefault(rating.designation, rating) is not rating:
            raise InputError(tr("is given twice."), "designation", str(path), row=row)
    return ratings


def _add_dimensions(path: Path, ratings: dict[str, Rating]) -> None:
    for row, values in _read_values(path, required=("model", "dimension_source")):
        wanted = [(name, values.pop(name)) for name in _SELECTORS if name in values]
        matches = [
            rating
            for rating in ratings.values()
            if all(getattr(rating, name) == value for name, value in wanted)
        ]
        if not matches:
            raise _no_such_rating(path, row, "model")
        ratings.update({rating.designation: replace(rating, **values) for rating in matches})


def _add_corrections(path: Path, ratings: dict[str, Rating]) -> None:
    required = ("designation", "field", "printed", "reason_en", "reason_zh")
    for row, cells in _read_cells(path, _CORRECTION_COLUMNS, required):
        rating = ratings.get(cells["designation"])
        if rating is None:
            raise _no_such_rating(path, row, "designation")
        reason = Text(cells["reason_en"], cells["reason_zh"])
        correction = Correction(cells["field"], cells["printed"], cells.get("used", ""), reason)
        ratings[rating.designation] = replace(rating, corrections=(*rating.corrections, correction))


def _no_such_rating(path: Path, row: int, column: str) -> InputError:
    message = tr("matches no row of ratings.csv.")
    return InputError(message, column, str(path), row=row)


def _read_values(path: Path, required: tuple[str, ...]) -> Iterator[tuple[int, dict[str, FieldValue]]]:
    """Yield each line's row number, and its filled cells as values of a `Rating`."""
    for row, cells in _read_cells(path, _RATING_COLUMNS, required):
        values = {}
        for column, cell in cells.items():
            try:
                values[column] = _value(column, cell)
            except ValueError:
                message = tr("{cell} is not a plain number.")
                raise InputError(message.format(cell=quoted(cell)), column, str(path), row=row) from None
        yield row, values


def _value(column: str, cell: str) -> object:
    declared = RATING_FIELDS[column]
    if isinstance(declared, Packed):
        return declared.read(cell)
    if isinstance(declared, Number):
        return int(cell) if isinstance(declared, Count) else _number(cell)
    return cell


def _number(cell: str) -> float:
    number = float(cell)
    if not math.isfinite(number):
        raise ValueError(cell)
    return number


def _read_cells(
    path: Path, known: list[str], required: tuple[str, ...]
) -> Iterator[tuple[int, dict[str, str]]]:
    """Yield the filled cells of each line, with its row number as a spreadsheet shows it."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            header, *lines = [[cell.strip() for cell in line] for line in csv.reader(file, strict=True)]
    except (OSError, ValueError, csv.Error):
        message = tr("cannot be read as a UTF-8 CSV table.")
        raise InputError(message, file=str(path)) from None
    _check_header(path, header, known)
    for row, line in enumerate(lines, start=2):
        if not any(line):
            continue
        if len(line) != len(header):
            message = tr("has {n} cells under {m} headings.")
            raise InputError(message.format(n=len(line), m=len(header)), file=str(path), row=row)
        cells = {column: cell for column, cell in zip(header, line, strict=True) if cell}
        for column in required:
            if column not in cells:
                raise InputError(tr("must be filled in."), column, str(path), row=row)
        yield row, cells


def _check_header(path: Path, header: list[str], known: list[str]) -> None:
    for column in header:
        if column not in known:
            message = tr("unknown column {column}.{hint}")
            hint = suggestion(column, known)
            raise InputError(message.format(column=quoted(column), hint=hint), file=str(path), row=1)
        if header.count(column) > 1:
            raise InputError(tr("is given twice."), column, str(path), row=1)
