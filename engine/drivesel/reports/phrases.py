"""Words a selection for the terminal, the report, the workbook and the web page alike.

Templates know this module as `say`. Users' copies of them call it by name, so no public name may change
or leave it.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from drivesel.catalogue.records import RATING_FIELDS, Correction
from drivesel.core.check import Check
from drivesel.core.text import Text, figure, tr, tr_in
from drivesel.duty import Assumption, Duty
from drivesel.duty.keys import duty_keys
from drivesel.inference.conclusions import Advice
from drivesel.reports.vocabulary import (
    ACCESSORIES,
    ADVICE_KINDS,
    CHARACTERISTICS,
    CHECK_VERDICTS,
    DASH,
    DIMENSION_NAMES,
    NONE_OF_OURS,
    NOT_GIVEN,
    OUTSIDE_RANGE,
    PART_KINDS,
    STATUSES,
    TAGS,
    VERDICTS,
)
from drivesel.selection.results import Candidate, Part, Rejection, Selection, Stage

# Templates reach these words through this module too.
__all__ = ["ADVICE_KINDS", "CHECK_VERDICTS", "NONE_OF_OURS", "PART_KINDS"]

# Keeps an error of floating point from tipping a whole percentage to the next.
_ROUNDING_SLACK = 1e-6
# Utilisations closer than this read as the same percentage.
_HALF_A_PERCENT = 0.005


# Figures and labels.


def amount(value: float | None, unit: str = "") -> Text:
    """Write a value with its unit, or a dash if it is not known."""
    return DASH if value is None else Text.of(f"{figure(value)} {unit}".strip())


def rounded(value: float | None, digits: int = 4) -> float | None:
    """Round to so many significant digits."""
    if not value:
        return value
    return float(f"{value:.{digits}g}")


def share(value: float | None) -> Text:
    """Write a share as a percentage. It is rounded up, so that an overload never prints as 100%."""
    return DASH if value is None else Text.of(f"{math.ceil(100 * value - _ROUNDING_SLACK)}%")


def share_left(utilisation: float | None) -> Text:
    """Write what a utilisation leaves of its limit as a percentage, rounded down."""
    if utilisation is None:
        return DASH
    return Text.of(f"{math.floor(100 * (1 - utilisation) + _ROUNDING_SLACK)}%")


def margin(check: Check) -> Text:
    """Write the share of a check's limit that is left. A temperature in °C has none."""
    return DASH if check.unit == "°C" else share_left(check.utilisation)


def span(low: float | None, high: float | None, unit: str = "r/min") -> Text:
    """Write a range, such as "200–900 r/min", or one value if its ends print alike."""
    if low is None or high is None:
        return NOT_GIVEN
    if figure(low) == figure(high):
        return amount(high, unit)
    template = tr("{low} to {high}") if low < 0 else tr("{low}–{high}")
    return template.format(low=low, high=amount(high, unit))


def labelled(label: Text | str, value: Text | str) -> Text:
    return tr("{label}: {value}").format(label=label, value=value)


def in_a_sentence(label: Text) -> Text:
    """Lower a label's first letter, unless its first word is a name such as V-belts."""
    if label.en[1:2].islower():
        return label._replace(en=label.en[0].lower() + label.en[1:])
    return label


def labels_line(labels: Iterable[Text]) -> Text:
    return Text.join(map(in_a_sentence, labels))


def pairs_line(rows: Iterable[tuple[Text, Text]]) -> Text:
    """Join labels and values in one line, as in "load: steady; mounting: vertical"."""
    pairs = (labelled(in_a_sentence(label), value) for label, value in rows)
    return Text.join(pairs, "; ", "；")


# The duty and its assumptions.


def duty_line(duty: Duty) -> Text:
    """Sum up a duty's speeds and load in one line."""
    load = duty.curve
    if duty.is_linear:
        template = tr("{speeds}, thrust {t} N")
    elif duty.is_fixed:
        template = tr("{speeds} fixed, {t} N·m, {p} kW")
    else:
        template = tr("{speeds}, {kind}, up to {t} N·m and {p} kW")
    kind = CHARACTERISTICS[load.characteristic]
    line = template.format(speeds=span(load.low, load.high), kind=kind, t=load.max_torque, p=load.max_power)
    return tr("{duty}, overhauling").format(duty=line) if duty.overhauls else line


def given_rows(duty: Duty) -> list[tuple[Text, Text]]:
    """List the label and value of each key that the duty gives, other than its name."""
    return [(duty_keys()[name].label, duty.shown(name)) for name in duty.given if name != "name"]


