"""Names the kinds of number and array that the search and the checks work in."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from drivesel.core.check import ROUNDING

Floats = NDArray[np.float64]
# Positions in an array, most often rows of the index.
Rows = NDArray[np.intp]
Mask = NDArray[np.bool_]
# One number in a check, or an array of them in a screen. A limit is written once, for both.
# The type depends on the caller, and NumPy's broadcasting mixes the two in one call. So a union would
# need a cast at nearly every use, and a TypeVar cannot say which of them comes back.
Figures: TypeAlias = Any

# A figure may pass its limit by this factor, so that rounding fails nothing.
SLACK = 1 + ROUNDING


def entries_at(figures: Figures, positions: Figures) -> Figures:
    """Return an array's entries at these positions. A single figure holds for all, and is left as it is."""
    return figures[positions] if isinstance(figures, np.ndarray) else figures
