"""Measures drivesel against its speed targets: python benchmarks/run.py [NAME ...]

Each ratio is taken side by side in one run. The server has benchmarks/server_load.py.
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import experta_baseline
import synthetic

from drivesel import Duty, read_duty, select
from drivesel.reports.selection import selection_pdf
from drivesel.tabular.writing import OutputSheet, write_csv, write_xlsx

EXAMPLE = Path(__file__).parents[1] / "examples" / "duty.toml"
DRIVESEL = (sys.executable, "-m", "drivesel")
DUTY_COUNT = 200


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def interleaved(works: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """Return the median seconds of each work. They are run in turns, after one round to warm up."""
    for work in works:
        work()
    times_by_round = [[seconds(work) for work in works] for _ in range(rounds)]
    return [statistics.median(times) for times in zip(*times_by_round, strict=True)]


def command(*words: object) -> None:
    """Run a program. Exit status 1 is no failure: it says only that nothing fits."""
    process = subprocess.run([str(word) for word in words], capture_output=True, text=True, check=False)
    if process.returncode > 1:
        raise RuntimeError(process.stderr)


def startup(folder: Path) -> None:
    """Time whole commands against importing the two heaviest libraries."""
    base, selecting, helping = interleaved(
        [
            partial(command, sys.executable, "-c", "import sqlmodel, numpy"),
            partial(command, *DRIVESEL, "select", EXAMPLE, "--db", folder / "0.db"),
            partial(command, *DRIVESEL, "--help"),
        ],
        rounds=15,
    )
    print(f"import sqlmodel, numpy: {base:.3f} s")
    print(f"drivesel select: {selecting:.3f} s, {selecting / base:.2f} ×")
    print(f"drivesel --help: {helping:.3f} s, {helping / base:.2f} ×")


def _whole_answer(duty: Duty, db: Path) -> object:
    return select(duty, db).to_json()


def _time_selections(folder: Path, sizes: Sequence[int], seed: int) -> None:
    """Time selections in this process, on catalogues with these numbers of made-up ratings.

    The duties come from `seed` and `seed + 1`. Give each call its own, so that no duty is answered twice.
    """
    dbs = [folder / f"{size}.db" for size in sizes]
    for size, db in zip(sizes, dbs, strict=True):
        synthetic.catalogue(db, size)
        first_answer = seconds(partial(select, read_duty(EXAMPLE), db))
        print(f"{size} made-up ratings: first answer {first_answer:.2f} s")
    for name, work, duty_seed in (
        ("select()", select, seed),
        ("with assumptions and JSON", _whole_answer, seed + 1),
    ):
        duties = synthetic.duties(DUTY_COUNT, duty_seed)
        times_by_duty = [[seconds(partial(work, duty, db)) for db in dbs] for duty in duties]
        times_by_size = list(zip(*times_by_duty, strict=True))
        first_median = statistics.median(times_by_size[0])
        for size, times in zip(sizes, times_by_size, strict=True):
            median = statistics.median(times)
            p95 = sorted(times)[(len(times) - 1) * 95 // 100]
            ratio = median / first_median
            print(f"{name}, {size}: median {1e3 * median:.1f} ms, 95% {1e3 * p95:.1f} ms, {ratio:.2f} ×")


def _time_command(folder: Path, size: int) -> None:
    """Time `drivesel select` with `size` made-up ratings against the built-in catalogue alone.

    The round that warms up also builds the index, which the later ones find on disk.
    """
    select_from = partial(command, *DRIVESEL, "select", EXAMPLE, "--db")
    built_in, enlarged = interleaved(
        [partial(select_from, folder / "0.db"), partial(select_from, folder / f"{size}.db")], rounds=9
    )
    ratio = enlarged / built_in
    print(f"drivesel select, {size} more ratings: {enlarged:.3f} s, {ratio:.2f} × the built-in catalogue")


def warm(folder: Path) -> None:
    _time_selections(folder, (0,), seed=2)


def large(folder: Path) -> None:
    _time_selections(folder, (0, 100_000), seed=4)
    _time_command(folder, 100_000)
    subprocess.run([sys.executable, __file__, "--memory", str(folder / "100000.db")], check=True)


def million(folder: Path) -> None:
    _time_selections(folder, (100_000, 1_000_000), seed=6)
    _time_command(folder, 1_000_000)


def memory(db: str) -> None:
    """Print the peak memory of answering duties. It needs a process that has not built the catalogue."""
    for duty in synthetic.duties(DUTY_COUNT):
        _whole_answer(duty, Path(db))
    status = Path("/proc/self/status")
    if status.exists():  # getrusage would report the parent's peak
        peak_kb = int(status.read_text().partition("VmHWM:")[2].split()[0])
    else:
        peak_kb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(f"peak memory: {peak_kb / 1024:.0f} MB")


def baseline(folder: Path) -> None:
    """Time a selection among 10,000 ratings against experta_baseline.py, and compare their answers."""
    catalogue = synthetic.catalogue(folder / "10000.db", 10_000)
    series = [name for name in catalogue.series() if name.startswith("made-up")]
    ratings = catalogue.ratings(series)
    # Points, not a constant torque, so that no rule prefers a family and both sides rank alike.
    duty = Duty(points=[[250, 20], [900, 20 + 1e-9]], service_factor=1)
    by_drivesel = partial(select, duty, catalogue, series, single_stage=True)
    by_experta = partial(experta_baseline.adequate, ratings, low=250, high=900, torque=20)

    expected = [unit.designation for unit in by_experta()]
    has_same_drives = set(expected) == {drive.designation for drive in by_drivesel(limit=0).candidates}
    agrees = has_same_drives and expected[0] == by_drivesel().candidates[0].designation
    experta, shortlist, every = interleaved(
        [by_experta, by_drivesel, partial(by_drivesel, limit=0)], rounds=3
    )
    print(f"experta with 10,000 facts: {experta:.2f} s; {len(expected)} drives; same answers: {agrees}")
    print(f"drivesel, shortlist: {1e3 * shortlist:.1f} ms, {experta / shortlist:.0f} × faster")
    print(f"drivesel, every drive with all its checks: {1e3 * every:.0f} ms, {experta / every:.1f} × faster")


def batch(folder: Path) -> None:
    """Time a sheet of 1,000 duties on one core and on two."""
    header = (
        "speed_min",
        "speed_max",
        "speed",
        "torque",
        "power",
        "load",
        "hours_per_day",
        "starts_per_hour",
        "mounting",
    )
    rows = [[duty.given.get(key) for key in header] for duty in synthetic.duties(1000)]
    (folder / "enquiries.xlsx").write_bytes(write_xlsx([OutputSheet("Enquiries", header, rows)]))
    synthetic.catalogue(folder / "0.db", 0)
    work = partial(command, *DRIVESEL, "batch", folder / "enquiries.xlsx", "--db", folder / "0.db")
    one_core, two_cores = interleaved([partial(on_cores, 1, work), partial(on_cores, 2, work)], rounds=3)
    print(f"batch of 1,000, whole process: {one_core:.1f} s on one core and {two_cores:.1f} s on two")
    print(f"  two cores are {one_core / two_cores:.2f} × as fast (target: 1.6)")


def on_cores(count: int, work: Callable[[], object]) -> None:
    """Keep this process, and those that `work` starts, to so many cores. It needs Linux."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[:count])
    try:
        work()
    finally:
        os.sched_setaffinity(0, allowed)


