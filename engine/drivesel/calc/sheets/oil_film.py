"""Works out the thickness of an elastohydrodynamic oil film, and its ratio to the roughness."""

from typing import NamedTuple

from drivesel.calc.sheet import Sheet
from drivesel.calc.sheets import _contact as contact
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import lubrication
from drivesel.core.errors import InputError
from drivesel.core.fields import Choice, Number
from drivesel.core.text import Text, tr
from drivesel.knowledge.materials import names, oils

_SECTION = "handbook section 2.4.6"
_VISCOSITY = tr("Dynamic viscosity at working temperature")
_PRESSURE_VISCOSITY = tr("Pressure-viscosity coefficient")
FILM_RATIO = tr("Film ratio")
FILM_INPUTS = (
    Choice(
        "oil",
        tr("Oil"),
        names({key: oil for key, oil in oils().items() if oil.viscosity}),
        optional=True,
        example="santotrac-70",
        note=tr("For any other oil, give the next two values."),
    ),
    Number("viscosity", _VISCOSITY, "number", minimum=0.5, maximum=5000, unit="mPa·s", optional=True),
    Number(
        "pressure_viscosity",
        _PRESSURE_VISCOSITY,
        "number",
        minimum=5,
        maximum=60,
        unit="1/GPa",
        optional=True,
    ),
    *(
        Number(
            f"roughness{n}",
            tr("Roughness Ra, surface {n}").format(n=n),
            "number",
            minimum=0.005,
            maximum=25,
            symbol=f"R_a{n}",
            unit="μm",
            example=0.36,
        )
        for n in (1, 2)
    ),
    Number(
        "min_film_ratio",
        tr("Least film ratio"),
        "number",
        minimum=1,
        maximum=10,
        default=1.5,
        note=tr("Below 1 surfaces wear, below 1.5 they pit; above 3 they last longest."),
    ),
)


def write_oil(sheet: Worksheet) -> None:
    """Write the oil's properties and the material parameter G. The compliance θ must have been written."""
    if not sheet["oil"]:
        sheet.need("viscosity", "pressure_viscosity", because=tr("when no oil is named"))
    for key, symbol, title, unit in (
        ("viscosity", "η_0", _VISCOSITY, "mPa·s"),
        ("pressure_viscosity", "α_p", _PRESSURE_VISCOSITY, "1/GPa"),
    ):
        if sheet[key]:
            sheet.step(
                symbol,
                title,
                formula=None,
                unit=unit,
                source=_SECTION,
                value=sheet[key],
                note=tr("As given."),
            )
        else:
            tabled = getattr(oils()[sheet["oil"]], key)
            sheet.step(symbol, title, formula=None, unit=unit, source="handbook section 2.4.9", value=tabled)
    if not sheet["viscosity"]:
        sheet.note(
            tr("The handbook gives this oil's viscosity without a temperature. Give viscosity for your own.")
        )
    sheet.step("E_d", tr("Equivalent modulus"), "2 / θ", unit="MPa", source=_SECTION)
    sheet.step("G", tr("Material parameter"), "α_p * E_d / 1000", unit="", source=_SECTION)


class _FilmWorking(NamedTuple):
    """Holds a contact's film, with the formula and the source of each of its two thicknesses."""

    film: lubrication.Film
    least_formula: str
    least_source: str
    central_formula: str
    central_source: str


def write_film(sheet: Worksheet, tag: str = "", length: float | None = None) -> float:
    """Write a contact's film, and return its film ratio. A line contact has a `length`.

    The symbols Q, u, ρ_x and either ρ_y or l must be known, and `write_oil` must have been called. `tag`
    marks one contact of several: with "A", the radii are ρ_xA and ρ_yA, and the result is min_film_a.
    """
    formula = f"η_0 * u / (10**6 * E_d * ρ_x{tag})"
    sheet.step(_subscripted("U", tag), tr("Speed parameter"), formula, unit="", source=_SECTION)
    working = _write_line_parameters(sheet, tag, length) if length else _write_point_parameters(sheet, tag)
    # Where there are several contacts, only the least film of each is written.
    if not tag:
        sheet.step(
            "h_c",
            tr("Central film"),
            working.central_formula,
            unit="μm",
            source=working.central_source,
            value=working.film.central,
            key="central_film",
        )
    sheet.step(
        f"h_min{tag}",
        tagged(tr("Least film"), tag),
        working.least_formula,
        unit="μm",
        source=working.least_source,
        value=working.film.minimum,
        key=_subscripted("min_film", tag.lower()),
    )
    return sheet.step(
        _subscripted("λ", tag),
        tagged(FILM_RATIO, tag),
        f"h_min{tag} / sqrt(R_a1**2 + R_a2**2)",
        unit="",
        source="handbook eq. 2-90",
        value=lubrication.film_ratio(working.film.minimum, sheet["roughness1"], sheet["roughness2"]),
        key=_subscripted("film_ratio", tag.lower()),
    )


