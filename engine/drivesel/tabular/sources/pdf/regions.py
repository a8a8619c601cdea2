"""Finds the parts of a page that hold tables: first by their rules, and then by their lines of figures."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from drivesel.tabular.sources.pdf.printed import PageBox, Printed, RuledLine, between
from drivesel.tabular.sources.pdf.text import (
    Line,
    PageSpan,
    TextPiece,
    has_type_of,
    is_data_line,
    lines_of,
    middle_of,
    spans_of,
)

# In points: rules this close together touch, and ruled boxes this close may be parts of one table.
_TOUCHING = 3.0
_BOXES_APART = 30.0
# In ems: the furthest that a line of an unruled table lies from the one before it.
_LINES_APART = 3.6
# No more lines than this make a header, or stand between two blocks of one table.
_MOST_HEADER_LINES = 8
# In points: a rule this close to a frame's side is its border, and parts no columns.
_BORDER = 8
# How many of the frames above a frame are tried as its upper part. It bounds the search.
_FRAMES_TRIED = 8
# In characters: a lone text of this length is a title, and no line of a header.
_SHORTEST_TITLE = 30
# In ems: how far above a header a lone text may stand and be its first line. Titles begin over the first
# column, so a text must be closer there. A single word there, or `n1 = 1400` elsewhere, may be further.
_ABOVE_FIRST_COLUMN = 0.9
_WORD_ABOVE_FIRST_COLUMN = 1.4
_ABOVE_OTHER_COLUMNS = 1.5
_VALUE_ABOVE_OTHER_COLUMNS = 2


class PageRegion(NamedTuple):
    """Holds one table's place on the page, and its lines of text."""

    box: PageBox
    lines: list[Line]


class _Frame(NamedTuple):
    """Holds rules that touch each other. It may be a table, or one block of a table."""

    across: list[RuledLine]
    down: list[RuledLine]

    @property
    def box(self) -> PageBox:
        xs = [rule.place for rule in self.down] + [x for rule in self.across for x in (rule.start, rule.end)]
        ys = [rule.place for rule in self.across] + [y for rule in self.down for y in (rule.start, rule.end)]
        return PageBox(min(xs), max(xs), min(ys), max(ys))

    @property
    def inner_rules(self) -> list[float]:
        """Return the places of the vertical rules that part columns."""
        box = self.box
        return [rule.place for rule in self.down if box.left + _BORDER < rule.place < box.right - _BORDER]

    def take_in(self, other: "_Frame") -> None:
        self.across.extend(other.across)
        self.down.extend(other.down)


def _frames(printed: Printed) -> list[_Frame]:
    """Return the sets of touching rules that have columns, from the top down."""
    frame_by_upright: dict[RuledLine, _Frame] = {}
    for rule in printed.across:
        frame = _Frame(across=[rule], down=[])
        for upright in between(printed.down, rule.start - _TOUCHING, rule.end + _TOUCHING):
            if not upright.start - _TOUCHING <= rule.place <= upright.end + _TOUCHING:
                continue
            touched = frame_by_upright.setdefault(upright, _Frame(across=[], down=[upright]))
            if touched is not frame:
                # The larger takes in the smaller, so that few rules have to be moved.
                smaller, frame = sorted((frame, touched), key=lambda frame: len(frame.down))
                frame.take_in(smaller)
                frame_by_upright.update(dict.fromkeys(smaller.down, frame))
    distinct = {id(frame): frame for frame in frame_by_upright.values()}.values()
    return sorted((frame for frame in distinct if frame.inner_rules), key=lambda frame: frame.box.top)


def _goes_on_in(upper: _Frame, lower: _Frame) -> bool:
    """Return whether two frames are blocks of one table, with the same columns."""
    above = upper.box
    below = lower.box
    if below.top - above.bottom > _BOXES_APART:
        return False
    if max(abs(above.left - below.left), abs(above.right - below.right)) > 2 * _TOUCHING:
        return False
    places = upper.inner_rules
    return all(any(abs(x - place) <= 2 * _TOUCHING for place in places) for x in lower.inner_rules)


def _ruled_boxes(printed: Printed) -> list[PageBox]:
    """Return the box of each ruled table. One whose blocks are framed separately has one box."""
    frames: list[_Frame] = []
    for frame in _frames(printed):
        upper = next(
            (upper for upper in reversed(frames[-_FRAMES_TRIED:]) if _goes_on_in(upper, frame)), None
        )
        if upper:
            upper.take_in(frame)
        else:
            frames.append(frame)
    return [frame.box for frame in frames]


