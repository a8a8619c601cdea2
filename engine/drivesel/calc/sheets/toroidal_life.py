"""Works out the stress, oil film and life of a full-toroidal drive at one ratio."""

from drivesel.calc.sheet import Sheet
from drivesel.calc.sheets import _contact as contact
from drivesel.calc.sheets import fatigue, oil_film
from drivesel.calc.sheets.oil_film import tagged
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import hertz, life
from drivesel.checks.ranges import within
from drivesel.core.fields import Number
from drivesel.core.text import Text, tr

_SOURCE = "handbook section 2.4.9"


def _write_kinematics(sheet: Worksheet) -> None:
    sheet.heading(tr("Force and speeds"))
    sheet.step("Q", tr("Normal force"), "Q_a / cos(φ)", unit="N", source=_SOURCE, key="normal_force")
    sheet.step("R_A", tr("Track radius, input disc"), "H - r * sin(φ)", unit="mm", source=_SOURCE)
    sheet.step("R_B", tr("Track radius, output disc"), "H + r * sin(φ)", unit="mm", source=_SOURCE)
    sheet.step("n_2", tr("Roller speed"), "n_1 * R_A / r", unit="r/min", source=_SOURCE, key="roller_speed")
    sheet.step("n_3", tr("Output speed"), "n_1 * R_A / R_B", unit="r/min", source=_SOURCE, key="output_speed")
    sheet.step("u", tr("Surface speed"), "π * R_A * n_1 / 30000", unit="m/s", source="mechanics")


def _write_stress(sheet: Worksheet, tag: str, sign: str) -> float:
    """Write the peak stress at contact "A" or "B". `sign` is that of the disc's curvature there."""
    along = sheet.step(
        f"ρ_x{tag}",
        tr("Equivalent radius, rolling plane"),
        f"1 / (1 / r {sign} sin(φ) / R_{tag})",
        unit="mm",
        source=_SOURCE,
    )
    across = sheet.step(
        f"ρ_y{tag}", tr("Equivalent radius, cross plane"), "1 / (1 / r_c - 1 / r)", unit="mm", source=_SOURCE
    )
    curvature_sum = sheet.step(
        f"k_d{tag}",
        contact.CURVATURE_SUM,
        f"1 / ρ_x{tag} + 1 / ρ_y{tag}",
        unit="1/mm",
        source="handbook eq. 2-64b",
    )
    cos_tau = sheet.step(
        f"cosτ_{tag}",
        contact.CURVATURE_COEFFICIENT,
        f"abs(1 / ρ_x{tag} - 1 / ρ_y{tag}) / k_d{tag}",
        unit="",
        source="handbook eq. 2-65",
        value=hertz.curvature_coefficient(1 / along, 1 / across, 0, 0),
    )
    contact.write_ellipse(sheet, cos_tau, tag)
    ellipse = hertz.point_contact(sheet.symbols["Q"], curvature_sum, cos_tau, sheet.symbols["θ"])
    contact.require_small(sheet, ellipse.semi_major / sheet["crown_radius"], "axial_force")
    return sheet.step(
        f"σ_H{tag}",
        tagged(contact.PEAK_STRESS, tag),
        f"cbrt(3 * Q * k_d{tag}**2 / (2 * θ**2)) / (π * α_{tag} * β_{tag})",
        unit="MPa",
        source="handbook eq. 2-64b",
        value=ellipse.max_pressure,
        key=f"max_pressure_{tag.lower()}",
    )


