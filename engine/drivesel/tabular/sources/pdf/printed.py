"""Takes from one page what is printed on it: its pieces of text, its rules and its shading."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median
from typing import TYPE_CHECKING, Any, NamedTuple

from drivesel.tabular.sources.pdf.text import SPACE, TextPiece, follows, joined

if TYPE_CHECKING:
    from pdfplumber.page import Page

# One of pdfplumber's characters, lines, rectangles or curves. It is a dict whose keys depend on the kind,
# and whose values are numbers, texts, colours or matrices.
Drawn = Mapping[str, Any]

# In points. A filled box that is thinner than this is a rule, and a thicker one is shading.
_THICKEST_RULE = 3.5
_SHORTEST_RULE = 5.0
# The strokes of one rule lie this close to one line, and dashes this close to each other.
_IN_LINE = 1.0
_DASH_GAP = 3.5
# The least difference between the red, green and blue of ink that is not black, grey or white.
_COLOURED = 0.4
# In ems: how far a piece of text reaches below its baseline.
_DESCENT = 0.2
# In ems: characters this close are one word, even across a rule.
_TOUCHING = 0.1
# In points: a rule may lie this far inside the boxes of the two pieces that it parts.
_RULE_UNDER_TEXT = 1
# In points: a lower character than this cannot be seen.
_LEAST_HEIGHT = 0.5
# A character is printed twice if its twin lies within this share of its width, and in the same strip.
_TWIN_OFFSET = 0.25
# In points: the heights of the strips of a page in which twins, and a phrase's last word, are looked up.
_TWIN_STRIP = 2
_PHRASE_STRIP = 4
# In ems: the furthest apart that two characters of a word stand, where it is set on end.
_TURNED_PITCH = 1.6


class PageBox(NamedTuple):
    """Gives a rectangle on the page, in points."""

    left: float
    right: float
    top: float
    bottom: float

    def holds(self, piece: TextPiece) -> bool:
        return self.left <= piece.centre <= self.right and self.top <= piece.middle <= self.bottom


class RuledLine(NamedTuple):
    """Holds a straight line at `place` on one axis, from `start` to `end` along the other."""

    place: float
    start: float
    end: float

    def covers(self, point: float) -> bool:
        return self.start <= point <= self.end


@dataclass(frozen=True)
class Printed:
    """Holds what is printed on one page, turned so that most of its text runs across."""

    height: float
    pieces: list[TextPiece]
    # The horizontal rules and the vertical ones. These four lists are each in order of `RuledLine.place`.
    across: list[RuledLine]
    down: list[RuledLine]
    # Those of `across` that are in colour.
    coloured: list[RuledLine]
    # The tops and bottoms of shaded boxes.
    shade_edges: list[RuledLine]


def between(rules: Sequence[RuledLine], low: float, high: float) -> Sequence[RuledLine]:
    """Return those of some sorted rules whose place is from `low` to `high`."""
    first = bisect_left(rules, low, key=lambda rule: rule.place)
    return rules[first : bisect_right(rules, high, key=lambda rule: rule.place)]


class _UprightView:
    """Turns a page whose text runs up or down, as a wide table's does, so that it runs across."""

    def __init__(self, page: "Page") -> None:
        self._width = float(page.width)
        self._height = float(page.height)
        directions = [_direction(char) for char in page.chars]
        self.direction = max(("across", "up", "down"), key=directions.count)
        self.height = self._height if self.direction == "across" else self._width

    def point(self, x: float, y: float) -> tuple[float, float]:
        if self.direction == "up":
            return self._height - y, x
        if self.direction == "down":
            return y, self._width - x
        return x, y

    def box(self, drawn: Drawn) -> PageBox:
        x0, y0 = self.point(drawn["x0"], drawn["top"])
        x1, y1 = self.point(drawn["x1"], drawn["bottom"])
        return PageBox(min(x0, x1), max(x0, x1), min(y0, y1), max(y0, y1))


def _direction(char: Drawn) -> str:
    """Return the way in which a character's text runs: `across`, `up` or `down`."""
    along_x, along_y = char["matrix"][:2]
    if abs(along_x) >= abs(along_y):
        return "across"
    return "up" if along_y > 0 else "down"


