"""Defines a fixed-ratio stage of roller chain."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import ClassVar

from drivesel.checks import roller_chain
from drivesel.checks.hubs import sprocket_hub
from drivesel.checks.roller_chain import ChainDrive
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr, tr_in
from drivesel.knowledge.flexible_drives import chain_data
from drivesel.knowledge.hubs import hub_data
from drivesel.selection.fittings.bores import Wheel
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.records import Part, PartKind, Reason
from drivesel.selection.shafts import Shaft
from drivesel.selection.stages import flexible
from drivesel.selection.stages.flexible import DesignTask, Flexible
from drivesel.selection.stages.registry import stage_kind
from drivesel.selection.train import Fitted


def _sprocket_designation(drive: ChainDrive, teeth: int) -> str:
    return f"SPROCKET {drive.size.id}-{drive.strands} z={teeth}"


def _peak_torque(inquiry: Inquiry, driving: Shaft) -> float:
    """Return the highest peak or start at the `driving` shaft, or 0 if the duty has none."""
    return max((overload.load.max_torque for overload in inquiry.overloads), default=0.0) / driving.gain


def _highest_pull(fitted: Fitted) -> Iterator[Check]:
    """Hold a peak or a start to the chain's strength, as its rating is only for fatigue and wear."""
    assert isinstance(fitted.component, Chain)
    drive = fitted.component.drive
    highest = max(fitted.factor.value * fitted.input.torque, _peak_torque(fitted.inquiry, fitted.input))
    yield Check(
        "chain-pull",
        roller_chain.HIGHEST_PULL,
        required=drive.pull(highest),
        allowed=drive.allowed_pull,
        unit="N",
        source=cite(chain_data().static_source),
        remedy=roller_chain.STRONGER,
        working=roller_chain.pull_working(drive),
        grows_with_load=True,
    )


@stage_kind("chain")
class Chain(Flexible[ChainDrive]):
    """A chain stage is a roller chain on two standard sprockets."""

    role = "chain"
    label = tr("Roller chain")
    symbol = flexible.WHEELS.format(' stroke-dasharray="2.5 2" stroke-width="2.5"')
    part_kinds: ClassVar[Mapping[str, PartKind]] = {
        "chain": PartKind(tr("Chain"), ancillary=tr_in("scope", "chain")),
        "sprocket": PartKind(tr("Sprocket"), ancillary=tr("sprocket")),
    }
    choice = "chain"
    checks = (
        flexible.running_torque,
        _highest_pull,
        flexible.linear_speed,
        flexible.shaft_pulls,
        flexible.centre_distance,
        flexible.wheel_bores,
    )
    family = "roller-chain-stage"
    element = "chain"
    marking = "CHAIN"
    data = staticmethod(chain_data)

    def __init__(self, inquiry: Inquiry, drive: ChainDrive, shaft: Shaft) -> None:
        super().__init__(inquiry, drive, shaft)
        # The pull in N, times the pitch radius in m.
        self.strength = drive.allowed_pull * drive.driven_diameter / 2000

    @classmethod
    def drive_for(
        cls, inquiry: Inquiry, task: DesignTask, only: Callable[[ChainDrive], bool] | None = None
    ) -> ChainDrive | None:
        return roller_chain.design_chain(
            [(task.driving.high, task.driving.torque)],
            task.ratios,
            task.service_factor,
            _peak_torque(inquiry, task.driving),
            task.max_pull,
            series=inquiry.duty.chain_series or inquiry.shelf.chain_series or roller_chain.USUAL_SERIES,
            centre_distance=task.centre_distance,
            shafts=task.shafts,
            only=only,
        )

    @staticmethod
    def wheel_designations(drive: ChainDrive) -> list[str]:
        return [_sprocket_designation(drive, teeth) for teeth in (drive.driver_teeth, drive.driven_teeth)]

    @classmethod
    def drive_named(cls, designation: str) -> ChainDrive | None:
        """Read the chain's size, strands and links, and the sprockets' teeth, as in `10B-1X96 19/57`."""
        match = re.fullmatch(r"(\d+[AB])-(\d)X(\d{2,4}) (\d\d)/(\d{2,3})", designation)
        size = chain_data().sizes.get(match[1]) if match else None
        if not (match and size):
            return None
        strands, links, driver, driven = map(int, match.group(2, 3, 4, 5))
        drive = ChainDrive(size, driver, driven, links, strands)
        return drive if drive.is_rated else None

    def notes(self, fitted: Fitted) -> tuple[Text, ...]:
        return (roller_chain.grade_note(self.drive, fitted.input.high),)

    def objections(self, fitted: Fitted) -> Iterator[Reason]:
        asked = fitted.duty.chain_series
        if asked and asked != self.drive.size.series:
            text = tr("The duty asks for chain of series {series}.").format(series=asked)
            yield Reason("chain-series", text, cite("duty"))

    def _sprocket(self, teeth: int) -> Wheel:
        drive = self.drive
        diameter = roller_chain.pitch_diameter(drive.size.pitch, teeth)
        hub = sprocket_hub(drive.size.pitch, teeth)
        sizes = tr("{z} teeth, pitch diameter {d} mm").format(z=teeth, d=diameter)
        return Wheel(_sprocket_designation(drive, teeth), sizes, diameter, hub)

    @property
    def hub_source(self) -> str:
        return hub_data().wheels.source

    def parts(self, fitted: Fitted) -> Iterator[Part]:
        drive = self.drive
        chain = tr("{name}-{strands}, pitch {p} mm, {links} links, at {a} mm centres. {grade}").format(
            name=drive.size.trade_name,
            strands=drive.strands,
            p=f"{drive.size.pitch:g}",
            links=drive.links,
            a=round(drive.centre_distance),
            grade=roller_chain.grade_note(drive, fitted.input.high),
        )
        yield Part(
            "chain", f"CHAIN {drive.size.id}-{drive.strands}x{drive.links}", quantity=1, specification=chain
        )
        driving = self._sprocket(drive.driver_teeth)
        driven = self._sprocket(drive.driven_teeth)
        yield from self.wheel_parts(fitted, "sprocket", driving, driven)
