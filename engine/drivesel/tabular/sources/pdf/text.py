"""Joins the pieces of text on a page, and sorts them into lines. Distances are in ems of the text."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from drivesel.tabular.sources.rich_text import as_raised

# The narrowest space in common typefaces is a little over this.
SPACE = 0.19
# After a letter, a narrower gap is a space too: a needless one there changes no figure.
_SPACE_BETWEEN_WORDS = 0.13
# Kerning moves a character less far than this over the one before.
_OVERLAP = 0.3
# Wider than any space, so the text after it belongs to another column.
_GUTTER = 0.62
# Wider than the space that groups thousands.
_GUTTER_BETWEEN_DIGITS = 0.4
# Pieces whose middles are this close in height are on one line.
_SAME_LINE = 0.42
# How far the middle of a phrase's next piece may lie above or below it: more for a subscript or superscript.
_LEVEL = 0.3
_LEVEL_FOR_SMALL_TYPE = 0.6
# A piece whose middle is this much higher than its neighbour's is raised.
_RAISED = 0.05
# Shares of a neighbour's size: type below the first may be a subscript or superscript, and type below the
# second a footnote's mark. Type above the third is larger, and does not merely differ by its font.
_SMALL_TYPE = 0.85
_MARK_TYPE = 0.9
_LARGER_TYPE = 1.05
# Type whose size differs by no more than this share is the same type.
_SAME_TYPE = 0.1
_NUMBER = r"[-+−]?[.,]?\d[\d.,' ]*"
# A number or a range, with any sign before it and any footnote's mark or short unit after it.
_FIGURE = re.compile(
    rf"[<>≤≥≈*(]? ?{_NUMBER}(?:[-–~～…/:] ?{_NUMBER})?(?:[*)%†¹²³⁴-⁹⁽⁾]*| [^\W\d][^\s\d]{{0,5}})"
)
# A line with one figure is a row only if it is as short as `R47 | 300`: this many texts, of this length.
_MOST_TEXTS_WITH_ONE_FIGURE = 3
_LONGEST_NAME = 24


class PageSpan(NamedTuple):
    """Gives a stretch across or down the page, in points."""

    start: float
    end: float

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def length(self) -> float:
        return self.end - self.start


class TextPiece(NamedTuple):
    """Holds text on one line with no gutter inside it. `top` and `bottom` are those of its largest type.

    `centre` is its place across the page, and `middle` its place down the page.
    """

    text: str
    left: float
    right: float
    top: float
    bottom: float

    @property
    def size(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


# The pieces of one line, from left to right.
Line = list[TextPiece]


def has_type_of(piece: TextPiece, other: TextPiece) -> bool:
    """Return whether another piece is set in type of this piece's size."""
    return abs(piece.size - other.size) <= _SAME_TYPE * piece.size


def is_figure(text: str) -> bool:
    """Return whether a text is a value, and not a name with digits in it.

    >>> [is_figure(text) for text in ("1 450", "0,55 kW", ">4", "200~1000", "C103", "71B4")]
    [True, True, True, True, False, False]
    """
    return _FIGURE.fullmatch(text) is not None


def is_data(texts: Sequence[str]) -> bool:
    """Return whether the texts of one line look like a row of a table's body."""
    figures = [is_figure(text) for text in texts]
    if sum(figures) >= 2:
        return True
    is_short = len(texts) <= _MOST_TEXTS_WITH_ONE_FIGURE and all(len(text) <= _LONGEST_NAME for text in texts)
    return is_short and any(figures[1:])


def is_data_line(line: Line) -> bool:
    return is_data([piece.text for piece in line])


def follows(first: TextPiece, second: TextPiece) -> bool:
    """Return whether `second` goes on where `first` ends, be it as a subscript or a superscript."""
    size = max(first.size, second.size)
    gap = second.left - first.right
    between_digits = first.text[-1].isdigit() and second.text[0].isdigit()
    widest = _GUTTER_BETWEEN_DIGITS if between_digits else _GUTTER
    if not -_OVERLAP * size <= gap <= widest * size:
        return False
    is_smaller = min(first.size, second.size) < _SMALL_TYPE * size
    return abs(first.middle - second.middle) <= (_LEVEL_FOR_SMALL_TYPE if is_smaller else _LEVEL) * size


def _is_footnote_mark(first: TextPiece, second: TextPiece) -> bool:
    """Return whether `second` is small, and is either raised or a digit after a figure."""
    if second.size >= _MARK_TYPE * first.size:
        return False
    is_higher = second.middle < first.middle - _RAISED * first.size
    return is_higher or (second.text[0].isdigit() and is_figure(first.text))


def joined(first: TextPiece, second: TextPiece) -> TextPiece:
    """Return two pieces as one. A footnote's mark must never become a digit of the number before it."""
    larger = second if second.size > _LARGER_TYPE * first.size else first
    gap = second.left - first.right
    last = first.text[-1]
    following = second.text[0]
    if _is_footnote_mark(first, second):
        text = first.text + as_raised(second.text, before=first.text)
    elif gap < -_OVERLAP * larger.size and last.isalnum() and following.isalnum():
        # One is printed over the other, and nothing shows which of them can be seen.
        text = f"{first.text} ‖ {second.text}"
    elif gap > (_SPACE_BETWEEN_WORDS if last.isalpha() else SPACE) * larger.size:
        text = f"{first.text} {second.text}"
    else:
        text = first.text + second.text
    return TextPiece(text, first.left, max(first.right, second.right), larger.top, larger.bottom)


def lines_of(pieces: Iterable[TextPiece]) -> list[Line]:
    """Sort pieces into lines, from the top down."""
    lines: list[Line] = []
    for piece in sorted(pieces, key=lambda piece: piece.middle):
        first = lines[-1][0] if lines else None
        if first and piece.middle - first.middle <= _SAME_LINE * max(first.size, piece.size):
            lines[-1].append(piece)
        else:
            lines.append([piece])
    return [sorted(line, key=lambda piece: piece.left) for line in lines]


def middle_of(line: Line) -> float:
    """Return a line's place down the page: the median of its pieces' middles."""
    return sorted(piece.middle for piece in line)[len(line) // 2]


def spans_of(pieces: Iterable[TextPiece]) -> list[PageSpan]:
    """Return the stretches across the page that some pieces cover. Gutters lie between them."""
    spans: list[PageSpan] = []
    for piece in sorted(pieces, key=lambda piece: piece.left):
        if not spans or piece.left > spans[-1].end:
            spans.append(PageSpan(piece.left, piece.right))
        elif piece.right > spans[-1].end:
            spans[-1] = PageSpan(spans[-1].start, piece.right)
    return spans


def _as_one_piece(line: Line) -> TextPiece:
    whole = line[0]
    for piece in line[1:]:
        whole = joined(whole, piece)
    return whole


def text_of(pieces: Sequence[TextPiece]) -> str:
    """Return the text of one cell, with its line breaks."""
    if len(pieces) == 1:
        return pieces[0].text
    return "\n".join(_as_one_piece(line).text for line in lines_of(pieces))
