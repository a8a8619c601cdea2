"""Collects the steps, results, checks and charts that a sheet writes as it works."""

import math
import numbers
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from drivesel.calc.calculation import (
    Cell,
    Chart,
    Curve,
    Export,
    Given,
    Result,
    ResultColumn,
    ResultTable,
    SheetDrawing,
    Step,
    WorkingHeading,
    WorkingItem,
)
from drivesel.calc.formula import Formula
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.errors import InputError
from drivesel.core.fields import FieldValue, Number
from drivesel.core.text import Text, tr

_Value = TypeVar("_Value")


def no_finite_value(what: Text) -> InputError:
    """Return the error for inputs at which the quantity `what` is infinite or has no value."""
    message = tr("these inputs are outside the range of the method: '{what}' has no finite value.")
    return InputError(message.format(what=what))


def _finite(value: _Value, what: Text) -> _Value:
    """Make NumPy's numbers plain, and keep NaN and infinity out of every output."""
    if hasattr(value, "item"):
        value = value.item()
    if isinstance(value, complex) or (isinstance(value, numbers.Real) and not math.isfinite(value)):
        raise no_finite_value(what)
    return value


class Worksheet:
    """A worksheet holds a sheet's inputs, and collects the working that the sheet writes.

    `sheet["key"]` is an input's value, or None if it was left out. `symbols` holds what a formula may name:
    the symbol of each input that has one, and that of each step so far. A `source` is a key of
    kb/bibliography.toml and a place, such as "handbook eq. 2-82".
    """

    def __init__(self, given: Sequence[Given]) -> None:
        self._values = {item.input.key: item.value for item in given}
        self.symbols: dict[str, float] = {
            item.input.symbol: item.value
            for item in given
            if isinstance(item.input, Number) and item.input.symbol and isinstance(item.value, int | float)
        }
        self.working: list[WorkingItem] = []
        self.results: dict[str, Result] = {}
        self.checks: list[Check] = []
        self.notes: list[Text] = []
        self.exports: list[Export] = []

    def __getitem__(self, key: str) -> FieldValue:
        return self._values[key]

    def need(self, *keys: str, because: Text) -> None:
        """Require inputs that are optional in general but not in this case.

        `because` ends the message "… is required", as in "with a cam angle".
        """
        for key in keys:
            if self._values[key] is None:
                raise InputError(tr("is required {why}.").format(why=because), key)

    def let(self, **symbols: float) -> None:
        """Name values for later formulas without a line of their own."""
        self.symbols.update(symbols)

    def heading(self, title: Text) -> None:
        self.working.append(WorkingHeading(title))

    def step(
        self,
        symbol: str,
        title: Text,
        formula: str | None,
        unit: str,
        source: str,
        *,
        value: float | None = None,
        key: str | None = None,
        note: Text | None = None,
    ) -> float:
        """Write one line of working and return its value. With `key`, it is also a result.

        `value` is what a function of `drivesel.checks` or a table gave; the tests hold it equal to the
        formula. Without it the formula is evaluated. Later formulas may name the step by its `symbol`.
        """
        bound = None if formula is None else Formula.bind(formula, self.symbols)
        if value is None:
            assert bound, "a step needs a formula or a value"
            value = bound.evaluate()
        value = _finite(value, title)
        if bound:
            for number in bound.values.values():
                _finite(number, title)
        self.symbols[symbol] = value
        self.working.append(Step(symbol, title, bound, value, unit, cite(source), note))
        if key:
            self.results[key] = Result(title, value, unit, symbol)
        return value

    def result(self, key: str, label: Text, value: Cell, unit: str = "") -> None:
        """Add a result that is not a step, such as a chosen belt, a direction or a count."""
        self.results[key] = Result(label, _finite(value, label), unit)

    def check(
        self,
        id: str,
        title: Text,
        required: float | None,
        allowed: float | None,
        unit: str,
        source: str,
        remedy: Text,
        *,
        at_least: bool = False,
        working: Text | None = None,
    ) -> Check:
        """Judge `required` against the upper limit `allowed` (a lower limit with `at_least`)."""
        required = _finite(required, title)
        allowed = _finite(allowed, title)
        return self.add_check(
            Check(
                id,
                title,
                required=required,
                allowed=allowed,
                unit=unit,
                source=cite(source),
                remedy=remedy,
                working=working,
                at_least=at_least,
            )
        )

    def add_check(self, check: Check) -> Check:
        """Add a check that was made elsewhere, and return it."""
        _finite(check.required, check.title)
        _finite(check.allowed, check.title)
        self.checks.append(check)
        return check

    def note(self, text: Text) -> None:
        self.notes.append(text)

    def table(
        self, key: str, title: Text, columns: Sequence[ResultColumn], rows: Iterable[Iterable[Cell]]
    ) -> None:
        cells = [[_finite(cell, title) for cell in row] for row in rows]
        self.working.append(ResultTable(key, title, columns, cells))

    def chart(
        self,
        key: str,
        title: Text,
        x_label: Text,
        y_label: Text,
        curves: Iterable[Curve],
        marks: Iterable[tuple[float, float, Text]] = (),
        band: tuple[float, float] | None = None,
    ) -> None:
        """Add a line chart. Each of the `marks` is (x, y, label), and `band` shades a range of x."""
        finite_curves = []
        for curve in curves:
            points = [(_finite(x, title), _finite(y, title)) for x, y in curve.points]
            finite_curves.append(curve._replace(points=points))
        finite_marks = [(_finite(x, title), _finite(y, title), label) for x, y, label in marks]
        self.working.append(Chart(key, title, x_label, y_label, finite_curves, finite_marks, band))

    def drawing(self, title: Text, svg: Callable[[str], str]) -> None:
        self.working.append(SheetDrawing(title, svg))

    def export(self, name: str, title: Text, media_type: str, content: Callable[[], bytes]) -> None:
        """Offer a file such as "profile.dxf". The command line picks it by its suffix."""
        self.exports.append(Export(name, title, media_type, content))
