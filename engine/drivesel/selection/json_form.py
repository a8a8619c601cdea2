"""Writes drives as JSON, in bare units. The keys are a promise to users: add, never rename."""

from typing import Annotated

from typing_extensions import TypedDict

from drivesel.core.check import CheckJson, Verdict
from drivesel.core.citations import cite
from drivesel.core.json_types import Described, JsonObject, OneOf
from drivesel.inference.conclusions import Advice, Firing
from drivesel.selection.drives import Candidate
from drivesel.selection.parts import part_kinds
from drivesel.selection.records import Headroom, Part, Reason, Stage
from drivesel.selection.stages import KINDS

FORMAT = 1
DIMENSIONS = (
    "shaft_diameter",
    "shaft_length",
    "bore",
    "centre_height",
    "length",
    "width",
    "height",
    "mass",
    "oil_volume",
)


def _stage_roles() -> list[str]:
    return sorted({kind.role for kind in KINDS.values()})


class StageJson(TypedDict):
    series: str
    family: str
    model: str
    variant: str
    role: Annotated[str, OneOf(_stage_roles), Described("A motor is a stage only when it is alone.")]
    designation: str
    status: Annotated[str, Described("Such as production; specified has no maker, only figures to ask for.")]
    ratio: float | None
    efficiency: float | None
    speed_min: float
    speed_max: float
    torque: float
    power: float | None
    service_factor: float
    label: Annotated[str, Described("What people call that kind of stage.")]
    name: str
    motor_kw: float | None
    poles: int | None
    service_factor_source: str
    source: str
    notes: list[str]
    asked: Annotated[JsonObject | None, Described("The ratio and ratings to ask a maker for.")]
    dimensions: dict[str, float | None]
    corrections: list[dict[str, str]]


def _stage(stage: Stage, lang: str) -> StageJson:
    rating = stage.rating
    corrections = rating.corrections if rating else ()
    return {
        "series": stage.series,
        "family": stage.family,
        "model": stage.model,
        "variant": stage.variant,
        "role": stage.role,
        "designation": stage.designation,
        "status": stage.status,
        "ratio": stage.ratio,
        "efficiency": stage.efficiency,
        "speed_min": stage.speed_min,
        "speed_max": stage.speed_max,
        "torque": stage.torque,
        "power": stage.power,
        "service_factor": stage.service_factor,
        "label": stage.label.get(lang),
        "name": stage.name.get(lang),
        "motor_kw": rating.motor_kw if rating else None,
        "poles": rating.poles if rating else None,
        "service_factor_source": stage.factor_source.get(lang),
        "source": cite(rating.source if rating else "judgement").get(lang),
        "notes": [note.get(lang) for note in stage.notes],
        "asked": dict(stage.asked) or None,
        "dimensions": {name: getattr(rating, name) if rating else None for name in DIMENSIONS},
        "corrections": [
            {"field": fix.field, "printed": fix.printed, "used": fix.used, "reason": fix.reason.get(lang)}
            for fix in corrections
        ],
    }


class ReasonJson(TypedDict):
    rule: str
    reason: str
    source: str


def reasons_json(reasons: tuple[Reason, ...], lang: str) -> list[ReasonJson]:
    return [
        {"rule": reason.rule, "reason": reason.text.get(lang), "source": reason.source.get(lang)}
        for reason in reasons
    ]


class PartJson(TypedDict):
    kind: Annotated[str, OneOf(part_kinds)]
    designation: str
    quantity: int
    specification: str


def _part(part: Part, lang: str) -> PartJson:
    return {
        "kind": part.kind,
        "designation": part.designation,
        "quantity": part.quantity,
        "specification": part.specification.get(lang),
    }


class HeadroomJson(TypedDict):
    load: Annotated[float, Described("The share by which the load may grow.")]
    speed_min: float
    speed_max: float
    limited_by: Annotated[str | None, Described("The id of the check that the load would fail first.")]


def _headroom(headroom: Headroom) -> HeadroomJson:
    return {
        "load": headroom.load,
        "speed_min": headroom.speed_min,
        "speed_max": headroom.speed_max,
        "limited_by": headroom.limited_by,
    }


