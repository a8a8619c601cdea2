from dataclasses import replace

from drivesel.catalogue import builtin
from drivesel.catalogue.db.reading import open_catalogue
from drivesel.catalogue.db.refresh import Release, load_release
from drivesel.catalogue.db.revisions import apply, plan_retire, plan_revert
from drivesel.storage import close_databases
from tests.storage.databases import database_url  # noqa: F401
from tests.storage.samples import ACME, add, catalogue, unit  # noqa: F401

# ruff: noqa: F811


def ship(catalogue, version, mass, models="ab", series=(ACME,), installation="here"):
    shipped = [
        (record, [unit(m, record.id, family=record.family, mass=mass) for m in models]) for record in series
    ]
    return load_release(catalogue.db, Release(repr(shipped), version, installation), shipped)


def masses(catalogue, series="acme"):
    return {rating.model: rating.mass for rating in catalogue.ratings(series)}


def test_first_use_loads_every_built_in_row_once(database_url):
    shipped = builtin.load_builtin()
    catalogue = open_catalogue(database_url)
    assert catalogue.series() == {series.id: series for series, _ in shipped}
    for series, ratings in shipped:
        assert catalogue.ratings(series.id) == ratings
    close_databases()
    assert open_catalogue(database_url).revision() == 1


def test_an_upgrade_refreshes_only_what_users_left_alone(catalogue):
    ship(catalogue, "1.0", 1, ["kept", "edited", "retired", "dropped", "undone"])
    add(catalogue, unit("undone", mass=50))
    apply(catalogue, plan_revert(catalogue, 1))
    add(catalogue, unit("edited", mass=50), unit("own", mass=50), unit("clash", mass=50))
    apply(catalogue, plan_retire(catalogue, "acme", "retired"))
    models = ["kept", "edited", "retired", "undone", "new", "clash"]
    revision = ship(catalogue, "1.1", 2, models, [replace(ACME, standard="Q/AC 2")])
    assert (revision.kind, revision.added, revision.changed, revision.removed) == ("built-in", 1, 2, 1)
    assert masses(catalogue) == {"kept": 2, "edited": 50, "undone": 2, "new": 2, "own": 50, "clash": 50}
    assert catalogue.series()["acme"].standard == "Q/AC 2"
    ship(catalogue, "1.2", 3, [*models, "dropped"])
    assert masses(catalogue)["dropped"] == 3
    assert "retired" not in masses(catalogue)


def test_an_upgrade_respects_whole_series(catalogue):
    retired, renamed, own, dropped, extended = (replace(ACME, id=name) for name in ("r", "n", "o", "d", "e"))
    ship(catalogue, "1.0", 1, "a", [retired, renamed, dropped, extended])
    apply(catalogue, plan_retire(catalogue, "r"))
    add(
        catalogue,
        unit("x", "o", mass=50),
        unit("x", "e", mass=50),
        series=[replace(renamed, standard="ours")],
    )
    ship(catalogue, "1.1", 2, "ab", [retired, renamed, own])
    assert {name: masses(catalogue, name) for name in catalogue.series()} == {
        "e": {"x": 50},
        "n": {"a": 2, "b": 2},
        "o": {"x": 50},
    }
    assert catalogue.series()["n"].standard == "ours"


def test_programs_sharing_a_database_do_not_take_turns(catalogue):
    ship(catalogue, "0.9", 1, installation="old")
    for _ in range(2):
        ship(catalogue, "0.10", 2, installation="new")
        ship(catalogue, "0.10", 3, installation="edited")
        ship(catalogue, "0.9", 1, installation="old")
        ship(catalogue, "0.8", 4, installation="older")
    assert (catalogue.revision(), masses(catalogue)["a"]) == (3, 3)


def test_undoing_an_edit_of_the_files_undoes_it_in_the_database(catalogue):
    for mass in (1, 2, 1):
        ship(catalogue, "1.0", mass)
        assert masses(catalogue)["a"] == mass


def test_the_refresh_command_overrides_a_newer_program(catalogue, cli):
    ship(catalogue, "999.0", 1)
    assert list(open_catalogue(catalogue.db).series()) == ["acme"]
    assert cli("db", "refresh", "--json").json["revision"]["removed"] == 2
    assert "kopp-k" in catalogue.series()
    assert "up to date" in cli("db", "refresh").out


def test_a_new_built_in_unit_never_takes_the_name_of_an_offices_unit(catalogue):
    add(catalogue, unit("A", "ours", mass=50), series=[replace(ACME, id="ours")])
    ours = catalogue.ratings("ours")
    ship(catalogue, "1.0", 1, "ab")
    assert catalogue.find("AC a") == ours
    assert masses(catalogue) == {"b": 1}
