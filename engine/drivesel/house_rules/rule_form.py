"""Turns a rule into the flat values of a form, and back.

A table of conditions is a numbered set of rows: `when.1.join`, `when.1.name`, `when.1.test`, `when.1.value`.
A row whose `join` is "or" starts another alternative. The table `when` tests the duty, and the table `drives`
picks series. The box `treatment` names what is done with those, such as "exclude" or "prefer".
"""

import json
import re
from collections.abc import Mapping
from typing import NamedTuple

import tomli

from drivesel.core.errors import InputError, quoted
from drivesel.core.fields import Choice, Flag, Number, fold
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr
from drivesel.duty.keys import duty_keys
from drivesel.inference.audit import drive_attributes, testable_facts
from drivesel.inference.conditions import AnyOf, Facts, Value, referred_fact
from drivesel.inference.facts import FactKind
from drivesel.inference.listing import FACTOR
from drivesel.inference.rule import Rule
from drivesel.inference.rulebook import Rulebook

# What is typed in each box of the form, by the box's name.
Values = Mapping[str, str]

TESTS = {
    "is": tr("is"),
    "not": tr("is not"),
    "above": tr("is above"),
    "at_least": tr("is at least"),
    "below": tr("is below"),
    "at_most": tr("is at most"),
    "known": tr("is known"),
    "unknown": tr("is not given"),
}
MAX_ROWS = 30
_SPEED = Number("below_speed", Text.of(""), "speed")


class _Row(NamedTuple):
    """Holds one row of a table of conditions: a fact, one test of it, and what that compares with."""

    name: str
    test: str
    operand: object


def _split(typed: str) -> list[str]:
    """Split a box's text into the values between its semicolons."""
    return [part.strip() for part in re.split("[;；、]", typed) if part.strip()]


