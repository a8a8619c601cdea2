import json
import os
import subprocess
import sys

import pytest

BAD_DUTY = ("select", "--speed", "快", "--torque", "5", "--lang", "zh")


def run(*words, **environment):
    command = [sys.executable, "-m", "drivesel", *words]
    return subprocess.run(command, env=os.environ | environment, capture_output=True)


def test_o_writes_what_would_be_printed(cli, tmp_path):
    words = ("rules", "list", "--lang", "zh")
    path = tmp_path / "rules.txt"
    assert cli(*words, "-o", path).out == ""
    assert path.read_text(encoding="utf-8") == cli(*words).out


def test_a_failed_command_leaves_the_file_alone(cli, tmp_path):
    path = tmp_path / "answer.txt"
    path.write_text("kept")
    assert cli(*BAD_DUTY, "-o", path).status == 2
    assert path.read_text() == "kept"


def test_what_cannot_be_written_is_printed(cli, tmp_path):
    outcome = cli("completion", "bash", "-o", tmp_path / "missing" / "script")
    assert (outcome.status, "drivesel" in outcome.out, "cannot be written" in outcome.err) == (2, True, True)


def test_pythonioencoding_is_respected():
    assert "快" in run(*BAD_DUTY, PYTHONIOENCODING="gbk").stderr.decode("gbk")
    printed = run(*BAD_DUTY, "--json", PYTHONIOENCODING="cp1252").stdout.decode("cp1252")
    assert "快" in json.loads(printed)["error"]["problems"][0]["message"]


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("drivesel expl", {"explain"}), ("drivesel rules list --lang ", {"en", "zh"})],
)
def test_completion(typed, offered, tmp_path):
    answer = tmp_path / "answer"
    asked = {"COMP_LINE": typed, "COMP_POINT": str(len(typed)), "_ARGCOMPLETE_STDOUT_FILENAME": str(answer)}
    run(_ARGCOMPLETE="1", **asked)
    assert set(answer.read_text().split()) == offered


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_disk_is_one_line_and_bad_input():
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "drivesel", "--version"]
        outcome = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert outcome.returncode == 2
    assert outcome.stderr.splitlines() == ["drivesel: stdout: cannot be written: No space left on device."]
