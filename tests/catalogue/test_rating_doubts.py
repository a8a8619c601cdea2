"""What a maker's table leaves in doubt is asked, and what it states is applied."""

import random

import pytest

from drivesel import Duty, select
from drivesel.catalogue.rated import by_input_speed
from drivesel.tabular import Question
from tests.catalogue.support import imported, preview, said
from tests.tabular.pdf_samples import STYLES, Page, pdf
from tests.tabular.samples import text_file, workbook


def only_question(result):
    [question] = result.obstacles
    assert isinstance(question, Question) and result.changes is None
    return question


def answered(catalogue, table, key, **options):
    question = only_question(preview(catalogue, table, **options))
    result = preview(catalogue, table, answers={question.id: key}, **options)
    assert not result.obstacles
    return result.ratings


def test_a_rated_power_is_no_fitted_motor(empty):
    units = imported(empty, "rated-power.csv")
    assert [unit.input_power for unit in units] == [91, 48, 24.6, 291, 147, 74]
    assert not any(unit.motor_kw for unit in units)


@pytest.mark.parametrize(
    "header",
    [
        "Pn",
        "PN [kW]",
        "Pemax",
        "P1N (kW)",
        "Rated input power",
        "许用输入功率",
        "额定功率",
        "Nennleistung kW",
    ],
)
def test_a_rated_power_stays_one_though_its_figures_are_motor_sizes(empty, header):
    [unit] = preview(empty, f"Type,i,n2,M2,{header}\nA1,20,70,90,0.75\n").ratings
    assert (unit.motor_kw, unit.input_power) == (None, 0.75)


@pytest.mark.parametrize(
    "table",
    [
        "Type,i,n2,M2,Pn,fs\nA1,20,70,90,0.75,1.4\n",
        "Pn = 0.75 kW\nType,i,n2,M2\nA1,20,70,90\n",
        "Type,i,n2,M2,Motor power Pn\nA1,20,70,90,0.75\n",
        "Type,i,n2,M2,Motornennleistung\nA1,20,70,90,0.75\n",
        "Type,i,n2,M2,Motorleistung Pn [kW]\nA1,20,70,90,0.75\n",
    ],
)
def test_pn_is_the_motor_in_a_table_of_gearmotors(empty, table):
    [unit] = preview(empty, table).ratings
    assert (unit.motor_kw, unit.input_power) == (0.75, None)


def test_a_jump_is_seen_where_the_input_speeds_take_turns(empty):
    table = (
        "Type,i,n1,M2\nA1,10,1400,40\n,10,900,45\n,20,1400,42\n,20,900,47\n"
        ",5,1400,90\n,5,900,100\nA2,15,1400,92\n,15,900,102\n"
    )
    question = only_question(preview(empty, table))
    assert question.row == 6
    assert "from 42 to 90 N·m" in question.message.en


def test_a_jump_under_a_carried_name_is_a_question_with_both_readings(empty):
    question = only_question(preview(empty, "centred-model.csv"))
    assert question.row == 5
    assert [reading.example.en for reading in question.readings] == [
        "S32 is rated 230 N·m",
        "S25 is rated 230 N·m",
    ]
    centred = answered(empty, "centred-model.csv", "centred")
    assert [unit.model for unit in centred] == ["S25"] * 3 + ["S32"] * 3
    at_top = answered(empty, "centred-model.csv", "top")
    assert [unit.model for unit in at_top] == ["S25"] * 4 + ["S32"] * 2


def test_a_small_step_to_the_next_models_rating_is_asked_too(empty):
    table = "Type,i,M2\nA1,10,100\n,20,105\n,10,160\nA2,20,165\n,30,170\n"
    assert [unit.model for unit in answered(empty, table, "centred")] == ["A1", "A1", "A2", "A2", "A2"]


def test_rows_after_a_jump_with_no_further_name_can_be_left_out(empty):
    table = "Type,i,M2\nA1,10,100\n,20,105\n,30,300\n"
    assert [unit.ratio for unit in answered(empty, table, "centred")] == [10, 20]


@pytest.mark.parametrize(
    "table",
    [
        "Type,i,M2\nA1,5,60\n,10,90\n,20,100\nA2,5,130\n,10,190\n",
        "Type,i,M2\nA1,5,60\nA1,10,190\n",
        "Type,P1,n2,M2,i,fs\nA1,0.12,140,8,10,3\n,0.12,28,36,50,1.2\n",
        "Type,i,n1,M2\nA1,10,2800,50\n,10,500,110\n",
    ],
)
def test_ordinary_tables_raise_no_question_about_names(empty, table):
    assert not preview(empty, table).obstacles


