"""Holds one row of an enquiry sheet: its duty, and what became of the remarks that bear on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from drivesel.batch.remarks import Mention, Remark, mentions_in
from drivesel.core.errors import Problem
from drivesel.core.text import Text, tr
from drivesel.duty import Duty
from drivesel.duty.keys import duty_keys

# A range of speeds that is narrower than this ratio may be the tolerance on a fixed speed.
_NARROW_RANGE = 1.25
_NARROW_ADVICE = tr("It was read as a variable speed. If any one speed in it will do, give a fixed speed.")


class EnquiryFinding(NamedTuple):
    """A finding quotes the customer's `words`, and says how they were applied or what is to be checked."""

    words: str
    outcome: Text


@dataclass(frozen=True)
class Enquiry:
    """An enquiry is one row of a customer's sheet. It has a `duty`, or else `problems`.

    `place` is the row's number, after its sheet's name where there are several. `keys` are the duty's
    keys as far as they could be read, with the text of any bad cell, so that the row can be corrected.
    """

    place: int | str
    # None where its cell could not be read.
    quantity: int | None
    keys: Mapping[str, object]
    remarks: tuple[Remark, ...] = ()
    duty: Duty | None = None
    problems: tuple[Problem, ...] = ()
    applied: tuple[EnquiryFinding, ...] = ()
    to_check: tuple[EnquiryFinding, ...] = ()

    @property
    def name(self) -> str:
        return str(self.keys.get("name") or "")

    @property
    def remark(self) -> str:
        """Return all the customer's words that go with this row."""
        return "; ".join(dict.fromkeys(remark.text for remark in self.remarks if remark.scope != "name"))


def with_remarks_applied(enquiry: Enquiry) -> Enquiry:
    """Fill the keys that the row leaves empty from its remarks. A remark never overrules a cell."""
    keys = dict(enquiry.keys)
    for remark in enquiry.remarks:
        for mention in mentions_in(remark):
            if mention.is_whole and mention.values:
                keys = dict(mention.values) | keys
    return replace(enquiry, keys=keys)


def with_duty(enquiry: Enquiry) -> Enquiry:
    """Make the row's duty, and compare each remark with it. Bad keys raise InputError.

    A mention is `applied` if the duty has the values that it states, or a key that settles its topic.
    Unless so settled, it is `to_check` if the duty does not agree with it, or if its topic is one that a
    selection can never confirm. So a mention may be in both lists.
    """
    duty = Duty(**enquiry.keys)
    applied = []
    to_check = [*enquiry.to_check, *_narrow_range(duty)]
    for remark in (*enquiry.remarks, Remark(enquiry.name, "name")):
        for mention in mentions_in(remark):
            agrees = _agrees(mention, duty)
            is_settled = any(key in duty.given for key in mention.topic.settled_by)
            if not is_settled and (mention.topic.always_check or not agrees):
                to_check.append(EnquiryFinding(mention.words, mention.topic.advice))
            if remark.scope != "name" and (agrees or is_settled):
                applied.append(EnquiryFinding(mention.words, _as_applied(mention, duty)))
    return replace(enquiry, duty=duty, applied=_distinct(applied), to_check=_distinct(to_check))


def corrected(enquiry: Enquiry, is_checked: bool) -> Enquiry:
    """Judge a row whose keys a person has set. With `is_checked`, they have dealt with its remarks."""
    judged = with_duty(enquiry)
    if not is_checked:
        return judged
    checked = [EnquiryFinding(finding.words, tr("checked by hand")) for finding in judged.to_check]
    return replace(judged, applied=_distinct([*judged.applied, *checked]), to_check=())


def _agrees(mention: Mention, duty: Duty) -> bool:
    """Tell whether the duty has every value that the mention states."""
    if mention.values is None:
        return False
    return all(getattr(duty, key) == value for key, value in mention.values.items())


def _as_applied(mention: Mention, duty: Duty) -> Text:
    """Say which of the duty's values answer the mention. It is empty where none does, as for a voltage."""
    keys = [*(mention.values or ()), *(key for key in mention.topic.settled_by if key in duty.given)]
    pairs = (
        tr("{label}: {value}").format(label=duty_keys()[key].label, value=duty.shown(key))
        for key in dict.fromkeys(keys)
    )
    return Text.join(pairs, ", ", "，")


def _narrow_range(duty: Duty) -> list[EnquiryFinding]:
    """Return a finding if the speed range is so narrow that a fixed speed may have been meant."""
    low = duty.speed_min
    high = duty.speed_max
    if low and high and low < high < low * _NARROW_RANGE:
        return [EnquiryFinding(f"{low:g}–{high:g} r/min", _NARROW_ADVICE)]
    return []


def _distinct(findings: Sequence[EnquiryFinding]) -> tuple[EnquiryFinding, ...]:
    """Drop repeats, and findings with no outcome whose words another finding already gives."""
    explained = {finding.words for finding in findings if finding.outcome.en}
    kept = (finding for finding in findings if finding.outcome.en or finding.words not in explained)
    return tuple(dict.fromkeys(kept))
