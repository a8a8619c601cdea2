"""Takes a drive from the catalogue onto a quotation, as a copy that later changes cannot reach."""

import json
from dataclasses import asdict

from drivesel.catalogue.db.browse import Filter, search
from drivesel.catalogue.db.reading import Catalogue
from drivesel.catalogue.db.table_rows import label
from drivesel.catalogue.names import as_catalogued, short_names, unit_names
from drivesel.catalogue.records import Rating, Series
from drivesel.core.errors import InputError, NotFoundError, quoted
from drivesel.core.json_types import JsonObject
from drivesel.core.text import Text, tr
from drivesel.quoting.pricing.scope import NeededPart
from drivesel.quoting.quotes.data_block import data_of_units, span
from drivesel.quoting.quotes.model import Drive, QuotedStage

INPUT = tr("input {value} r/min")
POWER = tr("{value} kW")
OUTPUT = tr("output {value} r/min")
# In r/min: that of a four-pole motor at 50 Hz.
_USUAL_INPUT_SPEED = 1450


def named_drive(designation: str, catalogue: Catalogue) -> Drive:
    """Copy a unit, or a train written "A + B", that is quoted without a duty."""
    is_a_train = " + " in designation and not catalogue.find(designation)
    names = designation.split(" + ") if is_a_train else [designation]
    ratings = [_rating_named(name, catalogue) for name in names]
    series = catalogue.series()
    first = ratings[0]
    is_gearmotor = first.motor_kw is not None and first.speed_min is not None and _has_one_speed(first)
    motor_fitted = is_gearmotor or "motor-included" in series[first.series].traits
    return Drive(
        designation=" + ".join(map(label, ratings)),
        stages=tuple(_stage(rating, series[rating.series]) for rating in ratings),
        specification=_specification(first) if len(ratings) == 1 else Text.of(""),
        catalogue_revision=catalogue.revision(),
        data=data_of_units(ratings, series[first.series], motor_fitted),
        parts=tuple(map(_part, ratings)),
        motor_fitted=motor_fitted,
    )


def rating_copy(rating: Rating | None) -> JsonObject:
    """Return the rating as plain values. It goes through JSON, so that a fresh copy equals a stored one."""
    return json.loads(json.dumps(asdict(rating))) if rating else {}


def listing(*entries: tuple[Text, object]) -> Text:
    """Fill each phrase with its value, and join them in a sentence. A phrase with no value is left out.

    >>> listing((INPUT, 1450), (POWER, None), (OUTPUT, "20–100")).en
    'Input 1450 r/min, output 20–100 r/min'
    """
    text = Text.join((phrase.format(value=value) for phrase, value in entries if value), ", ", "，")
    return text._replace(en=text.en[:1].upper() + text.en[1:])


def _has_one_speed(rating: Rating) -> bool:
    return rating.speed_min == rating.speed_max


def _stage(rating: Rating, series: Series) -> QuotedStage:
    return QuotedStage(label(rating), series.name, series.status, rating_copy(rating))


def _part(rating: Rating) -> NeededPart:
    names = short_names(rating.series, rating.model, rating.variant)
    return NeededPart(
        "reducer" if _has_one_speed(rating) else "variator", label(rating), short_names=tuple(names)
    )


def _specification(rating: Rating) -> Text:
    torque = span(rating.torque_at_min, rating.torque_at_max or rating.torque_at_min)
    is_rated_at_one_end = rating.torque_at_max is None and not _has_one_speed(rating)
    rated = tr("rated {value} N·m at the lowest speed") if is_rated_at_one_end else tr("rated {value} N·m")
    return listing(
        (POWER, rating.motor_kw),
        (INPUT, rating.input_speed),
        (tr("ratio {value}"), rating.ratio),
        (OUTPUT, span(rating.speed_min, rating.speed_max)),
        (rated, torque),
    )


def _rating_named(name: str, catalogue: Catalogue) -> Rating:
    ratings = catalogue.find(name) or catalogue.find(as_catalogued(name, catalogue))
    if not ratings:
        raise _not_found(name, catalogue)
    units = {(rating.series, rating.model, rating.ratio, rating.motor_kw) for rating in ratings}
    if len(units) > 1:
        message = tr("{name} names {n} units of the catalogue. Give each its own designation there.")
        raise InputError(message.format(name=quoted(name), n=len(ratings)), "designation")
    # Of one unit's ratings at several input speeds, take that for the usual motor.
    return min(ratings, key=lambda rating: abs((rating.input_speed or 0) - _USUAL_INPUT_SPEED))


def _not_found(name: str, catalogue: Catalogue) -> NotFoundError:
    containing_name = [label(entry.rating) for entry in search(catalogue, Filter(text=name), limit=3).entries]
    similar = [f"'{unit}'" for unit in containing_name or unit_names(catalogue).suggestions(name)]
    hint = tr(" For anything else, give a description instead.")
    if similar:
        hint = tr(" Did you mean {names}?").format(names=Text.join(similar, tr(" or ")))
    message = tr("{name} is neither in the catalogue nor an accessory in a price list.{hint}")
    return NotFoundError(message.format(name=quoted(name), hint=hint), "designation")
