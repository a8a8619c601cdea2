"""Works out the fatigue life of parts and of a system, and the life under a load spectrum."""

from collections.abc import Mapping
from dataclasses import replace

from drivesel.calc.calculation import ResultColumn
from drivesel.calc.sheet import Sheet
from drivesel.calc.sheets import _contact as contact
from drivesel.calc.worksheet import Worksheet
from drivesel.checks import life
from drivesel.core.errors import InputError
from drivesel.core.fields import FieldValue, Number, Rows, Words
from drivesel.core.text import Text, tr, tr_in

REQUIRED_LIFE = Number(
    "required_life", tr("Life required"), "hours", minimum=0.1, maximum=1e7, optional=True, example=1000
)
CYCLES = tr("Life in million cycles")
HOURS = tr("Life in hours")
_SYSTEM_LIFE = tr("System life")


def point_life_formula(load: str, curvature: str, cos_tau: str, radius: str) -> str:
    """Return the formula of `life.point_life`, written with these symbols."""
    shape = f"(1 - {cos_tau}) ** 1.233 * (1 + {cos_tau}) ** 5.067"
    return f"2.391e25 / ({shape} * {load}**3 * (1000 * {curvature}) ** 6.3 * ({radius} / 1000) ** 0.9)"


def write_system_life(sheet: Worksheet, parts: Mapping[str, int], kind: life.Contact) -> None:
    """Combine the parts' lives into the system's, and check it.

    `parts` gives the number of like parts by the symbol that holds their life in hours.
    """
    # The Weibull slope, as the fraction that the formula prints.
    top, bottom = (10, 9) if kind == "point" else (9, 8)
    terms = " + ".join(f"{count} / {symbol} ** ({top} / {bottom})" for symbol, count in parts.items())
    lives = [sheet.symbols[symbol] for symbol, count in parts.items() for _ in range(count)]
    hours = sheet.step(
        "L_s",
        _SYSTEM_LIFE,
        f"({terms}) ** (-{bottom} / {top})",
        unit="h",
        source="handbook eq. 2-96",
        value=life.system_life(lives, kind),
        key="system_life",
    )
    _check_life(sheet, _SYSTEM_LIFE, hours, "handbook eq. 2-96")
    sheet.note(
        tr(
            "Lives are those that 90% of steel parts reach, at one fixed ratio. Changing the ratio "
            "spreads the wear."
        )
    )


def _check_life(sheet: Worksheet, title: Text, hours: float | None, source: str) -> None:
    remedy = tr("Lower the highest loads or use a larger drive: a fifth less load about doubles the life.")
    if hours is None:
        remedy = tr("Ask the maker for the life at rated load, and give it as rated_life.")
    elif sheet["required_life"] is None:
        remedy = tr("Give required_life to judge it.")
    sheet.check(
        "life",
        title,
        required=hours,
        allowed=sheet["required_life"],
        unit="h",
        source=source,
        remedy=remedy,
        at_least=True,
    )


def _write_part_cycles(sheet: Worksheet, n: int, part: Mapping[str, FieldValue]) -> float:
    """Write and return the life of part number `n`, in millions of cycles. The symbol n is its speed."""
    kind = sheet["contact"]
    for key in ("curvature_sum", "cos_tau") if kind == "point" else ("length",):
        if part[key] is None:
            raise InputError(tr("is required for this kind of contact."), key)
    sheet.let(Q=part["load"], R=part["radius"], n=part["speed"], j=part["contacts_per_turn"])
    if kind == "point":
        sheet.let(k_d=part["curvature_sum"], cosτ=part["cos_tau"])
        value = life.point_life(part["load"], part["curvature_sum"], part["cos_tau"], part["radius"])
        return sheet.step(
            f"L_{n}",
            CYCLES,
            point_life_formula("Q", "k_d", "cosτ", "R"),
            unit="",
            source="handbook eq. 2-94",
            value=value,
        )
    other = part["other_radius"] or float("inf")
    sheet.let(l=part["length"], R_B=other)
    pairing = " * (1 + R / R_B) ** 5.19" if part["other_radius"] else ""
    formula = f"2.15e34 * (R / 1000) ** 4.3 * (l / 1000) ** 3.11 / (Q**4{pairing})"
    value = life.line_life(part["load"], part["length"], part["radius"], other)
    return sheet.step(f"L_{n}", CYCLES, formula, unit="", source="handbook eq. 2-92", value=value)