def test_a_bound_on_the_service_factor_raises_no_doubt(empty):
    result = preview(empty, "bounded-factor.csv")
    assert (result.obstacles, result.findings) == ([], [])
    assert [unit.service_factor for unit in result.ratings] == [4, 2.1]


def test_a_slipped_service_factor_is_still_doubted(empty):
    table = "Type,P1,n2,M2,i,fs\nA1,0.37,140,24,10,4\nA1,0.75,140,49,10,21\n"
    assert "has the same gears" in said(preview(empty, table).findings)


def test_the_foot_of_an_xls_page_gives_the_unit(empty):
    # 1 lbf·in is 0.112985 N·m.
    assert torques(imported(empty, "page-footer.xls")) == pytest.approx([45.19, 79.09], abs=0.01)


def test_a_sheet_of_conversions_is_no_table(empty):
    units = imported(empty, "conversions-sheet.xlsx")
    assert [(unit.motor_kw, unit.torque_at_min) for unit in units] == [(0.55, 60), (1.1, 120), (1.5, 164)]


def torques(units):
    return [unit.torque_at_min for unit in units]


def test_a_unit_of_speed_in_cyrillic_is_read(empty):
    [at_20, _] = imported(empty, "cyrillic-unit.csv")
    assert [(rated.input_speed, rated.torque_at_min) for rated in by_input_speed(at_20)] == [
        (1400, 140),
        (900, 165),
    ]


def test_breaking_torques_are_a_question_and_never_ratings_unasked(empty):
    question = only_question(preview(empty, "breaking-torque.xlsx"))
    assert {reading.key: reading.example.en for reading in question.readings} == {
        "x0.333": "Output torque: 26 N·m",
        "unusable": "Output torque: unknown",
        "ignore": "Output torque: 78 N·m",
    }
    assert torques(answered(empty, "breaking-torque.xlsx", "x0.333")) == pytest.approx(
        [26, 48, 76.667], abs=0.001
    )
    assert torques(answered(empty, "breaking-torque.xlsx", "unusable")) == [None] * 3
    assert torques(answered(empty, "breaking-torque.xlsx", "ignore")) == [78, 144, 230]


def test_an_answer_is_kept_for_the_series_next_file(empty):
    table = "Type,i,M2\nA1,10,{}\nReduce the torques by 30% for continuous duty\n"
    question = only_question(preview(empty, table.format(100)))
    imported(empty, table.format(100), answers={question.id: "x0.7"})
    [unit] = imported(empty, table.format(200))
    assert (unit.torque_at_min, unit.source) == (140, "maker.csv, row 2, as printed × 0.7")


@pytest.mark.parametrize(
    ("table", "key", "expected"),
    [
        ("Torque x 1000\nType,i,Torque\nA1,10,1.5\n", "x1000", [1500]),
        ("Torque in kNm\nType,i,M2 (Nm)\nA1,10,1.5\n", "knm", [1500]),
        ("Torque in kNm\nType,i,M2 (Nm)\nA1,10,1.5\n", "ignore", [1.5]),
        ("Imperial units\nType,i,M2\nA1,10,100\n", "lbfft", [135.58]),
        ("Type,i,M2\nA1,10,2\nTorque in kNm\nA1,20,3\n", "knm", [2000, 3000]),
        ("Type,i,M2\nA1,10,100*\nA1,20,100\n* reduce by 30% for continuous duty\n", "x0.7", [70, 100]),
        ("表中数值为破坏扭矩\nType,i,M2\nA1,10,100\n", "unusable", [None]),
        ("Breaking torques\nType,i,M2\nA1,10,100\n", "ignore", [100]),
        ("Type,i,M2\nA1,10,100\nThe torques listed are static values.\n", "ignore", [100]),
    ],
)
def test_each_doubt_about_the_figures_is_settled_by_one_answer(empty, table, key, expected):
    assert torques(answered(empty, table, key)) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("titles", "keys", "expected"),
    [
        ("Torque x 10\nReduce the torques by 50%", ["x0.1", "x0.5"], 4000 / 10 / 2),
        ("Reduce the torques by 50%\nTorque x 10", ["x0.5", "x0.1"], 4000 / 2 / 10),
        ("Reduce the torques by 30%\nReduce the torques by 50%", ["x0.7", "x0.5"], 4000 / 2),
    ],
)
def test_a_scale_and_a_limit_both_apply_but_of_two_limits_only_the_lower(empty, titles, keys, expected):
    table = f"{titles}\nType,i,M2 (Nm)\nA1,10,4000\n"
    answers = {}
    for key in keys:
        answers[only_question(preview(empty, table, answers=answers)).id] = key
    assert torques(preview(empty, table, answers=answers).ratings) == pytest.approx([expected])


