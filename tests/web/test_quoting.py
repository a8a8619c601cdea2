"""Prices and quotations in the browser and through the API."""

import pytest

from drivesel.accounts.users import add_account
from drivesel.quoting.parties.seller import get_profile
from drivesel.quoting.quotes import store
from drivesel.reports import quotation
from drivesel.web import background
from tests.quoting.samples import load_prices
from tests.web.support import DRIVE, DUTY, PASSWORD, QUOTE, Person, address_of, form_with, words

API = "/api/v1"
CHAIN_VARIATOR = "P0R(卧)-6 JB/T 6952-93"


@pytest.fixture(autouse=True)
def quick_issue(monkeypatch):
    monkeypatch.setattr(quotation, "quotation_pdf", lambda *_: b"%PDF")
    monkeypatch.setattr(background.documents, "run", lambda job, *args, **keywords: job(*args, **keywords))


def draft(me, *lines):
    number = me.post(f"{API}/quotations", json=QUOTE | {"lines": [*lines, *QUOTE["lines"]]}).json()["number"]
    return number, f"/quotations/{number}"


def test_a_price_list_goes_through_the_mapping_screen(me):
    content = b"Ours,Ask,Lead time\nGMWB 1,1850,4-6 weeks\nGMWB-55,POA,"
    review = me.press("/prices/import", "Read the file", files={"file": ("maker.csv", content)})
    assert "Confirm the import" not in review.text
    rows = {text: name.partition(".")[2] for name, text in form_with(review, "Check again")["values"].items()}
    review = me.press(
        review, "Check again", {f"key.{rows['Ours']}": "item", f"key.{rows['Ask']}": "unit_price"}
    )
    assert words(review).count("Is not given") == 1
    review = me.press(review, "Check again", {"currency": "EUR"})
    assert "nothing was saved" in words(me.press(review, "Confirm the import", {"currency": "USD"}))
    done = me.press(review, "Confirm the import")
    assert all(said in words(done) for said in ("Prices: 2", "as they were understood", "28–42"))
    renaming = address_of(me.get(address_of(done, "Match the others")), "GMWB-5")
    assert "on request" in words(me.press(renaming, "Save"))
    assert me.get(f"{API}/prices/unmatched").json()["total"] == 0


def test_each_warning_leads_to_its_cure_and_back(me):
    number, page = draft(me, {"designation": CHAIN_VARIATOR})
    back = me.press(address_of(me.get(page), "Add its price"), "Save", {"unit_price": "2000"})
    assert (back.url.path, "2,486.00" in words(back)) == (page, True)
    assert me.press(address_of(back, "Seller&#39;s profile"), "Save", {"phone": "1"}).url.path == page
    answers = {"seller": "Drives Ltd", "prepared_by": "Ann", "payment": "30 days"}
    issued = me.press(f"{page}/issue", "Issue", answers | {"lines[1].choices.handwheel": "left"})
    assert "Issued." in words(issued)
    sent = store.get_quotation(number)
    assert (sent.letter.seller.name.en, sent.letter.salesperson, sent.term("payment").en) == tuple(
        answers.values()
    )
    assert sent.lines[0].request.choices == {"handwheel": "left"}


def test_a_new_price_takes_its_kind_only_from_a_line_that_exists(me):
    number, _ = draft(me)

    def kind_for(line):
        page = me.get("/prices/edit", params={"item": "Freight", "draft": number, "line": line})
        return form_with(page, "Save")["values"]["kind"]

    assert [kind_for(line) for line in (0, 1, 99)] == ["", "accessory", ""]


def test_saving_the_freight_keeps_the_drives_price(me):
    load_prices("item,price\nGMWB-1,18500", currency="CNY")
    number, page = draft(me, {"designation": "GMWB-1"})
    assert me.post(f"{API}/prices", json={"item": "GMWB-1", "unit_price": 21000}).status_code == 201
    saved = me.press(page, "Save the lines", {"lines[2].unit_price": "150", "lines[1].discount": "10"})
    assert store.get_quotation(number).totals.net == 16650 + 300
    assert "Tick this to issue" in words(me.press(f"{page}/issue", "Issue"))
    assert me.post(f"{API}{page}/issue").status_code == 409
    me.press(saved, "Take today's price")
    assert store.get_quotation(number).totals.net == 18900 + 300
    assert "percent sign" in words(me.press(page, "Save the lines", {"lines[1].discount": "0.95"}))
    history = me.get(f"{API}/prices/history", params={"item": "GMWB-1"}).json()["items"]
    assert [price["unit_price"] for price in history] == ["21000.00", "18500.00"]


def test_a_deep_discount_is_asked_about_and_a_ceiling_stops_all_but_an_admin(me, db):
    deep = {"description": "Unit", "unit_price": 100, "discount": "60%"}
    (_, first) = draft(me, deep)
    (_, second) = draft(me, deep)
    assert "Tick this to issue" in words(me.press(f"{first}/issue", "Issue"))
    assert "Issued." in words(me.press(f"{first}/issue", "Issue", {"discount_meant": "yes"}))
    me.press("/seller", "Save", {"discount_ceiling": "25"})
    assert str(get_profile().seller.discount_ceiling) == "0.25"
    for role in ("admin", "sales"):
        add_account(role, role, PASSWORD, author="test")
    for role, ticked, outcome in (
        ("sales", {}, "Only an admin"),
        ("admin", {"discount_meant": "yes"}, "Issued."),
    ):
        person = Person(db)
        person.sign_in(role)
        assert outcome in words(person.press(f"{second}/issue", "Issue", ticked))


def test_a_quoted_duty_is_changed_in_place(me):
    number, page = draft(me, {"duty": DUTY, "designation": DRIVE, "unit_price": 900})
    form = address_of(me.get(page), "Change the duty")
    me.press(form, "Save", {"torque": "3"})
    line = store.get_quotation(number).lines[0]
    assert (line.title.en, line.unit_price, line.request.duty["torque"]) == (DRIVE, 900, 3)
    assert "fails this duty" in words(me.press(form, "Save", {"torque": "20", "take": "same"}))
    asked = me.press(form, "Save", {"torque": "20"})
    assert "does not fit the new duty" in words(asked)
    assert store.get_quotation(number).lines[0] == line
    me.press(asked, "Select another drive")
    line = store.get_quotation(number).lines[0]
    assert (line.title.en != DRIVE, line.drive.verdict, line.unit_price) == (True, "pass", None)
    changed = me.patch(f"{API}{page}/lines/1", json={"duty": DUTY, "designation": ""}).json()
    assert changed["lines"][0]["designation"] == DRIVE


def test_the_api_imports_prices_and_completes_items(me):
    done = me.post(
        f"{API}/prices/imports?name=maker&currency=EUR&map=Ask=unit_price", content=b"item,Ask\nOIL-5,8"
    )
    assert (done.json()["prices"], done.json()["unmatched"][0]["item"]) == (1, "OIL-5")
    assert me.get(f"{API}/prices/items?q=oil 5").json()[0] == "OIL-5"
    assert "GMWB-2" in me.get(f"{API}/prices/items?q=gmwb").json()
