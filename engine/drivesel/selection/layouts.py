"""Works out how a train's output shaft lies to its input.

A set of possible shaft layouts is an int, with a bit for each. So `PARALLEL | RIGHT_ANGLE` is "either".
"""

from collections.abc import Iterable
from itertools import product

import numpy as np

from drivesel.core.text import tr

NOT_AS_ASKED = tr("The whole train does not have the shaft layout asked for.")
BITS = {"coaxial": 1, "parallel": 2, "intersecting": 4}
COAXIAL, PARALLEL, RIGHT_ANGLE = BITS.values()
UNKNOWN = 8


def of_series(traits: Iterable[str], of_family: Iterable[str]) -> int:
    """Return a series' layouts. A trait may say which of its family's layouts it has."""
    of_traits = sum(BITS.get(trait, 0) for trait in traits)
    return of_traits or sum(BITS[name] for name in of_family) or UNKNOWN


def _pair(first: int, second: int) -> int:
    """Return the layouts of two stages that have one each. Two right angles may or may not cancel."""
    if first == second == RIGHT_ANGLE:
        return PARALLEL | RIGHT_ANGLE
    # A right angle outweighs an offset, and an offset outweighs a stage that is in line.
    return max(first, second)


def _possible(layouts: int) -> list[int]:
    """List the single layouts in a set. A stage whose layout is unknown may have any."""
    return [bit for bit in BITS.values() if layouts & (bit | UNKNOWN)]


def _in_series(first: int, second: int) -> int:
    """Return every layout that two stages may have together."""
    together = 0
    for of_first, of_second in product(_possible(first), _possible(second)):
        together |= _pair(of_first, of_second)
    return together


# `TOGETHER[first, second]` is `_in_series` as a table, so that it works on arrays too.
TOGETHER = np.array(
    [[_in_series(first, second) for second in range(UNKNOWN + 1)] for first in range(UNKNOWN + 1)]
)


def wanted(shaft_layout: str) -> int:
    """Return the layouts that meet the duty's `shaft_layout`."""
    return BITS.get(shaft_layout, COAXIAL | PARALLEL | RIGHT_ANGLE)
