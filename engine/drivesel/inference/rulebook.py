"""Loads the built-in rules and factors, then a house folder over them, then the database's house rules."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import NamedTuple

from drivesel.core.documents import parse_document, read_document
from drivesel.core.errors import InputError, Problem, suggestion
from drivesel.core.fields import NO, YES
from drivesel.core.resources import data_folder
from drivesel.core.schema import Entry, refuse_unknown, validated
from drivesel.core.text import Text, figure, tr
from drivesel.duty.keys import duty_keys
from drivesel.inference.conditions import AllOf, FactValue, names_in
from drivesel.inference.devices import Device, parse_device
from drivesel.inference.facts import FactKind, Origin, duty_fact_kinds
from drivesel.inference.rule import FactorTable, Rule, parse_factor_table, parse_rule, parse_wording
from drivesel.inference.stored_rules import STORED, Stored, in_force
from drivesel.knowledge import families
from drivesel.knowledge.factors import factors
from drivesel.storage import Database

HOUSE_SECTIONS = ("rule", "facts", "factors", "devices", "traits")
# The origin of the facts that each section of a rule file declares.
_ORIGINS: dict[str, Origin] = {"facts": "derived", "computed": "computed", "outcome": "outcome"}
# A series' attributes that take the same words as a duty key.
_AS_DUTY_KEY = {"layouts": "shaft_layout", "mountings": "mounting"}


class _Fact(Entry):
    """Declares one fact in a rule file."""

    values: tuple[object, ...] = ()
    words: bool = False
    label: object = None
    unit: str = ""


class _RuleFile(Entry):
    """Holds a file's sections. Rules, factor tables and devices are read later, so each fault names one."""

    facts: Mapping[str, _Fact] = {}
    computed: Mapping[str, _Fact] = {}
    outcome: Mapping[str, _Fact] = {}
    factors: Mapping[str, object] = {}
    devices: Mapping[str, object] = {}
    traits: Mapping[str, object] = {}
    words: Mapping[str, str] = {}
    case: Mapping[str, object] = {}
    retired: tuple[str, ...] = ()
    rule: tuple[Mapping[str, object], ...] = ()


def require_house_sections(document: Mapping[str, object]) -> None:
    """Refuse a section that only the built-in files may have, and rules that are not a list of tables."""
    refuse_unknown(document, HOUSE_SECTIONS)
    rules = document.get("rule", [])
    if not (isinstance(rules, list) and all(isinstance(rule, dict) for rule in rules)):
        raise InputError(tr("start each rule with [[rule]]."), "rule")


class LateConditions(NamedTuple):
    """Holds one alternative of a rule that tests the search's outcome, whole and split by what it tests."""

    rule: Rule
    whole: AllOf
    on_duty: AllOf
    on_outcome: AllOf


