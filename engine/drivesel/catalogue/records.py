"""Holds the catalogue as plain values, free of the database, which selection, reports and import exchange.

Each attribute is declared once, here, with its `Field` in its annotation. Files, forms, the API and the
database's table follow from it. A field whose key is `""` takes the attribute's name as its key.
The empty template has a column only for a field with a `note`, which is that column's hint.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Annotated, Literal

from drivesel.catalogue.packed import Correction, Corrections, InputRating, InputRatings, Packed, RatedPoints
from drivesel.catalogue.series_fields import (
    FactorsField,
    FactorTableField,
    SeriesWording,
    ServiceFactor,
    Word,
    WordList,
)
from drivesel.core.fields import Field, Number, Words
from drivesel.core.text import Text, tr, tr_in

__all__ = ["PACKED_FIELDS", "RATING_FIELDS", "SERIES_FIELDS", "Correction", "Rating", "RatingKey", "Series"]

Status = Literal["production", "patent", "made-to-order"]
# What tells one unit from another: its series, model, variant, motor power, poles and ratio.
RatingKey = tuple[str, str, str, float | None, int | None, float | None]

STATUSES = {"production": tr("production"), "made-to-order": tr("made-to-order"), "patent": tr("patent")}
CAPACITIES = {"rated": tr("rated"), "input-windows": tr("input-windows"), "unrated": tr("unrated")}
MOUNTINGS = {"horizontal": tr("horizontal"), "vertical": tr("vertical")}
SHAFT_ELEMENTS = {
    "chain": tr("chain"),
    "gear": tr("gear"),
    "v-belt": tr("v-belt"),
    "flat-belt": tr("flat-belt"),
}
LOAD_CLASSES = {"steady": tr("steady"), "moderate": tr("moderate"), "shock": tr("shock")}
# The trait of gearheads that take no industrial induction motor.
MINIATURE = "miniature"

# The group of the fields that give a unit's size, and no rating.
DIMENSIONS = "dimensions"

# The notes of fields.
_BY_UNIT = tr("In the header's unit, or type another after the number.")
_ONCE = tr("Fill this in on one row of each series.")
_SPEED_MIN = tr(
    "Lowest output speed. A gearmotor has its one speed here and under top speed; a reducer has neither."
)
_TORQUE_AT_MIN = tr(
    "Output torque at the lowest speed, usually the greater. Also a reducer's or pulse drive's torque."
)
_TORQUE_AT_MAX = tr("Output torque at top speed, usually the smaller.")
_POWER_AT_MIN = tr("Output, not motor, power. Leave empty if not printed.")
_POWER_AT_MAX = tr("Output power. Also a pulse drive's greatest.")
_RATIO = tr("A fixed gear ratio as one number: 20, not 1:20.")
_POINTS = tr("Torque @ speed inside the range: 50 @ 400; 40 @ 600")
_DESIGNATION = tr("The order code. One is made if this is empty.")
_SOURCE = tr("The maker's catalogue and page. Empty cites this file.")
_OVERHUNG = tr("Once for each series: chain=1; gear=1.25; v-belt=1.5; flat-belt=2.5")
_SERVICE_FACTOR = tr("A gearmotor's printed fs. Its torque is then what its motor gives.")
_INPUT_POWER = tr("The rated input power of a reducer sold without a motor.")
_SUPPLY = tr("50 or 60: the supply on which a gearmotor has this speed.")
_FRAME = tr("An IEC frame size, such as 71.")
_FACTOR_TABLE = tr("Once for each series: steady 8h=1; steady 24h=1.25; shock 24h=2")
_ALONG = tr("Between the foot holes, along the motor's axis.")
_ACROSS = tr("Between the foot holes, across the motor's axis.")
_OFFSET = tr("From the output shaft's axis up to the input shaft's: a worm's centre distance.")
_INPUT_FACE = tr("On a right-angle unit, from the output shaft's axis to the motor's flange.")
_FACE = tr("Of the mounting face around the output shaft.")


class CodeField(Words):
    """Reads a code, in which full-width letters and runs of spaces are made plain."""

    cell = "text"


class Ratio(Number):
    """Reads a ratio, which may be written 20, 20:1 or 1/20."""

    cell = "raw"


class Count(Number):
    cell = "integer"


def _figure(label: Text, dimension: str, note: Text | None = None) -> Number:
    return Number("", label, dimension, note=note)


def _dimension(label: Text, dimension: str = "length", note: Text = _BY_UNIT) -> Number:
    return Number("", label, dimension, note=note, group=DIMENSIONS)


Figure = float | None


@dataclass(frozen=True, slots=True)
class Rating:
    """Describes one orderable unit, in bare units. None means unknown.

    `at_min` means at the lowest output speed, and both powers are output. `ratio` is a fixed gear
    ratio, input over output. A reducer has a ratio and a torque; a gearmotor also has a motor and
    equal speeds. A pulse drive's limits are `torque_at_min` and `power_at_max`.
    """

    # The three names that identify a unit must together fit an entry of a PostgreSQL index.
    series: Annotated[
        str, CodeField("", tr("Series"), longest=100, note=tr("A short id, such as acme-mb, on every row."))
    ]
    family: Annotated[
        str, CodeField("", tr("Family"), longest=100, note=tr("Choose from the list, once for each series."))
    ]
    model: Annotated[
        str, CodeField("", tr("Model"), longest=200, note=tr("The model or frame. Needed on every row."))
    ]
    variant: Annotated[
        str,
        CodeField(
            "", tr("Variant"), longest=200, note=tr("What tells apart rows of one model, if anything.")
        ),
    ] = ""
    motor_kw: Annotated[
        Figure,
        _figure(
            tr("Motor power"), "power", tr("The fitted motor, or a variator's input power: 1.5, or 2 hp.")
        ),
    ] = None
    poles: Annotated[
        int | None, Count("", tr("Poles"), "number", note=tr("The motor's number of poles."))
    ] = None
    input_speed: Annotated[Figure, _figure(tr("Input speed"), "speed", _BY_UNIT)] = None
    speed_min: Annotated[Figure, _figure(tr("Lowest speed"), "speed", _SPEED_MIN)] = None
    speed_max: Annotated[Figure, _figure(tr("Top speed"), "speed", tr("Top output speed."))] = None
    torque_at_min: Annotated[Figure, _figure(tr("Torque at lowest speed"), "torque", _TORQUE_AT_MIN)] = None
    torque_at_max: Annotated[Figure, _figure(tr("Torque at top speed"), "torque", _TORQUE_AT_MAX)] = None
    power_at_min: Annotated[Figure, _figure(tr("Output power at lowest speed"), "power", _POWER_AT_MIN)] = (
        None
    )
    power_at_max: Annotated[Figure, _figure(tr("Output power at top speed"), "power", _POWER_AT_MAX)] = None
    ratio: Annotated[Figure, Ratio("", tr("Gear ratio"), "number", note=_RATIO)] = None
    source: Annotated[str, Words("", tr_in("records", "Source"), longest=2000, note=_SOURCE)] = ""
    note: Annotated[str, Words("", tr("Note"), longest=10_000, note=tr("Free text."))] = ""
    designation: Annotated[str, CodeField("", tr_in("records", "Designation"), note=_DESIGNATION)] = ""
    # Top speed over lowest speed, as printed.
    range_ratio: Annotated[Figure, Ratio("", tr("Range ratio"), "number")] = None
    # Further (speed, torque) ratings strictly inside the range, by rising speed.
    points: Annotated[
        tuple[tuple[float, float], ...], RatedPoints("", tr("Further points"), note=_POINTS)
    ] = ()
    efficiency: Annotated[Figure, _figure(tr("Efficiency"), "number", tr("0.85 or 85%."))] = None
    # Input power that the housing can carry continuously.
    thermal_kw: Annotated[Figure, _figure(tr("Thermal power"), "power", _BY_UNIT)] = None
    peak_torque: Annotated[Figure, _figure(tr("Peak torque"), "torque", _BY_UNIT)] = None
    radial_load: Annotated[Figure, _figure(tr("Allowed radial load"), "force", _BY_UNIT)] = None
    axial_load: Annotated[Figure, _figure(tr("Allowed axial load"), "force", _BY_UNIT)] = None
    # Linear drives: the speeds are the shaft's, and pitch is travel per turn.
    thrust_at_min: Annotated[Figure, _figure(tr("Thrust at lowest speed"), "force")] = None
    thrust_at_max: Annotated[Figure, _figure(tr("Thrust at top speed"), "force")] = None
    pitch_max: Annotated[Figure, _figure(tr("Greatest pitch"), "length")] = None
    shaft_diameter: Annotated[Figure, _dimension(tr("Shaft diameter"))] = None
    shaft_length: Annotated[Figure, _dimension(tr("Shaft length"))] = None
    centre_height: Annotated[Figure, _dimension(tr("Centre height"))] = None
    length: Annotated[Figure, _dimension(tr_in("stage checks", "Length"))] = None
    width: Annotated[Figure, _dimension(tr_in("stage checks", "Width"))] = None
    height: Annotated[Figure, _dimension(tr_in("stage checks", "Height"))] = None
    mass: Annotated[Figure, _dimension(tr("Mass"), "mass")] = None
    oil_volume: Annotated[Figure, _dimension(tr_in("records", "Oil volume"), "volume")] = None
    dimension_source: Annotated[str, Words("", tr("Source of dimensions"), longest=2000)] = ""
    corrections: Annotated[tuple[Correction, ...], Corrections("", tr("Corrections"))] = ()
    # A gearmotor's torque is what its motor gives, and its gears carry that times this factor.
    service_factor: Annotated[
        Figure, _figure(tr_in("records", "Service factor"), "number", _SERVICE_FACTOR)
    ] = None
    input_power: Annotated[Figure, _figure(tr("Rated input power"), "power", _INPUT_POWER)] = None
    supply_hz: Annotated[Figure, _figure(tr("Supply frequency"), "frequency", _SUPPLY)] = None
    max_input_speed: Annotated[Figure, _figure(tr("Highest input speed"), "speed", _BY_UNIT)] = None
    # The attributes above are for the fastest input at which a reducer is rated. These follow, fastest first.
    slower_inputs: Annotated[tuple[InputRating, ...], InputRatings("", tr("At slower inputs"))] = ()
    input_radial_load: Annotated[Figure, _figure(tr("Allowed radial load on the input"), "force")] = None
    backlash: Annotated[Figure, _figure(tr("Backlash"), "fine_angle", _BY_UNIT)] = None
    motor_frame_min: Annotated[int | None, Count("", tr("Smallest motor frame"), "number", note=_FRAME)] = (
        None
    )
    motor_frame_max: Annotated[int | None, Count("", tr("Largest motor frame"), "number", note=_FRAME)] = None
    bore: Annotated[Figure, _dimension(tr("Output bore"))] = None
    bore_length: Annotated[Figure, _dimension(tr("Hollow shaft length"))] = None
    foot_pitch_length: Annotated[Figure, _dimension(tr("Foot pitch lengthwise"), note=_ALONG)] = None
    foot_pitch_width: Annotated[Figure, _dimension(tr("Foot pitch crosswise"), note=_ACROSS)] = None
    foot_hole: Annotated[Figure, _dimension(tr("Foot hole diameter"))] = None
    input_shaft_diameter: Annotated[Figure, _dimension(tr("Input shaft diameter"))] = None
    input_shaft_length: Annotated[Figure, _dimension(tr("Input shaft length"))] = None
    shaft_offset: Annotated[Figure, _dimension(tr("Offset between the shafts"), note=_OFFSET)] = None
    input_face: Annotated[Figure, _dimension(tr("Axis to input face"), note=_INPUT_FACE)] = None
    flange_pitch_circle: Annotated[Figure, _dimension(tr("Flange pitch circle"), note=_FACE)] = None
    flange_spigot: Annotated[Figure, _dimension(tr("Flange spigot diameter"), note=_FACE)] = None

    @property
    def key(self) -> RatingKey:
        return (self.series, self.model, self.variant, self.motor_kw, self.poles, self.ratio)


@dataclass(frozen=True)
class Series:
    """Holds what all the units of one series share.

    `capacity` says how its rows give an allowed curve: `rated` by their output torques and powers,
    `input-windows` by input powers that each hold over their own speed range, `unrated` not at all.
    `traits` are words that rules may test, such as `winder` or `closed-planetary`.
    """

    id: str
    family: str
    name: Annotated[
        Text, SeriesWording("series_name", tr("Series name"), tr("Series name in Chinese"), note=_ONCE)
    ]
    source: Annotated[str, Words("series_source", tr("Series source"))] = ""
    standard: Annotated[str, Words("", tr("Standard"))] = ""
    status: Annotated[Status, Word("", tr_in("records", "Status"), STATUSES, note=_ONCE)] = "production"
    capacity: Annotated[
        Literal["rated", "input-windows", "unrated"], Word("", tr("Capacity basis"), CAPACITIES)
    ] = "rated"
    traits: Annotated[tuple[str, ...], WordList("", tr("Traits"))] = ()
    # Empty where the source does not say.
    mountings: Annotated[tuple[str, ...], WordList("", tr("Mountings"), MOUNTINGS, note=_ONCE)] = ()
    # By what sits on the output shaft.
    overhung_factors: Annotated[
        Mapping[str, float], FactorsField("", tr("Overhung-load factors"), SHAFT_ELEMENTS, note=_OVERHUNG)
    ] = field(default_factory=dict)
    ask_maker: Annotated[
        Text | None, SeriesWording("", tr_in("records", "Ask the maker"), tr("Ask the maker in Chinese"))
    ] = None
    ordering_note: Annotated[
        Text | None, SeriesWording("", tr_in("records", "Ordering note"), tr("Ordering note in Chinese"))
    ] = None
    # The design method whose own checks apply to this series' frames; empty for none.
    design_method: Annotated[str, CodeField("", tr("Design method"))] = ""
    service_factors: Annotated[
        tuple[ServiceFactor, ...],
        FactorTableField(
            "service_factor_table", tr("Maker's service-factor table"), LOAD_CLASSES, note=_FACTOR_TABLE
        ),
    ] = ()

    def service_factor(self, load: str, hours: float, starts: float) -> float | None:
        """Return the factor in the narrowest cell of the maker's table that covers this service, if any."""
        covering = [
            cell
            for cell in self.service_factors
            if cell.load == load and hours <= cell.hours and (cell.starts is None or starts <= cell.starts)
        ]

        def narrowness(cell: ServiceFactor) -> tuple[float, float, float]:
            return cell.hours, math.inf if cell.starts is None else cell.starts, -cell.factor

        return min(covering, key=narrowness).factor if covering else None


def _declared(record: type[Rating] | type[Series]) -> dict[str, Field]:
    """Return a record's fields by attribute. A field with no key of its own takes the attribute's name."""
    by_attribute = {}
    for attribute in fields(record):
        name = attribute.name
        for declared in getattr(attribute.type, "__metadata__", ()):
            by_attribute[name] = replace(declared, key=declared.key or name, optional=name != "model")
    return by_attribute


RATING_FIELDS = _declared(Rating)
SERIES_FIELDS = _declared(Series)
PACKED_FIELDS = {name: declared for name, declared in RATING_FIELDS.items() if isinstance(declared, Packed)}
