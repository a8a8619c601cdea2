"""Works a revision's ratings into the search index's columns."""

import math
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from functools import lru_cache
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from drivesel.catalogue.rated import SHARED_LIMITS, SUPPLIES, figures_at, motor_poles, supply_frequency
from drivesel.catalogue.records import Series
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.knowledge import Family, families
from drivesel.knowledge.motors import motors, standard_motor
from drivesel.selection import capacity, efficiency
from drivesel.selection.capacity import RatingColumns, Segment
from drivesel.selection.figures import Floats, Rows

STATUS_ORDER = ("production", "made-to-order", "patent")
# The catalogue's columns that the index copies as they are printed, for the screens to read.
# Each is also a field of `capacity.RatingColumns`.
SCREENED_COLUMNS = (
    "motor_kw",
    "ratio",
    "range_ratio",
    "torque_at_min",
    "torque_at_max",
    "power_at_min",
    "power_at_max",
    "pitch_max",
    "thermal_kw",
    "peak_torque",
    "radial_load",
    "axial_load",
    "service_factor",
    "length",
    "width",
    "height",
    "mass",
    "motor_frame_min",
    "motor_frame_max",
    "shaft_offset",
)
# These columns follow from the other gear units of a row's series and model.
OF_THE_FRAME = ("frame_torque", "frame_radial_load")
# Rounded figures may put a gearmotor's torque this far above what its motor gives. More is not believed.
ROUNDED_BY = 1.1
# An efficiency is kept to three decimals, so a rated power limits the torque only beyond this share.
POWER_ROUNDING = 1.002
# The columns by name. Each has its own type of number, as `_WHOLE` says, so no one type fits them all.
Columns = dict[str, NDArray[Any]]
Figure = float | None
# The values of one `RatingColumns`, as the catalogue's scan gives them.
ScannedRow = tuple[object, ...]


class Role(IntEnum):
    """Says what a row of the index is: a variator with or without a full rating, or a gear unit."""

    RATED = 0
    UNRATED = 1
    REDUCER = 2
    GEARMOTOR = 3


class DerivedColumns(NamedTuple):
    """Holds the columns that are worked out. A reducer has a row for each input speed it is rated at."""

    role: Role
    # What it ranks by: motor kW, or a gear unit's torque.
    size: float
    # Its output speeds, and the most that it allows at any of them.
    low: Figure
    high: Figure
    top_torque: Figure
    top_power: Figure
    # The efficiency to reckon with, and the best that it could be.
    eta: Figure
    eta_high: Figure
    # The input that it is rated for, the motor that gives that, and whether it comes with the motor.
    rated_input: Figure
    poles: Figure
    supply_hz: float
    has_motor: bool
    # Where its curve begins in the `segments` column, and how many segments it has.
    first: int = 0
    segment_count: int = 0
    # A reducer's row serves above `input_floor` up to `input_limit`, at full torque up to `input_full`.
    input_floor: Figure = None
    input_full: Figure = None
    input_limit: Figure = None
    # Which of its unit's ratings it is, fastest first.
    rating_no: Figure = None


# The columns that hold whole numbers.
_WHOLE = {
    "id": np.int32,
    "series_no": np.int32,
    "role": np.int8,
    "has_motor": np.int8,
    "supply_hz": np.int16,
    "first": np.int32,
    "segment_count": np.int32,
}


class _Input(NamedTuple):
    speed: Figure
    poles: Figure
    supply_hz: float


def _synchronous_speed(supply_hz: float, poles: float) -> float:
    return 120 * supply_hz / poles


def _implied_supply(speed: Figure, poles: int | None, has_motor: bool) -> float:
    """Return the supply frequency that a rated input speed points to, or else the usual one."""
    usual = motors().supply_hz
    # With no motor of its own, 830 or 1200 r/min is more likely a belt's speed than a 60 Hz motor's.
    if speed and (has_motor or speed > _synchronous_speed(usual, poles=4)):
        return supply_frequency(speed, poles) or usual
    return usual


