"""Runs the checks that belong to one design of drive, such as the few-tooth reducer.

A series may name its design method. Otherwise kb/stages.toml may name one for the whole family.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from drivesel.checks import few_tooth_checks, wide_belt
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.errors import InputError
from drivesel.core.text import tr, tr_in
from drivesel.knowledge.motors import motors
from drivesel.knowledge.stages import stages
from drivesel.selection.checks.demand import known
from drivesel.selection.train import CheckFunction, Fitted


def _few_tooth_by_frame(fitted: Fitted, frame: str, ratio: float) -> list[Check]:
    """Check a few-tooth reducer on its frame's data, or raise `InputError` if the method has none."""
    duty = fitted.duty
    speed_checks = few_tooth_checks.speed_checks(
        frame, ratio, fitted.input.low, fitted.input.high, critical_speed=duty.reducer_critical_speed
    )
    checks = [few_tooth_checks.interference_check(frame, ratio, pitch_error=duty.reducer_pitch_error)]
    for check in speed_checks:
        checks.append(replace(check, binds_speeds=check.id == "critical-speed"))
    return checks


def _few_tooth(fitted: Fitted) -> list[Check]:
    """Check a few-tooth reducer's interference and critical speed, or leave both to its maker.

    The method holds data only for the frames of a series that names it.
    """
    rating = fitted.stage.rating
    series = fitted.stage.series_record
    if rating and rating.ratio and series and series.design_method:
        with suppress(InputError):
            return _few_tooth_by_frame(fitted, rating.model.removeprefix("No."), rating.ratio)
    ask = tr("Ask the maker to confirm it.")
    titles = {
        "tooth-interference": tr_in("reducer methods", "Tooth interference"),
        "critical-speed": tr("Critical speed of the input shaft"),
    }
    return [
        Check(name, title, required=None, allowed=None, unit="", source=cite("series-patent"), remedy=ask)
        for name, title in titles.items()
    ]


def _wide_belt(fitted: Fitted) -> list[Check]:
    """Check the power of a wide belt. It stays unknown until the duty gives the section and the pulley."""
    duty = fitted.duty
    power = fitted.factor.value * fitted.shaft.power
    speed = duty.input_speed or known(fitted.component.conversion.rated_input) or motors().speeds[0].speed
    section = duty.belt_section
    diameter = duty.belt_pulley_diameter
    if duty.is_linear:
        return []
    if section is None or diameter is None:
        return [wide_belt.power_check(power)]
    try:
        check = wide_belt.power_check(power, section, diameter, wide_belt.belt_speed(diameter, speed))
    except InputError as error:
        raise InputError(error.problems[0].message, "belt_pulley_diameter") from None
    return [replace(check, grows_with_load=True, binds_speeds=True)]


_METHODS: dict[str, CheckFunction] = {"few-tooth": _few_tooth, "wide-belt": _wide_belt}


def method_of(fitted: Fitted) -> CheckFunction | None:
    """Return the design method of this stage's series, or else of its family, if either has one."""
    series = fitted.stage.series_record
    if series and series.design_method in _METHODS:
        return _METHODS[series.design_method]
    return _METHODS.get(stages().design_methods.get(fitted.family.id, ""))


def design(fitted: Fitted) -> Iterator[Check]:
    """Run the checks of this stage's design method, if it has one."""
    if method := method_of(fitted):
        yield from method(fitted)
