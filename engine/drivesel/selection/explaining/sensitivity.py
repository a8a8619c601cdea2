"""Finds the assumptions that would change the recommendation if they were wrong.

Each assumed key is given its other values, one at a time, and the first drive is found for each such duty.
That would take many searches, so `_Trials` reuses an earlier answer where that is safe.
"""

from collections.abc import Iterator
from dataclasses import replace

from drivesel.core.errors import InputError
from drivesel.duty import Assumption
from drivesel.duty.keys import duty_keys
from drivesel.selection.drives import Candidate
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.offering.shortlist import Shortlist
from drivesel.selection.results import Sensitivity
from drivesel.selection.search import FoundDrive, Search

# Assumed figures that scale the load are also tried at these multiples (engineering judgement).
_SCALED = {"machine_efficiency": (0.85,), "start_time": (0.5,)}


def _other_values(assumption: Assumption) -> Iterator[object]:
    """Yield the values that an assumed key may have if the assumption is wrong."""
    key = duty_keys()[assumption.key]
    yield from (key.read(value) for value in key.if_wrong if value != assumption.value)
    yield from (round(assumption.value * share, 3) for share in _SCALED.get(assumption.key, ()))


def _is_at_least_as_harsh(other: Inquiry, earlier: Inquiry) -> bool:
    """Say whether `other` is as hard on every drive as `earlier` is, or harder.

    A drive that failed for `earlier` then fails for `other` too, and no drive ranks better than it did.
    """
    if other.load != earlier.load or other.overloads != earlier.overloads:
        return False
    if other.practice.loss_weight < earlier.practice.loss_weight:
        return False
    if other.practice._replace(loss_weight=0) != earlier.practice._replace(loss_weight=0):
        return False
    # These are masks, with an entry for each series.
    has_lower_factor = other.factor < earlier.factor
    is_newly_admitted = other.admitted & ~earlier.admitted
    fits_better = other.ruled.poor_below < earlier.ruled.poor_below
    is_reordered = other.ruled.less_preferred != earlier.ruled.less_preferred
    is_reordered |= other.ruled.narrow_range != earlier.ruled.narrow_range
    if (has_lower_factor | is_newly_admitted | fits_better | is_reordered).any():
        return False
    return _excluding_by_name(other).issuperset(_excluding_by_name(earlier))


def _excluding_by_name(inquiry: Inquiry) -> set[str]:
    """Return the ids of the rules that exclude units by their designations."""
    return {rule.id for rule in inquiry.conclusions.rules if rule.exclude_units}


class _Trials:
    """Finds the first drive for one changed duty after another.

    A harsher duty helps no drive. So if the first drive of a milder duty passes with the same rank, it is
    still first, and one check saves a search. If the milder duty had no drive, the harsher has none.
    """

    def __init__(self, shortlist: Shortlist) -> None:
        self._answered = [shortlist]
        self._reorder = shortlist.reorder
        # A search that insists goes much further when it finds nothing. Where the duty itself has no
        # drive, that is not done again for every assumption.
        self._insists = shortlist.first is not None

    def best(self, other: Inquiry) -> Candidate | None:
        """Return the first drive for a changed duty."""
        earlier = self._earlier_answer_to_reuse(other)
        if earlier:
            if earlier.first is None:
                return None
            drive = _same_drive_for(earlier.first, other)
            if drive:
                return drive
        shortlist = Shortlist(other, self._reorder, self._insists)
        self._answered.append(shortlist)
        return shortlist.best()

    def _earlier_answer_to_reuse(self, other: Inquiry) -> Shortlist | None:
        """Return the latest answer whose duty was as mild as `other` or milder, if shortcuts are allowed."""
        if not other.screens:
            return None
        for shortlist in reversed(self._answered):
            if _is_at_least_as_harsh(other, shortlist.inquiry):
                return shortlist
        return None


def _same_drive_for(first: FoundDrive, other: Inquiry) -> Candidate | None:
    """Check a drive for another duty, and return it if it passes with the same rank, name and motor."""
    again = Search(other).check(first.proposal)
    if again is None or again.drive.verdict != "pass" or again.rank != first.rank:
        return None
    return again.drive if _outcome(again.drive) == _outcome(first.drive) else None


def _outcome(drive: Candidate | None) -> tuple[str, float | None] | None:
    """Return what a user would tell two first drives apart by."""
    return (drive.designation, drive.motor_kw) if drive else None


def _name(drive: Candidate | None, top: Candidate | None) -> str | None:
    """Return a drive's designation. Add its motor if `top`, the given duty's first drive, is named alike."""
    if drive and top and drive.designation == top.designation:
        return f"{drive.designation} ({drive.motor_kw:g} kW)"
    return drive.designation if drive else None


def sensitivities(shortlist: Shortlist, top: Candidate | None) -> list[Sensitivity]:
    """Change each assumption in turn, and list the values that give another first drive than `top`."""
    inquiry = shortlist.inquiry
    trials = _Trials(shortlist)
    deciding = []
    for assumption in inquiry.duty.assumptions:
        outcomes = {_outcome(top)}
        for value in _other_values(assumption):
            try:
                other = replace(inquiry, duty=inquiry.duty.replace(**{assumption.key: value}))
            except InputError:
                continue  # this value contradicts a key that was given
            best = trials.best(other)
            if _outcome(best) not in outcomes:
                outcomes.add(_outcome(best))
                shown = duty_keys()[assumption.key].show(value)
                deciding.append(Sensitivity(assumption, value, shown, _name(best, top)))
    return deciding
