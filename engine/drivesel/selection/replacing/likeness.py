"""Compares how an old unit and a new drive are built, and puts the most alike drive first."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from drivesel.catalogue.rated import motor_poles
from drivesel.catalogue.records import Rating, Series
from drivesel.catalogue.type_codes import model_words
from drivesel.core.text import Text, tr
from drivesel.duty.keys import duty_keys
from drivesel.knowledge import families
from drivesel.selection.drives import Candidate
from drivesel.selection.replacing.old_unit import Build, OldUnit

_LAYOUTS = ("coaxial", "parallel", "intersecting")
# 2 hp is sold as 1.5 kW, and 5 hp as 3.7 kW.
_SAME_POWER = 0.03
# Dimensions in mm that differ by no more than this are the same.
_SAME_SIZE = 0.1
_HOLLOW = tr("a hollow bore")
_SOLID = tr("a solid shaft")
_INSTEAD = tr("{new} instead of {old}")


class DriveChange(NamedTuple):
    """Says one way in which a new drive differs from the old unit."""

    subject: Literal["motor", "poles", "layout", "stages", "size", "shaft", "height"]
    text: Text


def _is_hollow(rating: Rating) -> bool | None:
    """Say whether the output is a bore. A row with both a bore and a shaft, or neither, does not say."""
    if bool(rating.bore) == bool(rating.shaft_diameter):
        return None
    return bool(rating.bore)


def build_of_unit(rating: Rating, series: Series, input_speed: float | None, supply_hz: float) -> Build:
    """Describe a catalogued unit. A bare one has the poles of the motor that runs at `input_speed`."""
    layouts = [trait for trait in series.traits if trait in _LAYOUTS] or families()[series.family].layouts
    poles = rating.poles
    if not poles and input_speed:
        poles = motor_poles(input_speed, supply_hz)
    return Build(
        model=rating.model,
        family=series.family,
        layout=layouts[0] if len(layouts) == 1 else None,
        motor_kw=rating.motor_kw,
        poles=poles,
        ratio=rating.ratio,
        shaft=rating.shaft_diameter or rating.bore,
        is_hollow=_is_hollow(rating),
        shaft_length=rating.shaft_length,
        centre_height=rating.centre_height,
    )


def build_of_drive(drive: Candidate) -> Build:
    """Describe a whole drive by its motor and by the stage that meets the machine."""
    last = drive.stages[-1]
    supply_hz = drive.duty.supply_hz
    build = Build()
    if last.rating and last.series_record:
        build = build_of_unit(last.rating, last.series_record, drive.input_speed, supply_hz)
    ratios = [stage.ratio for stage in drive.stages if stage.ratio]
    return replace(
        build,
        motor_kw=drive.motor_kw,
        poles=_poles_of(drive),
        ratio=math.prod(ratios) if len(ratios) == len(drive.stages) else None,
        layout=build.layout if len(drive.stages) == 1 else None,
    )


def _poles_of(drive: Candidate) -> int | None:
    first = drive.stages[0].rating
    if drive.motor_record:
        return drive.motor_record.poles
    if first and first.poles:
        return first.poles
    return motor_poles(drive.input_speed, drive.duty.supply_hz) if drive.input_speed else None


def changes(old: OldUnit, drive: Candidate) -> list[DriveChange]:
    """List the known differences that would matter to whoever fits the new drive."""
    new = build_of_drive(drive)
    differences = [*_motor_changes(old.build, new), *_fitting_changes(old.build, new)]
    if _is_another_size(old.build, new):
        differences.append(DriveChange("size", _INSTEAD.format(new=new.model, old=old.build.model)))
    if old.is_gear_unit and len(drive.stages) > 1:
        differences.append(
            DriveChange("stages", tr("{n} stages instead of one unit").format(n=len(drive.stages)))
        )
    return differences


def not_compared(old: OldUnit, drive: Candidate) -> list[Text]:
    """Name what could have changed unseen, as one side's figure is not known."""
    new = build_of_drive(drive)
    pairs = (
        (tr("motor power"), old.build.motor_kw, new.motor_kw),
        (tr("poles"), old.build.poles, new.poles),
        (tr("output shaft"), old.build.shaft, new.shaft),
        (tr("centre height"), old.build.centre_height, new.centre_height),
    )
    return [name for name, before, after in pairs if before is None or after is None]


