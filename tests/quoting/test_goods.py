"""A quotation describes what is supplied, in the office's words."""

import io
import re

import openpyxl
import pytest
from pypdf import PdfReader

from drivesel.quoting.pricing.single_prices import set_price
from drivesel.quoting.quotes import annexes, quotations
from drivesel.quoting.quotes.issuing import issue_quotation, quotation_pdf, quotation_xlsx
from drivesel.storage import open_database
from tests.quoting.samples import WORM_LINE, draft, printed

pytestmark = pytest.mark.usefixtures("office")
BY = {"author": "sales"}
GEARMOTOR = "geared HG47 1.5kW i=32.4"
CHAIN = "CHAIN 16A-1x102 17/60"
# The chain's ratio is 60/17, so the machine turns at 43 × 17/60 = 12.18 r/min.
CHAIN_LINE = {"duty": {"speed": 12, "torque": 600, "load": "steady"}, "designation": f"{GEARMOTOR} + {CHAIN}"}


def figures(row):
    return {label.en: value.en for label, value in row.data}


def price_sprockets():
    for teeth in (17, 60):
        set_price({"item": f"SPROCKET 16A-1 z={teeth}", "unit_price": 30, "currency": "CNY"}, author="editor")


@pytest.mark.parametrize(
    "left_out", [{}, {"exclude": ["chain"]}, {"exclude": ["chain", "sprocket"], "unit_price": 700}]
)
def test_without_its_whole_chain_stage_a_gearmotor_is_quoted_by_its_own_figures(left_out):
    if left_out:
        price_sprockets()
    made = draft(CHAIN_LINE | left_out)
    [row] = made.view("en").rows
    assert (row.title.en, row.description.en) == ("HG47 i=32.4 1.5kW 4P gearmotor", "Gearmotor")
    # The catalogue allows 300 N·m × its service factor of 1.6.
    assert (figures(row)["Output speed"], figures(row)["Rated torque"]) == ("43 r/min", "480 N·m")
    assert figures(row)["Output torque"] == "300 N·m"
    assert re.search(rf"Whole train, once {CHAIN} is added .*? Output speed: 12.18 r/min", printed(made))
    assert printed(made).count("12.18") == 1
    [line] = made.to_json()["lines"]
    assert (line["title"], line["designation"]) == (GEARMOTOR, CHAIN_LINE["designation"])
    assert line["drive"]["data"]["output_speed"] == "43 r/min"
    assert line["drive"]["train_data"]["output_speed"] == "12.18 r/min"


def test_with_its_chain_the_line_gives_the_speed_at_the_machine():
    price_sprockets()
    made = draft(CHAIN_LINE)
    [row] = made.view("en").rows
    assert row.title.en.endswith(CHAIN)
    assert figures(row)["Output speed"] == "12.18 r/min"
    assert "Whole train" not in printed(made)


def test_a_motor_whose_belt_the_buyer_supplies_promises_no_speed_at_the_machine():
    duty = {"speed": 700, "power": 11, "final_stage": "belt"}
    [row] = draft({"duty": duty, "exclude": ["belt", "pulley"], "unit_price": 900}).view("en").rows
    assert re.fullmatch(r"MOTOR 15 kW \dP", row.title.en)
    assert "Output speed" not in figures(row)


def test_a_speed_that_is_well_off_is_stated():
    # 43 r/min is 7.5% above 40.
    made = draft({"duty": {"speed": 40, "torque": 200}, "designation": GEARMOTOR})
    assert "It gives 43 r/min, 7.5% faster than asked." in printed(made)


def test_only_the_seller_states_an_efficiency_class():
    made = draft(WORM_LINE)
    assert not re.search(r"IE\d|fficiency", printed(made))
    assert not any("fficiency" in warning.en for warning in made.warnings)
    stated = quotations.update_header(made.number, {"choices": {"efficiency_class": "IE2"}}, **BY)
    assert "Motor efficiency class IE2" in printed(stated)
    sixty_hertz = draft({"duty": {"speed": 1750, "power": 5, "supply_hz": 60}, "unit_price": 1})
    assert "NEMA" not in printed(sixty_hertz)


def test_no_document_of_the_customer_has_our_labels_or_a_cost():
    specified = {"duty": {"speed": 10, "torque": 30000}, "offer": "specification", "unit_price": 9000}
    geared = {"duty": {"speed": 43, "torque": 200}, "designation": GEARMOTOR}
    costly = {"parts": {"motor": {"cost": "47.13"}}}
    made = draft(WORM_LINE | costly, {"designation": "ours WG75 i=30"}, specified, geared, annex=True)
    # 70 + 47.13, and 120 + 90 less that.
    assert [made.to_json()["lines"][0][key] for key in ("cost", "margin")] == ["117.13", "92.87"]
    issue_quotation(made.number, language="both", **BY)
    pages = PdfReader(io.BytesIO(quotation_pdf(made.number))).pages
    sheet = openpyxl.load_workbook(io.BytesIO(quotation_xlsx(made.number))).active
    documents = [
        " ".join(" ".join(page.extract_text() for page in pages).split()),
        " ".join(str(cell.value) for row in sheet for cell in row),
        printed(made, "both"),
    ]
    hidden = (
        "ours WG",
        "or gearmotor",
        "或减速电机",
        "any maker",
        "Ask a maker",
        "would also do",
        "47.13",
        "117.13",
        "92.87",
        "Cost",
        "毛利",
    )
    for document in documents:
        assert all(words in document for words in ("WG63 i=30 80B14", "W80", "Worm gear unit"))
        assert [words for words in hidden if words in document] == []


def test_a_gearmotor_alone_is_quoted_with_the_torque_that_its_motor_gives():
    [row] = draft({"duty": {"speed": 43, "torque": 200}, "designation": GEARMOTOR}).view("en").rows
    assert (figures(row)["Output torque"], figures(row)["Rated torque"]) == ("300 N·m", "480 N·m")


def test_each_line_with_a_duty_has_an_annex_that_says_whether_its_whole_train_is_supplied(monkeypatch):
    def reference_only(selection, drive, language, letterhead, reference):
        return reference.en

    monkeypatch.setattr(annexes, "annex_pdf", reference_only)
    made = draft({"designation": GEARMOTOR}, WORM_LINE, CHAIN_LINE)
    (worm_title, whole), (_, partial) = annexes.annexes(made, "en", open_database())
    assert (worm_title, whole) == ("Annex, item 2: WG63 i=30 80B14", f"{made.number}, item 2")
    assert partial.endswith("item 3: the whole train, of which some parts are not included")
