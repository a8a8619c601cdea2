"""Settles what a gear maker's power and torque columns mean: a gearmotor's, or a bare reducer's."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from drivesel.catalogue.columns import file_columns
from drivesel.catalogue.importing.drafts import Draft, Log, by_table, grouped, series_and_sheet
from drivesel.catalogue.importing.options import ImportOptions
from drivesel.catalogue.rated import are_motor_sizes
from drivesel.catalogue.records import MINIATURE, Series
from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.knowledge.headers import header_words
from drivesel.tabular import Heading
from drivesel.tabular.headers import folded

# Engineering judgement: the median torque, N·m, up to which a series is taken for miniature gearheads.
_MINIATURE_TORQUE = 15.0
# Engineering judgement: what this share of a column's rows shows holds for the column.
_MOST_ROWS = 0.75
# Engineering judgement: a rated torque may need this much more than the printed input power, by rounding.
_POWER_LEEWAY = 1.1
# The input speeds of induction motors with 4 to 8 poles, r/min. Servo and DC motors are rated faster.
_SLOWEST_INDUCTION = 600
_FASTEST_INDUCTION = 1900
# The values of a gearmotor's row that do not hold for its gears alone.
_GEARMOTOR_KEYS = (
    "torque",
    "service_factor",
    "poles",
    "supply_hz",
    "output_power",
    "mass",
    "length",
    "width",
    "height",
)

_BOTH = tr("the row gives two units: the bare reducer with this torque, and the gearmotor.")
_AS_MOTOR = tr(
    "is taken as the fitted motor of a gearmotor, since {why}. "
    "If it is a bare reducer's rated input power, map it to input_power."
)
_AS_RATING = tr(
    "is taken as the rated input power of a bare reducer, since {why}. "
    "If it is a gearmotor's fitted motor, map it to motor_kw."
)
_CARRIED = tr("an empty cell takes the value above it.")
_STATED_FACTOR = tr(
    "the torques are said to hold at a service factor of {factor}. "
    "They are used as printed, which is on the safe side."
)
_HAS_FACTOR = tr("the table prints service factors")
_IN_HEADING = tr("a heading gives it for all the rows below")
_RATED_HEADER = tr("its header names a rated power and the table prints no service factors")
_MOTOR_SIZES = tr("its figures are motor sizes")
_OTHER_SIZES = tr("its figures are not motor sizes")
_NO_SPEED = tr("the table prints no output speed")
_ONE_TORQUE = tr("one torque stands beside the powers for several input speeds")
_FACTOR_DERIVED = tr("the service factor is this rated torque over the torque that the motor gives.")
_MAX_IS_RATED = tr("is taken as the rated torque. If it is a peak, map it to peak_torque.")
_MAX_IS_PEAK = tr("is taken as the peak torque, since another column has the rated torque.")
_MINIATURE = tr(
    "these are taken to be miniature gearheads, which are never paired with an industrial induction motor. "
    "If they take one, set traits to none."
)


def settle_powers(drafts: Sequence[Draft], options: ImportOptions, log: Log) -> None:
    """Decide whether a power that was read as `input_power` is really that of a fitted motor."""
    chosen_keys = (*options.mapping.values(), *options.constants)
    is_named_by_user = any(key.strip().startswith("input_power") for key in chosen_keys)
    _carry_motors_down(drafts, log)
    with_power = (draft for draft in drafts if "input_power" in draft.values)
    # Rows of one series that have the same columns are judged together.
    for group in grouped(with_power, lambda draft: (draft.values["series"], *draft.values)):
        if "motor_kw" in group[0].values:
            _fill_variators_motors(group)
        else:
            _settle_only_power(group, is_named_by_user, log)


def _fill_variators_motors(drafts: Sequence[Draft]) -> None:
    """Take a variator's input power for its motor, where its cell for the motor is empty."""
    for draft in drafts:
        if not draft.is_reducer and draft.values["motor_kw"] is None:
            draft.values["motor_kw"] = draft.values["input_power"]
            draft.values["input_power"] = None


