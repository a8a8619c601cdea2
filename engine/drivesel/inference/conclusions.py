"""Works out what the fired rules mean: for each drive, for the user, and as a trace."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property
from typing import NamedTuple, Self

from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.inference.audit import require_sound
from drivesel.inference.conditions import Facts, all_hold, names_in
from drivesel.inference.devices import Device
from drivesel.inference.engine import compiled
from drivesel.inference.rule import Rule
from drivesel.inference.rulebook import LateConditions, Rulebook
from drivesel.inference.series_descriptions import SeriesDescriptions
from drivesel.inference.service_factors import Factor, service_factors

ADVICE_ORDER = ("warning", "device", "alternative", "question", "preference", "note")


@dataclass(frozen=True)
class Advice:
    """Advice is what one rule tells the user. Its `kind` is one of ADVICE_ORDER."""

    rule: str
    kind: str
    text: Text
    source: Text
    device: str | None = None
    name: Text | None = None
    # What to set the device to, at the driven shaft.
    setting: float | None = None
    unit: str | None = None
    for_seller: bool = False


class ShownFact(NamedTuple):
    """Holds a fact with its value in words."""

    name: str
    label: Text
    value: Text


@dataclass(frozen=True)
class Firing:
    """Records one rule that fired, with the facts that it tested and those that it derived."""

    rule: str
    facts: tuple[ShownFact, ...]
    derived: tuple[ShownFact, ...]
    actions: tuple[str, ...]
    reason: Text
    source: Text


@dataclass(frozen=True, eq=False)
class Rulings:
    """Holds what the rules decide about each series. Each field has an item for each, in their order.

    `exclusions[3]` is the rules that exclude the series at position 3 of the `SeriesDescriptions`.
    """

    exclusions: Sequence[tuple[Rule, ...]]
    preferences: Sequence[tuple[Rule, ...]]
    poor_fit: Sequence[tuple[Rule, ...]]
    narrow_range: Sequence[bool]
    factors: Sequence[Factor | None]


class _Pick(NamedTuple):
    """Names the series, by position, that one action of a fired rule applies to."""

    rule: Rule
    action: str
    positions: tuple[int, ...]


def _gather_rulings(picks: Iterable[_Pick], factors: Sequence[Factor | None]) -> Rulings:
    """Turn the series that each rule picks into the rules that pick each series."""
    # `factors` has an item for each series, so it gives their number.
    rules_for: dict[str, list[tuple[Rule, ...]]] = defaultdict(lambda: [()] * len(factors))
    for rule, action, positions in picks:
        for position in positions:
            rules_for[action][position] += (rule,)
    return Rulings(
        exclusions=rules_for["exclude"],
        preferences=rules_for["prefer"],
        poor_fit=rules_for["poor_fit"],
        narrow_range=[bool(rules) for rules in rules_for["narrow_range"]],
        factors=factors,
    )


def _conflict_warning(rule: Rule, advised: Device) -> Advice:
    """Warn the seller that a rule's device is withheld, as it conflicts with one that is `advised`."""
    message = tr("Rule {rule} asks for a device that must not be fitted together with: {device}.")
    text = message.format(rule=rule.id, device=advised.name)
    return Advice(rule.id, "warning", text, cite(rule.source), for_seller=True)


