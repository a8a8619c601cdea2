"""Sets an old unit and its replacements in one table, for the terminal, the page and the report."""

from collections.abc import Mapping
from typing import NamedTuple

from drivesel.core.text import Text, figure, tr, tr_in
from drivesel.core.us_units import shown_unit, shown_value
from drivesel.reports import phrases
from drivesel.reports.letterhead import Letterhead
from drivesel.selection.drives import Candidate
from drivesel.selection.replacing.replacement import ComparedFigure, Replacement

OLD = tr("Old unit")
LEGEND = tr(
    "Torque is the rating at the old unit's lowest and top speed, and a dash is not in the catalogue. "
    "Only the old unit is known here: if its machine lifts a load or can run back, select for the machine."
)


class DriveGroup(NamedTuple):
    title: Text
    drives: tuple[Candidate, ...]


def groups(replacement: Replacement) -> list[DriveGroup]:
    """Group the drives under headings, in the order in which they are printed. Empty groups are left out.

    Where only drives from outside the office's range fit, its own that fall slightly short come first.
    """
    selection = replacement.selection
    short = DriveGroup(tr("Fall slightly short"), selection.near_misses)
    if not selection.outside_range:
        fitting = DriveGroup(tr_in("replacement", "Fit"), selection.candidates)
        listed = [fitting, short, DriveGroup(phrases.OUTSIDE_RANGE, selection.others)]
    elif any(drive.main.series in selection.office_range for drive in short.drives):
        listed = [short, DriveGroup(phrases.OUTSIDE_RANGE, selection.candidates)]
    else:
        listed = [DriveGroup(phrases.OUTSIDE_RANGE, selection.candidates), short]
    listed += [
        DriveGroup(tr("Provisional, ask the maker"), () if selection.candidates else selection.provisional),
        DriveGroup(tr("To ask any maker for"), (selection.specification,) if selection.specification else ()),
        DriveGroup(tr("With an inverter"), (selection.inverter,) if selection.inverter else ()),
    ]
    return [group for group in listed if group.drives]


def header() -> list[Text]:
    """List the headings of the table's figures, in the order of `cells`."""
    columns = (
        (tr("Speed"), "r/min"),
        (tr("Torque"), "N·m"),
        (tr("Shaft"), "mm"),
        (tr("Centre height"), "mm"),
    )
    pattern = tr("{label} ({unit})")
    return [*(pattern.format(label=label, unit=shown_unit(unit)) for label, unit in columns), tr("Motor kW")]


def cells(replacement: Replacement, drive: Candidate | None = None) -> list[Text]:
    """Give a drive's figures under `header`, each with its difference. Without a drive, the old unit's."""
    if drive:
        figures = replacement.differences(drive)
    else:
        figures = {name: ComparedFigure(value, value) for name, value in replacement.figures.items()}
    ends = ("max",) if replacement.old.duty.is_fixed else ("min", "max")
    speeds = (_with_share(figures[f"speed_{end}"], "r/min") for end in ends)
    torques = (_with_share(figures[f"torque_at_{end}"], "N·m") for end in ends)
    return [
        Text.of(" … ".join(speeds)),
        Text.of(" … ".join(torques)),
        _shaft(figures),
        Text.of(_with_change(figures["centre_height"], "mm")),
        Text.of(_motor(figures)),
    ]


def _shaft(figures: Mapping[str, ComparedFigure]) -> Text:
    if figures["bore"].new is None:
        return Text.of(_with_change(figures["shaft_diameter"], "mm"))
    return tr("bore {size}").format(size=_with_change(figures["bore"], "mm"))


def _motor(figures: Mapping[str, ComparedFigure]) -> str:
    power = _number(figures["motor_kw"].new, "")
    poles = figures["poles"].new
    return f"{power} ({poles}P)" if poles else power


def _number(value: float | None, unit: str) -> str:
    return "–" if value is None else figure(shown_value(value, unit), 3)


def _with_share(difference: ComparedFigure, unit: str) -> str:
    """Write the new figure with its change as a percentage, as in "61 (+2%)"."""
    share = round(100 * difference.change / difference.old) if difference.change and difference.old else 0
    return _number(difference.new, unit) + (f" ({share:+}%)" if share else "")


def _with_change(difference: ComparedFigure, unit: str) -> str:
    """Write the new figure with its change in the same unit, as in "35 (+5)"."""
    if not difference.change:
        return _number(difference.new, unit)
    sign = "+" if difference.change > 0 else ""
    return f"{_number(difference.new, unit)} ({sign}{_number(difference.change, unit)})"


def shortfall(drive: Candidate) -> Text:
    """Name the checks that a drive fails, each with the share of its limit that the duty takes."""
    pattern = tr("{label} ({known})")
    faults = (
        pattern.format(label=check.title, known=phrases.share(check.utilisation)) for check in drive.failures
    )
    return tr("Fails: {faults}").format(faults=Text.join(faults, "; ", "；"))


def remark(replacement: Replacement, drive: Candidate) -> Text | None:
    """Say what a drive fails or what to ask a maker for, or else what it changes."""
    if drive.verdict == "fail":
        return shortfall(drive)
    parts = [phrases.to_specify(drive), *(change.text for change in replacement.changes(drive))]
    sentence = Text.join((part for part in parts if part.en), "; ", "；")
    return sentence if sentence.en else None


def old_name(replacement: Replacement) -> Text:
    return Text.of(replacement.old.designation) if replacement.old.designation else OLD


def basis(replacement: Replacement) -> Text:
    """Say what the old unit was taken to be, and which duty the new drives were checked against."""
    old = replacement.old
    duty = replacement.selection.duty
    sentences = [tr("{name}.").format(name=old.name), *old.notes]
    if duty.service_factor:
        wording = tr("Taken as the duty, at a service factor of {k}: {duty}.")
    else:
        wording = tr("Taken as the duty: {duty}. The service factor follows from the load and hours.")
    sentences.append(wording.format(k=duty.service_factor, duty=phrases.duty_line(duty)))
    if duty.curve.max_torque < old.duty.curve.max_torque:
        eased = tr(
            "So that the old motor's size can be kept, this torque is below the old unit's {torque} N·m; "
            "the service factor keeps the gears as strong."
        )
        sentences.append(eased.format(torque=float(old.duty.curve.max_torque)))
    return Text.join(sentences, en=" ", zh="")


def replacement_pdf(
    replacement: Replacement, lang: str = "en", letterhead: Letterhead | None = None
) -> bytes:
    """Make the selection report, which opens with this table."""
    from drivesel.reports.pdf import render_pdf
    from drivesel.reports.selection import selection_html

    rows = {}
    for title, drives in groups(replacement):
        rows[title] = [
            (drive.designation, remark(replacement, drive), cells(replacement, drive)) for drive in drives
        ]
    table = {
        "title": tr("Replace an old unit"),
        "headline": replacement.headline,
        "basis": basis(replacement),
        "header": header(),
        "groups": {OLD: [(old_name(replacement), None, cells(replacement))], **rows},
        "legend": LEGEND,
    }
    return render_pdf(selection_html(replacement.selection, lang, differences=table, letterhead=letterhead))
