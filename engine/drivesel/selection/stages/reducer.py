"""Defines a bare catalogue reducer."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Self

import numpy as np

from drivesel.core.text import Text, tr
from drivesel.selection import capacity, efficiency
from drivesel.selection.checks import back_driving, designs, estimated_heat, heat, site, speeds, torque
from drivesel.selection.checks.demand import Demand, known
from drivesel.selection.figures import Figures, Rows
from drivesel.selection.index import Role
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.records import Stage
from drivesel.selection.shafts import Shaft
from drivesel.selection.stages.catalogued import Catalogued
from drivesel.selection.stages.flexible import only_trims
from drivesel.selection.stages.gear_unit import GearUnit
from drivesel.selection.stages.registry import stage_kind
from drivesel.selection.train import Driven, Fitted, Options, Speeds, Window

# A range that reaches standstill is not worked at less than this share of its top speed.
SLOWEST_SHARE = 0.1


def _lowest_within_tolerance(inquiry: Inquiry) -> float:
    """Return the lowest speed that the tolerance allows, as a share of the duty's. It is 0.1 at least."""
    return max(1 - speeds.spread(inquiry), 0.1)


def rated_torque(inquiry: Inquiry, rows: Figures, input_speed: Figures) -> Figures:
    """Return a reducer's output torque at this input speed. Faster than rated, it keeps its power."""
    index = inquiry.index
    return index["top_torque"][rows] * np.fmin(1.0, index["input_full"][rows] / input_speed)


def running_efficiency(inquiry: Inquiry, rows: Figures, ratio_after: Figures) -> Figures:
    """Return the efficiency at the duty's slowest speed, with `ratio_after` from here to the machine."""
    index = inquiry.index
    exponent = index.sliding[index.series_no[rows]]
    if not exponent.any():
        return index["eta"][rows]
    slowest = max(inquiry.load.low, SLOWEST_SHARE * inquiry.load.high) * ratio_after * index["ratio"][rows]
    return efficiency.when_slower(index["eta"][rows], exponent, index["rated_input"][rows] / slowest)


def _lightest(inquiry: Inquiry, driven: Driven) -> Shaft:
    """Return the driven shaft as it would heat a gear unit least, once its speed is settled."""
    slowest = _lowest_within_tolerance(inquiry)
    fastest = (1 + speeds.spread(inquiry)) * driven.leeway
    return driven.shaft._replace(high=driven.shaft.high * fastest, power=driven.shaft.power * slowest)


def may_carry(inquiry: Inquiry, options: Options, rated: Figures, driven: Driven) -> Figures:
    """Screen gear units of these `rated` torques for the load, its peak and start, and their place."""
    rows = options.row
    gain = driven.shaft.gain * driven.leeway
    least_torque = driven.shaft.torque / driven.leeway
    suits = torque.running(inquiry.factor[options.series_no], least_torque, rated).holds
    for overload in inquiry.overloads:
        highest = overload.load.max_torque / gain
        suits = suits & torque.bears(overload, highest, rated, gain, inquiry.index["peak_torque"][rows])
    suits = suits & site.may_suit(inquiry, rows, driven.shaft.power * (1 - speeds.spread(inquiry)))
    suits = suits & ~estimated_heat.overheats(inquiry, rows, _lightest(inquiry, driven))
    return suits if driven.kinds else suits & site.may_bear_machine(inquiry, rows)


def efficiency_notes(unit: Catalogued) -> Iterator[Text]:
    """Yield notes on where a gear unit's efficiency comes from, if it is not simply as printed."""
    rating = unit.rating
    at_rated_speed = unit.figure("eta")
    if not rating.efficiency and at_rated_speed == unit.figure("eta_high"):
        yield tr("The efficiency is its rated output over its input power.")
    elif not rating.efficiency:
        yield efficiency.assumed(rating.family, rating.ratio).basis
    if unit.efficiency != at_rated_speed:
        yield tr(
            "It loses more when slower: efficiency {used} is used for {eta} (engineering judgement)."
        ).format(used=unit.efficiency, eta=at_rated_speed)


def _options_of(inquiry: Inquiry, rows: Rows) -> Options:
    index = inquiry.index
    rows = rows[index["ratio"][rows] > 0]
    return Options(index["ratio"][rows], index["eta"][rows], index.series_no[rows], rows)


