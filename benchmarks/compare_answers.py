"""Records the answers to 300 varied duties and the example quotations, and compares two checkouts' records.

python benchmarks/compare_answers.py record CHECKOUT FILE.json [--without SERIES ...]
python benchmarks/compare_answers.py compare OLD.json NEW.json [--whole]

The duties are seeded. Each checkout answers from its own built-in catalogue, in a process of its own.
A quotation bears its date and author, so make both records on one day and under one login.
"""

import argparse
import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

COUNT = 300
EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
QUOTE_FILES = ("quotations/quote.toml", "quotations/export.toml", "tutorial/quote.toml")
CONDITIONS = (
    {"supply_hz": 60},
    {"input_speed": 960},
    {"input_speed": 1750},
    {"final_stage": "chain"},
    {"final_stage": "belt"},
    {"final_stage": "reducer"},
    {"shaft_layout": "intersecting"},
    {"shaft_layout": "parallel"},
    {"mounting": "vertical"},
    {"ambient_temperature": 50},
    {"starts_per_hour": 60},
    {"inertia": 2},
    {"radial_load": 2500},
    {"dusty": True},
    {"clean_room": True},
    {"max_mass": 80},
)


def _between(draw: random.Random, low: float, high: float) -> float:
    return float(f"{math.exp(draw.uniform(math.log(low), math.log(high))):.3g}")


def varied_duty(seed: int) -> dict[str, object]:
    """Make the keys of a duty of 0.05 to 45 kW at 1.5 to 1800 r/min. Half have a fixed speed."""
    draw = random.Random(seed)
    top = _between(draw, 1.5, 1800)
    power = _between(draw, 0.05, draw.choice((4, 45)))
    torque = float(f"{9549 * power / top:.3g}")
    keys: dict[str, object] = {"speed": top, "torque": torque}
    if seed % 2:
        load = draw.choice(({"torque": torque}, {"torque": torque}, {"power": power / 2}))
        keys = {"speed_min": round(top / draw.uniform(1.5, 6), 2), "speed_max": top, **load}
    if draw.random() < 0.8:
        keys["load"] = draw.choice(("steady", "moderate", "shock"))
        keys["hours_per_day"] = draw.choice((4, 8, 16, 24))
    if "torque" in keys and draw.random() < 0.2:
        keys[draw.choice(("peak_torque", "starting_torque"))] = round(torque * draw.uniform(1.2, 2.5), 2)
    for condition in draw.sample(CONDITIONS, draw.choice((0, 0, 1, 2))):
        keys |= condition
    return keys


def _run(*words: str) -> str:
    command = [sys.executable, "-m", "drivesel", *words]
    return subprocess.run(command, cwd=EXAMPLES, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def _example_quotations() -> dict[str, str]:
    """Set an office up as the examples do, and return the JSON of each example quotation as printed."""
    _run("seller", "set", "--file", "quotations/seller.toml")
    _run("catalogue", "import", "tutorial/acme-w.csv", "--series", "acme-w", "--family", "worm-reducer")
    _run("catalogue", "range", "add", "acme-w")
    _run("price", "import", "quotations/sample-prices.csv")
    _run("price", "import", "tutorial/acme-prices.csv")
    return {name: _run("quote", "create", name, "--json") for name in QUOTE_FILES}


def _answer_all(file: Path, without: list[str]) -> None:
    """Write the record. This runs in the process of the checkout that is being recorded."""
    from drivesel import Duty, select

    house = Path(os.environ["DRIVESEL_CACHE"]) if without else None
    if house:
        rule = f'id = "out"\nwhen = {{}}\nreason = "Left out."\nthen.exclude.series = {json.dumps(without)}'
        (house / "without.toml").write_text(f"[[rule]]\n{rule}\n")
    answers = []
    for seed in range(COUNT):
        start = time.process_time()
        answer = select(Duty(**varied_duty(seed)), house=house).to_json()
        answers.append({"seconds": time.process_time() - start, "answer": answer})
    # The quotations come last, since they import a series that the duties must not see.
    file.write_text(json.dumps({"duties": answers, "quotations": _example_quotations()}))


def record(checkout: Path, file: Path, without: list[str]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        environment = os.environ | {
            "PYTHONPATH": str(checkout.resolve() / "engine"),
            "DRIVESEL_DB": str(Path(scratch, "answers.db")),
            "DRIVESEL_CACHE": scratch,
        }
        command = [sys.executable, __file__, "answer", str(file), "--without", *without]
        subprocess.run(command, env=environment, check=True)


def _first_drive(answer: dict) -> str:
    if not answer["candidates"]:
        return "nothing"
    drive = answer["candidates"][0]
    return f"{drive['designation']} ({drive['motor_kw']:g} kW, {drive['utilisation']:.0%} used)"


def _changed_keys(old: dict, new: dict) -> list[str]:
    return [key for key in old | new if old.get(key) != new.get(key)]


def _compare_duties(old_entries: list[dict], new_entries: list[dict], whole: bool) -> None:
    other_first_drives = 0
    other_answers = 0
    for seed, (old, new) in enumerate(zip(old_entries, new_entries, strict=True)):
        before = _first_drive(old["answer"])
        after = _first_drive(new["answer"])
        changed_keys = _changed_keys(old["answer"], new["answer"])
        if changed_keys:
            other_answers += 1
        if before != after:
            other_first_drives += 1
            print(f"{seed}: {varied_duty(seed)}\n  was {before}\n  now {after}")
        elif whole and changed_keys:
            print(f"{seed}: the same first drive, but other {', '.join(changed_keys)}")
    print(f"Of {COUNT} duties, {other_first_drives} differ in their first drive and {other_answers} at all")


def _compare_quotations(old: dict[str, str], new: dict[str, str]) -> None:
    differing = _changed_keys(old, new)
    for name in differing:
        changed_keys = _changed_keys(json.loads(old[name]), json.loads(new[name]))
        print(f"{name}: other {', '.join(changed_keys) or 'order of keys'}")
    print(f"Of {len(old)} example quotations, {len(differing)} differ")


def _print_times(name: str, entries: list[dict]) -> None:
    times = sorted(1000 * entry["seconds"] for entry in entries)
    print(f"{name}: median {times[COUNT // 2]:.0f} ms, 95% {times[COUNT * 95 // 100]:.0f} ms of processor")


def compare(old_file: Path, new_file: Path, whole: bool) -> None:
    """Print each duty whose first drive differs, or with `whole` each whose JSON differs at all."""
    old = json.loads(old_file.read_text())
    new = json.loads(new_file.read_text())
    _compare_duties(old["duties"], new["duties"], whole)
    _compare_quotations(old["quotations"], new["quotations"])
    _print_times("old", old["duties"])
    _print_times("new", new["duties"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("action", choices=("record", "compare", "answer"))
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--without", nargs="*", default=[], help="series to leave out")
    parser.add_argument("--whole", action="store_true", help="list every duty whose JSON differs")
    args = parser.parse_args()
    if args.action == "record":
        record(args.paths[0], args.paths[1], args.without)
    elif args.action == "compare":
        compare(args.paths[0], args.paths[1], args.whole)
    else:
        _answer_all(args.paths[0], args.without)


if __name__ == "__main__":
    main()
