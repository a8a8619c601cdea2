"""Joins a reducer's ratings at several input speeds into one unit."""

from collections.abc import Sequence
from operator import itemgetter

from drivesel.catalogue.importing.drafts import Draft, Log, UnitValues, grouped, unit_key
from drivesel.catalogue.packed import InputRating
from drivesel.catalogue.rated import SHARED_LIMITS, by_input_speed, figures_at
from drivesel.core.text import tr

# A new rating within this share of a stored one's input speed takes its place.
_SAME_INPUT = 0.05
# The attributes of a `Rating` that have a figure of their own at each input speed.
_PER_INPUT = (*figures_at(InputRating(0, 0)), "power_at_min", "power_at_max")

_JOINED = tr("ratings of one model and ratio at different input speeds are joined into one unit.")
_KEPT = tr(
    "the unit keeps its ratings at the input speeds that the file does not list; --replace would remove them."
)
_WHICH_INPUT = tr(
    "the unit is rated at several input speeds. Add the column input_speed to say which this is."
)
_FASTEST_ONLY = tr("was left out: with no torque printed, a unit keeps only its power at the fastest input.")
_DIFFERS = tr("differs between this unit's input speeds; the figure for the fastest is kept.")


def join_input_speeds(drafts: Sequence[Draft], replacing: bool, log: Log) -> list[Draft]:
    """Join each bare reducer's drafts into that of its fastest input, and return the drafts that remain.

    Rows that repeat a speed are left to the audit.
    """
    bare_reducers = (
        draft
        for draft in drafts
        if draft.is_reducer and not draft.value("motor_kw") and "torque_at_min" in draft.values
    )
    # The drafts that are left out, since another speaks for their unit.
    absorbed_ids: set[int] = set()
    for rows in grouped(bare_reducers, unit_key):
        stored = rows[0].stored
        rated = [row for row in rows if row.values.get("input_speed") and row.values["torque_at_min"]]
        if not rated:
            if stored and stored.slower_inputs and "input_speed" not in rows[0].values and not replacing:
                log.refuse(rows[0], _WHICH_INPUT, "torque")
        elif (len(rows) > 1 or stored) and _have_different_inputs(rated):
            rated = _fastest_first(rated)
            _join(rated, replacing, log)
            # An empty cell means that the maker does not rate the unit at that speed.
            absorbed_ids.update(id(row) for row in rows if not row.values["torque_at_min"])
            absorbed_ids.update(map(id, rated[1:]))
    absorbed_ids.update(map(id, _slower_rows_without_torque(drafts, log)))
    return [draft for draft in drafts if id(draft) not in absorbed_ids]


def _have_different_inputs(rows: Sequence[Draft]) -> bool:
    return len({row.values["input_speed"] for row in rows}) == len(rows)


def _fastest_first(rows: Sequence[Draft]) -> list[Draft]:
    return sorted(rows, key=lambda row: -row.values["input_speed"])


def _slower_rows_without_torque(drafts: Sequence[Draft], log: Log) -> list[Draft]:
    """Return the rows for all but the fastest input, of each reducer that is rated by input power alone."""
    by_power = [
        draft
        for draft in drafts
        if draft.is_reducer
        and "torque_at_min" not in draft.values
        and draft.values.get("input_power")
        and draft.values.get("input_speed")
        and not draft.value("motor_kw")
    ]
    slower = []
    for rows in grouped(by_power, unit_key):
        if _have_different_inputs(rows):
            slower += _fastest_first(rows)[1:]
    for row in slower:
        log.note(row, _FASTEST_ONLY)
    return slower


def _join(rows: Sequence[Draft], replacing: bool, log: Log) -> None:
    """Put one unit's ratings into the first of its rows, which are given fastest first.

    The fastest rating becomes the draft's own figures, and the others its `slower_inputs`. Earlier ratings
    at speeds that the rows do not list stay, unless the import is `replacing` the stored ones.
    """
    first, *slower = rows
    if not slower and "slower_inputs" in first.values:
        return  # the one row holds all the unit's ratings, as an export's does
    earlier = _earlier_ratings(first)
    ratings = []
    for row in rows:
        speed = row.values["input_speed"]
        superseded = _superseded_rating(earlier, speed)
        earlier = [figures for figures in earlier if figures != superseded]
        # A figure that the row has no column for stays as it was in the superseded rating.
        ratings.append(dict.fromkeys(_PER_INPUT) | superseded | _figures(row.values))
        _share_the_rest(first, row, log)
    if "slower_inputs" in first.values:
        ratings += earlier
    elif earlier and not replacing:
        ratings += earlier
        first.keeps_stored = True
        log.note(first, _KEPT)
    fastest, *others = sorted(ratings, key=itemgetter("input_speed"), reverse=True)
    # What the frame's own table gave holds for a newly rated input too.
    for name in SHARED_LIMITS:
        if fastest.get(name) is None and name not in first.values:
            fastest[name] = getattr(first.stored, name, None)
    first.slower_rows = {row.values["input_speed"]: row for row in rows}
    first.values |= dict.fromkeys(_PER_INPUT) | fastest
    first.values["slower_inputs"] = tuple(_as_input_rating(figures, fastest) for figures in others)
    if slower:
        log.note(first, _JOINED)


def _superseded_rating(ratings: Sequence[UnitValues], speed: float) -> UnitValues:
    """Return the rating that a new one at this input speed supersedes. It is empty if there is none."""
    near = [figures for figures in ratings if abs(figures["input_speed"] - speed) <= _SAME_INPUT * speed]
    return min(near, key=lambda figures: abs(figures["input_speed"] - speed), default={})


def _figures(values: UnitValues) -> UnitValues:
    return {name: values[name] for name in _PER_INPUT if name in values}


def _earlier_ratings(draft: Draft) -> list[UnitValues]:
    """Return the figures at each input speed in the row's `slower_inputs`, or else in the stored unit."""
    if "slower_inputs" in draft.values:
        return list(map(figures_at, draft.values["slower_inputs"] or ()))
    stored = by_input_speed(draft.stored) if draft.stored and draft.stored.torque_at_min else []
    return [{name: getattr(rated, name) for name in _PER_INPUT} for rated in stored if rated.input_speed]


def _share_the_rest(first: Draft, row: Draft, log: Log) -> None:
    """Fill the first row's gaps with another's values that do not depend on the input speed."""
    for name, value in row.values.items():
        if value is None or name in _PER_INPUT or name == "slower_inputs":
            continue
        if first.values.get(name) is None:
            first.values[name] = value
        elif first.values[name] != value and not isinstance(value, str):
            log.note(row, _DIFFERS, name)


def _as_input_rating(figures: UnitValues, fastest: UnitValues) -> InputRating:
    """Return a slower input's figures as they are stored. A limit that the fastest has too is left out."""
    packed = {
        name: None if name in SHARED_LIMITS and value == fastest.get(name) else value
        for name, value in figures.items()
    }
    packed["torque"] = packed["torque_at_min"]
    packed["speed"] = packed["speed_max"]
    return InputRating._make(map(packed.get, InputRating._fields))
