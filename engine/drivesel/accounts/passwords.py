"""Hashes and checks passwords with Argon2id."""

import threading
import unicodedata

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from drivesel.core.errors import InputError
from drivesel.core.text import tr

SHORTEST = 8
LONGEST = 1024

_hasher = PasswordHasher()
# Each hash takes 64 MB, and anyone may ask for one by trying to sign in.
_at_once = threading.BoundedSemaphore(2)


def _encoded(password: str) -> bytes:
    """Return a password's bytes, alike whether or not a Chinese input method typed it at full width."""
    return unicodedata.normalize("NFKC", password).encode("utf-8", "surrogatepass")


def hash_password(password: str) -> str:
    if not SHORTEST <= len(password) <= LONGEST:
        message = tr("must have {low} to {high} characters.")
        raise InputError(message.format(low=SHORTEST, high=LONGEST), "password")
    with _at_once:
        return _hasher.hash(_encoded(password))


def matches(password: str, stored: str | None) -> bool:
    """Check a password. An unknown name, which has nothing `stored`, takes as long as a wrong password."""
    typed = _encoded(password[: LONGEST + 1])
    with _at_once:
        if stored is None:
            _hasher.hash(typed)
            return False
        try:
            return _hasher.verify(stored, typed)
        except (VerificationError, InvalidHashError):
            return False
