"""Reads kb/headers.toml: the words that makers print in their tables."""

from collections.abc import Iterable
from itertools import chain, product

from drivesel.core.schema import Entry, Positive, refuse_unknown
from drivesel.knowledge.loading import kb_file

Words = dict[str, tuple[str, ...]]


def _joined(first: Iterable[str], second: Iterable[str]) -> list[str]:
    """Return each of the first words followed by each of the second."""
    return [" ".join(pair) for pair in product(first, second)]


class HeaderWords(Entry):
    """Holds the whole of kb/headers.toml, whose comments explain each list."""

    symbols: Words
    names: dict[str, Words]
    combinations: dict[str, tuple[tuple[str, str], ...]]
    values: Words
    fallbacks: Words
    not_ratings: tuple[str, ...]
    exact_ratios: tuple[str, ...]
    nominal_ratios: tuple[str, ...]
    rated_maxima: tuple[str, ...]
    rated_powers: tuple[str, ...]
    iec_frames: tuple[int, ...]
    other_motor_sizes: tuple[Positive, ...]
    motor_sizes_hp: tuple[Positive, ...]

    def require_known(self, keys: Iterable[str]) -> None:
        """Refuse words for a key that is not among `keys`. They would otherwise just go unrecognised."""
        qualifiers = {part for pairs in self.combinations.values() for pair in pairs for part in pair}
        used = chain(self.symbols, self.combinations, self.fallbacks, *self.names.values())
        refuse_unknown(used, {*keys, *qualifiers})

    def headers(self, key: str) -> tuple[str, ...]:
        """Return every header that means this column.

        They are its names and symbols, and for each pair of keys in `combinations`, the words of the one
        joined to those of the other, in either order.
        """
        headers: list[str] = []
        for language in self.names.values():
            headers += self._terms(language, key)
            for pair in self.combinations.get(key, ()):
                first, second = (self._terms(language, part) for part in pair)
                headers += _joined(first, second) + _joined(second, first)
        return tuple(dict.fromkeys(headers))

    def _terms(self, language: Words, key: str) -> list[str]:
        """Return a key's names in one language, its symbols, and each name followed by a symbol."""
        names = language.get(key, ())
        symbols = self.symbols.get(key, ())
        return [*names, *symbols, *_joined(names, symbols)]


header_words = kb_file("headers", HeaderWords)
