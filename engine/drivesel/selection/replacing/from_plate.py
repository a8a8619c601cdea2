"""Turns any maker's drive into a duty, from the figures on its nameplate.

The rules here are engineering judgement. Power is in kW, speed in r/min and torque in N·m.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from drivesel.catalogue.db import browse
from drivesel.catalogue.db.reading import Catalogue
from drivesel.catalogue.nameplates import Nameplate
from drivesel.catalogue.rated import motor_poles, supply_frequency
from drivesel.catalogue.records import Rating
from drivesel.core.errors import InputError, quoted
from drivesel.core.fields import Fields, Number
from drivesel.core.text import Text, tr
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.duty import Duty
from drivesel.duty.consistency import LOAD_KEYS
from drivesel.duty.keys import duty_keys
from drivesel.knowledge import families
from drivesel.knowledge.motors import motor_of, nominal_speed, sizes
from drivesel.selection.efficiency import assumed
from drivesel.selection.replacing.catalogued import USUAL_POLES, largest_motor
from drivesel.selection.replacing.likeness import build_of_unit
from drivesel.selection.replacing.old_unit import Build, OldUnit

# What may be said of an old unit besides the keys of a duty.
PLATE_KEYS = Fields(
    [
        Number("ratio", tr("Gear ratio"), "number", minimum=1, maximum=100_000, optional=True),
        Number("poles", tr("Poles"), "number", minimum=2, maximum=8, whole=True, optional=True),
        Number("shaft_diameter", tr("Shaft diameter"), "length", minimum=3, maximum=1000, optional=True),
        Number("centre_height", tr("Centre height"), "length", minimum=10, maximum=2000, optional=True),
    ]
)
# Duty keys that, beside a plate, are the plate's own figures.
_PLATE_DUTY_KEYS = ("motor_power", "speed", "input_speed", "supply_hz", "torque", "service_factor")
# A printed ratio is rounded. One worked out from two speeds also depends on the motor's slip.
_PRINTED_RATIO_TOLERANCE = 0.01
_DERIVED_RATIO_TOLERANCE = 0.04
# Rounded speeds and torques can make a gear unit seem to give this much more than its motor's power.
_ROUNDING = 1.05
# The same size may stand in with this share of the plate's service factor, if an ample factor remains.
_CLASS_SHORTFALL = 0.9
_AMPLE_FACTOR = 1.5
# With any of these keys, the old unit is taken for a variator.
_VARIATOR_KEYS = ("speed_min", "speed_max", "points", "application")
_CAUTIONS = {
    "flange": tr("The old unit is flange-mounted. Order the new one with the same flange."),
    "brake": tr("The old drive has a brake, so the new one needs one too."),
    "backstop": tr("The old drive has a backstop, so the new one needs one too."),
    "hazardous-area": tr(
        "The old drive is built for a hazardous area. Nothing here is checked for that: the new motor and "
        "gear unit must be certified."
    ),
}


def unit_from_plate(
    text: str, plate: Nameplate, changes: Mapping[str, object], catalogue: Catalogue, known: Rating | None
) -> OldUnit:
    """Make the old unit from a plate's `text` and from `changes`, which overrule it.

    `known` is the catalogue's own row, where the text names one.
    """
    reading = _Reading(plate, changes)
    is_gear_unit = not any(key in changes for key in _VARIATOR_KEYS)
    if is_gear_unit:
        reading.settle_speeds()
        reading.look_up(catalogue, known)
        keys = reading.gear_unit_keys()
    else:
        keys = reading.variator_keys()
    if text:
        keys["name"] = text
    duty = Duty(**(keys | reading.other_keys))
    build = reading.settled_build()
    family = build.family
    knows_the_load = "torque" in reading.figures or any(key in changes for key in LOAD_KEYS)
    motor_limit = None
    if reading.same_unit and not knows_the_load:
        motor_limit = largest_motor(reading.same_unit, duty, build)
    return OldUnit(
        designation=text,
        name=families()[family].name if family else tr("A drive known by its nameplate"),
        duty=duty,
        build=build,
        is_gear_unit=is_gear_unit,
        input_speed=reading.figures.get("input_speed"),
        largest_motor=motor_limit,
        notes=tuple(reading.notes),
        cautions=tuple(reading.cautions),
    )


def given_figures(changes: Mapping[str, object]) -> dict[str, float]:
    """Read those of `changes` that are a plate's figures."""
    figures = PLATE_KEYS.read({key: changes[key] for key in PLATE_KEYS if key in changes})
    if figures.get("poles", 2) % 2:
        raise InputError(tr("must be 2, 4, 6 or 8."), "poles")
    return figures | duty_keys().read({key: changes[key] for key in _PLATE_DUTY_KEYS if key in changes})


