"""Compiles a rulebook to experta and runs it on a duty's facts.

A derived fact lists its values from weakest to strongest, as `load_class` does: light, medium, heavy. It
starts at the weakest, and a rule can only *raise* it to a stronger one.

The rules that derive facts are *chained*: experta runs them, one derived fact after another. A fact is
*settled*, which declares it to experta, only after every rule that could raise it has fired. So no rule ever
sees a value that is later withdrawn. The other rules are tested directly, once all the facts are settled.
Late rules are left to `Conclusions.with_outcome`.
"""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.inference import experta_import as experta
from drivesel.inference.conditions import AllOf, Facts, FactValue, all_hold, names_in
from drivesel.inference.rule import Rule
from drivesel.inference.rulebook import Rulebook

MAX_REMEMBERED_RUNS = 4096


class GivenFacts(experta.Fact):
    """Holds all that is known before any rule fires, under the key `facts`."""


class Derived(experta.Fact):
    """Holds the `name` and `value` of a derived fact that is settled."""


@dataclass(frozen=True)
class Run:
    """Holds the rules that fired, in order, each with the conditions that held, and what they derived."""

    fired: tuple[tuple[Rule, AllOf], ...]
    derived: Facts


class _Step(NamedTuple):
    """A step is one rule of experta's. When its patterns match, its action runs."""

    patterns: list[experta.Fact]
    action: Callable[[experta.KnowledgeEngine], None]


class _Holder:
    """Carries the facts past experta, which would otherwise copy and hash each of them."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts


def derivation_order(book: Rulebook) -> list[str]:
    """Return the derived facts, each after all that it depends on."""
    needs: dict[str, set[str]] = {
        name: set() for name, kind in book.facts.items() if kind.origin == "derived"
    }
    for rule in book.rules.values():
        for name in needs.keys() & rule.derive.keys():
            needs[name] |= needs.keys() & set(names_in(rule.when))
    # Sorting the inputs keeps the order the same from one process to the next.
    sorter = TopologicalSorter({name: sorted(inputs) for name, inputs in needs.items()})
    try:
        return list(sorter.static_order())
    except CycleError as error:
        _, circle = error.args
        message = tr("these facts derive one another in a circle: {names}.")
        raise InputError(message.format(names=" → ".join(circle))) from None


def _make_engine(steps: Iterable[_Step]) -> experta.KnowledgeEngine:
    """Make an engine that takes the steps in order. experta finds its rules among a class's methods."""
    methods = {
        f"rule_{position}": experta.Rule(*step.patterns, salience=-position)(step.action)
        for position, step in enumerate(steps)
    }
    engine_class = type("Engine", (experta.KnowledgeEngine,), methods)
    return engine_class()


class CompiledRules:
    """Wraps one experta engine. That holds state while it runs, so a lock admits one thread at a time."""

    def __init__(self, book: Rulebook) -> None:
        self._book = book
        self._order = derivation_order(book)
        self._lock = threading.Lock()
        self._runs: dict[tuple[bool, ...], Run] = {}
        # The engine's actions write to these two during a run.
        self._fired: dict[Rule, AllOf] = {}
        self._derived: dict[str, FactValue] = {}
        early = [rule for rule in book.rules.values() if rule not in book.late_rules]
        chained = [rule for rule in early if rule.derive]
        self._unchained = [(rule, when) for rule in early if not rule.derive for when in rule.when]
        self._engine = _make_engine(self._steps(chained))
        # The chained rules' conditions on facts that are not derived. Two duties that meet the same ones
        # derive the same facts, so `run` remembers its results by which of these hold.
        given = (self._on_given_facts(when) for rule in chained for when in rule.when)
        self._given_conditions = list(dict.fromkeys(conditions for conditions in given if conditions))

    def _steps(self, rules: Sequence[Rule]) -> Iterator[_Step]:
        """Yield the steps in order: for each derived fact, the rules that raise it and then its settling."""
        waiting = list(rules)
        for name in self._order:
            for rule in waiting:
                if name in rule.derive:
                    yield from (self._firing(rule, when) for when in rule.when)
            # A rule that derives several facts fires once, before the first of them is settled.
            waiting = [rule for rule in waiting if name not in rule.derive]
            yield self._settling(name)

    def _on_given_facts(self, when: AllOf) -> AllOf:
        """Return those of the conditions that test no derived fact."""
        return tuple(condition for condition in when if condition.name not in self._order)

    def _firing(self, rule: Rule, when: AllOf) -> _Step:
        """Make the step that fires a rule on one of its alternatives, and raises what the rule derives."""
        given = self._on_given_facts(when)
        patterns: list[experta.Fact] = [
            GivenFacts(facts=experta.P(lambda holder: all_hold(given, holder.facts)))
        ]
        for condition in when:
            if condition.name in self._order:
                patterns.append(Derived(name=condition.name, value=experta.P(condition.holds)))

        def fire(engine: experta.KnowledgeEngine) -> None:
            self._fired.setdefault(rule, when)
            for name, value in rule.derive.items():
                weakest_first = self._book.facts[name].values
                self._derived[name] = max(self._derived[name], value, key=weakest_first.index)

        return _Step(patterns, fire)

    def _settling(self, name: str) -> _Step:
        """Make the step that declares a derived fact, so that later rules can match it."""

        def settle(engine: experta.KnowledgeEngine) -> None:
            engine.declare(Derived(name=name, value=self._derived[name]))

        return _Step([GivenFacts()], settle)

    def run(self, facts: Facts) -> Run:
        """Run the rules. Duties that meet the same conditions fire the same rules, so they share a run."""
        signature = tuple([all_hold(conditions, facts) for conditions in self._given_conditions])
        with self._lock:
            if signature not in self._runs:
                if len(self._runs) >= MAX_REMEMBERED_RUNS:
                    self._runs.clear()
                self._runs[signature] = self._run_afresh(facts)
            chained = self._runs[signature]
        fired = dict(chained.fired)
        every_fact = {**facts, **chained.derived}
        for rule, when in self._unchained:
            if all_hold(when, every_fact):
                fired.setdefault(rule, when)
        in_order = sorted(fired, key=self._book.advice_order.__getitem__)
        return Run(tuple((rule, fired[rule]) for rule in in_order), chained.derived)

    def _run_afresh(self, facts: Facts) -> Run:
        """Run the engine, with each derived fact starting at its weakest value."""
        self._fired = {}
        self._derived = {name: self._book.facts[name].values[0] for name in self._order}
        self._engine.reset()
        self._engine.declare(GivenFacts(facts=_Holder(facts)))
        self._engine.run()
        return Run(tuple(self._fired.items()), self._derived)


@lru_cache(maxsize=8)
def compiled(book: Rulebook) -> CompiledRules:
    return CompiledRules(book)
