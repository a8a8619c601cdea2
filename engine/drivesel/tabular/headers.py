"""Tells which column a header names, and in what unit."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from drivesel.core.errors import InputError, quoted, suggestion
from drivesel.core.text import tr
from drivesel.knowledge.layouts import layout_pattern
from drivesel.tabular.model import COST, IGNORE, Column, FileCell, Heading, column_letter
from drivesel.tabular.phrases.money import only_money, read_money
from drivesel.tabular.phrases.statements import CJK, plain, split_header_mark
from drivesel.tabular.phrases.units import (
    LONGEST_UNIT,
    MULTIPLIER,
    PREFIX,
    dimensions,
    find_units,
    split_factor,
)

# Words in brackets of any kind, which may hold one more pair: `(N·m)`, `[kg/(m·s)]`.
_BRACKETED = re.compile(r"[(\[{【〔]((?:[^()\[\]{}【】〔〕]|\([^()]*\))*)[)\]}】〕]")
_CHINESE = re.compile(f"[{CJK}]+")
# What may stand between the two halves of a header such as `Torque / Drehmoment`.
_GAP = re.compile(r"[\s/(,_]+")
# A word of a sentence. Each Chinese character counts as one.
_WORD = re.compile(rf"[{CJK}]|[^\W_{CJK}]+")
_SPACE_IN_CHINESE = re.compile(rf"(?<=[{CJK}]) (?=[{CJK}])")
# The underscore that stands for a stroke in a key: `m_per_s`, `r_min`, `rev_min`.
_UNDERSCORE_FOR_STROKE = re.compile(r"_per_|(?<=^[1rm])_(?=min|[sh]$)|(?<=^rev)_")
# What may introduce a unit: "in", "unit:", 单位.
_UNIT_LABEL = re.compile(r"^(?:in|unit:?|单位:?)\s+|^单位:?")
_LONGEST_HEADER = 120
_MOST_GAPS = 8
_MOST_WORDS_IN_A_SENTENCE = 60
_MOST_WORDS_IN_A_NAME = 10
_MOST_SUGGESTIONS = 3
# What a price's header may add that changes no figure: `2025`, `net`, `FOB Shanghai`.
_TRADE_TERMS = re.compile(
    r"\b(?:20\d\d(?:/\d\d)?年?|in|net|netto|(?:exw|ex[- ]works|fob|fca|cif|dap|ddp)(?: \w+)?)\b|含?运费?|"
    r"单位",
    re.I,
)
# `Output speed` is spelt much like `Input speed`, and is never meant for it.
_OF_THE_OUTPUT = re.compile("out|输出")
# A quantity break in a header: `10-29`, `30+`, `≥50`.
_A_QUANTITY_BREAK = re.compile(r"\d ?[-~] ?\d|\d\+|[≥>] ?\d|\d[台件个]?以上")


class NamedColumns(NamedTuple):
    """Holds the columns that a sentence names, and the `rest` of its words."""

    columns: list[Column]
    rest: str


class HeaderMatch(NamedTuple):
    """Holds what a header means."""

    # None for a header that is mapped to IGNORE.
    column: Column | None
    # For money, all that the header says of currency, scale and tax.
    unit: str = ""


@lru_cache(maxsize=16384)
def folded(header: str) -> str:
    """Return a header without case, spacing or punctuation. The signs that can be part of a unit stay.

    >>> folded("Ｓpeed_min*") == folded("speed (min.)") != folded("speed /min")
    True
    """
    return re.sub(r'[^\w%°/$€£¥"]|_', "", unicodedata.normalize("NFKC", header).casefold())


def is_unit(text: str) -> bool:
    """Return whether a text is only a unit, such as `kW` or `EUR/100`."""
    return bool(dimensions(text) or only_money(f"({text})"))


def _as_units(text: str) -> Iterator[str]:
    """Yield each unit that part of a header can be taken as. Most text is none."""
    text = text.strip(" _,:*=")
    if "_" in text or text in ("pct", "percent"):
        text = _unit_in_a_key(text)
    spellings = [_UNIT_LABEL.sub("", text)]
    # `in lb` is a unit of torque, and says "in pounds" of a weight.
    if re.fullmatch(r"(?i)in (?:lb|oz)[fs]?", text):
        spellings.append(text)
    for written in spellings:
        # Chinese standards write `n/(r·min⁻¹)`.
        for candidate in (written, written.lstrip("/ "), written.lstrip("/ ").strip("()[] ")):
            candidate = re.sub(r"^r[·. ]*min\^?[-−]1$", "r/min", candidate)
            if dimensions(candidate):
                yield candidate
                break


def _unit_in_a_key(text: str) -> str:
    """Return the usual spelling of a unit that ends a key such as `speed_r_min` or `efficiency_pct`."""
    text = re.sub("^(?:pct|percent)$", "%", text)
    text = re.sub(r"^min_1$", "min-1", text)
    return _UNDERSCORE_FOR_STROKE.sub("/", text).replace("_", " ")


def name_and_unit(header: str) -> Iterator[tuple[str, str]]:
    """Yield every way to take the header as a name and a unit, the likeliest first."""
    header = plain(header)
    yield header, ""
    yield from _with_unit_in_brackets(header)
    yield from _with_unit_last(header)
    yield from _with_unit_first(header)
    yield from _with_unit_in_the_middle(header)


def _with_unit_in_brackets(header: str) -> Iterator[tuple[str, str]]:
    """Split a header such as `Torque (N·m)`."""
    for bracket in _BRACKETED.finditer(header):
        for unit in _as_units(bracket[1]):
            name = header[: bracket.start()].rstrip("/ ") + " " + header[bracket.end() :]
            yield name.replace(bracket[0], " "), unit


def _with_unit_last(header: str) -> Iterator[tuple[str, str]]:
    """Split a header such as `Torque N·m` or `torqueNm`."""
    for cut in range(max(1, len(header) - LONGEST_UNIT), len(header)):
        is_in_brackets = re.search(r"[(\[][^)\]]*$", header[:cut])
        if is_in_brackets or _is_inside_a_word(header, cut):
            continue
        for unit in _as_units(header[cut:]):
            # In `Torque 1000 rpm`, the number is no factor.
            if not re.match(r"\d+[\d ,]", unit):
                yield header[:cut].rstrip("/ "), unit


def _is_inside_a_word(header: str, cut: int) -> bool:
    """Return whether a cut would split a word or a number. `torqueNm` is two words, but `mNm` is one."""
    if not re.fullmatch(r"[A-Za-z]{2}|[А-я]{2}|\d\d", header[cut - 1 : cut + 1]):
        return False
    return not re.fullmatch("[a-z]{3}[A-Z]", header[max(cut - 3, 0) : cut + 1])


def _with_unit_first(header: str) -> Iterator[tuple[str, str]]:
    """Split a header such as `Nm = M2`."""
    before, equals, after = header.partition("=")
    if equals:
        for unit in _as_units(before):
            yield after, unit


def _with_unit_in_the_middle(header: str) -> Iterator[tuple[str, str]]:
    """Split a header of two rows whose upper row ends in the unit, as `Torque N·m` over `max` does."""
    words = header.split()
    for index in range(1, len(words) - 1):
        if len(words[index]) > 1:
            for unit in _as_units(words[index]):
                yield " ".join(words[:index] + words[index + 1 :]).replace("/", " "), unit


def _with_and_without_mark(header: str) -> tuple[str, ...]:
    """Return the header with and without what may be a footnote's mark, the likelier first."""
    unmarked, mark = split_header_mark(header)
    if not mark:
        return (header,)
    return (header, unmarked) if header.endswith(f"{mark})") else (unmarked, header)


