"""Declares a sheet, finds the declared ones, and runs them."""

import importlib
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from typing_extensions import TypedDict

from drivesel.calc.calculation import Calculation, Given
from drivesel.calc.inputs import TableFile, Upload
from drivesel.calc.worksheet import Worksheet, no_finite_value
from drivesel.core.citations import cite
from drivesel.core.documents import read_document
from drivesel.core.errors import InputError, NotFoundError, quoted, suggestion
from drivesel.core.fields import Field, Fields, FieldValue, Words
from drivesel.core.files import read_bytes
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr

MAX_TABLE_BYTES = 20 * 2**20

_SUBJECT = Words("name", tr("Project or part, for the title block"), optional=True)


class SheetJson(TypedDict):
    name: str
    title: str
    summary: str
    source: str
    inputs: list[JsonObject]


@dataclass(frozen=True)
class Sheet:
    """A sheet is one engineering method. `work` writes it out on a `Worksheet`, from the checked `inputs`.

    `source` is a key of kb/bibliography.toml and a place, such as "handbook section 2.4.2".
    """

    name: str
    title: Text
    summary: Text
    source: str
    inputs: tuple[Field, ...]
    work: Callable[[Worksheet], None]

    @property
    def fields(self) -> tuple[Field, ...]:
        """Return the declared inputs, after the free-text `name` that every sheet takes."""
        return (_SUBJECT, *(field for field in self.inputs if field.key != _SUBJECT.key))

    @cached_property
    def declared(self) -> Fields:
        return Fields(self.fields, tr("is not an input of this sheet.{hint}"))

    @property
    def example(self) -> dict[str, FieldValue]:
        """Return the inputs of the sheet's example, by key."""
        return {field.key: field.example for field in self.inputs if field.example is not None}

    def run(self, inputs: Mapping[str, object]) -> Calculation:
        """Check the inputs and work through the method. Bad or out-of-range input raises InputError."""
        if not isinstance(inputs, Mapping):
            raise InputError(tr("The inputs must be a set of keys and values."))
        typed = self.declared.read(inputs)
        values = dict.fromkeys(self.declared) | self.declared.defaults | typed
        assumed = self.declared.defaults.keys() - typed.keys()
        given = [Given(field, values[field.key], assumed=field.key in assumed) for field in self.fields]
        worksheet = Worksheet(given)
        try:
            self.work(worksheet)
        except ArithmeticError:
            raise no_finite_value(self.title) from None
        subject, *method_inputs = given
        return Calculation(
            name=self.name,
            title=self.title,
            source=cite(self.source),
            subject=subject.value,
            given=[entry for entry in method_inputs if entry.value is not None],
            working=worksheet.working,
            results=worksheet.results,
            checks=worksheet.checks,
            notes=worksheet.notes,
            exports=worksheet.exports,
        )

    def to_json(self, lang: str = "en") -> SheetJson:
        return {
            "name": self.name,
            "title": self.title.get(lang),
            "summary": self.summary.get(lang),
            "source": cite(self.source).get(lang),
            "inputs": [field.to_json(lang) for field in self.fields],
        }


@cache
def all_sheets() -> Mapping[str, Sheet]:
    """Return every sheet by name, in alphabetical order."""
    sheets: dict[str, Sheet] = {}
    for module in pkgutil.iter_modules([str(Path(__file__).parent / "sheets")]):
        members = vars(importlib.import_module(f"{__package__}.sheets.{module.name}")).values()
        sheets |= {member.name: member for member in members if isinstance(member, Sheet)}
    return dict(sorted(sheets.items()))


def find_sheet(name: str) -> Sheet:
    """Return the sheet of this name, or raise NotFoundError."""
    if name not in all_sheets():
        message = tr("{name} is not a calculation sheet.{hint} 'drivesel calc' lists them.")
        raise NotFoundError(message.format(name=quoted(name), hint=suggestion(name, all_sheets())))
    return all_sheets()[name]


def calculate(name: str, inputs: Mapping[str, object]) -> Calculation:
    """Run a sheet. Bad or out-of-range input raises InputError. No input is ever read as a path.

    >>> round(calculate("hertz-line", {"load": "1 kN", "length": 10, "r1": 25})["max_pressure"])
    380
    """
    return find_sheet(name).run(inputs)


def read_input_file(sheet: Sheet, path: str | Path) -> JsonObject:
    """Read a TOML or JSON file of inputs. A table file that it names is found beside it."""
    inputs = read_document(path)
    for field in sheet.inputs:
        value = inputs.get(field.key)
        # Text of several lines is the table itself, and no file's name.
        if isinstance(field, TableFile) and isinstance(value, str) and value and "\n" not in value.strip():
            table_path = Path(path).parent / value.strip()
            inputs[field.key] = Upload(table_path.name, read_bytes(table_path, MAX_TABLE_BYTES))
    return inputs


def calculate_file(name: str, path: str | Path) -> Calculation:
    """Run a sheet on a TOML or JSON file. A table file that it names is found beside it."""
    sheet = find_sheet(name)
    try:
        return sheet.run(read_input_file(sheet, path))
    except InputError as error:
        raise error.located(str(path)) from None
