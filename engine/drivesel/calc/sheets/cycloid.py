"""Works out a fixed-axis cycloid reducer's geometry, tooth profile, power and vibration."""

from functools import partial

from drivesel.calc import cycloid_drawing
from drivesel.calc.sheet import Sheet
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import cycloid
from drivesel.core.fields import Number
from drivesel.core.text import tr, tr_in

_PROTOTYPE = cycloid.prototype()


def _write_geometry(sheet: Worksheet) -> cycloid.Geometry:
    wheel = cycloid.geometry(
        sheet["teeth"], sheet["module"], sheet["shortening"], sheet["pin_factor"], sheet["pins"]
    )
    sheet.heading(tr("Ratio and geometry"))
    sheet.step(
        "i",
        tr("Ratio"),
        "z_2",
        unit="",
        source="cycloid-paper eq. 3",
        key="ratio",
        note=tr("The output turns against the input."),
    )
    sheet.step(
        "φ",
        tr("Output angle per input turn"),
        "360 / i",
        unit="°",
        source="cycloid-paper eq. 3",
        key="output_angle",
    )
    for symbol, title, formula, equation, key in (
        ("d_2", tr("Pitch diameter of the wheel"), "z_2 * m", 5, "wheel_pitch_diameter"),
        ("a", tr("Centre distance"), "(1 + z_2) * m / 2", 6, "centre_distance"),
        ("e", tr("Eccentricity"), "k_1 * m / 2", 7, "eccentricity"),
        ("d_p", tr("Pin diameter"), "k_2 * m", 8, "pin_diameter"),
        ("d_a", tr("Tip diameter"), "2 * (a + e) - d_p", 9, "tip_diameter"),
        ("d_f", tr("Root diameter"), "2 * (a - e) - d_p", 10, "root_diameter"),
    ):
        sheet.step(
            symbol,
            title,
            formula,
            unit="mm",
            source=f"cycloid-paper eq. {equation}",
            value=getattr(wheel, key),
            key=key,
        )
    sheet.note(
        tr(
            "The paper prints e = k1·m. Half of that is used, "
            "so that k1 means what it does in any cycloid drive."
        )
    )
    return wheel


def _write_profile(sheet: Worksheet, wheel: cycloid.Geometry) -> None:
    sheet.heading(tr("Tooth profile"))
    is_sharpest_on_flank = wheel.shortening > (wheel.teeth - 1) / (2 * wheel.teeth + 1)
    if is_sharpest_on_flank:
        formula = "a * sqrt(27 * (1 - k_1**2) * z_2 / (z_2 + 2)**3)"
    else:
        formula = "a * (1 + k_1)**2 / (1 + k_1 * (z_2 + 1))"
    sheet.step(
        "ρ_min",
        tr("Sharpest convex radius of the pins' path"),
        formula,
        unit="mm",
        source="mechanics",
        value=cycloid.least_curvature_radius(wheel),
        key="least_curvature_radius",
    )
    checks = cycloid.geometry_checks(wheel)
    for check in checks:
        sheet.add_check(check)
    sheet.drawing(tr("The wheel in mesh with its pins"), partial(cycloid_drawing.mesh_svg, wheel))
    if any(check.id == "undercut" and check.verdict == "fail" for check in checks):
        sheet.note(tr("An undercut outline crosses itself, so it is not offered for export."))
        return
    sheet.note(tr("The profile is exact and has no backlash: allow for it when cutting."))
    title = tr("Tooth profile at full size")
    sheet.export("profile.svg", title, "image/svg+xml", partial(cycloid_drawing.profile_svg, wheel))
    sheet.export("profile.dxf", title, "image/vnd.dxf", partial(cycloid_drawing.profile_dxf, wheel))