class Conclusions:
    """Runs the rules on a duty's facts. It keeps the `rules` that fired, and `facts` with those derived."""

    def __init__(self, book: Rulebook, facts: Facts) -> None:
        require_sound(book)
        run = compiled(book).run(facts)
        self.book = book
        self.facts = {**facts, **run.derived}
        # Each rule that fired, with the alternative of its conditions that held.
        self._fired = dict(run.fired)
        self.rules = list(self._fired)

    @cached_property
    def _awaiting_outcome(self) -> list[LateConditions]:
        """Return the late rules' alternatives that the duty meets. Only the outcome is left to test."""
        return [late for late in self.book.late_conditions if all_hold(late.on_duty, self.facts)]

    def with_outcome(self, outcome: Facts) -> Self:
        """Return these conclusions with those of the rules that test what the search found."""
        fired = dict(self._fired)
        for late in self._awaiting_outcome:
            if all_hold(late.on_outcome, outcome):
                fired.setdefault(late.rule, late.whole)
        after = copy(self)
        after.facts = {**self.facts, **outcome}
        after._fired = fired
        after.rules = sorted(fired, key=self.book.advice_order.__getitem__)
        return after

    def rulings(self, described: SeriesDescriptions) -> Rulings:
        """Return what the rules decide about each series.

        Duties that come to the same rulings share one object, so callers may cache on it.
        """
        # The selector `for` is no ruling: it only says which series get a rule's service factor.
        picks = tuple(
            _Pick(rule, action, described.picked_by(rule, action, self.facts))
            for rule in self.rules
            for action in rule.drives
            if action != "for"
        )
        factors = service_factors(self.book, self.rules, self.facts, described)
        return described.remembered((picks, factors), lambda: _gather_rulings(picks, factors))

    @cached_property
    def _excluding_units(self) -> list[Rule]:
        return [rule for rule in self.rules if rule.exclude_units]

    def excluding(self, designations: Sequence[str]) -> tuple[Rule, ...]:
        """Return the rules that exclude one of these units by name."""
        return tuple(
            rule
            for rule in self._excluding_units
            if any(fnmatchcase(name, pattern) for pattern in rule.exclude_units for name in designations)
        )

    def reason(self, rule: Rule) -> Text:
        """Return a rule's reason, with this duty's values in place of the facts that it quotes."""
        if not rule.quoted_facts:
            return rule.reason
        values = {name: self.book.show(name, self.facts.get(name)) for name in rule.quoted_facts}
        return rule.reason_with(values)

    def advice(self, kinds: Sequence[str] = ADVICE_ORDER) -> list[Advice]:
        """Return the advice of these kinds, gravest first.

        A device that conflicts with another advised one is withheld, and the seller is warned instead.
        """
        devices = [self.book.devices[rule.device] for rule in self.rules if rule.device]
        # The name of each device that must not be fitted, with the advised one that forbids it.
        withheld_by = {name: device for device in devices for name in device.conflicts}
        given = []
        for rule in self.rules:
            if rule.device in withheld_by:
                if "warning" in kinds:
                    given.append(_conflict_warning(rule, withheld_by[rule.device]))
            elif rule.advice_kind is not None and rule.advice_kind in kinds:
                given.append(self._advice(rule, rule.advice_kind))
        return sorted(given, key=lambda advice: ADVICE_ORDER.index(advice.kind))

    def _advice(self, rule: Rule, kind: str) -> Advice:
        name = self.book.devices[rule.device].name if rule.device else None
        setting = None
        unit = None
        if rule.setting and self.facts.get(rule.setting) is not None:
            setting = float(self.facts[rule.setting])
            unit = self.book.facts[rule.setting].unit
        return Advice(
            rule=rule.id,
            kind=kind,
            text=self.reason(rule),
            source=cite(rule.source),
            device=rule.device,
            name=name,
            setting=setting,
            unit=unit,
            for_seller=rule.for_seller,
        )

    def trace(self) -> list[Firing]:
        """Return the reasoning: each rule that fired, with what it saw and did."""
        return [self._firing(rule) for rule in self.rules]

    def _firing(self, rule: Rule) -> Firing:
        tested = names_in((self._fired[rule],))
        return Firing(
            rule=rule.id,
            facts=tuple(self._shown_fact(name, self.facts.get(name)) for name in tested),
            derived=tuple(self._shown_fact(name, value) for name, value in rule.derive.items()),
            actions=tuple(rule.actions),
            reason=self.reason(rule),
            source=cite(rule.source),
        )

    def _shown_fact(self, name: str, value: object) -> ShownFact:
        return ShownFact(name, self.book.facts[name].label, self.book.show(name, value))
