"""Settles which figure of a range belongs to which end of the speed range.

A maker prints `200~1000 r/min` beside `20~40 N·m`, and may mean the 40 at either speed. The *ends* are the
fields such as `torque_at_min` and `torque_at_max`.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from drivesel.catalogue.importing.drafts import Draft, Log
from drivesel.catalogue.importing.options import TorqueOrder
from drivesel.core.text import Text, tr, tr_in
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.knowledge import families

# Engineering judgement: how near a printed power must be to torque times speed to vouch for it.
_AGREES = 0.2
# Engineering judgement: the other order of the torques must miss the power by this many times as much.
_CLEARLY_WORSE = 2
# In kW. A smaller power is as good as none, and is not divided by.
_LEAST_POWER = 1e-9

_SPEEDS_SORTED = tr("the speed range is written top speed first.")
_BY_POWER = tr("the ends of the torque range were settled by the printed output power.")
_BY_MOTOR = tr(
    "the greater torque of the range is taken at the lowest speed: "
    "at top speed it would need more power than the motor gives."
)
_ORDERS = {"top-first": tr_in("ends", "top speed first"), "lowest-first": tr_in("ends", "lowest speed first")}
_BY_COLUMN = tr("the torque range is read {order}, as power shows for the other rows.")
_BY_OPTION = tr("the torque range is read {order}, as you asked.")
_UNSETTLED = tr(
    "nothing shows which end of this torque range belongs to which speed. Give the motor power, or use the "
    "columns torque_at_min and torque_at_max, or --torque-order top-first or lowest-first."
)
_CONSTANT = tr("the one torque is taken to hold over the whole speed range, which the motor's power allows.")
_LOW_END_ONLY = tr(
    "the one torque is taken to hold at the lowest speed only. Give torque_at_max if it is known."
)
_LONE_EXTREME = tr(
    "could be a rated or a peak torque. Map it to torque, torque_at_min, torque_at_max or peak_torque."
)
_POWER_RISES = tr("the smaller output power of the range is taken at the lowest speed.")
_POWER_BACKWARDS = tr(
    "the power range runs backwards; its smaller figure is taken at the lowest speed. Is a digit lost?"
)
_TOP_POWER_ONLY = tr("the one output power is taken to hold at top speed only.")
_TWICE = tr("disagrees with {other}, which is also given.")


class _Verdict(NamedTuple):
    """Holds the order in which a torque range is read, and the note that says why."""

    order: TorqueOrder
    why: Text


def _fill(draft: Draft, ends: Mapping[str, float | None], column: str, log: Log) -> None:
    """Fill in values that were read from a column. Refuse the row if it already has other values there."""
    for name, value in ends.items():
        given = draft.values.get(name)
        if given is None:
            draft.values[name] = value
        elif value is not None and value != given:
            log.refuse(draft, _TWICE.format(other=name), column)


def _fill_torques(draft: Draft, at_min: float | None, at_max: float | None, log: Log) -> None:
    _fill(draft, {"torque_at_min": at_min, "torque_at_max": at_max}, "torque", log)


def _torque_column(draft: Draft) -> str:
    return "torque" if draft.table.heading("torque") else "greatest_torque"


def _has_one_speed(draft: Draft) -> bool:
    """Return whether the unit has no range of speeds. A reducer has none even if it prints no speed."""
    speed = draft.value("speed_min")
    return speed == draft.value("speed_max") and (draft.is_reducer or speed is not None)


def settle_ends(drafts: Sequence[Draft], order: TorqueOrder | None, log: Log) -> None:
    """Replace the range columns of one table's rows by the fields for each end.

    `order` is the user's word on the torques. Without it each row's power decides, and a row whose power
    does not follows the others, if these all agree.
    """
    unsettled = []
    orders_seen: set[TorqueOrder] = set()
    for draft in drafts:
        _settle_speeds(draft, log)
        _settle_curve(draft, log)
        pair = _torque_pair(draft, log)
        _settle_powers(draft, log)
        if pair is None:
            continue
        verdict: _Verdict | None
        if order:
            verdict = _Verdict(order, _BY_OPTION.format(order=_ORDERS[order]))
        else:
            verdict = _order_by_physics(draft, pair)
        if verdict:
            orders_seen.add(verdict.order)
            _settle_pair(draft, pair, verdict, log)
        else:
            unsettled.append((draft, pair))
    for draft, pair in unsettled:
        if len(orders_seen) == 1:
            [usual] = orders_seen
            _settle_pair(draft, pair, _Verdict(usual, _BY_COLUMN.format(order=_ORDERS[usual])), log)
        else:
            log.refuse(draft, _UNSETTLED, _torque_column(draft))


def _settle_pair(draft: Draft, pair: tuple[float, float], verdict: _Verdict, log: Log) -> None:
    at_min, at_max = reversed(pair) if verdict.order == "top-first" else pair
    _fill_torques(draft, at_min, at_max, log)
    log.note(draft, verdict.why, _torque_column(draft))


def _settle_speeds(draft: Draft, log: Log) -> None:
    if "speed" in draft.values:
        speeds: Sequence[float] = draft.values.pop("speed") or ()
        if speeds and speeds[0] > speeds[-1]:
            log.note(draft, _SPEEDS_SORTED, "speed")
        ends = {"speed_min": min(speeds, default=None), "speed_max": max(speeds, default=None)}
        _fill(draft, ends, "speed", log)


def _settle_curve(draft: Draft, log: Log) -> None:
    """Turn torques at named speeds into the torques at the ends, and `points` for the rest.

    The outermost speeds give the range, unless the row has its own.
    """
    if "curve" not in draft.values:
        return
    curve = dict(draft.values.pop("curve"))
    for name, outermost in (("speed_min", min), ("speed_max", max)):
        # One point alone does not overrule a stored range either.
        given = draft.values.get(name) if len(curve) > 1 else draft.value(name)
        if curve and given is None:
            draft.values[name] = outermost(curve)
    end_speeds = {"torque_at_min": draft.value("speed_min"), "torque_at_max": draft.value("speed_max")}
    _fill(draft, {name: curve[speed] for name, speed in end_speeds.items() if speed in curve}, "points", log)
    inside = {(speed, torque) for speed, torque in curve.items() if speed not in end_speeds.values()}
    draft.values["points"] = tuple(sorted(inside.union(draft.values.get("points") or ())))


def _torque_pair(draft: Draft, log: Log) -> tuple[float, float] | None:
    """Take a row's torques out of its values, and return them if they are two that differ.

    Their order is for the caller to settle. Otherwise fill in the ends here, or refuse the row, and return
    None.
    """
    values = draft.values
    if not ("torque" in values or "least_torque" in values or "greatest_torque" in values):
        return None
    torques: Sequence[float] = values.pop("torque", None) or ()
    least = values.pop("least_torque", None)
    greatest = values.pop("greatest_torque", None)
    is_pulse = families()[values["family"]].curve == "limits"
    if least is not None or greatest is not None:
        column = "least_torque" if greatest is None else "greatest_torque"
        # A greatest torque needs a least one beside it, except on a pulse drive, where it is the limit.
        lacks_an_extreme = greatest is None or (least is None and not is_pulse)
        if torques or lacks_an_extreme:
            log.refuse(draft, _LONE_EXTREME, column)
            return None
        torques = (greatest,) if least is None else (least, greatest)
    if len(set(torques)) == 2:
        return torques[0], torques[1]
    torque = torques[0] if torques else None
    if torque is None or len(torques) == 2 or _has_one_speed(draft):
        _fill_torques(draft, torque, torque, log)
    else:
        _settle_lone_torque(draft, torque, is_pulse, log)
    return None


def _settle_lone_torque(draft: Draft, torque: float, is_pulse: bool, log: Log) -> None:
    """Take one torque for a range of speeds at the lowest, and at the top too if the motor allows it."""
    if is_pulse or draft.values.get("torque_at_max") is not None:
        _fill_torques(draft, at_min=torque, at_max=None, log=log)
    elif _is_within_motor(draft, torque):
        _fill_torques(draft, torque, torque, log)
        log.note(draft, _CONSTANT, "torque")
    else:
        _fill_torques(draft, at_min=torque, at_max=None, log=log)
        log.note(draft, _LOW_END_ONLY, "torque")


def _is_within_motor(draft: Draft, torque: float) -> bool | None:
    """Return whether the motor's power could give this torque at top speed, or None if that is unknown."""
    motor_kw = draft.value("motor_kw")
    top_speed = draft.value("speed_max")
    return torque * top_speed / TORQUE_CONSTANT <= motor_kw if motor_kw and top_speed else None


