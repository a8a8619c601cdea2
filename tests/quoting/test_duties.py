import io
import json
from decimal import Decimal

import pytest
from pypdf import PdfReader

import drivesel
from drivesel.catalogue.db.reading import open_catalogue
from drivesel.errors import InputError
from drivesel.quoting.parties.seller import update_profile
from drivesel.quoting.pricing.priced_selection import price_selection
from drivesel.quoting.quotes.from_batch import lines_from_batch, with_drives_that_are_sold
from drivesel.quoting.quotes.issuing import issue_quotation, quotation_html, quotation_pdf
from drivesel.quoting.quotes.model import NotQuotableError
from drivesel.quoting.quotes.quotations import edit_line, refresh_draft
from drivesel.quoting.quotes.store import get_quotation
from drivesel.storage import open_database
from drivesel.tabular.writing import OutputSheet, write_csv, write_xlsx
from tests.quoting.samples import draft, load_prices

DUTY = {"speed_min": 200, "speed_max": 900, "torque": 8}
SLOW = {"speed_min": 1, "speed_max": 4, "torque": 2000}
UNITS = "series,family,model,motor_kw,speed_min,speed_max,torque_at_min,torque_at_max\n"


def price(prices):
    load_prices(write_csv(["item", "price"], prices.items()).decode(), currency="CNY")


def best(duty, **options):
    return drivesel.select(drivesel.Duty(**duty), **options).candidates


def test_a_duty_is_selected_with_its_devices_as_optional_lines():
    duty = DUTY | {"starts_per_hour": 30}
    name = best(duty)[0].designation
    price({name: 1000})
    shown = draft({"duty": duty, "quantity": 2}).to_json()
    [line] = shown["lines"]
    [clutch] = shown["optional_lines"]
    assert (line["designation"], shown["net"], shown["blockers"]) == (name, "2000.00", [])
    assert "assumed – load: moderate" in line["drive"]["duty"]
    assert line["drive"]["selection"]["candidates"][0]["checks"]
    assert (clutch["line"], clutch["title"], clutch["quantity"], clutch["amount"]) == (
        "1.1",
        "Clutch",
        2,
        None,
    )


def test_a_train_is_priced_stage_by_stage():
    duty = {"speed_min": 4, "speed_max": 16, "torque": 400, "final_stage": "reducer"}
    first, second = (stage.designation for stage in best(duty)[0].stages)
    price({first: 1000})
    [blocker] = draft({"duty": duty}).blockers
    assert blocker.message.en.startswith(second)
    price({first: 1000, second: 234})
    assert draft({"duty": duty}, {"designation": f"{first} + {second}"}).totals.line_nets == (1234, 1234)


@pytest.mark.parametrize(
    ("duty", "designation", "printed"),
    [
        (DUTY | {"torque": 300}, "D 022 I A 2.2 JB/T 6950-93", "does not meet the stated duty"),
        ({"speed_min": 700, "speed_max": 900, "torque": 1}, "Kopp-B (11kW)", "Provisional"),
    ],
)
def test_a_failing_or_provisional_drive_needs_an_override_that_shows(duty, designation, printed):
    line = {"duty": duty, "designation": designation, "unit_price": 1}
    with pytest.raises(NotQuotableError, match="override"):
        draft(line)
    page = quotation_html(draft(line | {"override": "Customer insists"}).number)
    assert printed in page
    assert "Customer insists" in page


def test_a_changed_duty_keeps_the_drive_while_it_fits_and_otherwise_asks():
    heavy = DUTY | {"torque": 30}
    large = draft({"duty": heavy, "unit_price": 900})
    assert best(DUTY)[0].designation != large.lines[0].drive.designation
    [kept] = edit_line(large.number, 1, {"duty": DUTY}, author="a").lines
    assert (kept.title, kept.unit_price, kept.request.duty["torque"]) == (large.lines[0].title, 900, 8)

    small = draft({"duty": DUTY})
    with pytest.raises(NotQuotableError, match="does not fit the new duty: torque"):
        edit_line(small.number, 1, {"duty": heavy}, author="a")
    assert get_quotation(small.number).lines == small.lines
    [selected] = edit_line(small.number, 1, {"duty": heavy, "designation": ""}, author="a").lines
    assert selected.drive.designation == best(heavy)[0].designation


