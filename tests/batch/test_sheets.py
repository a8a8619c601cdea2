from pathlib import Path

import pytest
from pytest import approx

from drivesel import InputError, batch

LBF_IN = 0.112985


def read(text, **options):
    return batch.read_enquiries(text.encode(), "enquiries.csv", batch.SheetOptions(**options))[0]


@pytest.mark.parametrize(
    "text",
    [
        "Name,Speed,Torque (lbf·in)\na,20,500",
        "Name,Speed,Torque\na,20,500 lbf·in",
        "Name,Speed,Torque,Unit\na,20,500,lbf·in",
        "Name,Speed,Torque*\na,20,500\n* in lbf·in",
        "Name,Speed,Torque (×1000 lbf·in)\na,20,0.5",
        "单位：转矩 lbf·in\n名称,固定转速,转矩\na,20,500",
    ],
)
def test_a_unit_holds_wherever_the_sheet_states_it(text):
    enquiries = read(text)
    assert enquiries[0].duty.torque == approx(500 * LBF_IN, rel=1e-5)
    shown = batch.understood(enquiries).to_json()
    assert dict(zip(shown["header"], shown["rows"][0], strict=True))["Constant torque (N·m)"] == "56.4924"


def test_an_enquiry_is_read_as_the_customer_wrote_it():
    content = (Path(__file__).parent / "office" / "enquiry.xlsx").read_bytes()
    rows = {row.name: row for row in batch.read_enquiries(content, "enquiry.xlsx")[0]}
    assert [row.quantity for row in rows.values()] == [2, 1, 1, 3, 4, 1, 1, 2, 1, 1]
    expected = {
        "Feed conveyor CV1": {"speed": 45, "torque": 180, "hours_per_day": 16, "mounting": "horizontal"},
        "Floc mixer": {"speed": 90, "motor_power": 0.75, "mounting": "vertical"},
        "Rotary valve": {"speed": 20, "torque": 110},
        "Dosing feeder": {"speed_min": 10, "speed_max": 50},
        "Bucket elevator": {"motor_power": 4, "holds_load": True, "belt_or_chain": False},
        "Trommel": {"motor_power": 30, "speed": 40, "load": "shock"},
    }
    for name, keys in expected.items():
        assert keys.items() <= rows[name].duty.given.items()


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("RPM,M2\n~20,ca. 50", {"speed": 20, "torque": 50}),
        ("n2 (min-1),M2 (daNm)\n10 to 50,approx. 5", {"speed_min": 10, "speed_max": 50, "torque": 50}),
        (
            "输出转速,电机功率,工作时间\n约20,1.5,三班制",
            {"speed": 20, "motor_power": 1.5, "hours_per_day": 24},
        ),
        ("Output speed,Motor HP\n20,2", {"speed": 20, "motor_power": approx(1.4914, rel=1e-4)}),
        ("RPM,Motor kW,Motor rpm\n20,4,960", {"speed": 20, "motor_power": 4, "input_speed": 960}),
        ("RPM,M2,安装方式\nc. 20,50,底座安装", {"speed": 20, "torque": 50, "mounting": "horizontal"}),
        ("RPM,M2,Mounting\n20,50,B3", {"speed": 20, "torque": 50, "mounting": "horizontal"}),
        (
            "RPM,M2,Mounting\n20,50,V1",
            {"speed": 20, "torque": 50, "mounting": "vertical", "belt_or_chain": False},
        ),
        ("Motor kW,Motor rpm,Ratio\n4,1440,30:1", {"speed": 48, "motor_power": 4, "input_speed": 1440}),
        ("Item,Tag,Description,RPM,M2\n10,C1,Belt,20,50", {"name": "Belt", "speed": 20, "torque": 50}),
        ("Application,RPM,M2\nConveyor,20,50", {"name": "Conveyor", "speed": 20, "torque": 50}),
    ],
)
def test_the_usual_headers_and_cells_are_known(text, keys):
    assert read(text)[0].duty.given == keys


@pytest.mark.parametrize("row", ["20,50,sideways", "20,50-80,Foot", "over 20,50,Foot"])
def test_a_cell_that_is_not_understood_is_the_rows_error(row):
    (enquiry,) = read(f"RPM,M2,Mounting\n{row}")
    assert enquiry.duty is None and enquiry.problems[0].row == 2


def test_a_header_about_the_output_never_suggests_the_input():
    with pytest.raises(InputError, match="'speed'") as refusal:
        read("Name,Outpt speed,Torque\na,20,50")
    assert "input_speed" not in str(refusal.value)


def test_a_curve_under_a_title_in_another_unit_needs_its_own_units():
    with pytest.raises(InputError, match="lbf·in"):
        read("Torque in lbf·in\nName,points\na,100:50; 500:20")
    (enquiry,) = read("Torque in lbf·in\nName,points\na,100:50 lbf·in; 500:20 lbf·in")
    assert enquiry.duty.curve.max_torque == approx(50 * LBF_IN, rel=1e-5)


def test_a_ratio_alone_is_flagged_for_the_motors_speed():
    (enquiry,) = read("Qty (pcs),Motor kW,Ratio\n2 off,1.5,29")
    assert (enquiry.quantity, enquiry.duty.speed) == (2, 1450 / 29)
    assert "four-pole" in enquiry.to_check[0].outcome.en
