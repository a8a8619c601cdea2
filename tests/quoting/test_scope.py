"""A quotation says what the buyer must know, and prices each part."""

import io
import re

import openpyxl
import pytest

import drivesel
from drivesel.errors import InputError
from drivesel.quoting.parties.seller import update_profile
from drivesel.quoting.pricing.single_prices import set_price
from drivesel.quoting.quotes import quotations
from drivesel.quoting.quotes.issuing import issue_quotation, quotation_xlsx
from drivesel.quoting.quotes.model import NotQuotableError
from tests.quoting.samples import draft, printed

pytestmark = pytest.mark.usefixtures("quick_pdf")
BY = {"author": "sales"}
# Handbook appendix 4 table 1: size 0 is rated at 720 r/min in, which no four-pole motor gives.
CHAIN_VARIATOR = "P0R(卧)-6 JB/T 6952-93"
LIGHT = {"speed_min": 400, "speed_max": 1200, "torque": 1.5}
FIXED = {"speed": 47, "torque": 100}


def price(item, amount):
    set_price({"item": item, "unit_price": amount, "currency": "CNY"}, author="editor")


def bought(duty):
    return [
        part for part in drivesel.select(drivesel.Duty(**duty)).recommended.parts if part.kind != "device"
    ]


@pytest.mark.parametrize("line", [{}, {"duty": LIGHT}], ids=["named", "checked"])
def test_the_data_block_gives_the_input_speed_and_asks_for_the_handwheel(line):
    made = draft(line | {"designation": CHAIN_VARIATOR, "unit_price": 1})
    assert all(words in printed(made) for words in ("Input speed 720 r/min", "Output speed 294–1764 r/min"))
    assert "Handwheel side state with the order" in printed(made)
    assert "not included" in printed(made).lower()
    assert "choices" in [notice.cure for notice in made.notices]
    chosen = quotations.edit_line(made.number, 1, {"choices": {"handwheel": "左手操作"}}, **BY)
    assert "Handwheel side left (the designation shows right)" in printed(chosen)
    assert chosen.view("en").rows[0].title.en.endswith("Handwheel side: left")
    assert printed(chosen, "both").count("294–1764") == 1
    sheet = openpyxl.load_workbook(io.BytesIO(quotation_xlsx(made.number))).active
    assert any("720 r/min" in str(cell.value) for row in sheet for cell in row)
    with pytest.raises(InputError, match=r"choices\.handwheel: must be one of"):
        quotations.edit_line(made.number, 1, {"choices": {"handwheel": "top"}}, **BY)


def test_a_motor_is_in_the_price_only_if_it_has_one():
    motor, reducer, arm = bought(FIXED)
    price(reducer.designation, 800)
    bare = issue_quotation(draft({"duty": FIXED}).number, **BY)
    assert bare.totals.net == 800
    assert [part.item for part in bare.lines[0].left_out] == [motor.designation, arm.designation]
    assert re.search(f"{re.escape(motor.designation)} .*? Not included", printed(bare))
    assert draft({"duty": FIXED, "include": "motor"}).blockers[0].message.en.startswith(motor.designation)

    waiting = draft({"duty": FIXED}).number
    price(motor.designation, 300)
    assert draft({"duty": FIXED}, {"duty": FIXED, "exclude": ["电机"]}).totals.line_nets == (1100, 800)
    edited = quotations.edit_line(waiting, 1, {"quantity": 2}, **BY)
    assert (edited.totals.net, edited.newer_prices[0].listed) == (1600, 1100)
    with pytest.raises(NotQuotableError, match="list price has changed"):
        issue_quotation(waiting, **BY)


def test_every_part_of_a_train_is_priced_by_its_count():
    duty = {"speed": 700, "power": 11, "final_stage": "belt"}
    parts = bought(duty)
    assert max(part.quantity for part in parts) > 1
    for n, part in enumerate(parts, 1):
        price(part.designation, 100 * n)
    apart = draft({"duty": duty})
    assert apart.totals.net == sum(100 * n * part.quantity for n, part in enumerate(parts, 1))
    price(apart.lines[0].drive.stages[-1].designation, 50)
    # The stage's price covers its belts and pulleys, but not the bush and the guard.
    fittings = sum(100 * n for n, part in enumerate(parts, 1) if part.kind in ("bush", "guard"))
    assert draft({"duty": duty}).totals.net == 100 + 50 + fittings
    assert quotations.edit_line(apart.number, 1, {"note": "Guarded"}, **BY).totals == apart.totals


