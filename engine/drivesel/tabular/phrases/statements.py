"""Defines the statements that a file makes about its numbers, and cuts text into clauses to read."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

from drivesel.tabular.phrases.vocabulary import regex

Topic = Literal[
    "unit", "scale", "currency", "per", "pack", "piece", "measure", "min_quantity", "factor",
    "taxed", "tax_rate", "valid_from", "valid_to", "undated", "mention", "unsaid", "unclear",
]  # fmt: skip

# The type of a statement's value depends on its topic, as the table in `Statement` shows.
TopicValue: TypeAlias = Any


class Statement(NamedTuple):
    """A statement is one thing that a file says about its numbers.

    | topic                | example             | value                                             |
    | unit                 | `Torque in lbf·in`  | the unit; "" for the dimension's bare unit        |
    | scale                | `万元`              | what a printed 1 stands for                       |
    | currency             | `$`                 | a tuple of the codes that it can mean             |
    | per                  | `per 100`           | the pieces that a price is for, or `PER_PACK`     |
    | pack                 | `box of 10`         | the pieces in a pack                              |
    | piece                | `pcs`               | None                                              |
    | measure              | `per metre`         | the measure's symbol                              |
    | min_quantity         | `50 pcs and over`   | the least quantity for which a price holds        |
    | factor               | `less 10%`          | what the figures are multiplied by                |
    | taxed                | `incl. VAT`         | whether prices include tax                        |
    | tax_rate             | `VAT 19%`           | the rate, as a fraction                           |
    | valid_from, valid_to | `until 2025-12-31`  | the date                                          |
    | undated              | `valid for 30 days` | None                                              |

    Three more topics stand for what cannot be applied:

    - A `mention` is a unit that is spoken of without saying which numbers are in it.
    - `unsaid` marks a row for which a side column is silent, though it speaks of other rows. Its value is
      the topic that is missing.
    - `unclear` words bear on a number, and are only partly understood.
    """

    topic: Topic
    value: TopicValue
    # The file's own words.
    words: str
    # The row of the title or footnote that holds the words. None for a header, a cell or a sheet's name.
    row: int | None = None
    # Its clause has other words too, such as `Accessories`.
    has_subject: bool = False
    # It may hold for only some of the rows that it stands over.
    is_limited: bool = False
    # It gives way to a nearer statement, as after "unless otherwise stated".
    gives_way: bool = False
    # It says "all", or names its column.
    is_emphatic: bool = False
    # It counts only where nothing else in the file speaks of its topic.
    is_weak: bool = False
    # A factor that limits the ratings, as "reduce by 30%" does. Any other factor is a scale.
    is_a_share: bool = False
    # What unclear words may mean, besides nothing. Each reading is one statement or several.
    readings: tuple[tuple["Statement", ...], ...] = ()


class Parsed(NamedTuple):
    """Holds the statements that some words make, and the words that no phrase accounts for."""

    statements: list[Statement]
    rest: str


def unclear(words: str, *readings: Sequence[Statement]) -> Statement:
    """Return the statement that `words` are only partly understood, and may mean any of `readings`."""
    return Statement(
        "unclear", value=None, words=words, readings=tuple(tuple(reading) for reading in readings)
    )


def take_phrases(
    pattern: re.Pattern[str], clause: str, read: Callable[[re.Match[str]], list[Statement]]
) -> Parsed:
    """Return the statements that `read` makes of each match in a clause, and the rest of the clause.

    A match that makes a statement leaves `(…)` in its place. Any other match stays as it is.
    """
    statements: list[Statement] = []

    def replace(match: re.Match[str]) -> str:
        in_match = read(match)
        statements.extend(in_match)
        return " (…) " if in_match else match[0]

    rest = pattern.sub(replace, clause)
    return Parsed(statements, rest)


# Ranges for a character class: Chinese characters, and Latin and Cyrillic letters.
CJK = "\u4e00-\u9fff"
LETTER = "A-Za-zÀ-ÖØ-öø-žЀ-ӿ"
# A word for a piece: `pcs`, `Stück`, `台`.
COUNTED = (
    r"(?:pcs?\.?|pieces?|units?|each|ea\.?|items?|sets?|nos\.?|st(?:ü|ue)ck|stk?\.?|pz\.?|pezz[oi]|шт\.?|"
    r"штуку?|[台件个只套根条支片副])"
)
# Patterns cost more than their text's length, so a long clause is read in pieces.
LONGEST_CLAUSE = 300
# As much of a text as a clause may hold, ending at a space if it can.
_CLAUSE_SIZED = re.compile(rf".{{1,{LONGEST_CLAUSE}}}(?=\s|$)|.{{1,{LONGEST_CLAUSE}}}")
_SUPERSCRIPT_TO_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
# The traditional Chinese characters that price lists use most, and the comma of lists.
_TO_SIMPLIFIED = str.maketrans(
    "、單単萬億價稅幣臺額發運費歐鎊個為報計於執", ";单单万亿价税币台额发运费欧镑个为报计于执"
)
# A semicolon, dash or full stop; a comma, but not that of `1,450` or `March 1, 2025`; or the space before a
# label such as `Unit:`.
_CLAUSE_END = re.compile(
    r"[;。\n|•]|(?<=[a-z]{3}) [-–—] (?=[a-z])|"
    r",(?!\d)(?!\s*\d{4}\b)|(?-i:(?<=[a-z]{5})\.\s+(?=[A-Z])|(?<=[A-Z]{3})\.\s)|"
    r"\s(?=(?:单位|币种|货币|currency|units?)\s?:)",
    re.I,
)
# Turkish writes `%20`.
_PERCENT_FIRST = re.compile(r"(?<![^\s(+])(?<!\d )%(\d\d?(?:,\d+)?)(?!\w)")
# Words that extend a statement to every row: `all`, `所有`.
SAYS_ALL = re.compile(r"\b(?:all|alle|tutti|все)\b|所有|全部|均", re.I)
# Words that let a nearer statement overrule this one: `unless`, `另有`.
SAYS_UNLESS = re.compile(r"\b(?:unless|soweit nicht|salvo)\b|除非|另有", re.I)
# Words that confine a statement to some rows: `only`, `except`, `accessories`.
SINGLES_OUT = re.compile(
    r"\b(?:only|except|some|marked|accessor\w+|options?|spares?|spare parts|small parts|export|zubehör|nur|"
    r"außer)\b|仅|除(?!非|另)|其中|部分|[配附备]件|选[项配]|出口",
    re.I,
)
# A footnote's mark: `**`, `†`, `①`, `⁽¹⁾`, `^a`.
_MARK = r"\*{1,3}|[†‡※①-⑳]|⁽?[¹²³⁴-⁹]⁾?|\^\(?[1-9a-d*]\)?"
# Every mark has one of these characters, so most cells need no closer look.
_MAY_BE_MARKED = re.compile(r"[*†‡※①-⑳¹²³⁴-⁹^)]")
_LONGEST_MARKED_CELL = 200
# A cell with its mark last: `0.09**`, `55 (1)`, `55 a)`.
_MARK_LAST = re.compile(
    rf"(?P<text>.*?\S)(?:\s*(?P<mark>{_MARK}|\([1-9]\))|\s+(?P<spaced_mark>[1-9a-d]\)))", re.S
)
# A cell with its mark first: `*3`.
_MARK_FIRST = re.compile(r"(?P<mark>\*{1,3}|[†‡※])\s*(?P<text>[^*]+)")
# An exponent only looks like a mark: `10³`, `min⁻¹`.
_ENDS_IN_AN_EXPONENT = re.compile(r"(?<![\d.,])10\^?[\d²³⁴-⁹]$|[⁰¹²³⁴-⁹⁻]{2}$")
# A footnote that begins with its mark: `* At 1400 rpm`, `Note 1) With a fan`.
_MARKED_FOOTNOTE = re.compile(
    rf"\s*(?:(?:note|注)\s*:?\s*)?(?P<mark>{_MARK}|\(?[1-9a-d]\))\s*(?P<text>.+)", re.S | re.I
)
# The bracket that opens a header's unit, as in `Torque (N·m)`, but not that of the mark `(1)`.
_BRACKET_BEFORE_A_UNIT = re.compile(r"\s*[(\[（](?!\d\))")
# Raised digits after a figure, as in `10³`.
_EXPONENT = re.compile(r"(?<=\d)[⁰¹²³⁴-⁹⁻]+")


def plain(text: str) -> str:
    """Return the text without full-width forms, curly quotes or traditional Chinese characters.

    A power of ten keeps its meaning: `10³` becomes `10^3`, not `103`.
    """
    text = _EXPONENT.sub(lambda raised: "^" + raised[0].translate(_SUPERSCRIPT_TO_PLAIN), text)
    text = unicodedata.normalize("NFKC", text.translate(_TO_SIMPLIFIED))
    return text.replace("’", "'").replace("‘", "'").replace("【", "(").replace("】", ")")


def clauses(text: str) -> list[str]:
    """Cut a text wherever one statement may end and another begin.

    >>> clauses("Price list, 2025; 含税，单位：万元")
    ['Price list, 2025', '含税', '单位:万元']
    """
    text = _PERCENT_FIRST.sub(r"\1%", plain(text))
    pieces = (piece for clause in _CLAUSE_END.split(text) for piece in _CLAUSE_SIZED.findall(clause))
    stripped = (piece.strip() for piece in pieces)
    return list(dict.fromkeys(piece for piece in stripped if piece))


def other_words(text: str) -> str:
    """Return the words of a text that may matter: all but punctuation and words such as `all` and `in`.

    >>> other_words("All prices are in ( )."), other_words("Accessory prices:")
    ('', 'Accessory')
    """
    return " ".join(re.findall(r"[^\W_]+", regex("{small_word}").sub(" ", text)))


def _mark_name(mark: str) -> str:
    """Return one name for all the ways to write a mark: `¹⁾`, `(1)` and `①` are each `1`."""
    return unicodedata.normalize("NFKC", mark).strip("^()")


def split_mark(text: str) -> tuple[str, str]:
    """Return a cell or header without its footnote mark, and the mark.

    >>> [split_mark(cell) for cell in ("0.09**", "55¹⁾", "*3", "10³")]
    [('0.09', '**'), ('55', '1'), ('3', '*'), ('10³', '')]
    """
    if len(text) >= _LONGEST_MARKED_CELL or not _MAY_BE_MARKED.search(text):
        return text, ""
    match = _MARK_LAST.fullmatch(text)
    if match and not _ENDS_IN_AN_EXPONENT.search(text):
        return match["text"], _mark_name(match["mark"] or match["spaced_mark"])
    if match := _MARK_FIRST.fullmatch(text):
        return match["text"], match["mark"]
    return text, ""


def split_header_mark(header: str) -> tuple[str, str]:
    """Split a header as `split_mark` does. Its mark may also stand before the unit: `Torque* (N·m)`."""
    name = _BRACKET_BEFORE_A_UNIT.split(header)[0]
    unmarked, mark = split_mark(name)
    if mark:
        return unmarked + header[len(name) :], mark
    return split_mark(header)


def footnote_mark(text: str) -> tuple[str, str]:
    """Return the mark that a footnote begins with, if any, and the footnote's words."""
    match = _MARKED_FOOTNOTE.fullmatch(text.replace("）", ")").replace("（", "(").replace("：", ":"))
    if not match:
        return "", text
    return _mark_name(match["mark"]), match["text"]
