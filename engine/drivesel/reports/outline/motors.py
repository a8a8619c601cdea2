"""Draws a standard motor: on a gear unit's flange, or on its own feet."""

from drivesel.core.citations import cite
from drivesel.core.text import Text, tr, tr_in
from drivesel.knowledge.motor_frames import Body, Flange, Frame, motor_frames
from drivesel.knowledge.motors import Motor
from drivesel.reports.outline.details import draw_shaft_end, foot_holes
from drivesel.reports.outline.shapes import Box, DrawnLabel, Figure, Path, Point, Style, View

# Brackets mark a dimension that is given for reference only.
_TYPICAL = "({value})"
_TYPICAL_DIAMETER = "(Ø{value})"

# These proportions only make the sketch look like a motor. None of them is dimensioned.
# As shares of the body's radius:
_COWL_CHAMFER = 0.25
_AXIS_PAST_BODY = 0.15
_LABEL_HEIGHT = 0.3
# As shares of the radius too, these points lie on the body's circle in the end view.
_FOOT_TOP = Point(0.8, -0.6)
_BOX_CORNER = Point(0.44, 0.9)
# As shares of the body's length, the terminal box lies between these.
_BOX_START = 0.2
_BOX_END = 0.5
# As a share of the flange's diameter:
_FLANGE_THICKNESS = 0.05
# As a share of the body's diameter:
_CENTRE_MARK_REACH = 0.53
# In lengths of the shaft:
_SHAFT_AXIS_LENGTH = 1.2
# In diameters of its hole, a foot reaches this far beyond the hole's centre.
_FOOT_MARGIN = 1.5


def _draw_body(view: View, face: Point, body: Body, start: float, style: Style) -> None:
    """Draw the body side on, from x = `start`. Its length counts from `face`, a point on its axis."""
    radius = body.diameter / 2
    end = face.x + body.length
    cowl = _COWL_CHAMFER * radius
    upper = [(start, radius), (end - cowl, radius), (end, radius - cowl)]
    lower = [(x, -y) for x, y in reversed(upper)]
    view.shapes.append(Path([Point(x, face.y + y) for x, y in upper + lower], style, closed=True))
    terminal_box = Box(
        face.x + _BOX_START * body.length,
        face.y + radius,
        face.x + _BOX_END * body.length,
        face.y + body.box_height,
    )
    bottom_left, bottom_right, top_right, top_left = terminal_box.corners
    view.shapes.append(Path([bottom_left, top_left, top_right, bottom_right], style))
    view.line(face, Point(end + _AXIS_PAST_BODY * radius, face.y), "axis")
    if style == "typical":
        view.labels.append(
            DrawnLabel(Point((start + end) / 2, face.y + _LABEL_HEIGHT * radius), tr_in("outline", "typical"))
        )
        view.measure(
            "motor_length", Point(face.x, face.y - radius), Point(end, face.y), "below", pattern=_TYPICAL
        )
        underside = Point(end - cowl, face.y - radius)
        top = Point(end - cowl, face.y + radius)
        view.measure("motor_diameter", underside, top, "right", pattern=_TYPICAL_DIAMETER)


def draw_flanged_motor(view: View, face: Point, flange: Flange, body: Body) -> None:
    """Draw a motor with a B5 flange from the side, to the right of the `face` that it is bolted to."""
    radius = flange.diameter / 2
    plate = Box(face.x, face.y - radius, face.x + _FLANGE_THICKNESS * flange.diameter, face.y + radius)
    view.rectangle(plate, "known")
    view.measure("motor_flange", plate.bottom_right, plate.top_right, "right", pattern="Ø{value}")
    _draw_body(view, face, body, plate.right, "typical")


def flange_note(frame: Frame, flange: Flange) -> Text:
    note = tr(
        "Motor flange IEC {frame} B5: pitch circle Ø{pitch}, spigot Ø{spigot}. "
        "The motor's body, with its figures in brackets, is typical. An adapter may add to the length."
    )
    return note.format(frame=frame.id, pitch=flange.pitch_circle, spigot=flange.spigot)


def _sketched_body(frame: Frame) -> Body:
    """Make up proportions for a frame whose body is not known. They are drawn, but never dimensioned."""
    length = frame.feet.along + 3 * frame.feet.set_back
    return Body(diameter=1.9 * frame.centre_height, length=length, box_height=1.4 * frame.centre_height)


def _side_view(frame: Frame, poles: int, body: Body, style: Style) -> View:
    view = View(tr("Side view"))
    diameter, length = frame.shaft_of(poles)
    height = frame.centre_height
    shaft = Box(-length, height - diameter / 2, 0, height + diameter / 2)
    view.rectangle(shaft, "known")
    view.line(Point(-_SHAFT_AXIS_LENGTH * length, height), Point(0, height), "axis")
    view.measure("shaft_length", shaft.bottom_left, shaft.bottom_right, "below")
    _draw_body(view, Point(0, height), body, start=0, style=style)
    first_hole = frame.feet.set_back
    second_hole = first_hole + frame.feet.along
    hole = frame.feet.hole
    view.line(
        Point(first_hole - _FOOT_MARGIN * hole, 0), Point(second_hole + _FOOT_MARGIN * hole, 0), "known"
    )
    underside = height - body.diameter / 2
    for x in (first_hole - _FOOT_MARGIN * hole, second_hole + _FOOT_MARGIN * hole):
        view.line(Point(x, 0), Point(x, underside), style)
    for x in (first_hole, second_hole):
        view.line(Point(x, -hole), Point(x, 2 * hole), "axis")
    view.measure("foot_set_back", shaft.bottom_right, Point(first_hole, 0), "below")
    return view


def _end_view(frame: Frame, poles: int, body: Body, style: Style) -> View:
    view = View(tr("End view"))
    centre = Point(0, frame.centre_height)
    half_base = frame.feet.across / 2 + _FOOT_MARGIN * frame.feet.hole
    view.circle(centre, body.diameter, style)
    view.line(Point(-half_base, 0), Point(half_base, 0), "known")
    radius = body.diameter / 2
    box_top = centre.y + body.box_height
    for side in (-1, 1):
        # A foot and a wall of the terminal box, each ending on the body's circle.
        foot_top = Point(side * _FOOT_TOP.x * radius, centre.y + _FOOT_TOP.y * radius)
        view.line(Point(side * half_base, 0), foot_top, style)
        wall = Point(side * _BOX_CORNER.x * radius, centre.y + _BOX_CORNER.y * radius)
        view.shapes.append(Path([wall, Point(wall.x, box_top), Point(0, box_top)], style))
    view.centre_mark(centre, _CENTRE_MARK_REACH * body.diameter)
    shaft_diameter, _ = frame.shaft_of(poles)
    draw_shaft_end(view, "shaft_diameter", centre, shaft_diameter)
    view.measure("centre_height", Point(-half_base, 0), centre, "left")
    return view


def motor_figure(motor: Motor, frame: Frame) -> Figure:
    """Draw a foot-mounted motor from the side and the end, with its foot holes."""
    body = frame.body or _sketched_body(frame)
    style: Style = "typical" if frame.body else "unknown"
    views = [
        _side_view(frame, motor.poles, body, style),
        _end_view(frame, motor.poles, body, style),
        foot_holes(frame.feet.along, frame.feet.across, frame.feet.hole),
    ]
    note = tr("IEC frame {frame} on feet (B3). The motor's body, with its figures in brackets, is typical.")
    source = tr("Dimensions: {source}.").format(source=cite(motor_frames().source))
    return Figure(Text.of(motor.designation), views, [note.format(frame=frame.id), source])
