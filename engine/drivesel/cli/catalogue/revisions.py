"""Runs `drivesel catalogue retire`, `accept`, `history`, `diff` and `revert`, and prints changes."""

import argparse
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

from drivesel.catalogue.changes import KINDS, Changes, Difference, Revision
from drivesel.catalogue.columns import written
from drivesel.catalogue.db import revisions
from drivesel.catalogue.db.history import UnitEvent, diff, history, unit_history
from drivesel.catalogue.db.reading import Catalogue, open_catalogue
from drivesel.catalogue.db.table_rows import label
from drivesel.cli.common import print_json, print_table, shown
from drivesel.core.errors import InputError, NotFoundError, quoted
from drivesel.core.login import login_name
from drivesel.core.text import Text, tr

# A saved change lists this many lines; a dry run and a diff list all.
_LISTED = 20
_COUNTS = tr("{added} added, {changed} changed, {removed} removed.")


def author(args: argparse.Namespace) -> str:
    return args.author or login_name()


def _value(name: str, value: object, lang: str) -> str:
    """Write a changed value. Wording is given in each language that differs, as any may have changed."""
    if isinstance(value, Text):
        return shown(" / ".join(dict.fromkeys(value)), lang)
    return shown(written(name, value), lang)


def _differences(differences: Iterable[Difference], lang: str) -> str:
    return ", ".join(
        f"{name} {_value(name, old, lang)} → {_value(name, new, lang)}" for name, old, new in differences
    )


def _lines(changes: Changes, lang: str) -> Iterator[str]:
    """Yield a line for each series and unit that is added (+), changed (~) or removed (-)."""
    word = tr("series").get(lang)
    for series in changes.series_added:
        yield f"+ {word} {series.id} ({series.family})"
    for redefined in changes.series_changed:
        yield f"~ {word} {redefined.after.id}: {_differences(redefined.differences, lang)}"
    for series in changes.series_removed:
        yield f"- {word} {series.id}"
    for rating in changes.removed:
        yield f"- {label(rating)}"
    for changed in changes.changed:
        yield f"~ {label(changed.after)}: {_differences(changed.differences, lang)}"
    for rating in changes.added:
        yield f"+ {label(rating)}"


def _counts(changes: Changes) -> dict[str, int]:
    return {"added": len(changes.added), "changed": len(changes.changed), "removed": len(changes.removed)}


def _print_changes(changes: Changes, lang: str, most: int | None = None) -> None:
    lines = _lines(changes, lang)
    for line in islice(lines, most):
        print(shown(line, lang))
    if next(lines, None):
        print(tr("… `drivesel catalogue diff` lists all.").get(lang))
    print(_COUNTS.format(**_counts(changes)).get(lang))


def print_saved(
    args: argparse.Namespace,
    changes: Changes,
    saved: Revision | None,
    further_json: Mapping[str, object] | None = None,
) -> int:
    """Print what was saved, or with --dry-run what would be."""
    if args.json:
        outcome: dict[str, object] = {
            "dry_run": args.dry_run,
            "revision": saved.number if saved else None,
            **_counts(changes),
            **(further_json or {}),
        }
        if args.dry_run:
            outcome["changes"] = changes.to_json(args.lang)
        print_json(outcome)
        return 0
    _print_changes(changes, args.lang, None if args.dry_run else _LISTED)
    if saved:
        ending = tr("Saved as revision {n}.").format(n=saved.number)
    elif args.dry_run:
        ending = tr("Dry run: nothing was saved.")
    else:
        ending = tr("The catalogue is unchanged.")
    print(ending.get(args.lang))
    return 0


def _save(args: argparse.Namespace, catalogue: Catalogue, changes: Changes, default_message: str) -> int:
    """Save the changes unless this is a dry run, and print them."""
    saved = None
    if not args.dry_run:
        saved = revisions.apply(catalogue, changes, author(args), args.message or default_message)
    return print_saved(args, changes, saved)


def run_retire(args: argparse.Namespace) -> int:
    catalogue = open_catalogue(args.db)
    series = args.series
    designation = args.name
    if series is None and designation in catalogue.series():
        series = designation
        designation = None
    changes = revisions.plan_retire(catalogue, series, args.model, designation)
    return _save(args, catalogue, changes, " ".join(filter(None, (series, args.model, designation))))


def run_accept(args: argparse.Namespace) -> int:
    from drivesel.catalogue.importing.preview import preview_acceptance

    catalogue = open_catalogue(args.db)
    entries = catalogue.find_entries(args.name)
    if len(entries) != 1:
        raise NotFoundError(tr("there is no unit {name}.").format(name=quoted(args.name)))
    preview = preview_acceptance(catalogue, entries[0], args.reason)
    if preview.changes is None:
        raise InputError(preview.obstacles)
    return _save(args, catalogue, preview.changes, args.reason)


def run_revert(args: argparse.Namespace) -> int:
    catalogue = open_catalogue(args.db)
    return _save(args, catalogue, revisions.plan_revert(catalogue, args.to, args.series), f"→ {args.to}")


def _require_history(catalogue: Catalogue, name: str | None) -> None:
    if name is not None and not history(catalogue, name, limit=1):
        message = tr("there has never been a unit or series {name}.")
        raise NotFoundError(message.format(name=quoted(name)))


def run_diff(args: argparse.Namespace) -> int:
    catalogue = open_catalogue(args.db)
    _require_history(catalogue, args.series)
    old = max(catalogue.revision() - 1, 0) if args.old is None else args.old
    changes = diff(catalogue, old, args.new, args.series)
    if args.json:
        print_json(changes.to_json(args.lang))
    else:
        _print_changes(changes, args.lang)
    return 0


def run_history(args: argparse.Namespace) -> int:
    """Print what happened to the named unit, or else the revisions of a series or of the whole catalogue."""
    catalogue = open_catalogue(args.db)
    events = unit_history(catalogue, args.name) if args.name else []
    if events:
        _print_unit_history(events[: args.limit or None], args)
        return 0
    series = args.series or args.name
    _require_history(catalogue, series)
    listed = history(catalogue, series, args.limit)
    if args.json:
        print_json([revision.to_json(args.lang) for revision in listed])
    else:
        counts = [f"+{revision.added} ~{revision.changed} -{revision.removed}" for revision in listed]
        _print_revisions(listed, counts, args.lang)
    return 0


def _print_unit_history(events: Sequence[UnitEvent], args: argparse.Namespace) -> None:
    if args.json:
        print_json([event.to_json(args.lang) for event in events])
        return
    summaries = []
    for event in events:
        added_or_removed = "+" if event.after else "-"
        summaries.append(_differences(event.differences, args.lang) or added_or_removed)
    _print_revisions([event.revision for event in events], summaries, args.lang)


def _print_revisions(listed: Sequence[Revision], summaries: Sequence[str], lang: str) -> None:
    """Print the revisions, each with its summary of what happened to the units."""
    header = [tr("Revision"), tr("When"), tr("Kind"), tr("Who"), tr("Units"), tr("Message")]
    rows = [
        (
            revision.number,
            f"{revision.made_at.astimezone():%Y-%m-%d %H:%M}",
            KINDS.get(revision.kind, revision.kind),
            revision.author,
            summary,
            revision.message,
        )
        for revision, summary in zip(listed, summaries, strict=True)
    ]
    print_table(header, rows, lang)
