"""Sets one duty against one revision of the catalogue, with what the rules say of each series."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from drivesel.catalogue.db.reading import Catalogue, open_catalogue
from drivesel.catalogue.db.table_rows import RatingEntry, label
from drivesel.catalogue.rated import motor_poles
from drivesel.catalogue.records import MINIATURE
from drivesel.checks import thermal
from drivesel.core.errors import InputError, NotFoundError, quoted, suggestion
from drivesel.core.text import Text, tr
from drivesel.duty import Duty
from drivesel.duty.load import LoadCurve
from drivesel.inference.conclusions import Conclusions, Factor, Rulings
from drivesel.inference.facts import facts_of
from drivesel.inference.rulebook import House, Rulebook, load_rulebook
from drivesel.knowledge import families
from drivesel.knowledge.factors import factors
from drivesel.knowledge.motors import motors, sizes
from drivesel.knowledge.stages import stages
from drivesel.selection.figures import SLACK, Figures, Floats, Mask, Rows
from drivesel.selection.index import Index, current_index
from drivesel.selection.practice import Practice
from drivesel.stock.shelf import EMPTY_SHELF, Shelf, read_shelf
from drivesel.storage import Database

# Where the catalogue is: a path or URL, an open database or catalogue, or None for the user's own.
Location = str | Path | Database | Catalogue | None
# Motors whose powers differ by no more than this share are of one size.
SAME_MOTOR = 0.03
_NAMESAKES_LISTED = 8


class Overload(NamedTuple):
    """Describes a brief load, which may reach `allowance` times the rating but never a printed peak torque.

    Where `peak_suffices`, a printed peak torque is the only limit. A start needs the motor's torque too.
    """

    id: str
    load: LoadCurve
    allowance: Figures
    peak_suffices: bool


class Conversion(NamedTuple):
    """Holds handbook eq. 9-1's factors on the speed and torque of units that run off their rated input."""

    rated_input: Figures
    speed: Figures
    torque: Figures
    is_reliable: Figures


UNCONVERTED = Conversion(rated_input=np.nan, speed=1.0, torque=1.0, is_reliable=True)


class SeriesRulings(NamedTuple):
    """Holds the rules' conclusions as arrays, with an entry for each series."""

    excluded: Mask
    # How many fewer rules prefer it than prefer the favourite.
    less_preferred: Rows
    # Whether the rules want the unit of the narrowest range that will do.
    narrow_range: Mask
    # The output speed below which it is a poor fit.
    poor_below: Floats
    # Its service factor, or NaN if no rule gives one.
    factor: Floats


@lru_cache(maxsize=2048)
def _as_arrays(rulings: Rulings) -> SeriesRulings:
    preferences = np.array([len(rules) for rules in rulings.preferences])
    # A rule that names no speed makes a series a poor fit at every speed.
    poor_below = [
        max((rule.below_speed or np.inf for rule in rules), default=0.0) for rules in rulings.poor_fit
    ]
    return SeriesRulings(
        excluded=np.array([bool(rules) for rules in rulings.exclusions]),
        less_preferred=preferences.max() - preferences,
        narrow_range=np.array(rulings.narrow_range),
        poor_below=np.array(poor_below),
        factor=np.array([factor.value if factor else np.nan for factor in rulings.factors]),
    )


@cache
def _conversion_exponents() -> tuple[Floats, Floats]:
    """Return each family's exponent in eq. 9-1, for a slower input and for a faster one."""
    entries = [factors().conversion[family.conversion] for family in families().values()]
    slower = [entry.exponent for entry in entries]
    faster = [entry.exponent_faster or entry.exponent for entry in entries]
    return np.array(slower, dtype=float), np.array(faster, dtype=float)


@cache
def _has_only_limits() -> Mask:
    """Say for each family whether its curve is made of maximum figures, as a pulse drive's is."""
    return np.array([family.curve == "limits" for family in families().values()])


