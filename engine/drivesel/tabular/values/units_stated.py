"""Reads what a title, footnote or note says about the unit of one column."""

import re
from collections.abc import Iterator, Sequence

from drivesel.tabular.headers import Headers, folded, unit_fits
from drivesel.tabular.model import Column, Heading
from drivesel.tabular.phrases import vocabulary
from drivesel.tabular.phrases.money import read_money
from drivesel.tabular.phrases.rating_limits import limits_ratings, share_allowed
from drivesel.tabular.phrases.statements import (
    CJK,
    COUNTED,
    SAYS_ALL,
    SAYS_UNLESS,
    SINGLES_OUT,
    Statement,
    clauses,
    other_words,
    plain,
    unclear,
)
from drivesel.tabular.phrases.units import (
    MULTIPLIER,
    OTHER_SYSTEM,
    UnitMention,
    dimensions,
    find_units,
    same_size,
)

# A label before a unit: `Units:`, `单位:`.
_UNIT_LABEL = re.compile(rf"(?:\bunits?|einheit(?:en)?|(?<![{CJK}])(?:计量)?单位)\s*[:=]\s*", re.I)
# The units that "imperial" may mean, for each dimension that has another unit in that system.
_US_UNITS = {
    "torque": ("lbf·in", "lbf·ft"),
    "power": ("hp",),
    "force": ("lbf",),
    "length": ("in",),
    "mass": ("lb",),
    "temperature": ("°F",),
    "velocity": ("ft/min",),
}
_POWERS_OF_TEN = {r"thousand|tsd|тыс|千|['(]000": 1e3, r"hundred": 1e2, r"万": 1e4}
# A clause that ends by naming a unit, known or not: `Torque in poundals`.
_SOMETHING_IN_A_UNIT = re.compile(r"(?P<subject>.+?)(?: in |单位[:为]?)\S{1,24}")
_LONGEST_STRANGE_UNIT_IN_BYTES = 12
_DIMENSIONS_OF_RATINGS = {"torque", "power", "force"}


def stated_units(
    text: str, heading: Heading, headings: Sequence[Heading], headers: Headers
) -> Iterator[Statement]:
    """Yield what some words say of the unit under one `heading`. `headings` are all those of its table."""
    reader = _ClauseReader(heading, headings, headers)
    gives_way = bool(SAYS_UNLESS.search(text))
    is_labelled = False
    for clause in clauses(text):
        # The label of "Units: lb, in" holds for the clauses that follow.
        mentions = find_units(f"unit: {clause}" if is_labelled else clause)
        is_labelled = is_labelled or bool(_UNIT_LABEL.search(clause))
        if doubt := reader.doubt(clause, mentions, text):
            yield doubt
        for mention in mentions:
            if statement := reader.unit(mention, clause):
                yield statement._replace(gives_way=gives_way)


def _multiplier(clause: str) -> float | None:
    """Return the power of ten that a clause names, if any.

    >>> [_multiplier(words) for words in ("Torque x 1000", "×10^3", "in thousands", "Torque in poundals")]
    [1000.0, 1000.0, 1000.0, None]
    """
    if power := re.search(r"10\^(-?\d)", clause):
        return float(10 ** int(power[1]))
    if figure := re.search(r"(?<![\d.,])10+(?![.,]?\d)", clause):
        return float(figure[0])
    return next((size for name, size in _POWERS_OF_TEN.items() if re.search(name, clause, re.I)), None)


def _doubt_with_factors(clause: str, *factors: float, is_a_share: bool = False) -> Statement:
    """Return the doubt that a clause may multiply the figures by one of these factors."""
    readings = [[Statement("factor", factor, clause, is_a_share=is_a_share)] for factor in factors]
    return unclear(clause, *readings)


