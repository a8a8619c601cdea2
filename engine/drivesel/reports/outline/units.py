"""Draws a gear unit or variator as the box that holds it, with its shafts, feet and motor.

The motor's axis runs from left to right, with the motor on the right. The base is at y = 0.
"""

from dataclasses import dataclass

from drivesel.catalogue.records import Rating
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.knowledge import families
from drivesel.knowledge.motor_frames import Frame
from drivesel.reports.outline.details import draw_shaft_end, foot_holes
from drivesel.reports.outline.motors import draw_flanged_motor, flange_note
from drivesel.reports.outline.shapes import Box, Figure, Point, Style, View
from drivesel.selection.results import Stage

_LAYOUTS = ("coaxial", "parallel", "intersecting")
# A unit with none of these has no outline.
_DRAWN = ("length", "width", "height", "centre_height", "shaft_diameter", "bore")
# An axis runs this many diameters of its shaft beyond what is drawn.
_AXIS_OVERRUN = 0.3
# A centre mark reaches this share of the widest circle's diameter.
_CENTRE_MARK_REACH = 0.6
# Where the catalogue does not say, a right-angle output is this share of the length from the input face.
_USUAL_INPUT_FACE = 0.65


def has_outline(rating: Rating) -> bool:
    return any(getattr(rating, name) for name in _DRAWN)


def _layout_of(stage: Stage, rating: Rating) -> str | None:
    """Return how the output shaft lies to the input, or None if the catalogue leaves that open."""
    traits = stage.series_record.traits if stage.series_record else ()
    layouts = [trait for trait in traits if trait in _LAYOUTS] or families()[stage.family].layouts
    if len(layouts) == 1:
        return layouts[0]
    return "intersecting" if rating.input_face else None


def _style(*sizes: float | None) -> Style:
    """Return the style of a line that is to scale only if all these sizes are known."""
    return "known" if all(sizes) else "unknown"


@dataclass(frozen=True)
class _Unit:
    """Gives a unit's sizes. Where the catalogue has none, a plausible one is drawn but not dimensioned.

    The factors below are those plausible proportions. They change only how the sketch looks.
    """

    rating: Rating
    layout: str | None

    @property
    def is_right_angle(self) -> bool:
        return self.layout == "intersecting"

    @property
    def height(self) -> float:
        rating = self.rating
        if rating.height:
            return rating.height
        if rating.centre_height:
            return 1.8 * rating.centre_height + (rating.shaft_offset or 0)
        return 6 * self.shaft_diameter

    @property
    def width(self) -> float:
        return self.rating.width or self.rating.bore_length or 0.8 * self.height

    @property
    def length(self) -> float:
        """Return the length along the motor's axis, with the output shaft if that points the same way."""
        return self.rating.length or 1.2 * self.height + self.shaft_length

    @property
    def shaft_diameter(self) -> float:
        rating = self.rating
        twice_centre = 2 * rating.centre_height if rating.centre_height else 0
        largest = max(rating.length or 0, rating.width or 0, rating.height or 0, twice_centre)
        return rating.shaft_diameter or rating.bore or largest / 10

    @property
    def shaft_length(self) -> float:
        """Return the length of the output shaft, which is zero for a hollow one."""
        if self.rating.bore and not self.rating.shaft_diameter:
            return 0.0
        return self.rating.shaft_length or 2 * self.shaft_diameter

    @property
    def output_height(self) -> float:
        share = 0.35 if self.layout == "parallel" else 0.5
        return self.rating.centre_height or share * self.height

    @property
    def input_height(self) -> float:
        if self.rating.shaft_offset:
            return self.output_height + self.rating.shaft_offset
        if self.layout == "parallel":
            return (self.output_height + self.height) / 2
        return self.output_height