@dataclass(eq=False)
class Rulebook:
    """Holds everything that inference reads. `problems` lists what could not be read."""

    rules: dict[str, Rule] = field(default_factory=dict)
    facts: dict[str, FactKind] = field(default_factory=duty_fact_kinds)
    factors: dict[str, FactorTable] = field(default_factory=dict)
    # The names of the factor tables that the house has added or changed.
    house_factors: set[str] = field(default_factory=set)
    devices: dict[str, Device] = field(default_factory=dict)
    traits: set[str] = field(default_factory=set)
    # The Chinese for the words that facts take.
    words: dict[str, str] = field(default_factory=dict)
    # The standard duty, over which each rule's test cases are laid.
    case: dict[str, FactValue] = field(default_factory=dict)
    house_files: list[str] = field(default_factory=list)
    switched_off: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    # Rules of earlier releases, which a house file may still switch off.
    _retired: set[str] = field(default_factory=set)
    # An id may be used once in each layer: built in, house folder and database.
    _ids: set[tuple[str, str]] = field(default_factory=set)

    def is_outcome(self, name: str) -> bool:
        """Return whether this is a fact that is known only once the search is done."""
        return name in self.facts and self.facts[name].origin == "outcome"

    @cached_property
    def late_rules(self) -> tuple[Rule, ...]:
        """Return the rules that test the search's outcome. They only advise, so no other rule awaits them."""
        return tuple(rule for rule in self.rules.values() if any(map(self.is_outcome, names_in(rule.when))))

    @cached_property
    def late_conditions(self) -> list[LateConditions]:
        """Split each alternative of the late rules into its tests of the duty and those of the outcome."""
        return [
            LateConditions(
                rule,
                whole=when,
                on_duty=tuple(condition for condition in when if not self.is_outcome(condition.name)),
                on_outcome=tuple(condition for condition in when if self.is_outcome(condition.name)),
            )
            for rule in self.late_rules
            for when in rule.when
        ]

    @cached_property
    def advice_order(self) -> dict[Rule, int]:
        """Return each rule's key for sorting the rules that fired.

        Rules that derive facts all have 0, so they come first and keep the order in which they fired. The
        others follow in the order in which they are written.
        """
        return {rule: 0 if rule.derive else place for place, rule in enumerate(self.rules.values(), 1)}

    def show(self, name: str, value: FactValue) -> Text:
        """Show a value of the fact `name` as people read it."""
        key = _AS_DUTY_KEY.get(name, name)
        choices: Mapping[str, Text] = duty_keys()[key].choices if key in duty_keys() else {}
        if value is None:
            return tr("not given")
        if isinstance(value, bool):
            return YES if value else NO
        if isinstance(value, tuple):
            return Text.join(self.show(name, word) for word in value)
        if isinstance(value, str) and name in ("family", "drive_family") and value in families():
            return families()[value].name
        if isinstance(value, str):
            return choices.get(value) or Text(value, self.words.get(value, value))
        return Text.of(figure(value, 3).replace("inf", "∞"))

    @contextmanager
    def _reading(self, file: str, name: str | None) -> Iterator[None]:
        """Note any fault in the block among `problems`, so that the rest is still read."""
        try:
            yield
        except InputError as error:
            self.problems += [Problem(fault.message, fault.field or name, file) for fault in error.problems]

    def add(self, sections: Mapping[str, object], file: str, is_house: bool) -> None:
        """Lay one file's sections over what the rulebook holds."""
        document = validated(_RuleFile, sections, file)
        for section, origin in _ORIGINS.items():
            for name, written in getattr(document, section).items():
                with self._reading(file, name):
                    self._add_fact(name, written, origin)
        for name, written in document.factors.items():
            with self._reading(file, name):
                self.factors[name] = parse_factor_table(written, self.factors.get(name))
        if is_house:
            self.house_factors.update(document.factors)
        for name, written in document.devices.items():
            with self._reading(file, name):
                self.devices[name] = parse_device(name, written, self.devices.get(name), is_house)
        self.traits |= set(document.traits)
        self.words |= document.words
        self.case |= document.case
        self._retired.update(document.retired)
        for position, written in enumerate(document.rule, 1):
            with self._reading(file, str(written.get("id") or f"[[rule]] {position}")):
                self._add_rule(written, file, is_house)

    def add_house(self, read: Callable[[], Mapping[str, object]], file: str) -> None:
        """Add the house file that `read` returns. If it cannot be read, that is noted among `problems`."""
        with self._reading(file, None):
            document = read()
            require_house_sections(document)
            self.add(document, file, is_house=True)

    def _add_fact(self, name: str, written: _Fact, origin: Origin) -> None:
        if name in self.facts:
            raise InputError(tr("is already a fact."))
        are_words_or_flags = all(isinstance(value, str | bool) for value in written.values)
        if not are_words_or_flags or (origin == "derived" and not written.values):
            raise InputError(tr("needs `values`: a list of words, weakest first."))
        label = parse_wording(written.label or name, "label")
        self.facts[name] = FactKind(label, origin, written.values, written.words, unit=written.unit)

    def _add_rule(self, written: Mapping[str, object], file: str, is_house: bool) -> None:
        """Add a rule in place of any earlier one of its id, or switch that one off."""
        name = written.get("id")
        if not isinstance(name, str) or not name:
            raise InputError(tr("needs an `id`."))
        id_in_layer = (name, _layer_of(file, is_house))
        if id_in_layer in self._ids:
            raise InputError(tr("this id is used twice."))
        self._ids.add(id_in_layer)
        is_enabled = written.get("enabled", True)
        if not isinstance(is_enabled, bool):
            raise InputError(tr("`enabled` must be true or false."))
        if is_enabled:
            self.rules[name] = parse_rule(dict(written), file, is_house)
            self.switched_off = [other for other in self.switched_off if other != name]
        else:
            self._switch_off(name, file, is_whole_rule="then" in written)

    def _switch_off(self, name: str, file: str, is_whole_rule: bool) -> None:
        """Take a rule out. A bare id that names no rule is refused, as it is probably misspelt."""
        if name in self.rules:
            del self.rules[name]
            self.switched_off.append(name)
            return
        # What the database switches off may be a house folder's, which another process need not have.
        may_be_absent = is_whole_rule or file == STORED or name in self._retired
        if not may_be_absent:
            message = tr("no such rule to switch off.{hint}")
            raise InputError(message.format(hint=suggestion(name, self.rules)))


