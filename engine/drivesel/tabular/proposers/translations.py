"""Reads headers that say the same in several languages at once, and perhaps once more as a symbol.

A header is cut into *parts*, one for each language, symbol or unit: `输出转矩`, `Output torque`, `M2`.
The known parts must agree on one column and unit. The unknown ones are dropped only where that loses nothing.
"""

import re
from collections.abc import Sequence
from statistics import median_high
from typing import NamedTuple

from drivesel.knowledge.layouts import layout_pattern
from drivesel.tabular.headers import Headers, folded, name_and_unit, singulars
from drivesel.tabular.model import Column
from drivesel.tabular.phrases.money import read_money
from drivesel.tabular.phrases.statements import CJK
from drivesel.tabular.phrases.units import MULTIPLIER, find_units
from drivesel.tabular.proposers.header_rows import names_a_unit

# A run of Chinese characters. It is captured, so that `split` keeps it.
_CHINESE = re.compile(rf"([{CJK}][{CJK}\s]*)")
# In characters. A name of up to 5 may be a symbol, such as `Mn2` or `T2max`; one of up to 3 is never a word.
_LONGEST_SYMBOL = 5
_SHORT_SYMBOL = 3
# A header in more parts than this is a paragraph, and no list of translations.
_MOST_PARTS = 8
# In characters: how much of a part is searched for a name and a unit.
_LONGEST_PART = 120
# Engineering judgement: with this many columns translated, a part that is not known is a translation too.
_TRANSLATED_COLUMNS = 3


class _HeaderPart(NamedTuple):
    """Holds one language's words for a column. `columns` is empty where they are not known."""

    name: str
    unit: str
    columns: tuple[Column, ...]

    @property
    def is_symbol(self) -> bool:
        return len(self.name) <= _LONGEST_SYMBOL and self.name.isascii()

    @property
    def is_words(self) -> bool:
        """Return whether the name may be words. A short one such as `Type` may be a symbol as well."""
        return not self.is_symbol or (len(self.name) > _SHORT_SYMBOL and self.name.isalpha())


class _Translation(NamedTuple):
    """Holds a header in one language, and the parts of the file's header that it stands for."""

    text: str
    known: list[_HeaderPart]
    unknown: list[_HeaderPart]

    @property
    def parts(self) -> list[_HeaderPart]:
        return self.known + self.unknown


def in_one_language(stacks: Sequence[Sequence[str]], headers: Headers) -> dict[int, str]:
    """Return a known header for each column whose parts agree, by column index.

    `stacks` has each column's cells from the top down. A part that is not known is passed over only in a
    table whose other headers are plainly translated. So `Breaking` above `torque` is never taken for another
    language's word for torque.
    """
    by_lines = {index: _translate(stack, headers, by_lines=True) for index, stack in enumerate(stacks)}
    translated = [
        translation
        for translation in by_lines.values()
        if translation and len(translation.known) > 1 and sum(part.is_words for part in translation.parts) > 1
    ]
    # A header with no more parts than this may have unknown ones.
    most_parts = 0
    if len(translated) >= _TRANSLATED_COLUMNS:
        most_parts = median_high(len(translation.parts) for translation in translated)
    texts = {}
    for index, translation in by_lines.items():
        if not _is_sure(translation, most_parts, headers):
            # A cell's lines may also be one language's words, wrapped.
            translation = _translate(stacks[index], headers, by_lines=False)
        if translation and _is_sure(translation, most_parts, headers):
            texts[index] = translation.text
    return texts


def _is_sure(translation: _Translation | None, most_parts: int, headers: Headers) -> bool:
    """Return whether a translation loses nothing. The table's translated headers have `most_parts` parts."""
    if translation is None:
        return False
    return not translation.unknown or (
        len(translation.parts) <= most_parts and _may_pass_over(translation, headers)
    )


def names_a_column(cell: str, headers: Headers) -> bool:
    """Return whether any part of a cell is a known header."""
    return any(part.columns for part in _parts(cell, headers, by_lines=True))


