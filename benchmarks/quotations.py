"""Measures long quotations, 2,000 lines against 200: python benchmarks/quotations.py [KIND ...]

A kind is what the lines are: text, units (priced from a list), or duties (50 different ones).
Times are the processor seconds of whole commands.
"""

import csv
import json
import resource
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

PRICES = Path(__file__).parents[1] / "examples" / "quotations" / "sample-prices.csv"
SHORT_LINES = 200
LONG_LINES = 2000

with PRICES.open(encoding="utf-8-sig") as _file:
    UNITS = [row["item"] for row in csv.DictReader(_file) if row["kind"] == "drive"]

# For each kind, the function that makes line number n.
KINDS: dict[str, Callable[[int], dict[str, object]]] = {
    "text": lambda n: {"description": f"Spare part {n}", "unit_price": 10 + n, "discount": "4%"},
    "units": lambda n: {"designation": UNITS[n % len(UNITS)], "quantity": 1 + n % 7},
    "duties": lambda n: {
        "duty": {"speed_min": 200, "speed_max": 900, "torque": 3 + n % 50 / 2},
        "unit_price": 2000,
    },
}


def seconds(db: Path, *words: object) -> float:
    """Run a drivesel command, and return the processor seconds that it took."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [sys.executable, "-m", "drivesel", *map(str, words), "--db", str(db)]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measure(kind: str, size: int, folder: Path) -> dict[str, float]:
    """Create, show and issue a quotation of `size` lines, and return the seconds of each command."""
    db = folder / f"{kind}-{size}.db"
    request_file = db.with_suffix(".json")
    output_file = db.with_suffix(".out")
    lines = [KINDS[kind](n) for n in range(size)]
    request = {"customer": "Mill", "currency": "CNY", "tax_rate": "13%", "lines": lines}
    request_file.write_text(json.dumps(request))
    seconds(db, "price", "import", PRICES)

    times = {"create": seconds(db, "quote", "create", request_file, "-o", output_file)}
    number = output_file.read_text("utf-8").split()[0]
    for name, flags in (("show", ()), ("show --json", ("--json",))):
        times[name] = statistics.median(seconds(db, "quote", "show", number, *flags) for _ in range(3))
    times["issue --pdf"] = seconds(db, "quote", "issue", number, "--pdf", folder / "issued.pdf")
    return times


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for kind in sys.argv[1:] or KINDS:
            short_times = measure(kind, SHORT_LINES, Path(scratch))
            long_times = measure(kind, LONG_LINES, Path(scratch))
            for command, short in short_times.items():
                long = long_times[command]
                print(
                    f"{kind}, quote {command}: {short:.2f} s, {long:.2f} s, {long / short:.1f} ×", flush=True
                )


if __name__ == "__main__":
    main()
