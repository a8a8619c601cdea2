"""Finds the saved selections that would get another answer under other rules."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from typing_extensions import TypedDict

from drivesel.core.errors import InputError
from drivesel.core.text import Text, figure, tr, tr_in
from drivesel.inference.conclusions import Conclusions
from drivesel.inference.facts import facts_of
from drivesel.inference.rulebook import Rulebook
from drivesel.reports import phrases
from drivesel.saved.model import SavedQuestion, SavedWork
from drivesel.selection import assess
from drivesel.storage import Database


class AnswerSummary(NamedTuple):
    """Holds the parts of an answer that a person would act on."""

    drive: str | None = None
    service_factor: float | None = None
    # The verdict on the drive that was saved with the selection, which need not be the one recommended.
    chosen_verdict: str | None = None
    # Each is the id of a rule, with what it says.
    advice: frozenset[tuple[str, Text]] = frozenset()
    error: Text | None = None


class EffectJson(TypedDict):
    id: int
    name: str
    before: str | None
    after: str | None
    changes: list[str]


class Effect(NamedTuple):
    """Holds the answers to one saved selection before and after a change of the rules."""

    work: SavedWork
    before: AnswerSummary
    after: AnswerSummary

    @property
    def changes(self) -> list[Text]:
        return list(_changes(self.work.question, self.before, self.after))

    def to_json(self, lang: str = "en") -> EffectJson:
        return {
            "id": self.work.id,
            "name": self.work.name,
            "before": self.before.drive,
            "after": self.after.drive,
            "changes": [change.get(lang) for change in self.changes],
        }


def _changes(question: SavedQuestion, before: AnswerSummary, after: AnswerSummary) -> Iterator[Text]:
    """Say how a saved question's answer differs. Its advice is compared only if the drive is the same."""
    if after.error:
        yield tr("It could no longer be answered: {cause}").format(cause=after.error)
        return
    change = tr("{what}: {before} → {after}")
    if before.drive != after.drive:
        none = tr("none")
        yield change.format(
            what=tr_in("effects", "Drive"), before=before.drive or none, after=after.drive or none
        )
    if before.service_factor and after.service_factor and before.service_factor != after.service_factor:
        yield change.format(
            what=tr("Service factor"),
            before=figure(before.service_factor),
            after=figure(after.service_factor),
        )
    if before.chosen_verdict and after.chosen_verdict and before.chosen_verdict != after.chosen_verdict:
        yield change.format(
            what=question.drive,
            before=phrases.VERDICTS[before.chosen_verdict],
            after=phrases.VERDICTS[after.chosen_verdict],
        )
    # Another drive brings its own advice, which is no news.
    if before.drive == after.drive:
        for _, text in sorted(after.advice - before.advice):
            yield tr("New advice: {text}").format(text=text)
        for _, text in sorted(before.advice - after.advice):
            yield tr("No longer advised: {text}").format(text=text)


def _answer_summary(question: SavedQuestion, book: Rulebook, db: Database) -> AnswerSummary:
    try:
        selection = question.select(db, house=book)
    except InputError as error:
        return AnswerSummary(error=Text.each(error.describe))
    try:
        verdict = assess(selection.duty, question.drive, db, book).verdict if question.drive else None
    except InputError:
        # The chosen drive has left the catalogue, under any rules.
        verdict = None
    drive = selection.recommended
    advice = frozenset((given.rule, given.text) for given in selection.advice)
    if drive is None:
        return AnswerSummary(chosen_verdict=verdict, advice=advice)
    return AnswerSummary(drive.designation, drive.service_factor, verdict, advice)


def _may_fire(question: SavedQuestion, book: Rulebook, rule_ids: Collection[str]) -> bool:
    """Tell, without running a search, whether any of these rules could fire on the question's duty."""
    try:
        fired = Conclusions(book, facts_of(question.duty)).rules
    except InputError:
        return True
    return any(rule.id in rule_ids for rule in (*fired, *book.late_rules))


def effects(
    saved: list[SavedWork],
    before: Rulebook,
    after: Rulebook,
    db: Database,
    only_rules: Collection[str] | None,
) -> Iterator[Effect]:
    """Yield the saved selections whose answer changes from the rulebook `before` to the one `after`.

    If nothing but rules changed, `only_rules` holds their ids, and a duty on which none of them can fire is
    not selected again. With None, every duty is.
    """
    rulebooks = (before, after)
    for work in saved:
        question = work.question
        may_change = only_rules is None or any(_may_fire(question, book, only_rules) for book in rulebooks)
        if not may_change:
            continue
        effect = Effect(work, _answer_summary(question, before, db), _answer_summary(question, after, db))
        # Mending a selection that could not be answered is an effect, even if no change can be listed.
        if effect.before != effect.after and (effect.changes or effect.before.error):
            yield effect
