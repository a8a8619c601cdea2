"""Finds drives to take the place of an installed unit, and says how each differs from it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, NamedTuple, cast

from drivesel.catalogue.nameplates import read_nameplate
from drivesel.core.errors import InputError
from drivesel.core.fields import is_blank
from drivesel.core.json_types import Described, JsonObject
from drivesel.core.text import Text, tr
from drivesel.duty import Duty
from drivesel.inference.rulebook import House
from drivesel.selection.drives import Candidate
from drivesel.selection.explaining.named import not_found
from drivesel.selection.inquiry import Inquiry
from drivesel.selection.replacing import likeness
from drivesel.selection.replacing.catalogued import catalogued_unit, find_row, has_one_speed
from drivesel.selection.replacing.from_plate import PLATE_KEYS, given_figures, unit_from_plate
from drivesel.selection.replacing.old_unit import Build, OldUnit
from drivesel.selection.replacing.searching import ReplacementSearch
from drivesel.selection.results import Selection, SelectionJson
from drivesel.selection.selecting import Location, open_inquiry

# The keys of a selection's JSON that hold a drive, or a list of drives.
_DRIVES_IN_JSON = ("candidates", "others", "provisional", "near_misses", "specification", "inverter", "offer")


class ComparedFigure(NamedTuple):
    """Sets one figure of the old unit beside the new drive's. None means not known."""

    old: float | None
    new: float | None

    @property
    def change(self) -> float | None:
        return None if self.old is None or self.new is None else self.new - self.old


class ReplacementJson(SelectionJson):
    """A selection whose `near_misses` fall slightly short. Each drive has `differences` and `changes`."""

    headline: Annotated[str, Described("The first choice, with any change of motor, poles, shaft or height.")]
    replaces: Annotated[JsonObject, Described("The old unit, and the figures that `differences` compare.")]


@dataclass(frozen=True)
class Replacement:
    """Holds an old unit and the selection for it, whose `near_misses` are drives that fall slightly short."""

    old: OldUnit
    selection: Selection

    @property
    def figures(self) -> dict[str, float | None]:
        """Give the old unit's figures, in bare units. Its torques are those at its lowest and top speed."""
        load = self.old.duty.curve
        return {
            "speed_min": load.low,
            "speed_max": load.high,
            "torque_at_min": load.torque(load.low) * self._factor,
            "torque_at_max": load.torque(load.high) * self._factor,
            **_build_figures(self.old.build),
        }

    @property
    def _factor(self) -> float:
        """Give the factor that turns the old duty's torque into a rating, to compare with new ratings.

        A plate gives the running torque, but a catalogue row gives the rating itself.
        """
        if self.old.row is not None:
            return 1.0
        return self.old.duty.service_factor or 1.0

    def differences(self, drive: Candidate) -> dict[str, ComparedFigure]:
        """Set each of the old unit's `figures` beside the drive's."""
        load = self.old.duty.curve
        new = {
            "speed_min": drive.speed_min,
            "speed_max": drive.speed_max,
            "torque_at_min": _allowed_torque(drive, load.low),
            "torque_at_max": _allowed_torque(drive, load.high),
            **_build_figures(likeness.build_of_drive(drive)),
        }
        return {name: ComparedFigure(old, new[name]) for name, old in self.figures.items()}

    def changes(self, drive: Candidate) -> list[likeness.DriveChange]:
        return likeness.changes(self.old, drive)

    @property
    def headline(self) -> Text:
        """Name the first choice, with every change of motor, poles, shaft or height that it brings."""
        drive = self.selection.offer
        if drive is None:
            return tr("No rated drive fits.")
        changes = Text.join((change.text for change in self.changes(drive)), "; ", "；")
        unknown = Text.join(likeness.not_compared(self.old, drive))
        if changes.en:
            wording = tr("{drive}, with changes: {changes}.")
        elif unknown.en:
            wording = tr("{drive}, with no known change.")
        else:
            wording = tr("{drive}, like for like: the same motor, poles, shaft and centre height.")
        sentences = [wording.format(drive=drive.designation, changes=changes)]
        if drive.is_specification:
            sentences.append(tr("No listed unit fits, so ask a maker for this one."))
        if unknown.en:
            sentences.append(tr("Not compared, for want of figures: {names}.").format(names=unknown))
        if drive.motor_kw and not self.old.build.motor_kw:
            motor = tr("It has a {power} kW motor; check that against the old one.")
            sentences.append(motor.format(power=float(drive.motor_kw)))
        return Text.join((*sentences, *self.old.cautions), en=" ", zh="")

    def to_json(self, lang: str = "en") -> ReplacementJson:
        """Give a selection, with the old unit under `replaces` and the differences on every drive."""
        document = self.selection.to_json(lang)
        entries = cast(JsonObject, document)
        for key in _DRIVES_IN_JSON:
            drives = getattr(self.selection, key)
            if isinstance(drives, tuple):
                for drive, entry in zip(drives, entries[key], strict=True):
                    entry |= self._compared_json(drive, lang)
            elif drives:
                entries[key] |= self._compared_json(drives, lang)
        old = {
            "designation": self.old.designation,
            "series": self.old.series,
            "notes": [note.get(lang) for note in self.old.notes],
        }
        return {**document, "headline": self.headline.get(lang), "replaces": old | self.figures}

    def _compared_json(self, drive: Candidate, lang: str) -> JsonObject:
        differences = {
            name: {"old": difference.old, "new": difference.new, "change": difference.change}
            for name, difference in self.differences(drive).items()
        }
        changes = [
            {"subject": change.subject, "text": change.text.get(lang)} for change in self.changes(drive)
        ]
        return {"differences": differences, "changes": changes}


