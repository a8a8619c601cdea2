import io
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest
from PIL import Image

from drivesel.core.text import Text
from drivesel.errors import ConflictError, InputError, NotFoundError
from drivesel.quoting.parties import customers
from drivesel.quoting.parties.seller import get_profile, update_profile
from drivesel.quoting.pricing.price_lists import remove_price_list
from drivesel.quoting.quotes import customer_changes, issuing, lines, outcomes, quotations, store
from drivesel.quoting.quotes.diff import diff_quotations
from drivesel.quoting.quotes.drives import named_drive
from drivesel.quoting.quotes.issuing import issue_quotation, quotation_html, quotation_pdf
from drivesel.quoting.quotes.model import NotQuotableError
from drivesel.quoting.quotes.store import get_quotation, history, list_quotations
from tests.quoting.samples import FREIGHT, draft, keys, load_prices

pytestmark = pytest.mark.usefixtures("quick_pdf")
BY = {"author": "sales"}
YEAR = date.today().year


def picture(colour, size=(40, 20)):
    stream = io.BytesIO()
    Image.new("RGB", size, colour).save(stream, "JPEG")
    return stream.getvalue()


def test_editing_a_draft_checks_its_version(database_url):
    number = draft().number
    assert number == f"Q{YEAR}-0001"
    quotations.add_line(
        number, {"description": "Oil", "unit_price": "7.5", "quantity": 2}, version=1, author="a"
    )
    with pytest.raises(ConflictError, match="someone else"):
        quotations.remove_line(number, 1, version=1, **BY)
    quotations.edit_line(number, 2, {"discount": "10%"}, version=2, author="b")
    quotations.remove_line(number, 1, author="c")
    edited = quotations.update_header(number, {"tax_rate": "6%"}, author="d")
    assert (edited.totals.net, edited.totals.total) == (Decimal("13.50"), Decimal("14.31"))
    assert [event["author"] for event in history(number)] == ["sales", "a", "b", "c", "d"]
    with pytest.raises(NotFoundError):
        quotations.remove_line(number, 0, **BY)
    with pytest.raises(InputError, match="change their meaning"):
        quotations.update_header(number, {"currency": "EUR"}, **BY)


def test_an_issued_quotation_never_changes(database_url):
    load_prices("item,price\nGMWB-1,1000", currency="CNY")
    customers.add_customer({"name": "Example Ltd", "address": "Old Road"}, **BY)
    update_profile({"name": "Old Seller", "payment": "30 days"}, logo=picture("red"), **BY)
    number = issue_quotation(draft({"designation": "GMWB-1"}).number, **BY).number
    before = get_quotation(number).to_json(), quotation_pdf(number), quotation_html(number)
    assert before[0]["customer_details"]["address"] == "Old Road"
    assert before[0]["lines"][0]["drive"]["ratings"][0]["series"] == "gmwb"

    remove_price_list("list", **BY)
    customer_changes.update_customer("example ltd", {"address": "New Road"}, **BY)
    update_profile({"name": "New Seller", "payment": ""}, logo=picture("blue"), **BY)
    assert (get_quotation(number).to_json(), quotation_pdf(number), quotation_html(number)) == before
    for change in (quotations.refresh_draft, issue_quotation):
        with pytest.raises(ConflictError, match="Make a revision"):
            change(number, **BY)
    with pytest.raises(ConflictError, match="never changes"):
        quotation_pdf(number, language="zh")


def test_a_revision_has_a_diff_and_supersedes(database_url):
    first = issue_quotation(draft().number, **BY).number
    packing = {"description": "Packing", "unit_price": 20}
    second = quotations.revise_quotation(first, keys(packing, FREIGHT | {"quantity": 2}), **BY).number
    assert second == f"{first}-R1"
    assert [(c.line, c.key, c.before and c.before.en, c.after.en) for c in diff_quotations(second)] == [
        (1, "item", None, "Packing × 1"),
        (2, "quantity", "1", "2"),
        (2, "amount", "100.00", "200.00"),
        (None, "subtotal", "100.00", "220.00"),
        (None, "net", "100.00", "220.00"),
        (None, "tax", "13.00", "28.60"),
        (None, "total", "113.00", "248.60"),
    ]
    with pytest.raises(ConflictError, match="still a draft"):
        quotations.revise_quotation(first, **BY)
    outcomes.set_status(second, "cancelled", **BY)
    third = quotations.revise_quotation(first, **BY)
    assert (third.number, third.replaces, get_quotation(first).status) == (f"{first}-R2", first, "issued")
    issue_quotation(third.number, **BY)
    assert get_quotation(first).status == "superseded"
    with pytest.raises(ConflictError):
        outcomes.set_status(first, "accepted", **BY)


