"""Measures, wraps and writes the text of charts and drawings, and puts their parts in an <svg> element."""

import re
import unicodedata
from collections.abc import Iterable
from html import escape

from drivesel.core.text import Text

INK = "#1c232b"
FONT_SIZE = 11
# The mean width of a Latin character, as a share of the font's size. A Chinese one takes the whole size.
_LATIN_WIDTH = 0.56
# A Chinese character or a word, with the space or bracket before it and the punctuation after it.
_UNBROKEN = re.compile(r" ?（?(?:[\u4e00-\u9fff]|[^ \u4e00-\u9fff]+)[，。；：、）]*")


def svg_element(parts: Iterable[str], width: float, height: float, name: str) -> str:
    """Put the parts in an <svg> element. `name` is for screen readers."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" role="img" '
        f'aria-label="{escape(name)}" font-family="sans-serif" font-size="{FONT_SIZE}">{"".join(parts)}</svg>'
    )


def text_element(x: float, y: float, text: str, anchor: str, colour: str = INK) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{escape(text)}</text>'


def label_in(label: str | Text, lang: str) -> str:
    """Return a label in "en", "zh" or "both", with a space for each character that cannot be printed."""
    text = Text.of(label)
    words = in_both_languages(text) if lang == "both" else text.get(lang)
    return "".join(character if character.isprintable() else " " for character in words)


def in_both_languages(text: Text) -> str:
    """Write the English and then the Chinese, or only one if they are alike or the other is empty."""
    distinct = dict.fromkeys((text.en, text.zh))
    return " / ".join(words for words in distinct if words)


def text_width(text: str) -> float:
    """Estimate the width of a text at `FONT_SIZE`, in pixels."""
    return FONT_SIZE * sum(1 if _is_wide(character) else _LATIN_WIDTH for character in text)


def _is_wide(character: str) -> bool:
    return unicodedata.east_asian_width(character) in ("W", "F")


def wrapped(words: str, width: float) -> list[str]:
    """Break text into lines of at most `width` pixels. Only a word too long for a line is itself broken."""
    lines = [""]
    for piece in _UNBROKEN.findall(" ".join(words.split())):
        if lines[-1] and text_width(lines[-1] + piece) > width:
            lines.append("")
        characters = piece if lines[-1] else piece.lstrip()
        for character in characters:
            if text_width(lines[-1] + character) > width:
                lines.append("")
            lines[-1] += character
    return [line for line in lines if line]
