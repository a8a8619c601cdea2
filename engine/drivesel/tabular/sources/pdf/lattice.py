"""Finds one table's rows and columns: by its rules where it has any, and elsewhere by gaps in its text."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from drivesel.tabular.sources.pdf.printed import Printed, RuledLine, between
from drivesel.tabular.sources.pdf.regions import PageRegion
from drivesel.tabular.sources.pdf.text import (
    Line,
    PageSpan,
    TextPiece,
    is_data_line,
    lines_of,
    middle_of,
    spans_of,
)

# In ems. No text fits between rules that are closer than these, so they are one boundary.
_NARROWEST_COLUMN = 0.95
_LOWEST_ROW = 0.62
# In ems: how far a rule in the body may lie from its place in the header.
_LONGEST_STEP = 2.5
# In points: two rules that overlap by no more than this meet end to end.
_END_TO_END = 5
# In the body's usual distance between lines: two lines that are closer than this leave no room for a row.
_NO_ROOM_FOR_A_ROW = 1.4
# In ems: the most from the first line to the last of a row whose cells are wrapped.
_WRAPPED_ROW = 1.6


@dataclass
class Edge:
    """Holds a boundary between two rows or columns. It has no rules if only a gap in the text shows it."""

    place: float
    rules: list[RuledLine] = field(default_factory=list)

    def is_ruled_at(self, point: float) -> bool:
        return any(rule.covers(point) for rule in self.rules)


class Axis(NamedTuple):
    """Holds the edges of all rows or all columns in order, the two outer ones included."""

    edges: list[Edge]

    @property
    def size(self) -> int:
        """Count the rows or the columns."""
        return len(self.edges) - 1

    @property
    def spans(self) -> list[PageSpan]:
        return [PageSpan(start.place, end.place) for start, end in pairwise(self.edges)]

    @property
    def is_fully_ruled(self) -> bool:
        """Return whether every inner edge has a rule."""
        return all(edge.rules for edge in self.edges[1:-1])

    def index_of(self, point: float) -> int:
        """Return the row or column that holds a point. One beyond the outer edges is in the outermost."""
        return bisect_right(self.edges, point, 1, self.size, key=lambda edge: edge.place) - 1

    def middle(self, first: int, last: int) -> float:
        return (self.edges[first].place + self.edges[last + 1].place) / 2

    def unruled_around(self, index: int, point: float) -> tuple[int, int]:
        """Return the first and last row or column that no rule parts from this one.

        Rules count only where they pass `point` on the other axis.
        """
        first = index
        while first > 0 and not self.edges[first].is_ruled_at(point):
            first -= 1
        last = index
        while last < self.size - 1 and not self.edges[last + 1].is_ruled_at(point):
            last += 1
        return first, last


def _ruled_edges(rules: Sequence[RuledLine], low: float, high: float, closest: float) -> list[Edge]:
    """Return the edges from `low` to `high`.

    Hand-drawn rules wander a little and some are doubled, so those nearer than `closest` make one edge.
    """
    groups: list[list[RuledLine]] = []
    for rule in between(rules, low + closest, high - closest):
        if groups and rule.place - groups[-1][0].place < closest:
            groups[-1].append(rule)
        else:
            groups.append([rule])
    inner = [Edge((group[0].place + group[-1].place) / 2, group) for group in groups]
    return [Edge(low), *inner, Edge(high)]


def _text_size(region: PageRegion) -> float:
    return median(piece.size for line in region.lines for piece in line)


def _between_rows(body: Sequence[Line]) -> Callable[[float], bool]:
    """Return a test of whether a height lies between two lines of figures that leave no room for a row."""
    middles = [middle_of(line) for line in body]
    pitch = median([lower - upper for upper, lower in pairwise(middles)] or [0])

    def is_between(height: float) -> bool:
        below = bisect_right(middles, height)
        return 0 < below < len(middles) and middles[below] - middles[below - 1] < _NO_ROOM_FOR_A_ROW * pitch

    return is_between


def _reaches(piece: TextPiece, span: PageSpan) -> bool:
    return piece.left <= span.end and span.start <= piece.right


def _stand_side_by_side(first: PageSpan, second: PageSpan, lines: Sequence[Line]) -> bool:
    """Return whether any line has one piece in the first stretch alone, and another in the second alone."""
    for line in lines:
        reached = {(_reaches(piece, first), _reaches(piece, second)) for piece in line}
        if {(True, False), (False, True)} <= reached:
            return True
    return False


def _clear_of(spans: Sequence[PageSpan], pieces: Iterable[TextPiece]) -> list[PageSpan]:
    """Return the stretches that are covered by those pieces which reach into none of `spans`."""
    return spans_of(piece for piece in pieces if not any(_reaches(piece, span) for span in spans))


def _without_headings(body: Sequence[Line]) -> list[TextPiece]:
    """Leave out words that stand over two columns of figures, such as a heading beside another list."""
    pieces = [piece for line in body for piece in line]
    spans = spans_of(piece for piece in pieces if not any(map(str.isalpha, piece.text)))
    return [piece for piece in pieces if sum(_reaches(piece, span) for span in spans) < 2]


def _text_columns(body: Sequence[Line], others: Sequence[Line]) -> list[PageSpan]:
    """Return the stretches that the body's text covers, and those of columns with only a header or names.

    `body` has the lines of figures, and `others` the rest, such as the header's.

    A stretch is *filled* if the body has text in it, and *unfilled* if only other lines do.
    """
    filled = spans_of(_without_headings(body))
    is_between = _between_rows(body)
    other_pieces = [piece for line in others for piece in line]
    # A name that is centred between two lines of figures is part of the body too.
    filled += _clear_of(filled, (piece for piece in other_pieces if is_between(piece.middle)))
    header = max(others, key=len, default=[])
    whole_width = PageSpan(min(filled).start, max(filled).end) if filled else PageSpan(0.0, math.inf)
    beside_the_body = [piece for piece in other_pieces if not _reaches(piece, whole_width)]
    unfilled = _clear_of(filled, header + beside_the_body)
    columns: list[PageSpan] = []
    for span in sorted(filled + unfilled):
        # A header that is set to one side of its figures is in their column all the same.
        is_just_one_filled = columns and (columns[-1] in filled) != (span in filled)
        may_be_its_header = is_just_one_filled and len(header) > 1
        if may_be_its_header and not _stand_side_by_side(columns[-1], span, [*body, *others]):
            columns[-1] = PageSpan(columns[-1].start, span.end)
            filled.append(columns[-1])
        else:
            columns.append(span)
    return columns


def _gutter(before: PageSpan, after: PageSpan, headers: Sequence[TextPiece]) -> Edge:
    """Return an edge midway between two columns, counting their headers in if these leave room."""
    ends = [piece.right for piece in headers if _reaches(piece, before) and piece.right < after.start]
    starts = [piece.left for piece in headers if _reaches(piece, after) and piece.left > before.end]
    gap = PageSpan(max([before.end, *ends]), min([after.start, *starts]))
    if gap.start >= gap.end:
        gap = PageSpan(before.end, after.start)
    return Edge(gap.middle)


def _gutters(body: Sequence[Line], others: Sequence[Line], is_ruled: bool) -> list[Edge]:
    """Return the unruled edges among these parts of lines, which lie between two ruled edges.

    In a table that `is_ruled`, a column is parted further only if most of its rows are, and any header too.
    """
    if is_ruled:
        is_divided = 2 * sum(len(line) > 1 for line in body) > len(body)
        if not is_divided or (others and all(len(line) == 1 for line in others)):
            return []
    headers = [piece for line in others if len(line) > 1 for piece in line]
    return [_gutter(before, after, headers) for before, after in pairwise(_text_columns(body, others))]


def _ruled_columns(region: PageRegion, printed: Printed) -> Axis:
    """Return the columns that rules alone make. An unruled table has just one."""
    box = region.box
    size = _text_size(region)
    inside = [
        rule for rule in printed.down if rule.start < box.bottom - size / 2 and rule.end > box.top + size / 2
    ]
    first, *inner, last = _ruled_edges(inside, box.left, box.right, _NARROWEST_COLUMN * size)
    centres = [piece.centre for line in region.lines for piece in line]
    leftmost = min(centres)
    rightmost = max(centres)
    edges = [first]
    # A rule with no text beyond it is the table's border.
    for edge in (edge for edge in inner if leftmost < edge.place < rightmost):
        before = edges[-1]
        is_near = edge.place - before.place < _LONGEST_STEP * size
        if before.rules and is_near and not _run_together(before, edge):
            # They are one edge, which steps aside below the header.
            edges[-1] = Edge((before.place + edge.place) / 2, before.rules + edge.rules)
        else:
            edges.append(edge)
    return Axis([*edges, last])


def _run_together(first: Edge, second: Edge) -> bool:
    """Return whether two edges' rules are side by side at any height."""
    return any(
        min(rule.end, other.end) - max(rule.start, other.start) > _END_TO_END
        for rule in first.rules
        for other in second.rules
    )


