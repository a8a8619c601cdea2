"""Holds what the stages that are catalogue units share."""

from collections.abc import Iterator, Sequence
from typing import ClassVar, Self

from drivesel.catalogue.records import Rating
from drivesel.core.citations import cite
from drivesel.core.text import Text, tr
from drivesel.knowledge.motors import motor_of
from drivesel.selection.checks.demand import known
from drivesel.selection.inquiry import Conversion, Inquiry
from drivesel.selection.records import Part, Reason
from drivesel.selection.shafts import Shaft
from drivesel.selection.stages.motor import MotorStage, motor_text
from drivesel.selection.train import Component, Fitted, Options

TOO_SMALL = tr(
    "A miniature gearhead takes a small motor, not an industrial one. Give that motor's input speed."
)


class Catalogued(Component):
    """A catalogued stage is one unit of the catalogue, which it knows by its row in the index."""

    # The kind of part that the unit itself is.
    part_kind: ClassVar[str]
    row: int
    series_no: int
    rating: Rating

    def __init__(self, inquiry: Inquiry, row: int) -> None:
        super().__init__(inquiry)
        self.row = row
        self.series_no = int(inquiry.index.series_no[row])
        (self.rating,) = inquiry.index.ratings(inquiry.catalogue, [row])

    @classmethod
    def choose_to_drive(cls, inquiry: Inquiry, option: Options, gearing: Sequence[Component]) -> Self | None:
        return cls(inquiry, int(option.row))

    @classmethod
    def named(cls, inquiry: Inquiry, designation: str, shaft: Shaft) -> Self | None:
        row = inquiry.row_named(designation)
        return cls(inquiry, row) if row is not None and inquiry.index.role[row] in cls.row_roles else None

    def figure(self, column: str) -> float | None:
        """Return the unit's entry in a column of the index, or None if that is unknown."""
        return known(self.inquiry.index[column][self.row])

    def converted(self) -> Conversion:
        """Return the unit's conversion to the duty's input speed or supply, as plain numbers."""
        if not self.inquiry.converts(self.row):
            rated_input = float(self.inquiry.index["rated_input"][self.row])
            return Conversion(rated_input, speed=1.0, torque=1.0, is_reliable=True)
        return Conversion._make(figure.item() for figure in self.inquiry.conversion(self.row))

    @property
    def poles(self) -> int | None:
        """Return the poles of the motor that the unit is rated for, if they are known."""
        poles = self.figure("poles")
        return int(poles) if poles else None

    def own_motor(self) -> MotorStage:
        """Return the motor that the unit is sold with, whatever the supply."""
        duty = self.inquiry.duty
        kw = self.rating.motor_kw
        poles = self.poles
        phrases = [motor_text(kw, poles, speed=None, chosen=False), tr("included")]
        if self.figure("supply_hz") != duty.supply_hz:
            phrases.append(tr("wound for {f} Hz").format(f=duty.supply_hz))
        speed = duty.input_speed
        if not speed and self.rating.input_speed:
            speed = self.rating.input_speed * self.conversion.speed
        return MotorStage(
            self.inquiry,
            kw,
            Text.join(phrases, ", ", "，"),
            record=motor_of(kw, poles, duty.supply_hz) if kw and poles else None,
            included=True,
            speed=speed,
        )

    def supply_notes(self) -> Iterator[Text]:
        """Yield a note if the unit is rated on another supply frequency than the duty's."""
        printed = self.figure("supply_hz")
        hz = self.inquiry.duty.supply_hz
        if printed != hz and self.conversion.speed != 1:
            yield tr("Rated on {rated} Hz. On {f} Hz its speeds are × {kn} and its torque × {kt}.").format(
                rated=printed, f=hz, kn=self.conversion.speed, kt=self.conversion.torque
            )

    def figures(self, fitted: Fitted) -> Iterator[Text]:
        """Yield the figures that a parts list gives for the unit."""
        yield from ()

    def parts(self, fitted: Fitted) -> Iterator[Part]:
        phrases = [fitted.stage.name, *self.figures(fitted)]
        if self.rating.bore:
            phrases.append(tr("hollow bore {d} mm").format(d=self.rating.bore))
        motor = fitted.before[-1].component
        if isinstance(motor, MotorStage) and motor.included:
            phrases.append(tr("its {p} kW motor is included").format(p=motor.kw))
        yield Part(
            self.part_kind, fitted.stage.designation, quantity=1, specification=Text.join(phrases, "; ", "；")
        )

    def objections(self, fitted: Fitted) -> Iterator[Reason]:
        if self.inquiry.too_small[self.series_no]:
            yield Reason("miniature", TOO_SMALL, cite("judgement"))
        if self.inquiry.has_other_motor(self.row):
            text = tr("It is sold with a {p}-pole motor, which does not run at {n} r/min.")
            why = text.format(p=self.figure("poles"), n=fitted.duty.input_speed)
            yield Reason("own-motor", why, cite(self.rating.source))
