"""Picks the few drives that are worth setting side by side, and says why one would take each."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from drivesel.core.text import Text, tr
from drivesel.knowledge import families
from drivesel.reports import phrases
from drivesel.selection import layouts
from drivesel.selection.results import Candidate, Selection

MOST_CHOICES = 3
# A rival must gain this share of energy, mass or rating to be worth a place (engineering judgement).
_LESS_ENERGY = 0.05
_LESS_MASS = 0.2
_MORE_RATING = 0.1
# Above this share of its rating, a stronger drive is the first thing to show beside the offer.
_TIGHT = 0.9
_FOR_ITS_LAYOUT = {
    layouts.COAXIAL: tr("Take it if the motor should be in line with the machine's shaft."),
    layouts.PARALLEL: tr("Take it if the motor should lie parallel to the machine's shaft."),
    layouts.RIGHT_ANGLE: tr("Take it if the motor should stand at a right angle to the machine's shaft."),
}

_FOR_MORE_LOAD = tr("Take it if the load is uncertain: it uses {used} of its rating, not {other}.")
_FOR_MORE_SHOCK = tr(
    "Take it if the shocks are uncertain: it uses {used} of its rating, not {other}. "
    "It has little or no more room for running load."
)


class ListedCost(NamedTuple):
    """Holds a drive's list price, with the kinds of part that the price leaves out."""

    amount: Decimal
    without: frozenset[str] = frozenset()

    def is_below(self, other: "ListedCost") -> bool:
        """Tell whether this price is the lower. A price that leaves out more proves nothing."""
        return self.amount < other.amount and self.without <= other.without


class DriveChoice(NamedTuple):
    """Holds a drive, a few words on what it is best for, and one sentence on why to take it."""

    drive: Candidate
    label: Text
    why: Text


def _is_recommendable(drive: Candidate) -> bool:
    return drive.verdict == "pass" and drive.is_production and not drive.poor_fit


def _mass(drive: Candidate) -> float | None:
    """Return the mass of the drive's units, if each stage has one."""
    masses = [stage.rating.mass if stage.rating else None for stage in drive.stages]
    known = [mass for mass in masses if mass]
    return sum(known) if len(known) == len(masses) else None


def _layout(drive: Candidate) -> int:
    """Return how a drive of one unit has its shafts."""
    series = drive.main.series_record
    if series is None or len(drive.stages) > 1:
        return layouts.UNKNOWN
    return layouts.of_series(series.traits, families()[series.family].layouts)


def _takes_no_more_load(drive: Candidate, other: Candidate) -> bool:
    """Tell whether the load could grow hardly further on this drive than on the other.

    That is so when the drive's gears are stronger, but its motor is the limit.
    """
    if drive.headroom is None or other.headroom is None:
        return False
    return drive.headroom.load < other.headroom.load + _MORE_RATING