def typed_line(duty: Duty) -> Text:
    """Give the figures that were typed in units of their own, as they were typed."""
    return pairs_line((duty_keys()[name].label, duty.shown(name)) for name in duty.typed_with_units)


def assumption_line(assumptions: Iterable[Assumption]) -> Text:
    return pairs_line((assumed.label, assumed.shown) for assumed in assumptions)


def weighty(assumptions: Iterable[Assumption]) -> list[Assumption]:
    """List the assumptions about the machine and its service, which are those that enter the arithmetic."""
    return [assumed for assumed in assumptions if duty_keys()[assumed.key].group in ("machine", "service")]


def decisive(selection: Selection) -> list[Assumption]:
    """List the assumptions that would change the selected drive if they were wrong."""
    return list(dict.fromkeys(other.assumption for other in selection.sensitivities))


def if_wrong(selection: Selection, assumption: Assumption) -> list[Text]:
    """Say which drive would be selected at each value of an assumption that changes the choice."""
    nothing = tr("no rated drive fits")
    return [
        tr("If {value}: {outcome}").format(value=other.shown, outcome=other.designation or nothing)
        for other in selection.sensitivities
        if other.assumption == assumption
    ]


# What a drive is made of.


def train_name(drive: Candidate) -> Text:
    return Text.join(dict.fromkeys(stage.name for stage in drive.stages), " + ", " + ")


def stage_line(stage: Stage) -> Text:
    return tr("{name} ({status})").format(name=stage.name, status=STATUSES[stage.status])


def parts_line(drive: Candidate) -> Text:
    counted = []
    for part in drive.parts:
        name = part_name(drive, part)
        counted.append(Text.join((f"{part.quantity} ×", name), en=" ", zh=" ") if part.quantity > 1 else name)
    return Text.join(counted, "; ", "；")


def part_name(drive: Candidate, part: Part) -> Text | str:
    """Name a part by its designation, or a device in words, as its designation is only a key for prices."""
    if part.kind != "device":
        return part.designation
    advised = {advice.device: advice.name for advice in drive.advice if advice.device and advice.name}
    return (ACCESSORIES | advised).get(part.designation, part.designation)


def to_specify(drive: Candidate) -> Text:
    """Give the ratings to ask a maker for, where a gear unit has no maker yet."""
    wanted = {stage.designation for stage in drive.stages if stage.status == "specified"}
    return Text.join((part.specification for part in drive.parts if part.designation in wanted), "; ", "；")


def specification_line(drive: Candidate) -> Text:
    return labelled(drive.designation, to_specify(drive))


def setting(advice: Advice) -> Text:
    """Give a device's setting, which is always that at the driven shaft."""
    return amount(advice.setting, advice.unit or "")


def dimension_rows(stage: Stage) -> list[tuple[Text, Text | None]]:
    """List a unit's dimensions by their labels, with None for each that the catalogue lacks."""
    # A unit has a hollow output or a solid one, so the other's sizes are not missing.
    is_hollow = bool(stage.rating and stage.rating.bore)
    of_the_other_output = ("shaft_diameter", "shaft_length") if is_hollow else ("bore",)
    rows = []
    for name, (label, unit) in DIMENSION_NAMES.items():
        value = getattr(stage.rating, name, None)
        if value or name not in of_the_other_output:
            rows.append((label, None if value is None else amount(value, unit)))
    return rows


def correction_line(fix: Correction) -> Text:
    """Say what a catalogue printed, what is used in its place, and why."""
    field = RATING_FIELDS[fix.field].label if fix.field in RATING_FIELDS else fix.field
    if fix.accepts:
        return labelled(field, fix.reason)
    template = tr("Printed {printed}, used {used}.")
    if fix.printed == fix.used:
        template = tr("Printed {printed}, doubtful but kept.")
    elif not fix.used:
        template = tr("Printed {printed}, not used.")
    change = template.format(printed=fix.printed or NOT_GIVEN, used=fix.used)
    return tr("{field}: {change} {reason}").format(field=field, change=change, reason=fix.reason)


# How a drive meets the duty.


def factor_line(candidate: Candidate) -> Text:
    """Give each stage's service factor with its source. The stages are named if there are several."""
    lines = []
    for stage in candidate.stages:
        line = tr("{k} ({source})").format(k=stage.service_factor, source=stage.factor_source)
        if len(candidate.stages) > 1:
            line = Text.join((stage.label, line), en=" ", zh=" ")
        lines.append(line)
    return Text.join(dict.fromkeys(lines), "; ", "；")


def tighter_check(drive: Candidate) -> Check | None:
    """Return the check that a growing load would fail before it reached the torque rating, if any."""
    tightest = drive.tightest
    if tightest and (tightest.utilisation or 0.0) > (drive.utilisation or 0.0) + _HALF_A_PERCENT:
        return tightest
    return None


