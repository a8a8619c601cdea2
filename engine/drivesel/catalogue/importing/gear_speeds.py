"""Fills in the speeds and the supply that a gear maker's table implies and does not print.

As makers write them, n2 is the output speed and i the ratio. So n2 × i is the input speed that a row
*implies*, and its *leeway* is the factor by which the true one may differ.
"""

from collections.abc import Sequence
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from drivesel.catalogue.importing.drafts import Draft, Log, grouped, series_and_sheet, unit_key
from drivesel.catalogue.rated import motor_poles, rounding, supply_frequency
from drivesel.catalogue.records import Rating
from drivesel.core.fields import FieldValue
from drivesel.core.text import tr

# Engineering judgement: rows whose n2 × i lie this close together were rated at one input speed.
_ONE_INPUT = 1.12
# Engineering judgement: a row is precise if the rounding of its n2 widens that leeway by no more than this.
_PRECISE = 1.03
# Engineering judgement: a speed is a misprint if the commonest has this many times its rows, or more.
_OUTNUMBERED = 4
# An implied speed is rounded to a multiple of this, r/min, if that moves it by no more than the share.
_ROUND_SPEED = 50
_ROUNDING_SHARE = 0.01
# In r/min. The speeds in headers such as `Torque at 2000 rpm` are input speeds if the fastest reaches this,
# and are otherwise output speeds.
_SLOWEST_INPUT = 400

_ROUNDED_AWAY = tr("an output speed printed as 0 is taken as not printed.")
_INPUT_IMPLIED = tr("output speed × ratio shows that the rating is for an input of {speed} r/min.")
_AT_INPUT = tr("the speeds in the torques' headers are taken as input speeds.")
_AT_OUTPUT = tr("the speeds in the torques' headers are taken as output speeds.")
_RATIO_IMPLIED = tr("the ratio is the input speed over the output speed.")
_OUTPUT_IMPLIED = tr("the output speed is the input speed over the ratio.")
_NO_SPEED = tr(
    "a gearmotor needs its output speed, or its ratio and its motor's speed. "
    "Add a column, or set input_speed."
)
_SUPPLY_IMPLIED = tr("the motor's speed shows that the rating is for a 60 Hz supply.")
_SUPPLY_BY_UNITS = tr("a table in hp and pounds is taken to be for 60 Hz. If it is not, set supply_hz.")
_SUPPLY_UNKNOWN = tr(
    "nothing shows the supply for which the speeds are printed. Unless it is 50 Hz, set supply_hz."
)
_TOLD_APART = tr("gearmotors of one model, power and ratio are told apart by their speed.")


class _ImpliedInput(NamedTuple):
    """Holds a row's output speed × ratio, and the factor by which its true input speed may differ."""

    draft: Draft
    speed: float
    leeway: float

    def allows(self, input_speed: float) -> bool:
        return 1 / self.leeway <= input_speed / self.speed <= self.leeway


class _Winding(NamedTuple):
    """Holds the supply and the poles that give a motor its speed. `poles` is None if none do."""

    hz: float
    poles: int | None


def one_row_for_each_speed(drafts: Sequence[Draft], log: Log) -> list[Draft]:
    """Give each of a reducer's columns such as `Torque at 2000 rpm` a draft of its own.

    For a reducer, each is a rating at one input speed, and no point of a curve.
    """
    rows = []
    for draft in drafts:
        values = draft.values
        if not (values.get("curve") and draft.is_reducer and values.get("ratio")):
            rows.append(draft)
            continue
        curve = values.pop("curve")
        at_input = max(curve) >= _SLOWEST_INPUT
        for speed, torque in curve.items():
            input_speed = speed if at_input else speed * values["ratio"]
            rows.append(replace(draft, values=values | {"torque": (torque,), "input_speed": input_speed}))
        log.note(draft, _AT_INPUT if at_input else _AT_OUTPUT)
    return rows


