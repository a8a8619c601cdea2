"""Judges one few-tooth-difference reducer for tooth interference and input-shaft resonance.

The limits are those of CN 86 1 02085 A. Lengths are in mm and speeds in r/min.
"""

from drivesel.checks import few_tooth
from drivesel.checks.ranges import above_zero, within
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.errors import InputError
from drivesel.core.text import Text, tr
from drivesel.knowledge.reducers import reducers

_CRITICAL_SPEED = tr("Critical speed of the input shaft")


def efficiency_basis() -> Text:
    """Return the assumptions behind `few_tooth.efficiency`, as a sentence for a report."""
    series = reducers().few_tooth
    return tr(
        "The patent prints no efficiency. It is estimated by {table} with an assumed mesh loss of {mesh}% "
        "and other losses of {other}% (engineering judgement)."
    ).format(table=cite("handbook table 2-1"), mesh=100.0 * series.mesh_loss, other=100.0 * series.other_loss)


def _largest_module(unit: few_tooth.Gearing) -> float:
    # The patent's own example has a ring 5% larger than its frame's nominal diameter.
    return min(unit.largest_module, 1.1 * unit.ring_diameter / (unit.ratio + 1))


def _module_and_note(unit: few_tooth.Gearing, module: float | None) -> tuple[float, Text]:
    """Return the module that was given, or else the estimate, with words that say which it is."""
    if module is None:
        estimated = tr("module estimated at {m} mm")
        return unit.module, estimated.format(m=unit.module)
    within("module", module, 0.1, _largest_module(unit), "mm")
    return module, tr("module {m} mm").format(m=module)


def interference_check(
    frame: str | int,
    ratio: float,
    *,
    pitch_error: float | None = None,
    accuracy_grade: int | None = None,
    module: float | None = None,
) -> Check:
    """Compare pitch error over module with the frame's interference coefficient.

    The frame and ratio are those of `few_tooth.gearing`. The pitch error and the module are in mm. The module
    runs from 0.1 to the largest that the frame can have, and is estimated if it is left out. A pitch error
    overrides a grade, which is 7 or 8. With neither, the verdict is unknown.

    Source: CN 86 1 02085 A, claim 3 and table 1.

    >>> [interference_check("1", 179, accuracy_grade=grade).verdict for grade in (7, 8, None)]
    ['pass', 'fail', 'unknown']
    """
    unit = few_tooth.gearing(frame, ratio)
    source = "series-patent claim 3 and table 1" + ("; judgement" if module is None else "")
    module, about_module = _module_and_note(unit, module)
    if pitch_error is None and accuracy_grade is not None:
        pitch_error = few_tooth.pitch_error_for_grade(accuracy_grade, unit.ring_diameter)
    allowed_error = unit.interference_coefficient * module
    if pitch_error is None:
        needed = None
        working = tr("Gs·m = {largest} mm of pitch error is allowed; {m}")
        remedy = tr(
            "Ask the maker for the module and for the gears' cumulative pitch error or accuracy grade. "
            "The series is laid out for grade 7."
        )
    else:
        needed = few_tooth.needed_interference_coefficient(pitch_error, module)
        working = tr("Fp / m = {error} / {module}; {m}")
        remedy = tr(
            "Order gears with a pitch error under {largest} mm, or take a larger frame or a lower ratio."
        ).format(largest=allowed_error)
    return Check(
        "tooth-interference",
        tr("Tooth overlap interference coefficient"),
        required=needed,
        allowed=unit.interference_coefficient,
        unit="",
        source=cite(source),
        remedy=remedy,
        working=working.format(largest=allowed_error, error=pitch_error, module=module, m=about_module),
    )


def speed_checks(
    frame: str | int,
    ratio: float,
    speed_min: float,
    speed_max: float,
    *,
    module: float | None = None,
    critical_speed: float | None = None,
    support_stiffness: float | None = None,
    shaft_stiffness: float | None = None,
    shaft_mass: float | None = None,
) -> list[Check]:
    """Check a range of input speeds against the series' top speed and against resonance.

    Speeds are in r/min, and `speed_min` is from zero to `speed_max`. The frame, ratio and module in mm are as
    for `interference_check`. The critical speed is given, or follows from both stiffnesses in N/mm and the
    mass in kg, all above zero. Without it the verdict is unknown, unless the teeth leave too little clearance
    for any support that is soft enough.

    Source: CN 86 1 02085 A, claim 4. The margin from resonance is engineering judgement.

    >>> [(check.id, check.verdict) for check in speed_checks("12", 11, 5000, 9000, critical_speed=1400)]
    [('input-speed', 'pass'), ('critical-speed', 'pass'), ('support-deflection', 'pass')]
    """
    series = reducers().few_tooth
    unit = few_tooth.gearing(frame, ratio)
    # A failure without the shaft's data must hold for any module that the frame could have.
    best_module = _largest_module(unit) if module is None else module
    best_module, about_best = _module_and_note(unit, best_module)
    module, about_module = _module_and_note(unit, module)
    given = {
        "support_stiffness": support_stiffness,
        "shaft_stiffness": shaft_stiffness,
        "shaft_mass": shaft_mass,
        "speed_max": speed_max,
        "critical_speed": critical_speed,
    }
    for field, value in given.items():
        if value is not None:
            above_zero(field, value)
    if not 0 <= speed_min <= speed_max:
        raise InputError(tr("must be from zero to speed_max."), "speed_min")
    if critical_speed is None and support_stiffness and shaft_stiffness and shaft_mass:
        critical_speed = few_tooth.critical_speed(support_stiffness, shaft_stiffness, shaft_mass)
    elastic_from, _ = series.high_speed
    checks = [_top_speed_check(speed_max)]
    if critical_speed is not None:
        checks.append(_resonance_check(critical_speed, speed_min, speed_max))
        checks.append(_sag_check(unit, critical_speed, module, about_module))
    elif speed_max < elastic_from:
        checks.append(_rigid_bearings_wanted(speed_max))
    else:
        lowest = few_tooth.lowest_critical_speed(unit.interference_coefficient, best_module)
        checks.append(_support_wanted(lowest, _highest_critical_speed(speed_min, speed_max), about_best))
    return checks


