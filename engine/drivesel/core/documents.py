"""Reads the TOML and JSON files that users write: duties, quotations, calculation inputs, rules."""

import json
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import tomli

from drivesel.core.decoding import decode
from drivesel.core.errors import InputError, quoted
from drivesel.core.files import read_bytes
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr

MAX_DOCUMENT_BYTES = 2 * 2**20
MAX_NESTING = 16
# What word processors and Chinese keyboards put in place of spaces, quotes and equals signs.
_PLAIN_PUNCTUATION = str.maketrans("\u00a0\u3000“”＝", '  ""=')

_TOO_DEEP = tr("is nested more than {n} levels deep.").format(n=MAX_NESTING)


def read_document(path: str | Path, parse_float: Callable[[str], object] = float) -> JsonObject:
    """Read a `.json` file as JSON and any other as TOML. Pass `Decimal` to keep money exact."""
    text = decode(read_bytes(path, MAX_DOCUMENT_BYTES), str(path), can_name=False)
    is_json = Path(path).suffix.lower() == ".json" or text.lstrip().startswith("{")
    return parse_document(text, "JSON" if is_json else "TOML", str(path), parse_float)


def parse_document(
    text: str, syntax: str, file: str | None = None, parse_float: Callable[[str], object] = float
) -> JsonObject:
    """Parse text whose `syntax` is "JSON" or "TOML". An error names `file`."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    try:
        return _parse(text, syntax, file, parse_float)
    except InputError:
        # Only a file that cannot be read as it stands is tried with plain punctuation.
        with suppress(InputError):
            return _parse(text.translate(_PLAIN_PUNCTUATION), syntax, file, parse_float)
        raise


def _parse(text: str, syntax: str, file: str | None, parse_float: Callable[[str], object]) -> JsonObject:
    try:
        if syntax == "JSON":
            document = json.loads(text, object_pairs_hook=without_repeats, parse_float=parse_float)
        else:
            document = tomli.loads(text, parse_float=parse_float)
    except InputError as error:
        raise error.located(file) from None
    except RecursionError:
        raise InputError(_TOO_DEEP, file=file) from None
    except (ValueError, ArithmeticError) as error:
        raise InputError(_syntax_message(text, syntax, error), file=file) from None
    if not isinstance(document, dict):
        raise InputError(tr("must hold one set of keys and values."), file=file)
    _refuse_deep(document, file)
    return document


def _syntax_message(text: str, syntax: str, error: Exception) -> Text:
    """Word a parser's error, quoting the line at fault or else the last line."""
    lines = text.rstrip("\n").split("\n")
    number = _line_number(error) or len(lines)
    line = lines[min(number, len(lines)) - 1]
    return tr(
        'is not valid {syntax}: {cause}, near {line}. Put text in straight quotes, as in "3 hp".'
    ).format(syntax=syntax, cause=str(error), line=quoted(line.strip()))


def _line_number(error: Exception) -> int | None:
    """Return the line that a parser's error names. An older tomli gives it only in its message."""
    if number := getattr(error, "lineno", None):
        return number
    in_message = re.search(r"at line (\d+),", str(error))
    return int(in_message[1]) if in_message else None


def without_repeats(pairs: list[tuple[str, object]]) -> JsonObject:
    """Make a JSON object, refusing a repeated key where `json.loads` would keep the last of the two."""
    table: JsonObject = {}
    for key, value in pairs:
        if key in table:
            raise InputError(tr("is given twice."), key)
        table[key] = value
    return table


def _refuse_deep(document: JsonObject, file: str | None) -> None:
    """Refuse tables and lists that are nested too deeply, by going down one level at a time."""
    level: list[JsonObject | list[object]] = [document]
    for _ in range(MAX_NESTING + 1):
        contents = [item.values() if isinstance(item, dict) else item for item in level]
        level = [inner for content in contents for inner in content if isinstance(inner, dict | list)]
        if not level:
            return
    raise InputError(_TOO_DEEP, file=file)