def test_a_duty_that_needs_a_larger_motor_asks_and_drops_the_typed_price():
    # 100 N·m at 47 r/min is 0.49 kW, and 220 N·m is 1.08 kW: no one motor is the smallest for both.
    unit = best({"speed": 47, "torque": 220}, series=["nmrv"], single_stage=True)[0].designation
    number = draft({"duty": {"speed": 47, "torque": 100}, "designation": unit, "unit_price": 900}).number
    heavier = {"duty": {"speed": 47, "torque": 220}}
    with pytest.raises(NotQuotableError, match="needs a motor of"):
        edit_line(number, 1, heavier, author="a")
    [line] = edit_line(number, 1, heavier | {"designation": unit}, author="a").lines
    assert (line.title.en, line.unit_price) == (unit, None)


def test_a_derated_drive_cannot_be_issued_but_an_issued_one_stays(cli, tmp_path, quick_pdf):
    def rate(torque):
        (tmp_path / "own.csv").write_text(
            f"{UNITS}own,planetary-cone-disc,OWN-1,3,190,950,{torque},{torque}\n"
        )
        assert cli("catalogue", "import", tmp_path / "own.csv").status == 0

    rate(20)
    line = {"duty": DUTY, "series": "own", "unit_price": 1}
    sent = issue_quotation(draft(line).number, author="a")
    waiting = draft(line)
    rate(5)
    assert open_catalogue().ratings("own")[0].torque_at_min == 5
    with pytest.raises(NotQuotableError, match="fails this duty"):
        issue_quotation(waiting.number, author="a")
    with pytest.raises(NotQuotableError, match="no drive fits"):
        refresh_draft(waiting.number, author="a")
    assert get_quotation(sent.number) == sent
    assert sent.lines[0].drive.stages[0].rating["torque_at_min"] == 20


def test_ranking_by_price_puts_the_unpriced_last():
    selection = drivesel.select(drivesel.Duty(**DUTY), single_stage=True, limit=0)
    names = [candidate.designation for candidate in selection.candidates]
    with pytest.raises(InputError, match="no prices yet"):
        price_selection(selection)
    price({names[1]: 900, names[2]: "1000.5", names[3]: 80})
    assert [priced.candidate for priced in price_selection(selection).candidates] == list(
        selection.candidates
    )
    ranked = price_selection(selection, by_price=True).candidates[:4]
    assert [
        (priced.candidate.rank, priced.candidate.designation, priced.unit_price) for priced in ranked
    ] == [
        (1, names[3], 80),
        (2, names[1], 900),
        (3, names[2], Decimal("1000.5")),
        (4, names[0], None),
    ]
    assert ranked[3].shown.en == "no price"
    assert draft({"duty": DUTY, "rank": "price"}).totals.net == 80


def test_batch_results_become_lines():
    name = best(DUTY)[0].designation
    rows = [
        [2, "Belt", 3, "fits", name, json.dumps(DUTY)],
        [3, "Winch", 1, "none", None, json.dumps(SLOW)],
        [4, "Fan", 1, "provisional", "Kopp-B (11kW)", json.dumps(DUTY)],
        [5, "Typo", None, "error", None, None],
    ]
    book = write_xlsx(
        [OutputSheet("results", ["row", "name", "quantity", "status", "designation", "duty"], rows)]
    )
    batch = lines_from_batch(book, "results.xlsx")
    assert [problem.row for problem in batch.left_out] == [3, 4, 5]
    assert lines_from_batch(book, "results.xlsx", "Agreed").lines[1]["override"] == "Agreed"
    price({name: 10})
    made = draft(*batch.lines)
    assert (made.totals.net, made.lines[0].drive.verdict, made.lines[0].request.duty["name"]) == (
        30,
        "pass",
        "Belt",
    )
    with pytest.raises(InputError, match="drivesel batch"):
        lines_from_batch(b"name,quantity\nBelt,3", "enquiry.csv")


