"""Writes the answer to an enquiry as a row of the result workbook."""

import json
from collections.abc import Iterable, Mapping, Sequence

from drivesel.batch.enquiries import Enquiry, EnquiryFinding
from drivesel.core.errors import Problem
from drivesel.core.text import Text, tr, tr_in
from drivesel.reports import phrases
from drivesel.selection import Candidate, Selection
from drivesel.tabular.writing import OutputSheet, write_xlsx

# A row's cells, by the names in RESULT_COLUMNS.
Result = dict[str, object]

# `quote from-batch` reads the result by these names, so they are the same in both languages.
RESULT_COLUMNS = (
    "row",
    "name",
    "quantity",
    "status",
    "designation",
    "motor_kw",
    "speed_min",
    "speed_max",
    "service_factor",
    "utilisation",
    "headroom",
    "message",
    "not_checked",
    "alternatives",
    "protective_devices",
    "warnings",
    "assumptions",
    "duty",
    "parts",
    "specification",
    "inverter",
    "remark",
    "applied",
    "to_check",
    "unconfirmed",
)
STATUSES = {
    "fits": tr("fits"),
    "fits-as-remarked": tr("fits as remarked"),
    "check-remark": tr("check the remark"),
    "specified": tr("to ask of a maker"),
    "provisional": tr("provisional"),
    "none": tr_in("batch", "nothing fits"),
    "error": tr("error"),
}
# A row with one of these needs nothing more from a person.
SETTLED = ("fits", "fits-as-remarked")
# A row with one of these can go on a quotation without a reason being given.
QUOTABLE = (*SETTLED, "check-remark", "specified")


def error_result(enquiry: Enquiry, problems: Iterable[Problem], lang: str) -> Result:
    """Return the row of an enquiry that could not be answered, with its faults as the message."""
    faults = (Problem(problem.message, problem.field).describe(lang) for problem in problems)
    return _about_the_row(enquiry, lang) | {"status": "error", "message": " ".join(faults)}


def selection_result(enquiry: Enquiry, selection: Selection, lang: str) -> Result:
    """Return the row of an answered enquiry.

    It leads with the selection's offer, or where there is none with the first provisional drive.
    """
    result = _about_the_row(enquiry, lang) | _about_the_duty(selection, lang)
    drive = selection.offer or next(iter(selection.provisional), None)
    if drive is None:
        misses = [
            f"{miss.designation}: {phrases.to_change(miss).get(lang)}" for miss in selection.near_misses
        ]
        return result | {"status": "none", "message": " ".join(misses)}
    listed = selection.candidates or selection.provisional
    others = [other.designation for other in listed if other.designation != drive.designation]
    result["status"] = _status(enquiry, drive)
    result["alternatives"] = "; ".join(others[:2])
    return result | _about_the_drive(drive, lang)


def _status(enquiry: Enquiry, drive: Candidate) -> str:
    if drive.verdict != "pass":
        return "specified" if drive.is_only_specified else "provisional"
    if enquiry.to_check:
        return "check-remark"
    return "fits-as-remarked" if enquiry.applied else "fits"


def _about_the_row(enquiry: Enquiry, lang: str) -> Result:
    """Return a row that has every column, with those filled in that need no selection."""
    unconfirmed = dict.fromkeys(finding.words for finding in enquiry.to_check)
    return dict.fromkeys(RESULT_COLUMNS) | {
        "row": enquiry.place,
        "name": enquiry.name,
        "quantity": enquiry.quantity,
        "remark": enquiry.remark or None,
        "applied": _findings(enquiry.applied, lang),
        "to_check": _findings(enquiry.to_check, lang),
        "unconfirmed": "; ".join(words for words in unconfirmed if words in enquiry.remark) or None,
    }


def _findings(findings: Sequence[EnquiryFinding], lang: str) -> str | None:
    lines = []
    for finding in findings:
        outcome = finding.outcome.get(lang)
        lines.append(f"“{finding.words}” → {outcome}" if outcome else f"“{finding.words}”")
    return "\n".join(lines) or None


def _about_the_duty(selection: Selection, lang: str) -> Result:
    def advice(*kinds: str) -> str:
        return " ".join(piece.text.get(lang) for piece in selection.advice if piece.kind in kinds)

    return {
        "protective_devices": advice("device"),
        "warnings": advice("warning", "alternative", "question"),
        "assumptions": phrases.assumption_line(selection.assumptions).get(lang),
        "duty": json.dumps(selection.duty.to_json(), ensure_ascii=False),
        "specification": _described(selection.specification, lang),
        "inverter": _described(selection.inverter, lang),
    }


def _about_the_drive(drive: Candidate, lang: str) -> Result:
    """Return a row's cells on its drive. The message names the stages, or what must still be asked."""
    if drive.verdict == "pass":
        message = Text.join(map(phrases.stage_line, drive.stages), " + ", " + ")
    elif drive.is_only_specified:
        message = phrases.to_specify(drive)
    else:
        message = phrases.to_ask(drive)
    off_speed = phrases.off_speed(drive)
    if off_speed.en:
        message = Text.join((off_speed, message), en=" ", zh="")
    return {
        "designation": drive.designation,
        "motor_kw": _rounded(drive.motor_kw),
        "speed_min": _rounded(drive.speed_min),
        "speed_max": _rounded(drive.speed_max),
        "service_factor": _rounded(drive.service_factor),
        "utilisation": _rounded(drive.utilisation),
        "parts": phrases.parts_line(drive).get(lang),
        "headroom": phrases.headroom_line(drive).get(lang) if drive.verdict == "pass" else None,
        "message": message.get(lang),
        "not_checked": phrases.not_checked(drive).get(lang),
    }


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 3)


def _described(drive: Candidate | None, lang: str) -> str | None:
    """Describe in one cell a drive that is offered beside the first, such as the inverter drive."""
    if drive is None:
        return None
    facts = (Text.of(drive.designation), phrases.to_specify(drive), drive.motor)
    summary = Text.join((fact for fact in facts if fact.en), "; ", "；").get(lang)
    verdict = phrases.inverter_verdict(drive).get(lang)
    return f"{summary} — {verdict}" if verdict else summary


def result_workbook(
    results: Iterable[Mapping[str, object]], notes: Sequence[Problem] = (), lang: str = "en"
) -> bytes:
    """Write the results as a workbook, with any notes on how the sheet was read on a second sheet."""
    rows = [[result.get(column) for column in RESULT_COLUMNS] for result in results]
    sheets = [OutputSheet(tr("Results").get(lang), RESULT_COLUMNS, rows)]
    if notes:
        title = tr("Notes on the sheet").get(lang)
        sheets.append(OutputSheet(title, [title], [[note.describe(lang)] for note in notes]))
    return write_xlsx(sheets)
