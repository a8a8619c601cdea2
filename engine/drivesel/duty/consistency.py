"""Finds what is missing or contradictory among a duty's keys, each valid on its own."""

from collections.abc import Iterator, Mapping, Sequence

from drivesel.core.errors import Problem
from drivesel.core.fields import FieldValue
from drivesel.core.text import Text, tr
from drivesel.duty.keys import duty_keys
from drivesel.duty.load import LoadCurve
from drivesel.knowledge.duty import Application, applications, typical
from drivesel.knowledge.factors import factors

# The keys that a duty was given, in bare units.
GivenKeys = Mapping[str, FieldValue]

# A duty that names no machine gives its load by one of these.
LOAD_KEYS = ("torque", "power", "points")
# A figure that was rounded for typing may lie this far beyond the one that it is compared with.
_JUST_BELOW = 0.999
_JUST_ABOVE = 1.001
# Three shares of 33% must pass as a whole.
_SHARES_TOLERANCE = 0.011
_MISSING = tr("is missing.")
_NOT_WITH = tr("cannot be given together with {other}.")
_OUTSIDE = tr("{speed} r/min is outside the duty's {low} to {high} r/min.")


def speed_key(application: str | None) -> str:
    """Return `speed` or `line_speed`, the stem of the three keys that give this machine's speeds."""
    return "line_speed" if application and applications()[application].speeds == "line" else "speed"


def machine_keys(application: str) -> list[str]:
    """Return the keys that describe this machine, in the order of asking."""
    machine = applications()[application]
    stem = speed_key(application)
    with_defaults = [key for key in machine.defaults if duty_keys()[key].group == "machine"]
    figures = dict.fromkeys((*machine.required, *machine.optional, *with_defaults, *machine.instead))
    return [f"{stem}_min", f"{stem}_max", stem, *figures]


def problems_among_keys(given: GivenKeys) -> Iterator[Problem]:
    """Find the faults that show in the keys alone, before the load is worked out."""
    application = given.get("application")
    if application:
        described_by = machine_keys(application)
    else:
        described_by = ["speed_min", "speed_max", "speed", *LOAD_KEYS]
    for key in given:
        if duty_keys()[key].group in ("shaft", "machine") and key not in described_by:
            yield Problem(_does_not_apply(application, described_by), key)
    yield from _speed_problems(given, speed_key(application))
    if application:
        yield from _machine_problems(given, applications()[application])
    else:
        yield from _load_problems(given)
    yield from _wheel_problems(given)
    yield from _belt_and_chain_problems(given)


def _wheel_problems(given: GivenKeys) -> Iterator[Problem]:
    has_wheel = given.get("output_element", "coupling") != "coupling"
    if not has_wheel and "element_diameter" in given:
        yield Problem(tr("needs output_element, such as chain."), "element_diameter")
    if has_wheel and "element_diameter" not in given and "radial_load" not in given:
        yield Problem(tr("is missing; the overhung load follows from it."), "element_diameter")


def _belt_and_chain_problems(given: GivenKeys) -> Iterator[Problem]:
    if given.get("belt_or_chain", True):
        return
    forbidden = _NOT_WITH.format(other="belt_or_chain = no")
    if given.get("final_stage") in ("belt", "chain"):
        yield Problem(forbidden, "final_stage")
    if "centre_distance" in given:
        yield Problem(forbidden, "centre_distance")


def _with_typical_values(message: Text, key: str, application: str) -> Text:
    """Add the typical values of a missing key to its message, if kb/typical.toml has any."""
    values = [
        tr("{label} ({known})").format(label=usual.value, known=usual.name)
        for usual in typical().values_for(key, application)
    ]
    if not values:
        return message
    offer = tr("{message} Typical values: {values}.")
    return offer.format(message=message, values=Text.join(values, "; ", "；"))


def _machine_problems(given: GivenKeys, machine: Application) -> Iterator[Problem]:
    """Yield the machine's keys that are missing, or are given beside a key that stands in for them."""
    replaced = machine.replaced(given)
    either = tr("is missing; give it, or {other}.")
    for key in machine.required:
        if key not in given and key not in replaced:
            other = machine.stand_in(key)
            message = either.format(other=other) if other else _MISSING
            yield Problem(_with_typical_values(message, key, machine.id), key)
    for key, other in replaced.items():
        if key in given and key not in machine.optional:
            yield Problem(_NOT_WITH.format(other=other), key)


def _does_not_apply(application: str | None, described_by: list[str]) -> Text:
    if application is None:
        return tr("describes a machine, so it needs `application`.")
    return tr("does not apply to application '{name}', which takes {keys}.").format(
        name=application, keys=Text.join(described_by)
    )


