"""Defines a catalogue variator, with the motor that it has or calls for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import ClassVar

import numpy as np

from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.knowledge.motors import motor_of, motors, sizes, standard_motor
from drivesel.selection.checks import designs, heat, site, speeds, torque, unrated, variator
from drivesel.selection.checks import motor as motor_checks
from drivesel.selection.checks.demand import known
from drivesel.selection.curves import AllowedCurve
from drivesel.selection.figures import SLACK, Figures, Floats, Rows
from drivesel.selection.index import Role
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.records import PartKind, Stage
from drivesel.selection.shafts import Shaft
from drivesel.selection.stages import variator_screens as screens
from drivesel.selection.stages.belt import Belt
from drivesel.selection.stages.catalogued import Catalogued
from drivesel.selection.stages.flexible import NEAR, is_worth_fitting
from drivesel.selection.stages.motor import MotorStage, motor_text, power_limit
from drivesel.selection.stages.registry import stage_kind
from drivesel.selection.train import BOX, Component, Driven, Fitted, Options, Speeds

# A belt brings a variator this near to its rated input speed, and never above it.
FEED_TOLERANCE = 1.03
# Below this many kW, sizes outside the IEC series, such as 0.4 and 3.7, are sold too.
ODD_SIZES_TO = 5
# Engineering judgement: however light the load, a variator loses this share of its full input power.
IDLE_LOSS = 0.07
# A variator with any of these traits runs in oil.
_IN_OIL = frozenset(("oil-film", "chain", "pulse", "geared"))


def needs_belt(inquiry: Inquiry, rows: Figures) -> Figures:
    """Say whether a unit is rated for an input speed that no motor has."""
    index = inquiry.index
    is_ours_to_drive = not (inquiry.duty.input_speed or inquiry.duty.is_linear)
    has_no_poles = np.isnan(index["poles"][rows]) & (index["has_motor"][rows] == 0)
    return has_no_poles & (index["rated_input"][rows] > 0) & is_ours_to_drive


def _feed_checks(fitted: Fitted) -> Iterator[Check]:
    """Run a belt's checks. Its torque gets its own id, as that says nothing of how much the drive is used."""
    for function in Belt.checks:
        for check in function(fitted):
            yield replace(check, id="feed-torque") if check.id == "torque" else check


class FeedBelt(Belt):
    """A feed belt stands between a motor and a variator that is rated for a speed which no motor has."""

    checks = (_feed_checks,)


def _options_of(inquiry: Inquiry, rows: Rows) -> Options:
    """Return the options of these variators, rated or not, less those that no gearing could make suit."""
    index = inquiry.index
    if inquiry.screens:
        rows = rows[screens.may_suit(inquiry, rows)]
        if inquiry.excluded[index.bare_family[Belt.family]]:
            rows = rows[~needs_belt(inquiry, rows)]
    return Options(
        ratio=np.ones(len(rows)),
        efficiency=index["eta"][rows],
        series_no=index.series_no[rows],
        row=rows,
        stages=np.where(needs_belt(inquiry, rows), 2, 1),
        motor_kw=index["size"][rows],
    )


def _rated_options(inquiry: Inquiry, rows: Rows) -> Options:
    """Return the options of rated variators, with the ratios and the efficiency that their gearing needs."""
    options = _options_of(inquiry, rows)
    least, most = screens.ratio_window(inquiry, options.row, inquiry.conversion(options.row).speed)
    options = options._replace(least_ratio=least, most_ratio=most)
    if not inquiry.screens:
        return options
    options = options.at(least <= most)
    needed = screens.least_efficiency(inquiry, options.row, options.most_ratio)
    return options._replace(least_efficiency=needed).at(needed <= SLACK)


def _ratio_used(options: Options, driven: Driven) -> Floats:
    """Return the gearing's ratio, as far as a belt or chain in it could lower that to the unit's window."""
    ratio = driven.shaft.ratio
    return np.minimum(ratio, np.maximum(options.most_ratio, ratio / driven.leeway))