def settle_speeds(drafts: Sequence[Draft], log: Log) -> None:
    """Fill in the ratios, speeds and supplies of reducers and gearmotors.

    A column that the file has is not filled in. Nor is the supply in an export of an earlier release, which
    is known by its `corrections` column.
    """
    reducers = [draft for draft in drafts if draft.is_reducer]
    for draft in reducers:
        if draft.values.get("speed") == (0,):
            draft.values["speed"] = None
            log.note(draft, _ROUNDED_AWAY, "speed")
        _imply_ratio(draft, log)
    without_input = (
        draft for draft in reducers if "input_speed" not in draft.values and draft.values.get("ratio")
    )
    for group in grouped(without_input, series_and_sheet):
        _imply_input_speeds(group, log)
    gearmotors = [draft for draft in reducers if draft.values.get("motor_kw")]
    for draft in gearmotors:
        _imply_output_speed(draft, log)
    without_supply = (
        draft
        for draft in gearmotors
        if draft.output_speed and "supply_hz" not in draft.values and "corrections" not in draft.values
    )
    for group in grouped(without_supply, series_and_sheet):
        _imply_supply(group, log)
    for twins in grouped(gearmotors, unit_key):
        if len(twins) > 1:
            _tell_apart(twins, log)


def _imply_ratio(draft: Draft, log: Log) -> None:
    """Give a bare reducer with no ratio column the ratio of its two speeds, to three figures."""
    values = draft.values
    if "ratio" in values or values.get("motor_kw"):
        return
    if values.get("input_speed") and draft.output_speed > 0:
        values["ratio"] = float(f"{values['input_speed'] / draft.output_speed:.3g}")
        log.note(draft, _RATIO_IMPLIED)


def _imply_input_speeds(drafts: Sequence[Draft], log: Log) -> None:
    """Give rows the input speed that the table's most precise rows show, but none faster than their own."""
    rows = []
    for draft in drafts:
        output_speed = draft.output_speed
        ratio = draft.values["ratio"]
        if output_speed > 0 and ratio > 0:
            leeway = _ONE_INPUT * (1 + rounding(output_speed) / output_speed)
            rows.append(_ImpliedInput(draft, output_speed * ratio, leeway))
    table_speeds = _input_speeds_of_table(rows)
    assigned = [(row.draft, _nearest_input(row, table_speeds)) for row in rows]
    if len(table_speeds) == 1:
        without_speed = (draft for draft in drafts if "speed" in draft.values and not draft.output_speed)
        assigned += [(draft, table_speeds[0]) for draft in without_speed]
    notes = {speed: _INPUT_IMPLIED.format(speed=speed) for speed in {speed for _, speed in assigned}}
    for draft, speed in assigned:
        draft.values["input_speed"] = speed
        draft.implied += ("input_speed",)
        log.note(draft, notes[speed])


def _input_speeds_of_table(rows: Sequence[_ImpliedInput]) -> list[float]:
    """Return the speeds that the precise rows show, and any motor's speed that only the other rows show."""
    precise = _distinct_inputs([row.speed for row in rows if row.leeway <= _ONE_INPUT * _PRECISE])
    others = _distinct_inputs([row.speed for row in rows if not any(map(row.allows, precise))])
    if not precise:
        return others
    return precise + [speed for speed in others if supply_frequency(speed)]


def _nearest_input(row: _ImpliedInput, table_speeds: Sequence[float]) -> float:
    """Return the table's speed that is nearest to a row's own and not too fast for it, or else its own."""
    _, implied, leeway = row
    allowed = [speed for speed in table_speeds if speed <= implied * leeway]
    if not allowed:
        return _rounded_speed(implied)
    return min(allowed, key=lambda speed: max(speed / implied, implied / speed))


def _distinct_inputs(implied: Sequence[float]) -> list[float]:
    """Return one speed for each cluster of implied speeds.

    A few rows at a speed at which no motor runs may be misprints, so they set no speed for others.
    """
    clusters: list[list[float]] = []
    for speed in sorted(implied):
        if not clusters or speed > _ONE_INPUT * clusters[-1][0]:
            clusters.append([])
        clusters[-1].append(speed)
    largest = max(map(len, clusters), default=0)
    speeds = []
    for cluster in clusters:
        speed = _rounded_speed(median(cluster))
        if _OUTNUMBERED * len(cluster) > largest or supply_frequency(speed):
            speeds.append(speed)
    return speeds


def _rounded_speed(speed: float) -> float:
    """Return the round speed that a maker probably meant, or else the speed to three figures.

    >>> _rounded_speed(1402.5), _rounded_speed(1372.0)
    (1400.0, 1370.0)
    """
    round_figure = float(round(speed / _ROUND_SPEED) * _ROUND_SPEED)
    return round_figure if abs(round_figure - speed) <= _ROUNDING_SHARE * speed else float(f"{speed:.3g}")


