"""Holds the words for the fixed values of a selection: tags, statuses, verdicts and kinds."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from drivesel.core.text import Text, tr, tr_in

if TYPE_CHECKING:
    from drivesel.selection.records import PartKind

DASH = Text.of("–")
NOT_GIVEN = tr("not given")
TAGS = {
    "recommended": tr("recommended"),
    "next-size": tr("next size up"),
    "smaller-motor": tr("smaller motor"),
    "best-of-family": tr("best of its family"),
    "alternative": Text.of(""),
}
STATUSES = {
    "production": tr("production series"),
    "patent": tr("patent only"),
    "made-to-order": tr("made to order"),
    "specified": tr("to be ordered by specification"),
}
OUTSIDE_RANGE = tr("Outside our range")
NONE_OF_OURS = tr("Nothing in our range fits; these drives are from outside it.")


class _PartLabels(Mapping[str, Text]):
    """Names each kind of part as its stage declares. Selection is imported on use, as it is slow to load."""

    def _kinds(self) -> "dict[str, PartKind]":
        from drivesel.selection.parts import part_kinds

        return part_kinds()

    def __getitem__(self, kind: str) -> Text:
        return self._kinds()[kind].label

    def __iter__(self) -> Iterator[str]:
        return iter(self._kinds())

    def __len__(self) -> int:
        return len(self._kinds())


PART_KINDS = _PartLabels()
# Devices that a stage brings with it, by the key under which each is priced.
ACCESSORIES = {
    "forced-fan": tr("Forced fan"),
    "encoder": tr("Encoder"),
    "braking-resistor": tr("Braking resistor"),
    "adapter": tr("Adapter"),
    "output-shaft": tr("Output shaft"),
    "jack-shaft": tr("Jack shaft"),
}
VERDICTS = {"pass": tr("fits"), "fail": tr("fails"), "unknown": tr("provisional")}
CHECK_VERDICTS = {"pass": tr("pass"), "fail": tr("FAIL"), "unknown": tr("unknown")}
ADVICE_KINDS = {
    "warning": tr("Warning"),
    "device": tr("Fit"),
    "alternative": tr("Instead"),
    "question": tr("Open"),
    "preference": tr("Guidance"),
    "note": tr_in("phrases", "Note"),
}
# The label and unit of each dimension, by its attribute of `Rating`.
DIMENSION_NAMES = {
    "shaft_diameter": (tr("Output shaft diameter"), "mm"),
    "shaft_length": (tr("Output shaft length"), "mm"),
    "bore": (tr("Output bore"), "mm"),
    "centre_height": (tr("Centre height"), "mm"),
    "length": (tr("Length"), "mm"),
    "width": (tr("Width"), "mm"),
    "height": (tr("Height"), "mm"),
    "mass": (tr("Mass"), "kg"),
    "oil_volume": (tr("Oil volume"), "L"),
}
CHARACTERISTICS = {
    "constant-torque": tr("constant torque"),
    "constant-power": tr("constant power"),
    "rising": tr("torque rising with speed"),
    "variable": tr("varying torque"),
}