def _is_another_size(old: Build, new: Build) -> bool:
    """Tell whether the model's number differs where no centre height is known to show that."""
    if not (old.model and new.model) or (old.centre_height and new.centre_height):
        return False
    old_words = model_words(old.model)
    new_words = model_words(new.model)
    return old_words[:-1] == new_words[:-1] and old_words != new_words


def _motor_changes(old: Build, new: Build) -> Iterator[DriveChange]:
    if old.motor_kw and new.motor_kw and not math.isclose(old.motor_kw, new.motor_kw, rel_tol=_SAME_POWER):
        text = tr("a {new} kW motor instead of {old} kW")
        yield DriveChange("motor", text.format(new=float(new.motor_kw), old=float(old.motor_kw)))
    if old.poles and new.poles and old.poles != new.poles:
        text = tr("a {new}-pole motor instead of a {old}-pole one")
        yield DriveChange("poles", text.format(new=new.poles, old=old.poles))


def _fitting_changes(old: Build, new: Build) -> Iterator[DriveChange]:
    if old.layout and new.layout and old.layout != new.layout:
        names = duty_keys()["shaft_layout"].choices
        text = tr("shafts {new} instead of {old}")
        yield DriveChange("layout", text.format(new=names[new.layout], old=names[old.layout]))
    if None not in (old.is_hollow, new.is_hollow) and old.is_hollow != new.is_hollow:
        outputs = {True: _HOLLOW, False: _SOLID}
        text = _INSTEAD.format(new=outputs[bool(new.is_hollow)], old=outputs[bool(old.is_hollow)])
        yield DriveChange("shaft", text)
    if _differ(old.shaft, new.shaft):
        text = tr("an output diameter of {new} mm instead of {old} mm")
        yield DriveChange("shaft", text.format(new=new.shaft, old=old.shaft))
    if _differ(old.centre_height, new.centre_height):
        text = tr("a centre height of {new} mm instead of {old} mm")
        yield DriveChange("height", text.format(new=new.centre_height, old=old.centre_height))


def _differ(old: float | None, new: float | None) -> bool:
    return old is not None and new is not None and abs(old - new) > _SAME_SIZE


class _Unlikeness(NamedTuple):
    """Orders replacements. The first term that differs decides, and lower is better."""

    is_hard_to_get: bool
    stages: int
    motor_changes: int
    is_another_model: bool
    is_another_kind: bool
    other_changes: int
    usual_rank: int
    speed_error: float


def most_alike_first(old: OldUnit, drives: Sequence[Candidate]) -> list[Candidate]:
    """Order drives that come in the selection's usual order. Of each model, keep the nearest speed."""
    rank_of_model: dict[tuple[str, str], int] = {}
    for rank, drive in enumerate(drives):
        rank_of_model.setdefault(_model_of(drive), rank)

    def unlikeness(drive: Candidate) -> _Unlikeness:
        subjects = [change.subject for change in changes(old, drive)]
        motor_changes = subjects.count("motor") + subjects.count("poles")
        return _Unlikeness(
            is_hard_to_get=not drive.is_production,
            stages=len(drive.stages),
            motor_changes=motor_changes,
            is_another_model=model_words(drive.main.model) != model_words(old.build.model),
            is_another_kind=drive.main.family != old.build.family and old.build.family is not None,
            other_changes=len(subjects) - motor_changes,
            usual_rank=rank_of_model[_model_of(drive)],
            speed_error=_speed_error(old, drive),
        )

    best_of_model: dict[tuple[str, str], Candidate] = {}
    for drive in sorted(drives, key=unlikeness):
        best_of_model.setdefault(_model_of(drive), drive)
    return list(best_of_model.values())


def _model_of(drive: Candidate) -> tuple[str, str]:
    return drive.main.series, drive.main.model


def _speed_error(old: OldUnit, drive: Candidate) -> float:
    return abs((drive.speed_max or 0.0) - old.duty.curve.high)
