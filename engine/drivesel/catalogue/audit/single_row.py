"""Finds the faults that one row shows by itself. Every tolerance here is engineering judgement."""

import math
from collections.abc import Iterator
from itertools import pairwise
from operator import attrgetter

from drivesel.catalogue.audit.findings import Fault
from drivesel.catalogue.audit.gear_units import bad_gear_values, gear_doubts, is_gear, may_be_double_worm
from drivesel.catalogue.columns import NUMBER_KEYS
from drivesel.catalogue.rated import rounding
from drivesel.catalogue.records import Rating
from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.knowledge import families

# Output over input: rounding can explain a little over 1, and no variator reaches 0.97.
OUTPUT_IMPOSSIBLE = 1.02
OUTPUT_DOUBTFUL = 0.97
OUTPUT_TOO_LITTLE = 0.2
LEAST_EFFICIENCY = 0.1
# An output that is ten times this share of the input, or a tenth of it, has a slipped decimal point.
USUAL_EFFICIENCY = 0.8
# Between a printed torque and the one that the printed power and speed give.
DISAGREEMENT_DOUBTFUL = 1.12
DISAGREEMENT_IMPOSSIBLE = 3.0
RANGE_RATIO_TOLERANCE = 1.06
RATIO_TOLERANCE = 1.1
# No variator's own output runs this many times faster than its input.
GREATEST_STEP_UP = 5.0
# From the lowest speed to the top one, torque may rise and power may fall by these factors.
TORQUE_RISE = 1.05
PRINTED_POWER_FALL = 1.1
IMPLIED_POWER_FALL = 1.33
# A figure below this counts as zero.
_TINY = 1e-9

_POSITIVE = tuple(key for key in NUMBER_KEYS if key != "speed_min")
_positive_values = attrgetter(*_POSITIVE)
_MAY_BE_ZERO = ("power_at_min", "radial_load", "axial_load", "oil_volume", "input_radial_load", "backlash")

_NOT_POSITIVE = tr("{value} must be above zero. Leave the cell empty if it is unknown.")
_EFFICIENCY = tr("an efficiency of {percent}% is not credible.")
_POLES = tr("a motor has an even number of poles, not {n}.")
_REVERSED = tr(
    "the speed range is reversed: its lowest speed, {low} r/min, is above its top speed, {top} r/min."
)
_ABOVE_INPUT = tr("output is above input: {what} is {output} kW, from {motor} kW.{hint}")
_NEAR_INPUT = tr("{what} is {output} kW, an efficiency of {percent}% on {motor} kW.{hint}")
_AT_SPEED = tr("{torque} N·m at {speed} r/min")
_PRINTED_POWER = tr("the output power")
_DISAGREES = tr(
    "torque disagrees with power: {power} kW at {speed} r/min is {implied} N·m, not {torque}.{hint}"
)
_SLIPPED = tr(" A decimal point may have slipped.")
_TORQUE_RISES = tr(
    "torque rises with speed, {low} to {top} N·m: the ends may be reversed, or a decimal point slipped."
)
_POWER_FALLS = tr(
    "output power falls with speed, from {low} to {top} kW: the ends may be reversed, or a digit is wrong."
)
_RANGE_RATIO = tr("the speeds give a range ratio of {actual}, not {printed}.")
_RATIO = tr("a ratio of {ratio} from {input} r/min does not give {speed} r/min.{hint}")
_POINTS = tr("further points need a torque above zero and different speeds, strictly inside the speed range.")
_POINT_OFF = tr("{torque} N·m at {speed} r/min is far from the torques on both sides of it.")
_PEAK = tr("the peak torque, {peak} N·m, is below the rated {rated} N·m.")
_NO_RANGE = tr("a variator has a range of speeds, and this row has one speed. Is it a gearmotor?")
_NO_RATIO = tr("a reducer needs a ratio or one output speed, not a range.")


def apart(first: float, second: float) -> float:
    """Divide the greater of two positive numbers by the lesser."""
    return first / second if first > second else second / first


def slip_hint(factor: float) -> Text:
    """Say so if a figure is out by about a power of ten."""
    places = abs(math.log10(factor)) if 0 < factor < math.inf else 0
    is_whole_places = places > 0.7 and abs(places - round(places)) < 0.25
    return _SLIPPED if is_whole_places else Text.of("")


def row_faults(rating: Rating) -> list[Fault]:
    """List a row's faults. If a value cannot be right by itself, its figures are not compared further."""
    faults = list(_bad_values(rating))
    if faults:
        return faults
    family = families().get(rating.family)
    is_reducer = is_gear(rating)
    is_pulse = family is not None and family.curve == "limits"
    faults += _against_input(rating, is_reducer, is_pulse)
    faults += _speeds(rating, is_reducer)
    if not is_pulse:
        faults += _against_power(rating)
        faults += _trend(rating)
    if is_reducer:
        faults += gear_doubts(rating)
    if rating.points:
        faults += _points(rating)
    if rating.efficiency and rating.efficiency < LEAST_EFFICIENCY and not may_be_double_worm(rating):
        faults.append(
            Fault.doubtful("value", ("efficiency",), _EFFICIENCY.format(percent=100 * rating.efficiency))
        )
    rated = rating.torque_at_min or rating.torque_at_max or 0
    if rating.peak_torque and rating.peak_torque < rated:
        faults.append(
            Fault.doubtful("peak", ("peak_torque",), _PEAK.format(peak=rating.peak_torque, rated=rated))
        )
    return faults


