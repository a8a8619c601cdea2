"""Works out the ratio and allowed output of a full- or half-toroidal drive from its geometry."""

from dataclasses import replace

from drivesel.calc.sheet import Sheet
from drivesel.calc.sheets import _output as output
from drivesel.calc.sheets import _variator as variator
from drivesel.calc.sheets._output import Side
from drivesel.calc.sheets.toroidal_life import TOROID
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import variators
from drivesel.checks.ranges import within
from drivesel.core.fields import Number
from drivesel.core.text import tr


def _work(sheet: Worksheet) -> None:
    shape = (sheet["centre_radius"], sheet["cavity_radius"], sheet["half_angle"])
    source = "handbook section 4.5"
    ratios = variator.swept_ratios(sheet, variators.toroidal_ratios(*shape))
    driving, driven = variators.toroidal(ratios, *shape, sheet["rollers"])
    profile = variator.chosen_profile(sheet, "1 / r_c - 1 / r")
    if sheet["crown_radius"]:
        cavity = sheet["cavity_radius"]
        within("crown_radius", sheet["crown_radius"], 0.1 * cavity, 0.98 * cavity, "mm")
    tilts = variators.toroidal_tilt(ratios, *shape)
    sheet.result("tilt_at_min", tr("Roller tilt at the lowest speed"), tilts[0], "°")
    sheet.result("tilt_at_max", tr("Roller tilt at the highest speed"), tilts[-1], "°")

    def write_position() -> None:
        tilt = float(variators.toroidal_tilt(sheet.symbols["i"], *shape))
        note = tr("Solved so that the two radii below give the ratio.")
        sheet.step("δ", tr("Roller tilt"), formula=None, unit="°", source=source, value=tilt, note=note)
        sheet.step("R_1", tr("Track radius, input disc"), "H - r * cos(γ + δ)", unit="mm", source=source)
        sheet.step("R_2", tr("Track radius, output disc"), "H - r * cos(γ - δ)", unit="mm", source=source)

    sides = [
        Side(tr("Input disc contact"), driving, "1 / r + cos(γ + δ) / R_1", "z * R_1 / i", is_upstream=True),
        Side(tr("Output disc contact"), driven, "1 / r + cos(γ - δ) / R_2", "z * R_2"),
    ]
    output.write_strength(sheet, profile)
    load = variator.required_torque(sheet, ratios)
    output.write_output(
        sheet, ratios, sides, profile, load=load, write_position=write_position, source=source
    )


TOROIDAL = Sheet(
    "toroidal",
    title=tr("Toroidal drive"),
    summary=variator.SUMMARY.format(drive=tr("a full- or half-toroidal drive")),
    source="handbook section 4.5",
    inputs=(
        *variator.speed_inputs(650, 3250),
        *TOROID,
        Number(
            "half_angle",
            tr("Half angle between a roller's contacts"),
            "angle",
            minimum=30,
            maximum=90,
            symbol="γ",
            default=90,
            note=tr("90° for rollers across the cavity's diameter; less for rollers on a chord."),
        ),
        variator.CONTACT_LENGTH,
        replace(variator.CROWN_RADIUS, example=35),
        *variator.rating_inputs(efficiency=0.8),
        *variator.load_inputs(power=4),
    ),
    work=_work,
)
