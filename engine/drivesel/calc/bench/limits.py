"""Judges load stages against a series' limits, and the test itself against JB/T 7346."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from drivesel.calc.bench.stages import FULL_LOAD, BenchStage
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.knowledge.acceptance import AcceptanceLimits, Method, acceptance

_METHOD = cite("handbook section 9.3.2")
AGREED = tr("agreed limit; method of {work}").format(work=_METHOD)
_ENDS = {"lowest": tr("the lowest speed"), "highest": tr("the highest speed")}
_ANYWHERE = "any"


def method() -> Method:
    """Return the test method's own rules, from kb/acceptance.toml."""
    return acceptance().method


def method_source(place: Text) -> Text:
    """Cite a table or clause of the standard, as the handbook reprints it."""
    return tr("{standard}, {place}, in {work}").format(
        standard=method().source, place=place, work=cite("handbook")
    )


def limits_of(name: str) -> AcceptanceLimits:
    """Return a unit's limits. It takes from its standard those that it does not give itself."""
    unit = acceptance().units[name]
    standard = acceptance().standards[unit.standard] if unit.standard else AcceptanceLimits()
    return standard.model_copy(update={key: getattr(unit, key) for key in unit.model_fields_set})


class Measure(NamedTuple):
    """A measure is a quantity with one limit. `key` names the limit in kb/acceptance.toml."""

    key: str
    title: Text
    unit: str
    # How to cure a failure, and how to get the value where it is missing.
    cure: Text
    obtain: Text
    at_least: bool = False


def _is_tighter(measure: Measure, agreed: float, printed: float) -> bool:
    return agreed > printed if measure.at_least else agreed <= printed


def _limit_in_force(
    measure: Measure, limits: AcceptanceLimits, agreed: float | None
) -> tuple[float | None, Text]:
    """Return the tighter of the printed and the agreed limit, or None if there is neither, and its source."""
    printed = getattr(limits, measure.key, None)
    if agreed is not None and (printed is None or _is_tighter(measure, agreed, printed)):
        return agreed, AGREED
    if printed is None:
        return None, _METHOD
    return printed, cite(limits.source)


def judge(
    measure: Measure, value: float | None, limits: AcceptanceLimits, agreed: float | None = None
) -> Check:
    """Check a measured value against its limit.

    An `agreed` limit may tighten the series' own, or stand in where the series has none.
    """
    allowed, source = _limit_in_force(measure, limits, agreed)
    remedy = measure.cure
    if value is None:
        remedy = measure.obtain
    elif allowed is None:
        remedy = tr(
            "The extract prints no limit. Take one from the standard or the order and enter it as {key}."
        ).format(key=("min_" if measure.at_least else "max_") + measure.key)
    name = measure.key.replace("_", "-")
    return Check(
        name,
        measure.title,
        required=value,
        allowed=allowed,
        unit=measure.unit,
        source=source,
        remedy=remedy,
        at_least=measure.at_least,
    )


def highest(values: Iterable[float | None]) -> float | None:
    """Return the highest of the values that are known, or None if none is."""
    return max((value for value in values if value is not None), default=None)


def stages_at(stages: Sequence[BenchStage], at: str | float, load: float) -> list[BenchStage]:
    """Return the stages at one load in percent, and at one speed. An overload includes any greater one.

    `at` is "lowest", "highest", "any", or an output speed in r/min.
    """
    settings = _settings_at(stages, at)
    at_speed = [stage for stage in stages if stage.setting in settings]
    is_overload = load > FULL_LOAD
    if is_overload:
        return [stage for stage in at_speed if stage.load >= load]
    return [stage for stage in at_speed if stage.load == load]


def _settings_at(stages: Sequence[BenchStage], at: str | float) -> set[str]:
    """Return the speed settings that give the speed `at`, within the method's tolerance."""
    if at == _ANYWHERE:
        return {stage.setting for stage in stages}
    speeds = [(stage.setting, stage.set_speed) for stage in stages]
    if isinstance(at, str):
        set_speeds = [stage.set_speed for stage in stages]
        wanted = min(set_speeds) if at == "lowest" else max(set_speeds)
    else:
        wanted = at
        # A stated speed may be met under full load or at no load: the standards do not say which.
        speeds += [(stage.setting, stage.output_speed) for stage in stages if stage.load == FULL_LOAD]
    tolerance = wanted * method().speed_tolerance / 100
    return {setting for setting, speed in speeds if abs(speed - wanted) <= tolerance}


def point_checks(
    stages: Sequence[BenchStage],
    limits: AcceptanceLimits,
    max_slip: float | None,
    min_efficiency: float | None,
) -> Iterator[Check]:
    """Check efficiency, slip and overload slip at each speed for which the series has limits.

    The agreed limits, `max_slip` and `min_efficiency`, hold at any speed.
    """
    source = cite(limits.source)
    for point in limits.points:
        yield _point_check(
            _EFFICIENCY, stages_at(stages, point.at, FULL_LOAD), point.efficiency, point.at, source
        )
        yield from _slip_checks(stages, point.slip, point.at, source)
    # A series with no limits of its own gets these checks even without agreed ones, and they are unknown.
    if min_efficiency is not None or not limits.points:
        yield _point_check(
            _EFFICIENCY,
            stages_at(stages, _ANYWHERE, FULL_LOAD),
            allowed=min_efficiency,
            at=_ANYWHERE,
            source=AGREED,
        )
    if max_slip is not None or not limits.points:
        yield from _slip_checks(stages, max_slip, _ANYWHERE, AGREED)


