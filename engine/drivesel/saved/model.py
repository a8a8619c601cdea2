"""Describes saved work, which keeps a question and not its answer, so that opening it gives today's answer.

A question is a duty to select for, or a calculation sheet with its inputs.
"""

import base64
import binascii
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Literal

from typing_extensions import TypedDict

from drivesel.calc import Calculation, Upload, calculate, find_sheet
from drivesel.core.errors import InputError
from drivesel.core.fields import Custom, Fields, FieldValue, Flag, Number, Words, inside, optional
from drivesel.core.json_types import Described, JsonObject
from drivesel.core.text import Text, tr
from drivesel.duty import Duty
from drivesel.inference.rulebook import House
from drivesel.quoting.records import Where
from drivesel.reports import phrases
from drivesel.selection import Candidate, Selection, assess, select

KINDS = {"selection": tr("selection"), "calculation": tr("calculation")}

NAME = Words("name", tr("Name"), longest=200)
CUSTOMER = Words("customer", tr("Customer"), longest=200, optional=True)
NOTE = Words("note", tr("Note"), longest=2000, optional=True)
LABELS = Fields([NAME, CUSTOMER, NOTE])


def _read_table(value: object) -> JsonObject:
    if not isinstance(value, Mapping):
        raise InputError(tr("must be a set of keys and values."))
    return dict(value)


def _read_names(value: object) -> list[str]:
    names = value if isinstance(value, list | tuple) else [value]
    if not all(isinstance(name, str) for name in names):
        raise InputError(tr("must be a list of names."))
    return [str(name) for name in names]


_OF_A_SELECTION = optional(
    Custom("duty", tr("Duty"), _read_table, schema={"type": "object"}),
    Words("drive", tr("The chosen drive, if not the recommendation")),
    Custom("series", tr("Series"), _read_names, schema={"type": "array", "items": {"type": "string"}}),
    Flag("single_stage", tr("No stage after the variator")),
    Flag("others", tr("Also list drives from outside our range")),
    Number("limit", tr("Drives to list"), "number", minimum=0, whole=True),
)
_OF_A_CALCULATION = optional(
    Words("sheet", tr("Calculation sheet")),
    Custom("inputs", tr("Inputs"), _read_table, schema={"type": "object"}),
)
QUESTION = Fields([*_OF_A_SELECTION, *_OF_A_CALCULATION])


WorkKind = Literal["selection", "calculation"]


class SearchOptions(TypedDict, total=False):
    """Holds the arguments of `select` that say where to search and how much to list."""

    series: Sequence[str]
    single_stage: bool
    others: bool
    limit: int | None


def select_within(duty: Duty, search: SearchOptions, db: Where = None, house: House = None) -> Selection:
    """Select for the duty, with the options that a form, an address or saved work gives."""
    return select(
        duty,
        db,
        series=search.get("series", ()),
        single_stage=search.get("single_stage", False),
        limit=search.get("limit"),
        house=house,
        others=search.get("others", False),
    )


class SavedQuestionJson(SearchOptions, total=False):
    duty: JsonObject
    drive: str
    sheet: str
    inputs: Annotated[JsonObject, Described("An uploaded table is {file, base64}.")]


@dataclass(frozen=True)
class SavedQuestion:
    """Holds what to ask again: a selection, or a calculation if `sheet` names one.

    `inputs` are the duty's keys as they were typed, or the sheet's inputs. Only a selection has `search`,
    and `drive`, which is the designation that the user chose in place of the recommendation.
    """

    inputs: JsonObject
    sheet: str = ""
    search: SearchOptions = field(default_factory=lambda: SearchOptions())
    drive: str = ""

    @classmethod
    def read(cls, keys: Mapping[str, object]) -> "SavedQuestion":
        """Read the keys of QUESTION, which must be those of either a selection or a calculation."""
        given = QUESTION.read(keys)
        if "sheet" in given and not any(known.key in given for known in _OF_A_SELECTION):
            inputs = {key: _from_json(key, value) for key, value in given.get("inputs", {}).items()}
            return cls(inputs, given["sheet"])
        if "duty" not in given or any(known.key in given for known in _OF_A_CALCULATION):
            message = tr("Give either a duty, or a sheet and its inputs.")
            raise InputError(message)
        return cls(given["duty"], search=_search_options(given), drive=given.get("drive", ""))

    @property
    def kind(self) -> WorkKind:
        return "calculation" if self.sheet else "selection"

    @property
    def duty(self) -> Duty:
        try:
            return Duty(**self.inputs)
        except InputError as error:
            raise InputError(inside("duty", error)) from None

    def select(self, db: Where = None, house: House = None) -> Selection:
        """Select drives for the question's duty, with its search options."""
        return select_within(self.duty, self.search, db, house)

    def answer(self, db: Where = None) -> Selection | Calculation:
        return calculate(self.sheet, self.inputs) if self.sheet else self.select(db)

    def to_json(self) -> SavedQuestionJson:
        """Return the keys that `read` takes."""
        if self.sheet:
            return {
                "sheet": self.sheet,
                "inputs": {key: _to_json(value) for key, value in self.inputs.items()},
            }
        keys: SavedQuestionJson = {"duty": self.inputs, **self.search}
        if self.drive:
            keys["drive"] = self.drive
        return keys


