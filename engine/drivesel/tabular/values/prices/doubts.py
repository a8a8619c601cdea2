"""The kinds of doubt about a price, each with its wording and its possible readings."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from drivesel.core.errors import quoted
from drivesel.core.text import Text, tr
from drivesel.tabular.model import IGNORE
from drivesel.tabular.phrases.statements import Statement
from drivesel.tabular.phrases.terms import cited, meaning
from drivesel.tabular.values.prices.side_columns import OF_A_COLUMN
from drivesel.tabular.values.questions import question_id

_APPLY = "apply"
_KEYS = {"min_quantity": "each", "per": "together", "taxed": "with-tax", "scale": "scale"}
_FOR_EACH_ROW = {
    "min_quantity": tr("each price is for one piece, when so many are bought"),
    "per": tr("each price is for so many together"),
    "factor": tr("each row's figure changes its price"),
}
_WHAT_IT_MEANS = {
    "per": tr("prices are for {n} pieces together"),
    "scale": tr("a printed 1 stands for {n}"),
    "factor": tr("prices are to be multiplied by {n}"),
}
_NOTHING = tr("these words do not bear on the prices")


class DoubtReading(NamedTuple):
    """One reading of a doubt, and the statements that then hold."""

    key: str
    meaning: Text
    statements: tuple[Statement, ...]


class PriceDoubt(NamedTuple):
    """The last outcome stands in while the doubt is open, so that the rest of the file can be checked."""

    id: str
    message: Text
    about: Statement
    outcomes: tuple[DoubtReading, ...]


def _as_a_reading(statement: Statement) -> Text | None:
    """Says what the file would mean, where a note says what was done about it."""
    if statement.topic in _WHAT_IT_MEANS and isinstance(statement.value, Decimal) and statement.value != 1:
        return _WHAT_IT_MEANS[statement.topic].format(n=f"{round(statement.value, 6).normalize():,f}")
    return meaning(statement)


def _meaning_of(statements: Sequence[Statement]) -> Text:
    meanings = [meant for statement in statements if (meant := _as_a_reading(statement))]
    return Text.join(meanings, " and ", "，") if meanings else tr("the prices hold as printed")


def partly_understood(doubt: Statement) -> PriceDoubt:
    outcomes: list[DoubtReading] = []
    for reading in doubt.readings:
        key = _KEYS.get(reading[0].topic, _APPLY)
        if any(outcome.key == key for outcome in outcomes):
            key = f"{key}-{len(outcomes) + 1}"
        meant = _FOR_EACH_ROW[reading[0].topic] if doubt.value == OF_A_COLUMN else _meaning_of(reading)
        statements = tuple(statement._replace(row=doubt.row, is_emphatic=True) for statement in reading)
        outcomes.append(DoubtReading(key, meant, statements))
    if outcomes:
        message = tr("{words} may bear on the prices. Which is meant?")
    else:
        message = tr(
            "{words} may bear on the prices, and was not understood. If it does, say in the price's header "
            "what it means, and take these words out."
        )
    outcomes.append(DoubtReading(IGNORE, _NOTHING, ()))
    message = message.format(words=quoted(doubt.words))
    return PriceDoubt(question_id("price words", doubt.words), message, doubt, tuple(outcomes))


def disagreeing(far: Statement, near: Statement) -> PriceDoubt:
    message = tr("{far} and {near} disagree. Which holds?").format(far=cited(far), near=cited(near))
    outcomes = (
        DoubtReading("first", _meaning_of([far]), (far,)),
        DoubtReading("second", _meaning_of([near]), (near,)),
    )
    key = question_id(f"price {far.topic}", f"{far.words}|{near.words}")
    return PriceDoubt(key, message, far if far.row else near, outcomes)


def unplaced(statement: Statement, rows: str) -> PriceDoubt:
    """`rows` names the sheet and block that are asked about, so that each has an answer of its own."""
    message = tr(
        "it is not clear which rows {words} holds for. If only for some of these, say it in a column of its "
        "own instead."
    )
    outcomes = (
        DoubtReading(
            _APPLY, tr("in these rows, {meaning}").format(meaning=_meaning_of([statement])), (statement,)
        ),
        DoubtReading(IGNORE, tr("it does not hold for these rows"), ()),
    )
    key = question_id(f"price reach {statement.topic}", f"{statement.words}|{rows}")
    return PriceDoubt(key, message.format(words=cited(statement)), statement, outcomes)


def unsaid(gap: Statement) -> PriceDoubt:
    """A side column gives a scale to other rows, and none to this one."""
    [of_others] = gap.readings
    message = tr("has no unit or scale beside it in {side}, though other rows have. Which is meant?")
    outcomes = (
        DoubtReading(_APPLY, _meaning_of(of_others), of_others),
        DoubtReading(IGNORE, tr("the prices hold as printed"), ()),
    )
    key = question_id("price gap", of_others[0].words)
    return PriceDoubt(key, message.format(side=gap.words), gap, outcomes)


def pack_or_piece(pack: Statement, header: str) -> PriceDoubt:
    """One answer serves every row, whatever the size of its pack."""
    message = tr("the price may be for one piece or for the pack of {size}. Which is meant?")
    outcomes = (
        DoubtReading("together", tr("each price is for a whole pack"), (pack._replace(topic="per"),)),
        DoubtReading("each", tr("each price is for one piece"), (Statement("piece", None, header),)),
    )
    return PriceDoubt(question_id("price pack", header), message.format(size=pack.value), pack, outcomes)
