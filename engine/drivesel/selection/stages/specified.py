"""Defines a gear unit of no maker: the ratio and the ratings to ask any of them for."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Self

import numpy as np

from drivesel.catalogue.spelling import fold
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text, figure, tr
from drivesel.duty.keys import duty_keys
from drivesel.knowledge.motors import motors
from drivesel.knowledge.stages import stages
from drivesel.selection import efficiency
from drivesel.selection.checks import shaft_loads, torque
from drivesel.selection.figures import Figures, Rows
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.records import Part, Stage
from drivesel.selection.shafts import Shaft
from drivesel.selection.stages.gear_unit import GearUnit
from drivesel.selection.stages.motor import MotorStage
from drivesel.selection.stages.registry import stage_kind
from drivesel.selection.train import Driven, Fitted, Options, Window

MARKING = "GEAR UNIT"
_COUPLED = tr(
    "coupled directly, as the belt or chain asked for is barred by the rules or beyond the standard sizes"
)
# The R40 series, from 1.25 to 10,000.
_RATIOS = np.array([float(f"{10 ** (step / 40):.3g}") for step in range(4, 161)])


def _rounded_up(value: float) -> float:
    """Round up to three significant figures."""
    step = 10 ** (math.floor(math.log10(value)) - 2)
    return float(f"{math.ceil(value / step - 1e-9) * step:.4g}")


def _ratio_window(fitted: Fitted) -> Window:
    """Return the ratios that keep the machine's speed, and do not overload a variator before it."""
    duty = fitted.duty
    ratio = fitted.component.ratio
    driver = fitted.before[-1]
    tolerance = stages().specified.ratio_tolerance
    if duty.is_fixed:
        # This ratio would give the duty's speed exactly.
        exact = ratio * fitted.train[-1].shaft.high / duty.curve.high
        return exact / (1 + duty.speed_tolerance), exact / max(1 - duty.speed_tolerance, 0.5)
    least = ratio / (1 + tolerance)
    most = ratio * (1 + tolerance)
    low, high = driver.component.speeds(None, None)
    if driver.component.row is not None and low is not None and high:
        # A lower ratio loads the variator more, and runs it slower. A higher one runs it faster.
        _, load, allowed = torque.worst(driver, duty.curve)
        used = driver.factor.value * load / allowed
        for_lowest_speed = ratio * low / driver.shaft.low if driver.shaft.low else 0.0
        least = max(least, ratio * used, for_lowest_speed)
        most = min(most, ratio * high / driver.shaft.high)
    return min(least, ratio), max(most, ratio)


def ratings_to_ask(fitted: Fitted) -> dict[str, float | None]:
    """Return what any maker's gear unit must be rated for, to stand in this place."""
    inquiry = fitted.inquiry
    shaft = fitted.shaft
    motor = fitted.train[0].component
    factor = fitted.factor.value
    least, most = _ratio_window(fitted)
    rated = factor * shaft.torque
    highest = 0.0
    for overload in inquiry.overloads:
        highest = max(highest, overload.load.max_torque / shaft.gain)
        rated = max(rated, overload.load.max_torque / overload.allowance / shaft.gain)
    if motor.record and fitted.before[-1].component.row is None:
        # It must bear what the motor gives, or it would need a limiter that trips in normal running.
        rated = max(rated, motor.record.rated_torque * fitted.input.gain / shaft.gain / motors().margin)
    if fitted.after:
        radial = fitted.after[0].component.pull(fitted.after[0].shaft)
    else:
        # Neither the maker's factor for the wheel nor the load that it allows is known.
        radial = shaft_loads.overhung(inquiry, factor, shaft.torque, wheel=np.nan, allowed=None).required
    return {
        "ratio": fitted.component.ratio,
        "ratio_min": float(f"{least:.4g}"),
        "ratio_max": float(f"{most:.4g}"),
        "rated_torque": _rounded_up(rated),
        "peak_torque": _rounded_up(highest) if highest > rated else None,
        "thermal_kw": _rounded_up(fitted.input.power),
        "input_speed": round(fitted.input.high, 1),
        "radial_load": _rounded_up(radial) if radial else None,
        "axial_load": None if fitted.after else fitted.duty.axial_load,
        "motor_kw": motor.kw if isinstance(motor, MotorStage) else None,
    }


