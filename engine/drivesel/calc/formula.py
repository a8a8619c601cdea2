"""Evaluates a formula that is written once, and prints it both in symbols and with its numbers.

A formula is a Python expression over symbols such as `σ_H`; what follows the first underscore is a
subscript. Angles are in degrees. Formulas come from the sheets' source code, never from users.
"""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cache
from typing import NamedTuple

from drivesel.core.text import figure

FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "cbrt": math.cbrt,
    "exp": math.exp,
    "ln": math.log,
    "log10": math.log10,
    "abs": abs,
    "min": min,
    "max": max,
    "ceil": math.ceil,
    "floor": math.floor,
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "tan": lambda angle: math.tan(math.radians(angle)),
    "inv": lambda angle: math.tan(math.radians(angle)) - math.radians(angle),
    "asin": lambda x: math.degrees(math.asin(x)),
    "acos": lambda x: math.degrees(math.acos(x)),
    "atan": lambda x: math.degrees(math.atan(x)),
}
_TAKE_ANGLES = ("sin", "cos", "tan", "inv")
_OPERATORS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_RESULT_DIGITS = 4
# One more digit than results show, so that a reader's calculator reproduces them.
_SUBSTITUTED_DIGITS = 5
_CONSTANT_DIGITS = 7


@cache
def _parse(expression: str) -> ast.expr:
    return ast.parse(expression, mode="eval").body


class Notation:
    """A notation says how the pieces of a formula are printed.

    This one is plain text, for the terminal and JSON. A subclass typesets the same pieces.
    """

    # Whether fractions and exponents are set above the line.
    stacked = False
    # The sign of a product before a number, and that between symbols.
    times = " × "
    beside = "·"

    def symbol(self, name: str) -> str:
        return name

    def brackets(self, inner: str) -> str:
        return f"({inner})"

    def fraction(self, top: str, bottom: str) -> str:
        return f"{top}/{bottom}"

    def power(self, base: str, exponent: str) -> str:
        return f"{base}^{exponent}"

    def call(self, name: str, inner: str) -> str:
        if name == "abs":
            return f"|{inner}|"
        return {"sqrt": "√", "cbrt": "∛"}.get(name, name) + self.brackets(inner)


PLAIN = Notation()


@dataclass(frozen=True)
class Formula:
    """A formula is an expression together with the value of each of its symbols.

    >>> area = Formula.bind("π * d_1**2 / 4", {"d_1": 20.0, "unused": 1.0})
    >>> area.written(), area.substituted(), round(area.evaluate(), 2)
    ('π·d_1^2/4', 'π × 20^2/4', 314.16)
    """

    expression: str
    values: Mapping[str, float]

    @classmethod
    def bind(cls, expression: str, known: Mapping[str, float]) -> "Formula":
        """Make a formula that takes the values of its symbols from `known`."""
        names = {node.id for node in ast.walk(_parse(expression)) if isinstance(node, ast.Name)}
        return cls(expression, {name: known[name] for name in names - {"π", *FUNCTIONS}})

    def evaluate(self) -> float:
        """Return the value, or NaN where the arithmetic has none."""
        try:
            return float(self._value(_parse(self.expression)))
        except (ArithmeticError, ValueError):
            return math.nan

    def written(self, notation: Notation = PLAIN) -> str:
        """Return the formula in symbols."""
        return _Writer(notation, None).write(_parse(self.expression)).text

    def substituted(self, notation: Notation = PLAIN) -> str:
        """Return the formula with each symbol's value in its place."""
        return _Writer(notation, self.values).write(_parse(self.expression)).text

    def _value(self, node: ast.expr) -> float:
        match node:
            case ast.Constant(value=int() | float() as number):
                return number
            case ast.Name():
                return math.pi if node.id == "π" else self.values[node.id]
            case ast.UnaryOp(op=ast.USub()):
                return -self._value(node.operand)
            case ast.BinOp():
                return _OPERATORS[type(node.op)](self._value(node.left), self._value(node.right))
            case ast.Call(func=ast.Name(id=name)):
                return FUNCTIONS[name](*map(self._value, node.args))
        raise TypeError(f"not arithmetic: {self.expression}")


class _Binding(IntEnum):
    """Says how tightly a piece of a formula holds together, from the loosest to the tightest."""

    SUM = 0
    PRODUCT = 1
    POWER = 2
    ATOM = 3


class _Piece(NamedTuple):
    """Holds part of a written formula, with how tightly it binds, which decides whether it needs brackets."""

    text: str
    binding: _Binding


