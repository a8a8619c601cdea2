"""Works out a clamping force, and the cam or ball ramp that gives it."""

from drivesel.calc.sheet import Sheet
from drivesel.calc.sheets import _contact as contact
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import friction, hertz
from drivesel.core.fields import Choice, Number
from drivesel.core.text import tr, tr_in
from drivesel.knowledge.materials import materials

_CAM_TABLE = "handbook table 3-1"


def _write_forces(sheet: Worksheet) -> float:
    """Write the forces at each contact, and return the axial force that the clamping must give."""
    sheet.heading(tr("Clamping force"))
    normal_force = friction.normal_force(
        sheet["torque"],
        sheet["radius"],
        sheet["traction"],
        sheet["slip_margin"],
        sheet["contacts"] * sheet["faces"],
    )
    sheet.step(
        "Q",
        tr("Normal force on each contact"),
        "1000 * k_f * T / (μ * z * s * R)",
        unit="N",
        source="handbook eq. 3-4",
        value=normal_force,
        key="normal_force",
    )
    sheet.step(
        "Q_r",
        tr("Radial force at each contact"),
        "Q * cos(α)",
        unit="N",
        source="handbook eq. 3-6",
        key="radial_force",
    )
    return sheet.step(
        "Q_a",
        tr("Axial force needed"),
        "z * Q * sin(α)",
        unit="N",
        source="handbook eqs. 3-5 and 3-7 to 3-9",
        key="axial_force",
    )


def _write_cam(sheet: Worksheet, needed_force: float) -> None:
    torque = sheet["torque"]
    radius = sheet["cam_radius"]
    angle = sheet["cam_angle"]
    sheet.heading(tr("Cam"))
    if sheet["cam"] == "sliding":
        cam_friction = 0.2
        note = tr("The top of 0.12 to 0.2, which gives the least force.")
    else:
        cam_friction = 0.0
        note = tr("Balls or rollers: friction is neglected.")
    if sheet["cam_friction"] is not None:
        cam_friction = sheet["cam_friction"]
        note = tr("As given.")
    sheet.let(μ_c=cam_friction)
    sheet.step("ρ", tr("Friction angle of the cam"), "atan(μ_c)", unit="°", source=_CAM_TABLE, note=note)
    if sheet["preload"] < needed_force:
        steepest = sheet.step(
            "λ_max",
            tr("Steepest lead angle that holds the margin"),
            "atan(1000 * T / (r_p * (Q_a - Q_0))) - ρ",
            unit="°",
            source="handbook eq. 3-13; mechanics",
            value=friction.steepest_cam(torque, radius, needed_force - sheet["preload"], cam_friction),
            key="max_cam_angle",
        )
        remedy = tr("Use a smaller cam radius, a rolling cam or more preload.")
        title = tr("A workable lead angle exists")
        sheet.check(
            "cam-possible",
            title,
            required=steepest,
            allowed=1.0,
            unit="°",
            source="handbook eq. 3-13; judgement",
            remedy=remedy,
            at_least=True,
        )
    if angle is None:
        return
    sheet.step(
        "Q_c",
        tr("Axial force of the cam"),
        "1000 * T / (r_p * tan(λ + ρ))",
        unit="N",
        source=f"{_CAM_TABLE}; mechanics",
        value=friction.cam_force(torque, radius, angle, cam_friction),
        key="cam_force",
    )
    sheet.step(
        "p_h", tr("Lead of the cam"), "2 * π * r_p * tan(λ)", unit="mm", source="mechanics", key="cam_lead"
    )
    title = tr("Margin against slipping reached")
    margin = sheet.step(
        "k", title, "k_f * (Q_c + Q_0) / Q_a", unit="", source="handbook eqs. 2-5 and 3-11", key="slip_margin"
    )
    remedy = tr("Use a smaller lead angle or cam radius, or more preload.")
    sheet.check(
        "slip-margin",
        title,
        required=margin,
        allowed=sheet["slip_margin"],
        unit="",
        source="handbook eq. 2-5",
        remedy=remedy,
        at_least=True,
    )
    if sheet["balls"]:
        _write_balls(sheet)


