"""Turns the rows of tables into drafts: their series and family known, their packed cells read."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

from drivesel.catalogue.columns import SERIES_KEYS
from drivesel.catalogue.db.validation import series_problems
from drivesel.catalogue.importing.drafts import Draft, Log, UnitValues, unit_key
from drivesel.catalogue.importing.motor_frames import gather_frames
from drivesel.catalogue.importing.options import ImportOptions
from drivesel.catalogue.importing.ratios import read_ratio
from drivesel.catalogue.records import PACKED_FIELDS, RATING_FIELDS, Ratio, Series
from drivesel.catalogue.series_columns import read_family, series_cells, with_cell
from drivesel.core.errors import InputError, quoted
from drivesel.core.fields import FieldValue
from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.tabular import Table

# Turns what a cell holds into its value, or raises InputError.
_CellReader = Callable[[FieldValue], object]

# These columns belong to a table of service factors, and mean nothing beside a rating.
_DUTY_KEYS = ("load_class", "hours_per_day", "starts_per_hour")
# An efficiency in this range is a percentage. One between 1 and 10 is neither that nor a share.
_LEAST_PERCENT = 10
_MOST_PERCENT = 100
# These may differ between the rows that make one curve.
_POINT_KEYS = ("speed", "torque", "output_power", "curve")
_MOST_SERIES_LISTED = 5
# This many of a new series' rows are enough to show what it is rated by.
_ROWS_SAMPLED = 1000

_NO_SERIES = tr("no series is named. Fill in a series column, or give --series.")
_NO_FAMILY = tr("the new series {series} needs a family. Fill in a family column, or give --family.")
_OTHER_FAMILY = tr("is {family}, but series {series} is {other}. A series has one family.")
_SEVERAL_SERIES = tr(
    "the file names several series ({names}), so --series cannot name them all. "
    "Leave it out, or map the column to ignore."
)
_SERVICE = tr("was left out. Ratings are taken to hold for a service factor of 1.")
_PERCENT = tr("an efficiency such as 85 is read as 85%.")
_ALL_ZEROS = tr("is 0 in every row, and is taken as unknown.")
_HALF_A_POINT = tr("needs both its speed and its torque.")
_TWO_TORQUES = tr("gives a second torque for {speed} r/min.")
_DIFFERS = tr("is {cell} here but {other} in row {row}. The whole series shares this value.")
_CURVE_ROWS = tr("rows of one unit at different speeds are joined into one rating curve.")


def read_cells(drafts: Sequence[Draft], log: Log) -> None:
    """Read the cells that the table reader left as written, in the drafts of one table.

    A draft with a bad cell is marked refused, and still names its series.
    """
    table = drafts[0].table
    for draft in drafts:
        log.problems += draft.row.problems
    for key in filter(table.heading, _DUTY_KEYS):
        log.note(drafts[0], _SERVICE, key)
        for draft in drafts:
            del draft.values[key]
    for key, read in _cell_readers(table).items():
        _read_column(drafts, key, cache(read), log)
    if table.heading("efficiency"):
        _read_efficiencies(drafts, log)
    keys = [heading.key for heading in table.headings if heading.key]
    # `columns.recognise` makes these keys: `torque@500`, `speed#2`, `motor_frames 71b5`.
    if curve_keys := [key for key in keys if "@" in key or "#" in key]:
        for draft in drafts:
            _gather_curve(draft, curve_keys, log)
    if frame_keys := [key for key in keys if key.startswith("motor_frames")]:
        for draft in drafts:
            gather_frames(draft, frame_keys, log)


def _cell_readers(table: Table) -> dict[str, _CellReader]:
    """Return a reader for each of the table's columns that the table reader leaves as written."""
    readers: dict[str, _CellReader] = {key: packed.read for key, packed in PACKED_FIELDS.items()}
    readers["family"] = read_family
    for key, declared in RATING_FIELDS.items():
        if isinstance(declared, Ratio) and (heading := table.heading(key)):
            readers[key] = partial(read_ratio, mark=heading.mark)
    return {key: read for key, read in readers.items() if table.heading(key)}


def _read_column(drafts: Sequence[Draft], key: str, read: _CellReader, log: Log) -> None:
    for draft in drafts:
        if draft.values[key] is None:
            continue
        try:
            draft.values[key] = read(draft.values[key])
        except InputError as error:
            draft.values[key] = None
            log.refuse(draft, error.problems[0].message, key)


