"""Declares the one kind of input that only sheets have, which is a table in a file of its own."""

from dataclasses import dataclass
from typing import NamedTuple

from drivesel.core.errors import InputError
from drivesel.core.fields import Field
from drivesel.core.text import Text, tr


class Upload(NamedTuple):
    """An upload is a file's name and its bytes."""

    name: str
    content: bytes


@dataclass(frozen=True)
class TableFile(Field):
    """Takes a CSV or spreadsheet file, which the sheet gets as an `Upload`.

    Text of several lines is taken as the CSV itself, so an `example` needs no second file. Only
    `calculate_file` turns a path into an upload: `calculate` never reads the disk.
    """

    kind = "file"

    def _read(self, value: object) -> Upload:
        if isinstance(value, Upload):
            return value
        if isinstance(value, str) and "\n" in value.strip():
            return Upload(f"{self.key}.csv", value.encode("utf-8", "replace"))
        raise InputError(tr("must be an uploaded file, or the lines of a CSV table."))

    def show(self, value: Upload) -> Text:
        return Text.of(value.name)

    def accepts(self) -> Text:
        return tr("a CSV or XLSX file, or lines of CSV")