@lru_cache(maxsize=4096)
def _input(speed: Figure, poles: int | None, supply_hz: Figure, has_motor: bool) -> _Input:
    """Complete the rated input speed, the poles and the supply, as far as each follows from the others."""
    hz = supply_hz or _implied_supply(speed, poles, has_motor)
    if not speed:
        return _Input(_synchronous_speed(hz, poles) if poles else None, poles, hz)
    if not poles:
        poles = motor_poles(speed, hz)
        # No motor slips so much, so the speed is a belt's.
        if poles and not has_motor and speed * poles / (120 * hz) < 1 - motors().slip_max:
            poles = None
    return _Input(speed, poles, hz)


@lru_cache(maxsize=4096)
def _full_torque_up_to(speed: Figure) -> Figure:
    """Return the input speed up to which a rating for `speed` holds in full.

    A rating for a motor's nominal speed is for any motor of those poles, so 1400 r/min gives 1500.
    """
    if not speed:
        return None
    synchronous = (_synchronous_speed(hz, poles) for hz in SUPPLIES for poles in (2, 4, 6, 8))
    within_slip = (limit for limit in synchronous if 1 - motors().slip_max <= speed / limit <= 1)
    return min(within_slip, default=speed)


def _by_input_speed(row: RatingColumns) -> list[RatingColumns]:
    """Return a reducer's row for each input speed that it is rated at, fastest first."""
    rows = [row]
    for slower in row.slower_inputs:
        columns = row._asdict() | {"power_at_min": None, "power_at_max": None}
        for name, value in figures_at(slower).items():
            keeps_shared_limit = value is None and name in SHARED_LIMITS
            if name in columns and not keeps_shared_limit:
                columns[name] = value
        rows.append(RatingColumns._make(columns.values()))
    return rows


def _believed_torque(row: RatingColumns, has_motor: bool, eta: float) -> Figure:
    """Return a gear unit's printed torque, or less where its motor or its rated input power gives less."""
    torque = capacity.fixed_torque(row)
    if torque and row.motor_kw and row.speed_max:
        return min(torque, ROUNDED_BY * TORQUE_CONSTANT * row.motor_kw / row.speed_max)
    by_power = None if has_motor else capacity.power_limited_torque(row, eta)
    if torque and by_power and by_power * POWER_ROUNDING < torque:
        return by_power
    return torque


def _rated_input(row: RatingColumns) -> Figure:
    """Return a gear unit's input speed: as printed, or else from its output speed and ratio."""
    if row.input_speed:
        return row.input_speed
    if row.speed_max and row.ratio:
        return row.speed_max * row.ratio
    return None


def _gear_unit(unit: RatingColumns, family: Family) -> Iterator[tuple[RatingColumns, DerivedColumns]]:
    """Yield the printed and the derived columns for each input speed that a gear unit is rated at."""
    rows = _by_input_speed(unit)
    has_motor = bool(unit.motor_kw and unit.speed_max)
    inputs = [_rated_input(row) for row in rows]
    # A rating serves down to where the next slower one holds. The slowest has no such floor.
    full_up_to = [*map(_full_torque_up_to, inputs), None]
    for number, row in enumerate(rows):
        eta = row.efficiency or efficiency.from_figures(row, family.id)
        eta_low = eta or efficiency.assumed(family.id, row.ratio).lowest
        torque = _believed_torque(row, has_motor, eta_low)
        gear_torque = torque
        if torque and has_motor and row.service_factor:
            gear_torque = torque * row.service_factor
        fed = _input(inputs[number], row.poles, row.supply_hz, has_motor)
        printed_limit = row.max_input_speed if number == 0 else None
        derived = DerivedColumns(
            role=Role.GEARMOTOR if has_motor else Role.REDUCER,
            size=gear_torque or math.inf,
            low=row.speed_min,
            high=row.speed_max,
            top_torque=torque,
            top_power=None,
            eta=eta_low,
            eta_high=eta or efficiency.assumed(family.id, row.ratio).highest,
            rated_input=fed.speed,
            poles=fed.poles,
            supply_hz=fed.supply_hz,
            has_motor=has_motor,
            input_floor=full_up_to[number + 1],
            input_full=full_up_to[number],
            input_limit=printed_limit or full_up_to[number],
            rating_no=number,
        )
        yield row, derived


def _size(row: RatingColumns, output_power: Figure, eta: Figure) -> float:
    """Return the motor power by which a variator ranks: its own, or the standard one that drives it fully."""
    if row.motor_kw:
        return row.motor_kw
    if not output_power:
        return math.inf
    needed = output_power / (eta or 1.0)
    return standard_motor(needed) or needed