class _ClauseReader:
    """Reads the clauses of one remark for what they say about one column."""

    def __init__(self, heading: Heading, headings: Sequence[Heading], headers: Headers) -> None:
        assert heading.column
        self._heading = heading
        self._column = heading.column
        self._dimension = heading.column.dimension or "number"
        self._headings = headings
        self._headers = headers
        # Whether an earlier clause has limited the ratings.
        self._has_met_a_limit = False

    def doubt(self, clause: str, mentions: Sequence[UnitMention], whole_text: str) -> Statement | None:
        """Return what a clause says that bears on the column and cannot be applied, if anything.

        That is a multiplier, an unknown unit, a limit on the ratings, or a word such as "imperial". A
        multiplier is offered both ways, since `x 10` may have been done to the figures, or be left to do.
        """
        if not vocabulary.mentions("price", clause):
            if self._is_unclear(clause, mentions):
                factor = _multiplier(clause) if MULTIPLIER.search(clause) else None
                return _doubt_with_factors(clause, factor, 1 / factor) if factor else unclear(clause)
            if self._is_derated(clause):
                self._has_met_a_limit = True
                # Its next sentence may say what share is safe.
                share = share_allowed(clause) or share_allowed(whole_text)
                return _doubt_with_factors(clause, share, is_a_share=True) if share else unclear(clause)
        if OTHER_SYSTEM.search(clause) and self._dimension in _US_UNITS:
            readings = tuple((Statement("unit", unit, clause),) for unit in _US_UNITS[self._dimension])
            return Statement("mention", value=None, words=clause, readings=readings)
        return None

    def _is_derated(self, clause: str) -> bool:
        """Return whether a clause says that this column's ratings do not hold in full."""
        if self._dimension not in ("torque", "power") or not limits_ratings(clause):
            return False
        columns = self._headers.named_in(clause).columns
        named = {column.dimension for column in columns} & _DIMENSIONS_OF_RATINGS
        if named:
            return self._dimension in named
        # A second sentence with no subject of its own only goes on with the first.
        return not self._has_met_a_limit

    def _is_unclear(self, clause: str, mentions: Sequence[UnitMention]) -> bool:
        """Return whether a clause has a multiplier with no unit, or an unknown or unfitting unit."""
        if any(statement.topic == "currency" for statement in read_money(clause).statements):
            return False
        if mentions:
            rest = " ".join(mention.before for mention in mentions) + mentions[-1].after
        else:
            rest = plain(clause)
        if MULTIPLIER.search(rest):
            return self._is_multiplied(rest, mentions)
        has_a_unit = self._heading.unit or any(unit_fits(self._column, mention.unit) for mention in mentions)
        return not has_a_unit and self._dimension != "number" and self._gives_a_strange_unit(clause, mentions)

    def _is_multiplied(self, words: str, mentions: Sequence[UnitMention]) -> bool:
        """Return whether a multiplier is for this column: its clause names this dimension, or nothing."""
        named, other_text = self._headers.named_in(MULTIPLIER.sub(" ", words))
        dimensions_meant = {column.dimension for column in named}
        dimensions_meant |= {dimension for mention in mentions for dimension in dimensions(mention.unit)}
        if dimensions_meant:
            return self._column.dimension in dimensions_meant
        return not other_words(other_text) and self._dimension != "number"

    def _gives_a_strange_unit(self, clause: str, mentions: Sequence[UnitMention]) -> bool:
        """Return whether a clause gives an unknown unit, as `Unit: xyz` and `Torque in poundals` do."""
        label = _UNIT_LABEL.search(clause)
        if label and not mentions and not self._headers.has_money:
            word = clause[label.end() :].strip(" ).")
            is_short = 0 < len(word.encode()) <= _LONGEST_STRANGE_UNIT_IN_BYTES
            return is_short and not re.fullmatch(rf"{COUNTED}|si|metric", word, re.I)
        sentence = _SOMETHING_IN_A_UNIT.fullmatch(clause)
        if not sentence:
            return False
        # In `Powers and torques: P2 in kW`, the unit is only that of the words after the colon.
        _, _, subject = sentence["subject"].rpartition(": ")
        named, other_text = self._headers.named_in(subject)
        return not other_words(other_text) and self._dimension in {column.dimension for column in named}

    def unit(self, mention: UnitMention, clause: str) -> Statement | None:
        """Return a statement of the column's unit, a mere mention of a unit that could be its, or None."""
        if not unit_fits(self._column, mention.unit):
            return None
        named, other_text = self._headers.named_in(mention.before)
        named = [column for column in named if column.dimension and unit_fits(column, mention.unit)]
        if self._is_of_other_columns(named):
            return None
        other_text = self._without_headers(other_text)
        is_bare_unit = same_size(mention.unit, "", self._dimension)
        if not (self._is_understood(mention, other_text) and self._is_about_this_column(mention, named)):
            return None if is_bare_unit else Statement("mention", mention.unit, clause)
        return Statement(
            "unit",
            "" if is_bare_unit else mention.unit,
            clause,
            has_subject=bool(other_words(other_text)),
            is_limited=bool(SINGLES_OUT.search(clause)),
            is_emphatic=self._is_named(mention, named) or bool(SAYS_ALL.search(clause)),
        )

    def _is_of_other_columns(self, named: Sequence[Column]) -> bool:
        """Return whether the columns that are named before a unit leave this one out."""
        if self._dimension == "number" and self._column not in named:
            return True
        return bool(named) and self._dimension not in {column.dimension for column in named}

    def _without_headers(self, words: str) -> str:
        headers = {folded(heading.text) for heading in self._headings}
        return " ".join(word for word in words.split() if folded(word) not in headers)

    def _is_understood(self, mention: UnitMention, words_before: str) -> bool:
        """Return whether every word around a unit is understood. A title may say anything before brackets."""
        if mention.is_amount:
            return False
        is_bracketed = mention.before.rstrip()[-1:] in "([" and mention.after.lstrip()[:1] in ")]"
        is_set_apart = is_bracketed or bool(_UNIT_LABEL.search(mention.before))
        words_after = self._headers.named_in(re.sub(r"\bin\b|[(\[:]\s*$", " ", mention.after)).rest
        return (is_set_apart or not other_words(words_before)) and not other_words(words_after)

    def _is_named(self, mention: UnitMention, named: Sequence[Column]) -> bool:
        """Return whether the words before a unit name this very column."""
        return self._column in named or folded(other_words(mention.before)) == folded(self._heading.text)

    def _is_about_this_column(self, mention: UnitMention, named: Sequence[Column]) -> bool:
        """Return whether a unit is meant for this column, going by the columns that are `named` before it."""
        if not named:
            # `kg` is a mass before it is a force.
            rivals = [dimension for dimension in dimensions(mention.unit) if dimension != self._dimension]
            return not any(same_size(mention.unit, "", dimension) for dimension in rivals)
        # "Torque" speaks of the torque at top speed too, but "peak torque" does not speak of the torque.
        return (
            self._is_named(mention, named)
            or folded(other_words(mention.before)) in folded(self._heading.text)
            or any(column.key in self._column.key for column in named)
        )
