"""Draws the details that several kinds of figure share: a keyed shaft or bore, and foot holes."""

import math

from drivesel.checks.hubs import key_for
from drivesel.core.text import tr
from drivesel.reports.outline.shapes import Box, Path, Point, View


def draw_shaft_end(view: View, name: str, centre: Point, diameter: float) -> None:
    """Draw a shaft or bore end on, with the standard key for its diameter."""
    view.circle(centre, diameter, "known")
    key = key_for(diameter)
    if key is None:
        view.measure_circle(name, centre, diameter)
        return
    left = centre.x - key.width / 2
    right = centre.x + key.width / 2
    root = centre.y + math.sqrt(diameter**2 - key.width**2) / 2
    top = centre.y + diameter / 2 + key.hub_depth
    view.shapes.append(
        Path([Point(left, root), Point(left, top), Point(right, top), Point(right, root)], "known")
    )
    view.measure_circle(name, centre, diameter, tr("key {section}").format(section=key.section))


def foot_holes(along: float, across: float, hole: float | None) -> View:
    """Draw the pattern of the holes from above, with the motor's axis running from left to right."""
    view = View(tr("Foot holes"))
    pattern = Box(0, 0, along, across)
    # A hole of unknown size has only a centre mark, in proportion to the pattern.
    reach = hole or 0.08 * max(along, across)
    for corner in pattern.corners:
        view.centre_mark(corner, reach)
        if hole:
            view.circle(corner, hole, "known")
    view.measure("foot_pitch_length", pattern.bottom_left, pattern.bottom_right, "below")
    view.measure("foot_pitch_width", pattern.bottom_left, pattern.top_left, "left")
    if hole:
        view.measure_circle("foot_hole", pattern.top_right, hole)
    return view
