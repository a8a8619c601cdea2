"""Decides what to ask next: first what a duty cannot do without, then only what can change the answer."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from drivesel.core.citations import cite
from drivesel.core.errors import InputError
from drivesel.core.fields import Field, FieldValue
from drivesel.core.text import Text, tr
from drivesel.duty import Duty
from drivesel.duty.consistency import speed_key
from drivesel.duty.keys import duty_keys
from drivesel.knowledge.duty import Application, applications, typical
from drivesel.selection.explaining.sensitivity import sensitivities
from drivesel.selection.inquiry import Inquiry, Location, open_inquiry
from drivesel.selection.offering.shortlist import Shortlist
from drivesel.selection.results import Candidate

_WHY_MACHINE = tr(
    "From a machine I can work out the shaft torque. Skip this if you know the torque or power."
)
_WHY_TOP = tr("A drive must reach the top speed.")
_WHY_LOWEST = tr("It sets the range. Skip this for one fixed speed.")
_WHY_TORQUE = tr("The load sets the size. Skip this if the power is constant.")
_WHY_LOAD = tr("The load at the shaft follows from it.")
_WHY_EITHER = tr("The load at the shaft follows from it. Skip this to give “{other}” instead.")
_DEPENDS = tr("The choice depends on it. If {now}: {top}. If {other}: {then}.")
_NOTHING = tr("no rated drive fits")


@dataclass(frozen=True)
class InterviewQuestion:
    """Asks for one key of a duty. If it is `optional` and is skipped, any `default` is assumed."""

    field: Field
    why: Text
    optional: bool = False
    default: FieldValue = None


# What was typed for each key that has been asked, or None if it was skipped.
Answers = Mapping[str, str | None]


class Consultation:
    """Keeps the answers of one interview, and chooses its next question."""

    def __init__(self, db: Location = None, house: str | Path | None = None) -> None:
        self._db = db
        self._house = house
        self._answers: dict[str, str | None] = {}

    def answer(self, question: InterviewQuestion, typed: str) -> None:
        """Record an answer. A blank skips, and a wrong one raises InputError and leaves the question open.

        If the answers together make no duty, the earlier ones that the error names are asked again too.
        """
        name = question.field.key
        if not typed.strip() and not question.optional:
            raise InputError(tr("is needed."), name)
        if typed.strip():
            question.field.read(typed)  # raises if the value is wrong in itself
        # Kept as typed, so that the saved duty has the user's own units.
        answers = self._answers | {name: typed.strip() or None}
        try:
            _duty_from(answers)
        except InputError as error:
            # Until the essentials are in, the duty is bound to lack something, so the error is let pass.
            has_essentials = next(_essentials(answers), None) is None
            if has_essentials:
                culprits = {problem.field for problem in error.problems}
                self._answers = {key: value for key, value in self._answers.items() if key not in culprits}
                raise
        self._answers = answers

    def suggestions(self, question: InterviewQuestion) -> list[tuple[Text, Text]]:
        """List answers to pick from, each with what it is typical of."""
        field = question.field
        application = _application(self._answers)
        typical_values = typical()
        if field.key != "load":
            return [
                (field.show(usual.value), usual.described)
                for usual in typical_values.values_for(field.key, application)
            ]
        pattern = tr("{label} ({known})")
        source = cite(typical_values.kinds_source)
        return [
            (field.show(load), pattern.format(label=Text.join(names, "; ", "；"), known=source))
            for load, names in typical_values.kinds_by_load(application).items()
        ]

    def duty(self) -> Duty:
        return _duty_from(self._answers)

    def next_question(self) -> InterviewQuestion | None:
        return next(_essentials(self._answers), None) or next(self._deciding(), None)

    def _deciding(self) -> Iterator[InterviewQuestion]:
        """Yield the questions whose answers could change the first drive, or that a rule asks for."""
        inquiry = open_inquiry(self.duty(), self._db, house=self._house)
        shortlist = Shortlist(inquiry)
        top = shortlist.best()
        for sensitivity in sensitivities(shortlist, top):
            assumed = sensitivity.assumption
            if assumed.key not in self._answers:
                then = sensitivity.designation or _NOTHING
                why = _DEPENDS.format(now=assumed.shown, top=_name(top), other=sensitivity.shown, then=then)
                yield InterviewQuestion(duty_keys()[assumed.key], why, optional=True, default=assumed.value)
        if top:
            yield from self._asked_by_rules(inquiry)
        yield from self._deciding_together(inquiry, top)
        yield from self._deciding_supply(inquiry, top)

    def _asked_by_rules(self, inquiry: Inquiry) -> Iterator[InterviewQuestion]:
        for rule in inquiry.conclusions.rules:
            for name in rule.ask:
                if name not in self._answers:
                    why = inquiry.conclusions.reason(rule)
                    yield InterviewQuestion(duty_keys()[name], why, optional=True)

    def _deciding_supply(self, inquiry: Inquiry, top: Candidate | None) -> Iterator[InterviewQuestion]:
        """Ask for the supply frequency, if the other one would give another drive.

        Everyone knows their supply, so a selection does not try the other; but it is worth a question.
        """
        if "supply_hz" in self._answers:
            return
        field = duty_keys()["supply_hz"]
        now = inquiry.duty.supply_hz
        for other in field.choices.keys() - {now}:
            then = _name(_first_drive_with(inquiry, {"supply_hz": other}))
            if then != _name(top):
                why = _DEPENDS.format(now=field.show(now), top=_name(top), other=field.show(other), then=then)
                yield InterviewQuestion(field, why, optional=True, default=now)

    def _deciding_together(self, inquiry: Inquiry, top: Candidate | None) -> Iterator[InterviewQuestion]:
        """Ask about assumptions that are harmless one at a time, but add up to another drive."""
        keys = duty_keys()
        # A key's `if_wrong` lists the values that it may really have, the harshest last.
        harshest = {
            assumption.key: keys[assumption.key].if_wrong[-1]
            for assumption in inquiry.duty.assumptions
            if assumption.key not in self._answers and keys[assumption.key].if_wrong
        }

        def changes_choice(values: Mapping[str, object]) -> bool:
            return _name(_first_drive_with(inquiry, values)) != _name(top)

        if not changes_choice(harshest):
            return
        # Leave out each assumption that the change does not need.
        for name in reversed(list(harshest)):
            fewer = {key: value for key, value in harshest.items() if key != name}
            if changes_choice(fewer):
                harshest = fewer
        # The keys that are left change the choice together. Ask for the first, and name the rest.
        name, *others = harshest.keys()
        labels = Text.join(Text(keys[other].label.en.lower(), keys[other].label.zh) for other in others)
        why = tr("Together with {others}, it could rule out {top}.").format(others=labels, top=_name(top))
        yield InterviewQuestion(keys[name], why, optional=True, default=getattr(inquiry.duty, name))


def _name(drive: Candidate | None) -> Text:
    return Text.of(drive.designation) if drive else _NOTHING


def _first_drive_with(inquiry: Inquiry, values: Mapping[str, object]) -> Candidate | None:
    """Return the first drive for the duty, once these of its keys are changed."""
    return Shortlist(replace(inquiry, duty=inquiry.duty.replace(**values))).best()


def _application(answers: Answers) -> str | None:
    typed = answers.get("application")
    return duty_keys()["application"].read(typed) if typed else None


def _essentials(answers: Answers) -> Iterator[InterviewQuestion]:
    """Yield the questions, not yet asked, that give a duty its speeds and its load."""
    keys = duty_keys()
    application = _application(answers)
    stem = speed_key(application)  # the keys are `speed_max` and `speed_min`, or the like for a line speed
    wanted = [
        InterviewQuestion(keys["application"], _WHY_MACHINE, optional=True),
        InterviewQuestion(keys[f"{stem}_max"], _WHY_TOP),
        InterviewQuestion(keys[f"{stem}_min"], _WHY_LOWEST, optional=True),
    ]
    if application:
        wanted += _about_machine(applications()[application], answers)
    else:
        wanted.append(InterviewQuestion(keys["torque"], _WHY_TORQUE, optional=True))
        if answers.get("torque") is None:
            wanted.append(InterviewQuestion(keys["power"], _WHY_LOAD))
    return (question for question in wanted if question.field.key not in answers)


def _question_for_required(
    machine: Application, name: str, given: set[str], was_asked: bool
) -> InterviewQuestion:
    """Return the question for one of a machine's required keys, or for the key that stands in for it.

    A stand-in replaces a whole group of keys, as a conveyor's `belt_pull` does `mass` and `friction`.
    So `mass` may be skipped, and `belt_pull` is then asked for. Once `friction` is given, it may not.
    """
    keys = duty_keys()
    stand_in = machine.stand_in(name)
    if stand_in is None:
        return InterviewQuestion(keys[name], _WHY_LOAD)
    rest_of_group = set(machine.instead[stand_in]) - {name}
    if given & rest_of_group:
        return InterviewQuestion(keys[name], _WHY_LOAD)
    was_skipped = was_asked and name not in given
    if was_skipped:
        return InterviewQuestion(keys[stand_in], _WHY_LOAD)
    return InterviewQuestion(keys[name], _WHY_EITHER.format(other=keys[stand_in].label), optional=True)


def _about_machine(machine: Application, answers: Answers) -> Iterator[InterviewQuestion]:
    """Yield the questions about a machine: for its required keys, and then for its optional ones."""
    keys = duty_keys()
    given = {key for key, value in answers.items() if value is not None}
    not_needed = machine.replaced(given)
    for name in machine.required:
        if name not in not_needed:
            yield _question_for_required(machine, name, given, was_asked=name in answers)
    defaults = machine.defaults_for(given)
    for name in (*machine.optional, *defaults):
        if keys[name].group == "machine":
            default = keys[name].read(defaults[name]) if name in defaults else None
            yield InterviewQuestion(keys[name], _WHY_LOAD, optional=True, default=default)


def _duty_from(answers: Answers) -> Duty:
    """Make the duty. With no lowest speed, the top speed is its one fixed speed."""
    keys = dict(answers)
    stem = speed_key(_application(answers))
    if keys.get(f"{stem}_min") is None:
        keys[stem] = keys.pop(f"{stem}_max", None)
    return Duty(**keys)