def _build_figures(build: Build) -> dict[str, float | None]:
    return {
        "motor_kw": build.motor_kw,
        "poles": build.poles,
        "ratio": build.ratio,
        "shaft_diameter": None if build.is_hollow else build.shaft,
        "bore": build.shaft if build.is_hollow else None,
        "shaft_length": build.shaft_length,
        "centre_height": build.centre_height,
    }


def _allowed_torque(drive: Candidate, speed: float) -> float | None:
    """Give the weakest stage's rating, at the nearest speed that the drive can give."""
    if drive.speed_min is None or drive.speed_max is None:
        return None
    speed = min(max(speed, drive.speed_min), drive.speed_max)
    ratings = [fitted.allowed_torque(speed) for fitted in drive.train]
    return min((torque for torque in ratings if torque), default=None)


def replacements(
    designation: str = "",
    db: Location = None,
    series: Iterable[str] = (),
    single_stage: bool = False,
    limit: int | None = None,
    house: House = None,
    others: bool = False,
    changes: Mapping[str, object] | None = None,
) -> Replacement:
    """Find drives that do what an old unit could. The other arguments are as in `select`.

    `designation` is a catalogued unit's name or a nameplate's text. `changes` are duty keys and PLATE_KEYS,
    which add to it or replace its figures. They may also describe the unit alone.
    """
    # Any duty will do until the old unit's is known.
    inquiry = open_inquiry(Duty(speed=1, torque=1), db, series, single_stage, house)
    given = {key: value for key, value in (changes or {}).items() if not is_blank(value)}
    old = _old_unit(inquiry, designation.strip(), given)
    inquiry = replace(inquiry, duty=old.duty, like_for_like=True)
    return Replacement(old, ReplacementSearch(old, inquiry, limit, others).run())


def _old_unit(inquiry: Inquiry, designation: str, changes: Mapping[str, object]) -> OldUnit:
    """Make the old unit from the catalogue's row of that name, or else read the name as a nameplate."""
    if not designation and not changes:
        message = tr("is missing; give the old unit's name, or the figures from its nameplate.")
        raise InputError(message, "designation")
    row = find_row(inquiry, designation) if designation else None
    if row is None:
        plate = read_nameplate(designation)
        has_speed = any(key in changes for key in ("speed", "speed_max", "ratio"))
        if designation and not (plate.layout or has_speed or plate.figures.keys() & {"speed", "ratio"}):
            raise not_found(inquiry, designation)
        return unit_from_plate(designation, plate, changes, inquiry.catalogue, known=None)
    (rating,) = inquiry.index.ratings(inquiry.catalogue, [row])
    if has_one_speed(inquiry, row) and rating.ratio and changes.keys() & {"motor_power", "ratio", "poles"}:
        # With another motor or ratio it is no longer the row's unit, so the row only stands for its plate.
        figures: dict[str, object] = {}
        if rating.motor_kw:
            figures["motor_power"] = rating.motor_kw
        if "speed" not in changes:
            figures["ratio"] = rating.ratio
        figures.update(changes)
        return unit_from_plate(designation, read_nameplate(""), figures, inquiry.catalogue, known=rating)
    duty_changes = {key: value for key, value in changes.items() if key not in PLATE_KEYS}
    return _as_measured(catalogued_unit(inquiry, row, duty_changes), given_figures(changes))


def _as_measured(old: OldUnit, figures: Mapping[str, float]) -> OldUnit:
    """Put the dimensions that the user gives in place of the catalogue's."""
    build = replace(
        old.build,
        shaft=figures.get("shaft_diameter", old.build.shaft),
        centre_height=figures.get("centre_height", old.build.centre_height),
    )
    return replace(old, build=build)
