"""Changes the catalogue. Each `plan_` function writes nothing; `apply` saves a plan as one revision."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from drivesel.catalogue.changes import Changes, Revision, compare
from drivesel.catalogue.db import table_rows, writing
from drivesel.catalogue.db.history import diff
from drivesel.catalogue.db.reading import Catalogue, require_series
from drivesel.catalogue.db.table_rows import RATINGS, REVISIONS, RatingEntry, live
from drivesel.catalogue.db.validation import require_storable, text_problems
from drivesel.catalogue.records import Rating, Series
from drivesel.catalogue.spelling import fold
from drivesel.core.errors import ConflictError, InputError, NotFoundError, quoted, suggestion
from drivesel.core.text import Text, tr

_OTHER_FAMILY = tr(
    "{unit} is of family {family}, but its series {series} is of {other}. A series has one family."
)
_OVERTAKEN = tr(
    "The catalogue is now at revision {now}, not {expected}. Nothing was saved: review it and retry."
)


def plan(
    catalogue: Catalogue,
    ratings: Iterable[Rating] = (),
    series: Iterable[Series] = (),
    replace_series: Iterable[str] = (),
) -> Changes:
    """Add or update these ratings and series. Those in `replace_series` also lose every unit not given.

    A series that the ratings name and nobody defines gets its last definition, or else a plain one.
    """
    ratings = list(ratings)
    defined = {record.id: record for record in series}
    replaced = set(replace_series)
    require_storable(ratings, defined.values())
    base = catalogue.revision()
    current = catalogue.series(base)
    _define_missing(catalogue, ratings, defined, current)
    # The series whose family changes. Their stored units are read so that they can be checked.
    regrouped = {
        name for name, record in defined.items() if current.get(name, record).family != record.family
    }
    keys = {rating.key for rating in ratings}
    before: list[Rating] = []
    staying: list[Rating] = []
    for old in catalogue.ratings({rating.series for rating in ratings} | replaced | regrouped, base):
        if old.series in replaced or old.key in keys:
            before.append(old)
        else:
            staying.append(old)
    _require_one_family([*ratings, *staying], current | defined)
    series_before = [current[name] for name in defined if name in current]
    return compare(base, before, ratings, series_before, series_after=defined.values())


def _define_missing(
    catalogue: Catalogue, ratings: Sequence[Rating], defined: dict[str, Series], current: Mapping[str, Series]
) -> None:
    """Add to `defined` each series that the ratings name, and that is neither given nor in the catalogue."""
    missing = {
        rating.series: rating.family
        for rating in ratings
        if rating.series not in defined and rating.series not in current
    }
    if not missing:
        return
    with catalogue.db.reading() as connection:
        earlier = {
            (entry.series.id, entry.series.family): entry.series
            for entry in table_rows.read_series(connection)
        }
    for name, family in missing.items():
        defined[name] = earlier.get((name, family)) or Series(name, family, Text.of(name))


def _require_one_family(ratings: Iterable[Rating], series: Mapping[str, Series]) -> None:
    for rating in ratings:
        family = series[rating.series].family
        if rating.family != family:
            message = _OTHER_FAMILY.format(
                unit=quoted(table_rows.label(rating)),
                family=quoted(rating.family),
                series=quoted(rating.series),
                other=quoted(family),
            )
            raise InputError(message, "family")


def _live_entry(catalogue: Catalogue, row_id: int) -> RatingEntry:
    entry = catalogue.entries_by_ids([row_id]).get(row_id)
    if entry is None:
        message = tr("the catalogue has no row {n}.")
        raise NotFoundError(message.format(n=row_id), "id")
    if entry.removed_in is not None:
        writing.conflict(table_rows.label(entry.rating))
    return entry


def plan_edit(catalogue: Catalogue, row_id: int, rating: Rating) -> Changes:
    """Put `rating` in place of the row that was read. Raise ConflictError if it has since changed."""
    require_storable([rating])
    base = catalogue.revision()
    entry = _live_entry(catalogue, row_id)
    series = catalogue.series(base)
    require_series([rating.series], series)
    _require_one_family([rating], series)
    with catalogue.db.reading() as connection:
        twins = table_rows.read_entries(
            connection, live(RATINGS), RATINGS.c.row_key == table_rows.row_key(rating)
        )
    if twins and rating.key != entry.rating.key:
        message = tr("{unit} already has this series, model, variant, motor power, poles and ratio.")
        raise InputError(message.format(unit=quoted(table_rows.label(twins[0].rating))), "model")
    return replace(
        compare(base, [entry.rating], [rating], kind="edit"), positions={rating.key: entry.position}
    )


def plan_retire(
    catalogue: Catalogue,
    series: str | None = None,
    model: str | None = None,
    designation: str | None = None,
    row_id: int | None = None,
) -> Changes:
    """Retire a whole series, one model of a series, or one unit by its designation or row id."""
    base = catalogue.revision()
    if row_id is not None:
        return Changes(base, removed=[_live_entry(catalogue, row_id).rating], kind="retire")
    known = catalogue.series(base)
    if series is not None:
        require_series([series], known)
    if designation is not None:
        units = [rating for rating in catalogue.find(designation, base) if series in (None, rating.series)]
        if len({(rating.series, table_rows.label(rating)) for rating in units}) > 1:
            message = tr("names several units: {units}.")
            names = Text.join(f"{table_rows.label(rating)} ({rating.series})" for rating in units[:10])
            raise InputError(message.format(units=names), "designation")
        if not units:
            message = tr("there is no unit {name}.")
            raise NotFoundError(message.format(name=quoted(designation)), "designation")
    elif series is None:
        raise InputError(tr("name the series or the unit to retire."), "series")
    else:
        units = catalogue.ratings(series, base)
    if model is not None:
        units = _of_model(units, model)
    whole = [known[series]] if series and model is None and designation is None else []
    return Changes(base, removed=units, series_removed=whole, kind="retire")


def _of_model(units: Sequence[Rating], model: str) -> list[Rating]:
    folded = fold(model)
    chosen = [rating for rating in units if rating.model == model]
    if not chosen:
        chosen = [rating for rating in units if fold(rating.model) == folded]
    if not chosen:
        message = tr("there is no model {name}.{hint}")
        hint = suggestion(model, {rating.model for rating in units})
        raise NotFoundError(message.format(name=quoted(model), hint=hint), "model")
    return chosen


def plan_revert(catalogue: Catalogue, to: int, series: str | None = None) -> Changes:
    """Bring the catalogue, or one series, back to what it was at revision `to`. History is kept."""
    if to == 0 and series is None:
        message = tr("revisions start at 1.")
        raise NotFoundError(message, "revision")
    if series is not None:
        with catalogue.db.reading() as connection:
            require_series(
                [series], {entry.series.id: entry.series for entry in table_rows.read_series(connection)}
            )
    return replace(diff(catalogue, catalogue.revision(), to, series), kind="revert")


def apply(
    catalogue: Catalogue,
    changes: Changes,
    author: str = "",
    message: str = "",
    expected_revision: int | None = None,
) -> Revision | None:
    """Save a plan as one transaction and one revision. Return None if it changes nothing.

    Raise ConflictError if someone changed one of its records since it was planned, or, given
    `expected_revision`, changed anything at all since that revision.
    """
    if problems := [*text_problems("author", author, 200), *text_problems("message", message)]:
        raise InputError(problems)
    if not changes and expected_revision is None:
        return None
    with catalogue.db.writing() as connection:
        now = table_rows.last_number(connection, REVISIONS)
        if expected_revision not in (None, now):
            raise ConflictError(_OVERTAKEN.format(now=now, expected=expected_revision))
        return writing.save(connection, changes, author, message) if changes else None
