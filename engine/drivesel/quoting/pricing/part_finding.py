"""Finds the parts that a stock description may be, and says what keeps each from being certain."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from drivesel.catalogue.db.reading import Catalogue
from drivesel.catalogue.db.tables import USER
from drivesel.catalogue.names import name_of_unit
from drivesel.catalogue.type_codes import TypeCode, read_type_code
from drivesel.core.text import Text, tr
from drivesel.knowledge.flexible_drives import chain_data
from drivesel.knowledge.motors import motor_of, motors, sizes
from drivesel.knowledge.type_codes import type_code_words

# A unit whose ratio is this near the stated one is shown to the user, but is never certain.
_NEAR_RATIO = 0.03
# Makers print an output speed for a nominal motor speed, which differs between them by about this much.
_NEAR_SPEED = 0.04
# An induction motor under load runs at no less than this share of its synchronous speed.
_SLOWEST_MOTOR = 0.85
# A model's name has at most so many words.
_LONGEST_MODEL = 8
_MOST_FOUND = 5
# The attributes of a `TypeCode` in which a stock item and its part must agree, where both state them.
_FIGURES = (
    "motor_kw",
    "poles",
    "chain",
    "strands",
    "links",
    "teeth",
    "section",
    "diameter",
    "grooves",
    "length",
    "coupling_size",
    "bush",
    "bore",
)
_COLUMNS = (
    "designation",
    "model",
    "variant",
    "ratio",
    "motor_kw",
    "poles",
    "speed_max",
    "motor_frame_min",
    "motor_frame_max",
    "origin",
)


@dataclass(frozen=True)
class FoundPart:
    """Holds a part that a stock item may be. With no `doubts`, every stated figure agrees."""

    part: str
    doubts: tuple[Text, ...] = ()


class _Unit(NamedTuple):
    designation: str
    ratio: float | None
    motor_kw: float | None
    poles: int | None
    speed: float | None
    smallest_frame: int | None
    largest_frame: int | None
    is_the_offices: bool


class PartFinder:
    """Finds the parts that stock descriptions may mean.

    It reads the catalogue once, so that each description then costs the same however many there are.
    """

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue

    def parts(self, description: str) -> list[FoundPart]:
        """Return the parts that the description may mean, the likeliest first."""
        code = read_type_code(description)
        if code.kind == "unit":
            parts = self._units(code) or self._alike_units(code) or _unnamed_motors(code)
        else:
            doubts = _unread(code.words) + _second_part(code)
            parts = [_with_doubts(part, doubts) for part in _standard_parts(code)]
        if code.contradicted:
            parts = [_with_doubts(part, [tr("it states one figure with two values")]) for part in parts]
        return sorted(parts, key=lambda part: len(part.doubts))[:_MOST_FOUND]

    @cached_property
    def _by_model(self) -> dict[tuple[str, ...], list[_Unit]]:
        by_model = defaultdict(list)
        for rows in self._catalogue.scan(_COLUMNS):
            for _, designation, model, variant, ratio, kw, poles, speed, smallest, largest, origin in rows:
                unit = _Unit(
                    designation=name_of_unit(designation, model, variant),
                    ratio=ratio,
                    motor_kw=kw,
                    poles=poles,
                    speed=speed,
                    smallest_frame=smallest,
                    largest_frame=largest,
                    is_the_offices=origin == USER,
                )
                by_model[read_type_code(model).words].append(unit)
        return dict(by_model)

    def _units(self, code: TypeCode) -> list[FoundPart]:
        """Return the units of the longest model that the words name. The office's own hide the others."""
        for model, other_words in _possible_models(code.words):
            units = [unit for unit in self._by_model.get(model, ()) if _may_be(code, unit)]
            office_units = [unit for unit in units if unit.is_the_offices]
            by_designation = {}
            for unit in office_units or units:
                doubts = (*_unit_doubts(code, unit), *_unread(other_words))
                by_designation[unit.designation] = FoundPart(unit.designation, doubts)
            if by_designation:
                return list(by_designation.values())
        return []

    def _alike_units(self, code: TypeCode) -> list[FoundPart]:
        """Return the units that the trade often calls by the stated letters, as NMRV is called RV."""
        for stated, letters in type_code_words().alike_models.items():
            if stated in code.words:
                words = tuple(letters if word == stated else word for word in code.words)
                doubt = tr("it says {said}, not {letters}").format(
                    said=stated.upper(), letters=letters.upper()
                )
                return [_with_doubts(unit, [doubt]) for unit in self._units(replace(code, words=words))]
        return []


def states_other_figures(item: TypeCode, part: TypeCode, near_ratio: bool = False) -> bool:
    """Tell whether a stock item's name gives a size or figure that is not the part's.

    With `near_ratio`, a nominal ratio may stand for the exact one.
    """
    tolerance = _NEAR_RATIO if near_ratio else 0.0
    if item.ratio and part.ratio and not math.isclose(item.ratio, part.ratio, rel_tol=tolerance):
        return True
    for figure in _FIGURES:
        stated = getattr(item, figure)
        needed = getattr(part, figure)
        if stated and needed and stated != needed:
            return True
    # Of two units with the same letters in their model, the number after the letters is the size.
    size_after = dict(pairwise(part.words))
    for letters, size in pairwise(item.words):
        if letters.isalpha() and letters in size_after and size_after[letters] != size:
            return True
    return False


def _unnamed_motors(code: TypeCode) -> list[FoundPart]:
    """Return the motors for a description that has a motor's figures, but not the word."""
    if code.ratio or code.may_name_more or not code.poles:
        return []
    doubts = [tr("it does not say that it is a motor"), *_unread(code.words)]
    return [_with_doubts(motor, doubts) for motor in _motors(code)]


