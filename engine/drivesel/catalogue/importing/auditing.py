"""Audits a file's rows among the units that stay, and records the findings that a person accepts."""

from collections.abc import Sequence
from dataclasses import replace

from drivesel.catalogue.audit.findings import Finding
from drivesel.catalogue.audit.neighbours import audit
from drivesel.catalogue.columns import written
from drivesel.catalogue.db.table_rows import label
from drivesel.catalogue.db.validation import text_problems
from drivesel.catalogue.importing.drafts import Draft, Log, RatedDraft
from drivesel.catalogue.importing.named_rows import row_name
from drivesel.catalogue.importing.power_limits import explained_by_a_limit, rating_concerned
from drivesel.catalogue.rated import gear_torque
from drivesel.catalogue.records import Correction, Rating
from drivesel.core.errors import Problem
from drivesel.core.text import Text, tr

# Engineering judgement: a fault in this share of a file's rows is no misprint.
_MOST_ROWS = 0.8
# In characters.
_LONGEST_REASON = 1000
# The audit's rules by which a doubtful row may be rated above what the unit carries.
_DOUBTS_OF_A_RATING = (
    "efficiency",
    "torque-power",
    "torque-rises",
    "power-falls",
    "points",
    "ratio",
    "ratio-date",
    "service-factor",
    "frame-leap",
)
# Engineering judgement: a frame may be a little weaker than the one below, but this much is a misprint.
_FAR_WEAKER = 2.0

_SEE_ROW = tr("{message} See row {row}.")
NEEDS_REASON = tr("say why the audit's finding is accepted. The reason is kept with the unit.")
_NAME_THE_UNIT = tr(
    "names no unit, and in N·m most rows would give more power than they take. "
    "Name the unit in the header or in the mapping, as in {header}={key} (lbf·in)."
)
_ACCEPTED = tr("Accepted in spite of the audit: {reason}")
_POWER_LIMIT = tr(
    "The torque needs more than the printed input power. Several ratios share that power, so it is taken as "
    "the maker's limit, and the lower rating governs."
)
_ACCEPTANCE_NOTED = tr("the audit's finding was accepted, and your reason recorded.")


def audit_in_place(
    rated: list[RatedDraft], staying: Sequence[Rating], accepted_row_ids: set[int], reason: str, log: Log
) -> list[Finding]:
    """Return the audit's findings, each pointed at its cell in the file.

    A finding in an accepted row, or one that a maker's limit on power explains, is not returned. It becomes a
    correction of its rating in `rated`.
    """
    reason_problems = list(text_problems("reason", reason, _LONGEST_REASON))
    if reason_problems or (accepted_row_ids and not reason.strip()):
        log.problems += reason_problems or [Problem(NEEDS_REASON, "reason")]
        accepted_row_ids = set()
    ratings = [rating for _, rating in rated]
    all_findings = audit([*staying, *ratings])
    if problem := _torques_in_another_unit(rated, all_findings):
        log.problems.append(problem)
        return []
    place_by_id = {id(rating): place for place, rating in enumerate(ratings)}
    explained_ids = explained_by_a_limit(all_findings, ratings)
    findings = []
    for finding in all_findings:
        # A finding concerns one unit, and may compare it with another. Either may be a stored one.
        place = place_by_id.get(id(finding.rating))
        own_row = _row_at(rated, place, finding)
        other_row = _row_at(rated, place_by_id.get(id(finding.other)), finding)
        is_accepted = own_row is not None and id(own_row.row) in accepted_row_ids and finding.acceptable
        if place is not None and own_row and (is_accepted or id(finding) in explained_ids):
            draft, rating = rated[place]
            why = _ACCEPTED.format(reason=reason.strip()) if is_accepted else _POWER_LIMIT
            rated[place] = RatedDraft(draft, _with_accepted(rating, finding, why))
            log.note(own_row, _ACCEPTANCE_NOTED if is_accepted else _POWER_LIMIT)
        elif blamed := own_row or other_row:
            findings.append(_pointed(finding, blamed, own_row, other_row))
            if is_a_fault(finding):
                log.faulty.append(blamed)
            if other_row and _casts_doubt_on_other(finding):
                log.faulty.append(other_row)
    return sorted(findings, key=lambda finding: (finding.problem.sheet or "", finding.problem.row or 0))


def is_a_fault(finding: Finding) -> bool:
    """Return whether `skip_faulty` leaves the row out, as impossible or because its rating is in doubt."""
    if finding.rule == "weaker-frame" and finding.other:
        return gear_torque(finding.other) > _FAR_WEAKER * gear_torque(finding.rating)
    return finding.blocking or finding.rule in _DOUBTS_OF_A_RATING


def _casts_doubt_on_other(finding: Finding) -> bool:
    """Return whether the row that a faulty one disagrees with is to be left out too.

    Either of the two may be the misprint, so the higher rating is never kept by itself.
    """
    if finding.other is None or not is_a_fault(finding):
        return False
    return gear_torque(finding.other) > gear_torque(finding.rating)


def _row_at(rated: Sequence[RatedDraft], place: int | None, finding: Finding) -> Draft | None:
    """Return the file's row that rates a unit at the finding's input speed. A stored unit has none."""
    if place is None:
        return None
    draft = rated[place].draft
    return draft.slower_rows.get(finding.input_speed, draft)


def _pointed(finding: Finding, blamed: Draft, own_row: Draft | None, other_row: Draft | None) -> Finding:
    """Return a finding placed at the blamed row, and naming the other row or the stored unit concerned."""
    message = finding.problem.message
    if own_row and other_row:
        message = _SEE_ROW.format(message=message, row=other_row.row.number)
    elif other_row:
        message = tr("{unit}: {message}").format(unit=label(finding.rating), message=message)
    return replace(
        finding,
        problem=blamed.problem(message, finding.field),
        row_name=row_name(blamed.table.sheet, blamed.row.number),
        acceptable=finding.acceptable and own_row is not None,
    )


def _torques_in_another_unit(rated: Sequence[RatedDraft], findings: Sequence[Finding]) -> Problem | None:
    """Ask for the torques' unit, if their header names none and most rows give more power than they take."""
    impossible_ids = {
        id(finding.rating)
        for finding in findings
        if finding.rule == "output-above-input" and "torque" in finding.field
    }
    drafts = [draft for draft, rating in rated if id(rating) in impossible_ids]
    if len(drafts) < max(2, _MOST_ROWS * len(rated)):
        return None
    table = drafts[0].table
    torques = (
        heading for heading in table.headings if heading.column and heading.column.dimension == "torque"
    )
    heading = next(torques, None)
    if heading is None or heading.unit:
        return None
    return table.problem(_NAME_THE_UNIT.format(header=heading.text, key=heading.key), key=heading.key)


def _with_accepted(rating: Rating, finding: Finding, reason: Text) -> Rating:
    """Return the rating with a correction which records that the doubted figure is right as printed."""
    figure = getattr(rating_concerned(rating, finding), finding.field)
    text = str(written(finding.field, figure) or "")
    accepted = Correction(finding.field, printed=text, used=text, reason=reason, accepts=finding.rule)
    return replace(rating, corrections=tuple(dict.fromkeys((*rating.corrections, accepted))))
