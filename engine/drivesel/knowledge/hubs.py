"""Reads kb/hubs.toml: parallel keys, taper bushes and the hubs that hold them."""

from drivesel.core.schema import ById, Entry, Number, Positive, Span
from drivesel.knowledge.loading import kb_file


class Key(Entry):
    """Holds a parallel key for shafts of up to `shaft_to`. `hub_depth` is its keyway's. All are in mm."""

    shaft_to: Positive
    width: Positive
    height: Positive
    hub_depth: Positive

    @property
    def section(self) -> str:
        return f"{self.width:g}×{self.height:g}"


class Keys(Entry):
    """Holds the standard keys by rising size. The first is for shafts above `shaft_over` mm."""

    source: str
    shaft_over: Positive
    sizes: tuple[Key, ...]


class WheelHubs(Entry):
    """Holds the least diameter of a wheel's hub, as a multiple of its bore or of its taper bush.

    `groove_depths` says how far a pulley's grooves reach inside its datum circle, in mm by belt section.
    """

    source: str
    hub_over_bore: Positive
    hub_over_bush: Positive
    groove_depths: dict[str, Positive]


class Bush(Entry):
    """Holds one taper bush, in mm and N·m. `diameter` is that of the taper's large end.

    Stock wheels from the diameter `usual_from` take no smaller bush.
    """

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
    """Holds the usual taper bushes by rising size."""

    source: str
    sizes: ById[Bush]


class Hubs(Entry):
    """Holds the whole of kb/hubs.toml."""

    keys: Keys
    wheels: WheelHubs
    bushes: Bushes


hub_data = kb_file("hubs", Hubs)
