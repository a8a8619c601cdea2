import csv
import io
import re
from xml.etree import ElementTree

import ezdxf
import ezdxf.bbox
import pytest

from drivesel import Duty, select
from drivesel.core.resources import data_folder
from drivesel.reports.lettering import text_width, wrapped
from drivesel.reports.outline.dxf import APPLICATION, outline_dxf
from drivesel.reports.outline.svg import outline_svg
from drivesel.reports.selection import selection_html
from drivesel.selection import assess

pytestmark = pytest.mark.usefixtures("builtin")

SVG = "{http://www.w3.org/2000/svg}"
NOT_DRAWN = {"model", "mass", "oil_volume", "dimension_source"}


def read_back(content):
    document = ezdxf.read(io.StringIO(content.decode()))
    assert not document.audit().has_errors
    assert document.units == ezdxf.units.MM
    return document.modelspace()


def measured(space):
    """What a CAD program would measure between each dimension's points, by the dimension's name."""
    sizes = {}
    for dimension in space.query("DIMENSION"):
        sizes[dimension.get_xdata(APPLICATION)[0].value] = round(dimension.get_measurement(), 3)
    return sizes


def catalogued(series, model):
    with (data_folder("catalogues") / series / "dimensions.csv").open(encoding="utf-8") as file:
        row = next(row for row in csv.DictReader(file) if row["model"] == model)
    return {name: float(cell) for name, cell in row.items() if cell and name not in NOT_DRAWN}


def words_of(svg):
    return [text.text for text in ElementTree.fromstring(svg).iter(f"{SVG}text")]


@pytest.fixture
def worm():
    return assess(Duty(speed=47, torque=50), "MOTOR 0.55 kW 4P + NMRV 050 i=30")


def test_a_worms_dxf_has_the_catalogues_dimensions(worm):
    expected = catalogued("nmrv", "NMRV 050")
    # A flanged motor leaves no input shaft. Frame 80 has a 200 mm flange and, typically, this body.
    del expected["input_shaft_diameter"], expected["input_shaft_length"]
    expected |= {"motor_flange": 200, "motor_length": 232.5, "motor_diameter": 158}
    assert measured(read_back(outline_dxf(worm))) == expected


