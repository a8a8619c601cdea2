"""Defines the kinds of doubt about a price, each with its wording and its possible readings."""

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
_KEY_BY_TOPIC = {"min_quantity": "each", "per": "together", "taxed": "with-tax", "scale": "scale"}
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
    """Holds one reading of a doubt, and the statements that then hold. The user answers with its `key`."""

    key: str
    meaning: Text
    statements: tuple[Statement, ...]


class PriceDoubt(NamedTuple):
    """A doubt is something that a file leaves open about its prices. It is asked if it changes one.

    The last reading stands in while the doubt is open, so that the rest of the file can be checked.
    """

    id: str
    message: Text
    about: Statement
    readings: tuple[DoubtReading, ...]


def _as_a_reading(statement: Statement) -> Text | None:
    """Say what the file would mean by a statement. `meaning`, for a note, says what was done about it."""
    if statement.topic in _WHAT_IT_MEANS and isinstance(statement.value, Decimal) and statement.value != 1:
        return _WHAT_IT_MEANS[statement.topic].format(n=f"{round(statement.value, 6).normalize():,f}")
    return meaning(statement)


def _meaning_of(statements: Sequence[Statement]) -> Text:
    meanings = list(filter(None, map(_as_a_reading, statements)))
    return Text.join(meanings, " and ", "，") if meanings else tr("the prices hold as printed")


def partly_understood(doubt: Statement) -> PriceDoubt:
    """Return the doubt whether unclear words mean one of their readings, or nothing."""
    readings: list[DoubtReading] = []
    for statements in doubt.readings:
        topic = statements[0].topic
        key = _KEY_BY_TOPIC.get(topic, _APPLY)
        if any(reading.key == key for reading in readings):
            key = f"{key}-{len(readings) + 1}"
        wording = _FOR_EACH_ROW[topic] if doubt.value == OF_A_COLUMN else _meaning_of(statements)
        if_chosen = tuple(statement._replace(row=doubt.row, is_emphatic=True) for statement in statements)
        readings.append(DoubtReading(key, wording, if_chosen))
    if readings:
        message = tr("{words} may bear on the prices. Which is meant?")
    else:
        message = tr(
            "{words} may bear on the prices, and was not understood. If it does, say in the price's header "
            "what it means, and take these words out."
        )
    readings.append(DoubtReading(IGNORE, _NOTHING, ()))
    message = message.format(words=quoted(doubt.words))
    return PriceDoubt(question_id("price words", doubt.words), message, doubt, tuple(readings))


def disagreeing(far: Statement, near: Statement) -> PriceDoubt:
    """Return the doubt which of two statements on one topic holds."""
    message = tr("{far} and {near} disagree. Which holds?").format(far=cited(far), near=cited(near))
    readings = (
        DoubtReading("first", _meaning_of([far]), (far,)),
        DoubtReading("second", _meaning_of([near]), (near,)),
    )
    doubt_id = question_id(f"price {far.topic}", f"{far.words}|{near.words}")
    return PriceDoubt(doubt_id, message, far if far.row else near, readings)


def unplaced(statement: Statement, scope: str) -> PriceDoubt:
    """Return the doubt whether a statement holds for some rows.

    `scope` names the sheet and block that are asked about, so that each has an answer of its own.
    """
    message = tr(
        "it is not clear which rows {words} holds for. If only for some of these, say it in a column of its "
        "own instead."
    )
    readings = (
        DoubtReading(
            _APPLY, tr("in these rows, {meaning}").format(meaning=_meaning_of([statement])), (statement,)
        ),
        DoubtReading(IGNORE, tr("it does not hold for these rows"), ()),
    )
    doubt_id = question_id(f"price reach {statement.topic}", f"{statement.words}|{scope}")
    return PriceDoubt(doubt_id, message.format(words=cited(statement)), statement, readings)


def unsaid(gap: Statement) -> PriceDoubt:
    """Return the doubt whether the scale that a side column gives to other rows holds for this one too."""
    [of_others] = gap.readings
    message = tr("has no unit or scale beside it in {side}, though other rows have. Which is meant?")
    readings = (
        DoubtReading(_APPLY, _meaning_of(of_others), of_others),
        DoubtReading(IGNORE, tr("the prices hold as printed"), ()),
    )
    doubt_id = question_id("price gap", of_others[0].words)
    return PriceDoubt(doubt_id, message.format(side=gap.words), gap, readings)


def pack_or_piece(pack: Statement, header: str) -> PriceDoubt:
    """Return the doubt whether a price is for a pack or a piece. One answer serves packs of every size."""
    message = tr("the price may be for one piece or for the pack of {size}. Which is meant?")
    readings = (
        DoubtReading("together", tr("each price is for a whole pack"), (pack._replace(topic="per"),)),
        DoubtReading(
            "each", tr("each price is for one piece"), (Statement("piece", value=None, words=header),)
        ),
    )
    return PriceDoubt(question_id("price pack", header), message.format(size=pack.value), pack, readings)
