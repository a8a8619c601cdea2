"""Writes a sheet's example as a commented input file."""

import json
from collections.abc import Iterator, Mapping

from drivesel.calc.sheet import Sheet
from drivesel.core.citations import cite
from drivesel.core.fields import Field, Rows
from drivesel.core.text import Text, tr

_UNITS = tr('A bare number is in the unit shown. Text may carry another, as in "2 kN".')


def example_toml(sheet: Sheet, lang: str = "en") -> str:
    """Return the example's input file. An input that the example leaves out is commented out."""
    lines = [f"# {text.get(lang)}" for text in (sheet.title, cite(sheet.source), _UNITS)]
    for field in sheet.fields:
        lines.append("")
        lines += [f"# {comment}" for comment in _comments(field, lang)]
        if field.example is not None:
            lines.append(f"{field.key} = {_toml(field.example)}")
        elif field.default is not None:
            lines.append(f"# {field.key} = {_toml(field.default)}")
        else:
            lines.append(f"# {field.key} =")
    return "\n".join(lines) + "\n"


def _comments(field: Field, lang: str) -> Iterator[str]:
    """Yield the lines that explain an input: its label, range and default, its note, and any columns."""
    facts = [field.accepts()]
    if field.default is not None:
        facts.append(tr("default {value}").format(value=_toml(field.default)))
    elif field.optional:
        facts.append(tr("optional"))
    details = Text.join((fact for fact in facts if fact), "; ", "；")
    pattern = tr("{label} ({known})") if details.en else tr("{label}")
    yield pattern.format(label=field.label, known=details).get(lang)
    if field.note:
        yield field.note.get(lang)
    if isinstance(field, Rows):
        for column in field.columns:
            yield f"  {column.key}: {' '.join(_comments(column, lang))}"


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        if any(isinstance(item, Mapping | list | tuple) for item in value):
            return "[\n" + "".join(f"    {_toml(item)},\n" for item in value) + "]"
        return "[" + ", ".join(map(_toml, value)) + "]"
    if isinstance(value, str) and "\n" in value:
        return f"'''\n{value.strip()}\n'''"
    return json.dumps(value, ensure_ascii=False)
