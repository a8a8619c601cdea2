"""Reads and writes a mapping file: what a maker's headers mean, the sheets' layout, and any answers."""

from pathlib import Path

from drivesel.core.documents import read_document
from drivesel.core.errors import InputError
from drivesel.tabular.choices import Choices


def read_mapping(path: str | Path) -> Choices:
    try:
        return Choices.from_document(read_document(path))
    except InputError as error:
        raise error.located(str(path)) from None


def mapping_file(choices: Choices) -> bytes:
    """Return the content of a TOML file that `read_mapping` reads back."""
    import tomli_w

    return tomli_w.dumps(choices.to_document()).encode()
