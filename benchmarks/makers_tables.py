"""Imports real makers' tables and checks the selections: python benchmarks/makers_tables.py FOLDER [COUNT]

FOLDER holds the files named in MAKERS, which are the makers' own and no part of this project. Each is
imported as it is. The seeded duties' drives are then checked against the printed figures, which this
script reads by their places and without the importer:

- a reducer carries the load's torque times the service factor, and the power that this takes is within the
  printed input power. Between printed input speeds both are interpolated. Above the fastest the power
  holds, and below the slowest the torque;
- a gearmotor's printed torque covers the load, and that torque times its printed factor covers the load
  times the service factor.
"""

import csv
import math
import random
import re
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import openpyxl

from drivesel import Duty, select
from drivesel.catalogue.db.reading import Catalogue, open_catalogue
from drivesel.catalogue.importing.preview import ImportOptions, apply_preview, preview_import
from drivesel.catalogue.rated import by_input_speed
from drivesel.catalogue.records import Rating
from drivesel.core.units import TORQUE_CONSTANT
from drivesel.tabular.sources.opening import read_sheets

# Printed figures have two or three digits.
ROUNDING = 1.02
DEFAULT_COUNT = 150


class Printed(NamedTuple):
    """Holds one printed rating. A gearmotor has a `factor`, and `power` is then its motor's."""

    model: str
    ratio: float
    input_speed: float
    torque: float
    power: float | None
    factor: float | None = None

    @property
    def output_kw(self) -> float:
        return self.torque * self.input_speed / self.ratio / TORQUE_CONSTANT


# A unit's model, its ratio and, for a gearmotor, its motor's power.
UnitKey = tuple[str, float, float | None]


def _rows(path: Path) -> Iterator[tuple[str, tuple]]:
    """Yield each row of a workbook, with the name of its sheet."""
    for sheet in openpyxl.load_workbook(path, data_only=True):
        for cells in sheet.iter_rows(values_only=True):
            yield sheet.title, cells


def _number(cell: object) -> float:
    """Read a figure that may have a decimal comma, or a mark such as ">" or "*"."""
    return float(str(cell).strip(">*").replace(",", "."))


def _is_number(cell: object) -> bool:
    return isinstance(cell, int | float)


def bonfiglioli(path: Path) -> Iterator[Printed]:
    """Read a sheet for each model, with a row for each ratio and a group of columns for each input speed."""
    for model, cells in _rows(path):
        ratio = cells[0]
        if not _is_number(ratio):
            continue
        for torque_column, input_speed in ((2, 500), (6, 900), (10, 1400), (14, 2800)):
            torque, power = cells[torque_column : torque_column + 2]
            if torque:
                yield Printed(model, ratio, input_speed, torque, power)


def nord(path: Path) -> Iterator[Printed]:
    """Read a row for each ratio and a group of columns for each input speed. A model is printed only once."""
    model = ""
    for _, cells in _rows(path):
        model = cells[0] or model
        ratio = cells[1]
        if not _is_number(ratio):
            continue
        for torque_column, input_speed in ((5, 1400), (8, 900), (11, 500), (14, 250)):
            torque, power = cells[torque_column : torque_column + 2]
            yield Printed(model, ratio, input_speed, torque, power)


def trc(path: Path) -> Iterator[Printed]:
    """Read two lists of gearmotors side by side, in which a heading such as "P1=0,75" gives the motor."""
    motor_kw_by_column = {0: 0.0, 5: 0.0}
    for _, cells in _rows(path):
        for first in motor_kw_by_column:
            model, speed, torque, ratio, factor = cells[first : first + 5]
            if heading := re.match(r"P1=([\d,]+)", model or ""):
                motor_kw_by_column[first] = _number(heading[1])
            elif _is_number(speed):
                yield Printed(model, _number(ratio), 1400, torque, motor_kw_by_column[first], _number(factor))


def yilmaz_h(path: Path) -> Iterator[Printed]:
    """Read a row for each ratio and input speed. A model or a speed holds until the next is printed."""
    model = ""
    input_speed = 0
    for _, cells in _rows(path):
        if _is_number(cells[0]):
            torque, ratio, _, printed_speed, power, printed_model = cells[:6]
            model = printed_model or model
            input_speed = printed_speed or input_speed
            yield Printed(model, ratio, input_speed, torque, power)