def _write_power(sheet: Worksheet, wheel: cycloid.Geometry) -> None:
    sheet.heading(tr("Speed and power"))
    sheet.step(
        "n_2", tr("Output speed"), "n_1 / i", unit="r/min", source="cycloid-paper eq. 3", key="output_speed"
    )
    if sheet["torque"] is None:
        return
    sheet.step(
        "P_2", tr("Output power"), "π * T_2 * n_2 / 30000", unit="kW", source="mechanics", key="output_power"
    )
    sheet.step("P_1", tr("Input power"), "P_2 / η", unit="kW", source="mechanics", key="input_power")
    sheet.step("T_1", tr("Input torque"), "T_2 / (i * η)", unit="N·m", source="mechanics", key="input_torque")
    is_like_prototype = (wheel.teeth, wheel.module, wheel.pins) == (
        _PROTOTYPE.ratio,
        _PROTOTYPE.module,
        _PROTOTYPE.pins,
    )
    was_tested = is_like_prototype and sheet["input_speed"] <= _PROTOTYPE.input_speed
    remedy = tr(
        "The paper has no method for capacity. Only its prototype was tested ({z} teeth, module {m} mm, "
        "{n} pins, {t} N·m at {speed} r/min): anything beyond it needs a test of its own."
    ).format(
        z=_PROTOTYPE.ratio,
        m=_PROTOTYPE.module,
        n=_PROTOTYPE.pins,
        t=_PROTOTYPE.torque,
        speed=_PROTOTYPE.input_speed,
    )
    title = tr("Output torque against the tested prototype")
    sheet.check(
        "torque",
        title,
        required=sheet["torque"],
        allowed=_PROTOTYPE.torque if was_tested else None,
        unit="N·m",
        source="cycloid-paper section 2.1",
        remedy=remedy,
        working=tr("holds only for the prototype's face width and materials"),
    )
    sheet.note(
        tr(
            "The prototype reached {eta}% at full load and less at part load. "
            "The paper gives neither its k1, k2 nor its face width."
        ).format(eta=100 * _PROTOTYPE.efficiency)
    )


def _write_vibration(sheet: Worksheet) -> None:
    sheet.heading(tr("Vibration"))
    frequency = sheet.step(
        "f",
        tr("Mesh frequency"),
        "n_1 / 60",
        unit="Hz",
        source="cycloid-paper section 2.2",
        key="mesh_frequency",
    )
    acceleration = sheet["acceleration"]
    if acceleration is None:
        return
    sheet.let(a_0=cycloid.REFERENCE_ACCELERATION)
    note = tr(
        "Structure-borne, not airborne noise. The prototype's highest was {level} dB, "
        "and its highest overall velocity {v} mm/s."
    ).format(level=_PROTOTYPE.vibration_level, v=_PROTOTYPE.vibration_velocity)
    sheet.step(
        "L_a",
        tr("Vibration level"),
        "20 * log10(a_v / a_0)",
        unit="dB",
        source="cycloid-paper eq. 11",
        value=cycloid.vibration_level(acceleration),
        key="vibration_level",
        note=note,
    )
    sheet.step(
        "v",
        tr("Vibration velocity at the mesh frequency"),
        "1000 * a_v / (2 * π * f)",
        unit="mm/s",
        source="mechanics",
        value=cycloid.vibration_velocity(acceleration, frequency),
        key="vibration_velocity",
    )


def _work(sheet: Worksheet) -> None:
    wheel = _write_geometry(sheet)
    _write_profile(sheet, wheel)
    _write_power(sheet, wheel)
    _write_vibration(sheet)


CYCLOID = Sheet(
    "cycloid",
    title=tr("Fixed-axis cycloid reducer"),
    summary=tr("Ratio, geometry, undercut and the tooth profile as SVG and DXF"),
    source="cycloid-paper",
    inputs=(
        Number(
            "teeth",
            tr("Teeth of the wheel"),
            "number",
            minimum=3,
            maximum=200,
            symbol="z_2",
            whole=True,
            example=11,
        ),
        Number(
            "module", tr_in("cycloid", "Module"), "length", minimum=0.1, maximum=100, symbol="m", example=6.5
        ),
        Number(
            "shortening",
            tr("Shortening coefficient"),
            "number",
            minimum=0.1,
            maximum=0.95,
            symbol="k_1",
            example=0.7,
            note=tr("The eccentricity over half the module."),
        ),
        Number(
            "pin_factor",
            tr("Pin diameter in modules"),
            "number",
            minimum=1,
            maximum=20,
            symbol="k_2",
            example=2,
        ),
        Number(
            "pins",
            tr("Eccentric pins"),
            "number",
            minimum=1,
            maximum=200,
            whole=True,
            default=_PROTOTYPE.pins,
        ),
        Number(
            "input_speed", tr("Input speed"), "speed", minimum=1, maximum=20000, symbol="n_1", example=1500
        ),
        Number(
            "torque",
            tr("Output torque, service factor included"),
            "torque",
            minimum=0.001,
            maximum=1e6,
            symbol="T_2",
            optional=True,
            example=35,
        ),
        Number(
            "efficiency",
            tr("Efficiency"),
            "number",
            minimum=0.05,
            maximum=1,
            symbol="η",
            default=_PROTOTYPE.efficiency,
            note=tr("The default is the prototype's; a higher ratio will give less."),
        ),
        Number(
            "acceleration",
            tr("Measured vibration at the mesh frequency, r.m.s."),
            "number",
            minimum=1e-6,
            maximum=1e4,
            symbol="a_v",
            unit="m/s²",
            optional=True,
            example=0.12,
        ),
    ),
    work=_work,
)