def test_a_device_prints_its_setting_and_whether_it_is_included():
    duty = {"application": "hoist", "mass": 500, "line_speed": 0.2, "drum_diameter": 200}
    brake = next(advice for advice in drivesel.select(drivesel.Duty(**duty)).advice if advice.setting)
    without = draft({"duty": duty, "unit_price": 5000})
    assert re.search(
        rf"{brake.name.en} Setting: [\d.]+ N·m at the driven shaft Not included", printed(without)
    )
    assert without.blockers == []
    fitted = draft({"duty": duty, "unit_price": 5000, "options": [brake.device]})
    assert re.search(rf"{brake.name.en} Setting: [\d.]+ N·m at the driven shaft Included", printed(fitted))


def test_a_specified_unit_and_an_inverter_drive_can_be_issued():
    heavy = {"speed": 10, "torque": 90000}
    variable = {"speed_min": 20, "speed_max": 80, "torque": 100}
    made = draft(
        {"duty": heavy, "unit_price": 90000}, {"duty": variable, "offer": "inverter", "unit_price": 4000}
    )
    specified, inverter = (line.drive for line in issue_quotation(made.number, **BY).lines)
    assert "specified" in [stage.status for stage in specified.stages]
    assert "inverter" in [part.kind for part in inverter.parts]
    assert "make to be agreed" in printed(made)
    with pytest.raises(NotQuotableError, match="offer"):
        draft({"duty": FIXED, "offer": "inverter"})


def test_the_salesperson_is_named():
    assert "Salesperson sales" in printed(draft())
    update_profile({"salesperson": "Li Wei"}, **BY)
    sent = issue_quotation(draft().number, **BY)
    update_profile({"salesperson": "Someone else"}, **BY)
    assert "Salesperson Li Wei" in printed(sent)
    assert "Salesperson Ann" in printed(draft(prepared_by="Ann"))


def test_a_duty_changed_in_place_does_not_hand_its_price_to_another_drive(cli):
    made = draft({"duty": FIXED, "unit_price": 900, "quantity": 2})

    def changed(*pairs):
        return cli("quote", "set", made.number, "--line", 1, *pairs, "--json").json["lines"][0]

    same = changed("duty.name=Feeder")
    assert (same["designation"], same["unit_price"]) == (made.lines[0].title.en, "900.00")
    asked = cli("quote", "set", made.number, "--line", 1, "duty.torque=40 kgf·m")
    assert (asked.status, "does not fit the new duty" in asked.err) == (1, True)
    larger = changed("duty.torque=40 kgf·m", "designation=")
    assert (
        larger["designation"]
        == drivesel.select(drivesel.Duty(speed=47, torque="40 kgf·m")).recommended.designation
    )
    assert (larger["unit_price"], larger["quantity"]) == (None, 2)
    assert "40 kgf·m" in larger["drive"]["duty"]
    changed(f"designation={larger['designation']}")
    assert cli("quote", "set", made.number, "--line", 1, "duty.torque=2000").status == 1
    assert "--line" in cli("quote", "set", made.number, "quantity=3").err


def test_the_title_sells_only_what_the_price_includes():
    duty = {"speed": 9, "torque": 600, "final_stage": "chain"}
    typed = draft({"duty": duty, "unit_price": 9000})
    *units, chain = (stage.designation for stage in typed.lines[0].drive.stages)
    assert [part.kind for part in typed.lines[0].left_out] == ["motor", "bush", "guard"]
    assert typed.view("en").rows[0].title.en.endswith(chain)
    for unit in units:
        price(unit, 500)
    [row] = draft({"duty": duty}).view("en").rows
    assert row.title.en == " + ".join(units)
    assert [part.included for part in row.scope if part.kind.en in ("Chain", "Sprocket")] == [False] * 3
