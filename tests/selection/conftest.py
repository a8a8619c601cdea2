from functools import partial

import pytest

from drivesel.catalogue.builtin import load_builtin
from drivesel.catalogue.db import revisions
from drivesel.catalogue.db.reading import Catalogue, open_catalogue
from drivesel.catalogue.records import Rating, Series
from drivesel.core.text import Text
from drivesel.storage import open_database


@pytest.fixture(scope="session")
def units():
    return [rating for _, ratings in load_builtin() for rating in ratings]


@pytest.fixture(scope="session")
def without_toothed_gears(tmp_path_factory):
    """The built-in catalogue with worms as its only gear units, so that gaps and heavy drives remain."""
    catalogue = open_catalogue(tmp_path_factory.mktemp("worms") / "drivesel.db")
    for series in ("r-helical", "k-bevel", "f-parallel"):
        revisions.apply(catalogue, revisions.plan_retire(catalogue, series))
    return catalogue


def add_made_up_rows(path, *rows, **series_fields):
    """Add rows, given as keyword dictionaries, to the catalogue at `path`, which starts empty."""
    ratings = [
        Rating(**{"series": "made-up", "family": "toroidal", "designation": row["model"]} | row)
        for row in rows
    ]
    series = {r.series: Series(r.series, r.family, Text.of(r.series), **series_fields) for r in ratings}
    catalogue = Catalogue(open_database(path))
    revisions.apply(catalogue, revisions.plan(catalogue, ratings, series.values()))
    return catalogue


@pytest.fixture
def own_catalogue(tmp_path):
    """Builds a catalogue that holds only the given made-up rows, as keyword dictionaries."""
    return partial(add_made_up_rows, tmp_path / "own.db")


@pytest.fixture(scope="session")
def catalogue_of(tmp_path_factory):
    """Works as `own_catalogue`, but tests that give the same rows share one catalogue, and only read it."""
    built = {}

    def build(*rows, **series_fields):
        key = repr((rows, series_fields))
        if key not in built:
            built[key] = add_made_up_rows(tmp_path_factory.mktemp("rows") / "own.db", *rows, **series_fields)
        return built[key]

    return build
