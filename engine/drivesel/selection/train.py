"""Defines what every kind of stage has in common. A train is a list of components, from motor to machine.

A stage takes three forms on its way through a search:

1. `Options` holds many possible stages as arrays. `Driven` holds the load that each would have to drive.
2. A `Component` is the one that was chosen.
3. A `Fitted` is that component in its place, with its neighbours and its load. The checks take this.

The answer then describes it as a `Stage`.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

import numpy as np

from drivesel.catalogue.db.table_rows import label
from drivesel.catalogue.records import Rating, Series
from drivesel.catalogue.spelling import fold
from drivesel.core.check import Check
from drivesel.core.citations import cite
from drivesel.core.text import Text
from drivesel.inference.conclusions import Factor
from drivesel.inference.series_descriptions import SeriesFacts
from drivesel.knowledge import Family, families
from drivesel.knowledge.motor_frames import shaft_diameter
from drivesel.knowledge.motors import Motor
from drivesel.knowledge.stages import Layout, stages
from drivesel.selection.curves import AllowedCurve
from drivesel.selection.figures import Figures, Rows, entries_at
from drivesel.selection.index import Role
from drivesel.selection.inquiry import UNCONVERTED, Conversion, Inquiry, Overload
from drivesel.selection.records import Part, PartKind, Reason, Stage
from drivesel.selection.shafts import Shaft, machine_shaft

# The lowest and the highest speed in r/min. None is unknown.
Speeds = tuple[float | None, float | None]
# The least and the greatest ratio that a stage may have.
Window = tuple[float, float]
CheckFunction = Callable[["Fitted"], Iterable[Check]]

# A belt or chain may settle this far from the preferred ratio at which it was proposed.
LEEWAY = 1.06
# The outline of most symbols. A symbol is SVG, drawn about the origin and reaching 24 to either side.
BOX = '<rect x="-24" y="-17" width="48" height="34" rx="3"/>'


class Options(NamedTuple):
    """Holds many components of one kind as arrays, or one of them as numbers.

    `ratio` has an entry for each option. Any other field may be one figure that holds for them all.
    """

    ratio: Figures
    efficiency: Figures = 1.0
    # The option's series or bare family in `index.series_facts`, and its row in the index, if it has them.
    series_no: Figures = None
    row: Figures = None
    # How many stages the option counts as: none for a motor, and two for a variator that a belt feeds.
    stages: Figures = 1

    # The rest is for a kind that starts a train.
    motor_kw: Figures = None
    poles: Figures = None
    # The limits on a gearing through which the driver can turn the machine.
    least_ratio: Figures = 0.0
    most_ratio: Figures = np.inf
    least_efficiency: Figures = 0.0
    # The driver's output speed, where that is fixed.
    speed: Figures = None
    # The smallest frame that its motor may have, and by how many sizes a flange has enlarged that motor.
    shaft_height: Figures = None
    sizes_for_flange: Figures = 0
    # Of equal trains the lower goes first: the speed error, or the share of its rating that is used.
    mismatch: Figures = 0.0

    def at(self, positions: Figures) -> "Options":
        return Options._make(entries_at(figures, positions) for figures in self)


class Driven(NamedTuple):
    """Describes what a stage must drive: the stages of these `kinds`, or the machine if there are none."""

    shaft: Shaft
    kinds: tuple[type["Component"], ...] = ()
    # The row of the next stage, if that is a catalogue unit.
    row: Figures = None
    # The part of the shaft's ratio that belts and chains give.
    belt_ratio: Figures = 1.0
    # How many times their running torque these stages take from rest.
    stiction: Figures = 1.0

    @property
    def any_ratio(self) -> bool:
        """Say whether a belt or chain is among these stages, so that their ratio is not yet exact."""
        return any(kind.any_ratio for kind in self.kinds)

    @property
    def leeway(self) -> float:
        """Return the factor by which the shaft's ratio may yet change, which a screen must allow for."""
        return LEEWAY ** sum(1 for kind in self.kinds if kind.any_ratio)

    def at(self, positions: Figures) -> "Driven":
        return Driven(
            shaft=self.shaft.at(positions),
            kinds=self.kinds,
            row=entries_at(self.row, positions),
            belt_ratio=entries_at(self.belt_ratio, positions),
            stiction=entries_at(self.stiction, positions),
        )


