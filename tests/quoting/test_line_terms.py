"""What a line asks for reaches its price, its quantity and its wording."""

from datetime import date, timedelta

import pytest

from drivesel import Duty, select
from drivesel.errors import InputError
from drivesel.quoting.parties.seller import update_profile
from drivesel.quoting.pricing.priced_selection import costs_of, price_book, price_candidates
from drivesel.quoting.quotes import quotations
from drivesel.quoting.quotes.choices import questions_of
from drivesel.quoting.quotes.model import NotQuotableError
from tests.quoting.samples import FREIGHT, WORM_LINE, draft, load_prices

BY = {"author": "sales"}
DRIVE = {"designation": "GMWB-1"}
VARIATOR = "D 022 I A 2.2 JB/T 6950-93"
DUTY = {"speed_min": 200, "speed_max": 900, "torque": 8}


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        (DRIVE | {"quantity": "1.5"}, "whole number of drives"),
        ({"description": "Freight"}, "unit_price: is required"),
        (FREIGHT | {"options": ["brake"]}, "need a duty or a designation"),
        (DRIVE | {"include": ["motor"], "exclude": ["motor"]}, "include also names"),
        (DRIVE | {"duty": DUTY, "offer": "inverter"}, "no designation"),
    ],
)
def test_a_line_that_cannot_be_priced_as_asked_is_refused(line, complaint):
    with pytest.raises(InputError, match=complaint):
        draft(line)


def test_another_currency_or_list_gives_its_own_prices():
    load_prices("item,currency,price\nGMWB-1,CNY,900\nGMWB-1,EUR,110", "trade")
    load_prices("item,currency,price\nGMWB-1,CNY,1000\nGMWB-1,EUR,120", "retail")
    number = draft(DRIVE).number
    assert quotations.update_header(number, {"currency": "EUR"}, **BY).totals.net == 120
    assert quotations.update_header(number, {"price_list": "trade"}, **BY).totals.net == 110


def test_a_typed_lead_time_replaces_the_lists():
    load_prices("item,price,lead time\nGMWB-1,1000,30", currency="CNY")
    made = draft(DRIVE, DRIVE | {"lead_time_days": 5}, DRIVE | {"lead_time_days": "1-2 weeks"})
    assert [line.lead_time for line in made.lines] == [(30, 30), (5, 5), (7, 14)]


def test_a_catalogue_unit_is_never_sold_as_an_accessory_of_the_same_name():
    load_prices(
        "item,kind,description,price\nGMWB-1,accessory,Variator,9\nOil,accessory,Gear oil,8", currency="CNY"
    )
    unit, oil = draft(DRIVE, {"designation": "Oil"}).lines
    assert (unit.drive.designation, oil.drive, oil.description.en) == ("GMWB-1", None, "Gear oil")


def test_what_was_typed_for_one_drive_does_not_pass_to_another():
    number = draft(DRIVE | {"unit_price": 900, "lead_time_days": 5}).number
    [line] = quotations.edit_line(number, 1, {"designation": "GMWB-2"}, **BY).lines
    assert (line.unit_price, line.lead_time) == (None, None)


def test_an_override_holds_only_for_the_duty_that_it_was_given_for():
    too_heavy = {"duty": DUTY | {"torque": 300}, "designation": VARIATOR, "override": "Customer insists"}
    number = draft(too_heavy).number
    with pytest.raises(NotQuotableError, match="does not fit the new duty"):
        quotations.edit_line(number, 1, {"duty": DUTY | {"torque": 400}}, **BY)


def test_a_device_is_offered_unless_it_is_already_an_option_or_is_declined():
    asked = {"duty": DUTY | {"starts_per_hour": 30}, "designation": VARIATOR}
    made = draft(asked, asked | {"options": ["clutch"]}, asked | {"advised_devices": False})
    offered = [[device.request.designation for device in line.advised] for line in made.lines]
    assert ["clutch" in devices for devices in offered] == [True, False, False]


def test_a_drive_with_any_sample_price_ranks_after_real_ones_and_has_no_cost():
    drives = select(Duty(speed=47, torque=100), series=["nmrv"], single_stage=True, limit=3).candidates
    unpriced, sampled, real = (drive.designation for drive in drives)
    load_prices(f"item,price\n{sampled},100", "sample", currency="CNY", sample=True)
    motors = "".join(f"{motor},200\n" for motor in {drive.parts[0].designation for drive in drives})
    load_prices(f"item,price\n{motors}{real},1000", "real", currency="CNY")
    ranked = price_candidates(drives, price_book(), by_price=True)
    assert [drive.candidate.designation for drive in ranked] == [real, sampled, unpriced]
    assert list(costs_of(ranked)) == [real]
    assert ranked[0].shown.en.startswith("CNY 1,200.00, without")
    assert "(sample)" in ranked[1].shown.en


