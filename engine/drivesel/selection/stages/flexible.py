"""Holds what belt and chain stages share: two wheels of standard sizes, and a pull on both shafts."""

import math
import re
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace
from typing import ClassVar, Generic, NamedTuple, Self, TypeVar

import numpy as np

from drivesel.checks.hubs import ANY_SHAFTS, ShaftPair
from drivesel.checks.roller_chain import ChainDrive
from drivesel.checks.v_belt import BeltDrive
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.knowledge.flexible_drives import FlexibleDrive
from drivesel.knowledge.stages import stages
from drivesel.selection.checks import shaft_loads, torque
from drivesel.selection.checks.demand import known, or_nan
from drivesel.selection.figures import Figures, Rows
from drivesel.selection.fittings.bores import Wheel, bore_check, wheel_with_bush
from drivesel.selection.fittings.joints import plug_in_shaft
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.records import Part, Stage
from drivesel.selection.shafts import Shaft
from drivesel.selection.train import Component, Driven, Fitted, Options, Window

Drive = TypeVar("Drive", BeltDrive, ChainDrive)

# Standard wheels come this near to almost any ratio.
NEAR = 1.03
# The R40 series.
_PREFERRED_RATIOS = 10 ** (np.arange(1, 41) / 40)
# A ratio that a designation asks for is sought within each of these factors in turn.
_NAMED_WITHIN = (1.001, 1.01, NEAR)
# A symbol of two wheels. Its blank takes the style of the line that joins them.
WHEELS = '<circle cx="-17" r="7"/><circle cx="10" r="14"/><path d="M-19 -6.8L6.4 -13.5M-19 6.8L6.4 13.5"{}/>'


class _ShaftLimit(NamedTuple):
    """Holds the radial load that a neighbour's shaft takes, and its maker's factor for this kind of wheel."""

    allowed: float | None = None
    factor: float | None = None
    # Whether `allowed` is only borrowed from another ratio of the unit's frame.
    is_of_the_frame: bool = False


class DesignTask(NamedTuple):
    """Holds what a belt or chain is to be designed for."""

    # Its input shaft, at the highest speed and the highest torque that `ratios` could give it.
    driving: Shaft
    ratios: Window
    service_factor: float
    # The most that it may pull on a shaft, in N.
    max_pull: float
    centre_distance: float | None
    shafts: ShaftPair


def _shaft_limit(neighbour: Component | None, element: str, column: str) -> _ShaftLimit:
    """Return the limit on a neighbour's shaft, from this `column` of its rating."""
    if neighbour is None or neighbour.rating is None or neighbour.row is None:
        return _ShaftLimit()
    factor = neighbour.inquiry.index.series_of(neighbour.row).overhung_factors.get(element)
    allowed = getattr(neighbour.rating, column)
    if allowed is None and column == "radial_load":
        most = known(shaft_loads.most_radial_load(neighbour.inquiry, neighbour.row))
        return _ShaftLimit(most, factor, is_of_the_frame=True)
    return _ShaftLimit(allowed, factor)


