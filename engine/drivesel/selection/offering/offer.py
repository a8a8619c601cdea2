"""Chooses the one drive that the terminal, page, report, batch and quotation all lead with.

It is chosen in two steps, and docs/selection.md gives the result as a list under "The offer":

1. `_mechanical` takes the first candidate, `top`, or else the drive with a gear unit to specify.
2. For a variable speed, `_why_inverter_leads` sets the inverter drive against that one.
"""

from dataclasses import replace
from functools import cached_property

from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.knowledge.inverters import inverters
from drivesel.selection.drives import Candidate
from drivesel.selection.offering.inverter_drive import inverter_drive
from drivesel.selection.offering.office_range import is_in_range
from drivesel.selection.offering.shortlist import Shortlist
from drivesel.selection.offering.specifying import specification
from drivesel.selection.records import Reason

_BETTER = tr("The inverter drive is the better choice: {why}.")


def _is_confirmed(drive: Candidate) -> bool:
    """Say whether a drive can be bought, and nothing but a gear unit to be specified leaves it in doubt."""
    can_be_bought = all(stage.status in ("production", "specified") for stage in drive.stages)
    return can_be_bought and all(map(drive.is_left_to_specify, drive.undecided))


def _is_fit_to_send(drive: Candidate | None) -> bool:
    """Say whether there is a drive, and it is confirmed and no poor fit."""
    return drive is not None and _is_confirmed(drive) and not drive.poor_fit


def _motors_compared(inverter: Candidate, variator: Candidate) -> Text:
    return tr("its motor is {ours} kW against {theirs} kW").format(
        ours=inverter.motor_kw, theirs=variator.motor_kw
    )


def _trade_off(inverter: Candidate, variator: Candidate) -> Text:
    """Say what the inverter drive would gain and lose, where the variator leads."""
    data = inverters()
    inverter_kw = inverter.motor_kw or 0.0
    variator_kw = variator.motor_kw or 0.0
    if 0 < variator_kw < inverter_kw:
        return tr(
            "The variator is the better choice: it needs a {theirs} kW motor, and the inverter {ours} kW."
        ).format(ours=inverter_kw, theirs=variator_kw)
    gains = []
    if inverter_kw < variator_kw:
        gains.append(_motors_compared(inverter, variator))
    variator_kwh = variator.yearly_energy or 0.0
    saved = variator_kwh - (inverter.yearly_energy or 0.0)
    if saved >= max(data.saving * variator_kwh, data.saving_kwh):
        gains.append(tr("it saves about {e} kWh a year").format(e=float(f"{saved:.2g}")))
    if not gains:
        return tr(
            "Either will do. The variator needs no electronics; the inverter is easier to control from afar."
        )
    return tr("It is a trade-off: {gains}, but it needs electronics and their setting up.").format(
        gains=Text.join(gains, tr(", and "))
    )