def _is_said_twice(translation: _Translation, headers: Headers) -> bool:
    """Return whether two parts are known, or one that is a name with its symbol: `Output torque M2`."""
    first = translation.known[0]
    words = first.name.split()
    symbols = [word for word in (words[0], words[-1]) if len(words) > 1 and len(word) <= _SHORT_SYMBOL]
    return len(translation.known) > 1 or any(first.columns[0] in headers.listed(symbol) for symbol in symbols)


def _may_pass_over(translation: _Translation, headers: Headers) -> bool:
    """Return whether the unknown parts can be dropped: none has a qualifier, a number or another unit."""
    if not _is_said_twice(translation, headers):
        return False
    qualifiers = layout_pattern("qualifiers")
    known_units = {folded(part.unit) for part in translation.known}
    for part in translation.unknown:
        if qualifiers.search(part.name) or MULTIPLIER.search(part.name) or re.search(r"\d\d", part.name):
            return False
        units = {folded(mention.unit) for mention in find_units(part.name)}
        if not all(unit in known_units or unit in folded(translation.text) for unit in units):
            return False
    return True


def _translate(stack: Sequence[str], headers: Headers, by_lines: bool) -> _Translation | None:
    """Return one column's header in one language, or None if its known parts name no one column and unit."""
    # Words of money may stand in one language alone, and must never be dropped.
    if headers.has_money and read_money(" ".join(stack))[0]:
        return None
    parts = list(dict.fromkeys(part for cell in stack for part in _parts(cell, headers, by_lines)))
    units = {folded(part.unit): part.unit for part in parts if part.unit}
    known = [part for part in parts if part.columns]
    if not known or len(units) > 1 or len(parts) > _MOST_PARTS:
        return None
    unit = "".join(f" ({unit})" for unit in units.values())
    common = _agreed_columns(known, headers)
    for name in _spellings(known):
        match = headers.known(name + unit)
        if match and match.column in common:
            return _Translation(
                name + unit, known, [part for part in parts if part.name and not part.columns]
            )
    return None


def _agreed_columns(known: Sequence[_HeaderPart], headers: Headers) -> set[Column]:
    """Return the columns that every part can mean. A symbol may narrow a name: `Output torque` over `T2N`."""
    last = known[-1]
    common = set(last.columns)
    for part in known[:-1]:
        with_symbol = headers.listed(f"{part.name} {last.name}") if last.is_symbol else []
        common &= {*part.columns, *with_symbol}
    return common


def _spellings(known: Sequence[_HeaderPart]) -> list[str]:
    """Return the ways to write the header in one language, the fullest first.

    A name with its symbol comes before a name alone, and names in ASCII before the others.
    """
    names = sorted((part.name for part in known[:-1]), key=lambda name: not name.isascii())
    last = known[-1]
    if last.is_symbol and not any(folded(last.name) in folded(name) for name in names):
        return [*(f"{name} {last.name}" for name in names), *names, last.name]
    return sorted([*names, last.name], key=lambda name: not name.isascii())


def _parts(cell: str, headers: Headers, by_lines: bool) -> list[_HeaderPart]:
    """Cut a cell where its script changes, and with `by_lines` at its lines, until the pieces are known."""
    cell = layout_pattern("harmless_asides").sub(" ", cell)
    whole = _part(cell, headers)
    if whole.columns or whole.unit:
        return [whole]
    parts = []
    for piece in filter(str.strip, _CHINESE.split(cell)):
        part = _part(piece, headers)
        if part.columns or part.unit or not by_lines:
            parts.append(part)
        else:
            parts += [_part(line, headers) for line in re.split(r"\n| / ", piece) if line.strip(" /")]
    return parts


def _part(words: str, headers: Headers) -> _HeaderPart:
    """Split some words into a name and a unit, and look the name up. A unit alone has no name."""
    text = " ".join(words.replace("=", " ").split()).strip(" /")
    if names_a_unit(text) and not headers.listed(text):
        return _HeaderPart("", text.strip("()[]（） "), ())
    for written, unit in name_and_unit(text[:_LONGEST_PART]):
        for name in singulars(written.strip()):
            if columns := headers.named(name):
                return _HeaderPart(name, unit, tuple(columns))
    return _HeaderPart(text, "", ())
