"""Holds the seller's letterhead as documents print it. Callers fill it from the seller's profile."""

import base64
from collections.abc import Sequence
from typing import NamedTuple

from drivesel.core.text import Text


class Letterhead(NamedTuple):
    """Holds the seller as the top of a page shows them. `logo` is a PNG."""

    name: Text | str
    lines: Sequence[Text | str] = ()
    logo: bytes | None = None

    @property
    def logo_address(self) -> str | None:
        return png_address(self.logo)


def png_address(png: bytes | None) -> str | None:
    """Return a picture as a data: URL, or None if there is no picture."""
    if not png:
        return None
    return "data:image/png;base64," + base64.b64encode(png).decode()
