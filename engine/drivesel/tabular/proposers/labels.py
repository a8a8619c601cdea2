"""Reads the cells that give a value to the columns under them: `4 pole (1400 rpm)`, `n1 = 900`, `C103`."""

import re
from collections.abc import Sequence

from drivesel.core.errors import InputError, quoted, suggestion
from drivesel.core.text import tr
from drivesel.knowledge.layouts import layout_pattern
from drivesel.tabular.headers import Headers
from drivesel.tabular.layout.regions import Label
from drivesel.tabular.model import Column
from drivesel.tabular.phrases.statements import plain
from drivesel.tabular.proposers.header_rows import names_a_unit
from drivesel.tabular.values.stated_values import CODE, naming_column, stated_name, stated_values

Labels = tuple[Label, ...]

# One model, or two that are joined or share a column: `C203/C201`, `R37 RF37`.
_MODELS = re.compile(rf"{CODE.pattern}(?: ?[/+ ] ?{CODE.pattern})?")
# A number that is no part of a word: the `900` of `n1 = 900`, but not the `1`.
_FIGURE = re.compile(r"(?<![^\W\d_])(?<![\d.,])\d+(?:[.,]\d+)*")
# In characters. A longer cell is a sentence.
_LONGEST_LABEL = 80


def value_labels(text: str, headers: Headers) -> Labels:
    """Return the labels in a cell such as `n1 = 900`, or none if the cell says anything else."""
    if len(text) > _LONGEST_LABEL or not any(map(str.isdigit, text)) or headers.match(text):
        return ()
    # The second spelling makes clauses: `4 pole (1400 rpm)` becomes `poles = 4; ; 1400 rpm; `.
    words = re.sub(r"[()\[\]]", "; ", plain(text))
    words = re.sub(rf"\b(\d\d?) ?(?:{layout_pattern('poles').pattern})", r"poles = \1;", words, flags=re.I)
    for spelling in (text, words):
        values, rest = stated_values(spelling, headers)
        if values and not rest:
            return tuple(Label(value.column.key, value.text) for value in values)
    return ()


def model_label(text: str, headers: Headers) -> Label | None:
    """Return the model that a cell names, if it says nothing else."""
    naming = naming_column(headers)
    if naming is None or len(text) > _LONGEST_LABEL or headers.match(text) or names_a_unit(text):
        return None
    if stated_values(text, headers)[0]:
        return None
    if name := stated_name(text, headers):
        return Label(naming.key, name)
    return Label(naming.key, text) if _MODELS.fullmatch(text) else None


def column_named(key: str, headers: Headers) -> Column:
    """Return the column that a mark gives its value to, or refuse a key that names none."""
    match = headers.known(key)
    if match is None or match.column is None:
        hint = suggestion(key, (column.key for column in headers.columns))
        message = tr("{name} is not a column to set.{hint}")
        raise InputError(message.format(name=quoted(key), hint=hint), "mark")
    return match.column


def marked_label(text: str, key: str, headers: Headers) -> Label:
    """Return the label in a cell that a person marked as giving a value of the column `key`.

    `key` may name a unit: `motor_kw (hp)`. Words with no single figure are left whole, so that they are
    refused as any such cell is.
    """
    column = column_named(key, headers)
    if column.kind in ("text", "prose"):
        name = stated_name(text, headers) if column == naming_column(headers) else None
        return Label(column.key, name or text)
    match = headers.known(key)
    unit = match.unit if match else ""
    for label in value_labels(text, headers) or _stated_labels(text, headers):
        if label.key == column.key:
            has_its_own_unit = " " in label.text
            return label if has_its_own_unit else Label(label.key, f"{label.text} {unit}".strip())
    figures = list(_FIGURE.finditer(text))
    if len(figures) != 1:
        return Label(column.key, text)
    # What follows the figure may be its unit, so it stays.
    [figure] = figures
    value = text[figure.start() :].strip(" )]")
    is_bare = value == figure.group()
    return Label(column.key, f"{value} {unit}".strip() if is_bare else value)


def _stated_labels(text: str, headers: Headers) -> Labels:
    """Return the labels in a cell, whatever else it says."""
    return tuple(Label(value.column.key, value.text) for value in stated_values(text, headers)[0])


def same_value(first: Label, second: Label) -> bool:
    """Return whether two labels give one value, as `1450` and `1450 rpm` do."""
    first_words = first.text.split()
    second_words = second.text.split()
    shared = min(len(first_words), len(second_words))
    return first.key == second.key and first_words[:shared] == second_words[:shared]


def keys_of(labels: Sequence[Label]) -> tuple[str, ...]:
    return tuple(label.key for label in labels)