def yilmaz_d(path: Path) -> Iterator[Printed]:
    """Read a row for each ratio, with one torque, and a power for each of six input speeds."""
    model = ""
    for _, cells in _rows(path):
        if _is_number(cells[0]):
            torque, ratio, _, printed_model, *powers = cells[:10]
            model = printed_model or model
            for input_speed, power in zip((2900, 1450, 950, 725, 475, 360), powers, strict=True):
                if power:
                    yield Printed(model, ratio, input_speed, torque, power)


def boneng(path: Path) -> Iterator[Printed]:
    """Read pages with three columns for each model, and the input speed at the start of each row.

    The pages' grids are the importer's own. `agreement` checks those against rows read from pictures.
    """
    for page in read_sheets(path.read_bytes(), count_headers=len, notes=[], pages=range(11, 21)):
        models: dict[int, str] = {}
        for _, cells in page.rows:
            for first in range(4, len(cells) - 2, 3):
                torque, ratio, power = map(str, cells[first : first + 3])
                if re.match(r"C\d", torque):
                    models[first] = torque
                elif re.fullmatch(r"[\d.]+", torque) and first in models:
                    printed_power = _number(power) if power else None
                    yield Printed(
                        models[first], _number(ratio), _number(cells[0]), _number(torque), printed_power
                    )


@dataclass(frozen=True)
class Maker:
    """Names a maker's file, the function that reads its printed rows, and the options that import it."""

    file: str
    printed: Callable[[Path], Iterator[Printed]]
    family: str = "gear-reducer"
    # The one choice that a file with misprints needs.
    skip_faulty: bool = False
    pages: str | None = None

    @property
    def choices(self) -> int:
        """Count the options that a person must give, beyond the series and the family."""
        return sum(1 for choice in (self.skip_faulty, self.pages) if choice)


MAKERS = (
    Maker("bonfiglioli-c.xlsx", bonfiglioli, skip_faulty=True),
    Maker("nord-si.xlsx", nord, "worm-reducer"),
    Maker("trc.xlsx", trc, skip_faulty=True),
    Maker("yilmaz-h.xlsx", yilmaz_h),
    Maker("yilmaz-d.xlsx", yilmaz_d),
    Maker("boneng-c.pdf", boneng, skip_faulty=True, pages="11-20"),
)


def duties(printed: Sequence[Printed], count: int) -> Iterator[Duty]:
    """Yield loads near the printed ratings, where an overload would show, for motors of up to 90 kW."""
    draw = random.Random(23)
    usual = [row for row in printed if 900 <= row.input_speed <= 1500 and 0.05 < row.output_kw < 90]
    for row in draw.choices(usual, k=count):
        yield Duty(
            speed=float(f"{row.input_speed / row.ratio:.3g}"),
            torque=float(f"{row.torque * draw.uniform(0.4, 1.1):.3g}"),
            load=draw.choice(("steady", "steady", "moderate", "shock")),
            hours_per_day=draw.choice((8, 16, 24)),
        )


def utilisation(rows: Sequence[Printed], torque: float, factor: float, input_speed: float) -> float:
    """Return the load's share of what the printed rows of one unit allow."""
    first = rows[0]
    if first.factor:
        gearmotor_torque = first.torque * min(1.0, first.input_speed / input_speed)
        return max(torque / gearmotor_torque, torque * factor / (first.torque * first.factor))
    rows = sorted(rows, key=lambda row: row.input_speed)
    speeds = [row.input_speed for row in rows]
    allowed_torque = np.interp(input_speed, speeds, [row.torque for row in rows])
    powers = [row.power or math.inf for row in rows]
    allowed_power = math.inf if math.inf in powers else np.interp(input_speed, speeds, powers)
    # Below the slowest printed speed the torque holds, so the power falls with the speed.
    allowed_power *= min(1.0, input_speed / speeds[0])
    # No gear is better than lossless, so the load's own power must be within the printed input power.
    load_power = torque * input_speed / first.ratio / TORQUE_CONSTANT
    return float(factor * max(torque / allowed_torque, load_power / allowed_power))