@stage_kind("variator")
class Variator(Catalogued):
    """A variator is a catalogue unit that varies the speed mechanically, and starts its train."""

    role = "variator"
    label = tr("Variator")
    symbol = BOX + '<path d="M-14 10L14 -10M6 -10H14L12 -2" fill="none"/>'
    part_kind = "variator"
    part_kinds: ClassVar[Mapping[str, PartKind]] = {part_kind: PartKind(label)}
    row_roles: ClassVar[tuple[Role, ...]] = (Role.RATED,)
    starts_train = True
    adjusts = True
    is_variator = True
    checks = (
        speeds.speed_range,
        torque.torque_over_range,
        unrated.printed_bounds,
        speeds.input_conversion,
        variator.pitch,
        torque.overloads,
        heat.thermal_power,
        variator.fatigue_life,
        designs.design,
    )

    def __init__(self, inquiry: Inquiry, row: int) -> None:
        super().__init__(inquiry, row)
        self.conversion = self.converted()
        self.efficiency = self.figure("eta") or 1.0
        rated = known(self.conversion.rated_input * self.conversion.speed)
        self.input_speed = inquiry.duty.input_speed or rated

    @classmethod
    def options(cls, inquiry: Inquiry, rows: Rows) -> Options:
        if inquiry.screens:
            rows = rows[screens.may_have_the_power(inquiry, rows)]
        return _rated_options(inquiry, rows[inquiry.conversion(rows).is_reliable])

    @classmethod
    def loaded(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Options:
        """Work out the share of its rating that each uses, and so the least ratio that would do."""
        converted = inquiry.conversion(options.row)
        ratio = _ratio_used(options, driven)
        gain = converted.torque * ratio * driven.shaft.efficiency
        used = screens.shares_used(
            inquiry, rows=options.row, speed=converted.speed / ratio, torque=gain, load=inquiry.load
        )
        used *= inquiry.factor[options.series_no]
        return options._replace(mismatch=used, least_ratio=np.maximum(options.least_ratio, used * ratio))

    @classmethod
    def is_usual(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        """Keep a belt or chain only if standard wheels can bring its ratio within the unit's window."""
        if not driven.any_ratio:
            return True
        ratio = driven.shaft.ratio
        is_high_enough = options.least_ratio <= np.minimum(ratio * NEAR, options.most_ratio)
        is_low_enough = ratio <= options.most_ratio * NEAR
        return is_high_enough & is_low_enough & is_worth_fitting(inquiry, driven)

    @classmethod
    def screen(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        # `loaded` has set `mismatch` to the share of its rating that each unit uses.
        suits = options.mismatch <= driven.leeway * SLACK
        suits &= screens.may_bear_overloads(inquiry, options, _ratio_used(options, driven), driven)
        if motor_checks.may_need_more(inquiry):
            suits &= screens.may_start(inquiry, options, driven)
        return suits if driven.kinds else suits & site.may_bear_machine(inquiry, options.row)

    def option(self) -> Options:
        stages = 2 if needs_belt(self.inquiry, self.row) else 1
        return super().option()._replace(stages=stages, motor_kw=self.inquiry.index["size"][self.row])

    @property
    def runs_in_oil(self) -> bool:
        return not _IN_OIL.isdisjoint(self.inquiry.index.series_facts[self.series_no]["traits"])

    def upstream(self, shaft: Shaft) -> Shaft:
        """Return the input shaft, which runs at one speed and takes the greatest power there."""
        load = self.inquiry.load
        speed = self.input_speed or motors().speeds[0].speed
        power = shaft.power / self.efficiency
        input_torque = TORQUE_CONSTANT * power / speed
        return Shaft(
            speed, speed, input_torque, power, ratio=speed / load.high, gain=load.max_torque / input_torque
        )

    def supply(self, shaft: Shaft) -> Sequence[Component]:
        """List the variator's motor, and the belt between them if it needs one."""
        inquiry = self.inquiry
        if inquiry.duty.is_linear:
            return [MotorStage(inquiry, kw=None, text=tr("driven from the reel's shaft"))]
        if self.figure("has_motor"):
            return [self.own_motor()]
        kw, chosen = self._motor_size(shaft)
        if kw and needs_belt(inquiry, self.row):
            return self._through_belt(kw, shaft, chosen)
        poles = inquiry.input_poles if inquiry.duty.input_speed else self.poles
        record = None
        if kw and (poles or not self.input_speed):
            record = motor_of(kw, poles or motors().speeds[0].poles, inquiry.duty.supply_hz)
        text = motor_text(kw, poles, self.input_speed, chosen)
        if self.rating.motor_kw and self.conversion.speed != 1 and kw != self.rating.motor_kw:
            text = Text.join((text, tr("on a free input shaft")), ", ", "，")
        return [MotorStage(inquiry, kw, text, record, speed=self.input_speed)]

    def _motor_size(self, shaft: Shaft) -> tuple[float | None, bool]:
        """Return the motor's kW, and whether drivesel chose it.

        Where the rating names no motor that is sold, the load decides, up to the motor that drives it fully.
        """
        inquiry = self.inquiry
        hz = inquiry.duty.supply_hz
        printed_kw = self.rating.motor_kw
        full_kw = self.figure("size")
        is_odd_size = printed_kw and printed_kw < ODD_SIZES_TO and printed_kw == round(printed_kw, 1)
        is_sold = printed_kw in motors().sizes or is_odd_size
        if not full_kw or (is_sold and inquiry.keeps_its_motor(self.row)):
            return full_kw, False
        largest = standard_motor(full_kw * self.conversion.speed * self.conversion.torque, hz)
        if is_sold or not largest or self.figure("top_torque") is None:
            return largest, True
        enough = self._smallest_motor_for(shaft, idle_loss=IDLE_LOSS * full_kw)
        return min(enough or largest, largest), True

    def _smallest_motor_for(self, shaft: Shaft, idle_loss: float) -> float | None:
        """Return the kW of the smallest motor on offer that runs and starts the input `shaft`, or None."""
        inquiry = self.inquiry
        hz = inquiry.duty.supply_hz
        poles = self.poles or motors().speeds[0].poles
        efficiency = inquiry.load.max_power / shaft.power
        on_offer = [inquiry.given_motor_kw] if inquiry.given_motor_kw else sizes(hz)
        for kw in on_offer:
            if not power_limit(inquiry, shaft.power + idle_loss, kw).holds:
                continue
            if kw >= motor_checks.least_kw(inquiry, motor_of(kw, poles, hz), inquiry.load.high, efficiency):
                return kw
        return None

    def _feed_belt(self, motor: MotorStage, motor_speed: float, shaft: Shaft) -> FeedBelt | None:
        ratios = (motor_speed / shaft.high, FEED_TOLERANCE * motor_speed / shaft.high)
        belt = FeedBelt.designed(self.inquiry, shaft, ratios)
        return belt.between(motor, self, ratios) if belt else None

    def _through_belt(self, kw: float, shaft: Shaft, chosen: bool) -> list[Component]:
        """List a motor and the belt that gives the rated input speed, or the motor alone if no belt does."""
        inquiry = self.inquiry
        of_any_poles = [motor_of(kw, usual.poles, inquiry.duty.supply_hz) for usual in motors().speeds]
        records = [record for record in of_any_poles if record.speed > FEED_TOLERANCE * shaft.high]
        records = records or [max(of_any_poles, key=lambda record: record.speed)]
        # The belt must also take all that the motor gives. Its design puts the service factor back on.
        full_torque = (
            TORQUE_CONSTANT * kw / shaft.high / inquiry.factor[inquiry.index.bare_family[Belt.family]]
        )
        loaded = shaft._replace(torque=max(shaft.torque, full_torque))

        def description(poles: int, through: Text) -> Text:
            return Text.join(
                (motor_text(kw, poles, speed=None, chosen=chosen), through.format(n=shaft.high)), ", ", "，"
            )

        for record in records:
            text = description(record.poles, tr("through a V-belt that gives the {n} r/min input"))
            motor = MotorStage(inquiry, kw, text, record)
            if belt := self._feed_belt(motor, record.speed, loaded):
                belt.listed = not inquiry.single_stage
                return [motor, belt]
        text = description(
            records[0].poles, tr("through a stage, still to be designed, that gives {n} r/min")
        )
        return [MotorStage(inquiry, kw, text, records[0], speed=shaft.high)]

    def speeds(self, low: float | None, high: float | None) -> Speeds:
        index = self.inquiry.index
        share = self.conversion.speed
        return known(index["low"][self.row] * share), known(index["high"][self.row] * share)

    def curve(self, shaft: Shaft) -> AllowedCurve | None:
        speed = self.conversion.speed / shaft.ratio
        segments = self.inquiry.index.curve(self.row, speed, torque=self.conversion.torque * shaft.gain)
        return AllowedCurve(segments) if segments else None

    def figures(self, fitted: Fitted) -> Iterator[Text]:
        low, high = self.speeds(None, None)
        if low is not None and high is not None:
            yield tr("{low} to {high} r/min out").format(low=low, high=high)
        if self.input_speed and not self.figure("has_motor"):
            yield tr("{n} r/min input").format(n=self.input_speed)

    def describe(self, fitted: Fitted) -> Stage:
        efficiency = self.figure("eta")
        notes = list(self.supply_notes())
        if efficiency and not self.rating.efficiency:
            basis = tr("Efficiency is the family's lowest ({source}).")
            notes.append(basis.format(source=cite(fitted.family.source.partition(";")[0])))
        motor = fitted.before[-1].component.record
        rated_input = None if fitted.duty.input_speed else self.input_speed
        if motor and rated_input and motor.speed * FEED_TOLERANCE < rated_input:
            slower = tr(
                "Its speeds are for {n} r/min in. They fall with a loaded motor, which gives about {loaded}."
            )
            notes.append(slower.format(n=self.input_speed, loaded=motor.speed))
        return replace(fitted.plain_stage(), efficiency=efficiency, notes=tuple(notes))


@stage_kind("off-speed-variator")
class OffSpeedVariator(Variator):
    """An off-speed variator has no reliable rating at the duty's input speed, and so is provisional."""

    @classmethod
    def options(cls, inquiry: Inquiry, rows: Rows) -> Options:
        return _rated_options(inquiry, rows[~inquiry.conversion(rows).is_reliable])


@stage_kind("unrated-variator")
class UnratedVariator(Variator):
    """An unrated variator has no full rating, and so is provisional. It is never geared."""

    row_roles = (Role.UNRATED,)

    @classmethod
    def options(cls, inquiry: Inquiry, rows: Rows) -> Options:
        index = inquiry.index
        # In a series rated by windows, a row without one adds nothing to what its frame is known to do.
        by_windows = np.array([series.capacity == "input-windows" for series in index.series])
        rows = rows[~by_windows[index.series_no[rows]]]
        if inquiry.screens:
            rows = rows[unrated.within_bounds(inquiry, rows)]
        return _options_of(inquiry, rows)

    @classmethod
    def loaded(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Options:
        return options

    @classmethod
    def screen(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        return site.may_bear_machine(inquiry, options.row)
