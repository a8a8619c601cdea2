"""Gathers what a reader must know of one drive.

Templates know this module as `brief`, so no public name may change or leave it.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from drivesel.core.check import Check
from drivesel.core.text import Text, tr
from drivesel.duty import Assumption, Duty
from drivesel.duty.keys import duty_keys
from drivesel.inference.conclusions import Advice
from drivesel.knowledge import families
from drivesel.reports import phrases
from drivesel.reports.plain_names import plain_kind, plain_name, plain_size
from drivesel.reports.vocabulary import PART_KINDS
from drivesel.selection.results import Candidate, Part, Rejection, Selection

# Templates reach these through this module too.
__all__ = ["plain_kind", "plain_name", "plain_size"]

# These set every drive's service factor.
_SERVICE_KEYS = ("load", "hours_per_day")
_ALWAYS_STATED = (*_SERVICE_KEYS, "starts_per_hour", "mounting", "supply_hz", "ambient_temperature")
# A family that was rejected by one of these rules was never a contender.
_NEVER_TRIED = ("not-catalogued", "not-searched", "outside-range", "miniature")


def duty_rows(duty: Duty) -> list[tuple[Text, Text]]:
    """List the duty beyond its one line: what was given, and the service conditions that were assumed."""
    rows = []
    for name in duty.given:
        key = duty_keys()[name]
        is_in_the_line = key.group == "shaft" and name != "points" and name not in duty.typed_with_units
        if name != "name" and not is_in_the_line:
            rows.append((key.label, duty.shown(name)))
    return rows + assumed_conditions(duty)


def assumed_conditions(duty: Duty) -> list[tuple[Text, Text]]:
    """List the service conditions that any reader needs, where the duty leaves them out."""
    rows = []
    for assumption in duty.assumptions:
        if assumption.key in _ALWAYS_STATED:
            value = duty_keys()[assumption.key].show(assumption.value)
            rows.append((assumption.label, tr("{value} (assumed)").format(value=value)))
    return rows


def rating_margin(drive: Candidate) -> Text:
    """Give the share of the rating that is left after the service factor, rounded down."""
    return phrases.share_left(drive.utilisation)


def tighter_limit(drive: Candidate) -> Text:
    """Name the limit that a growing load would reach before the rating, if there is one."""
    tightest = phrases.tighter_check(drive)
    if tightest is None or drive.utilisation is None:
        return Text.of("")
    limit = phrases.in_a_sentence(tightest.title)
    return tr("but {margin} on {limit}").format(margin=phrases.margin(tightest), limit=limit)


def yearly_energy(drive: Candidate) -> Text:
    return phrases.amount(phrases.rounded(drive.yearly_energy, 3), "kWh")


def share_used(check: Check) -> float | None:
    """Return the length of a check's bar. A temperature or a frame size is not used up."""
    return None if check.unit == "°C" or check.id == "motor-frame" else check.utilisation


def was_tried(drive: Candidate | None) -> bool:
    """Tell whether the selection has tried other values of its assumptions against this drive.

    Those trials, its `sensitivities`, are about the first candidate, or about there being no drive.
    """
    return drive is None or drive.tag == "recommended"


def deciding(selection: Selection, drive: Candidate | None) -> list[Assumption]:
    """List the assumptions that this drive depends on.

    For a drive that was not tried, they are taken to be those that set its service factor.
    """
    if was_tried(drive):
        return phrases.decisive(selection)
    if selection.duty.service_factor:
        return []
    return [assumption for assumption in selection.assumptions if assumption.key in _SERVICE_KEYS]


def minor_assumptions(selection: Selection, drive: Candidate | None) -> list[Assumption]:
    """List the assumptions that a report states nowhere else, and that bear on this drive."""
    left_out = {*_ALWAYS_STATED, *(assumption.key for assumption in deciding(selection, drive))}
    if drive:
        # The diagram, the parts and the check of the speed show what became of these.
        left_out |= {"final_stage", "output_element", "speed_tolerance"}
    return [assumption for assumption in selection.assumptions if assumption.key not in left_out]