@dataclass
class _Reading:
    """Holds a plate's figures while the missing ones are worked out. `notes` say how each was found."""

    plate: Nameplate
    changes: Mapping[str, object]
    notes: list[Text] = field(default_factory=list)
    # The catalogue's row for the same size and ratio.
    same_unit: Rating | None = None

    def __post_init__(self) -> None:
        self.figures = _printed_figures(self.plate) | given_figures(self.changes)
        self.build = Build(self.plate.model, self.plate.family, self.plate.layout)
        self.other_keys = {
            key: value for key, value in self.changes.items() if key not in (*PLATE_KEYS, *_PLATE_DUTY_KEYS)
        }
        self.cautions = [text for feature, text in _CAUTIONS.items() if feature in self.plate.features]
        self._has_printed_ratio = "ratio" in self.figures
        if self.plate.unread:
            self.notes.append(tr("Not read: {words}.").format(words=quoted(" ".join(self.plate.unread))))

    def settle_speeds(self) -> None:
        """Complete the input speed, output speed, ratio, poles and supply from those that are given."""
        figures = self.figures
        if "speed" not in figures and "ratio" not in figures:
            raise InputError(tr("is missing; give the output speed or the ratio from the plate."), "speed")
        if "speed" in figures and "ratio" in figures:
            self._take_input_speed(figures["speed"] * figures["ratio"])
        if "input_speed" not in figures:
            self._assume_input_speed()
        input_speed = figures["input_speed"]
        figures.setdefault("speed", input_speed / figures.get("ratio", 1.0))
        figures.setdefault("ratio", input_speed / figures["speed"])
        supply = figures.get("supply_hz") or supply_frequency(input_speed, self._poles()) or 50
        if supply != 50:
            figures["supply_hz"] = supply
        poles = motor_poles(input_speed, supply)
        if poles is None or figures.get("poles", poles) != poles:
            message = tr(
                "the figures give {speed} r/min at the input, which is not this motor's speed. Check the "
                "speeds, ratio, poles and supply."
            )
            raise InputError(message.format(speed=float(input_speed)), "ratio")
        figures.setdefault("poles", poles)

    def _poles(self) -> int | None:
        return round(self.figures["poles"]) if "poles" in self.figures else None

    def _take_input_speed(self, implied: float) -> None:
        """Take the input speed that speed and ratio imply, unless one is printed. The two must then agree."""
        printed = self.figures.setdefault("input_speed", implied)
        if not math.isclose(printed, implied, rel_tol=2 * _DERIVED_RATIO_TOLERANCE):
            message = tr("times the output speed gives {implied} r/min, but the input speed is {printed}.")
            raise InputError(message.format(implied=implied, printed=float(printed)), "ratio")

    def _assume_input_speed(self) -> None:
        poles = self._poles() or USUAL_POLES
        supply = self.figures.get("supply_hz", 50)
        power = self.figures.get("motor_power")
        speed = motor_of(power, poles, supply).speed if power else nominal_speed(poles, supply)
        self.figures["input_speed"] = speed
        note = tr("The motor is taken to have {poles} poles and to turn at {speed} r/min.")
        self.notes.append(note.format(poles=poles, speed=float(speed)))

    def look_up(self, catalogue: Catalogue, known: Rating | None) -> None:
        """Take the dimensions of the same size from the catalogue, and the row of the same ratio if any."""
        units = [known] if known else _bare_units(catalogue, self.plate.model)
        if not units:
            return
        ratio = self.figures["ratio"]
        nearest = min(units, key=lambda unit: abs((unit.ratio or 0.0) - ratio))
        tolerance = _PRINTED_RATIO_TOLERANCE if self._has_printed_ratio else _DERIVED_RATIO_TOLERANCE
        if math.isclose(nearest.ratio or 0.0, ratio, rel_tol=tolerance) and not nearest.motor_kw:
            self.same_unit = nearest
        series = catalogue.series()[nearest.series]
        self.build = build_of_unit(nearest, series, input_speed=None, supply_hz=50)
        self.notes.append(
            tr("It is taken to be built like the catalogue's {model}.").format(model=nearest.model)
        )

    def settled_build(self) -> Build:
        """Give the catalogue's build, corrected by all that the plate or the user says."""
        build = self.build
        features = self.plate.features
        if "hollow" in features and not build.is_hollow:
            build = replace(build, is_hollow=True, shaft=None, shaft_length=None)
        if "flange" in features:
            build = replace(build, centre_height=None)
        machine_shaft = duty_keys().read({"machine_shaft": self.changes.get("machine_shaft")})
        return replace(
            build,
            motor_kw=self.figures.get("motor_power"),
            poles=self._poles(),
            ratio=self.figures.get("ratio"),
            shaft=self.figures.get("shaft_diameter") or build.shaft or machine_shaft.get("machine_shaft"),
            centre_height=self.figures.get("centre_height", build.centre_height),
        )

    def gear_unit_keys(self) -> dict[str, object]:
        """Give a gear unit's duty keys. Its torque comes from the plate, unless the user gives the load."""
        keys: dict[str, object] = {"speed": round(self.figures["speed"], 2), "final_stage": "reducer"}
        if any(key in self.other_keys for key in LOAD_KEYS):
            return self._shared_keys() | keys
        torque, factor = self._torque_and_factor()
        keys["torque"] = torque
        keys["service_factor"] = factor
        return self._shared_keys() | keys

    def variator_keys(self) -> dict[str, object]:
        """Give a variator's duty keys. It needs a load, as its motor does not tell its low-speed torque."""
        has_load = any(key in self.other_keys for key in (*LOAD_KEYS, "application"))
        if "torque" not in self.figures and not has_load:
            raise InputError(tr("is missing; a variator's torque does not follow from its motor."), "torque")
        return self._shared_keys() | {"torque": self.figures.get("torque")}

    def _shared_keys(self) -> dict[str, object]:
        features = self.plate.features
        return {
            "supply_hz": self.figures.get("supply_hz"),
            "service_factor": self.figures.get("service_factor"),
            "mounting": "vertical" if "vertical" in features else None,
            "holds_load": True if features & {"brake", "backstop"} else None,
        }

    def _torque_and_factor(self) -> tuple[float, float | None]:
        """Give the old drive's running torque, and the factor on it that its gears could carry.

        The factor is None where nothing says how strong the gears were. The usual rules then choose one.
        """
        printed = self.figures.get("torque")
        factor = self.figures.get("service_factor")
        if printed and self._exceeds_the_motor(printed):
            note = tr("{torque} N·m is more than the motor gives, so it is taken as the gears' rating.")
            self.notes.append(note.format(torque=float(printed)))
            running = self._torque_from_motor() or printed
            return running, max(factor or 1.0, factor_for(printed, running))
        rated = self.same_unit.torque_at_min if self.same_unit else None
        torque = printed or self._torque_from_motor() or rated
        if not torque:
            message = tr("is missing; give the motor's power or the output torque from the plate.")
            raise InputError(message, "motor_power")
        if factor:
            return torque, self._factor_to_ask(factor, torque, rated)
        if not rated:
            return torque, None
        self.notes.append(tr("Its gears are taken to be rated at {torque} N·m.").format(torque=float(rated)))
        torque = printed or min(torque, rated)
        return torque, factor_for(rated, torque)

    def _factor_to_ask(self, printed: float, torque: float, rated: float | None) -> float:
        """Give the plate's service factor, or a slightly lower one that lets the same size serve.

        A built-in series has the lowest rating of several makers, so it falls just short of most plates.
        """
        same_size = factor_for(rated, torque) if rated else printed
        if max(_AMPLE_FACTOR, _CLASS_SHORTFALL * printed) <= same_size < printed:
            caution = tr("The same size has a service factor of {new} here; the old plate says {old}.")
            self.cautions.append(caution.format(new=round(same_size, 2), old=float(printed)))
            return same_size
        # A new unit is never made weaker than its motor, although the old one may have been.
        return max(printed, 1.0)

    def _exceeds_the_motor(self, torque: float) -> bool:
        power = self.figures.get("motor_power")
        if not power:
            return False
        return torque * self.figures["speed"] / TORQUE_CONSTANT > power * _ROUNDING

    def _torque_from_motor(self) -> float | None:
        """Work out T = 9549·P·η / n, with the catalogue's efficiency or else the highest of the kind."""
        power = self.figures.get("motor_power")
        if not power:
            return None
        efficiency = self.same_unit.efficiency if self.same_unit else None
        family = self.build.family or "gear-reducer"
        efficiency = efficiency or assumed(family, self.figures["ratio"]).highest
        torque = round(TORQUE_CONSTANT * power * efficiency / self.figures["speed"], 1)
        note = tr("At an efficiency of {efficiency}, its {power} kW motor gives {torque} N·m.")
        self.notes.append(note.format(efficiency=round(efficiency, 2), power=float(power), torque=torque))
        return torque