def _greatest_torque_and_power(segments: list[Segment]) -> tuple[float, float]:
    top_torque = 0.0
    top_torque_times_speed = 0.0
    for segment in segments:
        for speed in (segment.low, segment.high):
            torque = segment.constant + (segment.inverse / speed if segment.inverse else 0.0)
            top_torque = max(top_torque, torque)
            top_torque_times_speed = max(top_torque_times_speed, torque * speed)
    return top_torque, top_torque_times_speed / TORQUE_CONSTANT


def _variator_curve(
    row: RatingColumns, family: Family, frame: Sequence[RatingColumns], eta: Figure
) -> list[Segment]:
    """Return a variator's allowed curve, which is empty if the unit has no full rating."""
    segments = capacity.within_limits(row) if family.curve == "limits" else capacity.power_linear(row)
    if segments is None and frame and eta:
        segments = capacity.from_input_windows(row, frame, eta)
    return segments or []


# The figures that the builder collects for each row, in order.
_COLLECTED = ("id", "series_no", "frame_no", *DerivedColumns._fields, *SCREENED_COLUMNS)


class _Builder:
    """Collects rows in flat arrays, so that a million of them need no Python objects."""

    def __init__(self, all_series: list[Series]) -> None:
        self.series = {
            series.id: (number, series, families()[series.family]) for number, series in enumerate(all_series)
        }
        # Each table has a line of `_COLLECTED` for each row.
        self.tables: list[Floats] = []
        self.segments = array("d")
        self._window_frames: dict[tuple[str, str, Figure], list[RatingColumns]] = defaultdict(list)
        self._gear_frames: dict[tuple[str, str], int] = {}
        self._screened = itemgetter(*(RatingColumns._fields.index(name) for name in SCREENED_COLUMNS))

    def add_chunk(self, chunk: Sequence[ScannedRow]) -> None:
        """Add some units. Those that are rated by input windows wait until their frames are whole."""
        units: list[tuple[RatingColumns, Sequence[RatingColumns]]] = []
        for row in map(RatingColumns._make, chunk):
            if row.series not in self.series:
                continue
            _, series, _ = self.series[row.series]
            if series.capacity == "input-windows":
                self._window_frames[row.series, row.model, row.input_speed].append(row)
            else:
                units.append((row, ()))
        self._add_units(units)

    def add_waiting_units(self) -> None:
        """Add the units that are rated by input windows. Call this after the last chunk."""
        self._add_units([(row, frame) for frame in self._window_frames.values() for row in frame])

    def column(self, name: str) -> Floats:
        return np.concatenate([table[:, _COLLECTED.index(name)] for table in self.tables])

    def _add_units(self, units: list[tuple[RatingColumns, Sequence[RatingColumns]]]) -> None:
        """Add units, each with all the rows of its frame if its series is rated by input windows."""
        lines = []
        for unit, frame in units:
            series_no, series, family = self.series[unit.series]
            if family.kind == "reducer":
                frame_no = self._gear_frame_no(unit)
                for row, derived in _gear_unit(unit, family):
                    lines.append((row.id, series_no, frame_no, *derived, *self._screened(row)))
            else:
                derived = self._variator(unit, series, family, frame)
                lines.append((unit.id, series_no, 0, *derived, *self._screened(unit)))
        self.tables.append(np.array(lines, dtype=float).reshape(len(lines), len(_COLLECTED)))

    def _gear_frame_no(self, unit: RatingColumns) -> int:
        """Number the gear units' frames from 1. A variator has 0."""
        return self._gear_frames.setdefault((unit.series, unit.model), len(self._gear_frames) + 1)

    def _variator(
        self, row: RatingColumns, series: Series, family: Family, frame: Sequence[RatingColumns]
    ) -> DerivedColumns:
        """Work out a variator's columns, and add its curve to `segments`."""
        eta = row.efficiency or family.efficiency_min
        has_motor = bool(row.motor_kw and (row.poles or "motor-included" in series.traits))
        fed = _input(row.input_speed, row.poles, row.supply_hz, has_motor)
        segments = _variator_curve(row, family, frame, eta)
        first = len(self.segments) // len(Segment._fields)
        for segment in segments:
            self.segments.extend(segment)
        top_torque = None
        top_power = None
        if segments:
            top_torque, top_power = _greatest_torque_and_power(segments)
            size = row.thrust_at_min or _size(row, top_power, eta)
        else:
            size = _size(row, row.power_at_max or row.power_at_min, eta)
        return DerivedColumns(
            role=Role.RATED if segments else Role.UNRATED,
            size=size,
            low=segments[0].low if segments else row.speed_min,
            high=segments[-1].high if segments else row.speed_max,
            top_torque=top_torque,
            top_power=top_power,
            eta=eta,
            eta_high=row.efficiency or family.efficiency_max or 1.0,
            rated_input=fed.speed,
            poles=fed.poles,
            supply_hz=fed.supply_hz,
            has_motor=has_motor,
            first=first,
            segment_count=len(segments),
        )