def _by_unit(printed: Sequence[Printed]) -> dict[UnitKey, list[Printed]]:
    rows_by_unit: dict[UnitKey, list[Printed]] = defaultdict(list)
    for row in printed:
        motor_kw = row.power if row.factor else None
        rows_by_unit[row.model, row.ratio, motor_kw].append(row)
    return rows_by_unit


def _unit_key(rating: Rating) -> UnitKey:
    return rating.model, rating.ratio or 0, rating.motor_kw


def _is_printed(rating: Rating, rows: Sequence[Printed]) -> bool:
    """Say whether, at each input speed of an imported unit, one of its rows prints at least its torque."""
    for rated in by_input_speed(rating):
        at_speed = [
            row for row in rows if math.isclose(row.input_speed, rated.input_speed or 0, rel_tol=0.03)
        ]
        torque = rated.torque_at_min or math.inf
        if not any(torque <= row.torque for row in at_speed):
            return False
    return True


def check(maker: Maker, folder: Path, db: Path, count: int) -> int:
    """Import a maker's file and select from it. Print a line about it, and return the number of faults."""
    catalogue = open_catalogue(db)
    path = folder / maker.file
    options = ImportOptions(
        series="maker", family=maker.family, skip_faulty=maker.skip_faulty, pages=maker.pages
    )
    preview = preview_import(catalogue, path.read_bytes(), maker.file, options)
    apply_preview(catalogue, preview)
    printed = list(maker.printed(path))
    rows_by_unit = _by_unit(printed)
    units = {rating.designation: rating for rating in catalogue.ratings("maker")}
    unprinted = sum(1 for unit in units.values() if not _is_printed(unit, rows_by_unit[_unit_key(unit)]))

    shares = []
    for duty in duties(printed, count):
        candidates = select(duty, db, series=["maker"], single_stage=True).candidates
        if not candidates:
            continue
        drive = candidates[0]
        [unit] = [units[stage.designation] for stage in drive.stages if stage.designation in units]
        rows = rows_by_unit[_unit_key(unit)]
        input_speed = drive.speed_max * rows[0].ratio
        share = utilisation(rows, duty.torque, drive.service_factor, input_speed)
        shares.append(share)
        if share > ROUNDING:
            print(f"  overloaded {share:.2f} times: {drive.designation} for {duty.to_json()}")
    overloads = sum(1 for share in shares if share > ROUNDING)
    print(
        f"{maker.file}: {len(units)} units with {maker.choices} choices, {unprinted} above or "
        f"outside the printed rows; {len(shares)} of {count} duties answered, {overloads} overloaded, "
        f"greatest use {max(shares, default=0):.2f}"
    )
    disagreements = agreement(catalogue, folder) if maker.printed is boneng else 0
    return unprinted + overloads + disagreements


def agreement(catalogue: Catalogue, folder: Path) -> int:
    """Compare the units with the model-labelled rows of two pages, and return the number that differ."""
    imported = {
        Printed(
            rated.model, rated.ratio or 0, rated.input_speed or 0, rated.torque_at_min or 0, rated.input_power
        )
        for rating in catalogue.ratings("maker")
        for rated in by_input_speed(rating)
    }
    labelled = []
    for path in sorted(folder.glob("boneng-c-page-*.csv")):
        for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
            ratio, speed, torque, power = (float(row[key]) for key in ("i_exact", "n1", "torque_nm", "p1_kw"))
            labelled.append(Printed(row["model"], ratio, speed, torque, power))
    missing = [row for row in labelled if row not in imported]
    print(f"  {len(labelled) - len(missing)} of {len(labelled)} labelled rows agree", *missing, sep="\n  ")
    return len(missing)


def main(folder: Path, count: int) -> int:
    faults = 0
    for maker in MAKERS:
        with tempfile.TemporaryDirectory() as scratch:
            faults += check(maker, folder, Path(scratch) / "drivesel.db", count)
    return 1 if faults else 0


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else DEFAULT_COUNT))
