"""Draws a small vector line chart. It uses presentation attributes only, so it suits PDF and a strict CSP."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import NamedTuple

from drivesel.core.text import Text, figure
from drivesel.reports.lettering import INK, label_in, svg_element, text_element, text_width

# Distinct in grey and to colour-blind readers.
COLOURS = ("#17406b", "#c2570c", "#1b8a6b", "#8e4a9e", "#6b7785", "#b08900")
_GRID = "#dde2e8"
_BAND = "#eaf1f9"
# In pixels: a row of the legend, the margins round the plot, and the gap from a mark to its label.
_ROW = 17
_LEFT = 58
_RIGHT = 18
_TOP = 24
_BOTTOM = 40
_LABEL_GAP = 7
# In pixels: the baselines of the axes' labels, above the plot and above the chart's bottom edge.
_Y_LABEL_RISE = 10
_X_LABEL_RISE = 6
_Y_LABEL_LEFT = 8
# In pixels: from an axis to the figures at its ticks.
_X_FIGURE_DROP = 16
_Y_FIGURE_GAP = 6
# In pixels: the middle of a line of text lies this far above its baseline.
_TEXT_MIDDLE = 4
# In pixels, for a mark's label: its height, the room it needs above the mark, and its baseline if below.
_LABEL_HEIGHT = 12
_ROOM_ABOVE = 18
_LABEL_DROP = 16
# In pixels, for the legend: its first baseline under the chart, and the margin under its last row.
_LEGEND_DROP = 14
_LEGEND_MARGIN = 4
# In pixels, for an entry of the legend: its sample of the line or band, its text, and the gap after it.
_SAMPLE_WIDTH = 24
_BAND_HEIGHT = 10
_BAND_RISE = 9
_TEXT_INDENT = 30
_ENTRY_GAP = 16
_TICK_DIGITS = 8


class ChartLine(NamedTuple):
    """A chart line joins its points in order.

    A line without a label stays out of the legend, and a line of a single point is drawn as a dot.
    """

    label: str | Text
    points: Sequence[Sequence[float]]
    dashed: bool = False
    colour: str | None = None


class ChartMark(NamedTuple):
    """A chart mark rings one point. Its label goes above the point unless `below` is set."""

    x: float
    y: float
    label: str | Text = ""
    below: bool = False


def nice_ticks(low: float, high: float, count: int = 6) -> list[float]:
    """Return about `count` round values that enclose the range.

    >>> nice_ticks(190, 950), nice_ticks(0, 0.9, 3)
    ([0.0, 200.0, 400.0, 600.0, 800.0, 1000.0], [0.0, 0.5, 1.0])
    """
    size = max(abs(low), abs(high))
    if high - low <= max(size * 1e-6, 1e-100):
        # A range of no width is widened, so that it has ticks.
        margin = size / 10 if size > 1e-100 else 1.0
        low = low - margin if low else 0.0
        high += margin
    rough = (high - low) / count
    decade = 10.0 ** math.floor(math.log10(rough))
    round_steps = (multiple * decade for multiple in (1, 2, 2.5, 5, 10))
    step = next(step for step in round_steps if step >= rough * (1 - 1e-9))
    first = math.floor(low / step + 1e-9)
    last = math.ceil(high / step - 1e-9)
    return [float(f"{n * step:.12g}") for n in range(first, last + 1)]


@dataclass(frozen=True)
class _Axis:
    """Turns a value into a pixel. The first tick is at the pixel `start`, and the last at `end`."""

    ticks: list[float]
    start: float
    end: float

    def __call__(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.start + share * (self.end - self.start), 2)


class _LabelPlace(NamedTuple):
    """Holds where a mark's label stands, in pixels."""

    left: float
    right: float
    baseline: float

    def overlaps(self, other: "_LabelPlace") -> bool:
        is_level = abs(self.baseline - other.baseline) < _LABEL_HEIGHT
        return is_level and self.left < other.right and other.left < self.right


def line_chart(
    lines: Iterable[ChartLine],
    x_label: str | Text,
    y_label: str | Text,
    lang: str = "en",
    *,
    band: tuple[float, float] | None = None,
    band_label: str | Text = "",
    marks: Iterable[ChartMark] = (),
    title: str | Text = "",
    y_from_zero: bool = True,
    width: int = 640,
    height: int = 300,
) -> str:
    """Draw an <svg> element, safe to embed: every label is escaped. `lang` is "en", "zh" or "both".

    `band` shades a range of x. `title` is for screen readers. The legend adds to `height`. Points that
    are not finite are left out.
    """
    drawn = [_drawable(line, COLOURS[n % len(COLOURS)]) for n, line in enumerate(lines)]
    marked = [mark for mark in marks if math.isfinite(mark.x) and math.isfinite(mark.y)]
    points = [point for line in drawn for point in line.points]
    points += [(mark.x, mark.y) for mark in marked]
    xs = [px for px, _ in points]
    ys = [py for _, py in points]
    if band:
        xs += band
    if not xs:
        xs.append(0.0)
    if y_from_zero or not ys:
        ys.append(0.0)
    x = _Axis(nice_ticks(min(xs), max(xs), count=8), start=_LEFT, end=width - _RIGHT)
    # Headroom keeps the highest line off the frame.
    headroom = 0.04 * (max(ys) - min(ys))
    y = _Axis(nice_ticks(min(ys), max(ys) + headroom), start=height - _BOTTOM, end=_TOP)

    parts = []
    if band:
        left, right = sorted(map(x, band))
        parts.append(_box(x=left, y=y.end, width=max(right - left, 1), height=y.start - y.end, fill=_BAND))
    parts += _frame(x, y)
    parts.append(text_element(_Y_LABEL_LEFT, _TOP - _Y_LABEL_RISE, label_in(y_label, lang), "start"))
    parts.append(
        text_element((x.start + x.end) / 2, height - _X_LABEL_RISE, label_in(x_label, lang), "middle")
    )
    parts += [_path([(x(px), y(py)) for px, py in line.points], line) for line in drawn if line.points]
    parts += _marks(marked, x, y, lang)
    entries: list[tuple[str, ChartLine | None]] = [(label_in(line.label, lang), line) for line in drawn]
    if band:
        entries.append((label_in(band_label, lang), None))
    legend, rows = _legend(entries, top=height + _LEGEND_DROP, width=width)
    return svg_element(
        parts + legend, width, height + rows * _ROW + _LEGEND_MARGIN, label_in(title or y_label, lang)
    )