def _miss_of_power(draft: Draft, at_min: float, at_max: float) -> float:
    """Return the greatest share by which these torques miss those of the printed powers; 1 with no power."""
    misses = []
    for end, torque in (("min", at_min), ("max", at_max)):
        power = draft.value(f"power_at_{end}") or 0
        speed = draft.value(f"speed_{end}")
        if power > _LEAST_POWER and speed:
            implied = TORQUE_CONSTANT * power / speed
            misses.append(abs(torque / implied - 1))
    return max(misses, default=1.0)


def _order_by_physics(draft: Draft, pair: tuple[float, float]) -> _Verdict | None:
    """Return the order of two torques that the output power shows, or failing that the motor's power."""
    first, second = pair
    lowest_first_miss = _miss_of_power(draft, at_min=first, at_max=second)
    top_first_miss = _miss_of_power(draft, at_min=second, at_max=first)
    best, worst = sorted((lowest_first_miss, top_first_miss))
    if best <= _AGREES and worst > _CLEARLY_WORSE * best:
        return _Verdict("lowest-first" if lowest_first_miss < top_first_miss else "top-first", _BY_POWER)
    if _is_within_motor(draft, max(pair)) is False:
        return _Verdict("lowest-first" if first > second else "top-first", _BY_MOTOR)
    return None


def _settle_powers(draft: Draft, log: Log) -> None:
    """Put the smaller output power at the lowest speed. One power for a range holds at top speed only."""
    if "output_power" not in draft.values:
        return
    powers: Sequence[float] = draft.values.pop("output_power") or ()
    low = min(powers, default=None)
    high = max(powers, default=None)
    if len(powers) == 1 and not _has_one_speed(draft):
        low = None
        log.note(draft, _TOP_POWER_ONLY, "output_power")
    elif low != high:
        log.note(draft, _POWER_RISES if powers[0] == low else _POWER_BACKWARDS, "output_power")
    _fill(draft, {"power_at_min": low, "power_at_max": high}, "output_power", log)
