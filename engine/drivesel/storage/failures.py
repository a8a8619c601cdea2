"""Says what a driver's failure means to a user, and what to do about it."""

import errno
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import exc

from drivesel.core.errors import DriveselError, InputError, StorageError
from drivesel.core.text import tr
from drivesel.storage.location import Location

LOCKED = tr("the database is locked by another program. Nothing was changed. Try again when it has finished.")
FULL = tr("the disk is full. Nothing was changed. Free some space and try again.")
READ_ONLY = tr(
    "the database or its folder is read-only. Nothing was changed. "
    "Allow writing to both, or name another database with --db."
)
CANNOT_OPEN = tr(
    "the database cannot be opened. Check that this names a file, "
    "and that neither it nor its folder is read-only."
)
CORRUPT = tr("the database is damaged. Move it aside and use 'drivesel db restore' with a backup.")
NOT_A_DATABASE = tr(
    "this file is not a database, or is damaged. It was not changed. "
    "Name another with --db, or move it aside and use 'drivesel db restore' with a backup."
)
DISK_FAILED = tr("reading or writing the disk failed; it may be full or disconnected. Nothing was changed.")
LOST = tr(
    "the connection to PostgreSQL was lost. A change is saved whole or not at all: "
    "check which, then try again."
)
UNREACHABLE = tr("cannot connect to PostgreSQL: {cause}")
FORBIDDEN = tr("the database account lacks a permission: {cause}")
UNSTORABLE = tr("a value cannot be stored or searched for: {cause}")
OTHER = tr("the database reported an error: {cause}")

_BY_SQLITE_CODE = {
    sqlite3.SQLITE_BUSY: LOCKED,
    sqlite3.SQLITE_LOCKED: LOCKED,
    sqlite3.SQLITE_FULL: FULL,
    sqlite3.SQLITE_READONLY: READ_ONLY,
    sqlite3.SQLITE_PERM: READ_ONLY,
    sqlite3.SQLITE_CANTOPEN: CANNOT_OPEN,
    sqlite3.SQLITE_CORRUPT: CORRUPT,
    sqlite3.SQLITE_NOTADB: NOT_A_DATABASE,
    sqlite3.SQLITE_IOERR: DISK_FAILED,
}
# PostgreSQL's error codes. The first two characters are a code's class.
_BY_SQLSTATE = {
    "55P03": LOCKED,  # lock_not_available
    "40P01": LOCKED,  # deadlock_detected
    "53100": FULL,  # disk_full
    "25006": READ_ONLY,  # read_only_sql_transaction
    "42501": FORBIDDEN,  # insufficient_privilege
    "58030": DISK_FAILED,  # io_error
    "XX001": CORRUPT,  # data_corrupted
    "XX002": CORRUPT,  # index_corrupted
    "57P01": LOST,  # admin_shutdown
    "57P02": LOST,  # crash_shutdown
}
_CONNECTION_CLASS = "08"
_BAD_DATA_CLASS = "22"
_BY_ERRNO = {errno.ENOSPC: FULL, errno.EROFS: READ_ONLY, errno.EACCES: READ_ONLY, errno.EPERM: READ_ONLY}


@contextmanager
def explained(location: Location, connecting: bool = False) -> Iterator[None]:
    """Turn the failures of SQLAlchemy and of both drivers into errors that name the database."""
    try:
        yield
    except exc.TimeoutError:
        raise StorageError(LOCKED, file=str(location)) from None
    except exc.DBAPIError as error:
        raise _explain(error.orig or error, location, connecting) from None
    except UnicodeEncodeError as error:
        raise InputError(UNSTORABLE.format(cause=error.reason)) from None
    except Exception as error:
        # psycopg is optional, and an error can be its own only if it has been imported.
        psycopg = sys.modules.get("psycopg")
        if isinstance(error, sqlite3.Error) or (psycopg and isinstance(error, psycopg.Error)):
            raise _explain(error, location, connecting) from None
        raise


def explain_os_error(error: OSError, name: object) -> StorageError:
    return StorageError(_BY_ERRNO.get(error.errno or 0, CANNOT_OPEN), file=str(name))


def _explain(error: BaseException, location: Location, connecting: bool) -> DriveselError:
    """Turn a driver's error into ours: bad input if the data is at fault, and otherwise a StorageError."""
    # The first line only: later ones quote the row, which may hold a password hash.
    cause = str(error).partition("\n")[0][:300]
    state = getattr(error, "sqlstate", None) or ""
    # Each driver has its own classes of error, under the same names.
    class_name = type(error).__name__
    if class_name == "DataError" or state.startswith(_BAD_DATA_CLASS):
        return InputError(UNSTORABLE.format(cause=cause))
    if cause.startswith("Could not decode to UTF-8"):
        message = CORRUPT
    elif isinstance(error, sqlite3.Error):
        message = _BY_SQLITE_CODE.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, OTHER)
    elif connecting:
        message = UNREACHABLE
    elif state.startswith(_CONNECTION_CLASS) or (not state and class_name == "OperationalError"):
        message = LOST
    else:
        message = _BY_SQLSTATE.get(state, OTHER)
    return StorageError(message.format(cause=cause), file=str(location))