def _layer_of(file: str, is_house: bool) -> str:
    if file == STORED:
        return "database"
    return "house folder" if is_house else "built in"


# A folder of house rules, a rulebook that is loaded already, or None for the default.
House = str | Path | Rulebook | None


class _Stamp(NamedTuple):
    """Identifies one state of a file, so that a cached rulebook is not used once the file has changed."""

    path: Path
    changed_ns: int
    size: int


def load_rulebook(house: House = None, db: Database | None = None) -> Rulebook:
    """Load the rules in force. `house` is a folder, by default DRIVESEL_HOUSE; its changes show at once."""
    if isinstance(house, Rulebook):
        return house
    return rulebook_with(in_force(db) if db else Stored(), house)


def rulebook_with(stored: Stored, folder: str | Path | None = None) -> Rulebook:
    """Load the rules as they would be with this revision of the database's house rules."""
    return _load(_house_files(folder or os.environ.get("DRIVESEL_HOUSE")), stored)


def built_in() -> Rulebook:
    return _load((), Stored())


def _is_rule_file(path: Path) -> bool:
    is_editors_copy = path.name.startswith((".", "~"))
    # Notepad saves rules.toml as rules.toml.txt without saying so.
    return path.name.lower().endswith((".toml", ".toml.txt")) and not is_editors_copy


def _house_files(folder: str | Path | None) -> tuple[_Stamp, ...]:
    if not folder:
        return ()
    try:
        paths = sorted(filter(_is_rule_file, Path(folder).iterdir()))
        stamps = tuple(_Stamp(path, path.stat().st_mtime_ns, path.stat().st_size) for path in paths)
    except OSError as error:
        message = tr("the house rules cannot be read: {cause}.")
        raise InputError(message.format(cause=error.strerror), file=str(folder)) from None
    if not stamps:
        raise InputError(tr("holds no .toml file of house rules."), file=str(folder))
    return stamps


@lru_cache(maxsize=8)
def _load(house_files: tuple[_Stamp, ...], stored: Stored) -> Rulebook:
    book = Rulebook()
    book.add({"factors": factors().factors}, "kb/factors.toml", is_house=False)
    for path in sorted(data_folder("rules").glob("*.toml")):
        book.add(read_document(path), f"rules/{path.name}", is_house=False)
    for file in house_files:
        book.house_files.append(file.path.name)
        book.add_house(partial(read_document, file.path), str(file.path))
    if stored.document.strip():
        book.house_files.append(f"{STORED}#{stored.number}")
        book.add_house(partial(parse_document, stored.document, "TOML", STORED), STORED)
    return book