def find_columns(region: PageRegion, printed: Printed) -> Axis:
    """Return a table's columns: those that its rules make, parted further at the gutters in their text."""
    ruled = _ruled_columns(region, printed)
    # For each ruled column, its parts of the lines of figures, and its parts of the other lines.
    bodies: list[list[Line]] = [[] for _ in range(ruled.size)]
    others: list[list[Line]] = [[] for _ in range(ruled.size)]
    for line in region.lines:
        parts: dict[int, Line] = {}
        for piece in line:
            parts.setdefault(ruled.index_of(piece.centre), []).append(piece)
        by_column = bodies if is_data_line(line) else others
        for index, part in parts.items():
            by_column[index].append(part)
    edges = list(ruled.edges)
    for body, other in zip(bodies, others, strict=True):
        edges += _gutters(body, other, is_ruled=ruled.size > 1)
    return Axis(sorted(edges, key=lambda edge: edge.place))


def _row_middles(lines: Sequence[Line]) -> list[float]:
    """Return the middle of each row. A name that is centred between two rows of figures makes no row."""
    is_between = _between_rows([line for line in lines if is_data_line(line)])
    return [middle_of(line) for line in lines if is_data_line(line) or not is_between(middle_of(line))]


def _is_one_row(lines: Sequence[Line], top: Edge, columns: Axis) -> bool:
    """Return whether the lines between two rules are those of one row's wrapped cells."""
    upper = middle_of(lines[0])
    lower = middle_of(lines[-1])
    figure_lines = sum(map(is_data_line, lines))
    if figure_lines == 1:
        return bool(top.rules) and lower - upper < _WRAPPED_ROW * lines[0][0].size
    inner = columns.edges[1:-1]
    # A rule that starts between the lines shows that the upper one heads a group of columns.
    is_divided = any(edge.is_ruled_at(lower) and not edge.is_ruled_at(upper) for edge in inner)
    is_boxed = columns.is_fully_ruled and any(edge.is_ruled_at(upper) for edge in inner)
    return figure_lines == 0 and is_boxed and not is_divided


