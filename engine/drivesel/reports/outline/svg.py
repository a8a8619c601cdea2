"""Writes an outline drawing as SVG, for the report and the page. Each figure has its own scale."""

import math
from dataclasses import dataclass
from html import escape

from drivesel.core.text import Text, tr
from drivesel.reports.lettering import (
    FONT_SIZE,
    INK,
    label_in,
    svg_element,
    text_element,
    text_width,
    wrapped,
)
from drivesel.reports.outline.drawing import drawing_of
from drivesel.reports.outline.placing import ARROW, PlacedDiameter, PlacedDistance, PlacedView, place
from drivesel.reports.outline.shapes import Circle, Figure, Path, Point, Style
from drivesel.selection.results import Candidate

_MUTED = "#5b6672"
_DIMENSION = "#17406b"
_TINT = "#f1f5fa"
_STROKES: dict[Style, str] = {
    "known": f'stroke="{INK}" stroke-width="1.3"',
    "typical": f'stroke="{INK}" stroke-width="0.8" stroke-dasharray="10 2 2 2 2 2"',
    "hidden": f'stroke="{INK}" stroke-width="0.7" stroke-dasharray="3 2"',
    "unknown": f'stroke="{_MUTED}" stroke-width="0.9" stroke-dasharray="1.2 2.4"',
    "axis": f'stroke="{_MUTED}" stroke-width="0.5" stroke-dasharray="9 2 1.5 2"',
}
_THIN = f'fill="none" stroke="{_DIMENSION}" stroke-width="0.5"'
# These are in pixels.
_LETTER = 10
_LINE = 14
_GAP = 14
_PADDING = 4
_TALLEST_VIEW = 130
# A dimension's text stands this far off its line, and an extension line runs this far past it.
_TEXT_OFFSET = 2.5
_EXTENSION_OVERRUN = 3
# Below this width the views of a figure may stand under each other.
_NARROW = 400
# In radians, between an arrow's line and each of its barbs.
_BARB_ANGLE = 0.2
# In arrows' lengths: the room that two need, and how far the line runs on where they stand outside.
_ROOM_FOR_ARROWS = 2.4
_ARROW_OVERRUN = 1.4
# A figure that does not fit is shrunk to this share, up to so many times.
_SHRINK = 0.95
_MOST_SHRINKS = 40
# The shares of the width that a line of notes, and one of a bold title, may fill.
_NOTES_FILL = 0.97
_TITLE_FILL = 0.85


@dataclass(frozen=True)
class _Pen:
    """Draws one view, whose origin is at the pixel (`x`, `y`), with `scale` pixels to the millimetre."""

    x: float
    y: float
    scale: float

    def pixel(self, point: Point) -> tuple[float, float]:
        return self.x + self.scale * point.x, self.y - self.scale * point.y

    def pairs(self, points: list[Point]) -> str:
        return " ".join(f"{x:.1f},{y:.1f}" for x, y in map(self.pixel, points))

    def shape(self, shape: Path | Circle) -> str:
        style = f'fill="none" {_STROKES[shape.style]}'
        if isinstance(shape, Circle):
            x, y = self.pixel(shape.centre)
            return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{self.scale * shape.diameter / 2:.1f}" {style}/>'
        if shape.closed and shape.style == "known":
            style = f'fill="{_TINT}" {_STROKES[shape.style]}'
        tag = "polygon" if shape.closed else "polyline"
        return f'<{tag} points="{self.pairs(shape.points)}" {style}/>'

    def thin_line(self, points: list[Point]) -> str:
        return f'<polyline points="{self.pairs(points)}" {_THIN}/>'

    def arrow(self, tip: Point, tail_towards: Point) -> str:
        angle = math.atan2(tail_towards.y - tip.y, tail_towards.x - tip.x)
        length = ARROW * _LETTER / self.scale
        barbs = [
            Point(tip.x + length * math.cos(angle + turn), tip.y + length * math.sin(angle + turn))
            for turn in (_BARB_ANGLE, -_BARB_ANGLE)
        ]
        return f'<polygon points="{self.pairs([tip, *barbs])}" fill="{_DIMENSION}"/>'

    def text(self, point: Point, words: str, anchor: str, upright: bool = True) -> str:
        x, y = self.pixel(point)
        turn = "" if upright else f' transform="rotate(-90 {x:.1f} {y:.1f})"'
        return (
            f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" font-size="{_LETTER}" '
            f'fill="{_DIMENSION}"{turn}>{escape(words)}</text>'
        )


def _distance(pen: _Pen, placed: PlacedDistance) -> list[str]:
    """Draw a dimension line with its arrows, its text and its two extension lines."""
    distance = placed.distance
    pixel = 1 / pen.scale
    low, high = distance.span
    # Arrows that have no room between the extension lines point at them from outside.
    has_room = distance.length * pen.scale > _ROOM_FOR_ARROWS * ARROW * _LETTER
    inward = 1 if has_room else -1
    overrun = 0 if has_room else _ARROW_OVERRUN * ARROW * _LETTER * pixel
    parts = [
        pen.thin_line([placed.at(min(placed.reach.low, low - overrun)), placed.at(high + overrun)]),
        pen.arrow(placed.at(low), placed.at(low + inward)),
        pen.arrow(placed.at(high), placed.at(high - inward)),
        pen.text(
            placed.at(placed.middle, _TEXT_OFFSET * pixel),
            distance.text,
            "middle",
            upright=distance.side == "below",
        ),
    ]
    past_the_line = _EXTENSION_OVERRUN * pixel if distance.side == "left" else -_EXTENSION_OVERRUN * pixel
    for point in (distance.start, distance.end):
        along = point.x if distance.side == "below" else point.y
        parts.append(pen.thin_line([point, placed.at(along, past_the_line)]))
    return parts


