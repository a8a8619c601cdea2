"""Reads kb/starting.toml: how long and how often a motor may start."""

from drivesel.core.schema import Entry, Number, Positive, Share, Span
from drivesel.knowledge.factors import Limit
from drivesel.knowledge.loading import kb_file


class RunUp(Entry):
    """Holds the time that one start from cold may take, by number of poles."""

    seconds: dict[int, Positive]
    source: str


class Repeated(Entry):
    """Holds our fit for how often a motor within `horsepower` may start, by number of poles.

    It may start `most` × hp^`most_exponent` times an hour. Starts an hour × the load's inertia in lb·ft² may
    reach `inertia` × hp^`inertia_exponent`.
    """

    most: dict[int, Positive]
    most_exponent: Number
    inertia: dict[int, Positive]
    inertia_exponent: Number
    horsepower: Span
    # Beyond the fit, a drive is provisional once starting heats the rotor by more than this share of the
    # motor's losses at full load.
    doubtful_heat: Share
    source: str


class Starting(Entry):
    """Holds the whole of kb/starting.toml.

    `peak` is the share of the breakdown torque that is counted on. `unloaded` is the share of its running
    torque that a machine needs if it starts empty.
    """

    run_up: RunUp
    peak: Limit
    repeated: Repeated
    unloaded: Limit


starting = kb_file("starting", Starting)
