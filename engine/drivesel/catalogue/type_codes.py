"""Reads the figures out of a part's description, such as "NMRV063 i=30 80B14"."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, lru_cache

from drivesel.catalogue.spelling import plain_characters
from drivesel.core.fields import FieldValue
from drivesel.core.units import convert
from drivesel.knowledge.type_codes import PartKind, StockPattern, type_code_words

_TIMES_SIGNS = str.maketrans("×✕*х", "xxxx")
_WORD_OR_NUMBER = re.compile(r"\d+(?:\.\d+)?|[a-z]+|[^\W\d_a-z]+")
# A place where a word may begin or end. Chinese has no spaces, so it is any place but one between two Latin
# letters or digits, or beside the point of a number such as `1.5`.
_EDGE = r"(?:(?<![a-z0-9])|(?![a-z0-9]))(?!(?<=\d[.,])\d)(?!(?<=\d)[.,]\d)"
# A sprocket names its chain and a pulley its belt, so the wheels come first.
_KINDS_BY_PRECEDENCE: tuple[PartKind, ...] = (
    "sprocket",
    "pulley",
    "chain",
    "belt",
    "coupling",
    "bush",
    "motor",
)


@dataclass(frozen=True)
class TypeCode:
    """Holds the figures that a description states. One that it does not state is None.

    `words` is what no pattern read, less the plain words: a unit's model, and anything unknown.
    A figure that is stated twice with two values is named in `contradicted`.
    `may_name_more` says that it speaks of a gear unit, or joins two things with a word such as "with".
    """

    kind: PartKind = "unit"
    words: tuple[str, ...] = ()
    contradicted: tuple[str, ...] = ()
    ratio: float | None = None
    speed: float | None = None
    motor_kw: float | None = None
    poles: int | None = None
    supply_hz: int | None = None
    motor_frame: int | None = None
    flange_form: str | None = None
    chain: str | None = None
    ansi_chain: int | None = None
    strands: int | None = None
    links: int | None = None
    by_the_metre: bool = False
    teeth: int | None = None
    section: str | None = None
    diameter: int | None = None
    grooves: int | None = None
    length: int | None = None
    coupling: str | None = None
    coupling_size: int | None = None
    bush: int | None = None
    bore: int | None = None
    may_name_more: bool = field(default=False, compare=False)

    @property
    def flange(self) -> str:
        """Return the motor frame and flange form, as far as they are stated: "80B14", "80", "B14" or ""."""
        return f"{self.motor_frame or ''}{self.flange_form or ''}"


def _decimal(text: str) -> float:
    return float(text.replace(",", "."))


def _kw_of_watts(text: str) -> float:
    return int(text) / 1000


def _kw_of_horsepower(text: str) -> float:
    horsepower = _decimal(text)
    exact = round(convert(horsepower, "hp", "power"), 2)
    return type_code_words().kw_of_horsepower.get(f"{horsepower:g}", exact)


# A pattern's group gives the attribute of `TypeCode` that has its name, except for these.
_FIGURE_OF_GROUP = {"motor_watts": "motor_kw", "motor_hp": "motor_kw"}
_READERS: dict[str, Callable[[str], object]] = {
    "ratio": _decimal,
    "speed": _decimal,
    "motor_kw": _decimal,
    "flange_form": str.upper,
    "chain": str.upper,
    "section": str.upper,
    "coupling": str.upper,
    "by_the_metre": bool,
    "may_name_more": bool,
    "motor_watts": _kw_of_watts,
    "motor_hp": _kw_of_horsepower,
}


@cache
def _patterns() -> list[tuple[re.Pattern[str], StockPattern]]:
    return [(whole_words(pattern.regex), pattern) for pattern in type_code_words().patterns]


def whole_words(regex: str) -> re.Pattern[str]:
    """Compile a pattern so that it never starts or ends inside a Latin word or a number."""
    return re.compile(f"{_EDGE}(?:{regex}){_EDGE}")


def plain_code(description: str) -> str:
    """Write a description as the patterns expect it: in lower case, with plain signs and single spaces."""
    return " ".join(plain_characters(description).casefold().translate(_TIMES_SIGNS).split())


def model_words(text: str) -> tuple[str, ...]:
    """Split a model into words and numbers, so that its spacing and leading zeros do not count.

    >>> model_words("NMRV-075") == model_words("nmrv75") == ("nmrv", "75")
    True
    """
    words = _WORD_OR_NUMBER.findall(plain_code(text))
    return tuple(re.sub(r"^0+(?=\d)", "", word) for word in words)


@lru_cache(maxsize=4096)
def read_type_code(description: str) -> TypeCode:
    """Return the figures that a description states, by the patterns of kb/type-codes.toml.

    >>> code = read_type_code("NMRV063 i=30 80B14")
    >>> code.kind, code.words, code.ratio, code.flange
    ('unit', ('nmrv', '63'), 30.0, '80B14')
    """
    text = plain_code(description)
    figures: dict[str, FieldValue] = {}
    contradicted: list[str] = []
    kinds: set[PartKind | None] = set()
    for regex, pattern in _patterns():
        if pattern.only_for and pattern.only_for != _kind_of(kinds, "ratio" in figures):
            continue
        matches = list(regex.finditer(text))
        for match in matches:
            kinds.add(pattern.kind)
            for name, value in (_figures_of(match) | pattern.sets).items():
                if figures.setdefault(name, value) != value:
                    contradicted.append(name)
        if matches:
            # What a pattern has read is taken out, so that no later one reads it again.
            text = regex.sub(r" \1 ; " if pattern.keeps_model else " ; ", text)
    plain_words = type_code_words().plain_words
    words = tuple(word for word in model_words(text) if word not in plain_words)
    return TypeCode(_kind_of(kinds, "ratio" in figures), words, tuple(contradicted), **figures)


def _figures_of(match: re.Match[str]) -> dict[str, object]:
    """Read a match's named groups as attributes of `TypeCode`. A group with no reader is a whole number."""
    figures = {}
    for group, text in match.groupdict().items():
        if text:
            read = _READERS.get(group, int)
            figures[_FIGURE_OF_GROUP.get(group, group)] = read(text)
    return figures


def _kind_of(kinds: set[PartKind | None], has_ratio: bool) -> PartKind:
    if has_ratio:
        # A gearmotor's description may name its motor too.
        return "unit"
    return next((kind for kind in _KINDS_BY_PRECEDENCE if kind in kinds), "unit")
