"""Chooses the drive that a line with a duty is to quote, and finds the others that it could."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from drivesel.catalogue.db.reading import Catalogue
from drivesel.catalogue.names import as_catalogued
from drivesel.core.errors import NotFoundError
from drivesel.core.text import tr
from drivesel.duty import Duty
from drivesel.quoting.pricing.price_book import PriceBook
from drivesel.quoting.pricing.priced_selection import PricedCandidate, price_candidates
from drivesel.quoting.quotes.model import Drive, Line, NotQuotableError
from drivesel.quoting.quotes.request import LineRequest
from drivesel.selection import Candidate, Selection, assess, select
from drivesel.selection.stages import KINDS
from drivesel.selection.stages.flexible import Flexible

_MOST_OTHERS = 6
# The `limit` at which a selection lists every drive that fits.
_ALL = 0
_NOTHING_FITS = tr("no drive fits this duty. `drivesel select` says why and shows the near misses.")


class Chosen(NamedTuple):
    """Holds the drive to quote. `passed_over` names one that ranks higher, but that has no list price."""

    drive: Candidate
    passed_over: str = ""


def choose(request: LineRequest, kept: Drive | None, book: PriceBook, catalogue: Catalogue) -> Chosen:
    """Choose the drive to quote for a line's duty. The first of these that applies decides.

    1. The drive that the line has `kept` from before, or that it names, is checked against the duty.
    2. The inverter drive or specified gear unit is taken, if the line's `offer` asks for it.
       A duty that asks for an inverter gets it too, unless the line names its series.
    3. The cheapest drive is taken, if the line ranks by price.
    4. The selection's offer is taken, if the price is typed, there are no price lists, or they price it.
    5. The selection's best fit is taken, if the lists price it.
    6. The offer is taken after all, if it is listed but on request or expired.
    7. The best drive that the lists do price is taken, or failing that the offer.
    """
    duty = duty_of(request)
    if kept:
        return Chosen(checked_again(duty, kept, catalogue))
    if request.designation:
        return Chosen(_named(duty, request.designation, catalogue))
    by_price = request.rank == "price"
    limit = _ALL if by_price else 1
    selection = select(duty, catalogue, request.series, request.single_stage, limit=limit)
    if request.offer:
        return Chosen(_asked_for(selection, request.offer))
    if duty.speed_control == "inverter" and not duty.is_fixed and not request.series:
        return Chosen(_inverter_drive(selection))
    offer = _offer(selection, request)
    drives = [offer, *_fitting(selection)]
    if by_price:
        cheapest_first = price_candidates(drives, book, by_price=True, quantity=request.quantity)
        return Chosen(cheapest_first[0].candidate)
    if request.unit_price is not None or not book.has_lists:
        return Chosen(offer)
    priced_offer, *priced_best = _priced(drives, request, book)
    if _is_sold(priced_offer, request, book):
        return Chosen(offer)
    if priced_best and _is_sold(priced_best[0], request, book):
        return Chosen(priced_best[0].candidate, passed_over=offer.designation)
    if _is_listed_without_a_price(priced_offer):
        return Chosen(offer)
    sold = _best_sold(duty, request, book, catalogue)
    return Chosen(sold, passed_over=offer.designation) if sold else Chosen(offer)


def duty_of(request: LineRequest) -> Duty:
    keys = request.duty or {}
    return Duty(**keys)


def would_be_passed_over(request: LineRequest, book: PriceBook, catalogue: Catalogue) -> bool:
    """Tell whether the line names the selection's offer, which would be passed over if it were not named."""
    if not book.listed_series:
        return False
    named = choose(request, kept=None, book=book, catalogue=catalogue).drive
    [priced_named] = _priced([named], request, book)
    if _is_sold(priced_named, request, book):
        return False
    free_choice = choose(replace(request, designation=""), kept=None, book=book, catalogue=catalogue)
    return free_choice.passed_over == named.designation


def other_drives(line: Line, book: PriceBook, catalogue: Catalogue) -> list[PricedCandidate]:
    """List the drives that fit the line's duty, other than its own. Those with a price come first."""
    request = line.request
    duty = duty_of(request)
    listed = _from_listed_series(duty, request, book, catalogue, _MOST_OTHERS)
    selection = select(duty, catalogue, request.series, request.single_stage)
    drives = [*listed, selection.offer, *selection.candidates, selection.inverter, selection.specification]
    by_name = {drive.designation: drive for drive in drives if drive and drive.designation != line.title.en}
    priced = _priced(list(by_name.values()), request, book)
    return sorted(priced, key=lambda drive: drive.unit_price is None)