@dataclass(frozen=True)
class _Writer:
    """Writes an expression with only the brackets that it needs."""

    notation: Notation
    # The numbers to write in place of the symbols, or None to write the symbols.
    values: Mapping[str, float] | None
    # Whether a division takes a slash, as it does inside a fraction or an exponent.
    is_inline: bool = False
    # Whether a number is an angle, and so takes a degree sign.
    is_angle: bool = False

    def write(self, node: ast.expr) -> _Piece:
        match node:
            case ast.Constant(value=int() | float() as number):
                return self.number(number, _CONSTANT_DIGITS)
            case ast.Name():
                return self._symbol(node.id)
            case ast.UnaryOp():
                return _Piece("−" + self._operand(node.operand, _Binding.PRODUCT), _Binding.SUM)
            case ast.Call(func=ast.Name(id=name)):
                inside = replace(self, is_angle=name in _TAKE_ANGLES)
                arguments = ", ".join(inside.write(argument).text for argument in node.args)
                return _Piece(self.notation.call(name, arguments), _Binding.POWER)
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                sign = " + " if isinstance(node.op, ast.Add) else " − "
                left = self.write(node.left).text
                return _Piece(left + sign + self._operand(node.right, _Binding.PRODUCT), _Binding.SUM)
            case ast.BinOp(op=ast.Pow()):
                return self._power(node)
            case ast.BinOp(op=ast.Div()):
                return self._quotient(node)
            case ast.BinOp():
                return self._product(node)
        raise TypeError(f"not arithmetic: {ast.unparse(node)}")

    def number(self, value: float, digits: int) -> _Piece:
        """Write a number to so many significant digits, with a power of ten if it is very large or small."""
        is_ordinary = not value or 1e-4 <= abs(value) < 1e7
        printed = figure(value, digits) if is_ordinary else f"{value:.{digits}g}"
        text, _, exponent = printed.replace("-", "−").replace("+", "").partition("e")
        binding = _Binding.ATOM
        if exponent:
            # Python writes exponents such as 07 and −06, whose zeros are dropped.
            power_of_ten = self.notation.power("10", exponent.replace("−0", "−").lstrip("0"))
            if text == "1":
                text = power_of_ten
                binding = _Binding.POWER
            else:
                text = f"{text}×{power_of_ten}"
                binding = _Binding.PRODUCT
        if self.is_angle:
            text += "°"
        return _Piece(text, _Binding.SUM if value < 0 else binding)

    def _symbol(self, name: str) -> _Piece:
        if name == "π":
            return _Piece(name, _Binding.ATOM)
        if self.values is not None:
            return self.number(self.values[name], _SUBSTITUTED_DIGITS)
        return _Piece(self.notation.symbol(name), _Binding.ATOM)

    def _operand(self, node: ast.expr, needed: _Binding) -> str:
        """Write a node, in brackets if it binds less tightly than is `needed`."""
        text, binding = self.write(node)
        return text if binding >= needed else self.notation.brackets(text)

    def _first_factor(self, node: ast.expr) -> _Piece:
        """Write the left side of a product or quotient. A sum needs brackets there, but a minus sign none."""
        piece = self.write(node)
        if _is_sum(node):
            return _Piece(self.notation.brackets(piece.text), _Binding.ATOM)
        return piece

    def _power(self, node: ast.BinOp) -> _Piece:
        base = replace(self, is_angle=False)._operand(node.left, _Binding.ATOM)
        # An exponent that is set above the line needs no brackets.
        needed = _Binding.SUM if self.notation.stacked else _Binding.ATOM
        exponent = replace(self, is_inline=True, is_angle=False)._operand(node.right, needed)
        return _Piece(self.notation.power(base, exponent), _Binding.POWER)

    def _quotient(self, node: ast.BinOp) -> _Piece:
        if self.notation.stacked and not self.is_inline:
            top = replace(self, is_inline=True).write(node.left)
            bottom = replace(self, is_inline=True, is_angle=False).write(node.right)
            return _Piece(self.notation.fraction(top.text, bottom.text), _Binding.POWER)
        dividend = self._first_factor(node.left)
        divisor = replace(self, is_angle=False)._operand(node.right, _Binding.POWER)
        return _Piece(f"{dividend.text}/{divisor}", min(dividend.binding, _Binding.PRODUCT))

    def _product(self, node: ast.BinOp) -> _Piece:
        # Inside sin, cos or tan, only one factor takes the degree sign. That is the first, as in 180°·x,
        # unless it is a mere multiplier, as in 2 × 30°.
        is_multiple = isinstance(node.left, ast.Constant) and node.left.value not in (90, 180, 360)
        left = replace(self, is_angle=self.is_angle and not is_multiple)._first_factor(node.left)
        right = replace(self, is_angle=self.is_angle and is_multiple)._operand(node.right, _Binding.PRODUCT)
        is_numeric = self.values is not None or _starts_with_number(node.right)
        sign = self.notation.times if is_numeric else self.notation.beside
        return _Piece(left.text + sign + right, min(left.binding, _Binding.PRODUCT))


def written_number(value: float, notation: Notation = PLAIN) -> str:
    """Write a result to four significant digits.

    >>> written_number(-8.8349e-6), written_number(2474.4)
    ('−8.835×10^−6', '2474')
    """
    return _Writer(notation, None).number(value, _RESULT_DIGITS).text


def _is_sum(node: ast.expr) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)


def _starts_with_number(node: ast.expr) -> bool:
    while isinstance(node, ast.BinOp) and not _is_sum(node):
        if isinstance(node.op, ast.Pow) and isinstance(node.left, ast.BinOp):
            return False  # it starts with a bracket
        node = node.left
    return isinstance(node, ast.Constant)
