"""Judges drives that the user names, and says why they were or were not offered."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from typing_extensions import TypedDict

from drivesel.catalogue.db.table_rows import label
from drivesel.catalogue.spelling import fold
from drivesel.core.errors import NotFoundError, quoted, suggestion
from drivesel.core.text import Text, tr
from drivesel.duty import Duty
from drivesel.inference.rulebook import House
from drivesel.knowledge import families
from drivesel.selection.assembly import assemble, reasons_of
from drivesel.selection.designations import judge
from drivesel.selection.drives import Candidate
from drivesel.selection.explaining import misses
from drivesel.selection.figures import Mask
from drivesel.selection.index import Role
from drivesel.selection.inquiry import Inquiry, Location, open_inquiry
from drivesel.selection.json_form import CandidateJson, ReasonJson, candidate_json, reasons_json
from drivesel.selection.offering.offer import Offer
from drivesel.selection.offering.office_range import is_in_range
from drivesel.selection.offering.provisional import UNSIZED, all_provisional
from drivesel.selection.offering.shortlist import Shortlist
from drivesel.selection.ranking import rank_of_train, why_ahead
from drivesel.selection.records import Reason
from drivesel.selection.search import Search
from drivesel.selection.stages.variator import UnratedVariator

# Suggestions are looked for among this many units.
_SUGGESTED_FROM = 2000
_MOST_SUGGESTED = 6


class ExplanationJson(TypedDict):
    subject: str
    offered: bool
    summary: str
    reasons: list[ReasonJson]
    drive: CandidateJson | None


@dataclass(frozen=True)
class Explanation:
    """Says why a unit, train, series or family was or was not offered.

    `drive` is the named drive, or the one of the named family or series that came nearest.
    """

    subject: Text
    offered: bool
    summary: Text
    reasons: tuple[Reason, ...]
    drive: Candidate | None

    def to_json(self, lang: str = "en") -> ExplanationJson:
        return {
            "subject": self.subject.get(lang),
            "offered": self.offered,
            "summary": self.summary.get(lang),
            "reasons": reasons_json(self.reasons, lang),
            "drive": candidate_json(self.drive, lang) if self.drive else None,
        }


def not_found(inquiry: Inquiry, name: str, others: Iterable[str] = ()) -> NotFoundError:
    """Make the error for an unknown name, with a hint from the catalogue's units and these `others`."""
    rows = range(min(len(inquiry.index.ids), _SUGGESTED_FROM))
    labels = [label(unit) for unit in inquiry.index.ratings(inquiry.catalogue, rows)]
    typed = fold(name)
    completions = [text for text in labels if typed and fold(text).startswith(typed)]
    if completions:
        names = Text.join(completions[:_MOST_SUGGESTED], "; ", "；")
        hint = tr(" These begin so: {names}.").format(names=names)
    else:
        hint = suggestion(name, [*others, *labels])
    message = tr("nothing in the catalogue is called {name}.{hint}")
    return NotFoundError(message.format(name=quoted(name), hint=hint), "designation")


def assess(duty: Duty, designation: str, db: Location = None, house: House = None) -> Candidate:
    """Run every check on one named unit, or on a train with a plus sign between its stages."""
    inquiry = open_inquiry(duty, db, house=house)
    drive = judge(inquiry, designation)
    if drive is None and designation.endswith(UNSIZED.strip()):
        listed = all_provisional(Search(inquiry), top=None, every=True)
        drive = next((unsized for unsized in listed if fold(unsized.designation) == fold(designation)), None)
    if drive is None:
        raise not_found(inquiry, designation)
    return drive


def _summary(drive: Candidate, offer: Offer) -> Text:
    """Say in a sentence or two whether a drive fits, and if it does, where it stands."""
    if drive.verdict == "fail":
        faults = [reason.text for reason in drive.exclusions] + [
            tr("{title} fails. {remedy}").format(title=check.title, remedy=check.remedy)
            for check in drive.failures
        ]
        return Text.join((tr("Not offered."), *faults), en=" ", zh="")
    if drive.is_specification:
        return tr("It is a specification: ask a maker for a gear unit with these ratings.")
    if drive.verdict == "unknown" and drive.utilisation is not None:
        return Text.join((tr("Provisional."), *(check.remedy for check in drive.undecided)), en=" ", zh="")
    if drive.verdict == "unknown":
        return tr("Provisional: it may fit, but its rating is not known.")
    return _summary_of_adequate(drive, offer)


def _summary_of_adequate(drive: Candidate, offer: Offer) -> Text:
    if offer.drive and offer.drive.designation == drive.designation:
        return tr("It fits, and is the recommendation.")
    if drive.is_inverter_fed:
        if offer.drive and offer.drive.is_inverter_fed:
            return _place_of(drive, offer.drive)
        return tr("It fits, as the alternative to a variator.")
    if offer.drive and offer.top and offer.top.designation == drive.designation:
        text = tr("It fits, and ranks first among the catalogued drives, but the answer leads with {offer}.")
        return text.format(offer=offer.drive.designation)
    return _place_of(drive, offer.top)


