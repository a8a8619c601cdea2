"""Which results of a batch become a quotation's lines, and what each line says of the customer's remark."""

import json

import pytest

from drivesel.errors import InputError
from drivesel.quoting.quotes.from_batch import lines_from_batch, lines_from_results
from drivesel.quoting.quotes.request import read_line
from drivesel.tabular.writing import write_csv

DUTY = json.dumps({"speed": 47, "torque": 100})
RESULT = {"name": "Mixer", "quantity": 3, "status": "fits", "designation": "NMRV 063 i=30", "duty": DUTY}


@pytest.fixture
def loaded_catalogue():
    """These tests need no database."""


def batch_of(*results):
    return lines_from_batch(write_csv(list(RESULT), [list(result.values()) for result in results]), "r.csv")


def test_only_results_that_need_no_override_become_lines():
    statuses = ["fits", "provisional", "check-remark", "none", "specified", "error"]
    lines = lines_from_results(RESULT | {"name": status, "status": status} for status in statuses)
    assert [line["duty"]["name"] for line in lines] == ["fits", "check-remark", "specified"]


@pytest.mark.parametrize(
    ("unconfirmed", "reservation"),
    [
        (None, ""),
        ("grey, ATEX", " This offer does not confirm that."),
        ("ATEX", " This offer does not confirm “ATEX”."),
    ],
)
def test_a_remark_is_quoted_with_what_the_offer_does_not_confirm(unconfirmed, reservation):
    [line] = lines_from_results([RESULT | {"remark": "grey, ATEX", "unconfirmed": unconfirmed}])
    assert line["note"]["en"] == f"Your enquiry says “grey, ATEX”.{reservation}"


def test_a_very_long_remark_is_cut_so_that_its_line_can_still_be_quoted():
    [line] = lines_from_results([RESULT | {"remark": "grey " * 2000, "unconfirmed": "ATEX " * 2000}])
    assert read_line(line, "CNY").note.en.count("…") == 2


def test_a_row_that_is_left_out_is_called_by_its_name():
    [problem] = batch_of(RESULT | {"status": "none"}).left_out
    assert problem.message.en == "'Mixer' is not quoted: nothing fits."


def test_an_unreadable_quantity_and_an_unknown_status_are_both_refused():
    with pytest.raises(InputError) as refused:
        batch_of(RESULT, RESULT | {"quantity": "several"}, RESULT | {"status": "maybe"})
    assert [(problem.row, problem.field) for problem in refused.value.problems] == [
        (3, "quantity [B]"),
        (4, "status [C]"),
    ]
