"""Finds the efficiency to reckon with for a gear unit."""

import math
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from drivesel.checks import few_tooth, few_tooth_checks
from drivesel.core.errors import InputError
from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.knowledge.stages import stages
from drivesel.selection import capacity
from drivesel.selection.figures import Figures

# By design method: its estimate from the ratio, and the words for it.
_ESTIMATES = {"few-tooth": (few_tooth.efficiency, few_tooth_checks.efficiency_basis)}


class Assumed(NamedTuple):
    """Holds the band in which an unprinted efficiency is taken to lie, and the sentence that says why."""

    lowest: float
    highest: float
    basis: Text


@lru_cache(maxsize=4096)
def assumed(family: str, ratio: float | None) -> Assumed:
    """Assume an efficiency for a row that gives none. With no ratio either, it is its family's lowest."""
    data = stages().efficiency
    ratios, lowest, highest = zip(*data.families.get(family, data.default), strict=True)
    log_ratio = math.log(ratio or ratios[-1])
    low = round(float(np.interp(log_ratio, np.log(ratios), lowest)), 3)
    high = round(float(np.interp(log_ratio, np.log(ratios), highest)), 3)
    method = stages().design_methods.get(family)
    if ratio and method in _ESTIMATES:
        estimate, describe_basis = _ESTIMATES[method]
        # A ratio that the method refuses falls back on the family's band.
        with suppress(InputError):
            return Assumed(estimate(ratio), high, describe_basis())
    basis = tr(
        "The catalogue gives no efficiency, so a low one for this kind is assumed (engineering judgement)."
    )
    return Assumed(low, high if ratio else highest[0], basis)


def from_figures(row: capacity.RatingColumns, family: str) -> float | None:
    """Return output over input power, but never above the best of its kind, as rounded figures flatter."""
    torque = capacity.fixed_torque(row)
    speed = capacity.output_speed(row)
    power = row.input_power or row.motor_kw
    if not (torque and speed and power):
        return None
    efficiency = round(torque * speed / TORQUE_CONSTANT / power, 3)
    if not efficiency:
        return None
    return min(efficiency, assumed(family, row.ratio).highest)


def when_slower(efficiency: Figures, exponent: Figures, slower_by: Figures) -> Figures:
    """Return the efficiency of sliding teeth that run `slower_by` times slower than they are rated for.

    Their loss, as a share of their output, grows with `slower_by` to the power of `exponent`.
    """
    data = stages().efficiency
    growth = np.where(slower_by > data.slower_from, np.fmin(slower_by**exponent, data.loss_growth_max), 1.0)
    return np.where(growth > 1, np.round(1 / (1 + (1 / efficiency - 1) * growth), 3), efficiency)
