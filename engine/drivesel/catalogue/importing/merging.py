"""Lays drafts over the stored units, keeping every number traceable."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import MISSING, fields
from operator import attrgetter

from drivesel.catalogue.columns import DIMENSION_KEYS, FIGURE_KEYS
from drivesel.catalogue.db.table_rows import label
from drivesel.catalogue.importing.drafts import KEY_FIELDS, Draft, Log, UnitValues
from drivesel.catalogue.packed import number_text
from drivesel.catalogue.records import Correction, Rating
from drivesel.catalogue.spelling import fold
from drivesel.core.fields import FieldValue
from drivesel.core.text import Text, tr

# Every attribute of a `Rating`, in the order of its constructor.
_DEFAULTS: UnitValues = {
    field.name: None if field.default is MISSING else field.default for field in fields(Rating)
}
_NEVER_NONE = [name for name, default in _DEFAULTS.items() if default is not None]
_all_values = attrgetter(*_DEFAULTS)
_RATED_KEYS = (*FIGURE_KEYS, "points", "slower_inputs")
# A unit's source reads `the book; changed in a.csv, row 7; changed in b.csv, row 9`.
_CHANGED_IN = "; changed in "
_MOST_CHANGES_CITED = 3
# A source that an import wrote, and no person: `maker.csv, row 7`.
_FILE_CITATION = re.compile(r"[^;]*\.\w{3,4}, (?:sheet |page |row )[^;]*\d")
# This many of the units that a row could mean are enough to show which columns tell them apart.
_UNITS_COMPARED = 50

_WHICH = tr("matches {n} units of the series. Add the column {columns} to say which.")
_ZEROS_LOST = tr(
    "looks like model {model} without its zeros, which Excel drops from a CSV file. Edit an XLSX export."
)
_DROPPED = tr("the recorded correction is dropped, because the value it describes has changed.")
_RENAMED = tr("another unit has this designation, so this one was given its own.")


def match_stored(drafts: Sequence[Draft], stored: Sequence[Rating], log: Log) -> None:
    """Find each draft's unit, by as much of the key as its file has columns for."""
    if not stored:
        return
    by_key: dict[tuple[FieldValue, ...], Rating] = {rating.key: rating for rating in stored}
    models = {(rating.series, rating.model) for rating in stored}
    # A model such as `040`, by its series and its name without leading zeros.
    with_zeros = {(series, model.lstrip("0")): model for series, model in models if model.isdecimal()}
    # The stored units by part of their key, for each set of key columns that some draft has.
    indexes: dict[tuple[str, ...], dict[tuple[FieldValue, ...], list[Rating]]] = {}
    for draft in drafts:
        values = draft.values
        if "variant" in values:
            values["variant"] = values["variant"] or ""
        draft.stored = by_key.get(tuple(values.get(name, _DEFAULTS[name]) for name in KEY_FIELDS))
        if draft.stored:
            continue
        model = (values["series"], values["model"])
        if model in with_zeros and model not in models:
            log.refuse(draft, _ZEROS_LOST.format(model=with_zeros[model]), "model")
        key_names = tuple(name for name in KEY_FIELDS if name in values)
        if key_names not in indexes:
            indexes[key_names] = _indexed_by(key_names, stored)
        matches = indexes[key_names].get(tuple(values[name] for name in key_names), [])
        if len(matches) == 1:
            draft.stored = matches[0]
        else:
            draft.alike = matches


def _indexed_by(
    names: Sequence[str], ratings: Iterable[Rating]
) -> dict[tuple[FieldValue, ...], list[Rating]]:
    """Group ratings by their values for two or more attributes."""
    values_of = attrgetter(*names)
    index: dict[tuple[FieldValue, ...], list[Rating]] = {}
    for rating in ratings:
        index.setdefault(values_of(rating), []).append(rating)
    return index


def refuse_ambiguous(drafts: Sequence[Draft], log: Log) -> None:
    """Refuse each draft that could mean several stored units, naming the columns that would say which."""
    for draft in drafts:
        if draft.alike and not draft.stored:
            units = draft.alike[:_UNITS_COMPARED]
            columns = [name for name in KEY_FIELDS if len({getattr(unit, name) for unit in units}) > 1]
            log.refuse(draft, _WHICH.format(n=len(draft.alike), columns=Text.join(columns)), "model")


def merged_values(draft: Draft, citation: str, log: Log) -> UnitValues:
    """Return every attribute of the draft's rating, in the order of `Rating`'s constructor.

    A column that the file lacks leaves the stored value alone.
    """
    old = dict(zip(_DEFAULTS, _all_values(draft.stored), strict=True)) if draft.stored else None
    values = (old or _DEFAULTS) | draft.values
    # While the speeds are the same, what was printed or set before outranks what the table only implies.
    if old and all(values[name] == old[name] for name in ("speed_max", "slower_inputs")):
        values |= {name: old[name] for name in draft.implied if old[name] is not None}
    for name in _NEVER_NONE:
        if values[name] is None:
            values[name] = _DEFAULTS[name]
    if old is None:
        values["source"] = values["source"] or citation
        if not values["dimension_source"] and any(map(values.get, DIMENSION_KEYS)):
            values["dimension_source"] = values["source"]
    else:
        values["designation"] = values["designation"] or old["designation"]
        _update_sources(values, old, draft, citation)
    if values["corrections"]:
        _drop_stale_corrections(values, old, draft, log)
    return values