class Flexible(Component, Generic[Drive]):
    """A flexible stage is a belt or chain, designed from standard sizes.

    It allows less torque the faster it runs, so it is rated at the duty's top speed.
    """

    family: ClassVar[str]
    # The duty's word for its wheel, and the word that starts its designation.
    element: ClassVar[str]
    marking: ClassVar[str]
    any_ratio = True
    has_wheels = True

    def __init__(self, inquiry: Inquiry, drive: Drive, shaft: Shaft) -> None:
        super().__init__(inquiry)
        self.drive: Drive = drive
        self.designed_for = shaft
        self.series_no = inquiry.index.bare_family[self.family]
        self.ratio = drive.ratio
        self.efficiency = self.data().efficiency
        self.rated_torque = self.torque_at(shaft.high)

    @staticmethod
    def data() -> FlexibleDrive:
        """Return this kind's figures from the knowledge base."""
        raise NotImplementedError

    @classmethod
    def drive_for(
        cls, inquiry: Inquiry, task: DesignTask, only: Callable[[Drive], bool] | None = None
    ) -> Drive | None:
        """Design the lightest standard drive that `only` accepts. Return None if there is none."""
        raise NotImplementedError

    @staticmethod
    def wheel_designations(drive: Drive) -> list[str]:
        """Return the names of a drive's two wheels, as a price list has them."""
        raise NotImplementedError

    @classmethod
    def drive_named(cls, designation: str) -> Drive | None:
        """Read a designation that is in capitals, with no spaces but between figures."""
        raise NotImplementedError

    def notes(self, fitted: Fitted) -> tuple[Text, ...]:
        """Return the notes that only this kind adds to its stage."""
        raise NotImplementedError

    @classmethod
    def options(cls, inquiry: Inquiry, rows: Rows) -> Options:
        data = cls.data()
        series_no = inquiry.index.bare_family[cls.family]
        # The R40 ratios are unrounded, so one may lie just above a limit that is meant to take it in.
        offered = (data.ratio_max * 1.01 >= _PREFERRED_RATIOS) & inquiry.admitted[series_no]
        return Options(_PREFERRED_RATIOS[offered], data.efficiency, series_no)

    @classmethod
    def is_usual(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        """Keep the stage to its usual speeds and ratios, unless the duty asks for it last."""
        if not driven.kinds and inquiry.final_stage == cls.choice:
            return True
        speed = driven.shaft.high * options.ratio
        slowest = stages().layouts.slowest_input.get(cls.role, 0.0)
        is_usual = (speed >= slowest) & (speed <= cls.data().input_speed)
        if driven.kinds and inquiry.takes_nearest_ratio:
            return is_usual & (options.ratio >= stages().ranking.trimming_ratio)
        return is_usual

    @classmethod
    def is_wanted(cls, inquiry: Inquiry) -> bool:
        """Say whether the duty or the rules call for this kind, so that its wheel may be very large."""
        return inquiry.final_stage == cls.choice or (cls.slips and inquiry.practice.v_belts_first)

    @classmethod
    def choose(cls, inquiry: Inquiry, option: Options, shaft: Shaft, ratios: Window) -> Self | None:
        return cls.designed(inquiry, shaft, ratios)

    @classmethod
    def designed(
        cls,
        inquiry: Inquiry,
        shaft: Shaft,
        ratios: Window,
        max_pull: float = math.inf,
        shafts: ShaftPair = ANY_SHAFTS,
    ) -> Self | None:
        """Design a stage for this output shaft, near the middle of `ratios`, or return None if none will do.

        Wheels from the office's shelf are taken instead, unless they make the stage much larger.
        """
        data = cls.data()
        least = max(ratios[0], 1.0)
        most = min(ratios[1], data.ratio_max)
        if least > most:
            return None
        middle = math.sqrt(least * most)
        near = (max(least, middle / NEAR), min(most, middle * NEAR))
        factor = inquiry.factor_of(inquiry.index.bare_family[cls.family]).value
        drives_the_machine = shaft.gain == 1
        centres = inquiry.duty.centre_distance if drives_the_machine else None

        def design(window: Window, only: Callable[[Drive], bool] | None = None) -> Drive | None:
            lowest, highest = window
            driving = shaft.before(lowest, data.efficiency)._replace(high=shaft.high * highest)
            return cls.drive_for(
                inquiry, DesignTask(driving, window, factor, max_pull, centres, shafts), only
            )

        drive = design(near)
        if drive and inquiry.shelf:
            largest = stages().ranking.stocked_wheel * drive.driven_diameter

            def is_stocked(other: Drive) -> bool:
                wheels = cls.wheel_designations(other)
                return all(map(inquiry.shelf.has, wheels)) and other.driven_diameter <= largest

            drive = design(near, is_stocked) or design((least, most), is_stocked) or drive
        if drive is None or (drive.driven_diameter > data.wheel_max and not cls.is_wanted(inquiry)):
            return None
        return cls(inquiry, drive, shaft)

    def between(self, before: Component, after: Component | None, ratios: Window) -> Self | None:
        """Return the stage, designed again if its neighbours' shafts cannot take its pull or its wheels.

        Larger wheels pull less on the shafts, and can be bored for thicker ones.
        """
        limits = (
            _shaft_limit(before, self.element, "radial_load"),
            _shaft_limit(after, self.element, "input_radial_load"),
        )
        max_pull = min((limit.allowed or math.inf) / (limit.factor or 1.0) for limit in limits)
        shafts = self.shafts_of(before, after)
        is_pull_borne = self.pull(self.designed_for) <= max_pull
        if is_pull_borne and shafts.fit(self.drive.driver_hub, self.drive.driven_hub):
            return self
        return self.designed(self.inquiry, self.designed_for, ratios, max_pull, shafts)

    def shafts_of(self, before: Component, after: Component | None) -> ShaftPair:
        """Return the shafts that the wheels sit on. With no stage after it, it drives the machine's."""
        driven = after.input_diameter if after else self.inquiry.duty.machine_shaft
        return ShaftPair(before.output_diameter, driven)

    @classmethod
    def named(cls, inquiry: Inquiry, designation: str, shaft: Shaft) -> Self | None:
        """Read a full designation, or a ratio to design for, as in `CHAIN i=2.5`."""
        words = designation.upper().replace("×", "X").split()
        # Only a space between two digits means anything.
        typed = re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words))
        if not typed.startswith(cls.marking):
            return None
        typed = typed.removeprefix(cls.marking)
        if by_ratio := re.fullmatch(r"I=(\d{1,3}(?:\.\d+)?)", typed):
            ratio = float(by_ratio[1])
            for within in _NAMED_WITHIN:
                stage = cls.designed(inquiry, shaft, (ratio / within, ratio * within))
                if stage:
                    return stage
            return None
        drive = cls.drive_named(typed)
        return cls(inquiry, drive, shaft) if drive else None

    def driving(self, shaft: Shaft) -> Self:
        stage = copy(self)
        stage.rated_torque = self.torque_at(shaft.high)
        return stage

    def torque_at(self, speed: float) -> float:
        """Return the torque that the stage allows at its output shaft, when that turns at `speed`."""
        return self.drive.allowed_torque(speed * self.ratio) * self.ratio * self.efficiency

    def pull(self, shaft: Shaft) -> float:
        """Return the pull in N on each of its shafts, with the service factor."""
        assert self.series_no is not None
        driving = self.upstream(shaft)
        factor = self.inquiry.factor_of(self.series_no).value
        return self.drive.shaft_pull([(driving.high, driving.torque)], factor)

    def wheel_parts(self, fitted: Fitted, kind: str, driving: Wheel, driven: Wheel) -> Iterator[Part]:
        """Yield the two wheels, as parts of this `kind`, with their shafts, bushes and guard."""
        before = fitted.before[-1].component
        if isinstance(before, Flexible):
            jack_shaft = tr("A shaft on two bearings for the two middle wheels: {t} N·m at {n} r/min")
            yield Part(
                "device",
                "jack-shaft",
                quantity=1,
                specification=jack_shaft.format(t=fitted.input.torque, n=fitted.input.high),
            )
        yield from plug_in_shaft(before)
        shafts = _shafts_under(fitted)
        driving = driving._replace(sizes=tr("Driving; {sizes}").format(sizes=driving.sizes))
        driven = driven._replace(sizes=tr("Driven; {sizes}").format(sizes=driven.sizes))
        yield from wheel_with_bush(kind, driving, shafts.driving, _highest_torque(fitted, fitted.input))
        yield from wheel_with_bush(kind, driven, shafts.driven, _highest_torque(fitted, fitted.shaft))
        yield self._guard()

    @property
    def hub_source(self) -> str:
        """Return the source of its wheels' largest hubs."""
        return "judgement"

    def _guard(self) -> Part:
        drive = self.drive
        length = drive.centre_distance + (drive.driver_diameter + drive.driven_diameter) / 2
        text = tr(
            "A fixed guard around both wheels and spans: {length} × {height} mm over the pitch circles, "
            "plus clearance and room to tension"
        )
        specification = text.format(length=round(length), height=round(drive.driven_diameter))
        return Part("guard", f"{self.marking} GUARD", quantity=1, specification=specification)

    def describe(self, fitted: Fitted) -> Stage:
        layout = tr("Centre distance {a} mm; pull on each shaft {pull} N.").format(
            a=round(self.drive.centre_distance), pull=round(self.pull(fitted.shaft))
        )
        typical = tr("A typical efficiency is assumed (engineering judgement).")
        return replace(
            fitted.plain_stage(),
            designation=self.drive.designation,
            notes=(layout, *self.notes(fitted), typical),
        )


