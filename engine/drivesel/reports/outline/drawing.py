"""Chooses what to draw of a drive: a figure for each stage, and one for a motor that stands alone."""

from drivesel.core.text import Text, tr
from drivesel.knowledge.motor_frames import frame_of
from drivesel.reports.outline.motors import motor_figure
from drivesel.reports.outline.shapes import Drawing, Figure
from drivesel.reports.outline.units import has_outline, unit_figure
from drivesel.reports.outline.wheels import wheels_figure
from drivesel.selection.results import Candidate, Stage
from drivesel.selection.stages.flexible import Flexible
from drivesel.selection.train import Component


def _component(drive: Candidate, stage: Stage) -> Component:
    return drive.listed[drive.stages.index(stage)].component


def _stage_figure(drive: Candidate, stage: Stage, is_first: bool) -> Figure | None:
    """Draw a belt, chain or unit, or return None if its sizes are not known.

    `is_first` says that the motor drives this stage directly.
    """
    component = _component(drive, stage)
    if isinstance(component, Flexible):
        wheels = component.drive
        return wheels_figure(stage, wheels.driver_diameter, wheels.driven_diameter, wheels.centre_distance)
    if stage.rating is None or not has_outline(stage.rating):
        return None
    has_own_motor = is_first and drive.motor_included
    takes_motor = is_first and component.is_gear_unit and not has_own_motor
    frame = frame_of(drive.motor_record) if takes_motor and drive.motor_record else None
    return unit_figure(stage, stage.rating, frame, has_own_motor)


def _motor_on_feet(drive: Candidate, stages: list[Stage]) -> Figure | None:
    """Draw the motor's own figure, unless it is part of the first unit or sits on that unit's flange."""
    motor = drive.motor_record
    if motor is None or drive.motor_included:
        return None
    if stages and _component(drive, stages[0]).is_gear_unit:
        return None
    frame = frame_of(motor)
    return motor_figure(motor, frame) if frame else None


def _general_notes(figures: list[Figure], undrawn: list[str]) -> list[Text]:
    styles = {shape.style for figure in figures for view in figure.views for shape in view.shapes}
    notes = [tr("All in mm. Do not scale what has no figure. The maker's drawing governs.")]
    if "unknown" in styles:
        notes.append(tr("Dotted lines are not to scale: the catalogue does not give their size."))
    if undrawn:
        notes.append(tr("The catalogue has no outline of {units}.").format(units=Text.join(undrawn)))
    return notes


def drawing_of(drive: Candidate) -> Drawing | None:
    """Return the outline drawing of a drive, or None if none of its dimensions is known."""
    if drive.duty.is_linear:
        return None
    # Only a motor or an inverter has a motor's `record`.
    electrical = [fitted.stage for fitted in drive.listed if fitted.component.record]
    stages = [stage for stage in drive.stages if stage not in electrical]
    motor = _motor_on_feet(drive, stages)
    figures = [motor] if motor else []
    undrawn = []
    for position, stage in enumerate(stages):
        figure = _stage_figure(drive, stage, is_first=position == 0)
        if figure:
            figures.append(figure)
        else:
            undrawn.append(stage.designation)
    # A motor by itself would say nothing of a drive that has more to it.
    if not figures or (stages and len(undrawn) == len(stages)):
        return None
    return Drawing(figures, _general_notes(figures, undrawn))