class Offer:
    """Weighs the first candidate against the specification and the inverter drive.

    Those two are worked out only when they are needed.
    """

    def __init__(self, shortlist: Shortlist, top: Candidate | None) -> None:
        self.inquiry = shortlist.inquiry
        self.duty = shortlist.inquiry.duty
        self.top = top
        # A caller that ranks by price, or replaces an old unit, has made its own choice.
        has_chosen = shortlist.reorder or self.inquiry.like_for_like
        self._is_chosen = bool(has_chosen and top and top.is_production)
        # This is the inquiry as it was searched, which may be narrowed to the office's range.
        self._searched = shortlist.search.inquiry
        # This is the best provisional drive that the search came upon, if any.
        self._undecided = next((found.drive for found in shortlist.search.undecided), None)

    @cached_property
    def _specified_gears(self) -> Candidate | None:
        """Return the motor or variator with a gear unit to specify."""
        return specification(self._searched, self.top or self._undecided)

    @cached_property
    def _inverter(self) -> Candidate | None:
        return inverter_drive(self.inquiry)

    @cached_property
    def _mechanical(self) -> Candidate | None:
        """Return the best drive that has no inverter. A patent or a poor fit is a last resort."""
        top = self.top
        if _is_fit_to_send(top) or self._is_chosen:
            return top
        if top is None and self._is_only_the_motor_in_doubt():
            return None
        specified = self._specified_gears
        if top and top.is_production and not _is_fit_to_send(specified):
            return top
        return specified or top

    def _is_only_the_motor_in_doubt(self) -> bool:
        """Say whether the best provisional drive is in production, and in doubt only through its motor.

        Whatever stood in for such a drive would have the same motor.
        """
        drive = self._undecided
        return drive is not None and drive.is_production and drive.doubts_its_motor

    @cached_property
    def _why_inverter_leads(self) -> Text | None:
        """Return the sentence that puts the inverter drive first, or None if it does not lead."""
        if self.duty.is_fixed or self.duty.speed_control == "mechanical":
            return None
        if self.duty.speed_control == "inverter":
            return tr("The duty asks for an inverter.") if self._inverter else None
        if self._is_chosen:
            return None
        variator = self._mechanical
        if variator is not None and variator is self.top and _is_fit_to_send(variator):
            return self._why_clearly_better(variator)
        return self._why_better_than_doubtful(variator)

    def _why_better_than_doubtful(self, variator: Candidate | None) -> Text | None:
        """Set the inverter against a variator drive that is missing, in doubt, a poor fit or unrated."""
        inverter = self._inverter
        if inverter is None or not _is_confirmed(inverter):
            return None
        if variator is None or not _is_confirmed(variator):
            return _BETTER.format(why=tr("no production variator drive fits"))
        if variator.poor_fit and inverter.poor_fit:
            return None
        if variator.poor_fit:
            return _BETTER.format(why=tr("the variator suits this duty poorly"))
        # What is left is a variator with a gear unit to specify. A fully rated inverter drive beats that.
        if inverter.verdict == "pass" and not inverter.poor_fit:
            return _BETTER.format(why=tr("no production variator drive fits"))
        return self._why_clearly_better(variator)

    def _why_clearly_better(self, variator: Candidate) -> Text | None:
        """Set the inverter against a variator that is fit to send. One that was asked for always leads."""
        inquiry = self.inquiry
        if inquiry.only_series or variator.main.series in inquiry.office_range:
            return None
        data = inverters()
        is_large = inquiry.practice.inverter_if_smaller and (variator.motor_kw or 0.0) >= data.several_kw
        is_outside_range = bool(inquiry.office_range) and not is_in_range(variator)
        # Finding the inverter drive takes a search, so it is sought only where it could lead.
        if not (inquiry.practice.inverter_first or is_large or is_outside_range):
            return None
        inverter = self._inverter
        if inverter is None or not _is_fit_to_send(inverter):
            return None
        for rule in inquiry.conclusions.rules:
            if rule.derive.get("inverter_first"):
                better = tr("The inverter drive is the better choice. {why}")
                return better.format(why=inquiry.conclusions.reason(rule))
        if is_large and (inverter.motor_kw or 0.0) <= (variator.motor_kw or 0.0) * (1 - data.much_smaller):
            return _BETTER.format(why=_motors_compared(inverter, variator))
        if is_outside_range and is_in_range(inverter):
            return _BETTER.format(why=tr("the office's own range goes first"))
        return None

    def _verdict(self, inverter: Candidate) -> Text:
        """Return the sentence that says how the inverter drive stands to the variator."""
        if why := self._why_inverter_leads:
            return why
        if self.duty.speed_control == "mechanical":
            return tr("The duty asks for a mechanical variator.")
        if not _is_confirmed(inverter) or self._mechanical is None:
            return tr("Its rating for this duty is to be confirmed.")
        return _trade_off(inverter, self._mechanical)

    @cached_property
    def inverter(self) -> Candidate | None:
        """Return the inverter drive. Its first preference says how it stands to the variator."""
        drive = self._inverter
        if drive is None:
            return None
        verdict = Reason("inverter", self._verdict(drive), cite("handbook tables 1-1 and 1-3; judgement"))
        return replace(drive, preferences=(verdict, *drive.preferences))

    @cached_property
    def specification(self) -> Candidate | None:
        """Return the drive with a gear unit of no maker. Where no variator can drive one, an inverter may."""
        if self._specified_gears:
            return self._specified_gears
        best = self.top or self._undecided
        if best and best.is_production and not any(fitted.component.is_gear_unit for fitted in best.train):
            return None
        if self.inverter and self.inverter.is_specification:
            return self.inverter
        return None

    @cached_property
    def drive(self) -> Candidate | None:
        """Return the drive to lead with."""
        if self._why_inverter_leads:
            return self.inverter
        if self.duty.speed_control == "inverter" and not self.duty.is_fixed:
            return None
        if self._mechanical or self._is_only_the_motor_in_doubt() or self.duty.speed_control == "mechanical":
            return self._mechanical
        return self.inverter
