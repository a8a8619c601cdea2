"""Draws a belt or chain on its two wheels."""

import math

from drivesel.core.text import Text, tr
from drivesel.reports.outline.shapes import Figure, Point, Side, View
from drivesel.selection.results import Stage

# A centre mark reaches this share of its wheel's diameter, which is just past the rim.
_CENTRE_MARK_REACH = 0.55


def _draw_wheel(view: View, name: str, x: float, diameter: float, side: Side) -> None:
    view.circle(Point(x, 0), diameter, "known")
    view.centre_mark(Point(x, 0), _CENTRE_MARK_REACH * diameter)
    view.measure(name, Point(x, -diameter / 2), Point(x, diameter / 2), side, pattern="Ø{value}")


def _draw_spans(view: View, driver_radius: float, driven_radius: float, centres: float) -> None:
    """Draw the two straight spans, each a tangent to both pitch circles."""
    sine = (driven_radius - driver_radius) / centres
    cosine = math.sqrt(1 - sine**2)
    for side in (1, -1):
        start = Point(-driver_radius * sine, side * driver_radius * cosine)
        end = Point(centres - driven_radius * sine, side * driven_radius * cosine)
        view.line(start, end, "known")


def wheels_figure(stage: Stage, driver: float, driven: float, centre_distance: float) -> Figure:
    """Draw a belt or chain drive. `driver` and `driven` are the wheels' pitch diameters."""
    centres = round(centre_distance)
    view = View(tr("Driving wheel on the left"))
    _draw_wheel(view, "driver_diameter", x=0, diameter=round(driver, 1), side="left")
    _draw_wheel(view, "driven_diameter", x=centres, diameter=round(driven, 1), side="right")
    _draw_spans(view, driver / 2, driven / 2, centres)
    view.measure("centre_distance", Point(0, 0), Point(centres, 0), "below")
    note = tr("The diameters are pitch diameters. Make the centres adjustable, for fitting and tensioning.")
    return Figure(Text.of(stage.designation), [view], [note])
