"""Finds the units in headers and sentences. A unit may carry a factor, as in `1000 lbf·in`."""

import re
from functools import lru_cache
from typing import NamedTuple

from drivesel.core.units import convert, dimensions_of
from drivesel.tabular.phrases.statements import CJK, LETTER, LONGEST_CLAUSE, clauses, plain

# Words that scale a column's figures: `x 1000`, `10^3`, `'000`, `thousands`, `乘以10`.
MULTIPLIER = re.compile(
    r"(?<![\w.])(?<!\d )[x×*] ?10+(?:\^-?\d)?(?![.,]?[1-9])|"  # `x 1000`, but not the size `20 x 100`
    r"(?<=[^\W\d])[×*]10+|"  # `Nm×10`
    r"10\^-?\d|'000|\(000|"
    r"\bin \w+s of\b(?= *$)|"  # `in tens of`, once its unit is taken away
    r"\b(?:in|by) 10+\b|\bmultipl\w+(?=.* by 10+\b)|[乘除]以?10+|"
    r"\b(?:thousands?|hundreds|tsd|тыс)\b|"
    r"(?<=[(:])[千万](?=\)|$)",  # `(万)`
    re.I,
)
# Words that name the inch-pound system and no one unit: `imperial`, `US units`, `英制`.
OTHER_SYSTEM = re.compile(
    r"\b(?:imperial|(?:us|u\.s\.|english|inch) (?:customary )?units|us customary)\b|英制", re.I
)
# The factor before a unit: `×10^3`, `1000`, `thousands of`.
_FACTOR = re.compile(
    r"(?:[x×*] ?)?(?:10\^(?P<power>-?\d)|(?P<figure>1,000|10{1,6})(?!\d)|(?P<word>thousand|"
    r"hundred|ten)s?(?: of)?)[\s·]*",
    re.I,
)
_FACTOR_WORDS = {"thousand": 1000.0, "hundred": 100.0, "ten": 10.0}
# A factor just before a unit in a sentence. There `(1000 Nm)` may be a size of gear, so a factor must follow
# "in" or a label, or begin with a times sign or as a word does: "ten", "hundred", "thousand".
_FACTOR_IN_A_SENTENCE = re.compile(
    rf"(?:(?<=\bin )|(?<=单位:)|(?<=unit: )|(?=[x×*th]))(?:{_FACTOR.pattern})$", re.I
)
# Before a unit, these change its size: `kilo`, `1000`, `千`.
PREFIX = r"(?:\b(?:k|kilo|milli|mega|10+|1,000)|[千万百毫])[- ]?"
# Units that are also ordinary words, or the names of series.
_ALSO_WORDS = {"in", "ps", "cv", "bar", "min", "inch", "pa", "foot", "feet", "ms", "um", "tf", "kp", "rad"}
# One of the parts that a unit is spelt with: `lb`, `m2`, `米`, `%`, `1/`, or the 1 of min-1.
_UNIT_PART = re.compile(rf"[{LETTER}μ°]+[23]?|[{CJK}\"%]|(?<![\d.,])1/|(?<=[-−–])1")
# Words after which a unit is to be expected: `in`, `unit`, `(`, `单位`.
_ENDS_IN_A_CUE = re.compile(r"(?:(?:\bin|\bв|\bunits?|[(\[:/=为以]|单位)\s*|^)$", re.I)
# A figure that the next word may be the unit of: `1.5`, `4-`.
_FIGURE_AT_THE_END = re.compile(rf"(?<![{LETTER}\d])[\d.,]*\d[-\s]?$")
# After `in lb`: a further word, of which the two may be only the start.
_GOES_ON = re.compile(r"\s*[(\[]?\s*\w")
# After a unit that is also a word: more of a sentence or a name, as in "in stock" or "PS-40".
_GOES_ON_AS_TEXT = re.compile(r"\s*(?!and\b|unless\b)[\w=]|[-./]\w")
LONGEST_UNIT = 26
_MOST_PARTS = 8


class UnitMention(NamedTuple):
    """A mention is a unit in a clause, with the words on each side of it as far as the next unit."""

    unit: str
    before: str
    after: str
    # It belongs to a number, as in `1.5 hp`.
    is_amount: bool


