"""Lays statements over each other, from the furthest to the nearest, and finds those that disagree.

Near and far are counted from the cell: a note in its row is nearer than its header, and that than a title.
"""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal

from drivesel.core.errors import InputError, quoted
from drivesel.core.text import Text, tr
from drivesel.tabular.phrases.pieces import PER_PACK
from drivesel.tabular.phrases.statements import Statement

# The terms of a cell are the statements that hold for it, by topic. They are never changed once made.
Terms = Mapping[str, Statement]
# Returns the one of two disagreeing statements that holds. The further one is passed first.
Choose = Callable[[Statement, Statement], Statement]

# On these topics a nearer statement replaces a further one, and the two never disagree.
_NEARER_WINS = ("valid_from", "valid_to", "tax_rate", "undated", "mention", "pack", "min_quantity")
_DISAGREE = tr("{far} and {near} disagree. Correct one of them.")
_TWO_CURRENCIES = tr(
    "the currency is given as both {near} and {far}. Prices are never converted, so correct one of them."
)
_OVERRULE = tr(" If {words} does not hold for this table, map those words to ignore.")
_UNCLEAR = tr(
    "{words} may bear on these numbers, and was not understood. Say in the header what they are and reword "
    "it. Only if it does not bear on them, map these words to ignore."
)
_MEANINGS = {
    "unit": tr("figures are converted from {value}"),
    "scale": tr("amounts are multiplied by {value}"),
    "factor": tr("amounts are multiplied by {value}"),
    "currency": tr("prices are in {value}"),
    "per": tr("prices are divided by {value} to give one piece's"),
    "pack": tr("a pack holds {value}, and prices are kept by the piece"),
    "measure": tr("a quantity of 1 is one {value}"),
    "min_quantity": tr("prices are for one piece, when {value} or more are bought"),
    "tax_rate": tr("tax is {value}"),
    "valid_from": tr("prices hold from {value}"),
    "valid_to": tr("prices hold until {value}"),
}


class Doubt(InputError):
    """Raised where statements are unclear or disagree. The user may overrule its `statements`."""

    statements: tuple[Statement, ...] = ()

    @classmethod
    def about(cls, message: Text, *statements: Statement) -> "Doubt":
        doubt = cls(message)
        doubt.statements = statements
        return doubt


def cited(statement: Statement) -> Text:
    """Return a statement's words in quotation marks, with their row if they have one."""
    if statement.row is None:
        return Text.of(quoted(statement.words))
    message = tr("{words} in row {row}")
    return message.format(words=quoted(statement.words), row=statement.row)


def _as_currency(statement: Statement) -> Text:
    """Name a currency by its code if a header or cell gives just one, and otherwise cite the words."""
    return cited(statement) if statement.row or len(statement.value) > 1 else Text.of(statement.value[0])


def disagreement(far: Statement, near: Statement) -> Doubt:
    """Return the doubt that two statements raise by disagreeing.

    Only a title or a footnote may be overruled: never a header or a cell.
    """
    if far.topic == "currency":
        message = _TWO_CURRENCIES.format(far=_as_currency(far), near=_as_currency(near))
    else:
        message = _DISAGREE.format(far=cited(far), near=cited(near))
    remarks = [statement for statement in (far, near) if statement.row]
    if len(remarks) == 1:
        message = Text.join((message, _OVERRULE.format(words=cited(remarks[0]))), en="", zh="")
    return Doubt.about(message, *remarks)


def _refuse(far: Statement, near: Statement) -> Statement:
    raise disagreement(far, near)


def _in_common(far: Statement, near: Statement) -> Statement | None:
    """Return what two statements on one topic both say, or None if they disagree.

    `¥` agrees with CNY, which says more.
    """
    if far.topic != "currency":
        return far if far.value == near.value else None
    shared = tuple(code for code in near.value if code in far.value)
    if not shared:
        return None
    narrower = far if shared == far.value else near
    return narrower._replace(value=shared)


def agreed(statements: Iterable[Statement], choose: Choose = _refuse) -> Terms:
    """Join statements that stand side by side, none of them nearer than another.

    Raises Doubt for an unclear statement and, unless `choose` is given, for two that disagree.
    """
    terms: dict[str, Statement] = {}
    for statement in statements:
        if statement.topic == "unclear":
            raise Doubt.about(_UNCLEAR.format(words=cited(statement)), statement)
        earlier = terms.setdefault(statement.topic, statement)
        if statement.topic != "mention":
            terms[statement.topic] = _in_common(earlier, statement) or choose(earlier, statement)
    return terms


def overlay(far: Terms, near: Terms, choose: Choose = _refuse) -> Terms:
    """Lay nearer terms over further ones. `choose` settles a topic on which they disagree."""
    if not near or not far:
        return near or far
    terms = {**far, **near}
    for topic in sorted(far.keys() & near.keys()):
        common = _in_common(far[topic], near[topic])
        if common and topic == "currency":
            terms[topic] = common
        elif not common and not _gives_way(far[topic]):
            terms[topic] = choose(far[topic], near[topic])
    return terms


def _gives_way(far: Statement) -> bool:
    # `1.25万` under a header in 元 is still in 元.
    return far.gives_way or far.topic in _NEARER_WINS or (far.topic == "scale" and far.value == 1)


def is_scaled(terms: Terms) -> bool:
    """Return whether a printed 1 stands for something else, as it does under `万元`."""
    return "scale" in terms and terms["scale"].value != 1


def meaning(statement: Statement) -> Text | None:
    """Say in words what applying a statement does. Return None if it does nothing."""
    topic = statement.topic
    value = statement.value
    if topic == "taxed":
        return tr("prices include tax") if value else tr("prices are without tax")
    changes_nothing = value in ("", PER_PACK) or (topic != "tax_rate" and value == 1)
    if topic not in _MEANINGS or changes_nothing:
        return None
    if topic == "currency":
        value = "/".join(value[:3])
    elif topic == "tax_rate":
        value = f"{(value * 100).normalize():f}%"
    elif isinstance(value, Decimal):
        value = f"{round(value, 6).normalize():,f}"
    return _MEANINGS[topic].format(value=value)