def _without_centred_labels(lines: Sequence[Line]) -> list[Line]:
    """Leave out the labels that are centred on an even number of rows, and so stand between two of them."""
    body = [line for line in lines if is_data_line(line)]
    in_own_columns = [
        line
        for above, line, below in zip(body, body[1:], body[2:], strict=False)
        if not any(_reaches(piece, span) for piece in line for span in spans_of(above + below))
    ]
    is_between = _between_rows([line for line in body if line not in in_own_columns])
    return [line for line in lines if not (line in in_own_columns and is_between(middle_of(line)))]


def find_rows(region: PageRegion, printed: Printed, columns: Axis) -> Axis:
    """Return a table's rows: those that its rules make, parted further between their lines of text."""
    box = region.box
    size = _text_size(region)
    middles = [column.middle for column in columns.spans]
    inside = [rule for rule in printed.across if any(map(rule.covers, middles))]
    ruled = Axis(_ruled_edges(inside, box.top, box.bottom, _LOWEST_ROW * size))
    pieces_by_row: list[list[TextPiece]] = [[] for _ in range(ruled.size)]
    for line in _without_centred_labels(region.lines):
        for piece in line:
            pieces_by_row[ruled.index_of(piece.middle)].append(piece)
    edges = list(ruled.edges)
    for pieces, top in zip(pieces_by_row, ruled.edges, strict=False):
        lines = lines_of(pieces)
        if len(lines) > 1 and not _is_one_row(lines, top, columns):
            edges += [Edge((upper + lower) / 2) for upper, lower in pairwise(_row_middles(lines))]
    return Axis(sorted(edges, key=lambda edge: edge.place))