def _greatest_of_frame(figures: Floats, frame_no: Rows) -> Floats:
    """Give each gear unit's row the greatest of these figures in its frame. Any other row gets NaN."""
    greatest = np.full(frame_no.max() + 1, np.nan)
    is_counted = (frame_no > 0) & np.isfinite(figures)
    np.fmax.at(greatest, frame_no[is_counted], figures[is_counted])
    return greatest[frame_no]


def _of_next_ratio(loads: Floats, ratios: Floats, frame_no: Rows) -> Floats:
    """Give each row the load of its frame's next higher ratio that has one, or else the frame's greatest.

    A slower shaft's bearings take more, so the row's own load is unlikely to be higher than this.
    """
    borrowed = _greatest_of_frame(loads, frame_no)
    order = np.lexsort((ratios, frame_no))
    last = len(order) - 1
    # In that order, find the first row with a load from each row on. It may be of a later frame.
    places = np.where(np.isnan(loads[order]), last, np.arange(len(order)))
    following = order[np.minimum.accumulate(places[::-1])[::-1]]
    is_usable = (frame_no[following] == frame_no[order]) & (frame_no[order] > 0) & ~np.isnan(loads[following])
    borrowed[order[is_usable]] = loads[following[is_usable]]
    return borrowed


def _frame_columns(columns: Columns, frame_no: Rows) -> Columns:
    """Return those of `OF_THE_FRAME` that the catalogue has the figures for."""
    if not frame_no.any():
        return {}
    of_frames = {"frame_torque": _greatest_of_frame(columns["size"], frame_no)}
    if "radial_load" in columns and "ratio" in columns:
        of_frames["frame_radial_load"] = _of_next_ratio(columns["radial_load"], columns["ratio"], frame_no)
    return of_frames


def _series_columns(columns: Columns, series_count: int) -> Columns:
    """Return each series' lowest output speed, and how many rows it has."""
    lowest = np.full(series_count, np.inf)
    np.fmin.at(lowest, columns["series_no"], columns.get("low", np.nan))
    row_counts = np.bincount(columns["series_no"], minlength=series_count)
    return {"lowest_of_series": lowest, "rows_of_series": row_counts}


def build_columns(all_series: list[Series], chunks: Iterable[Sequence[ScannedRow]]) -> Columns:
    """Build the columns, in order of role, status and size. A column that no row fills is left out."""
    builder = _Builder(all_series)
    for chunk in chunks:
        builder.add_chunk(chunk)
    builder.add_waiting_units()
    column = builder.column
    statuses = np.array([STATUS_ORDER.index(series.status) for series in all_series], dtype=np.int8)
    status = statuses[column("series_no").astype(np.intp)]
    # lexsort takes its most important key last.
    order = np.lexsort((column("id"), column("top_torque"), column("size"), status, column("role")))
    segments = np.frombuffer(builder.segments).reshape(-1, len(Segment._fields))
    columns: Columns = {"status": status[order], "segments": segments}
    for name in _COLLECTED:
        values = column(name)[order]
        if name in _WHOLE:
            columns[name] = values.astype(_WHOLE[name])
        elif not np.isnan(values).all():
            columns[name] = values
    frame_no = columns.pop("frame_no", np.zeros(0)).astype(np.intp)
    return columns | _frame_columns(columns, frame_no) | _series_columns(columns, len(all_series))
