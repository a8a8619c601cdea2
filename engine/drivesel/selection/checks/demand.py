"""Holds a limit's two sides, as numbers for a check or as arrays for a screen."""

import math
from typing import NamedTuple

import numpy as np

from drivesel.core.check import Check
from drivesel.core.text import Text
from drivesel.selection.figures import SLACK, Figures


class Demand(NamedTuple):
    """Sets what is required against what is allowed.

    NaN on either side means unknown. Such a limit neither `holds` nor is `exceeded`.
    """

    required: Figures
    allowed: Figures

    @property
    def holds(self) -> Figures:
        return self.required <= self.allowed * SLACK

    @property
    def exceeded(self) -> Figures:
        return np.greater(self.required, self.allowed * SLACK)

    def as_check(
        self,
        check_id: str,
        title: Text,
        unit: str,
        source: Text,
        remedy: Text,
        working: Text | None = None,
        *,
        decides: bool = False,
        grows_with_load: bool = False,
        binds_speeds: bool = False,
        ceiling: float | None = None,
    ) -> Check:
        """Make a `Check` of a demand that holds two numbers. The arguments are `Check`'s own."""
        return Check(
            check_id,
            title,
            required=known(self.required),
            allowed=known(self.allowed),
            unit=unit,
            source=source,
            remedy=remedy,
            working=working,
            decides=decides,
            grows_with_load=grows_with_load,
            binds_speeds=binds_speeds,
            ceiling=ceiling,
        )


def known(value: Figures) -> float | None:
    """Turn a figure of the index into one for a check: NaN and infinity become None."""
    return float(value) if math.isfinite(value) else None


def or_nan(value: float | None) -> float:
    """Turn a figure that may be missing into one for a `Demand`: None becomes NaN."""
    return math.nan if value is None else value
