"""Holds what a person says about one kind of file: its mapping, its layout and answers to its questions."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.tabular.headers import folded
from drivesel.tabular.layout.marks import TableLayout

_LAYOUT = "layout"
_ANSWERS = "answers"


@dataclass(frozen=True)
class Choices:
    """Holds what has been said about one kind of file. Each part is as `read_tables` takes it."""

    mapping: Mapping[str, str] = field(default_factory=dict)
    layout: TableLayout = field(default_factory=TableLayout)
    answers: Mapping[str, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.mapping or self.layout.marks or self.answers)

    def over(self, kept: "Choices") -> "Choices":
        """Return these choices laid over those that were `kept` from an earlier file.

        A layout that has been read before is whole as it is, and takes no marks from the kept one.
        """
        layout = self.layout
        if not any(mark.is_anchored for mark in layout.marks):
            layout = kept.layout
            for mark in self.layout.marks:
                layout = layout.marked(mark)
        given = set(map(folded, self.mapping))
        mapping = {header: key for header, key in kept.mapping.items() if folded(header) not in given}
        return Choices({**mapping, **self.mapping}, layout, {**kept.answers, **self.answers})

    def to_document(self) -> dict[str, object]:
        """Return the choices as JSON and TOML can hold them.

        The headers stand at the top, so that a file with only those is a flat list.
        """
        document: dict[str, object] = {}
        for header, target in self.mapping.items():
            # Spaces do not count in a header, and one keeps it apart from the table of that name.
            document[f"{header} " if header in (_LAYOUT, _ANSWERS) else header] = target
        if self.answers:
            document[_ANSWERS] = dict(self.answers)
        if self.layout.marks:
            document[_LAYOUT] = self.layout.to_json()
        return document

    @classmethod
    def from_document(cls, document: Mapping[str, object]) -> "Choices":
        """Read what `to_document` gave, or a person wrote. A header may be called `layout` or `answers`."""
        entries = dict(document)
        layout = TableLayout()
        if isinstance(entries.get(_LAYOUT), list):
            layout = TableLayout.from_json(entries.pop(_LAYOUT))
        answers = entries.get(_ANSWERS)
        if not isinstance(answers, dict):
            return cls(_texts(entries), layout)
        del entries[_ANSWERS]
        return cls(_texts(entries), layout, _texts(answers))


def _texts(entries: Mapping[str, object]) -> dict[str, str]:
    texts = {}
    for name, value in entries.items():
        if not isinstance(value, str):
            raise InputError(tr('must be a column\'s key in quotes, as in "M2" = "torque".'), name)
        texts[name] = value
    return texts