def _work_fatigue_life(sheet: Worksheet) -> None:
    counts = {}
    rows = []
    for n, part in enumerate(sheet["parts"], 1):
        name = Text.of(part["name"]) if part["name"] else tr("Part {n}").format(n=n)
        sheet.heading(name)
        try:
            cycles = _write_part_cycles(sheet, n, part)
        except InputError as error:
            raise InputError(
                [replace(problem, field=f"parts[{n}].{problem.field}") for problem in error.problems]
            ) from None
        value = life.life_hours(cycles, part["speed"], part["contacts_per_turn"])
        hours = sheet.step(
            f"H_{n}",
            HOURS,
            f"10**6 * L_{n} / (60 * j * n)",
            unit="h",
            source="handbook eq. 2-95",
            value=value,
        )
        counts[f"H_{n}"] = part["count"]
        rows.append((name, part["count"], cycles, hours))
    sheet.heading(_SYSTEM_LIFE)
    write_system_life(sheet, counts, sheet["contact"])
    shortest = min(hours for *_, hours in rows)
    sheet.result("shortest_life", tr("Life of the weakest part"), shortest, "h")
    columns = [
        ResultColumn("name", tr("Part")),
        ResultColumn("count", tr("Number")),
        ResultColumn("million_cycles", CYCLES),
        ResultColumn("hours", HOURS),
    ]
    sheet.table("parts", tr("Lives of the parts"), columns, rows)
    if sheet["contact"] == "line":
        sheet.note(tr("Edge loading at the ends of a line contact is not counted; crown the rollers."))


def _work_load_spectrum(sheet: Worksheet) -> None:
    steps = [(row["load"], row["time"], row["speed"]) for row in sheet["spectrum"]]
    kind = sheet["contact"]
    source = "handbook eq. 2-99"
    if not any(time for _, time, _ in steps):
        raise InputError(tr("needs a step with a time above zero."), "spectrum")
    relative = life.relative_life(steps, kind)
    sheet.heading(tr("Damage summation"))
    sheet.step("ε", tr("Load exponent"), formula=None, unit="", source=source, value=life.LOAD_EXPONENT[kind])
    sheet.step(
        "t",
        tr("Sum of the times"),
        formula=None,
        unit="",
        source=source,
        value=sum(time for _, time, _ in steps),
    )
    for n, (load, time, speed) in enumerate(steps, 1):
        sheet.symbols.update({f"p_{n}": load, f"t_{n}": time, f"s_{n}": speed})
        speed_factor = "" if speed == 1 else f"s_{n} * "
        formula = f"p_{n}**ε * {speed_factor}(t_{n} / t)"
        sheet.step(
            f"D_{n}",
            tr("Damage of step {n}").format(n=n),
            formula,
            unit="",
            source=source if speed == 1 else f"{source}; mechanics",
        )
    sheet.step(
        "S_H",
        tr("Damage rate over that at rated load"),
        " + ".join(f"D_{n + 1}" for n in range(len(steps))),
        unit="",
        source=source,
        value=life.damage_rate(steps, kind),
        key="damage_rate",
    )
    sheet.heading(tr("Life"))
    sheet.step(
        "p_e",
        tr("Equivalent steady load over rated load"),
        "S_H ** (1 / ε)",
        unit="",
        source="handbook eq. 2-98",
        value=life.equivalent_load(steps, kind),
        key="equivalent_load",
    )
    sheet.step(
        "f_L",
        tr("Life over life at rated load"),
        "1 / S_H",
        unit="",
        source="handbook eq. 2-100",
        value=relative,
        key="relative_life",
    )
    title = tr("Life under the spectrum")
    hours = None
    if sheet["rated_life"]:
        hours = sheet.step("L", title, "L_H / S_H", unit="h", source="handbook eq. 2-100", key="life")
    _check_life(sheet, title, hours, "handbook eq. 2-100")
    if any(load > 1 for load, _, _ in steps):
        sheet.note(tr("A step exceeds the rated load. Check separately that the drive does not slip there."))


