"""What a title, footnote or note says about the unit of one column."""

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
)
from drivesel.tabular.phrases.units import (
    MULTIPLIER,
    OTHER_SYSTEM,
    UnitMention,
    dimensions,
    find_units,
    same_size,
)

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


def stated_units(
    text: str, heading: Heading, table: Sequence[Heading], headers: Headers
) -> Iterator[Statement]:
    """Gives what some words say of one column's unit. `table` holds all the table's headings."""
    reader = _ClauseReader(heading, table, headers)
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
    """
    >>> [_multiplier(words) for words in ("Torque x 1000", "×10^3", "in thousands", "Torque in poundals")]
    [1000.0, 1000.0, 1000.0, None]
    """
    if power := re.search(r"10\^(-?\d)", clause):
        return float(10 ** int(power[1]))
    if figure := re.search(r"(?<![\d.,])10+(?![.,]?\d)", clause):
        return float(figure[0])
    return next((size for name, size in _POWERS_OF_TEN.items() if re.search(name, clause, re.I)), None)


def _unclear(clause: str, *factors: float) -> Statement:
    readings = tuple((Statement("factor", factor, clause),) for factor in factors)
    return Statement("unclear", None, clause, readings=readings)


class _ClauseReader:
    """Reads the clauses of one remark for what they say about one column."""

    def __init__(self, heading: Heading, table: Sequence[Heading], headers: Headers) -> None:
        assert heading.column
        self._heading = heading
        self._column = heading.column
        self._dimension = heading.column.dimension or "number"
        self._table = table
        self._headers = headers
        self._is_limited = False

    def doubt(self, clause: str, mentions: Sequence[UnitMention], whole_text: str) -> Statement | None:
        """What a clause says that bears on the column and cannot be applied."""
        if not vocabulary.mentions("price", clause):
            if self._is_unclear(clause, mentions):
                factor = _multiplier(clause) if MULTIPLIER.search(clause) else None
                return _unclear(clause, factor, 1 / factor) if factor else _unclear(clause)
            if self._is_derated(clause):
                self._is_limited = True
                # Its next sentence may say what share is safe.
                share = share_allowed(clause) or share_allowed(whole_text)
                return _unclear(clause, share) if share else _unclear(clause)
        if OTHER_SYSTEM.search(clause) and self._dimension in _US_UNITS:
            readings = tuple((Statement("unit", unit, clause),) for unit in _US_UNITS[self._dimension])
            return Statement("mention", None, clause, readings=readings)
        return None

    def _is_derated(self, clause: str) -> bool:
        if self._dimension not in ("torque", "power") or not limits_ratings(clause):
            return False
        named = {column.dimension for column in self._headers.named_in(clause)[0]} & {
            "torque",
            "power",
            "force",
        }
        # A second sentence with no subject of its own only goes on with the first.
        return self._dimension in named if named else not self._is_limited

    def _is_unclear(self, clause: str, mentions: Sequence[UnitMention]) -> bool:
        """A multiplier with no unit is, and so is a unit that is unknown or does not fit."""
        if any(statement.topic == "currency" for statement in read_money(clause)[0]):
            return False
        rest = (
            " ".join(mention.before for mention in mentions) + mentions[-1].after
            if mentions
            else plain(clause)
        )
        if MULTIPLIER.search(rest):
            return self._is_multiplied(rest, mentions)
        has_a_unit = self._heading.unit or any(unit_fits(self._column, mention.unit) for mention in mentions)
        return not has_a_unit and self._dimension != "number" and self._gives_a_strange_unit(clause, mentions)

    def _is_multiplied(self, words: str, mentions: Sequence[UnitMention]) -> bool:
        named, others = self._headers.named_in(MULTIPLIER.sub(" ", words))
        meant = {column.dimension for column in named}
        meant |= {dimension for mention in mentions for dimension in dimensions(mention.unit)}
        if meant:
            return self._column.dimension in meant
        return not other_words(others) and self._dimension != "number"

    def _gives_a_strange_unit(self, clause: str, mentions: Sequence[UnitMention]) -> bool:
        """Whether a clause gives a unit that is not known, as `Unit: xyz` and `Torque in poundals` do."""
        if (label := _UNIT_LABEL.search(clause)) and not mentions and not self._headers.has_money:
            word = clause[label.end() :].strip(" ).")
            return 0 < len(word.encode()) <= 12 and not re.fullmatch(rf"{COUNTED}|si|metric", word, re.I)
        sentence = re.fullmatch(r"(.+?)(?: in |单位[:为]?)(\S{1,24})", clause)
        if not sentence:
            return False
        # In `Powers and torques: P2 in kW`, the unit is only that of the words after the colon.
        named, others = self._headers.named_in(sentence[1].rpartition(": ")[2])
        return not other_words(others) and self._dimension in {column.dimension for column in named}

    def unit(self, mention: UnitMention, clause: str) -> Statement | None:
        """A statement of the column's unit, a mere mention of a unit that could be its, or None."""
        if not unit_fits(self._column, mention.unit):
            return None
        named, others = self._headers.named_in(mention.before)
        named = [column for column in named if column.dimension and unit_fits(column, mention.unit)]
        if self._is_of_other_columns(named):
            return None
        others = self._without_headers(others)
        is_bare_unit = same_size(mention.unit, "", self._dimension)
        if not (self._is_whole(mention, others) and self._is_about_it(mention, named)):
            return None if is_bare_unit else Statement("mention", mention.unit, clause)
        return Statement(
            "unit",
            "" if is_bare_unit else mention.unit,
            clause,
            has_subject=bool(other_words(others)),
            is_limited=bool(SINGLES_OUT.search(clause)),
            is_emphatic=self._is_named(mention, named) or bool(SAYS_ALL.search(clause)),
        )

    def _is_of_other_columns(self, named: Sequence[Column]) -> bool:
        if self._dimension == "number" and self._column not in named:
            return True
        return bool(named) and self._dimension not in {column.dimension for column in named}

    def _without_headers(self, words: str) -> str:
        headers = {folded(heading.text) for heading in self._table}
        return " ".join(word for word in words.split() if folded(word) not in headers)

    def _is_whole(self, mention: UnitMention, words_before: str) -> bool:
        """Whether every word around a unit is understood. A title may say anything before `(lbf·in)`."""
        if mention.is_amount:
            return False
        is_bracketed = mention.before.rstrip()[-1:] in "([" and mention.after.lstrip()[:1] in ")]"
        is_set_apart = is_bracketed or bool(_UNIT_LABEL.search(mention.before))
        words_after = self._headers.named_in(re.sub(r"\bin\b|[(\[:]\s*$", " ", mention.after))[1]
        return (is_set_apart or not other_words(words_before)) and not other_words(words_after)

    def _is_named(self, mention: UnitMention, named: Sequence[Column]) -> bool:
        return self._column in named or folded(other_words(mention.before)) == folded(self._heading.text)

    def _is_about_it(self, mention: UnitMention, named: Sequence[Column]) -> bool:
        if not named:
            # `kg` is a mass before it is a force.
            others = [dimension for dimension in dimensions(mention.unit) if dimension != self._dimension]
            return not any(same_size(mention.unit, "", dimension) for dimension in others)
        # "Torque" speaks of the torque at top speed too, but "peak torque" does not speak of the torque.
        return (
            self._is_named(mention, named)
            or folded(other_words(mention.before)) in folded(self._heading.text)
            or any(column.key in self._column.key for column in named)
        )