def headroom_line(candidate: Candidate) -> Text:
    """Say how much more load a drive takes, and over what wider speeds it takes this load."""
    room = candidate.headroom
    if room is None:
        return DASH
    load = tr("{x}% more load").format(x=math.floor(100 * room.load + _ROUNDING_SLACK))
    if limit := tighter_check(candidate):
        load = tr("{load} (limit: {check})").format(load=load, check=in_a_sentence(limit.title))
    duty = candidate.duty
    speeds = span(room.speed_min, room.speed_max)
    if duty.is_fixed or speeds == span(duty.curve.low, duty.curve.high):
        return load
    return tr("{load}, or this load over {speeds}").format(load=load, speeds=speeds)


def energy_line(candidate: Candidate) -> Text:
    duty = candidate.duty
    energy = candidate.yearly_energy
    if energy is None or candidate.efficiency is None:
        return tr("not known: no efficiency is given")
    if duty.spectrum:
        basis = tr("over the spectrum")
    elif duty.usual_speed:
        basis = tr("at the usual speed")
    else:
        basis = tr("at full load")
    return tr("{e} kWh {basis}, {h} h, efficiency {eta}; without motor losses").format(
        e=rounded(energy, 3),
        basis=basis,
        h=duty.hours_per_day * duty.days_per_year,
        eta=round(candidate.efficiency, 2),
    )


def off_speed(drive: Candidate) -> Text:
    """State the speed that a drive gives, if that is beyond the usual tolerance. A headline must say so."""
    error = drive.speed_error
    if error is None or abs(error) <= drive.duty.speed_tolerance:
        return Text.of("")
    if error > 0:
        template = tr("It gives {n} r/min, {e}% faster than asked.")
    else:
        template = tr("It gives {n} r/min, {e}% slower than asked.")
    return template.format(n=rounded(drive.speed_max, 3), e=round(100 * abs(error), 1))


def poor_fit_line(drive: Candidate) -> Text:
    reasons = Text.join((reason.text for reason in drive.poor_fit), en=" ", zh="")
    return tr("It suits this duty poorly. {why}").format(why=reasons)


def inverter_verdict(drive: Candidate) -> Text:
    """Say whether the inverter drive or the variator is the better choice, and why."""
    return Text.join(
        (reason.text for reason in drive.preferences if reason.rule == "inverter"), en=" ", zh=""
    )


def checks_by_stage(drive: Candidate) -> list[Check]:
    """List a drive's checks in the order of its stages. Those of the whole drive come last."""
    return sorted(drive.checks, key=lambda check: math.inf if check.stage is None else check.stage)


def not_checked(candidate: Candidate) -> Text:
    return Text.join(dict.fromkeys(check.title for check in candidate.open_questions), "; ", "；")


def to_change(candidate: Candidate) -> Text:
    """Say what would have to change for a drive that fails."""
    parts = [reason.text for reason in candidate.exclusions] + [check.remedy for check in candidate.failures]
    return Text.join(dict.fromkeys(parts), en=" ", zh="")


def to_ask(candidate: Candidate) -> Text:
    """Say what must be learnt before a provisional drive can be relied on."""
    return Text.join(dict.fromkeys(check.remedy for check in candidate.undecided), en=" ", zh="")


def remark(drive: Candidate) -> Text:
    """Give a drive's headroom if it fits, what to change if it fails, or else what to ask."""
    if drive.verdict == "pass":
        return headroom_line(drive)
    if drive.verdict == "fail":
        return to_change(drive)
    return to_ask(drive)


# The drives and families of a selection.


def find_drive(selection: Selection, designation: str) -> Candidate | None:
    """Find a drive among all that the selection shows."""
    drives = (
        *selection.candidates,
        *selection.others,
        *selection.provisional,
        selection.specification,
        selection.inverter,
        *selection.near_misses,
    )
    return next((drive for drive in drives if drive and drive.designation == designation), None)


def by_range(selection: Selection) -> list[tuple[Text | None, Sequence[Candidate]]]:
    """Group the drives that fit, with those outside the office's range apart, under a heading."""
    groups = [(None, selection.candidates), (OUTSIDE_RANGE, selection.others)]
    return [(heading, drives) for heading, drives in groups if drives]