def _slip_checks(
    stages: Sequence[BenchStage], allowed: float | None, at: str | float, source: Text
) -> Iterator[Check]:
    """Check the slip at full load, and then on overload, where the method allows more."""
    yield _point_check(_SLIP, stages_at(stages, at, FULL_LOAD), allowed, at, source)
    overloaded = stages_at(stages, at, method().overload_percent)
    allowed_on_overload = None if allowed is None else allowed + method().overload_extra_slip
    yield _point_check(_OVERLOAD, overloaded, allowed_on_overload, at, method_source(tr("table 2")))


_EFFICIENCY = Measure(
    "efficiency",
    tr("Efficiency at {where}"),
    unit="%",
    cure=tr("Check the oil's grade and level, the clamping force and the bearings."),
    obtain=tr("Log both torques at 100% load at {where}."),
    at_least=True,
)
_SLIP = Measure(
    "slip",
    tr("Slip at {where}"),
    unit="%",
    cure=tr("Check the clamping device, the oil and the wear of the working faces."),
    obtain=tr("Log 0% and 100% load at one setting, at {where}."),
)
_OVERLOAD = Measure(
    "overload-slip",
    tr("Slip on overload at {where}"),
    unit="%",
    cure=_SLIP.cure,
    obtain=tr("Log 0% and 120% load at one setting, at {where}."),
)


def _speed_in_words(at: str | float) -> Text:
    if at == _ANYWHERE:
        return tr("any speed")
    return _ENDS[at] if isinstance(at, str) else Text.of(f"{at} r/min")


def _point_check(
    measure: Measure, stages: Sequence[BenchStage], allowed: float | None, at: str | float, source: Text
) -> Check:
    """Check the worst efficiency, or the worst slip, of the stages at one speed."""
    is_efficiency = measure is _EFFICIENCY
    values = [stage.efficiency if is_efficiency else stage.slip for stage in stages]
    known = [value for value in values if value is not None]
    worst = min(known, default=None) if is_efficiency else max(known, default=None)
    remedy = measure.cure
    if allowed is None:
        remedy = tr("Enter the agreed limit as {key}.")
    elif worst is None:
        remedy = measure.obtain
    elif None in values:
        known_values_pass = worst >= allowed if is_efficiency else worst <= allowed
        if known_values_pass:
            # A stage without a value might be the one that fails.
            worst = None
            remedy = measure.obtain
    where = _speed_in_words(at)
    return Check(
        f"{measure.key}-{at}",
        measure.title.format(where=where),
        required=worst,
        allowed=allowed,
        unit=measure.unit,
        source=source,
        remedy=remedy.format(where=where, key="min_efficiency" if is_efficiency else "max_slip"),
        at_least=measure.at_least,
    )


def procedure_checks(stages: Sequence[BenchStage]) -> Iterator[Check]:
    """Check that the test followed the method. A shortfall is no fault of the unit, so it is unknown."""
    rules = method()
    loaded = [stage for stage in stages if stage.load in rules.load_steps]
    loads_by_setting: dict[str, set[float]] = {}
    for stage in stages:
        loads_by_setting.setdefault(stage.setting, set()).add(stage.load)
    minutes = [stage.minutes for stage in loaded if stage.minutes is not None]
    table = method_source(tr("table 2"))
    yield _procedure_check(
        "settings",
        tr("Test: speed settings run at 0, 50, 75 and 100% load"),
        value=sum(loads >= {0, *rules.load_steps} for loads in loads_by_setting.values()),
        unit="",
        source=table,
    )
    yield _procedure_check(
        "overload_settings",
        tr("Test: speed settings run on overload"),
        value=sum(max(loads) >= rules.overload_percent for loads in loads_by_setting.values()),
        unit="",
        source=table,
    )
    yield _procedure_check(
        "stage_minutes",
        tr("Test: shortest load stage"),
        value=min(minutes) if minutes and len(minutes) == len(loaded) else None,
        unit="min",
        source=table,
    )
    yield _procedure_check(
        "readings",
        tr("Test: fewest readings in a sample"),
        value=min(stage.fewest_readings for stage in stages),
        unit="",
        source=method_source(tr("clause 5.2")),
    )
    least_steady = max(stages, key=lambda stage: stage.fluctuation)
    yield _procedure_check(
        "fluctuation",
        tr("Test: fluctuation of speed and torque"),
        value=least_steady.fluctuation if all(len(stage.readings) > 1 for stage in stages) else None,
        unit="%",
        source=method_source(tr("clause 4.1")),
        where=tr(", at setting {s} and {load}% load").format(s=least_steady.setting, load=least_steady.load),
    )


def _procedure_check(
    key: str, title: Text, value: float | None, unit: str, source: Text, where: Text | None = None
) -> Check:
    """Check one rule of the method, which `key` names in kb/acceptance.toml. It passes or is unknown."""
    limit = getattr(method(), key)
    at_least = key != "fluctuation"
    if value is None:
        remedy = tr("Log the time and several readings at every stage.")
    else:
        value = round(value, 6)
        remedy = tr("The log shows {value}{unit}{where}. Complete or repeat that part of the test.").format(
            value=value, unit=f" {unit}" if unit else "", where=where or ""
        )
    check = Check(
        "test-" + key.replace("_", "-"),
        title,
        required=value,
        allowed=limit,
        unit=unit,
        source=source,
        remedy=remedy,
        at_least=at_least,
    )
    # Taking the value away turns a failure into an unknown verdict. The remedy still quotes the value.
    return check if check.verdict == "pass" else replace(check, required=None)