def _is_coloured(drawn: Drawn) -> bool:
    colour = drawn["stroking_color" if drawn["stroke"] else "non_stroking_color"]
    if type(colour) is not tuple:
        return False
    inks = [ink for ink in colour[:3] if isinstance(ink, int | float)]
    return len(inks) == 3 and max(inks) - min(inks) >= _COLOURED


def _joined_rules(strokes: Iterable[RuledLine]) -> list[RuledLine]:
    """Join strokes into whole rules, in order of place. A rule is often drawn cell by cell, or as dashes."""
    lines: list[list[RuledLine]] = []
    for stroke in sorted(strokes):
        if lines and stroke.place - lines[-1][0].place <= _IN_LINE:
            lines[-1].append(stroke)
        else:
            lines.append([stroke])
    rules = []
    for line in lines:
        first, *others = sorted(line, key=lambda stroke: stroke.start)
        rules.append(first)
        for stroke in others:
            if stroke.start <= rules[-1].end + _DASH_GAP:
                rules[-1] = rules[-1]._replace(end=max(stroke.end, rules[-1].end))
            else:
                rules.append(stroke)
    return sorted(rule for rule in rules if rule.end - rule.start >= _SHORTEST_RULE)


class _Strokes:
    """Sorts what is drawn into rules and shading.

    A *stroke* is one drawn piece of a rule. The lists are those of `Printed`, before their strokes are
    joined.
    """

    def __init__(self, view: _UprightView) -> None:
        self._view = view
        self.across: list[RuledLine] = []
        self.down: list[RuledLine] = []
        self.coloured: list[RuledLine] = []
        self.shade_edges: list[RuledLine] = []

    def add(self, drawn: Drawn) -> None:
        """Take a thin shape as a stroke, an outline as its straight sides, and a filled box as shading."""
        box = self._view.box(drawn)
        is_rectangle = drawn["object_type"] == "rect"
        if min(box.right - box.left, box.bottom - box.top) <= _THICKEST_RULE:
            self._add_stroke(drawn, box)
        elif drawn["stroke"]:
            corners = [self._view.point(x, y) for x, y in drawn["pts"]]
            closing = corners[:1] if is_rectangle else []
            for (x0, y0), (x1, y1) in pairwise(corners + closing):
                if min(abs(x1 - x0), abs(y1 - y0)) <= _IN_LINE:
                    self._add_stroke(drawn, PageBox(min(x0, x1), max(x0, x1), min(y0, y1), max(y0, y1)))
        elif is_rectangle:
            self.shade_edges.append(RuledLine(box.top, box.left, box.right))
            self.shade_edges.append(RuledLine(box.bottom, box.left, box.right))

    def _add_stroke(self, drawn: Drawn, box: PageBox) -> None:
        left, right, top, bottom = box
        if right - left < bottom - top:
            self.down.append(RuledLine((left + right) / 2, top, bottom))
            return
        self.across.append(RuledLine((top + bottom) / 2, left, right))
        if _is_coloured(drawn):
            self.coloured.append(self.across[-1])


def _font_errors(chars: Iterable[Drawn]) -> dict[str, float]:
    """Return how many ems too low each font's boxes lie. Some fonts claim to descend a whole line."""
    descents: dict[str, list[float]] = {}
    for char in chars:
        if char["height"] > 0 and _direction(char) == "across":
            baseline = char["matrix"][5]  # the matrix ends with the character's origin, x and y
            descents.setdefault(char["fontname"], []).append((baseline - char["y0"]) / char["height"])
    return {font: median(font_descents) - _DESCENT for font, font_descents in descents.items()}


