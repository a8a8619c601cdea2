"""Reads kb/motor-frames.toml: the shafts, feet and flanges of IEC motors."""

from drivesel.core.schema import ById, Entry, Positive
from drivesel.knowledge.loading import kb_file
from drivesel.knowledge.motors import Motor


class Feet(Entry):
    """Holds the foot holes' pitches, their `set_back` from the shaft's shoulder and their size, in mm."""

    along: Positive
    across: Positive
    set_back: Positive
    hole: Positive


class Flange(Entry):
    """Holds the diameters of a B5 flange, in mm."""

    diameter: Positive
    pitch_circle: Positive
    spigot: Positive


class Body(Entry):
    """Holds one maker's typical motor body, in mm. `box_height` is the terminal box's above the axis."""

    diameter: Positive
    length: Positive
    box_height: Positive


class Frame(Entry):
    """Holds the sizes of one IEC frame, in mm. A shaft is (diameter, length)."""

    id: str
    centre_height: Positive
    shaft: tuple[Positive, Positive]
    two_pole_shaft: tuple[Positive, Positive] | None = None
    feet: Feet
    flange: Flange | None = None
    body: Body | None = None

    def shaft_of(self, poles: int) -> tuple[float, float]:
        """Return the shaft's diameter and length in mm, for a motor of this many poles."""
        if poles == 2 and self.two_pole_shaft:
            return self.two_pole_shaft
        return self.shaft


class MotorFrames(Entry):
    """Holds the whole of kb/motor-frames.toml."""

    source: str
    frames: ById[Frame]


motor_frames = kb_file("motor-frames", MotorFrames)


def frame_of(motor: Motor) -> Frame | None:
    """Return the frame of a standard motor, or None where that is not known."""
    return motor_frames().frames.get(motor.frame or "")


def shaft_diameter(motor: Motor) -> float | None:
    """Return the diameter in mm of a standard motor's shaft.

    >>> from drivesel.knowledge.motors import motor_of
    >>> shaft_diameter(motor_of(7.5)), shaft_diameter(motor_of(55, poles=2))
    (38, 60)
    """
    frame = frame_of(motor)
    if frame is None:
        return None
    diameter, _ = frame.shaft_of(motor.poles)
    return diameter