class CandidateJson(TypedDict):
    rank: int | None
    designation: str
    motor_kw: float | None
    speed_min: float | None
    speed_max: float | None
    service_factor: float
    utilisation: Annotated[float | None, Described("The worst share of the allowed torque that is used.")]
    verdict: Verdict
    tag: str
    efficiency: float | None
    motor: str
    speed_error: Annotated[
        float | None, Described("The share by which a fixed speed is too fast, or too slow.")
    ]
    motor_included: Annotated[bool, Described("It comes with a unit, and so is not among the parts.")]
    input_speed: Annotated[float | None, Described("At the motor's shaft.")]
    parts: Annotated[list[PartJson], Described("All that must be bought.")]
    yearly_energy_kwh: float | None
    headroom: HeadroomJson | None
    stages: list[StageJson]
    checks: list[CheckJson]
    preferred_by: list[ReasonJson]
    poor_fit: list[ReasonJson]
    excluded_by: list[ReasonJson]
    ask_maker: list[str]
    changes_needed: list[str]


def candidate_json(candidate: Candidate, lang: str = "en") -> CandidateJson:
    return {
        "rank": candidate.rank,
        "designation": candidate.designation,
        "motor_kw": candidate.motor_kw,
        "speed_min": candidate.speed_min,
        "speed_max": candidate.speed_max,
        "service_factor": candidate.service_factor,
        "utilisation": candidate.utilisation,
        "verdict": candidate.verdict,
        "tag": candidate.tag,
        "efficiency": candidate.efficiency,
        "motor": candidate.motor.get(lang),
        "speed_error": candidate.speed_error,
        "motor_included": candidate.motor_included,
        "input_speed": candidate.input_speed,
        "parts": [_part(part, lang) for part in candidate.parts],
        "yearly_energy_kwh": candidate.yearly_energy,
        "headroom": _headroom(candidate.headroom) if candidate.headroom else None,
        "stages": [_stage(stage, lang) for stage in candidate.stages],
        "checks": [check.to_json(lang) for check in candidate.checks],
        "preferred_by": reasons_json(candidate.preferences, lang),
        "poor_fit": reasons_json(candidate.poor_fit, lang),
        "excluded_by": reasons_json(candidate.exclusions, lang),
        "ask_maker": list(dict.fromkeys(check.remedy.get(lang) for check in candidate.open_questions)),
        "changes_needed": [check.remedy.get(lang) for check in candidate.failures],
    }


class AdviceJson(TypedDict):
    rule: str
    kind: str
    device: str | None
    setting: Annotated[float | None, Described("A stop's speed, or a limiter's or brake's torque.")]
    unit: str | None
    text: str
    source: str


def advice_json(advice: Advice, lang: str) -> AdviceJson:
    return {
        "rule": advice.rule,
        "kind": advice.kind,
        "device": advice.device,
        "setting": advice.setting,
        "unit": advice.unit,
        "text": advice.text.get(lang),
        "source": advice.source.get(lang),
    }


class AdvisedCandidateJson(CandidateJson):
    advice: list[AdviceJson]


def advised_json(drive: Candidate | None, lang: str) -> AdvisedCandidateJson | None:
    """Describe a drive with its own advice, since the selection's advice may be about another drive."""
    if drive is None:
        return None
    return {**candidate_json(drive, lang), "advice": [advice_json(advice, lang) for advice in drive.advice]}


class FiringJson(TypedDict):
    rule: str
    facts: dict[str, str]
    derived: dict[str, str]
    actions: list[str]
    reason: str
    source: str


def firing_json(firing: Firing, lang: str) -> FiringJson:
    return {
        "rule": firing.rule,
        "facts": {fact.name: fact.value.get(lang) for fact in firing.facts},
        "derived": {fact.name: fact.value.get(lang) for fact in firing.derived},
        "actions": list(firing.actions),
        "reason": firing.reason.get(lang),
        "source": firing.source.get(lang),
    }
