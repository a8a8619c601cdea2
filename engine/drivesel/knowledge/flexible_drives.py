"""Reads kb/flexible-drives.toml: V-belts and roller chains, with their standard wheels."""

from drivesel.core.schema import ById, Entry, Number, Positive, Share, Span
from drivesel.core.text import Text
from drivesel.knowledge.loading import kb_file


class BeltSection(Entry):
    """Holds one section of wedge belt, such as SPZ. Lengths are in mm, and `mass` is in kg/m.

    `k` and `additions` are the constants of its power rating, which `checks/v_belt.py` works out.
    """

    id: str
    k: tuple[Positive, Positive, Positive, Positive]
    # The kW at 1000 r/min that a belt gains from each of `Belts.addition_ratios` upward.
    additions: tuple[Positive, ...]
    # The small pulley's diameters for which the constants hold, and the largest pulley that is stocked.
    small_pulley: Span
    large_pulley: Positive
    lengths: Span
    # The factor for the belt's length is 1 + length_slope·ln(length / reference_length).
    reference_length: Positive
    length_slope: Positive
    mass: Positive


class FlexibleDrive(Entry):
    """Holds the limits that belts and chains both have.

    `input_speed` is the highest in r/min, `speed_max` that of the belt or chain in m/s, and `wheel_max` is in
    mm. A wanted centre distance is met within the share `centre_tolerance`.
    """

    source: str
    efficiency: Share
    ratio_max: Positive
    input_speed: Positive
    speed_max: Positive
    wheel_max: Positive
    centre_tolerance: Share


class Belts(FlexibleDrive):
    """Holds the sections of V-belt, the standard diameters and lengths in mm, and the maker's factors."""

    grade: Text
    # The small pulley's diameter is at least this times the cube root of its torque in N·m.
    pulley_for_torque: Positive
    # More belts than the usual count are taken only where no section does with fewer.
    count_usual: int
    count_max: int
    diameters: tuple[Positive, ...]
    lengths: tuple[Positive, ...]
    # Each point is (D − d) / centre distance, and the factor for the arc of contact there.
    arc_factors: tuple[tuple[Number, Share], ...]
    addition_ratios: tuple[Positive, ...]
    sections: ById[BeltSection]


class ChainSize(Entry):
    """Holds one size of roller chain: `pitch` in mm, and one strand's least `strength` in kN.

    It is `tested` if the rating formula was compared with its printed ratings.
    """

    id: str
    ansi: int | None = None
    pitch: Positive
    strength: Positive
    mass: Positive
    tested: bool = False

    @property
    def series(self) -> str:
        """Return the series of ISO 606 that the chain belongs to, A or B."""
        return self.id[-1]

    @property
    def trade_name(self) -> str:
        return f"ANSI {self.ansi}" if self.ansi else f"ISO {self.id}"


class Lubrication(Entry):
    """Names the way to lubricate a chain that runs at up to `speed` m/s."""

    speed: Positive
    name: Text


class Chains(FlexibleDrive):
    """Holds the sizes of roller chain, the sprockets' usual numbers of teeth, and the rating's factors."""

    # The centre distance that is aimed at, and the longest that needs no guides, both in pitches.
    centre_pitches: Positive
    unguided_pitches: Positive
    small_teeth: tuple[int, ...]
    large_teeth: tuple[int, ...]
    lubrication: tuple[Lubrication, ...]
    # What one, two and three strands carry, over what one does.
    strand_factors: tuple[Positive, ...]
    strand_source: str
    # The highest pull that is allowed is the tensile strength over this.
    static_factor: Positive
    static_source: str
    # A chain of series B is given at most this share of the rating of the A chain of its pitch.
    b_share: Share
    sizes: ById[ChainSize]

    def sizes_of(self, series: str) -> list[ChainSize]:
        return [size for size in self.sizes.values() if size.series == series]


class FlexibleDrives(Entry):
    """Holds the whole of kb/flexible-drives.toml."""

    belt: Belts
    chain: Chains


_flexible_drives = kb_file("flexible-drives", FlexibleDrives)


def belt_data() -> Belts:
    return _flexible_drives().belt


def chain_data() -> Chains:
    return _flexible_drives().chain
