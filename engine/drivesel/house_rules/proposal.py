"""Tries out an edit to the stored house rules before it is saved, and lists the earlier revisions."""

import hashlib
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, pairwise
from typing import Annotated, NamedTuple

from typing_extensions import TypedDict

from drivesel.core.errors import InputError, Problem, ProblemJson, suggestion
from drivesel.core.fields import Words
from drivesel.core.json_types import Described, JsonObject
from drivesel.core.text import Text, tr
from drivesel.duty import Duty
from drivesel.house_rules import edits
from drivesel.house_rules.effects import Effect, EffectJson, effects
from drivesel.inference import stored_rules
from drivesel.inference.audit import unsound
from drivesel.inference.review import CaseResult, case_results, inconsistencies
from drivesel.inference.rule import Rule
from drivesel.inference.rulebook import Rulebook, built_in, rulebook_with
from drivesel.inference.stored_rules import Stored
from drivesel.inference.unit_patterns import unmatched_patterns
from drivesel.saved import work
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.selecting import open_inquiry
from drivesel.storage import Database
from drivesel.storage.times import utc_to_the_second

NOTE = Words("note", tr("Why, for the history"), optional=True)

_SAFETY_FILES = ("rules/holding.toml", "rules/overload.toml")
_SECTIONS = {
    "rule": tr("rule"),
    "factors": tr("factor table"),
    "devices": tr("device"),
    "facts": tr("fact"),
    "traits": tr("trait"),
}
_ACTIONS = {
    "added": tr("Sets {what} {name}"),
    "changed": tr("Changes {what} {name}"),
    "removed": tr("Removes the house's {what} {name}"),
    "switched-off": tr("Switches off {what} {name}"),
}


class RuleDifference(NamedTuple):
    """Says what an edit does to one named entry, such as a rule or a factor table."""

    section: str
    name: str
    action: str

    @property
    def text(self) -> Text:
        return _ACTIONS[self.action].format(what=_SECTIONS[self.section], name=self.name)


def differences(old: edits.Document, new: edits.Document) -> Iterator[RuleDifference]:
    """Yield each entry that was added, changed, removed or switched off."""
    for section in _SECTIONS:
        for name in old[section] | new[section]:
            before = old[section].get(name)
            after = new[section].get(name)
            if before == after:
                continue
            if section == "rule" and after and after.get("enabled") is False:
                yield RuleDifference(section, name, "switched-off")
            elif before is None:
                yield RuleDifference(section, name, "added")
            else:
                yield RuleDifference(section, name, "removed" if after is None else "changed")


class HouseRevisionJson(TypedDict):
    number: int
    made_at: str
    author: str
    note: str
    differences: list[str]


class HouseRevision(NamedTuple):
    number: int
    made_at: str
    author: str
    note: str
    differences: list[RuleDifference]

    def to_json(self, lang: str = "en") -> HouseRevisionJson:
        return {
            "number": self.number,
            "made_at": self.made_at,
            "author": self.author,
            "note": self.note,
            "differences": [difference.text.get(lang) for difference in self.differences],
        }


def history(db: Database) -> list[HouseRevision]:
    """Return the revisions of the house rules, newest first, each with what it changed."""
    rows = stored_rules.revisions(db)
    documents = [edits.read(row.document) for row in rows]
    # Before the first revision there were no rules.
    documents.append(edits.read(""))
    return [
        HouseRevision(
            number=row.number,
            made_at=utc_to_the_second(row.made_at),
            author=row.author,
            note=row.note,
            differences=list(differences(old, new)),
        )
        for row, (new, old) in zip(rows, pairwise(documents), strict=True)
    ]


class HouseChangeJson(TypedDict):
    base: int
    revision: Annotated[int | None, Described("The new revision; null if nothing was saved.")]
    differences: list[str]
    cases: list[JsonObject]
    problems: Annotated[list[ProblemJson], Described("While there is one, it cannot be saved.")]
    warnings: list[ProblemJson]
    saved_selections: int
    would_change: Annotated[list[EffectJson], Described("The saved selections whose answer would change.")]


