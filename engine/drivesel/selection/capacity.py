"""Works out what a catalogue row allows at each speed. Nothing here reaches beyond the printed points."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from drivesel.catalogue.packed import InputRating
from drivesel.catalogue.records import Rating
from drivesel.core.units import TORQUE_CONSTANT


class Segment(NamedTuple):
    """A segment is a stretch of an allowed curve along which power is linear in speed.

    At n r/min, from `low` to `high`, the allowed torque is inverse/n + constant.
    """

    low: float
    high: float
    inverse: float
    constant: float

    def scaled(self, speed: float, torque: float) -> "Segment":
        """Return the same curve, seen through a change of speed and torque such as gearing makes."""
        return Segment(
            self.low * speed, self.high * speed, self.inverse * speed * torque, self.constant * torque
        )


class RatingColumns(NamedTuple):
    """Holds the columns of a rating that the search reads."""

    id: int
    series: str
    model: str
    points: Sequence[tuple[float, float]]
    slower_inputs: Sequence[InputRating]
    motor_kw: float | None
    poles: int | None
    input_speed: float | None
    speed_min: float | None
    speed_max: float | None
    torque_at_min: float | None
    torque_at_max: float | None
    power_at_min: float | None
    power_at_max: float | None
    thrust_at_min: float | None
    thrust_at_max: float | None
    pitch_max: float | None
    ratio: float | None
    range_ratio: float | None
    efficiency: float | None
    thermal_kw: float | None
    peak_torque: float | None
    radial_load: float | None
    axial_load: float | None
    length: float | None
    width: float | None
    height: float | None
    mass: float | None
    service_factor: float | None
    input_power: float | None
    supply_hz: float | None
    max_input_speed: float | None
    motor_frame_min: float | None
    motor_frame_max: float | None
    shaft_offset: float | None


def governing_torque(torque: float | None, power: float | None, speed: float | None) -> float | None:
    """Return the torque of a point on a curve. Where both torque and power are printed, the lower governs.

    >>> governing_torque(12.0, 1.0, 955.0) < 10.0, governing_torque(12.0, None, 955.0)
    (True, 12.0)
    """
    if power is None or not speed:
        return torque
    from_power = TORQUE_CONSTANT * power / abs(speed)
    return from_power if torque is None else min(torque, from_power)


def _between(low: float, low_torque: float, high: float, high_torque: float) -> Segment:
    """Join the torques at two speeds by a segment."""
    # Power says nothing about torque at standstill, so a stretch that reaches it takes the lower end.
    if low <= 0 or high <= low:
        return Segment(low, high, 0.0, min(low_torque, high_torque))
    constant = (high_torque * high - low_torque * low) / (high - low)
    return Segment(low, high, (low_torque - constant) * low, constant)


def power_linear(row: RatingColumns) -> list[Segment] | None:
    """Return the curve through a variator's printed points, or None if an end is not rated."""
    low = row.speed_min
    high = row.speed_max
    at_low = row.thrust_at_min or governing_torque(row.torque_at_min, row.power_at_min, low)
    at_high = row.thrust_at_max or governing_torque(row.torque_at_max, row.power_at_max, high)
    if low is None or high is None or at_low is None or at_high is None:
        return None
    if not row.points:
        return [_between(low, at_low, high, at_high)]
    inner_points = [(speed, torque) for speed, torque in row.points if low < speed < high]
    points = [(low, at_low), *inner_points, (high, at_high)]
    if low < 0:
        return [Segment(low, high, 0.0, min(torque for _, torque in points))]
    return [_between(*start, *end) for start, end in pairwise(points)]


def within_limits(row: RatingColumns) -> list[Segment] | None:
    """Return a pulse drive's curve: its maximum torque, until that reaches its maximum output power."""
    low = row.speed_min
    high = row.speed_max
    torque = row.torque_at_min
    if row.points or row.power_at_min:
        return power_linear(row)
    at_high = governing_torque(row.torque_at_max, row.power_at_max, high)
    if low is None or high is None or not torque or at_high is None:
        return None
    # This is the speed at which the maximum torque gives the maximum power.
    corner = at_high * high / torque
    if corner >= high:
        return [Segment(low, high, 0.0, torque)]
    by_power = Segment(max(corner, low), high, at_high * high, 0.0)
    return [Segment(low, corner, 0.0, torque), by_power] if corner > low else [by_power]


def from_input_windows(
    row: RatingColumns, frame: Sequence[RatingColumns], efficiency: float
) -> list[Segment] | None:
    """Return a unit's curve from the windows of its frame, or None if its row has no window.

    Each row of a frame has a window: the speeds over which one input power holds. Power is linear between
    the windows' ends, and never above this row's own motor.
    """
    if not (row.speed_min and row.speed_max and row.motor_kw):
        return None
    windows = {
        (unit.speed_min, unit.speed_max, unit.motor_kw)
        for unit in frame
        if unit.speed_min and unit.speed_max and unit.motor_kw
    }
    lows = {low for low, _, _ in windows}
    highs = {high for _, high, _ in windows}
    ends = lows | highs
    if max(lows) > min(highs):
        # Windows that share no speed do not describe one curve.
        windows = {(row.speed_min, row.speed_max, row.motor_kw)}
        ends = {row.speed_min, row.speed_max}
    points = []
    for speed in sorted(ends):
        most_power = max(power for low, high, power in windows if low <= speed <= high)
        power = min(row.motor_kw, most_power)
        points.append((speed, TORQUE_CONSTANT * efficiency * power / speed))
    return [_between(*start, *end) for start, end in pairwise(points)] or None


def power_limited_torque(row: RatingColumns | Rating, efficiency: float) -> float | None:
    """Return the output torque in N·m that a reducer's rated input power gives, if one is printed."""
    speed = output_speed(row)
    if not (row.input_power and speed):
        return None
    return TORQUE_CONSTANT * row.input_power * efficiency / speed


def output_speed(row: RatingColumns | Rating) -> float | None:
    """Return the output speed at which a reducer or gearmotor is rated, if its row tells."""
    if row.speed_max:
        return row.speed_max
    if row.input_speed and row.ratio:
        return row.input_speed / row.ratio
    return None


def fixed_torque(row: RatingColumns | Rating) -> float | None:
    """Return the output torque of a reducer or gearmotor: the lowest that its row gives."""
    speed = output_speed(row)
    ends = (
        governing_torque(row.torque_at_min, row.power_at_min, speed),
        governing_torque(row.torque_at_max, row.power_at_max, speed),
    )
    return min((torque for torque in ends if torque is not None), default=None)