class _Rivals:
    """Finds the drives that beat the offer. Each public method yields those that do so in one way.

    They come best first.
    """

    def __init__(self, selection: Selection, offer: Candidate, costs: Mapping[str, ListedCost]) -> None:
        self._offer = offer
        self._inverter = selection.inverter
        self._costs = costs
        self._drives = [drive for drive in selection.candidates if _is_recommendable(drive)]

    def other_control(self) -> Iterator[DriveChoice]:
        """Yield variators if the offer has an inverter, and otherwise the inverter drive.

        Neither is yielded if the duty asks for the offer's way of varying the speed.
        """
        inverter = self._inverter
        asked = self._offer.duty.speed_control
        if self._offer.is_inverter_fed:
            if asked != "inverter":
                why = tr("It varies the speed mechanically, with no electronics to set up.")
                for drive in self._drives:
                    yield DriveChoice(drive, tr("Without electronics"), why)
        elif inverter and asked != "mechanical" and inverter.verdict != "fail" and not inverter.poor_fit:
            yield DriveChoice(inverter, tr("With an inverter"), phrases.inverter_verdict(inverter))

    def cheaper(self) -> Iterator[DriveChoice]:
        offer_cost = self._costs.get(self._offer.designation)
        priced = [drive for drive in self._drives if drive.designation in self._costs]
        for drive in sorted(priced, key=lambda drive: self._costs[drive.designation].amount):
            cost = self._costs[drive.designation]
            if offer_cost and cost.is_below(offer_cost):
                saving = max(1, round(100 * (1 - cost.amount / offer_cost.amount)))
                why = tr("It also carries the load, and costs {x}% less to buy.")
                yield DriveChoice(drive, tr("Cheaper"), why.format(x=saving))

    def thriftier(self) -> Iterator[DriveChoice]:
        offer_energy = self._offer.yearly_energy
        for drive in self._drives:
            if (
                offer_energy
                and drive.yearly_energy
                and drive.yearly_energy <= (1 - _LESS_ENERGY) * offer_energy
            ):
                why = tr("It saves about {e} kWh a year.")
                saving = phrases.rounded(offer_energy - drive.yearly_energy, 2)
                yield DriveChoice(drive, tr("Less energy"), why.format(e=saving))

    def lighter(self) -> Iterator[DriveChoice]:
        offer_mass = _mass(self._offer)
        for drive in self._drives:
            mass = _mass(drive)
            # One mass may hold a motor where the other does not.
            is_alike = drive.motor_included == self._offer.motor_included
            if offer_mass and mass and is_alike and mass <= (1 - _LESS_MASS) * offer_mass:
                why = tr("It weighs {mass} kg against {other} kg.")
                yield DriveChoice(drive, tr("More compact"), why.format(mass=mass, other=offer_mass))

    def stronger(self) -> Iterator[DriveChoice]:
        offer_utilisation = self._offer.utilisation
        for drive in self._drives:
            if (
                offer_utilisation
                and drive.utilisation
                and drive.utilisation <= offer_utilisation - _MORE_RATING
            ):
                why = _FOR_MORE_SHOCK if _takes_no_more_load(drive, self._offer) else _FOR_MORE_LOAD
                shares = why.format(
                    used=phrases.share(drive.utilisation), other=phrases.share(offer_utilisation)
                )
                yield DriveChoice(drive, tr("More margin"), shares)

    def other_build(self) -> Iterator[DriveChoice]:
        same_job = tr("It does the same job in another shape, which may suit the space better.")
        for drive in self._drives:
            if drive.main.series != self._offer.main.series:
                layout = _layout(drive)
                why = same_job if layout == _layout(self._offer) else _FOR_ITS_LAYOUT.get(layout, same_job)
                yield DriveChoice(drive, tr("Another type"), why)


def _why_it_leads(
    selection: Selection, offer: Candidate, others: Sequence[Candidate], costs: Mapping[str, ListedCost]
) -> Text:
    """Say in one sentence why the offer comes before the `others`."""
    if offer.is_inverter_fed:
        verdict = phrases.inverter_verdict(offer)
        if verdict.en:
            return verdict
    if offer.is_specification:
        return tr("No catalogued unit suits, so ask any maker to meet this specification.")
    if not _is_recommendable(offer):
        return tr("It carries the load, but read the cautions before you take it.")
    if offer.is_motor_alone:
        return tr("A motor gives this speed by itself, so it needs no gearing.")
    cost = costs.get(offer.designation)
    rival_costs = [costs.get(drive.designation) for drive in others]
    if cost and others and all(rival and cost.is_below(rival) for rival in rival_costs):
        return tr("It carries the load at the lowest price of these.")
    if offer.main.series in selection.office_range:
        return tr("It is the best fit in our own range.")
    return tr("It carries the load with the best balance of size, efficiency and simplicity.")


def choices(selection: Selection, costs: Mapping[str, ListedCost] | None = None) -> list[DriveChoice]:
    """Return the offer, and up to two drives that each beat it in some way. `costs` are by designation.

    Each way of beating the offer gives at most one drive. The ways are tried in order of worth.
    """
    offer = selection.offer
    if offer is None:
        return []
    rivals = _Rivals(selection, offer, costs or {})
    ways: list[Callable[[], Iterator[DriveChoice]]] = [rivals.other_control, rivals.cheaper]
    if (offer.utilisation or 0.0) > _TIGHT:
        ways += [rivals.stronger, rivals.thriftier, rivals.lighter, rivals.other_build]
    else:
        ways += [rivals.thriftier, rivals.lighter, rivals.other_build, rivals.stronger]
    picked: list[DriveChoice] = []
    for way in ways:
        taken = {offer.designation, *(choice.drive.designation for choice in picked)}
        rival = next((choice for choice in way() if choice.drive.designation not in taken), None)
        if rival and len(taken) < MOST_CHOICES:
            picked.append(rival)
    why = _why_it_leads(selection, offer, [choice.drive for choice in picked], costs or {})
    label = tr("Recommended") if _is_recommendable(offer) or offer.is_specification else tr("Nearest we have")
    return [DriveChoice(offer, label, why), *picked]
