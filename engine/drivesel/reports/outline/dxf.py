"""Writes an outline drawing as DXF, at full size in mm, with dimensions that a CAD program can edit.

`letter` is the size of the lettering in mm. A length "in letters" is a multiple of that size.
"""

import io
from typing import NamedTuple

from ezdxf import colors
from ezdxf.document import Drawing as Document
from ezdxf.entities.dimstyleoverride import DimStyleOverride
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace
from ezdxf.math import Vec2
from ezdxf.units import MM

from drivesel.core.errors import InputError
from drivesel.core.text import Text, tr
from drivesel.reports.lettering import label_in
from drivesel.reports.outline.drawing import drawing_of
from drivesel.reports.outline.placing import (
    ARROW,
    PlacedDiameter,
    PlacedDistance,
    PlacedView,
    place,
    width_of,
)
from drivesel.reports.outline.shapes import Circle, Drawing, Figure, Path, Style
from drivesel.selection.results import Candidate

# Each dimension carries its name as extended data of this application.
APPLICATION = "DRIVESEL"
_STYLE = "DRIVESEL"
# DXF's group code for a string of extended data.
_XDATA_STRING = 1000


class _Layer(NamedTuple):
    """Holds the layer for one style of line. `dashes` are in letters, and a negative one is a gap."""

    name: str
    colour: int
    dashes: list[float]


_LAYERS: dict[Style, _Layer] = {
    "known": _Layer("OUTLINE", colors.BLACK, []),
    "typical": _Layer("TYPICAL", colors.GRAY, [1.0, -0.2, 0.2, -0.2, 0.2, -0.2]),
    "hidden": _Layer("HIDDEN", colors.BLACK, [0.3, -0.2]),
    "unknown": _Layer("NOT-TO-SCALE", colors.GRAY, [0.1, -0.25]),
    "axis": _Layer("AXES", colors.RED, [1.0, -0.2, 0.15, -0.2]),
}
_DIMENSIONS = "DIMENSIONS"
_NOTES = "NOTES"
# DXF gives a text's height as that of its capitals, which is this share of the letter's size.
_CAPITALS = 0.7
# These are in letters: the sizes of a title's and a note's lettering, and the pitch of the notes.
_TITLE_SIZE = 1.3
_NOTE_SIZE = 0.8
_NOTE_PITCH = 1.4
# These are in letters too: the gaps down a figure, and that between two views or two figures.
_UNDER_TITLE = 2
_UNDER_VIEWS = 1.5
_UNDER_CAPTION = 0.5
_GAP = 3
# The middle of a dimension's text stands this many letters off its line.
_TEXT_OFFSET = 0.55
# The smallest figure is about this many letters high, but no letter is smaller than so many mm.
_LETTERS_HIGH = 16
_SMALLEST_LETTER = 2.5


def _document(letter: float, lang: str) -> Document:
    """Start a document with its layers and its style of dimension. `letter` is the lettering's size in mm."""
    document = new("R2010", units=MM)
    document.appids.add(APPLICATION)
    document.styles.add(_STYLE, font="arial.ttf" if lang == "en" else "simhei.ttf")
    for layer, colour, dashes in _LAYERS.values():
        if dashes:
            lengths = [letter * dash for dash in dashes]
            document.linetypes.add(layer, pattern=[sum(map(abs, lengths)), *lengths])
        document.layers.add(layer, color=colour, linetype=layer if dashes else "Continuous")
    document.layers.add(_DIMENSIONS, color=colors.BLUE)
    document.layers.add(_NOTES, color=colors.BLACK)
    style = document.dimstyles.new(_STYLE)
    style.dxf.dimtxsty = _STYLE
    style.dxf.dimtxt = _CAPITALS * letter
    style.dxf.dimasz = ARROW * letter
    style.dxf.dimgap = 0.2 * letter  # round the text
    style.dxf.dimexe = 0.3 * letter  # an extension line's overrun
    style.dxf.dimexo = 0.1 * letter  # from the outline to an extension line
    style.set_text_align(valign="above")
    style.set_text_format(dec=2, sep=".", trailing_zeros=False)
    return document


def _add_shape(space: Modelspace, shape: Path | Circle, origin: Vec2) -> None:
    layer = {"layer": _LAYERS[shape.style].name}
    if isinstance(shape, Circle):
        space.add_circle(origin + Vec2(shape.centre), shape.diameter / 2, dxfattribs=layer)
    else:
        points = [origin + Vec2(point) for point in shape.points]
        space.add_lwpolyline(points, close=shape.closed, dxfattribs=layer)


def _finish(dimension: DimStyleOverride, name: str) -> None:
    """Draw the dimension on its layer, and attach its name."""
    dimension.dimension.dxf.layer = _DIMENSIONS
    dimension.render()
    dimension.dimension.set_xdata(APPLICATION, [(_XDATA_STRING, name)])


