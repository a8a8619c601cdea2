"""Works out what a line supplies, which is less than its drive if a belt or chain is not included."""

from dataclasses import dataclass

from drivesel.core.text import Text
from drivesel.quoting.quotes.data_block import AT_THE_OUTPUT
from drivesel.quoting.quotes.model import Drive, Line, QuotedStage


@dataclass(frozen=True)
class Goods:
    """Goods are what a line supplies: the `stages` that it has in full, and their figures in `data`.

    Where some stages are `missing`, `train_data` has the figures that the machine gets once they are added.
    """

    stages: tuple[QuotedStage, ...]
    missing: tuple[QuotedStage, ...]
    data: dict[str, Text]
    train_data: dict[str, Text]
    # The designations of what is supplied: its stages, or if none is whole, its loose parts.
    items: tuple[str, ...]


def goods_of(line: Line, drive: Drive) -> Goods:
    """Return what the line supplies. A stage is missing if a part of it that carries power is left out."""
    left_out = {part.item for part in line.left_out}
    incomplete = {part.stage for part in drive.parts if part.designation in left_out and part.carries_power}
    stages = tuple(stage for stage in drive.stages if stage.designation not in incomplete)
    missing = tuple(stage for stage in drive.stages if stage.designation in incomplete)
    items = [stage.designation for stage in stages]
    if not missing:
        return Goods(stages=stages, missing=(), data=drive.data, train_data={}, items=tuple(items))
    if not stages:
        items = [part.designation for part in drive.parts if part.designation not in left_out]
    return Goods(
        stages=stages,
        missing=missing,
        data=_data_of_goods(drive, stages),
        train_data={key: value for key, value in drive.data.items() if key in AT_THE_OUTPUT},
        items=tuple(dict.fromkeys(items)) or (drive.designation,),
    )


def _data_of_goods(drive: Drive, stages: tuple[QuotedStage, ...]) -> dict[str, Text]:
    """Return the drive's figures, with those of its last shaft replaced by the last supplied stage's."""
    at_the_output = stages[-1].data if _work_together(drive, stages) else {}
    data: dict[str, Text] = {}
    for key, value in drive.data.items():
        if key in AT_THE_OUTPUT:
            data |= at_the_output
        else:
            data[key] = value
    return data


def _work_together(drive: Drive, stages: tuple[QuotedStage, ...]) -> bool:
    """Tell whether the supplied stages make a drive by themselves, so that the last one's figures hold.

    No stage may be missing between them. Nor may they begin with a belt or chain that is not the drive's
    first stage, since the stated input speed is then not that of their first shaft.
    """
    if not stages:
        return False
    first = drive.stages.index(stages[0])
    is_unbroken = drive.stages[first : first + len(stages)] == stages
    begins_with_wheels = any(part.stage == stages[0].designation for part in drive.parts)
    return is_unbroken and (first == 0 or not begins_with_wheels)
