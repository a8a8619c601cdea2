"""Runs `drivesel catalogue list`, `show`, `search` and `families`."""

import argparse
from collections.abc import Sequence

from drivesel.catalogue.changes import plain
from drivesel.catalogue.columns import DIMENSION_KEYS, LABELS, SHOWN_KEYS, plain_figures, unit_of, written
from drivesel.catalogue.db.browse import Filter, list_series, search
from drivesel.catalogue.db.reading import Catalogue, open_catalogue, require_series
from drivesel.catalogue.db.table_rows import label
from drivesel.catalogue.exporting import rating_json
from drivesel.catalogue.rated import by_input_speed
from drivesel.catalogue.records import SERIES_FIELDS, Rating, Series
from drivesel.catalogue.series_columns import read_family, series_cells
from drivesel.catalogue.spelling import fold
from drivesel.cli.common import print_json, print_table, shown
from drivesel.core.citations import cite
from drivesel.core.errors import NotFoundError, quoted, suggestion
from drivesel.core.text import Text, tr, tr_in
from drivesel.core.units import quantity
from drivesel.knowledge import families

# So many units are looked through for a name that matches none exactly, and for a likely misspelling.
_MOST_MATCHES = 200
_MOST_SPELLINGS = 5000
_SERIES_FACTS = ("standard", "status", "mountings", "overhung_factors", "service_factors")


def _family_name(family: str) -> Text:
    return families()[family].name if family in families() else Text.of(family)


def _ends(low: float | None, top: float | None) -> str | None:
    """Write a figure at the lowest and at the top speed, or only once if the two are equal."""
    if low is None and top is None:
        return None
    return shown(low, "en") if low == top else f"{shown(low, 'en')} … {shown(top, 'en')}"


def _torques(rating: Rating) -> str | None:
    """Write a unit's torque at each rated input speed, or else at both ends with its service factor."""
    if rating.slower_inputs:
        return "; ".join(
            f"{rated.torque_at_min:g} (n1 {rated.input_speed:g})" for rated in by_input_speed(rating)
        )
    factor = f", fs {rating.service_factor:g}" if rating.service_factor else ""
    ends = _ends(rating.torque_at_min, rating.torque_at_max)
    return ends + factor if ends else None


def print_units(ratings: Sequence[Rating], lang: str) -> None:
    header = [
        LABELS["designation"],
        LABELS["series"],
        tr("Motor kW"),
        tr("Ratio"),
        tr("Speed r/min"),
        tr("Torque N·m (lowest … top speed)"),
    ]
    rows = (
        (
            label(rating),
            rating.series,
            rating.motor_kw,
            rating.ratio,
            _ends(rating.speed_min, rating.speed_max),
            _torques(rating),
        )
        for rating in ratings
    )
    print_table(header, rows, lang)


def run_list(args: argparse.Namespace) -> int:
    catalogue = open_catalogue(args.db)
    if name := args.series or args.name:
        require_series([name], catalogue.series(args.revision))
        ratings = catalogue.ratings(name, args.revision)
        if args.json:
            print_json([rating_json(rating) for rating in ratings])
        else:
            print_units(ratings, args.lang)
        return 0
    summaries = list_series(catalogue, args.revision)
    if args.json:
        print_json(
            [
                plain(listed.series, args.lang) | {"units": listed.units, "origin": listed.origin}
                for listed in summaries
            ]
        )
        return 0
    header = [LABELS["series"], LABELS["family"], tr_in("browse", "Units"), tr("Yours"), tr("Name")]
    rows = [
        (listed.series.id, listed.series.family, listed.units, listed.user_units or "", listed.series.name)
        for listed in summaries
    ]
    print_table(header, rows, args.lang)
    return 0


def run_families(args: argparse.Namespace) -> int:
    kinds = {"variator": tr("variator"), "reducer": tr("reducer")}
    known = families().values()
    if args.json:
        print_json(
            [{"id": family.id, "name": family.name.get(args.lang), "kind": family.kind} for family in known]
        )
    else:
        header = [LABELS["family"], tr("Kind"), tr("Name")]
        print_table(header, [(family.id, kinds[family.kind], family.name) for family in known], args.lang)
    return 0


def run_search(args: argparse.Namespace) -> int:
    catalogue = open_catalogue(args.db)
    require_series([args.series] if args.series else [], catalogue.series(args.revision))

    def figure(flag: str, dimension: str) -> float | None:
        typed = getattr(args, flag)
        return None if typed is None else quantity(typed, dimension, f"--{flag}")

    wanted = Filter(
        " ".join(args.words),
        args.series,
        read_family(args.family) if args.family else None,
        motor_kw=figure("motor", "power"),
        ratio=figure("ratio", "number"),
        speed=figure("speed", "speed"),
        torque=figure("torque", "torque"),
    )
    page = search(catalogue, wanted, args.limit, revision=args.revision)
    ratings = [entry.rating for entry in page.entries]
    if args.json:
        print_json([rating_json(rating) for rating in ratings])
    elif not ratings:
        print(tr("No unit matches.").get(args.lang))
    else:
        print_units(ratings, args.lang)
        if page.total > len(ratings):
            more = tr("{n} of {total}; --limit 0 lists all.")
            print(more.format(n=len(ratings), total=page.total).get(args.lang))
    return 0 if ratings else 1