def singulars(name: str) -> list[str]:
    """Return the name as written, and its possible singulars in English, German, Italian and Russian."""
    return [name, name[:-1], name[:-1] + "a"] if len(name) > 4 and name[-1] in "seы" else [name]


def _has_a_factor(unit: str) -> bool:
    factor, _ = split_factor(unit)
    return factor != 1


def unit_fits(column: Column, unit: str) -> bool:
    """Return whether a column's values can be in this unit. For money, a unit is a currency or the like."""
    if column.kind == "money":
        return bool(read_money(f"({unit})").statements)
    if column.dimension or column.kind in ("quantity", "range"):
        if column.kind == "raw" and _has_a_factor(unit):
            return False
        return (column.dimension or "number") in dimensions(unit)
    return column.kind == "raw"


class _Names:
    """Indexes columns by their folded headers. Keys come before aliases, and aliases before fallbacks."""

    def __init__(self, columns: Sequence[Column]) -> None:
        named = [(column.key, column) for column in columns]
        named += [(alias, column) for column in columns for alias in column.aliases]
        named += [(alias, column) for column in columns for alias in column.fallbacks]
        self.columns: dict[str, list[Column]] = {}
        for name, column in named:
            self.columns.setdefault(folded(name), []).append(column)
        self.resembling = lru_cache(maxsize=1024)(self._resembling)

    def _resembling(self, name: str) -> list[str]:
        """Return the known headers that are spelt much like this one, and then those that it holds."""
        close = difflib.get_close_matches(name, self.columns, n=30, cutoff=0.7) if name else []
        # A name of a few letters would be inside too many headers.
        inside = [known for known in self.columns if len(known.encode()) > 4 and known in name]
        return close + sorted(inside, key=len, reverse=True)