@dataclass(eq=False)
class Inquiry:
    """An inquiry is one duty with the catalogue and the rules that it is put to. Making one runs the rules.

    `searched`, `excluded`, `too_small`, `admitted` and `factor` are arrays with an entry for each series.
    A series is admitted if it is searched, and is neither excluded by a rule nor too small.
    """

    duty: Duty
    catalogue: Catalogue
    index: Index
    book: Rulebook
    only_series: tuple[str, ...] = ()
    single_stage: bool = False
    office_range: tuple[str, ...] = ()
    # Rows to leave out, such as that of a unit which is being replaced.
    without: tuple[int, ...] = ()
    # A replacement keeps to the old unit's speed and its kind of drive, whatever practice would offer.
    like_for_like: bool = False
    # Every service factor is divided by this, to find near misses.
    easing: float = 1.0
    # Of drives that are otherwise equal, the one with the most parts on this shelf goes first.
    shelf: Shelf = EMPTY_SHELF
    # Without screens and shortcuts the answer is the same, and takes far longer.
    screens: bool = True

    def __post_init__(self) -> None:
        self.load = self.duty.curve
        self.facts = facts_of(self.duty)
        self.conclusions = Conclusions(self.book, self.facts)
        self.practice = Practice.of(self.conclusions)
        self.rulings = self.conclusions.rulings(self.index.series_facts)
        self.ruled = _as_arrays(self.rulings)
        self.excluded = self.ruled.excluded
        self.searched = self._series_named(self.only_series)
        for series_no in np.flatnonzero(np.isnan(self.ruled.factor)).tolist():
            self.factor_of(series_no)  # raises the error that names the family
        self.factor = self.ruled.factor / self.easing
        input_speed = self.duty.input_speed
        self.input_poles = motor_poles(input_speed, self.duty.supply_hz) if input_speed else None
        # An input speed that no induction motor has is the user's own kind of motor.
        self.has_own_motor = bool(input_speed) and not self.input_poles and self.duty.is_fixed
        # A miniature gearhead takes only such a motor.
        self.too_small = self.index.has_trait(MINIATURE) & (not self.has_own_motor)
        self.admitted = self.searched & ~self.excluded & ~self.too_small
        self._entries_named: dict[str, list[RatingEntry]] = {}

    def within(self, series: Mask) -> "Inquiry":
        """Return the same inquiry, with only these series searched."""
        narrower = copy(self)
        narrower.searched = self.searched & series
        narrower.admitted = self.admitted & series
        return narrower

    def open_rows(self, rows: Rows) -> Rows:
        """Keep the rows of the units that may be offered."""
        rows = rows[self.admitted[self.index.series_no[rows]]]
        if not self.without:
            return rows
        return rows[~np.isin(self.index.ids[rows], self.index.ids[list(self.without)])]

    def is_poor(self, series_no: Figures, ratio: Figures) -> Figures:
        """Say whether a stage is a poor fit when it turns `ratio` times as fast as the machine."""
        slowest_running = self.load.low or self.load.high
        return slowest_running * ratio < self.ruled.poor_below[series_no]

    def _series_named(self, names: tuple[str, ...]) -> Mask:
        """Say which series these series or family ids stand for. With no names, that is all of them."""
        descriptions = self.index.series_facts
        if not names:
            return np.ones(len(descriptions), dtype=bool)
        known_names = {name for facts in descriptions for name in (facts["series"], facts["family"]) if name}
        for name in names:
            if name not in known_names:
                message = tr("no series or family {name}.{hint}")
                raise NotFoundError(
                    message.format(name=quoted(name), hint=suggestion(name, known_names)), "series"
                )
        # A series id wins over a family that is spelt the same.
        family_names = set(names) - {facts["series"] for facts in descriptions}
        return np.array(
            [facts["series"] in names or facts["family"] in family_names for facts in descriptions]
        )

    def factor_of(self, series_no: int) -> Factor:
        """Return a series' service factor with its source. Raise InputError if no rule gives one."""
        factor = self.rulings.factors[series_no]
        if factor is None:
            message = tr("no rule gives a service factor for {name}.")
            family = self.index.series_facts[series_no]["family"]
            raise InputError(message.format(name=family), "service_factor")
        return factor if self.easing == 1 else Factor(factor.value / self.easing, factor.source)

    @property
    def final_stage(self) -> str:
        """Return the kind of last stage to look for: the duty's, or else the one that the rules call for."""
        return self.practice.ends_in if self.duty.final_stage == "any" else self.duty.final_stage

    @cached_property
    def takes_nearest_ratio(self) -> bool:
        """Say whether the speed may be missed a little, so that no further stage is needed to trim it."""
        keeps_tolerance = self.like_for_like or "speed_tolerance" in self.duty.given
        return self.practice.nearest_ratio and not keeps_tolerance

    @cached_property
    def speed_tolerance(self) -> float:
        """Return the share by which a fixed speed may be missed."""
        if self.takes_nearest_ratio:
            return max(self.duty.speed_tolerance, stages().ranking.nearest_ratio)
        return self.duty.speed_tolerance

    @cached_property
    def given_motor_kw(self) -> float | None:
        """Return the motor that the duty has chosen. 10 hp is taken for the standard 7.5 kW."""
        given = self.duty.motor_power
        if not given:
            return None
        nearest = min(sizes(self.duty.supply_hz), key=lambda size: abs(size - given))
        return nearest if abs(nearest / given - 1) <= SAME_MOTOR else given

    def is_another_motor(self, kw: Figures) -> Figures:
        """Say whether the duty has chosen a motor, and these are of another size."""
        if self.given_motor_kw is None:
            return np.False_
        return np.abs(kw / self.given_motor_kw - 1) > SAME_MOTOR

    @property
    def motor_margin(self) -> float:
        """Return the factor on the power that a motor must give. One that is already chosen needs none."""
        return 1.0 if self.duty.motor_power else float(motors().margin)

    @cached_property
    def overloads(self) -> list[Overload]:
        """List the duty's peak and its starts."""
        overloads = []
        if peak := self.duty.highest_peak:
            load = LoadCurve.constant_torque(self.load.low, self.load.high, peak)
            overloads.append(Overload("peak-torque", load, allowance=1.0, peak_suffices=True))
        allowance = factors().limits.starting_torque.value
        for load in self.duty.starting_curves:
            overloads.append(Overload("starting-torque", load, allowance, peak_suffices=False))
        return overloads

    def overloads_on(self, series_no: Figures) -> list[Overload]:
        """List the overloads for these series. A curve that is made of maximum figures has no allowance."""
        if not self.overloads:
            return []
        at_limits = _has_only_limits()[self.index.family_of_series[series_no]]
        return [
            overload._replace(allowance=np.where(at_limits, 1.0, overload.allowance))
            for overload in self.overloads
        ]

    @cached_property
    def thermal_derating(self) -> float:
        """Return the factor on a catalogue's thermal power for hot air. Cool air never raises it."""
        return min(1.0, thermal.ambient_factor(self.duty.ambient_temperature))

    def converts(self, rows: Figures) -> bool:
        """Say whether any of these units may run at another input speed than it is rated for."""
        if self.duty.input_speed:
            return True
        return not self.duty.is_linear and bool((self.index["supply_hz"][rows] != self.duty.supply_hz).any())

    def conversion(self, rows: Figures) -> Conversion:
        """Return the factors that convert these units' ratings to the duty's input speed or supply."""
        rated_input = self.index["rated_input"][rows]
        if not self.converts(rows):
            ones = np.ones(np.shape(rated_input))
            return Conversion(rated_input, speed=ones, torque=ones, is_reliable=ones > 0)
        share, can_be_driven = self._input_share(rows, rated_input)
        speed = np.nan_to_num(share, nan=1.0)
        torque = speed ** -self._conversion_exponent(rows, is_faster=speed > 1)
        limits = factors().limits
        is_near = (share * SLACK >= limits.slowest_input.value) & (share <= limits.input_speed.value * SLACK)
        return Conversion(rated_input, speed, torque, is_reliable=is_near & can_be_driven)

    def _input_share(self, rows: Figures, rated_input: Figures) -> tuple[Figures, Figures]:
        """Return each unit's real input speed over its rated one, and whether it can be so driven as sold."""
        on_supply = self.duty.supply_hz / self.index["supply_hz"][rows]
        poles = self.index["poles"][rows]
        if self.duty.input_speed is None:
            # A belt brings any supply's motor to a speed that no motor has.
            is_belt_fed = np.isnan(poles) & ~np.isnan(rated_input)
            return np.where(is_belt_fed, 1.0, on_supply), True
        has_motor = self.index["has_motor"][rows] > 0
        has_motor_asked = has_motor & (poles == (self.input_poles or 0))
        share = np.where(has_motor_asked, on_supply, self.duty.input_speed / rated_input)
        return share, has_motor_asked | ~has_motor

    def _conversion_exponent(self, rows: Figures, is_faster: Figures) -> Figures:
        """Return each unit's exponent in eq. 9-1. One that keeps its motor gains neither power nor torque."""
        if_slower, if_faster = _conversion_exponents()
        family = self.index.family[rows]
        by_family = np.where(is_faster, if_faster[family], if_slower[family])
        return np.where(self.keeps_its_motor(rows), np.where(is_faster, 1.0, 0.0), by_family)

    def keeps_its_motor(self, rows: Figures) -> Figures:
        """Say whether a unit is sold with its motor, or is named for one of the poles that will drive it."""
        index = self.index
        same_poles = self.duty.input_speed is None or index["poles"][rows] == (self.input_poles or 0)
        return (index["has_motor"][rows] > 0) | ((index["motor_kw"][rows] > 0) & same_poles)

    def has_other_motor(self, rows: Figures) -> Figures:
        """Say whether a unit is sold with a motor of other poles than the duty's input speed stands for."""
        if not self.input_poles:
            return np.False_
        has_other_poles = np.abs(self.index["poles"][rows] - self.input_poles) > 0
        return (self.index["has_motor"][rows] > 0) & has_other_poles

    @cached_property
    def wheel_factors(self) -> Floats:
        """Return each series' overhung-load factor for what the machine puts on the shaft. NaN is unknown."""
        of_series = [series.overhung_factors.get(self.duty.output_element) for series in self.index.series]
        of_bare_families = [None] * len(self.index.bare_family)
        return np.array(of_series + of_bare_families, dtype=float)

    def row_named(self, designation: str) -> int | None:
        """Return the row of the unit so designated, or None. Raise InputError if there are several."""
        if designation not in self._entries_named:
            self._entries_named[designation] = self.catalogue.find_entries(designation, self.index.revision)
        entries = self._entries_named[designation]
        if len(entries) > 1:
            listed = Text.join(
                f"{entry.rating.series}: {label(entry.rating)}" for entry in entries[:_NAMESAKES_LISTED]
            )
            message = tr("{name} names several units: {listed}.")
            raise InputError(message.format(name=quoted(designation), listed=listed), "designation")
        return self.index.row_of(entries[0].id) if entries else None


def open_inquiry(
    duty: Duty,
    db: Location = None,
    series: str | Iterable[str] = (),
    single_stage: bool = False,
    house: House = None,
) -> Inquiry:
    """Put a duty to the catalogue in `db` and to the rules in force."""
    if not isinstance(duty, Duty):
        raise TypeError(f"expected a drivesel.Duty, not {type(duty).__name__}")
    catalogue = db if isinstance(db, Catalogue) else open_catalogue(db)
    book = load_rulebook(house, catalogue.db)
    return Inquiry(
        duty=duty,
        catalogue=catalogue,
        index=current_index(catalogue),
        book=book,
        only_series=(series,) if isinstance(series, str) else tuple(series),
        single_stage=single_stage,
        office_range=catalogue.office_range(),
        shelf=read_shelf(catalogue.db),
    )
