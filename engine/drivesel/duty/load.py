"""Describes the torque that a machine needs at each speed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from drivesel.core.units import TORQUE_CONSTANT

Characteristic = Literal["constant-torque", "constant-power", "rising", "variable"]

# Stands in for zero speed, where power is zero but torque is not.
CREEP = 1e-9


class Piece(NamedTuple):
    """From `low` to `high` r/min, torque is inverse/n + constant + linear·n + square·n².

    Only `constant` and `linear` may be negative, and then the other two are zero: the search for
    the worst speed relies on it.
    """

    low: float
    high: float
    inverse: float = 0.0
    constant: float = 0.0
    linear: float = 0.0
    square: float = 0.0

    def torque(self, speed: float) -> float:
        return self.inverse / max(speed, CREEP) + self.constant + (self.linear + self.square * speed) * speed


@dataclass(frozen=True)
class LoadCurve:
    """A load curve gives the N·m that a machine needs at each r/min of its range.

    Its pieces are in order of speed, with no gap. For a linear drive the torque is a thrust in N.
    """

    pieces: tuple[Piece, ...]
    characteristic: Characteristic

    @classmethod
    def constant_torque(cls, low: float, high: float, torque: float) -> "LoadCurve":
        return cls((Piece(low, high, constant=torque),), "constant-torque")

    @classmethod
    def constant_power(cls, low: float, high: float, power: float, base_speed: float = 0.0) -> "LoadCurve":
        """Make a load of constant power, whose torque rises no further below `base_speed`."""
        inverse = TORQUE_CONSTANT * power
        if base_speed <= low:
            return cls((Piece(low, high, inverse=inverse),), "constant-power")
        if base_speed >= high:
            return cls.constant_torque(low, high, inverse / base_speed)
        capped = Piece(low, base_speed, constant=inverse / base_speed)
        return cls((capped, Piece(base_speed, high, inverse=inverse)), "constant-power")

    @classmethod
    def square_law(cls, low: float, high: float, torque_at_high: float) -> "LoadCurve":
        """Make a load whose torque rises as the square of the speed, as a fan's does."""
        return cls((Piece(low, high, square=torque_at_high / high**2),), "rising")

    @classmethod
    def rising(cls, spans: Sequence[tuple[float, float]], torque: Callable[[float], float]) -> "LoadCurve":
        """Make a curve that follows the function `torque`, with one piece for each (low, high) span of speed.

        The torque must rise at least in step with the speed, and at most with its square, as a mixer's does.
        The curve is exact at each join.
        """
        pieces = []
        for low, high in spans:
            # Torque / speed is the straight line linear + square·speed. Fitting it takes a second
            # speed, which must be above zero and apart from the top one.
            just_below = high * 0.999
            second = low if 0 < low < just_below else just_below
            square = max((torque(high) / high - torque(second) / second) / (high - second), 0.0)
            linear = max(torque(high) / high - square * high, 0.0)
            pieces.append(Piece(low, high, linear=linear, square=square))
        return cls(tuple(pieces), "rising")

    @classmethod
    def through(cls, low: float, high: float, points: Sequence[Sequence[float]]) -> "LoadCurve":
        """Draw straight lines through (speed, torque) points that cover the range."""
        torques = [torque for _, torque in points]
        if len(set(torques)) == 1:
            return cls.constant_torque(low, high, torques[0])
        pieces = []
        for (speed, torque), (next_speed, next_torque) in pairwise(points):
            if next_speed >= low and speed <= high:
                slope = (next_torque - torque) / (next_speed - speed)
                constant = torque - slope * speed
                pieces.append(Piece(max(speed, low), min(next_speed, high), constant=constant, linear=slope))
        return cls(tuple(pieces), "variable")

    @property
    def low(self) -> float:
        return self.pieces[0].low

    @property
    def high(self) -> float:
        return self.pieces[-1].high

    def torque(self, speed: float) -> float:
        """Return the torque at a speed.

        Outside the range, the end piece goes on. But a curve `through` the user's points never falls below
        the torque at that end.
        """
        piece = next((piece for piece in self.pieces if speed <= piece.high), self.pieces[-1])
        if self.characteristic == "variable":
            nearest_in_range = min(max(speed, self.low), self.high)
            return max(piece.torque(speed), piece.torque(nearest_in_range))
        return piece.torque(speed)

    def power(self, speed: float) -> float:
        return self.torque(speed) * speed / TORQUE_CONSTANT

    @cached_property
    def max_torque(self) -> float:
        return max(piece.torque(speed) for piece in self.pieces for speed in (piece.low, piece.high))

    @cached_property
    def max_power(self) -> float:
        speeds = [speed for piece in self.pieces for speed in (piece.low, piece.high)]
        # Under a falling straight line, power peaks inside the piece.
        for piece in self.pieces:
            if piece.linear < 0:
                peak = -piece.constant / (2 * piece.linear)
                speeds.append(min(max(peak, piece.low), piece.high))
        return max(map(self.power, speeds))

    def scaled(self, share: float) -> "LoadCurve":
        """Return this share of the load, at every speed."""
        pieces = tuple(
            Piece(
                piece.low,
                piece.high,
                inverse=share * piece.inverse,
                constant=share * piece.constant,
                linear=share * piece.linear,
                square=share * piece.square,
            )
            for piece in self.pieces
        )
        return LoadCurve(pieces, self.characteristic)

    def plus_linear(self, per_speed: float) -> "LoadCurve":
        """Return the load plus a torque in proportion to speed, as accelerating to that speed needs."""
        pieces = tuple(piece._replace(linear=piece.linear + per_speed) for piece in self.pieces)
        return LoadCurve(pieces, self.characteristic)