@pytest.mark.parametrize(
    ("series", "model"), [("r-helical", "R77"), ("k-bevel", "K77"), ("f-parallel", "F77")]
)
def test_a_toothed_units_dxf_has_the_catalogues_dimensions(series, model):
    with (data_folder("catalogues") / series / "ratings.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["model"] == model]
    row = min(rows, key=lambda row: abs(float(row["ratio"]) - 30))
    drive = assess(Duty(speed=1440 / float(row["ratio"]), torque=500), row["designation"])
    found = measured(read_back(outline_dxf(drive)))
    assert found.pop("motor_flange") in (250, 300)
    del found["motor_length"], found["motor_diameter"]
    assert found == catalogued(series, model)


def test_the_dxfs_lines_are_full_size(worm):
    space = read_back(outline_dxf(worm))
    diameters = sorted(2 * circle.dxf.radius for circle in space.query("CIRCLE[layer=='OUTLINE']"))
    assert diameters == [8.5, 8.5, 8.5, 8.5, 25, 70]
    boxes = [ezdxf.bbox.extents([line]).size for line in space.query("LWPOLYLINE[layer=='OUTLINE']")]
    assert {(144, 144), (85, 144)} <= {(round(box.x, 3), round(box.y, 3)) for box in boxes}
    assert space.query("LWPOLYLINE[layer=='TYPICAL']")


def test_a_variator_is_dimensioned_only_as_far_as_its_catalogue_goes():
    drive = select(Duty(speed_min=220, speed_max=900, torque=3.5), series=["jbt6950-torque"]).recommended
    space = read_back(outline_dxf(drive))
    assert measured(space) == catalogued("jbt6950-torque", drive.stages[0].model)
    assert space.query("LWPOLYLINE[layer=='NOT-TO-SCALE']")
    assert "Dotted lines are not to scale" in " ".join(words_of(outline_svg(drive)))


def test_a_belt_has_its_centres_and_its_motor_stands_on_feet():
    drive = assess(Duty(speed=725, power=3), "MOTOR 4 kW 4P + V-BELT 3xSPZ1250 100/200")
    sizes = measured(read_back(outline_dxf(drive)))
    # 2 × 386.1 + π × 150 + 100² / (4 × 386.1) = 1250
    assert (sizes["driver_diameter"], sizes["driven_diameter"], sizes["centre_distance"]) == (100, 200, 386)
    # Frame 112M of IEC 60072.
    names = ("centre_height", "shaft_diameter", "shaft_length", "foot_pitch_length", "foot_pitch_width")
    assert [sizes[name] for name in names] == [112, 28, 60, 140, 190]


def test_an_imported_unit_is_drawn_and_its_name_stays_text(cli, tmp_path):
    sizes = {
        "shaft_diameter": 40,
        "shaft_length": 80,
        "centre_height": 140,
        "length": 300,
        "height": 228,
        "foot_pitch_length": 205,
        "foot_pitch_width": 170,
    }
    file = tmp_path / "units.csv"
    figures = ",".join(map(str, sizes.values()))
    file.write_text(f"model,ratio,input_speed,torque,{','.join(sizes)}\n<b>&H7,20,1450,800,{figures}\n")
    db = tmp_path / "own.db"
    assert (
        cli("catalogue", "import", file, "--series", "own", "--family", "gear-reducer", "--db", db).status
        == 0
    )
    drive = select(Duty(speed=72, torque=400), str(db), series=["own"]).recommended
    found = measured(read_back(outline_dxf(drive)))
    assert {name: size for name, size in found.items() if not name.startswith("motor")} == sizes
    words = words_of(outline_svg(drive))
    assert words[0] == "own <b>&H7 i=20"
    assert "does not give the shaft layout" in " ".join(words)


@pytest.mark.parametrize("width", [330, 640])
def test_the_svg_is_to_scale_and_within_its_width(worm, width):
    root = ElementTree.fromstring(outline_svg(worm, "en", width))
    radii = sorted({float(circle.get("r")) for circle in root.iter(f"{SVG}circle")})
    shapes = [shape.get("points") for shape in root if shape.get("points")]
    xs = [[float(x) for x in re.findall(r"(\S+),", points)] for points in shapes]
    envelope = max(xs[0]) - min(xs[0])
    assert 2 * radii[-1] / envelope == pytest.approx(85 / 144, rel=0.01)
    assert 0 <= min(map(min, xs)) < max(map(max, xs)) <= width


@pytest.mark.parametrize(
    ("lang", "said"),
    [
        ("en", ["Ø25, key 8×7", "typical", "maker's drawing governs"]),
        ("zh", ["键 8×7", "典型", "以制造厂图样为准"]),
    ],
)
def test_the_drawing_says_what_can_be_relied_on(worm, lang, said):
    in_svg = (" " if lang == "en" else "").join(words_of(outline_svg(worm, lang)))
    assert all(words in in_svg for words in said)
    in_dxf = " ".join(text.dxf.text for text in read_back(outline_dxf(worm, lang)).query("TEXT"))
    assert all(words in in_dxf for words in said[1:])


def test_the_report_holds_the_drawing():
    assert 'aria-label="Outline drawing"' in selection_html(
        select(Duty(speed=47, torque=50), series=["nmrv"])
    )


def test_the_command_writes_the_file_or_says_why_not(cli, tmp_path):
    file = tmp_path / "outline.dxf"
    duty = ("--speed-min", 300, "--speed-max", 1200, "--torque", 3)
    undrawn = cli("select", *duty, "--series", "kopp-k", "--dxf", file, "--json")
    assert (undrawn.status, file.exists()) == (1, False)
    assert "has no outline of" in undrawn.err
    assert undrawn.json["candidates"]
    assert cli("select", "--speed", 47, "--torque", 50, "--series", "nmrv", "--dxf", file).status == 0
    assert "bore" in measured(read_back(file.read_bytes()))


def test_chinese_is_folded_into_full_lines_that_start_with_no_punctuation():
    text = "电机法兰 IEC 80 B5：螺孔中心圆 Ø165，止口 Ø130。电机机身及括号内的尺寸为典型值。"
    lines = wrapped(text, 110)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert all(60 < text_width(line) <= 110 for line in lines[:-1])
    assert not any(line[0] in "，。：" for line in lines)
