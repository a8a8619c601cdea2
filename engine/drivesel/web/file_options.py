"""Holds the boxes that say how an uploaded table is to be read, and reads what was typed in them."""

from collections.abc import Mapping

from drivesel.core.errors import InputError, quoted
from drivesel.core.text import tr
from drivesel.core.units import DecimalMark
from drivesel.web.forms import Control, FormSection, chosen

TABLE_FILE = Control("file", tr("Workbook or CSV file"), "file", required=True, wide=True)
MAPPING = Control(
    "mapping",
    tr("Headers that are not recognised"),
    "area",
    hint=tr("One a line, as “your header = the template's header” or “your header = ignore”."),
)
FRESH = Control("fresh", tr("Do not read it as the last file was"), "check", wide=True)

_SHEET = Control("sheet", tr("Only this sheet"), placeholder=tr("all"))
_ENCODING = Control(
    "encoding",
    tr("Text encoding"),
    options=dict.fromkeys(("utf-8", "gbk", "big5", "windows-1252"), ""),
    placeholder=tr("detected"),
)
_DECIMAL = Control(
    "decimal",
    tr("Decimal mark"),
    "select",
    {"": tr("detected"), ".": tr("point: 1.5"), ",": tr("comma: 1,5")},
)


def misread_section(*further: Control) -> FormSection:
    """Make the folded section that asks for the sheet, the encoding and the decimal mark."""
    return FormSection(tr("If the file is misread"), [_SHEET, _ENCODING, _DECIMAL, *further], folded=True)


def chosen_sheet(values: Mapping[str, str]) -> str | None:
    return values.get(_SHEET.name, "").strip() or None


def chosen_encoding(values: Mapping[str, str]) -> str | None:
    return values.get(_ENCODING.name, "").strip() or None


def chosen_decimal(values: Mapping[str, str]) -> DecimalMark | None:
    mark = chosen(values, _DECIMAL)
    if mark is None:
        return None
    return "," if mark == "," else "."


def read_mapping(typed: str) -> dict[str, str]:
    """Read lines of `header = key`, as the box MAPPING takes them.

    >>> read_mapping("Pris = unit_price")
    {'Pris': 'unit_price'}
    """
    mapping = {}
    for line in typed.replace("＝", "=").splitlines():
        if not line.strip():
            continue
        header, sign, key = line.rpartition("=")
        if not sign:
            message = tr("{line} has no = sign.")
            raise InputError(message.format(line=quoted(line)), MAPPING.name)
        mapping[header.strip()] = key.strip()
    return mapping
