"""Each tutorial's commands run in turn on an empty installation, and print what it says they print."""

import re
import shlex
import shutil
from datetime import date
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize("name", ["tutorials/catalogue.md", "tutorials/quotation.md"])
def test_a_tutorial_can_be_followed(name, cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / name).read_text(encoding="utf-8").replace("Q2026", f"Q{date.today().year}")
    blocks = re.findall(r"```(sh|text)\n(.*?)```", page, re.S)
    printed = ""
    assert {kind for kind, _ in blocks} == {"sh", "text"}
    for kind, block in blocks:
        if kind == "text":
            assert [line for line in block.splitlines() if " ".join(line.split()) not in printed] == []
            continue
        printed = ""
        for line in block.splitlines():
            program, *words = shlex.split(line)
            outcome = cli(*words)
            # The drive that the tutorial asks about is too small.
            assert (program, outcome.status) == ("drivesel", int(words[0] == "explain")), outcome.err
            printed += " ".join(outcome.out.split())
    for written in re.findall(r"--pdf (\S+)", page):
        assert (tmp_path / written).read_bytes().startswith(b"%PDF")