def _search_options(given: Mapping[str, FieldValue]) -> SearchOptions:
    """Pick the options that differ from their defaults. A `limit` of 0 does, as it lists every drive."""
    search: SearchOptions = {}
    if given.get("series"):
        search["series"] = given["series"]
    if given.get("single_stage"):
        search["single_stage"] = True
    if given.get("others"):
        search["others"] = True
    if "limit" in given:
        search["limit"] = given["limit"]
    return search


def _to_json(value: object) -> object:
    """Return a sheet's input as JSON can hold it, with an uploaded file in base64."""
    if isinstance(value, Upload):
        return {"file": value.name, "base64": base64.b64encode(value.content).decode()}
    return value


def _from_json(key: str, value: object) -> object:
    """Undo `_to_json`. An error names the input's `key`."""
    if not (isinstance(value, Mapping) and set(value) == {"file", "base64"}):
        return value
    try:
        return Upload(NAME.read(value["file"], key), base64.b64decode(value["base64"], validate=True))
    except (binascii.Error, TypeError, ValueError):
        message = tr("must hold a file's name and its content in base64.")
        raise InputError(message, key) from None


def drive_named(selection: Selection, designation: str, db: Where = None) -> Candidate:
    """Return the named drive as the selection lists it, or else assess it for the same duty."""
    return phrases.find_drive(selection, designation) or assess(selection.duty, designation, db)


def outcome_of(answer: Selection | Calculation) -> str:
    """Return the recommended designation or the sheet's verdict; empty where there is none."""
    if isinstance(answer, Calculation):
        return answer.verdict or ""
    return answer.offer.designation if answer.offer else ""


class SavedWorkJson(SavedQuestionJson):
    id: int
    name: str
    note: str
    customer: str | None
    outcome: Annotated[str, Described("The recommendation, or the sheet's verdict, when it was saved.")]
    version: int
    author: str
    changed_by: str
    changed_at: str
    kind: WorkKind


@dataclass(frozen=True)
class SavedWork:
    """Holds a saved question. `outcome` was its answer when it was saved, and `author` first saved it."""

    id: int
    name: str
    note: str
    customer: Text | None
    question: SavedQuestion
    outcome: str
    version: int
    author: str
    changed_by: str
    changed_at: str

    @property
    def subject(self) -> Text:
        """Return the drive, or the sheet's title."""
        if self.question.sheet:
            return find_sheet(self.question.sheet).title
        return Text.of(self.question.drive or self.outcome)

    def remarks(self, answer: Selection | Calculation, db: Where = None) -> list[Text]:
        """Say how today's answer differs from the one that was saved."""
        outcome = outcome_of(answer)
        if isinstance(answer, Calculation):
            changed = tr("The verdict has changed since this was saved.")
            return [changed] if outcome != self.outcome else []
        remarks = []
        if outcome != self.outcome:
            changed = tr("The recommendation has changed since this was saved, from {then} to {now}.")
            remarks.append(changed.format(then=self.outcome or tr("none"), now=outcome or tr("none")))
        if name := self.question.drive:
            try:
                today = phrases.VERDICTS[drive_named(answer, name, db).verdict]
            except InputError:
                today = tr("no longer in the catalogue")
            chosen = tr("The chosen drive, {drive}: {today}.")
            remarks.append(chosen.format(drive=name, today=today))
        return remarks

    def to_json(self, lang: str = "en") -> SavedWorkJson:
        return {
            "id": self.id,
            "name": self.name,
            "note": self.note,
            "customer": None if self.customer is None else self.customer.get(lang),
            "outcome": self.outcome,
            "version": self.version,
            "author": self.author,
            "changed_by": self.changed_by,
            "changed_at": self.changed_at,
            "kind": self.question.kind,
            **self.question.to_json(),
        }
