"""Draws a train from its motor to the machine, with the speed, torque and power at each shaft."""

from html import escape
from typing import NamedTuple

from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.core.us_units import restated
from drivesel.reports import phrases
from drivesel.reports.lettering import FONT_SIZE, INK, label_in, svg_element, text_element, wrapped
from drivesel.selection.results import Candidate, Stage

# In pixels: a row of text, half a symbol's width, and the widest diagram that is drawn downwards.
_ROW = 14
_HALF = 24
_NARROW = 400
_MUTED = "#5b6672"
_ACCENT = "#17406b"
_TINT = "#eaf1f9"
_MACHINE_SYMBOL = '<path d="M-24 17V-17H-8V-5L8 -13V-5L24 -13V17Z" fill="#fff"/>'
_MACHINE = tr("Driven machine")


class DiagramSymbol(NamedTuple):
    """Holds one symbol, and the figures of the shaft that leaves it.

    `shaft` is None where a cable leaves it, or no shaft is to be seen.
    """

    symbol: str
    title: Text
    detail: Text | str
    shaft: tuple[Text, ...] | None


def _figures(
    low: float | None, high: float | None, torque: float | None, power: float | None
) -> tuple[Text, ...]:
    """Write a shaft's speeds, torque and power, as far as they are known."""
    figures = []
    if high is not None:
        figures.append(phrases.span(phrases.rounded(low), phrases.rounded(high)))
    if torque:
        figures.append(phrases.amount(phrases.rounded(torque, 3), "N·m"))
    if power:
        figures.append(phrases.amount(phrases.rounded(power, 3), "kW"))
    return tuple(figures)


def _output(stage: Stage) -> tuple[Text, ...]:
    return _figures(stage.speed_min, stage.speed_max, stage.torque, stage.power)


def _motor_shaft(drive: Candidate) -> tuple[Text, ...]:
    """Write the figures at the motor's shaft, worked back from the first stage's output and efficiency."""
    first = drive.stages[0]
    speed = drive.input_speed
    power = first.power / first.efficiency if first.power and first.efficiency else None
    torque = TORQUE_CONSTANT * power / speed if power and speed else None
    return _figures(speed, speed, torque, power)


def _units_of(drive: Candidate) -> list[DiagramSymbol]:
    """List the symbols from the motor to the machine. An inverter stands before its motor."""
    first = drive.train[0].component
    motor = DiagramSymbol(
        first.symbol, first.label, phrases.amount(drive.motor_kw, "kW"), _motor_shaft(drive)
    )
    units = [motor]
    for stage, fitted in zip(drive.stages, drive.listed, strict=False):
        unit = DiagramSymbol(fitted.component.symbol, stage.label, stage.designation, _output(stage))
        if fitted.component.is_motor:
            units = [motor._replace(shaft=unit.shaft)]
        elif fitted.component.is_electronic:
            units = [unit._replace(detail=motor.detail, shaft=None), motor._replace(shaft=unit.shaft)]
        else:
            units.append(unit)
    return [*units, DiagramSymbol(_MACHINE_SYMBOL, _MACHINE, "", shaft=None)]


def _caption(unit: DiagramSymbol, x: float, y: float, width: float, anchor: str, lang: str) -> list[str]:
    """Write a symbol's title, each language on its own rows, and its detail below that."""
    rows = []
    for title in label_in(unit.title, lang).split(" / "):
        rows += [(line, INK) for line in wrapped(title, width)]
    detail = label_in(restated(unit.detail), lang)
    rows += [(line, _MUTED) for line in wrapped(detail, width)]
    return [text_element(x, y + n * _ROW, line, anchor, colour) for n, (line, colour) in enumerate(rows)]


def _symbol(unit: DiagramSymbol, x: float, y: float) -> str:
    style = f'fill="{_TINT}" stroke="{_ACCENT}" stroke-width="1.4" stroke-linejoin="round"'
    return f'<g transform="translate({x:.1f} {y:.1f})" {style}>{unit.symbol}</g>'


def _link(unit: DiagramSymbol, path: str) -> str:
    """Draw what leaves a symbol: a thick shaft, or a dashed cable."""
    style = 'stroke-width="1.2" stroke-dasharray="4 3"' if unit.shaft is None else 'stroke-width="3"'
    return f'<path d="{escape(path)}" stroke="{INK}" {style}/>'


def _shaft_lines(unit: DiagramSymbol, lang: str) -> list[str]:
    return [restated(figure).get(lang) for figure in unit.shaft or ()]


def _across(units: list[DiagramSymbol], lang: str, width: int) -> tuple[list[str], float]:
    """Draw the train from left to right. Return its elements and its height."""
    step = width / len(units)
    axis = 3 * _ROW + 20
    parts = []
    rows = 0
    for n, unit in enumerate(units):
        x = step * (n + 0.5)
        if unit is not units[-1]:
            parts.append(_link(unit, f"M{x:.1f} {axis}h{step - _HALF:.1f}"))
            lines = _shaft_lines(unit, lang)
            # Between close symbols the figures have no room, so they are lifted clear of them.
            lift = 12 if step < 150 else 0
            top = axis - 8 - (len(lines) - 1) * _ROW - lift
            parts += [
                text_element(x + step / 2, top + k * _ROW, line, anchor="middle", colour=_ACCENT)
                for k, line in enumerate(lines)
            ]
        caption = _caption(unit, x, y=axis + 33, width=step - 8, anchor="middle", lang=lang)
        parts += [_symbol(unit, x, axis), *caption]
        rows = max(rows, len(caption))
    return parts, axis + 24 + rows * _ROW


def _downwards(units: list[DiagramSymbol], lang: str, width: int) -> tuple[list[str], float]:
    """Draw the train from the top down. Return its elements and its height."""
    parts = []
    y = 20.0
    left = 2 * _HALF + 14
    for unit in units:
        caption = _caption(unit, left, y=y - 3, width=width - left, anchor="start", lang=lang)
        below = max(17, len(caption) * _ROW - 12)
        if unit is not units[-1]:
            parts.append(_link(unit, f"M{_HALF + 2} {y}v{below + 47}"))
            figures = " · ".join(_shaft_lines(unit, lang))
            parts.append(
                text_element(left, y + below + 15 + FONT_SIZE / 3, figures, anchor="start", colour=_ACCENT)
            )
        parts += [_symbol(unit, _HALF + 2, y), *caption]
        y += below + 47
    return parts, y - 40


def train_diagram(drive: Candidate, lang: str = "en", width: int = 640) -> str:
    """Draw an <svg> element with escaped labels, downwards if narrow. A linear drive has no diagram."""
    if drive.duty.is_linear:
        return ""
    draw = _across if width > _NARROW else _downwards
    parts, height = draw(_units_of(drive), lang, width)
    return svg_element(parts, width, height, label_in(tr("The drive train"), lang))
