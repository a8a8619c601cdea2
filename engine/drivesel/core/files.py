"""Reads users' files within a size limit, and writes files whole or not at all."""

import os
import secrets
import stat
from contextlib import suppress
from pathlib import Path

from drivesel.core.errors import InputError, StorageError
from drivesel.core.text import tr


def read_bytes(path: str | Path, limit: int) -> bytes:
    """Return a file's content, and refuse a file of more than `limit` bytes."""
    try:
        with open(path, "rb") as stream:
            content = stream.read(limit + 1)
    except (OSError, ValueError) as error:
        message = tr("cannot be read: {cause}.")
        raise InputError(message.format(cause=_cause(error)), file=str(path)) from None
    if len(content) > limit:
        message = tr("is larger than the limit of {size} MB.")
        raise InputError(message.format(size=limit / 2**20), file=str(path))
    return content


def write_whole(path: str | Path, content: bytes) -> None:
    """Write through a temporary file, so a full disk or a crash leaves no half-written file.

    A file that exists keeps its permissions, and a link stays a link to the new content.
    """
    try:
        before = os.stat(path) if os.path.exists(path) else None
        if before and not stat.S_ISREG(before.st_mode):  # a pipe or a device must not be replaced
            with open(path, "wb") as stream:
                stream.write(content)
        else:
            _replace(Path(os.path.realpath(path)), content, before)
    except (OSError, ValueError) as error:
        raise not_written(error, str(path)) from None


def not_written(error: Exception, name: str) -> StorageError:
    """Make the error that says why the named file could not be written."""
    return StorageError(tr("cannot be written: {cause}.").format(cause=_cause(error)), file=name)


def _cause(error: Exception) -> str:
    """Return the system's words for an error, without the number and path that Python adds."""
    return getattr(error, "strerror", None) or str(error)


def _replace(target: Path, content: bytes, before: os.stat_result | None) -> None:
    """Write a file beside the target, and rename it. `before` is the target's status, if it exists."""
    partial = target.parent / f".{secrets.token_hex(6)}.partial"
    try:
        # The old file may be private, so the new one starts private until it is given the same access.
        partial.touch(0o600 if before else 0o666, exist_ok=False)
        with open(partial, "wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if before:
            _keep_access(partial, before)
        os.replace(partial, target)
    finally:
        partial.unlink(missing_ok=True)


def _keep_access(path: Path, before: os.stat_result) -> None:
    """Give the new file the old one's owner and permissions, as far as this user and file system allow."""
    # Windows has no `chown`.
    if hasattr(os, "chown"):
        try:
            os.chown(path, before.st_uid, before.st_gid)
        except OSError:
            # A user who may not give a file away may still set its group.
            with suppress(OSError):
                os.chown(path, -1, before.st_gid)
    with suppress(OSError):
        path.chmod(stat.S_IMODE(before.st_mode))
