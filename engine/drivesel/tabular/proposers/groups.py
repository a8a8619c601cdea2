"""Finds the groups in a header whose texts hold their labels: `M2 at n1=1400`, or a matrix's `i=11`.

A *label* is the value that a header states, and a *group* is the columns with one label, together with those
that have none. This header has the groups n1 = 900 and n1 = 1400, which share the ratio:

    | Ratio | n2 at n1=900 | M2 at n1=900 | n2 at n1=1400 | M2 at n1=1400 |

In a *matrix* the columns have a label and no name, so they are named `CELLS`. Its *corner* is a header that
names both what runs down and what runs across:

    | Size / Ratio | 11 | 17 |
"""

import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from drivesel.tabular.headers import Headers
from drivesel.tabular.layout.regions import CELLS, Group, Label
from drivesel.tabular.model import Column
from drivesel.tabular.phrases.statements import plain
from drivesel.tabular.proposers.row_texts import column_of
from drivesel.tabular.values.stated_values import CODE, Value, naming_column, readings

# A ratio as a matrix has it over a column: `11` or `7,5`.
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
# What is left of a header's link to its value once the value is taken out: `M2 at`, `M2 @`, `M2 ()`.
_LINK_TO_A_VALUE = re.compile(r"\(\s*\)|\bat\b|[@时]")
# The part of a model's code that follows its series: the `-050` of `NMRV-050`.
_SIZE_IN_A_CODE = re.compile(r"[ .-]?\d.*")
# In characters. A text this long is prose, and is not searched for values.
_LONGEST_HEADER = 120


class GroupValues(NamedTuple):
    """Holds a header's texts, and the value that each grouped column stands under."""

    # As given, but with a matrix's corner and the headers beside it spelt out.
    texts: list[str]
    # By column index. It is empty where the header has no groups.
    values: dict[int, Value]


class _Corner(NamedTuple):
    """Holds the two names in a matrix's corner: `Size` for the model, and `Ratio` for the other."""

    model: str
    other: str


def _corner(text: str, naming: Column, headers: Headers) -> _Corner | None:
    """Return the two names in a corner such as `Size \\ Ratio`, or None if the text is no corner."""
    parts = [part for part in dict.fromkeys(re.split(r"\s*[\\/]\s*", text)) if headers.match(part)]
    names = [part for part in parts if column_of(part, headers) == naming]
    if len(parts) != 2 or not names:
        return None
    return _Corner(model=names[0], other=next(part for part in parts if part != names[0]))


def _with_matrix_spelt_out(texts: Sequence[str], headers: Headers) -> list[str]:
    """Spell out a matrix's header as a header of two rows would be joined.

    `Size \\ Ratio | 11 | 17` becomes `Size | Ratio 11 | Ratio 17`, and `Ratio | QB2 | QB3` becomes
    `Ratio | model QB2 | model QB3`. Any other header is returned as it is.
    """
    spelt = list(texts)
    naming = naming_column(headers)
    unknown = [index for index, text in enumerate(texts) if text and not headers.match(text)]
    number_columns = [index for index in unknown if _NUMBER.fullmatch(texts[index])]
    code_columns = [index for index in unknown if CODE.fullmatch(texts[index])]
    if naming is None or max(len(number_columns), len(code_columns)) < 2:
        return spelt
    name_across = naming.key
    for index in unknown:
        corner = _corner(texts[index], naming, headers)
        if corner is None:
            continue
        # The corner's own column keeps the name of what runs down.
        if len(number_columns) > 1:
            spelt[index] = corner.model
            name_across = corner.other
        else:
            spelt[index] = corner.other
            name_across = corner.model
    do_models_run_down = any(column_of(text, headers) == naming for text in spelt)
    if do_models_run_down:
        # Only a corner can say what the numbers are.
        matrix_columns = number_columns if name_across != naming.key else []
    else:
        # Codes are taken for models only if all are of one series.
        series = {_SIZE_IN_A_CODE.sub("", texts[index]) for index in code_columns}
        matrix_columns = code_columns if len(series) == 1 else []
    for index in matrix_columns:
        spelt[index] = f"{name_across} {texts[index]}"
    return spelt


def _model_in(text: str, headers: Headers) -> Value | None:
    """Return the model in a header such as `Size QB2 torque`."""
    name, _, words = text.partition(" ")
    naming = naming_column(headers)
    if naming is None or naming not in headers.listed(name):
        return None
    if code := CODE.match(words):
        return Value(naming, code[0], words[code.end() :].strip())
    return Value(naming, words, "") if re.fullmatch(r"\S*\d\S*", words) else None


