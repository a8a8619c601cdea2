"""Applies a table with one row for each frame, such as thermal powers or masses, to every ratio."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from drivesel.catalogue.importing.drafts import KEY_FIELDS, Draft, Log, by_table, grouped, unit_key
from drivesel.catalogue.records import Rating
from drivesel.core.text import tr

# The air temperature for which a catalogue's thermal power is kept, °C.
_RATED_AMBIENT = 20
# A row with a key that begins with one of these rates one unit, and does not speak of a whole frame.
_RATES_ONE_UNIT = (
    *("torque", "gear_torque", "least_torque", "greatest_torque", "thrust", "speed", "curve", "points"),
    *("power_at", "output_power", "input_power", "service_factor", "designation"),
)
# These figures include any motor, so they differ among a frame's gearmotors.
_OVERALL_KEYS = ("mass", "length", "width", "height")

_SPREAD = tr("is applied to every unit of its frame.")
_NO_FRAME = tr("the series has no such frame, so the row was left out.")
_ONE_AMBIENT = tr("the figures for {ambient} °C are used. Selection lowers the thermal power for hotter air.")
_TOO_COLD = tr("a thermal power is needed for air at 20 °C or more.")
_LOWEST = tr("the frame has a figure for each input speed; the lowest is used for all.")


def at_rated_ambient(drafts: Sequence[Draft], log: Log) -> list[Draft]:
    """Of rows that differ in the air's temperature, keep those for 20 °C or the next hotter."""
    with_ambient = [draft for draft in drafts if "ambient" in draft.values]
    dropped_ids: set[int] = set()
    for rows in grouped(with_ambient, lambda draft: (unit_key(draft), draft.values.get("input_speed"))):
        printed = [row.values.pop("ambient") for row in rows]
        ambients = [_RATED_AMBIENT if ambient is None else ambient for ambient in printed]
        used = min((ambient for ambient in ambients if ambient >= _RATED_AMBIENT), default=None)
        if used is None:
            if rows[0].values.get("thermal_kw"):
                log.refuse(rows[0], _TOO_COLD, "ambient")
        elif len(rows) > 1:
            dropped_ids.update(
                id(row) for row, ambient in zip(rows, ambients, strict=True) if ambient != used
            )
            log.note(rows[ambients.index(used)], _ONE_AMBIENT.format(ambient=float(used)))
    return [draft for draft in drafts if id(draft) not in dropped_ids]


def _is_frame_row(draft: Draft) -> bool:
    """Return whether a row speaks of a whole frame: it has no column that rates one unit."""
    return not any(key.startswith(_RATES_ONE_UNIT) for key in draft.values)


def spread_frame_rows(
    drafts: Sequence[Draft], stored: Sequence[Rating], replacing: bool, log: Log
) -> list[Draft]:
    """Merge each frame's row into the file's rows of that frame, and return the drafts that result.

    A stored unit of the frame that the file does not list gets a draft of its own.
    """
    tables = by_table(drafts)
    frame_rows = [draft for rows in tables if _is_frame_row(rows[0]) for draft in rows]
    if not frame_rows:
        return list(drafts)
    unit_rows = [draft for rows in tables if not _is_frame_row(rows[0]) for draft in rows]
    # With --replace, a file that rates units lists all that stay.
    units_by_frame = _units_by_frame(unit_rows, [] if replacing and unit_rows else stored)
    rated_series = {series for series, _ in units_by_frame}
    for row in _one_for_each_frame(frame_rows, log):
        series = row.values["series"]
        units = units_by_frame.get((series, row.values["model"]), [])
        if not units and row.is_reducer and series in rated_series and "ratio" not in row.values:
            log.note(row, _NO_FRAME, "model")
        else:
            unit_rows += _spread(row, units, log)
    return unit_rows


def _units_by_frame(
    drafts: Sequence[Draft], stored: Sequence[Rating]
) -> dict[tuple[str, str], list[Draft | Rating]]:
    """Return the drafts, and the stored units that no draft updates, by series and model."""
    units: dict[tuple[str, str], list[Draft | Rating]] = {}
    for draft in drafts:
        units.setdefault((draft.values["series"], draft.values["model"]), []).append(draft)
    updated_keys = {draft.stored.key for draft in drafts if draft.stored}
    for rating in stored:
        if rating.key not in updated_keys:
            units.setdefault((rating.series, rating.model), []).append(rating)
    return units


def _one_for_each_frame(frame_rows: Sequence[Draft], log: Log) -> Iterator[Draft]:
    """Yield the rows, with those of one frame at several input speeds made into one."""
    for rows in grouped(frame_rows, lambda row: (row.table.sheet, row.table.header_row, unit_key(row))):
        if _differ_by_input(rows):
            yield _with_lowest_figures(rows, log)
        else:
            yield from rows


def _differ_by_input(rows: Sequence[Draft]) -> bool:
    return rows[0].is_reducer and len({row.values.get("input_speed") for row in rows}) == len(rows) > 1


def _with_lowest_figures(rows: Sequence[Draft], log: Log) -> Draft:
    """Give the first of some rows the lowest figure that any of them has in each column, and return it."""
    first = rows[0]
    for name, value in first.values.items():
        if value is None or isinstance(value, float):
            figures = [row.values[name] for row in rows if row.values.get(name)]
            first.values[name] = min(figures, default=None)
    log.note(first, _LOWEST)
    return first


def _value_of(unit: Draft | Rating, name: str) -> object:
    """Return one of a unit's values, or None if it is empty or zero."""
    value = unit.value(name) if isinstance(unit, Draft) else getattr(unit, name)
    return value or None


def _spread(row: Draft, units: list[Draft | Rating], log: Log) -> list[Draft]:
    """Give a frame row's figures to the units that it names, and return the drafts that are new.

    A stored unit in `units` is replaced there by its new draft. A row that names no unit, or gives one mass
    or size to units with different motors, is returned as it is.
    """
    row_key = {name: row.values[name] or None for name in KEY_FIELDS if name in row.values}
    indexes = [
        index
        for index, unit in enumerate(units)
        if all(_value_of(unit, name) == value for name, value in row_key.items())
    ]
    has_several_motors = len({_value_of(units[index], "motor_kw") for index in indexes}) > 1
    if not indexes or (has_several_motors and any(row.values.get(name) for name in _OVERALL_KEYS)):
        return [row]
    figures = {name: value for name, value in row.values.items() if name not in KEY_FIELDS}
    if row.is_reducer and figures.keys() - {"family", "input_speed"}:
        # The row's input speed is that at which its own figures hold, and not that of the units' torques.
        figures.pop("input_speed", None)
    new_drafts = []
    for index in indexes:
        unit = units[index]
        if isinstance(unit, Rating):
            identity = {name: getattr(unit, name) for name in KEY_FIELDS}
            draft = replace(row, values=identity | figures, stored=unit)
            units[index] = draft
            new_drafts.append(draft)
        else:
            unit.frame_rows += (row,)
            unit.values |= {name: value for name, value in figures.items() if unit.values.get(name) is None}
    if len(indexes) > 1:
        log.note(row, _SPREAD, "model")
    return new_drafts
