"""Maps the headers whose meaning only their cells or their neighbours show, for a second reading.

Each function here knows one habit of makers, and gives entries for a mapping: from a header to a column's
key, or to `IGNORE`. `files.read_file` then reads the file again with them.
"""

import re
from collections.abc import Container, Sequence

from drivesel.catalogue.columns import is_no_rating
from drivesel.knowledge.headers import header_words
from drivesel.tabular import IGNORE, Heading, Table
from drivesel.tabular.headers import Headers, folded
from drivesel.tabular.layout.regions import CELLS
from drivesel.tabular.phrases.units import dimensions
from drivesel.tabular.values.cells import cell_text

# A motor's type: `Y2-71M2`, `АИР80` or `71B4`.
_MOTOR_TYPE = re.compile(r"[A-Za-zА-я]{1,5}\d? ?-?\d{2,3}.*|\d{2,3} ?[A-Za-z]{1,3}[ /-]*\d.*")
# A folded header that is a bare unit of power: `kw`, `pkw`, `hp1`.
_BARE_POWER = re.compile("p?(kw|hp)1?")
# This many rows are enough to show what a column holds.
_CELLS_SEEN = 200


def mapping_by_content(tables: Sequence[Table], headers: Headers) -> dict[str, str]:
    """Map the headers that the cells explain. `headers` holds the user's own mapping, which overrules."""
    mapping = {}
    for table in tables:
        # Several headers may be rivals for one key.
        by_key: dict[str, list[Heading]] = {}
        for heading in table.headings:
            match = None if heading.stated else headers.match(heading.text)
            if match is None or match.column is None:
                continue
            if heading.ignored and is_no_rating(heading.text):
                mapping[heading.text] = IGNORE
            else:
                by_key.setdefault(match.column.key, []).append(heading)
        mapping |= _bare_power_units(table, has_power="motor_kw" in by_key or "input_power" in by_key)
        mapping |= _bare_torque_unit(table)
        mapping |= _single_letters(table, by_key)
        mapping |= _motor_types(table, by_key.get("motor_kw", []))
        mapping |= _rival_models(table, by_key.get("model", []))
        if not table.heading("model"):
            mapping |= _model_with_series(table, headers)
            mapping |= _model_under_series(table)
        mapping |= _nominal_ratio(by_key.get("ratio", []))
        mapping |= _two_torques(table, by_key.get("torque", []), tables)
    # A matrix whose rows are load classes is a table of service factors.
    matrices = [table for table in tables if any(heading.text == CELLS for heading in table.unknown)]
    if matrices and all(table.heading("load_class") for table in matrices):
        mapping[CELLS] = "service_factor"
    return mapping


def _cells(table: Table, heading: Heading) -> list[str]:
    """Return the texts of a column's filled cells, in the table's first rows."""
    cells = (row.cells[heading.index] for row in table.rows[:_CELLS_SEEN] if heading.index < len(row.cells))
    return [cell_text(cell) for cell in cells if cell != ""]


def _bare_power_units(table: Table, has_power: bool) -> dict[str, str]:
    """Map `kW` or `hp`, alone or after `P`, to the input power. Where there are both, kW is used."""
    units_and_headers = []
    for heading in table.unknown:
        if bare := _BARE_POWER.fullmatch(folded(heading.text)):
            units_and_headers.append((bare[1], heading.text))
    mapping = {}
    # In reverse order, kw comes before hp.
    for unit, header in sorted(units_and_headers, reverse=True):
        if not has_power:
            mapping[header] = "input_power (kW)" if unit == "kw" else "input_power (hp)"
            has_power = True
        elif unit == "hp":
            mapping[header] = IGNORE
    return mapping


def _bare_torque_unit(table: Table) -> dict[str, str]:
    """Map a lone unit such as `Nm` to the output torque, in a table that has no other torque."""
    if any(heading.column and heading.column.dimension == "torque" for heading in table.headings):
        return {}
    units = [heading.text for heading in table.unknown if "torque" in dimensions(heading.text)]
    return {units[0]: f"torque ({units[0]})"} if len(units) == 1 else {}


