"""Holds wording in every language, and writes numbers as people read them."""

import math
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from gettext import GNUTranslations
from pathlib import Path
from typing import NamedTuple

LOCALE = Path(__file__).parents[1] / "locale"


class Text(NamedTuple):
    """A text is one message, with a field for each language. `tr` makes one from its English.

    >>> Text.of("{n} r/min").format(n=950.0).get("zh")
    '950 r/min'
    """

    en: str
    zh: str

    @classmethod
    def of(cls, value: "str | Text") -> "Text":
        """Wrap text that is the same in every language, such as a user's own words."""
        return value if isinstance(value, Text) else cls._make([value] * len(LANGUAGES))

    @classmethod
    def each(cls, wording: Callable[[str], str]) -> "Text":
        """Make a text by asking `wording` for each language in turn."""
        return cls._make(map(wording, LANGUAGES))

    @classmethod
    def join(cls, parts: "Iterable[str | Text]", en: "str | Text" = ", ", zh: str = "、") -> "Text":
        """Join texts, with the separator `en` in English and `zh` in Chinese. `en` may instead be a Text.

        Sentences take `en=" ", zh=""`, as Chinese has no space between them.

        >>> Text.join(["SPZ", "SPA"])
        Text(en='SPZ, SPA', zh='SPZ、SPA')
        """
        texts = [cls.of(part) for part in parts]
        between = en if isinstance(en, Text) else cls(en, zh)
        return cls.each(lambda lang: between.get(lang).join([text.get(lang) for text in texts]))

    def get(self, lang: str) -> str:
        """Return the text in one language. English stands in for an added language that it lacks."""
        wording = self[_POSITION_OF.get(lang, 0)]
        if wording:
            return wording
        # English and Chinese are required fields. Any further language has an empty default.
        is_added_language = lang in Text._field_defaults
        return self.en if is_added_language else ""

    def format(self, **values: object) -> "Text":
        """Fill every template. Text values follow the language; floats go through `figure`."""
        filled = []
        for lang in LANGUAGES:
            in_language = {key: _for_template(value, lang) for key, value in values.items()}
            filled.append(self.get(lang).format_map(in_language))
        return Text._make(filled)

    def __str__(self) -> str:
        return self.en


LANGUAGES = Text._fields
_POSITION_OF = {lang: position for position, lang in enumerate(LANGUAGES)}


def _for_template(value: object, lang: str) -> object:
    if isinstance(value, float):
        return figure(value)
    return value.get(lang) if isinstance(value, Text) else value


@cache
def _catalogues() -> list[GNUTranslations]:
    """Load the translations of every language but English, in the order of Text's fields."""
    catalogues = []
    for lang in LANGUAGES[1:]:
        with (LOCALE / lang / "LC_MESSAGES" / "messages.mo").open("rb") as compiled:
            catalogues.append(GNUTranslations(compiled))
    return catalogues


@cache
def tr(english: str) -> Text:
    """Return a message with its translations. Give a literal, so that it can be extracted.

    >>> tr("row {r}").format(r=3).zh
    '第 3 行'
    """
    return Text(english, *[catalogue.gettext(english) for catalogue in _catalogues()])


@cache
def tr_in(context: str, english: str) -> Text:
    """Return a message whose English is translated differently in `context` than elsewhere."""
    return Text(english, *[catalogue.pgettext(context, english) for catalogue in _catalogues()])


_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@lru_cache(maxsize=4096)
def figure(value: float, digits: int = 4) -> str:
    """Round to significant digits for display, keeping every whole digit.

    >>> figure(13.7549), figure(20000.4), figure(0.5), figure(3.878e-5), figure(2.4e-12)
    ('13.75', '20000', '0.5', '0.00003878', '2.4×10⁻¹²')
    """
    if value == 0:
        return "0"
    if not math.isfinite(value):
        return str(value)
    if not 1e-9 <= abs(value) < 1e15:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        power = str(int(exponent)).translate(_SUPERSCRIPTS)
        return f"{figure(float(mantissa), digits)}×10{power}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    rounded = f"{value:.{decimals}f}"
    return rounded.rstrip("0").rstrip(".") if decimals else rounded
