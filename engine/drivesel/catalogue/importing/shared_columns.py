"""Settles the columns that a table prints once for several groups: one torque or speed beside many powers.

    | Ratio | n2  | Torque | P1 at 1400 rpm | P1 at 900 rpm |
    | 10    | 140 | 50     | 0.8            | 0.5           |

This row gives a draft for each input speed. Its n2 and its torque are those of 1400 rpm, so the draft for 900
rpm loses the n2, and is *lent* the torque as far as its power allows.
"""

import math
from collections.abc import Sequence

from drivesel.catalogue.importing.drafts import Draft, Log, by_table, grouped
from drivesel.core.text import tr

# Engineering judgement: two printed powers that differ by less than this differ only by rounding.
_ROUNDING = 0.02

_NOMINAL_SPEED = tr("serves several frames, each with its own ratio, so it is nominal and was left out.")
_ONE_SPEED = tr("is printed for one input speed only. At the others it is the input speed over the ratio.")
_TORQUE_LENT = tr(
    "the torque is printed for one input speed. At the others it is that torque, lowered in step with the "
    "printed power where that is lower."
)


def _drafts_by_printed_row(drafts: Sequence[Draft]) -> list[list[Draft]]:
    """Return the drafts of each reducer that one row of the file rates at several input speeds."""
    tables = [rows for rows in by_table(drafts) if rows[0].is_stated("input_speed")]
    rated = (
        draft for rows in tables for draft in rows if draft.is_reducer and draft.values.get("input_speed")
    )
    rows = grouped(rated, lambda draft: (draft.table.sheet, draft.row.number, draft.values["model"]))
    return [
        row
        for row in rows
        if len(row) > 1 and len({draft.values["input_speed"] for draft in row}) == len(row)
    ]


def settle_shared_speeds(drafts: Sequence[Draft], log: Log) -> None:
    """Drop an output speed that stands once beside several groups, from all but the one that it fits."""
    for rows in by_table(drafts):
        first = rows[0]
        has_own_ratio = first.table.heading("ratio") and not first.is_shared("ratio")
        if first.is_shared("speed") and has_own_ratio and first.is_stated("model"):
            _drop_nominal_speeds(rows, log)
    for row in _drafts_by_printed_row(drafts):
        first = row[0]
        if first.is_shared("speed") and first.is_shared("ratio") and first.values["ratio"]:
            implied = first.output_speed * first.values["ratio"]
            nearest = min(row, key=lambda draft: abs(draft.values["input_speed"] - implied))
            for draft in row:
                if draft is not nearest:
                    del draft.values["speed"]
            log.note(first, _ONE_SPEED, "speed")


def _drop_nominal_speeds(drafts: Sequence[Draft], log: Log) -> None:
    for draft in drafts:
        if draft.is_reducer and draft.values.get("input_speed") and not draft.is_stated("ratio"):
            del draft.values["speed"]
            log.note(draft, _NOMINAL_SPEED, "speed")


def lend_torques(drafts: Sequence[Draft], log: Log) -> None:
    """Give a torque to the input speeds for which only a power is printed, never above the printed one."""
    for row in _drafts_by_printed_row(drafts):
        with_power = [draft for draft in row if draft.values.get("input_power")]
        if with_power and _has_one_torque_column(with_power[0]):
            for draft in row:
                if not draft.values.get("input_power"):
                    # With no power, the maker does not rate the unit at this speed.
                    draft.values["torque"] = None
        if printed := _rated_by_torque(with_power):
            for draft in with_power:
                if draft is not printed:
                    draft.values["torque"] = (_torque_at(draft, printed),)
            log.note(printed, _TORQUE_LENT, "torque")


def _rated_by_torque(drafts: Sequence[Draft]) -> Draft | None:
    """Return the draft of the one input speed for which the row's torque is printed, if there is just one."""
    with_torque = [draft for draft in drafts if draft.values.get("torque")]
    if len(with_torque) > 1 and _has_one_torque_column(with_torque[0]):
        with_torque = [draft for draft in with_torque if draft.output_speed]
    elif any(_torque_key(draft) for draft in drafts if not draft.values.get("torque")):
        # An empty cell in a column of torques means that the unit is not rated at that speed.
        return None
    return with_torque[0] if len(with_torque) == 1 and len(drafts) > 1 else None


def _torque_key(draft: Draft) -> str | None:
    """Return the key of the draft's column of torques, or None if its group has no such column."""
    return next(
        (key for key in ("torque", "gear_torque", "greatest_torque") if draft.table.heading(key)), None
    )


def _has_one_torque_column(draft: Draft) -> bool:
    """Return whether one column of torques serves all the input speeds."""
    return draft.is_shared(_torque_key(draft) or "")


def _torque_at(draft: Draft, printed: Draft) -> float:
    """Return the printed torque, lowered if the power at this draft's input speed could not give it.

    At one ratio and efficiency, torque is in proportion to input power over input speed.
    """
    torque = min(printed.values["torque"])
    power = draft.values["input_power"]
    printed_power = printed.values["input_power"]
    speed_ratio = printed.values["input_speed"] / draft.values["input_speed"]
    if power * speed_ratio >= (1 - _ROUNDING) * printed_power or torque <= 0:
        return torque
    return _down_to_three_figures(torque * power * speed_ratio / printed_power)


def _down_to_three_figures(number: float) -> float:
    step = 10.0 ** (math.floor(math.log10(number)) - 2) if number > 0 else 1.0
    return float(f"{math.floor(number / step) * step:.3g}")


def drop_nominal_poles(drafts: Sequence[Draft]) -> None:
    """Drop the poles of bare reducers. Over their columns, `4 pole` only names an input speed."""
    for rows in by_table(drafts):
        if not rows[0].is_stated("poles"):
            continue
        for draft in rows:
            if draft.is_reducer and not draft.values.get("motor_kw") and draft.values.get("input_speed"):
                draft.values.pop("poles", None)
