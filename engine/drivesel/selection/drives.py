"""Holds one drive as users see it: its stages, parts and checks, and what follows from them."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from drivesel.core.check import Check, Verdict
from drivesel.core.text import Text
from drivesel.duty import Duty
from drivesel.inference.conclusions import Advice
from drivesel.knowledge.motors import Motor
from drivesel.selection.curves import AllowedCurve
from drivesel.selection.parts import parts_of_train
from drivesel.selection.records import Headroom, Part, Reason, Stage
from drivesel.selection.train import Fitted


@dataclass(frozen=True)
class Candidate:
    """A candidate is a whole drive, judged against a duty. Its speeds are those at the driven shaft.

    `tag` says why it is listed: recommended, next-size, best-of-family, smaller-motor or alternative.
    """

    duty: Duty
    designation: str
    stages: tuple[Stage, ...]
    checks: tuple[Check, ...]
    motor_kw: float | None
    motor: Text
    speed_min: float | None
    speed_max: float | None
    train: tuple[Fitted, ...] = field(repr=False, compare=False)
    # These two run the rules, so they are called only when `advice` or `parts` is first read.
    advise: Callable[["Candidate"], tuple[Advice, ...]] = field(repr=False, compare=False)
    devices: Callable[["Candidate"], Iterable[Part]] = field(repr=False, compare=False)
    # How far from one speed towards another every load still holds.
    reach: Callable[[float, float], float] = field(repr=False, compare=False)
    # The variator's curve and the lowest rating of the gearing, both at the driven shaft.
    curve: AllowedCurve | None = None
    reducer_torque: float | None = None
    # The input speed over the variator's rated one.
    input_share: float = 1.0
    motor_record: Motor | None = None
    motor_included: bool = False
    input_speed: float | None = None
    poor_fit: tuple[Reason, ...] = ()
    preferences: tuple[Reason, ...] = ()
    exclusions: tuple[Reason, ...] = ()
    rank: int | None = None
    tag: str = "alternative"

    @property
    def listed(self) -> list[Fitted]:
        """List the fitted component behind each of `stages`."""
        return [fitted for fitted in self.train if fitted.component.listed]

    @property
    def driver(self) -> Fitted:
        """Return the stage that starts the train: its standard motor, gearmotor, variator or inverter."""
        return next(fitted for fitted in reversed(self.train) if fitted.component.starts_train)

    @property
    def main_number(self) -> int:
        """Return the place in `stages` of the variator or inverter, else the last gear unit, else the end."""
        components = [fitted.component for fitted in self.listed]

        def claim_to_be_main(number: int) -> tuple[bool, bool, int]:
            return components[number].adjusts, components[number].is_gear_unit, number

        return max(range(len(components)), key=claim_to_be_main)

    @property
    def main(self) -> Stage:
        """Return the stage that names the drive."""
        return self.stages[self.main_number]

    @property
    def is_motor_alone(self) -> bool:
        return all(fitted.component.is_motor for fitted in self.train)

    @property
    def is_inverter_fed(self) -> bool:
        return self.driver.component.is_electronic

    @property
    def is_specification(self) -> bool:
        """Say whether the drive has a gear unit of no maker."""
        return any(stage.asked for stage in self.stages)

    @property
    def speed_error(self) -> float | None:
        """Return the share by which a fixed speed is faster than the duty's. It is negative if slower."""
        if self.driver.component.adjusts or not (self.duty.is_fixed and self.speed_max):
            return None
        return self.speed_max / self.duty.curve.high - 1

    @property
    def service_factor(self) -> float:
        return self.main.service_factor

    @property
    def is_production(self) -> bool:
        return all(stage.status == "production" for stage in self.stages)

    @cached_property
    def advice(self) -> tuple[Advice, ...]:
        """List what the rules say of this drive."""
        return self.advise(self)

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """List all that must be bought. A motor that comes with a unit is not listed."""
        of_stages = [part for _, part in parts_of_train(self.train)]
        return (*of_stages, *self.devices(self))

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks if check.verdict == "fail"]

    @property
    def open_questions(self) -> list[Check]:
        return [check for check in self.checks if check.verdict == "unknown"]

    @property
    def undecided(self) -> list[Check]:
        """List the open questions that keep a drive provisional."""
        return [check for check in self.open_questions if check.decides]

    def is_left_to_specify(self, check: Check) -> bool:
        """Say whether a check is on a gear unit that has no maker yet, so that its limit is ours to state."""
        return check.stage is not None and self.stages[check.stage].status == "specified"

    @property
    def is_only_specified(self) -> bool:
        """Say whether the drive is in doubt only because its gear unit has no maker yet."""
        return self.verdict == "unknown" and all(map(self.is_left_to_specify, self.undecided))

    @property
    def doubts_its_motor(self) -> bool:
        """Say whether the drive is provisional through the duty's heat or starts, and through no stage."""
        return bool(self.undecided) and all(check.stage is None for check in self.undecided)

    @cached_property
    def verdict(self) -> Verdict:
        if self.exclusions or self.failures:
            return "fail"
        return "unknown" if self.undecided else "pass"

    @property
    def utilisation(self) -> float | None:
        """Return the worst, over range and stages, of service factor × required torque / allowed torque."""
        shares = [check.utilisation for check in self.checks if check.id in ("torque", "motor-torque")]
        return None if None in shares else max(share or 0.0 for share in shares)

    @property
    def efficiency(self) -> float | None:
        efficiencies = [stage.efficiency for stage in self.stages if stage.efficiency]
        return math.prod(efficiencies) if len(efficiencies) == len(self.stages) else None

    @property
    def yearly_energy(self) -> float | None:
        """Return the kWh into the first stage: over the spectrum, or at the usual speed, or at full power."""
        duty = self.duty
        load = self.duty.curve
        if self.efficiency is None or duty.is_linear:
            return None
        if duty.spectrum:
            # N·m × r/min × π / 30 is W.
            power = sum(share * torque * speed for speed, torque, share in duty.spectrum) * math.pi / 30000
        elif duty.usual_speed:
            power = load.power(duty.usual_speed)
        else:
            power = load.max_power
        return power / self.efficiency * duty.hours_per_day * duty.days_per_year

    @property
    def tightest(self) -> Check | None:
        """Return the check that a growing load would reach first."""
        growing = (check for check in self.checks if check.grows_with_load)
        return max(growing, key=lambda check: check.utilisation or 0.0, default=None)

    @cached_property
    def headroom(self) -> Headroom | None:
        """Return how far the load or the speeds may grow, or None for a drive that does not pass."""
        if self.verdict != "pass" or self.speed_min is None or self.speed_max is None:
            return None
        load = self.duty.curve
        growing = [check for check in self.checks if check.grows_with_load and check.share_before_failing]
        tightest = max(growing, key=lambda check: check.share_before_failing or 0.0, default=None)
        used = tightest.share_before_failing if tightest else None
        return Headroom(
            load=max(0.0, 1 / (used or 1.0) - 1),
            speed_min=self.reach(load.low, max(self.speed_min, 0.0)),
            speed_max=self.reach(load.high, self.speed_max),
            limited_by=tightest.id if tightest else None,
        )
