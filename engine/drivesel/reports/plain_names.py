"""Names a drive in the words of someone who does not know its designation."""

from drivesel.core.text import Text, tr
from drivesel.reports import phrases
from drivesel.reports.overrides import wording
from drivesel.selection.results import Candidate, Stage


def gear_kind(stage: Stage, with_motor: bool = False) -> Text:
    """Name a gear unit as reports/wording/common.toml names its series, or else its family."""
    names = wording("common")
    plain = names.get(stage.series) or names.get(stage.family) or stage.label
    if not with_motor:
        return plain
    motorised = names.get(f"{stage.series}_with_motor") or names.get(f"{stage.family}_with_motor")
    return motorised or tr("Gearmotor")


def _kinds(drive: Candidate) -> list[Text]:
    """List what the drive is made of, in the order of its stages.

    The motor is named once. A gear unit that comes first is called a gearmotor, and a variator is taken to
    have its motor. Before a belt or chain, or after an inverter alone, the motor is listed by itself.
    """
    kinds = []
    has_motor = False
    for stage, fitted in zip(drive.stages, drive.listed, strict=True):
        component = fitted.component
        if component.is_electronic:
            kinds.append(stage.label)
            continue
        if component.is_variator:
            kinds.append(tr("Mechanical variator"))
        elif component.is_gear_unit:
            kinds.append(gear_kind(stage, with_motor=not has_motor))
        elif has_motor or component.is_motor:
            kinds.append(stage.label)
        else:
            kinds += [tr("Motor"), stage.label]
        has_motor = True
    return kinds if has_motor else [*kinds, tr("Motor")]


def plain_kind(drive: Candidate) -> Text:
    """Say what kind of drive it is, as in "Worm gearmotor with roller chain"."""
    first, *later = _kinds(drive)
    if not later:
        return tr("Motor, directly coupled") if drive.is_motor_alone else first
    rest = Text.join(map(phrases.in_a_sentence, later), " and ", "和")
    return tr("{drive} with {stages}").format(drive=first, stages=rest)


def plain_name(drive: Candidate) -> Text:
    """Name a drive with its motor and speed, as in "Helical gearmotor, 7.5 kW, 60 r/min"."""
    pieces = (plain_kind(drive), plain_size(drive))
    return Text.join((words for words in pieces if words.en), ", ", "，")


def plain_size(drive: Candidate) -> Text:
    """Give a drive's motor and speeds, as far as they are known."""
    pieces = []
    if drive.motor_kw:
        pieces.append(phrases.amount(drive.motor_kw, "kW"))
    if drive.speed_max is not None and drive.speed_min is not None:
        pieces.append(phrases.span(_round_speed(drive.speed_min), _round_speed(drive.speed_max)))
    return Text.join(pieces, ", ", "，")


def _round_speed(speed: float) -> float | None:
    return float(round(speed)) if abs(speed) >= 100 else phrases.rounded(speed, 3)