def test_statuses_search_and_paging(database_url, monkeypatch):
    names = ["ÄBC 100% Ltd", "示例机械", "Third_Co"]
    numbers = [draft(customer=name, valid_days=10).number for name in names]
    with pytest.raises(ConflictError):
        outcomes.set_status(numbers[0], "accepted", **BY)
    for number in numbers[:2]:
        issue_quotation(number, **BY)
    outcomes.set_status(numbers[0], "accepted", note="order 7", **BY)

    def found(*search, **options):
        return [numbers.index(row.number) for row in list_quotations(*search, **options).items]

    assert [found(words) for words in ("äbc freight", "%", "_", "机械", "\0x")] == [[0], [0], [2], [1], []]
    assert (found(limit=2, offset=1), list_quotations(limit=1).total) == ([1, 0], 3)
    assert [found(status=s) for s in ("draft", "issued", "accepted", "expired")] == [[2], [1], [0], []]

    class Later(date):
        @classmethod
        def today(cls):
            return date.today() + timedelta(11)

    monkeypatch.setattr(store, "date", Later)
    assert [found(status=s) for s in ("draft", "issued", "accepted", "expired")] == [[2], [], [0], [1]]
    assert get_quotation(numbers[1]).status == "expired"


def test_a_missing_price_is_never_zero_and_blocks_issuing():
    with pytest.raises(NotQuotableError):
        quotations.create_quotation(keys({"designation": "GMWB-1"}), must_be_issuable=True, **BY)
    made = draft({"designation": "GMWB-1"}, FREIGHT)
    shown = made.to_json()
    assert made.number.endswith("-0001")
    assert ([line["net"] for line in shown["lines"]], shown["total"]) == ([None, "100.00"], None)
    assert "No price" in quotation_html(made.number)
    load_prices("item,price,valid_to\nGMWB-1,1000,2020-01-01", currency="CNY")
    with pytest.raises(NotQuotableError, match="expired on 2020-01-01"):
        issue_quotation(made.number, **BY)
    load_prices("item,price\nGMWB-1,1000", currency="CNY")
    assert issue_quotation(made.number, **BY).totals.total == 1243


def test_a_price_that_moved_is_not_issued_unseen():
    load_prices("item,price\nGMWB-1,1000", currency="CNY")
    number = draft({"designation": "GMWB-1"}).number
    load_prices("item,price\nGMWB-1,1100", currency="CNY")
    with pytest.raises(NotQuotableError, match=r"from 1,000\.00 to 1,100\.00"):
        issue_quotation(number, **BY)
    quotations.refresh_draft(number, **BY)
    assert issue_quotation(number, **BY).totals.net == 1100


def test_an_edit_during_rendering_stops_the_issue(monkeypatch):
    number = draft().number
    monkeypatch.setattr(
        issuing.document, "quotation_pdf", lambda *_: quotations.add_line(number, FREIGHT, **BY)
    )
    with pytest.raises(ConflictError, match="someone else"):
        issue_quotation(number, **BY)
    assert get_quotation(number).status == "draft"


def test_options_accessories_and_the_sample_stamp():
    load_prices("item,kind,price\nGMWB-1,,1000\nbrake,option,50", currency="CNY")
    load_prices("item,kind,price\nOIL-5,accessory,8", "sample", currency="CNY", sample=True)
    real = draft({"designation": "GMWB-1", "options": ["brake"], "quantity": 2}, FREIGHT | {"optional": True})
    assert (real.totals.net, real.uses_sample_prices) == (2100, False)
    sampled = draft({"designation": "oil-5", "quantity": "2.5"})
    assert sampled.totals.net == 20
    assert "SAMPLE PRICES" in quotation_html(issue_quotation(sampled.number, **BY).number)
    assert "SAMPLE" not in quotation_html(real.number)


def test_every_fault_is_named_at_once():
    with pytest.raises(InputError) as caught:
        draft(FREIGHT | {"quantity": 0}, {"descripton": "x"}, {}, FREIGHT | {"override": True})
    fields = ["lines[1].quantity", "lines[2].descripton", "lines[3]", "lines[4].override"]
    assert [problem.field for problem in caught.value.problems] == fields
    with pytest.raises(InputError, match="tax_rate: is required"):
        draft(tax_rate="")


def test_a_mapping_may_not_name_files(tmp_path):
    (tmp_path / "duty.toml").write_text("speed = 100\ntorque = 1")
    with pytest.raises(InputError, match="not a file name"):
        draft({"duty": str(tmp_path / "duty.toml")})


