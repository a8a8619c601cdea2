"""Finds a place for each dimension of a view, so that no two overlap.

All lengths are the view's millimetres. `letter` is the size of the lettering in the same measure, and a
length "in letters" is a multiple of it. Dimension lines stand in rows, and row 0 is nearest the view.
"""

import math
from dataclasses import dataclass

from drivesel.reports.lettering import FONT_SIZE, text_width
from drivesel.reports.outline.shapes import Box, Diameter, Distance, Point, Side, Stretch, View

# These are in letters. The first two are an arrow's length, and the pitch of the rows.
ARROW = 0.65
_ROW = 1.7
# A dimension's text needs this much room to spare between the extension lines.
_TEXT_CLEARANCE = 0.4
# On the left the text is on the far side of its line, so the line can stand this much closer.
_CLOSER_ON_THE_LEFT = 0.8
# A line takes this much room on the side that has its text, and this much on the other.
_ROOM_FOR_TEXT = 1.2
_ROOM_BEHIND = 0.4
# The first leader ends this far above the view, and each further one a step higher.
_LEADER_RISE = 0.6
_LEADER_STEP = 1.4
# A leader's shelf is this much longer than its text.
_SHELF_MARGIN = 0.3
# Leaders fan out from left to right, each ending a row higher, so none crosses another's text.
_LEADER_ANGLES = (125, 110, 100, 95)


@dataclass(frozen=True)
class PlacedDistance:
    """Holds a distance with its place.

    The dimension line lies at `level`. Along it, the middle of the text is at `middle`, and `reach` is the
    stretch that the line and its text take.
    """

    distance: Distance
    level: float
    middle: float
    reach: Stretch

    def at(self, along: float, outward: float = 0.0) -> Point:
        """Return a point on the dimension line, or `outward` from it on the side that has the text."""
        if self.distance.side == "below":
            return Point(along, self.level + outward)
        return Point(self.level - outward, along)


@dataclass(frozen=True)
class PlacedDiameter:
    """Holds a diameter with its place.

    The leader runs from the `rim` to the `elbow`, and its text stands on a shelf to the left of that.
    """

    diameter: Diameter
    rim: Point
    elbow: Point
    shelf_end: Point


@dataclass(frozen=True)
class PlacedView:
    view: View
    distances: list[PlacedDistance]
    diameters: list[PlacedDiameter]
    box: Box


def width_of(text: str, letter: float) -> float:
    """Estimate the width of a text whose lettering has this size."""
    return text_width(text) / FONT_SIZE * letter


def _text_place(distance: Distance, letter: float) -> tuple[float, Stretch]:
    """Return the middle of the text, and the stretch that the dimension takes. Long text goes outside."""
    low, high = distance.span
    width = width_of(distance.text, letter)
    if width + _TEXT_CLEARANCE * letter <= high - low:
        return (low + high) / 2, Stretch(low, high)
    text_end = low - ARROW * letter
    return text_end - width / 2, Stretch(text_end - width, high)


def _level(side: Side, box: Box, row: int, letter: float) -> float:
    """Return where a row's dimension lines lie: their y below the view, or their x beside it."""
    offset = (row + 1) * _ROW * letter
    if side == "below":
        return box.bottom - offset
    if side == "right":
        return box.right + offset
    return box.left - offset + _CLOSER_ON_THE_LEFT * letter


def _overlap(first: Stretch, second: Stretch) -> bool:
    return min(first.high, second.high) - max(first.low, second.low) > 1e-6


def _place_distances(view: View, letter: float) -> list[PlacedDistance]:
    """Put each distance in the first row that has room for it.

    Shorter dimensions stand nearer the view, so that no extension line crosses a dimension line.
    """
    box = view.box
    rows: dict[tuple[Side, int], list[Stretch]] = {}
    placed = []
    for distance in sorted(view.distances, key=lambda distance: distance.length):
        middle, reach = _text_place(distance, letter)
        row = 0
        while any(_overlap(reach, taken) for taken in rows.get((distance.side, row), [])):
            row += 1
        rows.setdefault((distance.side, row), []).append(reach)
        placed.append(PlacedDistance(distance, _level(distance.side, box, row, letter), middle, reach))
    return placed


def _place_diameter(diameter: Diameter, row: int, top: float, letter: float, lang: str) -> PlacedDiameter:
    angle = math.radians(_LEADER_ANGLES[row])
    x, y = diameter.centre
    rim = Point(x + diameter.value / 2 * math.cos(angle), y + diameter.value / 2 * math.sin(angle))
    height = top + (_LEADER_RISE + _LEADER_STEP * row) * letter
    elbow = Point(x + (height - y) / math.tan(angle), height)
    shelf_end = Point(elbow.x - width_of(diameter.text(lang), letter) - _SHELF_MARGIN * letter, height)
    return PlacedDiameter(diameter, rim, elbow, shelf_end)


def place(view: View, letter: float, lang: str) -> PlacedView:
    """Put the view's dimensions in place, and find the box that holds them all."""
    box = view.box
    distances = _place_distances(view, letter)
    diameters = [
        _place_diameter(diameter, row, box.top, letter, lang) for row, diameter in enumerate(view.diameters)
    ]
    points = box.corners
    for distance in distances:
        points.append(distance.at(distance.reach.low, _ROOM_FOR_TEXT * letter))
        points.append(distance.at(distance.reach.high, -_ROOM_BEHIND * letter))
    for diameter in diameters:
        points.append(Point(diameter.shelf_end.x, diameter.shelf_end.y + _ROOM_FOR_TEXT * letter))
    return PlacedView(view, distances, diameters, Box.around(points))