def _settle_only_power(drafts: Sequence[Draft], is_named_by_user: bool, log: Log) -> None:
    """Settle the power of rows with no motor column. The user may have named it as `input_power`."""
    first = drafts[0]
    headings = [heading for rows in by_table(drafts) if (heading := rows[0].table.heading("input_power"))]
    if not first.is_reducer:
        is_motor = True
    elif is_named_by_user or _is_explicit(headings[0]):
        is_motor = False
    else:
        is_motor, why = _judge_power(drafts, headings)
        message = _AS_MOTOR if is_motor else _AS_RATING
        log.note(first, message.format(why=why), "input_power")
    for draft in drafts:
        draft.values["motor_kw"] = draft.values.pop("input_power") if is_motor else None
    if is_motor:
        _show_as_motors(drafts, headings)


def _show_as_motors(drafts: Sequence[Draft], headings: Sequence[Heading]) -> None:
    """Record in the tables, which are shown to the user, that their power was taken for a motor's."""
    for heading in headings:
        heading.column = file_columns()["motor_kw"]
    for draft in drafts:
        draft.row.values["motor_kw"] = draft.values["motor_kw"]


def _carry_motors_down(drafts: Sequence[Draft], log: Log) -> None:
    """Fill in a motor's power where a table of gearmotors prints it only on that motor's first row."""
    with_factor = (draft for draft in drafts if draft.values.get("service_factor"))
    for rows in grouped(with_factor, lambda draft: id(draft.table)):
        key = "motor_kw" if "motor_kw" in rows[0].values else "input_power"
        for above, draft in pairwise(rows):
            # A refused or skipped row between them may have begun another motor's block.
            is_next_row = draft.row.number == above.row.number + 1
            if is_next_row and draft.values.get(key) is None and above.values.get(key):
                draft.values[key] = above.values[key]
                log.note(draft, _CARRIED, key)


def _is_explicit(heading: Heading) -> bool:
    """Return whether a column is headed by the key itself, as in an export."""
    return heading.text == "input_power" and not heading.stated


def _names_a_rated_power(heading: Heading) -> bool:
    header = heading.text.replace("_", " ")
    names = "|".join(map(re.escape, header_words().rated_powers))
    return re.search(rf"(?<![a-z])(?:{names})(?![a-z])", header, re.I) is not None


def _judge_power(drafts: Sequence[Draft], headings: Sequence[Heading]) -> tuple[bool, Text]:
    """Return whether a reducer table's power is that of a fitted motor, and the reason for saying so."""
    has_factors = any(draft.values.get("service_factor") not in (None, 1) for draft in drafts)
    if has_factors and not drafts[0].is_stated("service_factor"):
        return True, _HAS_FACTOR
    if all(heading.stated for heading in headings):
        return True, _IN_HEADING
    if any(map(_names_a_rated_power, headings)):
        return False, _RATED_HEADER
    if drafts[0].is_stated("input_speed") and drafts[0].is_shared("torque"):
        return False, _ONE_TORQUE
    if not any(draft.output_speed for draft in drafts):
        return False, _NO_SPEED
    powers = (power for draft in drafts if (power := draft.values["input_power"]))
    return (True, _MOTOR_SIZES) if are_motor_sizes(powers) else (False, _OTHER_SIZES)


def with_bare_reducers(drafts: Sequence[Draft], log: Log) -> list[Draft]:
    """Add a bare reducer for each gearmotor of a table that rates the gears alone as well."""
    with_both_torques = (
        draft
        for draft in drafts
        if draft.values.get("gear_torque") and draft.values.get("motor_kw") and draft.values.get("torque")
    )
    bare = []
    for rows in grouped(with_both_torques, series_and_sheet):
        if _lists_reducers(rows):
            for row in rows:
                of_gears = {key: value for key, value in row.values.items() if key not in _GEARMOTOR_KEYS}
                bare.append(replace(row, values=of_gears | {"motor_kw": None}))
                log.note(row, _BOTH, "gear_torque")
    return [*bare, *drafts]


