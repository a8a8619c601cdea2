"""Reads the motor frames that a reducer takes, as makers list or tick them."""

import re

from drivesel.catalogue.importing.drafts import Draft, Log
from drivesel.core.errors import InputError, quoted
from drivesel.core.fields import read_flag
from drivesel.core.text import tr
from drivesel.knowledge.headers import header_words
from drivesel.tabular.values.cells import is_dash

# The `71` of `71B14`, but neither a flange's `14` nor the `56` of a NEMA frame such as `56C`.
_FRAME_NUMBER = re.compile(r"(?<![\d.B])\d{2,3}(?![\dCT])")

_NO_FRAME = tr("{cell} names no IEC frame and was left out.")


def _frames(text: str) -> list[int]:
    """Return the IEC frames that a text names.

    >>> _frames("63B5, 71B14 / 90S-4"), _frames("NEMA 56C")
    ([63, 71, 90], [])
    """
    numbers = map(int, _FRAME_NUMBER.findall(text))
    return [number for number in numbers if number in header_words().iec_frames]


def _is_tick(cell: str) -> bool:
    """Return whether a cell says yes. Any text does, such as `x` or `●`, except a dash or a word for no."""
    try:
        return read_flag(cell)
    except InputError:
        return not is_dash(cell)


def gather_frames(draft: Draft, keys: list[str], log: Log) -> None:
    """Replace a row's columns of motor frames by the least and the greatest frame.

    A cell lists frames, or ticks the frame in its header.
    """
    frames = []
    for key in keys:
        cell = draft.values.pop(key)
        if not cell:
            continue
        if in_header := _frames(key.upper()):
            if _is_tick(cell):
                frames += in_header
        elif in_cell := _frames(cell):
            frames += in_cell
        else:
            log.note(draft, _NO_FRAME.format(cell=quoted(cell)), key)
    draft.values.setdefault("motor_frame_min", min(frames, default=None))
    draft.values.setdefault("motor_frame_max", max(frames, default=None))
