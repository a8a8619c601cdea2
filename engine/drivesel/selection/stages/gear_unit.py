"""Holds what every gear unit shares, whether or not a catalogue lists it."""

from collections.abc import Mapping
from typing import ClassVar

from drivesel.core.text import Text, tr
from drivesel.selection.records import PartKind
from drivesel.selection.train import BOX, Component


class GearUnit(Component):
    """A gear unit is an enclosed stage of fixed ratio, which cannot let go of its load."""

    label: ClassVar[Text] = tr("Gear unit")
    symbol = BOX + '<circle cx="-13" r="5"/><circle cx="4" r="12"/>'
    part_kind: ClassVar[str] = "reducer"
    part_kinds: ClassVar[Mapping[str, PartKind]] = {part_kind: PartKind(label)}
    choice: ClassVar[str | None] = "reducer"
    is_gear_unit = True
    can_release = False
