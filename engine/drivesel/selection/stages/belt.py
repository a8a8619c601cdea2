"""Defines a fixed-ratio stage of V-belts."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import ClassVar

from drivesel.checks import v_belt
from drivesel.checks.v_belt import BeltDrive
from drivesel.core.text import Text, tr
from drivesel.knowledge.flexible_drives import belt_data
from drivesel.selection.checks import torque
from drivesel.selection.fittings.bores import Wheel
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.records import Part, PartKind
from drivesel.selection.stages import flexible
from drivesel.selection.stages.flexible import DesignTask, Flexible
from drivesel.selection.stages.registry import stage_kind
from drivesel.selection.train import CheckFunction, Fitted


def _pulley_designation(drive: BeltDrive, diameter: float) -> str:
    return f"PULLEY {drive.section.id} {diameter:g}x{drive.count}"


@stage_kind("belt")
class Belt(Flexible[BeltDrive]):
    """A belt stage is a set of V-belts on two standard pulleys."""

    role = "belt"
    label = tr("V-belts")
    symbol = flexible.WHEELS.format("")
    part_kinds: ClassVar[Mapping[str, PartKind]] = {
        "belt": PartKind(tr("V-belt"), ancillary=tr("belt")),
        "pulley": PartKind(tr("Pulley"), ancillary=tr("pulley")),
    }
    choice = "belt"
    checks: ClassVar[tuple[CheckFunction, ...]] = (
        flexible.running_torque,
        torque.overloads,
        flexible.linear_speed,
        flexible.shaft_pulls,
        flexible.centre_distance,
        flexible.wheel_bores,
    )
    slips = True
    family = "v-belt-stage"
    element = "v-belt"
    marking = "V-BELT"
    data = staticmethod(belt_data)

    @classmethod
    def drive_for(
        cls, inquiry: Inquiry, task: DesignTask, only: Callable[[BeltDrive], bool] | None = None
    ) -> BeltDrive | None:
        driving = task.driving
        torques = [driving.torque]
        for overload in inquiry.overloads:
            # The design multiplies by the service factor, which a peak or a start does not carry.
            torques.append(overload.load.max_torque / overload.allowance / driving.gain / task.service_factor)
        return v_belt.design_belt(
            [(driving.high, max(torques))],
            task.ratios,
            task.service_factor,
            task.max_pull,
            centre_distance=task.centre_distance,
            shafts=task.shafts,
            only=only,
        )

    @staticmethod
    def wheel_designations(drive: BeltDrive) -> list[str]:
        diameters = (drive.driver_diameter, drive.driven_diameter)
        return [_pulley_designation(drive, diameter) for diameter in diameters]

    @classmethod
    def drive_named(cls, designation: str) -> BeltDrive | None:
        """Read the belts' count, section and length, and the pulleys, as in `2XSPZ1250 90/180`."""
        match = re.fullmatch(r"([1-9]\d?)X([A-Z]+)(\d{3,4}) (\d{2,4})/(\d{2,4})", designation)
        section = belt_data().sections.get(match[2]) if match else None
        if not (match and section):
            return None
        count, length, driver, driven = map(int, match.group(1, 3, 4, 5))
        drive = BeltDrive(section, driver, driven, length, count)
        return drive if drive.is_rated else None

    def notes(self, fitted: Fitted) -> tuple[Text, ...]:
        return (v_belt.grade_note(),)

    def _pulley(self, diameter: float, hub: float) -> Wheel:
        drive = self.drive
        sizes = tr("datum diameter {d} mm; grooves: {z}").format(d=diameter, z=drive.count)
        return Wheel(_pulley_designation(drive, diameter), sizes, diameter, hub)

    def parts(self, fitted: Fitted) -> Iterator[Part]:
        drive = self.drive
        belts = tr("At {a} mm centres, with {f} N of tension in a belt. {grade}").format(
            a=round(drive.centre_distance),
            f=round(drive.tension([(fitted.input.high, fitted.input.torque)], fitted.factor.value)),
            grade=v_belt.grade_note(),
        )
        if drive.count > 1:
            belts = tr("A matched set. {belts}").format(belts=belts)
        yield Part("belt", f"{drive.section.id} {drive.length:g}", drive.count, belts)
        driving = self._pulley(drive.driver_diameter, drive.driver_hub)
        driven = self._pulley(drive.driven_diameter, drive.driven_hub)
        yield from self.wheel_parts(fitted, "pulley", driving, driven)
