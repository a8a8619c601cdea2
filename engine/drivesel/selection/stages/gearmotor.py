"""Defines a gear unit sold with its motor. Its row has the motor's torque, and may have a service factor."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.selection import capacity
from drivesel.selection.checks import back_driving, designs, heat, speeds, torque
from drivesel.selection.checks.demand import Demand, known
from drivesel.selection.figures import Figures, Rows
from drivesel.selection.index import Role
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.records import Stage
from drivesel.selection.shafts import Shaft
from drivesel.selection.stages.catalogued import Catalogued
from drivesel.selection.stages.flexible import only_trims
from drivesel.selection.stages.gear_unit import GearUnit
from drivesel.selection.stages.reducer import efficiency_notes, may_carry
from drivesel.selection.stages.registry import stage_kind
from drivesel.selection.train import Component, Driven, Fitted, Options, Speeds


def gear_torque(inquiry: Inquiry, rows: Figures, torque_factor: Figures) -> Figures:
    """Return what the gears carry: the motor's torque times the printed service factor, or else 1."""
    index = inquiry.index
    return index["top_torque"][rows] * torque_factor * np.nan_to_num(index["service_factor"][rows], nan=1.0)


def motor_torque(inquiry: Inquiry, rows: Figures, torque_factor: Figures, load: Figures) -> Demand:
    """Set the load, with no service factor, against the output torque that the motor gives."""
    return Demand(load, inquiry.index["top_torque"][rows] * torque_factor)


def _printed_factor(fitted: Fitted) -> Iterator[Check]:
    """Check that the motor gives the load. With no printed service factor, ask for that instead.

    The factor is then taken as 1, so the check of the gears' torque covers the motor too.
    """
    component = fitted.component
    rating = component.rating
    assert rating is not None
    source = cite(rating.source)
    if rating.service_factor is None:
        remedy = tr("Ask the maker for its service factor. It is taken to be 1, and rows below 1 are common.")
        title = tr("Gearmotor's service factor")
        yield Check(
            "service-factor", title, required=None, allowed=None, unit="", source=source, remedy=remedy
        )
        return
    demand = motor_torque(fitted.inquiry, component.row, component.conversion.torque, fitted.shaft.torque)
    remedy = tr("Lower the load to {t} N·m, or take a larger size.")
    remedy = remedy.format(t=torque.machine_torque(fitted, float(demand.allowed)))
    working = tr("With no service factor. Its gears carry {fs} × this.").format(fs=rating.service_factor)
    title = tr("Torque that its motor gives")
    yield demand.as_check(
        "motor-torque", title, unit="N·m", source=source, remedy=remedy, working=working, grows_with_load=True
    )


@stage_kind("gearmotor")
class Gearmotor(GearUnit, Catalogued):
    """A gearmotor is a catalogue gear unit with its own motor, so it starts a train."""

    role = "gearmotor"
    label = tr("Gearmotor")
    row_roles = (Role.GEARMOTOR,)
    starts_train = True
    checks = (
        torque.output_torque,
        _printed_factor,
        speeds.input_conversion,
        torque.overloads,
        designs.design,
        heat.thermal_power,
        back_driving.back_driving,
    )

    def __init__(self, inquiry: Inquiry, row: int) -> None:
        super().__init__(inquiry, row)
        self.conversion = self.converted()
        self.ratio = self.rating.ratio or 1.0
        self.efficiency = float(inquiry.index["eta"][row])
        self.rated_torque = known(gear_torque(inquiry, row, self.conversion.torque))
        self.speed = float(inquiry.index["high"][row]) * self.conversion.speed

    @classmethod
    def options(cls, inquiry: Inquiry, rows: Rows) -> Options:
        index = inquiry.index
        rows = rows[inquiry.conversion(rows).is_reliable & (index["top_torque"][rows] > 0)]
        speed = index["high"][rows] * inquiry.conversion(rows).speed
        return Options(
            ratio=np.ones(len(rows)),
            efficiency=index["eta"][rows],
            series_no=index.series_no[rows],
            row=rows,
            motor_kw=index["motor_kw"][rows],
            poles=index["poles"][rows],
            least_ratio=speeds.least_ratio(inquiry, speed),
            most_ratio=speeds.most_ratio(inquiry, speed),
            speed=speed,
        )

    @classmethod
    def loaded(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Options:
        error = speeds.speed_error(inquiry, options.speed / driven.shaft.ratio)
        return options._replace(mismatch=error.required)

    @classmethod
    def is_usual(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        return speeds.gives_the_speed(inquiry, options.speed, driven) & ~only_trims(inquiry, driven)

    @classmethod
    def screen(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        torque_factor = inquiry.conversion(options.row).torque
        least_torque = driven.shaft.torque / driven.leeway
        motor_suits = motor_torque(inquiry, options.row, torque_factor, least_torque).holds
        motor_suits &= ~inquiry.is_another_motor(options.motor_kw)
        rated = gear_torque(inquiry, options.row, torque_factor)
        return motor_suits & may_carry(inquiry, options, rated, driven)

    def option(self) -> Options:
        option = super().option()
        return option._replace(motor_kw=self.rating.motor_kw, poles=self.figure("poles"), speed=self.speed)

    def supply(self, shaft: Shaft) -> Sequence[Component]:
        return [self.own_motor()]

    def speeds(self, low: float | None, high: float | None) -> Speeds:
        return self.speed, self.speed

    def figures(self, fitted: Fitted) -> Iterator[Text]:
        yield tr("{n} r/min out").format(n=self.speed)

    def describe(self, fitted: Fitted) -> Stage:
        notes = [*self.supply_notes(), *efficiency_notes(self)]
        believed = self.figure("top_torque")
        if believed and believed < (capacity.fixed_torque(self.rating) or 0.0):
            notes.append(
                tr("Its motor cannot give the printed torque, so {t} N·m is used.").format(t=believed)
            )
        return replace(fitted.plain_stage(), notes=tuple(notes))
