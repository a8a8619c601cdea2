"""Selects mechanical variable-speed drives and speed reducers. docs/python.md is the public surface."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from drivesel.core.errors import DriveselError, InputError
    from drivesel.duty import Duty, read_duty
    from drivesel.selection import Selection, assess, select

__all__ = ["DriveselError", "Duty", "InputError", "Selection", "assess", "read_duty", "select"]

# The module that defines each public name.
_MODULE_OF = {
    "DriveselError": "errors",
    "InputError": "errors",
    "Duty": "duty",
    "read_duty": "duty",
    "Selection": "selection",
    "assess": "selection",
    "select": "selection",
}


def __getattr__(name: str) -> object:
    """Import a public name on use, so that `drivesel --help` loads neither NumPy nor SQLModel."""
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'drivesel' has no attribute {name!r}")
    return getattr(importlib.import_module(f"drivesel.{_MODULE_OF[name]}"), name)