def _speed_problems(given: GivenKeys, stem: str) -> Iterator[Problem]:
    """Yield what is wrong with the speeds. `stem` is the key of a fixed speed, such as "speed"."""
    low = f"{stem}_min"
    high = f"{stem}_max"
    if stem in given:
        yield from (Problem(_NOT_WITH.format(other=key), stem) for key in (low, high) if key in given)
        return
    # Points bring their own range, and a range through zero starts there.
    implied = set()
    if "points" in given:
        implied = {low, high}
    elif "reverse_speed" in given:
        implied = {low}
    message = tr("is missing; give {low} and {high}, or {stem} for a fixed speed.").format(
        low=low, high=high, stem=stem
    )
    yield from (Problem(message, key) for key in (low, high) if key not in given and key not in implied)
    if low in given and high in given and given[low] > given[high]:
        message = tr("{a} is above {high}, {b}.")
        yield Problem(message.format(a=given[low], high=high, b=given[high]), low)


def _load_problems(given: GivenKeys) -> Iterator[Problem]:
    loads = [key for key in LOAD_KEYS if key in given]
    if not loads and "motor_power" not in given:
        message = tr("is missing; give torque, power or points, or describe an application.")
        yield Problem(message, "torque")
    yield from (Problem(_NOT_WITH.format(other=loads[0]), key) for key in loads[1:])
    if "power" in given and (given.get("speed_min") == 0 or "reverse_speed" in given):
        message = tr(
            "constant power down to zero speed needs infinite torque; give points or raise speed_min."
        )
        yield Problem(message, "power")
    if "points" in given:
        yield from _points_problems(given)


def _points_problems(given: GivenKeys) -> Iterator[Problem]:
    speeds = [speed for speed, _ in given["points"]]
    asked = [given[key] for key in ("speed_min", "speed_max", "speed") if key in given]
    if len(set(speeds)) < len(speeds):
        yield Problem(tr("gives one speed twice."), "points")
    elif len(speeds) < 2 and "speed" not in given:
        yield Problem(tr("needs at least two speeds."), "points")
    elif not all(speeds[0] <= speed <= speeds[-1] for speed in asked):
        message = tr("cover only {low} to {high} r/min, not the whole of the speeds asked for.")
        yield Problem(message.format(low=speeds[0], high=speeds[-1]), "points")


def problems_with_load(given: GivenKeys, load: LoadCurve, linear: bool) -> Iterator[Problem]:
    """Find the contradictions that show only once the load at the shaft is known."""
    if load.high <= 0 or load.max_torque <= 0:
        yield Problem(tr("gives no load within the speed range."), "points")
    if linear:
        rotary = ("inertia", "peak_torque", "starting_torque", "spectrum", "input_speed", "element_diameter")
        message = tr("does not apply to a linear drive.")
        yield from (Problem(message, key) for key in (*rotary, "reverse_speed") if key in given)
    elif given.get("peak_torque", load.max_torque) < load.max_torque * _JUST_BELOW:
        message = tr("is below the running torque of {torque} N·m.")
        yield Problem(message.format(torque=load.max_torque), "peak_torque")
    if "reverse_speed" in given and (load.low > 0 or given["reverse_speed"] > load.high):
        message = tr("needs a range that starts at zero and a forward top speed at least as high.")
        yield Problem(message, "reverse_speed")
    yield from _speeds_outside_range(given, load)
    if "spectrum" in given:
        yield from _spectrum_problems(given["spectrum"], load)


def _speeds_outside_range(given: GivenKeys, load: LoadCurve) -> Iterator[Problem]:
    speeds = [("spectrum", speed) for speed, _, _ in given.get("spectrum", ())]
    if "usual_speed" in given:
        speeds.append(("usual_speed", given["usual_speed"]))
    for key, speed in speeds:
        if not load.low * _JUST_BELOW <= speed <= load.high * _JUST_ABOVE:
            yield Problem(_OUTSIDE.format(speed=speed, low=load.low, high=load.high), key)


def _spectrum_problems(spectrum: Sequence[Sequence[float]], load: LoadCurve) -> Iterator[Problem]:
    peak_share = sum(share for speed, torque, share in spectrum if torque > load.torque(speed) * _JUST_ABOVE)
    allowed_share = factors().limits.peak_time.value
    if peak_share > allowed_share + 1e-9:
        message = tr(
            "lies above the running load for {share}% of the time, but a peak may last only {brief}%."
        )
        yield Problem(message.format(share=100.0 * peak_share, brief=100.0 * allowed_share), "spectrum")
    total = sum(share for _, _, share in spectrum)
    if abs(total - 1) > _SHARES_TOLERANCE:
        message = tr("its shares add up to {total}%, not 100%.")
        yield Problem(message.format(total=100 * total), "spectrum")