def _diameter(pen: _Pen, placed: PlacedDiameter, lang: str) -> list[str]:
    text_end = Point(placed.elbow.x - 1 / pen.scale, placed.elbow.y + _TEXT_OFFSET / pen.scale)
    return [
        pen.thin_line([placed.rim, placed.elbow, placed.shelf_end]),
        pen.arrow(placed.rim, placed.elbow),
        pen.text(text_end, placed.diameter.text(lang), "end"),
    ]


def _view(pen: _Pen, placed: PlacedView, lang: str) -> list[str]:
    parts = [pen.shape(shape) for shape in placed.view.shapes]
    parts += [pen.text(label.centre, label.text.get(lang), "middle") for label in placed.view.labels]
    for distance in placed.distances:
        parts += _distance(pen, distance)
    for diameter in placed.diameters:
        parts += _diameter(pen, diameter, lang)
    return parts


def _pixels_across(placed: PlacedView, scale: float, lang: str) -> float:
    """Return the width that a view takes with its dimensions, or that of its title if that is wider."""
    return max(placed.box.width * scale, text_width(label_in(placed.view.title, lang)))


def _in_rows(views: list[PlacedView], scale: float, width: int, lang: str) -> list[list[PlacedView]]:
    """Break the views into rows that fit the width."""
    rows: list[list[PlacedView]] = []
    # No view fits after this, so the first begins a row.
    used = math.inf
    for placed in views:
        across = _pixels_across(placed, scale, lang) + _GAP
        if used + across > width:
            rows.append([])
            used = 0
        rows[-1].append(placed)
        used += across
    return rows


def _fitted(figure: Figure, width: int, lang: str) -> tuple[float, list[list[PlacedView]]]:
    """Find the largest scale at which the views fit the width, and the rows in which they then stand."""
    most_rows = 2 if width < _NARROW else 1
    scale = _TALLEST_VIEW / max(view.box.height for view in figure.views)
    # Lettering does not shrink with the scale, so the search must end even if nothing fits.
    for _ in range(_MOST_SHRINKS):
        views = [place(view, _LETTER / scale, lang) for view in figure.views]
        rows = _in_rows(views, scale, width, lang)
        if len(rows) <= most_rows and all(placed.box.width * scale + _GAP <= width for placed in views):
            break
        scale *= _SHRINK
    return scale, rows


def _row(row: list[PlacedView], scale: float, top: float, width: int, lang: str) -> tuple[list[str], float]:
    """Draw views side by side on one base line. Also give the y at which the row ends."""
    base = top + scale * max(placed.box.top for placed in row)
    caption = base - scale * min(placed.box.bottom for placed in row) + _LINE - 2
    gap = (width - sum(_pixels_across(placed, scale, lang) for placed in row)) / (len(row) + 1)
    parts = []
    left = gap
    for placed in row:
        across = _pixels_across(placed, scale, lang)
        middle = left + across / 2
        pen = _Pen(middle - scale * (placed.box.left + placed.box.right) / 2, base, scale)
        parts += _view(pen, placed, lang)
        title = label_in(placed.view.title, lang)
        # The title is centred under the shapes, as far as it can be without leaving the view's width.
        spare = (across - text_width(title)) / 2
        under_shapes = pen.x + scale * (placed.view.box.left + placed.view.box.right) / 2
        title_x = min(max(under_shapes, middle - spare), middle + spare)
        parts.append(text_element(title_x, caption, title, anchor="middle", colour=_MUTED))
        left += across + gap
    return parts, caption + _PADDING


def _notes(notes: list[Text], top: float, width: int, lang: str) -> tuple[list[str], float]:
    """Set notes as a paragraph in small type. Also give the y at which it ends."""
    size = _LETTER - 1
    paragraph = Text.join(notes, en=" ", zh="")
    wordings = list(paragraph) if lang == "both" else [paragraph.get(lang)]
    # `wrapped` measures at FONT_SIZE, so smaller type has a wider line.
    line_width = _NOTES_FILL * width * FONT_SIZE / size
    lines = []
    for wording in wordings:
        lines += wrapped(label_in(wording, lang), line_width)
    parts = []
    for line in lines:
        top += size + 3
        parts.append(f'<text y="{top:.1f}" font-size="{size}" fill="{_MUTED}">{escape(line)}</text>')
    return parts, top + _PADDING


def outline_svg(drive: Candidate, lang: str = "en", width: int = 640) -> str:
    """Draw an <svg> element with its own titles and notes, all escaped, or nothing if no size is known."""
    drawing = drawing_of(drive)
    if drawing is None:
        return ""
    parts: list[str] = []
    y = 0.0
    for figure in drawing.figures:
        if parts:
            y += _LINE / 2
        for line in wrapped(label_in(figure.title, lang), _TITLE_FILL * width):
            y += _LINE
            parts.append(f'<text y="{y:.1f}" font-weight="bold" fill="{INK}">{escape(line)}</text>')
        scale, rows = _fitted(figure, width, lang)
        for row in rows:
            drawn, y = _row(row, scale, y + _PADDING, width, lang)
            parts += drawn
        notes = figure.notes + drawing.notes if figure is drawing.figures[-1] else figure.notes
        drawn, y = _notes(notes, y, width, lang)
        parts += drawn
    return svg_element(parts, width, math.ceil(y), label_in(tr("Outline drawing"), lang))