def _drawable(line: ChartLine, default_colour: str) -> ChartLine:
    """Return the line with only its finite points, and with a colour that is safe in an attribute."""
    points = [point for point in line.points if all(map(math.isfinite, point))]
    return line._replace(points=points, colour=escape(line.colour or default_colour))


def _box(x: float, y: float, width: float, height: float, fill: str) -> str:
    return f'<rect x="{x:.2f}" y="{y:.2f}" width="{width:.2f}" height="{height:.2f}" fill="{fill}"/>'


def _frame(x: _Axis, y: _Axis) -> list[str]:
    """Draw the grid, the axes and the figures at their ticks."""
    grid = [f"M{x(tick)} {y.start}V{y.end}" for tick in x.ticks]
    grid += [f"M{x.start} {y(tick)}H{x.end}" for tick in y.ticks]
    zero = y(0) if y.ticks[0] <= 0 <= y.ticks[-1] else y.start
    axes = f"M{x.start} {y.end}V{y.start}M{x.start} {zero}H{x.end}"
    return [
        f'<path d="{"".join(grid)}" fill="none" stroke="{_GRID}" stroke-width="0.7"/>',
        f'<path d="{axes}" fill="none" stroke="{INK}" stroke-width="0.9"/>',
        *(
            text_element(x(tick), y.start + _X_FIGURE_DROP, figure(tick, _TICK_DIGITS), "middle")
            for tick in x.ticks
        ),
        *(
            text_element(x.start - _Y_FIGURE_GAP, y(tick) + _TEXT_MIDDLE, figure(tick, _TICK_DIGITS), "end")
            for tick in y.ticks
        ),
    ]


def _path(points: Sequence[tuple[float, float]], line: ChartLine) -> str:
    """Draw these pixels in the style of `line`."""
    if len(set(points)) == 1:
        cx, cy = points[0]
        return f'<circle cx="{cx}" cy="{cy}" r="3.5" fill="{line.colour}"/>'
    pairs = " ".join(f"{px},{py}" for px, py in points)
    thickness = 1.4 if line.dashed else 2
    dashes = ' stroke-dasharray="6 4"' if line.dashed else ""
    return (
        f'<polyline points="{pairs}" fill="none" '
        f'stroke="{line.colour}" stroke-width="{thickness}" stroke-linejoin="round"{dashes}/>'
    )


def _marks(marks: Sequence[ChartMark], x: _Axis, y: _Axis, lang: str) -> list[str]:
    """Ring each mark. Its label goes to the right if it fits there, and down until it is clear of others."""
    parts = []
    taken: list[_LabelPlace] = []
    for mark in marks:
        cx = x(mark.x)
        cy = y(mark.y)
        label = label_in(mark.label, lang)
        parts.append(f'<circle cx="{cx}" cy="{cy}" r="3.5" fill="#fff" stroke="{INK}" stroke-width="1.4"/>')
        if not label:
            continue
        size = text_width(label)
        fits_on_the_right = cx + _LABEL_GAP + size <= x.end
        left = cx + _LABEL_GAP if fits_on_the_right else cx - _LABEL_GAP - size
        is_near_the_top = cy - _ROOM_ABOVE <= y.end
        baseline = cy + _LABEL_DROP if mark.below or is_near_the_top else cy - _LABEL_GAP
        place = _LabelPlace(left, left + size, baseline)
        while any(place.overlaps(other) for other in taken):
            place = place._replace(baseline=place.baseline + (_LABEL_HEIGHT + 1))
        taken.append(place)
        if fits_on_the_right:
            parts.append(text_element(left, place.baseline, label, "start"))
        else:
            parts.append(text_element(cx - _LABEL_GAP, place.baseline, label, "end"))
    return parts


def _legend(entries: Sequence[tuple[str, ChartLine | None]], top: float, width: int) -> tuple[list[str], int]:
    """Return the legend's elements and its number of rows. An entry without a line is the band."""
    parts = []
    rows = 0
    # No entry fits here, so the first begins a row.
    left = math.inf
    for label, line in entries:
        if not label:
            continue
        size = _TEXT_INDENT + text_width(label)
        if left + size > width:
            rows += 1
            left = _LEFT
        baseline = top + (rows - 1) * _ROW
        if line is None:
            parts.append(
                _box(x=left, y=baseline - _BAND_RISE, width=_SAMPLE_WIDTH, height=_BAND_HEIGHT, fill=_BAND)
            )
        elif len(line.points) == 1:
            parts.append(_path([(left + _SAMPLE_WIDTH // 2, baseline - _TEXT_MIDDLE)], line))
        else:
            parts.append(
                _path(
                    [(left, baseline - _TEXT_MIDDLE), (left + _SAMPLE_WIDTH, baseline - _TEXT_MIDDLE)], line
                )
            )
        parts.append(text_element(left + _TEXT_INDENT, baseline, label, "start"))
        left = round(left + size + _ENTRY_GAP)
    return parts, rows