def _bad_values(rating: Rating) -> Iterator[Fault]:
    """Yield a fault for each figure that no unit can have, such as an odd number of poles."""
    values = _positive_values(rating)
    # Most rows have no such value, and an import has many rows, so all are looked at in one go first.
    if 0 in values or min(filter(None, values), default=1) < _TINY:
        for name, value in zip(_POSITIVE, values, strict=True):
            is_allowed_zero = value == 0 and name in _MAY_BE_ZERO
            if value is not None and value < _TINY and not is_allowed_zero:
                yield Fault.impossible("value", (name,), _NOT_POSITIVE.format(value=value))
    if rating.efficiency and rating.efficiency > 1:
        yield Fault.impossible("value", ("efficiency",), _EFFICIENCY.format(percent=100 * rating.efficiency))
    if rating.poles and rating.poles % 2:
        yield Fault.impossible("value", ("poles",), _POLES.format(n=rating.poles))
    yield from bad_gear_values(rating)
    low = rating.speed_min
    top = rating.speed_max
    if low is not None and top is not None and low > top:
        yield Fault.impossible(
            "reversed-range", ("speed_min", "speed_max"), _REVERSED.format(low=low, top=top)
        )


def end_speeds(rating: Rating) -> tuple[float, float]:
    """Return the output speeds of the two ends; 0 where unknown. A reducer's follow from its input."""
    unprinted = rating.speed_min is None and rating.speed_max is None
    if unprinted and rating.input_speed and rating.ratio and is_gear(rating):
        speed = rating.input_speed / rating.ratio
        return speed, speed
    low = rating.speed_min or 0.0
    if low <= _TINY:
        low = 0.0
    return low, rating.speed_max or 0.0


def _unrounded(printed: float) -> float:
    """Return the least that a figure may have been before it was rounded, as a share of it.

    A printed 0.4 may have been 0.35, so its share is 0.875.
    """
    return 1 - rounding(printed) / printed


def _outputs(rating: Rating) -> list[tuple[str, float | None, float | None]]:
    """List each output as its field, its value and its speed. A power has no speed."""
    low, top = end_speeds(rating)
    return [
        ("torque_at_max", rating.torque_at_max, top),
        ("torque_at_min", rating.torque_at_min, low),
        ("power_at_max", rating.power_at_max, None),
        ("power_at_min", rating.power_at_min, None),
        *(("points", torque, speed) for speed, torque in rating.points),
    ]


def _against_input(rating: Rating, is_reducer: bool, is_pulse: bool) -> Iterator[Fault]:
    """Compare each printed output with the power that goes in. Equal outputs are reported once."""
    input_power = rating.motor_kw or rating.input_power
    if not input_power:
        return
    # A motor's size is exact, and a rated input power is rounded.
    most_input = input_power if rating.motor_kw else input_power + rounding(input_power)
    highest_credible = 1 if is_reducer else OUTPUT_DOUBTFUL
    seen = set()
    for name, value, speed in _outputs(rating):
        if not value or speed == 0 or (value, speed) in seen:
            continue
        output = value if speed is None else value * speed / TORQUE_CONSTANT
        efficiency = output / input_power
        # The lowest efficiency that the figures can mean, once their rounding is allowed for.
        least_efficiency = output / most_input
        if efficiency > OUTPUT_DOUBTFUL and is_reducer:
            least_efficiency *= _unrounded(value) * (1 if speed is None else _unrounded(speed))
        is_too_little = (
            efficiency < OUTPUT_TOO_LITTLE
            and name.endswith("max")
            and not is_pulse
            and not may_be_double_worm(rating)
        )
        if least_efficiency <= highest_credible and not is_too_little:
            continue
        seen.add((value, speed))
        blocking = least_efficiency > OUTPUT_IMPOSSIBLE
        # Some makers reckon a rated input power with no losses, and the lower rating governs anyway.
        if is_reducer and not (rating.motor_kw or blocking or is_too_little):
            continue
        what = _PRINTED_POWER if speed is None else _AT_SPEED.format(torque=value, speed=speed)
        yield _output_fault(name, what, output, input_power, blocking)


def _output_fault(name: str, what: Text, output: float, input_power: float, blocking: bool) -> Fault:
    efficiency = output / input_power
    wording = _ABOVE_INPUT if blocking else _NEAR_INPUT
    message = wording.format(
        what=what,
        output=float(output),
        motor=input_power,
        percent=round(100 * efficiency),
        hint=slip_hint(efficiency / USUAL_EFFICIENCY),
    )
    fields = (name, name.replace("torque", "power"), "motor_kw", "input_power")
    return Fault("output-above-input" if blocking else "efficiency", blocking, fields, message)


