"""Servers that share nothing but the database, and the processes that do their slow work."""

import os
import threading
from contextlib import ExitStack
from pathlib import Path

import pytest

from drivesel.accounts import users
from drivesel.catalogue.db.reading import open_catalogue
from drivesel.web import background
from drivesel.web.background import Lane
from drivesel.web.failures import Refusal
from tests.storage.databases import database_url  # noqa: F401
from tests.web.support import (
    DUTY,
    MAKER_CSV,
    PASSWORD,
    Person,
    RemotePerson,
    form_with,
    running_server,
    words,
)


def test_each_step_may_reach_another_worker(database_url):  # noqa: F811
    """This process is one worker, and `serve --workers 2` has two more."""
    open_catalogue(database_url)
    users.add_account("ann", "editor", PASSWORD, author="test", db=database_url)
    with ExitStack() as stack:
        far = stack.enter_context(
            RemotePerson(stack.enter_context(running_server(database_url, "--workers", "2")))
        )
        near = Person(database_url)
        near.sign_in("ann")
        far.cookies = near.cookies
        light = DUTY | {"torque": 5.5}
        assert all(
            "acme" not in words(far.get("/", params=light)).partition("Recommended")[2] for _ in range(4)
        )

        review = near.press("/catalogue/import", "Read the file", files={"file": ("acme.csv", MAKER_CSV)})
        confirmed = form_with(review, "Confirm the import")["values"] | {"action": "confirm"}
        assert "ann" in words(far.post(review.url.path, data=confirmed)).partition("Revision 2")[2]
        for person in (near, *[far] * 4):
            assert "Recommended drive acme A1" in words(person.get("/", params=light))
        assert far.get("/selection/report.pdf", params=light).content.startswith(b"%PDF")

        far.press("/", "Sign out")
        assert near.get("/").url.path == "/sign-in"
        tries = [(near, far)[n % 2].sign_in("ann", "not this one").status_code for n in range(6)]
        assert tries == [401] * 5 + [429]


def test_a_large_file_is_read_in_another_process(me, monkeypatch):
    """The whole visit goes there and the page comes back, refusals included."""
    jobs = []
    run = background.imports.run
    monkeypatch.setattr(background, "LARGE_FILE_BYTES", len(MAKER_CSV))
    monkeypatch.setattr(background.imports, "run", lambda *job: jobs.append(job) or run(*job))
    assert me.post("/api/v1/catalogue/imports?dry_run=true", content=MAKER_CSV[:-1]).is_success and not jobs
    assert me.post("/api/v1/catalogue/imports", content=MAKER_CSV.replace(b"8.4", b"840")).status_code == 422
    review = me.press("/catalogue/import?lang=zh", "读取文件", files={"file": ("acme.csv", MAKER_CSV)})
    assert me.press(review, "确认导入").url.path == "/catalogue/history/2" and len(jobs) == 3


def test_scripts_and_styles_keep_their_types_whatever_the_computer_says(me, monkeypatch):
    monkeypatch.setattr("starlette.responses.guess_type", lambda *_: ("text/plain", None))
    kinds = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
    for file in (Path(background.__file__).parent / "static").iterdir():
        assert me.get(f"/static/{file.name}").headers["content-type"].startswith(kinds[file.suffix])
    assert me.head("/fonts/chinese.otf").headers["content-type"] == "font/otf"


def test_slow_work_runs_elsewhere_and_outlives_a_crash():
    lane = Lane(processes=1, most_waiting=1)
    first = lane.run(os.getpid)
    with pytest.raises(Refusal, match="interrupted"):
        lane.run(os._exit, 1)
    assert lane.run(os.getpid) not in (first, os.getpid())
    lane.close()


def test_a_full_queue_refuses_at_once(monkeypatch):
    lane = Lane(processes=1, most_waiting=1)
    entered = threading.Event()
    leave = threading.Event()

    class Held:
        def submit(self, *_):
            return self

        def result(self):
            entered.set()
            leave.wait(60)

    monkeypatch.setattr(lane, "_started", Held)
    waiting = threading.Thread(target=lane.run, args=(print,))
    waiting.start()
    entered.wait(60)
    with pytest.raises(Refusal, match="busy"):
        lane.run(print)
    leave.set()
    waiting.join()
