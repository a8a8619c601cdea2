"""Reads the phrases that say what a price is for: `per 100`, `box of 10`, `50 pieces and over`.

A *break* is a span of quantities that has a price of its own, such as `10-29` or `30+`.
"""

import re
from decimal import Decimal
from typing import NamedTuple

from drivesel.knowledge.price_words import price_words
from drivesel.tabular.phrases.currency import CURRENCY
from drivesel.tabular.phrases.statements import Parsed, Statement, plain, take_phrases, unclear
from drivesel.tabular.phrases.vocabulary import mentions, regex

# The value of a `per` statement whose number of pieces is that of the pack.
PER_PACK = "pack"

# A whole number that is no percentage: `50`, `1,000`.
_FIGURE = r"(?:\d{1,3}[,. ]000|[1-9]\d{0,5}(?![.,]?\d| ?%))"
# A number in figures or words: `50`, `dozen`, `百`.
_COUNT = f"(?:{_FIGURE}" + "|{count_word})"
# The words before what a price is for: `per 100`, `/kg`, `每台`, `PE = 100`, `Prices for 10`.
_PER = (
    r"(?:{start}{per}\s|(?<!\d)/|每|按(?=[包盒箱袋])"
    r"|\b(?:price unit|preiseinheit|PE(?= ?[=:])) ?[=:]? ?(?=\d)"
    r"|\b(?P<price_for>prices? (?:are |is )?for )(?=\d|a? ?(?:pack|box)))\s*"
)
# A pack and then its size: `box of 10`, `箱20个`.
_PACK_OF = r"{start}{pack}\s*(?:of|à|zu|da|=|:|\(|(?<={hanzi}))\s*" + f"(?P<size>{_COUNT})" + r"\s*{piece}?"
# A size and then its pack: `20 pcs/box`, `10-pack`.
_SO_MANY_A_PACK = f"(?P<size_first>{_COUNT})" + r"[-\s]*{piece}?\s*(?:/|per |每|一)?{pack}"
# Either of those, and any word that makes the price the pack's: `per box of 10`.
_PACK_SIZE = f"(?P<per>{_PER})?(?:{_PACK_OF}|{_SO_MANY_A_PACK})" + "{end}(?!(?<={hanzi}){currency_name})"

# What a price may be for: `metre`, `box`, `100 pcs`, `piece`.
_PER_WHAT = r"(?P<measure>{measure})|(?P<pack>{pack})|" + f"(?P<count>{_COUNT})" + r"\s*{piece}?|{piece}"
# The word `each` at the end of a clause.
_EACH = r"{start}(?:each|ea){end}(?=\s*\(|\W*$)"
# A count before the word for price: `百台价`, `10 pcs price`.
_COUNT_FIRST = (
    r"(?:(?<=[为按以:])|(?<=: )|(?<=for )|^)"
    r"(?P<count_first>[十百千]|10+|1,000|(?:\d{1,6}|[两二三四五六七八九]十?)(?={piece}(?:的?单?价|合计)))"
    r"[- ]?{piece}(?=\s*(?:的?单?价|合?计|price|\)|$))"
)
# The trade's own ways to write a hundred pieces: American `per C`, and German `% Stück`.
_PER_HUNDRED = r"(?P<hundred>(?:\bper |(?<=price)/)(?-i:C)(?=\W*$)|(?<!\d)(?<!\d )% ?(?=st){piece}{end})"
_PER_SOMETHING = f"{_PER}(?:{_PER_WHAT})" + "{end}" + f"|{_EACH}|{_COUNT_FIRST}|{_PER_HUNDRED}"

