"""Quoting and keeping the catalogue, without JavaScript."""

import io
import re
from urllib.parse import urlencode

import pytest
from PIL import Image

from drivesel.catalogue.db.reading import open_catalogue
from drivesel.quoting.parties import customers, seller
from drivesel.quoting.quotes import store
from tests.web.support import (
    DRIVE,
    DUTY,
    EXAMPLES,
    MAKER_CSV,
    QUOTE,
    Forms,
    address_of,
    form_with,
    pdf_words,
    words,
)

OPENING = {"customer": "Example Mill", "currency": "CNY", "tax_rate": "13%"}
ADD = "Add to the quotation"
SAVE_LINES = "Save the lines"


def import_prices(me):
    prices = f"item,unit_price\n{DRIVE},1234.50\n".encode()
    review = me.press("/prices/import", "Read the file", files={"file": ("list 2027.csv", prices)})
    return me.press(me.press(review, "Check again", {"currency": "CNY"}), "Confirm the import")


def adding(me, drive=DRIVE):
    return me.get("/quotations/add", params=DUTY | {"drive": drive})


def unit_page(me, designation=DRIVE):
    return me.get(address_of(me.get("/catalogue", params={"q": designation}), designation))


def test_from_a_selection_to_an_issued_and_revised_quotation(me):
    assert "Prices: 1" in words(import_prices(me))
    selection = me.get("/", params=DUTY)
    assert "CNY 1,234.50" in words(selection)
    draft = me.press(address_of(selection, "Add to a quotation"), ADD, OPENING)
    draft = me.press(draft, SAVE_LINES, {"lines[1].quantity": "2", "lines[1].discount": "4%"})
    line = {"description": "Freight", "description.zh": "运费", "unit_price": "100"}
    draft = me.press(address_of(draft, "Add another item"), "Add the line", line)
    # 2 × 1234.50 less 4%, and 100.00, are 2470.24; 13% of that is 321.13.
    assert "Total CNY 2,791.37" in words(draft)
    assert f"Recommended drive {DRIVE}" in words(me.get(address_of(draft, "Open the selection")))

    issued = me.press(address_of(draft, "Preview and issue") + "?language=zh", "Issue")
    printed = pdf_words(me.get(address_of(issued, "PDF")).content)
    assert "2,791.37" in printed and "运费" in printed and "草稿" not in printed
    assert SAVE_LINES not in issued.text and me.get(address_of(issued, "Excel")).content.startswith(b"PK")
    assert "accepted PO 7" in words(me.press(issued, "Save", {"status": "accepted", "note": "PO 7"}))
    revision = me.press(issued, "Revise")
    revision = me.press(f"{revision.url.path}/lines/2", "Remove the line")
    # 2370.24 and 13% of it, 308.13.
    assert revision.url.path.endswith("-R1") and "Total CNY 2,678.37" in words(revision)
    assert "Changes from" in words(revision)


def test_a_drive_that_is_too_small_is_quoted_only_with_a_reason(me):
    page = adding(me, "D 007 I A 0.75 JB/T 6950-93")
    refused = me.press(page, ADD, OPENING)
    assert refused.status_code == 409 and store.list_quotations().total == 0
    draft = me.press(refused, ADD, {"override": "Customer insists"})
    assert "Customer insists" in me.get(f"{draft.url.path}/preview").text
    assert "has no price" in words(me.press(f"{draft.url.path}/issue", "Issue"))


def test_saving_forms_untouched_changes_nothing(me):
    full = QUOTE | {
        "customer": {"name": {"en": "Mill", "zh": "纸厂"}, "contact": "Wang"},
        "subject": {"en": "Line 2", "zh": "2 号线"},
        "discount": "1.5%",
        "notes": "One\nTwo",
        "annex": True,
        "lines": [{"duty": DUTY, "quantity": 3, "unit_price": "1234.567", "advised_devices": False}],
    }
    number = me.post("/api/v1/quotations", json=full).json()["number"]
    before = store.get_quotation(number).source()
    for part, button in (("/terms", "Save"), ("/lines/1", "Save"), ("", SAVE_LINES)):
        assert "Saved." in words(me.press(f"/quotations/{number}{part}", button))
    assert store.get_quotation(number).source() == before


