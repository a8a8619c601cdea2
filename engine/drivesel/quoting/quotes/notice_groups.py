"""Gathers a draft's notices by their cause, so that ten lines with the same gap give one warning."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from typing_extensions import TypedDict

from drivesel.core.text import Text, tr
from drivesel.quoting.quotes.notices import Notice

# For each cause that may occur more than once, what is said of all its notices.
_SUMMARIES = {
    "no-price": tr("These parts have no price: {which}."),
    "newer-price": tr("These list prices have changed, and the draft keeps its own: {which}."),
    "no-terms": tr("It states no terms for: {which}."),
    "passed-over": tr("These rank first but have no list price, so other drives are quoted: {which}."),
    "not-production": tr("These are not production units; check that they can be supplied: {which}."),
    "not-included": tr("These parts have no price, and print as not included: {which}."),
    "price-ends": tr("Some list prices end before the quotation does: {which}."),
    "on-request": tr("These alternatives have no price, and print as on request: {which}."),
    "below-cost": tr("These are priced below their cost: {which}."),
    "decimal-mark": tr("These unit prices are taken as decimals, not as thousands: {which}."),
    "open-choices": tr("The buyer is asked to state with the order: {which}."),
}
_MOST_NAMED = 12


class NoticeGroupJson(TypedDict):
    message: str
    blocks: bool
    cause: str
    cure: str
    lines: list[str]


@dataclass(frozen=True)
class NoticeGroup:
    """Holds the notices of one cause. Either all stop the quotation from being issued, or none does."""

    notices: tuple[Notice, ...]

    @property
    def first(self) -> Notice:
        return self.notices[0]

    @property
    def blocks(self) -> bool:
        return self.first.blocks

    @property
    def lines(self) -> list[str]:
        return list(dict.fromkeys(notice.line for notice in self.notices if notice.line))

    @property
    def text(self) -> Text:
        """Return a lone notice's own message, or one sentence that sums up several."""
        if len(self.notices) == 1:
            return self.first.message
        return _SUMMARIES[self.first.cause].format(which=self._subjects_with_lines())

    def _subjects_with_lines(self) -> Text:
        """Name each subject with its lines, as in "Motor (lines 1, 3)", or else only the lines."""
        lines_of: dict[Text, list[str]] = defaultdict(list)
        for notice in self.notices:
            for subject in notice.subjects:
                lines_of[Text.of(subject)].append(notice.line)
        if not lines_of:
            return _lines_named(self.lines)
        entries = [_subject_on(subject, lines) for subject, lines in lines_of.items()]
        return Text.join(_first_few(entries), "; ", "；")

    def to_json(self, lang: str = "en") -> NoticeGroupJson:
        return {
            "message": self.text.get(lang),
            "blocks": self.blocks,
            "cause": self.first.cause,
            "cure": self.first.cure,
            "lines": self.lines,
        }


def grouped(notices: Iterable[Notice]) -> list[NoticeGroup]:
    """Make one group for each cause, in the order in which the causes first occur."""
    by_cause: dict[str, list[Notice]] = defaultdict(list)
    for notice in notices:
        by_cause[notice.cause].append(notice)
    return [NoticeGroup(tuple(alike)) for alike in by_cause.values()]


def _subject_on(subject: Text, lines: Sequence[str]) -> Text:
    numbers = list(dict.fromkeys(filter(None, lines)))
    if not numbers:
        return subject
    return tr("{label} ({known})").format(label=subject, known=_lines_named(numbers))


def _lines_named(numbers: Sequence[str]) -> Text:
    if len(numbers) == 1:
        return tr("line {n}").format(n=numbers[0])
    return tr("lines {numbers}").format(numbers=Text.join(_first_few(numbers)))


def _first_few(entries: Sequence[Text | str]) -> list[Text | str]:
    if len(entries) <= _MOST_NAMED:
        return list(entries)
    return [*entries[:_MOST_NAMED], tr("and {n} more").format(n=len(entries) - _MOST_NAMED)]
