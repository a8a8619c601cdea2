"""Reads each file of kb/ as its model, once, on first use."""

import importlib
import pkgutil
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar

from drivesel.core.citations import bibliography
from drivesel.core.documents import read_document
from drivesel.core.errors import InputError, Problem
from drivesel.core.resources import data_folder
from drivesel.core.schema import validated
from drivesel.core.text import tr

T = TypeVar("T")

# The reader of each file, by its name. `kb_file` adds to these as the modules are imported.
READERS: dict[str, Callable[[], object]] = {"bibliography": bibliography}


def kb_file(name: str, shape: type[T]) -> Callable[[], T]:
    """Make a function that returns kb/<name>.toml as `shape`. Its result is shared: do not change it."""

    @cache
    def read() -> T:
        return validated(shape, read_document(data_folder("kb") / f"{name}.toml"), f"kb/{name}.toml")

    READERS[name] = read
    return read


def kb_problems() -> list[Problem]:
    """Return every fault in kb/, including a file that no module of this package reads."""
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        importlib.import_module(f"{__package__}.{module.name}")
    problems: list[Problem] = []
    on_disk = {path.stem for path in data_folder("kb").glob("*.toml")}
    for name in sorted(READERS.keys() | on_disk):
        if name not in READERS:
            problems.append(Problem(tr("is read by nothing."), file=f"kb/{name}.toml"))
            continue
        try:
            READERS[name]()
        except InputError as error:
            problems += error.problems
    return list(dict.fromkeys(problems))
