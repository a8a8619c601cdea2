"""Works out the duty's speeds and load at the machine's shaft, and at each shaft before it."""

from typing import NamedTuple

import numpy as np

from drivesel.core.units import TORQUE_CONSTANT
from drivesel.selection.curves import required_torques
from drivesel.selection.figures import Figures, entries_at
from drivesel.selection.inquiry import Inquiry


class Shaft(NamedTuple):
    """Holds the duty's speeds and load at one shaft of a train, with no service factor.

    `torque` and `power` are the greatest from `low` to `high` r/min. The shaft turns `ratio` times as
    fast as the machine, which gets `gain` times its torque.
    """

    low: Figures
    high: Figures
    torque: Figures
    power: Figures
    ratio: Figures = 1.0
    gain: Figures = 1.0

    @property
    def efficiency(self) -> Figures:
        """Return the efficiency from this shaft to the machine."""
        return self.gain / self.ratio

    def before(self, ratio: Figures, efficiency: Figures) -> "Shaft":
        """Return the input shaft of a stage that drives this one."""
        gain = ratio * efficiency
        return Shaft(
            low=self.low * ratio,
            high=self.high * ratio,
            torque=self.torque / gain,
            power=self.power / efficiency,
            ratio=self.ratio * ratio,
            gain=self.gain * gain,
        )

    def at(self, positions: Figures) -> "Shaft":
        return Shaft._make(entries_at(figures, positions) for figures in self)


def machine_shaft(inquiry: Inquiry, speed: Figures = None) -> Shaft:
    """Return the machine's shaft over the duty's speeds, or at the one `speed` that a drive gives."""
    load = inquiry.load
    if speed is None:
        return Shaft(load.low, load.high, load.max_torque, load.max_power)
    # Off its nominal speed a machine may need more torque; it is never taken to need less.
    if isinstance(speed, float):
        torque: Figures = max(load.max_torque, load.torque(speed))
    else:
        torque = np.maximum(load.max_torque, required_torques(load, speed.ravel()).reshape(speed.shape))
    return Shaft(speed, speed, torque, torque * speed / TORQUE_CONSTANT)
