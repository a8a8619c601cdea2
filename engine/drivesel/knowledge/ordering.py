"""Reads kb/ordering.toml: what a buyer must state when ordering."""

from typing import Literal

from drivesel.core.schema import ById, Entry
from drivesel.core.text import Text
from drivesel.knowledge.loading import kb_file


class OrderingQuestion(Entry):
    """Holds one thing that a buyer must state, for these `series` or `families`, or else for all.

    With no `options` the answer is free text. `shown` is the option that the designation is written for. If
    it is not `asked`, a quotation says nothing of it unless the seller states it.
    """

    id: str
    label: Text
    series: tuple[str, ...] = ()
    families: tuple[str, ...] = ()
    # It applies only when a motor is supplied, or only when no duty has said it.
    only: Literal["with-motor", "without-duty"] | None = None
    options: dict[str, Text] = {}  # noqa: RUF012
    shown: str = ""
    asked: bool = True


ordering_questions = kb_file("ordering", ById[OrderingQuestion])
