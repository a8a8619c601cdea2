"""Turns a table's row into an enquiry, reading the trade words in its cells."""

from collections.abc import Sequence
from dataclasses import replace

from drivesel.batch.columns import (
    QUANTITY,
    RANGE_KEYS,
    REMARK,
    choice_meant,
    holds_ratios,
    holds_remarks,
    naming_headings,
)
from drivesel.batch.enquiries import Enquiry, EnquiryFinding, with_duty, with_remarks_applied
from drivesel.batch.remarks import Remark, mentions_in, says_nothing
from drivesel.catalogue.type_codes import read_type_code
from drivesel.core.errors import InputError
from drivesel.core.text import tr
from drivesel.duty.consistency import LOAD_KEYS
from drivesel.duty.keys import duty_keys
from drivesel.knowledge.motors import nominal_speed
from drivesel.tabular import Heading, Row, Table
from drivesel.tabular.values.cells import cell_text

_SPEED_KEYS = ("speed", "speed_min", "speed_max", "points", "application")
_USUAL_POLES = 4
_USUAL_SUPPLY_HZ = 50
_FROM_RATIO = tr("The row has no speed, so {speed} r/min was worked out for a four-pole motor.")


def enquiry_of(table: Table, row: Row, place: int | str, titles: Sequence[Remark]) -> Enquiry:
    """Read one row, with the `titles` that stand over it. A bad row carries its problems."""
    reader = _RowReader(table, row)
    remarks = (*reader.remarks, *titles)
    enquiry = Enquiry(place, reader.quantity(), reader.keys, remarks, problems=tuple(reader.problems))
    enquiry = with_remarks_applied(enquiry)
    if enquiry.problems:
        return enquiry
    try:
        return with_duty(_with_speed_from_ratio(enquiry, reader.ratio()))
    except InputError as error:
        problems = (table.problem(problem.message, row, problem.field) for problem in error.problems)
        return replace(enquiry, problems=tuple(problems))


def _with_speed_from_ratio(enquiry: Enquiry, ratio: float | None) -> Enquiry:
    """Work out the speed of a row that gives only a gear ratio.

    Unless the row gives the motor's speed too, a four-pole motor is assumed, and that is marked to check.
    """
    keys = enquiry.keys
    if not ratio or any(key in keys for key in _SPEED_KEYS):
        return enquiry
    given = duty_keys().read({key: keys.get(key) for key in ("input_speed", "supply_hz")})
    supply_hz = given.get("supply_hz", _USUAL_SUPPLY_HZ)
    input_speed = given.get("input_speed") or nominal_speed(_USUAL_POLES, supply_hz)
    speed = round(input_speed / ratio, 1)
    doubts = []
    if "input_speed" not in given:
        doubts.append(EnquiryFinding(f"i={ratio:g}", _FROM_RATIO.format(speed=speed)))
    return replace(enquiry, keys={**keys, "speed": speed}, to_check=tuple(doubts))