def _glyphs(chars: Sequence[Drawn], view: _UprightView) -> Iterator[tuple[TextPiece, bool]]:
    """Yield each character that shows, and whether it is turned against the rest of the page.

    Bold is sometimes made by printing a character twice, and then only one is yielded.
    """
    lefts_by_strip: dict[tuple[str, int], list[float]] = {}
    errors = _font_errors(chars) if view.direction == "across" else {}
    for char in chars:
        text = char["text"].strip()
        left, right, top, bottom = view.box(char)
        if not text or bottom - top < _LEAST_HEIGHT:
            continue
        is_turned = _direction(char) != view.direction
        lift = 0.0 if is_turned else errors.get(char["fontname"], 0.0) * (bottom - top)
        lefts = lefts_by_strip.setdefault((text, round(top / _TWIN_STRIP)), [])
        if not any(abs(left - other) < _TWIN_OFFSET * (right - left) for other in lefts):
            lefts.append(left)
            yield TextPiece(text, left, right, top - lift, bottom - lift), is_turned


def _turned_word(glyphs: Sequence[TextPiece]) -> TextPiece:
    """Return a header that is set on end, as if it were written across at its middle."""
    text = glyphs[0].text
    size = glyphs[0].right - glyphs[0].left
    for before, glyph in pairwise(glyphs):
        gap = max(glyph.top - before.bottom, before.top - glyph.bottom)
        text += f" {glyph.text}" if gap > SPACE * size else glyph.text
    middle = (glyphs[0].middle + glyphs[-1].middle) / 2
    return TextPiece(text, glyphs[0].left, glyphs[0].right, middle - size / 2, middle + size / 2)


def _is_ruled_between(first: TextPiece, second: TextPiece, down: Sequence[RuledLine]) -> bool:
    """Return whether a rule parts two pieces. Text that merely runs over a rule has no gap there."""
    if second.left - first.right < _TOUCHING * first.size:
        return False
    in_the_gap = between(down, first.right - _RULE_UNDER_TEXT, second.left + _RULE_UNDER_TEXT)
    return any(rule.covers(first.middle) for rule in in_the_gap)


def _pieces(chars: Sequence[Drawn], view: _UprightView, down: Sequence[RuledLine]) -> list[TextPiece]:
    """Join a page's characters into words in the order drawn, and the words into phrases."""
    words: list[TextPiece] = []
    turned_words: list[list[TextPiece]] = []
    for glyph, is_turned in _glyphs(chars, view):
        if not is_turned:
            if words and glyph.left - words[-1].right < _TOUCHING * glyph.size and follows(words[-1], glyph):
                words[-1] = joined(words[-1], glyph)
            else:
                words.append(glyph)
        elif turned_words and _stands_on(turned_words[-1][-1], glyph):
            turned_words[-1].append(glyph)
        else:
            turned_words.append([glyph])
    return _phrases(words, down) + [_turned_word(glyphs) for glyphs in turned_words]


def _stands_on(before: TextPiece, glyph: TextPiece) -> bool:
    """Return whether a turned character goes on with the word that `before` is the last of."""
    size = before.right - before.left
    return (
        abs(before.centre - glyph.centre) < size / 2
        and abs(before.middle - glyph.middle) < _TURNED_PITCH * size
    )


def _phrases(words: Iterable[TextPiece], down: Sequence[RuledLine]) -> list[TextPiece]:
    """Join words by their places, as a file may draw the parts of a phrase in any order."""
    phrases: list[TextPiece] = []
    # The index of the phrase that reaches furthest to the right, for each strip of the page.
    rightmost: dict[int, int] = {}
    for word in sorted(words, key=lambda word: word.left):
        strip = round(word.middle / _PHRASE_STRIP)
        nearby = (rightmost[near] for near in (strip, strip + 1, strip - 1) if near in rightmost)
        index = next((index for index in nearby if follows(phrases[index], word)), None)
        if index is None or _is_ruled_between(phrases[index], word, down):
            rightmost[strip] = len(phrases)
            phrases.append(word)
        else:
            phrases[index] = joined(phrases[index], word)
    return phrases


def read_printed(page: "Page") -> Printed:
    view = _UprightView(page)
    strokes = _Strokes(view)
    for drawn in (*page.lines, *page.rects, *page.curves):
        strokes.add(drawn)
    down = _joined_rules(strokes.down)
    return Printed(
        height=view.height,
        pieces=_pieces(page.chars, view, down),
        across=_joined_rules(strokes.across),
        down=down,
        coloured=_joined_rules(strokes.coloured),
        shade_edges=_joined_rules(strokes.shade_edges),
    )