# The example is the toroidal drive of handbook section 2.4.9.
_INPUT_CONTACT = {"load": 18475, "curvature_sum": 0.041905, "cos_tau": 0.591}
_OUTPUT_CONTACT = {"load": 18475, "curvature_sum": 0.022857, "cos_tau": 0.25}
FATIGUE_LIFE = Sheet(
    "fatigue-life",
    title=tr("Rolling fatigue life"),
    summary=tr("Fatigue life of each rolling part and of the whole drive"),
    source="handbook section 2.4.7",
    inputs=(
        contact.CONTACT,
        Rows(
            "parts",
            tr("Rolling tracks"),
            (
                Words("name", tr("Part"), optional=True),
                contact.normal_load(18475),
                Number("radius", tr("Track radius"), "length", minimum=0.5, maximum=1e4),
                Number("speed", tr("Speed"), "speed", minimum=0.01, maximum=1e6),
                Number("contacts_per_turn", tr("Loadings a turn"), "number", minimum=0.01, maximum=1000),
                Number("count", tr("Number"), "number", minimum=1, maximum=200, whole=True, default=1),
                Number(
                    "curvature_sum",
                    contact.CURVATURE_SUM,
                    "number",
                    minimum=1e-4,
                    maximum=10,
                    unit="1/mm",
                    optional=True,
                    note=tr("Point contact; hertz-point gives it."),
                ),
                Number(
                    "cos_tau",
                    Text.of("cos τ"),
                    "number",
                    minimum=0,
                    maximum=0.99,
                    optional=True,
                    note=tr("Point contact."),
                ),
                Number(
                    "length",
                    tr_in("fatigue", "Contact length"),
                    "length",
                    minimum=0.1,
                    maximum=1e4,
                    optional=True,
                    note=tr("Line contact."),
                ),
                Number(
                    "other_radius",
                    tr("Mating radius"),
                    "length",
                    minimum=0.5,
                    maximum=1e6,
                    signed=True,
                    optional=True,
                    note=tr("Line contact; negative is concave, left out is flat."),
                ),
            ),
            example=[
                {
                    "name": "Input disc",
                    **_INPUT_CONTACT,
                    "radius": 37.5,
                    "speed": 2998,
                    "contacts_per_turn": 3,
                },
                {
                    "name": "Roller, input side",
                    **_INPUT_CONTACT,
                    "radius": 50,
                    "speed": 2249,
                    "contacts_per_turn": 1,
                    "count": 3,
                },
                {
                    "name": "Roller, output side",
                    **_OUTPUT_CONTACT,
                    "radius": 50,
                    "speed": 2249,
                    "contacts_per_turn": 1,
                    "count": 3,
                },
                {
                    "name": "Output disc",
                    **_OUTPUT_CONTACT,
                    "radius": 87.5,
                    "speed": 1285,
                    "contacts_per_turn": 3,
                },
            ],
        ),
        REQUIRED_LIFE,
    ),
    work=_work_fatigue_life,
)
LOAD_SPECTRUM = Sheet(
    "load-spectrum",
    title=tr("Life under a load spectrum"),
    summary=tr("Life under varying load by damage summation"),
    source="handbook eqs. 2-98 to 2-100",
    inputs=(
        contact.CONTACT,
        Rows(
            "spectrum",
            tr("Load spectrum"),
            (
                Number("load", tr("Load over rated load"), "number", minimum=0, maximum=5),
                Number("time", tr("Time, in any one unit"), "number", minimum=0, maximum=1e9),
                Number("speed", tr("Speed over rated speed"), "number", minimum=0, maximum=20, default=1),
            ),
            example=[{"load": "100%", "time": 2}, {"load": "70%", "time": 4}, {"load": "30%", "time": 2}],
        ),
        Number(
            "rated_life",
            tr("The maker's life at rated load"),
            "hours",
            minimum=0.1,
            maximum=1e7,
            symbol="L_H",
            optional=True,
            example=5000,
        ),
        replace(REQUIRED_LIFE, example=10000),
    ),
    work=_work_load_spectrum,
)