class _RowReader:
    """Sorts a row's cells into duty `keys`, `remarks` and `problems`."""

    def __init__(self, table: Table, row: Row) -> None:
        self._table = table
        self._row = row
        self.keys: dict[str, object] = {}
        self.remarks: list[Remark] = []
        self.problems = list(row.problems)
        name_heading = self._take_name()
        for heading in table.headings:
            is_unused = not (heading.key or heading.ignored or heading is name_heading)
            if heading.key and heading.key in duty_keys():
                self._read_key(heading, heading.key)
            elif heading.key == REMARK or is_unused:
                self._read_remark(heading)
        self._take_machine_as_name()

    def quantity(self) -> int | None:
        """Return the row's quantity, which is 1 if it gives none, and None if its cell is bad."""
        heading = self._table.heading(QUANTITY.key)
        if heading and self._is_bad(heading):
            return None
        return self._row.values.get(QUANTITY.key) or 1

    def ratio(self) -> float | None:
        """Read the row's gear ratio, written as 30, 30:1 or 1:30."""
        for heading in self._table.unknown:
            if holds_ratios(heading.text):
                code = read_type_code("i=" + self._text(heading).removeprefix("i="))
                return None if code.words or code.contradicted else code.ratio
        return None

    def _is_bad(self, heading: Heading) -> bool:
        return any(problem.field == heading.place for problem in self.problems)

    def _text(self, heading: Heading) -> str:
        cells = self._row.cells
        return cell_text(cells[heading.index]).strip() if heading.index < len(cells) else ""

    def _take_name(self) -> Heading | None:
        """Name a row that has no name from a column such as `Description`, and return that column."""
        if self._row.values.get("name"):
            return None
        for heading in naming_headings(self._table.unknown):
            text = self._text(heading)
            if any(character.isalpha() for character in text):
                self.keys["name"] = text
                return heading
        return None

    def _read_key(self, heading: Heading, key: str) -> None:
        value = self._row.values.get(key)
        if self._is_bad(heading):
            self._read_bad_cell(heading, key)
        elif isinstance(value, tuple) and key in RANGE_KEYS:
            self._read_range(key, value)
        elif isinstance(value, str) and key != "application" and not _is_valid(key, value):
            self._read_trade_word(heading, key, value)
        elif value is not None:
            self.keys[key] = value

    def _read_range(self, key: str, ends: tuple[float, ...]) -> None:
        """Read a cell such as `200-900` as the keys for the two ends of the range."""
        has_own_ends = any(self._row.values.get(f"{key}_{end}") is not None for end in ("min", "max"))
        if min(ends) == max(ends) or has_own_ends:
            # Beside columns for the two ends, the duty refuses this key and says why.
            self.keys[key] = ends[0]
        else:
            self.keys[f"{key}_min"] = min(ends)
            self.keys[f"{key}_max"] = max(ends)

    def _read_bad_cell(self, heading: Heading, key: str) -> None:
        """Take a cell that is no number, such as `24/7`, as a remark if that wholly states the key."""
        remark = Remark(self._text(heading), "row")
        if any(mention.is_whole and key in (mention.values or ()) for mention in mentions_in(remark)):
            self.remarks.append(remark)
            self.problems = [problem for problem in self.problems if problem.field != heading.place]
        else:
            self.keys[key] = remark.text

    def _read_trade_word(self, heading: Heading, key: str, word: str) -> None:
        """Read `Foot` as a choice and `Flange` as a remark. Any other word is left for the duty to refuse."""
        under_header = Remark(f"{heading.text}: {word}", "row")
        under_key = Remark(f"{key}: {word}", "row")
        if choice := choice_meant(key, word):
            self.keys[key] = choice
        elif key in ("mounting", "load") and mentions_in(under_key):
            # The customer's own header is kept, if the remark is understood with it.
            self.remarks.append(under_header if mentions_in(under_header) else under_key)
        else:
            self.keys[key] = word

    def _read_remark(self, heading: Heading) -> None:
        """Keep a remark. An unknown column may be the office's own, so it is kept only if it matters."""
        text = self._row.values.get(REMARK) if heading.key else self._text(heading)
        if not text or says_nothing(text):
            return
        has_label = heading.text and not heading.key
        remark = Remark(f"{heading.text}: {text}" if has_label else text, "row")
        if heading.key or holds_remarks(heading.text) or mentions_in(remark):
            self.remarks.append(remark)

    def _take_machine_as_name(self) -> None:
        """Take `Application: conveyor` as a mere name, where the row gives the load at the shaft instead.

        It stays the application if the row has any of a machine's own figures, or is a sound duty as it is.
        """
        has_load = any(key in self.keys for key in (*LOAD_KEYS, "motor_power"))
        has_machine_figures = any(duty_keys()[key].group == "machine" for key in self.keys)
        machine = self.keys.get("application")
        if not machine or not has_load or has_machine_figures or _takes_shaft_load(self.keys):
            return
        del self.keys["application"]
        if "name" in self.keys:
            self.remarks.append(Remark(str(machine), "name"))
        else:
            self.keys["name"] = machine


def _takes_shaft_load(keys: dict[str, object]) -> bool:
    """Tell whether the row is a sound duty with its machine, as a pump that is given its power is."""
    try:
        with_duty(Enquiry(0, 1, keys))
    except InputError:
        return False
    return True


def _is_valid(key: str, value: str) -> bool:
    try:
        duty_keys()[key].read(value)
    except InputError:
        return False
    return True
