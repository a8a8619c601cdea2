"""Copies the drive for a line's duty onto the quotation."""

from drivesel.catalogue.db.reading import Catalogue
from drivesel.core.json_types import JsonObject
from drivesel.core.text import LANGUAGES, Text, figure, tr
from drivesel.duty import Duty
from drivesel.duty.keys import duty_keys
from drivesel.inference.conclusions import Advice
from drivesel.quoting.pricing.price_book import PriceBook
from drivesel.quoting.pricing.scope import parts_of
from drivesel.quoting.quotes.choosing import choose, duty_of
from drivesel.quoting.quotes.data_block import data_of_candidate, data_of_stages, input_speed, span
from drivesel.quoting.quotes.drives import INPUT, OUTPUT, POWER, listing, rating_copy
from drivesel.quoting.quotes.model import Drive, QuotedDevice, QuotedStage
from drivesel.quoting.quotes.request import LineRequest
from drivesel.quoting.records import packed
from drivesel.reports.phrases import in_a_sentence, off_speed, share
from drivesel.selection import Candidate, Selection
from drivesel.selection.selecting import about_one_drive

# A duty in words opens with these keys, so they are not listed again.
_STATED_FIRST = ("name", "speed", "speed_min", "speed_max", "torque", "power")
_ASSUMPTIONS_SHOWN = ("load", "hours_per_day", "starts_per_hour", "mounting")


def drive_for_duty(request: LineRequest, kept: Drive | None, book: PriceBook, catalogue: Catalogue) -> Drive:
    """Choose the line's drive, or check the `kept` one, and copy all that the quotation says of it."""
    chosen = choose(request, kept, book, catalogue)
    candidate = chosen.drive
    selection = about_one_drive(candidate)
    speed_remark = off_speed(candidate)
    return Drive(
        designation=candidate.designation,
        stages=_stages(candidate),
        specification=_specification(candidate),
        catalogue_revision=selection.revision,
        verdict=candidate.verdict,
        only_specified=candidate.is_only_specified,
        duty=_duty_in_words(duty_of(request)),
        concerns=_failures(candidate) if candidate.verdict == "fail" else _open_questions(candidate),
        reasoning={lang: _reasoning(selection, lang) for lang in LANGUAGES},
        data=data_of_candidate(candidate),
        parts=parts_of(candidate),
        devices=_devices(selection),
        passed_over=chosen.passed_over,
        motor_fitted=candidate.motor_included,
        motor_kw=candidate.motor_kw,
        off_speed=speed_remark if speed_remark.en else None,
    )


def _stages(candidate: Candidate) -> tuple[QuotedStage, ...]:
    return tuple(
        QuotedStage(stage.designation, stage.name, stage.status, rating_copy(stage.rating), data)
        for stage, data in zip(candidate.stages, data_of_stages(candidate), strict=True)
    )


def _devices(selection: Selection) -> tuple[QuotedDevice, ...]:
    """List each advised device once. Of two rules that advise it, the one with a setting wins."""
    advised = sorted(selection.protective_devices, key=lambda advice: advice.setting is not None)
    by_id = {advice.device: _device(advice) for advice in advised}
    return tuple(by_id.values())


def _device(advice: Advice) -> QuotedDevice:
    setting = None if advice.setting is None else Text.of(_figure(advice.setting, advice.unit or ""))
    name = advice.name or Text.of(advice.device or "")
    for_customer = None if advice.for_seller else advice.text
    return QuotedDevice(id=advice.device or "", name=name, setting=setting, advice=for_customer)


def _reasoning(selection: Selection, lang: str) -> str:
    """Return the selection's JSON, packed.

    The rejected families and each assumption's `if_wrong` are dropped. Only a search fills them in, and left
    empty they would read as "there are none".
    """
    reasoning: JsonObject = dict(selection.to_json(lang))
    del reasoning["rejected"]
    for assumption in reasoning["assumptions"]:
        del assumption["if_wrong"]
    return packed(reasoning)


def _specification(candidate: Candidate) -> Text:
    used = candidate.utilisation
    return listing(
        (POWER, candidate.motor_kw),
        (INPUT, input_speed(candidate)),
        (OUTPUT, span(candidate.speed_min, candidate.speed_max)),
        (tr("service factor {value}"), candidate.service_factor),
        (tr("utilisation {value}"), share(used).en if used else None),
    )


def _duty_in_words(duty: Duty) -> Text:
    """Word what was given and the main assumptions, as the customer is asked to confirm them."""
    clauses: list[str | Text] = [duty.name] if duty.name else []
    if duty.is_linear:
        other_keys = [key for key in duty.given if key != "name"]
    else:
        clauses += [f"{span(duty.curve.low, duty.curve.high)} r/min", _load_in_words(duty)]
        other_keys = [key for key in duty.given if key not in _STATED_FIRST]
    clauses += [_key_in_words(duty, key) for key in other_keys]
    given = Text.join(clauses, "; ", "；")
    assumed = [
        _key_in_words(duty, assumption.key)
        for assumption in duty.assumptions
        if assumption.key in _ASSUMPTIONS_SHOWN
    ]
    if not assumed:
        return given
    return tr("{given} (assumed – {assumed})").format(given=given, assumed=Text.join(assumed, "; ", "；"))


def _load_in_words(duty: Duty) -> Text:
    if duty.power:
        return duty.shown("power")
    if duty.torque:
        return duty.shown("torque")
    return tr("up to {t} N·m").format(t=duty.curve.max_torque)


def _key_in_words(duty: Duty, key: str) -> Text:
    label = in_a_sentence(duty_keys()[key].label)
    return tr("{label}: {value}").format(label=label, value=duty.shown(key))


def _open_questions(candidate: Candidate) -> tuple[Text, ...]:
    """Name the checks that could not be made. If one decides the verdict, each is said to be unknown."""
    unchecked = [check for check in candidate.open_questions if not candidate.is_left_to_specify(check)]
    titles = tuple(dict.fromkeys(in_a_sentence(check.title) for check in unchecked))
    if any(check.decides for check in unchecked):
        return tuple(tr("{title} is unknown").format(title=title) for title in titles)
    return titles


def _failures(candidate: Candidate) -> tuple[Text, ...]:
    """Say why the drive fails: the rules that exclude it, and then each failed check with its figures."""
    exclusions = [_without_full_stop(reason.text) for reason in candidate.exclusions]
    failed = [
        tr("{title} is {required} against a limit of {allowed}").format(
            title=in_a_sentence(check.title),
            required=_figure(check.required, check.unit),
            allowed=_figure(check.allowed, check.unit),
        )
        for check in candidate.failures
    ]
    return (*exclusions, *failed)


def _without_full_stop(sentence: Text) -> Text:
    return Text._make(words.rstrip(".。") for words in sentence)


def _figure(value: float | None, unit: str) -> str:
    return f"{figure(value or 0.0)} {unit}".strip()
