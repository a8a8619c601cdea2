"""Finds rules that name what does not exist. Selection refuses to run on such a rulebook."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import chain

from drivesel.core.errors import InputError, Problem, quoted, suggestion
from drivesel.core.text import Text, tr
from drivesel.duty.keys import duty_keys
from drivesel.inference.conditions import (
    COMPARISONS,
    AnyOf,
    Operand,
    each_value,
    is_number,
    names_in,
    referred_fact,
)
from drivesel.inference.engine import derivation_order
from drivesel.inference.facts import FactKind
from drivesel.inference.rule import Rule
from drivesel.inference.rulebook import Rulebook
from drivesel.inference.series_descriptions import NUMBER_ATTRIBUTES
from drivesel.knowledge import families

_FACT = tr("fact")
_ATTRIBUTE_LABELS = {
    "family": tr("Family"),
    "series": tr("Series"),
    "kind": tr("Variator or reducer"),
    "status": tr("Production status"),
    "traits": tr("Trait"),
    "layouts": tr("Shaft layout"),
    "mountings": tr("Mounting"),
    "catalogued": tr("In the catalogue"),
    "range_max": tr("Family's widest range"),
    "power_max": tr("Family's greatest power"),
    "ratio_min": tr("Family's lowest output ÷ input"),
    "ratio_max": tr("Family's highest output ÷ input"),
}
_ROLES = ("motor", "inverter", "variator", "reducer", "gearmotor", "belt", "chain", "made-to-order")


def _unknown(what: Text, typed: object, known: Iterable[object]) -> Text:
    hint = suggestion(str(typed), map(str, known))
    return tr("unknown {what} {typed}.{hint}").format(what=what, typed=quoted(typed), hint=hint)


def drive_attributes(book: Rulebook) -> dict[str, FactKind]:
    """Return the attributes of a series that a rule's selector, such as `exclude`, may test."""
    with_values: dict[str, Iterable[str | bool]] = {
        "family": families(),
        "kind": ("variator", "reducer"),
        "status": ("production", "patent", "made-to-order", "specified"),
        "traits": sorted(book.traits),
        "layouts": duty_keys()["shaft_layout"].choices,
        "mountings": duty_keys()["mounting"].choices,
        "catalogued": (False, True),
    }
    attributes = {}
    for name, values in with_values.items():
        attributes[name] = FactKind(_ATTRIBUTE_LABELS[name], "computed", tuple(values))
    for name in NUMBER_ATTRIBUTES:
        attributes[name] = FactKind(_ATTRIBUTE_LABELS[name], "computed")
    attributes["series"] = FactKind(_ATTRIBUTE_LABELS["series"], "computed", words=True)
    return attributes


def testable_facts(book: Rulebook) -> dict[str, FactKind]:
    """Return the facts that a condition may test, with the words that the chosen drive's facts take."""
    attributes = drive_attributes(book)
    values_of = {
        "drive_family": attributes["family"].values,
        "drive_traits": attributes["traits"].values,
        "drive_status": attributes["status"].values,
        "drive_roles": _ROLES,
    }
    return book.facts | {
        name: replace(book.facts[name], values=values, words=False) for name, values in values_of.items()
    }


def _wrong_value(name: str, kind: FactKind, value: object) -> Iterator[Text]:
    """Yield a fault if the fact cannot take this value. Types count, so that 1 does not pass for true."""
    if kind.is_number and not is_number(value):
        message = tr("{name} is a bare number; got {typed}.")
        yield message.format(name=name, typed=quoted(value))
    elif kind.values and not any(value == known and type(value) is type(known) for known in kind.values):
        yield _unknown(tr("value of {name}").format(name=name), value, kind.values)