def _wording(fitted: Fitted, asked: dict[str, float | None]) -> Text:
    """Put the ratings to ask for into one sentence, which also says what the duty leaves open."""
    duty = fitted.duty
    keys = duty_keys()
    lines = {
        "ratio": tr("ratio {ratio} ({ratio_min} to {ratio_max})"),
        "rated_torque": tr("rated for at least {rated_torque} N·m"),
        "peak_torque": tr("{peak_torque} N·m briefly"),
        "thermal_kw": tr("thermal power at least {thermal_kw} kW at {air} °C"),
        "input_speed": tr("input up to {input_speed} r/min"),
        "radial_load": tr("overhung load {radial_load} N, before the maker's factor for the wheel"),
        "axial_load": tr("axial load {axial_load} N"),
        "motor_kw": tr("motor {motor_kw} kW"),
    }
    phrases = [
        text.format(**asked, air=duty.ambient_temperature) for name, text in lines.items() if asked[name]
    ]
    if not asked["radial_load"]:
        phrases.append(tr("no overhung load") if duty.radial_load == 0 else tr("overhung load not given"))
    if duty.axial_load is None and not fitted.after and fitted.inquiry.conclusions.facts["loads_the_shaft"]:
        phrases.append(tr("axial load not given"))
    phrases += [
        keys[name].show(duty.given[name])
        for name in ("shaft_layout", "mounting")
        if duty.given.get(name, "any") != "any"
    ]
    return Text.join(phrases, "; ", "；")


def _to_confirm(fitted: Fitted) -> Iterator[Check]:
    """Yield an unknown check for each rating, other than the torque, that the maker must confirm."""
    asked = fitted.stage.asked
    source = cite("judgement")
    remedy = tr("Have the maker confirm it for the unit offered.")
    for name, key, title, unit in (
        ("peak-torque", "peak_torque", tr("Peak torque"), "N·m"),
        ("thermal", "thermal_kw", tr("Thermal power"), "kW"),
        ("input-speed", "input_speed", tr("Reducer input speed"), "r/min"),
    ):
        if asked[key]:
            yield Check(
                name, title, required=asked[key], allowed=None, unit=unit, source=source, remedy=remedy
            )


@stage_kind("specified")
class Specified(GearUnit):
    """A specified gear unit has a ratio and ratings to ask for, but no maker."""

    role = "reducer"
    # It stands in for whatever last stage was asked for and could not be made.
    choice = None
    checks = (torque.output_torque, _to_confirm)

    def __init__(self, inquiry: Inquiry, ratio: float) -> None:
        super().__init__(inquiry)
        family = stages().specified.family
        self.series_no = inquiry.index.bare_family[family]
        self.ratio = float(f"{ratio:.3g}")
        self.efficiency = efficiency.assumed(family, self.ratio).lowest

    @classmethod
    def options(cls, inquiry: Inquiry, rows: Rows) -> Options:
        family = stages().specified.family
        efficiencies = [efficiency.assumed(family, ratio).lowest for ratio in _RATIOS.tolist()]
        return Options(_RATIOS, np.array(efficiencies), inquiry.index.bare_family[family])

    @classmethod
    def is_usual(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        """Keep to the input speed that gear units are built for, which is lower for heavy ones."""
        data = stages().specified
        fastest = np.where(driven.shaft.torque > data.heavy, data.heavy_input_speed, data.input_speed)
        return driven.shaft.high * options.ratio <= fastest

    @classmethod
    def choose(cls, inquiry: Inquiry, option: Options, shaft: Shaft, ratios: Window) -> Self | None:
        return cls(inquiry, option.ratio)

    @classmethod
    def named(cls, inquiry: Inquiry, designation: str, shaft: Shaft) -> Self | None:
        match = re.fullmatch(fold(MARKING) + r"i=(\d{1,16}(?:\.\d{1,9})?)", fold(designation))
        return cls(inquiry, float(match[1])) if match and float(match[1]) else None

    def describe(self, fitted: Fitted) -> Stage:
        asked = ratings_to_ask(fitted)
        basis = tr("The motor is sized for helical or bevel gears of efficiency {eta}; a worm needs more.")
        notes = [_wording(fitted, asked), basis.format(eta=self.efficiency)]
        if fitted.inquiry.final_stage not in ("any", "reducer") and not fitted.after:
            notes[0] = Text.join((notes[0], _COUPLED), "; ", "；")
        return replace(
            fitted.plain_stage(),
            designation=f"{MARKING} i={figure(self.ratio)}",
            name=tr("Gear unit, to be asked of any maker"),
            status="specified",
            notes=tuple(notes),
            asked=asked,
        )

    def parts(self, fitted: Fitted) -> Iterator[Part]:
        yield Part(self.part_kind, fitted.stage.designation, quantity=1, specification=fitted.stage.notes[0])
