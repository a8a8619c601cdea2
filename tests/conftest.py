import gc
import json
from dataclasses import dataclass

import pytest
from hypothesis import settings

from drivesel.catalogue.db.reading import open_catalogue
from drivesel.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# At Python's default of 700, the garbage collector takes a tenth of the suite's time.
gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def own_environment(tmp_path, monkeypatch):
    """No test reads or writes the developer's own database or settings."""
    monkeypatch.setenv("DRIVESEL_DB", str(tmp_path / "drivesel.db"))
    monkeypatch.setenv("DRIVESEL_CACHE", str(tmp_path / "cache"))
    for name in ("DRIVESEL_LANG", "DRIVESEL_UNITS", "DRIVESEL_HOUSE", "DRIVESEL_TEMPLATES"):
        monkeypatch.delenv(name, raising=False)


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Run `drivesel` in this process: cli("select", "duty.toml", "--json")."""

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def builtin_db(tmp_path_factory):
    """The built-in catalogue, loaded once. Tests that use it only read."""
    path = str(tmp_path_factory.mktemp("builtin") / "drivesel.db")
    open_catalogue(path)
    return path


@pytest.fixture
def builtin(builtin_db, own_environment, monkeypatch):
    monkeypatch.setenv("DRIVESEL_DB", builtin_db)
    return builtin_db