def split_factor(unit: str) -> tuple[float, str]:
    """Return the factor that a unit begins with, and the unit without it.

    >>> split_factor("thousands of lb-in"), split_factor("×10^-3 N·m"), split_factor("1/min")
    ((1000.0, 'lb-in'), (0.001, 'N·m'), (1.0, '1/min'))
    """
    match = _FACTOR.match(unit)
    if not match:
        return 1.0, unit
    if match["word"]:
        factor = _FACTOR_WORDS[match["word"].lower()]
    elif match["power"]:
        factor = 10.0 ** int(match["power"])
    else:
        factor = float(match["figure"].replace(",", ""))
    return factor, unit[match.end() :]


@lru_cache(maxsize=16384)
def dimensions(unit: str) -> list[str]:
    """Return the dimensions that a unit can measure. Text that is no unit has none.

    A bare figure is a factor only for torques and forces: `n2 (1000 rpm)` is for that input speed.
    """
    factor, name = split_factor(unit)
    possible = dimensions_of(name)
    has_a_bare_figure = factor != 1 and unit[0].isdigit() and "^" not in unit
    if has_a_bare_figure:
        return [dimension for dimension in possible if dimension in ("torque", "force")]
    return possible


def in_bare_unit(number: float, unit: str, dimension: str) -> float:
    """Convert a number from `unit`, which may carry a factor, to the bare unit of its dimension."""
    factor, name = split_factor(unit)
    return convert(number * factor, name or unit, dimension)


def same_size(unit: str, other: str, dimension: str) -> bool:
    """Return whether two units are of one size. An empty unit is the dimension's bare one."""
    first = in_bare_unit(1, unit, dimension) if unit else 1.0
    second = in_bare_unit(1, other, dimension) if other else 1.0
    return abs(first - second) <= 1e-9 * abs(first)


@lru_cache(maxsize=4096)
def find_units(clause: str) -> tuple[UnitMention, ...]:
    """Return each unit that a clause names, with the words around it.

    >>> [m.unit for m in find_units("PS series: torque in lb ft and 功率单位为马力 at 1450 r/min")]
    ['lb ft', '马力', 'r/min']
    """
    if len(clause) > LONGEST_CLAUSE:
        return tuple(mention for part in clauses(clause) for mention in find_units(part))
    clause = plain(clause)
    spans = _unit_spans(clause)
    mentions = []
    for index, (start, end) in enumerate(spans):
        previous_end = spans[index - 1][1] if index else 0
        next_start = spans[index + 1][0] if index + 1 < len(spans) else len(clause)
        before = clause[previous_end:start]
        is_amount = _FIGURE_AT_THE_END.search(before) is not None
        mentions.append(UnitMention(clause[start:end].strip(), before, clause[end:next_start], is_amount))
    return tuple(mentions)


def _unit_spans(clause: str) -> list[tuple[int, int]]:
    """Return where each unit starts and ends. At each word the longest unit wins, so `lb ft` is not `lb`."""
    parts = [part.span() for part in _UNIT_PART.finditer(clause)]
    spans = []
    read_up_to = 0
    for index, (start, _) in enumerate(parts):
        if start < read_up_to:
            continue
        ends = [end for _, end in parts[index : index + _MOST_PARTS] if end - start <= LONGEST_UNIT]
        for end in reversed(ends):
            if dimensions(clause[start:end]) and _is_meant_as_a_unit(clause, start, end):
                factor = _FACTOR_IN_A_SENTENCE.search(clause, read_up_to, start)
                spans.append((factor.start() if factor else start, end))
                read_up_to = end
                break
    return spans


def _is_meant_as_a_unit(clause: str, start: int, end: int) -> bool:
    """Return whether some letters that spell a unit are meant as one, and not as a word or a series.

    Most are, unless a figure follows as in a model's name. One letter, or a unit that is also a word, needs a
    cue or a figure before it and no more text after it: `ps` is a unit in "Power in PS", not in "PS series".
    """
    unit = clause[start:end]
    before = clause[:start]
    after = clause[end:]
    if re.match(r"in\s", unit, re.I):  # "in lb" may be the start of "in lb ft"
        is_introduced = re.search(r"(?:\bin|[(:])\s*$", before, re.I)
        return bool(is_introduced) and not _GOES_ON.match(after)
    if len(unit) > 1 and unit.lower() not in _ALSO_WORDS:
        begins_a_model = re.match(r"-?\d", after)
        return not begins_a_model
    if not before.strip():
        return False
    follows_a_cue_or_figure = _ENDS_IN_A_CUE.search(before) or re.search(r"\d\s?$", before)
    return bool(follows_a_cue_or_figure) and not _GOES_ON_AS_TEXT.match(after)
