"""Does the work of `rules check`: finds rules that cannot fire, contradictions and failing cases.

Unknown names are found first, by `audit`. Conditions are compared by trying them on *samples*: a few values
of a fact that between them fall on every side of its tests. For `above = 10`, those include 10 and the
numbers just below and above it.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, product
from typing import NamedTuple

from drivesel.core.errors import InputError, Problem
from drivesel.core.text import Text, tr
from drivesel.duty import Duty
from drivesel.duty.consistency import LOAD_KEYS
from drivesel.inference.audit import unsound
from drivesel.inference.conclusions import Conclusions
from drivesel.inference.conditions import AllOf, AnyOf, Condition, Facts, each_value, is_number, names_in
from drivesel.inference.facts import FactKind, facts_of
from drivesel.inference.rule import Rule
from drivesel.inference.rulebook import Rulebook
from drivesel.inference.series_descriptions import SeriesDescriptions

# A sample lies this share to either side of a number that a condition compares with.
_NUDGE = 1e-6


def _samples(book: Rulebook, name: str, conditions: Sequence[Condition]) -> list[object]:
    """Return values of a fact that between them meet every case that the conditions tell apart."""
    kind = book.facts[name]
    tests = [test for condition in conditions for test in condition.tests]
    operands = [value for test, operand in tests if test != "known" for value in each_value(operand)]
    if kind.origin == "derived":
        derivable = {rule.derive.get(name) for rule in book.rules.values()} | {kind.values[0]}
        return [value for value in kind.values if value in derivable]
    if kind.values:
        return [*kind.values, None]
    if kind.words:
        # Such a fact may hold several words at once, and so meet several `is` tests together.
        every_word = tuple(word for test, operand in tests if test == "is" for word in each_value(operand))
        return [None, "", every_word, *operands]
    return [None, *_number_samples(kind, operands)]


def _number_samples(kind: FactKind, operands: Sequence[object]) -> list[float]:
    """Return the numbers at and beside each operand, 0 and 1, and the ends of the fact's range."""
    edges = [0.0, 1.0, *(float(value) for value in operands if is_number(value))]
    near = [edge + step * _NUDGE * max(abs(edge), 1) for edge in edges for step in (-1, 0, 1)]
    return [value for value in (*near, kind.min, kind.max) if kind.min <= value <= kind.max]


def _values_meeting(book: Rulebook, name: str, when: AllOf, also_told_apart: AllOf = ()) -> list[object]:
    """Return samples of a fact that meet `when`.

    They need not meet `also_told_apart`, but are chosen to fall on every side of its tests too.
    """
    to_meet = [condition for condition in when if condition.name == name]
    others = [condition for condition in also_told_apart if condition.name == name]
    samples = _samples(book, name, to_meet + others)
    return [value for value in samples if all(condition.holds(value) for condition in to_meet)]


def _impossible_fact(book: Rulebook, when: AllOf) -> str | None:
    """Return a fact that has no value which meets its conditions, if there is one."""
    return next((name for name in names_in((when,)) if not _values_meeting(book, name, when)), None)


def _implies(book: Rulebook, first: AnyOf, second: AnyOf) -> bool:
    """Tell whether the second conditions hold whenever the first do."""

    def follows(given: AllOf, wanted: AllOf) -> bool:
        return all(
            condition.holds(value)
            for condition in wanted
            for value in _values_meeting(book, condition.name, given, wanted)
        )

    return all(any(follows(given, wanted) for wanted in second) for given in first)


def _picked(described: SeriesDescriptions, selector: AnyOf | None) -> set[int] | None:
    """Return the series that a selector picks, or None where that depends on the duty."""
    if selector is None or any(condition.references for condition in chain.from_iterable(selector)):
        return None
    return set(described.matching(selector, {}))


def _cannot_act(book: Rulebook, rule: Rule, described: SeriesDescriptions) -> Iterator[Text]:
    """Yield a fault for each alternative that no duty can meet, and each selector that picks nothing."""
    for when in rule.when:
        if name := _impossible_fact(book, when):
            message = tr("cannot fire: no value of {name} meets its condition.")
            yield message.format(name=name)
    for action, selector in rule.drives.items():
        if _picked(described, selector) == set():
            message = tr("has no effect: `{action}` picks no family or series.")
            yield message.format(action=action)