def _top_speed_check(speed_max: float) -> Check:
    _, top_speed = reducers().few_tooth.high_speed
    return Check(
        "input-speed",
        tr("Reducer input speed"),
        required=speed_max,
        allowed=float(top_speed),
        unit="r/min",
        source=cite("series-patent"),
        remedy=tr("Use a slower prime mover, or a gear stage ahead of the reducer."),
    )


def _sag_check(unit: few_tooth.Gearing, critical_speed: float, module: float, about_module: Text) -> Check:
    working = tr("g / ω² against Gs·m, with Gs = {gs}; {m}")
    return Check(
        "support-deflection",
        tr("Sag of the input shaft on its supports"),
        required=few_tooth.sag(critical_speed),
        allowed=unit.interference_coefficient * module,
        unit="mm",
        source=cite("series-patent claim 4"),
        remedy=tr("Stiffen the supports, or take a larger frame or a lower ratio for a larger module."),
        working=working.format(gs=unit.interference_coefficient, m=about_module),
    )


def _highest_critical_speed(speed_min: float, speed_max: float) -> float:
    """Return the highest critical speed that a shaft may have if it is to run above that speed."""
    series = reducers().few_tooth
    _, band_top = series.resonance_band
    elastic_from, _ = series.high_speed
    clear_of_resonance = speed_min / band_top
    if speed_max < elastic_from:
        return clear_of_resonance
    return min(clear_of_resonance, series.critical_speed_limit * few_tooth.RPM_PER_RAD_S)


def _rigid_bearings_wanted(speed_max: float) -> Check:
    """Return the unknown check for an input that is too slow for the elastic support."""
    series = reducers().few_tooth
    band_bottom, _ = series.resonance_band
    elastic_from, _ = series.high_speed
    least = speed_max / band_bottom
    remedy = tr(
        "Order the unit on rigid bearings: the elastic support is for inputs from {high} r/min and "
        "resonates at about {critical} r/min. Ask the maker to confirm a critical speed above {least} r/min, "
        "and oil supply to the pin bushes at the lowest speed."
    ).format(high=elastic_from, critical=series.critical_speed_limit * few_tooth.RPM_PER_RAD_S, least=least)
    source = cite("series-patent claim 4; judgement")
    return Check(
        "critical-speed",
        _CRITICAL_SPEED,
        required=None,
        allowed=least,
        unit="r/min",
        source=source,
        remedy=remedy,
        at_least=True,
    )


def _support_wanted(lowest: float, highest: float, about_module: Text) -> Check:
    """Return the check for a support of unknown stiffness, which fails only if no support would do.

    `lowest` is the least critical speed that the teeth allow, and `highest` the most that isolates the
    housing.
    """
    working = tr(
        "even with {m}, the teeth allow no critical speed under √(g / (Gs·m)) = {lowest} r/min"
    ).format(lowest=lowest, m=about_module)
    if lowest > highest:
        required = lowest
        remedy = tr(
            "No elastic support is soft enough without the teeth interfering. Take a larger frame or a lower "
            "ratio, or keep the input speed well above or below the critical speed that the maker states."
        )
    else:
        required = None
        remedy = tr(
            "Ask the maker for the critical speed, or the support and shaft stiffnesses and shaft mass."
        )
    source = cite("series-patent claim 4; judgement")
    return Check(
        "critical-speed",
        _CRITICAL_SPEED,
        required=required,
        allowed=highest,
        unit="r/min",
        source=source,
        remedy=remedy,
        working=working,
    )


def _resonance_check(critical: float, speed_min: float, speed_max: float) -> Check:
    """Check that the whole range of input speeds stays clear of the `critical` one, below or above it."""
    band_bottom, _ = reducers().few_tooth.resonance_band
    runs_below = critical > speed_max
    if runs_below:
        limit = speed_max / band_bottom
        working = tr("runs below resonance, at up to {high} r/min")
        remedy = tr("Stiffen the supports or lower the top input speed.")
    else:
        limit = _highest_critical_speed(speed_min, speed_max)
        working = tr("must run above resonance, from {low} r/min")
        remedy = tr(
            "Soften the supports or raise the lowest input speed; for a slow input use rigid bearings."
        )
    return Check(
        "critical-speed",
        _CRITICAL_SPEED,
        required=critical,
        allowed=limit,
        unit="r/min",
        source=cite("series-patent claim 4; judgement"),
        remedy=remedy,
        working=working.format(low=speed_min, high=speed_max),
        at_least=runs_below,
    )
