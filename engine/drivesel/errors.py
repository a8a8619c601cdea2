"""Gives the public names of the errors that reach users as a message."""

from drivesel.core.errors import (
    ConflictError,
    DriveselError,
    InputError,
    MissingDependencyError,
    NotFoundError,
    Problem,
    StorageError,
    quoted,
    suggestion,
)

__all__ = [
    "ConflictError",
    "DriveselError",
    "InputError",
    "MissingDependencyError",
    "NotFoundError",
    "Problem",
    "StorageError",
    "quoted",
    "suggestion",
]