def test_two_people_editing_a_draft_get_a_conflict_and_keep_their_typing(me):
    first = second = me.press(adding(me), ADD, OPENING)
    wrong = me.press(first, SAVE_LINES, {"lines[1].quantity": "many"})
    assert wrong.status_code == 422 and re.search(r'value="many"[^>]*aria-invalid', wrong.text)
    me.press(first, SAVE_LINES, {"lines[1].quantity": "2"})
    late = me.press(second, SAVE_LINES, {"lines[1].quantity": "7"})
    assert late.status_code == 409 and form_with(late, SAVE_LINES)["values"]["lines[1].quantity"] == "7"
    assert me.press(late, SAVE_LINES).status_code == 409
    number = first.url.path.rpartition("/")[2]
    me.press(adding(me), ADD, {"number": number})
    assert [line.request.quantity for line in store.get_quotation(number).lines] == [2, 1]


def test_customers_the_seller_and_price_lists(me):
    name = "A/B & <Sons>?"
    listed = me.press("/customers/edit", "Save", {"name": name, "name.zh": "甲乙", "phone": "007"})
    assert name in words(listed) and "<Sons>" not in listed.text
    stale = me.get(f"/customers/edit?{urlencode({'name': name})}")
    me.press(stale, "Save", {"contact": "Wang"})
    assert me.press(stale, "Save", {"contact": "Li"}).status_code == 409
    assert customers.get_customer("甲乙").customer.contact == "Wang"
    assert "None found" in words(me.press(str(stale.url), "Remove the customer"))

    logo = io.BytesIO()
    Image.new("RGB", (40, 20)).save(logo, "JPEG")
    me.press(
        "/seller", "Save", {"name": "Drives Ltd", "tax_rate": "9%"}, {"logo": ("logo.jpg", logo.getvalue())}
    )
    assert seller.get_profile().logo and form_with(adding(me), ADD)["values"]["tax_rate"] == "9%"

    import_prices(me)
    prices = me.get("/prices")
    assert me.get(address_of(prices, "Excel")).content.startswith(b"PK")
    assert "no prices yet" in words(me.press(prices, "Remove"))


def test_browsing_pages_filters_and_shows_a_units_corrections(me):
    first = me.get("/catalogue")
    assert "page 2 of" in words(me.get(address_of(first, "Next")))
    found = me.press(first, "Filter", {"series": "jbt6950-torque", "motor_kw": "2 hp"})
    assert DRIVE in words(found) and "D 007" not in words(found)
    assert me.press(first, "Filter", {"speed": "fast"}).status_code == 422
    unit = unit_page(me, "D 075 I A 5.5-G JB/T 6950-93")
    assert (
        "<svg" in unit.text
        and "Printed 11.76, used 117.6" in words(unit)
        and "appendix 1 table 2" in words(unit)
    )


def test_a_unit_of_every_series_shows_and_survives_its_form_untouched(me):
    catalogue = open_catalogue()
    for entry in {entry.rating.series: entry for entry in catalogue.entries()}.values():
        page = me.press(address_of(me.get(f"/catalogue/units/{entry.id}"), "Edit"), "Save")
        page = me.press(page, "Save") if "audit doubts" in page.text else page
        assert page.url.path == f"/catalogue/units/{entry.id}", words(page)
    assert catalogue.revision() == 1


def test_editing_a_unit_is_audited_recorded_and_never_overwrites(me):
    form = me.get(address_of(unit_page(me), "Edit"))
    impossible = me.press(form, "Save", {"speed_min": "2000"})
    assert impossible.status_code == 422 and "aria-invalid" in impossible.text
    saved = me.press(form, "Save", {"mass": "47", "message": "Weighed"})
    assert "Mass 47 kg" in words(saved) and "Weighed" in words(saved)
    late = me.press(form, "Save", {"mass": "52"})
    assert late.status_code == 409 and form_with(late, "Save")["values"]["mass"] == "52"
    assert address_of(late, "Open it as it is now") == saved.url.path
    assert me.press(form, "Retire the unit").status_code == 409
    me.press(address_of(saved, "Edit"), "Retire the unit")
    assert open_catalogue().find(DRIVE) == []


def test_a_doubtful_edit_is_saved_only_when_repeated(me):
    # A larger motor of the same series would then give less torque.
    doubted = me.press(address_of(unit_page(me), "Edit"), "Save", {"torque_at_min": "60"})
    assert "audit doubts" in doubted.text and open_catalogue().revision() == 1
    assert "Torque at lowest speed 60" in words(me.press(doubted, "Save"))