def _draw_envelope(view: View, box: Box, unit: _Unit, across: float | None) -> None:
    """Draw the box, with an edge as known only if the catalogue places it.

    `across` is the catalogue's figure for the box's size from left to right, if it has one.
    """
    rating = unit.rating
    bottom_left, bottom_right, top_right, top_left = box.corners
    if across and rating.height:
        view.rectangle(box, "known")
        return
    view.line(bottom_left, bottom_right, _style(rating.height or rating.centre_height))
    view.line(top_left, top_right, _style(rating.height))
    view.line(bottom_left, top_left, _style(across))
    view.line(bottom_right, top_right, _style(across))


def _draw_output_end_on(view: View, unit: _Unit, centre: Point, housing: Box) -> None:
    """Draw the output shaft or bore with its mounting face, and the heights that are measured to it."""
    rating = unit.rating
    widest = rating.flange_pitch_circle or 2 * unit.shaft_diameter
    view.centre_mark(centre, _CENTRE_MARK_REACH * widest)
    if rating.shaft_diameter:
        draw_shaft_end(view, "shaft_diameter", centre, rating.shaft_diameter)
    elif rating.bore:
        draw_shaft_end(view, "bore", centre, rating.bore)
    else:
        view.circle(centre, unit.shaft_diameter, "unknown")
    if rating.flange_spigot:
        view.circle(centre, rating.flange_spigot, "known")
        view.measure_circle("flange_spigot", centre, rating.flange_spigot, tr("spigot"))
    if rating.flange_pitch_circle:
        view.circle(centre, rating.flange_pitch_circle, "axis")
        view.measure_circle("flange_pitch_circle", centre, rating.flange_pitch_circle, tr("pitch circle"))
    if rating.centre_height:
        view.measure("centre_height", housing.bottom_left, centre, "left")
    if rating.shaft_offset:
        view.measure("shaft_offset", centre, Point(centre.x, unit.input_height), "left")
    if rating.height:
        view.measure("height", housing.bottom_left, housing.top_left, "left")


def _draw_axis(view: View, unit: _Unit) -> None:
    """Draw the output's axis across all that the view holds so far."""
    box = view.box
    beyond = _AXIS_OVERRUN * unit.shaft_diameter
    height = unit.output_height
    view.line(Point(box.left - beyond, height), Point(box.right + beyond, height), "axis")


def _draw_solid_shaft(view: View, unit: _Unit, left: float) -> None:
    radius = unit.shaft_diameter / 2
    shaft = Box(left, unit.output_height - radius, left + unit.shaft_length, unit.output_height + radius)
    view.rectangle(shaft, _style(unit.rating.shaft_diameter, unit.rating.shaft_length))
    if unit.rating.shaft_length:
        view.measure("shaft_length", shaft.bottom_left, shaft.bottom_right, "below")


def _draw_hollow_shaft(view: View, unit: _Unit, housing: Box) -> None:
    radius = unit.shaft_diameter / 2
    overhang = ((unit.rating.bore_length or housing.width) - housing.width) / 2
    bottom = unit.output_height - radius
    bore = Box(housing.left - overhang, bottom, housing.right + overhang, bottom + 2 * radius)
    view.rectangle(bore, "hidden")
    if unit.rating.bore_length:
        view.measure("bore_length", bore.bottom_left, bore.bottom_right, "below")


def _draw_output_side_on(view: View, unit: _Unit, housing: Box) -> None:
    """Draw the output shaft or bore from its side, with its axis.

    In first-angle projection, a shaft that faces the viewer points right in the end view.
    """
    if not unit.shaft_length:
        _draw_hollow_shaft(view, unit, housing)
    elif unit.is_right_angle:
        _draw_solid_shaft(view, unit, housing.right)
    else:
        _draw_solid_shaft(view, unit, housing.left - unit.shaft_length)
    _draw_axis(view, unit)


