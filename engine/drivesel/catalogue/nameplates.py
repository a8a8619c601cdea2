"""Reads a gear unit's nameplate, such as "R77 DRN90L4 i=23.37 1.5kW", by kb/type-codes.toml."""

import re
from dataclasses import dataclass, field
from functools import cache

from drivesel.catalogue.type_codes import plain_code, read_type_code, whole_words
from drivesel.core.errors import InputError, quoted
from drivesel.core.text import tr
from drivesel.core.units import convert
from drivesel.knowledge.type_codes import Feature, NameplatePattern, type_code_words

_LONGEST = 500
# The figures that a stock description may state too, which the general patterns read.
_GENERAL_FIGURES = ("ratio", "speed", "motor_kw", "poles", "supply_hz")
# A type code may run on into its motor's, as in R77DRN90L4.
_BEFORE_A_MOTOR = re.compile(r"(?<=\d7)(?=d[a-z]{0,2}\d)")


@dataclass
class Nameplate:
    """Holds what a plate says. `figures` are in bare units, by the names of the patterns' groups.

    `model` is the built-in size that the type code stands for, and `unread` the words that nothing read.
    """

    figures: dict[str, float] = field(default_factory=dict)
    features: set[Feature] = field(default_factory=set)
    model: str = ""
    family: str | None = None
    layout: str | None = None
    unread: tuple[str, ...] = ()


def read_nameplate(text: str) -> Nameplate:
    """Read a plate's text. A figure that it gives in two ways raises InputError.

    >>> plate = read_nameplate("KA67-Y2.2-4P-30.22")
    >>> plate.model, plate.features, plate.figures
    ('K67', {'hollow'}, {'motor_kw': 2.2, 'poles': 4.0, 'ratio': 30.22})
    """
    if len(text) > _LONGEST:
        raise InputError(tr("is longer than {n} characters.").format(n=_LONGEST), "designation")
    plate = Nameplate()
    rest = _BEFORE_A_MOTOR.sub(" ", plain_code(text))
    for regex, pattern in _patterns():
        # Taking one figure out can free the next, as in "Nm 235 kW 1.5".
        while match := regex.search(rest):
            _take(plate, pattern, match)
            if not match[0]:
                break
            rest = f"{rest[: match.start()]} ; {rest[match.end() :]}"
    general = read_type_code(rest)
    for name in _GENERAL_FIGURES:
        if name in general.contradicted:
            raise _given_twice(text)
        value = getattr(general, name)
        if value is not None:
            _add_figure(plate, name, value, text)
    plate.unread = general.words
    return plate


@cache
def _patterns() -> list[tuple[re.Pattern[str], NameplatePattern]]:
    return [(whole_words(pattern.regex), pattern) for pattern in type_code_words().nameplate]


def _take(plate: Nameplate, pattern: NameplatePattern, match: re.Match[str]) -> None:
    """Put what one pattern matched into the plate."""
    groups = {name: text for name, text in match.groupdict().items() if text}
    if "unclear" in groups:
        message = tr("{typed} can be read in two ways. Write each figure once, before its unit: 1.5 kW.")
        raise InputError(message.format(typed=quoted(match[0])), "designation")
    size = groups.pop("size", "")
    if pattern.layout and not plate.layout:
        plate.model = pattern.model.format(size=size)
        plate.family = pattern.family
        plate.layout = pattern.layout
    if pattern.feature:
        plate.features.add(pattern.feature)
    for name, text in groups.items():
        value = float(text.replace(",", "."))
        if name == "motor_hp":
            # A plate that gives both has rounded the horsepower.
            plate.figures[name] = convert(value, "hp", "power")
        else:
            _add_figure(plate, name, value, match[0])


def _add_figure(plate: Nameplate, name: str, value: float, words: str) -> None:
    if plate.figures.setdefault(name, value) != value:
        raise _given_twice(words)


def _given_twice(words: str) -> InputError:
    message = tr("{typed} gives one figure two values. Keep the one that holds.")
    return InputError(message.format(typed=quoted(words)), "designation")
