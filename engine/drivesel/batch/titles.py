"""Works out which rows a sheet's titles, headings, footnotes and comments stand over."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from drivesel.batch.remarks import Remark, Scope, mentions_in
from drivesel.tabular import Table

_FOOTNOTE = re.compile(r"\s*(?:[*†]|notes?\b|n\.?b\b|备?注)", re.I)


class _PlacedText(NamedTuple):
    row: int
    text: str


class SheetRemarks:
    """Holds the text around the tables of one sheet, as far as it bears on a duty.

    `ignored` are the texts that the user has mapped to ignore.
    """

    def __init__(self, tables: Sequence[Table], ignored: Collection[str]) -> None:
        self._ignored = ignored
        rows = {row.number for table in tables for row in table.rows}
        last_row = max(rows, default=0)
        first_header = min(table.header_row or 0 for table in tables)
        remarks = {_PlacedText(number, text) for table in tables for number, text in table.remarks}
        relevant = sorted(placed for placed in remarks if self._bears_on_a_duty(placed.text))
        # Text between the rows heads or annotates some of them. Text around them is for all.
        self._between = [placed for placed in relevant if first_header < placed.row < last_row]
        around = [placed for placed in relevant if not first_header < placed.row < last_row]

        # Where headings tell the blocks apart, a title may be meant for the first block only.
        scope: Scope = "aside" if self._between else "sheet"
        self._general = [Remark(placed.text, scope) for placed in around]
        self._general += [Remark(text, "aside") for text in tables[0].asides if self._bears_on_a_duty(text)]
        self._comments: dict[int, list[Remark]] = defaultdict(list)
        for number, text in tables[0].comments:
            if self._bears_on_a_duty(text):
                kept_with = self._comments[number] if number in rows else self._general
                kept_with.append(Remark(text, "aside"))

    def over(self, row: int) -> list[Remark]:
        """List the remarks that bear on a row.

        They are its comments, the headings above it, the first footnote below it, and the sheet's own text.
        """
        count_above = bisect_left(self._between, row, key=lambda placed: placed.row)
        headings = [placed.text for placed in self._between[:count_above]]
        footnotes = [placed.text for placed in self._between[count_above:] if _FOOTNOTE.match(placed.text)]
        nearby = [Remark(text, "aside") for text in (*_still_in_force(headings), *footnotes[:1])]
        return [*self._comments.get(row, ()), *nearby, *self._general]

    def _bears_on_a_duty(self, text: str) -> bool:
        return text.strip() not in self._ignored and bool(mentions_in(Remark(text, "aside")))


def _still_in_force(headings: Sequence[str]) -> list[str]:
    """Keep the last heading on each topic."""
    by_topic = {mention.topic.id: text for text in headings for mention in mentions_in(Remark(text, "aside"))}
    return list(dict.fromkeys(by_topic.values()))
