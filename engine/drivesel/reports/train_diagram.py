"""Draws a train from its motor to the machine, with the speed, torque and power at each shaft."""

from html import escape
from typing import NamedTuple

from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.core.us_units import restated
from drivesel.reports import phrases
from drivesel.reports.lettering import FONT_SIZE, INK, label_in, svg_element, text_element, wrapped
from drivesel.selection.results import Candidate, Stage

# In pixels: a row of text, half a symbol's width and height, and the widest diagram that is drawn downwards.
_ROW = 14
_HALF_WIDTH = 24
_HALF_HEIGHT = 17
_NARROW = 400
# In pixels, drawn across. The shafts lie on one axis, under three rows of figures.
_AXIS = 3 * _ROW + 20
# From the axis to the baselines of the last figure above it, and of the caption's first row below it.
_FIGURES_RISE = 8
_CAPTION_DROP = 33
# Two captions side by side keep this far apart.
_CAPTION_GAP = 8
# Between symbols closer than this the figures have no room, so they are lifted clear of them.
_CLOSE_SYMBOLS = 150
_LIFT = 12
# In pixels, drawn downwards: the shafts' x, the first symbol's y, and the x at which all text starts.
_SHAFT_X = _HALF_WIDTH + 2
_FIRST_Y = 20.0
_TEXT_X = 2 * _HALF_WIDTH + 14
# From the foot of a symbol or its caption: to the middle of the figures, and to that of the next symbol.
_FIGURES_DROP = 15
_NEXT_SYMBOL_DROP = 47
_MUTED = "#5b6672"
_ACCENT = "#17406b"
_TINT = "#eaf1f9"
_MACHINE_SYMBOL = '<path d="M-24 17V-17H-8V-5L8 -13V-5L24 -13V17Z" fill="#fff"/>'
_MACHINE = tr("Driven machine")


class DiagramSymbol(NamedTuple):
    """Holds one symbol, and the figures of the shaft that leaves it.

    `shapes` is its SVG, drawn around the origin. `shaft` is None where a cable leaves it, or nothing does.
    """

    shapes: str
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


def _symbols_of(drive: Candidate) -> list[DiagramSymbol]:
    """List the symbols from the motor to the machine. An inverter stands before its motor.

    The motor is always drawn. Where it or an inverter is a listed stage, the motor's shaft takes that
    stage's figures.
    """
    first = drive.train[0].component
    motor = DiagramSymbol(
        first.symbol, first.label, phrases.amount(drive.motor_kw, "kW"), _motor_shaft(drive)
    )
    symbols = [motor]
    for stage, fitted in zip(drive.stages, drive.listed, strict=False):
        symbol = DiagramSymbol(fitted.component.symbol, stage.label, stage.designation, _output(stage))
        if fitted.component.is_motor:
            symbols = [motor._replace(shaft=symbol.shaft)]
        elif fitted.component.is_electronic:
            symbols = [symbol._replace(detail=motor.detail, shaft=None), motor._replace(shaft=symbol.shaft)]
        else:
            symbols.append(symbol)
    return [*symbols, DiagramSymbol(_MACHINE_SYMBOL, _MACHINE, "", shaft=None)]


def _caption(symbol: DiagramSymbol, x: float, y: float, width: float, anchor: str, lang: str) -> list[str]:
    """Write a symbol's title, each language on its own rows, and its detail below that."""
    rows = []
    for title in label_in(symbol.title, lang).split(" / "):
        rows += [(line, INK) for line in wrapped(title, width)]
    detail = label_in(restated(symbol.detail), lang)
    rows += [(line, _MUTED) for line in wrapped(detail, width)]
    return [text_element(x, y + n * _ROW, line, anchor, colour) for n, (line, colour) in enumerate(rows)]


def _placed_symbol(symbol: DiagramSymbol, x: float, y: float) -> str:
    style = f'fill="{_TINT}" stroke="{_ACCENT}" stroke-width="1.4" stroke-linejoin="round"'
    return f'<g transform="translate({x:.1f} {y:.1f})" {style}>{symbol.shapes}</g>'


def _link(symbol: DiagramSymbol, path: str) -> str:
    """Draw what leaves a symbol: a thick shaft, or a dashed cable."""
    style = 'stroke-width="1.2" stroke-dasharray="4 3"' if symbol.shaft is None else 'stroke-width="3"'
    return f'<path d="{escape(path)}" stroke="{INK}" {style}/>'


def _shaft_lines(symbol: DiagramSymbol, lang: str) -> list[str]:
    return [restated(figure).get(lang) for figure in symbol.shaft or ()]


def _across(symbols: list[DiagramSymbol], lang: str, width: int) -> tuple[list[str], float]:
    """Draw the train from left to right. Return its elements and its height."""
    step = width / len(symbols)
    parts = []
    rows = 0
    for n, symbol in enumerate(symbols):
        x = step * (n + 0.5)
        if symbol is not symbols[-1]:
            parts.append(_link(symbol, f"M{x:.1f} {_AXIS}h{step - _HALF_WIDTH:.1f}"))
            lines = _shaft_lines(symbol, lang)
            lift = _LIFT if step < _CLOSE_SYMBOLS else 0
            top = _AXIS - _FIGURES_RISE - (len(lines) - 1) * _ROW - lift
            parts += [
                text_element(x + step / 2, top + k * _ROW, line, anchor="middle", colour=_ACCENT)
                for k, line in enumerate(lines)
            ]
        caption = _caption(
            symbol, x, y=_AXIS + _CAPTION_DROP, width=step - _CAPTION_GAP, anchor="middle", lang=lang
        )
        parts += [_placed_symbol(symbol, x, _AXIS), *caption]
        rows = max(rows, len(caption))
    return parts, _AXIS + 24 + rows * _ROW


def _downwards(symbols: list[DiagramSymbol], lang: str, width: int) -> tuple[list[str], float]:
    """Draw the train from the top down. Return its elements and its height."""
    parts = []
    y = _FIRST_Y
    for symbol in symbols:
        caption = _caption(symbol, _TEXT_X, y=y - 3, width=width - _TEXT_X, anchor="start", lang=lang)
        # This is how far the symbol or its caption reaches below the symbol's middle.
        below = max(_HALF_HEIGHT, len(caption) * _ROW - 12)
        if symbol is not symbols[-1]:
            parts.append(_link(symbol, f"M{_SHAFT_X} {y}v{below + _NEXT_SYMBOL_DROP}"))
            figures = " · ".join(_shaft_lines(symbol, lang))
            baseline = y + below + _FIGURES_DROP + FONT_SIZE / 3
            parts.append(text_element(_TEXT_X, baseline, figures, anchor="start", colour=_ACCENT))
        parts += [_placed_symbol(symbol, _SHAFT_X, y), *caption]
        y += below + _NEXT_SYMBOL_DROP
    # No symbol follows the last, so most of the room for one is taken back.
    return parts, y - 40


def train_diagram(drive: Candidate, lang: str = "en", width: int = 640) -> str:
    """Draw an <svg> element with escaped labels, downwards if narrow. A linear drive has no diagram."""
    if drive.duty.is_linear:
        return ""
    draw = _across if width > _NARROW else _downwards
    parts, height = draw(_symbols_of(drive), lang, width)
    return svg_element(parts, width, height, label_in(tr("The drive train"), lang))
