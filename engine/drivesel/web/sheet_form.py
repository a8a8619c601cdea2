"""Makes a calculation sheet's form from its declared inputs."""

from collections.abc import Mapping
from dataclasses import replace

from drivesel.calc.inputs import TableFile
from drivesel.calc.sheet import Sheet
from drivesel.core.fields import MAX_ROWS, Choice, Field, Rows, Words
from drivesel.core.json_types import JsonObject
from drivesel.core.text import tr
from drivesel.web.forms import Control, Form, FormSection, control, typed_form

SPARE_ROWS = 2


def _control(item: Field, name: str) -> Control:
    has_no_default = item.optional and item.default is None
    placeholder = tr("optional") if has_no_default else None
    box = control(item, placeholder=placeholder, wide=isinstance(item, Words | Choice))
    return replace(box, name=name, required=False)


def sheet_values(sheet: Sheet, inputs: JsonObject) -> dict[str, str]:
    """Return a sheet's inputs as its form's values."""
    values: dict[str, object] = {}
    for key, item in sheet.declared.items():
        if not isinstance(item, Rows):
            values[key] = inputs.get(key)
            continue
        column_keys = [column.key for column in item.columns]
        for n, row in enumerate(inputs.get(key) or (), 1):
            # A row is given either by its keys or as a list in the columns' order.
            cells = row.items() if isinstance(row, Mapping) else zip(column_keys, row, strict=False)
            values |= {f"{key}[{n}].{column}": cell for column, cell in cells}
    return {name: typed_form(value) for name, value in values.items() if value is not None}


def example_values(sheet: Sheet) -> dict[str, str]:
    return sheet_values(sheet, sheet.example)


class SheetForm(Form):
    """Holds a box for each input of a sheet, and a group of boxes for each row of a table input.

    A row's boxes are named as their errors are, as in `steps[2].load`.
    """

    def __init__(self, sheet: Sheet, typed: Mapping[str, str]) -> None:
        self.sheet = sheet
        values = dict(typed)
        self.rows = {item.key: _close_up(item, values) for item in sheet.inputs if isinstance(item, Rows)}
        plain = []
        tables = []
        for item in sheet.fields:
            if isinstance(item, Rows):
                tables += self._row_sections(item)
            elif isinstance(item, TableFile):
                pasted = tr("Or the table as text")
                plain += [
                    Control(f"{item.key}:file", item.label, "file", hint=item.note, wide=True),
                    Control(f"{item.key}:kept", "", "hidden"),
                    Control(item.key, pasted, "area"),
                ]
            else:
                plain.append(_control(item, item.key))
        super().__init__([FormSection(None, plain), *tables], values)

    def _row_sections(self, item: Rows) -> list[FormSection]:
        """Make a section for each row that is filled in, and for a few spare ones."""
        title = tr("{label}: row {n}")
        return [
            FormSection(
                title.format(label=item.label, n=n),
                [_control(column, f"{item.key}[{n}].{column.key}") for column in item.columns],
                folded=True,
            )
            for n in range(1, min(len(self.rows[item.key]) + SPARE_ROWS, MAX_ROWS) + 1)
        ]

    def inputs(self) -> dict[str, object]:
        """Return what was typed, as the sheet takes it."""
        return {key: self.rows.get(key) or self.values.get(key, "") for key in self.sheet.declared}


def _close_up(item: Rows, values: dict[str, str]) -> list[dict[str, str]]:
    """Return a table's rows that hold something, and close up the gaps between them in `values`.

    The sheet numbers its errors by the rows that it is given, so the boxes must be numbered alike.
    """
    typed = (
        {column.key: values.pop(f"{item.key}[{n}].{column.key}", "") for column in item.columns}
        for n in range(1, MAX_ROWS + 1)
    )
    rows = [row for row in typed if any(cell.strip() for cell in row.values())]
    for n, row in enumerate(rows, 1):
        values |= {f"{item.key}[{n}].{key}": cell for key, cell in row.items()}
    return rows
