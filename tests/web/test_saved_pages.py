"""Saved work, duty files and forms that survive, without JavaScript."""

import tomllib

from drivesel.calc import all_sheets
from drivesel.saved import work
from tests.web.support import DRIVE, DUTY, EXAMPLES, address_of, form_with, pdf_words, words

SHOW = "Show drives"
SAVED = "/api/v1/saved"
LARGER = "D 022 I A 2.2 JB/T 6950-93"


def test_a_selection_is_saved_found_changed_and_copied(me):
    page = me.get("/", params=DUTY | {"torque": "0.58 kgf·m", "drive": LARGER})
    me.press(address_of(page, "Save"), "Save", {"name": "<b>Feed</b>", "customer": "Mill"})
    assert "None found" in words(me.press("/saved", "Search", {"q": "other"}))
    listed = me.press("/saved", "Search", {"q": "mill"})
    assert "<b>Feed" not in listed.text and LARGER in words(listed)

    page = me.get("/saved/1")
    assert f"{LARGER}: fits" in words(page) and form_with(page, SHOW)["values"]["torque"] == "0.58 kgf·m"
    page = me.press(page, SHOW, {"torque": "5.5"})
    assert "changed since it was saved" in words(page)
    first = second = me.get(address_of(page, "Save"))
    assert "changed since" not in words(me.press(first, "Save"))
    assert me.press(second, "Save").status_code == 409
    me.press(second, "Save as new", {"name": "Copy"})
    assert [(saved.name, saved.customer.en, saved.question.duty.torque) for saved in work.selections()] == [
        ("Copy", "Mill", 5.5),
        ("<b>Feed</b>", "Mill", 5.5),
    ]
    me.press("/saved/2/edit", "Remove")
    assert me.get("/saved/2").status_code == 404 and DRIVE in words(me.get("/", params=DUTY | {"saved": 2}))


def test_a_sheet_is_saved_with_its_upload(me):
    log = {"log:file": ("bench.csv", all_sheets()["acceptance-test"].example["log"].encode())}
    page = me.press("/calculations/acceptance-test", "Calculate", files=log)
    me.press(me.press(page, "Save"), "Save", {"name": "Bench"})
    page = me.get("/saved/1")
    assert "Using the file bench.csv" in words(page) and "changed since" not in words(page)
    assert "changed since" in words(me.press(page, "Calculate", {"name": "Unit 2"}))


def test_saved_work_through_the_api(me):
    created = me.post(SAVED, json={"name": "Feed", "duty": DUTY, "series": ["jbt6950-torque", "kopp-k"]})
    address = created.headers["location"]
    assert me.get(address).json()["result"]["candidates"][0]["designation"] == DRIVE
    assert f"Recommended drive {DRIVE}" in words(me.get("/saved/1"))
    assert me.patch(f"{address}?version=1", json={"drive": LARGER}).json()["version"] == 2
    assert LARGER in pdf_words(me.get(f"{address}/pdf").content)
    assert me.delete(f"{address}?version=1").status_code == 409
    assert me.delete(address).status_code == 200 and me.get(SAVED).json()["total"] == 0


def test_the_duty_survives_another_page_until_it_is_cleared(me):
    me.get("/", params=DUTY | {"name": "送料辊; 1"})
    page = me.get(address_of(me.get("/catalogue"), "Select"))
    assert form_with(page, SHOW)["values"]["name"] == "送料辊; 1" and DRIVE in page.text
    me.get(address_of(page, "Clear"))
    assert address_of(me.get("/catalogue"), "Select") == "/"


def test_a_sheets_figures_survive_a_change_of_language(me):
    page = me.press("/calculations/load-spectrum", "Calculate", {"spectrum[1].load": "123"})
    assert (
        form_with(me.get(address_of(page, "中文")), "计算")["values"]
        == form_with(page, "Calculate")["values"]
    )


def test_a_duty_file_opens_in_the_form(me):
    content = (EXAMPLES / "duties" / "conveyor.toml").read_text(encoding="utf-8").encode("utf-16")
    keys = tomllib.loads(content.decode("utf-16"))
    page = me.press(address_of(me.get("/"), "Open a duty file"), "Open", files={"file": ("c.toml", content)})
    assert form_with(page, SHOW)["values"]["line_speed_max"] == keys["line_speed_max"]
    assert me.post("/api/v1/duties", content=content).json() == keys
    refused = me.press("/selection/open", "Open", files={"file": ("c.toml", b"speed = 50\ntorqe = 4")})
    assert refused.status_code == 422 and "c.toml, torqe" in words(refused)
