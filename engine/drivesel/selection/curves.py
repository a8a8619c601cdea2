"""Sets a load against allowed curves, exactly, at every speed that they share."""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from drivesel.duty.load import CREEP, LoadCurve, Piece
from drivesel.selection.capacity import Segment
from drivesel.selection.figures import SLACK, Floats, Mask


class Segments(NamedTuple):
    """Holds many a `Segment` at once, with an array for each field."""

    low: Floats
    high: Floats
    inverse: Floats
    constant: Floats

    def scaled(self, speed: Floats, torque: Floats) -> "Segments":
        """Return the segments with their speeds and torques multiplied by these factors."""
        return Segments(
            self.low * speed, self.high * speed, self.inverse * speed * torque, self.constant * torque
        )


def _speeds_to_try(segments: Segments, piece: Piece) -> tuple[Floats, Mask]:
    """Return the speeds at which a piece of the load could be worst for each segment.

    The mask says which segments share any speed with the piece.
    """
    low = np.maximum(segments.low, max(piece.low, CREEP))
    high = np.minimum(segments.high, max(piece.high, CREEP))
    speeds = [low, high]
    # Convex power over linear power is worst at an end. Only a falling straight line of torque
    # has concave power; its ratio turns where constant·n² + 2·inverse·n + inverse·knee = 0.
    if piece.linear < 0:
        knee = piece.constant / piece.linear
        root = np.sqrt(segments.inverse * (segments.inverse - segments.constant * knee))
        for turning in (segments.inverse + root, segments.inverse - root):
            speeds.append(np.fmin(np.fmax(-segments.inverse * knee / turning, low), high))
    return np.array(speeds), low <= high * SLACK


def load_ratios(segments: Segments, load: LoadCurve) -> tuple[Floats, Floats]:
    """Return required over allowed torque at each speed where it could be worst, and those speeds.

    Both have a column per segment. The ratio is -1 where the segment lies outside the load's range.
    """
    ratios = []
    speeds = []
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for piece in load.pieces:
            speed, is_shared = _speeds_to_try(segments, piece)
            required = piece.inverse / speed + piece.constant + (piece.linear + piece.square * speed) * speed
            allowed = segments.inverse / speed + segments.constant
            ratios.append(np.where(is_shared, np.where(allowed > 0, required / allowed, np.inf), -1.0))
            speeds.append(speed)
    return np.concatenate(ratios), np.concatenate(speeds)


def required_torques(load: LoadCurve, speeds: Floats) -> Floats:
    """Return `load.torque` at many speeds."""
    if len(load.pieces) > 1 or load.characteristic == "variable":
        return np.array([load.torque(speed) for speed in speeds.tolist()])
    piece = load.pieces[0]
    return (
        piece.inverse / np.maximum(speeds, CREEP)
        + piece.constant
        + (piece.linear + piece.square * speeds) * speeds
    )


@dataclass(frozen=True)
class AllowedCurve:
    """Holds one drive's allowed torque at the driven shaft, as segments by rising speed."""

    segments: tuple[Segment, ...]

    @property
    def low(self) -> float:
        return self.segments[0].low

    @property
    def high(self) -> float:
        return self.segments[-1].high

    def torque(self, speed: float) -> float:
        """Return the allowed torque at `speed`, which is zero outside the drive's range."""
        speed = max(speed, CREEP)
        torques = [
            inverse / speed + constant
            for low, high, inverse, constant in self.segments
            if low / SLACK <= speed <= high * SLACK
        ]
        return min(torques, default=0.0)

    def torques(self, speeds: Floats) -> Floats:
        """Return the allowed torque at many speeds, all of which lie within the range."""
        _, high, inverse, constant = np.array(self.segments).T
        segment = np.minimum(high.searchsorted(speeds), len(high) - 1)
        return inverse[segment] / np.maximum(speeds, CREEP) + constant[segment]

    def worst_speed(self, load: LoadCurve) -> float | None:
        """Return where the load comes nearest to this curve, or None if they share no speed."""
        if any(piece.linear < 0 for piece in load.pieces):
            ratios, speeds = load_ratios(Segments(*np.array(self.segments).T), load)
            return float(speeds.flat[ratios.argmax()]) if ratios.max() >= 0 else None
        # Any other load is worst at an end, and for one drive plain floats are far quicker.
        worst_ratio = -1.0
        worst_speed = None
        for piece, (low, high, inverse, constant) in product(load.pieces, self.segments):
            slowest = max(low, piece.low, CREEP)
            fastest = min(high, max(piece.high, CREEP))
            if slowest > fastest * SLACK:
                continue
            for speed in (slowest, fastest):
                allowed = inverse / speed + constant
                ratio = piece.torque(speed) / allowed if allowed > 0 else np.inf
                if ratio > worst_ratio:
                    worst_ratio = ratio
                    worst_speed = float(speed)
        return worst_speed

    def sampled(self, count: int = 80) -> list[float]:
        """Return forward speeds that draw the curve well, with every corner."""
        corners = {max(speed, 0.0) for segment in self.segments for speed in (segment.low, segment.high)}
        return sorted(corners | set(np.linspace(max(self.low, 0.0), self.high, count).tolist()))
