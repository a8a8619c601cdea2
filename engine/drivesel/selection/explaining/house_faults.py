"""Warns of a house rule that applies to the duty but excludes nothing, as its pattern is mistyped."""

from weakref import WeakKeyDictionary

from drivesel.core.errors import Problem
from drivesel.core.text import Text, tr
from drivesel.inference.conclusions import Advice
from drivesel.inference.rule import Rule
from drivesel.inference.unit_patterns import unmatched_patterns
from drivesel.selection.index import Index
from drivesel.selection.inquiry import Inquiry

# Finding such faults reads every designation, so it is done once for each catalogue revision.
_PROBLEMS: WeakKeyDictionary[Index, dict[tuple[str, tuple[str, ...]], list[Problem]]] = WeakKeyDictionary()


def _problems_of(rule: Rule, inquiry: Inquiry) -> list[Problem]:
    by_rule = _PROBLEMS.setdefault(inquiry.index, {})
    key = (rule.id, rule.exclude_units)
    if key not in by_rule:
        by_rule[key] = unmatched_patterns([rule], inquiry.catalogue)
    return by_rule[key]


def idle_exclusions(inquiry: Inquiry) -> list[Advice]:
    """Warn of each pattern that matches no unit, in the house rules that this duty fires."""
    message = tr("Rule {rule} {problem}")
    return [
        Advice(
            rule.id,
            "warning",
            message.format(rule=rule.id, problem=problem.message),
            Text.of(rule.file),
            for_seller=True,
        )
        for rule in inquiry.conclusions.rules
        if rule.is_house and rule.exclude_units
        for problem in _problems_of(rule, inquiry)
    ]
