"""Reads the values that words give to a whole column or group of columns, as `P1 = 1.1 kW` does."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from drivesel.tabular.headers import Headers, unit_fits
from drivesel.tabular.model import Column
from drivesel.tabular.phrases.statements import CJK, LETTER, clauses, other_words, plain
from drivesel.tabular.phrases.units import dimensions, find_units

# A frame's or a model's name: `RCV 141`, `MB-07B`, `NMRV040/050`.
CODE = re.compile(r"[A-Za-zА-я]{1,6}[ .-]?\d{1,4}[A-Za-z]{0,2}(?:[/-]\d{1,4})?")
# A figure that is no part of a name or a unit: `1.1`, `1 400`.
_FIGURE = re.compile(r"(?<![A-Za-z\d.,/^−–-])[-−]?(?:\d\d? \d{3}(?![\d.,])|\d+(?:[.,]\d+)*)(?![.,]?\d)")
_START_OF_A_WORD = re.compile(rf"(?<![{LETTER}\d])[{LETTER}]|[{CJK}]")
# Words that would pass for a model with a number after them: `Table 3`, `Page 12`.
_NO_MODEL = re.compile(r"sheet|table|tabelle|page|p\.|лист|rev|(?:sub)?total", re.I)
# The round torque by which a frame is known, as in `R47 300 Nm`. The rows give the ratings.
_CLASS_TORQUE = re.compile(r"(?<=\w) \d[\d ]* ?N[ ·.]?m$")
# A fraction of a horsepower: `3/4 hp`, `1-1/2 HP`.
_FRACTION_OF_HP = re.compile(
    r"(?<![\d./])(?:(?P<whole>\d\d?)[- ])?(?P<above>[13])[/⁄](?P<below>[2-8]|1[025]|20)(?= ?hp\b)", re.I
)
# The word after a figure, which may be its unit: `kW`, `[rpm]`, `1/min`, `转/分`.
_MAY_BE_A_UNIT = re.compile(rf"\s*(?:\[[^\]]*\]|[{CJK}/]+|(?:1/|[{LETTER}°%])[^\s,;()]*)")
# After a figure, what makes it a range's end or a bound: `- 900`, `to 5`, `max`, `以上`.
_RANGE_GOES_ON = re.compile(
    r"\s*(?:[-–~…/]|to\b|or\b|and\b|至|或)\s*\d|\s*(?:max|min\b(?![-−])|or (?:less|more)|以[上下内])"
)
# Before a figure, the first end of its range: `1400 /`, `2 to`.
_RANGE_HAS_BEGUN = re.compile(r"\d\s*(?:[-–~…/]|to|or|and|至)\s*$")
# After a quantity, another with a unit of its own: `/ 2 hp`.
_ANOTHER_QUANTITY = re.compile(r"\s*[-–/]\s*[\d.,/]+ ?[^\W\d]")
# A name that is set equal to two figures or more: `n1 = 1400 / 900 rpm`.
_NAME_EQUALS_FIGURES = re.compile(r"(?P<name>.+?)=\s*\d[-\d\s.,/~–]*\d\s*\S*")
# A model after a word for what it is: `Size 040`, `Type: SW 040`.
_LABELLED_MODEL = re.compile(r"(?P<label>\D+?)[:\s]+(?P<model>\S*\d\S*|[A-Za-z]{1,6} \d\S*)")
# Beside these, a figure is a limit, a condition or an example.
_NOT_FOR_ALL_ROWS = re.compile(
    r"\b(?:max\w*|min\w*|up to|over|under|above|below|if|when|than|also|not|permi\w+|allow\w+|reduce|"
    r"multiply|derate|ask|consult|contact|request|see|other)\b|[<>≤≥%]|最[大小高低]|允许|[当请需应]",
    re.I,
)
# The figures of a worked example are no row's.
_EXAMPLE = re.compile(r"\b(?:example|e\.g|beispiel|esempio|пример)\b|[示举]例|例[如:]", re.I)
# The greatest torque or power of a series is no row's.
_EXTREME = re.compile(r"\b(?:max|minim|min\.)|最[大小高低]", re.I)
# Words of a block's heading that add nothing to its values: `Geared motors`, `continued`.
_OF_MOTORS = re.compile(
    r"(?:gear(?:ed)?[- ]?)?motors?|getriebemotoren|motoriduttori|(?:减速)?电动?机|continued|续", re.I
)

_MOST_WORDS_IN_A_NAME = 10
_MOST_VALUES_IN_A_CLAUSE = 6
_LONGEST_CLAUSE = 120


class Value(NamedTuple):
    """Holds a value that some words give to a column.

    `text` is the value as a cell would hold it, and `rest` is what the words say besides.
    """

    column: Column
    text: str
    rest: str
    # Written with `=` or `:`.
    explicit: bool = False


def naming_column(headers: Headers) -> Column | None:
    """Return the column that says what a row is about, such as the model."""
    return next((column for column in headers.columns if column.required and column.kind == "text"), None)


def _holds_numbers(column: Column) -> bool:
    if column.kind == "raw":
        return bool(column.dimension)
    return column.kind in ("quantity", "range", "integer")


def _unit_after(words: str) -> tuple[str, str]:
    """Return the unit that the words after a figure begin with, if any, and the words after that."""
    match = _MAY_BE_A_UNIT.match(words)
    if not match:
        return "", words
    written = match[0].strip(" []")
    # Chinese runs on without a space, so its unit may be any start of the word.
    is_chinese = re.match(f"[{CJK}]", written)
    lengths = range(len(written), 0, -1) if is_chinese else [len(written)]
    for length in lengths:
        unit = written[:length].rstrip(".")
        if dimensions(unit):
            return unit, written[length:] + words[match.end() :]
    return "", words


def _column_and_unit(name: str, unit: str, headers: Headers) -> tuple[Column, str] | None:
    """Return the column of numbers that has this name and takes this unit, and the unit that holds.

    The name itself may give the unit, as `n1 (rpm)` does.
    """
    if mapped := headers.mapped(name):
        columns = [mapped.column] if mapped.column else []
    else:
        columns = headers.listed(name)
    for column in columns:
        if _holds_numbers(column) and (not unit or unit_fits(column, unit)):
            return column, unit
    may_hold_a_unit = name[-1:] in ")]" or " " in name
    match = headers.known(name) if may_hold_a_unit else None
    if not (match and match.column and match.unit):
        return None
    fits = _holds_numbers(match.column) and unit_fits(match.column, match.unit)
    return (match.column, unit or match.unit) if fits else None


def _is_in_a_range(before: str, unit: str, after: str) -> bool:
    """Return whether the figure between some words is one end of a range. In `1.5 kW / 2 hp`, it is not."""
    if _RANGE_HAS_BEGUN.search(before):
        return True
    is_given_again = unit and unit not in after and _ANOTHER_QUANTITY.match(after)
    return bool(_RANGE_GOES_ON.match(after)) and not is_given_again


def readings(words: str, headers: Headers, is_sentence: bool = False) -> Iterator[Value]:
    """Yield every way to take one value out of some words, the likeliest first.

    A figure's column is named before it (`n1 = 1400`), after it (`4 poles`), or only by its unit (`0.55 kW`).
    `is_sentence` says that the words are a title's, and not a header's.
    """
    for figure in _FIGURE.finditer(words):
        unit, after = _unit_after(words[figure.end() :])
        if unit and headers.listed(unit) and unit[-1].isdigit():  # M2 is a torque, and not m²
            unit = ""
            after = words[figure.end() :]
        if _is_in_a_range(words[: figure.start()], unit, after):
            continue
        before = words[: figure.start()].rstrip("=: -")
        is_explicit = bool(re.search("[=:]", words[len(before) : figure.start()]))
        names = _names_before(before, after)
        if not is_explicit:
            # In the sentence `motor 4 poles`, the 4 is the poles'; in the header `n1 1400 n2`, it is n1's.
            name_after = (after.strip(" -"), before)
            names = [name_after, *names] if is_sentence and not unit else [*names, name_after]
        for name, rest in names:
            if name and (named := _column_and_unit(name, unit, headers)):
                column, its_unit = named
                yield Value(column, f"{figure[0]} {its_unit}".strip(), rest.strip(), is_explicit)
        if unit and not is_explicit:
            for column in _given_by_a_bare_quantity(unit, headers):
                yield Value(column, f"{figure[0]} {unit}", f"{before} {after}".strip())


def _names_before(before: str, after: str) -> list[tuple[str, str]]:
    """Return each name that the words before a figure may end in, the longest first, with the other words."""
    starts = [start.start() for start in _START_OF_A_WORD.finditer(before)]
    return [(before[start:], f"{before[:start]} {after}") for start in starts[-_MOST_WORDS_IN_A_NAME:]]


def _given_by_a_bare_quantity(unit: str, headers: Headers) -> Iterator[Column]:
    """Yield the columns that a quantity with no name, such as `0.55 kW`, may be the value of."""
    return (column for column in headers.columns if column.bare_heading and unit_fits(column, unit))


def _as_decimal(fraction: re.Match[str]) -> str:
    number = int(fraction["whole"] or 0) + int(fraction["above"]) / int(fraction["below"])
    return f"{number:.4g}"


def _in_clause(clause: str, headers: Headers) -> tuple[list[Value], str]:
    """Take the values out of a clause one by one. Return them, and the words that are left."""
    values: list[Value] = []
    while len(values) < _MOST_VALUES_IN_A_CLAUSE and len(clause) < _LONGEST_CLAUSE:
        value = next(readings(clause, headers, is_sentence=True), None)
        if value is None:
            break
        values.append(value)
        clause = value.rest
    if values:
        for mention in find_units(clause):
            if not mention.is_amount:
                clause = clause.replace(mention.unit, " ")
    return values, other_words(_OF_MOTORS.sub(" ", clause))


def _for_all_rows(values: list[Value], rest: str, clause: str, headers: Headers) -> list[Value]:
    """Return those of a clause's values that hold for all the rows below it.

    A limit does not, such as "Max. input speed 3000 rpm", and nor does news, such as "motors from 0.55 kW".
    """
    if not values or _NOT_FOR_ALL_ROWS.search(values[-1].rest):
        return []
    says_nothing_else = not rest or CODE.fullmatch(rest) or not other_words(headers.named_in(rest).rest)
    holding = []
    for value in values:
        dimension = value.column.dimension
        is_complete = " " in value.text or dimension in (None, "number")  # it has its unit, or needs none
        is_an_extreme = dimension in ("torque", "power") and _EXTREME.search(clause)
        if (value.explicit or (says_nothing_else and is_complete)) and not is_an_extreme:
            holding.append(value)
    return holding


@lru_cache(maxsize=4096)
def stated_values(text: str, headers: Headers) -> tuple[list[Value], str]:
    """Return the values in a title or block heading, and its other words."""
    if _EXAMPLE.search(text):
        return [], text
    values = []
    others = []
    for clause in clauses(_FRACTION_OF_HP.sub(_as_decimal, plain(text))):
        name, colon, word = clause.partition(":")
        choices = [column for column in headers.listed(name) if column.is_choice] if colon else []
        if choices:  # as in `Load: steady`
            values.append(Value(choices[0], word.strip(), "", explicit=True))
            continue
        in_clause, rest = _in_clause(clause, headers)
        holding = _for_all_rows(in_clause, rest, clause, headers)
        values += holding
        others.append(rest if holding else clause)
    return values, " ".join(filter(None, others))


def speaks_of(text: str, column: Column) -> bool:
    """Return whether some words hold a quantity that could be this column's."""
    return column.dimension != "number" and any(
        mention.is_amount and unit_fits(column, mention.unit) for mention in find_units(text)
    )


def unread_values(text: str, headers: Headers) -> Iterator[tuple[Column, str]]:
    """Yield each clause that sets out to give a column a value and gives none: `n1 = 1400 / 900 rpm`."""
    if "=" not in text and "＝" not in text:
        return
    for clause in clauses(text):
        match = _NAME_EQUALS_FIGURES.fullmatch(clause)
        named = _column_and_unit(match["name"].strip(), "", headers) if match else None
        if named is None:
            continue
        column, _unit = named
        values, _rest = _in_clause(clause, headers)
        if not values:
            yield column, clause


def stated_name(text: str, headers: Headers) -> str | None:
    """Return the model that a block heading names: `RCV 141`, `Size 040`, `SW 040, n1 = 1400 rpm`."""
    column = naming_column(headers)
    if column is None:
        return None
    first_clause = re.split("[,;]", plain(text))[0]
    labelled = _LABELLED_MODEL.fullmatch(first_clause)
    if labelled and column in headers.listed(labelled["label"]):
        return labelled["model"]
    _values, rest = stated_values(text, headers)
    name = _CLASS_TORQUE.sub("", rest)
    return name if CODE.fullmatch(name) and not _NO_MODEL.match(name) else None