def merged_parts(drive: Candidate) -> list[Part]:
    """List a drive's parts, with those that are alike in every way counted on one line."""
    counts: Counter[Part] = Counter()
    for part in drive.parts:
        counts[replace(part, quantity=1)] += part.quantity
    return [replace(part, quantity=count) for part, count in counts.items()]


def part_title(drive: Candidate, part: Part) -> Text:
    """Name a part with its kind, in each language in which its designation does not say that."""
    name = Text.of(phrases.part_name(drive, part))
    if part.kind == "device":
        return name
    kind = PART_KINDS[part.kind]

    def titled(lang: str) -> str:
        names_its_kind = kind.get(lang).lower() in name.get(lang).lower()
        return name.get(lang) if names_its_kind else f"{kind.get(lang)} {name.get(lang)}"

    return Text.each(titled)


def ordering_notes(drive: Candidate) -> dict[Text, list[str]]:
    """Return each stage's notes once, with the designations of the stages that they are about."""
    # The list of parts prints these already.
    specifications = {part.specification for part in drive.parts}
    stages_by_note: dict[Text, list[str]] = {}
    for stage in drive.stages:
        of_series = stage.series_record.ordering_note if stage.series_record else None
        notes = [note for note in (of_series, *stage.notes) if note and note not in specifications]
        if notes:
            stages_by_note.setdefault(Text.join(notes, en=" ", zh=""), []).append(stage.designation)
    return stages_by_note


def device_advice(advice: Iterable[Advice], part: Part) -> Advice | None:
    """Return the advice that calls for this part."""
    return next((entry for entry in advice if entry.device == part.designation), None)


def cautions(advice: Iterable[Advice], drive: Candidate | None) -> list[Advice]:
    """List what must be heeded before ordering. A device that is among the parts is not said again."""
    listed = {part.designation for part in drive.parts} if drive else set()
    kinds = ("warning", "device", "alternative", "question")
    return [entry for entry in advice if entry.kind in kinds and entry.device not in listed]


def _heat_question(drive: Candidate, check: Check) -> Text:
    unit = drive.designation if check.stage is None else drive.stages[check.stage].designation
    question = tr("Ask the maker whether {unit} takes an input of {p} kW without overheating.")
    # At the lowest efficiency that a family may have, the input can work out above what the motor gives.
    power = min(kw for kw in (check.required, drive.motor_kw) if kw)
    return question.format(unit=unit, p=phrases.rounded(power))


def open_points(drive: Candidate) -> list[Text]:
    """List what could not be checked, with what to do about it. Checks with one remedy share a line.

    A check's title is followed by the figure that it requires, unless the remedy has a figure already.
    """
    by_remedy: dict[Text, list[Text]] = {}
    for check in drive.open_questions:
        # A life is only ever compared for a spectrum, and no order waits for that.
        if check.id == "life" and not check.decides:
            continue
        remedy = _heat_question(drive, check) if check.id == "thermal" and check.required else check.remedy
        title = check.title
        remedy_has_a_figure = any(map(str.isdigit, remedy.en))
        if check.required is not None and not remedy_has_a_figure:
            needed = phrases.amount(phrases.rounded(check.required), check.unit)
            title = tr("{label} ({known})").format(label=title, known=needed)
        titles = by_remedy.setdefault(remedy, [])
        titles.append(phrases.in_a_sentence(title) if titles else title)
    return [phrases.labelled(Text.join(titles), remedy) for remedy, titles in by_remedy.items()]


def could_have_served(selection: Selection) -> list[Rejection]:
    """List the rejected families of the kind that the duty calls for, without those never in the running."""
    duty = selection.duty
    kind = "reducer" if duty.is_fixed else "variator"
    # Where nothing is offered, even the speeds that a family lacks are part of the answer.
    passed_over = (*_NEVER_TRIED, "speed-range") if selection.offer else _NEVER_TRIED
    contenders = []
    for rejection in selection.rejected:
        family = families()[rejection.family]
        is_of_the_kind = family.kind == kind and ("linear" in family.traits) == duty.is_linear
        if is_of_the_kind and rejection.rule not in passed_over:
            contenders.append(rejection)
    return contenders