def _contradictions(book: Rulebook, rule: Rule, other: Rule, described: SeriesDescriptions) -> Iterator[Text]:
    """Yield each way in which `other` always undoes what `rule` prefers or derives."""
    preferred = _picked(described, rule.drives.get("prefer"))
    excluded = _picked(described, other.drives.get("exclude"))
    if preferred and excluded and preferred <= excluded and _implies(book, rule.when, other.when):
        message = tr("contradicts {other}, which excludes all that it prefers whenever it fires.")
        yield message.format(other=other.id)
    for name in rule.derive.keys() & other.derive.keys():
        order = book.facts[name].values
        is_weaker = order.index(rule.derive[name]) < order.index(other.derive[name])
        if is_weaker and _implies(book, rule.when, other.when):
            message = tr("contradicts {other}, which derives a stronger {name} whenever it fires.")
            yield message.format(other=other.id, name=name)


def _can_fire_together(book: Rulebook, rule: Rule, other: Rule) -> bool:
    return any(not _impossible_fact(book, first + second) for first, second in product(rule.when, other.when))


def _device_conflicts(book: Rulebook, rule: Rule, other: Rule) -> Iterator[Text]:
    """Yield a fault if both rules can fire on one duty, and the device of `other` forbids that of `rule`."""
    if not (rule.device and other.device and rule.device in book.devices[other.device].conflicts):
        return
    # A house that declares a device of its own answers only for the conflicts that it declares.
    if book.devices[rule.device].is_house and not book.devices[other.device].is_house:
        return
    if _can_fire_together(book, rule, other):
        message = tr("can advise {device} together with {conflicting} of {other}, and the two conflict.")
        yield message.format(device=rule.device, conflicting=other.device, other=other.id)


def fires_on(book: Rulebook, rule: Rule, case: Facts) -> bool:
    """Tell whether a rule fires on a case, which is laid over the standard duty. All the rules are run."""
    outcome = {name: value for name, value in case.items() if book.is_outcome(name)}
    keys = {name: value for name, value in case.items() if name not in outcome}
    replaced: set[str] = set()
    # A case that gives its speeds or its load in another way drops those of the standard duty.
    if keys.keys() & {"application", "speed", "points"}:
        replaced |= {"speed_min", "speed_max"}
    if keys.keys() & {"application", *LOAD_KEYS}:
        replaced |= set(LOAD_KEYS)
    standard = {name: value for name, value in book.case.items() if name not in replaced}
    duty = Duty(**(standard | keys))
    outcome = {name: tuple(value) if isinstance(value, list) else value for name, value in outcome.items()}
    return rule in Conclusions(book, facts_of(duty)).with_outcome(outcome).rules


class CaseResult(NamedTuple):
    """Says how a rule does on its `fires` or `quiet` case. A missing case is None, and has a fault."""

    rule: str
    key: str
    case: Facts | None
    fault: Text | None


def _case_fault(book: Rulebook, rule: Rule, key: str, case: Facts | None) -> Text | None:
    if case is None:
        return tr("has no `{key}` case.").format(key=key)
    should_fire = key == "fires"
    try:
        if fires_on(book, rule, case) == should_fire:
            return None
    except (InputError, TypeError) as error:
        cause = Text.each(error.describe) if isinstance(error, InputError) else str(error)
        return tr("its `{key}` case is no duty: {cause}").format(key=key, cause=cause)
    wrong = tr("does not fire") if should_fire else tr("fires")
    return tr("{wrong} on its `{key}` case.").format(wrong=wrong, key=key)


def case_results(book: Rulebook, rule: Rule) -> list[CaseResult]:
    """Run a rule on the case in which it must fire, and on the one in which it must stay quiet."""
    cases = {"fires": rule.fires, "quiet": rule.quiet}
    if rule.quiet is None and not names_in(rule.when):
        # A rule with no condition has no case in which it stays quiet.
        del cases["quiet"]
    return [CaseResult(rule.id, key, case, _case_fault(book, rule, key, case)) for key, case in cases.items()]


def inconsistencies(book: Rulebook, described: SeriesDescriptions) -> list[Problem]:
    """Find rules that cannot act, and pairs that contradict each other."""
    rules = list(book.rules.values())
    faults = [(rule, fault) for rule in rules for fault in _cannot_act(book, rule, described)]
    acting = [rule for rule in rules if rule.drives or rule.derive or rule.device]
    for rule, other in product(acting, repeat=2):
        faults += [(rule, fault) for fault in _contradictions(book, rule, other, described)]
        faults += [(rule, fault) for fault in _device_conflicts(book, rule, other)]
    return [Problem(fault, rule.id, rule.file) for rule, fault in faults]


def review(book: Rulebook, described: SeriesDescriptions) -> list[Problem]:
    """Find every fault of a rulebook. The deeper checks run the rules, so they need a sound one."""
    if problems := unsound(book):
        return list(problems)
    failing_cases = [
        Problem(case.fault, rule.id, rule.file)
        for rule in book.rules.values()
        for case in case_results(book, rule)
        if case.fault
    ]
    return inconsistencies(book, described) + failing_cases
