"""Reads a duty from a TOML or JSON file."""

from collections.abc import Mapping
from pathlib import Path

from drivesel.core.decoding import decode
from drivesel.core.documents import parse_document, read_document
from drivesel.core.errors import InputError
from drivesel.core.json_types import JsonObject
from drivesel.duty.keys import duty_keys
from drivesel.duty.model import Duty


def read_duty(path: str | Path, /, **overrides: object) -> Duty:
    """Read a TOML or JSON duty file. Keyword arguments replace the file's values."""
    return _from_document(read_document(path), str(path), overrides)


def parse_duty(content: bytes, name: str) -> Duty:
    """Read the duty in an uploaded TOML or JSON file."""
    text = decode(content, name, can_name=False)
    syntax = "JSON" if text.lstrip().startswith("{") else "TOML"
    return _from_document(parse_document(text, syntax, name), name, overrides={})


def _from_document(keys: JsonObject, file: str, overrides: Mapping[str, object]) -> Duty:
    """Make a duty of a file's keys, which may stand under `[duty]`. An override's fault names no file."""
    if set(keys) == {"duty"} and isinstance(keys["duty"], dict):
        keys = keys["duty"]
    try:
        from_file = {typed: value for typed, value in keys.items() if not _is_overridden(typed, overrides)}
        return Duty(**{**from_file, **overrides})
    except InputError as error:
        in_file = [problem for problem in error.problems if problem.field not in overrides]
        in_overrides = [problem for problem in error.problems if problem.field in overrides]
        raise InputError([*InputError(in_file).located(file).problems, *in_overrides]) from None


def _is_overridden(typed: str, overrides: Mapping[str, object]) -> bool:
    try:
        return duty_keys().find(typed).key in overrides
    except InputError:
        return False
