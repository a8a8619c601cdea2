"""Selects a drive: duty → rules → compose trains → check → rank → offer → explain."""

from collections.abc import Iterable
from dataclasses import replace

from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.duty import Duty
from drivesel.inference.rulebook import House
from drivesel.selection.advising import conclusions_on
from drivesel.selection.drives import Candidate
from drivesel.selection.explaining.house_faults import idle_exclusions
from drivesel.selection.explaining.limits import as_advice, search_limits
from drivesel.selection.explaining.misses import near_misses
from drivesel.selection.explaining.rejections import rejections
from drivesel.selection.explaining.sensitivity import sensitivities
from drivesel.selection.inquiry import Inquiry, Location, open_inquiry
from drivesel.selection.offering.offer import Offer
from drivesel.selection.offering.office_range import series_in_range
from drivesel.selection.offering.provisional import all_provisional, worth_listing
from drivesel.selection.offering.shortlist import Reorder, Shortlist
from drivesel.selection.results import Selection

__all__ = ["Location", "about_one_drive", "answer", "open_inquiry", "select"]


def select(
    duty: Duty,
    db: Location = None,
    series: str | Iterable[str] = (),
    single_stage: bool = False,
    limit: int | None = None,
    house: House = None,
    others: bool = False,
) -> Selection:
    """Rank the drives that fit `duty`.

    `db` is a path or URL, by default DRIVESEL_DB or the user's own database. `series` keeps every
    stage to these series or families. `limit` is how many to list, and 0 lists all; left out, the
    list is the best of each family and the next size up. `house` is a folder of company rules.
    With `others`, drives from outside the office's range are listed apart even when ours fit.
    """
    # Opening the inquiry runs the rules.
    return answer(open_inquiry(duty, db, series, single_stage, house), limit, others=others)


def answer(
    inquiry: Inquiry,
    limit: int | None = None,
    provisional_too: bool = True,
    reorder: Reorder | None = None,
    others: bool = False,
) -> Selection:
    """Answer an inquiry. Without `provisional_too`, provisional drives are sought only if none is rated."""
    if limit is not None and limit < 0:
        raise InputError(tr("must be 0 or more."), "limit")
    lists_all = limit == 0
    # Compose, check and rank. The search does all three, likeliest train first.
    shortlist = Shortlist(inquiry, reorder)
    search = shortlist.search
    limits = search_limits(search)

    # Offer.
    candidates = shortlist.candidates(limit)
    top = candidates[0] if candidates else None
    unconfirmed = []
    if provisional_too or not top:
        unconfirmed = all_provisional(search, top, every=lists_all)
    provisional = worth_listing(unconfirmed, top, limit)
    offer = Offer(shortlist, top)

    # Explain. What is costly is worked out when it is first read.
    if lists_all:
        # A limit that was met after the first drive may then have cut the list short.
        limits = search_limits(search)
    advised_drive = offer.drive or next(iter(provisional), None)
    conclusions = conclusions_on(inquiry, advised_drive, found=top is not None)
    range_gave_nothing = bool(inquiry.office_range) and not (inquiry.only_series or shortlist.is_of_range)
    return Selection(
        duty=inquiry.duty,
        candidates=tuple(candidates),
        provisional=tuple(provisional),
        offer=offer.drive,
        near_misses=() if top else tuple(near_misses(inquiry)),
        advice=(*idle_exclusions(inquiry), *conclusions.advice(), *map(as_advice, limits)),
        revision=inquiry.index.revision,
        house_files=tuple(inquiry.book.house_files),
        _rejected=lambda: rejections(search, [*candidates, *unconfirmed]),
        _trace=conclusions.trace,
        _sensitivities=lambda: sensitivities(shortlist, top),
        _specification=lambda: offer.specification,
        _inverter=lambda: offer.inverter,
        office_range=inquiry.office_range,
        outside_range=range_gave_nothing and top is not None,
        others=tuple(_outside_range(inquiry, limit, reorder)) if others and shortlist.is_of_range else (),
        search_limits=limits,
    )


def _outside_range(inquiry: Inquiry, limit: int | None, reorder: Reorder | None) -> list[Candidate]:
    """List the drives that have no unit of the office's range."""
    rest = replace(inquiry, office_range=()).within(~series_in_range(inquiry))
    drives = Shortlist(rest, reorder).candidates(limit)
    return [replace(drive, tag="alternative") for drive in drives if not drive.is_motor_alone]


def about_one_drive(drive: Candidate, searched: Selection | None = None) -> Selection:
    """Return a selection whose advice and trace are for this drive, which need not rank first.

    `searched` is a selection for the same duty, which lends its rejected families and deciding assumptions.
    """
    inquiry = drive.driver.inquiry
    conclusions = conclusions_on(inquiry, drive, found=True)
    return Selection(
        duty=drive.duty,
        candidates=(drive,) if drive.verdict == "pass" else (),
        provisional=(drive,) if drive.verdict == "unknown" else (),
        offer=drive if drive.verdict == "pass" or drive.is_specification else None,
        near_misses=(drive,) if drive.verdict == "fail" else (),
        advice=tuple(conclusions.advice()),
        revision=inquiry.index.revision,
        house_files=tuple(inquiry.book.house_files),
        _rejected=lambda: searched.rejected if searched else (),
        _trace=conclusions.trace,
        _sensitivities=lambda: searched.sensitivities if searched else [],
        _specification=lambda: drive if drive.is_specification else None,
    )