def _place_of(drive: Candidate, top: Candidate | None) -> Text:
    """Say where a drive that fits stands to the first one."""
    ranks_after = tr("It fits, but ranks after {top}: {why}.")
    if top and top.designation == drive.designation:
        return tr("It fits, and is the recommendation.")
    if top and is_in_range(top) and not _is_wholly_in_range(drive):
        return ranks_after.format(top=top.designation, why=tr("the office's own range goes first"))
    if top and rank_of_train(top.train).up_to("motor_kw") <= rank_of_train(drive.train).up_to("motor_kw"):
        return ranks_after.format(top=top.designation, why=why_ahead(top.train, drive.train))
    return tr("It fits, but the search does not put such a train together, so it is not listed.")


def _is_wholly_in_range(drive: Candidate) -> bool:
    office_range = drive.driver.inquiry.office_range
    return is_in_range(drive) and all(stage.series in office_range for stage in drive.stages if stage.rating)


def _nearest_of(inquiry: Inquiry) -> Candidate | None:
    """Return the best that the searched series can show: a drive that fits, may fit or comes nearest."""
    shortlist = Shortlist(inquiry)
    drives = [shortlist.best(), *all_provisional(shortlist.search, top=None), *misses.nearest_units(inquiry)]
    unrated = inquiry.index.rows(Role.UNRATED)
    unrated = unrated[inquiry.searched[inquiry.index.series_no[unrated]]]
    if unrated.size:
        drives.append(assemble(inquiry, [UnratedVariator(inquiry, int(unrated[-1]))]))
    return next((drive for drive in drives if drive), None)


def _best_train(inquiry: Inquiry, group: Mask) -> Candidate | None:
    """Return the first drive that has a stage of the group, with whatever other stages it needs."""
    descriptions = inquiry.index.series_facts
    asked = [facts for facts, is_asked in zip(descriptions, group, strict=True) if is_asked]
    catalogued = [facts for facts in asked if facts["catalogued"]]
    places = {(facts["kind"], facts["catalogued"]) for facts in catalogued or asked}
    # The group is given no rival for its own place in the train, so that the search comes to it.
    partners = np.array([(facts["kind"], facts["catalogued"]) not in places for facts in descriptions])
    search = Search(inquiry.within(group | partners), needed=group)
    if search.first:
        return search.first.drive
    for drive in all_provisional(search, top=None):
        series_nos = [fitted.component.series_no for fitted in drive.train]
        is_train = len(drive.stages) > 1 or inquiry.duty.is_fixed
        if is_train and any(series_no is not None and group[series_no] for series_no in series_nos):
            return drive
    return None


def _about_drive(subject: Text, summary: Text, drive: Candidate) -> Explanation:
    reasons = drive.exclusions + drive.poor_fit + drive.preferences
    return Explanation(
        subject, offered=drive.verdict == "pass", summary=summary, reasons=reasons, drive=drive
    )


def _explain_group(inquiry: Inquiry, name: str, subject: Text, offer: Offer) -> Explanation:
    """Explain a series or family by its best drive, or else by the rules that exclude it."""
    top = offer.top
    alone = replace(inquiry, only_series=(name,))
    is_first = top and any(name in (stage.series, stage.family) for stage in top.stages)
    drive = top if is_first else _best_train(inquiry, alone.searched)
    if drive is None or drive.is_motor_alone:
        drive = _nearest_of(alone)
    if drive:
        return _about_drive(subject, _summary(drive, offer), drive)
    asked = np.flatnonzero(alone.searched).tolist()
    reasons = reasons_of(alone, (rule for series_no in asked for rule in alone.rulings.exclusions[series_no]))
    why = [reason.text for reason in reasons] or [tr("The catalogue holds nothing of it for this duty.")]
    summary = Text.join((tr("Not offered."), *why), en=" ", zh="")
    return Explanation(subject, offered=False, summary=summary, reasons=reasons, drive=None)


def explain(
    duty: Duty, name: str, db: Location = None, single_stage: bool = False, house: House = None
) -> Explanation:
    """Say why a unit, train, series or family was or was not offered."""
    inquiry = open_inquiry(duty, db, single_stage=single_stage, house=house)
    shortlist = Shortlist(inquiry)
    offer = Offer(shortlist, shortlist.best())
    groups = {series.id: series.name for series in inquiry.index.series}
    groups |= {family.id: family.name for family in families().values()}
    for key, title in groups.items():
        if fold(name.removesuffix(UNSIZED)) in (fold(key), fold(title.en), fold(title.zh)):
            return _explain_group(inquiry, key, title, offer)
    drive = judge(inquiry, name)
    if drive is None:
        raise not_found(inquiry, name, groups)
    summary = _summary(drive, offer)
    row = inquiry.row_named(name) if drive.verdict == "fail" else None
    train = None if row is None else Shortlist(replace(inquiry, office_range=())).best_with(row)
    if train:
        also = tr(" With another stage it fits: {train}.")
        summary = Text.join((summary, also.format(train=train.designation)), en="", zh="")
    return _about_drive(Text.of(drive.designation), summary, drive)
