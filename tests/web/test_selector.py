"""The role that selects, and sees no price and no customer."""

import html
import io
import re

import openpyxl
import pytest

from drivesel.accounts import users
from drivesel.quoting.pricing.price_lists import import_prices
from drivesel.saved import work
from tests.web.support import DRIVE, DUTY, EXAMPLES, PASSWORD, QUOTE, Person, address_of, pdf_words, words

SECRETS = re.compile(r"9,?876\.54|Hidden")
SAVED = "/api/v1/saved"


@pytest.fixture
def office(me, db):
    """Signs in with a role, to a server that has a price, a customer, a quotation and saved work."""
    import_prices(f"item,unit_price\n{DRIVE},9876.54\n".encode(), "Hidden.csv", currency="CNY", author="ann")
    me.post("/api/v1/customers", json={"name": "Hidden Mill"})
    me.post("/api/v1/quotations", json=QUOTE | {"customer": "Hidden Mill", "lines": [{"duty": DUTY}]})
    work.save({"name": "Hidden line", "customer": "Hidden Mill", "duty": DUTY}, author="ann")
    work.save({"name": "Own", "customer": "Hidden Mill", "duty": DUTY}, author="selector")

    def sign_in(role):
        users.add_account(role, role, PASSWORD, author="test", db=db)
        person = Person(db)
        page = person.sign_in(role)
        person.headers["X-CSRF-Token"] = re.search(r'name="csrf" value="(\w+)"', page.text)[1]
        return person

    return sign_in


def content(answer):
    if answer.content.startswith(b"%PDF"):
        return pdf_words(answer.content)
    if answer.content.startswith(b"PK"):
        return str([list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(answer.content))])
    return answer.text


def test_every_link_that_a_selector_is_shown_opens_and_keeps_the_secrets(office):
    person = office("selector")
    enquiries = {"file": ("e.csv", (EXAMPLES / "enquiries.csv").read_bytes())}
    selection = person.get("/", params=DUTY)
    pages = [selection, person.press(selection, "Compare side by side"), person.get("/saved/2")]
    pages.append(person.press("/batch", "Select for every row", files=enquiries))
    pages.append(person.get("/replace", params={"designation": "D 007 I A 0.75 JB/T 6950-93"}))
    assert DRIVE in words(selection)
    seen = set()
    while pages:
        page = pages.pop()
        assert page.status_code == 200 and not SECRETS.search(content(page)), page.url
        is_html = page.headers["content-type"].startswith("text/html")
        for address in map(
            html.unescape, re.findall(r'<a [^>]*href="(/[^"]*)"', page.text) if is_html else ()
        ):
            # One page of each kind.
            kind = re.sub(r"\d+|(?<=/calculations/).*", "", re.split("[?#]", address)[0])
            if kind not in seen and "lang=" not in address:
                seen.add(kind)
                pages.append(person.get(address))
    assert {"/selection/compare.pdf", "/selection/report.pdf", "/catalogue/units/", "/saved/new"} <= seen


def test_a_viewer_still_sees_prices_and_everyones_work(office):
    viewer = office("viewer")
    compared = viewer.get("/selection/compare", params=DUTY)
    assert "9,876.54" in words(viewer.get("/", params=DUTY)) and "9,876.54" in words(compared)
    assert "9,876.54" in content(viewer.get(address_of(compared, "PDF report")))
    assert viewer.get(f"{SAVED}/1").json()["customer"] == "Hidden Mill"
    assert viewer.patch(f"{SAVED}/1", json={"note": "Mine"}).status_code == 403
    assert office("sales").patch(f"{SAVED}/1", json={"note": "Ours"}).status_code == 200


def test_the_api_tells_a_selector_no_more(office):
    person = office("selector")
    for route in ("selections", "comparisons", "comparisons/pdf"):
        answer = person.post(f"/api/v1/{route}", json=DUTY)
        assert DRIVE in content(answer) and not SECRETS.search(content(answer))
    assert [(saved["name"], saved["customer"]) for saved in person.get(SAVED).json()["items"]] == [
        ("Own", None)
    ]
    # Nor can a search confirm a guess.
    assert person.get(f"{SAVED}?q=hidden").json()["total"] == 0
    assert len({person.get(SAVED, params={"customer": name}).text for name in ("Hidden Mill", "Other")}) == 1
    for method in ("GET", "PATCH", "DELETE"):
        assert person.request(method, f"{SAVED}/1", json={}).status_code == 404
    assert "Hidden" not in person.get("/", params=DUTY | {"saved": 1}).text
    assert (
        person.post(SAVED, json={"name": "New", "customer": "Hidden Mill", "duty": DUTY}).status_code == 403
    )
    assert person.patch(f"{SAVED}/2", json={"note": "Mine"}).json()["customer"] is None
    person.press("/saved/2/edit", "Save", {"name": "Renamed"})
    assert (work.get(2).name, work.get(2).customer.en) == ("Renamed", "Hidden Mill")