class RuleProposal:
    """Shows what an edit would do. Nothing is stored until `save` is called.

    `base` is the revision that the editor saw, which must still be the newest; None skips that test. `before`
    and `after` are the whole rulebooks without and with the edit.
    """

    def __init__(self, db: Database, edit: edits.Edit, base: int | None = None) -> None:
        self._db = db
        self._stored = stored_rules.in_force(db)
        stored_rules.require_unchanged(self._stored.number, base)
        old = edits.read(self._stored.document)
        new = edit(old)
        self._new = new
        self.base = self._stored.number
        self._text = edits.written(new)
        self.differences = list(differences(old, new))
        self._rule_ids = [change.name for change in self.differences if change.section == "rule"]
        self.before = rulebook_with(self._stored)
        self.after = rulebook_with(Stored(self.base + 1, self._text))
        self.saved_as: int | None = None

    @property
    def digest(self) -> str:
        """Return a checksum of the edited rules, which shows that what is being saved is what was shown."""
        return hashlib.sha256(self._text.encode()).hexdigest()

    @cached_property
    def cases(self) -> list[CaseResult]:
        """Run the test cases of each rule that the edit sets."""
        if unsound(self.after):
            return []
        return [
            result for rule in self._edited_rules(self.after) for result in case_results(self.after, rule)
        ]

    @cached_property
    def problems(self) -> list[Problem]:
        """Return the faults that keep the edit from being saved."""
        if faults := list(unsound(self.after)):
            return faults
        # A case that fails is a problem. One that is missing is only a warning.
        faults = [
            Problem(case.fault, case.rule) for case in self.cases if case.fault and case.case is not None
        ]
        faults += self._unknown_rules_switched_off()
        try:
            self._standard_inquiry()
        except InputError as error:
            faults += error.problems
        return faults

    @cached_property
    def warnings(self) -> list[Problem]:
        """Return what `rules check` would newly find, and whatever makes answers less safe."""
        if self.problems:
            return []
        inquiry = self._standard_inquiry()
        unsafe = tr("is a safety rule. Without it, an unsafe drive may be offered.")
        # These are the rules that the edit replaces, removes or switches off.
        set_aside = self._edited_rules(self.before)
        return [
            *(Problem(unsafe, rule.id) for rule in set_aside if rule.file in _SAFETY_FILES),
            *self._lowered_tables(),
            *(Problem(case.fault, case.rule) for case in self.cases if case.fault),
            *self._new_inconsistencies(inquiry),
            *unmatched_patterns(self._edited_rules(self.after), inquiry.catalogue),
        ]

    def _edited_rules(self, book: Rulebook) -> list[Rule]:
        """Return the rules that the edit touches, as far as this rulebook has them."""
        return [book.rules[rule_id] for rule_id in self._rule_ids if rule_id in book.rules]

    def _standard_inquiry(self) -> Inquiry:
        """Run the edited rules on the standard duty."""
        return open_inquiry(Duty(**self.after.case), self._db, house=self.after)

    def _unknown_rules_switched_off(self) -> Iterator[Problem]:
        """Yield a problem for each bare id that the edit switches off, if no rule has it."""
        message = tr("no such rule to switch off.{hint}")
        for _, name, action in self.differences:
            if action != "switched-off":
                continue
            is_whole_rule = "then" in self._new["rule"][name]
            is_known = name in self.before.rules or name in self.before.switched_off
            if not (is_whole_rule or is_known):
                yield Problem(message.format(hint=suggestion(name, self.before.rules)), name)

    def _new_inconsistencies(self, inquiry: Inquiry) -> list[Problem]:
        series = inquiry.index.series_facts
        problems = inconsistencies(self.after, series)
        if not problems or unsound(self.before):
            return problems
        earlier = inconsistencies(self.before, series)
        return [problem for problem in problems if problem not in earlier]

    def _lowered_tables(self) -> Iterator[Problem]:
        """Warn of each edited table that has a built-in one's rows and columns, but a lower factor."""
        message = tr("has a factor below the built-in table's, so smaller drives will be offered.")
        for name in (change.name for change in self.differences if change.section == "factors"):
            old = built_in().factors.get(name)
            new = self.after.factors.get(name)
            if not (old and new and (old.rows, old.columns) == (new.rows, new.columns)):
                continue
            cells = zip(chain(*new.values), chain(*old.values), strict=False)
            if any(new_factor < old_factor for new_factor, old_factor in cells):
                yield Problem(message, name)

    @cached_property
    def saved_selections(self) -> list[work.SavedWork]:
        return work.selections(self._db)

    @cached_property
    def effects(self) -> list[Effect]:
        """Return the saved selections whose answer the edit would change."""
        if self.problems or not self.differences or unsound(self.before):
            return []
        changes_only_rules = len(self._rule_ids) == len(self.differences)
        only_rules = self._rule_ids if changes_only_rules else None
        return list(effects(self.saved_selections, self.before, self.after, self._db, only_rules))

    def save(self, note: object, author: str) -> None:
        """Store the edited rules as a new revision, unless the edit changes nothing."""
        reason = NOTE.read(note or "")
        if self.problems:
            raise InputError(self.problems)
        if self.differences:
            self.saved_as = stored_rules.add_revision(
                self._db, after=self.base, document=self._text, note=reason, author=author
            )

    def to_json(self, lang: str = "en") -> HouseChangeJson:
        return {
            "base": self.base,
            "revision": self.saved_as,
            "differences": [difference.text.get(lang) for difference in self.differences],
            "cases": [{"rule": case.rule, "case": case.key, "passes": not case.fault} for case in self.cases],
            "problems": [problem.to_json(lang) for problem in self.problems],
            "warnings": [problem.to_json(lang) for problem in self.warnings],
            "saved_selections": len(self.saved_selections),
            "would_change": [effect.to_json(lang) for effect in self.effects],
        }
