"""A visitor who fills in forms as a browser without JavaScript does, and a real server to start."""

import html
import io
import json
import re
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing, contextmanager, suppress
from functools import cache
from html.parser import HTMLParser
from pathlib import Path

import httpx
from pypdf import PdfReader
from starlette.testclient import TestClient

from drivesel.web.app import create_app
from drivesel.web.settings import Settings

EXAMPLES = Path(__file__).parents[2] / "examples"
PASSWORD = "correct horse"

# With table 2-4's factor of 1.5 it needs 8.55 N·m. At 900 r/min size 015 is the first to allow that.
DUTY = {"speed_min": 200, "speed_max": 900, "torque": 5.7, "load": "steady", "hours_per_day": 16}
DRIVE = "D 015 I A 1.5 JB/T 6950-93"
QUOTE = {
    "customer": "Example Mill",
    "currency": "CNY",
    "tax_rate": "13%",
    "lines": [{"description": "Freight", "unit_price": "100.00", "quantity": 2}],
}
MAKER_CSV = (
    b"series,family,model,motor_kw,speed_min,speed_max,torque_at_min,torque_at_max\n"
    b"acme,planetary-cone-disc,A1,1.1,190,950,17,8.4\n"
)


def copy_database(source, target):
    with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target)) as new:
        old.backup(new)
    return str(target)


def words(response):
    """A page's text, without its markup."""
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", response.text)).split())


def pdf_words(content):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())


def address_of(response, label):
    """Where the link with this text leads."""
    return html.unescape(re.search(rf'href="([^"]*)"[^>]*>\s*{re.escape(label)}<', response.text)[1])


class Forms(HTMLParser):
    """Each form of a page: its attributes, the values it would send, and its buttons by label."""

    def __init__(self, page):
        super().__init__()
        self.forms = []
        self._open = None
        self.feed(page.text)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.forms.append(given | {"values": {}, "names": set(), "buttons": {}})
        if not self.forms:
            return
        form = self.forms[-1]
        if tag in ("input", "select", "textarea"):
            form["names"].add(given["name"])
        if tag in ("select", "textarea", "button"):
            self._open = (tag, given)
        elif tag == "option" and self._open:
            name = self._open[1]["name"]
            if "selected" in given or name not in form["values"]:
                form["values"][name] = given.get("value", "")
        elif tag == "input" and (
            "checked" in given or given.get("type") not in ("checkbox", "radio", "file")
        ):
            form["values"][given["name"]] = given.get("value", "")

    def handle_data(self, text):
        tag, given = self._open or (None, None)
        if tag == "textarea":
            self.forms[-1]["values"][given["name"]] = text.removeprefix("\n")
        elif tag == "button":
            self.forms[-1]["buttons"][text.strip()] = given

    def handle_endtag(self, tag):
        if self._open and tag == self._open[0]:
            self._open = None


def form_with(page, button):
    return next(form for form in Forms(page).forms if button in form["buttons"])


class FillsForms:
    def press(self, page, button, values=(), files=None):
        """Type `values` into the form that has this button, and press it."""
        page = self.get(page) if isinstance(page, str) else page
        form = form_with(page, button)
        values = dict(values)
        assert {*values, *(files or ())} <= form["names"]
        pressed = form["buttons"][button]
        sent = form["values"] | values | ({pressed["name"]: pressed["value"]} if "name" in pressed else {})
        target = str(page.url.join(pressed.get("formaction") or form.get("action", ""))).partition("#")[0]
        if form.get("method") == "post":
            return self.post(target, data=sent, files=files)
        return self.get(target, params=sent)

    def sign_in(self, name, password=PASSWORD):
        return self.press("/sign-in", "Sign in", {"name": name, "password": password})


@cache
def _app():
    """Building the routes takes longer than most tests, and they hold no state."""
    return create_app()


class Person(FillsForms, TestClient):
    def __init__(self, db, address="127.0.0.1", **settings):
        app = create_app(Settings(db, **settings)) if settings else _app()
        app.state.settings = Settings(db, **settings)
        super().__init__(app, base_url="http://127.0.0.1:8000", client=(address, 50000))


class RemotePerson(FillsForms, httpx.Client):
    """Each request takes a new connection, which any worker may accept."""

    def __init__(self, url):
        super().__init__(
            base_url=url, follow_redirects=True, trust_env=False, timeout=120, headers={"Connection": "close"}
        )


@contextmanager
def running_server(db, *flags):
    """Yields its address. It must stop when asked, and have logged no traceback or warning."""
    command = [sys.executable, "-m", "drivesel", "serve", "--port", "0", "--json", "--db", db, *flags]
    with tempfile.TemporaryFile("w+") as log:
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log) as process:
            try:
                url = json.loads(process.stdout.readline())["url"].rstrip("/")
                with RemotePerson(url) as probe:
                    while process.poll() is None:
                        with suppress(httpx.TransportError):
                            probe.get("/api/v1/health").raise_for_status()
                            break
                        time.sleep(0.1)
                yield url
            finally:
                process.terminate()
                process.wait(60)
        log.seek(0)
        logged = log.read()
    assert "Traceback" not in logged and "Warning" not in logged, logged