def _write_line_parameters(sheet: Worksheet, tag: str, length: float) -> _FilmWorking:
    symbols = sheet.symbols
    along = f"ρ_x{tag}"
    u = _subscripted("U", tag)
    w = _subscripted("W", tag)
    film = lubrication.line_film(
        load=symbols["Q"],
        speed=symbols["u"],
        rolling_radius=symbols[along],
        length=length,
        modulus=symbols["E_d"],
        viscosity=symbols["η_0"],
        pressure_viscosity=symbols["α_p"],
    )
    sheet.step(w, tr("Load parameter"), f"Q / (l * E_d * {along})", unit="", source=_SECTION)
    return _FilmWorking(
        film,
        least_formula=f"2650 * {along} * {u}**0.7 * G**0.54 * {w}**-0.13",
        least_source="handbook eq. 2-87",
        central_formula=f"3060 * {along} * {u}**0.69 * G**0.56 * {w}**-0.1",
        central_source="handbook eq. 2-88",
    )


def _write_point_parameters(sheet: Worksheet, tag: str) -> _FilmWorking:
    symbols = sheet.symbols
    along = f"ρ_x{tag}"
    across = f"ρ_y{tag}"
    u = _subscripted("U", tag)
    w = _subscripted("W", tag)
    k = _subscripted("k", tag)
    if symbols[across] < symbols[along] * (1 - 1e-9):
        raise InputError(
            tr(
                "The contact is longer along the rolling direction than across it, where the film "
                "formula does not hold. Use a flatter profile across the track."
            )
        )
    film = lubrication.point_film(
        load=symbols["Q"],
        speed=symbols["u"],
        rolling_radius=symbols[along],
        cross_radius=symbols[across],
        modulus=symbols["E_d"],
        viscosity=symbols["η_0"],
        pressure_viscosity=symbols["α_p"],
    )
    sheet.step(w, tr("Load parameter"), f"Q / (E_d * {along}**2)", unit="", source=_SECTION)
    sheet.step(
        k,
        tagged(tr("Ellipticity"), tag),
        f"1.034 * ({across} / {along}) ** 0.64",
        unit="",
        source="handbook eq. 2-89",
        key=_subscripted("ellipticity", tag.lower()),
    )
    return _FilmWorking(
        film,
        least_formula=f"3630 * {along} * {u}**0.68 * G**0.49 * {w}**-0.073 * (1 - exp(-0.68 * {k}))",
        least_source="handbook eq. 2-85",
        central_formula=f"2690 * {along} * {u}**0.67 * G**0.53 * {w}**-0.067 * (1 - 0.61 * exp(-0.73 * {k}))",
        central_source="handbook eq. 2-86",
    )


def _subscripted(name: str, tag: str) -> str:
    return f"{name}_{tag}" if tag else name


def tagged(title: Text, tag: str) -> Text:
    """Add the contact's tag to a title, as in "Least film at A"."""
    return tr("{title} at {tag}").format(title=title, tag=tag) if tag else title


def check_film(sheet: Worksheet, ratio: float) -> None:
    remedy = tr("Grind the surfaces smoother (Ra 0.2 to 0.4 μm), use a thicker or cooler oil, or run faster.")
    sheet.check(
        "film-ratio",
        FILM_RATIO,
        required=ratio,
        allowed=sheet["min_film_ratio"],
        unit="",
        source=_SECTION,
        remedy=remedy,
        at_least=True,
    )


def _work(sheet: Worksheet) -> None:
    sheet.heading(tr("Geometry, material and oil"))
    planes = {"x": tr("Equivalent radius, rolling plane")}
    if not sheet["length"]:
        planes["y"] = tr("Equivalent radius, cross plane")
        if not (sheet["r1y"] or sheet["r2y"]):
            sheet.need("length", because=tr("for a line contact"))
    elif sheet["r1y"] or sheet["r2y"]:
        message = tr("is for a line contact: leave out either it or r1y and r2y.")
        raise InputError(message, "length")
    for plane, title in planes.items():
        keys = (f"r1{plane}", f"r2{plane}")
        contact.require_convex(sum(contact.curvature(sheet, key) for key in keys), ", ".join(keys))
        sheet.step(
            f"ρ_{plane}", title, f"1 / ({contact.curvature_terms(sheet, *keys)})", unit="mm", source=_SECTION
        )
    contact.write_compliance(sheet)
    write_oil(sheet)
    sheet.heading(tr("Film"))
    check_film(sheet, write_film(sheet, length=sheet["length"]))


OIL_FILM = Sheet(
    "oil-film",
    title=tr("Oil film thickness"),
    summary=tr("Film thickness and film ratio of a point or line contact, by oil"),
    source=_SECTION,
    inputs=(
        contact.normal_load(18475),
        Number(
            "speed",
            tr("Mean surface speed"),
            "velocity",
            minimum=0.01,
            maximum=150,
            symbol="u",
            example=11.775,
        ),
        *contact.POINT_RADII,
        Number(
            "length",
            tr("Length, for a line contact"),
            "length",
            minimum=0.01,
            maximum=1e5,
            symbol="l",
            optional=True,
        ),
        *contact.ELASTIC,
        *FILM_INPUTS,
    ),
    work=_work,
)