# A break in a sentence: `orders of 50 pieces and over`. It also matches a bare figure, which its reader
# drops.
_BREAK_IN_A_SENTENCE = (
    r"(?P<orders>{start}{orders_of}\s*)?(?:(?P<at_least>{at_least})\s*|(?P<more_than>{more_than})\s*)?"
    rf"(?<![\dA-Za-z.,/-])(?P<first>{_FIGURE})" + r"(?P<plus>\+)?(?P<last>\s*(?:[-–~]|to)\s*\d{1,6})?"
    r"\s*(?P<piece>{piece}{end})?\s*(?P<or_more>{or_more})?"
)
# A cell that is one break: `10-29`, `30+`, `>100 pcs`, `up to 9`.
_BREAK_IN_A_CELL = (
    r"(?:{orders_of}\s*)?(?:(?P<at_least>{at_least})|(?P<more_than>{more_than})|(?P<up_to>{up_to}))?\s*"
    rf"(?P<first>{_FIGURE})"
    + r"(?P<plus>\+)?\s*(?:(?:[-–—~〜至到]|\.\.\.?|to|bis)\s*(?P<last>\d{1,3}[,. ]\d{3}|\d{1,6}))?"
    r"\s*(?:{piece}|{measure})?\s*(?P<or_more>{or_more})?\s*{piece}?"
)
# What may be a break among a header's words: `Price 10-29`. `break_in_a_cell` then decides.
_BREAK_IN_A_HEADER = (
    r"(?:(?:{at_least}|{more_than}|{up_to})\s*)?(?<![\dA-Za-z.,])\d+(?:[,.]\d{3})?(?![.,]?\d)\+?"
    r"(?:\s*(?:[-–—~〜至到]|to|bis)\s*\d+(?:[,.]\d{3})?)?(?:\s*{piece}{end})?(?:\s*{or_more})?"
)
# What stands before a stroke that means "per" of a price: `EUR`, `price`, `(`.
_BEFORE_A_STROKE = rf"(?:^|[(\s]|{CURRENCY}|[价格]|prices?|preise?)$"
# A quantity before "per", as in "5 kg per m".
_ENDS_IN_A_QUANTITY = re.compile(r"(?<![\d.,])\d{1,3} ?[a-z]{0,3} $")
# A count that a price may be for, and that is no part of a document's number: `100`, `dozen`.
_ROUND_COUNT = re.compile(r"10*|1[,. ]000|\D+")
# A word that says what a count is of, such as the `hours` of "per 2000 hours".
_NAMES_WHAT_IS_COUNTED = rf"\s*(?!{CURRENCY}" + r"{end}|in\b|net\b)(?:{letter}|{hanzi})"
_LONGEST_BREAK = 40
_YEARS = range(1990, 2100)
_CHINESE_DIGITS = {"两": 2, "二": 2, "三": 3, "四": 4, "五": 5, "六": 6, "七": 7, "八": 8, "九": 9}
# Nobody means the price of each when so many are bought.
_ROUND_LOTS = (100, 1000)


def read_count(written: str) -> Decimal:
    """Read a number of pieces, such as `1,000`, `dozen` or `二十`."""
    if written[0] in _CHINESE_DIGITS:
        digit = _CHINESE_DIGITS[written[0]]
        return Decimal(digit * 10 if written.endswith("十") else digit)
    if count := price_words().counts.get(written.lower()):
        return Decimal(count)
    return Decimal(re.sub(r"\D", "", written) or 1)


def together_or_each(words: str, count: Decimal) -> Statement:
    """Return the doubt whether a price is for so many together, or for each when so many are bought."""
    if not count:
        return unclear(words)
    return unclear(words, [Statement("min_quantity", count, words)], [Statement("per", count, words)])


def metre_or_thousand(words: str) -> Statement:
    """Return the doubt about a capital M: a thousand pieces in American lists, and a metre elsewhere."""
    return unclear(words, [Statement("measure", "m", words)], [Statement("per", Decimal(1000), words)])


def measure_symbol(written: str) -> str:
    """Return the symbol of a measure: `m` for `metres`."""
    measures = price_words().measures
    return next(symbol for symbol, names in measures.items() if regex("|".join(names)).fullmatch(written))


def read_pack_size(clause: str) -> Parsed:
    """Return how many pieces a clause says that a pack holds, and whether the price is the pack's."""
    return take_phrases(regex(_PACK_SIZE), clause, _pack_size)


def _pack_size(match: re.Match[str]) -> list[Statement]:
    words = match[0].strip()
    size = Statement("pack", read_count(match["size"] or match["size_first"]), words)
    # 每箱20个 only says how it is packed, unless it is said of the price.
    is_priced = match["per"] and (match["per"] != "每" or mentions("price", match.string))
    return [size, Statement("per", PER_PACK, words)] if is_priced else [size]


def read_per(clause: str) -> Parsed:
    """Return the number of pieces, the pack or the measure that a clause says a price is for."""
    return take_phrases(regex(_PER_SOMETHING), clause, _per)