def factor_for(rated: float, torque: float) -> float:
    """Give rated torque over running torque as a service factor, rounded down so that an equal unit fits."""
    declared = duty_keys()["service_factor"]
    assert isinstance(declared, Number)
    rounded_down = math.floor(1000 * rated / torque) / 1000
    return min(max(rounded_down, declared.minimum), declared.maximum)


def _printed_figures(plate: Nameplate) -> dict[str, float]:
    """Give the plate's figures under the names of the duty's keys."""
    figures = dict(plate.figures)
    from_horsepower = figures.pop("motor_hp", None)
    power = figures.pop("motor_kw", None)
    if from_horsepower and not power:
        # A motor in horsepower stands for the nearest standard size in kW.
        power = min((*sizes(50), *sizes(60)), key=lambda size: abs(size - from_horsepower))
    if power is not None:
        figures["motor_power"] = power
    for name, value in figures.items():
        if value <= 0:
            raise InputError(tr("must be above zero."), name)
    return figures


def _bare_units(catalogue: Catalogue, model: str) -> list[Rating]:
    """List the catalogue's reducers of this model that are sold without a motor."""
    if not model:
        return []
    entries = browse.search(catalogue, browse.Filter(model=model), limit=0).entries
    return [entry.rating for entry in entries if entry.rating.ratio and not entry.rating.motor_kw]
