"""Reads the phrases that name a currency, a scale or both: `USD`, `万元`, `kEUR`, `$'000`."""

import re
from decimal import Decimal

from drivesel.core.currencies import currencies_meant
from drivesel.knowledge.price_words import price_words
from drivesel.tabular.phrases.statements import Parsed, Statement, take_phrases, unclear
from drivesel.tabular.phrases.vocabulary import is_one_of, mentions, regex, scale_powers

# A currency's sign, name or code: `€`, `euros`, `USD`. Any three capitals may be a code.
CURRENCY = r"(?:{currency_name}s?|{common_code}|(?-i:[A-Z]{3}))"

# A scale in figures: `1,000`, `×100`, `10^3`.
_POWER_OF_TEN = r"(?:[x×*]\s*)?(?:10\^[1-8]|10{0,2}(?:[,.' ]000)+|10{1,8})(?![,.]?\d)"
# The accountants' thousand: `'000`, `000s`.
_THREE_ZEROS = r"'?000'?s?(?![-./ ]?\d)"
# A word of scale before a currency: `thousands of`, `万`.
_WORD_BEFORE = r"(?P<word>{scale_word})s?{end}\.?(?: (?:of|d[ei]?)\b'?)?\s*"
# A letter of scale before a currency, as in kEUR and T€.
_LETTER_BEFORE = r"(?P<letter>[ktm]) ?(?=[$€£¥元]|{common_code}|kr\b)"
# Any scale before a currency, with its tens, as in "10k EUR".
_SCALE_BEFORE = (
    r"{start}(?P<tens>ten |10 ?)?" + f"(?:{_WORD_BEFORE}|{_LETTER_BEFORE})"
    rf"|(?<![\d.,])(?P<figure>{_POWER_OF_TEN}(?:s\b)?|{_THREE_ZEROS})\s*"
)
# A word or letter of scale after a currency, as in "EUR million" and "$k".
_WORD_AFTER = r"(?P<tens_after>10 ?)?(?P<word_after>{scale_word}|k|mn?)(?=s?{end})"
# Any scale after a currency, as in "$'000".
_SCALE_AFTER = rf"\s?(?:{_WORD_AFTER}|(?P<figure_after>{_THREE_ZEROS}|{_POWER_OF_TEN}))[s元]?"
# A scale alone, a currency alone, or both in either order. The last branch, `(?(word)|…)`, lets the currency
# be missing only after a scale in a word or in figures.
_MONEY = (
    f"(?:{_SCALE_BEFORE}" + r"|{start}|(?!{letter}))"
    rf"(?:(?P<currency>{CURRENCY})(?:{_SCALE_AFTER})?|(?(word)|(?(figure)|(?!))))"
)
# Words after which a currency or a scale is meant as one: `in`, `(`, `prices`.
_ENDS_IN_A_CUE = r"{currency_cue}\s*$"
# The surest of those: `Unit:`, `in`, `(`.
_ENDS_IN_A_UNIT_LABEL = r"(?:{unit_label}|\bin|\()\s*$"
# A figure beside a currency makes an amount of it, unless the figure is a year.
_AMOUNT_BEFORE = re.compile(
    r"(?:(?<![\d.,])(?!(?:19|20)\d\d\s*$)[\d.,]*\d\s*|[一二两三四五六七八九十几上数])$"
)
_AMOUNT_AFTER = re.compile(r"[-\s]?(?!(?:19|20)\d\d(?![\d,.]))\d")
_YUAN = ("元", "人民币元")


def read_currency_and_scale(clause: str) -> Parsed:
    """Return the currencies and scales that a clause names.

    >>> [str(statement.value) for statement in read_currency_and_scale("10k EUR").statements]
    ["('EUR',)", '10000']
    """
    return take_phrases(regex(_MONEY), clause, _statements)


def _before(match: re.Match[str]) -> str:
    return match.string[: match.start()]


def _after(match: re.Match[str]) -> str:
    return match.string[match.end() :]


def _is_cued(match: re.Match[str]) -> bool:
    return regex(_ENDS_IN_A_CUE).search(_before(match)) is not None


def _scale(match: re.Match[str]) -> Decimal | None:
    """Return the scale that a match of `_MONEY` names, if any."""
    if word := match["word"] or match["letter"] or match["word_after"]:
        powers = scale_powers() | price_words().scale_letters
        if word.lower() not in powers:  # a letter that only matches without case, such as `İ`
            return None
        scale = Decimal(10) ** powers[word.lower()]
        return scale * 10 if match["tens"] or match["tens_after"] else scale
    figure = match["figure"] or match["figure_after"]
    if not figure:
        return None
    if "^" in figure:
        exponent = figure.partition("^")[2]
        return Decimal(10) ** int(exponent[0])
    return Decimal(10) ** figure.count("0")