def _per(match: re.Match[str]) -> list[Statement]:
    """Return what a phrase such as "per 100" says that a price is for. One with two meanings is unclear."""
    words = match[0].strip()
    if _is_another_rate(match):
        return []
    if match["hundred"]:
        return [unclear(match.string, [Statement("per", Decimal(100), words)])]
    if match["measure"] == "M" and mentions("price", match.string):
        return [metre_or_thousand(words)]
    if match["measure"]:
        return [Statement("measure", measure_symbol(match["measure"]), words)]
    if match["pack"]:
        return [Statement("per", PER_PACK, words)]
    written = match["count"] or match["count_first"]
    count = read_count(written) if written else Decimal(1)
    after = match.string[match.end() :]
    may_be_a_break = match["price_for"] or (match["count_first"] and re.match("的?单?价|合计", after))
    if may_be_a_break and count not in (1, *_ROUND_LOTS):
        return [together_or_each(match.string, count)]
    statement = Statement("per", count, words)
    if words.endswith("000") and regex(rf"\s*{CURRENCY}" + "{end}").match(after):
        # `per 1000 EUR` may be a thousand pieces, or a thousand euros.
        return [unclear(match.string, [statement], [Statement("scale", count, words)])]
    return [statement]


def _is_another_rate(match: re.Match[str]) -> bool:
    """Return whether the match is part of `r/m`, `5 kg per m`, `per 2000 hours` or a document's number."""
    words = match[0].strip()
    before = match.string[: match.start()]
    is_a_stroke = words.startswith("/")
    if is_a_stroke and not regex(_BEFORE_A_STROKE).search(before):
        return True
    if _ENDS_IN_A_QUANTITY.search(before) and not mentions("price", before):
        return True
    count = match["count"]
    if not count or not words.endswith(count):
        return False
    if is_a_stroke and not _ROUND_COUNT.fullmatch(count):
        return True
    return regex(_NAMES_WHAT_IS_COUNTED).match(match.string, match.end()) is not None


def read_quantity_break(clause: str) -> Parsed:
    """Return the quantity from which a clause says that prices hold.

    >>> read_quantity_break("Prices for orders of 50 pieces and over").statements[0].value
    Decimal('50')
    """
    return take_phrases(regex(_BREAK_IN_A_SENTENCE), clause, _break_in_a_sentence)


def _break_in_a_sentence(match: re.Match[str]) -> list[Statement]:
    has_a_bound = (
        match["at_least"] or match["more_than"] or match["plus"] or match["or_more"] or match["last"]
    )
    after = match.string[match.end() :]
    counts_orders = match["orders"] and not regex(r"{letter}|{hanzi}|[$€£¥]").match(after)
    follows_for = regex(r"\bprices? (?:are |is )?for $").search(match.string[: match.start()])
    ends_the_clause = not after.strip(" .")
    counts_pieces = match["piece"] or counts_orders or (follows_for and ends_the_clause)
    if not (has_a_bound and counts_pieces):
        return []
    words = match[0].strip()
    first = read_count(match["first"])
    if follows_for and not match["orders"] and not match["last"]:
        return [together_or_each(match.string, first)]
    return [Statement("min_quantity", first + 1 if match["more_than"] else first, words)]


def break_in_a_cell(text: str) -> tuple[int, int | None] | None:
    """Return the first and last quantity of a break. An open break has no last, and a plain number is none.

    >>> [break_in_a_cell(text) for text in ("10-29", "30+", ">100 pcs", "50台以上", "10")]
    [(10, 29), (30, None), (101, None), (50, None), None]
    """
    if len(text) >= _LONGEST_BREAK:
        return None
    match = regex(_BREAK_IN_A_CELL).fullmatch(plain(text).strip())
    if not match:
        return None
    first = int(read_count(match["first"]))
    if match["last"]:
        last = int(read_count(match["last"]))
        return (first, last) if first <= last and not match["or_more"] else None
    if match["up_to"]:
        return (1, first - 1) if match["up_to"] == "<" else (1, first)
    if match["more_than"]:
        return first + 1, None
    return (first, None) if match["at_least"] or match["plus"] or match["or_more"] else None


class HeaderWithBreak(NamedTuple):
    """Holds a header's break, and the `rest` of the header. An open break has no `last`."""

    first: int
    last: int | None
    rest: str


def split_break(header: str) -> HeaderWithBreak | None:
    """Find a quantity break in a header. A span of two years is none.

    >>> split_break("Price 10-29 (EUR)"), split_break("Price 2026-2027")
    (HeaderWithBreak(first=10, last=29, rest='Price ; (EUR)'), None)
    """
    header = plain(header)
    for match in regex(_BREAK_IN_A_HEADER).finditer(header):
        span = break_in_a_cell(match[0])
        if span is None:
            continue
        first, last = span
        if not (first in _YEARS and last in _YEARS):
            return HeaderWithBreak(first, last, f"{header[: match.start()]};{header[match.end() :]}")
    return None