def _value_in(text: str, headers: Headers) -> Value | None:
    """Return the likeliest value that a header states, such as the input speed in `M2 at n1=1400`.

    The value's `rest` is what is left of the header, here `M2`. It is empty over a matrix's cells.
    """
    text = plain(text)
    values = [
        value._replace(rest=_LINK_TO_A_VALUE.sub(" ", value.rest).strip(" ,;"))
        for value in readings(text, headers)
    ]
    if model := _model_in(text, headers):
        values.append(model)
    understood = [value for value in values if not value.rest or headers.match(value.rest)]
    for value in understood:
        # In `1400 rpm n2`, n2 is the column, and not the name of the 1400.
        leaves_another_name = value.rest and value.column not in headers.named(value.rest)
        if leaves_another_name:
            return value
    if understood:
        return understood[0]
    # Beside unknown words, a value counts only if it is written with `=` or `:`.
    return next((value for value in values if value.explicit), None)


def group_values(texts: Sequence[str], headers: Headers) -> GroupValues:
    """Find the column whose values are spread across a header, as n1 is in `M2 n1=900 | M2 n1=1400`.

    It is the column that the header gives the most different values, and they must be two at least.
    """
    texts_with_digits = sum(any(map(str.isdigit, text)) for text in texts if len(text) < _LONGEST_HEADER)
    if texts_with_digits < 2:
        return GroupValues(list(texts), {})
    texts = _with_matrix_spelt_out(texts, headers)
    stated = {}
    # Only the values in unknown headers count: a known one may have a figure in its name.
    figures_by_column: dict[Column, set[str]] = defaultdict(set)
    for index, text in enumerate(texts):
        if len(text) < _LONGEST_HEADER and (value := _value_in(text, headers)):
            stated[index] = value
            if not headers.match(text):
                figures_by_column[value.column].add(value.text)
    column = max(figures_by_column, key=lambda column: len(figures_by_column[column]), default=None)
    if column is None or len(figures_by_column[column]) < 2:
        return GroupValues(texts, {})
    values = {
        index: value
        for index, value in stated.items()
        if value.column == column and value.text in figures_by_column[column]
    }
    return GroupValues(texts, values)


def count_known(texts: Sequence[str], headers: Headers) -> int:
    """Count the different known headers in a row, those in groups included."""
    texts, values = group_values(texts, headers)
    shared = [text for index, text in enumerate(texts) if index not in values]
    return headers.count(shared) + len({texts[index] for index in values})


def find_groups(texts: Sequence[str], headers: Headers) -> list[Group]:
    """Return a header's groups of columns. A plain header is one group, with no labels."""
    texts, values = group_values(texts, headers)
    if not values:
        return repeated_lists(texts, headers) or [Group(headers=dict(enumerate(texts)))]
    shared = {index: text for index, text in enumerate(texts) if index not in values}
    for index in _columns_past_last_group(values):
        shared[index] = values.pop(index).rest
    by_label: dict[Label, dict[int, str]] = defaultdict(dict)
    for index, value in values.items():
        by_label[Label(value.column.key, value.text)][index] = value.rest or CELLS
    return [
        Group(headers=dict(sorted((shared | own).items())), own=tuple(own), labels=(label,))
        for label, own in by_label.items()
    ]


def _columns_past_last_group(values: Mapping[int, Value]) -> list[int]:
    """Return the columns at the right end that seem to be in the last group, and belong to all.

    A text file shows no end of the last group, so its label spreads over the columns after it. Those are told
    by names that no other group has, as `Mass` is in `M2 n1=900 | M2 n1=1400 | Mass n1=1400`.
    """
    columns_by_name = Counter(value.rest for value in values.values())
    # No more are taken than there are repeated names. With none, nothing shows which columns a group has.
    repeats = len(values) - len(columns_by_name)
    from_the_right = sorted(values, reverse=True)[:repeats]
    return list(itertools.takewhile(lambda index: columns_by_name[values[index].rest] == 1, from_the_right))


def repeated_lists(texts: Sequence[str], headers: Headers) -> list[Group]:
    """Find lists that stand side by side under the same headers: `Model | Price | Model | Price`."""
    filled = [index for index, text in enumerate(texts) if text]
    # The number of headers in one list.
    period = len({texts[index] for index in filled})
    if not (1 < period < len(filled) and len(filled) % period == 0):
        return []
    naming = naming_column(headers)
    meanings = [column for text in texts for column in (*headers.named(text), column_of(text, headers))]
    if naming is None or naming not in meanings:
        return []
    if any(texts[index] != texts[filled[place % period]] for place, index in enumerate(filled)):
        return []
    starts = [0, *filled[period::period], len(texts)]
    spans = [range(start, end) for start, end in itertools.pairwise(starts)]
    return [Group(headers={index: texts[index] for index in span}, own=tuple(span)) for span in spans]