def _update_sources(values: UnitValues, old: UnitValues, draft: Draft, citation: str) -> None:
    """Cite the file for a stored unit's changed ratings or dimensions, unless the row has a new source."""
    for name, described_keys in (("source", _RATED_KEYS), ("dimension_source", DIMENSION_KEYS)):
        original, _, _ = old[name].partition(_CHANGED_IN)
        has_new_source = values[name] not in ("", old[name], original)
        if has_new_source:
            continue
        if all(values[key] == old[key] for key in described_keys):
            values[name] = old[name]
            continue
        # What the file does not speak of still comes from where it did.
        speaks_of_all = all(key in draft.values or not old[key] for key in described_keys)
        values[name] = _changed_source(
            old[name], citation, replaces_all=speaks_of_all and not draft.keeps_stored
        )


def _changed_source(old: str, citation: str, replaces_all: bool) -> str:
    """Return the source of figures that a file changed. They must not go on citing only the old book.

    `replaces_all` says that the file gives every figure, so that none is left from an earlier source.
    """
    original, *changes = old.split(_CHANGED_IN)
    if not original or (replaces_all and _FILE_CITATION.fullmatch(original)):
        return citation
    earlier = (
        [] if replaces_all else [change for change in changes[-_MOST_CHANGES_CITED:] if change != citation]
    )
    if original == citation and not earlier:
        return original
    return _CHANGED_IN.join((original, *earlier, citation))


def _drop_stale_corrections(values: UnitValues, old: UnitValues | None, draft: Draft, log: Log) -> None:
    corrections = values["corrections"]
    holding = tuple(correction for correction in corrections if _still_holds(correction, values, old))
    stale_fields = dict.fromkeys(correction.field for correction in corrections if correction not in holding)
    for name in stale_fields:
        log.note(draft, _DROPPED, name)
    values["corrections"] = holding


def _still_holds(correction: Correction, values: UnitValues, old: UnitValues | None) -> bool:
    """Return whether a recorded misprint or accepted finding still describes the unit's values."""
    if correction.field not in values:
        return True  # refused once the unit is validated
    if old and correction in old["corrections"]:
        # An accepted finding depends on all the rated figures, and a misprint on its one field.
        described_keys = _RATED_KEYS if correction.accepts else (correction.field,)
        return all(values[key] == old[key] for key in described_keys)
    # The rest came with the file.
    if correction.accepts:
        return True
    value = values[correction.field]
    try:
        return float(correction.used) == value or correction.used == value
    except ValueError:
        return correction.used == (value or "")


class Designations:
    """Hands out designations that no other unit has, as the catalogue looks them up."""

    def __init__(self, others: Iterable[str]) -> None:
        self._taken = set(map(fold, others))
        self._repeats: dict[str, int] = {}

    def settle(self, rows: Sequence[tuple[Draft, UnitValues]], log: Log) -> None:
        """Set each row's designation.

        Stored units keep theirs. Those that the file gives are handed out next, and made-up ones last.
        """
        unsettled = []
        for draft, values in rows:
            designation = values["designation"]
            if draft.stored and designation and designation == draft.stored.designation:
                self._taken.add(fold(label(draft.stored)))
            else:
                unsettled.append((draft, values))
        for draft, values in unsettled:
            if values["designation"] and not self._take(values["designation"]):
                values["designation"] = ""
                log.note(draft, _RENAMED, "designation")
        for _, values in unsettled:
            if not values["designation"]:
                values["designation"] = self._take_numbered(_designation_from_key(values))

    def _take_numbered(self, plain: str) -> str:
        """Take this designation if it is free, and otherwise the next free one such as `R47 #2`."""
        name = plain
        while not self._take(name):
            self._repeats[plain] = self._repeats.get(plain, 1) + 1
            name = f"{plain} #{self._repeats[plain]}"
        return name

    def _take(self, name: str) -> bool:
        """Take a designation, and return whether it was free."""
        count = len(self._taken)
        self._taken.add(fold(name))
        return len(self._taken) > count


def _designation_from_key(values: UnitValues) -> str:
    """Make up a designation such as `R R47 1.5kW 4P i=24.99`."""
    parts = [values["series"], values["model"], values["variant"]]
    if values["motor_kw"] is not None:
        parts.append(f"{values['motor_kw']:.4g}kW")
    if values["poles"] is not None:
        parts.append(f"{values['poles']}P")
    if values["ratio"] is not None:
        decimals = 2 if values["ratio"] >= 1 else 4
        parts.append(f"i={number_text(round(values['ratio'], decimals))}")
    return " ".join(filter(None, parts))