def _write_lives(sheet: Worksheet, tag: str, disc: int, name: Text, key: str) -> None:
    """Write the lives of a disc and of a roller at contact `tag`.

    `disc` is the subscript of the disc's symbols: 1 for the input and 3 for the output, as the roller is 2.
    """
    cycles = tr("{part}, million cycles")
    hours = tr("{part}, life")
    symbols = ("Q", f"k_d{tag}", f"cosτ_{tag}", f"R_{tag}")
    sheet.step(
        f"L_{disc}",
        cycles.format(part=name),
        fatigue.point_life_formula(*symbols),
        unit="",
        source="handbook eq. 2-94",
        value=life.point_life(*(sheet.symbols[symbol] for symbol in symbols)),
    )
    sheet.step(
        f"H_{disc}",
        hours.format(part=name),
        f"10**6 * L_{disc} / (60 * z * n_{disc})",
        unit="h",
        source="handbook eq. 2-95",
        key=key,
    )
    roller = tr("Roller at {tag}").format(tag=tag)
    sheet.step(
        f"L_2{tag}",
        cycles.format(part=roller),
        f"L_{disc} * (R_{tag} / r) ** 0.9",
        unit="",
        source="handbook eq. 2-93",
    )
    sheet.step(
        f"H_2{tag}",
        hours.format(part=roller),
        f"10**6 * L_2{tag} / (60 * n_2)",
        unit="h",
        source="handbook eq. 2-95",
        key=f"roller_life_{tag.lower()}",
    )


def _work(sheet: Worksheet) -> None:
    cavity = sheet["cavity_radius"]
    within("centre_radius", sheet["centre_radius"], 1.05 * cavity, unit="mm")
    within("crown_radius", sheet["crown_radius"], 0.1 * cavity, 0.98 * cavity, "mm")
    _write_kinematics(sheet)
    sheet.heading(tr("Material and oil"))
    contact.write_steel(sheet)
    allowed = contact.write_allowed_stress(sheet, "point", cycles=None)
    oil_film.write_oil(sheet)
    stresses = []
    films = []
    for tag, sign, title in (
        ("A", "+", tr("Contact A: input disc and roller")),
        ("B", "-", tr("Contact B: roller and output disc")),
    ):
        sheet.heading(title)
        stresses.append(_write_stress(sheet, tag, sign))
        films.append(oil_film.write_film(sheet, tag))
    sheet.result("max_pressure", contact.PEAK_STRESS, max(stresses), "MPa")
    contact.check_stress(sheet, max(stresses), allowed)
    oil_film.check_film(sheet, min(films))
    sheet.heading(tr("Fatigue life"))
    _write_lives(sheet, "A", disc=1, name=tr("Input disc"), key="input_disc_life")
    _write_lives(sheet, "B", disc=3, name=tr("Output disc"), key="output_disc_life")
    fatigue.write_system_life(
        sheet, {"H_1": 1, "H_2A": sheet["rollers"], "H_2B": sheet["rollers"], "H_3": 1}, "point"
    )


TOROID = (
    Number(
        "centre_radius",
        tr("From the axis to the cavity's centre"),
        "length",
        minimum=5,
        maximum=2000,
        symbol="H",
        example=62.5,
    ),
    Number(
        "cavity_radius", tr("Radius of the cavity"), "length", minimum=4, maximum=1000, symbol="r", example=50
    ),
    Number(
        "rollers", tr("Number of rollers"), "number", minimum=1, maximum=6, symbol="z", whole=True, example=3
    ),
)
TOROIDAL_LIFE = Sheet(
    "toroidal-life",
    title=tr("Toroidal drive: stress, film and life"),
    summary=tr("Stress, oil film and fatigue life of a full-toroidal drive at one ratio"),
    source=_SOURCE,
    inputs=(
        *TOROID,
        Number(
            "crown_radius",
            tr("Crown radius of a roller"),
            "length",
            minimum=1,
            maximum=1000,
            symbol="r_c",
            example=35,
        ),
        Number(
            "tilt",
            tr("Tilt of the rollers (positive slows the output)"),
            "angle",
            minimum=-45,
            maximum=45,
            symbol="φ",
            example=30,
        ),
        Number(
            "axial_force",
            tr("Axial force on one roller"),
            "force",
            minimum=1,
            maximum=1e7,
            symbol="Q_a",
            example=16000,
        ),
        Number(
            "input_speed",
            tr("Input speed"),
            "speed",
            minimum=1,
            maximum=3e4,
            symbol="n_1",
            example="314 rad/s",
        ),
        *contact.strength_inputs("bearing-steel", 2500),
        *oil_film.FILM_INPUTS,
        fatigue.REQUIRED_LIFE,
    ),
    work=_work,
)
