import io
import re
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pypdf import PdfReader

from drivesel.quoting.parties.seller import update_profile
from drivesel.quoting.quotes.issuing import issue_quotation, quotation_html, quotation_pdf, quotation_xlsx
from tests.quoting.samples import FREIGHT, draft
from tests.web.support import copy_database

DIGITS = {"JPY": 0, "CNY": 2, "KWD": 3}
PERCENTAGES = st.decimals(0, 100, places=1).map("{}%".format)
LINES = st.fixed_dictionaries(
    {
        "description": st.just("Part"),
        "quantity": st.decimals("0.01", 500, places=2),
        "unit_price": st.decimals(0, 10**6, places=4),
        "discount": PERCENTAGES,
        "optional": st.sampled_from([False, False, True]),
    }
)


def number(printed):
    return Decimal(printed.replace(",", "").rstrip("%") or 0)


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(LINES, max_size=6),
    st.fixed_dictionaries(
        {
            "currency": st.sampled_from(list(DIGITS)),
            "tax_rate": PERCENTAGES,
            "discount": PERCENTAGES,
            "tax_included": st.booleans(),
            "tax_rounding": st.sampled_from(["total", "line"]),
        }
    ),
)
def test_the_printed_lines_add_up_to_the_printed_total(lines, header):
    page = quotation_html(draft(FREIGHT, *lines, **header).number)
    table, sums = re.search(
        r'<table class="priced">(.*?)<table class="sums">(.*?)</table>', page, re.S
    ).groups()
    amounts = []
    for row in table.split('<td class="quantity">')[1:]:
        price, *discount, amount = map(number, re.findall(r'<td class="number">(.*?)<', row))
        exact = number(row.partition("<")[0]) * price * (100 - sum(discount)) / 100
        assert str(amount) == str(exact.quantize(Decimal(10) ** -DIGITS[header["currency"]], ROUND_HALF_UP))
        amounts.append(amount)
    *discounted, net, tax, total = map(number, re.findall(r'<td class="number">(.*?)<', sums))
    if header["tax_included"]:
        total, net, tax = net, tax, total
    subtotal, off = discounted or (sum(amounts), 0)
    assert sum(amounts) == subtotal
    assert subtotal + off == (total if header["tax_included"] else net)
    assert net + tax == total
    assert min(net, tax) >= 0


def test_200_lines_run_over_pages_with_their_header():
    lines = [{"description": f"配件{n}号", "unit_price": 10} for n in range(199)]
    long = {"description": "无级变速器，含安装（现场）；" * 30, "unit_price": 10}
    made = draft(long, *lines, customer="𠮷堃示例公司", language="zh")
    pdf = quotation_pdf(issue_quotation(made.number, author="sales").number)
    pages = ["".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]
    text = "".join(pages)
    assert len(pages) > 4
    assert all("型号及说明" in page for page in pages if "配件" in page)
    assert all(line["description"] in text for line in [long, *lines])
    assert "𠮷堃示例公司" in pages[0]
    assert "人民币贰仟贰佰陆拾元整" in text
    assert f"第{len(pages)}页，共{len(pages)}页" in pages[-1]
    assert "草稿" not in text
    assert len(pdf) < 300_000


def test_markup_and_formulas_stay_text():
    names = ['=HYPERLINK("x")', "<b>{{ 7*7 }}</b><img src=x>", "<r>a & b</r>", "{reason} {0}"]
    made = draft(
        *(FREIGHT | {"description": name, "note": name} for name in names),
        customer=names[0],
        subject=names[1],
    )
    printed = PdfReader(io.BytesIO(quotation_pdf(made.number, language="both"))).pages[0].extract_text()
    assert all(name in printed for name in names)
    assert "DRAFT" in printed
    cells = [c for row in openpyxl.load_workbook(io.BytesIO(quotation_xlsx(made.number))).active for c in row]
    assert "f" not in {cell.data_type for cell in cells}
    assert set(names) <= {str(cell.value).strip() for cell in cells}
    assert [cell.value for cell in cells if cell.data_type == "n" and cell.value][-3:] == [400, 52, 452]


@pytest.mark.parametrize("language", ["en", "zh", "both"])
@pytest.mark.parametrize("release", ["831bcfe", "6703786", "d7ce86c"])
def test_a_copy_of_a_released_template_prints_all_that_the_buyer_must_know(monkeypatch, release, language):
    monkeypatch.setenv("DRIVESEL_TEMPLATES", str(Path(__file__).parent / f"overrides-{release}"))
    update_profile({"name": "Seller Ltd", "address": "1 Mill Lane", "phone": "555"}, author="a")
    duty = {"speed_min": 200, "speed_max": 900, "torque": 8, "starts_per_hour": 30}
    made = draft(
        {"duty": duty, "unit_price": 1000, "discount": "10%"},
        {"designation": "P0R(卧)-6 JB/T 6952-93", "unit_price": 100},
        customer={"name": "Buyer Ltd", "contact": "Ms Li"},
        subject="Line 4",
    )
    page = quotation_html(made.number, language=language)
    shown = [made.lines[0].drive.designation, "Seller Ltd", "555", "Ms Li", "Line 4", "900.00", "1,130.00"]
    # Later templates have a table for the scope of supply, where the first has a remark.
    english, chinese = ("(not included)", "不含）") if release == "831bcfe" else ("Not included", "不含<")
    shown += ["720 r/min", chinese if language == "zh" else english]
    assert [words for words in shown if words not in page] == []


def test_the_workbook_prints_readably_and_keeps_a_drive_on_one_page(builtin_db, tmp_path):
    copy_database(builtin_db, tmp_path / "drivesel.db")
    made = draft(*[{"designation": "GMWB-2", "unit_price": 1850}] * 25)
    sheet = openpyxl.load_workbook(io.BytesIO(quotation_xlsx(made.number))).active
    # Excel's characters are 7 pixels at 96 to the inch. A4 is 8.27 inches wide.
    inches = (
        sum(column.width * (column.max - column.min + 1) for column in sheet.column_dimensions.values())
        * 7
        / 96
    )
    scale = (8.27 - sheet.page_margins.left - sheet.page_margins.right) / inches
    assert min(cell.font.size for row in sheet for cell in row if cell.value) * scale > 8.5
    firsts = [sheet.cell(page.id + 1, 1).value for page in sheet.row_breaks.brk]
    assert len(firsts) > 1 and all(first.isdigit() for first in firsts[:-1])