def _possible_models(words: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], tuple[str, ...]]]:
    """Yield each run of words that may be the model, longest first, with the words around it."""
    for length in range(min(len(words), _LONGEST_MODEL), 0, -1):
        for start in range(len(words) - length + 1):
            end = start + length
            yield words[start:end], words[:start] + words[end:]


def _with_doubts(possible: FoundPart, doubts: list[Text]) -> FoundPart:
    return FoundPart(possible.part, (*possible.doubts, *doubts))


def _unread(words: tuple[str, ...]) -> list[Text]:
    return [tr("'{words}' is not understood").format(words=" ".join(words))] if words else []


def _second_part(code: TypeCode) -> list[Text]:
    """Return a doubt if the item may be two parts, as a wheel with its bush is. It has the price of both."""
    if code.bush and code.kind != "bush":
        return [tr("it names a taper bush too")]
    if code.may_name_more or (code.motor_kw and code.kind != "motor"):
        return [tr("it may be more than this one part")]
    return []


def _may_be(code: TypeCode, unit: _Unit) -> bool:
    """Tell whether nothing rules the unit out. Another motor or a far ratio makes it other goods."""
    if code.ratio and not (unit.ratio and math.isclose(code.ratio, unit.ratio, rel_tol=_NEAR_RATIO)):
        return False
    if code.motor_kw and unit.motor_kw and code.motor_kw != unit.motor_kw:
        return False
    if code.speed and unit.speed and not code.ratio:
        return math.isclose(code.speed, unit.speed, rel_tol=_NEAR_SPEED)
    return not (code.poles and unit.poles and code.poles != unit.poles)


def _unit_doubts(code: TypeCode, unit: _Unit) -> Iterator[Text]:
    """Yield each reason why the stock item with this type code may not be this unit."""
    if code.ratio and code.ratio != unit.ratio:
        yield tr("its ratio is {stated}, not {ratio}").format(
            stated=f"{code.ratio:g}", ratio=f"{unit.ratio:g}"
        )
    if unit.ratio and not code.ratio:
        yield tr("it states no ratio")
    if code.motor_kw and not unit.motor_kw:
        yield tr("it states a motor, and the unit has none")
    if unit.motor_kw and not code.motor_kw:
        yield tr("it states no motor power")
    if code.speed and not (unit.speed and math.isclose(code.speed, unit.speed, rel_tol=_NEAR_SPEED)):
        yield tr("its speed is not the unit's")
    smallest = unit.smallest_frame or 0
    largest = unit.largest_frame or math.inf
    if code.motor_frame and not smallest <= code.motor_frame <= largest:
        yield tr("the unit is not listed for motor frame {frame}").format(frame=code.motor_frame)
    if code.chain or code.teeth or code.section or code.supply_hz == 60:
        yield tr("it states figures that the unit does not have")


def _standard_parts(code: TypeCode) -> list[FoundPart]:
    """Return the standard parts that fit, named as a selection's parts list names them."""
    if code.kind == "motor":
        return _motors(code)
    if code.kind in ("chain", "sprocket"):
        return _chain_parts(code)
    if code.kind == "coupling":
        return [FoundPart(f"COUPLING {code.coupling} {code.coupling_size}")] if code.coupling else []
    if code.kind == "bush":
        return [FoundPart(f"TAPER BUSH {code.bush}-{code.bore}")]
    if code.kind == "belt" and code.section and code.length and not code.grooves:
        return [FoundPart(f"{code.section} {code.length}")]
    # In "SPA 80 pulley, 2 grooves" the diameter stands where a belt has its length.
    diameter = code.diameter or code.length
    if code.section and diameter and code.grooves:
        return [FoundPart(f"PULLEY {code.section} {diameter}x{code.grooves}")]
    return []


def _motors(code: TypeCode) -> list[FoundPart]:
    """Return the standard motors of the stated power that have the stated poles and speed."""
    supply_hz = code.supply_hz or motors().supply_hz
    if code.motor_kw is None or code.motor_kw not in sizes(supply_hz):
        return []
    parts = []
    for usual in motors().speeds:
        motor = motor_of(code.motor_kw, usual.poles, supply_hz)
        synchronous = 120 * supply_hz / usual.poles
        has_the_speed = code.speed is None or _SLOWEST_MOTOR * synchronous <= code.speed <= synchronous
        if code.poles not in (None, usual.poles) or not has_the_speed:
            continue
        doubts = []
        if code.poles is None and code.speed is None:
            doubts.append(tr("it states no poles or speed"))
        if code.motor_frame and code.motor_frame != motor.shaft_height:
            doubts.append(
                tr("frame {frame} is not the usual one for this motor").format(frame=code.motor_frame)
            )
        parts.append(FoundPart(motor.designation, tuple(doubts)))
    return parts


def _chain_parts(code: TypeCode) -> list[FoundPart]:
    by_ansi_number = {size.ansi: size.id for size in chain_data().sizes.values() if size.ansi}
    size = code.chain or by_ansi_number.get(code.ansi_chain or 0)
    if size is None:
        return []
    chain = f"{size}-{code.strands or 1}"
    doubts = () if code.strands else (tr("it states no number of strands"),)
    if code.kind == "sprocket":
        return [FoundPart(f"SPROCKET {chain} z={code.teeth}", doubts)] if code.teeth else []
    return [FoundPart(f"CHAIN {chain}x{code.links}" if code.links else f"CHAIN {chain}", doubts)]