def checked_again(duty: Duty, quoted: Drive, catalogue: Catalogue) -> Candidate:
    """Check a quoted drive against a duty. It keeps its motor, even if a smaller one would now do.

    The smaller motor is taken only where the quoted one would give another verdict.
    """
    sized = _named(duty, quoted.designation, catalogue)
    if duty.motor_power or not quoted.motor_kw or not sized.motor_kw or sized.motor_kw >= quoted.motor_kw:
        return sized
    with_its_motor = _named(duty.replace(motor_power=quoted.motor_kw), quoted.designation, catalogue)
    return with_its_motor if with_its_motor.verdict == sized.verdict else sized


def _named(duty: Duty, designation: str, catalogue: Catalogue) -> Candidate:
    """Check the drive of this name against the duty. The name need not be spelt as in the catalogue."""
    try:
        return assess(duty, designation, catalogue)
    except NotFoundError:
        return assess(duty, as_catalogued(designation, catalogue), catalogue)


def _asked_for(selection: Selection, offer: str) -> Candidate:
    drive = selection.inverter if offer == "inverter" else selection.specification
    if drive is None:
        raise NotQuotableError(tr("there is no such drive for this duty."), "offer")
    return drive


def _inverter_drive(selection: Selection) -> Candidate:
    """Return the offer for a duty that asks for an inverter. No variator may stand in for it."""
    if selection.offer is None:
        raise NotQuotableError(_NOTHING_FITS, "duty")
    return selection.offer


def _fitting(selection: Selection) -> Sequence[Candidate]:
    """Return the drives that fit, best first, or the provisional ones if none is sure to."""
    return selection.candidates or selection.provisional


def _offer(selection: Selection, request: LineRequest) -> Candidate:
    """Return the selection's offer.

    The best fit takes its place if the line asks for a series, or gives a reason to quote a doubtful drive.
    """
    best = next(iter(_fitting(selection)), None)
    if best is None:
        if selection.offer is None or request.series:
            raise NotQuotableError(_NOTHING_FITS, "duty")
        return selection.offer
    is_doubtful = not best.is_production or best.verdict != "pass"
    if request.series or (request.override and is_doubtful):
        return best
    return selection.offer or best


def _priced(drives: Sequence[Candidate], request: LineRequest, book: PriceBook) -> Sequence[PricedCandidate]:
    """Price the drives at the line's quantity, and keep their order."""
    return price_candidates(drives, book, by_price=False, quantity=request.quantity)


def _is_sold(drive: PricedCandidate, request: LineRequest, book: PriceBook) -> bool:
    """Tell whether the lists price all that the line asks for with this drive."""
    if drive.unit_price is None or any(part.kind in request.include for part in drive.left_out):
        return False
    stages = drive.candidate.stages
    names = [name for stage in stages for name in (stage.designation, stage.model, stage.series) if name]
    return all(
        book.price(option, request.quantity, names).unit_price is not None for option in request.options
    )


def _is_listed_without_a_price(offer: PricedCandidate) -> bool:
    """Tell whether the lists have the offer, but on request or expired. That calls for no other drive."""
    lacking = {part.status for part in offer.parts} - {"priced"}
    return bool(lacking) and "missing" not in lacking


def _best_sold(duty: Duty, request: LineRequest, book: PriceBook, catalogue: Catalogue) -> Candidate | None:
    """Find the best drive that the lists price. Ranking every drive is slow, so the first is tried alone."""
    for limit in (1, _ALL):
        drives = _from_listed_series(duty, request, book, catalogue, limit)
        for drive in _priced(drives, request, book):
            if _is_sold(drive, request, book):
                return drive.candidate
    return None


def _from_listed_series(
    duty: Duty, request: LineRequest, book: PriceBook, catalogue: Catalogue, limit: int
) -> Sequence[Candidate]:
    """Select from the series that the line names, or else from belts, chains and the series with prices."""
    if not request.series and not book.listed_series:
        return ()
    belts_and_chains = [kind.family for kind in KINDS.values() if issubclass(kind, Flexible)]
    series = request.series or (*sorted(book.listed_series), *belts_and_chains)
    return _fitting(select(duty, catalogue, series, request.single_stage, limit=limit))