def _test_faults(
    name: str, kind: FactKind, test: str, operand: Operand, referable: Mapping[str, FactKind]
) -> Iterator[Text]:
    """Yield the faults of one test of the fact `name`, such as ("above", 10) or ("is", "shock")."""
    compares_numbers = kind.is_number
    if referred := referred_fact(operand):
        if referred not in referable:
            yield _unknown(_FACT, operand, referable)
            return
        compares_numbers = kind.is_number and referable[referred].is_number
    elif test in ("is", "not"):
        for value in each_value(operand):
            yield from _wrong_value(name, kind, value)
    if test in COMPARISONS and not compares_numbers:
        yield tr("{name}: only numbers can be '{test}'.").format(name=name, test=test)


def _condition_faults(
    alternatives: AnyOf, kinds: Mapping[str, FactKind], referable: Mapping[str, FactKind]
) -> Iterator[Text]:
    """Yield the faults of conditions that may test the facts in `kinds`, and refer to `referable` with $."""
    for condition in chain.from_iterable(alternatives):
        if condition.name not in kinds:
            yield _unknown(_FACT, condition.name, kinds)
            continue
        for test, operand in condition.tests:
            yield from _test_faults(condition.name, kinds[condition.name], test, operand, referable)


def _unknown_names(what: Text, names: Iterable[str], known: Collection[str]) -> list[Text]:
    return [_unknown(what, name, known) for name in dict.fromkeys(names) if name not in known]


def _action_faults(rule: Rule, book: Rulebook) -> Iterator[Text]:
    derivable = [name for name, kind in book.facts.items() if kind.origin == "derived"]
    for name, value in rule.derive.items():
        if name in derivable:
            yield from _wrong_value(name, book.facts[name], value)
        else:
            yield _unknown(tr("derived fact"), name, derivable)
    yield from _unknown_names(_FACT, rule.quoted_facts, book.facts)
    if isinstance(rule.factor, str):
        yield from _unknown_names(tr("factor table"), [rule.factor], book.factors)
    if rule.device:
        yield from _unknown_names(tr("device"), [rule.device], book.devices)
    yield from _unknown_names(tr("duty key"), rule.ask, duty_keys())
    if rule.setting:
        numbers = [name for name, kind in book.facts.items() if kind.is_number]
        yield from _unknown_names(_FACT, [rule.setting], numbers)


def _rule_faults(
    rule: Rule, book: Rulebook, facts: Mapping[str, FactKind], attributes: Mapping[str, FactKind]
) -> Iterator[Text]:
    yield from _condition_faults(rule.when, facts, referable={})
    for selector in rule.drives.values():
        yield from _condition_faults(selector, attributes, referable=book.facts)
    yield from _action_faults(rule, book)
    outcomes = [name for name in names_in(rule.when) if book.is_outcome(name)]
    if outcomes and rule.shapes_search:
        message = tr("{name} is known only after the search, so this rule can only advise.")
        yield message.format(name=outcomes[0])


@lru_cache(maxsize=8)
def unsound(book: Rulebook) -> tuple[Problem, ...]:
    """Return the faults that keep this rulebook from being run."""
    problems = list(book.problems)
    facts = testable_facts(book)
    attributes = drive_attributes(book)
    for rule in book.rules.values():
        faults = list(_rule_faults(rule, book, facts, attributes))
        problems += [Problem(fault, rule.id, rule.file) for fault in faults]
    for name, table in book.factors.items():
        faults = list(_condition_faults(table.rows + table.columns, book.facts, referable={}))
        problems += [Problem(fault, f"factors.{name}") for fault in dict.fromkeys(faults)]
    for name, device in book.devices.items():
        faults = _unknown_names(tr("device"), device.conflicts, book.devices)
        problems += [Problem(fault, f"devices.{name}") for fault in faults]
    for family in families().values():
        faults = _unknown_names(tr("trait"), family.traits, book.traits)
        problems += [Problem(fault, f"{family.id}.traits", "kb/families.toml") for fault in faults]
    try:
        derivation_order(book)
    except InputError as error:
        problems += error.problems
    return tuple(problems)


def require_sound(book: Rulebook) -> None:
    """Refuse a rulebook with faults, as a skipped rule could let a drive through that is too small."""
    if problems := unsound(book):
        raise InputError(problems)
