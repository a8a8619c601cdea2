"""Measures whether a large import slows the selections that the server answers meanwhile.

    python benchmarks/server_import.py [--rows 100000]

One client selects without pause, first alone and then while a table is imported. It exits with 1 if a
request failed, or if the median selection took more than twice as long during the import.
"""

import argparse
import csv
import http.client
import io
import json
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import islice

from server_load import SELECT, Tally, client, scratch_server
from synthetic import ratings

COLUMNS = ["series", "family", "model", "motor_kw", "speed_min", "speed_max", "torque_at_max"]
MOST_SLOWING = 2


def table(rows: int) -> bytes:
    """Make a CSV file of so many made-up variators."""
    variators = (rating for rating in ratings(2 * rows) if rating.motor_kw)
    text = io.StringIO()
    cells = ([getattr(rating, key) for key in COLUMNS] for rating in islice(variators, rows))
    csv.writer(text).writerows([COLUMNS, *cells])
    return text.getvalue().encode()


def import_table(port: int, content: bytes) -> int:
    """Import a table through the API, and return the number of units that it added."""
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=3600)) as connection:
        connection.request("POST", "/api/v1/catalogue/imports?name=made-up.csv", content)
        return json.load(connection.getresponse()).get("added", 0)


def measure(port: int, rows: int, seconds: float) -> bool:
    """Print the selections' times without the import and during it, and say whether they meet the target."""
    content = table(rows)
    # The first second only warms the server up.
    client(port, SELECT, until=time.perf_counter() + 1)
    idle = client(port, SELECT, until=time.perf_counter() + seconds)
    during = Tally()
    start = time.perf_counter()
    with ThreadPoolExecutor(1) as pool:
        importing = pool.submit(import_table, port, content)
        while not importing.done():
            during.add(client(port, SELECT, until=time.perf_counter() + 0.5, first_duty=len(during.seconds)))
    print(f"Imported {importing.result()} rows in {time.perf_counter() - start:.1f} s.")
    print("         selections  median ms  p95 ms  longest ms  errors")
    for name, tally in (("idle", idle), ("import", during)):
        median, p95, longest = (1000 * tally.percentile(percent) for percent in (50, 95, 100))
        print(f"{name:8} {len(tally.seconds):10} {median:10.1f} {p95:7.0f} {longest:11.0f} {tally.errors:7}")
    slowing = during.percentile(50) / idle.percentile(50)
    print(f"The import multiplies the median by {slowing:.2f}.")
    errors = idle.errors + during.errors
    return importing.result() == rows and errors == 0 and slowing <= MOST_SLOWING


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--seconds", type=float, default=5, help="for the idle run")
    args = parser.parse_args()
    with scratch_server() as port:
        return 0 if measure(port, args.rows, args.seconds) else 1


if __name__ == "__main__":
    sys.exit(main())