def shown(value: object) -> str:
    """Write a value as it would be typed in a box of the form."""
    if isinstance(value, list | tuple):
        return "; ".join(map(shown, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value)


def _int_if_whole(number: float) -> float:
    return int(number) if number.is_integer() else number


def _read_value(book: Rulebook, name: str, kind: FactKind, typed: str, place: str) -> Value:
    """Read what was typed as a value of the fact `name`. An error names `place`."""
    if referred_fact(typed) or kind.words:
        return typed
    if kind.is_number:
        key = duty_keys().get(name)
        dimension = key.dimension if isinstance(key, Number) else "number"
        number = Number(name, kind.label, dimension, minimum=-1e12, maximum=1e12, unit=kind.unit)
        return _int_if_whole(number.read(typed, place))
    if isinstance(kind.values[0], bool):
        return Flag(name, kind.label).read(typed, place)
    options = {value: book.show(name, value) for value in kind.values}
    return Choice(name, kind.label, options).read(typed, place)


def _read_row(book: Rulebook, values: Values, place: str, kinds: Mapping[str, FactKind]) -> _Row | None:
    """Read the row at `place`, such as `when.1`, or return None if it is blank."""
    name = values.get(f"{place}.name", "")
    typed = _split(values.get(f"{place}.value", ""))
    if not (name or typed):
        return None
    if name not in kinds:
        raise InputError(tr("Choose what to test."), place)
    test = Choice("test", kinds[name].label, TESTS).read(values.get(f"{place}.test", "is"), place)
    if test in ("known", "unknown"):
        return _Row(name, "known", operand=test == "known")
    if not typed:
        raise InputError(tr("Give a value."), place)
    operands = [_read_value(book, name, kinds[name], word, place) for word in typed]
    return _Row(name, test, operands if len(operands) > 1 else operands[0])


def _read_conditions(
    book: Rulebook, values: Values, table: str, kinds: Mapping[str, FactKind]
) -> JsonObject | list[JsonObject]:
    """Read the rows of `table` as a rule file writes conditions: one table, or a list of alternatives."""
    alternatives: list[dict[str, JsonObject]] = [{}]
    for number in range(1, MAX_ROWS + 1):
        place = f"{table}.{number}"
        row = _read_row(book, values, place, kinds)
        if row is None:
            continue
        if values.get(f"{place}.join") == "or" and alternatives[-1]:
            alternatives.append({})
        tests = alternatives[-1].setdefault(row.name, {})
        if row.test in tests:
            message = tr("This test is given twice. Separate several values with semicolons.")
            raise InputError(message, place)
        tests[row.test] = row.operand
    tables = [_shortened(conditions) for conditions in alternatives]
    return tables if len(tables) > 1 else tables[0]


def _shortened(conditions: Mapping[str, JsonObject]) -> JsonObject:
    """Write each lone "is" test as its bare value, as a rule file does."""
    return {name: tests["is"] if set(tests) == {"is"} else tests for name, tests in conditions.items()}


def _typed_conditions(table: str, alternatives: AnyOf) -> dict[str, str]:
    """Return conditions as the form values of the rows of `table`."""
    values = {}
    number = 0
    for conditions in alternatives:
        rows = [
            _Row(condition.name, test, operand)
            for condition in conditions
            for test, operand in condition.tests
        ]
        for position, row in enumerate(rows):
            number += 1
            place = f"{table}.{number}"
            starts_alternative = position == 0 and number > 1
            values[f"{place}.join"] = "or" if starts_alternative else "and"
            values[f"{place}.name"] = row.name
            if row.test == "known":
                values[f"{place}.test"] = "known" if row.operand else "unknown"
                values[f"{place}.value"] = ""
            else:
                values[f"{place}.test"] = row.test
                values[f"{place}.value"] = shown(row.operand)
    return values


def _read_pairs(book: Rulebook, values: Values, place: str) -> JsonObject:
    """Read lines of `key = value`, where a key may be a label and a value needs no quotes."""
    # Of two facts with one label, the first stands.
    by_label = {fold(label): name for name, kind in reversed(book.facts.items()) for label in kind.label}
    pairs = {}
    for line in values.get(place, "").replace("＝", "=").splitlines():
        if not line.strip():
            continue
        key, sign, typed = (part.strip() for part in line.partition("="))
        if not sign:
            raise InputError(tr("{line} has no = sign.").format(line=quoted(line)), place)
        name = key if key in book.facts else by_label.get(fold(key), key)
        value = _toml_value_or_text(typed)
        kind = book.facts.get(name)
        if kind and kind.origin != "duty" and isinstance(value, str):
            value = _read_value(book, name, kind, value, place)
        pairs[name] = value
    return pairs


def _toml_value_or_text(typed: str) -> object:
    try:
        return tomli.loads(f"value = {typed}")["value"]
    except (ValueError, RecursionError):
        return typed


def _typed_pairs(pairs: Facts | None) -> str:
    """Write the lines of `key = value` that `_read_pairs` reads."""
    lines = []
    for key, value in (pairs or {}).items():
        typed = value if isinstance(value, str) else json.dumps(value, default=str)
        lines.append(f"{key} = {typed}")
    return "\n".join(lines)


def _read_plain_actions(book: Rulebook, values: Values) -> JsonObject:
    """Read the actions that have one box each."""
    then: JsonObject = {key: values[key] for key in ("advise", "device", "setting") if values.get(key)}
    then |= {key: _split(values[key]) for key in ("ask", "exclude_units") if values.get(key, "").strip()}
    for key, field in (("multiply", FACTOR), ("below_speed", _SPEED)):
        if values.get(key, "").strip():
            then[key] = _int_if_whole(field.read(values[key], key))
    if factor := values.get("factor", "").strip():
        then["factor"] = factor if factor in book.factors else FACTOR.read(factor)
    if derive := _read_pairs(book, values, "derive"):
        then["derive"] = derive
    return then


def _read_actions(book: Rulebook, values: Values) -> JsonObject:
    """Read the rule's `then`. The form's one table of drives serves both its treatment and its factor."""
    then = _read_plain_actions(book, values)
    drives = _read_conditions(book, values, "drives", drive_attributes(book))
    treatment = values.get("treatment")
    if treatment:
        if not drives:
            raise InputError(tr("Say which drives."), "drives.1")
        then[treatment] = drives
    if drives and then.keys() & {"factor", "multiply"}:
        then["for"] = drives
    elif drives and not treatment:
        raise InputError(tr("Say what to do with these drives."), "treatment")
    if not then:
        raise InputError(tr("Give the rule at least one thing to do."))
    if values.get("for_seller"):
        then["for_seller"] = True
    return then


def read_rule(book: Rulebook, values: Values) -> JsonObject:
    """Return the form's rule as a house file would hold it. A case left blank is the standard duty."""
    rule_id = values.get("id", "").strip()
    if not rule_id:
        raise InputError(tr("is needed."), "id")
    wordings = {"en": values.get("reason", "").strip(), "zh": values.get("reason.zh", "").strip()}
    reason = {lang: text for lang, text in wordings.items() if text}
    if not reason:
        raise InputError(tr("is needed."), "reason")
    when = _read_conditions(book, values, "when", testable_facts(book))
    rule: JsonObject = {
        "id": rule_id,
        "when": when,
        "then": _read_actions(book, values),
        "reason": reason,
        "source": values.get("source", "").strip() or "house",
        "fires": _read_pairs(book, values, "fires"),
    }
    # A rule with no condition has no case in which it stays quiet.
    if when:
        rule["quiet"] = _read_pairs(book, values, "quiet")
    return rule


def typed_rule(rule: Rule) -> dict[str, str]:
    """Return a rule as form values. A built-in source is left out, as a changed rule loses that authority."""
    actions = rule.plain_actions | {"for_seller": rule.for_seller}
    values = {key: shown(value) for key, value in actions.items() if value}
    values |= {
        "derive": _typed_pairs(rule.derive),
        "fires": _typed_pairs(rule.fires),
        "quiet": _typed_pairs(rule.quiet),
        "id": rule.id,
        "reason": rule.reason.en,
        "source": rule.source if rule.is_house else "",
        "reason.zh": "" if rule.reason.zh == rule.reason.en else rule.reason.zh,
        "treatment": next((action for action in rule.drives if action != "for"), ""),
    }
    # The form has room for one selector.
    first_selector = next(iter(rule.drives.values()), ())
    return values | _typed_conditions("when", rule.when) | _typed_conditions("drives", first_selector)
