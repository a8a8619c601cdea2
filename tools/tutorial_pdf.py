"""Writes examples/tutorial/acme-w.pdf, a made-up maker's catalogue, from the figures in acme-w.csv."""

import csv
from itertools import groupby
from pathlib import Path

from drivesel.reports.pdf import render_pdf

FOLDER = Path(__file__).parents[1] / "examples" / "tutorial"
# The ratings of larger motors go on a second page, which has no heading.
FIRST_PAGE_MOST_KW = 1.1

STYLE = """
@page { size: A5 landscape; margin: 14mm; @bottom-right { content: counter(page); font-size: 7pt } }
body { font: 9pt "Noto Sans" }
section { break-before: page }
h1 { margin-top: 35mm; font-size: 28pt; color: #8a2b12 }
h2 { color: #8a2b12 }
table { width: 100%; border-collapse: collapse }
th, td { padding: 4pt 8pt; text-align: center; border: 0.5pt solid #777 }
th { background: #f3ddd5 }
tbody:nth-of-type(even) td { background: #f0f0f0 }
"""
HEADER = """<thead><tr><th>P<sub>1</sub><br>[kW]</th><th>n<sub>2</sub><br>[rpm]</th><th>i</th>
<th>M<sub>2</sub><br>[Nm]</th><th>fs</th><th>Fr<sub>2</sub><br>[N]</th><th>Type</th></tr></thead>"""
FIRST_PAGES = """<h1>Acme W worm gearmotors</h1><p>This maker and all its figures are made up.</p>
<section><h2>Sizes</h2><table><tr><th>Size</th><th>Centre distance [mm]</th><th>Oil [L]</th></tr>
<tr><td>W50</td><td>50</td><td>0.15</td></tr><tr><td>W63</td><td>63</td><td>0.3</td></tr>
<tr><td>W75</td><td>75</td><td>0.55</td></tr><tr><td>W90</td><td>90</td><td>1.0</td></tr></table></section>"""


def motor_kw(row: list[str]) -> float:
    return float(row[1])


def rating_table(rows: list[list[str]]) -> str:
    """Lay out the CSV's rows as a maker does: the type last, and each motor's power once beside its rows."""
    bodies = []
    for power, rows_of_motor in groupby(rows, key=lambda row: row[1]):
        lines = []
        for model, _, *figures in rows_of_motor:
            lines.append("".join(f"<td>{cell}</td>" for cell in (*figures, model)))
        lines[0] = f'<td rowspan="{len(lines)}">{power}</td>{lines[0]}'
        bodies.append("<tbody>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</tbody>")
    return f"<table>{HEADER}{''.join(bodies)}</table>"


def main() -> None:
    with (FOLDER / "acme-w.csv").open(encoding="utf-8", newline="") as stream:
        _title, _header, *rows = csv.reader(stream)
    rows.sort(key=motor_kw)
    small = [row for row in rows if motor_kw(row) <= FIRST_PAGE_MOST_KW]
    large = [row for row in rows if motor_kw(row) > FIRST_PAGE_MOST_KW]
    pages = [
        FIRST_PAGES,
        f"<section><h2>Ratings</h2>{rating_table(small)}</section>",
        f"<section>{rating_table(large)}</section>",
    ]
    (FOLDER / "acme-w.pdf").write_bytes(render_pdf(f"<style>{STYLE}</style>{''.join(pages)}"))


if __name__ == "__main__":
    main()