def _add_distance(space: Modelspace, placed: PlacedDistance, origin: Vec2, letter: float) -> None:
    distance = placed.distance
    dimension = space.add_linear_dim(
        base=origin + Vec2(placed.at(placed.middle)),
        p1=origin + Vec2(distance.start),
        p2=origin + Vec2(distance.end),
        angle=0 if distance.side == "below" else 90,
        text=distance.pattern.format(value="<>"),
        dimstyle=_STYLE,
    )
    is_text_outside = placed.reach != distance.span
    if is_text_outside:
        dimension.set_location(origin + Vec2(placed.at(placed.middle, _TEXT_OFFSET * letter)))
    _finish(dimension, distance.name)


def _add_diameter(space: Modelspace, placed: PlacedDiameter, origin: Vec2, lang: str) -> None:
    diameter = placed.diameter
    dimension = space.add_diameter_dim(
        center=origin + Vec2(diameter.centre),
        radius=diameter.value / 2,
        location=origin + Vec2(placed.elbow),
        text=diameter.with_remark("<>", lang),
        dimstyle=_STYLE,
        # The text stands level at the end of its leader.
        override={"dimtoh": 1, "dimtmove": 1, "dimtofl": 0, "dimcen": 0},
    )
    _finish(dimension, diameter.name)


def _add_text(space: Modelspace, text: Text, at: Vec2, letter: float, lang: str) -> None:
    # In DXF text, two per cent signs begin a control code, and three stand for one.
    words = label_in(text, lang).replace("%%", "%%%%%%")
    attributes = {"layer": _NOTES, "style": _STYLE, "insert": at}
    space.add_text(words, height=_CAPITALS * letter, dxfattribs=attributes)


def _add_view(space: Modelspace, placed: PlacedView, origin: Vec2, letter: float, lang: str) -> None:
    for shape in placed.view.shapes:
        _add_shape(space, shape, origin)
    for label in placed.view.labels:
        half_width = width_of(label.text.get(lang), letter) / 2
        _add_text(space, label.text, origin + Vec2(label.centre) - Vec2(half_width, 0), letter, lang)
    for distance in placed.distances:
        _add_distance(space, distance, origin, letter)
    for diameter in placed.diameters:
        _add_diameter(space, diameter, origin, lang)


def _add_notes(space: Modelspace, notes: list[Text], top: float, letter: float, lang: str) -> float:
    """Write a note to a line, and give the y of the last."""
    for note in notes:
        top -= _NOTE_PITCH * letter
        _add_text(space, note, Vec2(0, top), letter=_NOTE_SIZE * letter, lang=lang)
    return top


def _add_figure(space: Modelspace, figure: Figure, top: float, letter: float, lang: str) -> float:
    """Draw the views in a row below `top`, and give the y at which the figure ends."""
    _add_text(space, figure.title, Vec2(0, top), letter=_TITLE_SIZE * letter, lang=lang)
    views = [place(view, letter, lang) for view in figure.views]
    base = top - _UNDER_TITLE * letter - max(placed.box.top for placed in views)
    caption = base + min(placed.box.bottom for placed in views) - _UNDER_VIEWS * letter
    left = 0.0
    for placed in views:
        origin = Vec2(left - placed.box.left, base)
        _add_view(space, placed, origin, letter, lang)
        title_width = width_of(label_in(placed.view.title, lang), letter)
        indent = max(0.0, (placed.view.box.width - title_width) / 2)
        title_start = Vec2(origin.x + placed.view.box.left + indent, caption)
        _add_text(space, placed.view.title, title_start, letter, lang)
        left += max(placed.box.width, title_width) + _GAP * letter
    return _add_notes(space, figure.notes, caption - _UNDER_CAPTION * letter, letter, lang)


def _letter_size(drawing: Drawing) -> float:
    """Return a size of lettering, in mm, that suits the smallest figure."""
    sizes = [max(view.box.height for view in figure.views) for figure in drawing.figures]
    return max(_SMALLEST_LETTER, round(min(sizes) / _LETTERS_HIGH))


def outline_dxf(drive: Candidate | None, lang: str = "en") -> bytes:
    """Write the drawing as a DXF file of release 2010. Raise InputError if there is nothing to draw."""
    if drive is None:
        raise InputError(tr("No drive fits, so there is nothing to draw."))
    drawing = drawing_of(drive)
    if drawing is None:
        message = tr("The catalogue has no outline of {units}.")
        raise InputError(message.format(units=drive.designation))
    letter = _letter_size(drawing)
    document = _document(letter, lang)
    space = document.modelspace()
    y = 0.0
    for figure in drawing.figures:
        y = _add_figure(space, figure, y, letter, lang) - _GAP * letter
    # The general notes stand closer to the last figure than another figure would.
    y = _add_notes(space, drawing.notes, y + 2 * letter, letter, lang)
    # The drawing runs down from y = 0. A CAD program opens with its whole height in view.
    document.set_modelspace_vport(height=-1.2 * y, center=(-0.8 * y, y / 2))
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())