def _single_letters(table: Table, keys: Container[str]) -> dict[str, str]:
    """Map `m` in kg to the mass, and `S` beside a speed and a torque to the service factor."""
    mapping = {}
    for heading in table.unknown:
        name = folded(heading.text)
        if name in ("kg", "mkg", "gkg") and "mass" not in keys:
            mapping[heading.text] = "mass (kg)"
        elif name == "s" and "speed" in keys and "torque" in keys and "service_factor" not in keys:
            mapping[heading.text] = "service_factor"
    return mapping


def _motor_types(table: Table, headings: list[Heading]) -> dict[str, str]:
    """Leave out a column headed `Motor` that holds motor types, such as 71B4, and no powers."""
    return {heading.text: IGNORE for heading in headings if _holds_only(_MOTOR_TYPE, table, heading)}


def _holds_only(pattern: re.Pattern[str], table: Table, heading: Heading) -> bool:
    cells = _cells(table, heading)
    return bool(cells) and all(map(pattern.fullmatch, cells))


def _rival_models(table: Table, headings: list[Heading]) -> dict[str, str]:
    """Of several headers that could mean the model, choose the one whose cells all have digits."""
    if len(headings) < 2 or any(folded(heading.text) == "model" for heading in headings):
        return {}
    with_digits = [
        heading for heading in headings if all(re.search(r"\d", cell) for cell in _cells(table, heading))
    ]
    serial_numbers = [str(number) for number in range(1, min(len(table.rows), _CELLS_SEEN) + 1)]
    if len(with_digits) != 1 or _cells(table, with_digits[0]) == serial_numbers:
        return {}
    return {heading.text: "model" if heading in with_digits else IGNORE for heading in headings}


def _model_with_series(table: Table, headers: Headers) -> dict[str, str]:
    """Map a header such as `Type SK` to the model, if every cell has the series' letters."""
    mapping = {}
    for heading in table.unknown:
        name, _, series = heading.text.rpartition(" ")
        is_model = any(column.key == "model" for column in headers.listed(name))
        if is_model and all(series in cell for cell in _cells(table, heading)):
            mapping[heading.text] = "model"
    return mapping


def _model_under_series(table: Table) -> dict[str, str]:
    """Map a header such as `RS` to the model, if every cell is those letters and a size."""
    mapping = {}
    for heading in table.headings:
        if heading.text.isalpha() and not heading.column:
            model = re.compile(rf"{re.escape(heading.text)}[ -]?\d+")
            if _holds_only(model, table, heading):
                mapping[heading.text] = "model"
    return mapping


def _nominal_ratio(headings: list[Heading]) -> dict[str, str]:
    """Leave out the nominal ratio, where it stands beside the exact one."""
    words = [folded(word) for word in header_words().exact_ratios]
    exact = [heading for heading in headings if any(word in folded(heading.text) for word in words)]
    if not exact and len(headings) == 2:
        nominal = [folded(word) for word in header_words().nominal_ratios]
        exact = [heading for heading in headings if folded(heading.text) not in nominal]
    if len(exact) != 1:
        return {}
    return {heading.text: IGNORE for heading in headings if heading not in exact}


def _two_torques(table: Table, headings: list[Heading], tables: Sequence[Table]) -> dict[str, str]:
    """Of two torque columns, take the one that is further from the service factor for the gears' torque.

    A table of reducers, each with a motor that suits it, prints M2 twice. The motor's stands beside fs.
    """
    factor = table.heading("service_factor")
    if len(headings) != 2 or not factor or factor.stated:
        return {}
    near, far = sorted(headings, key=lambda heading: abs(heading.index - factor.index))
    is_only_one_beside = abs(near.index - factor.index) == 1 and abs(far.index - factor.index) > 1
    # A mapping by letter holds for every table of the file.
    in_that_column = [heading for other in tables for heading in other.headings if heading.index == far.index]
    if is_only_one_beside and all(heading.text == far.text for heading in in_that_column):
        return {f"column {far.letter}": "gear_torque"}
    return {}