def run_show(args: argparse.Namespace) -> int:
    """Show the unit of this name, or else the series, or else the units whose names are like it."""
    catalogue = open_catalogue(args.db)
    name = " ".join(args.name)
    known = catalogue.series(args.revision)
    ratings = catalogue.find(name, args.revision)
    if not ratings and name in known:
        _show_series(known[name], catalogue.ratings(name, args.revision), args)
        return 0
    if not ratings:
        ratings = _units_like(catalogue, name, args.revision)
    if not ratings:
        unit_names = [label(entry.rating) for entry in search(catalogue, limit=_MOST_SPELLINGS).entries]
        message = tr("there is no unit or series {name}.{hint}")
        raise NotFoundError(message.format(name=quoted(name), hint=suggestion(name, [*known, *unit_names])))
    if args.json:
        print_json([rating_json(rating) | series_cells(known[rating.series]) for rating in ratings])
    elif len(ratings) > 1:
        print(tr("Several units match; name one:").get(args.lang))
        print_units(ratings, args.lang)
    else:
        [rating] = ratings
        _print_unit(rating, known[rating.series], args.lang)
    return 0


def _show_series(series: Series, ratings: Sequence[Rating], args: argparse.Namespace) -> None:
    if args.json:
        print_json(plain(series, args.lang) | {"units": [rating_json(rating) for rating in ratings]})
    else:
        _print_facts(series.id, _series_facts(series), args.lang)
        print()
        print_units(ratings, args.lang)


def _units_like(catalogue: Catalogue, name: str, revision: int | None) -> list[Rating]:
    """Return the units of this model, or else all that a search for the name finds."""
    page = search(catalogue, Filter(name), _MOST_MATCHES, revision=revision)
    matches = [entry.rating for entry in page.entries]
    of_the_model = [rating for rating in matches if fold(rating.model) == fold(name)]
    return of_the_model or matches


def _print_facts(title: object, facts: Sequence[tuple[Text, object]], lang: str) -> None:
    """Print a title, and under it each label with its value. A fact with no value is left out."""
    rows = [(f"  {name.get(lang)}", value) for name, value in facts if value not in (None, "")]
    print(shown(title, lang))
    if rows:
        # The table has no header, so its first row stands in for one.
        print_table(rows[0], rows[1:], lang)
    else:
        print(tr("  not given").get(lang))


def _series_facts(series: Series) -> list[tuple[Text, object]]:
    return [
        (tr("Name"), series.name),
        (LABELS["family"], _family_name(series.family)),
        *((SERIES_FIELDS[name].label, written(name, getattr(series, name))) for name in _SERIES_FACTS),
        (LABELS["source"], cite(series.source) if series.source else None),
        (tr("Ask the maker"), series.ask_maker),
        (tr("Ordering note"), series.ordering_note),
    ]


def _figures(rating: Rating, keys: Sequence[str]) -> list[tuple[Text, object]]:
    """Return those of these figures that the unit has, each with its label and its unit."""
    values = plain_figures(rating)
    return [(LABELS[key], f"{values[key]:.6g} {unit_of(key)}") for key in keys if values[key] is not None]


def _corrections(rating: Rating) -> list[tuple[Text, object]]:
    """Describe each misprint that was corrected, and each finding that was accepted."""
    misprint = tr("printed {printed}, used {used}. {reason}")
    facts: list[tuple[Text, object]] = []
    for correction in rating.corrections:
        field = LABELS.get(correction.field, Text.of(correction.field))
        if correction.accepts:
            facts.append((field, correction.reason))
        else:
            used = correction.used or "–"
            facts.append(
                (field, misprint.format(printed=correction.printed, used=used, reason=correction.reason))
            )
    return facts


def _print_unit(rating: Rating, series: Series, lang: str) -> None:
    points = written("points", rating.points)
    facts = [
        (LABELS["model"], rating.model),
        (LABELS["variant"], rating.variant),
        *_figures(rating, SHOWN_KEYS),
        (LABELS["points"], f"{points} (N·m @ r/min)" if points else None),
        (LABELS["slower_inputs"], written("slower_inputs", rating.slower_inputs)),
        (LABELS["source"], cite(rating.source)),
        (LABELS["note"], rating.note),
    ]
    _print_facts(label(rating), facts, lang)
    dimension_source = cite(rating.dimension_source) if rating.dimension_source else None
    dimensions = [*_figures(rating, DIMENSION_KEYS), (LABELS["source"], dimension_source)]
    _print_facts(tr("Dimensions"), dimensions, lang)
    if rating.corrections:
        _print_facts(LABELS["corrections"], _corrections(rating), lang)
    _print_facts(tr("Series {id}").format(id=series.id), _series_facts(series), lang)