def note(candidate: Candidate, offer: Candidate | None = None) -> Text:
    """Write the remark beside a drive in the ranking: why it is listed, and what speaks against it.

    The ranking's first drive is called recommended only if it is in production, is no poor fit, and is
    the `offer`, where one is given.
    """
    statuses = dict.fromkeys(stage.status for stage in candidate.stages if stage.status != "production")
    why = TAGS[candidate.tag]
    if candidate.tag == "recommended" and (statuses or candidate.poor_fit):
        why = TAGS["alternative"]
    elif candidate.tag == "recommended" and offer and offer.designation != candidate.designation:
        why = tr("best variator") if offer.is_inverter_fed else TAGS["alternative"]
    poor = tr("a poor fit") if candidate.poor_fit else Text.of("")
    parts = [why, poor, *(STATUSES[status] for status in statuses)]
    return Text.join((part for part in parts if part.en), "; ", "；")


def standing(selection: Selection, drive: Candidate) -> str:
    """Return the key, in reports/wording/selection.toml, of the words above a drive's designation.

    - `inverter_leads`: the offer has an inverter, and is rated or is preferred to the drives that fit.
    - `specified_instead`: the offer is a specification, though a production drive fits.
    - `specification`: the offer is a specification for any other reason.
    - `poor_fit`, `recommended`: the drive passes, and suits the duty poorly or else is ranked first.
    - `drive_pass`, `drive_fail`, `drive_unknown`: any other drive goes by its verdict.
    """
    offer = selection.offer
    if offer and drive.designation == offer.designation:
        if offer.is_inverter_fed and (selection.candidates or not offer.is_specification):
            return "inverter_leads"
        if offer.is_specification:
            best = selection.recommended
            return "specified_instead" if best and best.is_production else "specification"
    if drive.verdict == "pass" and drive.poor_fit:
        return "poor_fit"
    if drive.verdict == "pass" and drive.tag == "recommended":
        return "recommended"
    return f"drive_{drive.verdict}"


class RejectedGroup(NamedTuple):
    families: Text
    reason: Text
    source: Text


def rejected_groups(rejected: Sequence[Rejection]) -> list[RejectedGroup]:
    """Group the rejected families by their reason. Those that merely have no catalogue come last."""
    by_rule: dict[str, list[Rejection]] = {}
    for rejection in sorted(rejected, key=lambda rejection: rejection.rule == "not-catalogued"):
        by_rule.setdefault(rejection.rule, []).append(rejection)
    groups = []
    for group in by_rule.values():
        names = Text.join((rejection.name for rejection in group), "; ", "；")
        groups.append(RejectedGroup(names, group[0].reason, group[0].source))
    return groups


# Drives side by side.

# A label, and a cell for each drive.
Row = tuple[Text, list[Text]]


def performance_rows(drives: Sequence[Candidate]) -> list[Row]:
    """List a row for each figure of performance, with a cell for each drive."""
    return _known(
        [
            (tr("Motor"), [amount(drive.motor_kw, "kW") for drive in drives]),
            (tr("Speeds"), [span(drive.speed_min, drive.speed_max) for drive in drives]),
            (tr("Service factor"), [amount(drive.service_factor) for drive in drives]),
            (tr("Torque used"), [share(drive.utilisation) for drive in drives]),
            (tr("Efficiency"), [amount(rounded(drive.efficiency, 2)) for drive in drives]),
            (tr("Energy a year"), [amount(rounded(drive.yearly_energy, 3), "kWh") for drive in drives]),
        ]
    )


def comparison_rows(drives: Sequence[Candidate]) -> list[Row]:
    """List the rows of a whole comparison: what each drive is, its performance, and its sizes."""
    size_rows = [
        (label, [_sizes(drive, name, unit) for drive in drives])
        for name, (label, unit) in DIMENSION_NAMES.items()
    ]
    return [
        (tr("Verdict"), [VERDICTS[drive.verdict] for drive in drives]),
        (tr("Series"), [train_name(drive) for drive in drives]),
        (tr_in("phrases", "Status"), [_statuses(drive) for drive in drives]),
        *performance_rows(drives),
        *_known(size_rows),
        (tr("Checks unknown"), [Text.of(str(len(drive.open_questions))) for drive in drives]),
    ]


def _known(rows: Iterable[Row]) -> list[Row]:
    """Drop the rows that hold only dashes."""
    return [(label, cells) for label, cells in rows if any(cell != DASH for cell in cells)]


def _sizes(drive: Candidate, dimension: str, unit: str) -> Text:
    """Give one dimension of each of a drive's units, as in "35 kg + 12 kg"."""
    sizes = [getattr(stage.rating, dimension) for stage in drive.stages if stage.rating]
    if not any(sizes):
        return DASH
    return Text.join((amount(size, unit) for size in sizes), " + ", " + ")


def _statuses(drive: Candidate) -> Text:
    return Text.join(dict.fromkeys(STATUSES[stage.status] for stage in drive.stages))