def _draw_input(view: View, unit: _Unit, housing: Box, motor: Frame | None) -> None:
    """Draw the motor on the input face, or else the solid input shaft if the catalogue has it."""
    face = Point(housing.right, unit.input_height)
    diameter = unit.rating.input_shaft_diameter
    length = unit.rating.input_shaft_length
    if unit.is_right_angle or unit.rating.shaft_offset:
        view.line(Point(housing.left, face.y), face, "axis")
    if motor and motor.flange and motor.body:
        draw_flanged_motor(view, face, motor.flange, motor.body)
    elif diameter and length and not motor:
        shaft = Box(face.x, face.y - diameter / 2, face.x + length, face.y + diameter / 2)
        view.rectangle(shaft, "known")
        view.line(face, Point(shaft.right + _AXIS_OVERRUN * diameter, face.y), "axis")
        view.measure("input_shaft_length", shaft.bottom_left, shaft.bottom_right, "below")
        view.measure("input_shaft_diameter", shaft.bottom_right, shaft.top_right, "right", pattern="Ø{value}")


def _side_view(unit: _Unit, motor: Frame | None) -> View:
    """Draw the unit across its motor's axis. A right-angle output is then seen end on."""
    rating = unit.rating
    view = View(tr("Side view"))
    # A length that the shaft alone would fill cannot include it.
    includes_shaft = not unit.is_right_angle and unit.shaft_length < unit.length
    housing = Box(unit.shaft_length if includes_shaft else 0, 0, unit.length, unit.height)
    _draw_envelope(view, housing, unit, rating.length)
    if unit.is_right_angle:
        centre = Point(
            unit.length - (rating.input_face or _USUAL_INPUT_FACE * unit.length), unit.output_height
        )
        _draw_output_end_on(view, unit, centre, housing)
        if rating.input_face:
            view.measure("input_face", centre, housing.bottom_right, "below")
    else:
        _draw_output_side_on(view, unit, housing)
    if rating.length:
        # Where a solid shaft stands out to the left of the housing, the length is measured from its end.
        start = Point(0, unit.output_height if housing.left else 0)
        view.measure("length", start, housing.bottom_right, "below")
    _draw_input(view, unit, housing, motor)
    return view


def _end_view(unit: _Unit) -> View:
    """Draw the unit along its motor's axis. A right-angle output is then seen from its side."""
    view = View(tr("End view"))
    housing = Box(0, 0, unit.width, unit.height)
    _draw_envelope(view, housing, unit, unit.rating.width)
    if unit.is_right_angle:
        _draw_output_side_on(view, unit, housing)
    else:
        _draw_output_end_on(view, unit, Point(unit.width / 2, unit.output_height), housing)
    if unit.rating.width:
        view.measure("width", housing.bottom_left, housing.bottom_right, "below")
    return view


def unit_figure(stage: Stage, rating: Rating, motor: Frame | None, has_own_motor: bool) -> Figure:
    """Draw a unit from the side and the end, with its foot holes if they are known.

    `motor` is the frame of a separate motor on its flange. A unit's own motor is inside its envelope.
    """
    unit = _Unit(rating, _layout_of(stage, rating))
    views = [_side_view(unit, motor), _end_view(unit)]
    if rating.foot_pitch_length and rating.foot_pitch_width:
        views.append(foot_holes(rating.foot_pitch_length, rating.foot_pitch_width, rating.foot_hole))
    notes = [tr("The box is the unit's envelope, and its key is the standard one for the shaft.")]
    if motor and motor.flange and motor.body:
        notes.append(flange_note(motor, motor.flange))
    elif has_own_motor and rating.length:
        notes.append(tr("The envelope includes the motor."))
    elif motor or has_own_motor:
        notes.append(tr("The motor is not shown."))
    if unit.layout is None:
        notes.append(tr("The catalogue does not give the shaft layout, so the shafts are drawn in line."))
    notes.append(tr("Dimensions: {source}.").format(source=cite(rating.dimension_source or rating.source)))
    return Figure(Text.of(stage.designation), views, notes)