def only_trims(inquiry: Inquiry, driven: Driven) -> Figures:
    """Say whether the belt or chain after a gear unit would only trim the speed, against the rules."""
    if not (driven.any_ratio and inquiry.takes_nearest_ratio) or inquiry.final_stage != "any":
        return np.False_
    return driven.belt_ratio < stages().ranking.trimming_ratio


def is_worth_fitting(inquiry: Inquiry, driven: Driven) -> Figures:
    """Say whether a belt or chain straight after a variator or inverter has ratio enough to be worth it.

    One of a lower ratio would only squeeze in a driver that is too weak.
    """
    if not driven.kinds or not driven.kinds[0].any_ratio or inquiry.final_stage != "any":
        return True
    return driven.belt_ratio >= stages().ranking.flexible_ratio_min


def _flexible(fitted: Fitted) -> Flexible:
    assert isinstance(fitted.component, Flexible)
    return fitted.component


def _shafts_under(fitted: Fitted) -> ShaftPair:
    after = fitted.after[0].component if fitted.after else None
    return _flexible(fitted).shafts_of(fitted.before[-1].component, after)


def _highest_torque(fitted: Fitted, shaft: Shaft) -> float:
    """Return the running torque at one of its shafts with the service factor, or a greater peak or start."""
    peaks = [overload.load.max_torque / shaft.gain for overload in fitted.inquiry.overloads]
    return max([fitted.factor.value * shaft.torque, *peaks])


