"""One table, with its unit, scale and tax basis in each place and form: the same values, or a refusal."""

import random
from decimal import Decimal
from itertools import product

import pytest

from drivesel.errors import InputError
from drivesel.quoting.pricing.price_files import read_price_tables
from drivesel.quoting.pricing.price_table import read_prices
from tests.tabular.samples import Cell, old_workbook, tables, text_file, workbook

PLACES = (
    "title",
    "footnote",
    "header",
    "second row",
    "side column",
    "note",
    "mark",
    "cell",
    "format",
    "sheet",
)
# By NIST SP 811, in N·m.
UNITS = {
    "lbf·in": 0.1129848, "in-lb": 0.1129848, "pound-inches": 0.1129848, "lb ft": 1.355818, "kgf.m": 9.80665,
    "公斤力米": 9.80665, "кгс·м": 9.80665, "daNm": 10, "kN·m": 1000, "mNm": 0.001,
    "thousands of lb-in": 112.9848,
}  # fmt: skip
# The currency, and how much of it a written 1 is.
SCALES = {
    "万元": ("CNY", 10_000), "千元": ("CNY", 1000), "元": ("CNY", 1), "万美元": ("USD", 10_000),
    "kEUR": ("EUR", 1000), "thousands of USD": ("USD", 1000),
    "EUR '000": ("EUR", 1000), "Tsd. €": ("EUR", 1000), "SEK": ("SEK", 1),
}  # fmt: skip
PIECES = {"per 100": 100, "每百件": 100, "per 1,000 pcs": 1000, "per pack of 10": 10, "per piece": 1}
TAXES = {"incl. 13% VAT": True, "含13%增值税": True, "含税13%": True, "excl. VAT": False, "不含税": False}


def saved(rng, name, numbers, statements):
    """A file of models and `numbers`, with each (words, sentence, side header) in its place."""
    header = name
    cells = list(numbers)
    sheet = "data"
    code = "General"
    above = []
    below = []
    second = []
    sides = {}
    notes = []
    for place, (words, sentence, side) in statements:
        if place in ("title", "footnote"):
            (above if place == "title" else below).append([rng.choice([sentence, f"({words})"])])
        elif place == "header":
            header += rng.choice([" ({})", "（{}）", " [{}]"]).format(words)
        elif place == "mark":
            header = header.replace(name, f"{name}*") if "*" not in header else header
            below.append([f"* {sentence}"])
        elif place == "side column":
            sides[side] = words
        elif place in ("second row", "note"):
            (second if place == "second row" else notes).append(words if place == "second row" else sentence)
        elif place == "sheet":
            sheet = words if sheet == "data" else f"{sheet}, {words}"
        elif place == "format":
            code += f'" {words}"'
        else:
            cells = [f"{cell} {words}" for cell in cells]
    sides |= {"Note": "; ".join(notes)} if notes else {}
    if code != "General":
        cells = [
            f"{cell}{code[7:].replace(chr(34), '')}" if isinstance(cell, str) else Cell(cell, code)
            for cell in cells
        ]
    rows = [
        *above,
        ["Model", header, *sides],
        *[["", ", ".join(second)]] * bool(second),
        *([f"A{n}", cell, *sides.values()] for n, cell in enumerate(cells)),
        *below,
    ]
    return file_of(rng, rows, sheet, code)


def file_of(rng, rows, sheet, code):
    """Save the rows in any format that can hold the sheet's name and the number format."""
    if len(sheet) > 31:
        rows = [[sheet], *rows]
        sheet = "data"
    if sheet == "data" and code == "General" and rng.random() < 0.7:
        return text_file(rows, rng.choice(",;\t"))
    return rng.choice([workbook, old_workbook, old_workbook])(rows, name=sheet)


def drawn(rng):
    return [rng.randrange(101, 9999) / 100 for _ in range(3)]


@pytest.mark.parametrize("place", PLACES)
def test_a_unit_in_any_place(place):
    rng = random.Random(place)
    applied = 0
    for unit, size in UNITS.items():
        numbers = drawn(rng)
        sentence = rng.choice(["Torque in {}", "All torques are in {}.", "单位：{}", "Unit: {}"]).format(unit)
        content = saved(rng, "Torque", numbers, [(place, (unit, sentence, "Unit"))])
        try:
            [table] = tables(content)
        except InputError:
            continue
        if not table.all_problems():
            applied += 1
            read = [row.values["torque"] for row in table.rows]
            assert read == pytest.approx([number * size for number in numbers], rel=1e-6), (unit, sentence)
    assert applied >= len(UNITS) - 1


@pytest.mark.parametrize("scale_place", PLACES)
def test_scale_pieces_and_tax_in_any_places(scale_place):
    rng = random.Random(scale_place)
    applied = 0
    for tax_place, _ in product(PLACES, range(2)):
        scale, pieces, tax = (rng.choice(list(forms)) for forms in (SCALES, PIECES, TAXES))
        statements = [
            (scale_place, (scale, rng.choice(["Prices in {}", "单位：{}"]).format(scale), "Unit")),
            (rng.choice(PLACES), (pieces, f"Prices {pieces}", "Price basis")),
            (tax_place, (tax, rng.choice(["All prices {}", "以上价格{}"]).format(tax), "Tax")),
        ]
        numbers = drawn(rng)
        content = saved(rng, rng.choice(["Price", "单价"]), numbers, statements)
        try:
            rows = read_prices(read_price_tables(content, "f")).rows
        except InputError:
            continue
        applied += 1
        currency, size = SCALES[scale]
        key, other = ("price_with_tax", "unit_price")[:: 1 if TAXES[tax] else -1]
        for row, number in zip(rows, numbers, strict=True):
            stored = row["currency"], Decimal(row[key] or 0), row[other], row["tax_rate"]
            price = Decimal(str(number)) * size / PIECES[pieces]
            assert stored == (currency, price, None, "0.13" if TAXES[tax] else None), statements
    assert applied >= 15