def _lists_reducers(rows: Sequence[Draft]) -> bool:
    """Return whether a table has one row for each frame and ratio, and is no list of gearmotors by motor."""
    gears = {tuple(map(row.values.get, ("model", "variant", "ratio", "input_speed"))) for row in rows}
    first = rows[0]
    return len(gears) == len(rows) and not first.is_stated("motor_kw") and "designation" not in first.values


def settle_torques(drafts: Sequence[Draft], log: Log) -> None:
    """Leave `torque`, `peak_torque` and `service_factor` in place of the maker's several torques."""
    with_greatest = (
        draft
        for draft in drafts
        if "greatest_torque" in draft.values and "least_torque" not in draft.values and draft.is_reducer
    )
    for rows in grouped(with_greatest, lambda draft: id(draft.table)):
        _settle_greatest(rows, log)
    for draft in drafts:
        _settle_gear_torque(draft, log)


def _settle_gear_torque(draft: Draft, log: Log) -> None:
    """Turn the torque that the gears carry into a bare reducer's rating, or a gearmotor's service factor."""
    values = draft.values
    if "gear_torque" in values:
        rated = values.pop("gear_torque")
        if not values.get("torque"):
            values["torque"] = (rated,) if rated else None
        elif rated and not values.get("motor_kw"):
            values["torque"] = (min(rated, *values["torque"]),)
        elif rated and not values.get("service_factor") and max(values["torque"]) > 0:
            values["service_factor"] = round(rated / max(values["torque"]), 3)
            log.note(draft, _FACTOR_DERIVED, "gear_torque")
    # A bare reducer's title may say at what service factor its torques hold. That is no gearmotor's factor.
    factor = values.get("service_factor") or 0
    if factor >= 1 and not values.get("motor_kw") and draft.is_stated("service_factor"):
        del values["service_factor"]
        if factor > 1:
            log.note(draft, _STATED_FACTOR.format(factor=factor))


def _settle_greatest(rows: Sequence[Draft], log: Log) -> None:
    """Decide whether a table's `max` torque is a rating, as gear makers mean it, or a servo maker's peak.

    One that stays unclear is left as it is, and `ends` refuses it.
    """
    first = rows[0]
    heading = first.table.heading("greatest_torque")
    if heading and any(folded(word) in folded(heading.text) for word in header_words().rated_maxima):
        key = "gear_torque"
    elif "torque" in first.values or "gear_torque" in first.values:
        key = "peak_torque"
    elif _power_bears_out(rows):
        # The other rows are misprints, which the audit will name.
        key = "gear_torque"
    else:
        return
    for draft in rows:
        if key not in draft.values:
            draft.values[key] = draft.values.pop("greatest_torque")
            log.note(draft, _MAX_IS_PEAK if key == "peak_torque" else _MAX_IS_RATED, "greatest_torque")


def _power_bears_out(rows: Sequence[Draft]) -> bool:
    """Return whether the rated input power could give the greatest torque in most rows that print both."""
    verdicts = []
    for draft in rows:
        torque = draft.values["greatest_torque"]
        power = draft.values.get("input_power")
        if torque and power and draft.output_speed:
            verdicts.append(torque * draft.output_speed / TORQUE_CONSTANT <= _POWER_LEEWAY * power)
    return bool(verdicts) and verdicts.count(True) >= _MOST_ROWS * len(verdicts)


def with_size_class(series: Series, drafts: Sequence[Draft], log: Log) -> Series:
    """Mark a new series of small gearheads, unless something shows that they take an induction motor."""
    if not drafts or not drafts[0].is_reducer or drafts[0].table.heading("traits"):
        return series
    torques = [torque for draft in drafts if (torque := draft.values.get("torque_at_min"))]
    is_industrial = any(
        draft.values.get("motor_kw")
        or draft.values.get("motor_frame_max")
        or _SLOWEST_INDUCTION <= (draft.values.get("input_speed") or 0) <= _FASTEST_INDUCTION
        for draft in drafts
    )
    if is_industrial or not torques or median(torques) > _MINIATURE_TORQUE:
        return series
    log.note(drafts[0], _MINIATURE)
    return replace(series, traits=(*series.traits, MINIATURE))