def _read_efficiencies(drafts: Sequence[Draft], log: Log) -> None:
    is_all_zeros = len(drafts) > 1 and all(draft.values["efficiency"] == 0 for draft in drafts)
    for draft in drafts:
        if is_all_zeros:
            draft.values["efficiency"] = None
            log.note(draft, _ALL_ZEROS, "efficiency")
        elif _LEAST_PERCENT <= (draft.values["efficiency"] or 0) <= _MOST_PERCENT:
            draft.values["efficiency"] = round(draft.values["efficiency"] / 100, 12)
            log.note(draft, _PERCENT, "efficiency")


def _gather_curve(draft: Draft, keys: Sequence[str], log: Log) -> None:
    """Replace a row's columns of points by `curve`, which gives the torque at each speed.

    A point is one column, such as `torque@500`, or a pair, such as `speed#2` and `torque#2`.
    """
    cells = {key: draft.values.pop(key) for key in keys}
    curve: dict[float, float] = {}
    draft.values["curve"] = curve
    for key, cell in cells.items():
        if cell is None:
            continue
        name, _, pair_number = key.partition("#")
        if pair_number:
            partner = "speed" if name == "torque" else "torque"
            if cells.get(f"{partner}#{pair_number}") is None:
                log.refuse(draft, _HALF_A_POINT, key)
                continue
            if name == "speed":
                continue
            speed = cells[f"speed#{pair_number}"]
        else:
            speed = float(key.partition("@")[2])
        if curve.setdefault(speed, cell) != cell:
            log.refuse(draft, _TWO_TORQUES.format(speed=speed), key)


def join_curve_rows(drafts: Sequence[Draft], log: Log) -> list[Draft]:
    """Join the rows of a variator that is printed as one row for each speed, and return what remains.

    Rows that differ in anything else stay apart.
    """
    first_by_unit: dict[tuple[FieldValue, ...], Draft] = {}
    remaining = []
    for draft in drafts:
        speeds = draft.values.get("speed") or ()
        torques = draft.values.get("torque") or ()
        if len(speeds) == len(torques) == 1 and not draft.is_reducer:
            first = first_by_unit.setdefault(unit_key(draft), draft)
            if first is not draft and _differs_only_in_its_point(draft.values, first.values):
                curve = first.values.setdefault("curve", {})
                if "speed" in first.values:
                    _add_to_curve(curve, first, log)
                _add_to_curve(curve, draft, log)
                log.note(draft, _CURVE_ROWS, "speed")
                continue
        remaining.append(draft)
    return remaining


def _differs_only_in_its_point(values: UnitValues, first: UnitValues) -> bool:
    """Return whether a row repeats the first row's other values, or leaves them empty."""
    return all(value in (None, first.get(key)) for key, value in values.items() if key not in _POINT_KEYS)


def _add_to_curve(curve: dict[float, float], draft: Draft, log: Log) -> None:
    """Move a row's one speed and torque out of its values and into the curve."""
    [speed] = draft.values.pop("speed")
    [torque] = draft.values.pop("torque")
    if speed in curve:
        log.refuse(draft, _TWO_TORQUES.format(speed=speed), "torque")
    # A point keeps no power of its own, so the lower of the two figures governs here.
    powers = draft.values.pop("output_power", None)
    if powers and speed:
        torque = min(torque, round(TORQUE_CONSTANT * min(powers) / speed, 3))
    curve[speed] = torque


def assign_series(
    drafts: Sequence[Draft], known: Mapping[str, Series], options: ImportOptions, family: str | None, log: Log
) -> dict[str, Series]:
    """Give every draft its series and family, and return each series as the file would have it.

    `known` has the catalogue's series. `family` is the one that the options name, if any.
    """
    series_for_all = _series_for_all(drafts, options, log)
    # A name that differs only in case is spelt as the catalogue has it, or else as its first row does.
    spellings = {name.casefold(): name for name in known}
    drafts_by_series: dict[str, list[Draft]] = {}
    for draft in drafts:
        name = series_for_all or draft.values.get("series") or ""
        if name not in known:
            name = spellings.setdefault(name.casefold(), name)
        draft.values["series"] = name
        drafts_by_series.setdefault(name, []).append(draft)
    defined = {}
    for name, group in drafts_by_series.items():
        its_family = family or _family_of(group, known.get(name))
        if not name or not its_family:
            _refuse_group(group, name, log)
            continue
        _assign_family(group, name, its_family, log)
        if name in known:
            series = replace(known[name], family=its_family)
        else:
            series = _new_series(name, its_family, group, known.values())
        defined[name] = _with_series_columns(series, group, log)
    return defined