def _write_balls(sheet: Worksheet) -> None:
    sheet.heading(tr("Balls of the ramp"))
    load = sheet.step(
        "Q_b", tr("Force on the worst ball"), "1.2 * Q_c / (z_b * cos(λ))", unit="N", source=_CAM_TABLE
    )
    steel = contact.write_steel(sheet)
    # A ball on a flat ramp has a circular contact.
    curvature_sum = 4 / sheet["ball_diameter"]
    stress = sheet.step(
        "σ_H",
        contact.PEAK_STRESS,
        "cbrt(24 * Q_b / (θ * d_b) ** 2) / π",
        unit="MPa",
        source="handbook eq. 2-64a",
        value=hertz.point_contact(load, curvature_sum, cos_tau=0, compliance=steel).max_pressure,
        key="ball_stress",
    )
    rolling_stress, _ = materials().rolling["bearing-steel"].stress("point")
    title = tr("Allowed static stress of bearing steel")
    allowed = sheet.step(
        "σ_HP", title, f"2 * {rolling_stress}", unit="MPa", source="handbook table 2-5, note 3"
    )
    remedy = tr("Use more or larger balls, or barrel rollers.")
    sheet.check(
        "ball-stress",
        tr("Stress on the ramp"),
        required=stress,
        allowed=allowed,
        unit="MPa",
        source=_CAM_TABLE,
        remedy=remedy,
    )


def _work(sheet: Worksheet) -> None:
    if sheet["balls"] or sheet["ball_diameter"]:
        sheet.need("balls", "ball_diameter", "cam_angle", because=tr("to check the balls"))
    if sheet["cam_angle"]:
        sheet.need("cam_radius", because=tr("with a cam angle"))
    needed_force = _write_forces(sheet)
    if sheet["cam_radius"]:
        _write_cam(sheet, needed_force)
    elif sheet["preload"]:
        remedy = tr("Use a stronger spring, or add a cam.")
        sheet.check(
            "spring-force",
            tr_in("clamping", "Spring force"),
            required=sheet["preload"],
            allowed=needed_force,
            unit="N",
            source="handbook eq. 3-5",
            remedy=remedy,
            at_least=True,
        )


CLAMPING = Sheet(
    "clamping",
    title=tr("Clamping force and cam angle"),
    summary=tr("Axial force for a torque, and the cam or ball ramp that gives it"),
    source="handbook section 3.3",
    inputs=(
        Number(
            "torque",
            tr("Torque on the clamped wheel"),
            "torque",
            minimum=1e-3,
            maximum=1e6,
            symbol="T",
            example=35,
        ),
        Number("radius", tr("Its working radius"), "length", minimum=1, maximum=1e4, symbol="R", example=50),
        Number(
            "cone_angle",
            tr("Half angle of its cone (90° is a flat disc)"),
            "angle",
            minimum=1,
            maximum=90,
            symbol="α",
            example=45,
        ),
        Number(
            "contacts",
            tr("Contacts round the wheel"),
            "number",
            minimum=1,
            maximum=100,
            symbol="z",
            whole=True,
            example=6,
        ),
        Number(
            "faces",
            tr("Faces stacked along the shaft"),
            "number",
            minimum=1,
            maximum=200,
            symbol="s",
            whole=True,
            default=1,
        ),
        contact.TRACTION,
        contact.SLIP_MARGIN,
        Number(
            "preload",
            tr("Spring preload"),
            "force",
            minimum=0,
            maximum=1e7,
            symbol="Q_0",
            default=0,
            example=500,
        ),
        Choice(
            "cam",
            tr("Kind of cam"),
            {"rolling": tr("ball or roller ramp"), "sliding": tr("sliding face cam")},
            default="sliding",
            example="rolling",
        ),
        Number(
            "cam_radius",
            tr("Working radius of the cam"),
            "length",
            minimum=1,
            maximum=1e4,
            symbol="r_p",
            optional=True,
            example=28,
        ),
        Number(
            "cam_angle",
            tr("Lead angle chosen"),
            "angle",
            minimum=0.5,
            maximum=75,
            symbol="λ",
            optional=True,
            example=4.5,
        ),
        Number(
            "cam_friction",
            tr("Friction coefficient of the cam"),
            "number",
            minimum=0,
            maximum=0.25,
            optional=True,
        ),
        Number(
            "balls",
            tr("Number of ramp balls"),
            "number",
            minimum=1,
            maximum=100,
            symbol="z_b",
            whole=True,
            optional=True,
            example=8,
        ),
        Number(
            "ball_diameter",
            tr("Diameter of the ramp balls"),
            "length",
            minimum=1,
            maximum=200,
            symbol="d_b",
            optional=True,
            example=18,
        ),
    ),
    work=_work,
)
