"""Makes the supplier enquiry: what a maker must meet, with blanks for the answer.

It goes to a third party, so it is built only from figures and fixed choices. No text that a user
typed into the duty, such as its name, can reach it.
"""

import datetime
from collections.abc import Iterator
from typing import NamedTuple

from drivesel.core.errors import InputError
from drivesel.core.fields import Number
from drivesel.core.text import Text, tr
from drivesel.duty import Duty
from drivesel.duty.keys import duty_keys
from drivesel.reports import phrases
from drivesel.reports.letterhead import Letterhead
from drivesel.reports.plain_names import gear_kind, plain_kind
from drivesel.reports.summary import assumed_conditions, merged_parts, part_title
from drivesel.reports.templating import render_html
from drivesel.reports.vocabulary import NOT_GIVEN
from drivesel.selection.results import Candidate, Part, Selection, Stage
from drivesel.selection.stages.specified import ratings_to_ask
from drivesel.selection.train import Fitted

# The machine's own figures, such as its throughput, are the customer's business.
_STATED_GROUPS = ("service", "dynamics", "operation", "site")

_SOLD_WITH_A_UNIT = ("motor", "inverter", "device", "torque-arm")

# A label and its value.
Row = tuple[Text, Text]


class Item(NamedTuple):
    """An item is a unit that the maker must rate, `like` a catalogued model if there is one.

    Each row is printed with a blank beside it for the maker's figure.
    """

    title: Text
    like: str
    rows: list[Row]


def _at_least(value: float | None, unit: str) -> Text:
    return Text.join(("≥", phrases.amount(phrases.rounded(value), unit)), en=" ", zh=" ")


def _required(fitted: Fitted, drive: Candidate, ids: tuple[str, ...]) -> Iterator[Row]:
    """List what the checks of these `ids` require of one stage."""
    for check in drive.checks:
        is_of_this_stage = check.stage is not None and drive.stages[check.stage] is fitted.stage
        if is_of_this_stage and check.required and check.id in ids:
            yield check.title, _at_least(check.required, check.unit)


def _rated_torque(stage: Stage, rated: float | None) -> Text:
    """Word the rating to ask for, and say whether the running load or something larger sets it."""
    basis = tr("{rating}; the load is {torque} N·m, and the service factor {k}")
    # The rating is rounded up to three figures, which adds at most 1%.
    if rated and rated > 1.01 * stage.service_factor * stage.torque:
        basis = tr("{rating}, for the motor's torque or the peaks; the running load is {torque} N·m")
    return basis.format(rating=_at_least(rated, "N·m"), torque=stage.torque, k=stage.service_factor)


def _overhung_load(fitted: Fitted, load: float) -> Text:
    """Word the overhung load to ask for. If a belt or chain follows, it is that stage's bare pull."""
    least = _at_least(load, "N")
    if not fitted.after:
        return least
    return tr("{load}, before your factor for the sprocket or pulley").format(load=least)


def _output_shaft(stage: Stage) -> Iterator[Row]:
    """Give the output shaft's size, since the coupling, wheel or machine's shaft is chosen to suit it."""
    rating = stage.rating
    if rating and rating.shaft_diameter:
        yield tr("Output shaft"), tr("solid, {d} mm").format(d=rating.shaft_diameter)
    elif rating and rating.bore:
        yield tr("Output shaft"), tr("hollow, {d} mm bore").format(d=rating.bore)


def _gear_rows(fitted: Fitted, drive: Candidate) -> Iterator[Row]:
    """List what a gear unit must meet: its input, its speeds, its ratings and its shaft."""
    asked = ratings_to_ask(fitted)
    stage = fitted.stage
    if fitted.component.starts_train:
        yield tr("Motor"), phrases.amount(drive.motor_kw, "kW")
    else:
        yield tr("Input speed"), phrases.amount(asked["input_speed"], "r/min")
        # The nearest ratio that is made may lie outside the duty's tolerance.
        ratios = [ratio for ratio in (asked["ratio"], asked["ratio_min"], asked["ratio_max"]) if ratio]
        window = phrases.span(min(ratios), max(ratios), unit="")
        yield tr("Ratio"), tr("{label} ({known})").format(label=asked["ratio"], known=window)
    yield tr("Output speed"), phrases.span(stage.speed_min, stage.speed_max)
    yield tr("Rated torque"), _rated_torque(stage, asked["rated_torque"])
    if asked["peak_torque"]:
        yield tr("Peak torque"), _at_least(asked["peak_torque"], "N·m")
    yield from _required(fitted, drive, ("jam-torque",))
    yield tr("Thermal power"), _at_least(asked["thermal_kw"], "kW")
    if asked["radial_load"]:
        yield tr("Overhung load"), _overhung_load(fitted, asked["radial_load"])
    elif not fitted.after and drive.duty.radial_load is None:
        yield tr("Overhung load"), NOT_GIVEN
    if asked["axial_load"]:
        yield tr("Axial load"), _at_least(asked["axial_load"], "N")
    yield from _output_shaft(stage)


