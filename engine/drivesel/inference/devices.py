"""Reads the protective devices that rules may advise, and those that must not be fitted together."""

from collections.abc import Mapping
from dataclasses import dataclass

from drivesel.core.text import Text
from drivesel.inference.rule import parse_wording, word_list


@dataclass(frozen=True)
class Device:
    """Names a protective device. Where it is advised, the devices that it `conflicts` with are withheld."""

    name: Text
    conflicts: tuple[str, ...] = ()
    is_house: bool = False


def parse_device(key: str, written: object, overridden: Device | None, is_house: bool) -> Device:
    """Read a device. A house file that renames a built-in device keeps its conflicts."""
    conflicts = overridden.conflicts if overridden else ()
    if isinstance(written, Mapping):
        conflicts += word_list(written, "conflicts")
        written = {lang: name for lang, name in written.items() if lang != "conflicts"}
    return Device(parse_wording(written, key), conflicts, is_house)