def _series_for_all(drafts: Sequence[Draft], options: ImportOptions, log: Log) -> str:
    """Return the series that the options give to every row, or nothing if each row is to name its own."""
    in_file = list(dict.fromkeys(name for draft in drafts if (name := draft.values.get("series"))))
    chosen = options.series
    if not chosen and not in_file:
        chosen = options.default_series
    series = " ".join((chosen or "").split())
    if series and len(in_file) > 1:
        message = _SEVERAL_SERIES.format(names=Text.join(in_file[:_MOST_SERIES_LISTED]))
        raise InputError(message, "series", drafts[0].table.file)
    if series and in_file and in_file[0].casefold() != series.casefold():
        message = tr("{old} is imported as series {new}.")
        log.note(drafts[0], message.format(old=quoted(in_file[0]), new=quoted(series)), "series")
    return series


def _family_of(group: Sequence[Draft], stored: Series | None) -> str | None:
    """Return the first family that a series' rows name, or else the one that it has in the catalogue."""
    for draft in group:
        if family := draft.values.get("family"):
            return family
    return stored.family if stored else None


def _assign_family(group: Sequence[Draft], series: str, family: str, log: Log) -> None:
    for draft in group:
        in_row = draft.values.get("family")
        if in_row and in_row != family:
            log.refuse(draft, _OTHER_FAMILY.format(family=in_row, series=series, other=family), "family")
        draft.values["family"] = family


def _refuse_group(group: Sequence[Draft], name: str, log: Log) -> None:
    """Refuse rows with no series or no family: once for a missing column, but once for each empty cell."""
    message = _NO_FAMILY.format(series=quoted(name)) if name else _NO_SERIES
    key = "family" if name else "series"
    blamed = [draft for draft in group if not draft.refused]
    are_cells_empty = not name and group[0].table.heading("series")
    if not are_cells_empty:
        del blamed[1:]
    for draft in blamed:
        log.refuse(draft, message, key)
    for draft in group:
        draft.refused = True


def _new_series(name: str, family: str, group: Sequence[Draft], known: Iterable[Series]) -> Series:
    """Define a series that the catalogue does not have, by the columns that its rows fill."""
    series = Series(name, family, Text.of(name))
    filled_keys = {key for draft in group[:_ROWS_SAMPLED] for key, value in draft.values.items() if value}
    if any(key.startswith("thrust") for key in filled_keys):
        return replace(series, traits=("linear",))
    family_has_windows = any(other.family == family and other.capacity == "input-windows" for other in known)
    if family_has_windows and not any(map(_rates_the_output, filled_keys)):
        return replace(series, capacity="input-windows")
    return series


def _rates_the_output(key: str) -> bool:
    return "torque" in key or ("power" in key and key != "input_power") or key in ("curve", "points")


def _with_series_columns(series: Series, group: Sequence[Draft], log: Log) -> Series:
    """Move the values that belong to the whole series out of its rows and into the series.

    A value may stand in one row or in all. Changed in one row of an export, it changes the series.
    """
    tables = {id(draft.table): draft.table for draft in group}.values()
    old_cells = series_cells(series)
    for key in SERIES_KEYS:
        if not any(table.heading(key) for table in tables):
            continue
        # For each new text in this column, the first row that has it.
        first_with_cell: dict[str, Draft] = {}
        for draft in group:
            cell = draft.values.pop(key, None)
            if cell and cell != old_cells[key]:
                first_with_cell.setdefault(cell, draft)
        series = _with_first_cell(series, key, first_with_cell, log)
    for problem in series_problems(series):
        log.refuse(group[0], problem.message, problem.field)
    return series


def _with_first_cell(series: Series, key: str, first_with_cell: Mapping[str, Draft], log: Log) -> Series:
    """Change a series by the first cell that can be read, and refuse later cells that mean another thing."""
    settled = None
    for cell, draft in first_with_cell.items():
        try:
            changed = with_cell(series, key, cell)
        except InputError as error:
            log.refuse(draft, error.problems[0].message, key)
            continue
        if settled is None:
            settled = changed
            settled_cell = cell
            settled_row = draft.row.number
        elif changed != settled:
            log.refuse(
                draft, _DIFFERS.format(cell=quoted(cell), other=quoted(settled_cell), row=settled_row), key
            )
    return settled or series