def _against_power(rating: Rating) -> Iterator[Fault]:
    """Compare the printed torque at each end of the range with the one that its printed power gives."""
    if not (rating.power_at_min or rating.power_at_max):
        return
    low, top = end_speeds(rating)
    for end, torque, power, speed in (
        ("min", rating.torque_at_min, rating.power_at_min, low),
        ("max", rating.torque_at_max, rating.power_at_max, top),
    ):
        if torque and power and speed:
            implied = TORQUE_CONSTANT * power / speed
            factor = apart(torque, implied)
            is_beyond_rounding = abs(torque / implied - 1) * power > rounding(power)
            if factor > DISAGREEMENT_DOUBTFUL and is_beyond_rounding:
                message = _DISAGREES.format(
                    power=power, speed=speed, implied=implied, torque=torque, hint=slip_hint(factor)
                )
                names = (f"torque_at_{end}", f"power_at_{end}", f"speed_{end}")
                yield Fault("torque-power", factor > DISAGREEMENT_IMPOSSIBLE, names, message)


def _trend(rating: Rating) -> Iterator[Fault]:
    """Find a torque that rises with speed, or a power that falls with it."""
    at_min = rating.torque_at_min
    at_max = rating.torque_at_max
    if at_min and at_max and at_max > TORQUE_RISE * at_min:
        message = _TORQUE_RISES.format(low=at_min, top=at_max)
        yield Fault.doubtful("torque-rises", ("torque_at_min", "torque_at_max"), message)
    low = rating.power_at_min
    top = rating.power_at_max
    margin = PRINTED_POWER_FALL
    names = ("power_at_max", "power_at_min")
    if not (low and top):
        # The powers are not both printed, so they are worked out from the torques.
        # Constant-power units lose some output at top speed, and their torques are rounded.
        slow, fast = end_speeds(rating)
        low = (at_min or 0) * slow / TORQUE_CONSTANT
        top = (at_max or 0) * fast / TORQUE_CONSTANT
        margin = IMPLIED_POWER_FALL
        names = ("torque_at_max", "torque_at_min")
    if top and low > margin * top:
        yield Fault.doubtful("power-falls", names, _POWER_FALLS.format(low=low, top=top))


def _speeds(rating: Rating, is_reducer: bool) -> Iterator[Fault]:
    """Compare the output speeds with the kind of drive, its range ratio, and its ratio and input speed."""
    low = rating.speed_min
    top = rating.speed_max
    ratio = rating.ratio
    input_speed = rating.input_speed
    if is_reducer and (low != top or not (ratio or top)):
        yield Fault.doubtful("kind", ("ratio", "speed_min"), _NO_RATIO)
    elif not is_reducer and top and low == top:
        yield Fault.doubtful("kind", ("speed_min", "family"), _NO_RANGE)
    printed = rating.range_ratio
    if printed and top and low and low > 0 and apart(top / low, printed) > RANGE_RATIO_TOLERANCE:
        message = _RANGE_RATIO.format(actual=top / low, printed=printed)
        yield Fault.doubtful("range-ratio", ("range_ratio", "speed_max", "speed_min"), message)
    if top and ratio and input_speed:
        # The top speed before the fixed gears, over the input speed. A reducer's should be 1.
        step_up = top * ratio / input_speed
        is_off = apart(step_up, 1) > RATIO_TOLERANCE and abs(top - input_speed / ratio) > rounding(top)
        is_doubtful = is_off if is_reducer else step_up > GREATEST_STEP_UP
        if is_doubtful:
            middle = math.sqrt(abs((low or top) * top))
            hint = slip_hint(step_up if is_reducer else middle * ratio / input_speed)
            message = _RATIO.format(ratio=ratio, input=input_speed, speed=top, hint=hint)
            yield Fault.doubtful("ratio", ("ratio", "input_speed", "speed_max"), message)


def _points(rating: Rating) -> Iterator[Fault]:
    """Find further points that are out of order, or whose torque is far from their neighbours'."""
    speeds = [rating.speed_min, *(speed for speed, _ in rating.points), rating.speed_max]
    rising = all(
        slower is not None and faster is not None and slower < faster for slower, faster in pairwise(speeds)
    )
    if not rising or any(torque <= 0 for _, torque in rating.points):
        yield Fault.impossible("points", ("points",), _POINTS)
        return
    torques = [rating.torque_at_min, *(torque for _, torque in rating.points), rating.torque_at_max]
    for (speed, torque), before, after in zip(rating.points, torques, torques[2:], strict=False):
        if before and after and not min(before, after) / 2 <= torque <= max(before, after) * 1.5:
            yield Fault.doubtful("points", ("points",), _POINT_OFF.format(torque=torque, speed=speed))