def _is_close(upper: Line, lower: Line) -> bool:
    return middle_of(lower) - middle_of(upper) <= _LINES_APART * max(upper[0].size, lower[0].size)


def _have_same_columns(upper: Sequence[Line], lower: Sequence[Line]) -> bool:
    """Return whether two runs of figures, laid over each other, have as many columns as the fuller one."""
    above = [piece for line in upper if is_data_line(line) for piece in line]
    below = [piece for line in lower if is_data_line(line) for piece in line]
    return len(spans_of(above + below)) == max(len(spans_of(above)), len(spans_of(below)))


def _runs_of_figures(lines: Sequence[Line]) -> list[range]:
    """Return the indexes of each unbroken run of lines of figures."""
    runs: list[range] = []
    for index, line in enumerate(lines):
        if not is_data_line(line):
            continue
        if runs and runs[-1].stop == index and _is_close(lines[index - 1], line):
            runs[-1] = range(runs[-1].start, index + 1)
        else:
            runs.append(range(index, index + 1))
    return runs


def _is_next_block(body: range, run: range, lines: Sequence[Line]) -> bool:
    """Return whether a run of figures goes on with a body, after a few lines of headings."""
    return (
        run.start - body.stop <= _MOST_HEADER_LINES
        and all(_is_close(lines[index - 1], lines[index]) for index in range(body.stop, run.start + 1))
        and _have_same_columns(lines[body.start : body.stop], lines[run.start : run.stop])
    )


def _bodies(lines: Sequence[Line]) -> list[range]:
    """Return the indexes of each table's lines of figures, with any headings between them."""
    bodies: list[range] = []
    for run in _runs_of_figures(lines):
        if bodies and _is_next_block(bodies[-1], run, lines):
            bodies[-1] = range(bodies[-1].start, run.stop)
        else:
            bodies.append(run)
    return bodies


def _tops_a_header(piece: TextPiece, header: Line, first_column: PageSpan) -> bool:
    """Return whether a piece alone on its line is the first line of a header taller than the others."""
    if len(piece.text) >= _SHORTEST_TITLE or not has_type_of(piece, header[0]):
        return False
    ems_above = (middle_of(header) - piece.middle) / piece.size
    if piece.left > first_column.end:
        return ems_above < (_VALUE_ABOVE_OTHER_COLUMNS if "=" in piece.text else _ABOVE_OTHER_COLUMNS)
    return ems_above < (_WORD_ABOVE_FIRST_COLUMN if piece.text.isalpha() else _ABOVE_FIRST_COLUMN)


def _header_start(lines: Sequence[Line], body: range, earliest: int) -> int:
    """Return the index of the first line of a body's header, which is `earliest` or later.

    A line of one piece under the header heads a block, and most such lines above it are titles.
    """
    start = body.start
    columns = spans_of(piece for index in body if is_data_line(lines[index]) for piece in lines[index])
    highest = max(earliest, body.start - _MOST_HEADER_LINES)
    for index in reversed(range(highest, body.start)):
        line = lines[index]
        if not _is_close(line, lines[index + 1]):
            break
        has_header = start < body.start
        if len(line) > 1 or (has_header and _tops_a_header(line[0], lines[start], columns[0])):
            start = index
        elif has_header:
            break
    return start


def _unruled_regions(pieces: Iterable[TextPiece]) -> list[PageRegion]:
    """Return the tables that only their lines of figures show."""
    lines = lines_of(pieces)
    regions = []
    earliest = 0
    for body in _bodies(lines):
        table_lines = lines[_header_start(lines, body, earliest) : body.stop]
        if len(table_lines) < 2:
            continue
        earliest = body.stop
        inside = [piece for line in table_lines for piece in line]
        box = PageBox(
            min(piece.left for piece in inside),
            max(piece.right for piece in inside),
            min(piece.top for piece in inside),
            max(piece.bottom for piece in inside),
        )
        regions.append(PageRegion(box, table_lines))
    return regions


def find_regions(printed: Printed) -> tuple[list[PageRegion], list[TextPiece]]:
    """Return the page's tables, and the text outside them."""
    regions = []
    rest = printed.pieces
    for box in _ruled_boxes(printed):
        lines = lines_of(piece for piece in rest if box.holds(piece))
        if sum(map(is_data_line, lines)) >= 2:
            regions.append(PageRegion(box, lines))
            rest = [piece for piece in rest if not box.holds(piece)]
    unruled = _unruled_regions(rest)
    in_unruled = {piece for region in unruled for line in region.lines for piece in line}
    return regions + unruled, [piece for piece in rest if piece not in in_unruled]
