"""A price list's next file is read with the mapping and marks of its last."""

import pytest

from drivesel.errors import InputError
from drivesel.quoting.pricing.price_lists import list_prices
from drivesel.quoting.pricing.price_sheets import export_prices
from tests.quoting.samples import load_prices

MAKER = "item,Tarif EUR,Kod\nA1,100,7\n"
MAPPING = {"Tarif EUR": "unit_price"}


def prices():
    return [price["unit_price"] for price in list_prices(name="list").items]


def test_a_mapping_is_kept_for_that_list_until_it_starts_afresh():
    load_prices(MAKER, mapping=MAPPING)
    for printed in ("110", "120"):
        done = load_prices("Example Ltd\n" + MAKER.replace("100", printed))
        assert prices() == [f"{printed}.00"]
        assert "Tarif EUR=unit_price" in done.notes[0].describe()
    with pytest.raises(InputError, match="not a known column"):
        load_prices(MAKER, "another")
    with pytest.raises(InputError, match="not a known column"):
        load_prices(MAKER, fresh=True)


def test_what_is_given_overrules_what_was_kept():
    load_prices(MAKER, mapping=MAPPING)
    load_prices(MAKER, mapping={"Tarif EUR": "ignore", "Kod": "unit_price"}, currency="EUR")
    assert prices() == ["7.00"]


def test_a_file_with_other_headers_neither_uses_nor_loses_the_mapping():
    load_prices(MAKER, mapping={"column B": "unit_price"})
    load_prices(export_prices("list", "csv").decode())
    assert prices() == ["100.00"]
    load_prices(MAKER.replace("100", "110"))
    assert prices() == ["110.00"]


def test_a_columns_letter_is_not_kept_once_the_columns_have_moved():
    load_prices("item,Tarif EUR,Kod,Bin\nA1,100,7,B\n", mapping={"column B": "unit_price"})
    with pytest.raises(InputError, match="not a known column"):
        load_prices("item,Kod,Tarif EUR,Bin\nA1,7,100,B\n", currency="EUR")


def test_a_mark_is_given_by_flag_and_follows_its_row(cli, tmp_path):
    file = tmp_path / "list.csv"
    file.write_text("item,price (EUR)\nA1,5\nDraft,x\nA2,6\n")
    assert "--mark" in cli("price", "import", str(file), "--mark", "3").err
    cli("price", "import", str(file), "--mark", "3=ignore")
    file.write_text("item,price (EUR)\nA1,7\nA2,8\nDraft,x\nA3,9\n")
    cli("price", "import", str(file))
    assert prices() == ["7.00", "8.00", "9.00"]
    assert "'x' is not an amount" in cli("price", "import", str(file), "--fresh").err


def test_an_answer_that_the_file_overrules_is_warned_of():
    stated = "Prices excl. VAT\nitem,price (EUR)\nA1,100\n"
    notes = load_prices(stated, answers={"tax": "included", "per": "100"}).notes
    [warning] = [note.describe() for note in notes if "was not used" in note.describe()]
    assert "tax=included" in warning


@pytest.mark.parametrize(
    ("answer", "examples"),
    [({"per": "100"}, ["2 each", "200 each"]), ({"tax": "included"}, ["200 with tax", "200 without tax"])],
)
def test_an_earlier_answer_on_the_basis_is_asked_again_with_what_each_would_mean(answer, examples):
    silent = "item,price (EUR)\nA1,200\n"
    load_prices(silent, answers=answer, tax_rate="19%")
    with pytest.raises(InputError) as stopped:
        load_prices(silent, tax_rate="19%")
    [question] = stopped.value.problems
    assert [reading.example.en for reading in question.readings] == examples
    assert question.readings[1].meaning.en in ("the prices hold as printed", "prices are without tax")
