"""Makes the form of a draft's table: the cells of each line and part, and the choices for all lines."""

from collections.abc import Iterator, Mapping

from drivesel.quoting.fields import to_mapping
from drivesel.quoting.quotes.keys import LINE, PART
from drivesel.quoting.quotes.model import Line
from drivesel.quoting.quotes.parts_table import PartRow, part_rows
from drivesel.quoting.quotes.quotation import Quotation
from drivesel.quoting.quotes.quotations import changed_parts
from drivesel.reports.overrides import wording
from drivesel.web import quotation_fields as fields
from drivesel.web.forms import VERSION, Control, FormKeys, FormSection, as_typed
from drivesel.web.quotation_fields import QuotingForm

_LINE_CELLS = fields.controls(LINE, "quantity unit_price discount cost")
_PART_CELLS = fields.controls(PART, "stock_code unit_price cost")
# A longer draft opens one line's parts at a time, as a form may hold only so many fields.
_MOST_LINES_WITH_PARTS = 100


class DraftTable(QuotingForm):
    """Holds a draft's editable cells. Only a cell that differs from the draft counts as a change.

    A line's cell is named like `lines[2].quantity`, and a part's like `lines[2].parts.<item>.cost`.

    `parts` holds the rows of parts by line number: those of every line, or in a long draft those of the
    `opened_line` alone.
    """

    def __init__(self, quotation: Quotation, posted: Mapping[str, str], opened_line: str = "") -> None:
        self._quotation = quotation
        phrases = wording("quotation")
        is_short = len(quotation.lines) <= _MOST_LINES_WITH_PARTS
        self.parts = {
            number: part_rows(line, phrases)
            for number, line in quotation.numbered_lines
            if is_short or number == opened_line
        }
        self.choice_boxes = fields.common_choice_boxes(quotation)
        cells = [cell for number, line in quotation.numbered_lines for cell in self._cells(number, line)]
        self._draft_values = {control.name: value for control, value in cells}
        self._draft_values |= fields.common_choice_values(quotation)
        controls = [VERSION, *self.choice_boxes, *(control for control, _ in cells)]
        values = {"version": str(quotation.version), **self._draft_values, **posted}
        super().__init__([FormSection(None, controls)], values)

    def _cells(self, number: str, line: Line) -> Iterator[tuple[Control, str]]:
        """Yield each of the line's boxes, with the value that the draft gives it."""
        request = to_mapping(line.request)
        line_values = {"quantity": "1"} | as_typed(request)
        for cell in _LINE_CELLS:
            box = Control(f"lines[{number}].{cell.name}", cell.label, unit=cell.unit)
            yield box, line_values.get(cell.name, "")
        for row in self._editable_parts(number):
            prefix = _part_prefix(number, row)
            part_values = as_typed(request.get("parts", {}).get(row.price.item, {}))
            for cell in _PART_CELLS:
                yield Control(f"{prefix}{cell.name}", cell.label), part_values.get(cell.name, "")
            yield Control(f"{prefix}included", ""), "yes" if row.is_included else "no"

    def _editable_parts(self, number: str) -> list[PartRow]:
        """List the parts that have boxes. Two equal wheels are one item, so only the first has them."""
        by_item: dict[str, PartRow] = {}
        for row in self.parts.get(number, ()):
            if not row.is_option:
                by_item.setdefault(row.price.item, row)
        return list(by_item.values())

    def part_prefix(self, number: str, row: PartRow) -> str | None:
        """Return the prefix of the names of a part's boxes, or None if it has no boxes."""
        has_boxes = any(row is editable for editable in self._editable_parts(number))
        return _part_prefix(number, row) if has_boxes else None

    def line_changes(self) -> dict[int, FormKeys]:
        """Return the changed keys of each line that has any, by the line's number."""
        changed = {
            name: typed for name, typed in self.read().items() if typed != self._draft_values.get(name, "")
        }
        changes = {}
        for number, line in self._quotation.numbered_lines:
            keys = _cells_under(changed, f"lines[{number}].", _LINE_CELLS)
            keys |= self._part_changes(changed, number, line)
            if keys:
                changes[int(number)] = keys
        return changes

    def _part_changes(self, changed: Mapping[str, str], number: str, line: Line) -> FormKeys:
        """Return the line's new `parts`, `include` and `exclude`, as far as its parts' cells changed."""
        parts = {}
        ticks = {}
        for row in self._editable_parts(number):
            prefix = _part_prefix(number, row)
            if keys := _cells_under(changed, prefix, _PART_CELLS):
                parts[row.price.item] = keys
            if f"{prefix}included" in changed and row.may_be_left_out:
                ticks[row.price.kind] = changed[f"{prefix}included"] == "yes"
        changes: FormKeys = {"parts": changed_parts(line, parts)} if parts else {}
        if ticks:
            request = line.request
            scope = dict.fromkeys(request.include, True) | dict.fromkeys(request.exclude, False) | ticks
            changes["include"] = [kind for kind, is_included in scope.items() if is_included]
            changes["exclude"] = [kind for kind, is_included in scope.items() if not is_included]
        return changes

    def header_changes(self) -> FormKeys:
        return fields.common_choice_changes(self.read(), self._quotation)


def _part_prefix(number: str, row: PartRow) -> str:
    return f"lines[{number}].parts.{row.price.item}."


def _cells_under(changed: Mapping[str, str], prefix: str, cells: list[Control]) -> FormKeys:
    """Pick out the changed cells of one line or part, and name them without their prefix."""
    return {cell.name: changed[prefix + cell.name] for cell in cells if prefix + cell.name in changed}