def _imply_output_speed(draft: Draft, log: Log) -> None:
    """Give a gearmotor that prints a torque but no output speed its input speed over its ratio."""
    values = draft.values
    has_factor = bool(values.get("service_factor"))
    if draft.output_speed or not (values.get("torque") or values.get("torque_at_min")):
        return
    if (values.get("input_speed") or 0) > 0 and (values.get("ratio") or 0) > 0:
        if has_factor or "speed_max" not in values:
            values["speed"] = (float(f"{values['input_speed'] / values['ratio']:.4g}"),)
            log.note(draft, _OUTPUT_IMPLIED)
    elif has_factor:
        log.refuse(draft, _NO_SPEED, "service_factor")


def _imply_supply(drafts: Sequence[Draft], log: Log) -> None:
    """Give gearmotors the supply that their motors' speeds show, or with no speed their table's units."""
    speeds = [draft.values.get("input_speed") or 0 for draft in drafts]
    supplies = [
        supply_frequency(speed, draft.values.get("poles"))
        for draft, speed in zip(drafts, speeds, strict=True)
    ]
    # 870 r/min is a 6-pole motor on 50 Hz, but among 60 Hz motors it has 8 poles.
    are_all_60_hz = 60 in supplies and all(
        motor_poles(speed, 60) for speed, hz in zip(speeds, supplies, strict=True) if hz
    )
    units = {heading.unit.casefold() for heading in drafts[0].table.headings}
    is_american = "hp" in units and any("lb" in unit for unit in units)
    for draft, speed, hz in zip(drafts, speeds, supplies, strict=True):
        if hz and (hz == 60 or are_all_60_hz):
            _set_supply(draft, 60.0)
            log.note(draft, _SUPPLY_IMPLIED)
        elif hz:
            _set_supply(draft, float(hz))
        elif is_american and not speed:
            _set_supply(draft, 60.0)
            log.note(draft, _SUPPLY_BY_UNITS)
        else:
            log.note(draft, _SUPPLY_UNKNOWN)


def _set_supply(draft: Draft, hz: float) -> None:
    draft.values["supply_hz"] = hz
    draft.implied += ("supply_hz",)


def _tell_apart(twins: Sequence[Draft], log: Log) -> None:
    """Give a key of its own to each of some gearmotors that share one: by poles and supply, or by speed."""
    have_different_speeds = len({draft.output_speed for draft in twins}) == len(twins)
    if not have_different_speeds or any(draft.values.get("variant") for draft in twins):
        return
    windings = [_winding(draft.values.get("input_speed"), draft.values.get("supply_hz")) for draft in twins]
    if len(set(windings)) == len(twins):
        has_several_supplies = len({winding.hz for winding in windings}) > 1
        for draft, winding in zip(twins, windings, strict=True):
            draft.values["poles"] = draft.values.get("poles") or winding.poles
            draft.values["variant"] = f"{winding.hz:g} Hz" if has_several_supplies else ""
            log.note(draft, _TOLD_APART)
    elif not twins[0].values.get("ratio"):
        for draft in twins:
            draft.values["variant"] = f"{draft.output_speed:g} r/min"
            log.note(draft, _TOLD_APART)


def keep_other_motors(drafts: Sequence[Draft], stored: Sequence[Rating], log: Log) -> None:
    """Keep a file of 6-pole or 60 Hz gearmotors from overwriting those of an earlier file."""
    by_key: dict[tuple[FieldValue, ...], Rating] = {rating.key: rating for rating in stored}
    for draft in drafts:
        old = draft.stored
        values = draft.values
        if not (old and old.motor_kw and values.get("input_speed")):
            continue
        if "poles" in values or "variant" in values:
            continue
        was = _winding(old.input_speed, old.supply_hz)
        now = _winding(values["input_speed"], values.get("supply_hz"))
        if was != now and was.poles and now.poles:
            values["poles"] = now.poles
            values["variant"] = f"{now.hz:g} Hz" if now.hz != was.hz else ""
            draft.stored = by_key.get(unit_key(draft))
            log.note(draft, _TOLD_APART)


def _winding(speed: float | None, supply_hz: float | None) -> _Winding:
    """Return a motor's supply and poles. A supply that is neither given nor implied is taken as 50 Hz."""
    hz = supply_hz or supply_frequency(speed or 0) or 50
    return _Winding(hz, motor_poles(speed or 0, hz))