@pytest.mark.parametrize(
    ("header", "complaint"),
    [
        ({"discount": "5%", "discount_amount": 10}, "cannot be given together"),
        ({"discount_amount": "0.0001"}, "more decimals than CNY"),
    ],
)
def test_a_sum_taken_off_is_whole_cents_and_stands_alone(header, complaint):
    with pytest.raises(InputError, match=complaint):
        draft(**header)


def test_repricing_a_draft_reprices_every_line():
    load_prices("item,price\nGMWB-1,100\nGMWB-2,200", currency="CNY")
    number = draft(DRIVE, {"designation": "GMWB-2"}).number
    load_prices("item,price\nGMWB-1,110\nGMWB-2,220", currency="CNY")
    assert quotations.reprice_draft(number, **BY).totals.line_nets == (110, 220)


@pytest.mark.parametrize(
    ("line", "header", "change"),
    [
        ({"unit_price": 900}, {}, {"tax_included": True}),
        ({"cost": 600, "parts": {"GMWB-1": {"description": "Grey"}}}, {}, {"currency": "EUR"}),
        ({}, {"discount_amount": 10}, {"currency": "EUR"}),
    ],
)
def test_one_typed_amount_keeps_the_draft_on_its_currency_and_tax_basis(line, header, change):
    number = draft(DRIVE, DRIVE | line, **header).number
    with pytest.raises(InputError, match="change their meaning"):
        quotations.update_header(number, change, **BY)


def test_a_typed_cost_is_without_tax_and_so_outlasts_a_change_of_tax_basis():
    number = draft(DRIVE | {"cost": 600}).number
    assert quotations.update_header(number, {"tax_included": True}, **BY).lines[0].unit_cost == 600


def test_the_deepest_discount_of_any_line_counts():
    made = draft(FREIGHT | {"discount": "5%"}, FREIGHT | {"discount": "25%"}, FREIGHT)
    assert made.deepest_discount == (0.25, "2")


def test_one_sample_price_among_real_ones_stamps_the_quotation():
    load_prices("item,price\nGMWB-1,100", "real", currency="CNY")
    load_prices("item,price\nGMWB-2,200", "sample", currency="CNY", sample=True)
    assert draft(DRIVE, {"designation": "GMWB-2"}).uses_sample_prices


def test_a_quotations_own_term_wins_over_the_sellers():
    update_profile({"payment": "30 days", "warranty": "12 months"}, **BY)
    made = draft(payment="In advance")
    assert (made.term("payment").en, made.term("warranty").en) == ("In advance", "12 months")


def test_a_row_says_which_parts_are_included_and_in_what_it_is_counted(office):
    hose = FREIGHT | {"unit": "m"}
    made = draft(WORM_LINE, WORM_LINE | {"exclude": ["motor"]}, hose, {"designation": "C16"})
    whole, bare, *by_length = made.view("en").rows
    assert [line.supplies_motor for line in made.lines[:2]] == [True, False]
    assert ["motor" in row.description.en for row in (whole, bare)] == [True, False]
    assert [part.included for part in bare.scope[:2]] == [False, True]
    assert [row.unit.en for row in by_length] == ["m", "m"]


def test_the_sums_at_the_foot_end_in_the_total_unless_the_prices_include_tax():
    def sums(price, **header):
        view = draft(FREIGHT | {"unit_price": price}, discount="10%", **header).view("en")
        return [amount for _, amount in view.sums]

    assert sums(1000) == [1000, -100, 900, 117, 1017]
    assert sums(1130, tax_included=True) == [1130, -113, 1017, 900, 117]


def test_only_a_total_in_yuan_is_given_in_chinese_capitals():
    yuan, euros = draft(), draft(currency="EUR")
    assert yuan.view("zh").capitals == "人民币壹佰壹拾叁元整"
    assert (yuan.view("en").capitals, euros.view("zh").capitals) == (None, None)


