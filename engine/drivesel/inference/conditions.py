"""Reads and tests the conditions of rules. They are structured data, and are never evaluated as code."""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeGuard

from drivesel.core.errors import InputError, quoted, suggestion
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr

# A fact is a number, a word, a flag, a tuple of words, or None if it is unknown. Facts are declared in
# rule files and looked up by name, so no type checker can tell which of these a given fact is.
FactValue = Any
Facts = Mapping[str, FactValue]
Value = str | float | bool
# What a test compares with: one value, or several of which any may match.
Operand = Value | tuple[Value, ...]

COMPARISONS = {"above": operator.gt, "at_least": operator.ge, "below": operator.lt, "at_most": operator.le}
OPERATORS = ("is", "not", "known", *COMPARISONS)
_NO_FACTS: Facts = {}


def referred_fact(operand: object) -> str | None:
    """Return the name of the duty's fact that an operand such as `"$range_ratio"` stands for."""
    return operand[1:] if isinstance(operand, str) and operand.startswith("$") else None


def each_value(operand: Operand) -> tuple[Value, ...]:
    return operand if isinstance(operand, tuple) else (operand,)


@dataclass(frozen=True)
class Condition:
    """A condition holds if the named fact passes every one of its tests, such as ("above", 10).

    An unknown value can pass only `not` and `known`.
    """

    name: str
    tests: tuple[tuple[str, Operand], ...]

    @cached_property
    def references(self) -> tuple[str, ...]:
        """Return the names of the duty's facts that the operands stand for, as "$range_ratio" does."""
        names = (referred_fact(operand) for _, operand in self.tests)
        return tuple(name for name in names if name)

    @cached_property
    def predicate(self) -> Callable[[object], bool] | None:
        """Return all the tests as one function, or None if they depend on other facts."""
        if self.references:
            return None
        predicates = [_predicate(test, operand) for test, operand in self.tests]
        if len(predicates) == 1:
            return predicates[0]
        return lambda value: all(passes(value) for passes in predicates)

    def holds(self, value: object, facts: Facts = _NO_FACTS) -> bool:
        """Tell whether the value passes. An operand such as `"$range_ratio"` is looked up in `facts`."""
        if self.predicate:
            return self.predicate(value)
        for test, operand in self.tests:
            referred = referred_fact(operand)
            passes = _predicate(test, facts.get(referred) if referred else operand)
            if not passes(value):
                return False
        return True


def _predicate(test: str, operand: FactValue) -> Callable[[FactValue], bool]:
    """Make the function that applies one test to a value.

    A value may be several words, as a series' traits are. It passes `is` if any one of them is wanted.
    """
    if test == "known":
        return lambda value: (value is not None and value != ()) == operand
    if compare := COMPARISONS.get(test):
        return lambda value: value is not None and operand is not None and compare(value, operand)
    wanted = each_value(operand)

    def is_wanted(value: object) -> bool:
        return any(word in wanted for word in value) if isinstance(value, tuple) else value in wanted

    if test == "is":
        return is_wanted
    return lambda value: not is_wanted(value)


# Conditions that must all hold.
AllOf = tuple[Condition, ...]
# Alternatives, of which one must hold.
AnyOf = tuple[AllOf, ...]


def all_hold(conditions: AllOf, values: Facts, facts: Facts = _NO_FACTS) -> bool:
    """Tell whether `values` meet every condition. `facts` are the duty's, which operands may refer to."""
    # A plain loop takes half the time of `all`, and every answer runs thousands.
    for condition in conditions:
        value = values.get(condition.name)
        passes = condition.predicate
        if not (passes(value) if passes else condition.holds(value, facts)):
            return False
    return True


def names_in(alternatives: AnyOf) -> list[str]:
    """Return the name of each fact that is tested, once and in order."""
    return list(dict.fromkeys(condition.name for conditions in alternatives for condition in conditions))


def parse_conditions(written: object) -> AnyOf:
    """Read conditions. A table means all of its conditions; a list of tables means any one of them.

    >>> [all_hold(table, {"n": 12}) for table in parse_conditions([{"a": "x"}, {"n": {"above": 10}}])]
    [False, True]
    """
    listed = written if isinstance(written, list) else [written]
    tables = [table for table in listed if isinstance(table, dict)]
    if not tables or len(tables) < len(listed):
        message = tr("conditions must be a table, or a list of tables.")
        raise InputError(message)
    return tuple(tuple(_parse_condition(name, tests) for name, tests in table.items()) for table in tables)


def _parse_condition(name: str, written: object) -> Condition:
    """Read a table of tests, or a bare value, which stands for the test `is`."""
    tests = []
    by_test: JsonObject = written if isinstance(written, dict) else {"is": written}
    for test, operand in by_test.items():
        if test not in OPERATORS:
            message = tr("{name}: {test} is not one of {known}.{hint}").format(
                name=name, test=quoted(test), known=Text.join(OPERATORS), hint=suggestion(test, OPERATORS)
            )
            raise InputError(message)
        if not _suits(test, operand):
            message = tr("{name}: {operand} does not suit '{test}'.")
            raise InputError(message.format(name=name, operand=quoted(operand), test=test))
        tests.append((test, tuple(operand) if isinstance(operand, list) else operand))
    return Condition(name, tuple(tests))


def is_number(value: object) -> TypeGuard[float]:
    """Tell whether a value is a number. A flag is not, nor is NaN, which alone differs from itself."""
    return isinstance(value, int | float) and not isinstance(value, bool) and value == value


def _suits(test: str, operand: object) -> bool:
    """Tell whether an operand is of a type that the test can compare with."""
    if test == "known":
        return isinstance(operand, bool)
    if test in COMPARISONS:
        return is_number(operand) or bool(referred_fact(operand))
    values = operand if isinstance(operand, list) else [operand]
    return all(isinstance(value, str | int | float) for value in values)