def test_the_annex_reports_on_the_quoted_drive():
    update_profile({"name": "Seller Ltd"}, author="a")
    *rivals, last = (candidate.designation for candidate in best(DUTY, single_stage=True, limit=4))
    made = draft({"duty": DUTY, "designation": last, "unit_price": 1}, annex=True)
    reader = PdfReader(io.BytesIO(quotation_pdf(made.number)))
    bookmark = reader.outline[-1]
    annex = "".join(
        page.extract_text() for page in reader.pages[reader.get_destination_page_number(bookmark) :]
    )
    assert bookmark.title == f"Annex, item 1: {last}"
    assert last in annex[:400] and "Seller Ltd" in annex[:400]
    assert not any(rival in annex for rival in rivals)


@pytest.mark.parametrize("duty", [DUTY, SLOW, {"speed": 47, "torque": 100}, {"speed": 10, "torque": 30000}])
def test_a_line_leads_with_the_selections_offer(duty):
    offer = drivesel.select(drivesel.Duty(**duty)).offer.designation
    price({"Freight": 1})
    assert [line.title.en for line in draft({"duty": duty}, {"duty": duty, "unit_price": 1}).lines] == [
        offer
    ] * 2


def test_an_offer_that_lacks_the_lines_option_gives_way_to_a_drive_that_has_it():
    first, second = (drive.designation for drive in best(DUTY, single_stage=True, limit=2))
    rows = [[first, 100, "drive", ""], [second, 200, "drive", ""], ["Dial", 5, "option", second]]
    load_prices(write_csv(["item", "price", "kind", "applies_to"], rows).decode(), currency="CNY")
    assert draft({"duty": DUTY, "options": ["Dial"]}).totals.net == 205


def test_a_list_that_prices_only_worms_still_quotes_a_duty_that_helical_gears_lead():
    duty = {"speed": 30, "power": 3}
    worm = best(duty, series=["nmrv"], single_stage=True)[0].designation
    price({worm: 700})
    [line] = draft({"duty": duty}).lines
    assert (line.title.en, line.drive.passed_over) == (
        worm,
        drivesel.select(drivesel.Duty(**duty)).offer.designation,
    )


def test_an_enquirys_drive_is_released_only_if_it_leads_and_has_no_price():
    offer = drivesel.select(drivesel.Duty(**DUTY)).offer.designation
    others = [drive.designation for drive in best(DUTY, single_stage=True, limit=4)]
    sold, unsold, *_ = (name for name in others if name != offer)
    price({sold: 700})
    lines = [{"duty": DUTY, "designation": name} for name in (offer, sold, unsold)]
    keys = {"customer": "Mill", "currency": "CNY", "tax_rate": "13%", "lines": lines}
    released = with_drives_that_are_sold(keys, open_database(None))["lines"]
    assert [line.get("designation") for line in released] == [None, sold, unsold]


def test_an_unlisted_series_or_size_gives_way_to_one_that_is_sold():
    ranked = best(DUTY, single_stage=True, limit=0)
    first = ranked[0]
    sibling, rival = (
        next(drive.designation for drive in ranked[1:] if (drive.main.series == first.main.series) == same)
        for same in (True, False)
    )
    price({rival: 700})
    made = draft({"duty": DUTY})
    assert (made.lines[0].title.en, made.totals.net) == (rival, 700)
    assert any(f"{first.designation} ranks first" in warning.en for warning in made.warnings)
    price({rival: 700, sibling: 900})
    made = draft({"duty": DUTY})
    assert made.lines[0].title.en in (rival, sibling)
    assert (made.lines[0].drive.passed_over, list(made.blockers)) == (first.designation, [])
    price({rival: 700, first.designation: "POA"})
    assert draft({"duty": DUTY}).blockers[0].message.en.startswith(first.designation)