def importing(folder: Path) -> None:
    """Time `catalogue import` on tables of growing length."""
    header = (
        "series",
        "family",
        "model",
        "motor_kw",
        "input_speed",
        "speed_min",
        "speed_max",
        "torque_at_min",
        "torque_at_max",
        "ratio",
        "efficiency",
    )
    for count, kind in ((25_000, "csv"), (50_000, "csv"), (100_000, "csv"), (100_000, "xlsx")):
        rows = [[getattr(rating, key) for key in header] for rating in synthetic.ratings(count)]
        file = folder / f"rows.{kind}"
        db = folder / f"import-{count}-{kind}.db"
        if kind == "csv":
            file.write_bytes(write_csv(header, rows))
        else:
            file.write_bytes(write_xlsx([OutputSheet("Rows", header, rows)]))
        catalogue = synthetic.catalogue(db, 0)
        taken = seconds(partial(command, *DRIVESEL, "catalogue", "import", file, "--db", db))
        # The built-in catalogue is revision 1.
        print(f"import of {count} rows, {kind}: {taken:.1f} s; saved: {catalogue.revision() == 2}")


def pdf(folder: Path) -> None:
    """Time the selection report in English and in Chinese."""
    selection = select(read_duty(EXAMPLE), folder / "0.db")
    english, chinese = interleaved(
        [partial(selection_pdf, selection, lang) for lang in ("en", "zh")], rounds=11
    )
    size = len(selection_pdf(selection, "zh")) / 1000
    print(f"PDF: English {english:.2f} s, Chinese {chinese:.2f} s, {chinese / english:.2f} ×, {size:.0f} kB")


BENCHMARKS = {
    work.__name__: work for work in (startup, warm, large, baseline, batch, importing, pdf, million)
}


def main() -> None:
    if sys.argv[1:2] == ["--memory"]:
        memory(sys.argv[2])
    elif set(sys.argv[1:]) - set(BENCHMARKS):
        sys.exit(f"choose from: {' '.join(BENCHMARKS)}")
    else:
        with tempfile.TemporaryDirectory() as scratch:
            os.environ["DRIVESEL_CACHE"] = scratch
            for name in sys.argv[1:] or BENCHMARKS:
                BENCHMARKS[name](Path(scratch))


if __name__ == "__main__":
    main()
