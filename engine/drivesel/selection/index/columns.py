"""Holds one revision of the catalogue as NumPy columns, until the catalogue changes."""

import threading
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from drivesel.catalogue.db.reading import Catalogue
from drivesel.catalogue.rated import by_input_speed
from drivesel.catalogue.records import Rating, Series
from drivesel.inference.series_descriptions import SeriesDescriptions, describe_series
from drivesel.knowledge import families
from drivesel.knowledge.stages import stages
from drivesel.selection import layouts
from drivesel.selection.capacity import RatingColumns, Segment
from drivesel.selection.curves import Segments
from drivesel.selection.figures import Floats, Mask, Rows
from drivesel.selection.index.building import (
    OF_THE_FRAME,
    SCREENED_COLUMNS,
    Columns,
    DerivedColumns,
    Role,
    build_columns,
)
from drivesel.selection.index.file import kept_columns

MAX_KEPT_RATINGS = 5000
BLOCK_ROWS = 8192


class RowBlock(NamedTuple):
    """Marks a stretch of rows that the search opens together, with their best status and least motor."""

    rows: slice
    status: int
    motor_kw: float


def _traits_shown_by(lowest_speed: float) -> list[str]:
    """Return the traits that a series has by the lowest output speed in its rows."""
    if lowest_speed < 0:
        return ["zero-speed", "through-zero"]
    return ["zero-speed"] if lowest_speed == 0 else []


def _cost_of_traits(traits: Iterable[str]) -> float:
    by_trait = stages().ranking.traits
    return sum(by_trait.get(trait, 0.0) for trait in traits)