def _statements(match: re.Match[str]) -> list[Statement]:
    """Return the currency and scale that a match of `_MONEY` states. It may state neither."""
    words = match[0].strip()
    if not words or _is_part_of_something_else(match):
        return []
    name = match["currency"] or ""
    codes = currencies_meant(name)
    scale = _scale(match)
    if not codes:
        return _bare_scale(match, scale) if scale else []
    if not scale and _is_also_a_word(match):
        return []
    statements = [Statement("currency", codes, words)]
    if scale or name in _YUAN:
        statements.append(Statement("scale", scale or Decimal(1), words))
    return statements


def _is_part_of_something_else(match: re.Match[str]) -> bool:
    """Return whether the match is part of a longer word, an amount or a number such as a telephone's."""
    if _AMOUNT_BEFORE.search(_before(match)):
        return True
    if match["currency"]:
        is_inside_a_word = regex("{letter}{2}").match(match.string, match.end() - 1)
        if is_inside_a_word or (not match["word"] and _AMOUNT_AFTER.match(_after(match))):
            return True
    return _is_a_mere_figure(match)


def _is_a_mere_figure(match: re.Match[str]) -> bool:
    """Return whether digits that could be a scale lack the words that would make them one."""
    before = _before(match)
    says_unit = regex(_ENDS_IN_A_UNIT_LABEL).search(before) is not None
    is_introduced = says_unit or regex(r"(?:^|{price})\s*$").search(before) is not None
    figure = match["figure"] or ""
    figure_after = match["figure_after"] or match["tens_after"] or ""
    if (match["tens"] or "").startswith("1"):  # `Sales: 10 million EUR` is an amount
        return not is_introduced
    if figure.startswith("1"):  # a power of ten, as in `in 1000 EUR`
        return not (_is_cued(match) and before.strip())
    if figure.startswith("0"):  # three zeros with no apostrophe, as in `Unit: 000 EUR`
        return not (says_unit or (is_introduced and (figure.endswith("s") or bool(match["currency"]))))
    if figure_after == "000" and " " in match[0]:  # `EUR 000`
        return not is_introduced
    # `EUR 1000` is an amount, and `Unit: EUR 1000` is a scale.
    return figure_after.startswith("1") and not says_unit


def _is_also_a_word(match: re.Match[str]) -> bool:
    """Return whether a currency's name is an ordinary word here, as in `Sterling Drives` or `ALL PRICES`."""
    name = match["currency"]
    before = _before(match)
    if name == "元":
        stands_apart = _is_cued(match) or before.endswith(" ")
        begins_a_word = regex("(?![每为计含不未]){hanzi}").match(_after(match))  # as in 元件
        return not stands_apart or bool(begins_a_word)
    if is_one_of("code_that_is_a_part", name):
        return match.string.strip("() ") != name and not mentions("price", match.string)
    if is_one_of("common_code", name) or not re.fullmatch("[A-Za-z]+", name):
        return False
    if before.strip():
        return not _is_cued(match)
    begins_a_name = regex(r"[-\s]*(?!price|and\b|per\b|net\b|ex){letter}").match(_after(match))
    return bool(begins_a_name) or is_one_of("code_that_is_a_word", name)


def _bare_scale(match: re.Match[str], scale: Decimal) -> list[Statement]:
    """Read a scale that has no currency, as in `in thousands` or `(×100)`."""
    words = match[0].strip()
    statement = Statement("scale", scale, words)
    is_english = bool(match["word"]) and match["word"].isascii()
    is_before_an_unknown_word = match["currency"] or regex("{letter}|{hanzi}").match(_after(match))
    if is_before_an_unknown_word:
        is_a_hint = is_english and _is_cued(match) and match.start() > 0
        return [unclear(match.string, [statement])] if is_a_hint else []
    if (match["figure"] or "").startswith("1"):
        if re.search(r"\bin\s*$", _before(match), re.I) or "^" in words:
            return [statement]
        # `Price (100)` could be a scale or a number of pieces.
        return [unclear(words, [Statement("per", scale, words)], [statement])]
    if _is_cued(match) or match["figure"]:
        return [statement]
    return [unclear(words, [statement])] if is_english and mentions("price", match.string) else []


def has_an_amount(text: str) -> bool:
    """Return whether the text holds a sum of money, such as `50 EUR` or `$5`."""
    currency = r"(?:{currency_name}s?|{common_code})"
    figure = r"(?<![\d.,])(?!(?:19|20)\d\d\b)\d[\d.,]*"
    currency_first = "{start}" + rf"{currency} ?{figure}"
    figure_first = figure + r" ?(?:{scale_word}s? ?)?" + currency + "{end}"
    return regex(f"{currency_first}|{figure_first}").search(text) is not None
