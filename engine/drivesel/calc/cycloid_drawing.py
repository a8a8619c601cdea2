"""Draws a cycloid wheel with its pins, as SVG and as DXF, in millimetres."""

import io
from collections.abc import Iterator
from html import escape

from drivesel.checks import cycloid
from drivesel.core.text import tr

_WHEEL_COLOUR = "#17406b"
_PIN_COLOUR = "#c2570c"
_GUIDE_COLOUR = "#6b7785"
# Where the wheel and its pins lie in the report's picture, which is 640 by 320.
_CENTRE_X = 170
_CENTRE_Y = 160
_RADIUS = 150
# Keeps the chords of an exported outline within a few micrometres of the curve.
EXPORT_POINTS_PER_TOOTH = 240


def mesh_svg(wheel: cycloid.Geometry, lang: str = "en") -> str:
    """Draw the wheel in mesh with its pins, and a legend, for a report."""
    elements = [*_mesh_elements(wheel), *_legend_elements(wheel, lang)]
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 320" role="img" '
        f'font-family="sans-serif" font-size="12">{"".join(elements)}</svg>'
    )


def _mesh_elements(wheel: cycloid.Geometry) -> Iterator[str]:
    """Yield the SVG of the wheel, the pins with their axes, and the circle of those axes."""
    scale = _RADIUS / (wheel.centre_distance + wheel.eccentricity + wheel.pin_diameter / 2)

    def circle(x: float, y: float, radius: float, style: str) -> str:
        centre = f'cx="{_CENTRE_X + scale * x:.2f}" cy="{_CENTRE_Y - scale * y:.2f}"'
        return f'<circle {centre} r="{radius:.2f}" {style}/>'

    outline = cycloid.profile(wheel, points_per_tooth=max(16, 900 // wheel.teeth))
    points = " ".join(f"{_CENTRE_X + scale * x:.2f},{_CENTRE_Y - scale * y:.2f}" for x, y in outline)
    yield f'<polygon points="{points}" fill="#eaf1f9" stroke="{_WHEEL_COLOUR}" stroke-width="1.3"/>'

    cross = f"M{_CENTRE_X - 10} {_CENTRE_Y}H{_CENTRE_X + 10}M{_CENTRE_X} {_CENTRE_Y - 10}V{_CENTRE_Y + 10}"
    yield f'<path d="{cross}" stroke="{_GUIDE_COLOUR}" stroke-width="0.6"/>'

    pin_style = f'fill="#fdeee0" stroke="{_PIN_COLOUR}" stroke-width="1.1"'
    dot_radius = min(1.8, scale * wheel.pin_diameter / 8)
    axes, pin_centres = cycloid.pin_positions(wheel)
    for (axis_x, axis_y), (pin_x, pin_y) in zip(axes, pin_centres, strict=True):
        yield circle(pin_x, pin_y, scale * wheel.pin_diameter / 2, pin_style)
        yield circle(axis_x, axis_y, dot_radius, f'fill="{_PIN_COLOUR}"')

    dashed = f'fill="none" stroke="{_GUIDE_COLOUR}" stroke-width="0.6" stroke-dasharray="6 3"'
    yield circle(0, 0, scale * wheel.centre_distance, dashed)


def _legend_elements(wheel: cycloid.Geometry, lang: str) -> Iterator[str]:
    pins = tr("Pins: {n} × ⌀{pin} mm").format(n=wheel.pins, pin=wheel.pin_diameter)
    diameters = tr("Tip ⌀{tip} mm, root ⌀{root} mm").format(tip=wheel.tip_diameter, root=wheel.root_diameter)
    legend = (
        (_WHEEL_COLOUR, tr("Wheel: {z} teeth").format(z=wheel.teeth)),
        (_WHEEL_COLOUR, diameters),
        (_PIN_COLOUR, pins),
        (_PIN_COLOUR, tr("Eccentricity {e} mm").format(e=wheel.eccentricity)),
        (_GUIDE_COLOUR, tr("Crank axes (dots) on ⌀{circle} mm").format(circle=2 * wheel.centre_distance)),
    )
    lines = []
    for colour, text in legend:
        translations = list(text) if lang == "both" else [text.get(lang)]
        lines += [(colour, words) for words in translations]
    for number, (colour, words) in enumerate(lines):
        y = 170 + 20 * (number - len(lines) / 2)
        yield f'<text x="370" y="{y:.0f}" fill="{colour}">{escape(words.replace("⌀", "Ø"))}</text>'


def profile_svg(wheel: cycloid.Geometry) -> bytes:
    """Draw the wheel's outline alone at full size, for cutting."""
    # The page is a square, with a margin of 1 mm round the wheel.
    side = 2 * (wheel.tip_diameter / 2 + 1)
    points = " ".join(f"{x:.4f},{-y:.4f}" for x, y in cycloid.profile(wheel, EXPORT_POINTS_PER_TOOTH))
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{side:.4f}mm" height="{side:.4f}mm" '
        f'viewBox="{-side / 2:.4f} {-side / 2:.4f} {side:.4f} {side:.4f}">\n'
        f'<polygon points="{points}" fill="none" stroke="#000" stroke-width="0.1"/>\n</svg>\n'
    ).encode()


def profile_dxf(wheel: cycloid.Geometry) -> bytes:
    """Draw the outline as one closed polyline on layer WHEEL. Layers PINS and AXES help to check it."""
    from ezdxf.filemanagement import new
    from ezdxf.units import MM

    document = new("R2010", units=MM)
    for layer, colour in (("WHEEL", 7), ("PINS", 30), ("AXES", 8)):
        document.layers.add(layer, color=colour)
    space = document.modelspace()
    outline = space.add_lwpolyline([], close=True, dxfattribs={"layer": "WHEEL"})
    # Appending point by point takes time that grows with the square of their number.
    outline.lwpoints.set(
        [(x, y, 0, 0, 0) for x, y in cycloid.profile(wheel, EXPORT_POINTS_PER_TOOTH).tolist()]
    )
    space.add_circle((0, 0), wheel.centre_distance, dxfattribs={"layer": "AXES"})
    for axis, centre in zip(*cycloid.pin_positions(wheel), strict=True):
        space.add_point(axis.tolist(), dxfattribs={"layer": "AXES"})
        space.add_circle(centre.tolist(), wheel.pin_diameter / 2, dxfattribs={"layer": "PINS"})
    document.set_modelspace_vport(2.6 * wheel.centre_distance)
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())
