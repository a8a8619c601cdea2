"""Reads kb/hubs.toml: parallel keys, taper bushes and the hubs that hold them."""

from drivesel.core.schema import ById, Entry, Number, Positive, Span
from drivesel.knowledge.loading import kb_file


class Key(Entry):
    shaft_to: Positive
    width: Positive
    height: Positive
    hub_depth: Positive

    @property
    def section(self) -> str:
        return f"{self.width:g}×{self.height:g}"


class Keys(Entry):
    source: str
    shaft_over: Positive
    sizes: tuple[Key, ...]


class WheelHubs(Entry):
    source: str
    hub_over_bore: Positive
    hub_over_bush: Positive
    groove_depths: dict[str, Positive]


class Bush(Entry):
    id: str
    bores: Span
    torque: Positive
    diameter: Positive
    usual_from: Number | None = None

    def takes(self, shaft: float) -> bool:
        """Tell whether the bush can be bored for a shaft of this diameter, in mm."""
        smallest, largest = self.bores
        return smallest <= shaft <= largest


class Bushes(Entry):
    source: str
    sizes: ById[Bush]


class Hubs(Entry):
    keys: Keys
    wheels: WheelHubs
    bushes: Bushes


hub_data = kb_file("hubs", Hubs)
