"""Keeps the search index between processes. Any fault with the file only costs the time to build."""

import hashlib
import io
import os
import tempfile
import zipfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from drivesel.catalogue.db.reading import Catalogue
from drivesel.core.resources import data_folder
from drivesel.selection.index.building import Columns

# A smaller index is built in less time than a file would save.
FEWEST_ROWS = 500
FILES_KEPT = 8


@cache
def _program() -> str:
    """Return a digest of the code and knowledge that the columns are worked out by."""
    package = Path(__file__).parents[2]
    files = [*data_folder("kb").glob("*.toml")]
    files += [
        path
        for name in ("selection", "selection/index", "catalogue", "checks", "knowledge")
        for path in (package / name).glob("*.py")
    ]
    digest = hashlib.sha256(np.__version__.encode())
    for path in sorted(files):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _key(fingerprint: str) -> str:
    """Return what a file must hold to be of this program and this revision."""
    return f"{_program()} {fingerprint}"


def _path(catalogue: Catalogue) -> Path:
    """Return the path of this database's index file."""
    from platformdirs import user_cache_path

    folder = Path(os.environ.get("DRIVESEL_CACHE") or user_cache_path("drivesel", appauthor=False))
    digest = hashlib.sha256(ascii(str(catalogue.db.location)).encode()).hexdigest()
    return folder / f"index-{digest[:24]}.npz"


def _column(archive: zipfile.ZipFile, name: str) -> NDArray[np.generic]:
    """Read one column to its end, as only then does the archive test its checksum.

    NumPy by itself stops where the column's header says, and the header may be the damaged part.
    """
    return np.load(io.BytesIO(archive.read(f"{name}.npy")))


def _read(path: Path, key: str) -> Columns | None:
    """Return the file's columns, or None if it is damaged or was written under another `key`."""
    # Damage can raise almost anything.
    with suppress(Exception), zipfile.ZipFile(path) as archive:
        if _column(archive, "key") == key:
            return {name: _column(archive, name) for name in _column(archive, "names").tolist()}
    return None


def _write(path: Path, key: str, columns: Columns) -> None:
    """Replace the file in one step, so that no reader sees half of it. Delete all but the newest files."""
    with suppress(OSError):
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            new = Path(scratch, path.name)
            np.savez(new, key=key, names=list(columns), **columns)  # type: ignore[arg-type]
            new.replace(path)
        for old in sorted(path.parent.glob("index-*.npz"), key=os.path.getmtime)[:-FILES_KEPT]:
            old.unlink()


def kept_columns(catalogue: Catalogue, fingerprint: str, build: Callable[[], Columns]) -> Columns:
    """Read the columns from the file if this program made it of this revision, or else build them."""
    path = _path(catalogue)
    columns = _read(path, _key(fingerprint)) if os.path.exists(path) else None
    if columns:
        return columns
    columns = build()
    if len(columns["id"]) >= FEWEST_ROWS:
        _write(path, _key(fingerprint), columns)
    return columns
