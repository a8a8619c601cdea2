"""Lists the roles. Each may do all that those before it may."""

from drivesel.core.text import tr

ROLES = {
    "selector": tr("selector"),
    "viewer": tr("viewer"),
    "sales": tr("sales"),
    "editor": tr("editor"),
    "admin": tr("admin"),
}


def includes(held: str, needed: str) -> bool:
    """Tell whether someone who holds one role may do what needs another.

    >>> includes("editor", "sales"), includes("sales", "editor")
    (True, False)
    """
    order = list(ROLES)
    return held in order[order.index(needed) :]
