"""Searches for the drives that can take an old unit's place."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from drivesel.core.units import TORQUE_CONSTANT
from drivesel.duty import Duty
from drivesel.knowledge.motors import standard_motor
from drivesel.selection.designations import judge
from drivesel.selection.drives import Candidate
from drivesel.selection.efficiency import assumed
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.offering.shortlist import Reorder
from drivesel.selection.replacing.from_plate import factor_for
from drivesel.selection.replacing.likeness import most_alike_first
from drivesel.selection.replacing.old_unit import OldUnit
from drivesel.selection.results import Selection
from drivesel.selection.selecting import answer

# A drive falls slightly short if it would fit with this much less torque and speed (engineering judgement).
TORQUE_SHORTFALL = 0.15
SPEED_SHORTFALL = 0.10
MOST_SHORT = 3
_SHORT_SOUGHT = 6
USUAL_LIMIT = 4
# On the same motor, a unit with a little more speed or loss gives less torque. This share of the old
# unit's is enough, provided that the gears are as strong (engineering judgement).
_TORQUE_ON_THE_SAME_MOTOR = 0.9
# A new motor may be the next standard size above the old power plus this many kW (engineering judgement).
_MOTOR_ALLOWANCE = 0.4


@dataclass(frozen=True)
class ReplacementSearch:
    """Searches for one old unit, with the inquiry for its duty. `limit` and `others` are as in `select`."""

    old: OldUnit
    inquiry: Inquiry
    limit: int | None
    others: bool

    def run(self) -> Selection:
        """Give the selection, whose `near_misses` are the drives that fall slightly short."""
        return self._for_gear_unit() if self.old.is_gear_unit else self._for_variator()

    def _for_variator(self) -> Selection:
        """Search without the old variator's series, which is taken to be out of production.

        The series is searched if it is in the office's range or is asked for, or if nothing else fits.
        """
        inquiry = self.inquiry
        row = self.old.row
        if row is not None and self.old.series not in (*inquiry.office_range, *inquiry.only_series):
            siblings = np.flatnonzero(inquiry.index.series_no == inquiry.index.series_no[row])
            narrowed = replace(inquiry, without=tuple(siblings.tolist()))
            selection = answer(narrowed, self.limit, others=self.others)
            if _can_be_bought(selection):
                return _with_near_misses(selection, narrowed)
        narrowed = replace(inquiry, without=() if row is None else (row,))
        return _with_near_misses(answer(narrowed, self.limit, others=self.others), narrowed)

    def _for_gear_unit(self) -> Selection:
        """Keep as much of the old drive as can be kept: its motor, then its poles, then its layout."""
        selection = self._most_kept()
        return _with_near_misses(selection, replace(self.inquiry, duty=selection.duty), self._reorder)

    def _most_kept(self) -> Selection:
        """Loosen the likeness step by step, and give the first selection whose drive can be bought."""
        as_built = self._most_alike(self._as_built())
        same_motor = self._on_the_same_motor(as_built)
        if same_motor and _can_be_bought(same_motor):
            return same_motor
        for selection in chain([as_built], map(self._most_alike, self._looser_duties())):
            if _can_be_bought(selection) and not self._needs_a_far_larger_motor(selection):
                return selection
        # Here the offer is a gear unit to ask a maker for. `selection` is the loop's last, the loosest.
        return same_motor if same_motor and same_motor.offer else selection

    def _needs_a_far_larger_motor(self, selection: Selection) -> bool:
        old = self.old.build.motor_kw
        new = selection.recommended.motor_kw if selection.recommended else None
        if not old or not new:
            return False
        largest = standard_motor(old + _MOTOR_ALLOWANCE, selection.duty.supply_hz) or old
        return new > largest

    def _on_the_same_motor(self, as_built: Selection) -> Selection | None:
        """Search again with the old motor, or return None if its power is not known.

        Two duties are tried: the old torque `in_full`, and an `eased` torque that asks for gears of the
        same strength. `as_built` lends the service factor where the duty has none.
        """
        power = self.old.build.motor_kw or self.old.largest_motor
        if not power:
            return None
        duty = _adding(as_built.duty, motor_power=power)
        in_full = self._most_alike(duty)
        factor = duty.service_factor
        if not factor and as_built.offer:
            factor = as_built.offer.service_factor
        if not duty.torque or not factor:
            return in_full
        # The torque that is asked for falls, and the service factor rises to match.
        torque = round(_TORQUE_ON_THE_SAME_MOTOR * self._usual_torque(power, duty), 1)
        if not 0 < torque < duty.torque:
            return in_full
        strength = factor * duty.torque
        eased = self._most_alike(duty.replace(torque=torque, service_factor=factor_for(strength, torque)))
        if eased.offer is None:
            # A large motor cannot start against most of its own torque, so the real load must be less.
            unloaded = duty.replace(torque=None)
            factor = factor_for(strength, unloaded.curve.max_torque)
            return self._most_alike(unloaded.replace(service_factor=factor))
        # Only the lower torque lets a unit of the old kind show, even as one that falls slightly short.
        is_old_kind = self.old.build.family in (None, eased.offer.main.family)
        return in_full if is_old_kind and _offered(in_full) == _offered(eased) else eased

    def _usual_torque(self, power: float, duty: Duty) -> float:
        """Give the old unit's torque, but no more than a middling unit of its kind gives on this motor."""
        build = self.old.build
        of_its_kind = assumed(build.family or "gear-reducer", build.ratio)
        efficiency = (of_its_kind.lowest + of_its_kind.highest) / 2
        return min(duty.torque, TORQUE_CONSTANT * power * efficiency / duty.speed)

    def _looser_duties(self) -> Iterator[Duty]:
        if self.old.build.layout:
            yield _adding(self.old.duty, shaft_layout=self.old.build.layout)
        yield self.old.duty

    def _as_built(self) -> Duty:
        """Give the old duty for a single unit, with the old motor's speed and the old layout."""
        duty = _adding(self.old.duty, input_speed=self.old.input_speed, shaft_layout=self.old.build.layout)
        return _adding(duty, belt_or_chain=False) if duty.final_stage == "reducer" else duty

    def _most_alike(self, duty: Duty) -> Selection:
        limit = USUAL_LIMIT if self.limit is None else self.limit
        return answer(replace(self.inquiry, duty=duty), limit, reorder=self._reorder, others=self.others)

    def _reorder(self, drives: list[Candidate]) -> list[Candidate]:
        return most_alike_first(self.old, drives)