def test_a_total_in_yen_has_no_decimals_though_the_draft_began_in_yuan():
    load_prices("item,currency,price\nGMWB-1,CNY,1000\nGMWB-1,JPY,20001")
    in_yen = quotations.update_header(draft(DRIVE).number, {"currency": "JPY"}, **BY)
    # 13% of 20,001 is 2,600.13.
    assert in_yen.totals.tax == 2600


def test_a_row_gives_the_sellers_description_and_its_options_with_their_prices():
    load_prices("item,kind,price\nGMWB-1,drive,1000\nbrake,option,50", currency="CNY")
    [row] = draft(DRIVE | {"options": ["brake"], "description": "Feeder drive"}).view("en").rows
    with_options, shares = (remark.en for remark in row.remarks if "brake" in remark.en)
    assert (row.description.en, "GMWB-1" in with_options) == ("Feeder drive", False)
    assert "GMWB-1 at 1,000.00; brake at 50.00" in shares


def test_a_typed_price_does_not_pass_to_a_gear_unit_that_is_specified_for_more_torque():
    heavy = {"speed": 10, "torque": 30000}
    made = draft({"duty": heavy | {"motor_power": 55}, "offer": "specification", "unit_price": 9000})
    heavier = {"duty": heavy | {"motor_power": 55, "torque": 36000}}
    [line] = quotations.edit_line(made.number, 1, heavier, **BY).lines
    assert (line.title, line.unit_price) == (made.lines[0].title, None)


def test_a_draft_with_no_line_in_its_total_or_a_past_end_is_blocked():
    made = draft(FREIGHT | {"optional": True}, valid_until="2020-01-01")
    assert [notice.cause for notice in made.notices if notice.blocks] == ["no-line", "lapsed"]


def test_the_seller_is_warned_of_a_list_price_that_ends_before_the_quotation():
    soon = date.today() + timedelta(10)
    load_prices(f"item,price,valid_to\nGMWB-1,100,{soon}\nGMWB-2,200,2099-12-31", currency="CNY")
    made = draft(DRIVE, {"designation": "GMWB-2"}, valid_days=30)
    assert [notice.line for notice in made.notices if notice.cause == "price-ends"] == ["1"]


def test_an_accessory_is_titled_as_its_list_spells_it_and_a_drive_is_described_by_its_series():
    load_prices("item,kind,unit,price\nOIL-5,accessory,can,8", currency="CNY")
    oil, drive = draft({"designation": "oil-5", "quantity": 2}, {"designation": "NMRV 063 i=30"}).to_json()[
        "lines"
    ]
    assert (oil["title"], oil["designation"], oil["unit"]) == ("OIL-5", "oil-5", "can")
    assert "worm" in drive["description"].lower()


def test_an_advised_device_is_outside_the_total():
    [line] = draft({"duty": DUTY | {"starts_per_hour": 30}, "designation": VARIATOR}).lines
    assert {device.request.is_in_total for device in line.advised} == {False}


def test_a_line_cannot_be_both_optional_and_an_alternative():
    with pytest.raises(InputError, match="cannot be given together with optional"):
        draft(FREIGHT, FREIGHT | {"optional": True, "alternative_to": 1})


def test_each_drive_asks_only_the_ordering_choices_that_bear_on_it():
    worm = "NMRV 063 i=30"
    chain_variator = "P0R(卧)-6 JB/T 6952-93"
    lines = [{"designation": designation} for designation in (worm, f"{chain_variator} + {worm}")]
    made = draft(*lines, {"designation": worm, "duty": {"speed": 47, "torque": 60}, "exclude": ["motor"]})
    alone, train, with_duty = ({choice.id for choice in line.choices} for line in made.lines)
    assert (alone, with_duty) == ({"mounting", "output_shaft"}, {"output_shaft"})
    assert train >= {"handwheel", "output_shaft"}
    assert {question.id for question in questions_of(made.lines)} >= alone | train


def test_an_override_of_false_is_no_reason_to_quote_a_drive_that_fails():
    with pytest.raises(NotQuotableError, match="fails this duty"):
        draft({"duty": DUTY | {"torque": 300}, "designation": VARIATOR, "override": False})


@pytest.mark.parametrize(
    ("parts", "complaint"),
    [({"GMWB-1": {"unit_price": "dear"}}, "unit_price"), ({"GMWB-2": {"unit_price": 5}}, "is not one part")],
)
def test_a_price_for_a_part_is_refused_and_not_dropped_if_it_cannot_be_used(parts, complaint):
    with pytest.raises(InputError, match=complaint):
        draft(DRIVE | {"parts": parts})