def test_customers_and_the_seller(database_url):
    customers.add_customer({"name": {"en": "Example Ltd", "zh": "示例公司"}, "phone": "1"}, **BY)
    with pytest.raises(ConflictError, match="already"):
        customers.add_customer({"name": "示例公司"}, **BY)
    with pytest.raises(ConflictError, match="someone else"):
        customer_changes.update_customer("示例公司", {"phone": "2"}, version=5, **BY)
    assert customers.list_customers("示例").total == 1
    profile = {"currency": "EUR", "tax_rate": "0%", "number_prefix": "ex-", "valid_days": 7}
    update_profile(profile, logo=picture("red", (4000, 1000)), **BY)
    assert Image.open(io.BytesIO(get_profile().logo)).size == (1000, 250)
    made = quotations.create_quotation({"customer": "示例公司", "lines": [FREIGHT]}, **BY)
    assert (made.number, made.header.currency, made.totals.total) == (f"EX-{YEAR}-0001", "EUR", 100)
    assert (made.letter.customer.name.en, made.letter.valid_until) == (
        "Example Ltd",
        date.today() + timedelta(7),
    )
    with pytest.raises(InputError, match="logo"):
        update_profile({}, logo=b"<svg/>", **BY)
    assert update_profile({}, logo=b"", **BY).logo is None
    customer_changes.remove_customer("Example Ltd", **BY)
    assert customers.list_customers().total == 0


def with_a_lower_rating(drive):
    first, last = drive.stages
    derated = replace(last, rating=last.rating | {"torque_at_min": last.rating["torque_at_min"] / 2})
    return replace(drive, stages=(first, derated))


@pytest.mark.parametrize(
    "changed",
    [
        lambda drive: replace(drive, verdict="pass"),
        lambda drive: replace(drive, data=drive.data | {"output_speed": Text.of("1 r/min")}),
        with_a_lower_rating,
    ],
    ids=["verdict", "printed figure", "rating"],
)
def test_a_drive_that_is_no_longer_what_the_draft_shows_is_not_issued(monkeypatch, changed):
    number = draft(FREIGHT, {"designation": "GMWB-1 + NMRV 063 i=30", "unit_price": 900}).number
    monkeypatch.setattr(lines, "named_drive", lambda *asked: changed(named_drive(*asked)))
    with pytest.raises(NotQuotableError, match=r"lines\[2\]: its drive, rating or verdict has changed"):
        issue_quotation(number, **BY)


def test_a_header_may_ask_for_the_tax_to_be_rounded_on_each_line():
    # 13% of 0.50 is 0.065, and of 1.50 is 0.195.
    halves = [FREIGHT | {"unit_price": "0.50"}] * 3
    assert draft(*halves).totals.tax == Decimal("0.20")
    assert draft(*halves, tax_rounding="line").totals.tax == Decimal("0.21")


def test_a_quotation_has_no_annex_unless_one_is_asked_for(monkeypatch):
    monkeypatch.setattr(issuing.document, "quotation_pdf", lambda quotation, language, annexes=None: annexes)
    assert quotation_pdf(draft({"designation": "GMWB-1", "unit_price": 900}).number) is None


def test_only_the_latest_revision_can_be_revised():
    first = issue_quotation(draft().number, **BY).number
    second = issue_quotation(quotations.revise_quotation(first, **BY).number, **BY).number
    with pytest.raises(ConflictError, match=f"{second} is the latest revision"):
        quotations.revise_quotation(first, **BY)


def test_a_diff_names_a_removed_line_by_its_old_number_and_a_changed_part_of_the_goods():
    oil = {"description": "Oil", "unit_price": 0, "quantity": 2}
    worm = {"designation": "NMRV 063 i=30", "unit_price": 900}
    old = draft(FREIGHT, oil, worm | {"choices": {"output_shaft": "hollow"}})
    new = draft(FREIGHT, worm | {"choices": {"output_shaft": "left"}})
    changes = [change.to_json() for change in diff_quotations(new.number, old.number)]
    assert [(change["line"], change["before"], change["after"]) for change in changes] == [
        (2, "Oil × 2", None),
        (2, "hollow bore", "solid, on the left"),
    ]
    with pytest.raises(InputError, match="no earlier revision"):
        diff_quotations(new.number)


def test_a_diff_shows_another_salesperson_and_a_line_that_has_become_an_alternative():
    old = draft(FREIGHT, FREIGHT | {"description": "Air freight"})
    new = draft(FREIGHT, FREIGHT | {"description": "Air freight", "alternative_to": 1}, prepared_by="Ann")
    changes = {
        change.key: (change.before, change.after) for change in diff_quotations(new.number, old.number)
    }
    assert changes["prepared_by"] == (Text.of("sales"), Text.of("Ann"))
    assert changes["alternative"] == (None, Text.of("1"))


def test_the_history_names_an_outcome_and_its_being_taken_back():
    number = issue_quotation(draft().number, **BY).number
    for status in ("lost", "issued"):
        outcomes.set_status(number, status, **BY)
    assert [event["action"] for event in history(number)] == ["created", "issued", "lost", "reopened"]