# A catalogue's columns have thousands of names, and one import may read its file several times.
_names_of = lru_cache(maxsize=8)(_Names)


def _mapping_key(header: str) -> str:
    """Return the folded header, or the header itself if it is all punctuation, as `#` is."""
    return folded(header) or header


class Headers:
    """Knows the headers of one caller's columns, with the user's own mapping laid over them.

    `recognise` makes a column for a header that no list could hold, such as `Torque at 500 rpm`.
    """

    def __init__(
        self,
        columns: Sequence[Column],
        mapping: Mapping[str, str] | None = None,
        recognise: Callable[[str], Column | None] | None = None,
    ) -> None:
        self.columns = columns
        self._recognise = recognise
        self._names = _names_of(tuple(columns))
        self.has_money = any(column.kind == "money" for column in columns)
        self._matches: dict[str, HeaderMatch | None] = {}
        self._mapped = {
            _mapping_key(header): self._target(target) for header, target in (mapping or {}).items()
        }

    def _target(self, target: str) -> HeaderMatch:
        """Return what the right-hand side of a mapping means, or raise InputError if it is no column."""
        if target.strip().casefold() in (IGNORE, "忽略", "-", ""):
            return HeaderMatch(None)
        match = self.known(target[:_LONGEST_HEADER])
        if match is None:
            hint = suggestion(target, [IGNORE, *(column.key for column in self.columns)])
            message = tr("{target} is not a column to map to.{hint}")
            raise InputError(message.format(target=quoted(target), hint=hint), "mapping")
        return match

    def mapped(self, name: str) -> HeaderMatch | None:
        """Return what the user mapped this very name to, if anything."""
        return self._mapped.get(_mapping_key(name)) if self._mapped else None

    def ignores(self, words: str) -> bool:
        """Return whether the user mapped these words of a title, or `row 7`, to IGNORE."""
        return self.mapped(words) == HeaderMatch(None)

    def listed(self, name: str) -> list[Column]:
        """Return the columns that have this name as their key, an alias or a fallback."""
        return self._names.columns.get(folded(name), [])

    def named(self, name: str) -> list[Column]:
        """Return the columns that a name with no unit means: listed, recognised, or given twice over."""
        if columns := self.listed(name):
            return columns
        if self._recognise and (column := self._recognise(name)):
            return [column]
        # A header in two languages, or a name with its symbol, must say the same in both.
        chinese = "".join(_CHINESE.findall(name))
        not_chinese = _CHINESE.sub("", name).replace("/", "")
        at_gaps = [(name[: gap.start()], name[gap.end() :]) for gap in _GAP.finditer(name)]
        for first, second in [(chinese, not_chinese), *at_gaps[:_MOST_GAPS]]:
            if columns := [column for column in self.listed(first) if column in self.listed(second)]:
                return columns
        return []

    def named_in(self, sentence: str) -> NamedColumns:
        """Return the columns that a sentence names, and its other words. The longest name wins."""
        words = _WORD.findall(sentence)[:_MOST_WORDS_IN_A_SENTENCE]
        named = []
        rest = []
        while words:
            columns, length = self._named_at_start(words)
            named += columns
            if not columns:
                rest.append(words[0])
            del words[:length]
        return NamedColumns(named, _SPACE_IN_CHINESE.sub("", " ".join(rest)))

    def _named_at_start(self, words: Sequence[str]) -> tuple[list[Column], int]:
        """Return the columns that the first words name, and how many words to pass over."""
        for length in range(min(len(words), _MOST_WORDS_IN_A_NAME), 0, -1):
            name = " ".join(words[:length])
            if len(name) == 1:
                continue
            for singular in singulars(name):
                if columns := self.listed(singular):
                    return columns, length
        return [], 1

    def known(self, header: str) -> HeaderMatch | None:
        """Return what a header means without the user's mapping.

        Where the name is known and no unit fits, the match keeps the wrong unit, so that it can be refused.
        """
        misfit = None
        for spelling in _with_and_without_mark(header):
            if self.has_money and (match := self._money(spelling)):
                return match
            for name, unit in name_and_unit(spelling):
                for column in self.named(name):
                    if not unit or unit_fits(column, unit):
                        return HeaderMatch(column, unit)
                    if misfit is None and not column.is_text:
                        misfit = HeaderMatch(column, unit)
        return misfit

    def _money(self, header: str) -> HeaderMatch | None:
        """Return the column of money that a header names, with its words on currency, scale and tax."""
        if self._recognise and (recognised := self._recognise(header)):
            return HeaderMatch(recognised)
        statements, rest = read_money(re.sub(r"^unit_|_", " ", header))
        name = _TRADE_TERMS.sub(" ", rest).strip(" /()")
        # `含税价` and a lone `EUR` leave no name, or hardly one.
        has_no_name = folded(name) in ("", "价") and not re.search("[:：]", header)
        names_a_currency = any(statement.topic == "currency" for statement in statements)
        if has_no_name and statements and (name or names_a_currency):
            name = "price"
        candidates = self.listed(header) or self.named(name)
        columns = [column for column in candidates if column.kind == "money"]
        words = ", ".join(dict.fromkeys(statement.words for statement in statements))
        return HeaderMatch(self._by_tax(columns[0], header), words) if columns else None

    def _by_tax(self, column: Column, header: str) -> Column:
        """Return the column of prices with tax if the header says so, whichever price it was mapped to."""
        if column.key == COST or column not in self.columns:
            return column
        statements = read_money(header.replace("_", " ")).statements
        if any(statement.topic == "taxed" and statement.value for statement in statements):
            return next((other for other in self.columns if other.taxed), column)
        return column

    def _remapped(self, header: str, mapped: HeaderMatch) -> HeaderMatch:
        """Return what a header means, given that the user `mapped` it.

        A mapping that names no unit keeps the header's own, even one that will be refused.
        """
        column = mapped.column
        if column is None or column.is_text:
            return mapped
        if column.kind == "money":
            return mapped._replace(column=self._by_tax(column, header))
        known = self.known(header)
        # The mapping's unit must not make the header's `x 1000` go unseen.
        drops_a_multiplier = MULTIPLIER.search(plain(header)) and not _has_a_factor(mapped.unit)
        if mapped.unit and not drops_a_multiplier:
            return mapped
        if known and known.column == column:
            return HeaderMatch(column, known.unit)
        if self.listed(header):  # `M2` is a name here, and not m²
            return HeaderMatch(column)
        return HeaderMatch(column, self._unit_written(header, column))

    def _unit_written(self, header: str, column: Column) -> str:
        """Return the unit in an unknown header that the user has mapped to a column.

        Failing one that fits, return whatever may be a unit: a multiplier, words in brackets or a last word.
        The header is then refused, where it would otherwise be read in the wrong unit.
        """
        words = header.replace("_", " ")
        multiplier = MULTIPLIER.search(plain(header))
        units = [unit for _, unit in name_and_unit(header) if unit]
        units += [mention.unit for mention in find_units(words) if not mention.is_amount]
        for unit in units:
            if unit_fits(column, unit) and (not multiplier or _has_a_factor(unit)):
                prefixed = re.search(PREFIX + re.escape(unit), plain(words), re.I)
                return prefixed[0] if prefixed else unit
        if multiplier:
            return multiplier[0]
        if column.dimension in (None, "number"):
            return ""
        unmarked, _ = split_header_mark(header)
        bracketed = _BRACKETED.findall(plain(unmarked))
        trailing = [
            unit
            for unit in units
            if len(unit) > 1
            and unit not in ("min", "in")
            and header.endswith(f" {unit}")
            and not self.listed(unit)
        ]
        return next(iter(bracketed + trailing), "")

    def _match(self, header: str) -> HeaderMatch | None:
        """Work out what `match` returns and caches."""
        if not self._mapped:
            return self.known(header)
        # Each name that the mapping may have, and whether the header adds a unit or currency to it.
        names = [(name, bool(unit)) for name, unit in name_and_unit(header)]
        names.append((read_money(header).rest, True))
        for name, has_a_unit in names:
            if mapped := self.mapped(name):
                # A mapping of `Torque` also serves `Torque (N·m)`, whose own unit then holds.
                return self._remapped(header, HeaderMatch(mapped.column) if has_a_unit else mapped)
        return self.known(header)

    def match(self, header: str) -> HeaderMatch | None:
        """Return what a header means, by the user's mapping or without it, or None if it is unknown."""
        if not header or len(header) > _LONGEST_HEADER:
            return None
        if header not in self._matches:
            self._matches[header] = self._match(header)
        return self._matches[header]

    def count(self, cells: Sequence[FileCell]) -> int:
        """Count the different known headers that a row holds."""
        texts = {cell for cell in cells if type(cell) is str}
        return sum(self.match(text) is not None for text in texts)

    def heading(self, index: int, text: str) -> Heading:
        """Return the heading of one column of the file. A mapping of `column D` outranks its text."""
        by_letter = self._mapped.get(folded(f"column {column_letter(index)}"))
        match = self._remapped(text[:_LONGEST_HEADER], by_letter) if by_letter else self.match(text)
        if match:
            return Heading(index, text, match.column, match.unit, ignored=match.column is None)
        return Heading(index, text, suggestions=self._suggest(text[:_LONGEST_HEADER]))

    def _suggest(self, header: str) -> tuple[str, ...]:
        """Return the keys of the columns that an unknown header may mean, the likeliest first."""
        with_unit = ((name, unit) for name, unit in name_and_unit(header) if unit not in ("", "min"))
        name, unit = next(with_unit, (header, ""))
        name = folded(_BRACKETED.sub("", name))
        # A header that has a word such as "peak" is never offered a column that lacks it.
        qualifier = layout_pattern("qualifiers")
        qualifiers = {*qualifier.findall(folded(header)), *_A_QUANTITY_BREAK.findall(header)}
        columns = [
            column
            for known in self._names.resembling(name)
            if qualifiers <= set(qualifier.findall(known))
            for column in self._names.columns[known]
        ]
        if unit and not columns and not qualifiers:
            columns = list(self.columns)
        if unit:
            columns = [column for column in columns if unit_fits(column, unit)]
        if _OF_THE_OUTPUT.search(name):
            columns = [column for column in columns if not column.key.startswith("input")]
        columns = [self._by_tax(column, header) if column.kind == "money" else column for column in columns]
        return tuple(dict.fromkeys(column.key for column in columns))[:_MOST_SUGGESTIONS]