class Index:
    """Holds the catalogue's figures by row. `index["mass"]` is a column, with NaN for unknown.

    The columns are building.py's `SCREENED_COLUMNS`, `DerivedColumns` and `OF_THE_FRAME`.
    The rows are in order of role, status and size.
    A check needs no column, as it can read the unit's whole `Rating`.

    `series_facts`, `family_of_series`, `layouts`, `starting_loss`, `trait_cost` and `sliding` have an entry
    for each series instead. `series_no` leads from a row to its entry there.
    """

    def __init__(self, catalogue: Catalogue, revision: int, fingerprint: str) -> None:
        self.revision = revision
        self.fingerprint = fingerprint
        self.series = [
            series for series in catalogue.series(revision).values() if series.family in families()
        ]

        def build() -> Columns:
            # A scan gives each row's id first, unasked.
            return build_columns(self.series, catalogue.scan(RatingColumns._fields[1:], revision))

        filled = kept_columns(catalogue, fingerprint, build)
        self.ids = filled["id"]
        self.role = filled["role"]
        self.status = filled["status"]
        self.series_no = filled["series_no"].astype(np.intp)
        unknown = np.broadcast_to(np.nan, len(self.ids))
        names = (*DerivedColumns._fields, *SCREENED_COLUMNS, *OF_THE_FRAME)
        self._columns = dict.fromkeys(names, unknown) | filled
        edges = np.searchsorted(self.role, np.arange(len(Role) + 1, dtype=self.role.dtype)).tolist()
        self.spans = {role: slice(edges[role], edges[role + 1]) for role in Role}
        self.blocks = {role: self._blocks(role) for role in (Role.RATED, Role.UNRATED, Role.GEARMOTOR)}
        # The reducers and the gearmotors are the last two roles.
        gear_torques = self["size"][self.spans[Role.REDUCER].start :]
        self.smallest_gear_unit = float(gear_torques.min(initial=np.inf))
        self._describe_series()
        self._ratings: dict[int, list[Rating]] = {}
        self._traits: dict[str, Mask] = {}

    def _blocks(self, role: Role) -> list[RowBlock]:
        """Cut a role's rows into blocks, never parting units of one size."""
        span = self.spans[role]
        size = self["size"][span]
        size_changes = span.start + 1 + np.flatnonzero(size[1:] != size[:-1])
        edges = [span.start]
        while (next_change := np.searchsorted(size_changes, edges[-1] + BLOCK_ROWS)) < len(size_changes):
            edges.append(int(size_changes[next_change]))
        stretches = [slice(start, stop) for start, stop in pairwise([*edges, span.stop]) if stop > start]
        motor_kw = self["motor_kw" if role == Role.GEARMOTOR else "size"]
        return [
            RowBlock(rows, int(self.status[rows].min()), float(motor_kw[rows].min())) for rows in stretches
        ]

    def _describe_series(self) -> None:
        """Number the series, and after them the bare families, which stand for stages that have no rows."""
        described = [
            describe_series(families()[series.family], series, _traits_shown_by(lowest))
            for series, lowest in zip(self.series, self["lowest_of_series"], strict=True)
        ]
        counts = zip(self.series, self["rows_of_series"], strict=True)
        self.catalogued = {series.family for series, count in counts if count}
        self.bare_family = {name: len(described) + number for number, name in enumerate(families())}
        descriptions = SeriesDescriptions([*described, *map(describe_series, families().values())])
        self.series_facts = descriptions
        self.family_ids = list(families())
        self.family_of_series = np.array([self.family_ids.index(facts["family"]) for facts in descriptions])
        self.family = self.family_of_series[self.series_no]
        self.layouts = np.array(
            [layouts.of_series(facts["traits"], facts["layouts"]) for facts in descriptions]
        )
        self.starting_loss = np.array([families()[facts["family"]].starting_loss for facts in descriptions])
        self.trait_cost = np.array([_cost_of_traits(facts["traits"]) for facts in descriptions])
        self.sliding = np.array(
            [stages().efficiency.sliding.get(facts["family"], 0.0) for facts in descriptions]
        )

    def __getitem__(self, column: str) -> Floats:
        return self._columns[column]

    def has_trait(self, trait: str) -> Mask:
        """Say for each series whether it has the trait."""
        if trait not in self._traits:
            self._traits[trait] = np.array([trait in facts["traits"] for facts in self.series_facts])
        return self._traits[trait]

    def family_mask(self, numbers: Iterable[int]) -> Mask:
        """Say for each family whether its number is among these."""
        mask = np.zeros(len(self.family_ids), dtype=bool)
        mask[list(numbers)] = True
        return mask

    def rows(self, role: Role) -> Rows:
        return np.arange(self.spans[role].start, self.spans[role].stop)

    def rows_of(self, unit_id: int) -> Rows:
        """Return a unit's row for each input speed at which it is rated, fastest first."""
        rows = np.flatnonzero(self.ids == unit_id)
        return rows[np.argsort(self["rating_no"][rows])]

    def rows_like(self, row: int) -> Rows:
        """Return every row of the unit that has this row, fastest first. Only a reducer has several."""
        if self.role[row] != Role.REDUCER:
            return np.array([row])
        span = self.spans[Role.REDUCER]
        rows = span.start + np.flatnonzero(self.ids[span] == self.ids[row])
        return rows[np.argsort(self["rating_no"][rows])]

    def row_of(self, unit_id: int) -> int | None:
        """Return a unit's row for its fastest input, or None if this revision does not have the unit."""
        return next(iter(self.rows_of(unit_id).tolist()), None)

    def series_of(self, row: int) -> Series:
        return self.series[self.series_no[row]]

    def segments(self, rows: Rows) -> tuple[Segments, Rows, Rows]:
        """Return the segments of rated variators, how many each unit has, and where each unit's begin."""
        counts = self._columns["segment_count"][rows]
        starts = np.cumsum(counts) - counts
        positions = np.repeat(self._columns["first"][rows] - starts, counts) + np.arange(counts.sum())
        return Segments(*self["segments"][positions].T), counts, starts

    def curve(self, row: int, speed: float, torque: float) -> tuple[Segment, ...]:
        """Return one variator's segments, with its speeds and torques multiplied by these factors."""
        first = int(self["first"][row])
        segments = self["segments"][first : first + int(self["segment_count"][row])].tolist()
        return tuple(Segment(*segment).scaled(speed, torque) for segment in segments)

    def ratings(self, catalogue: Catalogue, rows: Iterable[int]) -> list[Rating]:
        """Return the whole rating of each row, from the catalogue unless it was read lately."""
        wanted = [(int(self.ids[row]), self["rating_no"][row]) for row in rows]
        # Another thread may swap the dictionary, but never empties one.
        cached = self._ratings
        missing = [unit_id for unit_id, _ in wanted if unit_id not in cached]
        if missing:
            ratings = catalogue.by_ids(missing)
            cached.update({unit_id: by_input_speed(rating) for unit_id, rating in ratings.items()})
            if len(cached) > MAX_KEPT_RATINGS:
                self._ratings = {}
        # A variator has one rating, and NaN for its number.
        return [cached[unit_id][int(number) if number > 0 else 0] for unit_id, number in wanted]


_lock = threading.Lock()
_indexes: "WeakKeyDictionary[object, Index]" = WeakKeyDictionary()


def current_index(catalogue: Catalogue) -> Index:
    """Return the index of the catalogue as it is now, so that another process's change shows at once.

    A revision's number can recur after a restore, so the index is known by the revision's fingerprint.
    """
    revision = catalogue.revision()
    fingerprint = catalogue.fingerprint(revision)
    with _lock:
        index = _indexes.get(catalogue.db)
        if index is None or index.fingerprint != fingerprint:
            index = Index(catalogue, revision, fingerprint)
            _indexes[catalogue.db] = index
        return index
