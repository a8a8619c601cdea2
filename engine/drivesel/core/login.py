"""Says who is at this computer, for the record of a change."""

import getpass


def login_name() -> str:
    """Return the system's name for the user, or `local` where it has none, as in some containers."""
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "local"
