"""Holds what a drawing is made of. Lengths are true millimetres, and y points up."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from drivesel.core.text import Text

# A `known` line has a published size. A `typical` one has a size that differs from maker to maker,
# and an `unknown` one only shows that something is there.
Style = Literal["known", "typical", "unknown", "hidden", "axis"]
Side = Literal["below", "left", "right"]


class Point(NamedTuple):
    x: float
    y: float


class Stretch(NamedTuple):
    """A stretch is a range of x or of y."""

    low: float
    high: float


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: list[Point]) -> "Box":
        xs = [point.x for point in points]
        ys = [point.y for point in points]
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def bottom_left(self) -> Point:
        return Point(self.left, self.bottom)

    @property
    def bottom_right(self) -> Point:
        return Point(self.right, self.bottom)

    @property
    def top_right(self) -> Point:
        return Point(self.right, self.top)

    @property
    def top_left(self) -> Point:
        return Point(self.left, self.top)

    @property
    def corners(self) -> list[Point]:
        """List the corners anticlockwise, from the bottom left."""
        return [self.bottom_left, self.bottom_right, self.top_right, self.top_left]


@dataclass(frozen=True)
class Path:
    points: list[Point]
    style: Style
    closed: bool = False


@dataclass(frozen=True)
class Circle:
    centre: Point
    diameter: float
    style: Style

    @property
    def points(self) -> list[Point]:
        """Return two opposite corners of the square around the circle."""
        radius = self.diameter / 2
        x, y = self.centre
        return [Point(x - radius, y - radius), Point(x + radius, y + radius)]


@dataclass(frozen=True)
class DrawnLabel:
    centre: Point
    text: Text


@dataclass(frozen=True)
class Distance:
    """A distance is a dimension between two points, written on one side of its view.

    Below the view it measures x, and beside it y. `name` says what it measures, and is the catalogue's
    column where there is one. In `pattern`, {value} stands for the figure.
    """

    name: str
    start: Point
    end: Point
    side: Side
    pattern: str = "{value}"

    @property
    def span(self) -> Stretch:
        ends = (self.start.x, self.end.x) if self.side == "below" else (self.start.y, self.end.y)
        return Stretch(min(ends), max(ends))

    @property
    def length(self) -> float:
        return self.span.high - self.span.low

    @property
    def text(self) -> str:
        return self.pattern.format(value=size_text(self.length))


@dataclass(frozen=True)
class Diameter:
    """A diameter is a circle's dimension, written on a leader above its view, with a `remark` after it."""

    name: str
    centre: Point
    value: float
    remark: Text | None = None

    def with_remark(self, figure: str, lang: str) -> str:
        return Text.join([figure, self.remark], ", ", "，").get(lang) if self.remark else figure

    def text(self, lang: str) -> str:
        return self.with_remark(f"Ø{size_text(self.value)}", lang)


def size_text(size: float) -> str:
    return f"{round(size, 2):g}"


@dataclass
class View:
    """A view shows a thing from one side. Its methods add shapes and dimensions to it."""

    title: Text
    shapes: list[Path | Circle] = field(default_factory=list)
    labels: list[DrawnLabel] = field(default_factory=list)
    distances: list[Distance] = field(default_factory=list)
    diameters: list[Diameter] = field(default_factory=list)

    @property
    def box(self) -> Box:
        return Box.around([point for shape in self.shapes for point in shape.points])

    def line(self, start: Point, end: Point, style: Style) -> None:
        self.shapes.append(Path([start, end], style))

    def rectangle(self, box: Box, style: Style) -> None:
        self.shapes.append(Path(box.corners, style, closed=True))

    def circle(self, centre: Point, diameter: float, style: Style) -> None:
        self.shapes.append(Circle(centre, diameter, style))

    def centre_mark(self, centre: Point, reach: float) -> None:
        x, y = centre
        self.line(Point(x - reach, y), Point(x + reach, y), "axis")
        self.line(Point(x, y - reach), Point(x, y + reach), "axis")

    def measure(self, name: str, start: Point, end: Point, side: Side, pattern: str = "{value}") -> None:
        self.distances.append(Distance(name, start, end, side, pattern))

    def measure_circle(self, name: str, centre: Point, diameter: float, remark: Text | None = None) -> None:
        self.diameters.append(Diameter(name, centre, diameter, remark))


@dataclass(frozen=True)
class Figure:
    """A figure holds the views of one unit, motor, belt or chain, which share a scale."""

    title: Text
    views: list[View]
    notes: list[Text]


@dataclass(frozen=True)
class Drawing:
    figures: list[Figure]
    notes: list[Text]