def _variator_rows(fitted: Fitted, drive: Candidate) -> Iterator[Row]:
    """List what a variator must meet, with its torque or thrust at both ends of the duty."""
    stage = fitted.stage
    load = drive.duty.curve
    unit = "N" if drive.duty.is_linear else "N·m"
    label = tr("Rated thrust at {n} r/min") if drive.duty.is_linear else tr("Rated torque at {n} r/min")
    yield tr("Output speed"), phrases.span(stage.speed_min, stage.speed_max)
    # Its shaft turns faster than the machine's by the ratio of the stages after it.
    for speed in dict.fromkeys((load.low, load.high)):
        torque = stage.service_factor * load.torque(speed) / fitted.shaft.gain
        yield label.format(n=speed * fitted.shaft.ratio), _at_least(torque, unit)
    yield from _required(fitted, drive, ("peak-torque", "starting-torque", "radial-load", "axial-load"))
    if not drive.duty.is_linear:
        # At the lowest efficiency that a family may have, the input can work out above what the motor gives.
        power = min(fitted.input.power, drive.motor_kw or fitted.input.power)
        yield tr("Thermal power"), _at_least(power, "kW")
    if drive.motor_included:
        yield tr("Motor"), phrases.amount(drive.motor_kw, "kW")
    elif stage.rating and stage.rating.input_speed:
        yield tr("Input speed"), phrases.amount(stage.rating.input_speed, "r/min")


def _whole_drive_rows(drive: Candidate) -> list[Row]:
    shaft = drive.listed[-1].shaft
    return [
        (tr("Output speed"), phrases.span(shaft.low, shaft.high)),
        (tr("Rated torque"), _at_least(drive.service_factor * shaft.torque, "N·m")),
        (tr("Motor"), phrases.amount(drive.motor_kw, "kW")),
    ]


def _like(stage: Stage) -> str:
    """Return the stage's catalogued model, for the maker to match. A specified unit has none."""
    return stage.model if stage.rating else ""


def _items(drive: Candidate) -> list[Item]:
    """List the gear units and variators to ask for. A drive with neither is asked for as a whole."""
    items = []
    for stage, fitted in zip(drive.stages, drive.listed, strict=True):
        if fitted.component.is_gear_unit:
            kind = gear_kind(stage, with_motor=fitted.component.starts_train)
            items.append(Item(kind, _like(stage), list(_gear_rows(fitted, drive))))
        elif fitted.component.is_variator:
            items.append(Item(tr("Mechanical variator"), _like(stage), list(_variator_rows(fitted, drive))))
    return items or [Item(plain_kind(drive), "", _whole_drive_rows(drive))]


def _is_unit(fitted: Fitted) -> bool:
    return fitted.component.is_gear_unit or fitted.component.is_variator


def _other_parts(drive: Candidate) -> list[Part]:
    """List the parts to ask for besides the units.

    With units, those are only the parts that their maker sells too. A drive with no unit asks for all its
    parts. A guard is made on site, so no supplier is asked for one.
    """
    units = {fitted.stage.designation for fitted in drive.listed if _is_unit(fitted)}
    others = [part for part in merged_parts(drive) if part.designation not in units and part.kind != "guard"]
    if not units:
        return others
    return [part for part in others if part.kind in _SOLD_WITH_A_UNIT]


def _stages_left_out(drive: Candidate) -> list[str]:
    """Name the stages, such as a chain, that the maker of the units is not asked for.

    A drive with no unit is asked for as a whole, so nothing is left out of it.
    """
    # Only a motor or an inverter has a motor's `record`.
    mechanical = [fitted for fitted in drive.listed if not fitted.component.record]
    others = [fitted.stage.designation for fitted in mechanical if not _is_unit(fitted)]
    return others if len(others) < len(mechanical) else []


def _conditions(duty: Duty) -> Iterator[Row]:
    """List the service conditions: those given as a figure or a fixed choice, and then those assumed."""
    for name, key in duty_keys().items():
        is_figure_or_choice = isinstance(key, Number) or bool(key.choices)
        if name in duty.given and key.group in _STATED_GROUPS and is_figure_or_choice:
            yield key.label, duty.shown(name)
    yield from assumed_conditions(duty)


def drive_to_ask_for(selection: Selection) -> Candidate | None:
    """Return the offer, or else a drive that waits only for its maker's rating."""
    return selection.offer or next(iter(selection.provisional), None)


def enquiry_html(drive: Candidate | None, lang: str = "en", letterhead: Letterhead | None = None) -> str:
    """Ask for a drive like this one. Raises InputError where there is none, or it fails the duty."""
    if drive is None or drive.verdict == "fail":
        raise InputError(tr("There is no drive that fits this duty to ask a supplier for."))
    return render_html(
        "enquiry.html",
        lang,
        kind=plain_kind(drive),
        load=phrases.duty_line(drive.duty),
        conditions=list(_conditions(drive.duty)),
        items=_items(drive),
        parts=[(part_title(drive, part), part) for part in _other_parts(drive)],
        left_out=_stages_left_out(drive),
        letterhead=letterhead,
        today=datetime.date.today().isoformat(),
    )


def enquiry_pdf(drive: Candidate | None, lang: str = "en", letterhead: Letterhead | None = None) -> bytes:
    """Print the page that `enquiry_html` makes."""
    from drivesel.reports.pdf import render_pdf

    return render_pdf(enquiry_html(drive, lang, letterhead))