class Component:
    """A component is one chosen stage. Each module of stages/ has a subclass, which overrides what differs.

    The class declares its kind's traits. Other code asks for a trait, and never tests which kind it has.
    """

    # --- What the kind is called. Reports, quotations and the API take all this from here.

    # Its name in JSON and in the rules, such as "reducer", and what people call that.
    role: ClassVar[str]
    label: ClassVar[Text]
    symbol: ClassVar[str] = BOX
    part_kinds: ClassVar[Mapping[str, PartKind]] = {}
    # What the duty's `final_stage` calls it, where it may be asked for.
    choice: ClassVar[str | None] = None
    # Trains to try besides those of kb/stages.toml.
    layouts: ClassVar[tuple[Layout, ...]] = ()
    checks: ClassVar[tuple[CheckFunction, ...]] = ()

    # --- The kind's traits.

    # The roles of the index's rows that it is made from. It has none if no catalogue lists it.
    row_roles: ClassVar[tuple[Role, ...]] = ()
    # It is a motor or supplies its own, so nothing is composed before it.
    starts_train: ClassVar[bool] = False
    is_motor: ClassVar[bool] = False
    is_gear_unit: ClassVar[bool] = False
    # It varies the speed: mechanically if it `is_variator`, or by feeding the motor if it `is_electronic`.
    adjusts: ClassVar[bool] = False
    is_variator: ClassVar[bool] = False
    is_electronic: ClassVar[bool] = False
    # It is made to measure, in almost any ratio. Its parts may be priced as one.
    any_ratio: ClassVar[bool] = False
    # It sits on its neighbours' shafts, as a belt or chain does, and has none of its own to couple.
    has_wheels: ClassVar[bool] = False
    # In a jam it slips before it breaks.
    slips: ClassVar[bool] = False
    # It may slip, snap or freewheel, so a brake before it cannot be trusted with the load.
    can_release: ClassVar[bool] = True

    # --- The figures of one such stage.

    # Whether it is among a drive's `stages`.
    listed = True
    designation = ""
    ratio = 1.0
    efficiency = 1.0
    series_no: int | None = None
    row: int | None = None
    rating: Rating | None = None
    # Its running rating at its output shaft, where that is one figure.
    rated_torque: float | None = None
    # The most that its output bears in a jam, where that is not its rating.
    strength: float | None = None
    conversion: Conversion = UNCONVERTED
    # The standard induction motor that it is, or feeds.
    record: Motor | None = None
    # Whether it is a motor that comes with the unit after it.
    included = False

    def __init__(self, inquiry: Inquiry) -> None:
        self.inquiry = inquiry

    # --- How the search composes stages, many at a time. The arrays of `options` and `driven` broadcast.

    @classmethod
    def options(cls, inquiry: Inquiry, rows: Rows) -> Options:
        """List what there is to choose from. `rows` are the units on offer, for a kind with `row_roles`."""
        return Options(ratio=np.array([cls.ratio]), efficiency=cls.efficiency)

    @classmethod
    def loaded(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Options:
        """Return the options with the figures that depend on what each drives, such as a motor's size."""
        return options

    @classmethod
    def is_usual(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        """Say which pairs of option and driven gearing an engineer would join. No other is composed."""
        return True

    @classmethod
    def screen(cls, inquiry: Inquiry, options: Options, driven: Driven) -> Figures:
        """Say which pairs may pass their checks. A screen only saves time, so it may keep too many."""
        return True

    # --- How one option becomes a component.

    @classmethod
    def choose(cls, inquiry: Inquiry, option: Options, shaft: Shaft, ratios: Window) -> Self | None:
        """Make the option for this output shaft, within `ratios`. Return None if it cannot be made."""
        return cls(inquiry)

    @classmethod
    def choose_to_drive(
        cls, inquiry: Inquiry, option: Options, gearing: Sequence["Component"]
    ) -> Self | None:
        """Make the option as the driver of this gearing. Return None if it cannot drive it."""
        return cls(inquiry)

    @classmethod
    def named(cls, inquiry: Inquiry, designation: str, shaft: Shaft) -> Self | None:
        """Read back a designation that `describe` printed. Return None if it is not of this kind."""
        is_named = cls.designation and fold(designation) == fold(cls.designation)
        return cls(inquiry) if is_named else None

    def between(self, before: "Component", after: "Component | None", ratios: Window) -> Self | None:
        """Return the stage, changed as far as its neighbours' shafts need, or None if no change is enough."""
        return self

    def driving(self, shaft: Shaft) -> Self:
        """Return the stage with the rating that it has when its output is this shaft."""
        return self

    def next_size(self, fitted: "Fitted") -> Self | None:
        """Return a larger size if that may cure a failed check, where the search proposes only one size."""
        return None

    def option(self) -> Options:
        """Return the figures by which the stage ranks."""
        return Options(self.ratio, self.efficiency, self.series_no, self.row)

    # --- How the stage carries the load.

    def machine_shaft(self, gearing: Sequence["Component"]) -> Shaft:
        """Return the machine's shaft when this stage starts the train, and drives it through `gearing`."""
        if self.adjusts:
            return machine_shaft(self.inquiry)
        _, speed = self.speeds(None, None)
        if speed is None:
            return machine_shaft(self.inquiry)
        return machine_shaft(self.inquiry, speed / math.prod(component.ratio for component in gearing))

    def supply(self, shaft: Shaft) -> Sequence["Component"]:
        """List what must stand before the stage to drive its input `shaft`, such as its own motor."""
        return ()

    def upstream(self, shaft: Shaft) -> Shaft:
        """Return the stage's input shaft, given its output `shaft`."""
        return shaft.before(self.ratio, self.efficiency)

    def pull(self, shaft: Shaft) -> float:
        """Return the stage's pull in N across the shaft that drives it."""
        return 0.0

    def speeds(self, low: float | None, high: float | None) -> Speeds:
        """Return the output speeds that the stage gives from these input speeds. None is unknown.

        A stage that starts a train has speeds of its own, and ignores the arguments.
        """
        lowest = None if low is None else low / self.ratio
        highest = None if high is None else high / self.ratio
        return lowest, highest

    def curve(self, shaft: Shaft) -> AllowedCurve | None:
        """Return the allowed torque as seen at the machine's shaft, where that depends on the speed."""
        return None

    @property
    def runs_in_oil(self) -> bool:
        return self.is_gear_unit

    @property
    def can_lock(self) -> bool:
        """Say whether the teeth slide, as a worm's do, so that the load may fail to drive them backwards."""
        return self.series_no is not None and bool(self.inquiry.index.sliding[self.series_no] > 0)

    @property
    def output_diameter(self) -> float | None:
        """Return the diameter in mm of the output shaft, or of the plug-in shaft for its bore, if known."""
        if self.rating:
            return self.rating.shaft_diameter or self.rating.bore
        return shaft_diameter(self.record) if self.record else None

    @property
    def input_diameter(self) -> float | None:
        """Return the diameter in mm of the solid input shaft, if that is known."""
        return self.rating.input_shaft_diameter if self.rating else None

    # --- What the answer says of the stage.

    def describe(self, fitted: "Fitted") -> Stage:
        """Return the stage as the answer shows it. A subclass replaces the fields that differ."""
        return fitted.plain_stage()

    def parts(self, fitted: "Fitted") -> Iterable[Part]:
        """List what must be bought for the stage itself."""
        return ()

    def objections(self, fitted: "Fitted") -> Iterable[Reason]:
        """List the reasons, other than a failed check, that rule the stage out here."""
        return ()


class NotInATrain(Exception):
    """This is raised when a stage that is being checked by itself is asked for its neighbours."""


class Fitted:
    """A fitted stage is a component in its place in a train, with the load at its output `shaft`."""

    def __init__(
        self, component: Component, shaft: Shaft, train: list["Fitted"] | None = None, position: int = 0
    ) -> None:
        self.component = component
        self.shaft = shaft
        self.position = position
        self.inquiry = component.inquiry
        self.duty = component.inquiry.duty
        self.curve = component.curve(shaft)
        self._train = train

    @property
    def train(self) -> list["Fitted"]:
        if self._train is None:
            raise NotInATrain
        return self._train

    @property
    def before(self) -> list["Fitted"]:
        """List the stages that drive this one, from the motor on."""
        return self.train[: self.position]

    @property
    def after(self) -> list["Fitted"]:
        """List the stages that this one drives, up to the machine."""
        return self.train[self.position + 1 :]

    @cached_property
    def input(self) -> Shaft:
        """Return the stage's input shaft."""
        return self.component.upstream(self.shaft)

    @property
    def facts(self) -> SeriesFacts:
        """Return what the rules see of the stage's series: `traits`, `layouts` and so on."""
        assert self.component.series_no is not None
        return self.inquiry.index.series_facts[self.component.series_no]

    @property
    def family(self) -> Family:
        return families()[self.facts["family"]]

    @property
    def factor(self) -> Factor:
        """Return the stage's service factor.

        A motor or inverter has the motor's margin in its place. Any other stage of no family takes the
        factor of a gear unit.
        """
        component = self.component
        if component.series_no is not None:
            return self.inquiry.factor_of(component.series_no)
        if component.is_motor or component.is_electronic:
            return Factor(self.inquiry.motor_margin, "judgement")
        return self.inquiry.factor_of(self.inquiry.index.bare_family[stages().specified.family])

    @property
    def overloads(self) -> list[Overload]:
        """List the machine's peaks and starts, each with the multiple of this rating that it may reach."""
        series_no = self.component.series_no
        return self.inquiry.overloads if series_no is None else self.inquiry.overloads_on(series_no)

    @cached_property
    def stage(self) -> Stage:
        return self.component.describe(self)

    def allowed_torque(self, speed: float) -> float | None:
        """Return the running rating as seen at the machine's shaft, when that turns at `speed`."""
        if self.curve:
            return self.curve.torque(speed)
        rated = self.component.rated_torque
        return None if rated is None else rated * self.shaft.gain

    def plain_stage(self) -> Stage:
        """Describe the stage from its component and its shaft, and from its family and row if it has them."""
        component = self.component
        factor = self.factor
        family = None if component.series_no is None else self.family
        family_id = family.id if family else component.role
        stage = Stage(
            role=component.role,
            label=component.label,
            designation=component.designation,
            series=family_id,
            family=family_id,
            model="",
            variant="",
            name=family.name if family else component.label,
            status="production",
            ratio=component.ratio,
            efficiency=component.efficiency,
            speed_min=self.shaft.low,
            speed_max=self.shaft.high,
            torque=self.shaft.torque,
            power=None if self.duty.is_linear else self.shaft.power,
            service_factor=factor.value,
            factor_source=cite(factor.source),
        )
        if component.rating is None or component.row is None:
            return stage
        return _as_catalogued(stage, component.rating, self.inquiry.index.series_of(component.row))


def _as_catalogued(stage: Stage, rating: Rating, series: Series) -> Stage:
    """Give a stage its unit's names. A series with no name of its own keeps the family's."""
    return replace(
        stage,
        designation=label(rating),
        series=series.id,
        model=rating.model,
        variant=rating.variant,
        name=stage.name if series.name.en == series.id else series.name,
        status=series.status,
        ratio=rating.ratio,
        rating=rating,
        series_record=series,
    )


def fit(components: Sequence[Component], shaft: Shaft) -> list[Fitted]:
    """Pass the load from the last component's `shaft` back to the first, and on to what supplies that."""
    loaded = []
    waiting = list(components)
    while waiting:
        component = waiting.pop().driving(shaft)
        loaded.append((component, shaft))
        shaft = component.upstream(shaft)
        if not waiting:
            # The first component may need others before it, as a variator needs its motor.
            waiting = list(component.supply(shaft))
    train: list[Fitted] = []
    for position, (component, output) in enumerate(reversed(loaded)):
        train.append(Fitted(component, output, train, position))
    return train
