"""Puts a series' own data in columns beside its ratings, so that one file holds a whole new series."""

import re
from dataclasses import replace
from functools import cache

from drivesel.catalogue.packed import Packed
from drivesel.catalogue.records import SERIES_FIELDS, Series
from drivesel.catalogue.series_fields import SeriesWording
from drivesel.core.errors import InputError, quoted, suggestion
from drivesel.core.fields import FieldValue
from drivesel.core.text import Text, tr
from drivesel.knowledge import families
from drivesel.tabular.headers import folded

# An empty cell leaves a series' data alone; one of these words clears it.
_NOTHING = ("none", "无")
_ATTRIBUTES = {declared.key: name for name, declared in SERIES_FIELDS.items()}


def _english_and_chinese(wording: Text | None) -> tuple[str, str]:
    """Return the two languages that a file has columns for, however many a `Text` holds."""
    return (wording.en, wording.zh) if wording else ("", "")


def series_cells(series: Series) -> dict[str, str]:
    """Write a series' own data as cells, by column."""
    cells = {}
    for name, declared in SERIES_FIELDS.items():
        value = getattr(series, name)
        if isinstance(declared, SeriesWording):
            english, chinese = _english_and_chinese(value)
            cells[declared.key] = english
            cells[f"{declared.key}_zh"] = chinese
        else:
            cells[declared.key] = declared.text(value) if isinstance(declared, Packed) else value
    return cells


def with_cell(series: Series, key: str, cell: str) -> Series:
    """Return the series with the value of one cell of a file."""
    cell = "" if cell.casefold() in _NOTHING else cell
    name = _ATTRIBUTES[key.removesuffix("_zh")]
    declared = SERIES_FIELDS[name]
    value: FieldValue = cell
    if isinstance(declared, SeriesWording):
        value = _reworded(series, name, cell, is_chinese=key.endswith("_zh"))
    elif isinstance(declared, Packed) or declared.choices:
        value = declared.read(cell)
    return replace(series, **{name: value})


def _reworded(series: Series, name: str, cell: str, is_chinese: bool) -> Text | None:
    """Set one language of a series' wording. It serves for both until the other is given."""
    english, chinese = _english_and_chinese(getattr(series, name))
    if is_chinese:
        if english in ("", series.id):
            english = cell
        chinese = cell
    else:
        if english == chinese:
            chinese = cell
        english = cell
    if english or chinese:
        return Text(english or chinese, chinese or english)
    return Text.of(series.id) if name == "name" else None


@cache
def _family_names() -> dict[str, str]:
    names = {}
    for family in families().values():
        for name in family.name:
            without_brackets = re.sub(r"[(（].*", "", name)
            names[folded(name)] = family.id
            names[folded(without_brackets)] = family.id
    return names | {folded(name): name for name in families()}


def read_family(typed: str) -> str:
    """Return a family's id, from the id or from its name in either language."""
    family_id = typed if typed in families() else _family_names().get(folded(typed))
    if family_id is None:
        known = [*families(), *(name for family in families().values() for name in family.name)]
        message = tr("{typed} is not a family.{hint} `drivesel catalogue families` lists them.")
        raise InputError(message.format(typed=quoted(typed), hint=suggestion(typed, known)), "family")
    return family_id
