"""Measures errors and waits when twenty clients on loopback select, and one of them asks for PDFs.

    python benchmarks/server_load.py [--seconds 10] [--workers 1] [--clients 20]

It starts its own server on a scratch database, and exits with 1 if a request failed or selections waited.
"""

import argparse
import http.client
import itertools
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from typing import NamedTuple
from urllib.parse import urlsplit

SELECT = "/api/v1/selections"
PDF = "/api/v1/selections/pdf?lang=zh"
TIMEOUT = 60
# Each client starts this many duties after the one before it, so that they ask different things.
DUTIES_APART = 53
# A selection that queued behind a PDF would take about as long as one.
MOST_SHARE_OF_A_PDF = 0.5


@dataclass
class Tally:
    """Holds the seconds of each request that was answered well, and counts the others."""

    seconds: list[float] = field(default_factory=list)
    errors: int = 0

    def add(self, other: "Tally") -> None:
        self.seconds += other.seconds
        self.errors += other.errors

    def percentile(self, percent: int) -> float:
        if not self.seconds:
            return float("nan")
        return sorted(self.seconds)[(len(self.seconds) - 1) * percent // 100]


class Run(NamedTuple):
    selections: Tally
    pdfs: Tally

    @property
    def errors(self) -> int:
        return self.selections.errors + self.pdfs.errors


def duty(number: int) -> bytes:
    """Return a duty as JSON. Duties differ, so that no cache answers them, and some need a reducer."""
    top_speed = (900, 300, 45)[number % 3]
    torque = (4000 + 7 * (number % 1000)) / top_speed
    keys = {"speed_min": top_speed / 4, "speed_max": top_speed, "torque": torque, "load": "steady"}
    return json.dumps(keys).encode()


def client(port: int, path: str, until: float, first_duty: int = 0) -> Tally:
    """Post one duty after another, at least one, until the clock `time.perf_counter` passes `until`."""
    tally = Tally()
    expected_start = b"%PDF" if path == PDF else b'{"format"'
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=TIMEOUT)) as connection:
        for number in itertools.count(first_duty):
            start = time.perf_counter()
            try:
                connection.request("POST", path, duty(number), {"Content-Type": "application/json"})
                answer = connection.getresponse()
                is_good = answer.read().startswith(expected_start) and answer.status == 200
            except (OSError, http.client.HTTPException):
                connection.close()
                is_good = False
            if is_good:
                tally.seconds.append(time.perf_counter() - start)
            else:
                tally.errors += 1
            if time.perf_counter() > until:
                break
    return tally


def load(port: int, selecting: int, printing: int, seconds: float) -> Run:
    """Run so many clients that select, and so many that ask for PDFs, all at once."""
    paths = [SELECT] * selecting + [PDF] * printing
    until = time.perf_counter() + seconds
    totals = {SELECT: Tally(), PDF: Tally()}
    with ThreadPoolExecutor(len(paths)) as pool:
        futures = [pool.submit(client, port, path, until, DUTIES_APART * n) for n, path in enumerate(paths)]
        for path, future in zip(paths, futures, strict=True):
            totals[path].add(future.result())
    return Run(selections=totals[SELECT], pdfs=totals[PDF])


def wait_until_up(port: int) -> None:
    for _ in range(10 * TIMEOUT):
        with (
            suppress(OSError),
            closing(http.client.HTTPConnection("127.0.0.1", port, timeout=TIMEOUT)) as probe,
        ):
            probe.request("GET", "/api/v1/health")
            if probe.getresponse().status == 200:
                return
        time.sleep(0.1)
    sys.exit("The server did not start.")


@contextmanager
def scratch_server(workers: int = 1) -> Iterator[int]:
    """Start a server on a scratch database, and yield its port."""
    with tempfile.TemporaryDirectory() as folder:
        serve = ["serve", "--port", "0", "--json", "--workers", str(workers), "--db", f"{folder}/load.db"]
        command = [sys.executable, "-m", "drivesel", *serve]
        env = os.environ | {"DRIVESEL_CACHE": folder}
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=env) as server:
            try:
                port = urlsplit(json.loads(server.stdout.readline())["url"]).port
                wait_until_up(port)
                yield port
            finally:
                server.terminate()


def reported_load(port: int, selecting: int, printing: int, seconds: float) -> Run:
    """Run a load, and print its row of the table."""
    run = load(port, selecting, printing, seconds)
    selections, pdfs = run
    pdf_median = f"{1000 * statistics.median(pdfs.seconds):.0f}" if pdfs.seconds else "-"
    print(
        f"{selecting:9} {printing:9} {len(selections.seconds) / seconds:13.1f}"
        f" {1000 * selections.percentile(50):10.0f} {1000 * selections.percentile(95):7.0f}"
        f" {len(pdfs.seconds):5} {pdf_median:>14} {run.errors:7}"
    )
    return run


def measure(port: int, clients: int, seconds: float) -> bool:
    """Print the times of four runs, and say whether all were answered and no selection waited for a PDF."""
    # Every worker loads its rules and starts its PDF process before anything is timed.
    warm_up = load(port, selecting=4, printing=2, seconds=seconds / 2)
    print("selecting  printing  selections/s  median ms  p95 ms  PDFs  PDF median ms  errors")
    alone = reported_load(port, selecting=1, printing=0, seconds=seconds)
    beside_pdfs = reported_load(port, selecting=1, printing=1, seconds=seconds)
    crowd = reported_load(port, selecting=clients - 1, printing=0, seconds=seconds)
    crowd_and_pdfs = reported_load(port, selecting=clients - 1, printing=1, seconds=seconds)

    errors = sum(run.errors for run in (warm_up, alone, beside_pdfs, crowd, crowd_and_pdfs))
    slowing = crowd_and_pdfs.selections.percentile(50) / crowd.selections.percentile(50)
    share = beside_pdfs.selections.percentile(95) / beside_pdfs.pdfs.percentile(50)
    print(f"One client's p95 beside PDFs is {share:.2f} of a PDF's time.")
    print(f"With {clients} clients, PDFs multiply the median by {slowing:.2f}.")
    print(f"Errors: {errors}.")
    return errors == 0 and share < MOST_SHARE_OF_A_PDF


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--seconds", type=float, default=10, help="for each of the four runs")
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--clients", type=int, default=20)
    args = parser.parse_args()
    print(f"Workers: {args.workers}. Cores: {os.cpu_count()}. Each run takes {args.seconds:g} s.")
    with scratch_server(args.workers) as port:
        return 0 if measure(port, max(args.clients, 2), args.seconds) else 1


if __name__ == "__main__":
    sys.exit(main())