def test_a_title_with_two_input_speeds_asks_which(empty):
    [unit] = answered(empty, "n1 = 1400 / 900 rpm\nType,i,M2\nA1,10,100\n", "900")
    assert unit.input_speed == 900


HARMLESS = [
    "Example Gears Ltd. Tel. +44 20 7946 0000",
    "Bank: Example Bank IBAN GB00 0000 1000 0000",
    "Breaking torque is about 3 times the rated torque.",
    "Do not exceed the rated torque.",
    "Static self-locking cannot be guaranteed.",
    "Holding brakes are available on request.",
    "Half couplings are supplied loose.",
    "Subject to change without notice.",
    "Made since 1985; over 10 000 units sold",
    "Efficiency up to 92%",
    "Printed on 100% recycled paper",
    "版权所有 如有更改恕不通知",
    "ISO 9001 certified",
]


@pytest.mark.parametrize("seed", range(12))
def test_harmless_words_around_a_table_change_nothing(empty, seed):
    draw = random.Random(seed)
    rows = [
        ["Type", "i", "n1 [rpm]", "M2 [Nm]", "P1 [kW]"],
        ["A1", 10, 1400, 60, 1.04],
        ["", 20, 1400, 70, 0.66],
    ]
    rows += [["A2", 10, 1400, 120, 2.06], ["", 20, 1400, 140, 1.31]]
    if draw.random() < 0.5:
        header, cell = draw.choice([("Colour", "grey"), ("Page", 12), ("Remarks", "new"), ("Stock", 1000)])
        rows = [[*row, cell if place else header] for place, row in enumerate(rows)]
    above, below, cover, [margin] = (
        draw.sample(HARMLESS, count) for count in (draw.randint(0, 3), draw.randint(0, 3), 3, 1)
    )
    rows = [*([line] for line in above), *rows, *([line] for line in below)]

    def finish(book, sheet):
        sheet.set_footer(margin)
        book.add_worksheet("Cover").write_column(0, 0, cover)
        book.add_worksheet("Conversions").write_row(0, 0, ["1 Nm", "8.85 lbf·in"])

    page = Page(*filter(str.isascii, above)).table(rows[len(above) :][:5], draw.choice(STYLES))
    for line in filter(str.isascii, below):
        page.line(line)
    result = preview(empty, draw.choice([text_file(rows, ";"), workbook(rows, finish), pdf(page)]))
    assert not result.obstacles
    assert [(unit.model, unit.ratio, unit.torque_at_min, unit.input_power) for unit in result.ratings] == [
        *(("A1", 10, 60, 1.04), ("A1", 20, 70, 0.66)),
        *(("A2", 10, 120, 2.06), ("A2", 20, 140, 1.31)),
    ]


def test_a_digit_that_counts_stages_is_no_size_and_a_lossless_power_is_no_doubt(empty):
    # 100 N·m at 140 r/min is 1.466 kW.
    rows = [("C103", 50, 0.733), ("C104", 100, 1.46), ("C203", 60, 0.88), ("C204", 120, 1.76)]
    table = "Type,i,n1,M2,P1N\n" + "".join(
        f"{name},10,1400,{torque},{power}\n" for name, torque, power in rows
    )
    assert preview(empty, table).findings == []
    assert "weaker than the frame below" in said(preview(empty, table.replace(",120,", ",52,")).findings)


def test_a_printed_power_limit_governs_where_it_is_below_the_torques(empty):
    # W60 at ratio 7.5 is rated 140 N·m at 187 r/min but only 1.4 kW, which with no loss at all is 71.5 N·m.
    imported(empty, "power-limit.csv", "worm-reducer", accept=["row4"], reason="As printed")

    def ratios_offered(torque):
        found = select(
            Duty(speed=187, torque=torque, load="steady", belt_or_chain=False), empty, series=["t"]
        )
        return {
            stage.ratio
            for drive in found.candidates
            for stage in drive.stages
            if stage.designation.startswith("t W60")
        }

    assert 7.5 in ratios_offered(40)
    assert 7.5 not in ratios_offered(75)