def wheel_bores(fitted: Fitted) -> Iterator[Check]:
    """Check that each wheel can be bored for its shaft.

    Only a maker can say how thick a unit's shaft is. Any other unknown shaft is left to the parts list.
    """
    stage = _flexible(fitted)
    drive = stage.drive
    source = cite(stage.hub_source)
    shafts = _shafts_under(fitted)
    if shafts.driving or not fitted.before[-1].component.has_wheels:
        yield bore_check(tr("Bore of the driving wheel"), drive.driver_hub, shafts.driving, source)
    if shafts.driven or (fitted.after and not fitted.after[0].component.has_wheels):
        yield bore_check(tr("Bore of the driven wheel"), drive.driven_hub, shafts.driven, source)


def running_torque(fitted: Fitted) -> Iterator[Check]:
    stage = _flexible(fitted)
    factor = fitted.factor.value
    shaft = fitted.shaft
    demand = torque.running(factor, shaft.torque, stage.torque_at(shaft.high))
    remedy = tr("Lower the load to {t} N·m, or take a larger size.").format(t=demand.allowed / factor)
    working = tr("Service factor {k} × {t} N·m").format(k=factor, t=shaft.torque)
    yield torque.torque_check(demand, tr("Output torque"), "N·m", cite(stage.data().source), remedy, working)


def linear_speed(fitted: Fitted) -> Iterator[Check]:
    stage = _flexible(fitted)
    yield Check(
        "linear-speed",
        tr("Speed of the belt or chain"),
        required=stage.drive.linear_speed(fitted.input.high),
        allowed=float(stage.data().speed_max),
        unit="m/s",
        source=cite("judgement"),
        remedy=tr("Take smaller wheels."),
        binds_speeds=True,
    )


def centre_distance(fitted: Fitted) -> Iterator[Check]:
    """Hold the belt or chain that drives the machine to the centres that the duty gives."""
    stage = _flexible(fitted)
    wanted = fitted.duty.centre_distance
    drives_the_machine = fitted.shaft.gain == 1
    if wanted and drives_the_machine:
        actual = stage.drive.centre_distance
        yield Check(
            "centre-distance",
            tr("Error in the centre distance"),
            required=100 * abs(actual / wanted - 1),
            allowed=100 * stage.data().centre_tolerance,
            unit="%",
            source=cite("judgement"),
            remedy=tr("Take another length, or move the shafts to {a} mm.").format(a=round(actual)),
            working=tr("{a} mm against the {wanted} mm asked for").format(a=round(actual), wanted=wanted),
        )


def _pull_check(title: Text, pull: float, limit: _ShaftLimit) -> Check:
    """Check a pull on a shaft. Without the maker's factor for the wheel, it can fail but not pass."""
    required = pull * (limit.factor or 1.0)
    fails = required > or_nan(limit.allowed)
    can_pass = bool(limit.factor and limit.allowed) and not limit.is_of_the_frame
    is_known = fails or can_pass
    if not is_known:
        remedy = tr("Confirm that the shaft and its bearings take {f} N.").format(f=round(required))
    elif limit.is_of_the_frame:
        remedy = shaft_loads.BORROWED_LIMIT
    else:
        remedy = tr("Carry the load on bearings of its own, or take a larger size.")
    working = tr("{pull} N × {f} for the kind of wheel")
    return Check(
        "radial-load",
        title,
        required=required,
        allowed=limit.allowed if is_known else None,
        unit="N",
        source=cite("handbook section 9.1.2"),
        remedy=remedy,
        working=working.format(pull=pull, f=limit.factor) if limit.factor else None,
        grows_with_load=True,
        binds_speeds=True,
        ceiling=limit.allowed,
    )


def shaft_pulls(fitted: Fitted) -> Iterator[Check]:
    stage = _flexible(fitted)
    pull = stage.pull(fitted.shaft)
    driving = _shaft_limit(fitted.before[-1].component, stage.element, "radial_load")
    yield _pull_check(tr("Pull on the driving shaft"), pull, driving)
    after = fitted.after[0].component if fitted.after else None
    driven = _shaft_limit(after, stage.element, "input_radial_load")
    yield _pull_check(tr("Pull on the driven shaft"), pull, driven)