def test_a_new_unit_does_not_overwrite_its_namesake(me):
    cells = dict(zip(*(line.split(",") for line in MAKER_CSV.decode().split()), strict=True))
    assert "Torque at top speed 8.4" in words(me.press("/catalogue/units/new", "Save", cells))
    again = me.press("/catalogue/units/new", "Save", cells | {"torque_at_max": "8"})
    assert again.status_code == 422 and "duplicate" in words(again)


def test_upload_map_review_confirm_and_revert(me):
    file = EXAMPLES / "catalogues" / "maker-zh.csv"
    page = me.press("/catalogue/import", "Read the file", files={"file": (file.name, file.read_bytes())})
    assert "Gew. [E]" in words(page) and "--series" not in page.text and "Confirm" not in page.text
    row = next(name for name, value in Forms(page).forms[0]["values"].items() if value == "Gew.").partition(
        "."
    )[2]
    choices = {"series": "demo", "family": "planetary-cone-disc", f"key.{row}": "mass", f"unit.{row}": "lb"}
    page = me.press(page, "Check again", choices)
    assert "4 added" in words(page) and open_catalogue().revision() == 1

    unseen = me.press(page, "Confirm the import", {"series": "other"})
    assert unseen.status_code == 409 and open_catalogue().revision() == 1
    # Another series' change is no reason to review again.
    me.post("/api/v1/catalogue/imports", content=MAKER_CSV)
    saved = me.press(page, "Confirm the import")
    first = open_catalogue().ratings("demo")[0]
    assert (first.mass, first.torque_at_min) == pytest.approx((29 * 0.45359237, 1.2 * 9.80665))
    assert me.press(page, "Confirm the import").status_code == 404

    undo = me.get(address_of(saved, "Undo this revision"))
    assert "4 removed" in words(undo)
    me.post("/api/v1/catalogue/imports", content=MAKER_CSV.replace(b"acme", b"newer"))
    overtaken = me.press(undo, "Revert")
    assert overtaken.status_code == 409 and "5 removed" in words(overtaken)
    me.press(overtaken, "Revert")
    assert open_catalogue().ratings(["demo", "newer"]) == [] and open_catalogue().ratings("acme")


def test_an_impossible_or_unreadable_file_cannot_be_confirmed(me):
    for content in (MAKER_CSV.replace(b"17,8.4", b"170,84"), b"PK\3\4broken", b""):
        page = me.press("/catalogue/import", "Read the file", files={"file": ("maker.xlsx", content)})
        assert "notice fail" in page.text and "Confirm the import" not in page.text


@pytest.mark.parametrize(
    "typed", ["\0", "9" * 400, "-1", "'\"<b>{x}%"], ids=["nul", "long", "minus", "marks"]
)
def test_no_page_breaks_on_odd_input(me, typed):
    draft = me.press(adding(me), ADD, OPENING).url.path
    me.post("/api/v1/saved", json={"name": "Feed", "duty": DUTY})
    pages = f"""/ /batch /replace /saved /saved/1/edit /saved/new?speed=50&torque=9 /selection/open /catalogue
        /catalogue/range /catalogue/units/1/edit /catalogue/history/1/revert /customers /customers/edit
        /seller /prices/import /prices/edit /quotations /quotations/new /knowledge/rules
        /knowledge/house/rule /calculations/load-spectrum {draft} {draft}/terms {draft}/lines/1
        {draft}/lines/1/duty {draft}/issue /users""".split()
    for address in pages:
        for form in Forms(me.get(address)).forms:
            values = dict.fromkeys([*form["names"], "page", "sort", "limit", "saved"], typed)
            if form.get("method") == "post":
                kept = {name: form["values"].get(name, "") for name in ("csrf", "version")}
                answer = me.post(address, data=values | kept)
            else:
                answer = me.get(address, params=values)
            assert answer.status_code < 500 and "<b>{x}" not in answer.text, address
    for address in (
        "/catalogue/units",
        "/catalogue/history",
        "/saved",
        "/quotations",
        "/batch",
        f"{draft}/lines",
    ):
        assert me.get(f"{address}/{urlencode({'': typed})[1:]}").status_code in (404, 422)