@stage_kind("reducer")
class Reducer(GearUnit, Catalogued):
    """A reducer is a catalogue gear unit that is sold without a motor."""

    role = "reducer"
    row_roles = (Role.REDUCER,)
    checks = (
        torque.output_torque,
        torque.overloads,
        speeds.reducer_input,
        designs.design,
        heat.thermal_power,
        back_driving.back_driving,
    )

    def __init__(self, inquiry: Inquiry, row: int) -> None:
        super().__init__(inquiry, row)
        self.ratio = self.rating.ratio or 1.0
        self.efficiency = float(inquiry.index["eta"][row])
        self.rated_torque = self.figure("top_torque")

    @classmethod
    def options(cls, inquiry: Inquiry, rows: Rows) -> Options:
        return _options_of(inquiry, rows[inquiry.index["top_torque"][rows] > 0])

    @classmethod
    def loaded(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Options:
        return options._replace(efficiency=running_efficiency(inquiry, options.row, driven.shaft.ratio))

    @classmethod
    def is_usual(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        """Keep the pairs in which the faster gear unit is the smaller, and no belt or chain only trims."""
        size = inquiry.index["size"]
        is_smaller = True if driven.row is None else size[options.row] <= size[driven.row]
        return is_smaller & ~only_trims(inquiry, driven)

    @classmethod
    def screen(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        nominal = driven.shaft.high * options.ratio
        slowest = nominal * _lowest_within_tolerance(inquiry) / driven.leeway
        fastest = nominal * (1 + speeds.spread(inquiry)) * driven.leeway
        suits = speeds.serves_input(inquiry, options.row, slowest, fastest)
        suits = suits & may_carry(inquiry, options, rated_torque(inquiry, options.row, slowest), driven)
        at_best = options.efficiency * driven.leeway
        return suits & ~back_driving.least_efficiency(inquiry, options.series_no, at_best).exceeded

    @classmethod
    def choose(cls, inquiry: Inquiry, option: Options, shaft: Shaft, ratios: Window) -> Self | None:
        """Make the reducer, or return None if this row is not its rating for the real input speed.

        A unit that is rated at several input speeds is proposed once for each, and only one is right.
        """
        reducer = cls(inquiry, int(option.row)).driving(shaft)
        return reducer if reducer.row == option.row else None

    def driving(self, shaft: Shaft) -> Self:
        """Return the reducer with its rating for the slowest printed input no slower than its real one."""
        inquiry = self.inquiry
        speed = shaft.high * self.ratio
        row = self.row
        if not speeds.serves_input(inquiry, row, speed, speed):
            rows = inquiry.index.rows_like(row)
            # The rows go from the fastest rating down. Take the first that no slower one can stand in for.
            slower_one_serves = Demand(speed, inquiry.index["input_floor"][rows]).holds
            row = int(rows[np.argmin(slower_one_serves)])
        reducer = type(self)(inquiry, row)
        reducer.rated_torque = known(rated_torque(inquiry, row, speed))
        reducer.efficiency = float(running_efficiency(inquiry, row, shaft.ratio))
        return reducer

    def speeds(self, low: float | None, high: float | None) -> Speeds:
        """Return the output speeds. Behind a variator, the range ends at the reducer's highest input."""
        if high and low != high:
            high = min(high, self.figure("input_limit") or high)
        return super().speeds(low, high)

    def figures(self, fitted: Fitted) -> Iterator[Text]:
        yield tr("ratio {i}").format(i=self.ratio)
        if self.rated_torque:
            yield tr("rated {t} N·m").format(t=self.rated_torque)
        before = fitted.before[-1].component
        motor = before.record
        if before.series_no is not None:
            yield tr("solid input shaft")
        elif motor and motor.shaft_height:
            yield tr("IEC {frame} input flange").format(frame=motor.shaft_height)

    def describe(self, fitted: Fitted) -> Stage:
        notes = list(efficiency_notes(self))
        believed = self.figure("top_torque")
        if believed and self.rating.input_power and believed < (capacity.fixed_torque(self.rating) or 0.0):
            limited = tr("Its rated input power of {p} kW limits the torque to {t} N·m.")
            notes.append(limited.format(p=self.rating.input_power, t=believed))
        if self.rated_torque != believed:
            faster = tr(
                "Above {n} r/min in, its torque is lowered to keep the rated power (engineering judgement)."
            )
            notes.append(faster.format(n=self.figure("input_full")))
        return replace(fitted.plain_stage(), notes=tuple(notes))


@stage_kind("unrated-reducer")
class UnratedReducer(Reducer):
    """An unrated reducer has no printed torque, and so makes a drive provisional."""

    @classmethod
    def options(cls, inquiry: Inquiry, rows: Rows) -> Options:
        return _options_of(inquiry, rows[np.isnan(inquiry.index["top_torque"][rows])])

    @classmethod
    def screen(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        return True
