"""Holds a change to the catalogue as a value, so that it can be shown before it is saved.

`compare` makes `Changes` from two sets of records. Once saved, they are a numbered `Revision`.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from datetime import datetime
from typing import Any, Generic, NamedTuple, TypeVar

from typing_extensions import TypedDict

from drivesel.catalogue.records import Rating, RatingKey, Series
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr

Record = TypeVar("Record", Rating, Series)
Key = TypeVar("Key")

KINDS = {
    "built-in": tr("built-in series"),
    "import": tr("import"),
    "edit": tr("edit"),
    "retire": tr("retire"),
    "revert": tr("revert"),
}


class Difference(NamedTuple):
    field: str
    before: object
    after: object


@dataclass(frozen=True, slots=True)
class Changed(Generic[Record]):
    """Holds one unit or series before and after a change that kept its identity."""

    before: Record
    after: Record

    @property
    def differences(self) -> list[Difference]:
        differences = []
        for attribute in fields(self.before):
            before = getattr(self.before, attribute.name)
            after = getattr(self.after, attribute.name)
            if before != after:
                differences.append(Difference(attribute.name, before, after))
        return differences

    def to_json(self, lang: str = "en") -> JsonObject:
        differences = [plain(difference._asdict(), lang) for difference in self.differences]
        return {**plain(self.after, lang), "differences": differences}


@dataclass(frozen=True)
class Changes:
    """Lists what differs from revision `base`. It is false when nothing does."""

    base: int
    added: list[Rating] = field(default_factory=list)
    changed: list[Changed[Rating]] = field(default_factory=list)
    removed: list[Rating] = field(default_factory=list)
    unchanged: int = 0
    series_added: list[Series] = field(default_factory=list)
    series_changed: list[Changed[Series]] = field(default_factory=list)
    series_removed: list[Series] = field(default_factory=list)
    kind: str = "import"
    # The rating keys and series ids to be saved as built-in, which a later upgrade may refresh.
    built_in: frozenset[RatingKey | str] = frozenset()
    # Where added units go back to in their series' list; others go to its end.
    positions: Mapping[RatingKey, int] = field(default_factory=dict)

    def __bool__(self) -> bool:
        series = self.series_added or self.series_changed or self.series_removed
        return bool(self.added or self.changed or self.removed or series)

    def to_json(self, lang: str = "en") -> JsonObject:
        lists = ("added", "changed", "removed", "series_added", "series_changed", "series_removed")
        return {name: plain(getattr(self, name), lang) for name in ("base", *lists, "unchanged")}


class RevisionJson(TypedDict):
    number: int
    made_at: str
    kind: str
    author: str
    message: str
    added: int
    changed: int
    removed: int


@dataclass(frozen=True)
class Revision:
    """Describes one saved change. The counts are of ratings, and `kind` is a key of KINDS."""

    number: int
    made_at: datetime
    kind: str
    author: str
    message: str
    added: int
    changed: int
    removed: int

    def to_json(self, lang: str = "en") -> RevisionJson:
        return {
            "number": self.number,
            "made_at": self.made_at.isoformat(),
            "kind": self.kind,
            "author": self.author,
            "message": self.message,
            "added": self.added,
            "changed": self.changed,
            "removed": self.removed,
        }


def plain(value: object, lang: str = "en") -> Any:
    """Return a record, or any part of one, as JSON values with its wording in one language."""
    if isinstance(value, Text):
        return value.get(lang)
    if isinstance(value, Changed | Revision):
        return value.to_json(lang)
    if is_dataclass(value):
        return {attribute.name: plain(getattr(value, attribute.name), lang) for attribute in fields(value)}
    if isinstance(value, Mapping):
        return {key: plain(item, lang) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item, lang) for item in value]
    return value


def compare(
    base: int,
    before: Iterable[Rating],
    after: Iterable[Rating],
    series_before: Iterable[Series] = (),
    series_after: Iterable[Series] = (),
    kind: str = "import",
    built_in: Iterable[RatingKey | str] = (),
) -> Changes:
    """Return the change that turns one set of records into another."""
    units = _sort_out({rating.key: rating for rating in before}, {rating.key: rating for rating in after})
    series = _sort_out(
        {record.id: record for record in series_before}, {record.id: record for record in series_after}
    )
    return Changes(
        base,
        added=units.added,
        changed=units.changed,
        removed=units.removed,
        unchanged=units.unchanged,
        series_added=series.added,
        series_changed=series.changed,
        series_removed=series.removed,
        kind=kind,
        built_in=frozenset(built_in),
    )


class _Compared(NamedTuple, Generic[Record]):
    added: list[Record]
    changed: list[Changed[Record]]
    removed: list[Record]
    unchanged: int


def _sort_out(before: dict[Key, Record], after: dict[Key, Record]) -> _Compared[Record]:
    added = []
    changed = []
    for key, new in after.items():
        old = before.get(key)
        if old is None:
            added.append(new)
        elif old != new:
            changed.append(Changed(old, new))
    removed = [old for key, old in before.items() if key not in after]
    return _Compared(added, changed, removed, unchanged=len(after) - len(added) - len(changed))