def _adding(duty: Duty, /, **keys: object) -> Duty:
    """Add keys to a duty, except those that the user has given."""
    return duty.replace(**{key: value for key, value in keys.items() if key not in duty.given})


def _can_be_bought(selection: Selection) -> bool:
    return selection.recommended is not None and selection.recommended.is_production


def _offered(selection: Selection) -> str | None:
    return selection.offer.designation if selection.offer else None


def _with_near_misses(selection: Selection, inquiry: Inquiry, reorder: Reorder | None = None) -> Selection:
    """Add the drives that fit a slightly lighter duty, but fail a check of the real one."""
    less = replace(inquiry, duty=_slightly_less(inquiry.duty))
    eased = answer(less, _SHORT_SOUGHT if reorder else None, provisional_too=False, reorder=reorder)
    judged = [judge(inquiry, drive.designation) for drive in eased.candidates]
    short = [drive for drive in judged if drive and drive.failures and not drive.exclusions]
    short.sort(key=lambda drive: len(drive.stages))
    return replace(selection, near_misses=tuple(short[:MOST_SHORT]))


def _slightly_less(duty: Duty) -> Duty:
    """Give the duty with less torque, and with a narrower range or a wider speed tolerance."""
    share = 1 - TORQUE_SHORTFALL
    keys = {key: share * duty.given[key] for key in ("torque", "power") if key in duty.given}
    if duty.points:
        keys["points"] = [(speed, share * torque) for speed, torque in duty.points]
    low = duty.curve.low * (1 + SPEED_SHORTFALL)
    high = duty.curve.high * (1 - SPEED_SHORTFALL)
    if duty.is_fixed:
        keys["speed_tolerance"] = max(duty.speed_tolerance, SPEED_SHORTFALL)
    elif low < high and not duty.application:
        keys["speed_min"] = low
        keys["speed_max"] = high
        if duty.reverse_speed:
            keys["reverse_speed"] = duty.reverse_speed * (1 - SPEED_SHORTFALL)
    return duty.replace(**keys)
