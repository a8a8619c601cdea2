"""Holds the finished answer. One Selection feeds the terminal, JSON, the page, the PDF and quotations."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated

from typing_extensions import TypedDict

from drivesel.core.fields import FieldValue
from drivesel.core.json_types import Described, JsonObject
from drivesel.core.text import Text
from drivesel.duty import Assumption, Duty
from drivesel.duty.machines import WorkingStep
from drivesel.inference.conclusions import Advice, Firing
from drivesel.selection.drives import Candidate
from drivesel.selection.json_form import (
    FORMAT,
    AdviceJson,
    AdvisedCandidateJson,
    CandidateJson,
    FiringJson,
    advice_json,
    advised_json,
    candidate_json,
    firing_json,
)
from drivesel.selection.records import Part, Stage

__all__ = ["Candidate", "Part", "Rejection", "Selection", "Sensitivity", "Stage"]


@dataclass(frozen=True)
class Rejection:
    """Says why a family gave nothing.

    `rule` is a rule's id, or else one of the search's own: not-catalogued, not-searched, outside-range,
    miniature, shaft-layout, speed-range or capacity.
    """

    family: str
    name: Text
    rule: str
    reason: Text
    source: Text


@dataclass(frozen=True)
class Sensitivity:
    """Says what would be recommended if `assumption` had this other `value`: `designation`, or nothing."""

    assumption: Assumption
    value: FieldValue
    shown: Text
    designation: str | None


def _shaft_json(duty: Duty) -> JsonObject:
    load = duty.curve
    force_key = "thrust" if duty.is_linear else "torque"
    return {
        "speed_min": load.low,
        "speed_max": load.high,
        "characteristic": load.characteristic,
        force_key: load.max_torque,
        "power": None if duty.is_linear else load.max_power,
        "inertia": duty.total_inertia or None,
        "starting_torque": max((curve.max_torque for curve in duty.starting_curves), default=None),
    }


class WorkingStepJson(TypedDict):
    title: str
    formula: str
    numbers: str
    value: float
    unit: str


def _step_json(step: WorkingStep, lang: str) -> WorkingStepJson:
    return {
        "title": step.title.get(lang),
        "formula": step.formula,
        "numbers": step.numbers,
        "value": step.value,
        "unit": step.unit,
    }


class AssumptionJson(TypedDict):
    key: str
    value: object
    text: str
    if_wrong: list[JsonObject]


class RejectionJson(TypedDict):
    family: str
    name: str
    rule: str
    reason: str
    source: str


def _rejection_json(rejection: Rejection, lang: str) -> RejectionJson:
    return {
        "family": rejection.family,
        "name": rejection.name.get(lang),
        "rule": rejection.rule,
        "reason": rejection.reason.get(lang),
        "source": rejection.source.get(lang),
    }


class SelectionJson(TypedDict):
    format: int
    catalogue_revision: int
    house_files: list[str]
    duty: Annotated[JsonObject, Described("The given keys, in bare units.")]
    shaft: JsonObject
    working: list[WorkingStepJson]
    assumptions: list[AssumptionJson]
    offer: Annotated[
        AdvisedCandidateJson | None, Described("The drive to lead with, which is also listed below.")
    ]
    candidates: Annotated[list[CandidateJson], Described("Best first. Empty when no rated drive fits.")]
    provisional: Annotated[list[CandidateJson], Described("May fit, but their rating is not known.")]
    near_misses: list[CandidateJson]
    specification: Annotated[
        AdvisedCandidateJson | None, Described("With a gear unit that any maker may supply.")
    ]
    inverter: Annotated[AdvisedCandidateJson | None, Described("The inverter-fed alternative to a variator.")]
    range: Annotated[list[str], Described("The series that the office sells.")]
    outside_range: Annotated[bool, Described("None of those fits, so the candidates are from outside them.")]
    others: Annotated[list[CandidateJson], Described("From outside the range, when asked for.")]
    rejected: list[RejectionJson]
    advice: list[AdviceJson]
    search_limits: Annotated[
        list[str], Described("Where the search stopped short, so a better drive may exist.")
    ]
    trace: list[FiringJson]


@dataclass(frozen=True)
class Selection:
    """A selection is the whole answer to one duty. docs/python.md lists the names that are promised."""

    duty: Duty
    candidates: tuple[Candidate, ...]
    provisional: tuple[Candidate, ...]
    # The drive to lead with: a candidate, the inverter drive or the specification.
    offer: Candidate | None
    near_misses: tuple[Candidate, ...]
    advice: tuple[Advice, ...]
    revision: int
    house_files: tuple[str, ...]
    # These cost as much as the selection itself, so they are worked out when first read.
    _rejected: Callable[[], Sequence[Rejection]] = field(repr=False, compare=False)
    _trace: Callable[[], list[Firing]] = field(repr=False, compare=False)
    _sensitivities: Callable[[], list[Sensitivity]] = field(repr=False, compare=False)
    _specification: Callable[[], Candidate | None] = field(default=lambda: None, repr=False, compare=False)
    _inverter: Callable[[], Candidate | None] = field(default=lambda: None, repr=False, compare=False)
    # The series that the office sells. The candidates are from outside them only if none of them fits.
    office_range: tuple[str, ...] = ()
    outside_range: bool = False
    # Drives from outside the range, where they were asked for beside ours.
    others: tuple[Candidate, ...] = ()
    # Each says where the search stopped short, so that a better drive may exist. `advice` has them too.
    search_limits: tuple[Text, ...] = ()

    @property
    def recommended(self) -> Candidate | None:
        return self.candidates[0] if self.candidates else None

    @cached_property
    def rejected(self) -> tuple[Rejection, ...]:
        return tuple(self._rejected())

    @cached_property
    def specification(self) -> Candidate | None:
        """Return the drive whose gear unit is to be asked of any maker."""
        return self._specification()

    @cached_property
    def inverter(self) -> Candidate | None:
        """Return the inverter-fed alternative to a variator."""
        return self._inverter()

    @property
    def leading(self) -> Candidate | None:
        """Return the offer, under the name by which released templates know it."""
        return self.offer

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        return self.duty.assumptions

    @property
    def working(self) -> list[WorkingStep]:
        return self.duty.working.steps

    @property
    def protective_devices(self) -> list[Advice]:
        return [advice for advice in self.advice if advice.device]

    @cached_property
    def trace(self) -> list[Firing]:
        """List the rules that fired, in order, with the facts that each saw."""
        return self._trace()

    @cached_property
    def sensitivities(self) -> list[Sensitivity]:
        """List the assumptions that would change the recommendation if they were wrong."""
        return self._sensitivities()

    def to_json(self, lang: str = "en") -> SelectionJson:
        return {
            "format": FORMAT,
            "catalogue_revision": self.revision,
            "house_files": list(self.house_files),
            "duty": self.duty.to_json(),
            "shaft": _shaft_json(self.duty),
            "working": [_step_json(step, lang) for step in self.working],
            "assumptions": [self._assumption_json(assumption, lang) for assumption in self.assumptions],
            "offer": advised_json(self.offer, lang),
            "candidates": [candidate_json(candidate, lang) for candidate in self.candidates],
            "provisional": [candidate_json(candidate, lang) for candidate in self.provisional],
            "near_misses": [candidate_json(candidate, lang) for candidate in self.near_misses],
            "specification": advised_json(self.specification, lang),
            "inverter": advised_json(self.inverter, lang),
            "range": list(self.office_range),
            "outside_range": self.outside_range,
            "others": [candidate_json(candidate, lang) for candidate in self.others],
            "rejected": [_rejection_json(rejection, lang) for rejection in self.rejected],
            "advice": [advice_json(advice, lang) for advice in self.advice],
            "search_limits": [limit.get(lang) for limit in self.search_limits],
            "trace": [firing_json(firing, lang) for firing in self.trace],
        }

    def _assumption_json(self, assumption: Assumption, lang: str) -> AssumptionJson:
        return {
            "key": assumption.key,
            "value": assumption.value,
            "text": f"{assumption.label.get(lang)}: {assumption.shown.get(lang)}",
            "if_wrong": [
                {"value": sensitivity.value, "designation": sensitivity.designation}
                for sensitivity in self.sensitivities
                if sensitivity.assumption == assumption
            ],
        }
